//! First-order substitutions with finite support (section 3.2).

use std::collections::BTreeMap;

use crate::{Store, Term, Var};

/// Invariant: no variable is mapped to itself.
#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub struct Substitution(BTreeMap<Var, Term>);

impl Substitution {
    pub fn get(&self, var: Var) -> Term {
        self.0.get(&var).copied().unwrap_or(Term::var(var))
    }

    pub fn is_identity(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Var, Term)> + '_ {
        self.0.iter().map(|(&var, &term)| (var, term))
    }

    pub fn apply(&self, store: &mut Store, term: Term) -> Term {
        if self.is_identity() { term } else { store.map_variables(term, |var| self.get(var)) }
    }

    /// The composition that applies `earlier`, then `self`.
    pub fn after(&self, store: &mut Store, earlier: &Self) -> Self {
        // One list, so that the images' shared subterms are rebuilt once.
        let images: Vec<_> = earlier.0.values().copied().collect();
        let images = store.list(&images, Term::NIL);
        let images = self.apply(store, images);
        let changed = earlier.0.keys().copied().zip(store.items(images).0);
        changed.chain(self.iter().filter(|(var, _)| !earlier.0.contains_key(var))).collect()
    }
}

impl FromIterator<(Var, Term)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Var, Term)>>(pairs: I) -> Self {
        Self(pairs.into_iter().filter(|&(var, term)| term != Term::var(var)).collect())
    }
}
