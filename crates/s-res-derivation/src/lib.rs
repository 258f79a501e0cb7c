//! Tier 3 of the three-tier tree calculus: derivation trees (Definition 5.1), and the search
//! through them.
//!
//! Internal to `s-res`: this API may change in any release.
//!
//! The search does not build trees. One machine runs compiled clauses and logs the clause chosen
//! at each step; a proof and its S-derivation are rebuilt from that log when they are asked for.

mod code;
mod compile;
mod expand;
mod heap;
mod lemma;
mod log;
mod machine;
mod proof;
mod replay;
mod search;
mod why_not;

pub use code::MAX_ARITY;
pub use expand::{Derived, expand};
pub use lemma::{Definition, Lemma};
pub use proof::{By, Proof, ProofNode, Source, Transition};
pub use search::{Answer, Cause, End, Event, Options, Search, Strategy, Switch};
pub use why_not::{NearMiss, near_misses};
