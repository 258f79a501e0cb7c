//! The standard order of terms, and sorting by it.

use std::cmp::Ordering;

use s_res_term::{Shape, Terms, Visited, sym};

use crate::builtin::Builtin;
use crate::host::{Fault, Host};

/// Variables, numbers, strings, atoms, then compound terms by arity, name and arguments.
pub fn compare<T: Terms>(space: &T, a: T::Ref, b: T::Ref) -> Ordering {
    let (mut stack, mut visited) = (Vec::new(), Visited::default());
    let (store, mut next) = (space.store(), Some((a, b)));
    while let Some((a, b)) = next.take().or_else(|| stack.pop()) {
        let (a, b) = (space.walk(a), space.walk(b));
        let ordering = match (space.shape(a), space.shape(b)) {
            _ if a == b => continue,
            (Shape::Int(a), Shape::Int(b)) => a.cmp(&b),
            (Shape::Var(a), Shape::Var(b)) => a.cmp(&b),
            (Shape::Compound(f), Shape::Compound(g)) if f == g => {
                if visited.is_new((a, b)) {
                    stack.extend(
                        (1..store.arity(f)).rev().map(|i| (space.arg(a, i), space.arg(b, i))),
                    );
                    next = Some((space.arg(a, 0), space.arg(b, 0)));
                }
                continue;
            }
            (Shape::Atom(f), Shape::Atom(g))
            | (Shape::Str(f), Shape::Str(g))
            | (Shape::Compound(f), Shape::Compound(g)) => {
                (store.arity(f), store.name(f)).cmp(&(store.arity(g), store.name(g)))
            }
            (left, right) => match (space.number(a), space.number(b)) {
                (Some(a), Some(b)) => a.standard_order(&b),
                _ => class(left).cmp(&class(right)),
            },
        };
        if ordering.is_ne() {
            return ordering;
        }
    }
    Ordering::Equal
}

fn class(shape: Shape) -> u8 {
    match shape {
        Shape::Var(_) => 0,
        Shape::Int(_) | Shape::Number => 1,
        Shape::Str(_) => 2,
        Shape::Atom(_) => 3,
        Shape::Compound(_) => 4,
    }
}

/// The sorted list for one of the sorting built-ins.
pub(crate) fn sort<H: Host>(
    host: &mut H,
    builtin: Builtin,
    args: &[H::Ref],
) -> Result<H::Ref, Fault<H::Ref>> {
    let (key, order) = match builtin {
        Builtin::Sort => (0, "@<"),
        Builtin::Msort => (0, "@=<"),
        Builtin::Keysort => (1, "@=<"),
        _ => (
            host.integer(args[0])?,
            host.functor(args[1]).map_or("", |order| host.store().name(order)),
        ),
    };
    if !matches!(order, "@<" | "@=<" | "@>" | "@>=") {
        return Err(Fault::Domain("order", args[1]));
    }
    let keyed = |item| match host.shape(item) {
        _ if key == 0 => Ok((host.walk(item), item)),
        Shape::Compound(sym::MINUS) if key == 1 => Ok((host.walk(host.arg(item, 0)), item)),
        _ if builtin == Builtin::Keysort => Err(host.expected("pair", item)),
        Shape::Compound(f) if (1..=host.store().arity(f) as i64).contains(&key) => {
            Ok((host.arg(item, key as usize - 1), item))
        }
        _ => Err(host.expected("compound", item)),
    };
    let mut items = host
        .proper_list(args[args.len() - 2])?
        .into_iter()
        .map(keyed)
        .collect::<Result<Vec<_>, _>>()?;
    let descending = order.contains('>');
    merge_sort(&mut items, |a, b| {
        if descending { compare(host, b.0, a.0) } else { compare(host, a.0, b.0) }
    });
    if !order.contains('=') {
        items.dedup_by(|a, b| compare(host, a.0, b.0).is_eq());
    }
    Ok(host.new_list(&items.into_iter().map(|(_, item)| item).collect::<Vec<_>>()))
}

/// A stable sort. The standard library's may panic, because cyclic terms have no total order.
fn merge_sort<T: Copy>(items: &mut Vec<T>, order: impl Fn(&T, &T) -> Ordering) {
    let (mut merged, mut width) = (Vec::with_capacity(items.len()), 1);
    while width < items.len() {
        for chunk in items.chunks(2 * width) {
            let (mut left, mut right) = chunk.split_at(width.min(chunk.len()));
            let in_order = left.last().zip(right.first()).is_none_or(|(a, b)| order(a, b).is_le());
            while let (false, Some(a), Some(b)) = (in_order, left.first(), right.first()) {
                let side = if order(a, b).is_le() { &mut left } else { &mut right };
                merged.extend(side.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(items, &mut merged);
        merged.clear();
        width *= 2;
    }
}
