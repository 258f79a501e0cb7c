//! What the machines have found between them, each thing once, and in the order to tell it.

use std::collections::VecDeque;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use s_res_derivation::Answer;
use s_res_machine::{Machine, Saved, kept};
use s_res_term::{Map, Set, Store, Term, sym};

use crate::event::{End, Event, Switch};
use crate::options::Options;
use crate::runner::{Found, Role, Runner};

/// A round with more answers gives them as it goes.
const MAX_HELD: usize = 10_000;

#[derive(Default)]
pub struct Outbox {
    pub options: Options,
    pub end: Option<End>,
    /// The answers given, and with `every_proof` the hashes of their logs.
    pub seen: Set<Term>,
    seen_proofs: Set<(Term, u64)>,
    /// How often each piece of output has been let through, by its hash.
    printed: Map<u64, u32>,
    events: VecDeque<Event>,
    /// Switches are told only once they have had an effect.
    untold: Vec<Switch>,
    told: Vec<Switch>,
}

fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

impl Outbox {
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    pub fn next(&mut self) -> Option<Event> {
        self.events.pop_front().or(self.end.map(Event::Ended))
    }

    pub fn has_answer_waiting(&self) -> bool {
        self.events.iter().any(|event| matches!(event, Event::Answer(_)))
    }

    pub fn bytes(&self) -> usize {
        16 * (self.seen.len() + self.seen_proofs.len() + self.printed.len())
    }

    fn counts_proofs(&self, runner: &Runner) -> bool {
        self.options.every_proof && !runner.role.is_tabled()
    }

    /// A machine has an answer.
    pub fn take(&mut self, store: &Store, runner: &mut Runner, saved: Term) {
        let counts_proofs = self.counts_proofs(runner);
        if self.seen.contains(&saved) && !counts_proofs {
            return;
        }
        let log_hash = if counts_proofs { hash(runner.machine.log()) } else { 0 };
        runner.held.push(Found { log_hash, ..self.found(&mut runner.machine, saved) });
        if !runner.role.is_bounded() || runner.held.len() >= MAX_HELD {
            self.release(store, runner);
        }
    }

    pub fn found(&self, machine: &mut Machine, saved: Term) -> Found {
        Found {
            saved,
            log: machine.log().filter(|_| self.options.proofs).map(kept),
            log_hash: 0,
            is_coinductive: machine.has_cycle_in_proof(),
            depth: machine.depth(),
            output: machine.output.take(),
        }
    }

    /// Gives the answers that a machine holds.
    pub fn release(&mut self, store: &Store, runner: &mut Runner) {
        let mut held = std::mem::take(&mut runner.held);
        // With effects, answers and their proofs must come in the order of the run.
        if runner.machine.gaps.bound && !runner.machine.has_acted() {
            held.sort_by_key(|found| found.depth);
        }
        for mut found in held {
            let is_new_proof = self.counts_proofs(runner)
                && self.seen_proofs.insert((found.saved, found.log_hash));
            if (self.seen.insert(found.saved) || is_new_proof) && self.end.is_none() {
                runner.stale_rounds = 0;
                self.tell_switches(runner.role);
                self.print(runner, std::mem::take(&mut found.output));
                self.give(answer_of(store, found));
            }
        }
    }

    pub fn give(&mut self, answer: Answer) {
        if answer.binds_nothing() && !self.options.every_proof {
            self.end = Some(End::General);
        }
        self.events.push_back(Event::Answer(Box::new(answer)));
    }

    /// Lets through the pieces that this round has printed more often than any other.
    pub fn print(&mut self, runner: &mut Runner, pieces: Vec<String>) {
        let mut text = String::new();
        for piece in pieces {
            let key = hash(&piece);
            let (own, all) =
                (runner.printed.entry(key).or_default(), self.printed.entry(key).or_default());
            *own += 1;
            if *own > *all {
                *all = *own;
                text.push_str(&piece);
            }
        }
        self.events.extend((!text.is_empty()).then_some(Event::Printed(text)));
    }

    pub fn print_pending(&mut self, runner: &mut Runner) {
        let pieces = runner.machine.output.take();
        self.print(runner, pieces);
    }

    pub fn note(&mut self, switch: Switch) {
        match self.told.iter_mut().chain(&mut self.untold).find(|known| known.cause == switch.cause)
        {
            Some(known) => known.is_proved |= switch.is_proved,
            None => self.untold.push(switch),
        }
    }

    /// A machine in this role has a result.
    pub fn tell_switches(&mut self, role: Role) {
        if role != Role::Depth {
            self.events.extend(self.untold.iter().copied().map(Event::Switched));
            self.told.append(&mut self.untold);
        }
    }
}

pub fn answer_of(store: &Store, found: Found) -> Answer {
    let Saved { term, equations, pending } = Saved::of(store, found.saved);
    let equation = |equation| {
        store.args_of(equation, sym::EQUAL).and_then(|[var, value]| Some((var.as_var()?, value)))
    };
    let oldest_first = || pending.iter().rev().copied();
    Answer {
        values: store.items(term).0,
        equations: equations.into_iter().filter_map(equation).collect(),
        constraints: oldest_first()
            .filter(|&goal| s_res_builtin::pending::is_constraint(store.functor(goal)))
            .collect(),
        open: oldest_first()
            .filter_map(|goal| store.args_of(goal, sym::OPEN))
            .map(|[goal]| (goal, None))
            .collect(),
        lemmas: Default::default(),
        is_coinductive: found.is_coinductive,
        log: found.log,
    }
}
