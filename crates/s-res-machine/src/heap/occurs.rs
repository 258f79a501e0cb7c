//! An occurs check that does not walk the same term again and again.
//!
//! Variables and structures have ranks, as type variables have levels in Rémy's type inference.
//! Invariant: a structure's rank is at least that of every variable in it, so a variable cannot
//! occur in a structure of lower rank. Everything starts at the top rank. A check ranks what it
//! walks below the variable being bound, and ground terms at 0, so later checks stop there.

use super::cell::{Cell, HEADER, REFERENCE, STRUCTURE, UNBOUND, UNRANKED};
use super::state::{Heap, Ranks};
use super::unify::Binder;

/// How many choices a structure's rank outlives before it is forgotten.
const LIVES: u32 = 8;

impl Binder<'_> {
    /// Whether an unbound `variable` may be bound to `structure`.
    #[inline(always)]
    pub fn is_free_of(&mut self, structure: Cell, variable: usize) -> bool {
        self.cells[structure.address()].rank() < self.cells[variable].rank()
            || self.heap.rank_below(self.cells, structure.address(), variable)
    }

    /// Whether an unranked `variable` may be bound to a new structure with the dereferenced `argument`.
    #[inline(always)]
    pub fn admits(&mut self, argument: Cell, variable: usize) -> bool {
        if argument.tag() == STRUCTURE {
            self.cells[argument.address()].rank() != UNRANKED
                || self.heap.rank_below(self.cells, argument.address(), variable)
        } else {
            argument != Cell::reference(variable) || !self.heap.occurs_check
        }
    }
}

/// Each takes the cells of a [`Binder`].
impl Heap {
    #[inline(never)]
    fn rank_below(&mut self, cells: &mut [Cell], root: usize, variable: usize) -> bool {
        if !self.occurs_check {
            return true;
        }
        if cells[variable].rank() < 2 || self.ranks.falling < 2 || self.ranks.rising > UNRANKED - 2
        {
            self.forget_ranks(cells);
        }
        let limit = cells[variable].rank();
        let (mut address, mut next, mut highest) = (root, root + 1, 0);
        let mut end = address + self.store.arity(cells[address].symbol());
        loop {
            if next > end {
                self.set_rank(cells, address, highest);
                let Some(outer) = self.ranks.stack.pop() else { return true };
                (address, next, highest) = (outer.0, outer.1, outer.2.max(highest));
                end = address + self.store.arity(cells[address].symbol());
                continue;
            }
            let term = Cell::value_at(cells, next);
            next += 1;
            if !matches!(term.tag(), REFERENCE | STRUCTURE) {
                continue;
            }
            let rank = cells[term.address()].rank();
            if rank < limit {
                highest = highest.max(rank);
            } else if term.tag() == STRUCTURE {
                self.ranks.stack.push((address, next, highest));
                (address, next, highest) = (term.address(), term.address() + 1, 0);
                end = address + self.store.arity(cells[address].symbol());
            } else if term.address() == variable {
                self.ranks.stack.clear();
                return false;
            } else {
                highest = highest.max(self.lower(cells, term.address(), limit));
            }
        }
    }

    fn lower(&mut self, cells: &mut [Cell], variable: usize, limit: u32) -> u32 {
        let (cell, ranks) = (cells[variable], &mut self.ranks);
        let rank = if cell.rank() == UNRANKED {
            ranks.rising = ranks.rising.saturating_add(1);
            ranks.rising
        } else {
            ranks.falling = (ranks.falling - 1).max(1);
            ranks.falling
        };
        cells[variable] = cell.with_rank(rank.min(limit - 1));
        rank.min(limit - 1)
    }

    #[inline(always)]
    fn set_rank(&mut self, cells: &mut [Cell], address: usize, rank: u32) {
        cells[address] = cells[address].with_rank(rank);
        if address < self.boundary {
            self.ranks.trail.push((address as u32, LIVES));
        }
    }

    /// After backtracking, works out again the ranks given since `start`, which may rest on bindings
    /// that are gone. Just forgetting them would make a failure-driven loop over a big term quadratic.
    pub(super) fn revise_ranks(&mut self, cells: &mut [Cell], start: usize) -> u32 {
        for &(address, _) in &self.ranks.trail[start..] {
            if let Some(header) = cells.get_mut(address as usize) {
                *header = header.with_rank(UNRANKED);
            }
        }
        let mut kept = start;
        for position in start..self.ranks.trail.len() {
            let (address, lives) =
                (self.ranks.trail[position].0 as usize, self.ranks.trail[position].1);
            if address >= cells.len() || lives == 0 {
                continue;
            }
            let arguments = (1..1 + self.store.arity(cells[address].symbol()))
                .map(|i| Cell::value_at(cells, address + i));
            let ranked = arguments.filter(|term| matches!(term.tag(), REFERENCE | STRUCTURE));
            let rank = ranked.map(|term| cells[term.address()].rank()).max().unwrap_or(0);
            cells[address] = cells[address].with_rank(rank);
            self.ranks.trail[kept] = (address as u32, lives - 1);
            kept += usize::from(rank != UNRANKED);
        }
        self.ranks.trail.truncate(kept);
        kept as u32
    }

    /// Starts again when the numbers run out.
    #[cold]
    pub(super) fn forget_ranks(&mut self, cells: &mut [Cell]) {
        let trailed = self.trail.iter_mut().map(|(_, old)| old);
        for cell in cells[self.floor..]
            .iter_mut()
            .chain(trailed)
            .filter(|cell| matches!(cell.tag(), HEADER | UNBOUND))
        {
            *cell = cell.with_rank(UNRANKED);
        }
        self.ranks = Ranks { trail: std::mem::take(&mut self.ranks.trail), ..Ranks::default() };
    }
}
