//! Answers as Rocq scripts, for a second opinion that shares no code with the engines. The clauses
//! become `Inductive` and `CoInductive` predicates, an answer a theorem, and its proof a term. Nothing
//! here is trusted but the statement: a wrong proof gives a script that Rocq rejects.
//!
//! Internal to `s-res`: this API may change in any release.

mod cast;
mod closure;
mod facts;
mod functions;
mod names;
mod predicates;
mod proof;
mod script;
mod writer;

pub use script::script;
pub use writer::Refusal;
