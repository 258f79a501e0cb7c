//! The part of a session that engines only read.

use s_res_builtin::Context;
use s_res_report::Place;
use s_res_syntax::{Dialect, Source, Syntax};
use s_res_term::{ClauseId, Program, Set, Store, Symbol, Term};

use crate::place::place;

pub(crate) struct Loaded {
    pub program: Program,
    pub dialect: Dialect,
    pub source: Source,
    /// The predicates made coinductive from outside the program.
    pub made_coinductive: Vec<String>,
}

impl Loaded {
    pub fn context(&self) -> Context<'_> {
        Context { program: &self.program, dialect: &self.dialect }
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
