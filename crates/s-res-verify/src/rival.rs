//! Order. A proof is one branch of Prolog's run, and counts only if no branch before it gets as far
//! as a cut that they share, or raises an exception. Each such *rival* is run by the plain solver.

use s_res_builtin::{Context, pending};
use s_res_solver::{Halt, Rival, Solver};
use s_res_term::{Bindings, Budget, Molecule};

use crate::leaf::{AS_TABLED, Leaves, MAX_STEPS, within};
use crate::tables::Completed;

/// The steps of depth-first search that a rival still gets once tables have shown it a loop.
const DOUBT: u64 = 100_000;
/// A table may be infinite.
const TABLED: u64 = 2_000_000;
const IN_ORDER: &str = "a cut on a table or a cycle keeps the answer that the proof shows";

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Harmless,
    /// It reaches a cut of its own.
    Cuts,
    /// It has a solution with which a later cut is reached.
    Commits,
}

pub struct Contest<'c, 's> {
    pub context: Context<'c>,
    pub bindings: &'c mut Bindings<'s>,
    pub budget: &'c mut Budget,
    pub leaves: &'c mut Leaves,
    pub unseen: Vec<Molecule>,
}

pub fn assume_order(leaves: &mut Leaves) {
    leaves.assume(IN_ORDER);
}

impl Contest<'_, '_> {
    /// `has_cut` says whether the rival's own literals have one.
    pub fn run(&mut self, rival: Rival, has_cut: bool) -> Result<Outcome, Halt> {
        let first = self.depth_first(rival, self.leaves.patience(), false);
        if !matches!(first, Err(Halt::Limit(_) | Halt::Beyond(_))) {
            return first;
        }
        let (tabled, loops) = self.tabled(rival);
        let last = match tabled {
            Ok(Outcome::Harmless | Outcome::Cuts) => tabled,
            Ok(Outcome::Commits) if loops => {
                self.depth_first(rival, DOUBT, false).or_else(|halt| self.unordered(halt))
            }
            _ => match self.depth_first(rival, DOUBT, true) {
                Err(halt @ Halt::Loop(_)) if !has_cut => return self.unordered(halt),
                Err(Halt::Limit(_)) => return self.depth_first(rival, MAX_STEPS, false),
                decided => return decided,
            },
        };
        if loops && self.context.program.tabled.is_empty() {
            self.leaves.assume(AS_TABLED);
        }
        last
    }

    /// Prolog's run loops in the rival, so it has no first answer for a cut to keep.
    fn unordered(&mut self, halt: Halt) -> Result<Outcome, Halt> {
        if matches!(halt, Halt::Error(_)) || halt.is_refusal() {
            return Err(halt);
        }
        self.leaves.assume(AS_TABLED);
        assume_order(self.leaves);
        Ok(Outcome::Harmless)
    }

    fn depth_first(&mut self, rival: Rival, steps: u64, watches: bool) -> Result<Outcome, Halt> {
        let mark = self.bindings.mark();
        let solver = Solver::of_rival(self.context, self.bindings, rival);
        let mut solver = if watches { solver.watching() } else { solver };
        solver.unseen.clone_from(&self.unseen);
        let found = within(self.budget, steps, |share| solver.solve(self.bindings, share));
        self.bindings.undo(mark);
        match outcome(&solver, rival, found?) {
            Outcome::Harmless => Ok(Outcome::Harmless),
            _ if solver.has_guessed_order => Err(Halt::Beyond(s_res_term::sym::CUT)),
            excluding => Ok(excluding),
        }
    }

    /// With whether some call leads back to itself.
    fn tabled(&mut self, rival: Rival) -> (Result<Outcome, Halt>, bool) {
        if self.context.program.is_rational() || !pending::is_empty(self.bindings) {
            return (Err(Halt::Beyond(s_res_term::sym::DIF)), false);
        }
        let mark = self.bindings.mark();
        let mut oracle =
            Completed { tables: &mut self.leaves.tables, context: self.context, asked: Vec::new() };
        // The answers come in no order, so meeting the proof's own says nothing of those before it.
        let mut solver =
            Solver::of_rival(self.context, self.bindings, Rival { until: None, ..rival })
                .asking(&mut oracle);
        let found = within(self.budget, TABLED, |share| solver.solve(self.bindings, share));
        self.bindings.undo(mark);
        (found.map(|found| outcome(&solver, rival, found)), oracle.has_met_loop())
    }
}

fn outcome(solver: &Solver, rival: Rival, has_solution: bool) -> Outcome {
    match has_solution {
        false => Outcome::Harmless,
        true if solver.cut_from == rival.rest.len() => Outcome::Cuts,
        true => Outcome::Commits,
    }
}
