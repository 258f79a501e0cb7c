//! The Horn clauses that a goal reaches.

use std::cell::RefCell;

use s_res_builtin::Context;
use s_res_logic::{Hazards, Logic};
use s_res_syntax::Syntax;
use s_res_term::{ClauseId, Index, Map, Store, Symbol, Term, matcher, sym};

use crate::read::Reader;

/// Invariant: the variables count from 0 and are fewer than `width`.
#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Term,
    pub body: Vec<Term>,
    pub width: u32,
    /// `None` for a clause of the library.
    pub clause: Option<ClauseId>,
}

impl Rule {
    fn builds_terms(&self, store: &Store) -> bool {
        let mut arguments = self.body.iter().chain([&self.head]).flat_map(|&it| store.args(it));
        arguments.any(|&it| it.as_var().is_none() && !store.is_ground(it))
    }
}

/// What a literal of a theory says.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    /// It has a proof by the rules.
    Atom,
    Different(Term, Term),
    /// This atom does not hold.
    Not(Term),
    /// These values of the goal's variables are no instance of an answer that is known.
    Other(Term),
    Arithmetic,
}

pub struct Theory {
    pub rules: Vec<Rule>,
    /// The goal, as one conjunction for each of its branches.
    pub roots: Vec<Vec<Term>>,
    /// The known answers, each as a list of the values of the goal's variables.
    pub answers: Vec<Term>,
    /// Some bound input may be an error, which the reading takes for a failure.
    pub may_raise: bool,
    /// Nothing was left out, so a solution of the rules is an answer.
    pub is_exact: bool,
    /// Some rule may make a larger term, so that tables may be infinite.
    pub builds_terms: bool,
    pub(crate) predicates: Map<Symbol, Vec<u32>>,
    pub(crate) index: RefCell<Index>,
    /// One for each root: the values of the goal's variables.
    values: Vec<Term>,
    other: Symbol,
    goal: Term,
}

impl Theory {
    /// `None` unless the goal is logical, and reaches only what the reading knows to have no effect.
    /// Terms are finite and proofs are inductive here, which rules out coinductive programs.
    pub fn of_goal(store: &mut Store, context: Context, goal: Term) -> Option<Self> {
        Self::without(store, context, goal, &|_, _| false)
    }

    /// The same, but for the literals at some positions of the program's clauses.
    pub fn without(
        store: &mut Store,
        context: Context,
        goal: Term,
        is_struck: &dyn Fn(ClauseId, usize) -> bool,
    ) -> Option<Self> {
        let program = context.program;
        if program.is_rational()
            || program.has_variable_head()
            || context.dialect.syntax == Syntax::Sicp
        {
            return None;
        }
        let variables: Vec<_> = store.variables(&[goal]).into_iter().map(Term::var).collect();
        let head = store.list(&variables, Term::NIL);
        let mut reader = Reader::new(store, context, is_struck);
        let mut roots = reader.goal(head, goal)?;
        let (mut rules, reached, is_exact) = reader.finish()?;
        let (other, hazards) =
            (store.symbol("$other", 1), Logic::of_goal(store, context, &[goal]).hazards);
        let tolerated = Hazards::RAISES | Hazards::INSPECTS;
        let is_reserved = |symbol: &Symbol| [other, sym::DIF, sym::NOT].contains(symbol);
        if hazards.without(tolerated) != Hazards::NONE || reached.iter().any(is_reserved) {
            return None;
        }
        let mut predicates: Map<_, _> = reached.into_iter().map(|it| (it, Vec::new())).collect();
        for rule in rules.iter_mut().chain(&mut roots) {
            // A test that may see an unbound variable says nothing of the value that it gets later.
            let is_atom = |it: Term| store.functor(it).is_some_and(|f| predicates.contains_key(&f));
            rule.body.retain(|&literal| hazards.is_logical_throughout() || is_atom(literal));
        }
        for (id, rule) in (0..).zip(&rules) {
            predicates.get_mut(&store.functor(rule.head)?)?.push(id);
        }
        let index = Index::of_all(rules.iter().map(|rule| rule.head).collect()).into();
        let (values, roots) = roots.into_iter().map(|root| (root.head, root.body)).unzip();
        let (answers, may_raise) = (Vec::new(), hazards.meets(Hazards::RAISES));
        let builds_terms = rules.iter().any(|rule| rule.builds_terms(store));
        Some(Self {
            rules,
            roots,
            answers,
            may_raise,
            is_exact,
            builds_terms,
            predicates,
            index,
            values,
            other,
            goal,
        })
    }

    /// From now on the roots ask for an answer that is no instance of these, which must include
    /// those of before. False if one is no instance of the goal.
    pub fn exclude(&mut self, store: &mut Store, instances: &[Term]) -> bool {
        let variables = store.variables(&[self.goal]);
        let values = |&instance: &Term| {
            let theta = matcher(store, self.goal, instance).ok()?;
            Some(
                store.list(&Vec::from_iter(variables.iter().map(|&var| theta.get(var))), Term::NIL),
            )
        };
        let Some(answers) = instances.iter().map(values).collect::<Option<Vec<_>>>() else {
            return false;
        };
        if self.answers.is_empty() && !answers.is_empty() {
            for (root, &values) in self.roots.iter_mut().zip(&self.values) {
                root.push(store.compound(self.other, &[values]));
            }
        }
        self.answers = answers;
        true
    }

    pub fn kind(&self, store: &Store, literal: Term) -> Kind {
        match (store.functor(literal), store.args(literal)) {
            (Some(symbol), _) if self.predicates.contains_key(&symbol) => Kind::Atom,
            (Some(sym::DIF), &[a, b]) => Kind::Different(a, b),
            (Some(sym::NOT), &[atom]) => Kind::Not(atom),
            (Some(symbol), &[values]) if symbol == self.other => Kind::Other(values),
            _ => Kind::Arithmetic,
        }
    }

    pub fn is_atom(&self, store: &Store, literal: Term) -> bool {
        self.kind(store, literal) == Kind::Atom
    }

    pub fn rules_of(&self, predicate: Symbol) -> &[u32] {
        self.predicates.get(&predicate).map_or(&[], Vec::as_slice)
    }

    /// The rules that `literals` may lead to, in order.
    pub fn reached(&self, store: &Store, literals: &[Term]) -> Vec<u32> {
        let (mut seen, mut found) = (s_res_term::Set::default(), Vec::new());
        let mut stack = literals.to_vec();
        while let Some(literal) = stack.pop() {
            let new = store.functor(literal).filter(|&symbol| seen.insert(symbol));
            for &id in new.map_or(&[][..], |symbol| self.rules_of(symbol)) {
                found.push(id);
                stack.extend(&self.rules[id as usize].body);
            }
        }
        found.sort_unstable();
        found
    }
}
