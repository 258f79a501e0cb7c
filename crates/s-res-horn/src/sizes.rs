//! Relations between the sizes of arguments, as a reason why a conjunction has no solution.
//!
//! A relation is convex, so it cannot say that two sizes differ. A predicate may therefore be split
//! into variants, one for each rule in which its recursion can end, each with a relation of its own.

use s_res_size::{Horn, Invariant};
use s_res_term::{Budget, Map, Stop, Store, Symbol, Term, Var};

use crate::theory::Theory;

/// The most ways in which the atoms of one conjunction are split.
const MAX_CASES: usize = 32;

#[derive(Clone, Debug, Default)]
pub struct Sizes {
    /// The predicates that are split.
    pub split: Vec<Symbol>,
    /// It speaks of the theory's predicates, and of their variants.
    pub invariant: Invariant,
}

impl Theory {
    /// The rules of a predicate that do not call it.
    pub fn ends(&self, store: &Store, predicate: Symbol) -> Vec<u32> {
        let calls = |&it: &Term| store.functor(it) == Some(predicate);
        let is_end = |&id: &u32| !self.rules[id as usize].body.iter().any(calls);
        self.rules_of(predicate).iter().copied().filter(is_end).collect()
    }

    /// The variants of a predicate, in the order of [`Self::ends`]. Were one of these names in use
    /// already, its predicate would only have more solutions.
    pub fn variants(&self, store: &mut Store, predicate: Symbol) -> Vec<Symbol> {
        let (name, arity) = (store.name(predicate).to_owned(), store.arity(predicate));
        let count = self.ends(store, predicate).len();
        (1..=count).map(|i| store.symbol(&format!("{name}#{i}"), arity)).collect()
    }

    /// The rules without their tests. A variant follows the first recursive call of each rule.
    pub fn clauses(&self, store: &mut Store, split: &[Symbol]) -> Vec<Horn> {
        let atoms = |store: &Store, id: u32| {
            let rule = &self.rules[id as usize];
            let body = rule.body.iter().copied().filter(|&it| self.is_atom(store, it)).collect();
            Horn { head: rule.head, body }
        };
        let mut clauses: Vec<_> = (0..self.rules.len() as u32).map(|id| atoms(store, id)).collect();
        for &predicate in split {
            for (variant, end) in
                self.variants(store, predicate).into_iter().zip(self.ends(store, predicate))
            {
                for &id in self.rules_of(predicate) {
                    let Horn { head, mut body } = atoms(store, id);
                    match body.iter_mut().find(|it| store.functor(**it) == Some(predicate)) {
                        Some(call) => *call = renamed(store, *call, variant),
                        None if id == end => {}
                        None => continue,
                    }
                    clauses.push(Horn { head: renamed(store, head, variant), body });
                }
            }
        }
        clauses
    }

    /// Conjunctions of atoms, one of which has a solution if the goal has.
    pub fn split(&self, store: &mut Store, split: &[Symbol], goal: &[Term]) -> Vec<Vec<Term>> {
        let atoms: Vec<_> = goal.iter().copied().filter(|&it| self.is_atom(store, it)).collect();
        let (mut cases, mut known) = (vec![atoms.clone()], Map::default());
        for (i, atom) in atoms.into_iter().enumerate() {
            let Some(predicate) = store.functor(atom).filter(|it| split.contains(it)) else {
                continue;
            };
            let variants =
                known.entry(predicate).or_insert_with(|| self.variants(store, predicate));
            if cases.len() * variants.len() <= MAX_CASES {
                let each: Vec<_> = variants.iter().map(|&it| renamed(store, atom, it)).collect();
                let with = |case: &Vec<Term>, &atom| [&case[..i], &[atom], &case[i + 1..]].concat();
                cases = cases
                    .iter()
                    .flat_map(|case| each.iter().map(move |it| with(case, it)))
                    .collect();
            }
        }
        cases
    }
}

impl Sizes {
    /// Whether every atom with a proof keeps to the relations.
    pub fn holds(
        &self,
        store: &mut Store,
        theory: &Theory,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let clauses = theory.clauses(store, &self.split);
        self.invariant.holds(store, &clauses, budget)
    }

    /// Whether no instance of the goal keeps to them.
    pub fn excludes(
        &self,
        store: &mut Store,
        theory: &Theory,
        goal: &[Term],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        for case in theory.split(store, &self.split, goal) {
            if !self.invariant.excludes(store, &case, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn renamed(store: &mut Store, atom: Term, predicate: Symbol) -> Term {
    let args = store.args(atom).to_vec();
    store.compound(predicate, &args)
}

/// A symbol, applied to the first variables.
pub fn skeleton(store: &mut Store, symbol: Symbol) -> Term {
    let args: Vec<_> = (0..store.arity(symbol) as u32).map(|i| Term::var(Var(i))).collect();
    store.compound(symbol, &args)
}
