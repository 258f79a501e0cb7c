//! Coinductive calls. A call that unifies with an ancestor, by way of a guarded step, may close a
//! cycle. Ancestors are frames of the continuation, so an assumption lasts exactly as long as
//! the call that made it, and a call from an inductive predicate starts with none.

use s_res_builtin::{pending, term_variables};
use s_res_term::{Terms, sym};

use super::choice::Alternative;
use super::{Machine, Signal};
use crate::code::{Code, PredicateId, at};
use crate::heap::Cell;
use crate::heap::cell::Barrier;
use crate::log::{CYCLE, OPEN};

/// A branch with this many coinductive calls and no cycle may be irregular.
const LONG_BRANCH: usize = 40;

/// The slots of a coinductive call's frame.
const ATOM: usize = 0;
/// The frame of the coinductive call that made this one, if a cycle may pass between them.
const CALLER: usize = 1;
/// How many guarded steps, coinductive calls and unrollings the branch has up to here.
const GUARDS: usize = 2;
const DEPTH: usize = 3;
const UNROLLINGS: usize = 4;
/// The fingerprint of the whole atom as it was called, and the choices made by then.
const FINGERPRINT: usize = 5;
const CHOICES: usize = 6;

type Slots = [Cell; 7];

/// How a call stands to its ancestors.
#[derive(Default)]
struct Meeting {
    /// The frames with which a cycle may close, and their distances.
    closable: Vec<(usize, u32)>,
    /// The distance to a guarded ancestor with the very same atom.
    identical: Option<u32>,
    unguarded: bool,
    /// An unguarded ancestor has the very same atom, so going on could find nothing new.
    stuck: bool,
}

impl Machine<'_> {
    /// `None` once it is time to enter the clauses.
    pub(super) fn coinductive_call(&mut self, id: PredicateId, after: usize) -> Option<usize> {
        let atom = self.called_atom(id);
        let slots = self.slots_for(atom, after);
        let depth = slots[DEPTH].address();
        // An open goal is no proof, so a negation cannot use one; nor can a cut, if a lemma is to close it.
        let hides =
            |kind| kind == Barrier::Opaque || (kind == Barrier::Cut && !self.settings.observes);
        let horizon =
            self.settings.horizon.filter(|_| !self.pending_barriers().any(|(_, kind)| hides(kind)));
        let mut meeting = self.meet(&slots);
        if meeting.unguarded {
            self.unguarded_at.insert(self.clause_at(after));
        }
        if horizon.is_some() && self.settings.observes {
            meeting = Meeting {
                stuck: meeting.stuck && meeting.identical.is_none(),
                ..Meeting::default()
            };
        }
        if let Some(distance) = meeting.identical.or_else(|| self.close_for_good(&slots, &meeting))
        {
            self.log_cycle(distance);
            return Some(at::PROCEED);
        }
        if meeting.stuck {
            return Some(at::FAIL);
        }
        if !meeting.closable.is_empty() || meeting.unguarded {
            return Some(self.try_ancestors(id, slots, &meeting));
        }
        if horizon.is_some_and(|horizon| depth > horizon) {
            let open = self.heap.structure(sym::OPEN, &[atom]);
            pending::push(&mut self.heap, open);
            self.log.push(OPEN);
            return Some(at::PROCEED);
        }
        if depth > LONG_BRANCH
            && self.settings.horizon.is_none()
            && !std::mem::replace(&mut self.reported_irregular, true)
        {
            let recall = self.call_next(id, after);
            return Some(self.raise(Signal::Irregular(self.clause_at(after)), recall));
        }
        self.push_frame(at::LEAVE_COINDUCTIVE, &slots);
        None
    }

    fn log_cycle(&mut self, distance: u32) {
        self.log.push(CYCLE | distance);
        self.heap.set_cycle_in_proof(true);
    }

    fn slots_for(&self, atom: Cell, after: usize) -> Slots {
        let nearest = self
            .frames(self.continuation)
            .find(|(_, resume)| *resume == at::LEAVE_COINDUCTIVE)
            .map(|(frame, _)| frame);
        let inherited = |slot| nearest.map_or(0, |frame| self.slot(frame, slot).address());
        let link = self.code.links.get(&after).zip(nearest);
        let guarded = link.is_some_and(|(&guarded, _)| guarded || self.settings.unguarded);
        let (fingerprint, whole) = self.fingerprint(atom);
        [
            atom,
            link.map_or(Cell::NIL, |(_, frame)| Cell::structure(frame)),
            Cell::count(inherited(GUARDS) + usize::from(guarded)),
            Cell::count(inherited(DEPTH) + 1),
            Cell::count(inherited(UNROLLINGS)),
            if whole { Cell::count((fingerprint >> 4) as usize) } else { Cell::NIL },
            Cell::count(self.choices_made as usize),
        ]
    }

    fn meet(&mut self, slots: &Slots) -> Meeting {
        let (mut meeting, mut caller, mut distance) = (Meeting::default(), slots[CALLER], 0);
        while caller != Cell::NIL && meeting.identical.is_none() {
            let frame = caller.address();
            let guarded = self.slot(frame, GUARDS) != slots[GUARDS];
            match self.heap.unifier(slots[ATOM], self.slot(frame, ATOM)) {
                Some(bound) if guarded && bound.is_empty() => meeting.identical = Some(distance),
                Some(_) if guarded => meeting.closable.push((frame, distance)),
                Some(bound) => {
                    (meeting.unguarded, meeting.stuck) = (true, meeting.stuck || bound.is_empty())
                }
                None => {}
            }
            (caller, distance) = (self.slot(frame, CALLER), distance + 1);
        }
        // Each comparison may have walked as far as the branch is long.
        self.charge(distance as usize * (8 + distance as usize / 8));
        meeting
    }

    /// Closes the one cycle of a call that repeats its ancestor's with no choice in between, if that
    /// leaves no variable: unrolling it further could only give the same tree.
    fn close_for_good(&mut self, slots: &Slots, meeting: &Meeting) -> Option<u32> {
        let &[(frame, distance)] = &meeting.closable[..] else { return None };
        let repeats = slots[FINGERPRINT] != Cell::NIL
            && [FINGERPRINT, CHOICES].iter().all(|&slot| self.slot(frame, slot) == slots[slot]);
        let (atom, ancestor) = (slots[ATOM], self.slot(frame, ATOM));
        let is_ground = repeats
            && pending::is_empty(&self.heap)
            && self.heap.tentatively(|heap| {
                heap.unify(atom, ancestor) && term_variables(heap, atom).is_empty()
            });
        (is_ground && self.heap.unify(atom, ancestor)).then_some(distance)
    }

    fn try_ancestors(&mut self, id: PredicateId, slots: Slots, meeting: &Meeting) -> usize {
        self.regs[..slots.len()].copy_from_slice(&slots);
        let pairs = meeting.closable.iter().flat_map(|&(frame, distance)| {
            [self.slot(frame, ATOM), Cell::count(distance as usize)]
        });
        self.regs[slots.len()] = self.heap.new_list(&pairs.collect::<Vec<_>>());
        self.push_choice(Alternative::Ancestors { predicate: id }, slots.len() + 1);
        at::FAIL
    }

    /// With the choice on top, and in the registers the call's slots and the ancestors left.
    pub(super) fn next_ancestor(&mut self, code: &Code, id: PredicateId) -> usize {
        let mut slots: Slots = std::array::from_fn(|i| self.regs[i]);
        if let Some((ancestor, rest)) = self.heap.pair(self.regs[slots.len()], sym::CONS) {
            let last = self.saved.len() - 1;
            self.saved[last] = self.heap.arg(rest, 1);
            self.log_cycle(self.heap.arg(rest, 0).address() as u32);
            return if self.heap.unify(slots[ATOM], ancestor) { at::PROCEED } else { at::FAIL };
        }
        self.pop_choice();
        if slots[UNROLLINGS].address() >= self.settings.unrollings {
            self.gaps.unrolling = true;
            return self.cut_off();
        }
        slots[UNROLLINGS] = Cell::count(slots[UNROLLINGS].address() + 1);
        slots[CHOICES] = Cell::count(self.choices_made as usize);
        self.push_frame(at::LEAVE_COINDUCTIVE, &slots);
        self.load_arguments(id, slots[ATOM]);
        self.enter(code, id)
    }
}
