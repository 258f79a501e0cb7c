//! Gives the finders turns, each round twice as long, on one goal after another.

use s_res_horn::{Reason, Refutation, Theory};
use s_res_term::{Budget, Stop, Store, Term, Var, sym};

use crate::deepen::Deepening;
use crate::finite::Models;
use crate::generalize::{Conjectures, Daring};
use crate::greedy::{Attempt, Selection};
use crate::lemmas::Lemmas;
use crate::measure::Measures;
use crate::sample::{Sample, sample};
use crate::work::{Limited, Work};

const FIRST_TURN: u64 = 20_000;
const LONGEST_TURN: u64 = 20_000_000;
/// What one sample takes, in a short turn and in a long one.
const SAMPLES: [u64; 2] = [2_500, 20_000];
const LONG_TURN: u64 = 8_000_000;
/// How many calls without arguments are opened to find the goals behind them.
const MAX_WRAPPERS: usize = 8;
/// What is spent on showing that one argument of a predicate is a function of the others.
const FUNCTION_STEPS: u64 = 60_000;

pub enum Finding {
    Refuted(Refutation),
    /// The rules of a solution of the first root, in pre-order.
    Solved(Vec<u32>),
    /// The theory has a solution, or every finder has given up.
    Hopeless,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Finder {
    Solve,
    Greedy,
    Model,
    Measure,
    Functions,
    Deepen(usize),
}

use Finder::*;

const ROUND: [Finder; 8] =
    [Greedy, Solve, Measure, Model, Functions, Deepen(0), Deepen(1), Deepen(2)];

/// A goal to refute, and how far each finder has come with it.
struct Task {
    goal: Vec<Term>,
    turns: usize,
    has_given_up: [bool; ROUND.len()],
    models: Models,
    measures: Measures,
    deepenings: [Deepening; 3],
}

#[derive(Default)]
pub struct Refuter {
    lemmas: Lemmas,
    conjectures: Conjectures,
    task: Option<Task>,
    /// How many of the theory's predicates have been tried as functions.
    functions_tried: usize,
}

impl Task {
    fn new(goal: Vec<Term>) -> Self {
        let deepenings = [Daring::Subterms, Daring::Parts, Daring::Literals].map(Deepening::new);
        Self {
            goal,
            turns: 0,
            has_given_up: Default::default(),
            models: Models::default(),
            measures: Measures::default(),
            deepenings,
        }
    }
}

impl Refuter {
    /// One turn of one finder, whose steps are added to the budget.
    pub fn advance(
        &mut self,
        store: &mut Store,
        theory: &Theory,
        budget: &mut Budget,
    ) -> Option<Finding> {
        let mut task = match self.task.take() {
            Some(task) => task,
            None => match next_goal(&mut Work { store, theory, budget }, &mut self.lemmas).ok()? {
                Ok(refutation) => return Some(Finding::Refuted(refutation)),
                Err(goal) => Task::new(goal),
            },
        };
        let (round, position) = (task.turns / ROUND.len(), task.turns % ROUND.len());
        let steps = (FIRST_TURN << round.min(20)).min(LONGEST_TURN);
        self.conjectures.set_effort(SAMPLES[usize::from(steps >= LONG_TURN)]);
        let mut share = budget.share(steps.min(budget.steps_left()));
        let work = &mut Work { store, theory, budget: &mut share };
        let mut found = None;
        let outcome = match task.has_given_up[position] {
            true => Ok(false),
            false if ROUND[position] == Solve => {
                found = solution(work, steps).unwrap_or(None);
                Err(Stop::Steps)
            }
            false => self.turn(work, &mut task, ROUND[position]),
        };
        let _ = budget.spend(1 + share.steps(), || 0);
        task.has_given_up[position] = outcome == Ok(false);
        task.turns += 1;
        self.task = (outcome != Ok(true)).then_some(task);
        found
    }

    /// Whether the goal has become a lemma. A finder that ends without that has given up.
    fn turn(&mut self, work: &mut Work, task: &mut Task, finder: Finder) -> Limited<bool> {
        let Self { lemmas, conjectures, .. } = self;
        match finder {
            Greedy => {
                let attempt = Attempt { open: Default::default(), lemmas };
                attempt.close(work, conjectures, &task.goal, Selection::Fewest)
            }
            Deepen(i) => {
                task.deepenings[i].use_sizes(&task.measures.kept);
                task.deepenings[i].close(work, lemmas, conjectures, &task.goal)
            }
            Measure => task.measures.close(work, lemmas, &task.goal),
            Model => {
                let Some(model) = task.models.find(work, &task.goal)? else { return Ok(false) };
                lemmas.add(work, &task.goal, Reason::Model(lemmas.models.len()), Vec::new());
                lemmas.models.push(model);
                Ok(true)
            }
            Functions | Solve => self.functions(work).map(|()| false),
        }
    }

    /// Tries to show of each argument of each predicate that the others decide it.
    fn functions(&mut self, work: &mut Work) -> Limited<()> {
        let heads = work.theory.rules.iter().filter_map(|rule| work.store.functor(rule.head));
        let predicates: s_res_term::OrderedSet<_> = heads.collect();
        let arguments = |&symbol| (0..work.store.arity(symbol)).map(move |i| (symbol, i));
        let all: Vec<_> = predicates.iter().flat_map(arguments).collect();
        for &(symbol, i) in &all[self.functions_tried..] {
            let variable = |i: usize| Term::var(Var(i as u32));
            let mut args: Vec<_> = (0..work.store.arity(symbol)).map(variable).collect();
            let first = work.store.compound(symbol, &args);
            args[i] = variable(args.len());
            let different = work.store.compound(sym::DIF, &[variable(i), args[i]]);
            let goal = [first, work.store.compound(symbol, &args), different];
            let mut share = work.budget.share(FUNCTION_STEPS);
            let inner = &mut Work { store: work.store, theory: work.theory, budget: &mut share };
            let mut deepening = Deepening::new(Daring::Literals);
            let _ = deepening.close(inner, &mut self.lemmas, &mut self.conjectures, &goal);
            self.functions_tried += 1;
            work.spend(share.steps())?;
        }
        Ok(())
    }
}

fn solution(work: &mut Work, steps: u64) -> Limited<Option<Finding>> {
    for (i, root) in work.theory.roots.iter().enumerate() {
        if let Sample::Solved(rules) = sample(work, root, steps / work.theory.roots.len() as u64)? {
            return Ok(Some(if i == 0 { Finding::Solved(rules) } else { Finding::Hopeless }));
        }
    }
    Ok(None)
}

/// The refutation if the lemmas give one, or else a goal that it needs.
fn next_goal(work: &mut Work, lemmas: &mut Lemmas) -> Limited<Result<Refutation, Vec<Term>>> {
    let mut roots = Vec::new();
    for root in &work.theory.roots {
        match behind(work, lemmas, root, MAX_WRAPPERS)? {
            Ok(lemma) => roots.push(lemma),
            Err(goal) => return Ok(Err(goal)),
        }
    }
    Ok(Ok(lemmas.refutation(work, &roots)))
}

/// Each clause of a call without arguments may need another finder.
fn behind(
    work: &mut Work,
    lemmas: &mut Lemmas,
    goal: &[Term],
    depth: usize,
) -> Limited<Result<usize, Vec<Term>>> {
    if let Some(lemma) = lemmas.goals.cover(work, goal)? {
        return Ok(Ok(lemma));
    }
    let is_wrapper = depth > 0 && matches!(*goal, [only] if work.store.args(only).is_empty());
    let cases = if is_wrapper { work.cases(goal, Reason::Unfold(0))? } else { None };
    let Some(cases) = cases else { return Ok(Err(goal.to_vec())) };
    let mut next = Vec::new();
    for case in cases {
        match behind(work, lemmas, &case.literals, depth - 1)? {
            Ok(lemma) => next.push(lemma),
            goal => return Ok(goal),
        }
    }
    Ok(Ok(lemmas.add(work, goal, Reason::Unfold(0), next)))
}

/// A closed set for a goal whose search has ended, if a quick try gives one.
pub fn closed_set(store: &mut Store, theory: &Theory, budget: &Budget) -> Option<Refutation> {
    let (mut lemmas, mut conjectures) = (Lemmas::default(), Conjectures::default());
    conjectures.set_effort(SAMPLES[0] / 4);
    let ways = [(Selection::Fewest, 8), (Selection::Leftmost, 2), (Selection::Fewest, 3)];
    ways.into_iter().find_map(|(selection, part)| {
        let work =
            &mut Work { store, theory, budget: &mut budget.share(budget.steps_left() / part) };
        loop {
            let goal = match next_goal(work, &mut lemmas).ok()? {
                Ok(refutation) => return Some(refutation),
                Err(goal) => goal,
            };
            let attempt = Attempt { open: Default::default(), lemmas: &mut lemmas };
            attempt.close(work, &mut conjectures, &goal, selection).ok()?.then_some(())?;
        }
    })
}
