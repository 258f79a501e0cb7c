//! What a literal does. [`lower`] takes it to one small [`Form`], with modules, closures, `^` and
//! grammar bodies resolved. It is the only description of control: every engine and the checker
//! read forms, and none reads a control construct's term.
//!
//! Internal to `s-res`: this API may change in any release.

mod branch;
mod calls;
mod form;
mod guard;
mod stored;
mod template;

pub use branch::{Branch, branches, conjuncts};
pub use calls::{called_literals, inner_goals, walk};
pub use form::{Form, Literal, Otherwise, callee, find_cut, lower};
pub use guard::{has_unguarded_cycle, is_guarded};
pub use s_res_syntax::GRAMMAR_CONSTRUCTS;
pub use stored::{Stored, has_cut, lower_stored};
pub use template::{Template, calls_goals, templates};
