//! Runs an engine on a loaded program and words the result as a report. The command line, the
//! prompt, the library and the explorer all go through here.
//!
//! Internal to `s-res`: this API may change in any release.

mod account;
mod answer;
mod carry;
mod check;
mod components;
mod derivation;
mod derive;
mod diagnosis;
mod domains;
mod evidence;
mod exception;
mod file;
mod goal;
mod grounds;
mod guard;
mod lemmas;
mod loaded;
mod loading;
mod model;
mod model_why;
mod negated;
mod negations;
mod notes;
mod place;
mod plunit;
mod printer;
mod prompt;
mod rewrite;
mod rocq;
mod session;
mod shrinking;
mod sizes;
mod stop;
mod subst;
mod terminates;
mod terms;
mod trace;
mod transform;
mod tree_words;
mod undefined;
mod verify;
mod why_not;

pub use derive::{DeriveOptions, Listener, Progress};
pub use file::{open, read, read_file};
pub use loading::Loading;
pub use model::{ModelOptions, Question};
pub use printer::Detail;
pub use prompt::lenient;
pub use rewrite::RewriteOptions;
pub use s_res_load::Files;
pub use s_res_search::Strategy;
pub use s_res_syntax::{Colour, Source, Syntax, colours};
pub use s_res_term::{Budget, Limits, Signal};
pub use session::Session;
pub use terms::{generalize, matching, term, unify};
pub use trace::TraceOptions;
