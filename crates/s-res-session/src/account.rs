//! What is added to the report of a search that has ended: evidence, and explanations.

use s_res_report::{Derive, Status, Stop};
use s_res_search::{End, Search, Strategy};
use s_res_term::{Budget, Goal, Store};

use crate::derive::DeriveOptions;
use crate::diagnosis::Case;
use crate::loaded::Loaded;
use crate::printer::Detail;
use crate::{evidence, negated};

pub(crate) fn add(
    store: &mut Store,
    (loaded, goal, options): (&Loaded, &Goal, &DeriveOptions),
    search: &mut Search,
    (derive, end): (&mut Derive, Option<End>),
    budget: &Budget,
) {
    let detail = options.detail;
    if end == Some(End::Exhausted) && derive.complete {
        let is_wanted = options.proofs && detail == Detail::Whole;
        derive.evidence = evidence::of(store, (loaded, goal), search, is_wanted, budget);
    }
    // After effects, no part of the run can be repeated by itself.
    let is_repeatable = !loaded.start.usage.borrow().is_stateful;
    if options.full && detail != Detail::Picture && is_repeatable {
        derive.negations = negated::reasons(store, loaded, &derive.answers, detail, budget);
    }
    let is_refuted = derive.evidence.as_ref().is_some_and(|evidence| evidence.ended_search);
    let has_failed = derive.status == Status::Failed;
    let attempt = (has_failed && !is_refuted).then(|| search.why_not(store, budget)).flatten();
    let mut case = Case { store, loaded, goal, detail, budget: budget.afterwards() };
    if has_failed {
        derive.why_not = case.why_not(attempt, options.proofs && is_repeatable);
    } else if is_repeatable
        && derive.answers.is_empty()
        && derive.stop.advice().is_some()
        && derive.stop != Stop::Interrupted
    {
        derive.runaway = case.runaway(options.strategy == Some(Strategy::Depth));
    }
}
