//! The signature: function symbols, each with its arity.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::Map;
use crate::key::beside;

/// A name with an arity. `f/1` and `f/2` are different symbols.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Symbol(u32);

impl Symbol {
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub const fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

macro_rules! well_known {
    ($($constant:ident = $name:literal / $arity:literal,)*) => {
        /// Symbols that every store holds under the same number. Names that start with `$` are
        /// the engines' own.
        pub mod sym {
            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Position { $($constant),* }
            $(pub const $constant: super::Symbol = super::Symbol(Position::$constant as u32);)*

            /// What `compare/3` calls an order.
            #[inline]
            pub fn of_order(order: std::cmp::Ordering) -> super::Symbol {
                [BEFORE, SAME, AFTER][(order as i8 + 1) as usize]
            }
        }
        const WELL_KNOWN: &[(&str, u32)] = &[$(($name, $arity)),*];
    };
}

well_known! {
    NIL = "[]" / 0, CONS = "[|]" / 2, CURLY = "{}" / 1,
    TRUE = "true" / 0, FAIL = "fail" / 0, CUT = "!" / 0,
    AND = "," / 2, OR = ";" / 2, IF = "->" / 2, SOFT_IF = "*->" / 2, NOT = "\\+" / 1,
    CALL = "call" / 1, EQUAL = "=" / 2, DIF = "dif" / 2, PHRASE = "phrase" / 3,
    NECK = ":-" / 2, DIRECTIVE = ":-" / 1, QUERY = "?-" / 1, GRAMMAR = "-->" / 2, COLON = ":" / 2,
    PLUS = "+" / 2, MINUS = "-" / 2, TIMES = "*" / 2, SLASH = "/" / 2, QUOTIENT = "//" / 2,
    MOD = "mod" / 2, NEGATE = "-" / 1, CARET = "^" / 2, ERROR = "error" / 2,
    UNLESS = "$unless" / 1, LISP_VALUE = "$lisp_value" / 1, UNIQUE = "$unique" / 1,
    ACCUMULATE = "$accumulate" / 4, WAIT = "$wait" / 2, CLOSED = "$closed" / 3,
    FLOAT = "$float" / 2, BIG = "$big" / 0, OPEN = "$open" / 1, LITERAL = "$literal" / 1,
    FRAME = "$frame" / 0, TUPLE = "$tuple" / 0, USER = "user" / 0, GROUND = "$ground" / 0,
    BAR = "|" / 2, FREEZE = "freeze" / 2, WHEN = "when" / 2, CURSOR = "$cursor" / 3,
    CLAUSE_AT = "$clause_at" / 3, TERM_EXPANSION = "term_expansion" / 2,
    BEFORE = "<" / 0, SAME = "=" / 0, AFTER = ">" / 0,
}

/// No list that fits the largest memory limit is long enough to make a term with more arguments.
const ARITY_BITS: u32 = 29;

/// Where the symbol's name ends in the text, and its arity. The name starts where the last one ends.
#[derive(Clone, Copy)]
struct Entry(u64);

impl Entry {
    fn end(self) -> usize {
        (self.0 >> ARITY_BITS) as usize
    }

    #[inline]
    fn arity(self) -> u32 {
        self.0 as u32 % (1 << ARITY_BITS)
    }
}

#[derive(Clone)]
pub(crate) struct Symbols {
    entries: Vec<Entry>,
    text: String,
    table: HashTable<Symbol>,
    /// What `with_arity` has found, so that it need not read the name again.
    namesakes: Map<(Symbol, u32), Symbol>,
}

impl Default for Symbols {
    fn default() -> Self {
        let (entries, text, table, namesakes) = Default::default();
        let mut symbols = Self { entries, text, table, namesakes };
        for &(name, arity) in WELL_KNOWN {
            symbols.intern(name, arity);
        }
        symbols
    }
}

/// Names that differ only in their last byte, as numbered ones do, are neighbours in the table.
fn hash(name: &str, arity: u32) -> u64 {
    let (&last, start) = name.as_bytes().split_last().unwrap_or((&0, &[]));
    beside(FxBuildHasher.hash_one((start, arity)), last.into())
}

impl Symbols {
    pub fn intern(&mut self, name: &str, arity: u32) -> Symbol {
        let hash = hash(name, arity);
        let same = |&it: &Symbol| self.arity(it) == arity as usize && self.name(it) == name;
        if let Some(&known) = self.table.find(hash, same) {
            return known;
        }
        if self.table.len() == self.table.capacity() {
            self.grow();
        }
        let new = Symbol::from_index(self.entries.len());
        self.text.push_str(name);
        self.entries.push(Entry((self.text.len() as u64) << ARITY_BITS | u64::from(arity)));
        self.enter(hash, new);
        new
    }

    #[inline]
    pub fn with_arity(&mut self, symbol: Symbol, arity: u32) -> Symbol {
        match self.namesakes.get(&(symbol, arity)) {
            Some(&known) => known,
            None => self.new_namesake(symbol, arity),
        }
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        let start = symbol.index().checked_sub(1).map_or(0, |last| self.entries[last].end());
        &self.text[start..self.entries[symbol.index()].end()]
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn arity(&self, symbol: Symbol) -> usize {
        self.entries[symbol.index()].arity() as usize
    }

    pub fn bytes(&self) -> usize {
        (self.entries.len() + self.namesakes.len()) * 24 + self.text.len()
    }

    fn new_namesake(&mut self, symbol: Symbol, arity: u32) -> Symbol {
        if self.arity(symbol) == arity as usize {
            return symbol;
        }
        let name = String::from(self.name(symbol));
        let namesake = self.intern(&name, arity);
        self.namesakes.insert((symbol, arity), namesake);
        namesake
    }

    /// Starting afresh reads the names in order, and never holds two tables.
    #[cold]
    fn grow(&mut self) {
        let capacity = (2 * self.table.capacity()).max(1024);
        self.table = HashTable::new();
        self.table = HashTable::with_capacity(capacity);
        for symbol in (0..self.len()).map(Symbol::from_index) {
            self.enter(hash(self.name(symbol), self.arity(symbol) as u32), symbol);
        }
    }

    fn enter(&mut self, hash: u64, symbol: Symbol) {
        self.table.insert_unique(hash, symbol, |_| unreachable!("room is made first"));
    }
}
