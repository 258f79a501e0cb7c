//! Prolog's own run: registers, frames, choices and the choosing of clauses.

pub mod arithmetic;
mod changed;
pub mod choice;
mod fingerprint;
mod frame;
mod guard;
mod hot;
mod indexed;
mod meta;
mod meter;
mod quick;
mod run;
mod select;
mod state;
mod unify;
mod wake;

pub use fingerprint::fingerprint;
pub use meta::{MetaCalls, wrap_literals};
pub use meter::Allowance;
pub use run::Exit;
pub use state::{Ball, Core};
