//! Finds lexicographic linear ranking functions, after Alias, Darte, Feautrier and Gonnord. A
//! function does not rise on a transition if it does not on its generators, and that is linear in
//! the function's factors.

use s_res_calls::proof::{Ranking, Transition, cycles, descends, ranked};
use s_res_invariant::Polyhedron;
use s_res_size::{Constraint, Linear, Solution, entails, gcd, solve};
use s_res_term::{Budget, OrderedSet, Stop};

/// How often a function is used that falls but has no lower bound.
const MAX_PHASES: usize = 3;

/// The rankings, and whether the size-change principle deals with what they leave.
pub fn find(
    transitions: Vec<Transition>,
    is_thorough: bool,
    budget: &mut Budget,
) -> Result<(Vec<Ranking>, bool), Stop> {
    let (mut rankings, mut stuck) = (Vec::new(), Vec::new());
    let phases = if is_thorough { MAX_PHASES } else { 0 };
    let mut pending: Vec<_> = cycles(transitions).into_iter().map(|it| (it, phases)).collect();
    while let Some((cycle, phases)) = pending.pop() {
        let problem = Problem::new(&cycle, budget)?;
        let ranking = match problem.bounded(budget)? {
            None if phases > 0 => problem.phase(&cycle, budget)?,
            found => found,
        };
        let left =
            ranking.as_ref().map(|it| ranked(cycle.clone(), it, budget)).transpose()?.flatten();
        match ranking.zip(left).filter(|(_, left)| left.len() < cycle.len() || phases > 0) {
            Some((ranking, left)) => {
                let phases = phases - usize::from(left.len() == cycle.len());
                pending.extend(cycles(left).into_iter().map(|it| (it, phases)));
                rankings.push(ranking);
            }
            None => stuck.extend(cycle),
        }
    }
    let size_change = is_thorough && !stuck.is_empty() && descends(&stuck, budget)?;
    Ok((rankings, size_change))
}

/// Conditions on the unknown factors, each of which must not be negative.
#[derive(Default)]
struct Conditions {
    weak: Vec<Linear>,
    strict: Vec<Linear>,
    bounded: Vec<Linear>,
}

struct Problem {
    /// A node, with one of its sizes or `None` for its constant.
    unknowns: OrderedSet<(usize, Option<usize>)>,
    transitions: Vec<Conditions>,
}

impl Problem {
    fn new(cycle: &[Transition], budget: &mut Budget) -> Result<Self, Stop> {
        let mut problem = Self { unknowns: OrderedSet::default(), transitions: Vec::new() };
        for it in cycle {
            let values = [&it.before[..], &it.after].concat();
            let mut conditions = Conditions::default();
            for generator in Polyhedron::image(&it.constraints, &values, budget)?.generators() {
                let (scale, (before, after)) =
                    (generator[0], generator[1..].split_at(it.before.len()));
                let before = problem.at(it.from, scale, before);
                let fall = before
                    .as_ref()
                    .zip(problem.at(it.to, scale, after))
                    .and_then(|(a, b)| a.minus(&b));
                let never = || Linear::number(-1);
                conditions
                    .strict
                    .push(fall.as_ref().and_then(|it| it.offset(-scale)).unwrap_or_else(never));
                conditions.weak.push(fall.unwrap_or_else(never));
                conditions.bounded.push(before.unwrap_or_else(never));
            }
            problem.transitions.push(conditions);
        }
        Ok(problem)
    }

    /// A node's function at a generator.
    fn at(&mut self, node: usize, scale: i64, sizes: &[i64]) -> Option<Linear> {
        let mut factors =
            sizes.iter().enumerate().map(|(i, &size)| (Some(i), size)).chain([(None, scale)]);
        factors.try_fold(Linear::default(), |sum, (i, factor)| {
            sum.plus(factor, &Linear::variable(self.unknowns.insert_full((node, i)).0))
        })
    }

    fn solve<'a>(
        &'a self,
        more: impl Iterator<Item = &'a Linear>,
        budget: &mut Budget,
    ) -> Result<Option<Ranking>, Stop> {
        let all: OrderedSet<_> =
            more.chain(self.transitions.iter().flat_map(|it| &it.weak)).collect();
        let all: Vec<_> = all.into_iter().filter(|it| it.as_number() != Some(0)).cloned().collect();
        let Solution::Point(point) = solve(&all, budget)? else { return Ok(None) };
        Ok(self.integral(&point))
    }

    fn integral(&self, point: &[(usize, i64, i64)]) -> Option<Ranking> {
        let scale =
            point.iter().try_fold(1i64, |all, it| all.checked_mul(it.2 / gcd(all, it.2)))?;
        let nodes: OrderedSet<_> = self.unknowns.iter().map(|it| it.0).collect();
        let mut functions = vec![Linear::default(); nodes.len()];
        for &(unknown, numerator, denominator) in point {
            let (node, size) = self.unknowns[unknown];
            let function = &mut functions[nodes.get_index_of(&node)?];
            let unit = size.map_or(Linear::number(1), Linear::variable);
            *function = function.plus(numerator.checked_mul(scale / denominator)?, &unit)?;
        }
        Some(nodes.into_iter().zip(functions).collect())
    }

    /// One that falls, and is bounded, on all transitions or else on one.
    fn bounded(&self, budget: &mut Budget) -> Result<Option<Ranking>, Stop> {
        let singles = self.transitions.chunks(1).filter(|_| self.transitions.len() > 1);
        for chosen in [&self.transitions[..]].into_iter().chain(singles) {
            let falls = chosen.iter().flat_map(|it| it.strict.iter().chain(&it.bounded));
            if let Some(found) = self.solve(falls, budget)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// One that falls on some transition and is not yet known to be negative there.
    fn phase(&self, cycle: &[Transition], budget: &mut Budget) -> Result<Option<Ranking>, Stop> {
        for (conditions, transition) in self.transitions.iter().zip(cycle) {
            let Some(found) = self.solve(conditions.strict.iter(), budget)? else { continue };
            let at = found.iter().find(|it| it.0 == transition.from);
            let value = at.and_then(|it| it.1.substitute(&transition.before));
            let negative = value.and_then(|it| Constraint::exceeds(&Linear::default(), &it, 1));
            if let Some(negative) = negative
                && !entails(&transition.constraints, &negative, budget)?
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}
