//! Copies of terms that keep their sharing and their cycles: `copy_term`, and the bags in which
//! `findall` and exceptions outlive backtracking.

use s_res_builtin::pending;
use s_res_term::{Terms, sym};

use super::cell::{Cell, HEADER, NUMBER, REFERENCE, STRUCTURE, UNBOUND};
use super::state::Heap;

/// A list of terms and a list of their constraints, laid out as if the heap ended at its floor.
pub struct Bag {
    pub cells: Vec<Cell>,
    /// Where the two lists end.
    tails: [usize; 2],
}

impl Bag {
    pub fn new() -> Self {
        Self { cells: vec![Cell::NIL; 2], tails: [0, 1] }
    }
}

impl Heap {
    /// Adds a copy of `term`, and of the list of its `constraints` unless that is empty.
    pub fn put(&mut self, bag: &mut Bag, term: Cell, constraints: Cell) {
        let start = bag.cells.len();
        for (list, item) in [term, constraints]
            .into_iter()
            .enumerate()
            .filter(|&(list, item)| list == 0 || item != Cell::NIL)
        {
            bag.cells[bag.tails[list]] = Cell::structure(self.floor + bag.cells.len());
            bag.cells.extend([Cell::header(sym::CONS), item, Cell::NIL]);
            bag.tails[list] = bag.cells.len() - 1;
        }
        self.complete(&mut bag.cells, start, self.floor, false);
    }

    /// The two lists of a bag's cells, on the heap.
    pub fn unpack(&mut self, cells: &[Cell]) -> (Cell, Cell) {
        let (start, floor) = (self.cells.len(), self.floor);
        let moved = |cell: Cell| Cell::pointer(cell.tag(), cell.address() - floor + start);
        self.cells.extend(cells.iter().map(|&cell| {
            if cell.is_pointer() && cell.address() >= floor { moved(cell) } else { cell }
        }));
        (self.cells[start], self.cells[start + 1])
    }

    /// The first of them, with the goals of the second waiting again.
    pub fn unpack_waiting(&mut self, cells: &[Cell]) -> Cell {
        let (items, constraints) = self.unpack(cells);
        self.items(constraints).0.into_iter().for_each(|goals| _ = pending::repost(self, goals));
        items
    }

    pub fn copy(&mut self, term: Cell) -> Cell {
        let (start, mut cells) = (self.cells.len(), vec![term]);
        self.complete(&mut cells, 0, start, true);
        self.cells.append(&mut cells);
        self.at(start)
    }

    /// Cheney's algorithm: each cell of `copy` from `start` on that points into the heap comes to
    /// point to a copy. The copy's first cell counts as address `base`.
    fn complete(&mut self, copy: &mut Vec<Cell>, start: usize, base: usize, share_ground: bool) {
        // What was copied is overwritten with its new address, under a tag that cannot be there.
        let mut forwarded = Vec::new();
        let mut next = start;
        while let Some(&cell) = copy.get(next) {
            let mut term = cell;
            while term.tag() == REFERENCE
                && !matches!(self.cells[term.address()].tag(), UNBOUND | HEADER)
            {
                term = self.cells[term.address()];
            }
            let address = term.address();
            copy[next] = match term.tag() {
                REFERENCE if self.cells[address].tag() == HEADER => {
                    Cell::reference(self.cells[address].address())
                }
                REFERENCE => {
                    forwarded.push((
                        address,
                        std::mem::replace(
                            &mut self.cells[address],
                            Cell::pointer(HEADER, base + next),
                        ),
                    ));
                    Cell::NEW_VARIABLE
                }
                STRUCTURE | NUMBER if self.cells[address].tag() != HEADER => self.cells[address],
                STRUCTURE | NUMBER
                    if address >= self.floor
                        && !(share_ground && self.cells[address].rank() == 0) =>
                {
                    let new = Cell::pointer(term.tag(), base + copy.len());
                    copy.push(Cell::header(self.cells[address].symbol()));
                    copy.extend((1..=self.arity_at(address)).map(|i| Cell::reference(address + i)));
                    forwarded.push((address, std::mem::replace(&mut self.cells[address], new)));
                    new
                }
                _ => term,
            };
            next += 1;
        }
        forwarded.into_iter().for_each(|(address, old)| self.cells[address] = old);
    }
}
