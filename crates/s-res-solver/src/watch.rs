//! Proves that a depth-first run loops: a call has the state of an ancestor that has given no
//! answer yet, or it is the very call that the ancestor was, with the same goals after it. Where all
//! answers are collected, any ancestor's state will do, if no exception comes first.

use s_res_builtin::{call_state, compare};
use s_res_term::{Bindings, Molecule, Term};

use crate::agenda::{Agenda, Task};

struct Call {
    goal: Molecule,
    state: Term,
    has_exited: bool,
}

#[derive(Default)]
pub struct Watch {
    calls: Vec<Call>,
    /// An exception that might end the run need not be waited for.
    pub is_quiet: bool,
}

impl Watch {
    /// Notes a call. It says whether the run is stuck there, and how many tasks were looked at.
    pub fn enter(
        &mut self,
        agenda: &mut Agenda,
        bindings: &mut Bindings,
        goal: Molecule,
    ) -> (bool, u64) {
        let (state, mut is_last, mut count) = (call_state(bindings, goal), true, 0);
        let takes_all = || self.is_quiet && agenda.takes_all(bindings);
        let is_stuck = agenda.tasks().inspect(|_| count += 1).any(|task| {
            let Task::Exit(ancestor) = task else {
                is_last = false;
                return false;
            };
            let ancestor = &self.calls[ancestor];
            let is_same = || is_last && compare(bindings, goal, ancestor.goal).is_eq();
            ancestor.state == state && (!ancestor.has_exited || is_same() || takes_all())
        });
        agenda.then(Task::Exit(self.calls.len()));
        self.calls.push(Call { goal, state, has_exited: false });
        (is_stuck, count)
    }

    pub fn exit(&mut self, call: usize) {
        self.calls[call].has_exited = true;
    }
}
