//! Passes over the clauses whose guards fail.

use super::arithmetic::compare;
use super::state::Core;
use crate::code::Code;
use crate::heap::Cell;
use crate::heap::cell::{REFERENCE, STRUCTURE};
use crate::switch::{ANY, Guard, Place, Verdict, key};

impl Core<'_> {
    /// The first in a range that may apply, with what its first guard says.
    #[inline(always)]
    pub(super) fn next_candidate(
        &self,
        code: &Code,
        start: u32,
        end: u32,
    ) -> Option<(u32, Verdict)> {
        if self.tries_all {
            return (start < end).then_some((start, Verdict::Maybe));
        }
        for position in start..end {
            let [first, second] = &code.candidates[position as usize].guards;
            if let Guard::None = first {
                return Some((position, Verdict::Yes));
            }
            let verdict = self.judge(first);
            if verdict != Verdict::No
                && (matches!(second, Guard::None) || self.judge_again(second) != Verdict::No)
            {
                return Some((position, verdict));
            }
        }
        None
    }

    #[inline(never)]
    fn judge_again(&self, guard: &Guard) -> Verdict {
        self.judge(guard)
    }

    #[inline(always)]
    fn judge(&self, guard: &Guard) -> Verdict {
        let sure = |holds| if holds { Verdict::Yes } else { Verdict::No };
        let has_key = |term, wanted| match key(&self.heap, term) {
            found if found == wanted || found == ANY => Verdict::Maybe,
            _ => Verdict::No,
        };
        let compare = |test, a, b| compare(test, a, b).map_or(Verdict::Maybe, sure);
        match *guard {
            Guard::None => Verdict::Yes,
            Guard::Root(reg, wanted) => has_key(self.value(reg), wanted),
            Guard::Inner(place, wanted) => has_key(self.term_at(place), wanted),
            Guard::Compare(test, a, b) => compare(test, self.term_at(a), self.term_at(b)),
            Guard::CompareConstant(test, a, b) => compare(test, self.term_at(a), Cell::small(b)),
            Guard::Type(test, place) => match self.term_at(place) {
                // The head may yet bind it.
                term if term.tag() == REFERENCE => Verdict::Maybe,
                term => sure(self.has_type(test, term)),
            },
        }
    }

    /// If the argument is not the structure that the head has, the head fails, and any term will do.
    #[inline(always)]
    fn term_at(&self, Place { reg, inner }: Place) -> Cell {
        let term = self.value(reg);
        match self.heap.cells.get(term.address() + usize::from(inner)) {
            Some(_) if inner > 0 && term.tag() == STRUCTURE => {
                self.heap.deref(self.heap.at(term.address() + usize::from(inner)))
            }
            _ => term,
        }
    }
}
