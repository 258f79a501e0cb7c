//! What a probe has seen.

use s_res_term::{ClauseId, Map, OrderedSet, Set, Symbol, Term};

/// A literal that failed, with the calls that led to it. Their variables count from 0.
#[derive(Clone, Debug)]
pub struct DeadEnd {
    /// Outermost first, each with its clause. The middle of a long path is left out.
    pub path: Vec<(Term, ClauseId)>,
    pub literal: Term,
}

/// A call as it was made.
#[derive(Clone, Copy)]
pub struct Link {
    pub predicate: Option<Symbol>,
    pub clause: ClauseId,
    pub serial: u64,
}

#[derive(Default)]
pub struct Record {
    pub called: OrderedSet<Symbol>,
    pub entered: Set<ClauseId>,
    /// The literals, as they are written, that were run as a whole by the plain solver.
    pub leaves: OrderedSet<Term>,
    /// The clauses whose cuts removed a choice.
    pub cuts: OrderedSet<ClauseId>,
    /// The first for each literal of the program.
    pub dead_ends: Vec<DeadEnd>,
    pub dead_literals: Set<(Option<ClauseId>, usize)>,
    /// The first call of each predicate that no head fitted.
    pub unmatched: Map<Symbol, Term>,
    /// The first literal that the occurs check stopped: its clause, and the clause that it tried.
    pub occurs: Option<(Term, Option<ClauseId>, Option<ClauseId>)>,
    /// The calls that were open when the steps ran out, outermost first.
    pub chain: Vec<Link>,
    /// The calls that were asked for, by their serial numbers.
    pub snapshots: Map<u64, Term>,
    /// How many branches were given up for their depth.
    pub too_deep: usize,
}
