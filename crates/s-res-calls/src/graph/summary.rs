//! What the answers of a call make ground or rigid, outright or once other arguments are: the
//! definite Boolean functions of Armstrong and others, with at most two premises.

use s_res_term::{Store, Term};

use super::Call;
use super::branch::Branch;
use super::known::Known;

/// The properties that depend on no other, so that one pass works out what follows from each.
const SEPARATE: Known = Known::ALL.without(Known::ROWS);
const MAX_FOR_SINGLES: usize = 12;
const MAX_FOR_PAIRS: usize = 5;

/// For each set of premises, what follows for each variable of the call.
#[derive(Clone, PartialEq)]
pub struct Summary(Vec<Vec<Known>>);

/// Sets of variables of `call`; the empty set is first.
fn premises(call: &Call) -> Vec<Vec<usize>> {
    let open: Vec<_> =
        (0..call.known.len()).filter(|&i| !call.known[i].has(Known::FIXED)).collect();
    let singles = open.iter().filter(|_| open.len() <= MAX_FOR_SINGLES).map(|&i| vec![i]);
    let firsts = open.iter().filter(|_| open.len() <= MAX_FOR_PAIRS);
    let pairs =
        firsts.flat_map(|&i| open.iter().filter(move |&&j| i < j).map(move |&j| vec![i, j]));
    std::iter::once(Vec::new()).chain(singles).chain(pairs).collect()
}

impl Summary {
    /// Of the answer that `branch` has reached, in which the call's variables are `terms`.
    pub fn of(store: &mut Store, call: &Call, branch: &mut Branch, terms: &[Term]) -> Self {
        let consequences = branch.settle(store);
        let supports: Vec<_> = terms.iter().map(|&term| branch.support(store, term)).collect();
        let row = |premises: Vec<usize>| {
            let mut kinds = branch.env.kinds.clone();
            premises.iter().for_each(|&i| _ = supports[i].assume(&mut kinds, SEPARATE));
            consequences.close(&mut kinds);
            supports.iter().map(|support| support.known(&kinds)).collect()
        };
        Self(premises(call).into_iter().map(row).collect())
    }

    /// What holds of the answers of both.
    pub fn either(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        a.into_iter().chain(b).reduce(|mut a, b| {
            a.0.iter_mut().flatten().zip(b.0.into_iter().flatten()).for_each(|(x, y)| *x = *x & y);
            a
        })
    }

    /// Takes `branch` past a call whose variables are `terms`.
    pub fn apply(&self, store: &mut Store, call: &Call, branch: &mut Branch, terms: &[Term]) {
        let outright = &self.0[0];
        terms.iter().zip(outright).for_each(|(&term, &known)| branch.learn(store, term, known));
        for (premises, row) in premises(call).iter().zip(&self.0).skip(1) {
            let given: Vec<_> = premises.iter().map(|&i| terms[i]).collect();
            for i in (0..terms.len()).filter(|i| !premises.contains(i)) {
                let news = row[i].without(outright[i]) & SEPARATE;
                if news != Known::NOTHING {
                    branch.imply(news, &given, terms[i]);
                }
            }
        }
    }
}
