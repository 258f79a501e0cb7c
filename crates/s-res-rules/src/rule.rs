//! One rule, and taking one after another.

use s_res_term::{Bindings, ClauseId, Molecule, Store, Term, Var, match_into, sym};

/// Invariant: the variables of `lhs` are `0..bound`. The others, `bound..width`, are body-only:
/// fresh at each step, and never instantiated.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Rule {
    pub lhs: Term,
    pub rhs: Term,
    pub bound: u32,
    pub width: u32,
    /// The clause of the first step; `None` for a rule that stands for a built-in.
    pub clause: Option<ClauseId>,
}

/// The most general way to take one rule after another.
pub struct Composition {
    pub rule: Rule,
    /// The goal between the two steps, over the variables of `rule` and maybe further ones.
    pub middle: Term,
}

impl Rule {
    pub fn new(store: &mut Store, lhs: Term, rhs: Term, clause: Option<ClauseId>) -> Self {
        let pair = store.compound(sym::MINUS, &[lhs, rhs]);
        let (pair, variables) = store.canonical(pair);
        let (lhs, rhs) = (store.args(pair)[0], store.args(pair)[1]);
        Self { lhs, rhs, bound: store.width(lhs), width: variables.len() as u32, clause }
    }

    /// `None` if no goal is rewritten by this rule to one that `next` rewrites.
    pub fn then(&self, store: &mut Store, next: &Self) -> Option<Composition> {
        let mut bindings = Bindings::new(store);
        let (first, second) =
            (bindings.open(self.lhs, self.width), bindings.open(next.lhs, next.width));
        bindings.unify(first.with(self.rhs), second).ok()?;
        let fresh: Vec<_> = (self.bound..self.width).map(Molecule::slot).collect();
        let terms =
            bindings.resolve(&[&[first], &fresh[..], &[second.with(next.rhs), second]].concat());
        let (&[lhs, ref fresh @ .., rhs, middle], bound) = (&terms[..], store.width(terms[0]))
        else {
            return None;
        };
        // Numbered by first occurrence, they follow the goal's variables only if they are still new.
        if !(bound..).zip(fresh).all(|(number, &term)| term == Term::var(Var(number))) {
            return None;
        }
        let parts = store.list(&[lhs, rhs, middle], Term::NIL);
        let parts = store.canonical(parts).0;
        let &[lhs, rhs, middle] = &store.items(parts).0[..] else { return None };
        let width = bound.max(store.width(rhs));
        Some(Composition { rule: Self { lhs, rhs, bound, width, clause: self.clause }, middle })
    }

    /// One step from `goal`. Fresh variables are numbered from `*fresh`, which moves on.
    pub fn rewrite(&self, store: &mut Store, goal: Term, fresh: &mut u32) -> Option<Term> {
        let mut images = vec![None; self.width as usize];
        match_into(store, self.lhs, goal, &mut images).ok()?;
        let first = std::mem::replace(fresh, *fresh + self.width - self.bound);
        Some(store.map_variables(self.rhs, |var| {
            images[var.index()].unwrap_or_else(|| Term::var(Var(first + var.0 - self.bound)))
        }))
    }
}
