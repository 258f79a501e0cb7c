//! Takes the next entries from the log.

use s_res_builtin::pending;
use s_res_term::{Molecule, Terms};

use super::state::Replay;
use crate::heap::{Heap, Saved};
use crate::log;

impl<'a> Replay<'a> {
    fn rest_of_log(&self) -> &'a [u32] {
        self.nested.last().map_or(self.main, |range| &self.answer_logs.entries[range.clone()])
    }

    fn skip(&mut self, entries: usize) {
        match self.nested.last_mut() {
            Some(range) => range.start += entries,
            None => self.main = &self.main[entries..],
        }
    }

    pub(super) fn read(&mut self) -> Option<u32> {
        self.rest_of_log().first().copied().inspect(|_| self.skip(1))
    }

    /// The list of terms that comes next in the log.
    pub(super) fn read_bag(&mut self) -> Option<Molecule> {
        let announced = *self.rest_of_log().first()? as usize;
        self.max_bag = self.max_bag.filter(|&max| announced <= max);
        let (cells, length) = self.max_bag.and_then(|_| log::read_cells(self.rest_of_log()))?;
        self.skip(length);
        let heap = self.scratch.get_or_insert_with(|| Heap::over(self.code.ground.clone(), false));
        std::mem::swap(&mut heap.store, self.bindings.store);
        let list = heap.unpack_waiting(&cells);
        let waiting = pending::all(heap);
        let saved = heap.save(list, waiting).0;
        heap.clear();
        std::mem::swap(&mut heap.store, self.bindings.store);
        let (Saved { term, equations, pending }, copy) =
            (Saved::of(self.bindings.store, saved), self.bindings.fresh(saved));
        for equation in equations.into_iter().map(|equation| copy.with(equation)) {
            self.bindings
                .bind(self.bindings.arg(equation, 0).as_slot()?, self.bindings.arg(equation, 1));
        }
        let pending = self.bindings.store.list(&pending, s_res_term::Term::NIL);
        pending::repost(&mut self.bindings, copy.with(pending));
        Some(copy.with(term))
    }
}
