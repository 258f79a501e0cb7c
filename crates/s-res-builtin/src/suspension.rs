//! One mechanism for all goals that wait on variables. Each such variable has an attribute, which
//! lists the goals to look at again when it is bound.

use s_res_fd::Conflict;
use s_res_term::{Budget, Constraints, Phase, Shape, Stop, sym};

use crate::clpfd;
use crate::host::{Abort, Fault, Host, Outcome};
use crate::meaning::Context;
use crate::variables::first_variable;

/// Works on the constraints as they stand on this branch. It must not be nested.
pub fn with<H: Host, T>(
    host: &mut H,
    work: impl FnOnce(&mut H, &mut Constraints<H::Ref>) -> T,
) -> T {
    let mut constraints = host.constraints().take().unwrap_or_default();
    constraints.undo(host.status());
    let result = work(host, &mut constraints);
    let status = constraints.status();
    if status != host.status() {
        host.set_status(status);
    }
    *host.constraints() = Some(constraints);
    result
}

/// Looks at the goals of the variables that have been bound; false if one is violated.
pub fn recheck<H: Host>(host: &mut H) -> bool {
    with(host, settle)
}

pub(crate) fn settle<H: Host>(host: &mut H, all: &mut Constraints<H::Ref>) -> bool {
    let mut holds = true;
    loop {
        let (height, mut narrowed) = (all.network.height(), Ok(()));
        while let Some(id) = host.next_bound() {
            let Some(attribute) = all.attribute(id).filter(|_| holds && narrowed.is_ok()) else {
                continue;
            };
            let (variable, number, ids) =
                (attribute.variable, attribute.number, attribute.suspensions.clone());
            holds = ids.into_iter().all(|id| examine(host, all, id));
            narrowed = number.map_or(Ok(()), |number| clpfd::bound(host, all, variable, number));
        }
        if narrowed.is_ok() && all.network.height() == height {
            return holds;
        }
        holds &= clpfd::finish(host, all, if holds { narrowed } else { Err(Conflict::Empty) });
    }
}

/// The attribute of an unbound variable, which gets one if need be.
pub(crate) fn attribute_for<H: Host>(
    host: &mut H,
    constraints: &mut Constraints<H::Ref>,
    variable: H::Ref,
) -> u32 {
    host.attribute(variable).filter(|&id| constraints.attribute(id).is_some()).unwrap_or_else(
        || {
            let id = constraints.new_attribute(variable);
            host.attach(variable, id);
            id
        },
    )
}

/// Makes a constraint wait; false if it is violated.
pub(crate) fn post<H: Host>(host: &mut H, goal: H::Ref) -> bool {
    if !matches!(host.functor(goal), Some(sym::DIF | sym::FREEZE | sym::WHEN)) {
        return clpfd::post(host, goal).unwrap_or(false);
    }
    with(host, |host, constraints| {
        let id = constraints.suspend(goal);
        examine(host, constraints, id)
    })
}

/// `'$suspend'(Goal)`.
pub(crate) fn suspend<H: Host>(host: &mut H, context: Context, goal: H::Ref) -> Outcome<H> {
    context.library.features.wakes.then(|| post(host, goal)).ok_or(Fault::Abort(Abort::Unnamed))
}

fn examine<H: Host>(host: &mut H, constraints: &mut Constraints<H::Ref>, id: u32) -> bool {
    let suspension = constraints.suspension(id);
    if suspension.phase != Phase::Waiting {
        return true;
    }
    let (goal, mut awaited) = (suspension.goal, Vec::new());
    let (first, second) = (host.arg(goal, 0), host.arg(goal, 1));
    let next = match host.functor(goal) {
        Some(sym::DIF) => match host.unifier(first, second) {
            Some(variables) if variables.is_empty() => return false,
            unifier => {
                awaited = unifier.unwrap_or_default();
                Phase::Done
            }
        },
        Some(sym::FREEZE) => {
            awaited.extend(Some(host.walk(first)).filter(|&it| host.is_variable(it)));
            Phase::Ready
        }
        _ => {
            awaited = awaited_by(host, first);
            Phase::Ready
        }
    };
    if awaited.is_empty() {
        constraints.advance(id, next);
    }
    for variable in awaited {
        let attribute = attribute_for(host, constraints, variable);
        constraints.register(attribute, id);
    }
    true
}

/// The variables that a condition of `when/2` waits for; none if it holds.
fn awaited_by<H: Host>(host: &mut H, condition: H::Ref) -> Vec<H::Ref> {
    let (mut stack, mut done) = (vec![(condition, false)], Vec::<Vec<H::Ref>>::new());
    while let Some((condition, has_parts)) = stack.pop() {
        let (root, args) = (host.shape(condition), host.arguments(condition));
        let awaited = match (root, &args[..]) {
            (Shape::Compound(sym::AND | sym::OR), &[a, b]) if !has_parts => {
                stack.extend([(condition, true), (b, false), (a, false)]);
                continue;
            }
            (Shape::Compound(root @ (sym::AND | sym::OR)), _) => {
                let parts = done.split_off(done.len() - 2);
                if root == sym::OR && parts.iter().any(Vec::is_empty) {
                    Vec::new()
                } else {
                    parts.concat()
                }
            }
            (_, &[a, b]) => host.unifier(a, b).unwrap_or_default(),
            (Shape::Compound(root), &[term]) if host.store().name(root) == "ground" => {
                Vec::from_iter(first_variable(host, term))
            }
            _ => args.iter().map(|&it| host.walk(it)).filter(|&it| host.is_variable(it)).collect(),
        };
        done.push(awaited);
    }
    done.concat()
}

/// The goals that must run before the next one; they no longer wait. If a propagation is unfinished,
/// this takes it further instead, and must be asked again. `None` if that fails.
pub fn take_ready<H: Host>(host: &mut H) -> Option<Vec<H::Ref>> {
    let ready = with(host, |host, all| match all.network.is_unfinished() {
        true => (clpfd::finish(host, all, Ok(())) & settle(host, all)).then(Vec::new),
        false => Some(all.take_ready()),
    });
    Some(ready?.into_iter().map(|suspended| host.arg(suspended, 1)).collect())
}

/// The same, with every propagation taken to its end.
pub fn take_all_ready<H: Host>(
    host: &mut H,
    budget: &mut Budget,
) -> Result<Option<Vec<H::Ref>>, Stop> {
    while host.status().is_ready {
        budget.spend(1_000, || 0)?;
        match take_ready(host) {
            Some(goals) if goals.is_empty() => {}
            found => return Ok(found),
        }
    }
    Ok(Some(Vec::new()))
}

/// Whether some variable stands for an integer that is not known yet.
pub fn has_open_numbers<H: Host>(host: &mut H) -> bool {
    host.status().is_live && with(host, |_, all| all.has_open_numbers())
}

/// The goals that wait, oldest first.
pub fn constraints<H: Host>(host: &mut H) -> Vec<H::Ref> {
    if !host.status().is_live {
        return Vec::new();
    }
    with(host, |host, all| {
        all.live().map(|id| all.suspension(id).goal).chain(clpfd::residual(host, all)).collect()
    })
}
