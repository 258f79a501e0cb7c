//! Notices a call that is a variant of one of its ancestors, which is what makes depth-first search
//! loop. Watching is slow, so it is done in windows that grow with the run: a loop goes on for
//! ever, so some window sees it. A deep recursion whose calls differ is never taken for one.

use std::hash::BuildHasher;

use s_res_term::{ClauseId, Map, Shape, Symbol, Term, Terms};

use super::{Machine, Signal};
use crate::code::{PredicateId, at};
use crate::heap::Cell;
use crate::heap::cell::Barrier;

const FIRST_WINDOW: u64 = 256;
/// How many cells of a call its fingerprint covers.
const PRINTED: usize = 24;

#[derive(Clone, Copy, Debug)]
pub struct Loop {
    /// The relation to table, if that would help.
    pub relation: Option<Symbol>,
    pub predicate: Symbol,
    /// The clause that makes the call.
    pub clause: Option<ClauseId>,
    /// No answer came between the two calls, so none ever will.
    pub is_barren: bool,
    /// No cut can end it.
    pub is_certain: bool,
}

struct Call {
    parent: Option<usize>,
    depth: usize,
    has_exited: bool,
}

#[derive(Default)]
pub struct Watch {
    /// The work left in this window.
    left: u64,
    next_window: u64,
    /// The number of the window's first call.
    first: usize,
    calls: Vec<Call>,
    /// The ancestors of the latest call, by depth.
    path: Vec<usize>,
    /// The outermost ancestor, or else the latest call, with each fingerprint; the latest with each exact form.
    by_fingerprint: Map<u64, usize>,
    by_variant: Map<Term, usize>,
    spirals: s_res_term::Set<ClauseId>,
}

impl Watch {
    pub fn is_open(&self) -> bool {
        self.left > 0
    }

    /// Opens a window whenever the steps have doubled. Memory that grows is a sign of a loop, too.
    pub fn schedule(&mut self, steps: u64, ratio: u64, bytes: usize) {
        if steps >= self.next_window {
            let left = FIRST_WINDOW.max(steps / ratio).max(bytes as u64 / 8192).min(1 << 22);
            let (first, spirals) =
                (self.first + self.calls.len(), std::mem::take(&mut self.spirals));
            *self = Self {
                left,
                next_window: 2 * steps + 4 * FIRST_WINDOW,
                first,
                spirals,
                ..Self::default()
            };
        } else {
            // A window in which only the library runs must end as well.
            self.left = self.left.saturating_sub(16);
        }
    }

    fn enter(&mut self, parent: Option<usize>) -> usize {
        let depth = parent.map_or(0, |parent| self.calls[parent].depth + 1);
        self.path.resize(depth, usize::MAX);
        // After backtracking into a call that had exited, the path leads elsewhere.
        let mut ancestor = parent;
        while let Some(call) = ancestor.filter(|&call| self.path[self.calls[call].depth] != call) {
            self.path[self.calls[call].depth] = call;
            ancestor = self.calls[call].parent;
        }
        self.calls.push(Call { parent, depth, has_exited: false });
        self.path.push(self.calls.len() - 1);
        self.calls.len() - 1
    }

    fn is_ancestor(&self, call: usize) -> bool {
        self.path.get(self.calls[call].depth) == Some(&call)
    }
}

impl Machine<'_> {
    /// A hash that variants share, and whether it covers the whole atom.
    pub(super) fn fingerprint(&self, atom: Cell) -> (u64, bool) {
        let (mut queue, mut length) = ([Cell::NIL; PRINTED], 1);
        let (mut words, mut whole) = ([0; PRINTED], true);
        queue[0] = self.heap.deref(atom);
        for i in 0..PRINTED {
            words[i] = match self.heap.shape(queue[i]) {
                Shape::Var(_) => {
                    8 * queue.iter().position(|&earlier| earlier == queue[i]).unwrap_or(i) as u64
                }
                Shape::Compound(symbol) => {
                    let arity = self.heap.store.arity(symbol);
                    whole &= length + arity <= PRINTED;
                    for j in 0..arity.min(PRINTED - length) {
                        queue[length] = self.heap.deref(self.heap.arg(queue[i], j));
                        length += 1;
                    }
                    Cell::header(symbol).0
                }
                _ if queue[i].is_pointer() => {
                    whole = false;
                    1
                }
                _ => queue[i].0,
            };
        }
        (
            std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default()
                .hash_one(&words[..length]),
            whole,
        )
    }

    pub(super) fn watch_call(&mut self, id: PredicateId, after: usize) -> Option<usize> {
        let marker = self
            .frames(self.continuation)
            .take(32)
            .find(|(_, resume)| *resume == at::LEAVE_WATCHED);
        let parent = marker.and_then(|(frame, _)| self.watched_call(frame));
        let (call, atom) = (self.watch.enter(parent), self.called_atom(id));
        self.push_frame(at::LEAVE_WATCHED, &[Cell::count(self.watch.first + call)]);
        self.watch.left -= 1;
        // The exact form costs the size of the call, so it is taken only from the second round on.
        let fingerprint = self.fingerprint(atom).0;
        let similar = self.watch.by_fingerprint.get(&fingerprint);
        if !similar.is_some_and(|&similar| self.watch.is_ancestor(similar)) {
            self.watch.by_fingerprint.insert(fingerprint, call);
            return None;
        }
        // A call that this window cannot afford twice is left to a later, larger one.
        if !self.heap.is_within(atom, 16 * self.watch.left as usize) {
            self.watch.left = 0;
            return None;
        }
        let (variant, work) = self.heap.save(atom, Cell::NIL);
        self.watch.left = self.watch.left.saturating_sub(work as u64 / 16);
        let ancestor = self
            .watch
            .by_variant
            .insert(variant, call)
            .filter(|&earlier| self.watch.is_ancestor(earlier))?;
        let (relation, is_barren) = (self.relation(id), !self.watch.calls[ancestor].has_exited);
        let found = self.found_loop(Some(relation), relation, self.clause_at(after), is_barren);
        self.watch.left = 0;
        let recall = self.call_next(id, after);
        Some(self.raise(found, recall))
    }

    fn found_loop(
        &self,
        relation: Option<Symbol>,
        predicate: Symbol,
        clause: Option<ClauseId>,
        is_barren: bool,
    ) -> Signal {
        // `findall` prunes nothing, but its barrier does not say so; the search allows for that.
        let is_certain =
            is_barren || self.pending_barriers().all(|(_, kind)| kind == Barrier::Catch);
        Signal::Loop(Loop { relation, predicate, clause, is_barren, is_certain })
    }

    fn watched_call(&self, frame: usize) -> Option<usize> {
        self.slot(frame, 0)
            .address()
            .checked_sub(self.watch.first)
            .filter(|&call| call < self.watch.calls.len())
    }

    pub(super) fn leave_watched(&mut self) -> usize {
        self.watched_call(self.frame)
            .into_iter()
            .for_each(|call| self.watch.calls[call].has_exited = true);
        at::PROCEED
    }

    /// A clause was entered whose first literal is an instance of its head.
    pub(super) fn spiral(
        &mut self,
        clause: ClauseId,
        barren: bool,
        grows: bool,
        next: usize,
    ) -> usize {
        if self.settings.watches.is_none() || !self.watch.spirals.insert(clause) {
            return next;
        }
        let (store, literal) = (&self.heap.store, self.context.program.clause(clause).body[0]);
        let by_first_item = store
            .args_of(literal, s_res_term::sym::CONS)
            .and_then(|[first, _]| store.functor(first));
        let relation =
            by_first_item.filter(|&name| store.arity(name) == 0).or(store.functor(literal));
        match relation.filter(|relation| !self.settings.tabled.contains(relation)) {
            Some(relation) => self.raise(
                self.found_loop((!grows).then_some(relation), relation, Some(clause), barren),
                next,
            ),
            None => next,
        }
    }

    pub(super) fn open_first_window(&mut self) {
        self.watch.next_window = 0;
        if let Some(ratio) = self.settings.watches {
            self.watch.schedule(self.steps, ratio, 0);
        }
    }
}
