//! Finite term trees (Definition 3.1), hash-consed: equal terms are one number, so equality is
//! free, subterms are shared, and dropping a term is not a walk.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::key::spread;
use crate::symbol::Symbols;
use crate::{Number, OrderedSet, Symbol, sym};

/// A first-order variable. Its name, if it has one, is kept by whoever numbered it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Var(pub u32);

impl Var {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A term of some [`Store`]. Variables, atoms and small integers are held in the number itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Term(u32);

const PAYLOAD: u32 = (1 << 30) - 1;
const STORED: u32 = 0;
const VAR: u32 = 1;
const ATOM: u32 = 2;
const SMALL: u32 = 3;

impl Term {
    pub const NIL: Self = Self::atom(sym::NIL);
    pub const TRUE: Self = Self::atom(sym::TRUE);

    #[inline]
    pub const fn var(var: Var) -> Self {
        Self(VAR << 30 | var.0)
    }

    /// `symbol` must have arity 0.
    #[inline]
    pub const fn atom(symbol: Symbol) -> Self {
        Self(ATOM << 30 | symbol.index() as u32)
    }

    /// The term as a number, for a log.
    pub fn to_bits(self) -> u32 {
        self.0
    }

    /// `bits` must come from [`Self::to_bits`].
    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    #[inline]
    pub fn as_var(self) -> Option<Var> {
        (self.0 >> 30 == VAR).then_some(Var(self.0 & PAYLOAD))
    }
}

/// The root of a term.
#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
    Var(Var),
    Atom(Symbol),
    Int(i64),
    /// A float, or an integer that does not fit `Int`.
    Number(&'a Number),
    /// A string, by the atom with the same text.
    Str(Symbol),
    Compound(Symbol, &'a [Term]),
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Ground,
    Open,
    Number,
    Str,
}

#[derive(Clone, Copy)]
struct Entry {
    /// The kind in the top two bits, and then the symbol or the position in `numbers`.
    root: u32,
    args: u32,
    first_parent: Term,
}

impl Entry {
    #[inline]
    fn kind(&self) -> Kind {
        match self.root >> 30 {
            0 => Kind::Ground,
            1 => Kind::Open,
            2 => Kind::Number,
            _ => Kind::Str,
        }
    }
}

/// No stored term is this.
const NO_PARENT: Term = Term::NIL;

/// Owns terms and their symbols. It only grows.
#[derive(Clone, Default)]
pub struct Store {
    symbols: Symbols,
    entries: Vec<Entry>,
    args: Vec<Term>,
    numbers: OrderedSet<Number>,
    number_bytes: usize,
    /// By atom. A term is the *parent* of its newest argument, and the first parent is found from there.
    /// Most terms are first parents, and so never meet the table and its cache misses.
    first_parents: Vec<Term>,
    /// Each other term with its hash, so that growing the table reads no entry.
    table: HashTable<(Term, u32)>,
}

impl Store {
    pub fn symbol(&mut self, name: &str, arity: usize) -> Symbol {
        self.symbols.intern(name, arity as u32)
    }

    /// The symbol with the same name and another arity.
    #[inline]
    pub fn with_arity(&mut self, symbol: Symbol, arity: usize) -> Symbol {
        self.symbols.with_arity(symbol, arity as u32)
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        self.symbols.name(symbol)
    }

    #[inline]
    pub fn arity(&self, symbol: Symbol) -> usize {
        self.symbols.arity(symbol)
    }

    /// Symbols are numbered from 0, in the order in which they were first named.
    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    pub fn atom(&mut self, name: &str) -> Term {
        Term::atom(self.symbol(name, 0))
    }

    pub fn string(&mut self, text: Symbol) -> Term {
        self.intern(Kind::Str, text.index() as u32, &[])
    }

    #[inline]
    pub fn int(&mut self, value: i64) -> Term {
        if (-(1 << 29)..1 << 29).contains(&value) {
            return Term(SMALL << 30 | (value as u32 & PAYLOAD));
        }
        self.boxed(Number::Int(value))
    }

    pub fn number(&mut self, number: Number) -> Term {
        if let Number::Int(value) = number { self.int(value) } else { self.boxed(number) }
    }

    /// `symbol` applied to as many arguments as its arity; an atom if that is 0.
    pub fn compound(&mut self, symbol: Symbol, args: &[Term]) -> Term {
        debug_assert_eq!(self.arity(symbol), args.len());
        if args.is_empty() {
            return Term::atom(symbol);
        }
        let ground = args.iter().all(|&arg| self.is_ground(arg));
        self.intern(if ground { Kind::Ground } else { Kind::Open }, symbol.index() as u32, args)
    }

    pub fn apply(&mut self, name: &str, args: &[Term]) -> Term {
        let symbol = self.symbol(name, args.len());
        self.compound(symbol, args)
    }

    /// `Name/Arity`.
    pub fn indicator(&mut self, symbol: Symbol) -> Term {
        let parts = [Term::atom(self.with_arity(symbol, 0)), self.int(self.arity(symbol) as i64)];
        self.compound(sym::SLASH, &parts)
    }

    pub fn list(&mut self, items: &[Term], tail: Term) -> Term {
        items.iter().rfold(tail, |tail, &item| self.compound(sym::CONS, &[item, tail]))
    }

    /// `items` joined from the right by a binary symbol; `None` if there are none.
    pub fn chain(&mut self, symbol: Symbol, items: &[Term]) -> Option<Term> {
        items.iter().rev().copied().reduce(|rest, item| self.compound(symbol, &[item, rest]))
    }

    #[inline]
    pub fn node(&self, term: Term) -> Node<'_> {
        let payload = term.0 & PAYLOAD;
        match term.0 >> 30 {
            VAR => Node::Var(Var(payload)),
            ATOM => Node::Atom(Symbol::from_index(payload as usize)),
            SMALL => Node::Int(i64::from((term.0 << 2) as i32 >> 2)),
            _ => self.stored(&self.entries[payload as usize]),
        }
    }

    pub fn number_of(&self, term: Term) -> Option<Number> {
        match self.node(term) {
            Node::Int(value) => Some(Number::Int(value)),
            Node::Number(number) => Some(number.clone()),
            _ => None,
        }
    }

    /// The symbol at the root of an atom or compound term.
    #[inline]
    pub fn functor(&self, term: Term) -> Option<Symbol> {
        let index = match term.0 >> 30 {
            ATOM => term.0,
            _ => self.compound_entry(term)?.root,
        };
        Some(Symbol::from_index((index & PAYLOAD) as usize))
    }

    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        self.compound_entry(term).map_or(&[], |entry| self.args_at(entry))
    }

    /// The arguments of `term` if its root is `symbol`.
    pub fn args_of<const N: usize>(&self, term: Term, symbol: Symbol) -> Option<[Term; N]> {
        (self.functor(term) == Some(symbol)).then(|| self.args(term).try_into().ok())?
    }

    #[inline]
    pub fn is_ground(&self, term: Term) -> bool {
        match term.0 >> 30 {
            STORED => self.entries[term.0 as usize].kind() != Kind::Open,
            tag => tag != VAR,
        }
    }

    /// Whether it is ground, and no argument is compound.
    #[inline]
    pub fn is_flat(&self, term: Term) -> bool {
        self.is_ground(term) && self.args(term).iter().all(|&arg| self.args(arg).is_empty())
    }

    /// Roughly the memory in use.
    pub fn bytes(&self) -> usize {
        self.entries.len() * 26 + self.args.len() * 4 + self.number_bytes + self.symbols.bytes()
    }

    #[inline]
    fn stored(&self, entry: &Entry) -> Node<'_> {
        let head = (entry.root & PAYLOAD) as usize;
        let symbol = Symbol::from_index(head);
        match entry.kind() {
            Kind::Str => Node::Str(symbol),
            Kind::Number => match &self.numbers[head] {
                Number::Int(value) => Node::Int(*value),
                number => Node::Number(number),
            },
            _ => Node::Compound(symbol, self.args_at(entry)),
        }
    }

    #[inline]
    fn compound_entry(&self, term: Term) -> Option<&Entry> {
        // The bits of a term that is not stored are no position.
        let entry = self.entries.get(term.0 as usize)?;
        matches!(entry.kind(), Kind::Ground | Kind::Open).then_some(entry)
    }

    #[inline]
    fn args_at(&self, entry: &Entry) -> &[Term] {
        let symbol = Symbol::from_index((entry.root & PAYLOAD) as usize);
        &self.args[entry.args as usize..][..self.arity(symbol)]
    }

    fn boxed(&mut self, number: Number) -> Term {
        let bytes = number.bytes();
        let (position, new) = self.numbers.insert_full(number);
        self.number_bytes += if new { bytes + 16 } else { 0 };
        self.intern(Kind::Number, position as u32, &[])
    }

    fn intern(&mut self, kind: Kind, head: u32, args: &[Term]) -> Term {
        let (root, new) = ((kind as u32) << 30 | head, Term(self.entries.len() as u32));
        let first_parent = self.first_parent(args).map(|place| {
            *place = if *place == NO_PARENT { new } else { *place };
            *place
        });
        let is_same = |term: Term| {
            let entry = &self.entries[term.0 as usize];
            entry.root == root
                && self.args[entry.args as usize..].iter().zip(args).all(|(a, b)| a == b)
        };
        if first_parent != Some(new) {
            if let Some(known) = first_parent.filter(|&it| is_same(it)) {
                return known;
            }
            let hash = FxBuildHasher.hash_one((root, args)) as u32;
            if let Some(known) = self.table.find(spread(hash), |it| it.1 == hash && is_same(it.0)) {
                return known.0;
            }
            self.table.insert_unique(spread(hash), (new, hash), |&(_, hash)| spread(hash));
        }
        self.entries.push(Entry { root, args: self.args.len() as u32, first_parent: NO_PARENT });
        self.args.extend_from_slice(args);
        new
    }

    /// That of the newest stored term among `args`, or else of the newest atom.
    #[inline]
    fn first_parent(&mut self, args: &[Term]) -> Option<&mut Term> {
        let newest =
            |tag| args.iter().filter(|it| it.0 >> 30 == tag).map(|it| it.0 & PAYLOAD).max();
        if let Some(stored) = newest(STORED) {
            return Some(&mut self.entries[stored as usize].first_parent);
        }
        let atom = newest(ATOM)? as usize;
        if atom >= self.first_parents.len() {
            self.first_parents.resize(self.symbols.len(), NO_PARENT);
        }
        Some(&mut self.first_parents[atom])
    }
}
