//! Depth-first search may do so much between two rounds of a loop that no window of its watch holds
//! both. So now and then a scout looks at the shallow part of the search alone. It gives no answers.

use s_res_builtin::calls::called_literals;
use s_res_term::{Budget, ClauseId, Store, Term};

use super::Search;
use super::runner::{Role, Runner};
use crate::machine::{Loop, Settings, Signal};

/// The step of depth-first search at which the first scout goes.
pub const FIRST: u64 = 1 << 21;
/// A scout gets one step for this many of depth-first search.
const RATIO: u64 = 512;

impl Search<'_> {
    /// A loop that a finite table will end, if it is time to look for one.
    pub(super) fn scout(&mut self, store: &mut Store, budget: &mut Budget) -> Option<Loop> {
        let main = &self.runners[0].machine;
        let (steps, bytes) = (main.steps, main.bytes());
        if steps < self.next_scout {
            return None;
        }
        self.next_scout = 4 * steps;
        let (bound, watches) = (Role::Fair.first_bound(), Some(1));
        let settings =
            Settings { bound, watches, scouts: true, logs: false, ..self.base_settings() };
        let mut scout = Runner::new(self.machine(store, settings), Role::Fair);
        for _ in 0..steps / RATIO {
            let left = (steps / RATIO).checked_sub(scout.machine.steps)?;
            match scout.machine.run(store, budget, left, bytes) {
                Signal::Loop(found)
                    if found.is_certain
                        && found.relation.is_some()
                        && found.clause.is_some_and(|clause| self.is_flat(store, clause)) =>
                {
                    // The bound may have hidden answers.
                    return Some(Loop { is_barren: false, ..found });
                }
                Signal::Answer(_) | Signal::Loop(_) => {}
                Signal::Exhausted if scout.machine.gaps.bound => scout.deepen(),
                _ => break,
            }
        }
        None
    }

    /// Whether a clause builds no term. One that does is likely a generator, which is meant to go on.
    fn is_flat(&self, store: &mut Store, id: ClauseId) -> bool {
        let clause = self.context.program.clause(id);
        let literals = called_literals(store, self.context, &clause.body, clause.width());
        let is_plain = |&arg: &Term| arg.as_var().is_some() || store.is_ground(arg);
        literals.iter().chain([&clause.head]).all(|&atom| store.args(atom).iter().all(is_plain))
    }
}
