//! One mechanism for all goals that wait on variables. Each such variable has an attribute, which
//! lists the goals to look at again when it is bound.

use s_res_term::{Constraints, Phase, Shape, sym};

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
    if constraints.status() != host.status() {
        host.set_status(constraints.status());
    }
    *host.constraints() = Some(constraints);
    result
}

/// Looks at the goals of the variables that have been bound; false if one is violated.
pub fn recheck<H: Host>(host: &mut H) -> bool {
    with(host, settle)
}

pub(crate) fn settle<H: Host>(host: &mut H, constraints: &mut Constraints<H::Ref>) -> bool {
    let mut holds = true;
    while let Some(id) = host.next_bound() {
        let ids = constraints.attribute(id).map(|it| it.suspensions.clone()).unwrap_or_default();
        holds = holds && ids.into_iter().all(|id| examine(host, constraints, id));
    }
    holds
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

/// Makes a `dif/2`, a `freeze/2` or a `when/2` wait; false if it is violated.
pub(crate) fn post<H: Host>(host: &mut H, goal: H::Ref) -> bool {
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

/// The goals that must run before the next one. They no longer wait.
pub fn take_ready<H: Host>(host: &mut H) -> Vec<H::Ref> {
    let ready = with(host, |_, constraints| constraints.take_ready());
    ready.into_iter().map(|suspended| host.arg(suspended, 1)).collect()
}

/// The goals that wait, oldest first.
pub fn constraints<H: Host>(host: &mut H) -> Vec<H::Ref> {
    if !host.status().is_live {
        return Vec::new();
    }
    with(host, |_, all| all.live().map(|id| all.suspension(id).goal).collect())
}
