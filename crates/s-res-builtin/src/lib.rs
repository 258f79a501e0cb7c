//! What a literal means when the program does not define it: control constructs, built-in
//! predicates and the library. Every engine and the checker share these definitions.
//!
//! Internal to `s-res`: this API may change in any release.

mod builtin;
pub mod calls;
mod control;
mod evaluate;
mod format;
mod guard;
mod host;
mod inspect;
mod lisp;
mod meaning;
mod order;
pub mod pending;
mod solver;
mod text;

pub use builtin::{Builtin, Comparison};
pub use control::{Construct, Control, Otherwise, branches, callee};
pub use evaluate::evaluate;
pub use format::Output;
pub use guard::is_guarded;
pub use host::{Fault, Host};
pub use inspect::term_variables;
pub use meaning::{Context, Meaning, Namespace, new_store};
pub use order::compare;
pub use solver::{Halt, Oracle, Solver, Usage};
