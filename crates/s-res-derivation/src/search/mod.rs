//! The search for a goal's answers.
//!
//! It starts as one machine. When that is seen to loop, others join it and all take turns: one
//! with tables, which ends on finite problems, and ones with a growing bound on depth, which reach
//! every answer. They share one set of answers, and the first to run out of choices ends the search.

mod flat;
mod irregular;
mod portfolio;
mod runner;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use runner::{Role, Runner};
use s_res_builtin::Context;
use s_res_term::{Budget, ClauseId, Goal, Map, Set, Stop, Store, Symbol, Term, Var, sym};

use crate::code::Code;
use crate::heap::{Heap, Saved};
use crate::log::AnswerLogs;
use crate::machine::{Machine, Settings, Signal};
use crate::replay::Replay;
use crate::{Lemma, Proof, compile};

/// The steps that finding out why a goal fails may take.
const EXPLANATION_STEPS: u64 = 3_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Strategy {
    /// Prolog's order, and the other machines once that loops.
    #[default]
    Auto,
    Depth,
    Fair,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub strategy: Strategy,
    pub every_proof: bool,
    pub proofs: bool,
    pub unguarded: bool,
    pub observe: Option<usize>,
}

/// The terms of an answer are over its own variables, which count from 0.
#[derive(Clone, Debug)]
pub struct Answer {
    /// One for each variable of the goal.
    pub values: Vec<Term>,
    /// The variables that stand for cyclic terms.
    pub equations: Vec<(Var, Term)>,
    /// The `dif/2` goals that must go on holding.
    pub constraints: Vec<Term>,
    /// The coinductive goals that were not unfolded, each with the lemma that proves it, if any.
    pub open: Vec<(Term, Option<usize>)>,
    pub lemmas: Vec<Lemma>,
    /// Its proof has a cycle or a lemma.
    pub is_coinductive: bool,
    pub(crate) log: Option<Vec<u32>>,
}

impl Answer {
    pub fn is_observation(&self) -> bool {
        self.open.iter().any(|(_, lemma)| lemma.is_none())
    }

    /// The length of its log, which grows with its proof; `None` if the log was not kept.
    pub fn proof_length(&self) -> Option<usize> {
        self.log.as_ref().map(Vec::len)
    }

    fn of(store: &Store, saved: Term) -> Self {
        let Saved { term, equations, pending } = Saved::of(store, saved);
        let equation = |equation| {
            store
                .args_of(equation, sym::EQUAL)
                .and_then(|[var, value]| Some((var.as_var()?, value)))
        };
        let oldest_first = || pending.iter().rev().copied();
        Self {
            values: store.items(term).0,
            equations: equations.into_iter().filter_map(equation).collect(),
            constraints: oldest_first()
                .filter(|&goal| store.functor(goal) == Some(sym::DIF))
                .collect(),
            open: oldest_first()
                .filter_map(|goal| store.args_of(goal, sym::OPEN))
                .map(|[goal]| (goal, None))
                .collect(),
            lemmas: Vec::new(),
            is_coinductive: false,
            log: None,
        }
    }

    fn binds_nothing(&self) -> bool {
        let unconditional =
            self.equations.is_empty() && self.constraints.is_empty() && !self.is_observation();
        unconditional && (0..).zip(&self.values).all(|(i, &value)| value == Term::var(Var(i)))
    }
}

/// Why the search left Prolog's order.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Cause {
    /// A call of this relation repeats an ancestor.
    Loop(Symbol),
    /// Depth-first search ran out of memory, or used half of its time or steps.
    Limit,
    /// A coinductive branch grew long without a cycle.
    Irregular,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Switch {
    pub cause: Cause,
    pub clause: Option<ClauseId>,
    /// Tables were used, and not only a bound on depth.
    pub tabling: bool,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum End {
    /// No further answer exists.
    Exhausted,
    /// An answer bound nothing, so all others are instances of it.
    General,
    Limit(Stop),
    /// An exception that nothing caught, and the clause that raised it.
    Error(Term, Option<ClauseId>),
    Refused(Symbol, Option<ClauseId>),
    /// A call depends on its own outcome through a negation or a cut.
    Negation(Option<ClauseId>),
    /// Coinductive cycles could be unrolled further, but that has stopped giving new answers.
    Cycles,
}

#[derive(Debug)]
pub enum Event {
    Answer(Box<Answer>),
    Printed(String),
    Switched(Switch),
    Ended(End),
}

pub struct Search<'p> {
    context: Context<'p>,
    goal: &'p Goal,
    options: Options,
    code: Rc<Code>,
    answer_logs: Rc<RefCell<AnswerLogs>>,
    /// The first has the turn.
    runners: VecDeque<Runner<'p>>,
    tabled: Set<Symbol>,
    /// The answers given, and with `every_proof` the hashes of their logs.
    seen: Set<Term>,
    seen_proofs: Set<(Term, u64)>,
    /// How often each piece of output has been let through, by its hash.
    printed: Map<u64, u32>,
    events: VecDeque<Event>,
    /// Switches are told only once they have had an effect.
    untold: Vec<Switch>,
    told: Vec<Switch>,
    end: Option<End>,
    tried_lemmas: bool,
    flat: flat::Flat<'p>,
    unguarded_at: Set<Option<ClauseId>>,
    /// For the terms that logs carry.
    scratch: Option<Heap>,
}

impl<'p> Search<'p> {
    /// The error is a clause with more than [`crate::MAX_ARITY`] arguments.
    pub fn new(
        store: &mut Store,
        context: Context<'p>,
        goal: &'p Goal,
        options: Options,
    ) -> Result<Self, ClauseId> {
        let mut search = Self {
            context,
            goal,
            options,
            code: Rc::new(compile::compile(store, context, options.unguarded)?),
            answer_logs: Rc::default(),
            runners: VecDeque::new(),
            tabled: context.program.tabled.clone(),
            seen: Set::default(),
            seen_proofs: Set::default(),
            printed: Map::default(),
            events: VecDeque::new(),
            untold: Vec::new(),
            told: Vec::new(),
            end: None,
            tried_lemmas: false,
            flat: flat::Flat::default(),
            unguarded_at: Set::default(),
            scratch: None,
        };
        search
            .join(store, if options.strategy == Strategy::Fair { Role::Fair } else { Role::Depth });
        Ok(search)
    }

    /// After [`Event::Ended`] it gives the same end again.
    pub fn next(&mut self, store: &mut Store, budget: &mut Budget) -> Event {
        loop {
            if let Some(event) = self.events.pop_front().or(self.end.map(Event::Ended)) {
                return event;
            }
            self.take_turn(store, budget);
        }
    }

    /// How the search has ended, if it has and no answer is left to take.
    pub fn peek_end(&self) -> Option<End> {
        let has_no_choice = self.runners.len() == 1
            && self.runners[0].held.is_empty()
            && self.runners[0].machine.is_spent();
        let is_drained = !self.events.iter().any(|event| matches!(event, Event::Answer(_)));
        self.end
            .filter(|end| !matches!(end, End::Error(..) | End::Refused(..)))
            .or((has_no_choice && self.end.is_none()).then_some(End::Exhausted))
            .filter(|_| is_drained)
    }

    /// From now on answers come without logs, which makes each cheaper.
    pub fn stop_keeping_proofs(&mut self) {
        self.options.proofs = false;
    }

    /// The clauses at which a coinductive cycle was turned down for want of a guard.
    pub fn unguarded_clauses(&self) -> Vec<ClauseId> {
        let running = self.runners.iter().flat_map(|runner| &runner.machine.unguarded_at);
        let clauses: std::collections::BTreeSet<_> =
            running.chain(&self.unguarded_at).flatten().copied().collect();
        clauses.into_iter().collect()
    }

    /// The proof of an answer, or its first `max_nodes` nodes; `None` if its log was not kept.
    pub fn proof(
        &mut self,
        store: &mut Store,
        answer: &Answer,
        max_nodes: usize,
        budget: &mut Budget,
    ) -> Option<Proof> {
        let logs = self.answer_logs.borrow();
        Replay::new(store, self.context, &self.code, &logs, &mut self.scratch)
            .proof(self.goal, answer, max_nodes, budget)
    }

    /// After a search without answers: the attempt that got furthest, whose last node failed.
    pub fn why_not(&mut self, store: &mut Store, budget: &Budget) -> Option<Proof> {
        let machine = &mut self.runners.front_mut()?.machine;
        if !machine.settings.logs || machine.has_tables() {
            machine.settings = Settings { logs: true, watches: None, ..machine.settings.clone() };
            let mut budget = budget.renewed().share(EXPLANATION_STEPS);
            for afresh in [true, false] {
                machine.restart(afresh);
                (machine.settings.explains, machine.attempt) = (!afresh, Default::default());
                while matches!(machine.run(store, &mut budget, u64::MAX, 0), Signal::Irregular(_)) {
                }
                if !machine.has_tables() || budget.steps_left() == 0 {
                    break;
                }
            }
        }
        let logs = self.answer_logs.borrow();
        let mut budget = budget.renewed().share(EXPLANATION_STEPS);
        Replay::new(store, self.context, &self.code, &logs, &mut self.scratch).attempt(
            self.goal,
            &machine.attempt.log,
            &mut budget,
        )
    }

    fn machine(&self, store: &mut Store, settings: Settings) -> Machine<'p> {
        Machine::new(
            store,
            self.context,
            self.goal,
            Rc::clone(&self.code),
            Rc::clone(&self.answer_logs),
            settings,
        )
    }

    fn base_settings(&self) -> Settings {
        let Options { proofs, every_proof, unguarded, observe, .. } = self.options;
        let logs = proofs || every_proof;
        Settings {
            logs,
            unguarded,
            horizon: observe,
            observes: observe.is_some(),
            tabled: self.tabled.clone(),
            ..Settings::default()
        }
    }
}
