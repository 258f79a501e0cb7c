//! The signature: function symbols, each with its arity.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::Map;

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

/// A short hash, as the tables want it: they use both its ends.
pub(crate) fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[derive(Clone, Copy)]
struct Entry {
    name: u32,
    arity: u32,
}

#[derive(Clone)]
pub(crate) struct Symbols {
    entries: Vec<Entry>,
    text: String,
    /// Name `n` is `text[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
    /// Each name's number, with its hash, so that growing the table reads no text.
    names: HashTable<(u32, u32)>,
    /// By name, its symbol of arity 0. Most symbols are those, and this spares them a lookup.
    atoms: Vec<Option<Symbol>>,
    by_entry: Map<(u32, u32), Symbol>,
}

impl Default for Symbols {
    fn default() -> Self {
        let mut symbols = Self {
            entries: Vec::new(),
            text: String::new(),
            bounds: vec![0],
            names: HashTable::new(),
            atoms: Vec::new(),
            by_entry: Map::default(),
        };
        for &(name, arity) in WELL_KNOWN {
            symbols.intern(name, arity);
        }
        symbols
    }
}

impl Symbols {
    pub fn intern(&mut self, name: &str, arity: u32) -> Symbol {
        let name = self.intern_name(name);
        self.entry(name, arity)
    }

    pub fn with_arity(&mut self, symbol: Symbol, arity: u32) -> Symbol {
        self.entry(self.entries[symbol.index()].name, arity)
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        let name = self.entries[symbol.index()].name as usize;
        &self.text[self.bounds[name]..self.bounds[name + 1]]
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn arity(&self, symbol: Symbol) -> usize {
        self.entries[symbol.index()].arity as usize
    }

    pub fn bytes(&self) -> usize {
        self.entries.len() * 48 + self.text.len()
    }

    fn entry(&mut self, name: u32, arity: u32) -> Symbol {
        let new = || {
            self.entries.push(Entry { name, arity });
            Symbol::from_index(self.entries.len() - 1)
        };
        match arity {
            0 => *self.atoms[name as usize].get_or_insert_with(new),
            _ => *self.by_entry.entry((name, arity)).or_insert_with(new),
        }
    }

    fn intern_name(&mut self, name: &str) -> u32 {
        let hash = FxBuildHasher.hash_one(name) as u32;
        let Self { text, bounds, names, .. } = self;
        let text_of = |n: &u32| &text[bounds[*n as usize]..bounds[*n as usize + 1]];
        if let Some(&(known, _)) =
            names.find(spread(hash), |(n, h)| *h == hash && text_of(n) == name)
        {
            return known;
        }
        let new = bounds.len() as u32 - 1;
        names.insert_unique(spread(hash), (new, hash), |&(_, hash)| spread(hash));
        self.atoms.push(None);
        text.push_str(name);
        bounds.push(text.len());
        new
    }
}
