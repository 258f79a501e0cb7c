//! What a run can change, and backtracking does not take back.

mod clauses;
mod database;
mod effect;
mod start;
mod world;

pub use database::{Cursor, Origin, Stored};
pub use effect::Effect;
pub use start::{Start, Usage};
pub use world::World;
