//! What a search has to tell.

use s_res_builtin::Abort;
use s_res_derivation::Answer;
use s_res_term::{ClauseId, Stop, Symbol, Term};

#[derive(Debug)]
pub enum Event {
    Answer(Box<Answer>),
    Printed(String),
    Switched(Switch),
    Ended(End),
}

/// Why the search left Prolog's order.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Cause {
    /// A call of this relation repeats an ancestor.
    Loop(Symbol),
    /// The declared table of this relation keeps growing.
    Table(Symbol),
    /// Depth-first search ran out of memory, or used half of its time or steps.
    Limit,
    /// A coinductive branch grew long without a cycle.
    Irregular,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Switch {
    pub cause: Cause,
    pub clause: Option<ClauseId>,
    /// Tables were used, and not only a bound on depth.
    pub tabling: bool,
    /// Prolog's run is proved never to end.
    pub is_proved: bool,
}

impl Switch {
    pub(crate) fn to_fair(cause: Cause, clause: Option<ClauseId>) -> Self {
        Self { cause, clause, tabling: false, is_proved: false }
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum End {
    /// No further answer exists.
    Exhausted,
    /// An answer bound nothing, so all others are instances of it.
    General,
    Limit(Stop),
    /// An exception that nothing caught, and the clause that raised it.
    Error(Term, Option<ClauseId>),
    Refused(Abort, Option<ClauseId>),
    /// A call depends on its own outcome through a negation or a cut.
    Negation(Option<ClauseId>),
    /// Coinductive cycles could be unrolled further, but that has stopped giving new answers.
    Cycles,
}

/// What kept fair search from a result, when a limit ended it.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Obstacle {
    /// A call of this predicate is not logical, and did not end.
    Unit(Symbol, Option<ClauseId>),
    /// An error that Prolog meets only if a branch before it ends.
    Error(End),
}
