//! A closed set of goals: each case of each goal's step contains an instance of one of them, and
//! every cycle unfolds an atom.

use s_res_horn::{Matcher, Sizes, Theory};
use s_res_report::{ClosedGoal, ClosedStep, Refutation};
use s_res_syntax::Scope;
use s_res_term::{Term, graph};

use super::finite::Interpretation;
use crate::objection::{Checked, Objection, require, wrong};
use crate::verifier::Verifier;

/// What one test for subsumption may take.
const EFFORT: u64 = 10_000_000;

/// The evidence, read.
struct Set<'t> {
    theory: &'t Theory,
    goals: Vec<Vec<Term>>,
    models: Vec<Interpretation>,
    sizes: Vec<Sizes>,
}

impl Verifier<'_> {
    pub(super) fn closed(&mut self, theory: &Theory, evidence: &Refutation) -> Checked {
        let goals = evidence.goals.iter().map(|goal| self.literals(goal, &mut Scope::default()));
        let set = Set {
            theory,
            goals: goals.collect::<Checked<_>>()?,
            models: evidence
                .models
                .iter()
                .map(|it| self.interpretation(it))
                .collect::<Checked<_>>()?,
            sizes: evidence
                .sizes
                .iter()
                .map(|it| self.size_relations(theory, it))
                .collect::<Checked<_>>()?,
        };
        let roots = self.covered(&set, &theory.roots, &evidence.roots);
        roots.map_err(|objection| within("the goal that was asked", objection))?;
        let mut idle = Vec::new();
        for (i, goal) in evidence.goals.iter().enumerate() {
            let outcome = self.step(&set, goal, &set.goals[i]);
            if !outcome
                .map_err(|objection| within(&format!("goal {} of the set", i + 1), objection))?
            {
                idle.extend(goal.cases.iter().map(|case| (i, case.goal)));
            }
        }
        require(!graph::has_cycle(set.goals.len(), &idle), || {
            "a cycle of the set unfolds no atom".into()
        })?;
        set.models.iter().enumerate().try_for_each(|(i, model)| {
            let users = evidence
                .goals
                .iter()
                .zip(&set.goals)
                .filter(|it| it.0.step == ClosedStep::Model(i));
            self.is_model(theory, model, &users.map(|it| &it.1[..]).collect::<Vec<_>>())
        })
    }

    fn literals(&mut self, goal: &ClosedGoal, scope: &mut Scope) -> Checked<Vec<Term>> {
        let literals = goal.literals.iter().map(|text| self.term(text, scope));
        let literals = literals.collect::<Checked<Vec<_>>>()?;
        // A variable could stand for a test in one instance, and for an atom in another.
        require(literals.iter().all(|it| it.as_var().is_none()), || {
            "a literal is a variable".into()
        })?;
        Ok(literals)
    }

    /// Whether the step leaves only cases with smaller proofs.
    fn step(&mut self, set: &Set, goal: &ClosedGoal, literals: &[Term]) -> Checked<bool> {
        let theory = set.theory;
        let (cases, progresses) = match &goal.step {
            &ClosedStep::Unfold(selected) => {
                let cases = theory.unfold(self.store, literals, selected);
                let cases = cases.ok_or_else(|| wrong("its literal cannot be unfolded"))?;
                (cases, theory.is_atom(self.store, literals[selected]))
            }
            ClosedStep::Compare(a, b) => {
                let scope = &mut Scope::default();
                self.literals(goal, scope)?;
                let (a, b) = (self.term(a, scope)?, self.term(b, scope)?);
                (theory.compare(self.store, literals, a, b), false)
            }
            &ClosedStep::Model(i) => (
                require(i < set.models.len(), || "its model is missing".into())
                    .map(|()| Vec::new())?,
                true,
            ),
            &ClosedStep::Sizes(i) => {
                let sizes = set.sizes.get(i).ok_or_else(|| wrong("its sizes are missing"))?;
                let excludes = sizes.excludes(self.store, theory, literals, self.budget)?;
                (require(excludes, || "the sizes allow it".into()).map(|()| Vec::new())?, true)
            }
        };
        let clauses = cases.iter().map(|case| theory.rules[case.rule? as usize].clause);
        require(clauses.eq(goal.cases.iter().map(|case| case.clause)), || {
            "its cases are not those that the clauses give".into()
        })?;
        let cases: Vec<_> = cases.into_iter().map(|case| case.literals).collect();
        let covers: Vec<_> = goal.cases.iter().map(|case| case.goal).collect();
        self.covered(set, &cases, &covers).map(|()| progresses)
    }

    fn covered(&mut self, set: &Set, cases: &[Vec<Term>], covers: &[usize]) -> Checked {
        require(cases.len() == covers.len(), || "a case is missing".into())?;
        for (i, (case, &cover)) in cases.iter().zip(covers).enumerate() {
            let mut matcher = Matcher::default();
            let is_covered =
                set.goals.get(cover).is_some_and(|it| matcher.covers(self.store, it, case, EFFORT));
            self.budget.spend(1 + matcher.work / 8, || self.store.bytes())?;
            if !is_covered && matcher.work >= EFFORT {
                return Err(Objection::Unchecked("a case is too large to compare".into()));
            }
            require(is_covered, || format!("case {} is not covered", i + 1))?;
        }
        Ok(())
    }
}

fn within(place: &str, objection: Objection) -> Objection {
    match objection {
        Objection::Wrong(reason) => wrong(format!("in {place}, {reason}")),
        unchecked => unchecked,
    }
}
