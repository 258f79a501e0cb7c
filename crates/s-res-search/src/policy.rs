//! Which machines run. Each function reads what has just happened to the machine with the turn, and
//! gives the moves that follow. Soundness does not hang on it: every machine keeps to the contract
//! by itself, and reports a gap where it could not.

use s_res_machine::{Gaps, Loop};
use s_res_term::{ClauseId, Symbol};

use crate::event::{Cause, End, Obstacle, Switch};
use crate::options::Strategy;
use crate::runner::Role;

pub struct Situation {
    pub strategy: Strategy,
    pub role: Role,
    pub gaps: Gaps,
    pub is_careful: bool,
    /// It has reported a loop before.
    pub has_looped: bool,
    /// Its last rounds brought no new answer.
    pub is_stale: bool,
    pub is_alone: bool,
    /// Another machine runs as Prolog does, and is not proved to loop.
    pub prolog_may_end: bool,
    /// There is no order to keep: the syntax has none, or this machine has tables and Prolog is stuck.
    pub is_unordered: bool,
    pub has_fair_search: bool,
    pub has_tables: bool,
    /// Some relation is tabled that the program does not declare.
    pub has_own_tables: bool,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Move {
    /// Tell the user, once a machine other than Prolog's has a result.
    Note(Switch),
    Table(Symbol),
    Join(Role),
    /// The machine gets a long turn, since a cut may yet end its loop.
    Indulge,
    /// The machine lets the next have the turn.
    Pass,
    Retire,
    NextRound,
    /// The machine starts again, and keeps Prolog's order wherever an error could arise.
    BeCareful,
    Remember(Obstacle),
    Finish(End),
}

use Move::*;

pub fn on_loop(now: &Situation, found: Loop) -> Vec<Move> {
    let (cause, tabling) = (Cause::Loop(found.predicate), found.relation.is_some());
    let mut moves =
        vec![Note(Switch { cause, clause: found.clause, tabling, is_proved: found.is_certain })];
    if now.role == Role::Depth && !now.has_looped && !found.is_certain {
        moves.push(Indulge);
    }
    if let Some(relation) = found.relation {
        moves.extend([Table(relation), Join(Role::Tabled)]);
    }
    if found.is_certain || now.role.is_bounded() {
        moves.extend((tabling || now.has_own_tables).then_some(Join(Role::TabledFair)));
        moves.push(Join(Role::Fair));
    }
    match now.role {
        _ if !found.is_barren => {}
        Role::Depth => moves.push(Retire),
        Role::Tabled | Role::Flat if !tabling => moves.push(Retire),
        Role::Fair if !now.has_looped => moves.push(Pass),
        _ => {}
    }
    moves
}

/// The machine has run out of choices.
pub fn on_exhaustion(now: &Situation) -> Vec<Move> {
    let Gaps { bound, has_given_up, unrolling, negation, blocked } = now.gaps;
    let mut moves = Vec::from_iter(
        blocked.map(|(predicate, clause)| Remember(Obstacle::Unit(predicate, clause))),
    );
    moves.push(match negation {
        _ if bound && (has_given_up || negation.is_some()) => NextRound,
        _ if unrolling && !now.is_stale => NextRound,
        Some(_) if is_second_opinion(now) => Retire,
        Some(clause) => Finish(End::Negation(clause)),
        None if unrolling => Finish(End::Cycles),
        None => Finish(End::Exhausted),
    });
    moves
}

/// An exception, or something that s-res lacks, has ended the machine's run.
pub fn on_error(now: &Situation, end: End) -> Vec<Move> {
    if now.gaps.bound && !now.is_unordered {
        // Prolog would first finish the branch that was given up.
        vec![Remember(Obstacle::Error(end)), NextRound]
    } else if now.role.is_tabled() && is_second_opinion(now) {
        vec![Retire]
    } else if now.role.is_tabled() && !now.is_careful {
        vec![BeCareful]
    } else {
        vec![Finish(now.gaps.negation.map_or(end, End::Negation))]
    }
}

/// Depth-first search may not end, though no call has repeated.
pub fn on_doubt(now: &Situation, cause: Cause, clause: Option<ClauseId>) -> Vec<Move> {
    if now.strategy != Strategy::Auto || now.has_fair_search {
        return Vec::new();
    }
    vec![
        Note(Switch::to_fair(cause, clause)),
        Join(if now.has_tables { Role::TabledFair } else { Role::Fair }),
    ]
}

/// Tables look further than Prolog does, so the trouble that they meet is left to a machine that may do without.
fn is_second_opinion(now: &Situation) -> bool {
    now.prolog_may_end || (now.role == Role::Flat && !now.is_alone)
}
