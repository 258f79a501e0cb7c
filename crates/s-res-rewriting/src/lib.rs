//! Tier 2 of the three-tier tree calculus: rewriting trees and their transitions (section 4 of
//! *Structural Resolution for Logic Programming*).
//!
//! Internal to `s-res`: this API may change in any release.
//!
//! The tree `rew(P, C, σ)` is held as just that triple, and unfolds on demand: it may be
//! infinite, and an and-node has a child for each clause of a program that may have a million.

mod address;
mod analysis;
mod calculus;
mod names;
mod step;
mod unfold;

pub use address::Address;
pub use analysis::Analysis;
pub use calculus::{Calculus, TreeId, Untakeable};
pub use step::Origin;
pub use unfold::{Kind, Node, TooLarge, View};
