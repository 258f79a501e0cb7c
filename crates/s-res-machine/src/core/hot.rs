//! The machine as the instruction loop holds it. The heap's cells are a local value whose address
//! no function gets, so the compiler keeps their start and their number in the processor's registers.
//! That is why all its methods are inlined, and why the rest of the machine is reached by `whole`.

use std::mem::{ManuallyDrop, forget, replace, take};

use super::state::Core;
use crate::code::Reg;
use crate::heap::{Binder, Cell, Unified};

pub(super) struct Hot<'c, 'p> {
    /// Dropping them on a panic would need their address.
    pub cells: ManuallyDrop<Vec<Cell>>,
    /// Its heap has no cells meanwhile.
    pub core: &'c mut Core<'p>,
}

#[cold]
fn grown(mut cells: Vec<Cell>, more: usize) -> Vec<Cell> {
    cells.reserve(more);
    cells
}

impl<'p> Core<'p> {
    #[inline(always)]
    pub(super) fn hot<T>(&mut self, action: impl FnOnce(&mut Hot<'_, 'p>) -> T) -> T {
        let mut hot = Hot { cells: ManuallyDrop::new(take(&mut self.heap.cells)), core: self };
        let result = action(&mut hot);
        hot.give_back();
        result
    }
}

impl<'p> Hot<'_, 'p> {
    #[inline(always)]
    fn give_back(&mut self) {
        forget(replace(&mut self.core.heap.cells, take(&mut self.cells)));
    }

    /// Acts on the machine with its cells in place.
    #[inline(always)]
    pub fn whole<T>(&mut self, action: impl FnOnce(&mut Core<'p>) -> T) -> T {
        self.give_back();
        let result = action(self.core);
        self.cells = ManuallyDrop::new(take(&mut self.core.heap.cells));
        result
    }

    #[inline(always)]
    pub fn binder(&mut self) -> Binder<'_> {
        Binder { cells: &mut self.cells, heap: &mut self.core.heap }
    }

    #[inline(always)]
    pub fn holds(&mut self, unified: Unified) -> bool {
        match unified {
            Unified::Pending => self.whole(|core| core.heap.recheck()),
            _ => unified == Unified::Yes,
        }
    }

    /// Adds cells to the heap, and gives the address of the first.
    #[inline(always)]
    pub fn append<const N: usize>(&mut self, new: [Cell; N]) -> usize {
        // After this loop the compiler knows that the vector does not grow by itself.
        while N > self.cells.capacity().wrapping_sub(self.cells.len()) {
            self.cells = ManuallyDrop::new(grown(take(&mut self.cells), N));
        }
        let address = self.cells.len();
        self.cells.extend_from_slice(&new);
        address
    }

    #[inline(always)]
    pub fn get(&self, reg: Reg) -> Cell {
        self.core.get(reg)
    }

    #[inline(always)]
    pub fn value(&self, reg: Reg) -> Cell {
        self.get(reg).followed(&self.cells)
    }

    #[inline(always)]
    pub fn set(&mut self, reg: Reg, value: Cell) -> bool {
        self.core.set(reg, value)
    }

    /// The term at an address.
    #[inline(always)]
    pub fn at(&self, address: usize) -> Cell {
        self.cells[address].placed_at(address)
    }

    /// Puts the terms from `first` on into registers.
    #[inline(always)]
    pub fn take<const N: usize>(&mut self, first: usize, regs: [u8; N]) -> bool {
        let Some(&cells) = self.cells[first..].first_chunk::<N>() else { unreachable!() };
        for i in 0..N {
            self.set(regs[i].into(), cells[i].placed_at(first + i));
        }
        true
    }
}
