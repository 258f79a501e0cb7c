//! Norms: natural numbers for terms that are linear in the norms of their variables.

use std::collections::BTreeMap;

use s_res_term::{Map, Store, Symbol, Term, Var};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub enum Norm {
    /// The nodes below the root.
    Size,
    /// The occurrences of a symbol.
    Count(Symbol),
    /// How often the symbol repeats along one of its arguments, as the length of a list does.
    Spine(Symbol, u32),
}

/// `constant + Σ coefficient · norm(variable)`.
#[derive(Default, Clone, Debug)]
pub struct Linear {
    pub constant: u64,
    pub coefficients: BTreeMap<Var, u64>,
}

impl Norm {
    /// Variables from `bound` on are body-only; they stay variables, whose norm is 0. `None` on overflow.
    pub fn of(self, store: &Store, term: Term, bound: u32) -> Option<Linear> {
        let (mut linear, mut times) = (Linear::default(), Map::from_iter([(term, 1u64)]));
        for part in store.subterms(term).into_iter().rev() {
            let (count, symbol, args) =
                (times.get(&part).copied().unwrap_or(0), store.functor(part), store.args(part));
            let (weight, followed) = match self {
                Self::Size => (args.len() as u64, args),
                Self::Count(counted) => (u64::from(symbol == Some(counted)), args),
                Self::Spine(along, i) if symbol == Some(along) => {
                    (1, args.get(i as usize..=i as usize)?)
                }
                Self::Spine(..) => (0, &[][..]),
            };
            linear.constant = linear.constant.checked_add(weight.checked_mul(count)?)?;
            linear.coefficients.extend(
                part.as_var().filter(|var| var.0 < bound && count > 0).map(|var| (var, count)),
            );
            for &arg in followed {
                let total = times.entry(arg).or_default();
                *total = total.checked_add(count)?;
            }
        }
        Some(linear)
    }
}

impl Linear {
    /// `Some(strictly)` if it is at least `other` for all values of the variables.
    pub fn exceeds(&self, other: &Self) -> Option<bool> {
        let covers = other
            .coefficients
            .iter()
            .all(|(var, count)| self.coefficients.get(var).is_some_and(|own| own >= count));
        (covers && self.constant >= other.constant).then_some(self.constant > other.constant)
    }
}
