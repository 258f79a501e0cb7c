//! Finds the terms that may unify with a query. It is a decision tree that grows on demand, over
//! whichever addresses tell the terms apart and are bound in the query, so it serves any
//! argument, a wrapped atom and SICP's lists alike.

use std::collections::VecDeque;
use std::ops::Range;

use crate::{Key, KeyMap, Map, Store, Term};

/// A bucket this small is not split further.
const LEAF: usize = 3;
const MAX_DEPTH: usize = 32;
/// How many addresses below the arguments are considered for one bucket.
const MAX_INNER: usize = 64;

/// Members in their given order, as a part of the pool.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
pub(crate) struct Bucket {
    start: u32,
    end: u32,
}

struct Split {
    address: Vec<u32>,
    table: Option<Table>,
}

enum Table {
    /// Invariant: every bucket includes the members with a variable at the address.
    Sparse { by_key: KeyMap<Bucket>, otherwise: Bucket },
    /// For keys that lie close together, as the symbols and numbers of a table of facts do. The
    /// bucket of the key that is `n` above `low` goes from `bounds[n]` to `bounds[n + 1]`.
    Dense { low: Key, bounds: Vec<u32> },
}

/// Trees over numbers. Whoever asks says which term each stands for.
#[derive(Default)]
pub(crate) struct Forest {
    pool: Vec<u32>,
    splits: Map<Bucket, Vec<Split>>,
}

/// A tree with its terms.
#[derive(Default)]
pub struct Index {
    terms: Vec<Term>,
    forest: Forest,
    root: Bucket,
}

impl Index {
    pub fn of_all(terms: Vec<Term>) -> Self {
        let mut forest = Forest::default();
        Self { root: forest.plant(0..terms.len() as u32), forest, terms }
    }

    /// In order, the positions of all terms that unify with `query`, and maybe others.
    pub fn candidates(&mut self, store: &Store, query: Term) -> &[u32] {
        let key_at = |address: &[u32]| Key::stored_at(store, query, address);
        let term_of = |member| self.terms[member as usize];
        let found = self.forest.lookup(store, &term_of, self.root, key_at);
        &self.forest.pool[found]
    }
}

type TermOf<'t> = &'t dyn Fn(u32) -> Term;

impl Forest {
    /// Gives the root of a new tree.
    pub fn plant(&mut self, members: impl Iterator<Item = u32>) -> Bucket {
        let start = self.pool.len() as u32;
        self.pool.extend(members);
        Bucket { start, end: self.pool.len() as u32 }
    }

    /// The positions of the members that may unify with a query that has these keys. They stay valid.
    pub fn lookup(
        &mut self,
        store: &Store,
        term_of: TermOf,
        mut bucket: Bucket,
        key_at: impl Fn(&[u32]) -> Option<Key>,
    ) -> Range<usize> {
        while bucket.range().len() > LEAF {
            match self.narrow(store, term_of, bucket, &key_at) {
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
        term_of: TermOf,
        bucket: Bucket,
        key_at: impl Fn(&[u32]) -> Option<Key>,
    ) -> Option<Bucket> {
        let Self { pool, splits } = self;
        let splits = splits
            .entry(bucket)
            .or_insert_with(|| splits_of(store, term_of, &pool[bucket.range()]));
        splits.iter_mut().find_map(|Split { address, table }| {
            let key = key_at(address)?;
            let key_of = |member| Key::stored_at(store, term_of(member), address);
            let found = table.get_or_insert_with(|| Table::new(pool, bucket, &key_of)).get(key);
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
fn splits_of(store: &Store, term_of: TermOf, members: &[u32]) -> Vec<Split> {
    let (mut found, mut inner) = (Vec::new(), 0);
    let mut queue = VecDeque::from([Vec::new()]);
    while let Some(address) = queue.pop_front() {
        let subtrees =
            members.iter().filter_map(|&member| store.subtree(term_of(member), &address));
        let mut bound = subtrees.filter(|term| term.as_var().is_none());
        let Some(first) = bound.next() else { continue };
        if bound.any(|other| Key::of(store, other) != Key::of(store, first)) {
            found.push(Split { address, table: None });
        } else if address.len() < MAX_DEPTH && inner < MAX_INNER {
            let arity = store.args(first).len();
            inner += if address.is_empty() { 0 } else { arity };
            queue.extend((0..arity as u32).map(|i| [&address[..], &[i]].concat()));
        }
    }
    found
}

type KeyOf<'k> = &'k dyn Fn(u32) -> Option<Key>;

impl Table {
    fn new(pool: &mut Vec<u32>, bucket: Bucket, key_of: KeyOf) -> Self {
        Self::dense(pool, bucket, key_of).unwrap_or_else(|| Self::sparse(pool, bucket, key_of))
    }

    #[inline]
    fn get(&self, key: Key) -> Bucket {
        match self {
            Self::Sparse { by_key, otherwise } => *by_key.get(&key).unwrap_or(otherwise),
            Self::Dense { low, bounds } => {
                let from = usize::try_from(key.above(*low)).ok().and_then(|it| bounds.get(it..));
                match from {
                    Some(&[start, end, ..]) => Bucket { start, end },
                    _ => Bucket::default(),
                }
            }
        }
    }

    fn dense(pool: &mut Vec<u32>, bucket: Bucket, key_of: KeyOf) -> Option<Self> {
        let members = &pool[bucket.range()];
        let low = members.iter().map(|&member| key_of(member)).min()??;
        let place = |member| key_of(member).map_or(0, |key| key.above(low));
        let last = members.iter().map(|&member| place(member)).max()?;
        (last < 6 * members.len() as u64).then_some(())?;
        // A counting sort: each bound is first the end of its bucket, which is filled from there.
        let (mut bounds, mut end) = (vec![0; last as usize + 2], pool.len() as u32);
        members.iter().for_each(|&member| bounds[place(member) as usize] += 1);
        for bound in &mut bounds {
            end += *bound;
            *bound = end;
        }
        pool.resize(end as usize, 0);
        for position in bucket.range().rev() {
            let bound = &mut bounds[place(pool[position]) as usize];
            *bound -= 1;
            pool[*bound as usize] = pool[position];
        }
        Some(Self::Dense { low, bounds })
    }

    fn sparse(pool: &mut Vec<u32>, bucket: Bucket, key_of: KeyOf) -> Self {
        let (mut by_key, mut otherwise) = (KeyMap::<Bucket>::default(), Bucket::default());
        let mut open = 0;
        for &member in &pool[bucket.range()] {
            match key_of(member) {
                Some(key) => by_key.entry(key).or_default().end += 1,
                None => open += 1,
            }
        }
        if open * by_key.len() > 32 * bucket.range().len() {
            // Copying the open members into every bucket would be quadratic.
            return Self::Sparse { by_key: KeyMap::default(), otherwise: bucket };
        }
        for bucket in by_key.values_mut().chain([&mut otherwise]) {
            let start = pool.len() as u32;
            pool.resize(pool.len() + bucket.end as usize + open, 0);
            *bucket = Bucket { start, end: start };
        }
        for position in bucket.range() {
            let member = pool[position];
            let mut add = |bucket: &mut Bucket| {
                pool[bucket.end as usize] = member;
                bucket.end += 1;
            };
            match key_of(member) {
                Some(key) => by_key.get_mut(&key).into_iter().for_each(add),
                None => by_key.values_mut().chain([&mut otherwise]).for_each(&mut add),
            }
        }
        Self::Sparse { by_key, otherwise }
    }
}
