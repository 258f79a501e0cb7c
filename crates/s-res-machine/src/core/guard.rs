//! Passes over the clauses whose guards fail.

use super::arithmetic::compare;
use super::hot::Hot;
use super::quick::has_type;
use super::state::Core;
use crate::code::Code;
use crate::heap::Cell;
use crate::heap::cell::{REFERENCE, STRUCTURE};
use crate::switch::{ANY, Guard, Place, Verdict, key};

impl Hot<'_, '_> {
    /// The first in a range that may apply, with what its first guard says.
    #[inline(always)]
    pub fn next_candidate(&self, code: &Code, start: u32, end: u32) -> Option<(u32, Verdict)> {
        if self.core.tries_all {
            return (start < end).then_some((start, Verdict::Maybe));
        }
        for position in start..end {
            let [first, second] = &code.candidates[position as usize].guards;
            if let Guard::None = first {
                return Some((position, Verdict::Yes));
            }
            let verdict = judge(&self.cells, self.core, first);
            if verdict != Verdict::No
                && (matches!(second, Guard::None) || may_pass(&self.cells, self.core, second))
            {
                return Some((position, verdict));
            }
        }
        None
    }
}

#[inline(never)]
fn may_pass(cells: &[Cell], core: &Core, guard: &Guard) -> bool {
    judge(cells, core, guard) != Verdict::No
}

#[inline(always)]
fn judge(cells: &[Cell], core: &Core, guard: &Guard) -> Verdict {
    let known = match *guard {
        Guard::Root(reg, wanted) => has_key(cells, core.get(reg).followed(cells), wanted),
        Guard::Inner(place, wanted) => has_key(cells, term_at(cells, core, place), wanted),
        Guard::Compare(test, a, b) => {
            compare(test, term_at(cells, core, a), term_at(cells, core, b))
        }
        Guard::CompareConstant(test, a, b) => {
            compare(test, term_at(cells, core, a), Cell::small(b))
        }
        Guard::Type(test, place) => match term_at(cells, core, place) {
            // The head may yet bind it.
            term if term.tag() == REFERENCE => None,
            term => has_type(test, term),
        },
        Guard::None => Some(true),
    };
    known.map_or(Verdict::Maybe, |holds| if holds { Verdict::Yes } else { Verdict::No })
}

/// Never a sure yes, since a key is only the root.
#[inline(always)]
fn has_key(cells: &[Cell], term: Cell, wanted: u64) -> Option<bool> {
    let found = key(cells, term);
    (found != wanted && found != ANY).then_some(false)
}

/// If the argument is not the structure that the head has, the head fails, and any term will do.
#[inline(always)]
fn term_at(cells: &[Cell], core: &Core, Place { reg, inner }: Place) -> Cell {
    let term = core.get(reg).followed(cells);
    let address = term.address() + usize::from(inner);
    if inner > 0 && term.tag() == STRUCTURE && address < cells.len() {
        Cell::value_at(cells, address)
    } else {
        term
    }
}
