//! Invariants of clauses over terms.

use s_res_size::{Horn, Invariant, Norm, Relation};
use s_res_term::{Budget, Map, OrderedSet, Stop, Store, Symbol, Term};

use crate::fixpoint::keep_closed;
use crate::{infer, prune, residue};

const PRIMES: [i64; 3] = [2, 3, 5];
const MAX_SYMBOLS: usize = 12;
const MAX_ARITY: usize = 4;
/// The most norms that are related to each other at once.
const MAX_TOGETHER: usize = 6;

/// Relations in `norms` for each predicate that `goals` depend on. A predicate without clauses is
/// false. [`Invariant::holds`] is true of the result.
pub fn find(
    store: &Store,
    clauses: &[Horn],
    goals: &[Term],
    norms: Vec<Norm>,
    budget: &mut Budget,
) -> Result<Invariant, Stop> {
    let relations = reached(store, clauses, goals).into_iter().map(|p| (p, Vec::new())).collect();
    let blank = Invariant { norms, relations };
    let system = blank.system(store, clauses, budget)?;
    let mut relations = infer(&system, budget)?;
    for prime in PRIMES {
        let congruences = residue::infer(&system, prime, budget)?;
        relations.iter_mut().zip(congruences).for_each(|(known, more)| known.extend(more));
    }
    keep_closed(&system, &mut relations, budget)?;
    Ok(with(&blank, &relations))
}

/// An invariant of `clauses` that excludes the conjunction `goals`, with little that is not needed.
pub fn refute(
    store: &Store,
    clauses: &[Horn],
    goals: &[Term],
    budget: &mut Budget,
) -> Result<Option<Invariant>, Stop> {
    for norms in candidate_norms(store, clauses, goals) {
        let found = find(store, clauses, goals, norms, budget)?;
        if found.excludes(store, goals, budget)? {
            let system = found.system(store, clauses, budget)?;
            let all = found.relations.iter().map(|it| it.1.clone()).collect();
            let needed = prune(&system, all, budget, |fewer, budget| {
                with(&found, fewer).excludes(store, goals, budget)
            });
            let mut small = with(&found, &needed);
            small.relations.retain(|(_, relation)| !relation.is_empty());
            return Ok(Some(small));
        }
    }
    Ok(None)
}

/// Sets of norms to try in turn: each alone, the plainest first, and then some together.
pub fn candidate_norms(store: &Store, clauses: &[Horn], goals: &[Term]) -> Vec<Vec<Norm>> {
    let predicates = reached(store, clauses, goals);
    let is_reached = |c: &&Horn| store.functor(c.head).is_some_and(|p| predicates.contains(&p));
    let atoms = clauses.iter().filter(is_reached).flat_map(|c| c.body.iter().chain([&c.head]));
    let arguments: Vec<_> =
        goals.iter().chain(atoms).flat_map(|&a| store.args(a)).copied().collect();
    let subterms = store.post_order(&arguments, |_| true);
    let symbols: OrderedSet<_> = subterms.into_iter().filter_map(|t| store.functor(t)).collect();
    let mut symbols = Vec::from_iter(symbols);
    symbols.sort_by_key(|&symbol| store.arity(symbol) == 0);
    symbols.truncate(MAX_SYMBOLS);
    let spine = |&symbol: &Symbol| {
        (0..store.arity(symbol).min(MAX_ARITY)).rev().map(move |i| Norm::Along(vec![(symbol, i)]))
    };
    let spines: Vec<_> = symbols.iter().flat_map(spine).collect();
    let counts: Vec<_> = symbols.iter().copied().map(Norm::Count).collect();
    let alone = [&[Norm::Size], &spines[..], &counts].concat().into_iter().map(|norm| vec![norm]);
    let together = [spines, counts].into_iter().filter(|norms| norms.len() > 1);
    alone.chain(together.map(|norms| norms.into_iter().take(MAX_TOGETHER).collect())).collect()
}

fn with(invariant: &Invariant, relations: &[Relation]) -> Invariant {
    let predicates = invariant.relations.iter().map(|it| it.0);
    let relations = predicates.zip(relations.iter().cloned()).collect();
    Invariant { norms: invariant.norms.clone(), relations }
}

fn reached(store: &Store, clauses: &[Horn], goals: &[Term]) -> OrderedSet<Symbol> {
    let mut calls = Map::<_, Vec<Term>>::default();
    for clause in clauses {
        calls.entry(store.functor(clause.head)).or_default().extend(&clause.body);
    }
    let mut reached: OrderedSet<_> = goals.iter().filter_map(|&g| store.functor(g)).collect();
    let mut done = 0;
    while let Some(&predicate) = reached.get_index(done) {
        let called = calls.get(&Some(predicate)).into_iter().flatten();
        reached.extend(called.filter_map(|&atom| store.functor(atom)));
        done += 1;
    }
    reached
}
