//! Which calls are *logical*: their answers depend neither on the order of the search nor on how far
//! their variables happen to be bound. This is the one analysis that licenses tables, fair search,
//! lemmas and bottom-up evaluation. Whatever it does not know is not logical.
//!
//! It interprets clauses abstractly, once for each pattern of ground arguments that the goal
//! reaches. The library is read like any other program.
//!
//! Internal to `s-res`: this API may change in any release.

mod body;
mod call;
mod hazards;
mod logic;
mod named;
mod variables;

pub use hazards::Hazards;
pub use logic::Logic;
pub use named::may_call_unnamed;
