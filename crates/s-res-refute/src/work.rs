//! What every finder works with. A step of its budget takes about as long as one of the machine's.

use s_res_horn::{Case, Reason, Theory};
use s_res_term::{Budget, Stop, Store, Term};

/// The steps that it takes to store one symbol of a new goal.
const BUILDING: u64 = 6;
/// A goal with more symbols is given up.
pub const MAX_SYMBOLS: usize = 2_000;

pub type Limited<T> = Result<T, Stop>;

pub struct Work<'a> {
    pub store: &'a mut Store,
    pub theory: &'a Theory,
    pub budget: &'a mut Budget,
}

impl Work<'_> {
    pub fn spend(&mut self, steps: u64) -> Limited<()> {
        self.budget.spend(steps, || self.store.bytes())
    }

    /// The cases of a step; `None` if it does not apply, or one of them is too large.
    pub fn cases(&mut self, goal: &[Term], reason: Reason) -> Limited<Option<Vec<Case>>> {
        let cases = match reason {
            Reason::Unfold(selected) => self.theory.unfold(self.store, goal, selected),
            Reason::Compare(a, b) => Some(self.theory.compare(self.store, goal, a, b)),
            _ => None,
        };
        let sizes = cases.iter().flatten().map(|case| self.size(&case.literals));
        let (total, largest) = sizes.fold((10, 0), |(sum, max), it| (sum + it, it.max(max)));
        self.spend(BUILDING * total as u64)?;
        Ok(cases.filter(|_| largest <= MAX_SYMBOLS))
    }

    /// The number of symbols, or a little more than [`MAX_SYMBOLS`].
    pub fn size(&self, goal: &[Term]) -> usize {
        let (mut stack, mut size) = (goal.to_vec(), 0);
        while let Some(term) = stack.pop().filter(|_| size <= MAX_SYMBOLS) {
            size += 1;
            stack.extend(self.store.args(term));
        }
        size
    }

    /// One term for a goal and its variants.
    pub fn key(&mut self, goal: &[Term]) -> Limited<Term> {
        self.spend(BUILDING * self.size(goal) as u64)?;
        let whole = self.store.list(goal, Term::NIL);
        Ok(self.store.canonical(whole).0)
    }

    pub fn is_atom(&self, literal: Term) -> bool {
        self.theory.is_atom(self.store, literal)
    }
}
