//! Unification on the heap.

use s_res_builtin::pending;
use s_res_term::Visited;

use super::cell::{Cell, NUMBER, REFERENCE, STRUCTURE, UNRANKED};
use super::state::Heap;

/// How many structures are unified before a walk looks out for cycles.
const SHORT_WALK: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Unified {
    /// It may leave bindings, which backtracking undoes.
    No,
    Yes,
    /// Yes, if [`Heap::recheck`] agrees: a variable with constraints has been bound.
    Pending,
}

impl From<bool> for Unified {
    #[inline(always)]
    fn from(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

/// A heap whose cells have been taken out, so that the compiler can keep their address in a register.
pub struct Binder<'h> {
    pub cells: &'h mut [Cell],
    pub heap: &'h mut Heap,
}

impl Binder<'_> {
    #[inline(always)]
    pub fn unify(&mut self, a: Cell, b: Cell) -> Unified {
        let (a, b) = (a.followed(self.cells), b.followed(self.cells));
        self.unify_roots(a, b).unwrap_or_else(
            #[inline(always)]
            || unify_structures(self.cells, self.heap, a, b),
        )
    }

    /// `constant` is atomic or ground.
    #[inline(always)]
    pub fn unify_constant(&mut self, term: Cell, constant: Cell) -> Unified {
        let term = term.followed(self.cells);
        if term == constant {
            Unified::Yes
        } else if term.tag() == REFERENCE {
            self.assign(term.address(), constant)
        } else if constant.is_pointer() && term.tag() == constant.tag() {
            unify_structures(self.cells, self.heap, term, constant)
        } else {
            Unified::No
        }
    }

    /// `None` if it depends on the arguments.
    #[inline(always)]
    fn unify_roots(&mut self, a: Cell, b: Cell) -> Option<Unified> {
        let (variable, value) = match (a.tag(), b.tag()) {
            _ if a == b => return Some(Unified::Yes),
            (REFERENCE, REFERENCE) => {
                return Some(
                    self.alias(a.address().max(b.address()), a.address().min(b.address())),
                );
            }
            (REFERENCE, _) => (a, b),
            (_, REFERENCE) => (b, a),
            (STRUCTURE, STRUCTURE) | (NUMBER, NUMBER) => return None,
            _ => return Some(Unified::No),
        };
        Some(self.bind(variable.address(), value))
    }

    /// The dereferenced terms at two addresses.
    #[inline(always)]
    fn terms_at(&self, left: usize, right: usize) -> (Cell, Cell) {
        (Cell::value_at(self.cells, left), Cell::value_at(self.cells, right))
    }

    /// Most structures are small, so it takes their arguments in place as long as it can.
    #[inline(always)]
    fn unify_arguments(&mut self, mut a: Cell, mut b: Cell) -> bool {
        for _ in 0..SHORT_WALK {
            let (left, right) = (a.address(), b.address());
            let symbol = self.cells[left].symbol();
            if symbol != self.cells[right].symbol() {
                return false;
            }
            let arity = self.heap.store.arity(symbol);
            for i in 1..arity + 1 {
                let (inner, other) = self.terms_at(left + i, right + i);
                match self.unify_roots(inner, other) {
                    Some(Unified::No) => return false,
                    Some(_) if i == arity => return true,
                    Some(_) => {}
                    None if i == arity => (a, b) = (inner, other),
                    None => return unify_deeply(self.cells, self.heap, a, b),
                }
            }
        }
        unify_deeply(self.cells, self.heap, a, b)
    }

    /// Binds an unbound variable to a dereferenced term that is not a variable.
    #[inline(always)]
    pub fn bind(&mut self, variable: usize, value: Cell) -> Unified {
        if value.tag() == STRUCTURE && !self.is_free_of(value, variable) {
            return Unified::No;
        }
        self.assign(variable, value)
    }

    /// The same for a structure just built, whose dereferenced `arguments` are all in it but new
    /// variables. The structure stays unranked if it can, which keeps those cheap to bind.
    #[inline(always)]
    pub fn bind_new<const N: usize>(
        &mut self,
        variable: usize,
        structure: Cell,
        arguments: [Option<Cell>; N],
    ) -> Unified {
        if self.cells[variable].rank() != UNRANKED {
            return self.bind(variable, structure);
        }
        for argument in arguments {
            if let Some(argument) = argument
                && !self.admits(argument, variable)
            {
                return Unified::No;
            }
        }
        self.assign(variable, structure)
    }

    /// The same for a structure of any arity, with dereferenced arguments.
    #[inline(always)]
    pub fn bind_built(&mut self, variable: usize, structure: Cell, arity: usize) -> Unified {
        if self.cells[variable].rank() != UNRANKED {
            return self.bind(variable, structure);
        }
        for address in structure.address() + 1..structure.address() + 1 + arity {
            if !self.admits(self.cells[address], variable) {
                return Unified::No;
            }
        }
        self.assign(variable, structure)
    }

    /// The same, where the occurs check is known to pass.
    #[inline(always)]
    pub fn assign(&mut self, variable: usize, value: Cell) -> Unified {
        let unbound = std::mem::replace(&mut self.cells[variable], value);
        self.heap.remember(variable, unbound);
        if unbound.is_watched() { self.heap.wake(unbound) } else { Unified::Yes }
    }

    #[inline(always)]
    fn alias(&mut self, newer: usize, older: usize) -> Unified {
        let rank = self.cells[newer].rank();
        if rank != UNRANKED && rank < self.cells[older].rank() {
            self.cells[older] = self.cells[older].with_rank(rank);
        }
        self.assign(newer, Cell::reference(older))
    }
}

#[inline(never)]
fn unify_structures(cells: &mut [Cell], heap: &mut Heap, a: Cell, b: Cell) -> Unified {
    let before = heap.bound.len();
    if !(Binder { cells, heap }).unify_arguments(a, b) {
        heap.bound.truncate(before);
        return Unified::No;
    }
    if heap.bound.len() > before { Unified::Pending } else { Unified::Yes }
}

#[inline(never)]
fn unify_deeply(cells: &mut [Cell], heap: &mut Heap, a: Cell, b: Cell) -> bool {
    let (mut binder, mut visited, mut next) =
        (Binder { cells, heap }, Visited::default(), Some((a, b)));
    while let Some((a, b)) = next.take().or_else(|| binder.heap.pairs.pop()) {
        let (left, right) = (a.address(), b.address());
        let symbol = binder.cells[left].symbol();
        let mut agrees = symbol == binder.cells[right].symbol();
        let arity =
            if agrees && visited.is_new((a, b)) { binder.heap.store.arity(symbol) } else { 0 };
        for i in (1..arity + 1).rev() {
            let (a, b) = binder.terms_at(left + i, right + i);
            match binder.unify_roots(a, b) {
                Some(Unified::No) => {
                    agrees = false;
                    break;
                }
                Some(_) => {}
                None => binder.heap.pairs.extend(next.replace((a, b))),
            }
        }
        if !agrees {
            binder.heap.pairs.clear();
            return false;
        }
    }
    true
}

impl Heap {
    #[inline(always)]
    pub fn with_binder<T>(&mut self, action: impl FnOnce(&mut Binder) -> T) -> T {
        let mut cells = std::mem::take(&mut self.cells);
        let result = action(&mut Binder { cells: &mut cells, heap: self });
        self.cells = cells;
        result
    }

    /// Whether a binding holds, with the constraints that it meets.
    #[inline(always)]
    pub fn binds(&mut self, action: impl FnOnce(&mut Binder) -> Unified) -> bool {
        match self.with_binder(action) {
            Unified::Pending => self.recheck(),
            unified => unified == Unified::Yes,
        }
    }

    /// A failure may leave bindings, which backtracking undoes.
    #[inline(never)]
    pub fn unify(&mut self, a: Cell, b: Cell) -> bool {
        self.binds(|binder| binder.unify(a, b))
    }

    #[cold]
    fn wake(&mut self, unbound: Cell) -> Unified {
        self.woken |= !self.trying;
        let Some(attribute) = unbound.attribute().filter(|_| !self.trying) else {
            return Unified::Yes;
        };
        self.bound.push(attribute);
        Unified::Pending
    }

    /// Shows the constraints the variables that have been bound.
    #[cold]
    pub fn recheck(&mut self) -> bool {
        // If the constraints themselves have bound them, they go on to them next.
        self.constraints.is_none() || pending::recheck(self)
    }

    /// Notes a look at a term, if it is a variable that a pending goal waits for.
    pub fn look_at(&mut self, term: Cell) {
        self.woken |= term.tag() == REFERENCE && self.cells[term.address()].is_watched();
    }

    /// The variables that unifying would bind; `None` if it would fail.
    pub fn unifier(&mut self, a: Cell, b: Cell) -> Option<Vec<Cell>> {
        self.tentatively(true, |heap| {
            let start = heap.trail.len();
            heap.unify(a, b).then(|| {
                heap.trail[start..]
                    .iter()
                    .map(|&(address, _)| Cell::reference(address as usize))
                    .collect()
            })
        })
    }
}
