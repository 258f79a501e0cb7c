//! How a call finds its clauses. A switch on one argument's root gives the candidates, and their
//! guards look at the other arguments, so that few calls leave a choice.

use s_res_builtin::{Builtin, Comparison};
use s_res_term::ClauseId;

use crate::code::Reg;
use crate::heap::cell::{Cell, NUMBER, REFERENCE, STRUCTURE};

/// The key of a variable, which agrees with every key.
pub const ANY: u64 = 0;
/// In a switch, it stands for all the keys that no clause has. No cell is this.
pub const OTHER: u64 = u64::MAX;

/// Sums up the root of a dereferenced term. Terms with different keys, neither of them [`ANY`], do not unify.
#[inline(always)]
pub fn key(cells: &[Cell], term: Cell) -> u64 {
    match term.tag() {
        STRUCTURE => cells[term.address()].with_rank(0).0,
        REFERENCE => ANY,
        NUMBER => NUMBER,
        _ => term.0,
    }
}

/// A hash table in [`crate::code::Code::cases`], with linear probing and at least one [`OTHER`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Switch {
    pub start: u32,
    /// One less than its size; 0 if no argument is looked at.
    pub mask: u16,
    pub reg: Reg,
}

impl Switch {
    /// Where `key` is, or else would be.
    #[inline(always)]
    pub fn position(self, cases: &[Case], key: u64) -> usize {
        let mut slot = (key >> 3 ^ key >> 32) as usize;
        loop {
            let position = self.start as usize + (slot & usize::from(self.mask));
            if cases[position].key == key || cases[position].key == OTHER {
                return position;
            }
            slot += 1;
        }
    }
}

/// The clauses for one key.
#[derive(Clone, Copy)]
pub struct Case {
    pub key: u64,
    /// Its part of [`crate::code::Code::candidates`].
    pub start: u32,
    pub count: u32,
    /// Those of the first.
    pub address: u32,
    pub clause: ClauseId,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub address: u32,
    pub clause: ClauseId,
    pub guards: [Guard; 2],
    /// If this argument is unbound and the guards are sure, the clause gets to its cut.
    pub output: Option<Reg>,
}

/// An argument of a call, or if `inner` is not 0, that argument of it.
#[derive(Clone, Copy, PartialEq)]
pub struct Place {
    pub reg: Reg,
    pub inner: u8,
}

/// Something that a clause needs before it does anything but unify.
#[derive(Clone, Copy)]
pub enum Guard {
    None,
    Root(Reg, u64),
    Inner(Place, u64),
    Compare(Comparison, Place, Place),
    CompareConstant(Comparison, Place, i32),
    Type(Builtin, Place),
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Verdict {
    No,
    Maybe,
    Yes,
}
