//! The machine that runs a search: depth-first resolution with the occurs check, on compiled
//! clauses. It builds no trees, but logs the clause chosen at each step; a proof and its
//! S-derivation are replayed from that log when they are asked for.
//!
//! Internal to `s-res`: this API may change in any release.
//!
//! [`core`] is Prolog's own run. Tables, depth bounds, loop watching and coinduction are parts of
//! [`machine`] that act on it from one slow path, so a program that needs none of them pays one
//! counter for each call.

mod code;
mod compile;
mod core;
mod heap;
mod job;
mod log;
mod machine;
mod replay;
mod settings;
mod signal;
mod switch;

pub use code::MAX_ARITY;
pub use heap::Saved;
pub use job::Job;
pub use log::{AGAIN, BACK, KEEP, MAX_LENGTH, kept};
pub use machine::Machine;
pub use replay::Replayer;
pub use settings::{CHOICE_COST, Settings};
pub use signal::{Gaps, Loop, Signal};
