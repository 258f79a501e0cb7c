//! A set of goals: an atom whose variables are unbound, integers under constraints, or any terms.

use s_res_builtin::Namespace;
use s_res_size::{Constraint, Linear, entails};
use s_res_term::{Node, Set, Stop, Store, Term, match_into};

use super::{Kind, Run};
use crate::Setting;
use crate::action::Atom;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Goals {
    /// Its variables count from 0, by first occurrence.
    pub term: Term,
    pub namespace: Namespace,
    pub kinds: Vec<Kind>,
    pub constraints: Vec<Constraint>,
}

impl Goals {
    /// `None` if it is ill-formed.
    pub fn run(&self, store: &mut Store) -> Option<Run> {
        let (canonical, variables) = store.canonical(self.term);
        let mut constrained = self.constraints.iter().flat_map(|it| it.value.terms());
        let is_well_formed = canonical == self.term
            && variables.len() == self.kinds.len()
            && !self.kinds.contains(&Kind::Input)
            && constrained.all(|&(i, _)| self.kinds.get(i) == Some(&Kind::Integer));
        let mut run = Run::new(self.term, self.namespace, self.kinds.clone());
        run.constraints.clone_from(&self.constraints);
        is_well_formed.then_some(run)
    }

    /// The term for each variable, if `call` is an instance.
    pub fn images(&self, store: &Store, call: Atom) -> Option<Vec<Term>> {
        let mut images = vec![None; self.kinds.len()];
        match_into(store, self.term, call.term, &mut images).ok()?;
        images.into_iter().collect::<Option<_>>().filter(|_| call.namespace == self.namespace)
    }

    /// The same, if `call` is always one of the goals where `run` makes it.
    pub(super) fn terms_of(
        &self,
        setting: &mut Setting,
        run: &Run,
        call: Atom,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let Some(terms) = self.images(setting.store, call) else { return Ok(None) };
        let fits =
            |i: usize| self.kinds[i].or(run.kind_of(setting.store, &terms, i)) == self.kinds[i];
        let (mut shared, mut seen) =
            (terms.iter().zip(&self.kinds).filter(|it| *it.1 == Kind::Shared), Set::default());
        if !(0..terms.len()).all(fits) || !shared.all(|it| seen.insert(it.0)) {
            return Ok(None);
        }
        for constraint in &self.constraints {
            if !run.keeps(setting, constraint, &terms)? {
                return Ok(None);
            }
        }
        Ok(Some(terms))
    }
}

impl Kind {
    /// The narrowest kind that takes in both.
    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Free | Self::Shared, Self::Free | Self::Shared) => Self::Shared,
            _ => Self::Opaque,
        }
    }
}

impl Run {
    /// The narrowest kind of variable that can stand for one of `terms`, beside the others.
    pub fn kind_of(&self, store: &Store, terms: &[Term], i: usize) -> Kind {
        let is_alone =
            |var| !store.variables(&[&terms[..i], &terms[i + 1..]].concat()).contains(&var);
        let is_unbound = |var| matches!(self.kind(var), Kind::Free | Kind::Shared);
        match store.node(terms[i]) {
            Node::Int(_) => Kind::Integer,
            Node::Var(var) if self.kind(var) == Kind::Integer => Kind::Integer,
            Node::Var(var) if self.kind(var) == Kind::Free && is_alone(var) => Kind::Free,
            Node::Var(var) if is_unbound(var) => Kind::Shared,
            _ => Kind::Opaque,
        }
    }

    /// Whether `constraint` surely holds of `terms`. Those that it speaks of must be integers.
    pub fn keeps(
        &self,
        setting: &mut Setting,
        constraint: &Constraint,
        terms: &[Term],
    ) -> Result<bool, Stop> {
        let value = |&term: &Term| match setting.store.node(term) {
            Node::Var(var) => Some(Linear::variable(var.index())),
            Node::Int(value) => Linear::dense(value, &[]),
            _ => Some(Linear::default()),
        };
        let values: Option<Vec<_>> = terms.iter().map(value).collect();
        let claim = values.and_then(|values| constraint.substitute(&values));
        claim.map_or(Ok(false), |claim| entails(&self.constraints, &claim, setting.budget))
    }
}
