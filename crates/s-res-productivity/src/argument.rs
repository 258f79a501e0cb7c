//! Finds an argument for each predicate of a cycle that meets the subterm criterion.

use s_res_rules::{Method, Rule};
use s_res_term::{Budget, OrderedSet, Stop, Store, sym};

const MAX_ARGUMENTS: usize = 64;
/// How many shrinking arguments are tried as the start.
const MAX_TRIES: usize = 16;

/// What one rule allows: pairs of an argument of its head and one of its literal.
struct Constraint {
    from: usize,
    to: usize,
    /// Each with whether it shrinks.
    pairs: Vec<(u32, u32, bool)>,
}

struct Problem {
    constraints: Vec<Constraint>,
    /// The constraints on each predicate.
    touching: Vec<Vec<usize>>,
}

pub fn propose(
    store: &mut Store,
    rules: &[Rule],
    budget: &mut Budget,
) -> Result<Option<Method>, Stop> {
    let Some(problem) = Problem::of(store, rules) else { return Ok(None) };
    let mut possible = vec![u64::MAX; problem.touching.len()];
    if !problem.propagate(&mut possible, (0..problem.touching.len()).collect(), budget)? {
        return Ok(None);
    }
    let shrinking = problem
        .constraints
        .iter()
        .flat_map(|c| c.pairs.iter().filter(|pair| pair.2).map(move |pair| (c, pair.0, pair.1)));
    let viable =
        shrinking.filter(|&(c, from, to)| possible[c.from] >> from & possible[c.to] >> to & 1 == 1);
    for (constraint, from, to) in viable.take(MAX_TRIES) {
        let mut chosen = possible.clone();
        (chosen[constraint.from], chosen[constraint.to]) = (1 << from, 1 << to);
        if problem.settle(&mut chosen, vec![constraint.from, constraint.to], budget)? {
            return Ok(Some(Method::Argument(
                problem.constraints.iter().map(|c| chosen[c.from].trailing_zeros()).collect(),
            )));
        }
    }
    Ok(None)
}

impl Problem {
    fn of(store: &Store, rules: &[Rule]) -> Option<Self> {
        let (mut predicates, mut constraints) = (OrderedSet::default(), Vec::new());
        for rule in rules {
            // The two arguments of a list cell say nothing to a reader of SICP's patterns.
            let mut number = |term| {
                Some(
                    predicates
                        .insert_full(store.functor(term).filter(|&symbol| symbol != sym::CONS)?)
                        .0,
                )
            };
            let (from, to) = (number(rule.lhs)?, number(rule.rhs)?);
            let places = |term| 0..store.args(term).len().min(MAX_ARGUMENTS) as u32;
            let all = places(rule.lhs)
                .flat_map(|i| places(rule.rhs).map(move |j| (i, j)))
                .filter(|(i, j)| from != to || i == j);
            constraints.push(Constraint {
                from,
                to,
                pairs: all
                    .filter_map(|(i, j)| Some((i, j, rule.passes_subterm(store, i, j)?)))
                    .collect(),
            });
        }
        let mut touching = vec![Vec::new(); predicates.len()];
        for (i, constraint) in constraints.iter().enumerate() {
            [constraint.from, constraint.to]
                .into_iter()
                .for_each(|predicate| touching[predicate].push(i));
        }
        Some(Self { constraints, touching })
    }

    /// Narrows the sets of possible arguments to those that every rule supports; false if one empties.
    fn propagate(
        &self,
        possible: &mut [u64],
        mut changed: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        while let Some(predicate) = changed.pop() {
            budget.spend(1, || 0)?;
            for Constraint { from, to, pairs } in
                self.touching[predicate].iter().map(|&i| &self.constraints[i])
            {
                let supported = pairs
                    .iter()
                    .filter(|(i, j, _)| possible[*from] >> i & possible[*to] >> j & 1 == 1);
                let (heads, literals) = supported.fold((0, 0), |(heads, literals), (i, j, _)| {
                    (heads | 1 << i, literals | 1 << j)
                });
                for (predicate, narrowed) in [(*from, heads), (*to, literals)] {
                    if narrowed == 0 {
                        return Ok(false);
                    }
                    changed.extend(
                        (std::mem::replace(&mut possible[predicate], narrowed) != narrowed)
                            .then_some(predicate),
                    );
                }
            }
        }
        Ok(true)
    }

    /// Narrows every set to one argument, greedily.
    fn settle(
        &self,
        possible: &mut [u64],
        changed: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let mut consistent = self.propagate(possible, changed, budget)?;
        for predicate in 0..possible.len() {
            if consistent && !possible[predicate].is_power_of_two() {
                possible[predicate] = 1 << possible[predicate].trailing_zeros();
                consistent = self.propagate(possible, vec![predicate], budget)?;
            }
        }
        Ok(consistent)
    }
}
