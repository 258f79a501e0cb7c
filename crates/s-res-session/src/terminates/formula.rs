//! Linear expressions and constraints, as data and in words.

use s_res_report::{Affine, AffineConstraint};
use s_res_size::{Constraint, Linear, Sign};

pub fn affine(value: &Linear) -> Affine {
    Affine {
        constant: value.constant(),
        factors: (0..value.width()).map(|i| value.factor(i)).collect(),
    }
}

pub fn stated(relation: &[Constraint]) -> Vec<AffineConstraint> {
    let one = |it: &Constraint| {
        let multiple_of = match it.sign {
            Sign::NotNegative => None,
            Sign::Zero => Some(0),
            Sign::MultipleOf(modulus) => Some(modulus),
        };
        AffineConstraint { value: affine(&it.value), multiple_of }
    };
    relation.iter().map(one).collect()
}

/// The summands with the sign `sign`, without it.
fn summands(value: &Linear, sign: i64, names: &[String]) -> Vec<String> {
    let summand = |&(i, factor): &(usize, i64)| match factor.abs() {
        1 => names[i].clone(),
        factor => format!("{factor}·{}", names[i]),
    };
    value.terms().iter().filter(|term| term.1.signum() == sign).map(summand).collect()
}

/// Without its constant.
pub fn expression(value: &Linear, names: &[String]) -> String {
    let taken = summands(value, -1, names).into_iter().map(|it| format!(" − {it}"));
    let text = summands(value, 1, names).join(" + ") + &taken.collect::<String>();
    text.strip_prefix(" − ").map_or(text.clone(), |rest| format!("−{rest}"))
}

pub fn condition(Constraint { value, sign }: &Constraint, names: &[String]) -> String {
    let is_turned = value.terms().iter().all(|term| term.1 < 0);
    let value = if is_turned { value.negated() } else { value.clone() };
    let (left, right) =
        (summands(&value, 1, names).join(" + "), summands(&value, -1, names).join(" + "));
    let right = match (right.is_empty(), -value.constant()) {
        (true, bound) => bound.to_string(),
        (false, 0) => right,
        (false, bound) => format!("{right} {} {}", if bound < 0 { '−' } else { '+' }, bound.abs()),
    };
    match sign {
        _ if left.is_empty() => "there is none".to_owned(),
        Sign::Zero => format!("{left} = {right}"),
        Sign::NotNegative => format!("{left} {} {right}", if is_turned { '≤' } else { '≥' }),
        Sign::MultipleOf(modulus) => format!("{left} ≡ {right} (mod {modulus})"),
    }
}
