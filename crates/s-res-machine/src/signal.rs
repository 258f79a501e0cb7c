//! What a machine has to tell.

use s_res_builtin::Abort;
use s_res_term::{ClauseId, Stop, Symbol, Term};

/// Why the machine has paused.
#[derive(Debug)]
pub enum Signal {
    /// The saved list of the values of the goal's variables.
    Answer(Term),
    Exhausted,
    /// Its share of steps is used.
    Paused,
    Limit(Stop),
    Error(Term, Option<ClauseId>),
    /// It reached what s-res lacks.
    Refused(Abort, Option<ClauseId>),
    Loop(Loop),
    /// A coinductive branch has grown long without meeting an ancestor.
    Irregular(Option<ClauseId>),
}

/// A call that repeats an ancestor.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    /// The relation to table, if that would help.
    pub relation: Option<Symbol>,
    pub predicate: Symbol,
    /// The clause that makes the call.
    pub clause: Option<ClauseId>,
    /// No answer came between the two calls, so none ever will.
    pub is_barren: bool,
    /// It is proved that the run never ends: no cut, constraint or `throw` can stop it.
    pub is_certain: bool,
}

/// Why a search that ran out of choices may still have missed answers.
#[derive(Clone, Copy, Default)]
pub struct Gaps {
    pub bound: bool,
    /// A branch was given up outside any table. Otherwise nothing has asked for what a table lacks.
    pub has_given_up: bool,
    pub unrolling: bool,
    /// A call depended on its own outcome through a negation or a cut, in this clause.
    pub negation: Option<Option<ClauseId>>,
    /// Nothing was tried after a call of this predicate was given up, since it is not logical.
    pub blocked: Option<(Symbol, Option<ClauseId>)>,
}
