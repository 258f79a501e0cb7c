//! Constraints as data, and the functions of their arithmetic.

use dashu_base::{BitTest, UnsignedAbs};

use crate::domain::Domain;
use crate::int::Int;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[rustfmt::skip]
pub enum Relation { Equal, Different, Less, AtMost, Greater, AtLeast }

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[rustfmt::skip]
pub enum Connective { And, Or, Implies, ImpliedBy, Same, Either }

/// One with a single argument ignores its second.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[rustfmt::skip]
pub enum Operation {
    Add, Subtract, Multiply, Quotient, Divide, Exact, Modulo, Remainder, Power, Min, Max, Abs,
    And, Or, Xor, Left, Right, Msb, Lsb, Popcount,
}

/// A variable is a number, from 0 in each constraint.
#[derive(Clone, Debug)]
pub enum Operand {
    Int(Int),
    Var(usize),
}

/// A formula is in postfix order. A truth value is 0 or 1.
#[derive(Clone, Debug)]
pub enum Token {
    Operand(Operand),
    Apply(Operation),
    /// False if an operand is undefined, as `1//0` is.
    Compare(Relation),
    /// `None` is the empty domain.
    In(Option<Domain>),
    /// The operand before it stands for a truth value, and so is 0 or 1.
    Truth,
    Join(Connective),
}

#[derive(Clone, Debug)]
pub enum Constraint {
    Formula(Vec<Token>),
    /// All differ. If `true`, that is worth a matching.
    Different(Vec<Operand>, bool),
    /// An index from 1, a list and its item there.
    Element(Operand, Vec<Operand>, Operand),
    /// Each item is one of the keys, and each key has its count.
    Cardinality(Vec<Operand>, Vec<(Int, Operand)>),
    /// Each tuple is one of the rows.
    Tuples(Vec<Vec<Operand>>, Vec<Vec<Int>>),
    /// The lists are of one length, and in lexicographic order.
    Lexical(Vec<Vec<Operand>>),
    /// Each item is the successor of its position, from 1, on one round through all.
    Circuit(Vec<Operand>),
}

impl Relation {
    pub fn holds(self, a: &Int, b: &Int) -> bool {
        match self {
            Self::Equal => a == b,
            Self::Different => a != b,
            Self::Less => a < b,
            Self::AtMost => a <= b,
            Self::Greater => a > b,
            Self::AtLeast => a >= b,
        }
    }
}

impl Connective {
    pub fn holds(self, a: bool, b: bool) -> bool {
        match self {
            Self::And => a && b,
            Self::Or => a || b,
            Self::Implies => !a || b,
            Self::ImpliedBy => a || !b,
            Self::Same => a == b,
            Self::Either => a != b,
        }
    }
}

impl Operation {
    pub fn divides(self) -> bool {
        use Operation::*;
        matches!(self, Quotient | Divide | Exact | Modulo | Remainder)
    }

    pub fn is_total(self) -> bool {
        !self.divides() && !matches!(self, Self::Power | Self::Msb | Self::Lsb | Self::Popcount)
    }

    /// On finite arguments. `None` where it is undefined, and an infinity where it is too large.
    pub fn apply(self, a: &Int, b: &Int) -> Option<Int> {
        use Operation::*;
        let shifted = |by: &Int| match Int::Small(2).pow(&by.abs()) {
            factor if by.sign() >= 0 => a * &factor,
            divisor if divisor.is_finite() => a.floor_div(&divisor),
            _ => Int::Small(a.sign().min(0)),
        };
        Some(match self {
            Add => a + b,
            Subtract => a - b,
            Multiply => a * b,
            _ if self.divides() && b.sign() == 0 => return None,
            Divide => a.floor_div(b),
            Quotient if a.sign() * b.sign() < 0 => a.ceil_div(b),
            Quotient => a.floor_div(b),
            Exact => Some(a.floor_div(b)).filter(|it| it * b == *a)?,
            Modulo => a - &(&a.floor_div(b) * b),
            Remainder => a - &(&Quotient.apply(a, b)? * b),
            Power if b.sign() < 0 && a.abs() != Int::ONE => return None,
            Power => a.pow(&b.abs()),
            Min => a.min(b).clone(),
            Max => a.max(b).clone(),
            Abs => a.abs(),
            And => (a.big() & b.big()).into(),
            Or => (a.big() | b.big()).into(),
            Xor => (a.big() ^ b.big()).into(),
            Left => shifted(b),
            Right => shifted(&-b),
            _ if a.sign() < i64::from(self != Popcount) => return None,
            Msb => Int::Small(a.big().bit_len() as i64 - 1),
            Lsb => Int::Small(a.big().trailing_zeros()? as i64),
            Popcount => Int::Small(a.big().unsigned_abs().count_ones() as i64),
        })
    }
}
