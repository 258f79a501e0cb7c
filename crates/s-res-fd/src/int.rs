//! The integers with both infinities.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use dashu_base::{BitTest, DivEuclid, Signed, UnsignedAbs};
use dashu_int::IBig;

/// A result with more bits counts as infinite.
pub(crate) const MAX_BITS: usize = 1 << 20;

/// Invariant: `Big` never holds a value that fits `Small`.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Int {
    Inf,
    Small(i64),
    Big(Rc<IBig>),
    Sup,
}

use Int::{Big, Inf, Small, Sup};

impl From<IBig> for Int {
    fn from(value: IBig) -> Self {
        i64::try_from(&value).map_or_else(|_| Big(value.into()), Small)
    }
}

impl Int {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    #[inline]
    pub fn is_finite(&self) -> bool {
        !matches!(self, Inf | Sup)
    }

    /// 0 for an infinity.
    pub fn big(&self) -> IBig {
        match self {
            Small(value) => (*value).into(),
            Big(value) => (**value).clone(),
            _ => IBig::ZERO,
        }
    }

    #[inline]
    pub fn sign(&self) -> i64 {
        match self {
            Small(value) => value.signum(),
            Big(value) if value.is_negative() => -1,
            Inf => -1,
            _ => 1,
        }
    }

    pub(crate) fn bits(&self) -> usize {
        match self {
            Small(value) => (u64::BITS - value.unsigned_abs().leading_zeros()) as usize,
            _ => self.big().unsigned_abs().bit_len(),
        }
    }

    fn infinity(sign: i64) -> Self {
        if sign < 0 { Inf } else { Sup }
    }

    pub fn abs(&self) -> Self {
        if self.sign() < 0 { -self } else { self.clone() }
    }

    /// Rounded down. The divisor is finite and not 0.
    #[inline]
    pub fn floor_div(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (_, Small(1)) => self.clone(),
            (_, Small(-1)) => -self,
            (Small(a), Small(b @ 1..)) => Small(a.div_euclid(*b)),
            (Inf | Sup, _) => Self::infinity(self.sign() * divisor.sign()),
            _ if divisor.sign() < 0 => (-self).floor_div(&-divisor),
            _ => self.big().div_euclid(divisor.big()).into(),
        }
    }

    pub fn ceil_div(&self, divisor: &Self) -> Self {
        -&(-self).floor_div(divisor)
    }

    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.abs(), other.abs());
        while b != Self::ZERO {
            let rest = &a - &(&a.floor_div(&b) * &b);
            a = std::mem::replace(&mut b, rest);
        }
        a
    }

    /// The exponent is not negative.
    pub fn pow(&self, exponent: &Self) -> Self {
        if let (Small(base), &Small(n @ 0..64)) = (self, exponent)
            && let Some(power) = base.checked_pow(n as u32)
        {
            return Small(power);
        }
        let is_odd = exponent.is_finite() && exponent.big().bit(0);
        let sign = if is_odd { self.sign() } else { 1 };
        match (self, exponent) {
            (_, Small(0)) => Self::ONE,
            (Small(0), _) => Self::ZERO,
            (Small(-1 | 1), _) => Small(sign),
            (Small(_) | Big(_), &Small(n))
                if (self.bits() - 1).saturating_mul(n as usize) <= MAX_BITS =>
            {
                self.big().pow(n as usize).into()
            }
            _ => Self::infinity(sign),
        }
    }

    /// The greatest integer whose `n`th power is at most this one, which is not negative.
    pub(crate) fn root(&self, n: usize) -> Self {
        match self {
            Small(value @ 0..) if n == 2 => Small(value.isqrt()),
            Small(_) | Big(_) => self.big().nth_root(n).into(),
            _ => Sup,
        }
    }

    fn rank(&self) -> i8 {
        match self {
            Inf => -1,
            Sup => 1,
            _ => 0,
        }
    }

    fn compare(&self, other: &Self) -> Ordering {
        let by_rank = self.rank().cmp(&other.rank());
        if by_rank.is_ne() || !self.is_finite() { by_rank } else { self.big().cmp(&other.big()) }
    }

    #[cold]
    fn sum(&self, other: &Self) -> Self {
        match (self, other) {
            (infinite @ (Inf | Sup), _) | (_, infinite @ (Inf | Sup)) => infinite.clone(),
            _ => (self.big() + other.big()).into(),
        }
    }

    #[cold]
    fn product(&self, other: &Self) -> Self {
        match self.sign() * other.sign() {
            0 => Self::ZERO,
            _ if self.is_finite()
                && other.is_finite()
                && self.bits() + other.bits() <= MAX_BITS =>
            {
                (self.big() * other.big()).into()
            }
            sign => Self::infinity(sign),
        }
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Small(a), Small(b)) = (self, other) { a.cmp(b) } else { self.compare(other) }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Of two infinities, the first.
impl Add for &Int {
    type Output = Int;

    #[inline]
    fn add(self, other: Self) -> Int {
        let small = if let (Small(a), Small(b)) = (self, other) { a.checked_add(*b) } else { None };
        small.map_or_else(|| self.sum(other), Small)
    }
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        match self {
            Small(value) if *value != i64::MIN => Small(-value),
            Inf => Sup,
            Sup => Inf,
            _ => (-self.big()).into(),
        }
    }
}

impl Sub for &Int {
    type Output = Int;

    #[inline]
    fn sub(self, other: Self) -> Int {
        let small = if let (Small(a), Small(b)) = (self, other) { a.checked_sub(*b) } else { None };
        small.map_or_else(|| self.sum(&-other), Small)
    }
}

impl Mul for &Int {
    type Output = Int;

    #[inline]
    fn mul(self, other: Self) -> Int {
        let small = if let (Small(a), Small(b)) = (self, other) { a.checked_mul(*b) } else { None };
        small.map_or_else(|| self.product(other), Small)
    }
}
