//! The heap's cells and its trail.

use s_res_term::{Constraints, Room, Store, Symbol};

use super::cell::Cell;
use super::unify::Binder;

/// The address of the cell that holds the list of pending goals.
pub(super) const PENDING: usize = 0;
/// The address of the cell that says whether the branch has closed a coinductive cycle.
const CLOSED_CYCLE: usize = 1;
/// The address of the cell that holds the status of the constraints.
pub(super) const STATUS: usize = 2;

/// A state of the heap to go back to.
#[derive(Clone, Copy, Default)]
pub struct Level {
    pub cells: u32,
    pub(super) trail: u32,
    pub(super) ranked: u32,
}

/// The state of the occurs check.
pub(super) struct Ranks {
    /// The structures ranked while older than a choice, arguments first, with their lives left.
    pub trail: Vec<(u32, u32)>,
    /// For a variable seen for the first time: it cannot be in anything ranked before.
    pub rising: u32,
    /// For a variable that has to come down: below all others, so that it need not again.
    pub falling: u32,
    /// Structures being walked: the address, the next argument's, and the highest rank so far.
    pub stack: Vec<(usize, usize, u32)>,
}

impl Default for Ranks {
    fn default() -> Self {
        Self { trail: Vec::new(), rising: 1 << 31, falling: 1 << 30, stack: Vec::new() }
    }
}

pub struct Heap {
    pub cells: Vec<Cell>,
    /// Cells below this address are older than the newest choice, so changes to them are trailed.
    pub boundary: usize,
    /// Cells below this address hold the program's ground terms, and never move.
    pub(super) floor: usize,
    pub(super) trail: Vec<(u32, Cell)>,
    pub(super) ranks: Ranks,
    /// Without the occurs check, terms are rational trees.
    pub occurs_check: bool,
    /// A variable that a pending goal waits for has been bound.
    pub woken: bool,
    /// `None` while they are being worked on, or were never needed.
    pub(super) constraints: Option<Box<Constraints<Cell>>>,
    /// The attributes of the variables that have been bound, and that the constraints have not seen.
    pub(super) bound: Vec<u32>,
    /// The steps of propagation that nobody has paid for yet.
    pub work: u64,
    /// Terms may be changed in place, so equal ones must not share their cells.
    pub is_mutable: bool,
    /// A term has been made to outlast the choices that are older than it.
    pub has_lasting_term: bool,
    /// A unification is only being tried.
    pub(super) trying: bool,
    pub(super) pairs: Vec<(Cell, Cell)>,
    /// Lent by whoever runs the machine.
    pub store: Store,
    /// What the heap may take in all.
    pub room: Room,
}

impl Heap {
    pub fn empty() -> Self {
        Self::over(vec![Cell::NIL, Cell::NIL, Cell::count(0)], true)
    }

    /// A heap that starts with the cells of another, which must all be ground.
    pub fn over(cells: Vec<Cell>, occurs_check: bool) -> Self {
        let floor = cells.len();
        let (trail, ranks, pairs, store, room) = Default::default();
        Self {
            cells,
            boundary: floor,
            floor,
            trail,
            ranks,
            occurs_check,
            woken: false,
            constraints: None,
            bound: Vec::new(),
            work: 0,
            is_mutable: false,
            has_lasting_term: false,
            trying: false,
            pairs,
            store,
            room,
        }
    }

    pub fn clear(&mut self) {
        self.cells.truncate(self.floor);
        (self.cells[PENDING], self.cells[CLOSED_CYCLE]) = (Cell::NIL, Cell::NIL);
        (self.cells[STATUS], self.constraints) = (Cell::count(0), None);
        self.trail.clear();
        self.ranks = Ranks::default();
    }

    /// The term at an address.
    #[inline(always)]
    pub fn at(&self, address: usize) -> Cell {
        self.cells[address].placed_at(address)
    }

    /// Follows bindings: a reference in the result is to an unbound variable.
    #[inline(always)]
    pub fn deref(&self, term: Cell) -> Cell {
        term.followed(&self.cells)
    }

    #[inline(always)]
    pub fn variable(&mut self) -> Cell {
        self.cells.push(Cell::NEW_VARIABLE);
        Cell::reference(self.cells.len() - 1)
    }

    #[inline]
    pub fn structure(&mut self, symbol: Symbol, args: &[Cell]) -> Cell {
        if args.is_empty() {
            return Cell::atom(symbol);
        }
        let address = self.cells.len();
        self.cells.push(Cell::header(symbol));
        self.cells.extend_from_slice(args);
        Cell::structure(address)
    }

    /// The number of cells after the header at an address.
    #[inline(always)]
    pub fn arity_at(&self, address: usize) -> usize {
        self.store.arity(self.cells[address].symbol())
    }

    #[inline(always)]
    pub(super) fn overwrite(&mut self, address: usize, value: Cell) {
        let old = std::mem::replace(&mut self.cells[address], value);
        self.remember(address, old);
    }

    /// Lets backtracking put back what was at an address.
    #[inline(always)]
    pub(super) fn remember(&mut self, address: usize, old: Cell) {
        if address < self.boundary {
            self.trail.push((address as u32, old));
        }
    }

    /// The present state, in which there are so many cells.
    #[inline(always)]
    pub fn level(&self, cells: usize) -> Level {
        Level {
            cells: cells as u32,
            trail: self.trail.len() as u32,
            ranked: self.ranks.trail.len() as u32,
        }
    }

    /// Runs `action` and takes back all that it did. If `trying`, no pending goal wakes.
    pub fn tentatively<T>(&mut self, trying: bool, action: impl FnOnce(&mut Self) -> T) -> T {
        let (mut level, saved) = (self.level(self.cells.len()), (self.boundary, self.trying));
        (self.boundary, self.trying) = (usize::MAX, trying);
        let result = action(self);
        self.with_binder(|binder| binder.undo(&mut level));
        self.cells.truncate(level.cells as usize);
        (self.boundary, self.trying) = saved;
        result
    }

    pub fn has_cycle_in_proof(&self) -> bool {
        self.cells[CLOSED_CYCLE] != Cell::NIL
    }

    /// Backtracking takes it back.
    pub fn set_cycle_in_proof(&mut self, has_cycle: bool) {
        if has_cycle != self.has_cycle_in_proof() {
            self.overwrite(CLOSED_CYCLE, if has_cycle { Cell::count(1) } else { Cell::NIL });
        }
    }

    /// The cells above the floor.
    pub fn live_cells(&self) -> usize {
        self.cells.len() - self.floor
    }

    pub fn bytes(&self) -> usize {
        self.cells.len() * 8
            + self.trail.len() * 16
            + self.ranks.trail.len() * 8
            + self.constraints.as_ref().map_or(0, |constraints| constraints.bytes())
    }
}

impl Binder<'_> {
    /// Goes back to a state, but leaves the newer cells for the owner to drop.
    #[inline(always)]
    pub fn undo(&mut self, level: &mut Level) {
        let trail = &mut self.heap.trail;
        if let Some(newer) = trail.get(level.trail as usize..) {
            for &(address, old) in newer.iter().rev() {
                self.cells[address as usize] = old;
            }
            trail.truncate(level.trail as usize);
        }
        if self.heap.ranks.trail.len() > level.ranked as usize {
            let cells = &mut self.cells[..level.cells as usize];
            level.ranked = self.heap.revise_ranks(cells, level.ranked as usize);
        }
    }
}
