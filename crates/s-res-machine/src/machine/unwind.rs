//! The three ways to drop choices: a cut, an exception, and giving up a branch. None passes a probe.

use s_res_builtin::{Abort, pending};
use s_res_logic::Hazards;
use s_res_term::{Symbol, Terms};

use super::outlook::{self, Governed};
use super::probe::Verdict;
use super::state::Machine;
use crate::code::at;
use crate::core::Ball;
use crate::core::choice::Alternative;
use crate::heap::Cell;
use crate::heap::cell::Barrier;
use crate::signal::Signal;

impl Machine<'_> {
    /// False if a probe has taken the cut, and the branch fails instead.
    fn commit(&mut self, height: usize) -> bool {
        if height < self.core.choices.floor {
            self.commit_to_probe()
        } else {
            self.core.cut(height)
        }
    }

    pub(super) fn commit_to_probe(&mut self) -> bool {
        self.probes.record(Verdict::COMMITS);
        self.core.abandon(self.core.choices.floor);
        false
    }

    /// Whether a step that leaves the reach of the choice at `height` ends a probe's trial there.
    pub(super) fn escapes(&mut self, height: usize) -> bool {
        let escapes = height < self.core.choices.floor;
        if escapes {
            self.probes.record(Verdict::ESCAPES);
        }
        escapes
    }

    /// A negated goal has a proof.
    pub(super) fn refute(&mut self, height: usize) -> usize {
        // The attempt ends at the negation, not inside it.
        self.core.log.go_back(self.core.choices.stack[height].log as usize);
        self.commit(height);
        at::FAIL
    }

    pub(super) fn disarm(&mut self, height: usize) {
        // A trial leaves the choices below it as they are.
        if height >= self.core.choices.floor {
            self.core.choices.stack[height].alternative = Alternative::Spent;
        }
    }

    pub(super) fn leave_catch(&mut self, height: usize, next: usize) -> usize {
        let is_last = |machine: &mut Self| {
            machine.core.pending_barriers().next().is_none()
                && !machine.settings.is_careful
                && !machine
                    .core
                    .frames(machine.core.continuation)
                    .any(|(_, at)| at == at::NEW_ANSWER)
                && !outlook::of_goal(&mut machine.core).meets(Hazards::THROWS)
        };
        if height < self.core.choices.floor && is_last(self) && self.escapes(height) {
            return at::FAIL;
        }
        if height + 1 == self.core.choices.height() {
            self.core.cut(height);
        }
        next
    }

    pub(super) fn throw(&mut self) -> usize {
        let core = &mut self.core;
        let Some(Ball(thrown, clause)) = core.ball.take() else { return at::FAIL };
        if let Err(Abort::Limit(stop)) = thrown {
            return core.raise(Signal::Limit(stop), at::FAIL);
        }
        // The error may be that of a variable which an open goal has yet to bind.
        core.heap.woken |= self.settings.horizon.is_some() && !pending::is_empty(&core.heap);
        let barriers =
            core.frames(core.continuation).flat_map(|(frame, _)| core.barriers_in(frame));
        let catcher =
            { barriers }.find(|(_, kind)| *kind == Barrier::Catch).filter(|_| thrown.is_ok());
        let height = catcher.map_or(0, |(height, _)| height);
        self.tables.abandon_above(&core.choices, height.max(core.choices.floor));
        match thrown {
            _ if height < core.choices.floor => _ = self.commit(height),
            Err(abort) => return core.raise(Signal::Refused(abort, clause), at::FAIL),
            Ok(bag) if catcher.is_none() => {
                let list = core.heap.unpack(&bag.cells).0;
                let ball = core.heap.save(core.heap.arg(list, 0), Cell::NIL).0;
                return core.raise(Signal::Error(ball, clause), at::FAIL);
            }
            Ok(_) => {
                core.cut(height + 1);
                core.restore();
                core.pop_choice();
                core.ball = Some(Ball(thrown, clause));
                return at::PROCEED;
            }
        }
        at::FAIL
    }

    pub(super) fn caught(&mut self, catcher: Cell, next: usize) -> usize {
        let core = &mut self.core;
        let Some(Ball(Ok(bag), clause)) = core.ball.take() else { return at::FAIL };
        core.log.entries.push(1);
        let list = core.unpack(&bag);
        // A catcher that does not unify needs no undoing here: the next one restores an older state.
        if core.heap.unify(catcher, core.heap.arg(list, 0)) {
            return next;
        }
        core.ball = Some(Ball(Ok(bag), clause));
        at::THROW
    }

    /// Gives up a branch whose outcome is not known, at a call of `predicate` if it is Prolog's order
    /// that is left. A cut, a negation or a `findall` around it would take that for a failure, so
    /// everything that they govern is given up with it; and if it may throw, so is all that is left.
    pub(super) fn give_up(&mut self, predicate: Option<Symbol>, after: usize) -> usize {
        let core = &mut self.core;
        let may_matter = |core: &mut _| outlook::of_goal(core).meets(Hazards::THROWS);
        let own = predicate.filter(|_| may_matter(core)).map(|it| outlook::of_predicate(core, it));
        let Governed { mut height, may_throw } = outlook::governed(core, own.unwrap_or_default());
        // A table that may lack answers passes the question on to whoever takes them.
        let is_in_table = self.tables.truncate_current(core);
        if let Some(predicate) = predicate.filter(|_| may_throw && !is_in_table) {
            self.gaps.blocked = Some((predicate, core.clause_at(after)));
            height = 1;
        }
        if !is_in_table || height < core.choices.floor {
            self.gaps.has_given_up = true;
            self.probes.doubt();
        }
        core.abandon(height.max(core.choices.floor))
    }
}
