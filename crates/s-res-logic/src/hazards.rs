//! The ways in which a call can be more than a relation.

use std::ops::{BitOr, BitOrAssign};

#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub struct Hazards(u8);

impl Hazards {
    pub const NONE: Self = Self(0);
    /// Some bound input may be an error, as in `X is 1/0`. That alone leaves a call logical.
    pub const RAISES: Self = Self(1);
    /// It may reach a `throw`, a predicate that s-res lacks, or a built-in whose input is unbound.
    pub const THROWS: Self = Self(2);
    /// A test or a cut may see the caller's variables unbound.
    pub const SENSITIVE: Self = Self(4);
    /// Something in it tells the order of a search, or tests a variable, if only one of its own.
    pub const INSPECTS: Self = Self(8);
    /// It has a `catch` that some error may reach.
    pub const CATCHES: Self = Self(16);
    /// It may change the state of the run, or see a change. It then counts as throwing, too.
    pub const EFFECTS: Self = Self(32);
    /// After it, any binding or cut may run a goal, or a term may change. Nothing is then known.
    pub const UNSETTLES: Self = Self(64);
    pub const ALL: Self = Self(127);
    pub const OF_EFFECT: Self = Self(Self::ALL.0 & !Self::UNSETTLES.0 & !Self::CATCHES.0);
    /// Whatever may end a branch with an exception.
    pub const ERRS: Self = Self(Self::RAISES.0 | Self::THROWS.0);

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Whether the call is logical as a unit: run in Prolog's order, it is a relation.
    pub fn is_logical(self) -> bool {
        !self.meets(Self::THROWS | Self::SENSITIVE)
    }

    /// Whether every call inside it is logical too, so that they may run in any order.
    pub fn is_logical_throughout(self) -> bool {
        self.is_logical() && !self.meets(Self::INSPECTS)
    }
}

impl BitOr for Hazards {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Hazards {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl FromIterator<Hazards> for Hazards {
    fn from_iter<I: IntoIterator<Item = Self>>(all: I) -> Self {
        all.into_iter().fold(Self::NONE, Self::bitor)
    }
}
