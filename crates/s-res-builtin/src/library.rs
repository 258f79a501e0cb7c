//! The part of the library that a program has named. A predicate is read when its name first
//! appears in the store, so a program pays only for what it mentions.

use std::cell::OnceCell;

use s_res_syntax::{Dialect, Syntax};
use s_res_term::{Map, Program, Set, Store, Symbol, Term};

use crate::builtin::Builtin;
use crate::catalogue::{CATALOGUE, Visibility, visibility_of};
use crate::control::Control;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Meaning {
    /// By the program's clauses, even if it has none.
    Defined,
    Control(Control),
    Builtin(Builtin),
    Library,
    /// SWI-Prolog has it and s-res does not, or a part of the program that was passed over may
    /// define it. It is never false: reaching it is an error.
    Lacking,
}

/// What makes every step of a run slower, and so is on only if the program's text names it.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Features {
    /// A binding or a cut may wake a goal.
    pub wakes: bool,
    /// Terms may be changed in place.
    pub mutates: bool,
    /// Arithmetic may draw random numbers.
    pub rolls: bool,
}

impl Features {
    fn notice(&mut self, name: &str) {
        match name {
            "freeze"
            | "when"
            | "call_cleanup"
            | "setup_call_cleanup"
            | "setup_and_call_cleanup"
            | "setup_call_catcher_cleanup" => self.wakes = true,
            "setarg" | "nb_setarg" | "nb_linkarg" => self.mutates = true,
            "random" | "random_float" => self.rolls = true,
            _ => {}
        }
    }
}

#[derive(Default)]
pub struct Library {
    pub features: Features,
    /// The predicates that call goals, once somebody has asked.
    pub higher_order: OnceCell<Set<Symbol>>,
    pub(crate) source: Program,
    visibilities: Map<Symbol, Visibility>,
    imports: Vec<&'static str>,
    /// The passages that have been read, and how many symbols have been looked up.
    read: Set<usize>,
    linked: usize,
    dialect: Option<Dialect>,
}

impl Library {
    /// Reads what the store's new names need. `texts` are the terms that brought them in.
    pub fn link(&mut self, store: &mut Store, texts: impl IntoIterator<Item = Term>) {
        // Every store starts with `freeze` and `when`, so only a text can tell that they are named.
        let first = self.linked.max(CATALOGUE.store.symbol_count());
        let new = (first..store.symbol_count()).map(Symbol::from_index);
        new.for_each(|symbol| self.features.notice(store.name(symbol)));
        // The library may have been the first to use a name.
        let parts = store.post_order(&Vec::from_iter(texts), |_| true);
        let names = parts.into_iter().filter_map(|part| store.functor(part));
        names.for_each(|name| self.features.notice(store.name(name)));
        self.close(store);
    }

    /// For a program that may call a name which it makes as it runs.
    pub fn link_all(&mut self, store: &mut Store) {
        self.link(store, []);
        (0..CATALOGUE.passages.len()).for_each(|passage| self.read(store, passage));
        self.linked = store.symbol_count();
    }

    /// Takes effect at the next link.
    pub fn import(&mut self, library: &'static str) {
        if !self.imports.contains(&library) {
            self.imports.push(library);
            self.features.wakes |= library == "clpfd";
        }
    }

    pub fn has_imported(&self, library: &str) -> bool {
        self.imports.contains(&library)
    }

    fn close(&mut self, store: &mut Store) {
        // An import is small, and some of its names were looked up before it.
        for (at, passage) in CATALOGUE.passages.iter().enumerate() {
            if matches!(passage.visibility, Visibility::Imported(_)) {
                self.read(store, at);
            }
        }
        while self.linked < store.symbol_count() {
            let passages = CATALOGUE.by_name.get(store.name(Symbol::from_index(self.linked)));
            passages.into_iter().flatten().for_each(|&passage| self.read(store, passage));
            self.linked += 1;
        }
    }

    fn read(&mut self, store: &mut Store, at: usize) {
        let passage = &CATALOGUE.passages[at];
        let is_shut =
            matches!(passage.visibility, Visibility::Imported(it) if !self.has_imported(it));
        if is_shut || !self.read.insert(at) {
            return;
        }
        let first = self.source.clauses().len();
        let dialect = self.dialect.get_or_insert_with(|| Dialect::new(store, Syntax::Prolog));
        let problems = dialect.load(store, &mut self.source, passage.text, 0);
        debug_assert!(
            problems.errors.is_empty() && problems.warnings.is_empty(),
            "{}{problems:?}",
            passage.text
        );
        for symbol in self.source.clauses()[first..].iter().filter_map(|it| store.functor(it.head))
        {
            self.visibilities.insert(symbol, visibility_of(store.name(symbol), passage.visibility));
        }
        self.higher_order.take();
    }

    pub(crate) fn entry(&self, symbol: Symbol) -> Option<(Meaning, Visibility)> {
        let own = || self.visibilities.get(&symbol).map(|&it| (Meaning::Library, it));
        CATALOGUE.native.get(&symbol).copied().or_else(own)
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (Symbol, Meaning, Visibility)> {
        let native = CATALOGUE.native.iter().map(|(&symbol, it)| (symbol, it.0, it.1));
        native.chain(self.visibilities.iter().map(|(&symbol, &it)| (symbol, Meaning::Library, it)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Image, new_store};

    fn features(text: &str) -> Features {
        let (mut store, mut program) = (new_store(), Program::default());
        let mut dialect = Dialect::new(&mut store, Syntax::Prolog);
        dialect.load(&mut store, &mut program, text, 0);
        let mut image = Image::new(&mut store, program, dialect);
        image.link(&mut store);
        image.library.features
    }

    #[test]
    fn a_program_pays_only_for_what_it_names() {
        assert_eq!(features("p(X) :- findall(Y, member(Y, X), _)."), Features::default());
        assert!(features("p(X) :- freeze(X, true).").wakes);
        assert!(features("goal(when(ground(_), true)).").wakes);
    }
}
