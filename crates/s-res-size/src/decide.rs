//! Shows that constraints have no integer solution. Equations and congruences are solved exactly,
//! as in Pugh's Omega test; the inequalities that remain are rounded and read over the rationals.

use s_res_term::{Budget, OrderedSet, Stop};

use crate::{Constraint, Linear, Sign, Solution, solve};

/// True only if no integers satisfy all of `constraints`.
pub fn is_impossible(constraints: &[Constraint], budget: &mut Budget) -> Result<bool, Stop> {
    let (mut equations, mut bounds) = separate(constraints);
    while let Some(equation) = equations.pop() {
        budget.spend(1 + (equations.len() + bounds.len()) as u64 / 8, || 0)?;
        let divisor = equation.content();
        if equation.constant().checked_rem(divisor).unwrap_or(equation.constant()) != 0 {
            return Ok(true);
        }
        if divisor != 0 && reduce(equation.divided(divisor), &mut equations, &mut bounds).is_none()
        {
            return Ok(false);
        }
    }
    let tightened = |bound| Constraint::not_negative(bound).tightened().value;
    let bounds: OrderedSet<_> = bounds.into_iter().map(tightened).collect();
    Ok(matches!(solve(&Vec::from_iter(bounds), budget)?, Solution::None))
}

/// True only if `conclusion` holds of all integers that satisfy `premises`.
pub fn entails(
    premises: &[Constraint],
    conclusion: &Constraint,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let Some(opposites) = conclusion.opposites() else { return Ok(false) };
    for opposite in opposites {
        if !is_impossible(&[premises, &[opposite]].concat(), budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// What is 0 and what is not negative. A congruence is an equation with a variable of its own.
fn separate(constraints: &[Constraint]) -> (Vec<Linear>, Vec<Linear>) {
    let width = constraints.iter().map(|it| it.value.width()).max().unwrap_or(0);
    let (mut equations, mut bounds) = (Vec::new(), Vec::new());
    for (i, Constraint { value, sign }) in constraints.iter().enumerate() {
        match *sign {
            Sign::Zero => equations.push(value.clone()),
            Sign::NotNegative => bounds.push(value.clone()),
            Sign::MultipleOf(m) => equations.extend(value.plus(m, &Linear::variable(width + i))),
        }
    }
    (equations, bounds)
}

/// Solves the equation for a variable with the factor 1, or else changes variables so that its
/// factors shrink, as in Euclid's algorithm.
fn reduce(equation: Linear, equations: &mut Vec<Linear>, bounds: &mut [Linear]) -> Option<()> {
    let &(variable, factor) = equation.terms().iter().min_by_key(|term| term.1.abs())?;
    let equation = if factor < 0 { equation.negated() } else { equation };
    let mut change = equation.divided(factor.abs());
    if factor.abs() > 1 {
        change = change.minus(&Linear::variable(variable))?;
        equations.push(equation);
    }
    for value in equations.iter_mut().chain(bounds).filter(|it| it.factor(variable) != 0) {
        *value = value.plus(-value.factor(variable), &change)?;
    }
    Some(())
}
