//! The calls that Prolog makes, left to right with the occurs check, and the conditions that
//! evidence about its termination must meet. It searches for nothing: `s-res-termination` finds
//! the evidence, and `s-res-verify` holds it to these conditions.
//!
//! Internal to `s-res`: this API may change in any release.
//!
//! - [`graph`] covers every call of a mode by finitely many patterns.
//! - [`proof`] shows that no path through that graph goes on for ever.
//! - [`witness`] shows that one query runs for ever, and that no cut or error stops it.

mod action;
mod env;
pub mod graph;
mod mode;
pub mod proof;
pub mod witness;

pub use action::{Atom, Obstacle, Origin, Setting};
pub use mode::Mode;
