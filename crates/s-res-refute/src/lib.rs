//! Searches for evidence that a goal has no answer, or none but those that are known: closed sets
//! of goals, finite models, and relations between sizes. `s-res-horn` says what the evidence means.
//!
//! Internal to `s-res`: this API may change in any release.

mod deepen;
mod encode;
mod finite;
mod generalize;
mod goals;
mod greedy;
mod lemmas;
mod measure;
mod refuter;
mod sample;
mod work;

pub use refuter::{Finding, Refuter, closed_set};
