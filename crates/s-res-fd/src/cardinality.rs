//! `global_cardinality` keeps only the values that some assignment within the bounds of the counts uses
//! (Régin, AAAI 1996). Sums of reified tests narrow the counts themselves.

use std::collections::VecDeque;

use crate::distinct::components;
use crate::int::Int;
use crate::network::{Conflict, Network, Step, Var};

/// Variables and keys by their positions.
struct Assignment {
    choices: Vec<Vec<usize>>,
    /// For each key, the variables that have it.
    holders: Vec<Vec<usize>>,
}

impl Assignment {
    /// Gives `start` a key, moving others on if need be. No key loses a holder by it.
    fn place(&mut self, start: usize, room: &[usize]) -> bool {
        let mut moved_in = vec![None; room.len()];
        let mut queue = VecDeque::from([(start, None)]);
        while let Some((var, from)) = queue.pop_front() {
            for &key in &self.choices[var] {
                if moved_in[key].is_some() {
                    continue;
                }
                moved_in[key] = Some((var, from));
                if self.holders[key].len() < room[key] {
                    let mut next = Some(key);
                    while let Some((key, (var, from))) =
                        next.and_then(|key| Some((key, moved_in[key]?)))
                    {
                        self.holders[key].push(var);
                        from.into_iter()
                            .for_each(|from: usize| self.holders[from].retain(|&it| it != var));
                        next = from;
                    }
                    return true;
                }
                queue.extend(self.holders[key].iter().map(|&holder| (holder, Some(key))));
            }
        }
        false
    }
}

impl Network {
    pub(crate) fn counted(&mut self, vars: &[Var], counts: &[(Int, Var)]) -> Step<bool> {
        self.work += (vars.len() * counts.len() / 2) as u64;
        let keys = 0..counts.len();
        let clamped = |bound: &Int| match bound {
            Int::Small(bound) => (*bound).max(0) as usize,
            _ => vars.len() * usize::from(bound.sign() > 0),
        };
        let bounds = counts.iter().map(|it| self.domain(it.1));
        let (least, most): (Vec<_>, Vec<_>) =
            bounds.map(|it| (clamped(&it.min), clamped(&it.max))).unzip();
        let choices = |&var: &Var| {
            keys.clone().filter(|&key| self.domain(var).contains(&counts[key].0)).collect()
        };
        let mut found = Assignment {
            choices: vars.iter().map(choices).collect(),
            holders: vec![Vec::new(); counts.len()],
        };
        let spare: Vec<_> = (0..vars.len()).filter(|&var| !found.place(var, &least)).collect();
        if keys.clone().any(|key| found.holders[key].len() < least[key])
            || !spare.into_iter().all(|var| found.place(var, &most))
        {
            return Err(Conflict::Empty);
        }
        // A key leads to those that one of its holders could take instead. The pool takes up the slack.
        let (pool, Assignment { choices, holders }) = (counts.len(), &found);
        let moves = || {
            keys.clone().flat_map(|from| {
                holders[from]
                    .iter()
                    .flat_map(move |&var| choices[var].iter().map(move |&to| (var, from, to)))
            })
        };
        let with_room =
            keys.clone().filter(|&key| holders[key].len() < most[key]).map(|key| (key, pool));
        let with_spare =
            keys.clone().filter(|&key| holders[key].len() > least[key]).map(|key| (pool, key));
        let numbers = components(
            pool + 1,
            moves().map(|(_, from, to)| (from, to)).chain(with_room).chain(with_spare),
        );
        for (var, _, to) in moves().filter(|&(_, from, to)| numbers[from] != numbers[to]) {
            self.remove(vars[var], &counts[to].0)?;
        }
        Ok(vars.iter().all(|&var| self.value(var).is_some()))
    }
}
