//! The dependency graph of rules, refined by unification. Rules with the same left side, or the
//! same right side, share their edges, so a predicate with many clauses is not quadratic.

use s_res_term::{Budget, Index, Map, OrderedSet, Stop, Store, Term, graph};

use crate::Rule;

/// An edge of the graph leads from a rule to its exit, to an entry, and to a rule with that entry.
struct Hubs {
    exit_of: Vec<usize>,
    entries_after: Vec<Vec<usize>>,
    rules_at: Vec<Vec<usize>>,
}

fn hubs(store: &mut Store, rules: &[Rule], budget: &mut Budget) -> Result<Hubs, Stop> {
    let (mut entries, mut rules_at) = (OrderedSet::<Term>::default(), Vec::<Vec<usize>>::new());
    for (position, rule) in rules.iter().enumerate() {
        let entry = entries.insert_full(rule.lhs).0;
        rules_at.resize(entries.len(), Vec::new());
        rules_at[entry].push(position);
    }
    let mut index = Index::of_all(entries.into_iter().collect());
    let (mut exits, mut exit_of, mut entries_after) = (Map::default(), Vec::new(), Vec::new());
    for rule in rules {
        let (shape, variables) = store.canonical(rule.rhs);
        let fresh: Vec<_> = variables.iter().map(|var| var.0 >= rule.bound).collect();
        let exit = *exits.entry((shape, fresh)).or_insert(entries_after.len());
        if exit == entries_after.len() {
            let mut after = Vec::new();
            for entry in index.candidates(store, rule.rhs).to_vec() {
                budget.spend(1, || store.bytes())?;
                after.extend(
                    rule.then(store, &rules[rules_at[entry as usize][0]]).map(|_| entry as usize),
                );
            }
            entries_after.push(after);
        }
        exit_of.push(exit);
    }
    Ok(Hubs { exit_of, entries_after, rules_at })
}

/// The strongly connected components that have a cycle, as ascending positions in `rules`.
pub fn cycles(
    store: &mut Store,
    rules: &[Rule],
    budget: &mut Budget,
) -> Result<Vec<Vec<usize>>, Stop> {
    let Hubs { exit_of, entries_after, rules_at } = hubs(store, rules, budget)?;
    let (exits, entries) = (rules.len(), rules.len() + entries_after.len());
    let mut edges: Vec<_> =
        exit_of.iter().enumerate().map(|(rule, exit)| (rule, exits + exit)).collect();
    for (exit, after) in entries_after.iter().enumerate() {
        edges.extend(after.iter().map(|entry| (exits + exit, entries + entry)));
    }
    for (entry, members) in rules_at.iter().enumerate() {
        edges.extend(members.iter().map(|&rule| (entries + entry, rule)));
    }
    let mut components = graph::components(entries + rules_at.len(), edges);
    components.retain(|component| component.len() > 1);
    components.iter_mut().for_each(|component| component.retain(|&node| node < rules.len()));
    components.sort();
    Ok(components)
}

/// For each rule, the ascending positions of the rules that may follow it.
pub fn successors(
    store: &mut Store,
    rules: &[Rule],
    budget: &mut Budget,
) -> Result<Vec<Vec<usize>>, Stop> {
    let Hubs { exit_of, entries_after, rules_at } = hubs(store, rules, budget)?;
    let following = |exit: usize| {
        let mut next: Vec<_> =
            entries_after[exit].iter().flat_map(|&entry| &rules_at[entry]).copied().collect();
        next.sort_unstable();
        budget.spend(next.len() as u64, || store.bytes()).map(|()| next)
    };
    exit_of.into_iter().map(following).collect()
}

/// One rule followed by another, with the most general goals that each rewrites.
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub before: Term,
    pub after: Term,
    /// The variables of `after` from this one on are body-only.
    pub bound: u32,
}

/// All edges, by ascending `from`.
pub fn edges(store: &mut Store, rules: &[Rule], budget: &mut Budget) -> Result<Vec<Edge>, Stop> {
    let mut edges = Vec::new();
    for (from, following) in successors(store, rules, budget)?.into_iter().enumerate() {
        for to in following {
            budget.spend(2, || store.bytes())?;
            let both = rules[from].then(store, &rules[to]);
            edges.extend(both.map(|both| Edge {
                from,
                to,
                before: both.rule.lhs,
                after: both.middle,
                bound: both.rule.bound,
            }));
        }
    }
    Ok(edges)
}
