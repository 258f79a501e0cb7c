//! Proofs that no run follows the graph of calls for ever. Prolog's tree branches finitely, so its
//! search is infinite only if some chain of calls, each made by the last, is.

mod measure;
mod size_change;
mod transition;
mod value;

pub use measure::{Measure, Sizes};
use s_res_size::{Linear, Relation};
use s_res_term::Stop;
pub use size_change::descends;
pub use transition::{Transition, cycles, ranked};
pub(crate) use value::{linear, ordered};

use crate::Setting;
use crate::graph::Graph;

/// A linear function of the bounded sizes at each of some nodes; at the others it is 0.
pub type Ranking = Vec<(usize, Linear)>;

/// An argument that some paths are taken only finitely often in a chain.
#[derive(Clone, PartialEq, Debug)]
pub struct Stage {
    pub measures: Vec<Measure>,
    /// One for each predicate of [`Sizes::system`], or none at all.
    pub relations: Vec<Relation>,
    /// The nodes are the ways of making a call, and not the calls.
    pub split: bool,
    /// Compared lexicographically.
    pub rankings: Vec<Ranking>,
    /// The size-change principle deals with what the rankings leave.
    pub size_change: bool,
}

/// Those of `paths` that lie on a cycle of them.
pub fn cyclic(graph: &Graph, paths: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let ends = |i: usize| Some((i, graph.paths[i].head.call, graph.paths[i].next.as_ref()?.call));
    let edges: Vec<_> = paths.into_iter().filter_map(ends).collect();
    let count = graph.calls.len();
    let components = s_res_term::graph::components(count, edges.iter().map(|e| (e.1, e.2)));
    let component = s_res_term::graph::membership(count, &components);
    edges.into_iter().filter(|e| component[e.1] == component[e.2]).map(|e| e.0).collect()
}

/// The paths that a chain could take again and again, before any proof.
pub fn recursive(graph: &Graph) -> Vec<usize> {
    cyclic(graph, 0..graph.paths.len())
}

/// Those of the paths `open` that stay open after `stages`; `None` if one does not hold.
pub fn remaining(
    setting: &mut Setting,
    graph: &Graph,
    stages: &[Stage],
    mut open: Vec<usize>,
) -> Result<Option<Vec<usize>>, Stop> {
    for stage in stages {
        let Some(sizes) = Sizes::of(setting, graph, &stage.measures)? else { return Ok(None) };
        if !stage.relations.is_empty()
            && !sizes.system.is_closed(&stage.relations, setting.budget)?
        {
            return Ok(None);
        }
        match stage.leaves(setting, &sizes, &stage.relations, &open)? {
            Some(left) => open = cyclic(graph, left),
            None => return Ok(None),
        }
    }
    Ok(Some(open))
}

impl Stage {
    /// The paths that it leaves of `open`, if `relations` hold.
    pub fn leaves(
        &self,
        setting: &mut Setting,
        sizes: &Sizes,
        relations: &[Relation],
        open: &[usize],
    ) -> Result<Option<Vec<usize>>, Stop> {
        let mut transitions = sizes.transitions(relations, open, self.split, setting.budget)?;
        for ranking in &self.rankings {
            let Some(left) = ranked(transitions, ranking, setting.budget)? else { return Ok(None) };
            transitions = left;
        }
        if self.size_change {
            return Ok(descends(&transitions, setting.budget)?.then(Vec::new));
        }
        let mut left: Vec<_> = transitions.iter().map(|it| it.path).collect();
        left.sort_unstable();
        left.dedup();
        Ok(Some(left))
    }
}
