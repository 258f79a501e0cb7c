//! Unification on the heap.

use s_res_builtin::pending;
use s_res_term::Visited;

use super::cell::{Cell, NUMBER, REFERENCE, STRUCTURE, UNRANKED};
use super::state::Heap;

/// How many last arguments are followed before a walk looks out for cycles.
const SHORT_WALK: usize = 64;

impl Heap {
    /// A failure may leave bindings, which backtracking undoes.
    #[inline(always)]
    pub fn unify(&mut self, a: Cell, b: Cell) -> bool {
        let (a, b) = (self.deref(a), self.deref(b));
        self.unify_roots(a, b).unwrap_or_else(|| self.unify_arguments(a, b))
    }

    /// The same, for callers that should stay small.
    #[inline(never)]
    pub fn unify_terms(&mut self, a: Cell, b: Cell) -> bool {
        self.unify(a, b)
    }

    /// `None` if it depends on the arguments.
    #[inline(always)]
    fn unify_roots(&mut self, a: Cell, b: Cell) -> Option<bool> {
        Some(match (a.tag(), b.tag()) {
            _ if a == b => true,
            (REFERENCE, REFERENCE) => {
                self.alias(a.address().max(b.address()), a.address().min(b.address()))
            }
            (REFERENCE, _) => self.bind(a.address(), b),
            (_, REFERENCE) => self.bind(b.address(), a),
            (STRUCTURE, STRUCTURE) | (NUMBER, NUMBER) => return None,
            _ => false,
        })
    }

    /// Most structures are small, so it takes their arguments in place as long as it can.
    #[inline(never)]
    fn unify_arguments(&mut self, mut a: Cell, mut b: Cell) -> bool {
        for _ in 0..SHORT_WALK {
            let (left, right) = (a.address(), b.address());
            if self.cells[left].symbol() != self.cells[right].symbol() {
                return false;
            }
            let arity = self.arity_at(left);
            for i in 1..arity + 1 {
                let (inner, other) =
                    (self.deref(self.at(left + i)), self.deref(self.at(right + i)));
                match self.unify_roots(inner, other) {
                    Some(true) if i == arity => return true,
                    Some(true) => {}
                    Some(false) => return false,
                    None if i == arity => (a, b) = (inner, other),
                    None => return self.unify_deeply(a, b),
                }
            }
        }
        self.unify_deeply(a, b)
    }

    #[inline(never)]
    fn unify_deeply(&mut self, a: Cell, b: Cell) -> bool {
        let (base, mut visited, mut next) = (self.pairs.len(), Visited::default(), Some((a, b)));
        while let Some((a, b)) =
            next.take().or_else(|| (self.pairs.len() > base).then(|| self.pairs.pop())?)
        {
            let (left, right) = (a.address(), b.address());
            let mut agrees = self.cells[left].symbol() == self.cells[right].symbol();
            let arity = if agrees && visited.is_new((a, b)) { self.arity_at(left) } else { 0 };
            for i in (1..=arity).rev() {
                let (a, b) = (self.deref(self.at(left + i)), self.deref(self.at(right + i)));
                match self.unify_roots(a, b) {
                    Some(true) => {}
                    Some(false) => {
                        agrees = false;
                        break;
                    }
                    None => self.pairs.extend(next.replace((a, b))),
                }
            }
            if !agrees {
                self.pairs.truncate(base);
                return false;
            }
        }
        true
    }

    /// Binds an unbound variable to a dereferenced term that is not a variable.
    #[inline(always)]
    pub fn bind(&mut self, variable: usize, value: Cell) -> bool {
        (value.tag() != STRUCTURE || self.is_free_of(value, variable))
            && self.assign(variable, value)
    }

    /// The same for a structure whose arguments are all new variables.
    #[inline(always)]
    pub fn bind_blank(&mut self, variable: usize, structure: Cell) -> bool {
        match self.cells[variable].rank() {
            UNRANKED => self.assign(variable, structure),
            _ => self.bind(variable, structure),
        }
    }

    /// The same, where the occurs check is known to pass.
    #[inline(always)]
    pub fn assign(&mut self, variable: usize, value: Cell) -> bool {
        let unbound = self.cells[variable];
        self.overwrite(variable, value);
        !unbound.is_watched() || self.wake(unbound)
    }

    #[inline(always)]
    fn alias(&mut self, newer: usize, older: usize) -> bool {
        let rank = self.cells[newer].rank();
        if rank != UNRANKED && rank < self.cells[older].rank() {
            self.cells[older] = self.cells[older].with_rank(rank);
        }
        self.assign(newer, Cell::reference(older))
    }

    #[cold]
    fn wake(&mut self, unbound: Cell) -> bool {
        self.woken |= !self.trying;
        let Some(attribute) = unbound.attribute().filter(|_| !self.trying) else { return true };
        self.bound.push(attribute);
        // If the constraints themselves have bound it, they go on to it next.
        self.constraints.is_none() || pending::recheck(self)
    }

    /// Notes a look at a term, if it is a variable that a pending goal waits for.
    #[inline(always)]
    pub fn look_at(&mut self, term: Cell) {
        if term.tag() == REFERENCE && self.cells[term.address()].is_watched() {
            self.woken = true;
        }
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
