//! When the refuter runs beside the search, and for how long. Its share is counted in the search's
//! steps, so that a result does not depend on the load.

use s_res_derivation::Answer;
use s_res_horn::{Refutation, Theory};
use s_res_machine::Saved;
use s_res_refute::{Finding, Refuter, closed_set};
use s_res_term::{Budget, Set, Store, Term};

use crate::options::{Options, Strategy};
use crate::runner::Role;
use crate::team::Team;

/// A search that gives an answer or ends within so many steps never meets the refuter.
const PATIENCE: u64 = 400_000;
/// Its steps for each hundred of a search that shows no sign of being infinite.
const SMALL_SHARE: u64 = 4;
/// The same beside fair search, whose steps are several times as slow: until it has taken so many, so many.
const SHARES: [(u64, u64); 3] = [(12_000_000, 900), (60_000_000, 400), (u64::MAX, 100)];
/// What it gets at once. Most refutations are short.
const ADVANCE: u64 = 100_000;
const MAX_ANSWERS: usize = 1_000;
/// It stops once its terms take this part of the memory.
const MEMORY_PART: usize = 8;
/// What is spent on evidence after a search that has ended by itself: for each of its steps, at
/// least, and at most.
const EVIDENCE_STEPS: [u64; 3] = [1_000, 100_000, 1_000_000];

/// A theory, and why it has no solution.
pub struct Refuted {
    pub theory: Theory,
    pub refutation: Refutation,
}

/// Why there is no such evidence.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Unrefuted {
    /// The goal or its answers are beyond what a closed set can speak of.
    Unfit,
    TooLarge,
}

pub enum Verdict {
    Refuted(Box<Refuted>),
    /// The one answer of a goal without variables.
    Proved(Box<Answer>),
}

#[derive(Default)]
pub struct Refuting {
    /// `Some(None)` once it is known that there is none.
    theory: Option<Option<Theory>>,
    /// `None` while it has nothing to try.
    refuter: Option<Refuter>,
    /// The rules of a proof that it has come upon, which must wait.
    solution: Option<Vec<u32>>,
    answers: Option<usize>,
    /// The search's steps at the last look, and since its last answer.
    looked_at: u64,
    waited: u64,
    credit: i64,
    spent: u64,
    bytes: usize,
}

impl Refuting {
    pub fn advance(
        &mut self,
        store: &mut Store,
        team: &Team,
        (seen, options): (&Set<Term>, Options),
        budget: &Budget,
    ) -> Option<Verdict> {
        let steps = budget.steps() - std::mem::replace(&mut self.looked_at, budget.steps());
        if self.answers.replace(seen.len()) != Some(seen.len()) {
            (self.refuter, self.waited, self.credit) =
                (Some(Refuter::default()), 0, ADVANCE as i64);
            self.solution = None;
        }
        self.waited += steps;
        let is_wanted =
            options.strategy != Strategy::Depth && (!options.every_proof || seen.is_empty());
        (is_wanted && self.waited > PATIENCE && self.refuter.is_some()).then_some(())?;
        let theory = self.theory.get_or_insert_with(|| theory_of(store, team)).as_mut()?;
        // An error that Prolog would reach is the result, however long that takes.
        let is_endless = team.is_prolog_stuck || team.runners.iter().any(|it| it.is_endless);
        (is_endless || !theory.may_raise).then_some(())?;
        let is_fair = team.has(Role::is_bounded);
        if theory.answers.len() != seen.len() && !exclude(store, team, theory, seen, is_fair) {
            return None;
        }
        let large = SHARES.iter().find(|it| is_fair && theory.builds_terms && self.spent < it.0);
        self.credit += (steps * large.map_or(SMALL_SHARE, |it| it.1) / 100) as i64;
        let found =
            self.solution.take().map(Finding::Solved).or_else(|| self.run(store, budget))?;
        self.conclude(found, team, options)
    }

    fn conclude(&mut self, found: Finding, team: &Team, options: Options) -> Option<Verdict> {
        match found {
            Finding::Refuted(refutation) => {
                let theory = self.theory.take()??;
                return Some(Verdict::Refuted(Box::new(Refuted { theory, refutation })));
            }
            // Until fair search is due, no other order may overtake Prolog's.
            Finding::Solved(rules) if !team.has(Role::is_bounded) => self.solution = Some(rules),
            Finding::Solved(rules) if team.job.goal.names.is_empty() && !options.every_proof => {
                self.refuter = None;
                return self.answer(&rules, options).map(Box::new).map(Verdict::Proved);
            }
            _ => self.refuter = None,
        }
        None
    }

    fn run(&mut self, store: &mut Store, budget: &Budget) -> Option<Finding> {
        let (theory, refuter) = (self.theory.as_ref()?.as_ref()?, self.refuter.as_mut()?);
        let mut found = None;
        while found.is_none() && self.credit > 0 && self.bytes < budget.limits.memory / MEMORY_PART
        {
            let (mut share, before) = (budget.share(u64::MAX), store.bytes());
            share.check(0).ok()?;
            share.limits.memory = before + budget.limits.memory / MEMORY_PART;
            found = refuter.advance(store, theory, &mut share);
            self.credit -= 1 + share.steps() as i64;
            self.spent += share.steps();
            self.bytes += store.bytes() - before;
        }
        found
    }

    /// Where the rules are just the program's clauses, their numbers are a log.
    fn answer(&self, rules: &[u32], options: Options) -> Option<Answer> {
        let theory = self.theory.as_ref()?.as_ref().filter(|theory| theory.is_exact)?;
        let log: Option<Vec<_>> =
            rules.iter().map(|&id| theory.rules[id as usize].clause).collect();
        let (values, equations, constraints, open, lemmas) = Default::default();
        let log = Some(log?).filter(|_| options.proofs);
        Some(Answer { values, equations, constraints, open, lemmas, is_coinductive: false, log })
    }
}

fn theory_of(store: &mut Store, team: &Team) -> Option<Theory> {
    let goal = team.job.goal.conjunction(store);
    Theory::of_goal(store, team.job.context, goal)
}

/// Prolog lists an instance of an earlier answer too, so one with variables excludes its instances
/// only where Prolog's order has been left.
fn exclude(
    store: &mut Store,
    team: &Team,
    theory: &mut Theory,
    seen: &Set<Term>,
    is_fair: bool,
) -> bool {
    if seen.len() > MAX_ANSWERS {
        return false;
    }
    let goal = team.job.goal.conjunction(store);
    let instance = |&saved: &Term| {
        let Saved { term, equations, pending } = Saved::of(store, saved);
        let is_plain = equations.is_empty() && pending.is_empty();
        let values =
            (is_plain && (is_fair || store.is_ground(term))).then(|| store.items(term).0)?;
        Some(store.map_variables(goal, |var| values[var.index()]))
    };
    let instances: Option<Vec<_>> = seen.iter().map(instance).collect();
    instances.is_some_and(|instances| theory.exclude(store, &instances))
}

/// Evidence for a search that has ended by itself with these answers.
pub fn after_search(
    store: &mut Store,
    team: &Team,
    seen: &Set<Term>,
    budget: &Budget,
) -> Result<Refuted, Unrefuted> {
    (seen.len() <= MAX_ANSWERS).then_some(()).ok_or(Unrefuted::TooLarge)?;
    let mut theory = theory_of(store, team).filter(|it| !it.may_raise).ok_or(Unrefuted::Unfit)?;
    exclude(store, team, &mut theory, seen, false).then_some(()).ok_or(Unrefuted::Unfit)?;
    let [each, least, most] = EVIDENCE_STEPS;
    let steps = budget.steps().saturating_mul(each).clamp(least, most);
    let found = closed_set(store, &theory, &budget.afterwards().share(steps));
    let missing = if theory.is_exact { Unrefuted::TooLarge } else { Unrefuted::Unfit };
    Ok(Refuted { refutation: found.ok_or(missing)?, theory })
}
