//! The instances of a goal in a model: those with a justification, and that there are no others.

use s_res_logic::Logic;
use s_res_report::{Justified, Lines, Model};
use s_res_syntax::Scope;
use s_res_term::{Term, subsumes};

use crate::leaf::{MAX_STEPS, within};
use crate::objection::{Checked, Objection, require, short, undecided};
use crate::verifier::Verifier;

impl Verifier<'_> {
    pub(super) fn of_goal(&mut self, model: &Model, goal: &str) {
        let steps = model.justification.as_deref().unwrap_or_default();
        if !steps.is_empty() && !self.is_pattern(steps, goal) {
            return self.model(model);
        }
        let listed: s_res_term::Set<_> = model.true_atoms.iter().collect();
        for (end, step) in steps
            .iter()
            .enumerate()
            .filter(|it| listed.contains(&*it.1.atom) || it.0 + 1 == steps.len())
        {
            let (goal, justification) = (Some(step.atom.clone()), Some(steps[..=end].to_vec()));
            self.model(&Model {
                goal,
                justification,
                true_atoms: Lines::default(),
                ..model.clone()
            });
        }
        let outcome = self.instances(model, goal);
        self.record(format!("the true instances of {}", short(goal)), outcome);
    }

    /// Whether the steps end in a proper instance of the goal.
    fn is_pattern(&mut self, steps: &[Justified], goal: &str) -> bool {
        let texts = [goal, steps.last().map_or(goal, |step| &step.atom)];
        match texts.map(|text| self.literal(text, &mut Scope::default())) {
            [Ok(goal), Ok(last)] => {
                subsumes(self.store, goal, last) && !subsumes(self.store, last, goal)
            }
            _ => false,
        }
    }

    /// Runs the goal by naive tabling, which gives the model's answers where every call is logical.
    fn instances(&mut self, model: &Model, text: &str) -> Checked {
        let (goal, context) = (self.literal(text, &mut Scope::default())?, self.context);
        let is_plain = model.undefined.is_empty()
            && model.parameters.is_empty()
            && !context.program.is_rational();
        if !is_plain
            || !Logic::of_goal(self.store, context, &[goal]).hazards.is_logical_throughout()
        {
            return Err(Objection::Unchecked("only the whole model would show them".into()));
        }
        let (store, tables) = (&mut *self.store, &mut self.leaves.tables);
        let found = within(self.budget, MAX_STEPS, |share| {
            tables.answers(store, context, goal, false, share)
        });
        let found = found.map_err(|halt| match undecided(halt, text) {
            Objection::Wrong(reason) | Objection::Unchecked(reason) => Objection::Unchecked(reason),
        })?;
        let (found, stated) = (found.into_iter().collect(), self.read_lines(&model.true_atoms)?);
        let (found, stated) = (self.as_facts(found), self.as_facts(stated));
        let are_in = |some: &super::Atoms, all: &super::Atoms| {
            some.all.iter().all(|&it: &Term| all.all.contains(&it) || all.covers(self.store, it))
        };
        require(are_in(&stated, &found), || "one of them does not hold".into())?;
        require(!model.complete || are_in(&found, &stated), || "one is missing".into())
    }
}
