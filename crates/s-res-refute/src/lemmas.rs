//! The goals that are known to have no solution, with all that their proofs rest on.

use s_res_horn::{Barren, FiniteModel, Reason, Refutation, Sizes};
use s_res_term::{OrderedSet, Term};

use crate::goals::Goals;
use crate::measure::pruned;
use crate::work::Work;

/// Where the goal that covers a case is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    Lemma(usize),
    /// In the set that is being built.
    Open(usize),
}

/// While a set is being built, its goals' `next` holds links in this form.
const LEMMA: usize = 1 << (usize::BITS - 1);

impl Link {
    pub fn packed(self) -> usize {
        match self {
            Self::Lemma(position) => position | LEMMA,
            Self::Open(position) => position,
        }
    }
}

#[derive(Default)]
pub struct Lemmas {
    pub goals: Goals,
    pub models: Vec<FiniteModel>,
    pub sizes: Vec<Sizes>,
}

impl Lemmas {
    /// Takes in a closed set, whose first goal stood at `start`. Gives that goal's new position.
    pub fn adopt(&mut self, work: &Work, closed: Vec<Barren>, start: usize) -> usize {
        let first = self.goals.all.len();
        for mut goal in closed {
            for next in &mut goal.next {
                *next = if *next & LEMMA == 0 { *next - start + first } else { *next & !LEMMA };
            }
            self.goals.push_proved(work.store, goal);
        }
        first
    }

    pub fn add(
        &mut self,
        work: &Work,
        literals: &[Term],
        reason: Reason,
        next: Vec<usize>,
    ) -> usize {
        self.goals.push_proved(work.store, Barren { literals: literals.to_vec(), reason, next })
    }

    /// All that `roots` rest on, breadth-first.
    pub fn refutation(&self, work: &mut Work, roots: &[usize]) -> Refutation {
        let [mut order, mut models, mut sizes] = [(); 3].map(|()| OrderedSet::default());
        let roots = roots.iter().map(|&root| order.insert_full(root).0).collect();
        let mut goals: Vec<Barren> = Vec::new();
        while let Some(&position) = order.get_index(goals.len()) {
            let mut goal = self.goals.all[position].clone();
            goal.next.iter_mut().for_each(|next| *next = order.insert_full(*next).0);
            match &mut goal.reason {
                Reason::Model(own) => *own = models.insert_full(*own).0,
                Reason::Sizes(own) => *own = sizes.insert_full(*own).0,
                _ => {}
            }
            goals.push(goal);
        }
        let models = models.into_iter().map(|model| self.models[model].clone()).collect();
        let needed = |(i, own): (usize, usize)| {
            let users = goals.iter().filter(|goal| goal.reason == Reason::Sizes(i));
            pruned(work, &self.sizes[own], &Vec::from_iter(users.map(|goal| &goal.literals[..])))
        };
        let sizes = sizes.into_iter().enumerate().map(needed).collect();
        Refutation { goals, roots, models, sizes }
    }
}
