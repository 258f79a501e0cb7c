//! A plain interpreter: depth-first, with no compiling and no tables. It evaluates library
//! predicates and negations where an engine or the checker meets them as leaves, and it is what the
//! search machine is tested against.
//!
//! Internal to `s-res`: this API may change in any release.

mod agenda;
mod oracle;
mod record;
mod solver;
mod step;
mod watch;

pub use oracle::{Halt, Oracle, Usage};
pub use record::{Step, Used};
pub use solver::{Rival, Solver};
