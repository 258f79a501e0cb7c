//! Guesses a set of goals that a round of choices never leaves, from the calls of a real run.

use s_res_calls::witness::{Choices, Goals, Kind, Point, Run};
use s_res_calls::{Atom, Setting};
use s_res_size::{Constraint, Linear, MAX_MODULUS, Sign, entails, gcd};
use s_res_term::{Node, Stop, Store, Term, Var, generalize};

/// How many rounds may come before the set is reached.
const MAX_SKIPPED: usize = 2;
const MAX_INTEGERS: usize = 6;

/// Sets, each with the choices that lead from `query` to it.
pub fn guesses(
    setting: &mut Setting,
    query: Term,
    lead: &[u32],
    round: &[u32],
) -> Result<Vec<(Choices, Goals)>, Stop> {
    let Some(first) = Run::of_query(setting.store, query).follow(setting, lead, None)? else {
        return Ok(Vec::new());
    };
    let (mut run, mut point, mut samples) = (first.0.clone(), Point::Call(first.1), vec![first]);
    for _ in 0..MAX_SKIPPED + 2 {
        match (run.resume(setting, &mut point, round, None)?, &point) {
            (true, &Point::Call(call)) if run.is_sure => samples.push((run.clone(), call)),
            _ => return Ok(Vec::new()),
        }
    }
    let mut found = Vec::new();
    for skipped in 0..=MAX_SKIPPED {
        let Some(mut goals) = covering(setting.store, &samples[skipped..]) else { continue };
        keep_inductive(setting, &mut goals, round)?;
        found.push(([lead, &round.repeat(skipped)].concat(), goals));
    }
    Ok(found)
}

/// The most specific atom that has all the calls as instances, with bounds on its integers.
fn covering(store: &mut Store, samples: &[(Run, Atom)]) -> Option<Goals> {
    let mut term = samples[0].1.term;
    for (_, call) in samples {
        let first = Var(store.width(term).max(store.width(call.term)));
        let general = generalize(store, term, call.term, first).term;
        term = store.canonical(general).0;
    }
    let kinds = vec![Kind::Opaque; store.width(term) as usize];
    let mut goals =
        Goals { term, namespace: samples[0].1.namespace, kinds, constraints: Vec::new() };
    let images: Vec<_> =
        samples.iter().map(|it| goals.images(store, it.1)).collect::<Option<_>>()?;
    for (i, kind) in goals.kinds.iter_mut().enumerate() {
        let kinds = samples.iter().zip(&images).map(|(it, terms)| it.0.kind_of(store, terms, i));
        *kind = kinds.reduce(Kind::or)?;
    }
    goals.constraints = bounds(store, &goals.kinds, &images);
    Some(goals)
}

/// Each integer, and each sum or difference of two, stays on one side of its first value, or keeps
/// its parity, as far as the samples show.
fn bounds(store: &Store, kinds: &[Kind], samples: &[Vec<Term>]) -> Vec<Constraint> {
    let number = |&term: &Term| match store.node(term) {
        Node::Int(value) => Linear::dense(value, &[]).unwrap_or_default(),
        _ => Linear::default(),
    };
    let points: Vec<Vec<_>> =
        samples.iter().map(|terms| terms.iter().map(number).collect()).collect();
    let integers = (0..kinds.len()).filter(|&i| kinds[i] == Kind::Integer).take(MAX_INTEGERS);
    let singles: Vec<_> = integers.map(Linear::variable).collect();
    let pairs =
        singles.iter().enumerate().flat_map(|(i, a)| singles[..i].iter().map(move |b| (a, b)));
    let sums = pairs.flat_map(|(a, b)| [a.minus(b), a.plus(1, b)]).flatten();
    let mut found = Vec::new();
    for value in singles.iter().cloned().chain(sums) {
        let Some(change) = value.substitute(&points[0]).and_then(|first| value.minus(&first))
        else {
            continue;
        };
        let seen: Vec<_> =
            points.iter().filter_map(|it| change.substitute(it)?.as_number()).collect();
        let step = seen.iter().fold(0, |all, &it| gcd(all, it));
        let sides = [(change.clone(), 1i64), (change.negated(), -1)].into_iter();
        let sides = sides.filter(|(_, sign)| seen.iter().all(|it| it.signum() != -sign));
        found.extend(sides.map(|side| Constraint::not_negative(side.0)));
        if value.terms().len() == 1 && (2..=MAX_MODULUS).contains(&step) {
            found.push(Constraint { value: change, sign: Sign::MultipleOf(step) });
        }
    }
    found
}

/// Drops the constraints that a round does not keep, and then those that the others imply.
fn keep_inductive(setting: &mut Setting, goals: &mut Goals, round: &[u32]) -> Result<(), Stop> {
    let mut count = usize::MAX;
    while !goals.constraints.is_empty() && goals.constraints.len() < count {
        count = goals.constraints.len();
        let Some(run) = goals.run(setting.store) else { break };
        let Some((run, call)) = run.follow(setting, round, None)? else { break };
        let Some(terms) = goals.images(setting.store, call) else { break };
        for constraint in std::mem::take(&mut goals.constraints) {
            if run.keeps(setting, &constraint, &terms)? {
                goals.constraints.push(constraint);
            }
        }
    }
    for i in (0..goals.constraints.len()).rev() {
        let constraint = goals.constraints.remove(i);
        if !entails(&goals.constraints, &constraint, setting.budget)? {
            goals.constraints.insert(i, constraint);
        }
    }
    goals.constraints = with_equations(&goals.constraints);
    Ok(())
}

/// Two opposite inequalities become one equation.
fn with_equations(constraints: &[Constraint]) -> Vec<Constraint> {
    let mut merged = Vec::new();
    for constraint in constraints {
        let opposite = Constraint::not_negative(constraint.value.negated());
        match merged.iter_mut().find(|it| **it == opposite && constraint.sign == opposite.sign) {
            Some(Constraint { sign, .. }) => *sign = Sign::Zero,
            None => merged.push(constraint.clone()),
        }
    }
    merged
}
