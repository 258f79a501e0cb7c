//! Tier 1 of the three-tier tree calculus: term trees and their calculus, and the programs made
//! of them (sections 3 and 4.1 of *Structural Resolution for Logic Programming*).
//!
//! Internal to `s-res`: this API may change in any release.
//!
//! No function here recurses on the native stack over a term, and none costs the unfolded size
//! of a term with shared subterms.

pub mod arithmetic;
mod bindings;
mod budget;
mod constraints;
mod export;
mod generalize;
pub mod graph;
mod index;
mod key;
mod matching;
mod modules;
mod number;
mod program;
mod rational;
mod store;
mod substitution;
mod symbol;
mod terms;
mod tree;
mod unify;

pub use bindings::{Bindings, Mark, Molecule};
pub use budget::{Budget, Limits, Room, Signal, Stop};
pub use constraints::{Attribute, Constraints, Phase, Posted, Status, Suspension};
pub use export::{Exported, Numbering, export};
pub use generalize::{Generalization, generalize};
pub use index::Index;
pub use key::{Key, KeyMap, spread};
pub use matching::{match_into, matcher, subsumes};
pub use modules::Modules;
pub use number::{BigInt, Number};
pub use program::{Clause, ClauseId, Goal, Program, Span, Unloaded};
pub use store::{Node, Store, Term, Var};
pub use substitution::Substitution;
pub use symbol::{Symbol, sym};
pub use terms::{Shape, Terms, Visited};
pub use unify::{Clash, mgu, unifiable};

/// The hash map used throughout; its keys are small numbers.
pub type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub type Set<T> = rustc_hash::FxHashSet<T>;
/// A set that remembers the order of insertion.
pub type OrderedSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
