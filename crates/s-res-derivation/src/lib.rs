//! Tier 3 of the three-tier tree calculus: derivation trees (Definition 5.1), and the S-derivations
//! and proofs that a path through one gives. The search for such a path is in `s-res-search`.
//!
//! Internal to `s-res`: this API may change in any release.

mod answer;
mod expand;
mod proof;
mod why_not;

pub use answer::Answer;
pub use expand::{Derived, expand};
pub use proof::{By, Proof, ProofNode, Source, Transition, WOKEN};
pub use why_not::{NearMiss, near_misses};
