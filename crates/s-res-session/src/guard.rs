//! In a productive program every cycle builds something, whether or not one of its clauses shows it.

use s_res_body::has_unguarded_cycle;
use s_res_report::{Checked, Verdict};
use s_res_term::{Budget, Goal};

use crate::session::Session;

const STEPS: u64 = 20_000_000;

impl Session {
    /// The certificate for what the goal reaches, if it has one and a cycle may need it.
    pub(crate) fn productivity(&mut self, goal: &Goal, budget: &Budget) -> Option<Checked> {
        has_unguarded_cycle(&mut self.store, self.text.context(), goal).then_some(())?;
        let checked = self.check_goal(Some(goal), &mut budget.share(STEPS)).ok()?;
        let (file, recursion, calls) = Default::default();
        (checked.verdict == Verdict::Productive).then_some(Checked {
            file,
            recursion,
            calls,
            ..checked
        })
    }
}
