//! Finds weights for symbols by linear programming.

use std::collections::BTreeMap;

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use s_res_rules::{Method, Rule};
use s_res_term::{Budget, Stop, Store};

use crate::ranking::{MAX_WEIGHT, WEIGHT_COST, first_exact, solve};

/// The solver cannot be interrupted, so what it is given is bounded.
const MAX_RULES: usize = 2_000;
const MAX_SYMBOLS: usize = 3_000;

pub fn propose(
    store: &mut Store,
    rules: &[Rule],
    budget: &mut Budget,
) -> Result<Option<Method>, Stop> {
    if rules.len() > MAX_RULES {
        return Ok(None);
    }
    let (mut problem, mut weights) =
        (Problem::new(OptimizationDirection::Maximize), BTreeMap::new());
    for rule in rules {
        let Some(balance) = rule.balance(store) else { return Ok(None) };
        let mut row = vec![(problem.add_var(1.0, (0.0, 1.0)), -1.0)];
        for (symbol, count) in balance.into_iter().filter(|(_, count)| *count != 0) {
            let weight = weights
                .entry(symbol)
                .or_insert_with(|| problem.add_var(WEIGHT_COST, (0.0, MAX_WEIGHT)));
            row.push((*weight, count as f64));
        }
        budget.spend(row.len() as u64, || store.bytes())?;
        problem.add_constraint(&row[..], ComparisonOp::Ge, 0.0);
    }
    let Some(solution) = (weights.len() <= MAX_SYMBOLS).then(|| solve(&problem)).flatten() else {
        return Ok(None);
    };
    let rounded = |scale: f64| {
        let values = weights
            .iter()
            .map(|(&symbol, &weight)| (symbol, (solution[weight] * scale).round() as u32));
        Method::Weights(values.filter(|(_, weight)| *weight > 0).collect())
    };
    Ok(first_exact(store, rules, budget, rounded))
}
