//! Settles the pending atoms of a component: the well-founded model of its ground rules.
//!
//! Truth and falsity are propagated by counting. Unfounded sets are looked for one strong component
//! at a time, so a long chain of negations is not a long series of passes over everything.

use std::ops::ControlFlow;

use s_res_builtin::{Context, Meaning};
use s_res_term::{Budget, OrderedSet, Store, Term, graph};

use crate::database::{AtomId, Database, Premise, columns};
use crate::general::Evaluator;
use crate::relation::Truth;
use crate::trouble::Trouble;

/// An atom, or a goal that some rule negates.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Proposition {
    Atom(AtomId),
    Goal(Term),
}

struct Ground {
    head: u32,
    /// Where its literals end in the pool.
    end: usize,
    /// The literals not yet true; an undefined premise is one for ever. `None` once one is false.
    missing: Option<u32>,
}

#[derive(Default)]
struct System {
    propositions: OrderedSet<Proposition>,
    rules: Vec<Ground>,
    /// Each with whether it is positive.
    literals: Vec<(u32, bool)>,
}

pub fn settle(
    store: &mut Store,
    context: Context,
    database: &mut Database,
    budget: &mut Budget,
) -> Result<(), Trouble> {
    let (conditional, premises) =
        (std::mem::take(&mut database.conditional), std::mem::take(&mut database.premises));
    let (mut system, mut start, mut done) = (System::default(), 0, 0);
    for (head, end) in conditional {
        if database.truth(head) == Truth::Pending {
            system.add(store, context, database, Proposition::Atom(head), &premises[start..end]);
        }
        start = end;
    }
    while let Some(&proposition) = system.propositions.get_index(done) {
        done += 1;
        let Proposition::Goal(goal) = proposition else { continue };
        let mut evaluator =
            Evaluator { defers_all: true, ..Evaluator::new(context, database, budget) };
        let mut bodies = Vec::new();
        evaluator.query(store, Term::NIL, goal, None, |_, _, premises, _| {
            bodies.push(premises);
            ControlFlow::Continue(())
        })?;
        bodies.iter().for_each(|body| system.add(store, context, database, proposition, body));
    }
    for (proposition, truth) in Solver::new(&mut system).solve(budget)? {
        if let Proposition::Atom(atom) = system.propositions[proposition as usize] {
            database.settle(atom, truth);
        }
    }
    Ok(())
}

impl System {
    fn add(
        &mut self,
        store: &Store,
        context: Context,
        database: &mut Database,
        head: Proposition,
        premises: &[Premise],
    ) {
        let (head, mut missing) = (self.propositions.insert_full(head).0 as u32, Some(0));
        for &premise in premises {
            let (proposition, positive) = match premise {
                Premise::Atom(atom) => (Ok(Proposition::Atom(atom)), true),
                Premise::Not(goal) => (negated(store, context, database, goal), false),
                Premise::Undefined => (Err(Truth::Undefined), true),
            };
            let truth = match proposition {
                Ok(Proposition::Atom(atom)) => database.truth(atom),
                other => other.err().unwrap_or(Truth::Pending),
            };
            match (truth, positive) {
                (Truth::True, true) | (Truth::False, false) => continue,
                (Truth::True | Truth::False, _) => missing = None,
                _ => missing = missing.map(|count| count + 1),
            }
            let pending = proposition.ok().filter(|_| truth == Truth::Pending);
            self.literals.extend(pending.map(|proposition| {
                (self.propositions.insert_full(proposition).0 as u32, positive)
            }));
        }
        self.rules.push(Ground { head, end: self.literals.len(), missing });
    }

    fn body(&self, rule: usize) -> &[(u32, bool)] {
        &self.literals
            [rule.checked_sub(1).map_or(0, |before| self.rules[before].end)..self.rules[rule].end]
    }
}

/// The proposition for a negated goal, or its truth where it has no row.
fn negated(
    store: &Store,
    context: Context,
    database: &mut Database,
    goal: Term,
) -> Result<Proposition, Truth> {
    if !store.is_ground(goal) || context.meaning_of(store, goal) != Meaning::Defined {
        return Ok(Proposition::Goal(goal));
    }
    let relation = database.relation_of(store, store.functor(goal));
    if database.universal().is_some() || !database.relations[relation].templates.is_empty() {
        return Ok(Proposition::Goal(goal));
    }
    let row = database.relations[relation].find(&columns(store, goal)).ok_or(Truth::False)?;
    Ok(Proposition::Atom(AtomId { relation: relation as u32, row }))
}

struct Solver<'s> {
    system: &'s mut System,
    truth: Vec<Truth>,
    /// For each proposition, its rules, how many of them may still fire, and the rules that need it.
    rules_of: Vec<Vec<u32>>,
    alive: Vec<u32>,
    users: Vec<Vec<(u32, bool)>>,
    /// The decided propositions in order, and how many have been propagated.
    decided: Vec<u32>,
    propagated: usize,
}

impl<'s> Solver<'s> {
    fn new(system: &'s mut System) -> Self {
        let count = system.propositions.len();
        let (mut rules_of, mut users) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (i, rule) in system.rules.iter().enumerate().filter(|(_, rule)| rule.missing.is_some())
        {
            rules_of[rule.head as usize].push(i as u32);
            system.body(i).iter().for_each(|&(proposition, positive)| {
                users[proposition as usize].push((i as u32, positive))
            });
        }
        let alive = rules_of.iter().map(|rules| rules.len() as u32).collect();
        Self {
            system,
            truth: vec![Truth::Pending; count],
            rules_of,
            alive,
            users,
            decided: Vec::new(),
            propagated: 0,
        }
    }

    /// Every proposition with its truth; a true one comes after those that make it true.
    fn solve(mut self, budget: &mut Budget) -> Result<Vec<(u32, Truth)>, Trouble> {
        for proposition in 0..self.truth.len() {
            if self.alive[proposition] == 0 {
                self.decide(proposition as u32, Truth::False);
            } else if self.rules_of[proposition]
                .iter()
                .any(|&rule| self.system.rules[rule as usize].missing == Some(0))
            {
                self.decide(proposition as u32, Truth::True);
            }
        }
        self.propagate();
        if self.system.literals.iter().any(|&(_, positive)| positive) {
            let edges = (0..self.system.rules.len()).flat_map(|i| {
                self.system.body(i).iter().map(move |literal| (i, literal.0 as usize))
            });
            let edges: Vec<_> = edges
                .map(|(rule, needed)| (self.system.rules[rule].head as usize, needed))
                .collect();
            for mut component in graph::components(self.truth.len(), edges) {
                while self.falsify_unfounded(&mut component) {
                    budget.spend(component.len() as u64, || 0)?;
                }
            }
        }
        let undefined = (0..self.truth.len() as u32)
            .filter(|&p| self.truth[p as usize] == Truth::Pending)
            .map(|p| (p, Truth::Undefined));
        Ok(self.decided.iter().map(|&p| (p, self.truth[p as usize])).chain(undefined).collect())
    }

    fn decide(&mut self, proposition: u32, truth: Truth) {
        if self.truth[proposition as usize] == Truth::Pending {
            self.truth[proposition as usize] = truth;
            self.decided.push(proposition);
        }
    }

    fn propagate(&mut self) {
        while let Some(&proposition) = self.decided.get(self.propagated) {
            self.propagated += 1;
            let holds = self.truth[proposition as usize] == Truth::True;
            for (rule, positive) in std::mem::take(&mut self.users[proposition as usize]) {
                let Ground { head, missing: Some(missing), .. } = self.system.rules[rule as usize]
                else {
                    continue;
                };
                self.system.rules[rule as usize].missing =
                    (positive == holds).then_some(missing - 1);
                self.alive[head as usize] -= u32::from(positive != holds);
                if positive == holds && missing == 1 {
                    self.decide(head, Truth::True);
                } else if self.alive[head as usize] == 0 {
                    self.decide(head, Truth::False);
                }
            }
        }
    }

    /// Makes false what has no support from outside the open part of a component; false if nothing.
    fn falsify_unfounded(&mut self, component: &mut Vec<usize>) -> bool {
        component.retain(|&proposition| self.truth[proposition] == Truth::Pending);
        let place = |proposition: u32| component.binary_search(&(proposition as usize)).ok();
        let (mut needs, mut stack) = (s_res_term::Map::default(), Vec::new());
        for &rule in component
            .iter()
            .flat_map(|&p| &self.rules_of[p])
            .filter(|&&rule| self.system.rules[rule as usize].missing.is_some())
        {
            let inside = self
                .system
                .body(rule as usize)
                .iter()
                .filter(|&&(p, positive)| positive && place(p).is_some())
                .count();
            stack.extend((inside == 0).then_some(self.system.rules[rule as usize].head));
            needs.insert(rule, inside);
        }
        let mut supported = vec![false; component.len()];
        while let Some(proposition) = stack.pop() {
            if place(proposition).is_some_and(|i| !std::mem::replace(&mut supported[i], true)) {
                for (rule, _) in
                    self.users[proposition as usize].iter().filter(|(_, positive)| *positive)
                {
                    let Some(count) = needs.get_mut(rule) else { continue };
                    *count -= 1;
                    stack.extend((*count == 0).then_some(self.system.rules[*rule as usize].head));
                }
            }
        }
        component
            .iter()
            .zip(&supported)
            .filter(|(_, supported)| !**supported)
            .for_each(|(&p, _)| self.decide(p as u32, Truth::False));
        self.propagate();
        supported.contains(&false)
    }
}
