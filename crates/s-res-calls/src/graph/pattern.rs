//! Picks the set of calls that stands for one call. Any term of which it is an instance will do.

use s_res_term::{Store, Term, Var, generalize, match_into};

use super::branch::Branch;
use super::known::Known;
use super::{Call, Numbers, Table};
use crate::action::Atom;
use crate::mode::most_general;

/// A larger call is not specialised.
const MAX_NODES: usize = 300;

fn size(store: &Store, term: Term) -> u64 {
    store.sizes(&[term])[&term]
}

impl Table<'_> {
    /// A goal that subsumes `atom`. Along a recursion it soon shrinks or grows more general, or it
    /// has only the program's constants, so there are finitely many.
    pub(super) fn generalized(&self, store: &mut Store, atom: Atom, caller: usize) -> Term {
        if self.options.specialised == 0 || !store.is_within(atom.term, MAX_NODES) {
            return most_general(store, atom.predicate);
        }
        let is_flat = store.args(atom.term).iter().all(|&it| store.args(it).is_empty());
        if self.options.specialised > 1 && is_flat {
            return atom.term;
        }
        let callers = std::iter::successors(Some(caller), |&call| self.entries[call].parent);
        let goals = callers.map(|call| self.calls[call].goal);
        let earlier: Vec<_> = goals.filter(|&g| store.functor(g) == Some(atom.predicate)).collect();
        let least = earlier.iter().map(|&goal| size(store, goal)).min();
        if earlier.len() < self.options.specialised.into() || Some(size(store, atom.term)) < least {
            return atom.term;
        }
        let first = Var(store.width(earlier[0]).max(store.width(atom.term)));
        generalize(store, earlier[0], atom.term, first).term
    }

    /// The call with the goal `general` that takes in `atom`, and the terms for its variables.
    pub(super) fn covering(
        &self,
        store: &mut Store,
        branch: &Branch,
        (atom, general): (Atom, Term),
        once: bool,
    ) -> (Call, Vec<Term>) {
        let (goal, variables) = store.canonical(general);
        let mut images = vec![None; variables.len()];
        _ = match_into(store, goal, atom.term, &mut images);
        let terms: Vec<_> = images.into_iter().flatten().collect();
        let is_detailed = self.options.specialised > 0;
        let mut known = |i: usize| match branch.env.kind(terms[i]) {
            Some(Known::FREE) if is_detailed && is_alone(store, &terms, i) => Known::FREE,
            _ if self.options.numbers == Numbers::Ignored => {
                branch.known(store, terms[i]) & Known::FIXED
            }
            _ => branch.known(store, terms[i]),
        };
        let known = (0..terms.len()).map(&mut known).collect();
        (Call { goal, namespace: atom.namespace, known, once: once && is_detailed }, terms)
    }
}

fn is_alone(store: &Store, terms: &[Term], i: usize) -> bool {
    let others = [&terms[..i], &terms[i + 1..]].concat();
    store.variables(&others).into_iter().all(|var| Term::var(var) != terms[i])
}
