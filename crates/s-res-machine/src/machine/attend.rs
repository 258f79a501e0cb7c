//! The slow path of a call: limits, garbage, woken filters, depth bounds, tables and cycles.

use s_res_logic::Hazards;

use super::outlook::{self, Audience};
use super::state::Machine;
use super::table::TABLE;
use super::tabling::{Call, Tabling};
use super::tally::{Counter, counter};
use crate::code::{Kind, PredicateId, at};
use crate::core::{Allowance, Core};
use crate::heap::Cell;
use crate::settings::CHOICE_COST;
use crate::signal::{Loop, Signal};

/// How far up a scout looks for a cut before it does without a table.
const MAX_FRAMES: usize = 64;

impl<'p> Machine<'p> {
    /// Gives the address to go on at, unless the call is to be made as usual.
    #[inline(never)]
    pub(super) fn attend(
        &mut self,
        id: PredicateId,
        after: usize,
        allowance: &mut Allowance,
    ) -> Option<usize> {
        let interval = self.core.meter.settle(self.core.heap.cells.len(), allowance.budget);
        if let Some(signal) =
            self.core.meter.due(interval).and_then(|steps| self.check_limits(id, steps, allowance))
        {
            let recall = self.core.call_next(id, after);
            return Some(self.core.raise(signal, recall));
        }
        let (core, settings) = (&mut self.core, &self.settings);
        let is_hooked = core.is_sicp()
            || settings.bound.is_some()
            || !settings.tabled.is_empty()
            || !core.heap.occurs_check;
        if !is_hooked && !self.watch.is_open() {
            core.meter.grant(interval);
            return None;
        }
        let kind = core.job.code.predicates[id as usize].kind;
        if kind == Kind::System {
            None
        } else if core.is_sicp() && kind != Kind::Library && std::mem::take(&mut core.heap.woken) {
            Some(self.wake(id, after))
        } else if kind != Kind::Facts && self.exceeds_bound() {
            self.gaps.bound = true;
            Some(self.give_up(Some(self.core.relation(id)), after))
        } else if kind == Kind::Coinductive {
            self.coinduction.call(&mut self.core, &self.settings, id, after)
        } else if kind == Kind::Rules && self.is_tabled(id) {
            Some(self.tabled_call(id, after))
        } else if kind == Kind::Rules && self.watch.is_open() {
            self.watch.call(&mut self.core, id, after)
        } else {
            None
        }
    }

    fn check_limits(
        &mut self,
        id: PredicateId,
        steps: u64,
        allowance: &mut Allowance,
    ) -> Option<Signal> {
        let (parts, memory, core) =
            (self.parts_bytes(), allowance.budget.limits.memory, &mut self.core);
        core.log.trim();
        if core.heap.cells.len() > core.meter.next_collection {
            let arity = core.job.code.predicates[id as usize].arity.into();
            core.collect_garbage(arity, |core| memory.saturating_sub(core.bytes() + parts));
        }
        let bytes = core.bytes() + parts;
        if let Some(ratio) = self.settings.watches {
            self.watch.schedule(core.meter.steps, ratio, bytes);
        }
        let shared = core.heap.store.bytes() + core.job.answer_logs.borrow().bytes();
        match allowance.budget.spend(steps, || bytes + shared + allowance.other_bytes) {
            Err(stop) => Some(Signal::Limit(stop)),
            Ok(()) => (core.meter.steps >= allowance.until).then_some(Signal::Paused),
        }
    }

    fn exceeds_bound(&mut self) -> bool {
        let (Some(bound), core) = (self.settings.bound, &mut self.core) else { return false };
        let chose = std::mem::replace(&mut self.charged_at, core.choices.made) != core.choices.made;
        core.depth = core.depth.saturating_add(if chose { CHOICE_COST } else { 1 });
        core.depth > bound
    }

    fn is_tabled(&self, id: PredicateId) -> bool {
        let (core, tabled) = (&self.core, &self.settings.tabled);
        let is_free = || {
            let mut frames = core.frames_in_table(core.continuation).enumerate();
            frames.all(|(i, (frame, _))| i < MAX_FRAMES && core.barriers_in(frame).next().is_none())
        };
        !tabled.is_empty()
            && (tabled.contains(&core.relation(id)) || tabled.contains(&core.job.code.predicates[id as usize].symbol))
            // A cut or a negation may need only one answer, so a loop after that one is none of Prolog's.
            && (!self.settings.scouts || is_free())
    }

    pub(super) fn tabling(&mut self) -> Tabling<'_, 'p> {
        Tabling {
            core: &mut self.core,
            tables: &mut self.tables,
            settings: &self.settings,
            gaps: &mut self.gaps,
        }
    }

    /// A declared table is what the program means. Any other must not be noticed.
    fn tabled_call(&mut self, id: PredicateId, after: usize) -> usize {
        let relation = self.core.relation(id);
        let is_exempt = self.settings.scouts
            || self.core.job.context.program.tabled.contains(&relation)
            || self.settings.as_declared.contains(&relation);
        let audience = match is_exempt {
            true => Audience::Any,
            false => outlook::audience(&mut self.core, relation, self.settings.is_careful),
        };
        let is_commit = audience == Audience::Commit && !self.is_only_tested(id);
        let keeps_tally = match audience {
            Audience::Table(frame) => {
                self.tables.all[self.core.slot(frame, TABLE).address()].tally.is_some()
            }
            _ => is_commit || audience == Audience::Bag,
        };
        let call = Call::new(&mut self.core, id, keeps_tally);
        if self.settings.scouts
            && self
                .tables
                .find(call.key)
                .is_some_and(|it| self.tables.all[it as usize].position.is_some())
        {
            let (predicate, clause) = (relation, self.core.clause_at(after));
            let is_certain = outlook::of_goal(&mut self.core).is_logical_throughout();
            let found =
                Loop { relation: Some(predicate), predicate, clause, is_barren: false, is_certain };
            return self.core.raise(Signal::Loop(found), at::FAIL);
        }
        let Self { core, tables, settings, gaps, probes, .. } = self;
        let mut tabling = Tabling { core, tables, settings, gaps };
        if is_commit { probes.start(&mut tabling, call) } else { tabling.call(call) }
    }

    /// Whether all that matters of a call is that it holds: it is ground, cannot throw, and is not counted.
    fn is_only_tested(&mut self, id: PredicateId) -> bool {
        let (relation, core) = (self.core.relation(id), &mut self.core);
        let may_catch = self.settings.is_careful || outlook::of_goal(core).meets(Hazards::CATCHES);
        let alarming = if may_catch { Hazards::ERRS } else { Hazards::THROWS };
        let atom = core.called_atom(id);
        let is_counted = |core: &Core| match counter(core) {
            Some((Counter::Table(frame), _)) => {
                self.tables.all[core.slot(frame, TABLE).address()].tally.is_some()
            }
            other => other.is_some(),
        };
        s_res_builtin::term_variables(&core.heap, atom).is_empty()
            && !outlook::of_predicate(core, relation).meets(alarming)
            && !is_counted(core)
    }

    /// Runs the filters whose variables are now bound, and then the call.
    fn wake(&mut self, id: PredicateId, after: usize) -> usize {
        let core = &mut self.core;
        let values = [core.called_atom(id), Cell::count(id as usize), Cell::count(after)];
        core.push_frame(at::AFTER_WAKE, &values);
        core.call_next(core.job.code.system.wake, after)
    }

    pub(super) fn after_wake(&mut self) -> usize {
        let core = &mut self.core;
        let [atom, id, after] = [0, 1, 2].map(|i| core.slot(core.frame, i));
        core.heap.woken = false;
        core.load_arguments(id.address() as PredicateId, atom);
        core.call_next(id.address() as PredicateId, after.address())
    }
}
