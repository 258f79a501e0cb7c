//! Built-ins that take terms apart, and put them together.

use s_res_term::{Map, Numbering, Shape, Stop, Visited, export, sym};

use crate::host::{Abort, Fault, Host, Outcome};
use crate::meaning::Context;
use crate::pending;
use crate::variables::term_variables;

const MAX_ARITY: i64 = 1 << 24;

pub fn are_variants<H: Host>(host: &mut H, a: H::Ref, b: H::Ref) -> bool {
    let [a, b] = [a, b].map(|term| export(host, &[term], &mut Numbering::default()));
    a.terms == b.terms && a.equations == b.equations
}

pub fn subsumes<H: Host>(host: &mut H, general: H::Ref, specific: H::Ref) -> bool {
    let exported = export(host, &[general, specific], &mut Numbering::default());
    let Ok(matcher) = s_res_term::matcher(host.store(), exported.terms[0], exported.terms[1])
    else {
        return false;
    };
    let own = host.store().variables(&exported.terms[1..]);
    own.iter().all(|&var| matcher.get(var).as_var() == Some(var))
}

pub fn functor<H: Host>(host: &mut H, args: &[H::Ref]) -> Outcome<H> {
    let (term, name, arity) = (args[0], args[1], args[2]);
    if !host.is_variable(term) {
        let (actual, count) =
            (name_of(host, term), host.functor(term).map_or(0, |f| host.store().arity(f)));
        let count = host.new_int(count);
        return Ok(host.unify(name, actual) && host.unify(arity, count));
    }
    let count = match host.integer(arity)? {
        count @ 0..=MAX_ARITY => count,
        ..0 => return Err(Fault::Domain("not_less_than_zero", arity)),
        _ => return Err(Fault::TooLarge("arity")),
    };
    if count as usize > host.room().bytes / 32 {
        return Err(Fault::Abort(Abort::Limit(Stop::Memory)));
    }
    let holes: Vec<_> = (0..count).map(|_| host.new_variable()).collect();
    let built = build(host, name, &holes)?;
    Ok(host.unify(term, built))
}

pub fn arg<H: Host>(host: &mut H, args: &[H::Ref]) -> Outcome<H> {
    let Shape::Compound(symbol) = host.shape(args[1]) else {
        return Err(host.expected("compound", args[1]));
    };
    match host.integer(args[0]) {
        Ok(..0) => Err(Fault::Domain("not_less_than_zero", args[0])),
        Ok(position) => {
            let exists = (1..=host.store().arity(symbol) as i64).contains(&position);
            Ok(exists && host.unify(args[2], host.arg(args[1], position as usize - 1)))
        }
        Err(Fault::TooLarge(_)) => Ok(false),
        Err(fault) => Err(fault),
    }
}

/// An error unless some instance of `list` is a list.
pub fn partial_list<H: Host>(host: &H, list: H::Ref) -> Result<(), Fault<H::Ref>> {
    match host.shape(host.items(list).1) {
        Shape::Var(_) | Shape::Atom(sym::NIL) => Ok(()),
        _ => Err(Fault::Type("list", list)),
    }
}

pub fn is_acyclic<H: Host>(host: &mut H, term: H::Ref) -> bool {
    export(host, &[term], &mut Numbering::default()).equations.is_empty()
}

/// `unifiable(A, B, Equations)`, with the last binding first.
pub fn unifiable<H: Host>(host: &mut H, args: &[H::Ref]) -> bool {
    if host.unifier(args[0], args[1]).is_none() {
        return false;
    }
    let (mut pairs, mut visited) = (vec![(args[0], args[1])], Visited::default());
    let (mut values, mut equations) = (Map::<H::Ref, H::Ref>::default(), Vec::new());
    while let Some((a, b)) = pairs.pop() {
        let value = |term| {
            let chain = std::iter::successors(Some(host.walk(term)), |it| values.get(it).copied());
            chain.last().unwrap_or(term)
        };
        let (a, b) = (value(a), value(b));
        let (variable, term) = match (host.shape(a), host.shape(b)) {
            _ if a == b => continue,
            (Shape::Var(first), Shape::Var(second)) if first < second => (b, a),
            (Shape::Var(_), _) => (a, b),
            (_, Shape::Var(_)) => (b, a),
            _ if !visited.is_new((a, b)) => continue,
            _ => {
                pairs.extend(host.arguments(a).into_iter().zip(host.arguments(b)).rev());
                continue;
            }
        };
        values.insert(variable, term);
        equations.push(host.new_compound(sym::EQUAL, &[variable, term]));
    }
    equations.reverse();
    let list = host.new_list(&equations);
    host.unify(args[2], list)
}

pub fn univ<H: Host>(host: &mut H, term: H::Ref, list: H::Ref) -> Outcome<H> {
    if host.is_variable(term) {
        let items = host.proper_list(list)?;
        let (&name, args) = items.split_first().ok_or(Fault::Domain("non_empty_list", list))?;
        if !args.is_empty() && host.functor(name).is_some_and(|it| host.store().arity(it) > 0) {
            return Err(Fault::Type("atom", name));
        }
        let built = build(host, name, args)?;
        return Ok(host.unify(term, built));
    }
    partial_list(host, list)?;
    let items = [vec![name_of(host, term)], host.arguments(term)].concat();
    let parts = host.new_list(&items);
    Ok(host.unify(list, parts))
}

fn name_of<H: Host>(host: &mut H, term: H::Ref) -> H::Ref {
    let Shape::Compound(symbol) = host.shape(term) else { return term };
    let name = host.store_mut().with_arity(symbol, 0);
    host.new_compound(name, &[])
}

fn build<H: Host>(host: &mut H, name: H::Ref, args: &[H::Ref]) -> Result<H::Ref, Fault<H::Ref>> {
    match host.shape(name) {
        Shape::Var(_) | Shape::Compound(_) => Err(host.expected("atomic", name)),
        _ if args.is_empty() => Ok(name),
        Shape::Atom(name) => {
            let symbol = host.store_mut().with_arity(name, args.len());
            Ok(host.new_compound(symbol, args))
        }
        _ => Err(Fault::Type("atom", name)),
    }
}

/// `'$skip_list'(List, Length, Tail)`.
pub fn skip_list<H: Host>(host: &mut H, args: &[H::Ref]) -> bool {
    let (items, tail) = host.items(args[0]);
    let length = host.new_int(items.len());
    host.unify(args[1], length) && host.unify(args[2], tail)
}

/// `copy_term/2`, whose copy takes several times the term's own room while it is made.
pub fn copy_term<H: Host>(host: &mut H, term: H::Ref) -> Result<H::Ref, Fault<H::Ref>> {
    if !host.fits(term, host.room().bytes / 32) {
        return Err(Fault::Abort(Abort::Limit(Stop::Memory)));
    }
    Ok(pending::copy(host, term))
}

/// `unify_with_occurs_check/2`. Where terms may be cyclic, it makes no new cycle.
pub fn unify_finite<H: Host>(host: &mut H, context: Context, a: H::Ref, b: H::Ref) -> bool {
    if !context.program.is_rational() {
        return host.unify(a, b);
    }
    let (mut pairs, mut visited) = (vec![(a, b)], Visited::default());
    while let Some((a, b)) = pairs.pop() {
        let (a, b) = (host.walk(a), host.walk(b));
        let occurs = |variable, term| {
            a != b && host.is_variable(variable) && term_variables(host, term).contains(&variable)
        };
        match (host.shape(a), host.shape(b)) {
            (Shape::Compound(f), Shape::Compound(g)) if f == g => {
                let is_new = visited.is_new((a, b));
                pairs.extend(
                    host.arguments(a).into_iter().zip(host.arguments(b)).filter(|_| is_new),
                );
            }
            _ if occurs(a, b) || occurs(b, a) => return false,
            _ if !host.unify(a, b) => return false,
            _ => {}
        }
    }
    true
}
