//! The steps of a chain of calls, over sizes, and what a ranking function leaves of them.

use s_res_size::{Constraint, Linear, Relation, entails, is_impossible};
use s_res_term::{Budget, Stop, graph};

use super::{Ranking, Sizes};

/// From a node with the sizes `before` to one with the sizes `after`, where `constraints` hold.
#[derive(Clone, Debug)]
pub struct Transition {
    pub path: usize,
    pub from: usize,
    pub to: usize,
    pub before: Vec<Linear>,
    pub after: Vec<Linear>,
    pub constraints: Vec<Constraint>,
}

impl Sizes {
    /// The cases of the paths `open`, which ascend, that may happen and lie on a cycle.
    pub fn transitions(
        &self,
        relations: &[Relation],
        open: &[usize],
        is_split: bool,
        budget: &mut Budget,
    ) -> Result<Vec<Transition>, Stop> {
        let mut all = Vec::new();
        for (number, (rule, path)) in self.system.rules.iter().zip(&self.paths).enumerate() {
            let Some(path) = path.filter(|path| open.binary_search(path).is_ok()) else { continue };
            let (caller, constraints) = (&rule.body[0], rule.premises(relations));
            if !is_impossible(&constraints, budget)? {
                let (from, to) = (caller.predicate / 2, rule.head.predicate / 2);
                let (before, after) = (caller.arguments.clone(), rule.head.arguments.clone());
                all.push((number, Transition { path, from, to, before, after, constraints }));
            }
        }
        let all =
            if is_split { split(&all, budget)? } else { all.into_iter().map(|it| it.1).collect() };
        Ok(cycles(all).concat())
    }
}

/// Each transition as a node, by its number, and each pair that can follow each other as an edge.
fn split(all: &[(usize, Transition)], budget: &mut Budget) -> Result<Vec<Transition>, Stop> {
    let mut pairs = Vec::new();
    for (from, first) in all {
        budget.spend(1 + all.len() as u64 / 16, || pairs.len() * 2000)?;
        let width = first.width();
        for (to, second) in all.iter().filter(|(_, second)| second.from == first.to) {
            let link =
                |(a, b): (&Linear, &Linear)| a.minus(&b.shifted(width)).map(Constraint::zero);
            let mut constraints = first.constraints.clone();
            constraints.extend(first.after.iter().zip(&second.before).filter_map(link));
            constraints.extend(second.constraints.iter().map(|it| it.shifted(width)));
            if !is_impossible(&constraints, budget)? {
                pairs.push(Transition { from: *from, to: *to, constraints, ..first.clone() });
            }
        }
    }
    Ok(pairs)
}

/// The transitions inside each strongly connected component.
pub fn cycles(transitions: Vec<Transition>) -> Vec<Vec<Transition>> {
    let count = transitions.iter().map(|it| it.from.max(it.to) + 1).max().unwrap_or(0);
    let components = graph::components(count, transitions.iter().map(|it| (it.from, it.to)));
    let (component, mut inside) = (graph::membership(count, &components), vec![Vec::new(); count]);
    for transition in transitions.into_iter().filter(|it| component[it.from] == component[it.to]) {
        inside[component[transition.from]].push(transition);
    }
    inside.into_iter().filter(|cycle| !cycle.is_empty()).collect()
}

/// What a chain can still take for ever, if `ranking` never rises; else `None`. A transition on
/// which it falls is in the end only taken below 0, and so not at all if it is bounded there.
pub fn ranked(
    transitions: Vec<Transition>,
    ranking: &Ranking,
    budget: &mut Budget,
) -> Result<Option<Vec<Transition>>, Stop> {
    let mut left = Vec::new();
    for mut transition in transitions {
        let is_ranked = |node| ranking.iter().any(|it| it.0 == node);
        if is_ranked(transition.from) || is_ranked(transition.to) {
            let Some([weak, strict, negative]) = transition.claims(ranking) else {
                return Ok(None);
            };
            if entails(&transition.constraints, &strict, budget)? {
                transition.constraints.push(negative);
                if is_impossible(&transition.constraints, budget)? {
                    continue;
                }
            } else if !entails(&transition.constraints, &weak, budget)? {
                return Ok(None);
            }
        }
        left.push(transition);
    }
    Ok(Some(cycles(left).concat()))
}

impl Transition {
    fn width(&self) -> usize {
        let values = self.constraints.iter().map(|it| &it.value);
        values.chain(&self.before).chain(&self.after).map(Linear::width).max().unwrap_or(0)
    }

    /// That the ranking does not rise, that it falls, and that it starts below 0.
    fn claims(&self, ranking: &Ranking) -> Option<[Constraint; 3]> {
        let zero = Linear::default();
        let at = |node| ranking.iter().find(|it| it.0 == node).map_or(&zero, |it| &it.1);
        let before = at(self.from).substitute(&self.before)?;
        let after = at(self.to).substitute(&self.after)?;
        let falls_by = |gap| Constraint::exceeds(&before, &after, gap);
        Some([falls_by(0)?, falls_by(1)?, Constraint::exceeds(&zero, &before, 1)?])
    }
}
