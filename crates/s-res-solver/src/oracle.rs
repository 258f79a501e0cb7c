//! Why the solver stops short, and who may answer calls in its place.

use s_res_builtin::Abort;
use s_res_term::{Budget, Stop, Store, Symbol, Term};

/// Why the solver has no yes or no.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    /// An exception that nothing caught.
    Error(Term),
    Limit(Stop),
    /// A predicate or a function that s-res does not have, or did not load.
    Lacking(Symbol),
    /// It cannot do what a built-in asks.
    Refused(Abort),
    /// The predicate needs tables, coinduction or a model.
    Beyond(Symbol),
    /// The run is proved to go round a call of this predicate for ever.
    Loop(Symbol),
}

impl From<Abort> for Halt {
    fn from(abort: Abort) -> Self {
        match abort {
            Abort::Lacking(symbol) | Abort::Function(symbol) => Self::Lacking(symbol),
            Abort::Limit(stop) => Self::Limit(stop),
            other => Self::Refused(other),
        }
    }
}

impl Halt {
    pub fn is_refusal(self) -> bool {
        matches!(self, Self::Lacking(_) | Self::Refused(_))
    }
}

/// What the goals after a call do with its answers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    Each,
    Negated,
    /// A cut may keep one and drop the rest.
    First,
    Collected,
}

/// Knows the answers of calls, so that the solver need not run their clauses.
pub trait Oracle {
    fn answers(
        &mut self,
        store: &mut Store,
        call: Term,
        usage: Usage,
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Halt>;
}
