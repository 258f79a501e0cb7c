//! Strongly connected components, for call graphs and strata.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::{Map, OrderedSet};

/// The components of the graph on `0..count`, each sorted, and each after those that it points to.
pub fn components(
    count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, 0);
    for _ in 0..count {
        graph.add_node(());
    }
    graph.extend_with_edges(edges.into_iter().map(|(from, to)| (from as u32, to as u32)));
    // Kosaraju's algorithm, because petgraph's Tarjan recurses on the native stack.
    let sorted = |nodes: Vec<NodeIndex>| {
        let mut nodes: Vec<_> = nodes.into_iter().map(NodeIndex::index).collect();
        nodes.sort_unstable();
        nodes
    };
    kosaraju_scc(&graph).into_iter().map(sorted).collect()
}

/// For each of `count` nodes, the position of its component.
pub fn membership(count: usize, components: &[Vec<usize>]) -> Vec<usize> {
    let mut position = vec![0; count];
    for (i, component) in components.iter().enumerate() {
        component.iter().for_each(|&node| position[node] = i);
    }
    position
}

pub fn has_cycle(count: usize, edges: &[(usize, usize)]) -> bool {
    edges.iter().any(|(from, to)| from == to)
        || components(count, edges.iter().copied()).len() < count
}

/// The nodes that `roots` lead to, breadth-first.
pub fn reachable(
    roots: impl IntoIterator<Item = usize>,
    edges: &[(usize, usize)],
) -> OrderedSet<usize> {
    let mut successors = Map::<usize, Vec<usize>>::default();
    edges.iter().for_each(|&(from, to)| successors.entry(from).or_default().push(to));
    let (mut found, mut next) = (OrderedSet::from_iter(roots), 0);
    while let Some(node) = found.get_index(next) {
        found.extend(successors.remove(node).unwrap_or_default());
        next += 1;
    }
    found
}
