//! The clauses of the predicates that a run has changed, under the logical update view: each has
//! the generations of its birth and its death, and a call sees those alive at its own.
//!
//! Clauses stand in chains: one for the predicate, and one for each key of each index. No link is
//! ever taken out, so a cursor is just numbers. Dead links are skipped by shortcuts, each of which
//! knows from which generation on it may be taken.

use s_res_term::{
    ClauseId, Key, KeyMap, Map, Numbering, Shape, Store, Symbol, Term, Terms, export, sym,
};

const NONE: u32 = u32::MAX;
/// A chain this short is not worth a second index.
const SHORT: u32 = 4;
const INDEXED_ARGUMENTS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Origin {
    Loaded(ClauseId),
    /// By a goal in this clause, or else in the query.
    Asserted(Option<ClauseId>),
}

/// `term` is `Head :- Body`, or the head of a fact.
#[derive(Clone, Copy, Debug)]
pub struct Stored {
    pub term: Term,
    pub origin: Origin,
}

impl Stored {
    pub fn parts(self, store: &Store) -> [Term; 2] {
        store.args_of(self.term, sym::NECK).unwrap_or([self.term, Term::TRUE])
    }

    pub fn body(self, store: &Store) -> Vec<Term> {
        let rule = store.args_of::<2>(self.term, sym::NECK);
        rule.map_or_else(Vec::new, |[_, body]| store.operands(body, sym::AND))
    }
}

struct Entry {
    stored: Stored,
    is_in_front: bool,
    birth: u32,
    death: u32,
}

#[derive(Clone, Copy)]
struct Link {
    entry: u32,
    next: u32,
    /// Every clause between this one and `shortcut` is dead from generation `since` on.
    shortcut: u32,
    since: u32,
}

#[derive(Clone, Copy)]
struct Chain {
    first: u32,
    last: u32,
    /// With the dead, but for those that have been passed at its start.
    length: u32,
}

impl Default for Chain {
    fn default() -> Self {
        Self { first: NONE, last: NONE, length: 0 }
    }
}

/// By one argument: by its root, or if `is_deep`, by the whole of it where that is ground.
struct Index {
    argument: usize,
    is_deep: bool,
    chains: KeyMap<Chain>,
    unlabelled: Chain,
}

#[derive(Default)]
struct Predicate {
    all: Chain,
    indices: Vec<Index>,
}

/// The next links of two chains, whose clauses a call takes in their order.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub links: [u32; 2],
    pub generation: u32,
}

#[derive(Default)]
struct Links {
    entries: Vec<Entry>,
    links: Vec<Link>,
}

#[derive(Default)]
pub struct Database {
    predicates: Map<Symbol, Predicate>,
    /// Their symbols, in the order of their first changes.
    order: Vec<Symbol>,
    pool: Links,
    generation: u32,
}

impl Links {
    fn add(&mut self, chain: &mut Chain, entry: u32, is_in_front: bool) {
        let (new, next) = (self.links.len() as u32, if is_in_front { chain.first } else { NONE });
        self.links.push(Link { entry, next, shortcut: NONE, since: 0 });
        if chain.first == NONE {
            (chain.first, chain.last) = (new, new);
        } else if is_in_front {
            chain.first = new;
        } else {
            self.links[std::mem::replace(&mut chain.last, new) as usize].next = new;
        }
        chain.length += 1;
    }

    fn entry(&self, link: u32) -> Option<&Entry> {
        self.links.get(link as usize).map(|link| &self.entries[link.entry as usize])
    }

    /// Its first living link. A new call never sees the dead, so they are dropped from the start.
    fn start(&mut self, chain: &mut Chain, generation: u32) -> u32 {
        while self.entry(chain.first).is_some_and(|entry| entry.death != NONE) {
            chain.first = self.after(chain.first, generation);
            chain.length -= 1;
        }
        if chain.first == NONE {
            *chain = Chain::default();
        }
        chain.first
    }

    /// The next link that a call of this generation sees.
    fn after(&mut self, from: u32, generation: u32) -> u32 {
        let (mut at, mut since) = (from, 0);
        loop {
            let link = self.links[at as usize];
            if link.shortcut != NONE && link.since <= generation {
                (at, since) = (link.shortcut, since.max(link.since));
                continue;
            }
            match self.entry(link.next) {
                Some(entry) if entry.death <= generation => {
                    (at, since) = (link.next, since.max(entry.death))
                }
                next => {
                    // Younger clauses are all at the end.
                    let is_seen = next.is_some_and(|entry| entry.birth <= generation);
                    if at != from {
                        let own = &mut self.links[from as usize];
                        (own.shortcut, own.since) = (at, since);
                    }
                    return if is_seen { link.next } else { NONE };
                }
            }
        }
    }

    fn order(&self, link: u32) -> i64 {
        let signed =
            |entry: &Entry| i64::from(entry.birth) * if entry.is_in_front { -1 } else { 1 };
        self.entry(link).map_or(i64::MAX, signed)
    }
}

impl Index {
    fn chain_for(&mut self, store: &Store, head: Term) -> &mut Chain {
        let argument = store.args(head)[self.argument];
        let label = match self.is_deep {
            true => store.is_ground(argument).then_some(Key::whole(argument)),
            false => Key::of(store, argument),
        };
        match label {
            Some(label) => self.chains.entry(label).or_default(),
            None => &mut self.unlabelled,
        }
    }
}

impl Predicate {
    fn index(
        &mut self,
        store: &Store,
        pool: &mut Links,
        argument: usize,
        is_deep: bool,
    ) -> &mut Index {
        let known =
            self.indices.iter().position(|it| (it.argument, it.is_deep) == (argument, is_deep));
        let position = known.unwrap_or_else(|| {
            let (chains, unlabelled) = Default::default();
            let (mut index, mut link) = (
                Index { argument, is_deep, chains, unlabelled },
                pool.start(&mut self.all, NONE - 1),
            );
            while let Some(entry) = pool.entry(link) {
                let chain = index.chain_for(store, entry.stored.parts(store)[0]);
                pool.add(chain, pool.links[link as usize].entry, false);
                link = pool.after(link, NONE - 1);
            }
            self.indices.push(index);
            self.indices.len() - 1
        });
        &mut self.indices[position]
    }
}

impl Database {
    /// Whether the predicate's clauses are here, and no longer the program's.
    #[inline]
    pub fn has(&self, predicate: Symbol) -> bool {
        !self.order.is_empty() && self.predicates.contains_key(&predicate)
    }

    pub fn predicates(&self) -> &[Symbol] {
        &self.order
    }

    pub(super) fn open(&mut self, predicate: Symbol) {
        self.predicates.insert(predicate, Predicate::default());
        self.order.push(predicate);
    }

    /// Gives the clause's number. Its predicate must be here.
    pub fn add(&mut self, store: &Store, stored: Stored, is_in_front: bool) -> u32 {
        let (head, pool) = (stored.parts(store)[0], &mut self.pool);
        self.generation += 1;
        pool.entries.push(Entry { stored, is_in_front, birth: self.generation, death: NONE });
        let entry = pool.entries.len() as u32 - 1;
        if let Some(predicate) = store.functor(head).and_then(|it| self.predicates.get_mut(&it)) {
            pool.add(&mut predicate.all, entry, is_in_front);
            for index in &mut predicate.indices {
                pool.add(index.chain_for(store, head), entry, is_in_front);
            }
        }
        entry
    }

    /// The clause with this number, if it is alive.
    pub(super) fn get(&self, number: usize) -> Option<Stored> {
        self.pool.entries.get(number).filter(|entry| entry.death == NONE).map(|entry| entry.stored)
    }

    pub(super) fn erase(&mut self, number: usize) {
        if self.get(number).is_some() {
            self.generation += 1;
            self.pool.entries[number].death = self.generation;
        }
    }

    /// Over all clauses that may unify with `atom`, and maybe others; `None` if there are none.
    pub fn cursor<T: Terms>(&mut self, space: &mut T, atom: T::Ref) -> Option<Cursor> {
        let (symbol, generation) = (space.functor(atom)?, self.generation);
        let (predicate, pool) = (self.predicates.get_mut(&symbol)?, &mut self.pool);
        let mut best = ([pool.start(&mut predicate.all, generation), NONE], predicate.all.length);
        let arguments = 0..space.store().arity(symbol).min(INDEXED_ARGUMENTS);
        for (argument, is_deep) in arguments.flat_map(|i| [(i, false), (i, true)]) {
            let term = space.arg(atom, argument);
            // The first argument is always used, so that a call is as determinate as in Prolog.
            let label = match is_deep {
                _ if best.1 <= if (argument, is_deep) == (0, false) { 1 } else { SHORT } => break,
                false => Key::at(space, term, &[]),
                true => whole(space, term).map(Key::whole),
            };
            let Some(label) = label else { continue };
            let index = predicate.index(space.store(), pool, argument, is_deep);
            let mut none = Chain::default();
            let chains = [index.chains.get_mut(&label).unwrap_or(&mut none), &mut index.unlabelled];
            let [own, open] = chains.map(|chain| (pool.start(chain, generation), chain.length));
            if own.1 + open.1 <= best.1 {
                best = ([own.0, open.0], own.1 + open.1);
            }
        }
        (best.0 != [NONE; 2]).then_some(Cursor { links: best.0, generation })
    }

    /// The cursor's clause with its number, and what is left after it.
    pub fn next(&mut self, mut cursor: Cursor) -> Option<(u32, Stored, Option<Cursor>)> {
        let pool = &mut self.pool;
        let side = usize::from(pool.order(cursor.links[1]) < pool.order(cursor.links[0]));
        let number = pool.links.get(cursor.links[side] as usize)?.entry;
        cursor.links[side] = pool.after(cursor.links[side], cursor.generation);
        let rest = (cursor.links != [NONE; 2]).then_some(cursor);
        Some((number, pool.entries[number as usize].stored, rest))
    }

    /// The living clauses of a predicate, in order.
    pub fn clauses(&self, predicate: Symbol) -> impl Iterator<Item = Stored> {
        let link = |at: u32| self.pool.links.get(at as usize);
        let first = self.predicates.get(&predicate).and_then(|it| link(it.all.first));
        std::iter::successors(first, move |it| link(it.next))
            .filter_map(|it| self.get(it.entry as usize))
    }

    pub fn bytes(&self) -> usize {
        self.pool.entries.len() * size_of::<Entry>() + self.pool.links.len() * 40
    }
}

/// The stored form of a compound term, if it is ground.
fn whole<T: Terms>(space: &mut T, term: T::Ref) -> Option<Term> {
    let is_wanted = matches!(space.shape(term), Shape::Compound(_))
        && crate::variables::first_variable(space, term).is_none();
    let exported = is_wanted.then(|| export(space, &[term], &mut Numbering::default()))?;
    exported.equations.is_empty().then_some(exported.terms[0])
}
