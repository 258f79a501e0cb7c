//! When a step from a clause's head to one of its literals builds or consumes a constructor.
//! A coinductive cycle needs one such step.

use s_res_builtin::{Context, Meaning};
use s_res_term::{Clause, Goal, Map, Node, OrderedSet, Set, Store, Symbol, Term, graph, sym};

use crate::calls::{called_literals, walk};

/// Whether the goal reaches a cycle of coinductive clauses that may have no guarded step.
pub fn has_unguarded_cycle(store: &mut Store, context: Context, goal: &Goal) -> bool {
    let program = context.program;
    if !program.is_rational() {
        return false;
    }
    let (mut reached, mut steps, mut next) = (OrderedSet::default(), Vec::new(), 0);
    let mut bodies = vec![(None, &goal.body, goal.width())];
    loop {
        for (clause, body, width) in bodies {
            for (literal, _) in walk(store, context, body, width).into_iter().filter(|it| it.1) {
                // A meta-call may lead anywhere.
                let own = store
                    .functor(literal)
                    .filter(|_| context.meaning_of(store, literal) == Meaning::Defined);
                let callees = own.map_or_else(|| program.predicates(), |symbol| vec![symbol]);
                let is_unguarded = clause.is_some_and(|clause: &Clause| {
                    program.is_coinductive(store, clause.head)
                        && !is_guarded(store, context, clause, literal)
                });
                let callees: Vec<_> =
                    callees.into_iter().map(|it| reached.insert_full(it).0).collect();
                steps.extend(callees.into_iter().filter(|_| is_unguarded).map(|to| (next - 1, to)));
            }
        }
        let Some(&predicate) = reached.get_index(next) else {
            return graph::has_cycle(next, &steps);
        };
        let clauses = program.clauses_of(predicate).iter().map(|&id| program.clause(id));
        bodies = clauses.map(|clause| (Some(clause), &clause.body, clause.width())).collect();
        next += 1;
    }
}

/// Whether the clause takes apart some argument of its head, and does not hand it whole to `literal`,
/// or calls itself with a part of it in its place, or hands a part to another literal, as the instance
/// for a nested type does. So `p(f(X)) :- p(f(X))` is as unguarded as `bad(X) :- bad(X)`.
pub fn is_guarded(store: &mut Store, context: Context, clause: &Clause, literal: Term) -> bool {
    let mut places = store.args(clause.head).iter().zip(store.args(literal));
    let shrinks =
        |(&whole, part): (&Term, &Term)| whole != *part && store.subterms(whole).contains(part);
    if store.functor(clause.head) == store.functor(literal) && places.any(shrinks) {
        return true;
    }
    let others = called_literals(store, context, &clause.body, clause.width());
    let store = &*store;
    let is_shared_out = |arg: &Term| {
        let own = store.variables(&[*arg]);
        let gets_part = |&other: &Term| {
            let has_own = store.variables(&[other]).iter().any(|var| own.contains(var));
            other != literal && has_own && !store.subterms(other).contains(arg)
        };
        !store.args(literal).contains(arg) && others.iter().any(gets_part)
    };
    if store.args(clause.head).iter().any(is_shared_out) {
        return true;
    }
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
