//! The arithmetic that a refutation may use: that of small integers, where nothing is in doubt.

use s_res_term::{Node, Store, Term, sym};

/// What an arithmetic literal comes to.
pub enum Outcome {
    Truth(bool),
    /// It holds if these are equal.
    Equation(Term, Term),
}

/// `None` if its inputs are not yet known.
pub fn decide(store: &mut Store, literal: Term) -> Option<Outcome> {
    let &[left, right] = store.args(literal) else { return None };
    let (name, b) = (store.name(store.functor(literal)?), value(store, right));
    if name == "is" && store.functor(left).is_some() {
        return Some(Outcome::Truth(false));
    } else if name == "is" {
        return Some(Outcome::Equation(left, store.int(b?)));
    }
    let (a, b) = (value(store, left)?, b?);
    Some(Outcome::Truth(match name {
        "<" => a < b,
        ">" => a > b,
        "=<" => a <= b,
        ">=" => a >= b,
        "=:=" => a == b,
        "=\\=" => a != b,
        _ => return None,
    }))
}

fn value(store: &Store, expression: Term) -> Option<i64> {
    store.is_ground(expression).then_some(())?;
    let values =
        store.fold(&[expression], |term, args: &[Option<i64>]| match (store.node(term), args) {
            (Node::Int(value), _) => Some(value),
            (Node::Compound(sym::NEGATE, _), &[a]) => a?.checked_neg(),
            (Node::Compound(sym::PLUS, _), &[a, b]) => a?.checked_add(b?),
            (Node::Compound(sym::MINUS, _), &[a, b]) => a?.checked_sub(b?),
            (Node::Compound(sym::TIMES, _), &[a, b]) => a?.checked_mul(b?),
            (Node::Compound(sym::QUOTIENT, _), &[a, b]) => a?.checked_div(b?),
            (Node::Compound(sym::MOD, _), &[a, Some(b @ 1..)]) => a?.checked_rem_euclid(b),
            _ => None,
        });
    values[&expression]
}
