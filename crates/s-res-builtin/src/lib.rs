//! The predicates that a program may call without defining them: the built-ins, the library's
//! source, and the names that s-res lacks. Every engine and the checker share these definitions.
//!
//! Internal to `s-res`: this API may change in any release.

mod aggregate;
mod builtin;
mod catalogue;
mod chars;
pub mod clpfd;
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
mod resolve;
mod run;
mod state;
mod suspension;
mod swi;
mod text;
mod variables;
mod variant;
mod write;

pub use aggregate::Aggregate;
pub use builtin::{Builtin, Comparison};
pub use catalogue::{importable, library_of, new_store, provided_names};
pub use control::{Control, check_body};
pub use evaluate::evaluate;
pub use format::Output;
pub use host::{Abort, Fault, Host, Saved, holds};
pub use library::{Features, Library, Meaning};
pub use meaning::{Context, Image, Namespace};
pub use modes::{Behaviour, Positions, Unbound, ground_positions};
pub use order::compare;
pub use resolve::qualified_name;
pub use state::{Cursor, Effect, Origin, Start, Stored, Usage, World};
pub use swi::{SwiPredicate, lists_exports_of, predicate as swi_predicate};
pub use variables::term_variables;
pub use variant::{call_state, variant};
