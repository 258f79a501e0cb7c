//! Coinductive calls. A call that unifies with an ancestor, by way of a guarded step, may close a
//! cycle. Ancestors are frames of the continuation, so an assumption lasts exactly as long as
//! the call that made it, and a call from an inductive predicate starts with none.

use s_res_builtin::{Host, pending, term_variables};
use s_res_term::{ClauseId, Set, Terms, sym};

use crate::code::{PredicateId, at};
use crate::core::choice::{Alternative, Choice};
use crate::core::{Core, fingerprint};
use crate::heap::Cell;
use crate::heap::cell::Barrier;
use crate::log::{CYCLE, OPEN};
use crate::settings::Settings;
use crate::signal::{Gaps, Signal};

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
/// The height of the choice that stands for its assumption, if it has one.
const ASSUMPTION: usize = 7;

type Slots = [Cell; 8];

/// How a call stands to its ancestors.
#[derive(Default)]
struct Meeting {
    /// The frames with which a cycle may close, and their distances.
    closable: Vec<(usize, u32)>,
    /// A guarded ancestor with the very same atom.
    identical: Option<(usize, u32)>,
    unguarded: bool,
    /// An unguarded ancestor has the very same atom, so going on could find nothing new.
    stuck: bool,
}

#[derive(Default)]
pub struct Coinduction {
    /// The clauses at which a cycle was turned down for want of a guard.
    pub unguarded_at: Set<Option<ClauseId>>,
    has_reported_irregular: bool,
}

impl Coinduction {
    /// `None` once it is time to enter the clauses.
    pub fn call(
        &mut self,
        core: &mut Core,
        settings: &Settings,
        id: PredicateId,
        after: usize,
    ) -> Option<usize> {
        let atom = core.called_atom(id);
        let slots = slots_for(core, settings, atom, after);
        let depth = slots[DEPTH].address();
        // An open goal is no proof, so a negation cannot use one; nor can a cut, if a lemma is to close it.
        let hides = |kind| kind == Barrier::Opaque || (kind == Barrier::Cut && !settings.observes);
        let horizon =
            settings.horizon.filter(|_| !core.pending_barriers().any(|(_, kind)| hides(kind)));
        let mut meeting = meet(core, &slots);
        if meeting.unguarded {
            self.unguarded_at.insert(core.clause_at(after));
        }
        if horizon.is_some() && settings.observes {
            meeting = Meeting {
                stuck: meeting.stuck && meeting.identical.is_none(),
                ..Meeting::default()
            };
        }
        if let Some((frame, distance)) =
            meeting.identical.or_else(|| close_for_good(core, &slots, &meeting))
        {
            assume(core, frame, distance);
            Some(at::PROCEED)
        } else if meeting.stuck {
            Some(at::FAIL)
        } else if !meeting.closable.is_empty() || meeting.unguarded {
            Some(try_ancestors(core, id, slots, &meeting))
        } else if horizon.is_some_and(|horizon| depth > horizon) {
            Some(leave_open(core, atom))
        } else if depth > LONG_BRANCH
            && settings.horizon.is_none()
            && !std::mem::replace(&mut self.has_reported_irregular, true)
        {
            let recall = core.call_next(id, after);
            Some(core.raise(Signal::Irregular(core.clause_at(after)), recall))
        } else {
            open_frame(core, slots);
            None
        }
    }
}

/// Its variables are watched, since a step that looks at one does not see what it will be.
fn leave_open(core: &mut Core, atom: Cell) -> usize {
    term_variables(&core.heap, atom).into_iter().for_each(|variable| core.heap.watch(variable));
    let open = core.heap.structure(sym::OPEN, &[atom]);
    pending::push(&mut core.heap, open);
    core.log.entries.push(OPEN);
    at::PROCEED
}

fn open_frame(core: &mut Core, mut slots: Slots) {
    if core.job.code.commits_to_assumptions {
        slots[ASSUMPTION] = Cell::count(core.choices.height());
        core.push_choice(Alternative::Assumption { is_doubted: false }, 0);
    }
    slots[CHOICES] = Cell::count(core.choices.made as usize);
    core.push_frame(at::LEAVE_COINDUCTIVE, &slots);
}

/// Takes the ancestor at `frame` to hold. A cut on the way back to it may drop a choice for
/// that, so that the ancestor fails only because it was assumed.
fn assume(core: &mut Core, frame: usize, distance: u32) {
    core.log.entries.push(CYCLE | distance);
    core.heap.set_cycle_in_proof(true);
    if !core.job.code.commits_to_assumptions {
        return;
    }
    let between = core.frames(core.continuation).take_while(|&(other, _)| other != frame);
    let lowest =
        between.flat_map(|(other, _)| core.barriers_in(other)).map(|(height, _)| height).min();
    let is_real = |choice: &Choice| !matches!(choice.alternative, Alternative::Assumption { .. });
    let prunes = lowest
        .and_then(|lowest| core.choices.stack.get(lowest..))
        .is_some_and(|it| it.iter().any(is_real));
    let height = core.slot(frame, ASSUMPTION).address();
    if let Some(Alternative::Assumption { is_doubted }) =
        core.choices.stack.get_mut(height).map(|it| &mut it.alternative)
    {
        *is_doubted |= prunes;
    }
}

fn slots_for(core: &Core, settings: &Settings, atom: Cell, after: usize) -> Slots {
    let nearest = core
        .frames(core.continuation)
        .find(|(_, resume)| *resume == at::LEAVE_COINDUCTIVE)
        .map(|(frame, _)| frame);
    let inherited = |slot| nearest.map_or(0, |frame| core.slot(frame, slot).address());
    let link = core.job.code.links.get(&after).zip(nearest);
    let guarded = link.is_some_and(|(&guarded, _)| guarded || settings.unguarded);
    let (fingerprint, whole) = fingerprint(&core.heap, atom);
    [
        atom,
        link.map_or(Cell::NIL, |(_, frame)| Cell::structure(frame)),
        Cell::count(inherited(GUARDS) + usize::from(guarded)),
        Cell::count(inherited(DEPTH) + 1),
        Cell::count(inherited(UNROLLINGS)),
        if whole { Cell::count((fingerprint >> 4) as usize) } else { Cell::NIL },
        Cell::count(core.choices.made as usize),
        Cell::NIL,
    ]
}

fn meet(core: &mut Core, slots: &Slots) -> Meeting {
    let (mut meeting, mut caller, mut distance) = (Meeting::default(), slots[CALLER], 0);
    while caller != Cell::NIL && meeting.identical.is_none() {
        let frame = caller.address();
        let guarded = core.slot(frame, GUARDS) != slots[GUARDS];
        match core.heap.unifier(slots[ATOM], core.slot(frame, ATOM)) {
            Some(bound) if guarded && bound.is_empty() => {
                meeting.identical = Some((frame, distance))
            }
            Some(_) if guarded => meeting.closable.push((frame, distance)),
            Some(bound) => {
                (meeting.unguarded, meeting.stuck) = (true, meeting.stuck || bound.is_empty())
            }
            None => {}
        }
        (caller, distance) = (core.slot(frame, CALLER), distance + 1);
    }
    // Each comparison may have walked as far as the branch is long.
    core.meter.charge(distance as usize * (8 + distance as usize / 8));
    meeting
}

/// Closes the one cycle of a call that repeats its ancestor's with no choice in between, if that
/// leaves no variable: unrolling it further could only give the same tree.
fn close_for_good(core: &mut Core, slots: &Slots, meeting: &Meeting) -> Option<(usize, u32)> {
    let &[(frame, distance)] = &meeting.closable[..] else { return None };
    let repeats = slots[FINGERPRINT] != Cell::NIL
        && [FINGERPRINT, CHOICES].iter().all(|&slot| core.slot(frame, slot) == slots[slot]);
    let (atom, ancestor) = (slots[ATOM], core.slot(frame, ATOM));
    let is_ground = repeats
        && pending::is_empty(&core.heap)
        && core.heap.tentatively(true, |heap| {
            heap.unify(atom, ancestor) && term_variables(heap, atom).is_empty()
        });
    (is_ground && core.heap.unify(atom, ancestor)).then_some((frame, distance))
}

fn try_ancestors(core: &mut Core, id: PredicateId, slots: Slots, meeting: &Meeting) -> usize {
    core.regs[..slots.len()].copy_from_slice(&slots);
    let pair = |&(frame, distance): &(usize, u32)| {
        [Cell::structure(frame), Cell::count(distance as usize)]
    };
    core.regs[slots.len()] =
        core.heap.new_list(&meeting.closable.iter().flat_map(pair).collect::<Vec<_>>());
    core.push_choice(Alternative::Ancestors { predicate: id }, slots.len() + 1);
    at::FAIL
}

/// With the choice on top, and in the registers the call's slots and the ancestors left.
pub fn next_ancestor(
    core: &mut Core,
    settings: &Settings,
    gaps: &mut Gaps,
    id: PredicateId,
) -> usize {
    let mut slots: Slots = std::array::from_fn(|i| core.regs[i]);
    if let Some((frame, rest)) = core.heap.pair(core.regs[slots.len()], sym::CONS) {
        core.pop_choice();
        core.regs[slots.len()] = core.heap.arg(rest, 1);
        core.push_choice(Alternative::Ancestors { predicate: id }, slots.len() + 1);
        assume(core, frame.address(), core.heap.arg(rest, 0).address() as u32);
        let ancestor = core.slot(frame.address(), ATOM);
        return if core.heap.unify(slots[ATOM], ancestor) { at::PROCEED } else { at::FAIL };
    }
    core.pop_choice();
    if slots[UNROLLINGS].address() >= settings.unrollings {
        (gaps.unrolling, core.regs[0]) = (true, Cell::NIL);
        return at::GIVE_UP;
    }
    slots[UNROLLINGS] = Cell::count(slots[UNROLLINGS].address() + 1);
    open_frame(core, slots);
    core.enter_atom(id, slots[ATOM])
}
