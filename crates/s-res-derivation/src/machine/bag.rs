//! Tables inside a `findall`. A table drops repeated answers and a bag counts them, so where the
//! program has not asked for a table, it may stand in only for a call that loops or that repeats
//! nothing. Such calls get tables of their own, which find that out; the others run their clauses.

use super::Machine;
use super::choice::Alternative;
use super::tabling::TABLE;
use crate::code::{Branch, PredicateId, at};
use crate::heap::cell::Barrier;

/// What a table knows of its call's depth-first search.
#[derive(Clone, Copy)]
pub struct Tally {
    pub predicate: PredicateId,
    pub loops: bool,
    pub repeats: bool,
}

impl Tally {
    pub fn new(predicate: PredicateId) -> Self {
        Self { predicate, loops: false, repeats: false }
    }
}

/// What counts the answers of the call that is being made.
enum Counter {
    Bag,
    Table(usize),
}

impl Machine<'_> {
    fn counter(&self) -> Option<Counter> {
        self.bags.last()?;
        for (frame, resume) in self.frames(self.continuation) {
            if resume == at::NEW_ANSWER {
                let table = self.slot(frame, TABLE).address();
                return self.tables.all[table].tally.map(|_| Counter::Table(table));
            }
            let opaque = self.barriers_in(frame).filter(|(_, kind)| *kind == Barrier::Opaque);
            if let Some(height) = opaque.map(|(height, _)| height).max() {
                let alternative = self.choices.get(height)?.alternative;
                return matches!(alternative, Alternative::Branch(Branch::Findall))
                    .then_some(Counter::Bag);
            }
        }
        None
    }

    pub(super) fn counts_answers(&self, id: PredicateId) -> bool {
        // SICP's accumulations run over distinct matches.
        self.context.dialect.syntax != s_res_syntax::Syntax::Sicp
            && self.counter().is_some()
            && !self.context.program.tabled.contains(&self.relation(id))
    }

    /// Whether a bag would miss repeats if it took this table's answers.
    pub(super) fn needs_clauses(&self, table: u32) -> bool {
        let table = &self.tables.all[table as usize];
        table.tally.is_some_and(|tally| tally.repeats && !tally.loops)
            && table.position.is_none()
            && !table.is_truncated
            && matches!(self.counter(), Some(Counter::Bag))
    }

    /// A table that is used before it is complete is part of a loop.
    pub(super) fn pass_tally_up(&mut self, table: u32) {
        let table = &self.tables.all[table as usize];
        let (Some(below), is_open) = (table.tally, table.position.is_some()) else { return };
        if let Some(Counter::Table(caller)) = self.counter()
            && let Some(tally) = &mut self.tables.all[caller].tally
        {
            tally.loops |= below.loops || is_open;
            tally.repeats |= below.repeats;
        }
    }
}
