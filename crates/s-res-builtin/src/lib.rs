//! The predicates that a program may call without defining them: the built-ins, the library's
//! source, and the names that s-res lacks. Every engine and the checker share these definitions.
//!
//! Internal to `s-res`: this API may change in any release.

mod builtin;
mod control;
mod evaluate;
mod format;
mod host;
mod inspect;
mod library;
mod lisp;
mod meaning;
mod modes;
mod order;
pub mod pending;
mod reflect;
mod run;
mod swi;
mod text;
mod unloaded;
mod variables;
mod variant;
mod write;

pub use builtin::{Builtin, Comparison};
pub use control::Control;
pub use evaluate::evaluate;
pub use format::Output;
pub use host::{Abort, Fault, Host, Saved};
pub use library::{Meaning, new_store};
pub use meaning::{Context, Namespace};
pub use modes::{Behaviour, Positions, Unbound, ground_positions};
pub use order::compare;
pub use swi::SwiPredicate;
pub use unloaded::unloaded;
pub use variables::term_variables;
pub use variant::{call_state, variant};
