//! The parts of a machine, and what a search may ask of it.

use std::rc::Rc;

use s_res_builtin::Output;
use s_res_term::{Budget, ClauseId, Set, Store, Symbol, Term, Terms, Var, sym};

use super::bags::Bags;
use super::coinduction::Coinduction;
use super::probe::Probes;
use super::table::Tables;
use super::watch::Watch;
use crate::code::at;
use crate::core::{Allowance, Core, MetaCalls, wrap_literals};
use crate::job::Job;
use crate::settings::Settings;
use crate::signal::{Gaps, Signal};

pub struct Machine<'p> {
    pub(super) core: Box<Core<'p>>,
    pub(super) meta: MetaCalls,
    pub(super) bags: Bags,
    pub(super) tables: Tables,
    pub(super) probes: Probes,
    pub(super) watch: Watch,
    pub(super) coinduction: Coinduction,
    /// The choices made when the depth last grew.
    pub(super) charged_at: u64,
    pub gaps: Gaps,
    /// What has been printed up to the last pause.
    pub output: Output,
    pub settings: Settings,
}

impl<'p> Machine<'p> {
    pub fn new(job: Rc<Job<'p>>, settings: Settings) -> Self {
        let (meta, bags, tables, probes, watch, coinduction, charged_at, gaps, output) =
            Default::default();
        Self {
            core: Box::new(Core::new(job)),
            meta,
            bags,
            tables,
            probes,
            watch,
            coinduction,
            charged_at,
            gaps,
            output,
            settings,
        }
    }

    /// Starts the search again. Complete tables are kept unless `afresh`.
    pub fn restart(&mut self, afresh: bool) {
        self.core.choices.stack.clear();
        (self.gaps, self.output) = Default::default();
        // A table may rest on an effect, and those all happen again.
        if afresh || self.has_acted() {
            (self.tables, self.core.log) = Default::default();
        }
        self.tables.keep_complete();
    }

    /// Runs for about `steps` steps. `other_bytes` is the memory that the rest of the search holds.
    pub fn run(
        &mut self,
        store: &mut Store,
        budget: &mut Budget,
        steps: u64,
        other_bytes: usize,
    ) -> Signal {
        self.core.heap.room = budget.room(other_bytes + store.bytes());
        (self.core.log.is_wanted, self.core.tries_all) =
            (self.settings.logs, self.settings.tries_all);
        std::mem::swap(store, &mut self.core.heap.store);
        if self.core.choices.stack.is_empty() {
            self.core.pause.1 = self.start();
        }
        let (job, until) = (Rc::clone(&self.core.job), self.steps().saturating_add(steps));
        let signal = self.execute(&job.code, &mut Allowance { until, other_bytes, budget });
        std::mem::swap(store, &mut self.core.heap.store);
        let (world, start) = (&mut self.core.world, job.context.start);
        self.output.absorb(world.printed());
        // It may have paused to wait for input, which takes no steps.
        let is_waiting = matches!(signal, Signal::Paused) && self.core.meter.steps < until;
        let stop = is_waiting.then(|| budget.check(start.bytes()).err()).flatten();
        let mut usage = start.usage.borrow_mut();
        usage.is_stateful |= world.version > 0;
        usage.has_changed_clauses |= !world.database.predicates().is_empty();
        usage.is_untraceable |= world.is_untraceable;
        stop.map_or(signal, Signal::Limit)
    }

    pub(super) fn start(&mut self) -> usize {
        (self.bags, self.probes, self.charged_at) = Default::default();
        let core = &mut self.core;
        core.reset();
        self.watch.start(core.meter.steps, self.settings.watches);
        let (goal, store) = (core.job.goal, &mut core.heap.store);
        let variables: Vec<_> = (0..goal.width()).map(|i| Term::var(Var(i))).collect();
        let body = goal.conjunction(store);
        let parts = [store.list(&variables, Term::NIL), wrap_literals(store, body)];
        let both = store.compound(sym::MINUS, &parts);
        let both = core.heap.load(both);
        core.push_frame(at::ANSWER, &[core.heap.arg(both, 0)]);
        core.regs[0] = core.heap.arg(both, 1);
        match core.is_sicp() {
            true => core.call_next(core.job.code.system.sicp_goal, 0),
            false => core.solve_under(core.regs[0], core.choices.height(), 0),
        }
    }

    pub fn steps(&self) -> u64 {
        self.core.meter.steps
    }

    /// The depth of the branch, as a bound counts it.
    pub fn depth(&self) -> u32 {
        self.core.depth
    }

    /// Whether it has just given the last answer that there is.
    pub fn is_spent(&self) -> bool {
        let Gaps { bound, unrolling, negation, .. } = self.gaps;
        let has_gap = bound || unrolling || negation.is_some();
        self.core.choices.height() == 1 && self.core.pause.1 == at::FAIL && !has_gap
    }

    pub fn has_tables(&self) -> bool {
        !self.tables.is_empty()
    }

    /// The relation of a table that has at least so many answers, and is still being filled.
    pub fn growing_table(&self, answers: usize) -> Option<Symbol> {
        self.tables.growing(answers)
    }

    /// Whether this round has had an effect, or has woken a goal.
    pub fn has_acted(&self) -> bool {
        self.core.world.version > 0
    }

    /// The log of the branch, if that holds its start.
    pub fn log(&self) -> Option<&[u32]> {
        (self.core.log.is_kept() && !self.core.world.is_untraceable)
            .then_some(&self.core.log.entries)
    }

    /// The log of the failed branch that got furthest.
    pub fn attempt(&self) -> Vec<u32> {
        self.core.log.attempt()
    }

    pub fn forget_attempt(&mut self) {
        self.core.log.forget_attempt();
    }

    pub fn has_cycle_in_proof(&self) -> bool {
        self.core.heap.has_cycle_in_proof()
    }

    /// Whether a step has bound or tested a variable that an open goal is to give its value.
    pub fn has_seen_open_goal(&self) -> bool {
        self.core.heap.woken
    }

    /// The clauses at which a cycle was turned down for want of a guard.
    pub fn unguarded_at(&self) -> &Set<Option<ClauseId>> {
        &self.coinduction.unguarded_at
    }

    pub fn bytes(&self) -> usize {
        self.core.bytes() + self.parts_bytes()
    }

    pub(super) fn parts_bytes(&self) -> usize {
        self.bags.bytes() + self.tables.bytes() + self.output.bytes()
    }
}
