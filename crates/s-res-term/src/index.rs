//! Finds the terms that may unify with a query. It is a decision tree that grows on demand, over
//! whichever addresses tell the terms apart and are bound in the query, so it serves any
//! argument, a wrapped atom and SICP's lists alike.

use std::collections::{HashMap, VecDeque};
use std::hash::{BuildHasher, BuildHasherDefault, Hasher};
use std::ops::Range;

use crate::{Map, Node, Shape, Store, Symbol, Term, Terms};

/// Sums up the root of a term. Terms with different keys do not unify.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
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

    fn stored_at(store: &Store, term: Term, address: &[u32]) -> Option<Self> {
        Self::of(store, store.subtree(term, address)?)
    }
}

/// Hashes eight neighbouring keys to neighbouring slots. Facts tend to name symbols and numbers in
/// order, and a large table then misses the cache far less often.
#[derive(Default)]
pub struct Nearby(u64);

pub type KeyMap<V> = HashMap<Key, V, BuildHasherDefault<Nearby>>;

impl Hasher for Nearby {
    fn write_u64(&mut self, key: u64) {
        let (run, place) = (rustc_hash::FxBuildHasher.hash_one(key & !0b11100), key >> 2 & 7);
        self.0 = run.wrapping_add(place | place << 57);
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = rustc_hash::FxBuildHasher.hash_one((self.0, bytes));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// A bucket this small is not split further.
const LEAF: usize = 3;
const MAX_DEPTH: usize = 32;
/// How many addresses below the arguments are considered for one bucket.
const MAX_INNER: usize = 64;

/// Members in their given order, as a part of the pool.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
struct Bucket {
    start: u32,
    end: u32,
}

struct Split {
    address: Vec<u32>,
    table: Option<Table>,
}

/// Invariant: every bucket includes the members with a variable at the address.
#[derive(Default)]
struct Table {
    by_key: KeyMap<Bucket>,
    otherwise: Bucket,
}

#[derive(Default)]
pub struct Index {
    terms: Vec<Term>,
    pool: Vec<u32>,
    root: Bucket,
    splits: Map<Bucket, Vec<Split>>,
}

impl Index {
    /// An index of the `members`, which are positions in `terms`.
    pub fn new(terms: Vec<Term>, members: Vec<u32>) -> Self {
        let root = Bucket { start: 0, end: members.len() as u32 };
        Self { terms, pool: members, root, splits: Map::default() }
    }

    pub fn of_all(terms: Vec<Term>) -> Self {
        let members = (0..terms.len() as u32).collect();
        Self::new(terms, members)
    }

    /// In order, all members that unify with `query`, and maybe others.
    pub fn candidates(&mut self, store: &Store, query: Term) -> &[u32] {
        let found = self.lookup(store, |address| Key::stored_at(store, query, address));
        &self.pool[found]
    }

    /// The same for a query given by its keys, as positions for [`Self::member`]. They stay valid.
    pub fn lookup(
        &mut self,
        store: &Store,
        key_at: impl Fn(&[u32]) -> Option<Key>,
    ) -> Range<usize> {
        let mut bucket = self.root;
        while bucket.range().len() > LEAF {
            match self.narrow(store, bucket, &key_at) {
                Some(smaller) => bucket = smaller,
                None => break,
            }
        }
        bucket.range()
    }

    #[inline]
    pub fn member(&self, position: usize) -> u32 {
        self.pool[position]
    }

    fn narrow(
        &mut self,
        store: &Store,
        bucket: Bucket,
        key_at: impl Fn(&[u32]) -> Option<Key>,
    ) -> Option<Bucket> {
        let Self { terms, pool, splits, .. } = self;
        let splits = splits.entry(bucket).or_insert_with(|| {
            let members = pool[bucket.range()].iter().map(|&m| terms[m as usize]).collect();
            addresses(store, members)
                .into_iter()
                .map(|address| Split { address, table: None })
                .collect()
        });
        splits.iter_mut().find_map(|Split { address, table }| {
            let key = key_at(address)?;
            let table = table.get_or_insert_with(|| {
                tabulate(pool, bucket, |m| Key::stored_at(store, terms[m as usize], address))
            });
            let found = table.by_key.get(&key).copied().unwrap_or(table.otherwise);
            (found != bucket).then_some(found)
        })
    }
}

impl Bucket {
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Breadth first, the outermost addresses at which two of `members` have different keys.
fn addresses(store: &Store, members: Vec<Term>) -> Vec<Vec<u32>> {
    let (mut found, mut inner) = (Vec::new(), 0);
    let mut queue = VecDeque::from([Vec::new()]);
    while let Some(address) = queue.pop_front() {
        let subtrees = members.iter().filter_map(|&member| store.subtree(member, &address));
        let mut bound = subtrees.filter(|term| term.as_var().is_none());
        let Some(first) = bound.next() else { continue };
        if bound.any(|other| Key::of(store, other) != Key::of(store, first)) {
            found.push(address);
        } else if address.len() < MAX_DEPTH && inner < MAX_INNER {
            let arity = store.args(first).len();
            inner += if address.is_empty() { 0 } else { arity };
            queue.extend((0..arity as u32).map(|i| [&address[..], &[i]].concat()));
        }
    }
    found
}

fn tabulate(pool: &mut Vec<u32>, bucket: Bucket, key_of: impl Fn(u32) -> Option<Key>) -> Table {
    let members: Vec<_> = pool[bucket.range()].iter().map(|&m| (m, key_of(m))).collect();
    let open = members.iter().filter(|(_, key)| key.is_none()).count();
    let mut table = Table::default();
    for key in members.iter().filter_map(|(_, key)| *key) {
        table.by_key.entry(key).or_default().end += 1;
    }
    if open * table.by_key.len() > 32 * members.len() {
        // Copying the open members into every bucket would be quadratic.
        return Table { otherwise: bucket, ..Table::default() };
    }
    for bucket in table.by_key.values_mut().chain([&mut table.otherwise]) {
        let start = pool.len() as u32;
        pool.resize(pool.len() + bucket.end as usize + open, 0);
        *bucket = Bucket { start, end: start };
    }
    for (member, key) in members {
        let mut add = |bucket: &mut Bucket| {
            pool[bucket.end as usize] = member;
            bucket.end += 1;
        };
        match key {
            Some(key) => table.by_key.get_mut(&key).into_iter().for_each(add),
            None => table.by_key.values_mut().chain([&mut table.otherwise]).for_each(&mut add),
        }
    }
    table
}
