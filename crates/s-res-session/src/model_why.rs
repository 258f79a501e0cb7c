//! `model --why`: a justification for each true instance of an atom, or why there is none.

use s_res_builtin::Meaning;
use s_res_model::{Model, Options, Trouble, Truth};
use s_res_report as report;
use s_res_report::{Failure, Justified, Message};
use s_res_term::{Budget, Map, Term};

use crate::grounds;
use crate::printer::{Detail, Printer};
use crate::session::Session;

/// So many instances of a pattern are justified.
const MAX_INSTANCES: usize = 100;

impl Session {
    pub(crate) fn why(
        &mut self,
        text: &str,
        options: Options,
        budget: &mut Budget,
    ) -> Result<report::Model, Failure> {
        let goal = self.quiet_goal(text)?;
        let is_atom =
            |&atom: &Term| self.text.context().meaning_of(&self.store, atom) == Meaning::Defined;
        let atom = goal.body.first().copied().filter(|atom| goal.body.len() == 1 && is_atom(atom));
        let atom = atom.ok_or_else(|| {
            Message::error("--why takes one atom of the program").hint("such as \"tc(1,3)\"")
        })?;
        let (mut model, mut worded) =
            self.compute(Options { goal: Some(&goal), justifies: true, ..options }, budget)?;
        let budget = &mut budget.afterwards();
        let instances = model.instances(&mut self.store, self.text.context(), &goal, budget);
        let instances = instances.map_err(|trouble| self.trouble(trouble))?;
        let steps = self
            .justified(&mut model, atom, &instances, budget)
            .map_err(|trouble| self.trouble(trouble))?;
        if steps.is_empty() && worded.complete {
            let asked = instances.first().copied().unwrap_or((atom, Truth::False));
            worded.grounds = grounds::of(&mut self.store, &self.text, options, asked, budget);
        }
        let printer = Printer::lettered(self.text.context().dialect, Detail::Whole);
        let text = |term| printer.whole(&self.store, term);
        for (atom, truth) in instances {
            let list =
                if truth == Truth::True { &mut worded.true_atoms } else { &mut worded.undefined };
            list.push(&text(atom));
        }
        let step = |step: s_res_model::Justified| Justified {
            atom: text(step.atom),
            clause: step.clause,
            from: step.from,
            body: step.body.into_iter().map(text).collect(),
        };
        worded.justification = Some(steps.into_iter().map(step).collect());
        printer.check().map(|()| worded)
    }

    /// One sequence for the atom, or else for its first true instances, in which no step repeats.
    fn justified(
        &mut self,
        model: &mut Model,
        atom: Term,
        instances: &[(Term, Truth)],
        budget: &mut Budget,
    ) -> Result<Vec<s_res_model::Justified>, Trouble> {
        let (store, context) = (&mut self.store, self.text.context());
        if let Some(steps) = model.justify(store, context, atom, budget)? {
            return Ok(steps);
        }
        let (mut all, mut positions) = (Vec::new(), Map::default());
        for &(instance, _) in instances.iter().filter(|it| it.1 == Truth::True).take(MAX_INSTANCES)
        {
            let mut moved: Vec<usize> = Vec::new();
            for mut step in model.justify(store, context, instance, budget)?.into_iter().flatten() {
                step.from.iter_mut().for_each(|from| *from = moved[*from]);
                moved.push(*positions.entry(step.atom).or_insert_with(|| {
                    all.push(step);
                    all.len() - 1
                }));
            }
        }
        Ok(all)
    }
}
