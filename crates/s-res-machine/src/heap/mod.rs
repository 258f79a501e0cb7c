//! The machine's terms: a heap that backtracking truncates, and a trail that it unwinds.

pub mod cell;
mod collect;
mod copy;
mod host;
mod occurs;
mod state;
mod transfer;
mod unify;

pub use cell::Cell;
pub use copy::Bag;
pub use host::status_in;
pub use state::{Heap, Level};
pub use transfer::Saved;
pub use unify::{Binder, Unified};
