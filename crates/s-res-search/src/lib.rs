//! The search for a goal's answers.
//!
//! It starts as one machine, which runs as Prolog does. When that is seen to loop, others join it
//! and all take turns: one with tables, which ends on finite problems, and ones with a growing bound
//! on depth, which reach every answer. They share one set of answers, and the first to run out of
//! choices ends the search. `policy` says who joins and leaves when.
//!
//! Internal to `s-res`: this API may change in any release.

mod event;
mod flat;
mod irregular;
mod options;
mod outbox;
mod policy;
mod refuting;
mod runner;
mod search;
mod shared;
mod team;

pub use event::{Cause, End, Event, Obstacle, Switch};
pub use options::{Options, Strategy};
pub use refuting::{Refuted, Unrefuted};
pub use s_res_machine::MAX_ARITY;
pub use search::Search;
