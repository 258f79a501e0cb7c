//! Finds linear ranking functions by linear programming. The solver works in floating point, so
//! its weights are rounded, and count only if they pass the exact check.

use std::collections::BTreeMap;

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};
use s_res_rules::{Edge, Measure, Method, Norm, Rule, Summand, edges};
use s_res_term::{Budget, OrderedSet, Stop, Store, Var};

/// The solver cannot be interrupted, so what it is given is bounded.
const MAX_UNKNOWNS: usize = 1_200;
const MAX_CONSTRAINTS: usize = 5_000;
const MAX_NORMS: usize = 12;
pub const MAX_WEIGHT: f64 = 1e5;
/// Small weights are preferred, since people read them.
pub const WEIGHT_COST: f64 = -1e-4;
const SCALES: [f64; 7] = [1.0, 2.0, 3.0, 4.0, 12.0, 60.0, 2520.0];

/// The measure of one rule: a constant, and a weight for each norm of each variable of its left side.
struct Unknowns {
    constant: Variable,
    summands: Vec<(Variable, Norm, Vec<u32>)>,
    shrinks: Variable,
}

/// With `all_norms`, symbol counts and spine lengths are used beside the size.
pub fn propose(
    store: &mut Store,
    rules: &[Rule],
    all_norms: bool,
    budget: &mut Budget,
) -> Result<Option<Method>, Stop> {
    let norms = if all_norms { norms(store, rules) } else { vec![Norm::Size] };
    let count: usize = rules.iter().map(|rule| 2 + rule.bound as usize * norms.len()).sum();
    if count > MAX_UNKNOWNS {
        return Ok(None);
    }
    let edges = edges(store, rules, budget)?;
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let unknowns: Vec<_> =
        rules.iter().map(|rule| unknowns(&mut problem, store, rule, &norms)).collect();
    let Some(rows) =
        edges.iter().map(|edge| constraints(store, edge, &unknowns)).collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    let rows = rows.concat();
    if rows.len() > MAX_CONSTRAINTS {
        return Ok(None);
    }
    budget.spend((rows.len() * (1 + count / 200)) as u64, || store.bytes())?;
    rows.iter().for_each(|row| problem.add_constraint(&row[..], ComparisonOp::Ge, 0.0));
    let Some(solution) = solve(&problem) else { return Ok(None) };
    if unknowns.iter().all(|rule| solution[rule.shrinks] < 0.5) {
        return Ok(None);
    }
    let rounded = |scale: f64| {
        let value = |unknown: Variable| (solution[unknown] * scale).round() as u32;
        let summand = |(unknown, norm, address): &(_, _, Vec<_>)| Summand {
            weight: value(*unknown),
            norm: *norm,
            address: address.clone(),
        };
        let measure = |rule: &Unknowns| Measure {
            constant: value(rule.constant),
            summands: rule.summands.iter().map(summand).filter(|s| s.weight > 0).collect(),
        };
        Method::Ranking(unknowns.iter().map(measure).collect())
    };
    Ok(first_exact(store, rules, budget, rounded))
}

pub fn solve(problem: &Problem) -> Option<Solution> {
    problem.solve().ok()?.into_solution().ok()
}

/// The first rounding of a solution that passes the exact check, and removes a rule.
pub fn first_exact(
    store: &mut Store,
    rules: &[Rule],
    budget: &mut Budget,
    rounded: impl Fn(f64) -> Method,
) -> Option<Method> {
    SCALES.into_iter().map(rounded).find(|method| {
        method.apply(store, rules, budget).is_ok_and(|left| left.kept.len() < rules.len())
    })
}

fn norms(store: &Store, rules: &[Rule]) -> Vec<Norm> {
    let arguments: Vec<_> = rules.iter().flat_map(|rule| store.args(rule.lhs)).copied().collect();
    let symbols: OrderedSet<_> = store
        .post_order(&arguments, |_| true)
        .into_iter()
        .filter_map(|term| store.functor(term))
        .collect();
    let spines = symbols
        .iter()
        .flat_map(|&symbol| (0..store.arity(symbol) as u32).map(move |i| Norm::Spine(symbol, i)));
    let counts = symbols.iter().map(|&symbol| Norm::Count(symbol)).take(MAX_NORMS / 2);
    std::iter::once(Norm::Size).chain(counts).chain(spines).take(MAX_NORMS).collect()
}

fn unknowns(problem: &mut Problem, store: &Store, rule: &Rule, norms: &[Norm]) -> Unknowns {
    let (mut stack, mut seen, mut summands) =
        (vec![(rule.lhs, Vec::new())], s_res_term::Set::default(), Vec::new());
    while let Some((term, address)) = stack.pop() {
        if store.is_ground(term) || address.len() > 64 || !seen.insert(term) {
            continue;
        }
        if term.as_var().is_some() {
            summands.extend(norms.iter().map(|&norm| {
                (problem.add_var(WEIGHT_COST, (0.0, MAX_WEIGHT)), norm, address.clone())
            }));
        }
        stack.extend(
            store
                .args(term)
                .iter()
                .enumerate()
                .rev()
                .map(|(i, &arg)| (arg, [&address[..], &[i as u32]].concat())),
        );
    }
    Unknowns {
        constant: problem.add_var(WEIGHT_COST / 16.0, (0.0, MAX_WEIGHT)),
        summands,
        shrinks: problem.add_var(1.0, (0.0, 1.0)),
    }
}

/// Sums that must not be negative: one for each norm of each variable, and one for the constants.
fn constraints(
    store: &Store,
    edge: &Edge,
    unknowns: &[Unknowns],
) -> Option<Vec<Vec<(Variable, f64)>>> {
    let mut rows = BTreeMap::<Option<(Var, Norm)>, BTreeMap<Variable, f64>>::new();
    let mut add = |row, unknown, amount: f64| {
        *rows.entry(row).or_default().entry(unknown).or_default() += amount
    };
    add(None, unknowns[edge.from].shrinks, -1.0);
    for (rule, goal, sign) in [(edge.from, edge.before, 1.0), (edge.to, edge.after, -1.0)] {
        add(None, unknowns[rule].constant, sign);
        for (unknown, norm, address) in &unknowns[rule].summands {
            let linear = norm.of(store, store.subtree(goal, address)?, edge.bound)?;
            add(None, *unknown, sign * linear.constant as f64);
            linear
                .coefficients
                .iter()
                .for_each(|(&var, &count)| add(Some((var, *norm)), *unknown, sign * count as f64));
        }
    }
    let rows = rows
        .into_values()
        .map(|row| row.into_iter().filter(|(_, amount)| *amount != 0.0).collect::<Vec<_>>());
    Some(rows.filter(|row| row.iter().any(|(_, amount)| *amount < 0.0)).collect())
}
