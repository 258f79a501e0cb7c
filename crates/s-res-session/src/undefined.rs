//! Warns of predicates that a goal may call and that have no clauses.

use s_res_body::called_literals;
use s_res_builtin::Meaning;
use s_res_report::{Message, Severity};
use s_res_syntax::Syntax;
use s_res_term::{ClauseId, Goal, Map, Set, Store, Symbol, Term, sym};

use crate::loaded::Loaded;

pub const MAX_WARNINGS: usize = 20;

pub fn reached_by(store: &mut Store, loaded: &Loaded, goal: &Goal) -> Vec<Message> {
    let (context, program) = (loaded.context(), &loaded.program);
    if program.has_variable_head() {
        return Vec::new();
    }
    let (defined, mut rules) =
        (loaded.relations(store), Map::<Option<Symbol>, Vec<ClauseId>>::default());
    for (id, clause) in program.active().filter(|(_, clause)| !clause.body.is_empty()) {
        rules.entry(store.relation(clause.head)).or_default().push(id);
    }
    let (mut bodies, mut seen, mut missing) =
        (vec![(None, &goal.body[..], goal.width())], Set::default(), Vec::new());
    while let Some((caller, body, width)) = bodies.pop() {
        for literal in called_literals(store, context, body, width) {
            let Some(relation) = store
                .relation(literal)
                .filter(|_| context.meaning_of(store, literal) == Meaning::Defined)
            else {
                continue;
            };
            if seen.insert(relation) {
                let own = rules.get(&Some(relation)).into_iter().flatten().rev();
                bodies.extend(own.map(|&id| {
                    (Some(id), &program.clause(id).body[..], program.clause(id).width())
                }));
                let is_known = defined.contains(&relation)
                    || program.declared.contains(&relation)
                    || may_match(store, loaded, literal);
                missing.extend((!is_known).then_some((relation, caller)));
            }
        }
    }
    missing
        .into_iter()
        .take(MAX_WARNINGS)
        .map(|(relation, caller)| warning(store, loaded, relation, caller, &defined))
        .collect()
}

/// A SICP pattern need not start with its relation's name.
fn may_match(store: &Store, loaded: &Loaded, literal: Term) -> bool {
    let open_start = |list| {
        store
            .args_of(list, sym::CONS)
            .is_some_and(|[first, _]| !matches!(store.node(first), s_res_term::Node::Atom(_)))
    };
    let heads = || {
        loaded
            .program
            .candidates(store, literal)
            .into_iter()
            .map(|id| loaded.program.clause(id).head)
    };
    store.functor(literal) == Some(sym::CONS) && (open_start(literal) || heads().any(open_start))
}

pub fn warning(
    store: &Store,
    loaded: &Loaded,
    relation: Symbol,
    caller: Option<ClauseId>,
    defined: &Set<Symbol>,
) -> Message {
    let name = store.name(relation);
    let indicator = |symbol| loaded.dialect.indicator(store, symbol);
    let provided = loaded.context().provided().filter(|_| loaded.dialect.syntax == Syntax::Prolog);
    let distance = |other: Symbol| {
        let spelled = store.name(other);
        let edits = (name.len() < 200 && spelled.len().abs_diff(name.len()) < 4)
            .then(|| strsim::osa_distance(name, spelled))?;
        let is_near = edits <= name.chars().count() / 3
            || (edits == 1 && name.len() > 1 && defined.contains(&other));
        is_near.then_some((
            edits,
            store.arity(other).abs_diff(store.arity(relation)),
            !defined.contains(&other),
            other,
        ))
    };
    let nearest = defined.iter().copied().chain(provided).filter_map(distance).min();
    let unless = if loaded.changing.contains(&None) { " unless some are asserted" } else { "" };
    let text = format!("{} has no clauses, so it fails{unless}", indicator(relation));
    let mut warning = Message::new(Severity::Warning, text);
    let unlinked =
        s_res_builtin::provided_names().filter(|_| loaded.dialect.syntax == Syntax::Prolog);
    let is_near = |other: &&str| {
        name.len() < 200 && (1..=name.len() / 3).contains(&strsim::osa_distance(name, other))
    };
    let import = s_res_builtin::library_of(name)
        .map(|it| format!("`:- use_module(library({it})).` brings it in"));
    let meant = nearest.map(|(.., other)| indicator(other));
    let meant = meant.or_else(|| {
        unlinked
            .filter(is_near)
            .min_by_key(|it| (strsim::osa_distance(name, it), *it))
            .map(str::to_owned)
    });
    warning.hint = import.or(meant.map(|other| format!("did you mean {other}?")));
    warning.at(caller.map(|clause| loaded.place_of(clause)))
}
