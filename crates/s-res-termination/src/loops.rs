//! Finds a query that loops. Where a predicate calls itself, the choices between the two calls are
//! a round to try. If it can be repeated without asking more of the query, the query is made
//! concrete, and a set of goals is guessed from its calls.

use s_res_calls::witness::{Kind, Point, Repetition, Run, Slice, Witness, is_pure};
use s_res_calls::{Atom, Mode, Setting};
use s_res_size::{Constraint, Linear, Sign, Solution, is_impossible, solve};
use s_res_term::{Map, Node, OrderedSet, Stop, Store, Term, Var, sym};

use crate::modes::{candidates, includes};
use crate::round;
use crate::walk::{Visit, Walk};

/// How many earlier calls of its predicate a call is compared with, beside one that it repeats.
const MAX_CALLERS: usize = 3;
const MAX_QUERIES: usize = 16;
const STEPS_PER_MODE: u64 = 50_000;
/// A wrong guess can be costly to reject, so each gets only this much, or a small part of what is left.
const CHECK_STEPS: u64 = 3_000;
const MAX_NUMBERS: usize = 24;

pub fn find(setting: &mut Setting, mode: &Mode) -> Result<Option<(Witness, Slice)>, Stop> {
    let (mut walk, numbers, goal) =
        (Walk::of_mode(setting, mode), numbers(setting), mode.goal(setting.store));
    // Only a cut or a test can tell one choice of the inputs from another.
    let most = if is_pure(setting, goal)? { 1 } else { MAX_QUERIES };
    let check_steps = CHECK_STEPS + 4 * setting.context.program.clauses().len() as u64;
    while let Some((visit, call)) = walk.next(setting, |_, _| true)? {
        let callers = visit.callers.iter().rev().filter(|it| it.predicate == call.predicate);
        let variant = setting.store.canonical(call.term).0;
        let repeated_call = callers.clone().skip(MAX_CALLERS).find(|it| it.variant == variant);
        for caller in callers.take(MAX_CALLERS).chain(repeated_call) {
            let (lead, choices) = visit.choices.split_at(caller.position);
            let Some(run) = repeated(setting, (&visit, call), choices, mode)? else { continue };
            let inputs = inputs(setting.store, &run, mode);
            let mut all = OrderedSet::default();
            let natural = natural(setting, &run, inputs);
            all.extend(queries(setting, &run, natural, (&numbers, 1))?);
            all.extend(queries(setting, &run, inputs, (&numbers, most))?);
            for query in all {
                for (lead, goals) in round::guesses(setting, query, lead, choices)? {
                    let repetition = Repetition::Round { goals, choices: choices.to_vec() };
                    let witness = Witness { query, lead, repetition };
                    let steps = check_steps.max(setting.budget.steps_left().min(1 << 24) / 64);
                    if let Some(Some(slice)) =
                        setting.within(steps, |setting| witness.check(setting, mode))?
                    {
                        return Ok(Some((witness, slice)));
                    }
                }
            }
        }
    }
    Ok(None)
}

/// The same with more arguments ground, where that can make a difference.
pub fn find_bound(setting: &mut Setting, mode: &Mode) -> Result<Option<(Witness, Slice)>, Stop> {
    let goal = mode.goal(setting.store);
    if is_pure(setting, goal)? {
        return Ok(None);
    }
    let all = candidates(mode.predicate, mode.ground.len()).into_iter().rev();
    for narrower in all.filter(|it| it != mode && includes(mode, it)) {
        if let Some(Some(found)) =
            setting.within(STEPS_PER_MODE, |setting| find(setting, &narrower))?
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The run after some more rounds, if the last left the query as it was.
fn repeated(
    setting: &mut Setting,
    (visit, call): (&Visit, Atom),
    choices: &[u32],
    mode: &Mode,
) -> Result<Option<Run>, Stop> {
    let (mut run, mut point, mut last) = (visit.run.clone(), Point::Call(call), None);
    for _ in 0..4 {
        if !run.resume(setting, &mut point, choices, None)? || !matches!(point, Point::Call(_)) {
            return Ok(None);
        }
        let inputs = inputs(setting.store, &run, mode);
        let inputs = setting.store.canonical(inputs).0;
        if last.replace(inputs) == Some(inputs) {
            return Ok(Some(run));
        }
    }
    Ok(None)
}

/// The mode's goal, with what the run has chosen for its ground arguments. The others are new.
pub fn inputs(store: &mut Store, run: &Run, mode: &Mode) -> Term {
    let argument = |(i, &is_ground): (u32, &bool)| match is_ground {
        true => run.resolve(store, Term::var(Var(i))),
        false => Term::var(Var(run.width() + i)),
    };
    let arguments: Vec<_> = (0..).zip(&mode.ground).map(argument).collect();
    store.compound(mode.predicate, &arguments)
}

/// `inputs` with the constants that a reader expects: `[]` at the end of a list, and for a whole
/// argument what a clause has there.
fn natural(setting: &mut Setting, run: &Run, inputs: Term) -> Term {
    let (store, program, mut values) =
        (&mut *setting.store, setting.context.program, Map::default());
    let clauses = store.functor(inputs).map_or(&[][..], |it| program.clauses_of(it));
    for (i, &argument) in store.args(inputs).iter().enumerate() {
        let mut written = clauses.iter().map(|&id| store.args(program.clause(id).head)[i]);
        let constant = written.find(|&it| store.is_ground(it) && store.number_of(it).is_none());
        values.extend(constant.map(|constant| (argument, constant)));
    }
    let cells = store.subterms(inputs).into_iter().filter_map(|it| store.args_of(it, sym::CONS));
    values.extend(cells.map(|[_, tail]| (tail, Term::NIL)));
    store.map_variables(inputs, |var| {
        let is_open = var.0 < run.width() && run.kind(var) == Kind::Input;
        values.get(&Term::var(var)).copied().filter(|_| is_open).unwrap_or(Term::var(var))
    })
}

/// Small integers, and those next to the ones in the program.
fn numbers(setting: &Setting) -> Vec<i64> {
    let mut numbers = OrderedSet::from_iter([0, 1, -1, 2, 3]);
    for (_, clause) in setting.context.program.active().take(200) {
        for part in setting.store.post_order(&[&[clause.head], &clause.body[..]].concat(), |_| true)
        {
            if let Node::Int(n) = setting.store.node(part) {
                numbers.extend([n.saturating_add(1), n.saturating_sub(1)]);
            }
        }
    }
    numbers.into_iter().take(MAX_NUMBERS).collect()
}

/// Ground instances of `inputs` that may take the way of `run`. Each starts at another of `numbers`.
fn queries(
    setting: &mut Setting,
    run: &Run,
    inputs: Term,
    (numbers, most): (&[i64], usize),
) -> Result<OrderedSet<Term>, Stop> {
    let (variables, mut queries) = (setting.store.variables(&[inputs]), OrderedSet::default());
    let tries = (0..numbers.len()).flat_map(|first| [(first, 0), (first, 1)]);
    for (first, stride) in tries {
        let (mut constraints, mut values, mut next) =
            (run.constraints.clone(), Map::default(), first);
        for &var in variables.iter().filter(|var| var.0 < run.width()) {
            let preferred = numbers.iter().cycle().skip(next).take(numbers.len());
            let Some(value) = choose(setting, &mut constraints, var.index(), preferred)? else {
                return Ok(queries);
            };
            values.insert(var, setting.store.int(value));
            next += stride;
        }
        let query = setting
            .store
            .map_variables(inputs, |v| values.get(&v).copied().unwrap_or(Term::var(v)));
        queries.insert(setting.store.canonical(query).0);
        if values.is_empty() || queries.len() >= most {
            break;
        }
    }
    Ok(queries)
}

/// Gives `variable` a value that `constraints` seem to allow.
fn choose<'n>(
    setting: &mut Setting,
    constraints: &mut Vec<Constraint>,
    variable: usize,
    preferred: impl Iterator<Item = &'n i64>,
) -> Result<Option<i64>, Stop> {
    let opposites =
        constraints.iter().filter(|it| it.sign == Sign::Zero).map(|it| it.value.negated());
    let bounds: Vec<_> = constraints.iter().map(|it| it.value.clone()).chain(opposites).collect();
    let Solution::Point(point) = solve(&bounds, setting.budget)? else { return Ok(None) };
    let near = point.iter().find(|it| it.0 == variable).map_or(0, |it| it.1.div_euclid(it.2));
    for value in preferred.copied().chain([near, near.saturating_add(1)]) {
        let Some(fixed) = Linear::variable(variable).offset(value.saturating_neg()) else {
            continue;
        };
        constraints.push(Constraint::zero(fixed));
        if !is_impossible(constraints, setting.budget)? {
            return Ok(Some(value));
        }
        constraints.pop();
    }
    Ok(None)
}
