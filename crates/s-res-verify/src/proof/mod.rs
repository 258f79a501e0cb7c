//! Proof trees. The proof is run from its goal, left to right, with the stated clause at each node,
//! so a built-in sees its arguments as they were. At the end each stated atom must be an instance
//! of the one that the run produced.

mod cycles;
mod order;
mod step;
mod walk;

pub use cycles::Cycles;
pub use walk::{Evidence, Exits, Walk, agree};
