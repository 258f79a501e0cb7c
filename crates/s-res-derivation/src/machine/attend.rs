//! The slow path of a call: limits, garbage, woken filters, depth bounds, tables and cycles.

use s_res_builtin::pending;
use s_res_syntax::Syntax;
use s_res_term::{Budget, Shape, Symbol, Terms, sym};

use super::{CHOICE_COST, Machine, Signal};
use crate::code::{Kind, PredicateId, UNIVERSAL, at};
use crate::heap::Cell;
use crate::heap::cell::Barrier;
use crate::log::MAX_LENGTH;

/// How many cells are made between two collections while few are alive; they fit a cache.
pub const NURSERY: usize = 1 << 17;
/// How many steps pass between two looks at the limits.
const INTERVAL: u64 = 1024;
/// One step may walk the whole heap, so on a large one they are fewer: this many cells' worth.
const INTERVAL_CELLS: u64 = 1 << 28;
/// How far up a call looks for a cut before it does without a table.
const MAX_FRAMES: usize = 64;

/// What one run of the machine may use.
pub struct Allowance<'b> {
    pub budget: &'b mut Budget,
    /// The step at which it pauses.
    pub until: u64,
    pub other_bytes: usize,
}

impl Machine<'_> {
    /// Counts work outside calls, measured in cells, so that limits are looked at in time.
    #[inline]
    pub(super) fn charge(&mut self, cells: usize) {
        self.fuel -= (cells / 8) as i64;
    }

    /// Makes the call next, with its arguments in the registers.
    pub(super) fn call_next(&mut self, predicate: PredicateId, after: usize) -> usize {
        self.paused = (predicate, after);
        at::RECALL
    }

    /// Gives the address to go on at, unless the call is to be made as usual.
    #[inline(never)]
    pub(super) fn attend(
        &mut self,
        id: PredicateId,
        after: usize,
        allowance: &mut Allowance,
    ) -> Option<usize> {
        let used = (self.granted - self.fuel) as u64;
        (self.steps, self.unpaid, self.granted, self.fuel) =
            (self.steps + used, self.unpaid + used, 0, 0);
        let interval = (INTERVAL_CELLS / (1 + self.heap.cells.len() as u64))
            .clamp(32, INTERVAL)
            .min(allowance.budget.steps_left().saturating_add(1));
        if self.unpaid >= interval
            && let Some(signal) = self.check_limits(id, allowance)
        {
            let recall = self.call_next(id, after);
            return Some(self.raise(signal, recall));
        }
        let (settings, kind) = (&self.settings, self.code.predicates[id as usize].kind);
        let sicp = self.context.dialect.syntax == Syntax::Sicp;
        let hooked = sicp
            || settings.bound.is_some()
            || !settings.tabled.is_empty()
            || !settings.flat.is_empty()
            || !self.heap.occurs_check;
        if !hooked && !self.watch.is_open() {
            self.granted = interval as i64;
            self.fuel = self.granted;
            return None;
        }
        if kind == Kind::System {
            return None;
        }
        if sicp && kind != Kind::Library && std::mem::take(&mut self.heap.woken) {
            return Some(self.wake(id, after));
        }
        if kind != Kind::Facts && self.exceeds_bound() {
            self.gaps.bound = true;
            return Some(self.cut_off());
        }
        match kind {
            Kind::Coinductive => self.coinductive_call(id, after),
            Kind::Rules if self.is_tabled(id) || self.may_table(id) => self.tabled_call(id, after),
            Kind::Rules if self.watch.is_open() => self.watch_call(id, after),
            _ => None,
        }
    }

    fn check_limits(&mut self, id: PredicateId, allowance: &mut Allowance) -> Option<Signal> {
        // A cut log stays longer than any that is kept, until backtracking goes below the cut.
        self.log.truncate(if self.settings.logs { MAX_LENGTH + 1 } else { 0 });
        if self.heap.cells.len() > self.next_collection {
            self.collect_garbage(
                self.code.predicates[id as usize].arity.into(),
                allowance.budget.limits.memory,
            );
        }
        let bytes = self.bytes();
        if let Some(ratio) = self.settings.watches {
            self.watch.schedule(self.steps, ratio, bytes);
        }
        let in_all = bytes
            + self.heap.store.bytes()
            + self.answer_logs.borrow().bytes()
            + allowance.other_bytes;
        match allowance.budget.spend(std::mem::take(&mut self.unpaid), || in_all) {
            Err(stop) => Some(Signal::Limit(stop)),
            Ok(()) => (self.steps >= allowance.until).then_some(Signal::Paused),
        }
    }

    fn collect_garbage(&mut self, arity: usize, memory: usize) {
        let (mut roots, levels): (Vec<_>, Vec<_>) =
            self.choices.iter_mut().map(|c| (&mut c.continuation, &mut c.level)).unzip();
        roots.extend(
            self.regs[..arity].iter_mut().chain(&mut self.saved).chain([&mut self.continuation]),
        );
        let work = roots.len();
        self.heap.collect(roots, levels);
        let (cells, live) = (self.heap.cells.len(), self.heap.live_cells() + work);
        // Near the limit, garbage must not be what reaches it.
        let room = ((memory.saturating_sub(self.bytes())) / 16).max(live / 4);
        self.next_collection = cells + (2 * live).min(room).max(NURSERY);
    }

    fn exceeds_bound(&mut self) -> bool {
        let Some(bound) = self.settings.bound else { return false };
        let chose = std::mem::replace(&mut self.charged_at, self.choices_made) != self.choices_made;
        self.depth = self.depth.saturating_add(if chose { CHOICE_COST } else { 1 });
        self.depth > bound
    }

    /// The atom of the call that is being made.
    pub(super) fn called_atom(&mut self, id: PredicateId) -> Cell {
        let predicate = &self.code.predicates[id as usize];
        if id == UNIVERSAL {
            self.regs[0]
        } else {
            self.heap.structure(predicate.symbol, &self.regs[..predicate.arity.into()])
        }
    }

    /// Puts the arguments of `atom` where a call of the predicate expects them.
    pub(super) fn load_arguments(&mut self, id: PredicateId, atom: Cell) {
        for i in 0..usize::from(self.code.predicates[id as usize].arity) {
            self.regs[i] = if id == UNIVERSAL { atom } else { self.heap.arg(atom, i) };
        }
    }

    /// What tables are switched on for: a predicate, or the first symbol of a SICP pattern.
    pub(super) fn relation(&self, id: PredicateId) -> Symbol {
        match (id, self.code.predicates[id as usize].symbol) {
            (UNIVERSAL, symbol) => self.heap.functor(self.regs[0]).unwrap_or(symbol),
            (_, sym::CONS) => match self.heap.shape(self.regs[0]) {
                Shape::Atom(name) => name,
                _ => sym::CONS,
            },
            (_, symbol) => symbol,
        }
    }

    fn is_tabled(&self, id: PredicateId) -> bool {
        let tabled = &self.settings.tabled;
        !tabled.is_empty()
            && (tabled.contains(&self.relation(id))
                || tabled.contains(&self.code.predicates[id as usize].symbol))
    }

    fn may_table(&self, id: PredicateId) -> bool {
        if self.settings.flat.is_empty() || !self.settings.flat.contains(&self.relation(id)) {
            return false;
        }
        // A table does not know the caller's `dif/2`, which a cut in its clauses could see.
        if self.context.dialect.syntax != Syntax::Sicp && !pending::is_empty(&self.heap) {
            return false;
        }
        // A negation needs only one answer, so a loop after that one is none of Prolog's.
        let is_harmless = |(_, kind)| kind == Barrier::Opaque && !self.settings.scouts;
        self.frames_in_table(self.continuation)
            .enumerate()
            .all(|(i, frame)| i < MAX_FRAMES && self.barriers_in(frame).all(is_harmless))
    }

    /// Runs the filters whose variables are now bound, and then the call.
    fn wake(&mut self, id: PredicateId, after: usize) -> usize {
        let values = [self.called_atom(id), Cell::count(id as usize), Cell::count(after)];
        self.push_frame(at::AFTER_WAKE, &values);
        self.call_next(self.code.system.wake, after)
    }

    pub(super) fn after_wake(&mut self) -> usize {
        let [atom, id, after] = [0, 1, 2].map(|i| self.slot(self.frame, i));
        self.heap.woken = false;
        self.load_arguments(id.address() as PredicateId, atom);
        self.call_next(id.address() as PredicateId, after.address())
    }
}
