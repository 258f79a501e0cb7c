//! The size-change principle on transitions. Only sizes that are not negative take part.

use s_res_rules::{SizeGraph, each_cycle_descends};
use s_res_size::{Constraint, Linear, entails};
use s_res_term::{Budget, Stop};

use super::Transition;

/// Whether each endless chain of `transitions` would make some size fall for ever.
pub fn descends(transitions: &[Transition], budget: &mut Budget) -> Result<bool, Stop> {
    let mut graphs = Vec::new();
    for transition in transitions {
        let mut rows = Vec::new();
        for before in &transition.before {
            let compare = |after| change(transition, before, after, budget);
            rows.push(transition.after.iter().map(compare).collect::<Result<Vec<_>, _>>()?);
        }
        graphs.push(SizeGraph::new(transition.from, transition.to, rows));
    }
    each_cycle_descends(graphs, budget)
}

/// Whether it falls strictly; `None` if it may rise.
fn change(
    transition: &Transition,
    before: &Linear,
    after: &Linear,
    budget: &mut Budget,
) -> Result<Option<bool>, Stop> {
    let mut holds = |claim: Option<Constraint>| {
        claim.map_or(Ok(false), |claim| entails(&transition.constraints, &claim, budget))
    };
    if !holds(Constraint::exceeds(before, after, 0))? {
        return Ok(None);
    }
    let is_bounded = holds(Some(Constraint::not_negative(before.clone())))?;
    Ok(Some(is_bounded && holds(Constraint::exceeds(before, after, 1))?))
}
