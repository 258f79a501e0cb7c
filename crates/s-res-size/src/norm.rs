//! Ways to give each ground term a natural number, linear in the numbers of its arguments.

use s_res_term::{Store, Symbol, Term, Var, sym};

use crate::Linear;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Norm {
    /// The number of compound subterms.
    Size,
    /// How often a symbol occurs.
    Count(Symbol),
    /// The compound subterms that have one of these symbols and are reached from the root through
    /// these arguments alone. Arguments count from 0.
    Along(Vec<(Symbol, usize)>),
    /// As `Size`, but all that is in this argument of this symbol counts twice.
    Doubled(Symbol, usize),
}

impl Norm {
    /// The length of a list.
    pub fn length() -> Self {
        Self::Along(vec![(sym::CONS, 1)])
    }

    /// How often an argument of a symbol counts.
    pub fn factor(&self, symbol: Symbol, position: usize) -> i64 {
        match self {
            Self::Size | Self::Count(_) => 1,
            Self::Along(followed) => followed.contains(&(symbol, position)).into(),
            Self::Doubled(f, i) => 1 + i64::from((*f, *i) == (symbol, position)),
        }
    }

    fn weight(&self, store: &Store, symbol: Symbol) -> bool {
        match self {
            Self::Size | Self::Doubled(..) => store.arity(symbol) > 0,
            Self::Count(counted) => *counted == symbol,
            Self::Along(followed) => {
                store.arity(symbol) > 0 && followed.iter().any(|step| step.0 == symbol)
            }
        }
    }

    /// The norms of `terms`, given the number that stands for the norm of each variable. `None`
    /// where one overflows.
    pub fn of(
        &self,
        store: &Store,
        terms: &[Term],
        mut variable: impl FnMut(Var) -> usize,
    ) -> Vec<Option<Linear>> {
        let values = store.fold(terms, |term, arguments: &[Option<Linear>]| {
            let Some(symbol) = store.functor(term) else {
                let unknown = term.as_var().map(&mut variable);
                return Some(unknown.map_or_else(Linear::default, Linear::variable));
            };
            let own = Linear::number(self.weight(store, symbol).into());
            arguments.iter().enumerate().try_fold(own, |sum, (i, value)| {
                match self.factor(symbol, i) {
                    0 => Some(sum),
                    factor => sum.plus(factor, value.as_ref()?),
                }
            })
        });
        terms.iter().map(|term| values[term].clone()).collect()
    }
}
