//! Which nodes of a tree matter most: those asked for, then proofs and changes, then the upper ones.

use super::wishes::Wishes;
use crate::scene::{Emphasis, Panel, Role};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Required,
    Telling,
    Ordinary,
}

pub struct Interest {
    /// The best rank at or below each node.
    pub ranks: Vec<Rank>,
    /// How many nodes lie below each.
    pub below: Vec<usize>,
    /// For each node, how many others are unfolded before it.
    pub turns: Vec<usize>,
    /// The node itself must be seen.
    is_wanted: Vec<bool>,
    required: usize,
    inner: usize,
}

impl Interest {
    pub fn of(panel: &Panel, children: &[Vec<usize>], wishes: &Wishes) -> Self {
        let count = panel.nodes.len();
        let is_opened = |id| wishes.opened.contains(&id) || wishes.spread.contains(&id);
        let mut ranks: Vec<_> = (0..count).map(|id| own_rank(panel, id, wishes)).collect();
        let is_wanted = ranks.iter().map(|&rank| rank == Rank::Required).collect();
        let (mut below, mut hidden) = (vec![0; count], vec![Rank::Ordinary; count]);
        for (id, node) in panel.nodes.iter().enumerate().rev() {
            if is_opened(id) {
                (ranks[id], hidden[id]) = (Rank::Required, Rank::Required);
            }
            if let Some(parent) = node.parent {
                ranks[parent] = ranks[parent].min(ranks[id]);
                hidden[parent] = hidden[parent].min(ranks[id]);
                below[parent] += below[id] + 1;
            }
        }
        let mut levels = Vec::with_capacity(count);
        for node in &panel.nodes {
            levels.push(node.parent.map_or(0, |parent| levels[parent] + 1));
        }
        let mut inner: Vec<_> = (0..count).filter(|&id| !children[id].is_empty()).collect();
        // Steps are read in the order in which they happen, and other trees from the top.
        let is_in_time = |id: usize| panel.has_steps && hidden[id] == Rank::Telling;
        inner.sort_by_key(|&id| (hidden[id], if is_in_time(id) { 0 } else { levels[id] }));
        let mut turns = vec![0; count];
        inner.iter().enumerate().for_each(|(turn, &id)| turns[id] = turn);
        let required = inner.partition_point(|&id| hidden[id] == Rank::Required);
        Self { ranks, below, turns, is_wanted, required, inner: inner.len() }
    }

    /// The nodes below the first root that have all that must be seen below them, from the top down.
    pub fn trunk(&self, children: &[Vec<usize>]) -> Vec<usize> {
        let is_required = |id: &&usize| self.ranks[**id] == Rank::Required;
        let next = |&id: &usize| {
            let mut required = children[id].iter().filter(is_required);
            required.next().filter(|_| required.next().is_none() && !self.is_wanted[id]).copied()
        };
        let way = std::iter::successors(Some(0), next).skip(1);
        way.filter(|&id| !children[id].is_empty()).collect()
    }

    /// How many nodes have children.
    pub fn inner(&self) -> usize {
        self.inner
    }

    /// How many of them must be unfolded.
    pub fn required(&self) -> usize {
        self.required
    }
}

fn own_rank(panel: &Panel, id: usize, wishes: &Wishes) -> Rank {
    let node = &panel.nodes[id];
    // Why an attempt fails is told by the literal, and by the clauses below it.
    let is_failed = |id: usize| panel.nodes[id].role == Role::Failed && !panel.has_steps;
    if node.emphasis == Emphasis::Taken || wishes.shown.contains(&id) {
        Rank::Required
    } else if node.success || is_failed(id) || node.parent.is_some_and(is_failed) {
        Rank::Telling
    } else {
        Rank::Ordinary
    }
}
