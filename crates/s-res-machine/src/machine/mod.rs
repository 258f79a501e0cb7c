//! The machine: Prolog's run, and the parts that take it off Prolog's order where that is licensed.

mod attend;
mod bags;
mod builtin;
mod coinduction;
mod outlook;
mod probe;
mod run;
mod state;
mod table;
mod tabling;
mod tally;
mod unwind;
mod watch;

pub use state::Machine;
