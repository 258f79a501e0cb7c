//! Tabled calls, by SLG resolution with local scheduling: a table is filled before its answers
//! go to the caller, and a call inside its own recursion waits for them.

use std::rc::Rc;

use s_res_builtin::{Host, pending, term_variables};
use s_res_term::{Term, Terms, sym};

use super::bag::Tally;
use super::choice::Alternative;
use super::table::{Answer, Consumer};
use super::{CHOICE_COST, Loop, Machine, Signal};
use crate::code::{PredicateId, at};
use crate::heap::Cell;
use crate::log::TABLED;

/// In [`Alternative::Answers`]: the call has not had to wait yet.
const UNREGISTERED: u32 = u32::MAX;

/// The slots of the frame that ends a table's clauses.
pub(super) const TABLE: usize = 0;
const VARIABLES: usize = 1;
const LOG_START: usize = 2;
const DEPTH_START: usize = 3;

impl Machine<'_> {
    /// `None` once it is time to enter the clauses.
    pub(super) fn tabled_call(&mut self, id: PredicateId, after: usize) -> Option<usize> {
        let atom = self.called_atom(id);
        let (call, work) = self.heap.save(atom, Cell::NIL);
        self.charge(2 * work);
        let tally = self.counts_answers(id).then(|| Tally::new(id));
        let call =
            if tally.is_some() { self.heap.store.compound(sym::CALL, &[call]) } else { call };
        let variables = if self.heap.store.is_ground(call) {
            Vec::new()
        } else {
            term_variables(&self.heap, atom)
        };
        let tuple = self.heap.store.with_arity(sym::TUPLE, variables.len());
        let variables = self.heap.structure(tuple, &variables);
        if let Some(table) = self.tables.find(call) {
            if self.settings.scouts && self.tables.all[table as usize].position.is_some() {
                let (predicate, clause) = (self.relation(id), self.clause_at(after));
                let found = Loop {
                    relation: Some(predicate),
                    predicate,
                    clause,
                    is_barren: false,
                    is_certain: true,
                };
                return Some(self.raise(Signal::Loop(found), at::FAIL));
            }
            if self.needs_clauses(table) {
                return None;
            }
            let explains = self.settings.explains && !self.is_tentative();
            let known = &mut self.tables.all[table as usize];
            if explains
                && known.answers.is_empty()
                && !std::mem::replace(&mut known.is_explained, true)
            {
                return None;
            }
            return Some(self.consume(table, variables, 0, UNREGISTERED));
        }
        let table = self.tables.open(call, self.choices.len());
        self.become_tentative();
        self.push_choice(Alternative::Generator { table }, 0);
        self.saved.push(variables);
        self.saved.extend(tally.map(|_| atom));
        self.tables.all[table as usize].tally = tally;
        self.heap.set_pending(Cell::NIL);
        self.heap.set_cycle_in_proof(false);
        self.push_frame(
            at::NEW_ANSWER,
            &[
                Cell::count(table as usize),
                variables,
                Cell::count(self.log.len()),
                Cell::count(self.depth as usize),
            ],
        );
        None
    }

    fn consume(&mut self, table: u32, variables: Cell, next: u32, consumer: u32) -> usize {
        self.pass_tally_up(table);
        if !self.tables.all[table as usize].is_settled {
            self.tables.depend_on(table);
        }
        self.regs[0] = variables;
        self.push_choice(Alternative::Answers { table, next, consumer }, 1);
        self.next_answer(table, next, consumer)
    }

    /// With the choice on top, and the call's variables in the first register.
    pub(super) fn next_answer(&mut self, id: u32, next: u32, consumer: u32) -> usize {
        let table = &mut self.tables.all[id as usize];
        let is_whole = table.is_settled || (table.position.is_none() && !table.is_truncated);
        let Some(&Answer { values, log, depth, has_cycle }) = table.answers.get(next as usize)
        else {
            let waits = table.position.is_some();
            self.pop_choice();
            return match (is_whole, waits) {
                (false, true) if consumer == UNREGISTERED => self.suspend(id, next),
                (false, false) => self.cut_off(),
                _ => at::FAIL,
            };
        };
        table
            .consumers
            .get_mut(consumer as usize)
            .into_iter()
            .for_each(|waiting| waiting.next = next + 1);
        if is_whole && next as usize + 1 == table.answers.len() {
            self.pop_choice();
        } else if let Some(choice) = self.choices.last_mut() {
            choice.alternative = Alternative::Answers { table: id, next: next + 1, consumer };
        }
        self.log.push(TABLED | log);
        self.heap.set_cycle_in_proof(has_cycle || self.heap.has_cycle_in_proof());
        if !is_whole {
            self.depth = self.depth.saturating_add(depth).saturating_add(CHOICE_COST);
        }
        if self.take_answer(self.regs[0], values) { self.pause_for_limits() } else { at::FAIL }
    }

    /// Proceeds by way of a call, since a loop through tables alone would never look at the limits.
    fn pause_for_limits(&mut self) -> usize {
        self.call_next(self.code.system.proceed, 0)
    }

    fn take_answer(&mut self, variables: Cell, values: Term) -> bool {
        let before = self.heap.cells.len();
        let unifies = self.heap.unify_saved(variables, values);
        self.charge(self.heap.cells.len() - before);
        unifies
    }

    fn answer_frame(&self, continuation: Cell) -> Option<usize> {
        self.frames(continuation)
            .find(|(_, resume)| *resume == at::NEW_ANSWER)
            .map(|(frame, _)| frame)
    }

    fn log_since(&mut self, frame: usize) -> &[u32] {
        self.tables.lost_logs |= self.settings.logs && !self.has_whole_log();
        let start = self.slot(frame, LOG_START).address();
        self.log.get(start..).filter(|_| self.has_whole_log()).unwrap_or_default()
    }

    fn suspend(&mut self, table: u32, next: u32) -> usize {
        let frame = self
            .answer_frame(self.continuation)
            .filter(|_| self.pending_barriers().next().is_none());
        let Some(frame) = frame else {
            // Whatever comes after would have to know now that no more answers will come.
            let resumes = self
                .frames(self.continuation)
                .find_map(|(_, resume)| self.code.clause_before(resume));
            self.gaps.negation.get_or_insert(resumes);
            return self.cut_off();
        };
        let state = self.heap.structure(sym::MINUS, &[self.regs[0], self.continuation]);
        let outer = std::mem::replace(&mut self.heap.cells[frame + 2], Cell::NIL);
        let (state, work) = self.heap.save(state, self.heap.pending());
        self.heap.cells[frame + 2] = outer;
        self.charge(2 * work);
        let log: Box<[u32]> = self.log_since(frame).into();
        self.tables.consumer_bytes += size_of::<Consumer>() + 4 * log.len();
        self.tables.all[table as usize].consumers.push(Consumer {
            state,
            log,
            depth: self.depth,
            next,
            has_cycle: self.heap.has_cycle_in_proof(),
        });
        at::FAIL
    }

    pub(super) fn new_answer(&mut self) -> usize {
        let (frame, id) = (self.frame, self.slot(self.frame, TABLE).address() as u32);
        if self.settings.bound.is_some_and(|bound| self.depth > bound) {
            self.gaps.bound = true;
            self.tables.all[id as usize].is_truncated = true;
            return at::FAIL;
        }
        if pending::has_ready_filter(&self.heap) {
            // Kept in the answer, such filters would pile up round a loop and make each answer new.
            self.continuation = Cell::structure(frame);
            return self.call_next(self.code.system.wake, 0);
        }
        let (values, work) = self.heap.save(self.slot(frame, VARIABLES), self.heap.pending());
        self.charge(2 * work);
        if self.tables.all[id as usize].is_settled || !self.tables.is_new(id, values) {
            self.tables.all[id as usize].tally.iter_mut().for_each(|tally| tally.repeats = true);
            return at::FAIL;
        }
        let logs = Rc::clone(&self.answer_logs);
        let log = if self.settings.logs { logs.borrow_mut().add(self.log_since(frame)) } else { 0 };
        let depth = self.depth.saturating_sub(self.slot(frame, DEPTH_START).address() as u32);
        self.tables
            .add(id, Answer { values, log, depth, has_cycle: self.heap.has_cycle_in_proof() });
        let is_counting = self.tables.all[id as usize].tally.is_some_and(|tally| !tally.loops);
        // Prolog goes on past a ground call's answer, and a scout must follow it there.
        if values == Term::atom(sym::TUPLE) && !is_counting && !self.settings.scouts {
            self.tables.all[id as usize].is_settled = true;
            let generator =
                self.tables.all[id as usize].generator.filter(|_| self.tables.is_newest(id));
            generator.into_iter().for_each(|height| _ = self.cut(height + 1));
        }
        at::FAIL
    }

    /// With the generator's choice on top, and the call's variables in the first register.
    pub(super) fn finish_generator(&mut self, id: u32) -> usize {
        if self.tables.is_leader(id) {
            if let Some((table, consumer)) = self.tables.next_work(id) {
                return self.resume_consumer(table, consumer);
            }
            self.tables.complete(id);
        }
        self.tables.all[id as usize].generator = None;
        self.pop_choice();
        match self.tables.all[id as usize].tally.filter(|_| self.needs_clauses(id)) {
            Some(Tally { predicate, .. }) => {
                self.load_arguments(predicate, self.regs[1]);
                self.call_next(predicate, 0)
            }
            None => self.consume(id, self.regs[0], 0, UNREGISTERED),
        }
    }

    fn resume_consumer(&mut self, table: u32, index: u32) -> usize {
        let Consumer { state, ref log, depth, next, has_cycle } =
            self.tables.all[table as usize].consumers[index as usize];
        let (start, before) = (self.log.len(), self.heap.cells.len());
        self.log.extend_from_slice(log);
        self.heap.set_pending(Cell::NIL);
        self.heap.set_cycle_in_proof(has_cycle);
        let state = self.heap.restore(state);
        self.charge(self.heap.cells.len() - before);
        let continuation = self.heap.arg(state, 1);
        if let Some(frame) = self.answer_frame(continuation) {
            // An exception must find the catchers around the leader.
            self.heap.cells[frame + 2] = self.continuation;
            self.heap.cells[frame + 3 + LOG_START] = Cell::count(start);
        }
        (self.continuation, self.depth) = (continuation, depth);
        self.consume(table, self.heap.arg(state, 0), next, index)
    }

    pub(super) fn truncate_current_table(&mut self) {
        if let Some(frame) =
            self.has_tables().then(|| self.answer_frame(self.continuation)).flatten()
        {
            let table = self.slot(frame, TABLE).address();
            self.tables.all[table].is_truncated = true;
        }
    }

    /// An exception is about to drop the choices above `height`.
    pub(super) fn abandon_tables_above(&mut self, height: usize) {
        let generator = |choice: &super::choice::Choice| match choice.alternative {
            Alternative::Generator { table } => Some(table),
            _ => None,
        };
        self.choices[height..]
            .iter()
            .find_map(generator)
            .into_iter()
            .for_each(|oldest| self.tables.abandon(oldest));
    }
}
