//! What is left of the constraints, as goals: each domain, and each constraint as it was written,
//! unless the domains make it true. So arithmetic alone can tell that nothing has been lost.

use s_res_fd::{Domain, Network, Var};
use s_res_term::{Constraints, Map, Numbering, OrderedSet, Set, export};

use super::Fd;
use super::read::{self, term_of};
use crate::host::Host;
use crate::suspension::with;
use crate::variables::term_variables;

/// How many of the constraints that narrowed a domain are blamed.
const BLAMED: usize = 5;

pub fn number_of<H: Host>(host: &H, all: &Constraints<H::Ref>, term: H::Ref) -> Option<Var> {
    let variable = Some(host.walk(term)).filter(|&it| host.is_variable(it))?;
    all.attribute(host.attribute(variable)?)?.number
}

pub fn domain_term<H: Host>(host: &mut H, domain: &Domain) -> H::Ref {
    let mut whole = None;
    for (low, high) in domain.intervals() {
        let bounds = [term_of(host, &low), term_of(host, &high)];
        let part = if low == high && domain.has_holes() {
            bounds[0]
        } else {
            host.new_named("..", &bounds)
        };
        whole = Some(whole.map_or(part, |before| host.new_named("\\/", &[before, part])));
    }
    whole.unwrap_or_else(|| host.new_list(&[]))
}

fn holds<H: Host>(host: &H, goal: H::Ref, domain_of: impl Fn(H::Ref) -> Option<Domain>) -> bool {
    read::constraint(host, goal).is_ok_and(|(constraint, variables)| {
        variables
            .into_iter()
            .map(domain_of)
            .collect::<Option<Vec<_>>>()
            .is_some_and(|it| constraint.holds(&it))
    })
}

pub fn residual<H: Host>(host: &mut H, all: &Constraints<H::Ref>) -> Vec<H::Ref> {
    if !all.has_open_numbers() {
        return Vec::new();
    }
    let (posted, hidden) = all.posted();
    host.charge((posted.len() - hidden) as u64);
    let domain_of = |host: &H, variable| {
        number_of(host, all, variable).map(|it| all.network.domain(it).clone())
    };
    let is_left = |it: &&s_res_term::Posted<H::Ref>| {
        let is_open = !all.network.are_dead(it.propagators.clone())
            && !term_variables(host, it.goal).is_empty();
        is_open || !holds(host, it.goal, |variable| domain_of(host, variable))
    };
    let left: Vec<_> = posted[hidden..].iter().filter(is_left).map(|it| it.goal).collect();
    let named: Set<_> = left.iter().flat_map(|&goal| term_variables(host, goal)).collect();
    let variables: OrderedSet<_> = all.numbers().iter().map(|entry| host.walk(entry.1)).collect();
    let mut goals = Vec::new();
    for variable in variables {
        if let Some(domain) =
            domain_of(host, variable).filter(|it| *it != Domain::ALL || !named.contains(&variable))
        {
            let set = domain_term(host, &domain);
            goals.push(host.new_named("in", &[variable, set]));
        }
    }
    [goals, left].concat()
}

/// A constraint of this branch that is neither among the `stated` ones, nor true by arithmetic
/// throughout the domains that they give. It asks the network nothing.
pub fn unsupported<H: Host>(host: &mut H, stated: &[H::Ref]) -> Option<H::Ref> {
    let posted: Vec<_> = with(host, |_, all| all.posted().0.iter().map(|it| it.goal).collect());
    let mut domains = Map::default();
    let stated: Vec<_> =
        stated.iter().copied().filter(|&goal| Fd::of(host, goal).is_some()).collect();
    for &goal in &stated {
        term_variables(host, goal)
            .into_iter()
            .for_each(|it| _ = domains.entry(it).or_insert(Domain::ALL));
        if Fd::of(host, goal) == Some(Fd::In) {
            domains.extend(
                read::domain(host, host.arg(goal, 1))
                    .ok()
                    .flatten()
                    .map(|it| (host.walk(host.arg(goal, 0)), it)),
            );
        }
    }
    let mut numbering = Numbering::default();
    let keys: Set<_> = export(host, &stated, &mut numbering).terms.into_iter().collect();
    posted.into_iter().find(|&goal| {
        !holds(host, goal, |it| domains.get(&it).cloned())
            && !keys.contains(&export(host, &[goal], &mut numbering).terms[0])
    })
}

/// Asks which constraints a failure is due to.
pub struct Blame;

impl Blame {
    pub fn ask<H: Host>(host: &mut H) {
        with(host, |_, all| all.network.blame = Some(Vec::new()));
    }

    /// After the failed step has been undone: the constraint that emptied a domain, and then some that
    /// had narrowed it. `step` stands for the step itself.
    pub fn tell<H: Host>(host: &mut H, step: H::Ref) -> Vec<H::Ref> {
        with(host, |_, all| {
            let owners = all.network.blame.take().unwrap_or_default();
            let known = |owner: u32| {
                all.posted().0.get(owner as usize).filter(|_| owner != Network::NOBODY)
            };
            let goals: OrderedSet<_> =
                owners.into_iter().map(|owner| known(owner).map_or(step, |it| it.goal)).collect();
            goals.into_iter().take(1 + BLAMED).collect()
        })
    }
}
