//! The atoms with one root symbol, as rows of arguments. Rows are only ever added, so "new in the
//! last stage" is a range of row numbers.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHasher};
use s_res_term::{Store, Symbol, Term, spread};

const END: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Truth {
    True,
    Undefined,
    False,
    /// Derived under conditions that are not settled yet.
    Pending,
}

/// A column, and then an address in its term.
pub type Path = Box<[u32]>;

/// Ground rows by their subterms at some paths. Rows with the same hash are chained, newest first.
struct Index {
    paths: Vec<Path>,
    /// A hash, and the newest row that has it.
    heads: HashTable<(u32, u32)>,
    next: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Block {
    key: [u32; 2],
    present: u32,
}

impl Block {
    /// The block that has only this row.
    #[inline]
    fn of(columns: &[Term]) -> Option<Self> {
        let [first, last] = match *columns {
            [only] => [0, only.to_bits()],
            [first, last] => [first.to_bits(), last.to_bits()],
            _ => return None,
        };
        Some(Self { key: [first, last / 32], present: 1 << (last % 32) })
    }

    #[inline]
    fn hash(&self) -> u64 {
        FxBuildHasher.hash_one(u64::from(self.key[0]) << 32 | u64::from(self.key[1]))
    }
}

pub struct Relation {
    /// `None` for the atoms that are variables, numbers or strings, which are their one column.
    pub symbol: Option<Symbol>,
    pub arity: usize,
    cells: Vec<Term>,
    pub truth: Vec<Truth>,
    /// It is filled when a row's number is first asked for.
    rows: HashTable<u32>,
    /// The rows, if they have at most two columns: for each block of 32 that differ only in the last
    /// bits, which are there. Most relations are dense enough for this to stay in the cache.
    blocks: HashTable<Block>,
    /// Some row is or was not true.
    pub has_doubt: bool,
    /// The rows with variables, each of which stands for its instances.
    pub templates: Vec<u32>,
    /// The most variables that one of them has.
    pub width: usize,
    indexes: Vec<Index>,
    /// The rows of the last stage. Rules see none after them.
    pub recent: Range<u32>,
}

#[inline(always)]
pub fn hash_of(key: impl IntoIterator<Item = Term>) -> u32 {
    let mut hasher = FxHasher::default();
    key.into_iter().for_each(|term| term.hash(&mut hasher));
    hasher.finish() as u32
}

impl Relation {
    pub fn new(symbol: Option<Symbol>, arity: usize) -> Self {
        let (cells, truth, rows, blocks, has_doubt, templates, indexes) = Default::default();
        Self {
            symbol,
            arity,
            cells,
            truth,
            rows,
            blocks,
            has_doubt,
            templates,
            indexes,
            width: 0,
            recent: 0..0,
        }
    }

    pub fn len(&self) -> u32 {
        self.truth.len() as u32
    }

    #[inline]
    pub fn row(&self, row: u32) -> &[Term] {
        &self.cells[row as usize * self.arity..][..self.arity]
    }

    pub fn atom(&self, store: &mut Store, row: u32) -> Term {
        self.symbol.map_or_else(|| self.row(row)[0], |symbol| store.compound(symbol, self.row(row)))
    }

    #[inline]
    pub fn contains(&mut self, columns: &[Term]) -> bool {
        let Some(own) = Block::of(columns) else { return self.number_of(columns).is_some() };
        let block = self.blocks.find(own.hash(), |it| it.key == own.key);
        block.is_some_and(|it| it.present & own.present != 0)
    }

    #[inline]
    pub fn find(&mut self, columns: &[Term]) -> Option<u32> {
        (self.arity > 2 || self.contains(columns)).then(|| self.number_of(columns))?
    }

    fn number_of(&mut self, columns: &[Term]) -> Option<u32> {
        let Self { rows, cells, arity, truth, .. } = self;
        let row = |&row: &u32| &cells[row as usize * *arity..][..*arity];
        let hash = |it: &u32| FxBuildHasher.hash_one(row(it));
        rows.reserve(truth.len() - rows.len(), hash);
        for new in rows.len() as u32..truth.len() as u32 {
            rows.insert_unique(hash(&new), new, hash);
        }
        rows.find(FxBuildHasher.hash_one(columns), |it| row(it).iter().eq(columns)).copied()
    }

    /// Adds a row that is not there yet.
    pub fn push(&mut self, columns: &[Term], truth: Truth) -> u32 {
        self.cells.extend(columns.iter().copied());
        self.truth.push(truth);
        if let Some(own) = Block::of(columns) {
            let block = self.blocks.entry(own.hash(), |it| it.key == own.key, Block::hash);
            block.or_insert(own).into_mut().present |= own.present;
        }
        self.len() - 1
    }

    /// The number of the index on `paths`, which now covers all rows.
    pub fn index(&mut self, store: &Store, paths: &[Path]) -> usize {
        let position =
            self.indexes.iter().position(|index| index.paths == paths).unwrap_or_else(|| {
                self.indexes.push(Index {
                    paths: paths.to_vec(),
                    heads: HashTable::new(),
                    next: Vec::new(),
                });
                self.indexes.len() - 1
            });
        let Index { heads, next, .. } = &mut self.indexes[position];
        for row in next.len()..self.truth.len() {
            let columns = &self.cells[row * self.arity..][..self.arity];
            let key =
                || paths.iter().map(|path| store.subtree(columns[path[0] as usize], &path[1..]));
            let is_keyed = columns.iter().all(|&term| store.is_ground(term))
                && key().all(|term| term.is_some());
            let hash = hash_of(key().flatten());
            let head = is_keyed.then(|| {
                heads
                    .entry(spread(hash), |head| head.0 == hash, |head| spread(head.0))
                    .or_insert((hash, END))
            });
            next.push(
                head.map_or(END, |head| std::mem::replace(&mut head.into_mut().1, row as u32)),
            );
        }
        position
    }

    /// The rows that may have a key with this hash, newest first.
    #[inline(always)]
    pub fn probe(&self, index: usize, hash: u32) -> Option<Probe> {
        let head = self.indexes[index].heads.find(spread(hash), |head| head.0 == hash)?;
        Some(Probe { index, next: head.1, range: 0..END })
    }

    pub fn bytes(&self) -> usize {
        let indexes: usize =
            self.indexes.iter().map(|index| index.heads.len() * 14 + index.next.len() * 4).sum();
        self.cells.len() * 4
            + self.truth.len()
            + self.rows.len() * 8
            + self.blocks.len() * 20
            + indexes
    }
}

/// A walk along a chain. It borrows nothing, so rows can be added meanwhile.
pub struct Probe {
    index: usize,
    next: u32,
    range: Range<u32>,
}

impl Probe {
    #[inline]
    pub fn within(self, range: Range<u32>) -> Self {
        Self { range, ..self }
    }

    #[inline]
    pub fn next(&mut self, relation: &Relation) -> Option<u32> {
        while self.next != END && self.next >= self.range.start {
            let row = self.next;
            self.next = relation.indexes[self.index].next[row as usize];
            if row < self.range.end {
                return Some(row);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_found_as_a_scan_finds_them() {
        for (mut random, arity) in s_res_testing::cases(40).zip((0..4).cycle()) {
            let (mut relation, mut rows) = (Relation::new(None, arity), Vec::new());
            let (mut store, most) = (Store::default(), random.pick(&[4, 70]));
            for _ in 0..400 {
                let row = random.some(arity, arity, |it| store.int(it.below(most) as i64 - 2));
                let scanned = rows.iter().position(|it| *it == row).map(|it| it as u32);
                assert_eq!(relation.contains(&row), scanned.is_some());
                assert!(random.one_in(2) || relation.find(&row) == scanned);
                if scanned.is_none() {
                    relation.push(&row, Truth::True);
                    rows.push(row);
                }
            }
        }
    }
}
