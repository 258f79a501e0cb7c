//! Evidence that one query runs for ever. It names an endless branch of Prolog's tree, and all that
//! lies to the left of that branch must be harmless: it may fail, loop or give answers, but must
//! neither cut the branch away nor raise an error.

mod builtins;
mod goals;
mod harmless;
mod run;
mod safety;

pub use goals::Goals;
use harmless::Sides;
pub use run::{Kind, Point, Run};
use s_res_builtin::Namespace;
use s_res_rules::{Case, Counter, Recurrence, Rule, Typed};
use s_res_term::{ClauseId, Map, Stop, Store, Symbol, Term, unifiable};
pub use safety::is_pure;

use crate::action::Atom;
use crate::mode::most_general;
use crate::{Mode, Origin, Setting};

/// At each call the place of a clause in its predicate, and at each disjunction, condition,
/// negation or `findall` the branch, both from 0.
pub type Choices = Vec<u32>;

#[derive(Clone, Debug)]
pub struct Witness {
    pub query: Term,
    /// From the query to the first call of the loop.
    pub lead: Choices,
    pub repetition: Repetition,
}

#[derive(Clone, Debug)]
pub enum Repetition {
    /// From each of `goals`, the same choices lead to another of them.
    Round { goals: Goals, choices: Choices },
    /// The same with cases, over counters. The program must be pure.
    Cases { counters: Vec<Counter>, cases: Vec<(Typed, Choices)> },
}

/// For each clause on the endless branch, how many of its literals are started.
pub type Slice = Vec<Origin>;

/// For each clause of `slice`, the most literals that are started.
pub fn kept(slice: &Slice) -> Map<ClauseId, usize> {
    let mut kept = Map::default();
    for &(clause, started) in slice {
        let most = kept.entry(clause).or_default();
        *most = started.max(*most);
    }
    kept
}

impl Witness {
    /// The clauses that it uses, if it holds for a query of `mode`.
    pub fn check(&self, setting: &mut Setting, mode: &Mode) -> Result<Option<Slice>, Stop> {
        if !setting.is_prolog() || !mode.admits(setting.store, self.query) {
            return Ok(None);
        }
        let runs = match &self.repetition {
            Repetition::Round { goals, choices } => self.round(setting, goals, choices)?,
            Repetition::Cases { counters, cases } => self.cases(setting, counters, cases)?,
        };
        Ok(runs.map(|runs| runs.into_iter().flat_map(|run| run.reached).collect()))
    }

    fn round(
        &self,
        setting: &mut Setting,
        goals: &Goals,
        choices: &[u32],
    ) -> Result<Option<Vec<Run>>, Stop> {
        let Some(start) = goals.run(setting.store).filter(|_| !choices.is_empty()) else {
            return Ok(None);
        };
        let mut ends = Vec::new();
        for (run, choices) in
            [(start, choices), (Run::of_query(setting.store, self.query), &self.lead)]
        {
            let mut left = Vec::new();
            let Some((run, call)) = run.follow(setting, choices, Some(&mut left))? else {
                return Ok(None);
            };
            match goals.terms_of(setting, &run, call)?.filter(|_| run.is_sure) {
                Some(terms) => ends.push(Sides { left, right: run, terms }),
                None => return Ok(None),
            }
        }
        let is_harmless = harmless::check(setting, goals, &ends[0], &ends[1])?;
        Ok(is_harmless.then(|| ends.into_iter().map(|end| end.right).collect()))
    }

    /// In a pure program a call has the branches of its instances, so rewriting stands for it.
    fn cases(
        &self,
        setting: &mut Setting,
        counters: &[Counter],
        stated: &[(Typed, Choices)],
    ) -> Result<Option<Vec<Run>>, Stop> {
        let lead = Run::of_query(setting.store, self.query).follow(setting, &self.lead, None)?;
        let Some((lead, first)) = lead.filter(|it| it.1.namespace == Namespace::Program) else {
            return Ok(None);
        };
        let (mut runs, mut cases) = (vec![lead], Vec::new());
        for (goals, choices) in stated {
            let Some(predicate) = setting.store.functor(goals.term) else { return Ok(None) };
            let Some((rule, run)) = rule(setting, predicate, choices)? else { return Ok(None) };
            cases.push(Case { goals: goals.clone(), rule });
            runs.push(run);
        }
        let recurrence = Recurrence { counters: counters.to_vec(), cases };
        let mut holds =
            is_pure(setting, self.query)? && recurrence.holds(setting.store, setting.budget)?;
        holds = holds
            && stated.iter().any(|(goals, _)| {
                let member = least(setting.store, counters, goals);
                unifiable(setting.store, member, first.term)
            });
        Ok(holds.then_some(runs))
    }
}

/// The goals of a case in which each counter is its base.
pub fn least(store: &mut Store, counters: &[Counter], goals: &Typed) -> Term {
    store.map_variables(goals.term, |var| {
        goals.counter_of(Term::var(var)).map_or(Term::var(var), |i| counters[i].base)
    })
}

/// The binary unfolding that `choices` make of a predicate of the program.
pub fn rule(
    setting: &mut Setting,
    predicate: Symbol,
    choices: &[u32],
) -> Result<Option<(Rule, Run)>, Stop> {
    let goal = most_general(setting.store, predicate);
    let end = Run::of_query(setting.store, goal).follow(setting, choices, None)?;
    let is_own = |call: &Atom| call.namespace == Namespace::Program && !choices.is_empty();
    Ok(end.filter(|(_, call)| is_own(call)).map(|(run, call)| {
        let head = run.resolve(setting.store, goal);
        (Rule::new(setting.store, head, call.term, run.reached.first().map(|it| it.0)), run)
    }))
}
