//! The arithmetic that is not linear: `result = a ∘ b`.

use crate::check::product;
use crate::constraint::Operation;
use crate::domain::{Domain, Interval};
use crate::int::Int::{self, Inf, Small, Sup};
use crate::network::{Conflict, Network, Step, Var};

/// How many values are tried at one bound, in one step.
const SHAVED: usize = 32;

pub(crate) struct Function {
    pub operation: Operation,
    pub a: Var,
    pub b: Var,
    pub result: Var,
    /// For a partial function: whether it is defined. If it is not, its result is 0.
    pub is_defined: Option<Var>,
}

/// The negative and the positive part of a domain.
fn signed_parts(domain: &Domain) -> impl Iterator<Item = Domain> {
    [domain.within(&Inf, &Small(-1)), domain.within(&Int::ONE, &Sup)].into_iter().flatten()
}

fn magnitudes(domain: &Domain) -> Option<Domain> {
    let folded = |(low, high): Interval| (low.clone().max(-&high).max(Int::ZERO), high.max(-&low));
    Domain::of(domain.intervals().map(folded))
}

fn mirrored(magnitudes: &Domain) -> Option<Domain> {
    Domain::of(magnitudes.intervals().flat_map(|(low, high)| [(-&high, -&low), (low, high)]))
}

/// The bounds of `a / b` for a `b` of one sign, each rounded as given.
fn quotient(a: &Domain, b: &Domain, round: [fn(&Int, &Int) -> Int; 2]) -> Interval {
    let corners = |round: fn(&Int, &Int) -> Int| {
        let corner = move |a: &Int, b: &Int| match (a.is_finite(), b.is_finite()) {
            (_, true) => round(a, b),
            // Far enough out, the quotient is a small fraction of this sign.
            (true, _) => round(&Small(a.sign()), &Small(2 * b.sign())),
            _ => a * b,
        };
        [
            corner(&a.min, &b.min),
            corner(&a.min, &b.max),
            corner(&a.max, &b.min),
            corner(&a.max, &b.max),
        ]
    };
    (
        corners(round[0]).into_iter().min().unwrap_or(Inf),
        corners(round[1]).into_iter().max().unwrap_or(Sup),
    )
}

fn hull(intervals: impl Iterator<Item = Interval>) -> Interval {
    intervals.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((Int::ONE, Int::ZERO))
}

impl Network {
    pub(crate) fn function(&mut self, function: &Function) -> Step<bool> {
        let &Function { operation, a, b, result, is_defined } = function;
        self.work += (self.domain(result).max.bits() / 256) as u64;
        if let Some((a, b)) = self.value(a).zip(self.value(b)) {
            let value = operation.apply(a, b);
            is_defined.map_or(Ok(()), |truth| self.fix(truth, &Small(value.is_some().into())))?;
            return self.fix(result, &value.unwrap_or(Int::ZERO)).map(|()| true);
        }
        if let Some(truth) = is_defined.filter(|&truth| self.value(truth) != Some(&Int::ONE)) {
            return self.guard(function, truth).map(|()| false);
        }
        match operation {
            Operation::Multiply if self.root(a) == self.root(b) => self.root_of(a, 2, result),
            Operation::Multiply => self.multiply(a, b, result),
            Operation::Power => self.power(a, b, result),
            Operation::Abs => self.abs(a, result),
            Operation::Min | Operation::Max => {
                self.extreme(a, b, result, operation == Operation::Max)
            }
            Operation::Modulo | Operation::Remainder => self.rest(function),
            _ if operation.divides() => self.divide(function),
            _ => Ok(()),
        }?;
        self.shave(function).map(|()| false)
    }

    /// While it is not known to be defined.
    fn guard(&mut self, &Function { operation, a, b, .. }: &Function, truth: Var) -> Step {
        let by_divisor = operation.divides() && operation != Operation::Exact;
        let is_sure = match operation {
            Operation::Power => self.domain(b).min.sign() >= 0,
            _ if operation.divides() => by_divisor && !self.domain(b).contains(&Int::ZERO),
            _ => self.domain(a).min.sign() > 0,
        };
        match self.value(truth) {
            _ if is_sure => self.fix(truth, &Int::ONE),
            _ if by_divisor && self.value(b) == Some(&Int::ZERO) => self.fix(truth, &Int::ZERO),
            Some(_) if by_divisor => self.fix(b, &Int::ZERO),
            _ => Ok(()),
        }
    }

    fn multiply(&mut self, a: Var, b: Var, result: Var) -> Step {
        for (factor, other) in [(a, b), (b, a)] {
            if let Some(factor) = self.value(factor).filter(|_| self.domain(other).has_holes()) {
                let scaled = |(low, high): Interval| [factor * &low, factor * &high];
                let images = self
                    .domain(other)
                    .intervals()
                    .map(scaled)
                    .map(|[p, q]| (p.clone().min(q.clone()), p.max(q)));
                let image = Domain::of(images).ok_or(Conflict::TooLarge)?;
                self.restrict(result, Some(&image))?;
            }
        }
        let (low, high) = product(self.domain(a), self.domain(b));
        self.bound(result, &low, &high)?;
        for (own, other) in [(a, b), (b, a)] {
            if !self.domain(result).contains(&Int::ZERO) {
                self.remove(own, &Int::ZERO)?;
            } else if self.domain(other).contains(&Int::ZERO) {
                continue;
            }
            let inwards =
                |part| quotient(self.domain(result), &part, [Int::ceil_div, Int::floor_div]);
            self.restrict(own, Domain::of(signed_parts(self.domain(other)).map(inwards)).as_ref())?;
        }
        Ok(())
    }

    fn abs(&mut self, a: Var, result: Var) -> Step {
        self.restrict(result, magnitudes(self.domain(a)).as_ref())?;
        self.restrict(a, mirrored(self.domain(result)).as_ref())
    }

    /// `result` is the `n`th power of `base`.
    fn root_of(&mut self, base: Var, n: usize, result: Var) -> Step {
        let own = if n.is_multiple_of(2) {
            magnitudes(self.domain(base))
        } else {
            Some(self.domain(base).clone())
        };
        let (own, exponent) = (own.ok_or(Conflict::Empty)?, Small(n as i64));
        self.bound(result, &own.min.pow(&exponent), &own.max.pow(&exponent))?;
        let below = |value: &Int| {
            if value.sign() >= 0 {
                value.root(n)
            } else {
                -&(&(&-value - &Int::ONE).root(n) + &Int::ONE)
            }
        };
        let powers = self.domain(result);
        let roots = Domain::of([(-&below(&-&powers.min), below(&powers.max))]);
        self.restrict(
            base,
            if n.is_multiple_of(2) { roots.as_ref().and_then(mirrored) } else { roots }.as_ref(),
        )
    }

    fn power(&mut self, base: Var, exponent: Var, result: Var) -> Step {
        let (bases, powers) = (self.domain(base).clone(), self.domain(result).clone());
        let is_growing = bases.within(&Small(-1), &Int::ONE).is_none();
        if !bases.contains(&Int::ONE) && !bases.contains(&Small(-1)) {
            self.bound(exponent, &Int::ZERO, &Sup)?;
        }
        if is_growing && powers.is_finite() {
            self.bound(exponent, &Inf, &Small(powers.min.bits().max(powers.max.bits()) as i64))?;
        }
        let exponents = self.domain(exponent).clone();
        match exponents.value() {
            Some(Small(0)) => self.fix(result, &Int::ONE),
            Some(&Small(n @ 1..1_000_000)) => self.root_of(base, n as usize, result),
            _ if bases.value() == Some(&Int::ONE) => self.fix(result, &Int::ONE),
            _ => {
                let largest = bases.min.abs().max(bases.max.abs()).max(Int::ONE);
                let most = largest.pow(&exponents.max.clone().max(Int::ZERO));
                let least = match bases.min.sign() {
                    1 => bases.min.pow(&exponents.min.clone().max(Int::ZERO)),
                    0 => Int::ZERO,
                    _ => -&most,
                };
                self.bound(result, &least, &most)?;
                let limit = powers.min.abs().max(powers.max.abs());
                if exponents.min.sign() > 0 { self.bound(base, &-&limit, &limit) } else { Ok(()) }
            }
        }
    }

    fn extreme(&mut self, a: Var, b: Var, result: Var, is_max: bool) -> Step {
        let pick = |p: &Int, q: &Int| if is_max { p.max(q) } else { p.min(q) }.clone();
        let (first, second) = (self.domain(a), self.domain(b));
        let (low, high) = (pick(&first.min, &second.min), pick(&first.max, &second.max));
        self.bound(result, &low, &high)?;
        for (own, other) in [(a, b), (b, a)] {
            let extremes = self.domain(result).clone();
            if is_max {
                self.bound(own, &Inf, &extremes.max)
            } else {
                self.bound(own, &extremes.min, &Sup)
            }?;
            if self.domain(other).meet(&extremes).is_none() {
                self.restrict(own, Some(&extremes))?;
                self.restrict(result, Some(&self.domain(own).clone()))?;
            }
        }
        Ok(())
    }

    fn divide(&mut self, &Function { operation, a, b, result, .. }: &Function) -> Step {
        self.remove(b, &Int::ZERO)?;
        let towards_zero =
            |a: &Int, b: &Int| if a.sign() * b.sign() < 0 { a.ceil_div(b) } else { a.floor_div(b) };
        let round = if operation == Operation::Divide { Int::floor_div } else { towards_zero };
        let (low, high) = hull(
            signed_parts(self.domain(b)).map(|part| quotient(self.domain(a), &part, [round; 2])),
        );
        self.bound(result, &low, &high)?;
        // What is lost is less than the divisor, and has the sign of the dividend or of the divisor.
        let (dividends, divisors, quotients) =
            (self.domain(a), self.domain(b), self.domain(result));
        let (low, high) = product(quotients, divisors);
        let slack = &divisors.min.abs().max(divisors.max.abs()) - &Int::ONE;
        let signs = if operation == Operation::Divide { divisors } else { dividends };
        let may_lose = |is_possible: bool| {
            if is_possible && operation != Operation::Exact { slack.clone() } else { Int::ZERO }
        };
        let is_truncated = operation == Operation::Quotient;
        let below = may_lose(signs.min.sign() < 0 && !(is_truncated && low.sign() > 0));
        let above = may_lose(signs.max.sign() > 0 && !(is_truncated && high.sign() < 0));
        self.bound(a, &(&-&below + &low), &(&above + &high))?;
        let largest = self.domain(a).min.abs().max(self.domain(a).max.abs());
        let is_large = |it: &Domain| {
            it.min.sign() > 0 || it.max < Small(-1) || (is_truncated && it.max.sign() < 0)
        };
        if is_large(self.domain(result)) { self.bound(b, &-&largest, &largest) } else { Ok(()) }
    }

    fn rest(&mut self, &Function { operation, a, b, result, .. }: &Function) -> Step {
        self.remove(b, &Int::ZERO)?;
        let (dividends, divisors) = (self.domain(a), self.domain(b));
        let (mut low, mut high) = (
            (&divisors.min + &Int::ONE).min(Int::ZERO),
            (&divisors.max - &Int::ONE).max(Int::ZERO),
        );
        if operation == Operation::Remainder {
            let most = high.max(-&low);
            (low, high) = (
                (-&most).max(dividends.min.clone().min(Int::ZERO)),
                most.min(dividends.max.clone().max(Int::ZERO)),
            );
        } else if dividends.min.sign() >= 0 {
            high = high.min(dividends.max.clone());
        }
        self.bound(result, &low, &high)?;
        let rests = self.domain(result).clone();
        match operation {
            Operation::Modulo if rests.min.sign() > 0 => {
                self.bound(b, &(&rests.min + &Int::ONE), &Sup)
            }
            Operation::Modulo if rests.max.sign() < 0 => {
                self.bound(b, &Inf, &(&rests.max - &Int::ONE))
            }
            Operation::Remainder if rests.min.sign() > 0 => self.bound(a, &rests.min, &Sup),
            Operation::Remainder if rests.max.sign() < 0 => self.bound(a, &Inf, &rests.max),
            _ => Ok(()),
        }
    }

    /// With one argument fixed, moves the other's bounds past the values that cannot give the result.
    fn shave(&mut self, &Function { operation, a, b, result, .. }: &Function) -> Step {
        let open = match (self.value(a), self.value(b)) {
            (None, Some(_)) => a,
            (Some(_), None) => b,
            _ => return Ok(()),
        };
        let is_hopeless = |network: &Self, value: &Int| {
            let [a, b] = [a, b].map(|var| network.value(var).unwrap_or(value));
            let fits = |it: Int| {
                if it.is_finite() {
                    network.domain(result).contains(&it)
                } else {
                    !network.domain(result).is_finite()
                }
            };
            value.is_finite() && !operation.apply(a, b).is_some_and(fits)
        };
        for is_upper in [false, true] {
            for _ in 0..SHAVED {
                let domain = self.domain(open);
                let bound = if is_upper { &domain.max } else { &domain.min }.clone();
                if (operation == Operation::Power && !self.domain(result).is_finite())
                    || !is_hopeless(self, &bound)
                {
                    break;
                }
                self.remove(open, &bound)?;
            }
        }
        Ok(())
    }
}
