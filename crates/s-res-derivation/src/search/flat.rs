//! A search may do so much between two rounds of a loop that no window of its watch holds both.
//! Tables see every loop, and those of *flat* relations, whose clauses build no terms, are finite.
//! So beside a long search runs a machine that tables them all. Until a loop is known it is only a
//! scout, whose answers are dropped, since Prolog's order may yet be finite.

use s_res_builtin::calls::called_literals;
use s_res_builtin::{Builtin, Context, Meaning};
use s_res_term::{Budget, OrderedSet, Set, Store, Symbol, Term, graph, sym};

use super::runner::Role;
use super::{Search, Strategy};
use crate::machine::{Loop, Machine, Settings, Signal};

/// The steps after which a search counts as long.
const LONG: u64 = 1 << 20;
/// The scout gets one step for this many of depth-first search.
const RATIO: u64 = 256;

#[derive(Default)]
pub struct Flat<'p> {
    /// Known once the search is long.
    relations: Option<Set<Symbol>>,
    scout: Option<Machine<'p>>,
    has_joined: bool,
}

impl Flat<'_> {
    pub fn relations(&self) -> Set<Symbol> {
        self.relations.clone().unwrap_or_default()
    }

    pub fn bytes(&self) -> usize {
        self.scout.as_ref().map_or(0, Machine::bytes)
    }
}

impl Search<'_> {
    /// For each pause of a machine.
    pub(super) fn try_flat_tables(&mut self, store: &mut Store, budget: &mut Budget) {
        let steps = self.runners.iter().map(|runner| runner.machine.steps).sum::<u64>();
        let is_wanted = self.options.strategy != Strategy::Depth && !self.flat.has_joined;
        if !is_wanted || steps < LONG.min(budget.steps_left() / 4) {
            return;
        }
        if self.flat.relations.is_none() {
            self.prepare_flat_tables(store);
        }
        if self.runners.iter().any(|runner| runner.role.is_tabled()) {
            (self.flat.scout, self.flat.has_joined) = (None, true);
            if !self.flat.relations().is_subset(&self.tabled) {
                self.join(store, Role::Flat);
            }
        } else if self.runners[0].role == Role::Depth
            && let Some(found) = self.scout(store, budget)
        {
            self.looped(store, found, budget);
        }
    }

    fn prepare_flat_tables(&mut self, store: &mut Store) {
        let relations = flat_relations(store, self.context);
        // A declared table ends loops that the scout would report.
        let scouts = !relations.is_empty() && self.tabled.is_empty();
        let settings =
            Settings { flat: relations.clone(), scouts, logs: false, ..self.base_settings() };
        self.flat.scout = scouts.then(|| self.machine(store, settings));
        self.flat.relations = Some(relations);
    }

    fn scout(&mut self, store: &mut Store, budget: &mut Budget) -> Option<Loop> {
        let (main, scout) = (&self.runners[0].machine, self.flat.scout.as_mut()?);
        loop {
            let steps = (main.steps / RATIO).checked_sub(scout.steps)?;
            match scout.run(store, budget, steps, main.bytes()) {
                Signal::Answer(_) => {}
                Signal::Paused => return None,
                signal => {
                    self.flat.scout = None;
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
            Meaning::Refused => false,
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

fn has_plain_arguments(store: &Store, atom: Term) -> bool {
    let is_plain = |&arg: &Term| arg.as_var().is_some() || store.is_ground(arg);
    match store.functor(atom) {
        Some(sym::CONS) => store.items(atom).0.iter().all(is_plain),
        _ => store.args(atom).iter().all(is_plain),
    }
}
