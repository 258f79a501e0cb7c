//! Calls of the predicates that the run has changed. Their clauses are run from their terms.

use s_res_builtin::{Cursor, Origin};
use s_res_term::{Terms, sym};

use super::choice::Alternative;
use super::meta::wrap_literals;
use super::state::Core;
use crate::code::at;
use crate::heap::Cell;
use crate::log::ASSERTED;

impl Core<'_> {
    pub(super) fn enter_changed(&mut self, atom: Cell) -> usize {
        self.regs[0] = atom;
        let cursor = self.world.database.cursor(&mut self.heap, atom);
        cursor.map_or(at::FAIL, |cursor| self.next_changed(cursor))
    }

    /// With the call in the first register, and no choice left for it.
    pub fn next_changed(&mut self, cursor: Cursor) -> usize {
        let Some((_, stored, rest)) = self.world.database.next(cursor) else { return at::FAIL };
        let (height, atom, before) = (self.choices.height(), self.regs[0], self.heap.cells.len());
        rest.into_iter().for_each(|rest| self.push_choice(Alternative::Changed(rest), 1));
        let store = &mut self.heap.store;
        let (holds, body) = match store.args_of(stored.term, sym::NECK) {
            Some([head, body]) => {
                let is_loaded = matches!(stored.origin, Origin::Loaded(_));
                let body = if is_loaded { wrap_literals(store, body) } else { body };
                let rule = store.compound(sym::NECK, &[head, body]);
                let rule = self.heap.load(rule);
                (self.heap.unify(self.heap.arg(rule, 0), atom), Some(self.heap.arg(rule, 1)))
            }
            None => (self.heap.unify_stored(atom, stored.term), None),
        };
        self.meter.charge(self.heap.cells.len() - before);
        match stored.origin {
            _ if !holds => return at::FAIL,
            Origin::Loaded(id) => self.log.entries.push(id),
            Origin::Asserted(by) => self.log.entries.extend([
                ASSERTED,
                stored.term.to_bits(),
                by.map_or(0, |id| id + 1),
            ]),
        }
        body.map_or(at::PROCEED, |body| self.solve_body(body, height))
    }
}
