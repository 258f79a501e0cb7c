//! Chooses the clauses of a call by the program's index, where they are too many for a switch.

use s_res_term::{ClauseId, Key, Terms};

use super::choice::{Alternative, Choice};
use super::state::Core;
use crate::code::{Code, Predicate, PredicateId, UNIVERSAL, at};
use crate::heap::Cell;

impl Core<'_> {
    #[inline(never)]
    pub(super) fn enter_indexed(&mut self, code: &Code, id: PredicateId) -> usize {
        let predicate = &code.predicates[id as usize];
        let key_at = |address: &[u32]| match address.split_first() {
            _ if id == UNIVERSAL => Key::at(&self.heap, self.regs[0], address),
            None => Some(Key::symbol(predicate.symbol)),
            Some((&argument, below)) => Key::at(&self.heap, self.regs[argument as usize], below),
        };
        let found = self.job.context.program.lookup(&self.heap.store, self.functor_of(id), key_at);
        if id == UNIVERSAL {
            self.note_undefined();
        }
        let end = found.end as u32;
        let Some((first, position)) = self.indexed(predicate, found.start as u32, end) else {
            return at::FAIL;
        };
        if let Some((_, next)) = self.indexed(predicate, position + 1, end) {
            self.push_choice(
                Alternative::Indexed { predicate: id, next, end },
                predicate.arity.into(),
            );
        }
        self.enter_clause(code, id, first)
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
    #[inline]
    fn indexed(&self, predicate: &Predicate, start: u32, end: u32) -> Option<(ClauseId, u32)> {
        let (program, store) = (self.job.context.program, &self.heap.store);
        let is_keyed = start < end && predicate.key < predicate.arity;
        let given = is_keyed.then(|| Key::at(&self.heap, self.get(predicate.key), &[])).flatten();
        let own =
            |id| Key::of(store, store.args(program.clause(id).head)[usize::from(predicate.key)]);
        let mut clauses =
            (start..end).map(|position| (program.member(position as usize), position));
        clauses.find(|it| given.is_none_or(|given| own(it.0).is_none_or(|own| own == given)))
    }

    fn enter_clause(&mut self, code: &Code, id: PredicateId, clause: ClauseId) -> usize {
        let next = match code.addresses[clause as usize] {
            _ if id == UNIVERSAL => {
                self.regs[1] = Cell::count(clause as usize);
                at::UNIVERSAL_CLAUSE
            }
            0 if self.match_stored_fact(clause) => at::PROCEED,
            0 => return at::FAIL,
            address => address as usize,
        };
        self.log.entries.push(clause);
        next
    }

    fn match_stored_fact(&mut self, clause: ClauseId) -> bool {
        let (head, heap) = (self.job.context.program.clause(clause).head, &mut self.heap);
        (0..heap.store.args(head).len()).all(|i| {
            heap.constant(heap.store.args(head)[i]).is_some_and(|it| heap.unify(self.regs[i], it))
        })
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
        let clause = self.job.context.program.member(next as usize);
        let later = self.indexed(&code.predicates[id as usize], next + 1, end);
        self.advance(later.map(|(_, later)| later));
        self.enter_clause(code, id, clause)
    }
}
