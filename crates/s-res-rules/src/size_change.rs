//! The size-change principle of Lee, Jones and Ben-Amram: there is no infinite rewriting if each
//! way of going round a cycle makes some size descend for ever.

use s_res_term::{Budget, OrderedSet, Stop, Store, Term};

use crate::{Edge, Norm, Unproved};

/// Sets of positions, as bits: those whose terms are known to be no larger, and those smaller.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Arcs {
    weak: u64,
    strict: u64,
}

/// For each position before a path, how the positions after it compare.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SizeGraph {
    from: usize,
    to: usize,
    rows: Vec<Arcs>,
}

impl SizeGraph {
    /// Each change says whether the later size is smaller, or is `None` where it may be larger.
    pub fn new(from: usize, to: usize, changes: Vec<Vec<Option<bool>>>) -> Self {
        let row = |changes: Vec<Option<bool>>| {
            let numbered = changes.into_iter().take(u64::BITS as usize).enumerate();
            numbered.fold(Arcs::default(), |Arcs { weak, strict }, (i, change)| Arcs {
                weak: weak | u64::from(change.is_some()) << i,
                strict: strict | u64::from(change == Some(true)) << i,
            })
        };
        Self { from, to, rows: changes.into_iter().take(u64::BITS as usize).map(row).collect() }
    }

    fn of(store: &Store, edge: &Edge, positions: &[Vec<Vec<u32>>]) -> Option<Self> {
        let sizes = |term: Term, rule: usize| -> Option<Vec<_>> {
            let size = |address: &Vec<u32>| {
                Norm::Size.of(store, store.subtree(term, address)?, edge.bound)
            };
            positions[rule].iter().take(u64::BITS as usize).map(size).collect()
        };
        let (before, after) = (sizes(edge.before, edge.from)?, sizes(edge.after, edge.to)?);
        let row = |earlier: &crate::Linear| after.iter().map(|it| earlier.exceeds(it)).collect();
        Some(Self::new(edge.from, edge.to, before.iter().map(row).collect()))
    }

    fn then(&self, next: &Self) -> Self {
        let row = |first: &Arcs| {
            let reached = next.rows.iter().enumerate().filter(|(i, _)| first.weak >> i & 1 == 1);
            reached.fold(Arcs::default(), |Arcs { weak, strict }, (i, onward)| {
                let smaller = if first.strict >> i & 1 == 1 { onward.weak } else { onward.strict };
                Arcs { weak: weak | onward.weak, strict: strict | smaller }
            })
        };
        Self { from: self.from, to: next.to, rows: self.rows.iter().map(row).collect() }
    }

    fn may_repeat_for_ever(&self) -> bool {
        let descends = || self.rows.iter().enumerate().any(|(i, row)| row.strict >> i & 1 == 1);
        self.from == self.to && !descends() && self.then(self) == *self
    }
}

/// `positions` are addresses in each rule's left side.
pub(crate) fn terminates(
    store: &Store,
    edges: &[Edge],
    positions: &[Vec<Vec<u32>>],
    budget: &mut Budget,
) -> Result<(), Unproved> {
    let mut base = Vec::new();
    for edge in edges {
        budget.spend(positions[edge.from].len() as u64, || store.bytes())?;
        base.push(SizeGraph::of(store, edge, positions).ok_or(Unproved::Invalid)?);
    }
    each_cycle_descends(base, budget)?.then_some(()).ok_or(Unproved::Invalid)
}

pub fn each_cycle_descends(mut base: Vec<SizeGraph>, budget: &mut Budget) -> Result<bool, Stop> {
    base.sort_by_key(|graph| graph.from);
    let (mut closure, mut done): (OrderedSet<_>, _) = (base.iter().cloned().collect(), 0);
    while let Some(graph) = closure.get_index(done).cloned() {
        if graph.may_repeat_for_ever() {
            return Ok(false);
        }
        let leaving = &base[base.partition_point(|next| next.from < graph.to)..];
        for next in leaving.iter().take_while(|next| next.from == graph.to) {
            budget.spend(1, || closure.len() * 400)?;
            closure.insert(graph.then(next));
        }
        done += 1;
    }
    Ok(true)
}
