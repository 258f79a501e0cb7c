//! The part of a session that engines only read.

use std::ops::{Deref, DerefMut};

use s_res_builtin::Image;
use s_res_report::Place;
use s_res_syntax::{Source, Syntax};
use s_res_term::{ClauseId, Set, Store, Symbol, Term};

use crate::place::place;

pub(crate) struct Loaded {
    pub image: Image,
    pub source: Source,
    /// The predicates made coinductive from outside the program.
    pub made_coinductive: Vec<String>,
    /// The predicates that the program's rules assert or retract; `None` stands for any dynamic one.
    pub changing: Set<Option<Symbol>>,
}

impl Deref for Loaded {
    type Target = Image;

    fn deref(&self) -> &Image {
        &self.image
    }
}

impl DerefMut for Loaded {
    fn deref_mut(&mut self) -> &mut Image {
        &mut self.image
    }
}

impl Loaded {
    pub fn may_change(&self, predicate: Symbol) -> bool {
        self.changing.contains(&Some(predicate))
            || (self.changing.contains(&None) && self.program.dynamic.contains(&predicate))
    }

    /// The file of a clause, unless that is the one that was named.
    pub fn file_of(&self, clause: ClauseId) -> Option<String> {
        self.source.other_file(self.program.clause(clause).span.start).map(str::to_owned)
    }

    pub fn place_of(&self, clause: ClauseId) -> Place {
        place(&self.source, self.program.clause(clause).span)
    }

    pub fn line_of(&self, clause: ClauseId) -> usize {
        self.source.line_of(self.program.clause(clause).span.start)
    }

    pub fn relations(&self, store: &Store) -> Set<Symbol> {
        match self.dialect.syntax {
            Syntax::Sicp => self
                .program
                .active()
                .filter_map(|(_, clause)| store.relation(clause.head))
                .collect(),
            _ => self.program.predicates().into_iter().collect(),
        }
    }
}

/// How messages name the relation of an atom.
pub(crate) fn relation_name(store: &Store, loaded: &Loaded, atom: Term) -> String {
    store
        .relation(atom)
        .map_or_else(|| "any goal".to_owned(), |symbol| loaded.dialect.indicator(store, symbol))
}
