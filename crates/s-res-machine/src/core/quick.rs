//! The common cases of the built-ins on terms, without the work that a built-in in general needs.

use s_res_builtin::Builtin;
use s_res_term::{ClauseId, Terms, sym};

use super::arithmetic::compare;
use super::state::Core;
use crate::code::Reg;
use crate::heap::Cell;
use crate::heap::cell::{ATOM, INT, REFERENCE, STRUCTURE};

/// A wider term is built in the general way, which looks at the limits.
const MAX_WIDTH: i64 = 32;

impl Core<'_> {
    /// `None` if it is no such case, and nothing has been done.
    #[inline(always)]
    pub fn quickly(&mut self, builtin: Builtin, regs: &[Reg]) -> Option<bool> {
        match (builtin, regs) {
            (Builtin::Standard(test), &[a, b]) if test.is_equality() => {
                let order = if self.are_same(a, b)? { 0.cmp(&0) } else { 0.cmp(&1) };
                Some(test.holds(order))
            }
            (Builtin::Standard(test), &[a, b]) => compare(test, self.value(a), self.value(b)),
            (Builtin::NotUnifiable, &[a, b]) => self.are_same(a, b).map(|same| !same),
            (Builtin::Compare, &[order, a, b]) => self.order(order, a, b),
            (Builtin::Functor, &[term, name, arity]) => self.functor([term, name, arity]),
            (Builtin::Univ, &[term, parts]) => self.univ(self.value(term), self.value(parts)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn has_type(&self, test: Builtin, term: Cell) -> bool {
        match (test, term.tag()) {
            (Builtin::Var, tag) => tag == REFERENCE,
            (Builtin::Nonvar, tag) => tag != REFERENCE,
            (Builtin::Atomic, tag) => tag != REFERENCE && tag != STRUCTURE,
            (Builtin::Integer | Builtin::Number, INT) => true,
            _ => self.has_other_type(test, term),
        }
    }

    #[inline(never)]
    fn has_other_type(&self, test: Builtin, term: Cell) -> bool {
        test.has_type(&self.heap, term)
    }

    #[inline(always)]
    fn are_same(&self, a: Reg, b: Reg) -> Option<bool> {
        let (a, b) = (self.value(a), self.value(b));
        let is_simple = |term: Cell| matches!(term.tag(), ATOM | INT);
        let are_bound = a.tag() != REFERENCE && b.tag() != REFERENCE;
        (are_bound && (is_simple(a) || is_simple(b))).then_some(a == b)
    }

    #[inline(never)]
    fn order(&mut self, order: Reg, a: Reg, b: Reg) -> Option<bool> {
        let (order, mut a, mut b) = (self.value(order), self.value(a), self.value(b));
        self.heap.is_plain_variable(order).then_some(())?;
        let symbol = |term: Cell| {
            (term.tag() == STRUCTURE).then(|| self.heap.cells[term.address()].symbol())
        };
        // Keys are mostly integers, or start with one.
        if symbol(a).is_some() && symbol(a) == symbol(b) {
            [a, b] = [a, b].map(|term| self.heap.deref(self.heap.at(term.address() + 1)));
            (a != b).then_some(())?;
        }
        (a.tag() == INT && b.tag() == INT).then_some(())?;
        let name =
            [sym::BEFORE, sym::SAME, sym::AFTER][(a.value().cmp(&b.value()) as i8 + 1) as usize];
        Some(self.heap.assign(order.address(), Cell::atom(name)))
    }

    #[inline(never)]
    fn functor(&mut self, regs: [Reg; 3]) -> Option<bool> {
        let [term, name, arity] = regs.map(|reg| self.value(reg));
        let (own, count) = match (term.tag(), name.tag(), arity.tag()) {
            (STRUCTURE | ATOM | INT, ..) => self.root_of(term),
            (_, ATOM, INT) if (1..MAX_WIDTH).contains(&arity.value()) => {
                let structure = self.begin(term, name, arity.address())?;
                self.heap
                    .cells
                    .resize(structure.address() + 1 + arity.address(), Cell::NEW_VARIABLE);
                return Some(self.heap.bind_blank(term.address(), structure));
            }
            _ => return None,
        };
        Some(self.unify_constant(name, own) && self.unify_constant(arity, Cell::count(count)))
    }

    #[inline(never)]
    fn univ(&mut self, term: Cell, parts: Cell) -> Option<bool> {
        if matches!(term.tag(), STRUCTURE | ATOM | INT) {
            let (name, arity) = self.root_of(term);
            let tail =
                self.heap.pair(parts, sym::CONS).map_or(parts, |(_, tail)| self.heap.deref(tail));
            (arity < MAX_WIDTH as usize && self.heap.is_plain_variable(tail)).then_some(())?;
            let list = (1..=arity).rev().fold(Cell::NIL, |rest, i| {
                self.heap.structure(sym::CONS, &[self.heap.at(term.address() + i), rest])
            });
            let list = self.heap.structure(sym::CONS, &[name, list]);
            return Some(self.heap.unify_terms(parts, list));
        }
        let (mut items, mut count, mut rest) = ([Cell::NIL; 8], 0, parts);
        while rest != Cell::NIL {
            (rest.tag() == STRUCTURE && self.heap.cells[rest.address()].symbol() == sym::CONS)
                .then_some(())?;
            *items.get_mut(count)? = self.heap.deref(self.heap.at(rest.address() + 1));
            (count, rest) = (count + 1, self.heap.deref(self.heap.at(rest.address() + 2)));
        }
        if count == 1 && matches!(items[0].tag(), ATOM | INT) {
            return Some(self.unify_constant(term, items[0]));
        }
        (count > 1 && items[0].tag() == ATOM).then_some(())?;
        let structure = self.begin(term, items[0], count - 1)?;
        self.heap.cells.extend_from_slice(&items[1..count]);
        Some(self.heap.bind(term.address(), structure))
    }

    /// Its name and its arity.
    fn root_of(&mut self, term: Cell) -> (Cell, usize) {
        if term.tag() != STRUCTURE {
            return (term, 0);
        }
        let (symbol, store) = (self.heap.cells[term.address()].symbol(), &mut self.heap.store);
        (Cell::atom(store.with_arity(symbol, 0)), store.arity(symbol))
    }

    /// Writes the header of a structure that is to be the value of `variable`.
    fn begin(&mut self, variable: Cell, name: Cell, arity: usize) -> Option<Cell> {
        self.heap.is_plain_variable(variable).then_some(())?;
        let symbol = self.heap.store.with_arity(name.symbol(), arity);
        self.heap.cells.push(Cell::header(symbol));
        Some(Cell::structure(self.heap.cells.len() - 1))
    }

    /// Logs what the library's `clause` of `arg/3` would. False if it is not the common case.
    #[inline(always)]
    pub fn argument(&mut self, [index, term, to]: [Reg; 3], clause: ClauseId) -> bool {
        let (index, term) = (self.value(index), self.value(term));
        let exists = index.tag() == INT
            && term.tag() == STRUCTURE
            && index.address().wrapping_sub(1) < self.heap.arity_at(term.address());
        if exists {
            self.log.entries.extend_from_slice(&[clause, 1]);
            self.set(to, self.heap.at(term.address() + index.address()));
        }
        exists
    }
}
