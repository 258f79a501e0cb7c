//! The claim that a goal has no answer, or none but those of the report.

mod closed;
mod finite;
mod sizes;

use s_res_horn::Theory;
use s_res_report::{Derive, Refutation, Stop};
use s_res_solver::Halt;
use s_res_syntax::Scope;
use s_res_term::{Bindings, Term};

use crate::leaf::{AS_TABLED, Leaf, Solution};
use crate::objection::{Checked, Objection, require, short, undecided, wrong};
use crate::rerun::Claim;
use crate::verifier::Verifier;

const NO_OTHER: &str = "no further answer exists";
const ENDLESS: &str = "running it again does not end";
const NO_ERROR: &str = "no branch raises an exception";

fn closed_set(derive: &Derive) -> Option<&Refutation> {
    derive.evidence.as_ref().filter(|evidence| evidence.omitted.is_none())
}

impl Verifier<'_> {
    /// For a report that says no.
    pub(crate) fn no(&mut self, derive: &Derive) {
        let outcome = self.literal(&derive.goal, &mut Scope::default()).and_then(|goal| {
            let is_plain =
                derive.complete && derive.stop == Stop::Exhausted && derive.error.is_none();
            require(is_plain, || "the report does not say that its search was complete".into())?;
            match closed_set(derive) {
                _ if derive.stateful => self.fails_again(derive),
                Some(_) => {
                    let answers = Default::default();
                    self.no_other(
                        derive,
                        Claim { goal, answers, is_complete: true, has_constraints: false },
                    )
                }
                None => self.fails(goal, &derive.goal),
            }
        });
        if !derive.coinductive.is_empty() {
            self.leaves.assume(format!(
                "the program takes {} as coinductive",
                derive.coinductive.join(", ")
            ));
        }
        self.record(format!("{} has no answer", short(&derive.goal)), outcome);
    }

    /// The claim about a report's answers, which its evidence spares from a run that would not end.
    pub(crate) fn no_other(&mut self, derive: &Derive, claim: Claim) -> Checked {
        let Some(evidence) = closed_set(derive).filter(|_| claim.is_complete) else {
            return self.rerun(claim);
        };
        let theory = Theory::of_goal(self.store, self.context, claim.goal);
        let mut theory = theory.ok_or_else(|| wrong("a closed set cannot speak of this goal"))?;
        let answers: Vec<_> = claim.answers.iter().copied().collect();
        require(!claim.has_constraints && theory.exclude(self.store, &answers), || {
            "a closed set cannot speak of answers with constraints".into()
        })?;
        let doubt = if answers.is_empty() {
            "it may have one"
        } else {
            "the goal may have a further answer"
        };
        self.closed(&theory, evidence).map_err(|objection| match objection {
            Objection::Wrong(reason) => wrong(format!("{doubt}: {reason}")),
            unchecked => unchecked,
        })?;
        if theory.may_raise {
            self.rerun(claim)?;
            if self.leaves.assumptions.shift_remove(NO_OTHER) {
                self.leaves.assume(NO_ERROR);
            }
        }
        Ok(())
    }

    /// Repeats a run with effects.
    fn fails_again(&mut self, derive: &Derive) -> Checked {
        let before = std::mem::take(&mut self.findings);
        self.repeat(derive);
        let mut found = std::mem::replace(&mut self.findings, before);
        let is_open = self.leaves.assumptions.shift_remove(NO_OTHER);
        let doubt = found.unchecked.pop().or(is_open.then(|| ENDLESS.into()));
        found.rejected.pop().map(wrong).or(doubt.map(Objection::Unchecked)).map_or(Ok(()), Err)
    }

    /// Runs the goal again, as a negation would.
    fn fails(&mut self, goal: Term, text: &str) -> Checked {
        let mut bindings = Bindings::new(self.store);
        bindings.occurs_check = !self.context.program.is_rational();
        let atom = bindings.fresh(goal);
        let leaf = Leaf { context: self.context, atom, unseen: Vec::new(), fits: &|_| true };
        let found = self.leaves.solve(&leaf, &mut bindings, self.budget);
        let call = self.store.canonical(goal).0;
        if self.context.program.tabled.is_empty() && self.leaves.tables.loops_below(&[call]) {
            self.leaves.assume(AS_TABLED);
        }
        match found {
            Ok(solution) => require(solution == Solution::None, || "it has one".into()),
            Err(Halt::Limit(_)) => Err(Objection::Unchecked(ENDLESS.into())),
            Err(halt) => Err(undecided(halt, text)),
        }
    }
}
