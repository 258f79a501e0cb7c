//! The garbage collector: mark, then slide. Sliding keeps the order of cells, which the choices
//! and the standard order of variables rely on.

use s_res_builtin::Host;

use super::cell::{Cell, REFERENCE};
use super::state::{Heap, Level, PENDING};

/// One bit for each cell above the floor, and the number of set bits before each word.
struct Live {
    floor: usize,
    bits: Vec<u64>,
    before: Vec<u32>,
}

impl Live {
    #[inline]
    fn has(&self, address: usize) -> bool {
        address.checked_sub(self.floor).is_none_or(|i| self.bits[i / 64] >> (i % 64) & 1 == 1)
    }

    #[inline]
    fn add(&mut self, address: usize) {
        self.bits[(address - self.floor) / 64] |= 1 << ((address - self.floor) % 64);
    }

    #[inline]
    fn new_address(&self, address: usize) -> usize {
        address.checked_sub(self.floor).map_or(address, |i| {
            self.floor
                + (self.before[i / 64] + (self.bits[i / 64] & ((1 << (i % 64)) - 1)).count_ones())
                    as usize
        })
    }

    #[inline]
    fn moved(&self, cell: Cell) -> Cell {
        if cell.is_pointer() {
            Cell::pointer(cell.tag(), self.new_address(cell.address()))
        } else {
            cell
        }
    }
}

impl Heap {
    /// Keeps what `roots` reach. `levels` are those of the choices, oldest first.
    pub fn collect(&mut self, roots: Vec<&mut Cell>, levels: Vec<&mut Level>) {
        let mut constraints = self.constraints.take();
        constraints.iter_mut().for_each(|constraints| constraints.undo(self.status()));
        let held = constraints.iter_mut().flat_map(|constraints| constraints.terms_mut());
        self.collect_from(roots.into_iter().map(|root| &mut *root).chain(held).collect(), levels);
        self.constraints = constraints;
    }

    fn collect_from(&mut self, mut roots: Vec<&mut Cell>, mut levels: Vec<&mut Level>) {
        let mut live = Live {
            floor: self.floor,
            bits: vec![0; (self.cells.len() - self.floor) / 64 + 1],
            before: Vec::new(),
        };
        let (mut stack, earlier_pending) = (Vec::new(), self.trail.iter().map(|&(_, old)| old));
        for root in
            roots.iter().map(|root| **root).chain(earlier_pending).chain([self.cells[PENDING]])
        {
            self.mark(root, &mut live, &mut stack);
        }
        live.before = live
            .bits
            .iter()
            .scan(0, |count, word| Some(std::mem::replace(count, *count + word.count_ones())))
            .collect();

        tidy(&mut self.trail, &mut levels, |level| &mut level.trail, &live);
        tidy(&mut self.ranks.trail, &mut levels, |level| &mut level.ranked, &live);
        self.trail.iter_mut().for_each(|(_, old)| *old = live.moved(*old));
        levels
            .iter_mut()
            .for_each(|level| level.cells = live.new_address(level.cells as usize) as u32);
        roots.iter_mut().for_each(|root| **root = live.moved(**root));
        self.cells[PENDING] = live.moved(self.cells[PENDING]);
        self.boundary = live.new_address(self.boundary);
        self.slide(&live);
    }

    fn mark(&self, root: Cell, live: &mut Live, stack: &mut Vec<Cell>) {
        let mut next = root.is_pointer().then_some(root);
        while let Some(pointer) = next.take().or_else(|| stack.pop()) {
            let address = pointer.address();
            if live.has(address) {
                continue;
            }
            let last =
                address + if pointer.tag() == REFERENCE { 0 } else { self.arity_at(address) };
            for address in (address..=last).rev() {
                live.add(address);
                if self.cells[address].is_pointer() {
                    stack.extend(next.replace(self.cells[address]));
                }
            }
        }
    }

    fn slide(&mut self, live: &Live) {
        let mut to = self.floor;
        for (word, &bits) in live.bits.iter().enumerate() {
            let mut bits = bits;
            while bits != 0 {
                self.cells[to] =
                    live.moved(self.cells[self.floor + word * 64 + bits.trailing_zeros() as usize]);
                to += 1;
                bits &= bits - 1;
            }
        }
        self.cells.truncate(to);
    }
}

/// Drops the entries of a trail whose cells are dead, or newer than the choice that would undo them.
fn tidy<T: Copy>(
    trail: &mut Vec<(u32, T)>,
    levels: &mut [&mut Level],
    start: fn(&mut Level) -> &mut u32,
    live: &Live,
) {
    let mut kept = 0;
    for i in 0..levels.len() {
        let end = levels.get_mut(i + 1).map_or(trail.len(), |next| *start(next) as usize);
        for position in std::mem::replace(start(levels[i]), kept as u32) as usize..end {
            let (address, rest) = trail[position];
            if address < levels[i].cells && live.has(address as usize) {
                trail[kept] = (live.new_address(address as usize) as u32, rest);
                kept += 1;
            }
        }
    }
    trail.truncate(kept);
}
