//! The search: turns of its machines, and the moves that the policy asks for.

use std::rc::Rc;

use s_res_builtin::Context;
use s_res_derivation::{Answer, Proof};
use s_res_machine::{Job, Loop, Replayer, Settings, Signal};
use s_res_term::{Budget, ClauseId, Goal, Set, Stop, Store, Symbol};

use crate::event::{Cause, End, Event, Obstacle};
use crate::flat::{Scout, may_be_infinite};
use crate::irregular::irregular_answers;
use crate::options::Options;
use crate::outbox::Outbox;
use crate::policy::{self, Move, Situation};
use crate::refuting::{self, Refuted, Refuting, Unrefuted, Verdict};
use crate::runner::Role;
use crate::shared::Shared;
use crate::team::Team;

/// The steps that finding out why a goal fails may take.
const EXPLANATION_STEPS: u64 = 3_000_000;
/// Steps for which a loop that a cut may still end has the search to itself.
const BENEFIT_OF_DOUBT: u64 = 1_000_000;
/// A table with this many answers, and more to come, may be infinite.
const MANY_ANSWERS: usize = 16;
/// After so many steps without an answer, lemmas are tried even if no branch has grown long.
const LEMMAS_DUE: u64 = 300_000;
/// The steps with which sharing is tried on a long branch, which may be a large ring.
const RING_STEPS: u64 = 20_000;

pub struct Search<'p> {
    team: Team<'p>,
    scout: Scout<'p>,
    shared: Shared<'p>,
    outbox: Outbox,
    replayer: Replayer<'p>,
    obstacle: Option<Obstacle>,
    /// The relations whose tables have been seen to grow.
    grown: Set<Symbol>,
    has_tried_lemmas: bool,
    refuting: Refuting,
    refuted: Option<Refuted>,
}

impl<'p> Search<'p> {
    /// The error is a clause with more than [`crate::MAX_ARITY`] arguments.
    pub fn new(
        store: &mut Store,
        context: Context<'p>,
        goal: &'p Goal,
        options: Options,
    ) -> Result<Self, ClauseId> {
        let job = Rc::new(Job::new(store, context, goal, options.needs_no_guard())?);
        let (team, replayer) = (Team::new(Rc::clone(&job), options), Replayer::new(job));
        let (scout, obstacle, grown, has_tried_lemmas) = Default::default();
        Ok(Self {
            team,
            scout,
            shared: Shared::default(),
            outbox: Outbox::new(options),
            replayer,
            obstacle,
            grown,
            has_tried_lemmas,
            refuting: Refuting::default(),
            refuted: None,
        })
    }

    /// After [`Event::Ended`] it gives the same end again.
    pub fn next(&mut self, store: &mut Store, budget: &mut Budget) -> Event {
        loop {
            match self.outbox.next() {
                Some(event) => return event,
                None => self.take_turn(store, budget),
            }
        }
    }

    /// How the search has ended, if it has and no answer is left to take.
    pub fn peek_end(&self) -> Option<End> {
        let (runners, end) = (&self.team.runners, self.outbox.end);
        let has_no_choice =
            runners.len() == 1 && runners[0].held.is_empty() && runners[0].machine.is_spent();
        end.filter(|end| !matches!(end, End::Error(..) | End::Refused(..)))
            .or((has_no_choice && end.is_none()).then_some(End::Exhausted))
            .filter(|_| !self.outbox.has_answer_waiting())
    }

    /// From now on answers come without logs, which makes each cheaper.
    pub fn stop_keeping_proofs(&mut self) {
        self.outbox.options.proofs = false;
    }

    /// The clauses at which a coinductive cycle was turned down for want of a guard.
    pub fn unguarded_clauses(&self) -> Vec<ClauseId> {
        self.team.unguarded_clauses()
    }

    /// The predicates without clauses that were called, each with the clause of its first call.
    pub fn undefined(&self) -> Vec<(Symbol, Option<ClauseId>)> {
        self.team.job.undefined()
    }

    pub fn obstacle(&self) -> Option<Obstacle> {
        self.obstacle
    }

    /// Why there is no further answer, if that is what has ended the search.
    pub fn take_refutation(&mut self) -> Option<Refuted> {
        self.refuted.take()
    }

    /// The same for a search that has run out of choices, if a short try finds it.
    pub fn closed_set(&self, store: &mut Store, budget: &Budget) -> Result<Refuted, Unrefuted> {
        refuting::after_search(store, &self.team, &self.outbox.seen, budget)
    }

    /// The proof of an answer, or its first `max_nodes` nodes; `None` if its log was not kept.
    pub fn proof(
        &mut self,
        store: &mut Store,
        answer: &Answer,
        max_nodes: usize,
        budget: &mut Budget,
    ) -> Option<Proof> {
        self.replayer.proof(store, answer, max_nodes, budget)
    }

    /// After a search without answers: the attempt that got furthest, whose last node failed.
    pub fn why_not(&mut self, store: &mut Store, budget: &Budget) -> Option<Proof> {
        let machine = &mut self.team.current().machine;
        let is_short = machine.steps() < EXPLANATION_STEPS / 8;
        if !machine.settings.logs || machine.has_tables() || is_short {
            machine.settings =
                Settings { logs: true, watches: None, tries_all: true, ..machine.settings.clone() };
            let mut budget = budget.renewed().share(EXPLANATION_STEPS);
            for afresh in [true, false] {
                machine.restart(afresh);
                machine.forget_attempt();
                machine.settings.explains = !afresh;
                while matches!(machine.run(store, &mut budget, u64::MAX, 0), Signal::Irregular(_)) {
                }
                if !machine.has_tables() || budget.steps_left() == 0 {
                    break;
                }
            }
        }
        self.replayer.attempt(
            store,
            &machine.attempt(),
            &mut budget.renewed().share(EXPLANATION_STEPS),
        )
    }

    fn situation(&self) -> Situation {
        self.team.situation(self.outbox.options, !self.outbox.seen.is_empty())
    }

    fn take_turn(&mut self, store: &mut Store, budget: &mut Budget) {
        let others = self.team.waiting_bytes()
            + self.scout.bytes()
            + self.shared.bytes()
            + self.outbox.bytes();
        let runner = self.team.current();
        let steps = runner.turn_ends.saturating_sub(runner.machine.steps());
        match runner.machine.run(store, budget, steps, others) {
            Signal::Answer(saved) => self.outbox.take(store, runner, saved),
            Signal::Exhausted => {
                runner.stale_rounds += 1;
                self.outbox.release(store, runner);
                self.play(store, budget, policy::on_exhaustion(&self.situation()));
            }
            Signal::Paused => self.pause(store, budget),
            Signal::Limit(stop) => self.limit(store, budget, stop),
            Signal::Error(ball, clause) => self.error(store, budget, End::Error(ball, clause)),
            Signal::Refused(abort, clause) => {
                self.error(store, budget, End::Refused(abort, clause))
            }
            Signal::Loop(found) => self.looped(store, budget, found),
            Signal::Irregular(clause) => self.irregular(store, budget, clause),
        }
    }

    fn play(&mut self, store: &Store, budget: &Budget, moves: Vec<Move>) {
        for step in moves {
            let runner = self.team.current();
            match step {
                Move::Note(switch) => self.outbox.note(switch),
                Move::Table(relation) => self.team.table(relation),
                Move::Join(role) => self.team.join(role, self.outbox.options),
                Move::Indulge => {
                    runner.turn_ends =
                        runner.machine.steps() + BENEFIT_OF_DOUBT.min(budget.steps_left() / 4)
                }
                Move::Pass => self.team.runners.rotate_left(1),
                Move::Retire => self.team.retire(0),
                Move::NextRound => runner.deepen(),
                Move::BeCareful => {
                    runner.machine.settings.is_careful = true;
                    runner.restart(true);
                }
                Move::Remember(obstacle) => self.obstacle = Some(obstacle),
                Move::Finish(end) => self.finish(store, end),
            }
        }
    }

    fn pause(&mut self, store: &mut Store, budget: &mut Budget) {
        let (is_alone, runner) = (self.team.runners.len() == 1, self.team.current());
        self.outbox.release(store, runner);
        if is_alone && runner.role == Role::Depth && !runner.has_looped {
            self.outbox.print_pending(runner);
        }
        runner.rein_in();
        runner.start_turn();
        if let Some(found) = self.scout.advance(store, &mut self.team, self.outbox.options, budget)
        {
            self.looped(store, budget, found);
        }
        if let Some(cause) = self.doubt(store, budget) {
            self.play(store, budget, policy::on_doubt(&self.situation(), cause, None));
        }
        self.shared.advance(store, (&self.team, &mut self.outbox), 0, budget);
        if self.outbox.seen.is_empty() && budget.steps() > LEMMAS_DUE {
            self.try_lemmas(store, budget);
        }
        self.team.runners.rotate_left(1);
        self.refute(store, budget);
    }

    fn refute(&mut self, store: &mut Store, budget: &Budget) {
        let Self { refuting, team, outbox, .. } = self;
        let known = (&outbox.seen, outbox.options);
        match outbox.end.is_none().then(|| refuting.advance(store, team, known, budget)).flatten() {
            Some(Verdict::Refuted(refuted)) => {
                (self.refuted, outbox.end) = (Some(*refuted), Some(End::Exhausted));
            }
            Some(Verdict::Proved(answer)) => {
                outbox.tell_switches(Role::Fair);
                outbox.give(*answer);
            }
            None => {}
        }
    }

    /// A sign that the machine with the turn may not end.
    fn doubt(&mut self, store: &mut Store, budget: &Budget) -> Option<Cause> {
        let growing = self.team.current().machine.growing_table(MANY_ANSWERS);
        let context = self.team.job.context;
        let suspect =
            growing.filter(|&it| self.grown.insert(it) && may_be_infinite(store, context, it));
        suspect.map(Cause::Table).or(budget.is_half_spent().then_some(Cause::Limit))
    }

    fn limit(&mut self, store: &Store, budget: &Budget, stop: Stop) {
        if stop == Stop::Memory {
            self.play(store, budget, policy::on_doubt(&self.situation(), Cause::Limit, None));
        }
        if stop != Stop::Memory || !self.team.make_room() {
            for runner in &mut self.team.runners {
                self.outbox.release(store, runner);
                self.outbox.tell_switches(runner.role);
            }
            self.finish(store, End::Limit(stop));
        }
    }

    fn error(&mut self, store: &Store, budget: &Budget, end: End) {
        self.outbox.release(store, self.team.current());
        self.play(store, budget, policy::on_error(&self.situation(), end));
    }

    fn looped(&mut self, store: &Store, budget: &Budget, found: Loop) {
        if self.team.job.is_unguarded(found.predicate) {
            self.team.unguarded_at.insert(found.clause);
        }
        let (moves, runner) = (policy::on_loop(&self.situation(), found), self.team.current());
        (runner.has_looped, runner.is_endless) = (true, runner.is_endless || found.is_certain);
        self.team.is_prolog_stuck |= found.is_barren && runner.role == Role::Depth;
        self.play(store, budget, moves);
    }

    fn irregular(&mut self, store: &mut Store, budget: &mut Budget, clause: Option<ClauseId>) {
        if !self.has_tried_lemmas {
            self.shared.advance(store, (&self.team, &mut self.outbox), RING_STEPS, budget);
        }
        self.try_lemmas(store, budget);
        if self.outbox.end.is_none() {
            self.play(store, budget, policy::on_doubt(&self.situation(), Cause::Irregular, clause));
        }
    }

    /// If lemmas give answers the search ends: deeper ones would be the same terms in other words.
    fn try_lemmas(&mut self, store: &mut Store, budget: &Budget) {
        let is_wanted = self.team.job.context.program.is_rational()
            && self.outbox.options.observe.is_none()
            && self.outbox.end.is_none();
        if !is_wanted || std::mem::replace(&mut self.has_tried_lemmas, true) {
            return;
        }
        let answers = irregular_answers(store, &self.team, &self.outbox, budget);
        let end = (!answers.is_empty()).then_some(End::Cycles);
        for (answer, output) in answers {
            self.outbox.print(self.team.current(), output);
            self.outbox.give(answer);
        }
        self.outbox.end = self.outbox.end.or(end);
    }

    fn finish(&mut self, store: &Store, end: End) {
        let runner = self.team.current();
        self.outbox.release(store, runner);
        self.outbox.tell_switches(runner.role);
        if self.outbox.end.is_none() {
            self.outbox.print_pending(runner);
            self.outbox.end = Some(end);
        }
    }
}
