//! Norms worth trying. Types are inferred as in the well-typings of Bruynooghe and others: places
//! that hold the same variable or symbol have one type, and a norm follows a type's recursion.

use s_res_calls::Setting;
use s_res_calls::graph::Known;
use s_res_size::Norm;
use s_res_term::{Clause, Map, OrderedSet, Store, Symbol, Term, graph, sym};

const MAX_CLAUSES: usize = 400;
const MAX_ARITY: usize = 4;

/// An argument of a symbol.
type Place = (Symbol, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Typed {
    Place(Place),
    /// A subterm of a clause.
    Term(usize, Term),
}

pub fn basic() -> Vec<Norm> {
    vec![Norm::Size, Norm::length()]
}

/// For the clauses that `predicate` reaches; the plainest first.
pub fn all(setting: &Setting, predicate: Symbol) -> Vec<Norm> {
    let (store, clauses) = (&*setting.store, reached(setting, predicate));
    let atoms = clauses.iter().flat_map(|clause| [&clause.head].into_iter().chain(&clause.body));
    let arguments: Vec<_> = atoms.flat_map(|&atom| store.args(atom)).copied().collect();
    let parts = store.post_order(&arguments, |_| true).into_iter();
    let symbols: OrderedSet<_> = parts.filter_map(|part| store.functor(part)).collect();
    let is_data = |&&f: &&Symbol| {
        (1..=MAX_ARITY).contains(&store.arity(f)) && !setting.context.program.defines(f)
    };
    let places_of = |&f: &Symbol| (0..store.arity(f)).map(move |i| (f, i));
    let places: Vec<Place> = symbols.iter().filter(is_data).flat_map(places_of).collect();
    let recursive = recursive_places(store, &clauses, &places);
    let branching = || places.iter().filter(|place| store.arity(place.0) > 1);
    let without = |place| Norm::Along(places.iter().copied().filter(|it| it != place).collect());

    let mut norms = OrderedSet::from_iter(basic());
    norms.insert(Norm::Along(recursive.concat()));
    norms.extend(recursive.iter().cloned().map(Norm::Along));
    norms.extend(places.iter().map(|&place| Norm::Along(vec![place])));
    norms.extend(symbols.iter().filter(|_| symbols.len() > 2).copied().map(Norm::Count));
    norms.extend(branching().map(|&(symbol, position)| Norm::Doubled(symbol, position)));
    norms.extend(branching().map(without));
    norms.retain(|norm| *norm != Norm::Along(Vec::new()));
    norms.into_iter().take(Known::MAX_NORMS).collect()
}

fn reached<'a>(setting: &Setting<'a>, predicate: Symbol) -> Vec<&'a Clause> {
    let (program, store) = (setting.context.program, &*setting.store);
    let (mut predicates, mut clauses, mut done) =
        (OrderedSet::from_iter([predicate]), Vec::new(), 0);
    while let Some(&next) = predicates.get_index(done).filter(|_| clauses.len() < MAX_CLAUSES) {
        for &id in program.clauses_of(next).iter().take(MAX_CLAUSES / 8) {
            let parts = store.post_order(&program.clause(id).body, |_| true).into_iter();
            predicates
                .extend(parts.filter_map(|it| store.functor(it)).filter(|&f| program.defines(f)));
            clauses.push(program.clause(id));
        }
        done += 1;
    }
    clauses
}

/// For each set of types that hold each other, the places through which they do.
fn recursive_places(store: &Store, clauses: &[&Clause], places: &[Place]) -> Vec<Vec<Place>> {
    let (mut nodes, mut links, mut results) = (OrderedSet::default(), Vec::new(), Map::default());
    let mut number = |node| nodes.insert_full(node).0;
    for (c, clause) in clauses.iter().enumerate() {
        for part in store.post_order(&[&[clause.head], &clause.body[..]].concat(), |_| true) {
            let Some(symbol) = store.functor(part).filter(|&f| store.arity(f) > 0) else {
                continue;
            };
            let (own, args) = (number(Typed::Term(c, part)), store.args(part));
            links.push((own, *results.entry(symbol).or_insert(own)));
            // A constant may belong to several types, and `=` takes any.
            for (i, &arg) in args
                .iter()
                .enumerate()
                .filter(|it| !store.is_ground(*it.1) || !store.args(*it.1).is_empty())
            {
                let place = if symbol == sym::EQUAL {
                    Typed::Term(c, args[0])
                } else {
                    Typed::Place((symbol, i))
                };
                links.push((number(place), number(Typed::Term(c, arg))));
            }
        }
    }
    let both_ways = links.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
    let types = graph::membership(nodes.len(), &graph::components(nodes.len(), both_ways));
    let holds = |&place: &Place| {
        Some((
            place,
            types[*results.get(&place.0)?],
            types[nodes.get_index_of(&Typed::Place(place))?],
        ))
    };
    let edges: Vec<_> = places.iter().filter_map(holds).collect();
    let groups = graph::components(nodes.len(), edges.iter().map(|it| (it.1, it.2)));
    let (group, mut found) =
        (graph::membership(nodes.len(), &groups), Vec::<(usize, Vec<Place>)>::new());
    for (place, outer, _) in edges.into_iter().filter(|it| group[it.1] == group[it.2]) {
        match found.iter_mut().find(|it| it.0 == group[outer]) {
            Some(known) => known.1.push(place),
            None => found.push((group[outer], vec![place])),
        }
    }
    found.into_iter().map(|it| it.1).collect()
}
