//! How far the naming of one tree has come.

use std::collections::VecDeque;

use s_res_term::{Map, Term, Var};

use crate::address::Address;

/// A tree with more atoms than this, or with costlier ones, counts as infinite for naming.
const SETTLED: usize = 400;
const SETTLED_WORK: u64 = 20_000;

/// The variables below one and-node.
pub(crate) struct Numbered {
    pub first: u64,
    pub arity: u32,
    /// The positions that were not variables, ascending.
    pub taken: Vec<u32>,
}

/// A breadth-first walk of one tree that can be resumed.
#[derive(Default)]
pub(crate) struct Census {
    /// And-nodes with their atoms, here and, if they existed, in the tree before.
    pub queue: VecDeque<(Address, Term, Option<Term>)>,
    pub generation: usize,
    pub suffix: String,
    pub visited: usize,
    pub work: u64,
    pub or_nodes: u64,
    pub counters: Map<String, u64>,
    pub numbered: Map<Address, Numbered>,
    pub names: Map<Var, String>,
}

impl Census {
    /// The walk has gone too far for the tree to be small.
    pub fn is_settled(&self) -> bool {
        self.visited >= SETTLED || self.work >= SETTLED_WORK
    }

    pub fn is_small(&self) -> bool {
        self.visited > 0 && !self.is_settled() && self.queue.is_empty()
    }

    pub fn name(&mut self, var: Var, stem: &str, is_taken: impl Fn(&str) -> bool) {
        let gap = if stem.trim_end_matches('_').ends_with(|c: char| c.is_ascii_digit()) {
            "_"
        } else {
            ""
        };
        let counter = self.counters.entry(stem.to_owned()).or_default();
        let mut names = std::iter::repeat_with(|| {
            *counter += 1;
            format!("{stem}{gap}{counter}{}", self.suffix)
        });
        self.names.extend(names.find(|name| !is_taken(name)).map(|name| (var, name)));
    }
}
