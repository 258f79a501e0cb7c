//! Relations that are closed under a system's rules, one component of predicates at a time.

use s_res_size::{Constraint, Relation, Rule, System};
use s_res_term::{Budget, Stop, graph};

use crate::Polyhedron;

/// A predicate grows this often by convex hulls, and then by widening.
const EXACT_ROUNDS: usize = 3;
/// After this many, it only loses constraints.
const WIDENED_ROUNDS: usize = 12;
/// Nothing is claimed of a predicate with more arguments.
const MAX_ARITY: usize = 32;

struct Search<'a> {
    system: &'a System,
    rules: Vec<Vec<&'a Rule>>,
    relations: Vec<Relation>,
    hulls: Vec<Polyhedron>,
    rounds: Vec<usize>,
}

/// Equations and inequalities for each predicate, of which [`System::is_closed`] holds.
pub fn infer(system: &System, budget: &mut Budget) -> Result<Vec<Relation>, Stop> {
    let count = system.arities.len();
    let mut rules = vec![Vec::new(); count];
    system.rules.iter().for_each(|rule| rules[rule.head.predicate].push(rule));
    let hulls = system.arities.iter().map(|&arity| Polyhedron::empty(arity)).collect();
    let start = |&arity| Vec::from_iter((arity <= MAX_ARITY).then(Constraint::never));
    let relations = system.arities.iter().map(start).collect();
    let mut search = Search { system, rules, relations, hulls, rounds: vec![0; count] };
    let uses = system
        .rules
        .iter()
        .flat_map(|rule| rule.body.iter().map(move |atom| (rule.head.predicate, atom.predicate)));
    for component in graph::components(count, uses) {
        search.settle(&component, budget)?;
    }
    keep_closed(system, &mut search.relations, budget)?;
    Ok(search.relations)
}

/// Drops each constraint that some rule is not shown to keep, until all are kept.
pub(crate) fn keep_closed(
    system: &System,
    relations: &mut [Relation],
    budget: &mut Budget,
) -> Result<(), Stop> {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for rule in &system.rules {
            let (premises, claims) =
                (rule.premises(relations), &mut relations[rule.head.predicate]);
            for i in (0..claims.len()).rev() {
                if !rule.keeps(&premises, &claims[i], budget)? {
                    claims.remove(i);
                    changed = true;
                }
            }
        }
    }
    Ok(())
}

impl Search<'_> {
    fn settle(&mut self, component: &[usize], budget: &mut Budget) -> Result<(), Stop> {
        let mut atoms = self.rules[component[0]].iter().flat_map(|rule| &rule.body);
        let is_recursive = component.len() > 1 || atoms.any(|it| it.predicate == component[0]);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &predicate in component {
                changed |= self.grow(predicate, budget)? && is_recursive;
            }
        }
        // One more application wins back bounds that widening gave up.
        for &predicate in component.iter().filter(|&&p| self.rounds[p] > EXACT_ROUNDS) {
            self.relations[predicate] = self.consequences(predicate, budget)?.relation(budget)?;
        }
        Ok(())
    }

    fn consequences(&self, predicate: usize, budget: &mut Budget) -> Result<Polyhedron, Stop> {
        let mut hull = Polyhedron::empty(self.system.arities[predicate]);
        for rule in &self.rules[predicate] {
            let premises = rule.premises(&self.relations);
            if !premises.contains(&Constraint::never()) {
                hull.join(Polyhedron::image(&premises, &rule.head.arguments, budget)?);
            }
        }
        Ok(hull)
    }

    fn grow(&mut self, predicate: usize, budget: &mut Budget) -> Result<bool, Stop> {
        let old = &self.relations[predicate];
        if old.is_empty() {
            return Ok(false);
        }
        let mut hull = self.consequences(predicate, budget)?;
        if old.iter().all(|constraint| hull.satisfies(constraint)) {
            return Ok(false);
        }
        hull.join(self.hulls[predicate].clone());
        let round = self.rounds[predicate];
        if (EXACT_ROUNDS..WIDENED_ROUNDS).contains(&round) {
            hull = hull.widened((&self.hulls[predicate], old), budget)?;
        }
        self.relations[predicate] = match round < WIDENED_ROUNDS {
            true => hull.relation(budget)?,
            false => old.iter().filter(|it| hull.satisfies(it)).cloned().collect(),
        };
        (self.hulls[predicate], self.rounds[predicate]) = (hull, round + 1);
        Ok(true)
    }
}
