//! Why a model cannot be computed.

use s_res_term::{ClauseId, Stop, Term};

/// A clause of `None` is the goal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trouble {
    Limit(Stop),
    /// The literal has no bottom-up meaning: a cut, a built-in that needs a search, or an
    /// aggregate of atoms that are not settled before it.
    Unsupported(Option<ClauseId>, Term),
    /// The literal's truth depends on variables that nothing binds.
    Undecided(Option<ClauseId>, Term),
    /// The literal keeps the first of several solutions, and a model has no order.
    Ambiguous(Option<ClauseId>, Term),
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
