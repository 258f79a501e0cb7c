//! Looks up what a predicate symbol stands for. A program's own definition always wins.

use s_res_syntax::{Dialect, Syntax};
use s_res_term::{Clause, ClauseId, Program, Span, Store, Symbol, Term, sym};

use crate::catalogue::Visibility;
use crate::library::{Library, Meaning};
use crate::state::Start;
use crate::swi::{self, SwiPredicate};

/// Whose text a literal is part of. The library never sees a program's definitions.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Namespace {
    Program,
    Library,
}

/// A program, with all that is needed to run it.
#[derive(Clone, Copy)]
pub struct Context<'p> {
    pub program: &'p Program,
    pub dialect: &'p Dialect,
    pub library: &'p Library,
    pub start: &'p Start,
}

/// The owner of what a [`Context`] borrows.
pub struct Image {
    pub program: Program,
    pub dialect: Dialect,
    pub library: Library,
    pub start: Start,
}

impl Image {
    /// For a program that has been read into the store.
    pub fn new(store: &mut Store, program: Program, dialect: Dialect) -> Self {
        let mut image =
            Self { program, dialect, library: Library::default(), start: Start::default() };
        image.link(store);
        image
    }

    /// Reads the part of the library that the program names.
    pub fn link(&mut self, store: &mut Store) {
        // The engines call these by themselves.
        for name in ["$flush", "$wake", "$filter"] {
            store.symbol(name, 0);
        }
        let clauses = self.program.clauses().iter();
        let heads = clauses.clone().map(|it| it.head).filter(|&head| !store.is_ground(head));
        let texts: Vec<_> = clauses.flat_map(|it| &it.body).copied().chain(heads).collect();
        self.library.link(store, texts);
    }

    pub fn context(&self) -> Context<'_> {
        let Self { program, dialect, library, start } = self;
        Context { program, dialect, library, start }
    }
}

impl<'p> Context<'p> {
    pub fn meaning(self, store: &Store, symbol: Symbol, namespace: Namespace) -> Meaning {
        let provided = self.library.entry(symbol);
        match provided {
            _ if namespace == Namespace::Library => provided.map_or(Meaning::Defined, |it| it.0),
            _ if self.program.unloaded.predicates.contains_key(&symbol) => Meaning::Lacking,
            _ if self.is_own(symbol) => Meaning::Defined,
            Some((meaning, visibility)) if self.sees(visibility) => meaning,
            _ if self.program.unloaded.any.is_some() => Meaning::Lacking,
            _ => self.in_swi_prolog(store, symbol).map_or(Meaning::Defined, |_| Meaning::Lacking),
        }
    }

    /// The meaning of a literal of the program.
    pub fn meaning_of(self, store: &Store, literal: Term) -> Meaning {
        let meaning = |symbol| self.meaning(store, symbol, Namespace::Program);
        store.functor(literal).map_or(Meaning::Defined, meaning)
    }

    /// CoALP has no library, nor has a program whose variable heads may define any name.
    fn has_library(self) -> bool {
        self.dialect.syntax == Syntax::Prolog && !self.program.has_variable_head()
    }

    fn sees(self, visibility: Visibility) -> bool {
        match visibility {
            Visibility::Always => true,
            Visibility::Imported(library) => self.library.has_imported(library),
            Visibility::Autoloaded => self.has_library(),
            Visibility::Private => false,
        }
    }

    fn is_own(self, symbol: Symbol) -> bool {
        self.program.defines(symbol) || self.program.declared.contains(&symbol)
    }

    /// What a predicate without clauses is to a reader who knows SWI-Prolog.
    pub fn in_swi_prolog(self, store: &Store, symbol: Symbol) -> Option<SwiPredicate> {
        let found = (self.dialect.syntax != Syntax::Sicp).then(|| swi::predicate(store, symbol))?;
        found
            .filter(|found| self.has_library() || (found.is_system && symbol != sym::CONS))
            .filter(|found| !found.needs_clpfd || self.library.has_imported("clpfd"))
    }

    /// The directive that was passed over, if that is why the predicate is lacking.
    pub fn unloaded(self, store: &Store, symbol: Symbol) -> Option<Span> {
        let unloaded = &self.program.unloaded;
        let is_unknown = || {
            self.meaning(store, symbol, Namespace::Program) == Meaning::Lacking
                && self.in_swi_prolog(store, symbol).is_none()
        };
        unloaded.predicates.get(&symbol).copied().or(unloaded.any.filter(|_| is_unknown()))
    }

    /// Whether a predicate fails just because the program neither gives it clauses nor declares it.
    pub fn is_undefined(self, store: &Store, symbol: Symbol) -> bool {
        !self.is_own(symbol)
            && !self.program.has_variable_head()
            && self.dialect.syntax != Syntax::Sicp
            && self.meaning(store, symbol, Namespace::Program) == Meaning::Defined
    }

    pub fn clause(self, id: ClauseId, namespace: Namespace) -> &'p Clause {
        match namespace {
            Namespace::Program => self.program.clause(id),
            Namespace::Library => self.library.source.clause(id),
        }
    }

    pub fn library_clauses(self, predicate: Symbol) -> &'p [ClauseId] {
        self.library.source.clauses_of(predicate)
    }

    /// Every symbol with a meaning in the library's namespace, in the order of their numbers.
    pub fn predefined(self) -> Vec<(Symbol, Meaning)> {
        let mut all: Vec<_> =
            self.library.entries().map(|(symbol, meaning, _)| (symbol, meaning)).collect();
        all.sort_by_key(|(symbol, _)| *symbol);
        all
    }

    /// The predicates that a program may call without defining them, as far as they are linked.
    pub fn provided(self) -> impl Iterator<Item = Symbol> {
        self.library.entries().filter(move |entry| self.sees(entry.2)).map(|entry| entry.0)
    }
}
