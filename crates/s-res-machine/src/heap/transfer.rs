//! Between the heap and the store, whose terms outlive backtracking and are equal when they are
//! variants.

use dashu_int::{Sign, UBig};
use s_res_builtin::pending;
use s_res_term::{BigInt, Map, Node, Number, Numbering, Store, Term, Terms, Visited, export, sym};

use super::cell::{ATOM, Cell, INT, NUMBER, STRUCTURE};
use super::state::Heap;

/// Below this many nodes, copying a shared subterm again is cheaper than remembering it.
const SMALL: usize = 200;

/// The parts of what [`Heap::save`] gives.
pub struct Saved {
    pub term: Term,
    /// Each is `Variable = Term`.
    pub equations: Vec<Term>,
    pub pending: Vec<Term>,
}

impl Saved {
    pub fn of(store: &Store, saved: Term) -> Self {
        let [term, equations, pending] =
            store.args_of(saved, sym::CLOSED).unwrap_or([saved, Term::NIL, Term::NIL]);
        Self { term, equations: store.items(equations).0, pending: store.items(pending).0 }
    }
}

impl Heap {
    /// One stored term for `term`, its cycles and a list of pending goals; and the work it took.
    pub fn save(&mut self, term: Cell, pending: Cell) -> (Term, usize) {
        if let Some(flat) = self.save_flat(term).filter(|_| pending == Cell::NIL) {
            return (flat, 4);
        }
        let exported = export(self, &[term, pending], &mut Numbering::default());
        let (store, term, pending) = (&mut self.store, exported.terms[0], exported.terms[1]);
        if exported.equations.is_empty() && pending == Term::NIL {
            return (term, exported.work);
        }
        let equations: Vec<_> = exported
            .equations
            .iter()
            .map(|&(var, value)| store.compound(sym::EQUAL, &[Term::var(var), value]))
            .collect();
        let equations = store.list(&equations, Term::NIL);
        (store.compound(sym::CLOSED, &[term, equations, pending]), exported.work)
    }

    /// Whether saving `term` would visit about `limit` structures at most. It costs no more.
    pub fn is_within(&self, term: Cell, limit: usize) -> bool {
        let (mut stack, mut visited, mut count) = (vec![term], Visited::default(), 0);
        while let Some(term) = stack.pop().filter(|_| count <= limit) {
            let term = self.deref(term);
            if term.tag() == STRUCTURE && visited.is_new(term) {
                count += 1;
                stack.extend(
                    (1..=self.arity_at(term.address())).map(|i| self.at(term.address() + i)),
                );
            }
        }
        count <= limit
    }

    /// Most tabled calls and answers are a few atoms and integers, which need no walk.
    pub(super) fn save_flat(&mut self, term: Cell) -> Option<Term> {
        let (term, mut args) = (self.deref(term), [Term::NIL; 6]);
        let address = (term.tag() == STRUCTURE).then(|| term.address())?;
        let args = args.get_mut(..self.arity_at(address))?;
        for (i, arg) in args.iter_mut().enumerate() {
            let cell = self.deref(self.at(address + 1 + i));
            *arg = match cell.tag() {
                ATOM => Term::atom(cell.symbol()),
                INT => self.store.int(cell.value()),
                _ => return None,
            };
        }
        Some(self.store.compound(self.cells[address].symbol(), args))
    }

    /// Unifies a tuple with a new instance of a saved one.
    pub fn unify_saved(&mut self, tuple: Cell, saved: Term) -> bool {
        if self.store.functor(saved) != Some(sym::CLOSED) {
            return self.unify_stored(tuple, saved);
        }
        // Only once they are unified can it be seen which goals wait already.
        let (copy, goals) = self.instance_and_goals(saved);
        self.unify(tuple, copy) && (goals == Cell::NIL || pending::repost_new(self, goals))
    }

    /// Unifies a term with a stored one over new variables. A flat one need not be built.
    pub fn unify_stored(&mut self, term: Cell, stored: Term) -> bool {
        if !(self.store.is_flat(stored) && self.functor(term) == self.store.functor(stored)) {
            let copy = self.load(stored);
            return self.unify(term, copy);
        }
        (0..self.store.args(stored).len()).all(|i| {
            let value = self.constant(self.store.args(stored)[i]);
            value.is_some_and(|value| self.unify(self.arg(term, i), value))
        })
    }

    /// A new instance of what was saved, with its goals pending again.
    pub fn restore(&mut self, saved: Term) -> Cell {
        let (copy, goals) = self.instance_and_goals(saved);
        if goals != Cell::NIL {
            pending::repost_new(self, goals);
        }
        copy
    }

    /// The term, and the list of its goals.
    fn instance_and_goals(&mut self, saved: Term) -> (Cell, Cell) {
        let copy = self.load(saved);
        if self.store.functor(saved) != Some(sym::CLOSED) {
            return (copy, Cell::NIL);
        }
        for equation in self.items(self.arg(copy, 1)).0 {
            self.unify(self.arg(equation, 0), self.arg(equation, 1));
        }
        (self.arg(copy, 0), self.arg(copy, 2))
    }

    /// A stored term over new variables.
    pub fn load(&mut self, term: Term) -> Cell {
        self.load_sharing(term, &mut Map::default(), if self.is_mutable { 1 << 22 } else { SMALL })
    }

    /// The same, but the subterms in `known` are shared, and those past the first `small` nodes
    /// are added to it.
    pub fn load_sharing(&mut self, term: Term, known: &mut Map<Term, Cell>, small: usize) -> Cell {
        if let Some(constant) = self.constant(term) {
            return constant;
        }
        let root = self.variable().address();
        let (mut stack, mut next, mut variables) = (Vec::new(), Some((term, root)), Vec::new());
        while let Some((term, place)) = next.take().or_else(|| stack.pop()) {
            if let Some(var) = term.as_var() {
                variables.resize(variables.len().max(var.index() + 1), None);
                match variables[var.index()] {
                    Some(first) => self.cells[place] = Cell::reference(first),
                    None => variables[var.index()] = Some(place),
                }
                continue;
            }
            self.cells[place] = match (
                self.constant(term).or_else(|| known.get(&term).copied()),
                self.store.node(term),
            ) {
                (None, Node::Compound(symbol, args)) => {
                    let address = self.cells.len();
                    let header = Cell::header(symbol);
                    self.cells.push(if self.store.is_ground(term) {
                        header.with_rank(0)
                    } else {
                        header
                    });
                    self.cells.resize(address + 1 + args.len(), Cell::NEW_VARIABLE);
                    stack.extend((1..args.len()).rev().map(|i| (args[i], address + 1 + i)));
                    next = Some((args[0], address + 1));
                    if address - root >= small {
                        known.insert(term, Cell::structure(address));
                    }
                    Cell::structure(address)
                }
                (found, _) => found.unwrap_or(Cell::NIL),
            };
        }
        self.at(root)
    }

    /// The cell for a term that is neither a variable nor compound.
    #[inline]
    pub fn constant(&mut self, term: Term) -> Option<Cell> {
        match self.store.node(term) {
            Node::Atom(symbol) => Some(Cell::atom(symbol)),
            Node::Int(value) => Some(self.new_number(Number::Int(value))),
            Node::Number(number) => Some(self.boxed(&number.clone())),
            Node::Str(text) => Some(Cell::string(text)),
            Node::Var(_) | Node::Compound(..) => None,
        }
    }

    /// A float is its two halves; an integer is its sign, and its magnitude in 32-bit digits.
    pub(super) fn boxed(&mut self, number: &Number) -> Cell {
        let Some(integer) = number.to_integer() else { return self.float(number.to_float()) };
        let (sign, magnitude) = integer.into_parts();
        let digit = |bytes: &[u8]| {
            Cell::count(bytes.iter().rfold(0, |digit, &byte| digit << 8 | usize::from(byte)))
        };
        let sign = Cell::count(usize::from(sign == Sign::Negative));
        let digits: Vec<_> =
            std::iter::once(sign).chain(magnitude.to_le_bytes().chunks(4).map(digit)).collect();
        let symbol = self.store.with_arity(sym::BIG, digits.len());
        Cell::pointer(NUMBER, self.structure(symbol, &digits).address())
    }

    #[inline]
    pub fn float(&mut self, value: f64) -> Cell {
        let halves = [value.to_bits() >> 32, value.to_bits() & 0xffff_ffff]
            .map(|half| Cell::count(half as usize));
        Cell::pointer(NUMBER, self.structure(sym::FLOAT, &halves).address())
    }

    /// The value of a dereferenced term, if it is a float.
    #[inline]
    pub fn as_float(&self, term: Cell) -> Option<f64> {
        let half = |i: usize| self.cells[term.address() + i].value() as u64;
        (term.tag() == NUMBER && self.cells[term.address()].symbol() == sym::FLOAT)
            .then(|| f64::from_bits(half(1) << 32 | half(2)))
    }

    pub(super) fn unboxed(&self, term: Cell) -> Number {
        self.as_float(term).map(Number::Float).unwrap_or_else(|| {
            let parts = &self.cells[term.address() + 1..][..self.arity_at(term.address())];
            let bytes: Vec<u8> = parts[1..]
                .iter()
                .flat_map(|digit: &Cell| (digit.value() as u32).to_le_bytes())
                .collect();
            let sign = if parts[0].value() == 0 { Sign::Positive } else { Sign::Negative };
            BigInt::from_parts(sign, UBig::from_le_bytes(&bytes)).into()
        })
    }
}
