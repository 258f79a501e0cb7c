//! Chooses the clauses of a call, by its predicate's switch or by the program's index.

use s_res_term::{ClauseId, Key, Terms};

use super::choice::{Alternative, Choice};
use super::state::Core;
use crate::code::{Code, Entry, Kind, Predicate, PredicateId, SCANNED, UNIVERSAL, at};
use crate::heap::Cell;
use crate::heap::cell::REFERENCE;
use crate::switch::{ANY, Case, Switch, Verdict, key};

impl Core<'_> {
    /// Goes into the first clause that may apply, and leaves a choice if another may.
    #[inline(never)]
    pub fn enter(&mut self, code: &Code, id: PredicateId) -> usize {
        let predicate = &code.predicates[id as usize];
        self.choices.entry = self.choices.height();
        let symbol =
            if id == UNIVERSAL { self.heap.functor(self.regs[0]) } else { Some(predicate.symbol) };
        if predicate.fixed_switch().is_none()
            && symbol.is_some_and(|it| self.world.database.has(it))
        {
            let atom = self.called_atom(id);
            return self.enter_changed(atom);
        }
        match predicate.switch {
            Some(switch) => self.enter_by(code, id, switch),
            None => self.enter_indexed(code, id),
        }
    }

    #[inline(always)]
    pub fn enter_by(&mut self, code: &Code, id: PredicateId, switch: Switch) -> usize {
        self.choices.entry = self.choices.height();
        let case = &code.cases[match switch.mask {
            0 => switch.start as usize,
            _ => switch.position(&code.cases, key(&self.heap, self.value(switch.reg))),
        }];
        match case.count {
            0 => at::FAIL,
            1 => self.enter_at(case.address, case.clause),
            _ => self.enter_case(code, id, case),
        }
    }

    #[inline(always)]
    fn enter_case(&mut self, code: &Code, id: PredicateId, case: &Case) -> usize {
        let (predicate, end) = (&code.predicates[id as usize], case.start + case.count);
        if case.count as usize > SCANNED && self.suits_index(predicate) {
            return self.enter_indexed(code, id);
        }
        // The last is entered whatever its guards say, so that its failure can be explained.
        let (first, verdict) =
            self.next_candidate(code, case.start, end - 1).unwrap_or((end - 1, Verdict::Maybe));
        let chosen = &code.candidates[first as usize];
        let is_free = |reg| self.heap.is_plain_variable(self.value(reg));
        if !(verdict == Verdict::Yes && chosen.output.is_some_and(is_free))
            && let Some((next, _)) = self.next_candidate(code, first + 1, end)
        {
            self.push_choice(
                Alternative::Clauses { predicate: id, next, end },
                predicate.arity.into(),
            );
        }
        self.enter_at(chosen.address, chosen.clause)
    }

    #[inline(always)]
    pub fn enter_at(&mut self, address: u32, clause: ClauseId) -> usize {
        self.log.entries.push(clause);
        address as usize
    }

    /// Whether it is the program's, and the call has something bound for the index to go by.
    fn suits_index(&self, predicate: &Predicate) -> bool {
        !matches!(predicate.kind, Kind::Library | Kind::System)
            && (0..predicate.arity).any(|reg| self.value(reg).tag() != REFERENCE)
    }

    /// The same for a call that is given as its atom.
    pub fn enter_atom(&mut self, id: PredicateId, atom: Cell) -> usize {
        let job = std::rc::Rc::clone(&self.job);
        self.load_arguments(id, atom);
        self.enter(&job.code, id)
    }

    /// Goes into the candidate at `next`, with the state of the choice at `height` brought back.
    #[inline(always)]
    pub fn retry(&mut self, code: &Code, (next, end): (u32, u32), height: usize) -> usize {
        self.choices.entry = height;
        let later = self.next_candidate(code, next + 1, end);
        self.advance(later.map(|(later, _)| later));
        let chosen = &code.candidates[next as usize];
        self.enter_at(chosen.address, chosen.clause)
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
    fn advance(&mut self, later: Option<u32>) {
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
