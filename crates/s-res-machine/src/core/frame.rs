//! The instructions that make frames and choices, and that go back to them.

use s_res_term::Symbol;

use super::choice::{Alternative, HELD};
use super::hot::Hot;
use super::state::Core;
use crate::code::{Branch, Code, Reg, at};
use crate::heap::cell::Barrier;
use crate::heap::{Binder, Cell};

impl Hot<'_, '_> {
    /// Saves the first `len` of the registers. `CELLS` is three more than their number: writing all
    /// and taking some back needs no loop.
    #[inline(always)]
    pub fn save<const N: usize, const CELLS: usize>(
        &mut self,
        (symbol, resume): (Symbol, u32),
        len: u8,
        regs: [u8; N],
    ) -> bool {
        let mut frame = [Cell::header(symbol); CELLS];
        (frame[1], frame[2]) = (Cell::count(resume as usize), self.core.continuation);
        for i in 0..N {
            frame[3 + i] = self.get(regs[i].into());
        }
        let address = self.append(frame);
        self.cells.truncate(address + 3 + usize::from(len));
        self.core.continuation = Cell::structure(address);
        true
    }

    #[inline(always)]
    pub fn save_all(&mut self, head: (Symbol, u32), regs: &[Reg]) -> bool {
        self.save::<0, 3>(head, 0, []);
        for &reg in regs {
            self.append([self.get(reg)]);
        }
        true
    }

    #[inline(always)]
    pub fn load<const N: usize>(&mut self, regs: [u8; N]) -> bool {
        self.take(self.core.frame + 3, regs)
    }

    #[inline(always)]
    pub fn load_all(&mut self, regs: &[Reg]) -> bool {
        for (address, &reg) in (self.core.frame + 3..).zip(regs) {
            self.set(reg, self.at(address));
        }
        true
    }

    #[inline(always)]
    pub fn proceed(&mut self) -> usize {
        let frame = self.core.continuation.address();
        (self.core.frame, self.core.continuation) = (frame, self.cells[frame + 2]);
        self.cells[frame + 1].address()
    }

    #[inline(always)]
    pub fn push_choice(&mut self, alternative: Alternative, arity: usize) {
        match arity {
            0..=HELD => self.core.push_held(alternative, arity, self.cells.len()),
            _ => self.whole(|core| core.push_choice(alternative, arity)),
        }
    }

    #[inline(always)]
    pub fn try_branch(&mut self, branch: Branch, mark: Reg) -> bool {
        let height = self.core.choices.height();
        let kind = match branch {
            Branch::Or | Branch::Else => Barrier::Cut,
            Branch::Negation | Branch::Findall => Barrier::Opaque,
            Branch::Catch => Barrier::Catch,
        };
        if !matches!(branch, Branch::Or | Branch::Catch) {
            self.core.choices.become_tentative();
        }
        self.push_choice(Alternative::Branch(branch), 0);
        self.core.continuation = self.cells[self.core.continuation.address() + 2];
        self.set(mark, Cell::barrier(height, kind))
    }

    /// Brings back the state of the newest choice, and gives its height.
    #[inline(always)]
    fn restore(&mut self) -> usize {
        let core = &mut *self.core;
        let height = core.choices.height() - 1;
        let choice = &mut core.choices.stack[height];
        (core.continuation, core.depth) = (choice.continuation, choice.depth);
        core.regs[..HELD].copy_from_slice(&choice.saved);
        core.log.go_back(choice.log as usize);
        let (arity, top) = (choice.arity as usize, choice.level.cells as usize);
        Binder { cells: &mut self.cells, heap: &mut core.heap }.undo(&mut choice.level);
        self.cells.truncate(top);
        if arity > HELD {
            core.spread(&self.cells, arity);
        }
        height
    }

    /// `failed` is the address of the instruction that failed. `None` if the choice is not Prolog's own.
    #[inline(always)]
    pub fn backtrack(&mut self, code: &Code, failed: impl FnOnce() -> usize) -> Option<usize> {
        let core = &mut *self.core;
        if core.log.is_ahead() {
            core.note_attempt(code, failed());
        }
        core.meter.fuel -= 1;
        core.choices.made += 1;
        let height = self.restore();
        match self.core.choices.stack[height].alternative {
            Alternative::Clauses { next, end, .. } => Some(self.retry(code, (next, end), height)),
            Alternative::Branch(branch) => {
                self.core.cut(height);
                Some(if branch == Branch::Catch { at::FAIL } else { self.proceed() })
            }
            _ => None,
        }
    }
}

impl Core<'_> {
    pub fn load_all(&mut self, regs: &[Reg]) {
        self.hot(|hot| hot.load_all(regs));
    }

    pub fn try_branch(&mut self, branch: Branch, mark: Reg) {
        self.hot(|hot| hot.try_branch(branch, mark));
    }

    /// Brings back the state of the newest choice.
    pub fn restore(&mut self) {
        self.hot(|hot| hot.restore());
    }

    pub fn backtrack(&mut self, code: &Code, failed: usize) -> Option<usize> {
        self.hot(|hot| hot.backtrack(code, || failed))
    }

    #[inline(never)]
    fn note_attempt(&mut self, code: &Code, failed: usize) {
        if !self.choices.is_tentative() {
            let in_head = code.in_head[failed];
            let length = self.log.entries.len().saturating_sub(usize::from(in_head));
            self.log.note_attempt(
                length,
                if in_head || failed == at::FAIL { usize::MAX } else { failed },
            );
        }
    }
}
