//! Finds out why a goal fails, or does not end, by running variations of it: with parts of the goal
//! or of the program taken out, without a cut, or without the occurs check.
//!
//! Internal to `s-res`: this API may change in any release.

mod agenda;
mod causes;
mod probe;
mod record;
mod runaway;
mod shrink;

pub use causes::{Cause, Diagnosis, diagnose};
pub use record::DeadEnd;
pub use runaway::{Runaway, runaway};
pub use shrink::Slice;
