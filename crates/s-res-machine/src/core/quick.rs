//! The common cases of the built-ins on terms, without the work that a built-in in general needs.

use s_res_builtin::Builtin;
use s_res_term::{ClauseId, Symbol, sym};

use super::arithmetic::compare;
use super::hot::Hot;
use super::state::Core;
use crate::code::{PredicateId, Reg};
use crate::heap::cell::{ATOM, INT, NUMBER, REFERENCE, STRUCTURE};
use crate::heap::{Cell, Unified};

/// A wider term is built in the general way, which looks at the limits.
const MAX_WIDTH: i64 = 32;

/// `None` if the tag of the dereferenced term does not tell.
#[inline(always)]
pub fn has_type(test: Builtin, term: Cell) -> Option<bool> {
    let (tag, is_atom) = (term.tag(), term.tag() == ATOM && term != Cell::NIL);
    Some(match test {
        Builtin::Var => tag == REFERENCE,
        Builtin::Nonvar => tag != REFERENCE,
        Builtin::Atomic => tag != REFERENCE && tag != STRUCTURE,
        Builtin::Atom => is_atom,
        Builtin::Compound => tag == STRUCTURE,
        Builtin::Callable => is_atom || tag == STRUCTURE,
        Builtin::Number => tag == INT || tag == NUMBER,
        Builtin::Integer if tag != NUMBER => tag == INT,
        _ => return None,
    })
}

impl Hot<'_, '_> {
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
            (Builtin::Functor, &[term, name, arity]) => {
                let args = [self.value(term), self.value(name), self.value(arity)];
                self.whole(|core| core.functor(args))
            }
            (Builtin::Univ, &[term, parts]) => {
                let (term, parts) = (self.value(term), self.value(parts));
                self.whole(|core| core.univ(term, parts))
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn has_type(&self, test: Builtin, reg: Reg) -> Option<bool> {
        let term = self.value(reg);
        let is_watched = term.tag() == REFERENCE && !term.is_plain_variable(&self.cells);
        if is_watched { None } else { has_type(test, term) }
    }

    /// `None` if a constraint has a say.
    #[inline(always)]
    pub fn test_constant(&mut self, reg: Reg, value: Cell) -> Option<bool> {
        let term = self.value(reg);
        if term.tag() != REFERENCE {
            return Some(term == value);
        }
        term.is_plain_variable(&self.cells).then_some(())?;
        Some(self.binder().assign(term.address(), value) == Unified::Yes)
    }

    #[inline(always)]
    fn are_same(&self, a: Reg, b: Reg) -> Option<bool> {
        let (a, b) = (self.value(a), self.value(b));
        let is_simple = |term: Cell| matches!(term.tag(), ATOM | INT);
        let are_bound = a.tag() != REFERENCE && b.tag() != REFERENCE;
        (are_bound && (is_simple(a) || is_simple(b))).then_some(a == b)
    }

    #[inline(always)]
    fn order(&mut self, order: Reg, a: Reg, b: Reg) -> Option<bool> {
        let (order, mut a, mut b) = (self.value(order), self.value(a), self.value(b));
        order.is_plain_variable(&self.cells).then_some(())?;
        // Keys are mostly integers, or start with one.
        if a.tag() == STRUCTURE && self.is_like(b, self.cells[a.address()].symbol()) {
            a = Cell::value_at(&self.cells, a.address() + 1);
            b = Cell::value_at(&self.cells, b.address() + 1);
            (a != b).then_some(())?;
        }
        (a.tag() == INT && b.tag() == INT).then_some(())?;
        let name = Cell::atom(sym::of_order(a.value().cmp(&b.value())));
        let unified = self.binder().assign(order.address(), name);
        Some(self.holds(unified))
    }

    /// Logs what the library's `clause` of `arg/3` would. False if it is not the common case.
    #[inline(always)]
    pub fn argument(&mut self, [index, term, to]: [Reg; 3], clause: ClauseId) -> bool {
        let (index, term) = (self.value(index), self.value(term));
        let exists = index.tag() == INT
            && term.tag() == STRUCTURE
            && index.address().wrapping_sub(1)
                < self.core.heap.store.arity(self.cells[term.address()].symbol());
        if exists {
            self.core.log.entries.extend_from_slice(&[clause, 1]);
            self.set(to, self.at(term.address() + index.address()));
        }
        exists
    }

    /// Sets up `call/N`, if it calls what the latest one did.
    #[inline(always)]
    pub fn call_again(&mut self, call: Symbol) -> Option<PredicateId> {
        let (term, closure) = (self.value(0), self.core.closure?);
        let is_same = term == Cell::atom(closure.name) || self.is_like(term, closure.name);
        (is_same && closure.call == call).then_some(())?;
        closure.spread(&self.cells, &mut self.core.regs, term);
        Some(closure.predicate)
    }
}

impl Core<'_> {
    fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool {
        self.heap.binds(|binder| binder.unify_constant(term, constant))
    }

    #[inline(never)]
    fn functor(&mut self, [term, name, arity]: [Cell; 3]) -> Option<bool> {
        let (own, count) = match (term.tag(), name.tag(), arity.tag()) {
            (STRUCTURE | ATOM | INT, ..) => self.root_of(term),
            (_, ATOM, INT) if (1..MAX_WIDTH).contains(&arity.value()) => {
                let structure = self.begin(term, name, arity.address())?;
                self.heap
                    .cells
                    .resize(structure.address() + 1 + arity.address(), Cell::NEW_VARIABLE);
                return Some(
                    self.heap.binds(|binder| binder.bind_new(term.address(), structure, [])),
                );
            }
            _ => return None,
        };
        Some(self.unify_constant(name, own) && self.unify_constant(arity, Cell::count(count)))
    }

    #[inline(never)]
    fn univ(&mut self, term: Cell, parts: Cell) -> Option<bool> {
        if matches!(term.tag(), STRUCTURE | ATOM | INT) {
            let (name, arity) = self.root_of(term);
            let is_pair =
                parts.tag() == STRUCTURE && self.heap.cells[parts.address()].symbol() == sym::CONS;
            let part = |i| Cell::value_at(&self.heap.cells, parts.address() + i);
            let (first, tail) = if is_pair { (part(1), part(2)) } else { (name, parts) };
            (arity < MAX_WIDTH as usize && tail.is_plain_variable(&self.heap.cells))
                .then_some(())?;
            let mut list = Cell::NIL;
            for i in (1..arity + 1).rev() {
                list = self.heap.structure(sym::CONS, &[self.heap.at(term.address() + i), list]);
            }
            if !is_pair {
                list = self.heap.structure(sym::CONS, &[name, list]);
            }
            return Some(self.unify_constant(first, name) && self.heap.unify(tail, list));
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
        Some(self.heap.binds(|binder| binder.bind_built(term.address(), structure, count - 1)))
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
        variable.is_plain_variable(&self.heap.cells).then_some(())?;
        let symbol = self.heap.store.with_arity(name.symbol(), arity);
        self.heap.cells.push(Cell::header(symbol));
        Some(Cell::structure(self.heap.cells.len() - 1))
    }
}
