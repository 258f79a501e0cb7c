//! What lemmas are made of: data types, functions that are defined by equations, and Horn formulas
//! with their proofs. The search for lemmas, their checker and the Rocq writer share these definitions.
//!
//! Internal to `s-res`: this API may change in any release.

mod admissible;
mod lemma;
mod read;
mod signature;
mod unify;

pub use lemma::{Lemma, Lemmas, Node, Step, children, variable_name};
pub use read::ANY;
pub use signature::{Constructor, Equation, Function, Rewrite, Signature, Sort, descends};
pub use unify::{FLEXIBLE, Mismatch, flexible, is_flexible};
