//! The solutions of a built-in or a library predicate. They are found a little ahead of their use,
//! so that a cut can show whether it has pruned any.

use std::collections::VecDeque;

use s_res_builtin::{Context, Saved, pending};
use s_res_solver::{Halt, Solver};
use s_res_term::{Bindings, Budget, Molecule, Term, Terms, sym};

/// What looking ahead may cost.
const LOOKAHEAD_STEPS: u64 = 5_000;
const FIRST_BATCH: usize = 8;

/// A term that outlasts backtracking, with the constraints that concern it.
pub struct Kept(Saved);

impl Kept {
    pub fn constrained(bindings: &mut Bindings, term: Molecule) -> Self {
        let constraints = pending::concerning(bindings, term);
        let pair = bindings.new_compound(sym::MINUS, &[term, constraints]);
        Self(Saved::new(bindings, pair))
    }

    pub fn repost(&self, bindings: &mut Bindings) -> Molecule {
        let pair = self.0.restore(bindings);
        pending::repost(bindings, bindings.arg(pair, 1));
        bindings.arg(pair, 0)
    }

    /// Whether it unifies with a copy of `other`.
    pub fn admits(&self, bindings: &mut Bindings, other: Term) -> bool {
        let mark = bindings.mark();
        let (own, other) = (self.repost(bindings), bindings.fresh(other));
        let unifies = bindings.unify(own, other).is_ok() && pending::recheck(bindings);
        bindings.undo(mark);
        unifies
    }
}

pub struct Solutions {
    goal: Molecule,
    /// Each is the goal and the goals that waited before it, paired with those that wait after it.
    ready: VecDeque<Saved>,
    /// How many have been found, used or not.
    found: usize,
    is_complete: bool,
}

impl Solutions {
    pub fn of(goal: Molecule) -> Self {
        Self { goal, ready: VecDeque::new(), found: 0, is_complete: false }
    }

    pub fn is_spent(&self) -> bool {
        self.ready.is_empty() && self.is_complete
    }

    /// Has another solution ready, unless there is none. The solver keeps no state across
    /// backtracking, so it starts again, and goes twice as far each time.
    pub fn look(
        &mut self,
        context: Context,
        bindings: &mut Bindings,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        if !self.ready.is_empty() || self.is_complete {
            return Ok(());
        }
        let (mark, known) = (bindings.mark(), self.found);
        let before = self.with_pending(bindings);
        let (mut solver, mut ahead) = (Solver::new(context, bindings, self.goal), None);
        let mut outcome = Ok(());
        for count in 0..2 * known + FIRST_BATCH {
            let is_needed = count <= known;
            let purse = if is_needed {
                &mut *budget
            } else {
                ahead.get_or_insert_with(|| budget.share(LOOKAHEAD_STEPS))
            };
            match solver.solve(bindings, purse) {
                Ok(true) if count < known => continue,
                Ok(true) => {
                    let after = pending::all(bindings);
                    let solution = bindings.new_compound(sym::MINUS, &[before, after]);
                    self.ready.push_back(Saved::new(bindings, solution));
                    self.found += 1;
                    continue;
                }
                Ok(false) => self.is_complete = true,
                Err(halt) if is_needed => outcome = Err(halt),
                // It happens again if Prolog ever comes so far.
                Err(_) => {}
            }
            break;
        }
        bindings.undo(mark);
        outcome.and(
            budget.spend(ahead.map_or(0, |ahead| ahead.steps()) / 8, || 0).map_err(Halt::Limit),
        )
    }

    fn with_pending(&self, bindings: &mut Bindings) -> Molecule {
        let waiting = pending::all(bindings);
        bindings.new_compound(sym::MINUS, &[self.goal, waiting])
    }

    pub fn take(&mut self) -> Option<(Molecule, Saved)> {
        Some((self.goal, self.ready.pop_front()?))
    }

    /// Binds the goal as one of its solutions does.
    pub fn apply(bindings: &mut Bindings, (goal, solution): (Molecule, Saved)) -> bool {
        let (before, solution) =
            (Self::of(goal).with_pending(bindings), solution.restore(bindings));
        bindings.unify(before, bindings.arg(solution, 0)).is_ok()
            && pending::replace(bindings, bindings.arg(solution, 1))
    }
}
