//! What a table knows of Prolog's own search for its call. A table drops repeated answers and has an
//! order of its own, so where a bag or a cut could tell, it may stand in only for a call that loops
//! or whose answers it has just as Prolog gives them. Such calls get tables that find this out.

use crate::code::at;
use crate::core::Core;
use crate::heap::cell::Barrier;

#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// Prolog's search for all its answers never ends.
    pub loops: bool,
    pub repeats: bool,
    /// Its answers may have come in another order than Prolog's, though it is not known to loop.
    pub is_shuffled: bool,
}

impl Tally {
    pub fn has_prologs_order(self) -> bool {
        !self.loops && !self.is_shuffled
    }

    /// Takes in the tally of a call that its own makes. A cut after that call may have ended its loop.
    pub fn add(&mut self, below: Self, is_under_cut: bool) {
        let is_shuffled = below.is_shuffled || (below.loops && is_under_cut);
        self.loops |= below.loops && !is_under_cut;
        self.repeats |= below.repeats || is_shuffled;
        self.is_shuffled |= is_shuffled;
    }
}

/// What counts the answers of the call that is being made.
#[derive(Clone, Copy, PartialEq)]
pub enum Counter {
    Bag,
    /// The table that this frame fills, if it keeps a tally.
    Table(usize),
}

/// The counter, and whether a cut stands before it.
pub fn counter(core: &Core) -> Option<(Counter, bool)> {
    let mut is_under_cut = false;
    for (frame, resume) in core.frames(core.continuation) {
        if resume == at::NEW_ANSWER {
            return Some((Counter::Table(frame), is_under_cut));
        }
        is_under_cut |= core.barriers_in(frame).any(|(_, kind)| kind != Barrier::Opaque);
        let opaque = core.barriers_in(frame).filter(|(_, kind)| *kind == Barrier::Opaque);
        if let Some(height) = opaque.map(|(height, _)| height).max() {
            return core.choices.is_findall(height).then_some((Counter::Bag, is_under_cut));
        }
    }
    None
}
