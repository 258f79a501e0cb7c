//! All that is found out about a goal that fails.

use s_res_body::called_literals;
use s_res_builtin::Context;
use s_res_term::{Budget, ClauseId, Goal, Store, Symbol, Term};

use crate::probe::{Outcome, Variation, probe};
use crate::record::{DeadEnd, Record};
use crate::shrink::{Judge, Slice};

/// A longer run is not varied.
const FIRST_RUN: u64 = 100_000;
/// What the search for a general goal may take, and that for a slice.
const STEPS: u64 = 400_000;
const MAX_CUTS: usize = 8;

#[derive(Debug)]
pub enum Cause {
    /// Without the check the goal has an answer. It stops this literal of a clause, or of the goal,
    /// against the head of `tried` or else as an equation.
    Occurs { literal: Term, within: Option<ClauseId>, tried: Option<ClauseId> },
    /// Without the cuts of this clause it has one.
    Cut(ClauseId),
    /// The recursion runs, and no call fits this base case. It ends in `last`, if anywhere.
    Unreached { base: ClauseId, last: Option<Term> },
    /// Each clause of the predicate calls it again; this is the first.
    NoBase(ClauseId),
}

#[derive(Debug, Default)]
pub struct Diagnosis {
    /// The literals of the most general goal that was found to fail. Its new variables come after the goal's.
    pub generalization: Option<Vec<Term>>,
    pub slice: Option<Slice>,
    pub causes: Vec<Cause>,
    pub dead_ends: Vec<DeadEnd>,
}

/// For a goal that is known to fail.
pub fn diagnose(store: &mut Store, context: Context, goal: &Goal, budget: &Budget) -> Diagnosis {
    if context.program.is_rational() {
        return Diagnosis::default();
    }
    let (variation, mut first) =
        (Variation { records_failures: true, ..Variation::default() }, budget.share(FIRST_RUN));
    let (outcome, record) = probe(store, context, &goal.body, &variation, &mut first);
    let steps = (outcome == Outcome::Fails).then(|| 2_000 + 8 * first.steps());
    let mut judge = Judge { store, context, budget: budget.share(STEPS), steps };
    let mut diagnosis = Diagnosis::default();
    if let Some(footprint) = judge.fails(&goal.body, &Variation::default()) {
        diagnosis.slice = Some(judge.slice(&goal.body, footprint));
        judge.budget = budget.share(STEPS);
        diagnosis.generalization = Some(judge.generalize(&goal.body, goal.width()));
    }
    if let Some(steps) = steps {
        let succeeds = |variation: &Variation| {
            probe(store, context, &goal.body, variation, &mut budget.share(steps)).0
                == Outcome::Succeeds
        };
        diagnosis.causes = obstacles(&record, succeeds);
    }
    if steps.is_some() || outcome == Outcome::Endless {
        let in_slice = |predicate: &&Symbol| {
            let first = context.program.clauses_of(**predicate).first();
            diagnosis
                .slice
                .as_ref()
                .zip(first)
                .is_some_and(|(it, id)| it.clauses.binary_search(id).is_ok())
        };
        let bases = record
            .called
            .iter()
            .filter(in_slice)
            .filter_map(|&it| base_case(store, context, &record, it));
        diagnosis.causes.extend(
            bases
                .filter(|it| steps.is_some() || matches!(it, Cause::NoBase(_)))
                .collect::<Vec<_>>(),
        );
    }
    Diagnosis { dead_ends: record.dead_ends, ..diagnosis }
}

fn obstacles(record: &Record, mut succeeds: impl FnMut(&Variation) -> bool) -> Vec<Cause> {
    let occurs = record
        .occurs
        .filter(|_| succeeds(&Variation { without_occurs_check: true, ..Variation::default() }));
    let mut cuts = record.cuts.iter().copied().take(MAX_CUTS);
    let cut =
        cuts.find(|&it| succeeds(&Variation { without_cuts_of: Some(it), ..Variation::default() }));
    let occurs = occurs.map(|(literal, within, tried)| Cause::Occurs { literal, within, tried });
    occurs.into_iter().chain(cut.map(Cause::Cut)).collect()
}

pub(crate) fn base_case(
    store: &mut Store,
    context: Context,
    record: &Record,
    predicate: Symbol,
) -> Option<Cause> {
    let program = context.program;
    let recurs = |&id: &ClauseId| {
        let clause = program.clause(id);
        let called = called_literals(store, context, &clause.body, clause.width());
        called.into_iter().any(|it| store.functor(it) == Some(predicate))
    };
    let (steps, bases): (Vec<_>, Vec<_>) =
        program.clauses_of(predicate).iter().copied().partition(recurs);
    let is_entered = |id: &ClauseId| record.entered.contains(id);
    (steps.iter().any(is_entered) && !bases.iter().any(is_entered)).then_some(())?;
    let is_direct = |&id: &ClauseId| {
        program.clause(id).body.iter().any(|&it| store.functor(it) == Some(predicate))
    };
    match bases.first() {
        Some(&base) => {
            Some(Cause::Unreached { base, last: record.unmatched.get(&predicate).copied() })
        }
        None => steps.iter().all(is_direct).then(|| Cause::NoBase(steps[0])),
    }
}
