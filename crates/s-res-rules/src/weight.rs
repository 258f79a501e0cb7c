//! The weight of a goal is the sum of the weights of its symbols. It needs no graph and no known
//! predicate on a rule's right side, so it also measures meta-calls.

use std::collections::BTreeMap;

use s_res_term::{Map, Store, Symbol, Term};

use crate::Rule;

/// How often each subterm occurs in the unfolded term. `None` on overflow.
fn occurrences(store: &Store, term: Term) -> Option<Map<Term, i64>> {
    let mut times = Map::from_iter([(term, 1i64)]);
    for part in store.subterms(term).into_iter().rev() {
        let count = times[&part];
        for &arg in store.args(part) {
            let total = times.entry(arg).or_default();
            *total = total.checked_add(count)?;
        }
    }
    Some(times)
}

impl Rule {
    /// How many of each symbol a step removes; `None` if it copies a variable, which may stand for any number.
    pub fn balance(&self, store: &Store) -> Option<BTreeMap<Symbol, i64>> {
        let (left, right) = (occurrences(store, self.lhs)?, occurrences(store, self.rhs)?);
        let is_copied = |(part, count): (&Term, &i64)| {
            part.as_var().is_some() && left.get(part).is_some_and(|had| count > had)
        };
        if right.iter().any(is_copied) {
            return None;
        }
        let mut balance = BTreeMap::<Symbol, i64>::new();
        let added = right.into_iter().map(|(part, count)| (part, -count));
        for (part, count) in left.into_iter().chain(added) {
            if let Some(symbol) = store.functor(part) {
                let total = balance.entry(symbol).or_default();
                *total = total.checked_add(count)?;
            }
        }
        Some(balance)
    }
}

/// Which rules make a goal lighter; `None` if one may make it heavier.
pub(crate) fn lightening(
    store: &Store,
    rules: &[Rule],
    weights: &BTreeMap<Symbol, u32>,
) -> Option<Vec<bool>> {
    let weigh = |(symbol, count)| {
        i128::from(weights.get(&symbol).copied().unwrap_or(0)) * i128::from(count)
    };
    let lightens = |rule: &Rule| {
        let lost: i128 = rule.balance(store)?.into_iter().map(weigh).sum();
        (lost >= 0).then_some(lost > 0)
    };
    rules.iter().map(lightens).collect()
}
