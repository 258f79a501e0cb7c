//! Evidence that the roots of a theory have no solution.
//!
//! It is a set of conjunctions that is closed under the steps. Suppose that some have solutions, and
//! take one whose atoms have the smallest proofs in all. Its step leads to another with a solution,
//! no larger, and within a few steps to a smaller one. So none has any.

use s_res_term::{Store, Symbol, Term};

use crate::sizes::Sizes;

#[derive(Clone, Debug, Default)]
pub struct Refutation {
    pub goals: Vec<Barren>,
    /// For each root of the theory, the goal that covers it.
    pub roots: Vec<usize>,
    pub models: Vec<FiniteModel>,
    pub sizes: Vec<Sizes>,
}

/// A conjunction without a solution.
#[derive(Clone, Debug)]
pub struct Barren {
    pub literals: Vec<Term>,
    pub reason: Reason,
    /// For each case of its step, the goal that covers it.
    pub next: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The resolvents on this literal.
    Unfold(usize),
    /// These terms differ, or are equal.
    Compare(Term, Term),
    /// It is false in this model.
    Model(usize),
    /// It breaks these relations between sizes.
    Sizes(usize),
}

/// What a term that is no variable starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    Constant(Term),
    Function(Symbol),
}

impl Root {
    pub fn of(store: &Store, term: Term) -> Self {
        let symbol = store.functor(term).filter(|_| !store.args(term).is_empty());
        symbol.map_or(Self::Constant(term), Self::Function)
    }

    pub fn arity(self, store: &Store) -> usize {
        if let Self::Function(symbol) = self { store.arity(symbol) } else { 0 }
    }
}

/// An interpretation over `0..size`. A table has an entry for each tuple of arguments, in
/// lexicographic order. A symbol without one is 0, or false.
#[derive(Clone, Debug, Default)]
pub struct FiniteModel {
    pub size: usize,
    pub functions: Vec<(Root, Vec<usize>)>,
    pub relations: Vec<(Root, Vec<bool>)>,
}
