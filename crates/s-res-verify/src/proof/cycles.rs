//! The cycles of a proof. Each must have a guarded step, and pass through coinductive atoms alone.

use s_res_report::By;
use s_res_term::graph;

use super::walk::Walk;
use crate::leaf::Leaves;
use crate::objection::{Checked, Objection, require};

/// How a cycle without a guarded step is judged.
#[derive(Clone, Copy)]
pub struct Cycles {
    pub accepts_unguarded: bool,
    pub claims_unguarded: bool,
    /// No rewriting goes on for ever, so every cycle builds something.
    pub is_productive: bool,
}

impl Cycles {
    pub fn without_guard(self, leaves: &mut Leaves) -> Checked {
        if self.is_productive {
            return Ok(());
        } else if self.accepts_unguarded {
            leaves.assume("a cycle needs no guard");
            return Ok(());
        }
        require(self.claims_unguarded, || "its cycle is not guarded".into())?;
        Err(Objection::Unchecked(
            "it has a cycle that is not guarded; --unguarded accepts those".into(),
        ))
    }
}

impl Walk<'_, '_> {
    pub(super) fn without_guard(&mut self) -> Checked {
        match self.evidence.cycles.without_guard(self.leaves) {
            Err(Objection::Unchecked(reason)) => self.unchecked(reason),
            outcome => outcome?,
        }
        Ok(())
    }

    /// A node that is the same as one on a cycle closes cycles that lie on no one branch.
    pub(super) fn shared_cycles(&mut self) -> Checked {
        let (nodes, visited) = (self.evidence.nodes, &self.visited);
        let links = nodes.iter().filter(|node| matches!(node.by, By::Cycle | By::Same));
        let links: Vec<_> = links.filter_map(|node| Some((node.id, node.target?))).collect();
        let is_shared = |&(node, target): &(usize, usize)| {
            nodes[node].by == By::Same && visited[target].assumes != target
        };
        if !links.iter().any(is_shared) {
            return Ok(());
        }
        let mut steps: Vec<_> =
            nodes.iter().filter_map(|node| Some((node.parent?, node.id))).collect();
        let components = graph::components(nodes.len(), steps.iter().chain(&links).copied());
        let component = graph::membership(nodes.len(), &components);
        steps.retain(|&(parent, child)| component[parent] == component[child]);
        require(steps.iter().all(|&(_, child)| visited[child].place.top.is_some()), || {
            "a cycle through a shared proof passes an inductive predicate".into()
        })?;
        steps
            .retain(|&(parent, child)| visited[parent].place.guards == visited[child].place.guards);
        if graph::has_cycle(nodes.len(), &[steps, links].concat()) {
            self.without_guard()
        } else {
            Ok(())
        }
    }
}
