//! A goal and its program, read as Horn clauses that hold of every answer: cuts, and the tests that
//! say nothing of use, are left out. What has no solution in this reading has no answer. The finders
//! of refutations and their checker share the reading, and the steps that are allowed on it.
//!
//! Internal to `s-res`: this API may change in any release.

mod arithmetic;
mod cover;
mod read;
mod refutation;
mod sizes;
mod step;
mod theory;

pub use cover::Matcher;
pub use refutation::{Barren, FiniteModel, Reason, Refutation, Root};
pub use sizes::{Sizes, skeleton};
pub use step::Case;
pub use theory::{Kind, Rule, Theory};
