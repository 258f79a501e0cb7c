//! What labeling and the `fd_` predicates ask of the network.

use s_res_fd::{Domain, Int};
use s_res_term::Constraints;

use super::Fd;
use super::read::{integer, term_of};
use super::residual::{domain_term, number_of};
use super::store::finish;
use crate::host::{Fault, Host, Outcome};
use crate::suspension::{settle, with};
use crate::text;

fn domain_of<H: Host>(
    host: &H,
    all: &Constraints<H::Ref>,
    term: H::Ref,
) -> Result<Domain, Fault<H::Ref>> {
    match number_of(host, all, term) {
        Some(number) => Ok(all.network.domain(number).clone()),
        None if host.is_variable(term) => Ok(Domain::ALL),
        None => integer(host, term).map(Domain::only),
    }
}

pub fn run<H: Host>(host: &mut H, kind: Fd, args: &[H::Ref]) -> Outcome<H> {
    let results = match kind {
        Fd::Exclude => return exclude(host, args),
        Fd::Select => match with(host, |host, all| select(host, all, args))? {
            Some(variable) => vec![variable],
            None => return Ok(false),
        },
        Fd::Bounds => {
            let domain = with(host, |host, all| domain_of(host, all, args[0]))?;
            vec![term_of(host, &domain.min), term_of(host, &domain.max)]
        }
        _ => vec![with(host, |host, all| describe(host, all, args[0]))?],
    };
    Ok(args[args.len() - results.len()..]
        .iter()
        .zip(results)
        .all(|(&arg, result)| host.unify(arg, result)))
}

/// `fd(Domain, Size, Degree, IsConstrained)`.
fn describe<H: Host>(
    host: &mut H,
    all: &Constraints<H::Ref>,
    term: H::Ref,
) -> Result<H::Ref, Fault<H::Ref>> {
    let (domain, number) = (domain_of(host, all, term)?, number_of(host, all, term));
    let args = [
        domain_term(host, &domain),
        term_of(host, &domain.size()),
        host.new_int(number.map_or(0, |it| all.network.degree(it))),
        host.new_named(if number.is_some() { "true" } else { "false" }, &[]),
    ];
    Ok(host.new_named("fd", &args))
}

/// `'$fd_select'(Strategy, Variables, Variable)`: of the best ones, the leftmost.
fn select<H: Host>(
    host: &mut H,
    all: &Constraints<H::Ref>,
    args: &[H::Ref],
) -> Result<Option<H::Ref>, Fault<H::Ref>> {
    let (strategy, items) = (text::of(host, args[0])?, host.proper_list(args[1])?);
    host.charge(items.len() as u64 / 4);
    let open = items.into_iter().filter_map(|item| Some((item, number_of(host, all, item)?)));
    let best =
        open.min_by_key(|&(_, number)| match (strategy.as_str(), all.network.domain(number)) {
            ("min", domain) => (domain.min.clone(), 0),
            ("max", domain) => (-&domain.max, 0),
            ("ffc", domain) => (domain.size(), usize::MAX - all.network.degree(number)),
            (_, domain) => (domain.size(), 0),
        });
    Ok(best.map(|(item, _)| item))
}

/// `'$fd_exclude'(Variable, Side, Value)`: the value goes, or all `above` it, or all `up_to` it.
fn exclude<H: Host>(host: &mut H, args: &[H::Ref]) -> Outcome<H> {
    let (side, value) = (text::of(host, args[1])?, integer(host, args[2])?);
    with(host, |host, all| {
        let number = number_of(host, all, args[0]).ok_or(Fault::Instantiation)?;
        let begun = match side.as_str() {
            "above" => all.network.bound(number, &Int::Inf, &value),
            "up_to" => all.network.bound(number, &(&value + &Int::ONE), &Int::Sup),
            _ => all.network.remove(number, &value),
        };
        Ok(finish(host, all, begun) & settle(host, all))
    })
}
