//! Programs without function symbols, and their meaning by brute force.

use std::collections::BTreeSet;

use crate::{Random, clause, compound};

const CONSTANTS: [&str; 3] = ["a", "b", "c"];
const VARIABLES: [&str; 3] = ["X", "Y", "Z"];
const PREDICATES: [(&str, usize); 6] = [("e", 2), ("d", 1), ("p", 2), ("q", 1), ("r", 2), ("s", 0)];

pub type Atoms = BTreeSet<String>;

#[derive(Clone, Copy, PartialEq)]
pub enum Negation {
    None,
    Stratified,
    Any,
}

#[derive(Clone)]
struct Atom {
    predicate: usize,
    args: Vec<&'static str>,
}

impl Atom {
    /// The atom with `values` for the variables.
    fn under(&self, values: [&str; 3]) -> String {
        let value = |arg: &&'static str| {
            VARIABLES.iter().position(|name| name == arg).map_or(*arg, |i| values[i])
        };
        let args: Vec<_> = self.args.iter().map(|arg| value(arg).to_owned()).collect();
        compound(PREDICATES[self.predicate].0, &args)
    }
}

/// Invariant: every variable stands in a positive literal.
#[derive(Clone)]
struct Rule {
    head: Atom,
    positive: Vec<Atom>,
    negative: Vec<Atom>,
}

#[derive(Clone)]
pub struct Datalog(Vec<Rule>);

impl Random {
    pub fn datalog(&mut self, negation: Negation) -> Datalog {
        let fact = |random: &mut Self| {
            let most = if random.one_in(6) { PREDICATES.len() } else { 2 };
            Rule { head: random.flat(most, &[]), positive: Vec::new(), negative: Vec::new() }
        };
        let mut rules = self.some(4, 9, fact);
        rules.extend(self.some(3, 8, |random| random.rule(negation)));
        Datalog(rules)
    }

    fn rule(&mut self, negation: Negation) -> Rule {
        let own = 2 + self.below(PREDICATES.len() - 2);
        let (uses, negates) = match negation {
            Negation::Stratified => (own + 1, own),
            _ => (PREDICATES.len(), PREDICATES.len()),
        };
        let positive = self.some(1, 3, |random| {
            let most = if random.one_in(2) { 2 } else { uses };
            random.flat(most, &VARIABLES)
        });
        let bound: Vec<_> = positive.iter().flat_map(|atom| atom.args.clone()).collect();
        let most = if negation == Negation::None { 0 } else { 2 };
        let negative = self.some(0, most, |random| random.flat(negates, &bound));
        Rule { head: self.flat_of(own, &bound), positive, negative }
    }

    fn flat(&mut self, predicates: usize, variables: &[&'static str]) -> Atom {
        let predicate = self.below(predicates);
        self.flat_of(predicate, variables)
    }

    fn flat_of(&mut self, predicate: usize, variables: &[&'static str]) -> Atom {
        let arg = |random: &mut Self| match variables.is_empty() || random.one_in(8) {
            true => random.pick(&CONSTANTS),
            false => random.pick(variables),
        };
        Atom { predicate, args: self.some(PREDICATES[predicate].1, PREDICATES[predicate].1, arg) }
    }
}

impl Datalog {
    /// The most general goal of each predicate.
    pub fn goals() -> impl Iterator<Item = String> {
        let variables = VARIABLES.map(str::to_owned);
        PREDICATES.iter().map(move |&(name, arity)| compound(name, &variables[..arity]))
    }

    /// As Prolog, with each atom passed through `wrap` and `not` before the negative ones.
    pub fn written(&self, wrap: impl Fn(String) -> String, not: &str) -> String {
        let one = |rule: &Rule| {
            let atom = |atom: &Atom| wrap(atom.under(VARIABLES));
            let negative = rule.negative.iter().map(|negated| format!("{not} {}", atom(negated)));
            let body: Vec<_> = rule.positive.iter().map(atom).chain(negative).collect();
            clause(&atom(&rule.head), &body)
        };
        self.0.iter().map(one).collect()
    }

    pub fn text(&self) -> String {
        self.written(|atom| atom, "\\+")
    }

    /// The part of the program with these clauses.
    pub fn only(&self, clauses: &[u32]) -> Self {
        Self(clauses.iter().map(|&i| self.0[i as usize].clone()).collect())
    }

    /// The T operator; a negative literal holds if its atom is not in `assumed`.
    pub fn consequences(&self, atoms: &Atoms, assumed: &Atoms) -> Atoms {
        let assignments = (0..27).map(|i| [i % 3, i / 3 % 3, i / 9].map(|digit| CONSTANTS[digit]));
        let instances = assignments.flat_map(|values| self.0.iter().map(move |r| (r, values)));
        instances
            .filter(|(rule, values)| {
                rule.positive.iter().all(|atom| atoms.contains(&atom.under(*values)))
                    && rule.negative.iter().all(|atom| !assumed.contains(&atom.under(*values)))
            })
            .map(|(rule, values)| rule.head.under(values))
            .collect()
    }

    pub fn least(&self, assumed: &Atoms) -> Atoms {
        fixpoint(|atoms| self.consequences(atoms, assumed))
    }

    /// The true and the undefined atoms, by Van Gelder's alternating fixpoint.
    pub fn well_founded(&self) -> (Atoms, Atoms) {
        let certain = fixpoint(|certain| self.least(&self.least(certain)));
        let undefined = &self.least(&certain) - &certain;
        (certain, undefined)
    }
}

fn fixpoint(step: impl Fn(&Atoms) -> Atoms) -> Atoms {
    let mut atoms = Atoms::new();
    loop {
        let next = step(&atoms);
        if next == atoms {
            return atoms;
        }
        atoms = next;
    }
}
