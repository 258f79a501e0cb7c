//! A search may do so much between two rounds of a loop that no window of its watch holds both.
//! Tables see every loop, and those of *flat* relations, whose clauses build no terms, are finite.
//! So beside a long search runs a machine that tables them all. Until a loop is known it is only a
//! scout, whose answers are dropped, since Prolog's order may yet be finite.

use std::rc::Rc;

use s_res_body::called_literals;
use s_res_builtin::{Builtin, Context, Meaning};
use s_res_machine::{Loop, Machine, Settings, Signal};
use s_res_term::{Budget, OrderedSet, Set, Store, Symbol, Term, graph, sym};

use crate::options::{Options, Strategy};
use crate::runner::Role;
use crate::team::Team;

/// The steps after which a search counts as long.
const LONG: u64 = 1 << 20;
/// The scout gets one step for this many of depth-first search.
const RATIO: u64 = 256;

#[derive(Default)]
pub enum Scout<'p> {
    /// The search is not long yet.
    #[default]
    Unsent,
    Running(Box<Machine<'p>>),
    Back,
    /// The flat tables have joined the search.
    Done,
}

impl<'p> Scout<'p> {
    pub fn bytes(&self) -> usize {
        if let Self::Running(machine) = self { machine.bytes() } else { 0 }
    }

    /// For each pause of a machine.
    pub fn advance(
        &mut self,
        store: &mut Store,
        team: &mut Team<'p>,
        options: Options,
        budget: &mut Budget,
    ) -> Option<Loop> {
        let steps = team.runners.iter().map(|runner| runner.machine.steps()).sum::<u64>();
        let is_wanted = options.strategy != Strategy::Depth && !matches!(self, Self::Done);
        if !is_wanted || steps < LONG.min(budget.steps_left() / 4) {
            return None;
        }
        if let Self::Unsent = self {
            team.flat = flat_relations(store, team.job.context);
            let settings = Settings {
                tabled: team.flat.clone(),
                scouts: true,
                logs: false,
                ..options.settings()
            };
            // A declared table ends loops that the scout would report.
            *self = match !team.flat.is_empty() && team.tabled.is_empty() {
                true => Self::Running(Box::new(Machine::new(Rc::clone(&team.job), settings))),
                false => Self::Back,
            };
        }
        if team.has(Role::is_tabled) {
            *self = Self::Done;
            if !team.flat.is_subset(&team.tabled) {
                team.join(Role::Flat, options);
            }
        }
        let main = Some(&team.runners[0]).filter(|runner| runner.role == Role::Depth)?;
        self.run(store, &main.machine, budget)
    }

    fn run(&mut self, store: &mut Store, main: &Machine, budget: &mut Budget) -> Option<Loop> {
        let Self::Running(scout) = self else { return None };
        loop {
            let steps = (main.steps() / RATIO).checked_sub(scout.steps())?;
            match scout.run(store, budget, steps, main.bytes()) {
                Signal::Answer(_) => {}
                Signal::Paused => return None,
                signal => {
                    *self = Self::Back;
                    return if let Signal::Loop(found) = signal { Some(found) } else { None };
                }
            }
        }
    }
}

/// The flat relations that have rules; none, unless one of them is recursive.
fn flat_relations(store: &mut Store, context: Context) -> Set<Symbol> {
    if context.program.is_rational() {
        return Set::default();
    }
    let (mut relations, mut others, mut calls) =
        (OrderedSet::default(), Set::default(), Vec::new());
    for (_, clause) in context.program.active().filter(|(_, clause)| !clause.body.is_empty()) {
        let literals = called_literals(store, context, &clause.body, clause.width());
        let caller = relations.insert_full(store.relation(clause.head)).0;
        let is_flat = |&literal: &Term| match context.meaning_of(store, literal) {
            Meaning::Defined | Meaning::Library | Meaning::Builtin(Builtin::Unify) => {
                has_plain_arguments(store, literal)
            }
            Meaning::Builtin(builtin) => {
                builtin.is_test() || matches!(builtin, Builtin::True | Builtin::Fail | Builtin::Dif)
            }
            Meaning::Control(_) => true,
            Meaning::Lacking => false,
        };
        if !has_plain_arguments(store, clause.head) || !literals.iter().all(is_flat) {
            others.insert(caller);
        }
        calls.extend(literals.iter().map(|&literal| (caller, store.relation(literal))));
    }
    let edges: Vec<_> = calls
        .into_iter()
        .filter_map(|(caller, callee)| Some((caller, relations.get_index_of(&callee)?)))
        .filter(|(caller, callee)| !others.contains(caller) && !others.contains(callee))
        .collect();
    let is_recursive = graph::has_cycle(relations.len(), &edges);
    let flat = relations.iter().enumerate().filter(|(i, _)| is_recursive && !others.contains(i));
    flat.filter_map(|(_, &relation)| relation).collect()
}

/// Whether a relation's table may be infinite, as far as its clauses show.
pub fn may_be_infinite(store: &mut Store, context: Context, relation: Symbol) -> bool {
    !flat_relations(store, context).contains(&relation)
}

fn has_plain_arguments(store: &Store, atom: Term) -> bool {
    let is_plain = |&arg: &Term| arg.as_var().is_some() || store.is_ground(arg);
    match store.functor(atom) {
        Some(sym::CONS) => store.items(atom).0.iter().all(is_plain),
        _ => store.args(atom).iter().all(is_plain),
    }
}
