//! Keeps the network and the bindings in step.

use s_res_fd::{Conflict, Constraint, Network, Operand, Relation, Token, Var, value};
use s_res_term::{Constraints, Phase, sym};

use super::Fd;
use super::read::{self, integer, term_of};
use crate::host::{Host, Outcome};
use crate::suspension::{attribute_for, settle, with};

/// The steps of one propagation, after which the engine gets to look at its limits.
const FUEL: u64 = 20_000;

/// The place in the network of an unbound variable, which gets one if need be.
pub fn number_for<H: Host>(host: &mut H, all: &mut Constraints<H::Ref>, variable: H::Ref) -> Var {
    let id = attribute_for(host, all, variable);
    all.attribute(id).and_then(|it| it.number).unwrap_or_else(|| all.link(id, None))
}

pub fn post<H: Host>(host: &mut H, goal: H::Ref) -> Outcome<H> {
    let (constraint, variables) = read::constraint(host, goal)?;
    if variables.is_empty() && constraint.holds(&[]) {
        return Ok(true);
    }
    let mut are_one = false;
    if Fd::of(host, goal) == Some(Fd::Compare(Relation::Equal))
        && let Constraint::Formula(tokens) = &constraint
        && let [sides @ .., Token::Compare(Relation::Equal)] = &tokens[..]
    {
        let is_variable = |i| host.is_variable(host.arg(goal, i));
        let is_alone =
            sides.iter().filter(|it| matches!(it, Token::Operand(Operand::Var(_)))).count() == 1;
        // As `is` does it, and with nothing to remember.
        let known = match (is_alone, sides) {
            (true, [_, rest @ ..]) if is_variable(0) => value(rest, &[]),
            (true, [rest @ .., _]) if is_variable(1) => value(rest, &[]),
            _ => None,
        };
        if let Some(known) = known {
            let known = term_of(host, &known);
            return Ok(
                host.unify(variables[0], known) && (!host.status().is_live || with(host, settle))
            );
        }
        are_one = sides.len() == 2 && variables.len() == 2;
    }
    Ok(with(host, |host, all| {
        let vars: Vec<_> =
            variables.iter().map(|&variable| number_for(host, all, variable)).collect();
        let first = all.network.propagator_count();
        all.network.owner = all.posted().0.len() as u32;
        let begun = if are_one { Ok(()) } else { all.network.post(&constraint, &vars) };
        all.post(goal, first..all.network.propagator_count());
        (!are_one || host.unify(variables[0], variables[1]))
            & finish(host, all, begun)
            & settle(host, all)
    }))
}

/// Tells the network that the variable of an attribute has been bound.
pub fn bound<H: Host>(
    host: &mut H,
    all: &mut Constraints<H::Ref>,
    variable: H::Ref,
    number: Var,
) -> Result<(), Conflict> {
    let value = host.walk(variable);
    all.network.owner = Network::NOBODY;
    if host.is_variable(value) {
        let id = attribute_for(host, all, value);
        let other = all
            .attribute(id)
            .and_then(|it| it.number)
            .unwrap_or_else(|| all.link(id, Some(number)));
        return all.network.unify(number, other);
    }
    match integer(host, value) {
        Ok(value) => all.network.fix(number, &value),
        Err(_) => {
            let args = [host.new_named("integer", &[]), value];
            raise(host, all, "type_error", &args);
            Ok(())
        }
    }
}

/// Propagates, and binds the variables that get their values. False after a conflict.
pub fn finish<H: Host>(
    host: &mut H,
    all: &mut Constraints<H::Ref>,
    begun: Result<(), Conflict>,
) -> bool {
    let outcome = all.network.propagate(begun, FUEL);
    host.charge(std::mem::take(&mut all.network.work));
    if outcome == Err(Conflict::TooLarge) {
        let kind = host.new_named("integer", &[]);
        raise(host, all, "resource_error", &[kind]);
    }
    let mut holds = outcome != Err(Conflict::Empty);
    while let Some(number) = all.network.fixed.pop() {
        let numbers = all.numbers();
        if let Ok(at) = numbers.binary_search_by_key(&number, |entry| entry.0)
            && host.is_variable(numbers[at].1)
        {
            let value = term_of(host, &all.network.domain(number).min);
            holds &= host.unify(numbers[at].1, value);
        }
    }
    holds
}

/// A unification cannot throw, so the error is a goal that runs next.
fn raise<H: Host>(host: &mut H, all: &mut Constraints<H::Ref>, name: &str, args: &[H::Ref]) {
    let parts = [host.new_named(name, args), host.new_variable()];
    let ball = host.new_compound(sym::ERROR, &parts);
    let parts = [args[0], host.new_named("throw", &[ball])];
    let id = all.suspend(host.new_compound(sym::FREEZE, &parts));
    all.advance(id, Phase::Ready);
}
