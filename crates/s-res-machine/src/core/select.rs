//! Chooses the clauses of a call, by one argument's root or by the program's index.

use s_res_term::{Key, Terms};

use super::choice::{Alternative, Choice};
use super::state::Core;
use crate::code::{ANY, Code, Entry, Predicate, PredicateId, UNIVERSAL, at, key};
use crate::heap::Cell;

#[inline(always)]
fn agrees(entry: &Entry, key: u64) -> bool {
    entry.key == key || entry.key == ANY || key == ANY
}

impl Core<'_> {
    /// Goes into the first clause that may apply, and leaves a choice if another may.
    #[inline(always)]
    pub fn enter(&mut self, code: &Code, id: PredicateId) -> usize {
        let predicate = &code.predicates[id as usize];
        self.choices.entry = self.choices.height();
        if predicate.indexed {
            return self.enter_indexed(code, id);
        } else if predicate.is_dynamic && self.world.database.has(predicate.symbol) {
            let atom = self.called_atom(id);
            return self.enter_changed(atom);
        }
        let key = self.key_for(predicate);
        let mut entries = code.entries[predicate.start as usize..predicate.end as usize].iter();
        let Some(first) = entries.find(|entry| agrees(entry, key)) else { return at::FAIL };
        if entries.any(|entry| agrees(entry, key)) {
            let next = predicate.end - entries.len() as u32 - 1;
            self.push_choice(
                Alternative::Clauses { predicate: id, next, end: predicate.end },
                predicate.arity.into(),
            );
        }
        self.log.entries.push(first.clause);
        first.address as usize
    }

    /// The same for a call that is given as its atom.
    pub fn enter_atom(&mut self, id: PredicateId, atom: Cell) -> usize {
        let job = std::rc::Rc::clone(&self.job);
        self.load_arguments(id, atom);
        self.enter(&job.code, id)
    }

    /// Goes into the clause at `next`, with the state of the choice at `height` brought back.
    #[inline(always)]
    pub fn retry(
        &mut self,
        code: &Code,
        id: PredicateId,
        (next, end): (u32, u32),
        height: usize,
    ) -> usize {
        self.choices.entry = height;
        let predicate = &code.predicates[id as usize];
        if predicate.indexed {
            return self.retry_indexed(code, id, next, end);
        }
        let (key, entries) = (self.key_for(predicate), &code.entries[next as usize..end as usize]);
        let later = entries[1..].iter().position(|entry| agrees(entry, key));
        self.advance(later.map(|distance| next + 1 + distance as u32));
        self.log.entries.push(entries[0].clause);
        entries[0].address as usize
    }

    #[inline(always)]
    fn key_for(&self, predicate: &Predicate) -> u64 {
        if predicate.key < predicate.arity {
            key(&self.heap, self.value(predicate.key))
        } else {
            ANY
        }
    }

    #[inline(never)]
    fn enter_indexed(&mut self, code: &Code, id: PredicateId) -> usize {
        let predicate = &code.predicates[id as usize];
        let symbol =
            if id == UNIVERSAL { self.heap.functor(self.regs[0]) } else { Some(predicate.symbol) };
        if symbol.is_some_and(|symbol| self.world.database.has(symbol)) {
            let atom = self.called_atom(id);
            return self.enter_changed(atom);
        }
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
                Alternative::Clauses { predicate: id, next, end },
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
        (start..end).map(entry).find(|(entry, _)| agrees(entry, key))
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
    fn advance(&mut self, later: Option<u32>) {
        match (later, self.choices.stack.last_mut()) {
            (Some(later), Some(Choice { alternative: Alternative::Clauses { next, .. }, .. })) => {
                *next = later
            }
            _ => self.pop_choice(),
        }
    }

    #[inline(never)]
    fn retry_indexed(&mut self, code: &Code, id: PredicateId, next: u32, end: u32) -> usize {
        let entry = code.clauses[self.job.context.program.index().member(next as usize) as usize];
        let later = self.indexed(code, &code.predicates[id as usize], next + 1, end);
        self.advance(later.map(|(_, later)| later));
        self.enter_clause(id, entry)
    }
}
