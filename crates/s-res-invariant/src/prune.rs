//! Makes relations short enough to read, by dropping what a conclusion does not rest on.

use s_res_size::{Relation, System};
use s_res_term::{Budget, Stop};

use crate::fixpoint::keep_closed;

/// Closed relations within `relations` of which `suffices` still holds. When the budget ends, it
/// gives what it has.
pub fn prune(
    system: &System,
    mut relations: Vec<Relation>,
    budget: &mut Budget,
    mut suffices: impl FnMut(&[Relation], &mut Budget) -> Result<bool, Stop>,
) -> Vec<Relation> {
    let mut attempt = |relations: &mut Vec<Relation>, mut fewer: Vec<Relation>| {
        if suffices(&fewer, budget)? {
            let before = fewer.clone();
            keep_closed(system, &mut fewer, budget)?;
            if fewer == before || suffices(&fewer, budget)? {
                *relations = fewer;
            }
        }
        Ok::<_, Stop>(())
    };
    let count = relations.len();
    let wholes = (0..count).map(|predicate| (predicate, None));
    let lengths: Vec<_> = relations.iter().map(Vec::len).collect();
    let parts = (0..count).flat_map(|p| (0..lengths[p]).rev().map(move |i| (p, Some(i))));
    for (predicate, part) in wholes.chain(parts) {
        if part.unwrap_or(0) >= relations[predicate].len() {
            continue;
        }
        let mut fewer = relations.clone();
        match part {
            Some(i) => _ = fewer[predicate].remove(i),
            None => fewer[predicate].clear(),
        }
        if attempt(&mut relations, fewer).is_err() {
            break;
        }
    }
    relations
}
