//! All the goals that are put off: constraints, and in a list of their own SICP's filters, as
//! `'$wait'(Variables, Filter)`, and the open goals of an observation. Lists are newest first.

use s_res_term::{Map, Set, Shape, sym};

use crate::host::{Abort, Fault, Host, Outcome};
use crate::order::compare;
use crate::suspension::post;
pub use crate::suspension::{
    constraints, has_open_numbers, recheck, take_all_ready, take_ready, with,
};
use crate::variables::{first_variable, term_variables};

pub fn push<H: Host>(host: &mut H, goal: H::Ref) {
    let list = host.new_compound(sym::CONS, &[goal, host.pending()]);
    host.set_pending(list);
}

#[inline]
pub fn is_empty<H: Host>(host: &H) -> bool {
    !host.status().is_live && host.shape(host.pending()) == Shape::Atom(sym::NIL)
}

/// Whether a goal that is put off is a constraint.
pub fn is_constraint(root: Option<s_res_term::Symbol>) -> bool {
    !matches!(root, Some(sym::WAIT | sym::OPEN))
}

/// All of them, as a list.
pub fn all<H: Host>(host: &mut H) -> H::Ref {
    let listed = host.pending();
    constraints(host)
        .into_iter()
        .fold(listed, |rest, goal| host.new_compound(sym::CONS, &[goal, rest]))
}

/// Until backtracking, only the goals of this list wait.
pub fn replace<H: Host>(host: &mut H, goals: H::Ref) -> bool {
    if host.status().is_live {
        with(host, |_, constraints| constraints.hide());
    }
    let none = host.new_list(&[]);
    host.set_pending(none);
    repost(host, goals)
}

pub(crate) fn post_dif<H: Host>(host: &mut H, a: H::Ref, b: H::Ref) -> bool {
    host.unifier(a, b).is_none_or(|variables| {
        let goal = host.new_compound(sym::DIF, &[a, b]);
        !variables.is_empty() && post(host, goal)
    })
}

/// Whether two terms unify without violating a constraint. A goal that this would wake cannot be run here.
pub(crate) fn unifiable<H: Host>(host: &mut H, a: H::Ref, b: H::Ref) -> Outcome<H> {
    if !host.status().is_live {
        return Ok(host.unifier(a, b).is_some());
    }
    match host.attempt(|host| (host.unify(a, b) && recheck(host), host.status().is_ready)) {
        (true, true) => Err(Fault::Abort(Abort::Lacking(host.store_mut().symbol("\\=", 2)))),
        (holds, _) => Ok(holds),
    }
}

/// Makes the goals of a list wait again, as after copying them.
pub fn repost<H: Host>(host: &mut H, goals: H::Ref) -> bool {
    host.items(goals).0.into_iter().rev().all(|goal| match host.pair(goal, sym::WAIT) {
        Some((variables, filter)) => wait(host, variables, filter),
        None if is_constraint(host.functor(goal)) => post(host, goal),
        None => {
            push(host, goal);
            true
        }
    })
}

/// The same, but for the constraints that wait already. Round a loop they would pile up.
pub fn repost_new<H: Host>(host: &mut H, goals: H::Ref) -> bool {
    let (mut goals, waiting) = (host.items(goals).0, constraints(host));
    goals.retain(|&goal| waiting.iter().all(|&other| compare(host, goal, other).is_ne()));
    let goals = host.new_list(&goals);
    repost(host, goals)
}

/// The constraints that a call can tell from their absence, as a list without neighbours that repeat.
pub fn constraints_on<H: Host>(host: &mut H, call: H::Ref) -> H::Ref {
    let mut goals = linked(host, call);
    goals.reverse();
    goals.dedup_by(|a, b| compare(host, *a, *b).is_eq());
    host.new_list(&goals)
}

/// The constraints that share a variable with `term`, or with one that does, oldest first.
pub(crate) fn linked<H: Host>(host: &mut H, term: H::Ref) -> Vec<H::Ref> {
    let mut stack = if host.status().is_live { term_variables(host, term) } else { Vec::new() };
    let goals = if stack.is_empty() { Vec::new() } else { constraints(host) };
    let mut by_variable = Map::<_, Vec<_>>::default();
    for (i, &goal) in goals.iter().enumerate() {
        term_variables(host, goal)
            .into_iter()
            .for_each(|it| by_variable.entry(it).or_default().push(i));
    }
    let mut is_linked = vec![false; goals.len()];
    while let Some(variable) = stack.pop() {
        for i in by_variable.remove(&variable).unwrap_or_default() {
            if !std::mem::replace(&mut is_linked[i], true) {
                stack.extend(term_variables(host, goals[i]));
            }
        }
    }
    goals.into_iter().zip(is_linked).filter(|it| it.1).map(|it| it.0).collect()
}

/// The goals that bear on `term`, as a list.
pub fn concerning<H: Host>(host: &mut H, term: H::Ref) -> H::Ref {
    let (mut listed, _) = host.items(host.pending());
    if !listed.is_empty() {
        let own: Set<_> = term_variables(host, term).into_iter().collect();
        listed.retain(|&goal| term_variables(host, goal).iter().any(|it| own.contains(it)));
    }
    let goals: Vec<_> = linked(host, term).into_iter().rev().chain(listed).collect();
    host.new_list(&goals)
}

/// A copy of `term` with the same constraints.
pub(crate) fn copy<H: Host>(host: &mut H, term: H::Ref) -> H::Ref {
    if is_empty(host) {
        return host.copy(term);
    }
    let goals = concerning(host, term);
    let both = host.new_compound(sym::MINUS, &[term, goals]);
    let both = host.copy(both);
    repost(host, host.arg(both, 1));
    host.arg(both, 0)
}

pub(crate) fn wait<H: Host>(host: &mut H, variables: H::Ref, filter: H::Ref) -> bool {
    first_variable(host, variables).into_iter().for_each(|variable| host.watch(variable));
    let goal = host.new_compound(sym::WAIT, &[variables, filter]);
    push(host, goal);
    true
}

/// Whether some filter has all its variables bound.
pub fn has_ready_filter<H: Host>(host: &H) -> bool {
    let is_ready = |goal| {
        host.pair(goal, sym::WAIT)
            .is_some_and(|(variables, _)| first_variable(host, variables).is_none())
    };
    host.items(host.pending()).0.into_iter().any(is_ready)
}

/// Removes and lists the filters, oldest first: all of them, or those whose variables are bound.
pub(crate) fn take<H: Host>(host: &mut H, all: H::Ref) -> H::Ref {
    let all = host.shape(all) == Shape::Atom(sym::TRUE);
    let (mut kept, mut taken) = (Vec::new(), Vec::new());
    for goal in host.items(host.pending()).0 {
        match host
            .pair(goal, sym::WAIT)
            .map(|(variables, filter)| (first_variable(host, variables), filter))
        {
            Some((Some(variable), _)) if !all => {
                host.watch(variable);
                kept.push(goal);
            }
            Some((_, filter)) => taken.push(filter),
            None => kept.push(goal),
        }
    }
    let kept = host.new_list(&kept);
    host.set_pending(kept);
    taken.reverse();
    host.new_list(&taken)
}
