//! The heap as the built-ins see it.

use s_res_builtin::{Host, holds, term_variables};
use s_res_term::{Constraints, Number, Room, Shape, Status, Store, Symbol, Term, Terms, sym};

use super::cell::{ATOM, Cell, INT, NUMBER, REFERENCE, STRUCTURE};
use super::state::{Heap, PENDING, STATUS};

impl Terms for Heap {
    type Ref = Cell;

    fn store(&self) -> &Store {
        &self.store
    }

    fn store_mut(&mut self) -> &mut Store {
        &mut self.store
    }

    #[inline]
    fn walk(&self, term: Cell) -> Cell {
        self.deref(term)
    }

    #[inline]
    fn shape(&self, term: Cell) -> Shape {
        let term = self.deref(term);
        match term.tag() {
            REFERENCE => Shape::Var(term.address()),
            STRUCTURE => Shape::Compound(self.cells[term.address()].symbol()),
            ATOM => Shape::Atom(term.symbol()),
            INT => Shape::Int(term.value()),
            NUMBER => self.shape_of_boxed(term),
            _ => Shape::Str(term.text()),
        }
    }

    #[inline]
    fn arg(&self, term: Cell, index: usize) -> Cell {
        self.at(self.deref(term).address() + 1 + index)
    }

    #[inline]
    fn number(&self, term: Cell) -> Option<Number> {
        let term = self.deref(term);
        match term.tag() {
            INT => Some(Number::Int(term.value())),
            NUMBER => Some(self.unboxed(term)),
            _ => None,
        }
    }

    fn is_known_ground(&self, term: Cell) -> bool {
        term.tag() == STRUCTURE && self.cells[term.address()].rank() == 0
    }

    fn is_reference(&self, term: Cell) -> bool {
        term.tag() == REFERENCE
    }

    fn new_variable(&mut self) -> Cell {
        self.variable()
    }

    #[inline]
    fn new_number(&mut self, number: Number) -> Cell {
        let small = if let Number::Int(value) = number { Cell::int(value) } else { None };
        small.unwrap_or_else(|| self.boxed(&number))
    }

    fn new_string(&mut self, text: Symbol) -> Cell {
        Cell::string(text)
    }

    #[inline]
    fn new_compound(&mut self, symbol: Symbol, args: &[Cell]) -> Cell {
        self.structure(symbol, args)
    }
}

impl Heap {
    #[cold]
    fn shape_of_boxed(&self, term: Cell) -> Shape {
        let may_fit =
            self.cells[term.address()].symbol() != sym::FLOAT && self.arity_at(term.address()) <= 3;
        if may_fit && let Number::Int(value) = self.unboxed(term) {
            Shape::Int(value)
        } else {
            Shape::Number
        }
    }
}

#[inline(always)]
pub fn status_in(cells: &[Cell]) -> Status {
    let bits = cells[STATUS].address();
    Status { height: (bits >> 2) as u32, is_live: bits & 2 != 0, is_ready: bits & 1 != 0 }
}

impl Host for Heap {
    fn unify(&mut self, a: Cell, b: Cell) -> bool {
        Heap::unify(self, a, b)
    }

    fn unifier(&mut self, a: Cell, b: Cell) -> Option<Vec<Cell>> {
        Heap::unifier(self, a, b)
    }

    fn copy(&mut self, term: Cell) -> Cell {
        Heap::copy(self, term)
    }

    fn import(&mut self, term: Term, _width: u32) -> Cell {
        self.load(term)
    }

    fn instance(&mut self, term: Term) -> Cell {
        self.load(term)
    }

    fn flat(&mut self, term: Cell) -> Option<Term> {
        self.save_flat(term)
    }

    fn set_argument(&mut self, term: Cell, index: usize, value: Cell, lasts: bool) -> bool {
        let (term, mut value) = (self.deref(term), self.deref(value));
        let (address, is_ground) =
            (term.address() + 1 + index, term_variables(self, value).is_empty());
        if address < self.floor || holds(self, value, term) || (lasts && !is_ground) {
            return false;
        }
        if !is_ground {
            self.with_binder(|binder| binder.heap.forget_ranks(binder.cells));
        } else if lasts && value.is_pointer() {
            let copy = self.save(value, Cell::NIL).0;
            (value, self.has_lasting_term) = (self.load(copy), true);
        }
        match lasts {
            _ if self.deref(self.at(address)) == value => {}
            true => self.cells[address] = value,
            false => self.overwrite(address, value),
        }
        true
    }

    fn attempt<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        self.tentatively(false, action)
    }

    fn charge(&mut self, steps: u64) {
        self.work += steps;
    }

    #[inline(always)]
    fn status(&self) -> Status {
        status_in(&self.cells)
    }

    fn set_status(&mut self, Status { height, is_live, is_ready }: Status) {
        let bits = (height as usize) << 2 | usize::from(is_live) << 1 | usize::from(is_ready);
        self.overwrite(STATUS, Cell::count(bits));
    }

    fn constraints(&mut self) -> &mut Option<Box<Constraints<Cell>>> {
        &mut self.constraints
    }

    fn attribute(&self, variable: Cell) -> Option<u32> {
        self.cells[variable.address()].attribute()
    }

    fn attach(&mut self, variable: Cell, attribute: u32) {
        self.overwrite(
            variable.address(),
            self.cells[variable.address()].with_attribute(attribute),
        );
    }

    fn next_bound(&mut self) -> Option<u32> {
        self.bound.pop()
    }

    fn room(&self) -> Room {
        Room { bytes: self.room.bytes.saturating_sub(self.bytes()), ..self.room }
    }

    fn pending(&self) -> Cell {
        self.cells[PENDING]
    }

    fn set_pending(&mut self, list: Cell) {
        self.overwrite(PENDING, list);
    }

    fn watch(&mut self, variable: Cell) {
        self.cells[variable.address()] = self.cells[variable.address()].watched();
    }
}
