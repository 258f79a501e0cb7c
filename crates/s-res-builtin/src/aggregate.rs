//! The parts of a literal that collects all the solutions of a goal.

use s_res_term::{Store, Term, Var, sym};

use crate::library::Meaning;
use crate::meaning::Context;

pub struct Aggregate {
    /// What is collected, and last the goal.
    pub inside: Vec<Term>,
    pub result: Term,
    /// Its result turns on how often each solution is found, or in which order.
    pub counts_proofs: bool,
    /// It has a result for each value of the goal's free variables.
    groups: bool,
}

impl Aggregate {
    pub fn is_name(name: &str) -> bool {
        matches!(name, "findall" | "bagof" | "setof" | "aggregate" | "aggregate_all")
    }

    pub fn of(store: &Store, context: Context, literal: Term) -> Option<Self> {
        let symbol = store.functor(literal)?;
        let is_set = |spec: Term| {
            let named = store.functor(spec).map(|it| (store.name(it), store.arity(it)));
            matches!(named, Some(("set" | "max" | "min", 1)))
        };
        let (name, args) = (store.name(symbol), store.args(literal));
        let (inside, result, counts_proofs) = match (name, args) {
            ("findall" | "bagof", &[each, goal, result]) => (vec![each, goal], result, true),
            ("findall", &[each, goal, result, tail]) => (vec![each, tail, goal], result, true),
            ("setof", &[each, goal, result]) => (vec![each, goal], result, false),
            ("aggregate" | "aggregate_all", &[spec, goal, result]) => {
                (vec![spec, goal], result, !is_set(spec))
            }
            ("aggregate" | "aggregate_all", &[spec, key, goal, result]) => {
                (vec![spec, key, goal], result, false)
            }
            ("$accumulate", &[_, result, each, goal]) => (vec![each, goal], result, false),
            _ => return None,
        };
        let groups = matches!(name, "bagof" | "setof" | "aggregate");
        let is_provided =
            matches!(context.meaning_of(store, literal), Meaning::Library | Meaning::Control(_));
        is_provided.then_some(Self { inside, result, counts_proofs, groups })
    }

    /// The variables that it may bind.
    pub fn outputs(&self, store: &Store) -> Vec<Var> {
        let mut hidden = self.inside.clone();
        let mut goal = hidden.pop().filter(|_| self.groups).unwrap_or(Term::NIL);
        while let Some([bound, inner]) =
            store.args_of(goal, sym::CARET).or_else(|| store.args_of(goal, sym::COLON))
        {
            hidden.push(bound);
            goal = inner;
        }
        let hidden = store.variables(&hidden);
        let free = store.variables(&[goal]).into_iter().filter(|var| !hidden.contains(var));
        free.chain(store.variables(&[self.result])).collect()
    }
}
