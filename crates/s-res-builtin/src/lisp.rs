//! The predicates that SICP's `lisp-value` may name.

mod lambda;

use std::cmp::Ordering;

use s_res_term::{BigInt, Number, Shape, sym};

use crate::host::{Fault, Host, Outcome};
use crate::order::compare;
use crate::variables::first_variable;

/// `form` is the list of the predicate and its arguments.
pub fn lisp_value<H: Host>(host: &mut H, form: H::Ref) -> Outcome<H> {
    if first_variable(host, form).is_some() {
        return Err(Fault::Instantiation);
    }
    let items: Vec<_> =
        host.proper_list(form)?.into_iter().map(|item| unquoted(host, item)).collect();
    let (&predicate, args) = items.split_first().ok_or(Fault::Instantiation)?;
    match host.shape(predicate) {
        Shape::Compound(_) => lambda::holds(host, predicate, args),
        _ => test(host, predicate, args),
    }
}

/// Applies the predicate of that name.
fn test<H: Host>(host: &H, predicate: H::Ref, args: &[H::Ref]) -> Outcome<H> {
    let name = host.functor(predicate).map_or("", |name| host.store().name(name));
    let number = |term| host.number(term).ok_or(Fault::Type("number", term));
    let numeric = |a, b| Ok(number(a)?.compare(&number(b)?));
    let textual = |a, b| match (host.shape(a), host.shape(b)) {
        (Shape::Str(_), Shape::Str(_)) if name.starts_with("string") => {
            Ok(Some(compare(host, a, b)))
        }
        (Shape::Atom(_), Shape::Atom(_)) if name.starts_with("symbol") => {
            Ok(Some(compare(host, a, b)))
        }
        (Shape::Str(_), _) if name.starts_with("string") => Err(Fault::Type("string", b)),
        _ if name.starts_with("string") => Err(Fault::Type("string", a)),
        (Shape::Atom(_), _) => Err(Fault::Type("symbol", b)),
        _ => Err(Fault::Type("symbol", a)),
    };
    let relation = name
        .strip_suffix('?')
        .and_then(|name| name.strip_prefix("string").or(name.strip_prefix("symbol")));
    if let Some(holds) = ordering_test(relation.unwrap_or(name)) {
        let order = |pair: &[H::Ref]| {
            if relation.is_some() { textual(pair[0], pair[1]) } else { numeric(pair[0], pair[1]) }
        };
        return args
            .windows(2)
            .try_fold(true, |all, pair| Ok(order(pair)?.is_some_and(holds) && all));
    }
    let sign = |term| Ok(number(term)?.compare(&Number::Int(0)));
    let even = |term| {
        Ok((number(term)?.to_integer().ok_or(Fault::Type("integer", term))? % BigInt::from(2))
            .is_zero())
    };
    Ok(match (name, args) {
        ("zero?", &[x]) => sign(x)? == Some(Ordering::Equal),
        ("positive?", &[x]) => sign(x)? == Some(Ordering::Greater),
        ("negative?", &[x]) => sign(x)? == Some(Ordering::Less),
        ("even?", &[x]) => even(x)?,
        ("odd?", &[x]) => !even(x)?,
        ("number?", &[x]) => number(x).is_ok(),
        ("integer?", &[x]) => {
            number(x).is_ok_and(|n| n.is_integer() || n.to_float().fract() == 0.0)
        }
        ("symbol?", &[x]) => matches!(host.shape(x), Shape::Atom(name) if name != sym::NIL),
        ("string?", &[x]) => matches!(host.shape(x), Shape::Str(_)),
        ("null?", &[x]) => host.shape(x) == Shape::Atom(sym::NIL),
        ("pair?", &[x]) => host.shape(x) == Shape::Compound(sym::CONS),
        ("list?", &[x]) => host.proper_list(x).is_ok(),
        ("eq?" | "eqv?" | "equal?", &[a, b]) => compare(host, a, b).is_eq(),
        ("member" | "memq", &[x, list]) => {
            host.proper_list(list)?.into_iter().any(|item| compare(host, x, item).is_eq())
        }
        _ => return Err(Fault::Domain("lisp_predicate", predicate)),
    })
}

fn ordering_test(name: &str) -> Option<fn(Ordering) -> bool> {
    Some(match name {
        "=" => Ordering::is_eq,
        "<" => Ordering::is_lt,
        ">" => Ordering::is_gt,
        "<=" => Ordering::is_le,
        ">=" => Ordering::is_ge,
        _ => return None,
    })
}

/// Arguments are not evaluated, so `'a` and `a` are the same.
fn unquoted<H: Host>(host: &H, term: H::Ref) -> H::Ref {
    match host.items(term).0[..] {
        [first, datum]
            if host.functor(first).is_some_and(|name| host.store().name(name) == "quote") =>
        {
            datum
        }
        _ => term,
    }
}
