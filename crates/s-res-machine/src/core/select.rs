//! Chooses the clauses of a call by its predicate's switch.

use s_res_term::{ClauseId, Symbol, Terms};

use super::choice::Alternative;
use super::hot::Hot;
use super::state::Core;
use crate::code::{Code, Kind, Predicate, PredicateId, SCANNED, UNIVERSAL, at};
use crate::heap::Cell;
use crate::heap::cell::REFERENCE;
use crate::switch::{Case, Switch, Verdict, key};

impl Core<'_> {
    /// Goes into the first clause that may apply, and leaves a choice if another may.
    #[inline(never)]
    pub fn enter(&mut self, code: &Code, id: PredicateId) -> usize {
        let predicate = &code.predicates[id as usize];
        self.choices.entry = self.choices.height();
        if predicate.fixed_switch().is_none()
            && self.functor_of(id).is_some_and(|it| self.world.database.has(it))
        {
            let atom = self.called_atom(id);
            return self.enter_changed(atom);
        }
        match predicate.switch {
            Some(switch) => self.hot(|hot| hot.enter_by(code, id, switch)),
            None => self.enter_indexed(code, id),
        }
    }

    /// That of the call that is being made.
    #[inline]
    pub(super) fn functor_of(&self, id: PredicateId) -> Option<Symbol> {
        match id {
            UNIVERSAL => self.heap.functor(self.regs[0]),
            _ => Some(self.job.code.predicates[id as usize].symbol),
        }
    }

    /// As `enter`, for a call that is given as its atom.
    pub fn enter_atom(&mut self, id: PredicateId, atom: Cell) -> usize {
        let job = std::rc::Rc::clone(&self.job);
        self.load_arguments(id, atom);
        self.enter(&job.code, id)
    }
}

impl Hot<'_, '_> {
    #[inline(always)]
    pub fn enter_by(&mut self, code: &Code, id: PredicateId, switch: Switch) -> usize {
        self.core.choices.entry = self.core.choices.height();
        let case = &code.cases[match switch.mask {
            0 => switch.start as usize,
            _ => switch.position(&code.cases, key(&self.cells, self.value(switch.reg))),
        }];
        match case.count {
            1 => self.enter_at(case.address, case.clause),
            0 => at::FAIL,
            _ => self.enter_case(code, id, case),
        }
    }

    #[inline(always)]
    fn enter_case(&mut self, code: &Code, id: PredicateId, case: &Case) -> usize {
        let (predicate, end) = (&code.predicates[id as usize], case.start + case.count);
        if case.count as usize > SCANNED && self.suits_index(predicate) {
            return self.whole(|core| core.enter_indexed(code, id));
        }
        // The last is entered whatever its guards say, so that its failure can be explained.
        let (first, verdict) =
            self.next_candidate(code, case.start, end - 1).unwrap_or((end - 1, Verdict::Maybe));
        let chosen = &code.candidates[first as usize];
        let commits = match chosen.output {
            Some(reg) if verdict == Verdict::Yes => self.value(reg).is_plain_variable(&self.cells),
            _ => false,
        };
        if !commits && let Some((next, _)) = self.next_candidate(code, first + 1, end) {
            self.push_choice(
                Alternative::Clauses { predicate: id, next, end },
                predicate.arity.into(),
            );
        }
        self.enter_at(chosen.address, chosen.clause)
    }

    #[inline(always)]
    pub fn enter_at(&mut self, address: u32, clause: ClauseId) -> usize {
        self.core.log.entries.push(clause);
        address as usize
    }

    /// Whether it is the program's, and the call has something bound for the index to go by.
    #[inline(always)]
    fn suits_index(&self, predicate: &Predicate) -> bool {
        let (cells, arguments) = (&self.cells[..], &self.core.regs[..predicate.arity.into()]);
        !matches!(predicate.kind, Kind::Library | Kind::System)
            && arguments.iter().any(|argument| argument.followed(cells).tag() != REFERENCE)
    }

    /// Goes into the candidate at `next`, with the state of the choice at `height` brought back.
    #[inline(always)]
    pub fn retry(&mut self, code: &Code, (next, end): (u32, u32), height: usize) -> usize {
        self.core.choices.entry = height;
        let later = self.next_candidate(code, next + 1, end);
        self.core.advance(later.map(|(later, _)| later));
        let chosen = &code.candidates[next as usize];
        self.enter_at(chosen.address, chosen.clause)
    }
}
