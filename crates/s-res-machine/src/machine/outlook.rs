//! Reads the continuation for what would notice another order of search: the cuts and bags that
//! are pending, and the goals that the analysis does not call logical.

use std::rc::Rc;

use s_res_builtin::{Meaning, Namespace};
use s_res_logic::{Hazards, Logic};
use s_res_term::{Set, Shape, Symbol, Terms, Visited, sym};

use crate::code::{Rest, at};
use crate::core::Core;
use crate::core::choice::Alternative;
use crate::heap::Cell;
use crate::heap::cell::Barrier;

/// Who takes the answers of a call.
#[derive(Clone, Copy, PartialEq)]
pub enum Audience {
    /// It cares for neither their order nor their repeats.
    Any,
    Bag,
    /// The table that this frame fills.
    Table(usize),
    /// A cut or an exception may keep the first of them and drop the rest.
    Commit,
}

pub fn of_goal(core: &mut Core) -> Hazards {
    // SICP's queries have no cut and no catch, and its filters wait.
    if core.is_sicp() { Hazards::NONE } else { core.job.logic(&mut core.heap.store).hazards }
}

pub fn of_predicate(core: &mut Core, predicate: Symbol) -> Hazards {
    if core.is_sicp() {
        Hazards::NONE
    } else {
        core.job.logic(&mut core.heap.store).of_predicate(Some(predicate))
    }
}

/// The hazards of the goals that a frame has yet to run.
fn of_frame(core: &mut Core, logic: &Logic, (frame, resume): (usize, usize)) -> Hazards {
    let store = &mut core.heap.store;
    match core.job.code.rests.get(&resume) {
        Some(&Rest::Literals(list)) => {
            store.items(list).0.into_iter().map(|it| logic.of_literal(store, it)).collect()
        }
        Some(&Rest::Library(predicate)) => logic.of_predicate(Some(predicate)),
        Some(Rest::Values) => of_terms(core, logic, core.slots(frame).to_vec()),
        None => Hazards::NONE,
    }
}

fn of_terms(core: &Core, logic: &Logic, mut goals: Vec<Cell>) -> Hazards {
    let (heap, mut hazards, mut visited) = (&core.heap, Hazards::NONE, Visited::default());
    while let Some(goal) = goals.pop() {
        hazards |= match heap.shape(goal) {
            Shape::Compound(sym::AND | sym::LITERAL) => {
                goals.extend(
                    heap.arguments(goal)
                        .into_iter()
                        .filter(|&part| visited.is_new(heap.walk(part))),
                );
                Hazards::NONE
            }
            Shape::Atom(symbol) | Shape::Compound(symbol) => {
                match core.job.context.meaning(&heap.store, symbol, Namespace::Program) {
                    Meaning::Lacking => Hazards::THROWS,
                    Meaning::Control(_) => {
                        logic.of_predicate(Some(symbol)) | logic.of_predicate(None)
                    }
                    _ => logic.of_predicate(Some(symbol)),
                }
            }
            Shape::Var(_) => logic.of_predicate(None),
            _ => Hazards::NONE,
        };
    }
    hazards
}

/// The frame after the one at an address.
fn outer(core: &Core, frame: Option<(usize, usize)>) -> Option<(usize, usize)> {
    core.frames(frame.map_or(core.continuation, |(frame, _)| core.heap.cells[frame + 2])).next()
}

/// A call of `predicate` is being made. If `is_careful`, any error counts as a `throw`.
pub fn audience(core: &mut Core, predicate: Symbol, is_careful: bool) -> Audience {
    let goal = of_goal(core);
    if core.is_sicp() || (goal.is_logical_throughout() && !is_careful) {
        return Audience::Any;
    }
    let job = Rc::clone(&core.job);
    let logic = job.logic(&mut core.heap.store);
    let fatal = if is_careful { Hazards::ERRS } else { Hazards::THROWS };
    let alarming = if goal.meets(Hazards::CATCHES) { Hazards::ERRS } else { fatal };
    let (mut hazards, mut frame) = (logic.of_predicate(Some(predicate)), None);
    while let Some((address, resume)) = outer(core, frame) {
        frame = Some((address, resume));
        core.meter.charge(2);
        if resume == at::NEW_ANSWER {
            return Audience::Table(address);
        } else if goal.meets(alarming) && !hazards.meets(fatal) {
            hazards |= of_frame(core, &logic, (address, resume));
        }
        match core.barriers_in(address).max_by_key(|(height, _)| *height) {
            // A probe only asks whether the commitment is reached.
            Some((height, _)) if height < core.choices.floor => return Audience::Any,
            Some((_, Barrier::Cut)) => return Audience::Commit,
            Some(_) if hazards.meets(alarming) => return Audience::Commit,
            Some((height, Barrier::Opaque)) if core.choices.is_findall(height) => {
                return Audience::Bag;
            }
            Some((_, Barrier::Opaque)) => return Audience::Any,
            _ => {}
        }
    }
    if hazards.meets(fatal) && core.choices.floor == 0 { Audience::Commit } else { Audience::Any }
}

/// What turns on a branch that is given up.
pub struct Governed {
    /// The lowest choice whose fate does.
    pub height: usize,
    /// The branch, or a choice that goes with it, might have thrown.
    pub may_throw: bool,
}

/// `own` is the hazards of the call that is given up. A choice that goes with it might have
/// committed in its turn, as the outer half of `\+ \+ G` does, so its continuation counts too.
pub fn governed(core: &mut Core, own: Hazards) -> Governed {
    let (goal, job) = (of_goal(core), Rc::clone(&core.job));
    let logic = goal.meets(Hazards::THROWS).then(|| job.logic(&mut core.heap.store));
    let (mut height, mut next) = (core.choices.height(), core.choices.height());
    let (mut continuation, mut seen, mut hazards) = (core.continuation, Set::default(), own);
    loop {
        let is_first = next == core.choices.height();
        let unseen = || {
            core.frames_in_table(continuation)
                .take_while(|(frame, _)| is_first || !seen.contains(frame))
        };
        let barriers = unseen().flat_map(|(frame, _)| core.barriers_in(frame));
        let commits =
            barriers.filter(|(_, kind)| *kind != Barrier::Catch || goal.meets(Hazards::CATCHES));
        height = commits.map(|(height, _)| height).fold(height, usize::min);
        if logic.is_some() || !is_first {
            for frame in unseen().collect::<Vec<_>>() {
                seen.insert(frame.0);
                if let Some(logic) = logic.as_ref().filter(|_| !hazards.meets(Hazards::THROWS)) {
                    hazards |= of_frame(core, logic, frame);
                }
            }
        }
        if next <= height {
            return Governed { height, may_throw: hazards.meets(Hazards::THROWS) };
        }
        next -= 1;
        continuation = core.choices.stack[next].continuation;
        if let (
            Alternative::Clauses { predicate, .. } | Alternative::Indexed { predicate, .. },
            Some(logic),
        ) = (core.choices.stack[next].alternative, &logic)
        {
            let symbol = job.code.predicates[predicate as usize].symbol;
            hazards |=
                logic.of_predicate(Some(symbol).filter(|_| predicate != crate::code::UNIVERSAL));
        }
    }
}
