//! One view of terms with bound variables, wherever they live. Built-ins, copying and printing
//! are written once against it.

use std::hash::Hash;

use crate::{Number, Set, Store, Symbol, Term, sym};

/// The root of a term, after following bindings.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Shape {
    /// An unbound variable, with its age.
    Var(usize),
    Atom(Symbol),
    Int(i64),
    /// A float, or an integer that does not fit `Int`.
    Number,
    Str(Symbol),
    Compound(Symbol),
}

/// A space of terms, which may be cyclic.
pub trait Terms {
    type Ref: Copy + Eq + Hash;

    fn store(&self) -> &Store;
    fn store_mut(&mut self) -> &mut Store;
    /// Follows bindings. Two walked references to one variable are equal.
    fn walk(&self, term: Self::Ref) -> Self::Ref;
    fn shape(&self, term: Self::Ref) -> Shape;
    /// An argument of a compound term, not yet walked.
    fn arg(&self, term: Self::Ref, index: usize) -> Self::Ref;
    fn number(&self, term: Self::Ref) -> Option<Number>;
    /// The stored form of a walked term, where it is at hand.
    fn stored(&self, _term: Self::Ref) -> Option<Term> {
        None
    }

    /// Whether a term that is not yet walked is written as a variable, bound or not.
    fn is_reference(&self, term: Self::Ref) -> bool;

    /// True only for a walked term without variables.
    fn is_known_ground(&self, term: Self::Ref) -> bool {
        self.stored(term).is_some()
    }

    fn new_variable(&mut self) -> Self::Ref;
    fn new_number(&mut self, number: Number) -> Self::Ref;
    fn new_string(&mut self, text: Symbol) -> Self::Ref;
    /// An atom if `args` is empty.
    fn new_compound(&mut self, symbol: Symbol, args: &[Self::Ref]) -> Self::Ref;

    fn functor(&self, term: Self::Ref) -> Option<Symbol> {
        match self.shape(term) {
            Shape::Atom(symbol) | Shape::Compound(symbol) => Some(symbol),
            _ => None,
        }
    }

    fn is_variable(&self, term: Self::Ref) -> bool {
        matches!(self.shape(term), Shape::Var(_))
    }

    fn arguments(&self, term: Self::Ref) -> Vec<Self::Ref> {
        let arity = self.functor(term).map_or(0, |symbol| self.store().arity(symbol));
        (0..arity).map(|i| self.arg(term, i)).collect()
    }

    /// The two arguments of `term` if its root is `symbol`.
    fn pair(&self, term: Self::Ref, symbol: Symbol) -> Option<(Self::Ref, Self::Ref)> {
        (self.shape(term) == Shape::Compound(symbol))
            .then(|| (self.arg(term, 0), self.arg(term, 1)))
    }

    fn new_named(&mut self, name: &str, args: &[Self::Ref]) -> Self::Ref {
        let symbol = self.store_mut().symbol(name, args.len());
        self.new_compound(symbol, args)
    }

    fn new_list(&mut self, items: &[Self::Ref]) -> Self::Ref {
        let nil = self.new_compound(sym::NIL, &[]);
        items.iter().rfold(nil, |tail, &item| self.new_compound(sym::CONS, &[item, tail]))
    }

    /// The items of a list and its tail. A cyclic list ends, after some rounds, in a list cell.
    fn items(&self, list: Self::Ref) -> (Vec<Self::Ref>, Self::Ref) {
        let (mut items, mut list) = (Vec::new(), self.walk(list));
        let mut milestone = list;
        while let Some((item, rest)) = self.pair(list, sym::CONS) {
            items.push(item);
            list = self.walk(rest);
            if list == milestone {
                break;
            }
            if items.len().is_power_of_two() {
                milestone = list;
            }
        }
        (items, list)
    }
}

/// Keeps a walk from costing the unfolded size of shared or cyclic terms. Short walks pay
/// nothing, and long ones record one place in 16, so the walk takes at most 16 times the number
/// of distinct places.
pub struct Visited<T> {
    count: usize,
    seen: Set<T>,
}

impl<T> Default for Visited<T> {
    fn default() -> Self {
        Self { count: 0, seen: Set::default() }
    }
}

impl<T: Eq + Hash> Visited<T> {
    /// False only for a place that was visited before.
    #[inline]
    pub fn is_new(&mut self, place: T) -> bool {
        self.count += 1;
        self.count < 256 || self.record(place)
    }

    fn record(&mut self, place: T) -> bool {
        if self.seen.contains(&place) {
            self.count -= 1;
            return false;
        }
        if self.count.is_multiple_of(16) {
            self.seen.insert(place);
        }
        true
    }
}
