//! Builds a closed set breadth-first, and never takes back the choice of a literal.

use std::collections::VecDeque;

use s_res_horn::{Case, Reason};
use s_res_term::Term;

use crate::generalize::{Conjectures, Daring};
use crate::goals::{Goals, oldest_first, tidy};
use crate::lemmas::{Lemmas, Link};
use crate::work::{Limited, Work};

/// The size of the largest set.
pub const MAX_GOALS: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Selection {
    /// As Prolog does, so the set closes wherever its search ends.
    Leftmost,
    /// The literal with the fewest resolvents that are not yet covered.
    Fewest,
}

/// A set that is being built.
pub struct Attempt<'a> {
    pub open: Goals,
    pub lemmas: &'a mut Lemmas,
}

/// A step that could be taken.
pub struct Step {
    pub reason: Reason,
    pub cases: Vec<Case>,
    /// How many of the cases nothing covers yet.
    pub new: usize,
}

impl Attempt<'_> {
    pub fn cover(&mut self, work: &mut Work, goal: &[Term]) -> Limited<Option<Link>> {
        Ok(match self.lemmas.goals.cover(work, goal)? {
            Some(lemma) => Some(Link::Lemma(lemma)),
            None => self.open.cover(work, goal)?.map(Link::Open),
        })
    }

    /// The steps on a goal, the most promising first. A test that can be decided is the only one.
    pub fn steps(&mut self, work: &mut Work, goal: &[Term]) -> Limited<Vec<Step>> {
        let mut steps = Vec::new();
        for (selected, &literal) in goal.iter().enumerate() {
            let reason = Reason::Unfold(selected);
            let Some(cases) = work.cases(goal, reason)? else { continue };
            if cases.is_empty() || (cases.len() == 1 && !work.is_atom(literal)) {
                return Ok(vec![Step { reason, cases, new: 0 }]);
            }
            let (own, mut new) = (self.open.push(work, goal.to_vec(), reason), Ok(0));
            for case in &cases {
                let is_new = self.cover(work, &case.literals).map(|link| link.is_none());
                new = new.and_then(|new| Ok(new + usize::from(is_new?)));
            }
            self.open.split_off(own);
            steps.push(Step { reason, cases, new: new? });
            if new == Ok(0) {
                break;
            }
        }
        steps.sort_by_key(|step| step.new);
        Ok(steps)
    }

    fn leftmost(work: &mut Work, goal: &[Term]) -> Limited<Option<Step>> {
        let (tests, atoms): (Vec<_>, Vec<_>) =
            (0..goal.len()).partition(|&i| !work.is_atom(goal[i]));
        for reason in tests.into_iter().chain(atoms).map(Reason::Unfold) {
            if let Some(cases) = work.cases(goal, reason)? {
                return Ok(Some(Step { reason, cases, new: 0 }));
            }
        }
        Ok(None)
    }

    /// Whether the goal has become a lemma.
    pub fn close(
        mut self,
        work: &mut Work,
        conjectures: &mut Conjectures,
        goal: &[Term],
        selection: Selection,
    ) -> Limited<bool> {
        let mut queue = VecDeque::from([(None, goal.to_vec())]);
        while let Some((parent, goal)) = queue.pop_front() {
            let link = match self.cover(work, &goal)? {
                Some(link) => link,
                None => {
                    let Some((goal, step)) = self.choose(work, conjectures, &goal, selection)?
                    else {
                        return Ok(false);
                    };
                    let own = self.open.push(work, goal, step.reason);
                    queue.extend(step.cases.into_iter().map(|case| match selection {
                        Selection::Leftmost => (Some(own), case.literals),
                        Selection::Fewest => (Some(own), oldest_first(&case)),
                    }));
                    Link::Open(own)
                }
            };
            parent.into_iter().for_each(|it: usize| self.open.all[it].next.push(link.packed()));
        }
        self.lemmas.adopt(work, self.open.all, 0);
        Ok(true)
    }

    fn choose(
        &mut self,
        work: &mut Work,
        conjectures: &mut Conjectures,
        goal: &[Term],
        selection: Selection,
    ) -> Limited<Option<(Vec<Term>, Step)>> {
        let goal = tidy(work, goal);
        if self.open.all.len() == MAX_GOALS {
            return Ok(None);
        } else if selection == Selection::Leftmost {
            return Ok(Self::leftmost(work, &goal)?.map(|step| (goal, step)));
        }
        let Some(key) = conjectures.generalize(work, &goal, Daring::Parts)? else {
            return Ok(None);
        };
        let goal = work.store.items(key).0;
        Ok(self.steps(work, &goal)?.into_iter().next().map(|step| (goal, step)))
    }
}
