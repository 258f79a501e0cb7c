//! What an answer's proof cannot show: that no exception comes before it, and that no answer is
//! missing. For these the goal is run again, by the plain solver.

use s_res_builtin::{pending, variant};
use s_res_logic::{Hazards, Logic};
use s_res_solver::{Halt, Solver};
use s_res_term::{Bindings, Budget, Molecule, Set, Term, sym};

use crate::leaf::{MAX_STEPS, within};
use crate::objection::{Checked, Objection, require, wrong};
use crate::tables::Completed;
use crate::verifier::Verifier;

const FIRST_STEPS: u64 = 10_000;
/// What is spent on a goal that cannot throw, to see that no answer is missing.
const STEPS: u64 = 1_000_000;

pub struct Claim {
    pub goal: Term,
    /// The goal's instances, each up to renaming.
    pub answers: Set<Term>,
    pub is_complete: bool,
    pub has_constraints: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Finding {
    Confirmed,
    NeverGiven,
    Incomplete,
}

impl Verifier<'_> {
    pub fn rerun(&mut self, mut claim: Claim) -> Checked {
        // An answer that binds nothing stands for all the others, unless it has a constraint.
        claim.is_complete &= claim.has_constraints || !claim.answers.contains(&claim.goal);
        let hazards = Logic::of_goal(self.store, self.context, &[claim.goal]).hazards;
        let may_throw = hazards.meets(Hazards::THROWS);
        // A cyclic term has many shapes, so two runs may give it in different ones.
        let found = match claim
            .answers
            .iter()
            .any(|&answer| self.store.functor(answer) == Some(sym::CLOSED))
        {
            _ if !claim.is_complete && !hazards.meets(Hazards::ERRS) => Ok(Finding::Confirmed),
            true => Err(Halt::Beyond(sym::OPEN)),
            false => self.in_every_way(&claim, may_throw),
        };
        match found {
            Ok(Finding::NeverGiven) => Err(wrong("the goal's own run does not give them all")),
            Ok(finding) => {
                require(finding == Finding::Confirmed, || "the goal has a further answer".into())
            }
            Err(Halt::Error(_)) => Err(wrong("the goal's own run raises an exception first")),
            Err(halt) if halt.is_refusal() => Err(Objection::Unchecked(
                "the goal's own run reaches what s-res lacks or did not load".into(),
            )),
            Err(Halt::Loop(_)) if may_throw => {
                Err(Objection::Unchecked("an exception may come first".into()))
            }
            Err(_) => {
                let assumed = [
                    (may_throw, "no earlier branch raises an exception"),
                    (claim.is_complete, "no further answer exists"),
                ];
                assumed
                    .into_iter()
                    .filter(|it| it.0)
                    .for_each(|(_, what)| self.leaves.assume(what));
                Ok(())
            }
        }
    }

    fn in_every_way(&mut self, claim: &Claim, may_throw: bool) -> Result<Finding, Halt> {
        let is_open = |found: Result<_, _>| matches!(found, Err(Halt::Limit(_) | Halt::Beyond(_)));
        let first = self.depth_first(claim, FIRST_STEPS);
        if !is_open(first)
            || self.context.program.is_rational()
            || !(may_throw || claim.is_complete)
        {
            return first;
        }
        let tabled = self.tabled(claim);
        let last =
            tabled.or_else(|_| self.depth_first(claim, if may_throw { MAX_STEPS } else { STEPS }));
        // A table meets an exception, but does not tell whether Prolog's order would.
        let has_thrown = matches!(tabled, Err(Halt::Beyond(sym::ERROR) | Halt::Error(_)));
        if is_open(last) && has_thrown { Err(Halt::Loop(sym::ERROR)) } else { last }
    }

    fn depth_first(&mut self, claim: &Claim, steps: u64) -> Result<Finding, Halt> {
        let mut bindings = Bindings::new(self.store);
        let goal = bindings.fresh(claim.goal);
        bindings.occurs_check = !self.context.program.is_rational();
        let mut solver = Solver::new(self.context, &mut bindings, goal);
        let found = within(self.budget, steps, |share| {
            compare(claim, &mut solver, &mut bindings, goal, share)
        });
        // A declared table gives its answers in an order of its own.
        let is_unordered =
            solver.has_guessed_order || (!self.context.program.tabled.is_empty() && found.is_err());
        match found {
            _ if solver.coinductive_calls > 0 => Err(Halt::Beyond(sym::OPEN)),
            Ok(Finding::Confirmed) | Err(Halt::Limit(_)) => found,
            _ if is_unordered => Err(Halt::Beyond(sym::CUT)),
            _ => found,
        }
    }

    fn tabled(&mut self, claim: &Claim) -> Result<Finding, Halt> {
        let mut bindings = Bindings::new(self.store);
        let goal = bindings.fresh(claim.goal);
        let mut oracle =
            Completed { tables: &mut self.leaves.tables, context: self.context, asked: Vec::new() };
        let mut solver = Solver::new(self.context, &mut bindings, goal).asking(&mut oracle);
        within(self.budget, STEPS, |share| compare(claim, &mut solver, &mut bindings, goal, share))
    }
}

fn compare(
    claim: &Claim,
    solver: &mut Solver,
    bindings: &mut Bindings,
    goal: Molecule,
    budget: &mut Budget,
) -> Result<Finding, Halt> {
    let (general, mut left) = (variant(bindings, goal), claim.answers.clone());
    let mut must_end = claim.is_complete;
    while (must_end || !left.is_empty()) && solver.solve(bindings, budget)? {
        let answer = variant(bindings, goal);
        budget.spend(8, || bindings.bytes()).map_err(Halt::Limit)?;
        if must_end && !claim.answers.contains(&answer) {
            return Ok(Finding::Incomplete);
        }
        left.remove(&answer);
        must_end &= answer != general || !pending::is_empty(bindings);
    }
    Ok(if left.is_empty() { Finding::Confirmed } else { Finding::NeverGiven })
}
