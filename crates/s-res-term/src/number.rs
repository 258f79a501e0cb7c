//! Integers of any size, and floats.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use dashu_base::BitTest;
pub use dashu_int::IBig as BigInt;

/// Invariant: `Big` never holds a value that fits `Int`.
#[derive(Clone, Debug)]
pub enum Number {
    Int(i64),
    Big(BigInt),
    Float(f64),
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        i64::try_from(&value).map_or(Self::Big(value), Self::Int)
    }
}

impl Number {
    pub fn is_integer(&self) -> bool {
        !matches!(self, Self::Float(_))
    }

    pub fn to_integer(&self) -> Option<BigInt> {
        match self {
            Self::Int(n) => Some(BigInt::from(*n)),
            Self::Big(n) => Some(n.clone()),
            Self::Float(_) => None,
        }
    }

    pub fn to_float(&self) -> f64 {
        match self {
            Self::Int(n) => *n as f64,
            Self::Big(n) => n.to_f64().value(),
            Self::Float(x) => *x,
        }
    }

    pub fn is_negative(&self) -> bool {
        self.to_float().is_sign_negative()
    }

    pub fn negated(&self) -> Self {
        self.to_integer().map_or_else(|| Self::Float(-self.to_float()), |n| (-n).into())
    }

    pub fn bits(&self) -> usize {
        if let Self::Big(n) = self { n.bit_len() } else { 64 }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + if let Self::Big(n) = self { n.bit_len() / 8 } else { 0 }
    }

    /// Comparison by value; `None` where one side is not a number (NaN).
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(b)),
            (Self::Float(_), _) | (_, Self::Float(_)) => {
                self.to_float().partial_cmp(&other.to_float())
            }
            _ => Some(self.to_integer().cmp(&other.to_integer())),
        }
    }

    /// The standard order of terms: by value, and a float before an equal integer.
    pub fn standard_order(&self, other: &Self) -> Ordering {
        if let (Self::Float(a), Self::Float(b)) = (self, other) {
            return a.total_cmp(b);
        }
        let by_value = self.compare(other).unwrap_or(Ordering::Equal);
        by_value.then(self.is_integer().cmp(&other.is_integer()))
    }
}

/// Identity as terms: `1` and `1.0` differ.
impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.standard_order(other).is_eq()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Int(n) => n.hash(state),
            Self::Big(n) => n.hash(state),
            Self::Float(x) => x.to_bits().hash(state),
        }
    }
}

/// Prolog's notation, which reads back exactly.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Int(n) => n.fmt(f),
            Self::Big(ref n) => n.fmt(f),
            Self::Float(x) if x.is_nan() => f.write_str("1.5NaN"),
            Self::Float(x) if x.is_infinite() => write!(f, "{}.0Inf", x.signum()),
            Self::Float(x) if x == 0.0 || (1e-4..1e15).contains(&x.abs()) => write!(f, "{x:?}"),
            Self::Float(x) => {
                let text = format!("{x:e}");
                let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
                let point = if digits.contains('.') { "" } else { ".0" };
                let plus = if exponent.starts_with('-') { "" } else { "+" };
                write!(f, "{digits}{point}e{plus}{exponent}")
            }
        }
    }
}
