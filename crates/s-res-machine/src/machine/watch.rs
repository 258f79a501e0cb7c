//! Notices a call that is a variant of one of its ancestors, which is what makes depth-first search
//! loop. Watching is slow, so it is done in windows that grow with the run: a loop goes on for
//! ever, so some window sees it. A deep recursion whose calls differ is never taken for one.

use s_res_builtin::{call_state, pending};
use s_res_logic::Hazards;
use s_res_term::{ClauseId, Map, Set, Term, sym};

use super::outlook;
use crate::code::{Instr, PredicateId, at};
use crate::core::{Core, fingerprint};
use crate::heap::Cell;
use crate::settings::Settings;
use crate::signal::{Loop, Signal};

const FIRST_WINDOW: u64 = 256;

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
    /// The outermost ancestor, or else the latest call, with each fingerprint; the latest with each
    /// exact form, and with each state.
    by_fingerprint: Map<u64, usize>,
    by_variant: Map<Term, usize>,
    by_state: Map<Term, usize>,
    /// A call of this window has been reported that may only look like its ancestor.
    has_suspected: bool,
    spirals: Set<ClauseId>,
    /// That of the world in which those calls were made.
    version: u64,
}

impl Watch {
    pub fn is_open(&self) -> bool {
        self.left > 0
    }

    pub fn start(&mut self, steps: u64, ratio: Option<u64>) {
        self.next_window = 0;
        ratio.into_iter().for_each(|ratio| self.schedule(steps, ratio, 0));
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

    /// `None` unless the call repeats an ancestor.
    pub fn call(&mut self, core: &mut Core, id: PredicateId, after: usize) -> Option<usize> {
        let marker = core
            .frames(core.continuation)
            .take(32)
            .find(|(_, resume)| *resume == at::LEAVE_WATCHED);
        let parent = marker.and_then(|(frame, _)| self.watched_call(core, frame));
        let (call, atom) = (self.enter(parent), core.called_atom(id));
        core.push_frame(at::LEAVE_WATCHED, &[Cell::count(self.first + call)]);
        self.left -= 1;
        let same_state = self.repeated(core, call, atom)?;
        let (predicate, clause) = (core.relation(id), core.clause_at(after));
        let is_barren = same_state.is_some_and(|ancestor| !self.calls[ancestor].has_exited);
        let is_certain = is_barren || (same_state.is_some() && nothing_can_stop(core));
        let recall = core.call_next(id, after);
        Some(core.raise(
            Signal::Loop(Loop {
                relation: Some(predicate),
                predicate,
                clause,
                is_barren,
                is_certain,
            }),
            recall,
        ))
    }

    /// If there is a repeat to report: the ancestor whose whole state it has, if any.
    fn repeated(&mut self, core: &mut Core, call: usize, atom: Cell) -> Option<Option<usize>> {
        if std::mem::replace(&mut self.version, core.world.version) != self.version {
            (self.by_fingerprint, self.by_variant, self.by_state) = Default::default();
        }
        // The exact form costs the size of the call, so it is taken only from the second round on.
        let fingerprint = fingerprint(&core.heap, atom).0;
        if !self.by_fingerprint.get(&fingerprint).is_some_and(|&similar| self.is_ancestor(similar))
        {
            self.by_fingerprint.insert(fingerprint, call);
            return None;
        }
        // A call that this window cannot afford twice is left to a later, larger one.
        if !core.heap.is_within(atom, 16 * self.left as usize) {
            self.left = 0;
            return None;
        }
        let (variant, work) = core.heap.save(atom, Cell::NIL);
        self.left = self.left.saturating_sub(work as u64 / 8);
        let like =
            self.by_variant.insert(variant, call).filter(|&earlier| self.is_ancestor(earlier));
        // Calls that look alike mostly differ in their domains, which are costly to compare.
        let has_domains = pending::has_open_numbers(&mut core.heap);
        like.or((!has_domains).then_some(call))?;
        let (state, like) = (call_state(&mut core.heap, atom), like.filter(|_| !has_domains));
        self.left = self.left.saturating_sub(core.heap.work);
        let same = self.by_state.insert(state, call).filter(|&earlier| self.is_ancestor(earlier));
        if same.is_some() {
            self.left = 0;
        }
        (same.is_some() || (like.is_some() && !std::mem::replace(&mut self.has_suspected, true)))
            .then_some(same)
    }

    fn watched_call(&self, core: &Core, frame: usize) -> Option<usize> {
        core.slot(frame, 0)
            .address()
            .checked_sub(self.first)
            .filter(|&call| call < self.calls.len())
    }

    pub fn leave(&mut self, core: &Core) {
        self.watched_call(core, core.frame)
            .into_iter()
            .for_each(|call| self.calls[call].has_exited = true);
    }

    /// A clause was entered; `instr` says if its first literal is an instance of its head.
    pub fn spiral(
        &mut self,
        core: &mut Core,
        settings: &Settings,
        instr: Instr,
        next: usize,
    ) -> usize {
        let Instr::Spiral { clause, barren, grows } = instr else { return next };
        if settings.watches.is_none() || !self.spirals.insert(clause) {
            return next;
        }
        let (store, literal) = (&core.heap.store, core.job.context.program.clause(clause).body[0]);
        let by_first_item =
            store.args_of(literal, sym::CONS).and_then(|[first, _]| store.functor(first));
        let relation =
            by_first_item.filter(|&name| store.arity(name) == 0).or(store.functor(literal));
        let Some(predicate) = relation.filter(|it| !settings.tabled.contains(it)) else {
            return next;
        };
        let (relation, is_certain) =
            ((!grows).then_some(predicate), barren || nothing_can_stop(core));
        core.raise(
            Signal::Loop(Loop {
                relation,
                predicate,
                clause: Some(clause),
                is_barren: barren,
                is_certain,
            }),
            next,
        )
    }
}

/// Whether no answer of a loop can end the run. `findall` prunes nothing, but its barrier does not say so.
fn nothing_can_stop(core: &mut Core) -> bool {
    core.pending_barriers().next().is_none() && !outlook::of_goal(core).meets(Hazards::THROWS)
}
