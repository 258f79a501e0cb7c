//! Looks up what a predicate symbol stands for. A program's own definition always wins.

use std::sync::LazyLock;

use s_res_syntax::{Dialect, Syntax};
use s_res_term::{Clause, ClauseId, Map, Program, Store, Symbol, Term};

use crate::{Builtin, Control};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Meaning {
    /// By the program's clauses, even if it has none.
    Defined,
    Control(Control),
    Builtin(Builtin),
    Library,
    /// It would change the program, reach outside it, or need state that no proof records.
    Refused,
}

/// Whose text a literal is part of. The library never sees a program's definitions.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Namespace {
    Program,
    Library,
}

const REFUSED: &str = "assert/1 asserta/1 assertz/1 assert/2 asserta/2 assertz/2 retract/1 retractall/1 abolish/1 \
    abolish/2 recorda/2 recorda/3 recordz/2 recordz/3 recorded/2 recorded/3 erase/1 flag/3 nb_setval/2 b_setval/2 \
    nb_getval/2 b_getval/2 setarg/3 nb_setarg/3 op/3 set_prolog_flag/2 consult/1 ensure_loaded/1 use_module/1 \
    open/3 open/4 close/1 see/1 seen/0 tell/1 told/0 read/1 read/2 read_term/2 read_term/3 get/1 get0/1 get_char/1 \
    get_char/2 peek_char/1 read_line_to_string/2 read_line_to_codes/2 exists_file/1 \
    delete_file/1 shell/0 shell/1 shell/2 getenv/2 halt/0 halt/1 random/1 random_between/3 random_member/2 \
    get_time/1 statistics/2 current_op/3 current_predicate/2 \
    with_output_to/2 print_message/2 abolish_all_tables/0 freeze/2 when/2 limit/2 apply/2 atom_to_term/3 \
    call_with_depth_limit/3 call_cleanup/2 setup_call_cleanup/3 findnsols/4 order_by/2 call_nth/2 listing/0 \
    listing/1 portray_clause/1 writef/1 writef/2 expand_term/2 trace/0 notrace/0 string_lines/2 empty_heap/1 \
    list_to_heap/2 add_to_heap/4 get_from_heap/4 random_permutation/2 read_term_from_atom/3 nb_current/2";

/// Names with `$` are the library's own, but for those that SICP's reader writes.
const SICP_FORMS: [&str; 4] = ["$unless", "$lisp_value", "$unique", "$accumulate"];

pub(crate) struct Prelude {
    store: Store,
    meanings: Map<Symbol, (Meaning, bool)>,
    library: Source,
    pub calls: Source,
}

/// Clauses that every thread may read.
pub(crate) struct Source {
    pub clauses: Vec<Clause>,
    by_predicate: Map<Symbol, Vec<ClauseId>>,
}

impl Source {
    fn read(store: &mut Store, text: &str) -> Self {
        let mut program = Program::default();
        let problems = Dialect::new(store, Syntax::Prolog).load(store, &mut program, text, 0);
        debug_assert!(problems.errors.is_empty() && problems.warnings.is_empty(), "{problems:?}");
        let mut by_predicate = Map::<_, Vec<_>>::default();
        for (id, clause) in (0..).zip(program.clauses()) {
            store
                .functor(clause.head)
                .into_iter()
                .for_each(|symbol| by_predicate.entry(symbol).or_default().push(id));
        }
        Self { clauses: program.clauses().to_vec(), by_predicate }
    }

    pub fn clauses_of(&self, predicate: Symbol) -> &[ClauseId] {
        self.by_predicate.get(&predicate).map_or(&[], Vec::as_slice)
    }
}

pub(crate) static PRELUDE: LazyLock<Prelude> = LazyLock::new(|| {
    let mut store = Store::default();
    let library = [
        include_str!("library/system.pl"),
        include_str!("library/lists.pl"),
        include_str!("library/assoc.pl"),
        include_str!("library/error.pl"),
        include_str!("library/sicp.pl"),
    ];
    let library = Source::read(&mut store, &library.concat());
    let calls = Source::read(&mut store, include_str!("library/calls.pl"));
    let refused = REFUSED.split_whitespace().filter_map(|indicator| {
        let (name, arity) = indicator.split_once('/')?;
        Some((name, arity.parse().ok()?, Meaning::Refused))
    });
    let controls =
        Control::table().map(|(name, arity, control)| (name, arity, Meaning::Control(control)));
    let builtins = Builtin::TABLE
        .iter()
        .map(|&(name, arity, builtin)| (name, arity, Meaning::Builtin(builtin)));
    let mut meanings: Vec<_> =
        library.by_predicate.keys().map(|&symbol| (symbol, Meaning::Library)).collect();
    meanings.extend(
        refused
            .chain(controls)
            .chain(builtins)
            .map(|(name, arity, m)| (store.symbol(name, arity), m)),
    );
    let public = |name: &str| !name.starts_with('$') || SICP_FORMS.contains(&name);
    let meanings =
        meanings.into_iter().map(|(symbol, m)| (symbol, (m, public(store.name(symbol))))).collect();
    Prelude { store, meanings, library, calls }
});

/// A store that holds the library's terms. A [`Context`] works only with such a store.
pub fn new_store() -> Store {
    PRELUDE.store.clone()
}

/// A program, with all that is needed to run it.
#[derive(Clone, Copy)]
pub struct Context<'p> {
    pub program: &'p Program,
    pub dialect: &'p Dialect,
}

impl<'p> Context<'p> {
    pub fn meaning(self, symbol: Symbol, namespace: Namespace) -> Meaning {
        let own = || self.program.defines(symbol) || self.program.declared.contains(&symbol);
        match PRELUDE.meanings.get(&symbol) {
            Some(&(meaning, public)) if namespace == Namespace::Library || (public && !own()) => {
                meaning
            }
            _ => Meaning::Defined,
        }
    }

    /// The meaning of a literal of the program.
    pub fn meaning_of(self, store: &Store, literal: Term) -> Meaning {
        store
            .functor(literal)
            .map_or(Meaning::Defined, |symbol| self.meaning(symbol, Namespace::Program))
    }

    pub fn clause(self, id: ClauseId, namespace: Namespace) -> &'p Clause {
        match namespace {
            Namespace::Program => self.program.clause(id),
            Namespace::Library => &PRELUDE.library.clauses[id as usize],
        }
    }

    pub fn library_clauses(self, predicate: Symbol) -> &'static [ClauseId] {
        PRELUDE.library.clauses_of(predicate)
    }

    /// Every symbol with a meaning in the library's namespace.
    pub fn predefined(self) -> impl Iterator<Item = (Symbol, Meaning)> {
        PRELUDE.meanings.iter().map(|(&symbol, &(meaning, _))| (symbol, meaning))
    }

    /// The predicates that a program may call without defining them.
    pub fn provided(self) -> impl Iterator<Item = Symbol> {
        let usable = |(meaning, public): &(Meaning, bool)| *public && *meaning != Meaning::Refused;
        PRELUDE.meanings.iter().filter(move |(_, entry)| usable(entry)).map(|(&symbol, _)| symbol)
    }
}
