//! The goals that stand inside built-in literals.

use s_res_term::{Clause, Set, Store, Symbol, Term, Var, match_into};

use crate::meaning::PRELUDE;
use crate::{Context, Control, Meaning};

/// The goals that a built-in literal runs, as far as it shows them, and whether an instance of it
/// could show others. New variables are numbered from `*fresh`, which moves on.
pub fn inner_goals(
    store: &mut Store,
    context: Context,
    literal: Term,
    fresh: &mut u32,
) -> (Vec<Term>, bool) {
    let Some(symbol) = store.functor(literal) else { return (Vec::new(), false) };
    if is_call(store, context, symbol) {
        let args = store.args(literal).to_vec();
        let Some(name) = store.functor(args[0]) else {
            return (Vec::new(), args[0].as_var().is_some());
        };
        let args = [store.args(args[0]), &args[1..]].concat();
        let symbol = store.with_arity(name, args.len());
        return (vec![store.compound(symbol, &args)], false);
    }
    let (mut goals, mut open) = (Vec::new(), false);
    for template in templates(symbol) {
        let mut images = vec![None; template.names.len()];
        match match_into(store, template.head, literal, &mut images) {
            Ok(()) => {
                let first = std::mem::replace(fresh, *fresh + template.width());
                let image = |var: Var| images[var.index()].unwrap_or(Term::var(Var(first + var.0)));
                goals.extend(template.body.iter().map(|&goal| store.map_variables(goal, image)));
            }
            Err(clash) => open |= matches!(clash, s_res_term::Clash::Rigid(..)),
        }
    }
    (goals, open)
}

/// The literals that `body` may call, at any depth of control constructs, these included. The
/// body has `width` variables.
pub fn called_literals(
    store: &mut Store,
    context: Context,
    body: &[Term],
    width: u32,
) -> Vec<Term> {
    walk(store, context, body, width).into_iter().map(|(literal, _)| literal).collect()
}

/// Each literal, with whether it may rewrite in a way that the walk has not followed.
pub fn walk(
    store: &mut Store,
    context: Context,
    body: &[Term],
    mut fresh: u32,
) -> Vec<(Term, bool)> {
    let (mut stack, mut seen, mut found): (Vec<_>, Set<_>, _) =
        (body.iter().rev().copied().collect(), Set::default(), Vec::new());
    while let Some(literal) = stack.pop() {
        if !seen.insert(literal) {
            continue;
        }
        let (goals, open) = match context.meaning_of(store, literal) {
            Meaning::Defined => (Vec::new(), true),
            _ => inner_goals(store, context, literal, &mut fresh),
        };
        found.push((literal, open));
        stack.extend(goals.into_iter().rev());
    }
    found
}

/// Whether `symbol` is `call/N`.
pub fn is_call(store: &Store, context: Context, symbol: Symbol) -> bool {
    store.name(symbol) == "call"
        && context.meaning(symbol, crate::Namespace::Program) == Meaning::Control(Control::Call)
}

/// The clauses that say which goals a built-in runs.
pub fn templates(symbol: Symbol) -> impl Iterator<Item = &'static Clause> {
    PRELUDE.calls.clauses_of(symbol).iter().map(|&id| &PRELUDE.calls.clauses[id as usize])
}

/// The built-ins that have such clauses.
pub fn with_templates(store: &Store) -> impl Iterator<Item = Symbol> {
    PRELUDE.calls.clauses.iter().filter_map(|clause| store.functor(clause.head))
}
