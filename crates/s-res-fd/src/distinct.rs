//! `all_different`, which takes each value from the others, and `all_distinct`, which keeps only the
//! values that some matching of variables to values uses (Régin, AAAI 1994).

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::int::Int;
use crate::network::{Conflict, Network, Step, Var};

const FREE: usize = usize::MAX;

/// For each node, the number of its strongly connected component.
pub(crate) fn components(count: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, 4 * count);
    let nodes: Vec<_> = (0..count).map(|_| graph.add_node(())).collect();
    edges.for_each(|(from, to)| _ = graph.add_edge(nodes[from], nodes[to], ()));
    let mut numbers = vec![0; count];
    for (number, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        members.into_iter().for_each(|node| numbers[node.index()] = number);
    }
    numbers
}

/// For each value, the variable that has it; `None` if some variable can have none.
fn matching(choices: &[Vec<usize>], values: usize) -> Option<Vec<usize>> {
    let (mut owners, mut held) = (vec![FREE; values], vec![FREE; choices.len()]);
    let (mut reached_by, mut queue) = (vec![FREE; values], Vec::new());
    for start in 0..choices.len() {
        reached_by.fill(FREE);
        queue.clear();
        queue.push(start);
        let mut value = 'search: loop {
            let var = queue.pop()?;
            for &value in &choices[var] {
                if reached_by[value] == FREE {
                    reached_by[value] = var;
                    match owners[value] {
                        FREE => break 'search value,
                        owner => queue.push(owner),
                    }
                }
            }
        };
        while value != FREE {
            owners[value] = reached_by[value];
            value = std::mem::replace(&mut held[reached_by[value]], value);
        }
    }
    Some(owners)
}

impl Network {
    /// The usual case, without sorting: all values so far are small, and none of its variables has been unified.
    fn different_by_bits(&mut self, vars: &[Var]) -> Step<Option<bool>> {
        let (mut taken, mut open) = (0u128, 0);
        for &var in vars {
            match self.value(var) {
                Some(&Int::Small(value @ 0..128)) if taken >> value & 1 == 0 => taken |= 1 << value,
                None if self.root(var) == var => open += 1,
                _ => return Ok(None),
            }
        }
        self.work += vars.len() as u64 / 8;
        for &var in vars {
            let domain = self.domain(var);
            let mut lost = if domain.value().is_some() { 0 } else { taken & domain.bits() };
            while lost != 0 {
                self.remove(var, &Int::Small(lost.trailing_zeros().into()))?;
                lost &= lost - 1;
            }
        }
        Ok(Some(open <= 1))
    }

    pub(crate) fn different(&mut self, vars: &[Var]) -> Step<bool> {
        if let Some(is_done) = self.different_by_bits(vars)? {
            return Ok(is_done);
        }
        let mut values: Vec<Int> =
            vars.iter().filter_map(|&var| self.value(var).cloned()).collect();
        let mut open: Vec<_> = vars
            .iter()
            .filter(|&&var| self.value(var).is_none())
            .map(|&var| self.root(var))
            .collect();
        values.sort_unstable();
        open.sort_unstable();
        if values.windows(2).any(|pair| pair[0] == pair[1])
            || open.windows(2).any(|pair| pair[0] == pair[1])
        {
            return Err(Conflict::Empty);
        }
        self.work += (open.len() * values.len() / 16) as u64;
        open.iter()
            .try_for_each(|&var| values.iter().try_for_each(|value| self.remove(var, value)))?;
        Ok(open.len() <= 1)
    }

    /// It runs beside [`Self::different`], so it looks only at the variables without a value.
    pub(crate) fn distinct(&mut self, vars: &[Var]) -> Step<bool> {
        let open: Vec<_> = vars.iter().copied().filter(|&var| self.value(var).is_none()).collect();
        // One with a value to spare for each can always be served last.
        let (tight, loose): (Vec<Var>, Vec<Var>) =
            open.iter().partition(|&&var| self.domain(var).size() < Int::Small(open.len() as i64));
        if tight.len() < 2 {
            return Ok(open.len() <= 1);
        }
        let mut values: Vec<Int> =
            tight.iter().flat_map(|&var| self.domain(var).values()).collect();
        self.work += values.len() as u64 / 2;
        values.sort_unstable();
        values.dedup();
        let positions = |&var: &Var| {
            self.domain(var)
                .values()
                .map(|it| values.partition_point(|other| *other < it))
                .collect()
        };
        let choices: Vec<Vec<usize>> = tight.iter().map(positions).collect();
        let owners = matching(&choices, values.len()).ok_or(Conflict::Empty)?;
        // A variable leads to the owner of each value that it could take instead, or to the pool of free ones.
        let pool = tight.len();
        let owner = |value: usize| owners[value].min(pool);
        let wishes = choices
            .iter()
            .enumerate()
            .flat_map(|(var, own)| own.iter().map(move |&value| (var, owner(value))));
        let numbers = components(pool + 1, wishes.chain((0..pool).map(|var| (pool, var))));
        for (i, own) in choices.iter().enumerate() {
            let mut useless = own.iter().filter(|&&value| numbers[owner(value)] != numbers[i]);
            useless.try_for_each(|&value| self.remove(tight[i], &values[value]))?;
        }
        for taken in (0..values.len()).filter(|&value| numbers[owner(value)] != numbers[pool]) {
            loose.iter().try_for_each(|&var| self.remove(var, &values[taken]))?;
        }
        Ok(false)
    }
}
