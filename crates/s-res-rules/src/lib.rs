//! A program as rules `head → literal` for rewriting at the root: it is observationally productive
//! exactly when they terminate. This crate states the conditions that evidence for either verdict
//! must meet, in exact arithmetic. It searches for nothing: `s-res-productivity` finds the
//! evidence, and `s-res-verify` holds it to these conditions.
//!
//! Internal to `s-res`: this API may change in any release.

mod extract;
mod graph;
mod norm;
mod recurrence;
mod rule;
mod size_change;
mod step;
mod weight;

pub use extract::{Rules, rules_of};
pub use graph::{Edge, cycles, edges, successors};
pub use norm::{Linear, Norm};
pub use recurrence::{Case, Counter, Recurrence, Typed};
pub use rule::{Composition, Rule};
pub use size_change::{SizeGraph, each_cycle_descends};
pub use step::{Measure, Method, Remainder, Summand, Unproved};
