//! Finds the recursion that keeps a search from ending.

use s_res_builtin::Context;
use s_res_term::{Budget, ClauseId, Goal, Map, Node, Store, Symbol, Term, sym};

use crate::probe::{Outcome, Variation, probe};
use crate::record::Link;

const STEPS: u64 = 60_000;
/// A clause runs away if so many of its calls are open at once.
const MANY: usize = 24;
const SHOWN: usize = 4;

pub struct Runaway {
    pub predicate: Symbol,
    pub clause: ClauseId,
    /// The first calls of the chain, each as it was made.
    pub calls: Vec<Term>,
    /// Each later call is further from ending the recursion than the one before.
    pub diverges: bool,
    /// The search has no other long branch.
    pub is_alone: bool,
}

pub fn runaway(
    store: &mut Store,
    context: Context,
    goal: &Goal,
    budget: &Budget,
) -> Option<Runaway> {
    let mut run = |variation: &Variation| {
        probe(store, context, &goal.body, variation, &mut budget.share(STEPS))
    };
    let chain = run(&Variation::default()).1.chain;
    let mut counts = Map::<ClauseId, usize>::default();
    chain.iter().for_each(|link| *counts.entry(link.clause).or_default() += 1);
    let (&clause, _) = counts.iter().filter(|it| *it.1 >= MANY).max_by_key(|it| (*it.1, *it.0))?;
    let predicate = chain.iter().find(|link| link.clause == clause)?.predicate?;
    let own: Vec<&Link> = chain.iter().filter(|link| link.predicate == Some(predicate)).collect();
    let (first, last) = (&own[..SHOWN], &own[own.len() - SHOWN..]);
    let snapshots = first.iter().chain(last).map(|link| link.serial).collect();
    let seen = run(&Variation { snapshots, ..Variation::default() }).1.snapshots;
    let (outcome, record) =
        run(&Variation { max_depth: Some(chain.len() / 8), ..Variation::default() });
    let calls = |links: &[&Link]| {
        Vec::from_iter(links.iter().filter_map(|it| seen.get(&it.serial)).copied())
    };
    let is_tight = last.windows(2).all(|pair| pair[1].serial == pair[0].serial + 1);
    let (bounds, late) = (bounds(store, context, predicate).filter(|_| is_tight), calls(last));
    Some(Runaway {
        predicate,
        clause,
        calls: calls(first),
        diverges: late.len() == SHOWN
            && bounds.is_some_and(|bounds| {
                late.windows(2).all(|it| moves_away(store, it[0], it[1], &bounds))
            }),
        is_alone: outcome == Outcome::Fails && record.too_deep == 1,
    })
}

/// The integers in a predicate's clauses, unless it computes in a way that could meet any of them.
fn bounds(store: &Store, context: Context, predicate: Symbol) -> Option<Vec<i64>> {
    let clauses =
        context.program.clauses_of(predicate).iter().map(|&id| context.program.clause(id));
    let parts: Vec<_> = clauses.flat_map(|it| it.body.iter().chain([&it.head])).copied().collect();
    let is_plain = |&it: &Term| match store.node(it) {
        Node::Compound(sym::MOD | sym::QUOTIENT | sym::SLASH, _) | Node::Number(_) => false,
        Node::Compound(symbol, _) => {
            !matches!(store.name(symbol), "rem" | "**" | "^" | "<<" | "random")
        }
        _ => true,
    };
    let subterms = store.post_order(&parts, |_| true);
    subterms
        .iter()
        .all(is_plain)
        .then(|| subterms.iter().filter_map(|&it| integer(store, it)).collect())
}

fn integer(store: &Store, term: Term) -> Option<i64> {
    if let Node::Int(value) = store.node(term) { Some(value) } else { None }
}

/// Whether no argument shrinks, and no integer comes nearer to another or to a bound.
fn moves_away(store: &Store, before: Term, after: Term, bounds: &[i64]) -> bool {
    let (pairs, sizes) =
        (store.args(before).iter().zip(store.args(after)), store.sizes(&[before, after]));
    let numbers = pairs.clone().filter_map(|(&a, &b)| integer(store, a).zip(integer(store, b)));
    let all: Vec<_> = numbers.chain(bounds.iter().map(|&it| (it, it))).collect();
    let keeps_away =
        |&(a, b): &(i64, i64)| all.iter().all(|&(c, d)| b.abs_diff(d) >= a.abs_diff(c));
    let grows = |(&a, &b): (&Term, &Term)| {
        sizes[&b] > sizes[&a]
            || a == b
            || a.as_var().and(b.as_var()).is_some()
            || integer(store, a).and(integer(store, b)).is_some()
    };
    all.iter().all(keeps_away) && pairs.clone().all(grows)
}
