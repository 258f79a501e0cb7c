//! Goals that wait for bindings: `dif/2`, and SICP's filters as `'$wait'(Variables, Filter)`.
//! They stand in one list, newest first.

use s_res_term::{Set, Shape, sym};

use crate::host::Host;
use crate::order::compare;
use crate::variables::{first_variable, term_variables};

pub fn push<H: Host>(host: &mut H, goal: H::Ref) {
    let list = host.new_compound(sym::CONS, &[goal, host.pending()]);
    host.set_pending(list);
}

pub fn is_empty<H: Host>(host: &H) -> bool {
    host.shape(host.pending()) == Shape::Atom(sym::NIL)
}

/// Whether two terms differ for good; `None` while that is open.
fn differ<H: Host>(host: &mut H, a: H::Ref, b: H::Ref) -> Option<bool> {
    let Some(variables) = host.unifier(a, b) else { return Some(true) };
    variables.iter().for_each(|&variable| host.watch(variable));
    variables.is_empty().then_some(false)
}

pub(crate) fn post_dif<H: Host>(host: &mut H, a: H::Ref, b: H::Ref) -> bool {
    differ(host, a, b).unwrap_or_else(|| {
        let goal = host.new_compound(sym::DIF, &[a, b]);
        push(host, goal);
        true
    })
}

/// Looks at every `dif/2` again and drops the settled ones; false if one is violated.
pub fn recheck<H: Host>(host: &mut H) -> bool {
    let (mut goals, _) = host.items(host.pending());
    let (count, mut consistent) = (goals.len(), true);
    goals.retain(|&goal| {
        let verdict =
            host.pair(goal, sym::DIF).filter(|_| consistent).and_then(|(a, b)| differ(host, a, b));
        consistent &= verdict != Some(false);
        verdict.is_none()
    });
    if consistent && goals.len() < count {
        let list = host.new_list(&goals);
        host.set_pending(list);
    }
    consistent
}

/// Whether two terms unify without violating a `dif/2`.
pub(crate) fn unifiable<H: Host>(host: &mut H, a: H::Ref, b: H::Ref) -> bool {
    let Some(bound) = host.unifier(a, b) else { return false };
    // A dif is violated if unifying its sides as well binds nothing more.
    host.items(host.pending()).0.into_iter().all(|goal| {
        let Some((left, right)) = host.pair(goal, sym::DIF) else { return true };
        let [first, second] =
            [[a, left], [b, right]].map(|parts| host.new_compound(sym::MINUS, &parts));
        host.unifier(first, second).is_none_or(|more| more != bound)
    })
}

/// Makes the goals of a list wait again, as after copying them.
pub fn repost<H: Host>(host: &mut H, goals: H::Ref) -> bool {
    host.items(goals).0.into_iter().rev().all(|goal| {
        match (host.pair(goal, sym::DIF), host.pair(goal, sym::WAIT)) {
            (Some((a, b)), _) => post_dif(host, a, b),
            (_, Some((variables, filter))) => wait(host, variables, filter),
            _ => {
                push(host, goal);
                true
            }
        }
    })
}

/// The same, but for the `dif/2` goals that wait already. Round a loop they would pile up.
pub fn repost_new<H: Host>(host: &mut H, goals: H::Ref) -> bool {
    let (mut goals, _) = host.items(goals);
    let (waiting, _) = host.items(host.pending());
    goals.retain(|&goal| {
        host.functor(goal) != Some(sym::DIF)
            || waiting.iter().all(|&other| compare(host, goal, other).is_ne())
    });
    let goals = host.new_list(&goals);
    repost(host, goals)
}

/// The `dif/2` goals that a call can tell from their absence, as a list without neighbours that repeat.
pub fn difs_on<H: Host>(host: &mut H, call: H::Ref) -> H::Ref {
    if is_empty(host) {
        return host.pending();
    }
    let goals = concerning(host, call);
    let (mut goals, _) = host.items(goals);
    goals.retain(|&goal| host.functor(goal) == Some(sym::DIF));
    goals.dedup_by(|a, b| compare(host, *a, *b).is_eq());
    host.new_list(&goals)
}

/// The pending goals that share a variable with `term`, as a list.
pub fn concerning<H: Host>(host: &mut H, term: H::Ref) -> H::Ref {
    let own: Set<_> = term_variables(host, term).into_iter().collect();
    let (mut goals, _) = host.items(host.pending());
    goals.retain(|&goal| term_variables(host, goal).iter().any(|variable| own.contains(variable)));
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
    !is_empty(host) && host.items(host.pending()).0.into_iter().any(is_ready)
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
