//! Built-ins that take terms and clauses apart, and put terms together.

use std::ops::ControlFlow;

use s_res_term::{Numbering, OrderedSet, Shape, Terms, Visited, export, sym};

use crate::builtin::Outcome;
use crate::{Context, Fault, Host};

const MAX_ARITY: i64 = 1 << 24;

fn each_variable<T: Terms, B>(
    space: &T,
    term: T::Ref,
    mut visit: impl FnMut(T::Ref) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let (mut stack, mut visited) = (vec![term], Visited::default());
    while let Some(term) = stack.pop() {
        let term = space.walk(term);
        match space.shape(term) {
            Shape::Var(_) => visit(term)?,
            Shape::Compound(symbol) if !space.is_known_ground(term) && visited.is_new(term) => {
                stack.extend((0..space.store().arity(symbol)).rev().map(|i| space.arg(term, i)));
            }
            _ => {}
        }
    }
    ControlFlow::Continue(())
}

/// The variables of `term` in order of first occurrence, walked.
pub fn term_variables<T: Terms>(space: &T, term: T::Ref) -> Vec<T::Ref> {
    let mut variables = OrderedSet::default();
    let _ = each_variable::<T, ()>(space, term, |variable| {
        variables.insert(variable);
        ControlFlow::Continue(())
    });
    variables.into_iter().collect()
}

pub fn first_variable<T: Terms>(space: &T, term: T::Ref) -> Option<T::Ref> {
    each_variable(space, term, ControlFlow::Break).break_value()
}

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
    let holes: Vec<_> = (0..count).map(|_| host.new_variable()).collect();
    let built = build(host, name, &holes)?;
    Ok(host.unify(term, built))
}

pub fn arg<H: Host>(host: &mut H, args: &[H::Ref]) -> Outcome<H> {
    let position = host.integer(args[0])?;
    let Shape::Compound(symbol) = host.shape(args[1]) else {
        return Err(host.expected("compound", args[1]));
    };
    let exists = (1..=host.store().arity(symbol) as i64).contains(&position);
    Ok(exists && host.unify(args[2], host.arg(args[1], position as usize - 1)))
}

pub fn univ<H: Host>(host: &mut H, term: H::Ref, list: H::Ref) -> Outcome<H> {
    if host.is_variable(term) {
        let items = host.proper_list(list)?;
        let (&name, args) = items.split_first().ok_or(Fault::Domain("non_empty_list", list))?;
        let built = build(host, name, args)?;
        return Ok(host.unify(term, built));
    }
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
        _ => Err(Fault::Type("callable", name)),
    }
}

/// `'$skip_list'(List, Length, Tail)`.
pub fn skip_list<H: Host>(host: &mut H, args: &[H::Ref]) -> bool {
    let (items, tail) = host.items(args[0]);
    let length = host.new_int(items.len());
    host.unify(args[1], length) && host.unify(args[2], tail)
}

/// The numbers of the clauses that `head` may unify with.
pub fn candidates<H: Host>(host: &mut H, context: Context, head: H::Ref) -> H::Ref {
    let ids = context.program.candidates_in(host, head);
    let ids: Vec<_> = ids.into_iter().map(|id| host.new_int(id as usize)).collect();
    host.new_list(&ids)
}

/// `'$clause'(Number, Head, Body)`.
pub fn clause<H: Host>(host: &mut H, context: Context, args: &[H::Ref]) -> Outcome<H> {
    let clause = context.program.clause(host.integer(args[0])? as u32);
    let body = clause.conjunction(host.store_mut());
    let rule = host.store_mut().compound(sym::NECK, &[clause.head, body]);
    let rule = host.import(rule, clause.width());
    Ok(host.unify(args[1], host.arg(rule, 0)) && host.unify(args[2], host.arg(rule, 1)))
}
