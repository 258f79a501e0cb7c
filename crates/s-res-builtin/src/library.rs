//! The library's source, read once for all threads.

use std::sync::LazyLock;

use s_res_syntax::{Dialect, Syntax};
use s_res_term::{Clause, ClauseId, Map, Program, Store, Symbol};

use crate::builtin::Builtin;
use crate::control::Control;

const SOURCES: [&str; 6] = [
    include_str!("library/system.pl"),
    include_str!("library/lists.pl"),
    include_str!("library/assoc.pl"),
    include_str!("library/error.pl"),
    include_str!("library/sicp.pl"),
    include_str!("library/modes.pl"),
];

/// Names with `$` are the library's own, but for those that SICP's reader writes.
const SICP_FORMS: [&str; 4] = ["$unless", "$lisp_value", "$unique", "$accumulate"];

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

pub(crate) struct Library {
    store: Store,
    /// Each with whether a program can name it.
    pub meanings: Map<Symbol, (Meaning, bool)>,
    pub clauses: Vec<Clause>,
    pub by_predicate: Map<Symbol, Vec<ClauseId>>,
}

pub(crate) static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let (mut store, mut program) = (Store::default(), Program::default());
    let mut dialect = Dialect::new(&mut store, Syntax::Prolog);
    let problems = dialect.load(&mut store, &mut program, &SOURCES.concat(), 0);
    debug_assert!(problems.errors.is_empty() && problems.warnings.is_empty(), "{problems:?}");
    let with_clauses = |symbol| (symbol, program.clauses_of(symbol).to_vec());
    let by_predicate: Map<_, _> = program.predicates().into_iter().map(with_clauses).collect();

    let controls = Control::table().map(|(name, arity, it)| (name, arity, Meaning::Control(it)));
    let builtins =
        Builtin::TABLE.iter().map(|&(name, arity, it)| (name, arity, Meaning::Builtin(it)));
    let named = controls.chain(builtins).map(|(name, arity, it)| (store.symbol(name, arity), it));
    let all: Vec<_> =
        named.chain(by_predicate.keys().map(|&symbol| (symbol, Meaning::Library))).collect();
    let is_public = |name: &str| !name.starts_with('$') || SICP_FORMS.contains(&name);
    let entry = |(symbol, meaning)| (symbol, (meaning, is_public(store.name(symbol))));
    let meanings = all.into_iter().map(entry).collect();
    Library { store, meanings, clauses: program.clauses().to_vec(), by_predicate }
});

/// A store that holds the library's terms. A [`crate::Context`] works only with such a store.
pub fn new_store() -> Store {
    LIBRARY.store.clone()
}
