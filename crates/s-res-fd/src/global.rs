//! `element`, `tuples_in`, `lex_chain` and `circuit`.

use crate::distinct::components;
use crate::domain::Domain;
use crate::int::Int;
use crate::network::{Conflict, Network, Step, Var};

/// Of a value in 1..N, from 0.
fn position(value: &Int) -> usize {
    if let Int::Small(value) = value { *value as usize - 1 } else { 0 }
}

fn set_of(values: impl Iterator<Item = Int>) -> Option<Domain> {
    Domain::of(values.map(|value| (value.clone(), value)))
}

impl Network {
    /// The index is within the list.
    pub(crate) fn element(&mut self, index: Var, list: &[Var], item: Var) -> Step<bool> {
        self.work += list.len() as u64 / 2;
        let at = |network: &Self, index: &Int| {
            network.domain(list[position(index)]).meet(network.domain(item))
        };
        let found: Vec<_> = self
            .domain(index)
            .values()
            .filter_map(|index| Some((at(self, &index)?, index)))
            .collect();
        self.restrict(index, set_of(found.iter().map(|it| it.1.clone())).as_ref())?;
        self.restrict(item, Domain::of(found.iter().flat_map(|it| it.0.intervals())).as_ref())?;
        let [(both, only)] = &found[..] else { return Ok(false) };
        self.restrict(list[position(only)], Some(both))?;
        Ok(both.value().is_some())
    }

    pub(crate) fn table(&mut self, vars: &[Var], rows: &[Vec<Int>]) -> Step<bool> {
        self.work += (rows.len() * vars.len() / 8) as u64;
        let roots: Vec<_> = vars.iter().map(|&var| self.root(var)).collect();
        let firsts: Vec<_> = roots
            .iter()
            .map(|root| roots.iter().take_while(|&other| other != root).count())
            .collect();
        let fits = |row: &&Vec<Int>| {
            row.len() == vars.len()
                && (0..row.len())
                    .all(|i| self.domain(vars[i]).contains(&row[i]) && row[i] == row[firsts[i]])
        };
        let left: Vec<_> = rows.iter().filter(fits).collect();
        for (i, &var) in vars.iter().enumerate() {
            self.restrict(var, set_of(left.iter().map(|row| row[i].clone())).as_ref())?;
        }
        if left.is_empty() { Err(Conflict::Empty) } else { Ok(left.len() == 1) }
    }

    pub(crate) fn lexical(&mut self, a: &[Var], b: &[Var]) -> Step<bool> {
        let are_same = |network: &Self, i: usize| {
            network.root(a[i]) == network.root(b[i])
                || network.value(a[i]).is_some_and(|it| network.value(b[i]) == Some(it))
        };
        let Some(first) = (0..a.len()).find(|&i| !are_same(self, i)) else { return Ok(true) };
        // If the rest must come out greater, this place must be less.
        let mut later = (first + 1..a.len())
            .filter(|&i| !are_same(self, i))
            .map(|i| self.domain(a[i]).min.cmp(&self.domain(b[i]).max));
        let gap =
            Int::Small(later.find(|order| order.is_ne()).is_some_and(|order| order.is_gt()).into());
        self.bound(a[first], &Int::Inf, &(&self.domain(b[first]).max - &gap))?;
        self.bound(b[first], &(&self.domain(a[first]).min + &gap), &Int::Sup)?;
        Ok(self.domain(a[first]).max < self.domain(b[first]).min)
    }

    /// The successors are within the list, and differ.
    pub(crate) fn circuit(&mut self, vars: &[Var]) -> Step<bool> {
        let count = vars.len();
        self.work += (count * count / 8) as u64;
        let edges = (0..count)
            .flat_map(|from| self.domain(vars[from]).values().map(move |to| (from, position(&to))));
        if components(count, edges).iter().any(|&number| number != 0) {
            return Err(Conflict::Empty);
        }
        let next: Vec<_> = vars.iter().map(|&var| self.value(var).map(position)).collect();
        // A path may close only once it has passed through all.
        for start in (0..count).filter(|start| !next.contains(&Some(*start))) {
            let path = std::iter::successors(Some(start), |&at| next[at]).take(count).enumerate();
            if let Some((_, end)) = path.last().filter(|(steps, _)| steps + 1 < count) {
                self.remove(vars[end], &Int::Small(start as i64 + 1))?;
            }
        }
        Ok(next.iter().all(Option::is_some))
    }
}
