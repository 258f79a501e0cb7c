//! The fast way to evaluate a rule over ground rows: a planned order of indexed lookups, with
//! matching in place of unification. What it cannot do, it leaves to [`crate::general`].

mod plan;
mod run;

pub use plan::Plan;
