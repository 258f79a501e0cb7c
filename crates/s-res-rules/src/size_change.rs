//! The size-change principle of Lee, Jones and Ben-Amram: there is no infinite rewriting if each
//! way of going round a cycle makes some size descend for ever.

use s_res_term::{Budget, OrderedSet, Store, Term};

use crate::{Edge, Norm, Unproved};

/// For each position before a path and each after it, whether the later term is known to be no
/// larger, and whether smaller.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Graph {
    from: usize,
    to: usize,
    arcs: Vec<Vec<Option<bool>>>,
}

impl Graph {
    fn of(store: &Store, edge: &Edge, positions: &[Vec<Vec<u32>>]) -> Option<Self> {
        let sizes = |term: Term, rule: usize| -> Option<Vec<_>> {
            positions[rule]
                .iter()
                .map(|address| Norm::Size.of(store, store.subtree(term, address)?, edge.bound))
                .collect()
        };
        let (before, after) = (sizes(edge.before, edge.from)?, sizes(edge.after, edge.to)?);
        let arcs = before.iter().map(|a| after.iter().map(|b| a.exceeds(b)).collect()).collect();
        Some(Self { from: edge.from, to: edge.to, arcs })
    }

    fn then(&self, next: &Self, width: usize) -> Self {
        let arc = |row: &[Option<bool>], to: usize| {
            row.iter()
                .zip(&next.arcs)
                .map(|(first, onward)| Some((*first)? | onward[to]?))
                .max()
                .flatten()
        };
        Self {
            from: self.from,
            to: next.to,
            arcs: self.arcs.iter().map(|row| (0..width).map(|to| arc(row, to)).collect()).collect(),
        }
    }
}

/// `positions` are addresses in each rule's left side.
pub(crate) fn terminates(
    store: &Store,
    edges: &[Edge],
    positions: &[Vec<Vec<u32>>],
    budget: &mut Budget,
) -> Result<(), Unproved> {
    let base: Vec<_> = edges
        .iter()
        .map(|edge| Graph::of(store, edge, positions))
        .collect::<Option<_>>()
        .ok_or(Unproved::Invalid)?;
    let (mut closure, mut done): (OrderedSet<_>, _) = (base.iter().cloned().collect(), 0);
    while let Some(graph) = closure.get_index(done).cloned() {
        let descends = || graph.arcs.iter().enumerate().any(|(i, row)| row[i] == Some(true));
        if graph.from == graph.to && !descends() && graph.then(&graph, graph.arcs.len()) == graph {
            return Err(Unproved::Invalid);
        }
        let leaving = base.iter().skip(base.partition_point(|next| next.from < graph.to));
        for next in leaving.take_while(|next| next.from == graph.to) {
            let width = positions[next.to].len();
            budget.spend(1 + (graph.arcs.len() * next.arcs.len() * width / 256) as u64, || {
                closure.len() * 256
            })?;
            closure.insert(graph.then(next, width));
        }
        done += 1;
    }
    Ok(())
}
