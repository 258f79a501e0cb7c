//! Chooses the clauses of a call by the program's index, where they are too many for a switch.

use s_res_term::{Key, Terms};

use super::choice::{Alternative, Choice};
use super::state::Core;
use crate::code::{Code, Entry, Predicate, PredicateId, UNIVERSAL, at};
use crate::heap::Cell;
use crate::switch::{ANY, key};

impl Core<'_> {
    #[inline(always)]
    fn key_for(&self, predicate: &Predicate) -> u64 {
        if predicate.key < predicate.arity {
            key(&self.heap.cells, self.value(predicate.key))
        } else {
            ANY
        }
    }

    #[inline(never)]
    pub(super) fn enter_indexed(&mut self, code: &Code, id: PredicateId) -> usize {
        let predicate = &code.predicates[id as usize];
        let key_at = |address: &[u32]| match address.split_first() {
            _ if id == UNIVERSAL => Key::at(&self.heap, self.regs[0], address),
            None => Some(Key::symbol(predicate.symbol)),
            Some((&argument, below)) => Key::at(&self.heap, self.regs[argument as usize], below),
        };
        let found = self.job.context.program.index().lookup(&self.heap.store, key_at);
        if id == UNIVERSAL {
            self.note_undefined();
        }
        let end = found.end as u32;
        let Some((first, position)) = self.indexed(code, predicate, found.start as u32, end) else {
            return at::FAIL;
        };
        if let Some((_, next)) = self.indexed(code, predicate, position + 1, end) {
            self.push_choice(
                Alternative::Indexed { predicate: id, next, end },
                predicate.arity.into(),
            );
        }
        self.enter_clause(id, first)
    }

    fn note_undefined(&self) {
        // A report names only the first few.
        const MAX_NOTED: usize = 20;
        let Some(symbol) = self.heap.functor(self.regs[0]) else { return };
        let mut noted = self.job.undefined.borrow_mut();
        let is_new = noted.len() < MAX_NOTED && noted.iter().all(|(known, _)| *known != symbol);
        if is_new && self.job.context.is_undefined(&self.heap.store, symbol) {
            noted.push((symbol, self.clause_at(self.site)));
        }
    }

    /// The first clause in a part of the index that may apply, and its position.
    fn indexed(
        &self,
        code: &Code,
        predicate: &Predicate,
        start: u32,
        end: u32,
    ) -> Option<(Entry, u32)> {
        let (index, key) = (self.job.context.program.index(), self.key_for(predicate));
        let entry = |position| (code.clauses[index.member(position as usize) as usize], position);
        (start..end)
            .map(entry)
            .find(|(entry, _)| entry.key == key || entry.key == ANY || key == ANY)
    }

    fn enter_clause(&mut self, id: PredicateId, entry: Entry) -> usize {
        self.log.entries.push(entry.clause);
        if id != UNIVERSAL {
            return entry.address as usize;
        }
        self.regs[1] = Cell::count(entry.clause as usize);
        at::UNIVERSAL_CLAUSE
    }

    /// Moves the newest choice on to a later clause, or drops it.
    #[inline(always)]
    pub(super) fn advance(&mut self, later: Option<u32>) {
        use Alternative::{Clauses, Indexed};
        match (later, self.choices.stack.last_mut()) {
            (
                Some(later),
                Some(Choice { alternative: Clauses { next, .. } | Indexed { next, .. }, .. }),
            ) => *next = later,
            _ => self.pop_choice(),
        }
    }

    #[inline(never)]
    pub fn retry_indexed(&mut self, code: &Code, id: PredicateId, next: u32, end: u32) -> usize {
        self.choices.entry = self.choices.height() - 1;
        let entry = code.clauses[self.job.context.program.index().member(next as usize) as usize];
        let later = self.indexed(code, &code.predicates[id as usize], next + 1, end);
        self.advance(later.map(|(_, later)| later));
        self.enter_clause(id, entry)
    }
}
