//! A set of queries: a predicate, with the arguments that are ground.

use s_res_term::{Store, Symbol, Term, Var};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Mode {
    pub predicate: Symbol,
    pub ground: Vec<bool>,
}

impl Mode {
    /// The mode that a term such as `app(i,o,o)` stands for.
    pub fn of(store: &Store, term: Term) -> Option<Self> {
        let is_ground = |&argument: &Term| {
            let letter = store.functor(argument).filter(|&symbol| store.arity(symbol) == 0)?;
            match store.name(letter) {
                "i" | "g" | "b" | "+" => Some(true),
                "o" | "f" | "a" | "-" | "?" => Some(false),
                _ => None,
            }
        };
        let ground = store.args(term).iter().map(is_ground).collect::<Option<_>>()?;
        Some(Self { predicate: store.functor(term)?, ground })
    }

    pub fn term(&self, store: &mut Store) -> Term {
        let letter = |&is_ground: &bool| store.atom(if is_ground { "i" } else { "o" });
        let letters: Vec<_> = self.ground.iter().map(letter).collect();
        store.compound(self.predicate, &letters)
    }

    /// The predicate on the variables from 0.
    pub fn goal(&self, store: &mut Store) -> Term {
        most_general(store, self.predicate)
    }

    pub fn admits(&self, store: &Store, query: Term) -> bool {
        let fits =
            |(&argument, &is_ground): (&Term, &bool)| !is_ground || store.is_ground(argument);
        store.functor(query) == Some(self.predicate)
            && store.args(query).iter().zip(&self.ground).all(fits)
    }
}

pub(crate) fn most_general(store: &mut Store, predicate: Symbol) -> Term {
    let variables: Vec<_> = (0..store.arity(predicate) as u32).map(Var).map(Term::var).collect();
    store.compound(predicate, &variables)
}
