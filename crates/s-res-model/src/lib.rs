//! The meaning of programs and metaprograms, bottom-up, after D. S. Warren, *The Semantics of
//! Metaprogramming in Prolog*: a rule is a template for its ground instances, and any term is a
//! proposition. Programs that are not stratified get the well-founded model.
//!
//! Internal to `s-res`: this API may change in any release.

mod components;
mod database;
mod demand;
mod engine;
mod general;
mod join;
mod justify;
mod model;
mod relation;
mod rule;
mod well_founded;

pub use components::{Component, Components, components};
pub use justify::Justified;
pub use model::{Model, Options, Row};
pub use relation::Truth;
use s_res_term::{ClauseId, Stop, Term};

/// Why a model cannot be computed. A clause of `None` is the goal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trouble {
    Limit(Stop),
    /// The literal has no bottom-up meaning: a cut, or a built-in that needs a search.
    Unsupported(Option<ClauseId>, Term),
    /// The literal's truth depends on variables that nothing binds.
    Undecided(Option<ClauseId>, Term),
    /// A built-in raised this exception.
    Error(Option<ClauseId>, Term),
    /// The clause has too many branches, or negations nested too deep.
    TooComplex(Option<ClauseId>),
    /// Stages are defined only for stratified programs.
    NotStratified,
    /// This parameter unifies with this clause's head (Definition 2.7).
    NotAllowable(Term, ClauseId),
}

impl From<Stop> for Trouble {
    fn from(stop: Stop) -> Self {
        Self::Limit(stop)
    }
}
