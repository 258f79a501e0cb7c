//! What an index knows of a term.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, Hasher};

use crate::{Node, Shape, Store, Symbol, Term, Terms};

/// Sums up the root of a term. Terms with different keys do not unify.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Key(u64);

impl Key {
    pub fn symbol(symbol: Symbol) -> Self {
        Self((symbol.index() as u64) << 2)
    }

    /// Not of a root, but of all of a ground term. Such keys are compared only with each other.
    pub fn whole(term: Term) -> Self {
        Self(u64::from(term.to_bits()) << 2)
    }

    fn int(value: i64) -> Self {
        Self((value as u64) << 2 | 1)
    }

    fn string(text: Symbol) -> Self {
        Self(Self::symbol(text).0 | 2)
    }

    fn float(value: f64) -> Self {
        Self(value.to_bits() | 3)
    }

    pub fn of(store: &Store, term: Term) -> Option<Self> {
        match store.node(term) {
            Node::Var(_) => None,
            Node::Str(text) => Some(Self::string(text)),
            Node::Atom(symbol) | Node::Compound(symbol, _) => Some(Self::symbol(symbol)),
            Node::Int(value) => Some(Self::int(value)),
            Node::Number(number) => Some(Self::float(number.to_float())),
        }
    }

    /// The key at `address` in `term`, unless a variable or a leaf comes first.
    pub fn at<T: Terms>(space: &T, mut term: T::Ref, address: &[u32]) -> Option<Self> {
        for &step in address {
            let Shape::Compound(symbol) = space.shape(term) else { return None };
            if step as usize >= space.store().arity(symbol) {
                return None;
            }
            term = space.arg(term, step as usize);
        }
        match space.shape(term) {
            Shape::Var(_) => None,
            Shape::Str(text) => Some(Self::string(text)),
            Shape::Atom(symbol) | Shape::Compound(symbol) => Some(Self::symbol(symbol)),
            Shape::Int(value) => Some(Self::int(value)),
            Shape::Number => space.number(term).map(|number| Self::float(number.to_float())),
        }
    }

    /// False if the roots of some argument tell an atom from a head of its predicate.
    pub fn may_unify<T: Terms>(space: &T, atom: T::Ref, head: Term) -> bool {
        (0..).zip(space.store().args(head)).all(|(i, &arg)| {
            let own = Self::of(space.store(), arg);
            own.is_none_or(|own| Self::at(space, atom, &[i]).is_none_or(|given| given == own))
        })
    }

    /// How many keys of the same sort lie between `low` and this one.
    #[inline]
    pub(crate) fn above(self, low: Self) -> u64 {
        self.0.wrapping_sub(low.0).rotate_right(2)
    }

    pub(crate) fn stored_at(store: &Store, term: Term, address: &[u32]) -> Option<Self> {
        Self::of(store, store.subtree(term, address)?)
    }
}

/// Hashes eight neighbouring keys to neighbouring slots. Facts tend to name symbols and numbers in
/// order, and a large table then misses the cache far less often.
#[derive(Default)]
pub struct Nearby(u64);

pub type KeyMap<V> = HashMap<Key, V, BuildHasherDefault<Nearby>>;

/// A short hash, as a table wants it: it uses both its ends.
#[inline]
pub fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// The hash of the slot so many places further on. A table tells neighbours apart by the top bits.
#[inline]
pub(crate) fn beside(hash: u64, places: u64) -> u64 {
    hash.wrapping_add(places | places << 57)
}

impl Hasher for Nearby {
    #[inline]
    fn write_u64(&mut self, key: u64) {
        self.0 = beside(rustc_hash::FxBuildHasher.hash_one(key & !0b11100), key >> 2 & 7);
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = rustc_hash::FxBuildHasher.hash_one((self.0, bytes));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
