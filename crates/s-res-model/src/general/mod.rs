//! The general evaluator, for the rules that no planned join can run.

mod aggregate;
mod evaluator;
mod provided;

pub use evaluator::{Evaluator, Outcome};
