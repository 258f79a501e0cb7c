//! The standard order of terms, and sorting by it.

use std::cmp::Ordering;

use s_res_term::{Shape, Terms, Visited, sym};

use crate::builtin::Builtin;
use crate::host::{Fault, Host, Outcome};

/// Variables, numbers, strings, `[]`, atoms, then compound terms by arity, name and arguments.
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
            (Shape::Atom(f), Shape::Atom(g)) if f == sym::NIL || g == sym::NIL => {
                (f != sym::NIL).cmp(&(g != sym::NIL))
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

/// `compare(Order, A, B)`.
pub(crate) fn compare_terms<H: Host>(host: &mut H, args: &[H::Ref]) -> Outcome<H> {
    match host.shape(args[0]) {
        Shape::Var(_) | Shape::Atom(sym::BEFORE | sym::SAME | sym::AFTER) => {}
        Shape::Atom(_) => return Err(Fault::Domain("order", args[0])),
        _ => return Err(Fault::Type("atom", args[0])),
    }
    let order = host.new_compound(sym::of_order(compare(host, args[1], args[2])), &[]);
    Ok(host.unify(args[0], order))
}

fn order_named<H: Host>(host: &H, order: H::Ref) -> Result<&'static str, Fault<H::Ref>> {
    let Shape::Atom(name) = host.shape(order) else { return Err(host.expected("atom", order)) };
    let name = host.store().name(name);
    let bare = name.strip_prefix('@').unwrap_or(name);
    ["<", "=<", ">", ">="].into_iter().find(|&it| it == bare).ok_or(Fault::Domain("order", order))
}

/// The positions that lead from an item to its key.
fn key_path<H: Host>(host: &H, key: H::Ref) -> Result<Vec<usize>, Fault<H::Ref>> {
    let positions = match host.shape(key) {
        Shape::Int(0) => Vec::new(),
        Shape::Int(_) => vec![key],
        Shape::Compound(sym::CONS) | Shape::Atom(sym::NIL) => host.proper_list(key)?,
        _ => return Err(host.expected("sort_key", key)),
    };
    let position = |term| match host.integer(term)? {
        ..1 => Err(Fault::Domain("not_less_than_one", term)),
        position => Ok(position as usize),
    };
    positions.into_iter().map(position).collect()
}

fn argument<H: Host>(host: &mut H, term: H::Ref, position: usize) -> Result<H::Ref, Fault<H::Ref>> {
    let Shape::Compound(symbol) = host.shape(term) else {
        return Err(host.expected("compound", term));
    };
    if position <= host.store().arity(symbol) {
        return Ok(host.arg(term, position - 1));
    }
    let args = [host.new_named("argument", &[]), host.new_int(position), term];
    Err(Fault::Formal(host.new_named("existence_error", &args)))
}

/// The sorted list for one of the sorting built-ins.
pub(crate) fn sort<H: Host>(
    host: &mut H,
    builtin: Builtin,
    args: &[H::Ref],
) -> Result<H::Ref, Fault<H::Ref>> {
    let (path, order) = match builtin {
        Builtin::Sort => (Vec::new(), "<"),
        Builtin::SortOn => (key_path(host, args[0])?, order_named(host, args[1])?),
        _ => (Vec::new(), "=<"),
    };
    let mut items = Vec::new();
    for item in host.proper_list(args[args.len() - 2])? {
        let key = match builtin {
            Builtin::Keysort => {
                host.pair(item, sym::MINUS).ok_or_else(|| host.expected("pair", item))?.0
            }
            _ => path.iter().try_fold(item, |term, &position| argument(host, term, position))?,
        };
        items.push((host.walk(key), item));
    }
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
