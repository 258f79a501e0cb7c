//! Builds a closed set depth-first, under a growing bound. It generalizes each goal, and tries other
//! literals where one leads nowhere. The bound is also that of the recursion here.

use s_res_horn::Reason;
use s_res_term::{Map, Term};

use crate::generalize::{Conjectures, Daring};
use crate::goals::{oldest_first, tidy};
use crate::greedy::{Attempt, Step};
use crate::lemmas::{Lemmas, Link};
use crate::measure::excluded;
use crate::work::{Limited, Work};

/// What a step costs that leaves one case, and one that leaves more.
const CHEAP: u32 = 1;
const DEAR: u32 = 3;
const MAX_BOUND: u32 = 90;

/// What is kept from one turn to the next.
pub struct Deepening {
    daring: Daring,
    bound: u32,
    /// The bound under which a goal was given up.
    given_up: Map<Term, u32>,
    /// The relations between sizes that are tried on each goal.
    sizes: Vec<usize>,
}

enum Outcome {
    /// With the first goal of the set that its proof rests on.
    Covered(Link, usize),
    Solved,
    Open,
}

struct Descent<'a, 'w> {
    work: &'a mut Work<'w>,
    set: Attempt<'a>,
    conjectures: &'a mut Conjectures,
    state: &'a mut Deepening,
}

impl Deepening {
    pub fn new(daring: Daring) -> Self {
        Self { daring, bound: DEAR, given_up: Map::default(), sizes: Vec::new() }
    }

    /// Starts again if these relations between sizes are new to it.
    pub fn use_sizes(&mut self, sizes: &[usize]) {
        if self.sizes != sizes {
            *self = Self { sizes: sizes.to_vec(), ..Self::new(self.daring) };
        }
    }

    /// Whether the goal has become a lemma.
    pub fn close(
        &mut self,
        work: &mut Work,
        lemmas: &mut Lemmas,
        conjectures: &mut Conjectures,
        goal: &[Term],
    ) -> Limited<bool> {
        let set = Attempt { open: Default::default(), lemmas };
        let mut descent = Descent { work, set, conjectures, state: self };
        while descent.state.bound <= MAX_BOUND {
            match descent.prove(goal, descent.state.bound)? {
                Outcome::Covered(..) => return Ok(true),
                Outcome::Solved => break,
                Outcome::Open => descent.state.bound += 2,
            }
        }
        Ok(false)
    }
}

impl Descent<'_, '_> {
    fn prove(&mut self, goal: &[Term], bound: u32) -> Limited<Outcome> {
        if let Some(covered) = self.covered(goal)? {
            return Ok(covered);
        }
        let goal = tidy(self.work, goal);
        if let Some(step) = self.equation(&goal)?.filter(|_| bound > 0) {
            return self.take(&goal, &step, bound - CHEAP);
        }
        // A conjecture that turns out to have a solution makes way for a more careful one.
        while let Some(key) = self.conjectures.generalize(self.work, &goal, self.state.daring)? {
            match self.conjecture(key, bound)? {
                Outcome::Solved => self.conjectures.note_solved(key),
                outcome => return Ok(outcome),
            }
        }
        Ok(Outcome::Solved)
    }

    fn covered(&mut self, goal: &[Term]) -> Limited<Option<Outcome>> {
        Ok(self.set.cover(self.work, goal)?.map(|link| match link {
            Link::Lemma(_) => Outcome::Covered(link, usize::MAX),
            Link::Open(position) => Outcome::Covered(link, position),
        }))
    }

    fn equation(&mut self, goal: &[Term]) -> Limited<Option<Step>> {
        let known = match self.set.lemmas.goals.equation(self.work, goal)? {
            None => self.set.open.equation(self.work, goal)?,
            known => known,
        };
        let Some(reason) = known.map(|(a, b)| Reason::Compare(a, b)) else { return Ok(None) };
        Ok(self.work.cases(goal, reason)?.map(|cases| Step { reason, cases, new: 1 }))
    }

    fn conjecture(&mut self, key: Term, bound: u32) -> Limited<Outcome> {
        if self.state.given_up.get(&key).is_some_and(|&known| known >= bound) {
            return Ok(Outcome::Open);
        }
        let goal = self.work.store.items(key).0;
        let sizes =
            if self.state.given_up.contains_key(&key) { &[][..] } else { &self.state.sizes };
        if let Some(lemma) = excluded(self.work, self.set.lemmas, sizes, &goal)? {
            return Ok(Outcome::Covered(Link::Lemma(lemma), usize::MAX));
        }
        let steps = self.set.steps(self.work, &goal)?;
        for (rank, step) in (0..).zip(&steps) {
            let cost = rank.min(2) + if step.cases.len() > 1 { DEAR } else { CHEAP };
            let left = bound.checked_sub(cost).or((step.new == 0).then_some(0));
            match left.map(|left| self.take(&goal, step, left)).transpose()? {
                None | Some(Outcome::Open) => {}
                Some(outcome) => return Ok(outcome),
            }
            if step.cases.len() == 1 && rank > 0 {
                break;
            }
        }
        self.state.given_up.insert(key, bound);
        Ok(if steps.is_empty() { Outcome::Solved } else { Outcome::Open })
    }

    fn take(&mut self, goal: &[Term], step: &Step, bound: u32) -> Limited<Outcome> {
        let own = self.set.open.push(self.work, goal.to_vec(), step.reason);
        let mut first = own;
        for case in &step.cases {
            match self.prove(&oldest_first(case), bound)? {
                Outcome::Covered(link, rests_on) => {
                    self.set.open.all[own].next.push(link.packed());
                    first = first.min(rests_on);
                }
                outcome => {
                    self.set.open.split_off(own);
                    return Ok(outcome);
                }
            }
        }
        if first < own {
            return Ok(Outcome::Covered(Link::Open(own), first));
        }
        let lemma = self.set.lemmas.adopt(self.work, self.set.open.split_off(own), own);
        Ok(Outcome::Covered(Link::Lemma(lemma), usize::MAX))
    }
}
