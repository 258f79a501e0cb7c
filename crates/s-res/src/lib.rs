//! A proof explorer for logic programs, built on structural resolution.
//!
//! Load a [`Program`], ask it something, and get a [`Report`] that says yes, no or unknown, and
//! renders as text, JSON or a picture.
//!
//! ```
//! use s_res::{Format, Options, Outcome, Program, Syntax};
//!
//! let text = "conn(X, X).  conn(X, Y) :- edge(X, Z), conn(Z, Y).  edge(a, b).  conn(b, c).";
//! let mut program = Program::parse(text, Syntax::Prolog)?;
//! let report = program.derive("conn(a, Y)", &Options::default())?;
//!
//! assert_eq!(report.outcome(), Outcome::Yes);
//! assert_eq!(report.answers(), ["conn(a,a)", "conn(a,b)", "conn(a,c)"]);
//! assert!(report.render(Format::Text)?.contains("Z1 ↦ b"));
//! # Ok::<(), s_res::Error>(())
//! ```
//!
//! This API, the command line and the JSON keep working from release to release. The details of a
//! result are in its JSON. The crates whose names start with `s-res-` are internal.

#![warn(missing_docs)]

mod options;
mod program;
mod report;

pub use options::{Options, Search, Syntax};
pub use program::Program;
pub use report::{Error, Format, Outcome, Report};
