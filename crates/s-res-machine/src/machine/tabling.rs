//! Tabled calls, by SLG resolution with local scheduling: a table is filled before its answers
//! go to the caller, and a call inside its own recursion waits for them.

use s_res_builtin::{pending, term_variables};
use s_res_logic::Hazards;
use s_res_term::{Symbol, Term, Terms, sym};

use super::outlook;
use super::table::{Answer, Consumer, TABLE, Tables, answer_frame};
use super::tally::{Counter, Tally, counter};
use crate::code::{PredicateId, at};
use crate::core::Core;
use crate::core::choice::Alternative;
use crate::heap::Cell;
use crate::log::TABLED;
use crate::settings::{CHOICE_COST, Settings};
use crate::signal::Gaps;

/// In [`Alternative::Answers`]: the call has not had to wait yet.
const UNREGISTERED: u32 = u32::MAX;

/// The further slots of the frame that ends a table's clauses.
const VARIABLES: usize = TABLE + 1;
const LOG_START: usize = TABLE + 2;
const DEPTH_START: usize = TABLE + 3;

/// A call of a tabled predicate.
#[derive(Clone, Copy)]
pub struct Call {
    pub predicate: PredicateId,
    pub relation: Symbol,
    /// Equal for the calls that share a table.
    pub key: Term,
    pub keeps_tally: bool,
    /// The tuple of its variables, its atom, and the constraints under which its table is filled.
    pub cells: [Cell; 3],
}

impl Call {
    /// The call in the registers.
    pub fn new(core: &mut Core, predicate: PredicateId, keeps_tally: bool) -> Self {
        let (relation, atom) = (core.relation(predicate), core.called_atom(predicate));
        // The caller's constraints only filter the answers of a logical call. Any other could see them.
        let sees_difs = !pending::is_empty(&core.heap)
            && !outlook::of_predicate(core, relation).is_logical_throughout();
        // Only a declared table outlasts a change that its clauses may see.
        let (version, program) = (core.world.version, core.job.context.program);
        let is_dated = version > 0
            && !program.tabled.contains(&relation)
            && outlook::of_predicate(core, relation).meets(Hazards::EFFECTS);
        let heap = &mut core.heap;
        let difs = if sees_difs { pending::constraints_on(heap, atom) } else { Cell::NIL };
        let (key, work) = heap.save(atom, difs);
        core.meter.charge(2 * work);
        let key = if keeps_tally { heap.store.compound(sym::CALL, &[key]) } else { key };
        let whole =
            if difs == Cell::NIL { atom } else { heap.structure(sym::MINUS, &[atom, difs]) };
        let variables =
            if heap.store.is_ground(key) { Vec::new() } else { term_variables(heap, whole) };
        let date = is_dated.then(|| heap.store.int(version as i64));
        let key = date.map_or(key, |date| heap.store.compound(sym::MINUS, &[key, date]));
        let tuple = heap.store.with_arity(sym::TUPLE, variables.len());
        Self {
            predicate,
            relation,
            key,
            keeps_tally,
            cells: [heap.structure(tuple, &variables), atom, difs],
        }
    }
}

/// Unifies a call's variables with an answer, and goes on with it.
pub fn take_answer(core: &mut Core, variables: Cell, answer: Answer) -> usize {
    core.log.entries.push(TABLED | answer.log);
    core.heap.set_cycle_in_proof(answer.has_cycle || core.heap.has_cycle_in_proof());
    let before = core.heap.cells.len();
    let unifies = core.heap.unify_saved(variables, answer.values);
    core.meter.charge(core.heap.cells.len() - before);
    // By way of a call, since a loop through tables alone would never look at the limits.
    if unifies { core.call_next(core.job.code.system.proceed, 0) } else { at::FAIL }
}

/// The tables of a machine, at work on its run.
pub struct Tabling<'m, 'p> {
    pub core: &'m mut Core<'p>,
    pub tables: &'m mut Tables,
    pub settings: &'m Settings,
    pub gaps: &'m mut Gaps,
}

impl Tabling<'_, '_> {
    pub fn call(&mut self, call: Call) -> usize {
        let [variables, atom, _] = call.cells;
        let Some(table) = self.tables.find(call.key) else { return self.generate(call) };
        let explains = self.settings.explains && !self.core.choices.is_tentative();
        let known = &mut self.tables.all[table as usize];
        let is_unexplained = explains
            && known.answers.is_empty()
            && !std::mem::replace(&mut known.is_explained, true);
        match is_unexplained || self.needs_clauses(table) {
            true => self.core.enter_atom(call.predicate, atom),
            false => self.consume(table, variables, 0, UNREGISTERED),
        }
    }

    pub fn generate(&mut self, call: Call) -> usize {
        let (core, [variables, atom, difs]) = (&mut *self.core, call.cells);
        let is_declared = core.job.context.program.tabled.contains(&call.relation);
        let tally = call.keeps_tally.then(Tally::default);
        let table = self.tables.open(
            (call.key, call.predicate, call.relation),
            tally,
            is_declared,
            core.choices.height(),
        );
        core.choices.become_tentative();
        core.regs[..2].copy_from_slice(&[variables, atom]);
        core.push_choice(Alternative::Generator { table }, 1 + usize::from(call.keeps_tally));
        if !pending::is_empty(&core.heap) {
            pending::replace(&mut core.heap, difs);
        }
        core.heap.set_cycle_in_proof(false);
        let counts = [core.log.entries.len(), core.depth as usize].map(Cell::count);
        core.push_frame(
            at::NEW_ANSWER,
            &[Cell::count(table as usize), variables, counts[0], counts[1]],
        );
        core.enter_atom(call.predicate, atom)
    }

    /// Whether a bag would miss repeats if it took this table's answers.
    fn needs_clauses(&self, table: u32) -> bool {
        let table = &self.tables.all[table as usize];
        table.tally.is_some_and(|tally| tally.repeats && !tally.loops)
            && table.position.is_none()
            && matches!(counter(self.core), Some((Counter::Bag, _)))
    }

    fn consume(&mut self, id: u32, variables: Cell, next: u32, consumer: u32) -> usize {
        let table = &self.tables.all[id as usize];
        let (is_declared, relation) = (table.is_declared, table.relation);
        // The part that is missing might throw, and then a declared table has no answer at all.
        if is_declared
            && table.is_truncated
            && outlook::of_predicate(self.core, relation).meets(Hazards::THROWS)
        {
            return self.give_up(relation);
        }
        self.pass_tally_up(id);
        if !self.tables.all[id as usize].is_settled {
            self.tables.depend_on(id);
        }
        self.core.regs[0] = variables;
        self.core.push_choice(Alternative::Answers { table: id, next, consumer }, 1);
        self.next_answer(id, next, consumer)
    }

    /// A table that is used before it is complete is part of a loop.
    fn pass_tally_up(&mut self, table: u32) {
        let table = &self.tables.all[table as usize];
        let Some(tally) = table.tally else { return };
        let below = Tally { loops: tally.loops || table.position.is_some(), ..tally };
        if let Some((Counter::Table(frame), is_under_cut)) = counter(self.core) {
            let caller = &mut self.tables.all[self.core.slot(frame, TABLE).address()];
            caller.tally.iter_mut().for_each(|tally| tally.add(below, is_under_cut));
        }
    }

    pub fn give_up(&mut self, relation: Symbol) -> usize {
        self.core.regs[0] = Cell::count(relation.index());
        at::GIVE_UP
    }

    /// A call depends on its own outcome.
    pub fn give_up_on_negation(&mut self, relation: Symbol) -> usize {
        let core = &*self.core;
        let clause = core
            .frames(core.continuation)
            .find_map(|(_, resume)| core.job.code.clause_before(resume));
        self.gaps.negation.get_or_insert(clause);
        self.give_up(relation)
    }

    /// With the choice on top, and the call's variables in the first register.
    pub fn next_answer(&mut self, id: u32, next: u32, consumer: u32) -> usize {
        let (core, table) = (&mut *self.core, &mut self.tables.all[id as usize]);
        let (is_whole, relation) = (table.is_whole(), table.relation);
        let Some(&answer) = table.answers.get(next as usize) else {
            core.pop_choice();
            return match (is_whole, table.position.is_some()) {
                (false, true) if consumer == UNREGISTERED => self.suspend(id, next),
                (false, false) => self.give_up(relation),
                _ => at::FAIL,
            };
        };
        table.consumers.get_mut(consumer as usize).into_iter().for_each(|it| it.next = next + 1);
        if is_whole && next as usize + 1 == table.answers.len() {
            core.pop_choice();
        } else {
            core.choices.revise(Alternative::Answers { table: id, next: next + 1, consumer });
        }
        if !is_whole {
            core.depth = core.depth.saturating_add(answer.depth).saturating_add(CHOICE_COST);
        }
        take_answer(core, core.regs[0], answer)
    }

    fn suspend(&mut self, table: u32, next: u32) -> usize {
        let core = &mut *self.core;
        let frame = answer_frame(core, core.continuation)
            .filter(|_| core.pending_barriers().next().is_none());
        // Whatever comes after would have to know now that no more answers will come.
        let Some(frame) = frame.filter(|&frame| !self.tables.is_below_probe(core, frame)) else {
            return self.give_up_on_negation(self.tables.all[table as usize].relation);
        };
        let state = core.heap.structure(sym::MINUS, &[core.regs[0], core.continuation]);
        let outer = std::mem::replace(&mut core.heap.cells[frame + 2], Cell::NIL);
        let waiting = pending::all(&mut core.heap);
        let (state, work) = core.heap.save(state, waiting);
        core.heap.cells[frame + 2] = outer;
        core.meter.charge(2 * work);
        let log = core.log.since(core.slot(frame, LOG_START).address()).into();
        let (depth, has_cycle) = (core.depth, core.heap.has_cycle_in_proof());
        self.tables.wait(table, Consumer { state, log, depth, next, has_cycle });
        at::FAIL
    }

    pub fn new_answer(&mut self) -> usize {
        let (core, tables) = (&mut *self.core, &mut *self.tables);
        let (frame, id) = (core.frame, core.slot(core.frame, TABLE).address() as u32);
        if self.settings.bound.is_some_and(|bound| core.depth > bound) {
            (self.gaps.bound, tables.all[id as usize].is_truncated) = (true, true);
            return at::FAIL;
        }
        if pending::has_ready_filter(&core.heap) {
            // Kept in the answer, such filters would pile up round a loop and make each answer new.
            core.continuation = Cell::structure(frame);
            return core.call_next(core.job.code.system.wake, 0);
        }
        let waiting = pending::all(&mut core.heap);
        let (values, work) = core.heap.save(core.slot(frame, VARIABLES), waiting);
        core.meter.charge(2 * work);
        if tables.all[id as usize].is_settled || !tables.is_new(id, values) {
            tables.all[id as usize].tally.iter_mut().for_each(|tally| tally.repeats = true);
            return at::FAIL;
        }
        let log = core.log.since(core.slot(frame, LOG_START).address());
        let log = if self.settings.logs { core.job.answer_logs.borrow_mut().add(log) } else { 0 };
        let depth = core.depth.saturating_sub(core.slot(frame, DEPTH_START).address() as u32);
        tables.add(id, Answer { values, log, depth, has_cycle: core.heap.has_cycle_in_proof() });
        let is_counting = tables.all[id as usize].tally.is_some_and(|tally| !tally.loops);
        // Prolog goes on past a ground call's answer, and a scout must follow it there.
        if values == Term::atom(sym::TUPLE) && !is_counting && !self.settings.scouts {
            self.settle(id);
        }
        at::FAIL
    }

    /// A ground call has its answer. Its other clauses can add nothing, unless it is an exception.
    fn settle(&mut self, id: u32) {
        let table = &self.tables.all[id as usize];
        let (relation, generator) = (table.relation, table.generator);
        let fatal = if self.settings.is_careful { Hazards::ERRS } else { Hazards::THROWS };
        let must_go_on =
            table.tally.is_some() && outlook::of_predicate(self.core, relation).meets(fatal);
        self.tables.all[id as usize].is_settled = !must_go_on;
        if let Some(height) = generator.filter(|_| self.tables.is_newest(id) && !must_go_on) {
            self.core.cut(height + 1);
        }
    }

    /// With the generator's choice on top, and the call's variables in the first register.
    pub fn finish_generator(&mut self, id: u32) -> usize {
        if self.tables.is_leader(id) {
            if let Some((table, consumer)) = self.tables.next_work(id) {
                return self.resume_consumer(table, consumer);
            }
            self.tables.complete(id, &mut self.core.job.orders.borrow_mut());
        }
        self.tables.all[id as usize].generator = None;
        self.core.pop_choice();
        if self.core.choices.floor == self.core.choices.height() && self.tables.probed == Some(id) {
            at::FAIL
        } else if self.needs_clauses(id) {
            self.core.enter_atom(self.tables.all[id as usize].predicate, self.core.regs[1])
        } else {
            self.consume(id, self.core.regs[0], 0, UNREGISTERED)
        }
    }

    fn resume_consumer(&mut self, table: u32, index: u32) -> usize {
        let Consumer { state, ref log, depth, next, has_cycle } =
            self.tables.all[table as usize].consumers[index as usize];
        let core = &mut *self.core;
        let (start, before) = (core.log.entries.len(), core.heap.cells.len());
        core.log.entries.extend_from_slice(log);
        pending::replace(&mut core.heap, Cell::NIL);
        core.heap.set_cycle_in_proof(has_cycle);
        let state = core.heap.restore(state);
        core.meter.charge(core.heap.cells.len() - before);
        let continuation = core.heap.arg(state, 1);
        if let Some(frame) = answer_frame(core, continuation) {
            // An exception must find the catchers around the leader.
            core.heap.cells[frame + 2] = core.continuation;
            core.heap.cells[frame + 3 + LOG_START] = Cell::count(start);
        }
        (core.continuation, core.depth) = (continuation, depth);
        let variables = core.heap.arg(state, 0);
        self.consume(table, variables, next, index)
    }
}
