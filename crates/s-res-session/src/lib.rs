//! Runs an engine on a loaded program and words the result as a report. The command line, the
//! prompt, the library and the explorer all go through here.
//!
//! Internal to `s-res`: this API may change in any release.

mod answer;
mod check;
mod components;
mod derivation;
mod derive;
mod exception;
mod file;
mod loaded;
mod model;
mod notes;
mod place;
mod printer;
mod rewrite;
mod session;
mod shrinking;
mod stop;
mod terms;
mod transform;
mod undefined;
mod verify;
mod why_not;

pub use derive::{DeriveOptions, Listener, Progress};
pub use file::{open, read, read_file};
pub use model::{ModelOptions, Question};
pub use printer::Detail;
pub use rewrite::RewriteOptions;
pub use s_res_search::Strategy;
pub use s_res_syntax::{Source, Syntax};
pub use s_res_term::{Budget, Limits, Signal};
pub use session::Session;
pub use terms::{generalize, matching, term, unify};
