//! Looks up what a predicate symbol stands for. A program's own definition always wins.

use s_res_syntax::{Dialect, Syntax};
use s_res_term::{Clause, ClauseId, Program, Span, Store, Symbol, Term, sym};

use crate::library::{LIBRARY, Meaning};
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
}

impl<'p> Context<'p> {
    pub fn meaning(self, store: &Store, symbol: Symbol, namespace: Namespace) -> Meaning {
        let provided = LIBRARY.meanings.get(&symbol);
        match provided {
            _ if namespace == Namespace::Library => provided.map_or(Meaning::Defined, |it| it.0),
            _ if self.program.unloaded.predicates.contains_key(&symbol) => Meaning::Lacking,
            _ if self.is_own(symbol) => Meaning::Defined,
            Some(&(meaning, true)) => meaning,
            _ if self.program.unloaded.any.is_some() => Meaning::Lacking,
            _ => self.in_swi_prolog(store, symbol).map_or(Meaning::Defined, |_| Meaning::Lacking),
        }
    }

    /// The meaning of a literal of the program.
    pub fn meaning_of(self, store: &Store, literal: Term) -> Meaning {
        let meaning = |symbol| self.meaning(store, symbol, Namespace::Program);
        store.functor(literal).map_or(Meaning::Defined, meaning)
    }

    fn is_own(self, symbol: Symbol) -> bool {
        self.program.defines(symbol) || self.program.declared.contains(&symbol)
    }

    /// What a predicate without clauses is to a reader who knows SWI-Prolog. CoALP has no library,
    /// nor has a program whose variable heads may define any name.
    pub fn in_swi_prolog(self, store: &Store, symbol: Symbol) -> Option<SwiPredicate> {
        let syntax = self.dialect.syntax;
        let has_library = syntax == Syntax::Prolog && !self.program.has_variable_head();
        let found = (syntax != Syntax::Sicp).then(|| swi::predicate(store, symbol))?;
        found.filter(|found| has_library || (found.is_system && symbol != sym::CONS))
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
            Namespace::Library => &LIBRARY.clauses[id as usize],
        }
    }

    pub fn library_clauses(self, predicate: Symbol) -> &'static [ClauseId] {
        LIBRARY.by_predicate.get(&predicate).map_or(&[], Vec::as_slice)
    }

    /// Every symbol with a meaning in the library's namespace, in the order of their numbers.
    pub fn predefined(self) -> Vec<(Symbol, Meaning)> {
        let mut all: Vec<_> = LIBRARY.meanings.iter().map(|(&symbol, it)| (symbol, it.0)).collect();
        all.sort_by_key(|(symbol, _)| *symbol);
        all
    }

    /// The predicates that a program may call without defining them.
    pub fn provided(self) -> impl Iterator<Item = Symbol> {
        LIBRARY.meanings.iter().filter(|(_, entry)| entry.1).map(|(&symbol, _)| symbol)
    }
}
