//! When a step from a clause's head to one of its literals builds or consumes a constructor.
//! A coinductive cycle needs one such step.

use s_res_builtin::Context;
use s_res_term::{Clause, Map, Node, Set, Store, Symbol, Term, sym};

use crate::calls::called_literals;

/// Whether the clause takes apart some argument of its head and does not hand it whole to
/// `literal`, so that `p(f(X)) :- p(f(X))` is as unguarded as `bad(X) :- bad(X)`.
pub fn is_guarded(store: &mut Store, context: Context, clause: &Clause, literal: Term) -> bool {
    let others = called_literals(store, context, &clause.body, clause.width());
    let store = &*store;
    let passed: Set<_> = store.subterms(literal).into_iter().collect();
    let (before, after) = (constructors(store, clause.head), constructors(store, literal));
    let is_spent = |part: Term| match store.node(part) {
        Node::Compound(symbol, _) => before.get(&symbol) > after.get(&symbol),
        _ => false,
    };
    let descends = |part: Term| !store.is_ground(part) && store.args(literal).contains(&part);
    store.args(clause.head).iter().filter(|arg| !passed.contains(arg)).any(|&arg| {
        match store.node(arg) {
            Node::Var(_) => others
                .iter()
                .any(|&other| other != literal && takes_apart(store, context, other, arg, &passed)),
            _ => store.subterms(arg).into_iter().any(|part| is_spent(part) || descends(part)),
        }
    })
}

/// How many distinct subterms of the arguments have each symbol with arguments at their root.
fn constructors(store: &Store, atom: Term) -> Map<Symbol, usize> {
    let mut counts = Map::default();
    for part in store.post_order(store.args(atom), |_| true) {
        if let Node::Compound(symbol, _) = store.node(part) {
            *counts.entry(symbol).or_default() += 1;
        }
    }
    counts
}

/// Whether `literal` equates `variable` with a compound term that is not `passed` on, or gives it
/// to an inductive predicate that has a compound term in that place in every clause.
fn takes_apart(
    store: &Store,
    context: Context,
    literal: Term,
    variable: Term,
    passed: &Set<Term>,
) -> bool {
    let compound = |term: Term| !store.args(term).is_empty();
    if let Some([a, b]) = store.args_of(literal, sym::EQUAL) {
        let spends = |own, other| own == variable && compound(other) && !passed.contains(&other);
        return spends(a, b) || spends(b, a);
    }
    let program = context.program;
    let clauses = store.functor(literal).map_or(&[][..], |symbol| program.clauses_of(symbol));
    let demands =
        |i: usize| clauses.iter().all(|&id| compound(store.args(program.clause(id).head)[i]));
    let mut places = store.args(literal).iter().enumerate().filter(|(_, arg)| **arg == variable);
    !clauses.is_empty()
        && !program.is_coinductive(store, literal)
        && places.any(|(i, _)| demands(i))
}
