//! Linear constraints, and their reification.

use crate::domain::Domain;
use crate::int::Int;
use crate::network::{Conflict, Network, Step, Var};

/// How a sum stands to 0.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sign {
    Zero,
    NotZero,
    AtMostZero,
}

/// Invariant: all its numbers are finite.
#[derive(Clone)]
pub(crate) struct Sum {
    pub terms: Vec<(Int, Var)>,
    pub constant: Int,
}

/// Invariant: its sum is normal.
#[derive(Clone)]
pub(crate) struct Linear(pub Sum, pub Sign);

impl Sum {
    pub fn of(var: Var) -> Self {
        Self { terms: vec![(Int::ONE, var)], constant: Int::ZERO }
    }

    pub fn constant(constant: Int) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub fn times(mut self, factor: &Int) -> Step<Self> {
        let numbers = self.terms.iter_mut().map(|term| &mut term.0).chain([&mut self.constant]);
        for number in numbers {
            *number = Some(&*number * factor).filter(Int::is_finite).ok_or(Conflict::TooLarge)?;
        }
        Ok(self)
    }

    pub fn negated(mut self) -> Self {
        self.terms
            .iter_mut()
            .map(|term| &mut term.0)
            .chain([&mut self.constant])
            .for_each(|it| *it = -&*it);
        self
    }

    pub fn plus(mut self, mut other: Self) -> Self {
        if self.terms.len() < other.terms.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.terms.append(&mut other.terms);
        Self { constant: &self.constant + &other.constant, ..self }
    }

    /// With each variable once, by its root, and none with the factor 0.
    pub fn normal(mut self, network: &Network) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 = network.root(term.1));
        self.terms.sort_by_key(|term| term.1);
        self.terms.dedup_by(|next, kept| {
            let is_same = next.1 == kept.1;
            if is_same {
                kept.0 = &kept.0 + &next.0;
            }
            is_same
        });
        self.terms.retain(|term| term.0.sign() != 0);
        self
    }
}

impl Linear {
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.0.terms.iter().map(|term| term.1)
    }

    pub fn is_disequation(&self) -> bool {
        self.1 == Sign::NotZero
    }

    pub fn opposite(&self) -> Self {
        match self.1 {
            Sign::Zero => Self(self.0.clone(), Sign::NotZero),
            Sign::NotZero => Self(self.0.clone(), Sign::Zero),
            Sign::AtMostZero => {
                Self(self.0.clone().negated().plus(Sum::constant(Int::ONE)), self.1)
            }
        }
    }
}

/// A sum of bounds, and how many of them are infinite and left out.
#[derive(Clone)]
struct Total(Int, usize);

impl Total {
    fn add(&mut self, bound: &Int) {
        if bound.is_finite() { self.0 = &self.0 + bound } else { self.1 += 1 }
    }

    /// Of all but one.
    fn without(&self, bound: &Int, infinity: Int) -> Int {
        match (self.1, bound.is_finite()) {
            (0, _) => &self.0 - bound,
            (1, false) => self.0.clone(),
            _ => infinity,
        }
    }
}

/// A sum as it stands: the part that is fixed, and the first two terms of the rest.
struct Survey<'s> {
    fixed: Int,
    open: [Option<&'s (Int, Var)>; 2],
    count: usize,
}

impl Network {
    fn survey<'s>(&self, sum: &'s Sum) -> Step<Survey<'s>> {
        let mut survey = Survey { fixed: sum.constant.clone(), open: [None; 2], count: 0 };
        for term in &sum.terms {
            if let Some(value) = self.value(term.1) {
                survey.fixed = &survey.fixed + &(&term.0 * value);
            } else {
                survey.open[survey.count.min(1)].get_or_insert(term);
                survey.count += 1;
            }
        }
        if survey.fixed.is_finite() { Ok(survey) } else { Err(Conflict::TooLarge) }
    }

    /// A bound that is too large to hold is no bound.
    fn span(&self, (factor, var): &(Int, Var)) -> (Int, Int) {
        let domain = self.domain(*var);
        let (a, b) = (factor * &domain.min, factor * &domain.max);
        if factor.sign() > 0 { (a, b) } else { (b, a) }
    }

    fn totals(&self, sum: &Sum) -> [Total; 2] {
        let mut totals = [(); 2].map(|()| Total(sum.constant.clone(), 0));
        for (low, high) in sum.terms.iter().map(|term| self.span(term)) {
            totals[0].add(&low);
            totals[1].add(&high);
        }
        totals
    }

    /// The same constraint, if unifying has made it simpler.
    fn renewed(&self, Linear(sum, sign): &Linear) -> Option<Linear> {
        let is_stale =
            self.has_merged() && sum.terms.iter().any(|term| self.root(term.1) != term.1);
        is_stale.then(|| Linear(sum.clone().normal(self), *sign))
    }

    pub(crate) fn linear(&mut self, linear: &Linear) -> Step<bool> {
        let renewed = self.renewed(linear);
        let Linear(sum, sign) = renewed.as_ref().unwrap_or(linear);
        let Survey { fixed, open, count } = self.survey(sum)?;
        self.work += sum.terms.len() as u64 / 4;
        match (sign, open) {
            (Sign::NotZero, [None, _]) if fixed.sign() == 0 => Err(Conflict::Empty),
            (Sign::NotZero, [Some((factor, var)), None]) => {
                let value = (-&fixed).floor_div(factor);
                if &value * factor == -&fixed {
                    self.remove(*var, &value).map(|()| true)
                } else {
                    Ok(true)
                }
            }
            (Sign::NotZero, _) => Ok(count == 0),
            (Sign::Zero, [Some(a), Some(b)]) if count == 2 => {
                self.divisible(sum, &fixed)?;
                self.map(a, b, &fixed)?;
                self.map(b, a, &fixed).map(|()| false)
            }
            (Sign::Zero, _) => {
                self.divisible(sum, &fixed)?;
                self.bounds(sum, true).map(|()| count <= 1)
            }
            (Sign::AtMostZero, _) => {
                self.bounds(sum, false)?;
                let [_, high] = self.totals(sum);
                Ok(high.1 == 0 && high.0.sign() <= 0)
            }
        }
    }

    fn divisible(&self, sum: &Sum, fixed: &Int) -> Step {
        let mut divisor = Int::ZERO;
        for term in sum.terms.iter().filter(|term| self.value(term.1).is_none()) {
            divisor = if term.0.abs() == Int::ONE { Int::ONE } else { divisor.gcd(&term.0) };
            if divisor == Int::ONE {
                return Ok(());
            }
        }
        if divisor.gcd(fixed) == divisor { Ok(()) } else { Err(Conflict::Empty) }
    }

    /// Carries each interval of one variable over to the other.
    fn map(&mut self, (a, from): &(Int, Var), (b, to): &(Int, Var), fixed: &Int) -> Step {
        if matches!((a, b), (Int::Small(1 | -1), Int::Small(1 | -1))) {
            let image = self.domain(*from).shifted(&-&(fixed * b), a == b);
            return self.restrict(*to, Some(&image));
        }
        let image = |(low, high): (Int, Int)| {
            let [p, q] = [low, high].map(|bound| -&(&(a * &bound) + fixed));
            let (low, high) = if a.sign() * b.sign() < 0 { (p, q) } else { (q, p) };
            let (low, high) = (low.ceil_div(b), high.floor_div(b));
            (
                if low == Int::Sup { Int::Inf } else { low },
                if high == Int::Inf { Int::Sup } else { high },
            )
        };
        let own = self.domain(*from);
        if !own.has_holes() {
            let (low, high) = image((own.min.clone(), own.max.clone()));
            return self.bound(*to, &low, &high);
        }
        self.restrict(*to, Domain::of(own.intervals().map(image)).as_ref())
    }

    fn bounds(&mut self, sum: &Sum, is_equation: bool) -> Step {
        let [low, high] = self.totals(sum);
        if (low.1 == 0 && low.0.sign() > 0) || (is_equation && high.1 == 0 && high.0.sign() < 0) {
            return Err(Conflict::Empty);
        }
        for term in &sum.terms {
            let own = self.span(term);
            let most = -&low.without(&own.0, Int::Inf);
            let least = if is_equation { -&high.without(&own.1, Int::Sup) } else { Int::Inf };
            if least > own.0 || most < own.1 {
                let (factor, var) = term;
                let (least, most) = if factor.sign() > 0 { (least, most) } else { (most, least) };
                self.bound(*var, &least.ceil_div(factor), &most.floor_div(factor))?;
            }
        }
        Ok(())
    }

    /// Whether it holds, if the domains tell.
    fn decided(&self, linear: &Linear) -> Step<Option<bool>> {
        let renewed = self.renewed(linear);
        let Linear(sum, sign) = renewed.as_ref().unwrap_or(linear);
        let [low, high] = self.totals(sum);
        let (is_above, is_at_most) =
            (low.1 == 0 && low.0.sign() > 0, high.1 == 0 && high.0.sign() <= 0);
        if *sign == Sign::AtMostZero {
            return Ok((is_above || is_at_most).then_some(is_at_most));
        }
        let Survey { fixed, open, count } = self.survey(sum)?;
        let is_zero = match open {
            [None, _] => Some(fixed.sign() == 0),
            _ if is_above
                || (is_at_most && high.0.sign() < 0)
                || self.divisible(sum, &fixed).is_err() =>
            {
                Some(false)
            }
            [Some((factor, var)), None] => {
                (!self.domain(*var).contains(&(-&fixed).floor_div(factor))).then_some(false)
            }
            [Some(a), Some(b)] if count == 2 && fixed.sign() == 0 && a.0 == -&b.0 => {
                self.domain(a.1).meet(self.domain(b.1)).is_none().then_some(false)
            }
            _ => None,
        };
        Ok(is_zero.map(|is_zero| is_zero == (*sign == Sign::Zero)))
    }

    pub(crate) fn reified(&mut self, truth: Var, holds: &Linear, fails: &Linear) -> Step<bool> {
        match self.value(truth).map(|truth| *truth == Int::ONE) {
            Some(truth) => self.linear(if truth { holds } else { fails }),
            None => self
                .decided(holds)?
                .map_or(Ok(false), |it| self.fix(truth, &Int::Small(it.into())).map(|()| true)),
        }
    }

    pub(crate) fn member(&mut self, truth: Var, var: Var, set: &Domain) -> Step<bool> {
        match (self.value(truth).map(|truth| *truth == Int::ONE), self.domain(var).meet(set)) {
            (Some(true), both) => self.narrow(var, both)?,
            (Some(false), _) => self.restrict(var, set.complement().as_ref())?,
            (_, None) => self.fix(truth, &Int::ZERO)?,
            (_, Some(both)) if both == *self.domain(var) => self.fix(truth, &Int::ONE)?,
            _ => return Ok(false),
        }
        Ok(true)
    }
}
