//! Linear expressions and constraints over integer variables, which are numbers from 0.

/// A congruence is refuted one remainder at a time, so larger moduli are not decided.
pub const MAX_MODULUS: i64 = 16;

/// Invariant: the variables ascend, no factor is 0, and no number is `i64::MIN`.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
pub struct Linear {
    constant: i64,
    terms: Vec<(usize, i64)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Sign {
    Zero,
    NotNegative,
    MultipleOf(i64),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Constraint {
    pub value: Linear,
    pub sign: Sign,
}

pub fn gcd(a: i64, b: i64) -> i64 {
    let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
    while b != 0 {
        (a, b) = (b, a % b);
    }
    i64::try_from(a).unwrap_or(1)
}

/// `a + factor * b`, if it can also be negated.
fn add_scaled(a: i64, factor: i64, b: i64) -> Option<i64> {
    factor.checked_mul(b)?.checked_add(a).filter(|&sum| sum != i64::MIN)
}

impl Linear {
    pub fn number(constant: i32) -> Self {
        Self { constant: constant.into(), terms: Vec::new() }
    }

    pub fn variable(variable: usize) -> Self {
        Self { constant: 0, terms: vec![(variable, 1)] }
    }

    /// With a factor for each variable in turn.
    pub fn dense(constant: i64, factors: &[i64]) -> Option<Self> {
        let terms = factors.iter().copied().enumerate().filter(|term| term.1 != 0).collect();
        (constant != i64::MIN && !factors.contains(&i64::MIN)).then_some(Self { constant, terms })
    }

    pub fn constant(&self) -> i64 {
        self.constant
    }

    /// Each variable with its factor.
    pub fn terms(&self) -> &[(usize, i64)] {
        &self.terms
    }

    pub fn as_number(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn factor(&self, variable: usize) -> i64 {
        self.terms.binary_search_by_key(&variable, |term| term.0).map_or(0, |i| self.terms[i].1)
    }

    /// One more than its highest variable.
    pub fn width(&self) -> usize {
        self.terms.last().map_or(0, |term| term.0 + 1)
    }

    /// `self + factor * other`.
    pub fn plus(&self, factor: i64, other: &Self) -> Option<Self> {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let mut own = self.terms.iter().copied().peekable();
        for &(variable, b) in &other.terms {
            terms.extend(std::iter::from_fn(|| own.next_if(|term| term.0 < variable)));
            let a = own.next_if(|term| term.0 == variable).map_or(0, |term| term.1);
            terms.extend(Some((variable, add_scaled(a, factor, b)?)).filter(|term| term.1 != 0));
        }
        terms.extend(own);
        Some(Self { constant: add_scaled(self.constant, factor, other.constant)?, terms })
    }

    pub fn minus(&self, other: &Self) -> Option<Self> {
        self.plus(-1, other)
    }

    pub fn times(&self, factor: i64) -> Option<Self> {
        Self::default().plus(factor, self)
    }

    pub fn offset(&self, amount: i64) -> Option<Self> {
        Some(Self { constant: add_scaled(self.constant, 1, amount)?, terms: self.terms.clone() })
    }

    pub fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|&(variable, factor)| (variable, -factor)).collect();
        Self { constant: -self.constant, terms }
    }

    /// With `by` added to the number of each variable.
    pub fn shifted(&self, by: usize) -> Self {
        let terms = self.terms.iter().map(|&(variable, factor)| (variable + by, factor)).collect();
        Self { constant: self.constant, terms }
    }

    /// With `values[i]` for variable `i`; `None` also if one has no value.
    pub fn substitute(&self, values: &[Self]) -> Option<Self> {
        let start = Self { constant: self.constant, terms: Vec::new() };
        self.terms.iter().try_fold(start, |sum, &(i, factor)| sum.plus(factor, values.get(i)?))
    }

    /// The greatest common divisor of the factors.
    pub(crate) fn content(&self) -> i64 {
        self.terms.iter().fold(0, |divisor, term| gcd(divisor, term.1))
    }

    /// Each number divided by a positive one, and rounded down.
    pub(crate) fn divided(&self, divisor: i64) -> Self {
        let terms = self.terms.iter().map(|&(i, factor)| (i, factor.div_euclid(divisor)));
        let terms = terms.filter(|term| term.1 != 0).collect();
        Self { constant: self.constant.div_euclid(divisor), terms }
    }
}

impl Constraint {
    pub fn zero(value: Linear) -> Self {
        Self { value, sign: Sign::Zero }
    }

    pub fn not_negative(value: Linear) -> Self {
        Self { value, sign: Sign::NotNegative }
    }

    /// `larger >= smaller + gap`.
    pub fn exceeds(larger: &Linear, smaller: &Linear, gap: i64) -> Option<Self> {
        Some(Self::not_negative(larger.minus(smaller)?.offset(-gap)?))
    }

    pub fn never() -> Self {
        Self::not_negative(Linear::number(-1))
    }

    pub fn substitute(&self, values: &[Linear]) -> Option<Self> {
        Some(Self { value: self.value.substitute(values)?, sign: self.sign })
    }

    pub fn shifted(&self, by: usize) -> Self {
        Self { value: self.value.shifted(by), sign: self.sign }
    }

    /// The same integer solutions, with an inequality's bound rounded.
    pub fn tightened(&self) -> Self {
        match self.value.content() {
            divisor if divisor > 1 && self.sign == Sign::NotNegative => {
                Self::not_negative(self.value.divided(divisor))
            }
            _ => self.clone(),
        }
    }

    /// Constraints of which one holds wherever this one does not.
    pub(crate) fn opposites(&self) -> Option<Vec<Self>> {
        let below = |value: &Linear| Self::exceeds(&Linear::default(), value, 1);
        match self.sign {
            Sign::NotNegative => Some(vec![below(&self.value)?]),
            Sign::Zero => Some(vec![below(&self.value)?, below(&self.value.negated())?]),
            Sign::MultipleOf(modulus @ 1..=MAX_MODULUS) => (1..modulus)
                .map(|rest| Some(Self { value: self.value.offset(rest)?, sign: self.sign }))
                .collect(),
            Sign::MultipleOf(_) => None,
        }
    }
}
