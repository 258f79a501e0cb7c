//! The stack of choices.

use s_res_builtin::Cursor;

use crate::code::{Branch, PredicateId};
use crate::heap::{Cell, Level};

#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Alternative {
    /// Below all others; it ends the search.
    Bottom,
    /// `next` is a position in the candidates, or in the index.
    Clauses { predicate: PredicateId, next: u32, end: u32 },
    Indexed { predicate: PredicateId, next: u32, end: u32 },
    /// Those of a predicate that has changed. The call is the first register.
    Changed(Cursor),
    /// Goes on in the choice's continuation.
    Branch(Branch),
    /// A soft cut has taken its branch away.
    Spent,
    /// All clauses of a table's call have been tried.
    Generator { table: u32 },
    Answers { table: u32, next: u32, consumer: u32 },
    /// The next step of a probe, by its number.
    Probe { number: u32 },
    /// The further ancestors of a coinductive goal, and then its clauses.
    Ancestors { predicate: PredicateId },
    /// A coinductive goal has no more proofs. That says nothing if a cut has acted on its assumption.
    Assumption { is_doubted: bool },
}

/// How many registers a choice holds. Copying a fixed number needs no loop.
pub const HELD: usize = 6;

pub struct Choice {
    pub alternative: Alternative,
    pub continuation: Cell,
    pub level: Level,
    pub log: u32,
    pub depth: u32,
    /// How many registers it keeps. If they are too many, the last cell is a tuple of the rest.
    pub arity: u32,
    pub saved: [Cell; HELD],
}

#[derive(Default)]
pub struct Choices {
    pub stack: Vec<Choice>,
    /// The height when the current clause's predicate was called.
    pub entry: usize,
    /// Grows whenever a branch takes one of several ways.
    pub made: u64,
    /// A probe is running, and nothing may cut below this height.
    pub floor: usize,
    /// The lowest choice that decides a condition, if it still exists.
    first_tentative: usize,
}

impl Choices {
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.stack.len()
    }

    /// Whether a failure now only helps to decide a condition or to fill a bag or a table.
    #[inline(always)]
    pub fn is_tentative(&self) -> bool {
        use Branch::*;
        self.stack.get(self.first_tentative).is_some_and(|choice| {
            matches!(
                choice.alternative,
                Alternative::Branch(Else | Negation | Findall) | Alternative::Generator { .. }
            )
        })
    }

    /// Whether that is because of a negation or a `findall`, so that no answer keeps this part of the log.
    pub fn is_opaque(&self) -> bool {
        let first = self.stack.get(self.first_tentative).map(|choice| choice.alternative);
        matches!(first, Some(Alternative::Branch(Branch::Negation | Branch::Findall)))
    }

    /// To be called just before such a choice is left.
    #[inline(always)]
    pub fn become_tentative(&mut self) {
        if !self.is_tentative() {
            self.first_tentative = self.height();
        }
    }

    pub fn is_findall(&self, height: usize) -> bool {
        self.stack
            .get(height)
            .is_some_and(|it| matches!(it.alternative, Alternative::Branch(Branch::Findall)))
    }

    /// Gives the newest choice another alternative.
    pub fn revise(&mut self, alternative: Alternative) {
        self.stack.last_mut().into_iter().for_each(|choice| choice.alternative = alternative);
    }

    pub fn bytes(&self) -> usize {
        self.stack.len() * size_of::<Choice>()
    }
}
