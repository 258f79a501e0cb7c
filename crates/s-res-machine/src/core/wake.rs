//! Runs the goals that a binding has woken, and the cleanups that a cut has made due.

use s_res_builtin::pending;
use s_res_term::{Term, sym};

use super::state::Core;
use crate::code::Reg;
use crate::heap::{Cell, status_in};

impl Core<'_> {
    pub fn must_wake(&self) -> bool {
        self.must_wake_over(&self.heap.cells)
    }

    #[inline(always)]
    pub(super) fn must_wake_over(&self, cells: &[Cell]) -> bool {
        status_in(cells).is_ready || self.world.has_cleanup_due(self.choices.height())
    }

    /// Goes on at `resume` afterwards, with these registers in the frame.
    #[cold]
    pub fn wake(&mut self, regs: &[Reg], resume: usize) -> usize {
        let values: Vec<_> = regs.iter().map(|&reg| self.get(reg)).collect();
        self.push_frame(resume, &values);
        let ready = pending::take_ready(&mut self.heap);
        self.meter.charge(4 * std::mem::take(&mut self.heap.work) as usize);
        let Some(mut goals) = ready else { return crate::code::at::FAIL };
        while let Some(cleanup) = self.world.take_cleanup(self.choices.height()) {
            goals.push(self.heap.load(cleanup));
        }
        self.world.version += goals.len() as u64;
        let all = goals.into_iter().rfold(self.heap.load(Term::TRUE), |rest, goal| {
            let goal = self.heap.structure(sym::LITERAL, &[goal]);
            self.heap.structure(sym::AND, &[goal, rest])
        });
        self.solve(all, Cell::NIL, 0)
    }

    /// Enters the frame again, by way of a clause that wakes what it must.
    pub fn wake_before_frame(&mut self) -> usize {
        self.continuation = Cell::structure(self.frame);
        self.call_next(self.job.code.system.proceed, 0)
    }

    /// Solves the body of a clause whose head has just been unified.
    pub(super) fn solve_body(&mut self, mut body: Cell, height: usize) -> usize {
        if self.must_wake() {
            body = self.heap.structure(sym::AND, &[Cell::atom(sym::TRUE), body]);
        }
        self.solve_under(body, height, 0)
    }
}
