//! The integer value of a ground term, as far as it is linear. Each function is read as total, so
//! every term has a value, and it is the one that `is/2` gives where that gives an integer.

use s_res_size::{Constraint, Linear};
use s_res_term::{Node, Store, Term};

/// Conjunctions, of which one holds.
pub type Cases = Vec<Vec<Constraint>>;

/// That `left` is less than, equal to or greater than `right`, as far as `orders` allow each.
pub(crate) fn ordered(left: &Linear, orders: [bool; 3], right: &Linear) -> Option<Vec<Constraint>> {
    let [less, equal, greater] = orders;
    if orders == [false, true, false] {
        return Some(vec![Constraint::zero(left.minus(right)?)]);
    }
    let sides = [(less, right, left), (greater, left, right)].into_iter().filter(|side| side.0);
    sides
        .map(|(_, larger, smaller)| Constraint::exceeds(larger, smaller, (!equal).into()))
        .collect()
}

/// The value of `term` from those of its arguments, where that is linear.
pub(crate) fn linear(store: &Store, term: Term, arguments: &[Linear]) -> Option<Linear> {
    if let Node::Int(value) = store.node(term) {
        return Linear::dense(value, &[]);
    }
    match (store.name(store.functor(term)?), arguments) {
        ("+", [a]) => Some(a.clone()),
        ("-", [a]) => Some(a.negated()),
        ("succ", [a]) => a.offset(1),
        ("+", [a, b]) => a.plus(1, b),
        ("-", [a, b]) => a.minus(b),
        ("*", [a, b]) => a.as_number().map_or_else(|| a.times(b.as_number()?), |k| b.times(k)),
        _ => None,
    }
}

fn at_least(a: &Linear, b: &Linear) -> Option<Constraint> {
    Constraint::exceeds(a, b, 0)
}

fn same(a: &Linear, b: &Linear) -> Option<Constraint> {
    Some(Constraint::zero(a.minus(b)?))
}

/// What is known of the value `v` of a function that is not linear.
pub fn bounds(name: &str, arguments: &[Linear], v: &Linear) -> Option<Cases> {
    let [below, zero, one] = &[-1, 0, 1].map(Linear::number);
    let chosen = |a, b, result| Some(vec![at_least(a, b)?, same(v, result)?]);
    Some(match (name, arguments) {
        ("abs", [a]) => vec![chosen(a, zero, a)?, chosen(zero, a, &a.negated())?],
        ("max", [a, b]) => vec![chosen(a, b, a)?, chosen(b, a, b)?],
        ("min", [a, b]) => vec![chosen(a, b, b)?, chosen(b, a, a)?],
        ("*", [a, b]) if a == b => {
            // No integer lies between two that follow each other.
            let chord = |k: i64| at_least(v, &a.times(2 * k + 1)?.offset(-k * (k + 1))?);
            vec![(-2..2).map(chord).collect::<Option<_>>()?]
        }
        ("*", [a, b]) => vec![
            vec![at_least(a, one)?, at_least(b, one)?, at_least(&v.offset(1)?, &a.plus(1, b)?)?],
            vec![same(a, zero)?, same(v, zero)?],
            vec![same(b, zero)?, same(v, zero)?],
            vec![at_least(below, a)?],
            vec![at_least(below, b)?],
        ],
        ("mod" | "rem", [a, b]) => remainder(a, b, v, name == "mod")?,
        ("//" | "div", [a, b]) => match b.as_number() {
            Some(divisor @ 1..) => fixed_quotient(a, divisor, v, name == "div")?,
            _ => quotient(a, b, v)?,
        },
        (">>", [a, b]) => {
            fixed_quotient(a, 1 << b.as_number().filter(|n| (0..32).contains(n))?, v, true)?
        }
        _ => return None,
    })
}

fn remainder(a: &Linear, b: &Linear, v: &Linear, floors: bool) -> Option<Cases> {
    let [below, zero, one] = &[-1, 0, 1].map(Linear::number);
    let (is_positive, is_less) = (at_least(b, one)?, Constraint::exceeds(b, v, 1)?);
    let least = if floors { at_least(v, zero)? } else { Constraint::exceeds(v, &b.negated(), 1)? };
    Some(vec![
        vec![is_positive.clone(), is_less.clone(), at_least(v, zero)?, at_least(a, v)?],
        vec![is_positive, is_less, at_least(below, a)?, least],
        vec![at_least(zero, b)?],
    ])
}

fn fixed_quotient(a: &Linear, divisor: i64, v: &Linear, floors: bool) -> Option<Cases> {
    let (rest, zero) = (a.plus(-divisor, v)?, Linear::default());
    let small = |rest: &Linear, sign: Option<Constraint>| {
        let within = [at_least(rest, &zero)?, at_least(&zero.offset(divisor - 1)?, rest)?];
        Some(within.into_iter().chain(sign).collect())
    };
    Some(match floors {
        true => vec![small(&rest, None)?],
        false => {
            vec![small(&rest, at_least(a, &zero))?, small(&rest.negated(), at_least(&zero, a))?]
        }
    })
}

fn quotient(a: &Linear, b: &Linear, v: &Linear) -> Option<Cases> {
    let [below, zero, one, two] = &[-1, 0, 1, 2].map(Linear::number);
    Some(vec![
        vec![at_least(b, two)?, at_least(v, zero)?, at_least(a, &v.times(2)?)?],
        vec![same(b, one)?, same(v, a)?],
        vec![at_least(below, a)?],
        vec![at_least(zero, b)?],
    ])
}
