//! Finds endless runs of a pure program that never repeat a round, such as Payet's recurrent pairs.
//! The binary unfoldings of a predicate are rewrite rules, so the search of `check` does the work.

use s_res_builtin::Namespace;
use s_res_calls::witness::{Choices, Repetition, Slice, Witness, is_pure, least, rule};
use s_res_calls::{Atom, Mode, Setting};
use s_res_productivity::find_recurrence;
use s_res_rules::Rule;
use s_res_term::{OrderedSet, Stop, Symbol, Term};

use crate::loops::inputs;
use crate::walk::{Visit, Walk};

const MAX_CALLS: usize = 120;
const MAX_RULES: usize = 10;
const STEPS_PER_TRY: u64 = 100_000;

pub fn find(setting: &mut Setting, mode: &Mode) -> Result<Option<(Witness, Slice)>, Stop> {
    let goal = mode.goal(setting.store);
    if !is_pure(setting, goal)? {
        return Ok(None);
    }
    let calls = first_calls(setting, mode, |_, _| true)?;
    let predicates: OrderedSet<_> = calls.iter().map(|(_, call)| call.predicate).collect();
    let calls_itself = |&predicate: &Symbol| {
        let clauses = setting
            .context
            .program
            .clauses_of(predicate)
            .iter()
            .map(|&id| setting.context.program.clause(id));
        clauses
            .flat_map(|clause| &clause.body)
            .any(|&it| setting.store.functor(it) == Some(predicate))
    };
    let together: Vec<_> = predicates.iter().copied().filter(calls_itself).collect();
    let alone = predicates.iter().map(std::slice::from_ref);
    for chosen in alone.chain((together.len() > 1).then_some(&together[..])) {
        if let Some(Some(found)) =
            setting.within(STEPS_PER_TRY, |setting| through(setting, mode, chosen, &calls))?
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

fn first_calls(
    setting: &mut Setting,
    mode: &Mode,
    enters: impl Fn(&Visit, Atom) -> bool,
) -> Result<Vec<(Visit, Atom)>, Stop> {
    let (mut walk, mut calls) = (Walk::of_mode(setting, mode), Vec::new());
    for _ in 0..MAX_CALLS {
        let Some(found) = walk.next(setting, &enters)? else { break };
        calls.extend((found.1.namespace == Namespace::Program).then_some(found));
    }
    Ok(calls)
}

/// The first ways in which `predicate` calls one of `chosen`.
fn unfoldings(
    setting: &mut Setting,
    predicate: Symbol,
    chosen: &[Symbol],
) -> Result<Vec<(Rule, Choices)>, Stop> {
    let mode = Mode { predicate, ground: vec![false; setting.store.arity(predicate)] };
    let enters =
        |visit: &Visit, call: Atom| !chosen.contains(&call.predicate) || visit.choices.is_empty();
    let mut found = Vec::<(Rule, Choices)>::new();
    for (visit, call) in first_calls(setting, &mode, enters)? {
        if !enters(&visit, call)
            && let Some((rule, _)) = rule(setting, predicate, &visit.choices)?
            && found.iter().all(|known| known.0 != rule)
        {
            found.push((rule, visit.choices));
        }
    }
    found.truncate(MAX_RULES);
    Ok(found)
}

fn through(
    setting: &mut Setting,
    mode: &Mode,
    chosen: &[Symbol],
    calls: &[(Visit, Atom)],
) -> Result<Option<(Witness, Slice)>, Stop> {
    let all = chosen.iter().map(|&predicate| unfoldings(setting, predicate, chosen));
    let unfoldings = all.collect::<Result<Vec<_>, _>>()?.concat();
    let rules: Vec<_> = unfoldings.iter().map(|it| it.0).collect();
    let Some(found) = find_recurrence(setting.store, &rules, setting.budget)? else {
        return Ok(None);
    };
    let choices = |rule| unfoldings.iter().find(|it| it.0 == rule).map(|it| it.1.clone());
    let cases: Vec<_> =
        found.cases.iter().filter_map(|it| Some((it.goals.clone(), choices(it.rule)?))).collect();
    let members: Vec<_> =
        cases.iter().map(|it| least(setting.store, &found.counters, &it.0)).collect();
    let repetition = Repetition::Cases { counters: found.counters, cases };
    for (visit, call) in calls.iter().filter(|it| chosen.contains(&it.1.predicate)) {
        for &member in &members {
            let Some(query) = query(setting, mode, (visit, *call), member)? else { continue };
            let witness =
                Witness { query, lead: visit.choices.clone(), repetition: repetition.clone() };
            if let Some(slice) = witness.check(setting, mode)? {
                return Ok(Some((witness, slice)));
            }
        }
    }
    Ok(None)
}

/// A query of the mode whose call at `visit` unifies with `member`.
fn query(
    setting: &mut Setting,
    mode: &Mode,
    (visit, call): (&Visit, Atom),
    member: Term,
) -> Result<Option<Term>, Stop> {
    let mut run = visit.run.clone();
    if !run.meet(setting, call.term, member)? {
        return Ok(None);
    }
    let (inputs, zero) = (inputs(setting.store, &run, mode), setting.store.int(0));
    let query = setting
        .store
        .map_variables(inputs, |v| if v.0 < run.width() { zero } else { Term::var(v) });
    Ok(Some(setting.store.canonical(query).0))
}
