//! The predicates that a text asserts or retracts by name.

use s_res_builtin::{Image, Meaning, Namespace};
use s_res_syntax::qualified;
use s_res_term::{Program, Store, Symbol, Term, sym};

pub const UPDATES: [&str; 7] =
    ["assert", "asserta", "assertz", "retract", "retractall", "abolish", "erase"];
#[rustfmt::skip]
const SETTERS: [&str; 11] = [
    "dynamic", "op", "set_prolog_flag", "nb_setval", "nb_linkval", "nb_delete", "flag", "set_flag", "recorda", "recordz",
    "gensym",
];

/// Whether a goal of this name leaves something behind.
pub fn is_change(name: &str) -> bool {
    UPDATES.contains(&name) || SETTERS.contains(&name)
}

/// If a term is a change: the module that it names, and the predicate, unless that is left open.
pub(crate) fn change_of(
    store: &Store,
    program: &Program,
    term: Term,
) -> Option<(Option<Symbol>, Option<Symbol>)> {
    store.functor(term).filter(|&it| UPDATES.contains(&store.name(it)) && !program.defines(it))?;
    let (outer, clause) = qualified(store, *store.args(term).first()?);
    let (inner, head) =
        qualified(store, store.args_of(clause, sym::NECK).map_or(clause, |[head, _]| head));
    Some((
        inner.or(outer),
        store.functor(head).filter(|&it| !matches!(it, sym::COLON | sym::SLASH)),
    ))
}

/// Makes each the program's own, as a first `assert` would, and gives them. `None` stands for any.
pub fn declare_changed(
    store: &mut Store,
    image: &mut Image,
    module: Symbol,
    terms: &[Term],
) -> Vec<Option<Symbol>> {
    let mut found = Vec::new();
    for &term in terms {
        let Some((named, name)) = change_of(store, &image.program, term) else { continue };
        let (context, module) = (image.context(), named.unwrap_or(module));
        let predicate =
            name.map(|name| context.flat(store, image.program.modules.canonical(module), name));
        let is_free = |&it: &Symbol| {
            context.meaning(store, it, Namespace::Program) == Meaning::Defined
                || context.in_swi_prolog(store, it).is_some_and(|it| !it.is_system)
        };
        found.push(predicate);
        let free = predicate.filter(is_free);
        image.program.declared.extend(free);
    }
    found
}
