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
mod caveat;
mod census;
mod cycle;
mod evaluation;
mod names;
mod node;
mod rational;
mod step;
mod transition;
mod unfold;

pub use address::Address;
pub use analysis::Analysis;
pub use calculus::Calculus;
pub use node::{Caveat, Kind, Node, State, TreeId};
pub use rational::Unfolded;
pub use step::Origin;
pub use transition::Untakeable;
pub use unfold::{TooLarge, View};
