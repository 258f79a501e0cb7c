//! Takes the steps of a plan, on all rows.

use std::ops::Range;

use s_res_term::{Budget, Number, Stop, Store, Symbol, Term, arithmetic};

use super::plan::{Lookup, Pattern, Plan, Step};
use crate::database::{AtomId, Database, Premise, Window};
use crate::relation::{Probe, Truth, hash_of};

impl Plan {
    /// False if the rule needs the general evaluator after all. What was derived until then stays right.
    pub fn run(
        &self,
        store: &mut Store,
        database: &mut Database,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let lookups = || {
            self.steps.iter().map(|step| {
                if let Step::Lookup(lookup) | Step::Absent(lookup) = step {
                    Some(lookup)
                } else {
                    None
                }
            })
        };
        let relations = lookups().flatten().map(|lookup| lookup.relation).chain([self.relation]);
        if database.universal().is_some()
            || relations
                .into_iter()
                .any(|relation| !database.relations[relation].templates.is_empty())
        {
            return Ok(false);
        }
        if self.steps.iter().any(|step| matches!(step, Step::Lookup(l) if database.range(l.relation, l.window).is_empty())) {
            return Ok(true);
        }
        let indexed = |lookup: &&Lookup| {
            !lookup.is_exact && !lookup.paths.is_empty() && lookup.window != Window::Recent
        };
        let indexes = lookups()
            .map(|lookup| {
                lookup
                    .filter(indexed)
                    .map(|l| database.relations[l.relation].index(store, &l.paths))
            })
            .collect();
        let mut run = Run {
            plan: self,
            store,
            database,
            budget,
            indexes,
            values: vec![Term::NIL; self.width],
            premises: Vec::new(),
            row: Vec::new(),
        };
        match run.from(0) {
            Err(Some(stop)) => Err(stop),
            outcome => Ok(outcome.is_ok()),
        }
    }
}

enum Rows {
    Range(Range<u32>),
    Chain(Probe),
}

struct Run<'a> {
    plan: &'a Plan,
    store: &'a mut Store,
    database: &'a mut Database,
    budget: &'a mut Budget,
    /// By step.
    indexes: Vec<Option<usize>>,
    values: Vec<Term>,
    premises: Vec<Premise>,
    row: Vec<Term>,
}

#[inline(always)]
fn matches(store: &Store, values: &mut [Term], pattern: &Pattern, term: Term) -> bool {
    match pattern {
        Pattern::Bind(variable) => values[*variable] = term,
        Pattern::Known(variable) => return values[*variable] == term,
        Pattern::Ground(ground) => return *ground == term,
        Pattern::Compound(symbol, args) => {
            return matches_compound(store, values, *symbol, args, term);
        }
    }
    true
}

/// Out of line, as is [`build_compound`], so that flat rows cost no calls.
#[inline(never)]
fn matches_compound(
    store: &Store,
    values: &mut [Term],
    symbol: Symbol,
    args: &[Pattern],
    term: Term,
) -> bool {
    store.functor(term) == Some(symbol)
        && args.iter().zip(store.args(term)).all(|(p, &arg)| matches(store, values, p, arg))
}

#[inline(never)]
fn build_compound(store: &mut Store, values: &[Term], symbol: Symbol, args: &[Pattern]) -> Term {
    let args: Vec<_> = args.iter().map(|arg| build(store, values, arg)).collect();
    store.compound(symbol, &args)
}

#[inline(always)]
fn build(store: &mut Store, values: &[Term], pattern: &Pattern) -> Term {
    match pattern {
        Pattern::Bind(variable) | Pattern::Known(variable) => values[*variable],
        Pattern::Ground(term) => *term,
        Pattern::Compound(symbol, args) => build_compound(store, values, *symbol, args),
    }
}

impl Run<'_> {
    /// The error is a limit, or `None` to hand over to the general evaluator.
    fn from(&mut self, position: usize) -> Result<(), Option<Stop>> {
        let (plan, depth) = (self.plan, self.premises.len());
        let holds = match plan.steps.get(position) {
            None => {
                self.derive();
                return Ok(());
            }
            Some(Step::Lookup(lookup)) => {
                let rows = self.rows(lookup, position);
                return self.through(lookup, position, rows);
            }
            Some(Step::Absent(lookup)) => self.is_absent(lookup, position)?,
            Some(Step::Defer(atom)) => {
                self.premises.push(Premise::Not(build(self.store, &self.values, atom)));
                true
            }
            Some(Step::Unify { value, pattern }) => {
                let value = build(self.store, &self.values, value);
                matches(self.store, &mut self.values, pattern, value)
            }
            Some(Step::Differ(a, b)) => {
                build(self.store, &self.values, a) != build(self.store, &self.values, b)
            }
            Some(Step::Evaluate { expression, result }) => {
                let value = self.store.number(self.evaluate(expression).ok_or(None)?);
                matches(self.store, &mut self.values, result, value)
            }
            Some(Step::Compare(test, a, b)) => {
                test.holds_of(&self.evaluate(a).ok_or(None)?, &self.evaluate(b).ok_or(None)?)
            }
        };
        if holds {
            self.from(position + 1)?;
        }
        self.premises.truncate(depth);
        Ok(())
    }

    /// Goes on from each of the rows that matches.
    fn through(
        &mut self,
        lookup: &Lookup,
        position: usize,
        mut rows: Rows,
    ) -> Result<(), Option<Stop>> {
        let (next, depth) = (self.plan.steps.get(position + 1), self.premises.len());
        while let Some((atom, truth)) = self.next_match(lookup, &mut rows)? {
            if truth != Truth::True {
                self.premises.push(Premise::Atom(atom));
            }
            match next {
                None => self.derive(),
                // Most lookups find nothing, and then cost no call.
                Some(Step::Lookup(next)) => match self.rows(next, position + 1) {
                    Rows::Range(range) if range.is_empty() => {}
                    rows => self.through(next, position + 1, rows)?,
                },
                _ => self.from(position + 1)?,
            }
            self.premises.truncate(depth);
        }
        Ok(())
    }

    #[inline(always)]
    fn derive(&mut self) {
        self.fill_row(&self.plan.head);
        self.database.derive_row(self.plan.relation, &self.row, &self.premises);
    }

    fn is_absent(&mut self, lookup: &Lookup, position: usize) -> Result<bool, Option<Stop>> {
        let mut rows = self.rows(lookup, position);
        while let Some((_, truth)) = self.next_match(lookup, &mut rows)? {
            if truth == Truth::True {
                return Ok(false);
            }
            self.premises.push(Premise::Undefined);
        }
        Ok(true)
    }

    #[inline(always)]
    fn fill_row(&mut self, patterns: &[Pattern]) {
        self.row.clear();
        for pattern in patterns {
            self.row.push(build(self.store, &self.values, pattern));
        }
    }

    #[inline(always)]
    fn rows(&mut self, lookup: &Lookup, position: usize) -> Rows {
        let range = |database: &Database| database.range(lookup.relation, lookup.window);
        if let Some(index) = self.indexes[position] {
            let key = lookup.key.iter().map(|it| build(self.store, &self.values, it));
            let probe = self.database.relations[lookup.relation].probe(index, hash_of(key));
            return probe
                .map_or(Rows::Range(0..0), |it| Rows::Chain(it.within(range(self.database))));
        }
        let range = range(self.database);
        if !lookup.is_exact {
            return Rows::Range(range);
        }
        self.fill_row(&lookup.key);
        let row = self.database.relations[lookup.relation].find(&self.row);
        Rows::Range(row.filter(|row| range.contains(row)).map_or(0..0, |row| row..row + 1))
    }

    #[inline(always)]
    fn next_match(
        &mut self,
        lookup: &Lookup,
        rows: &mut Rows,
    ) -> Result<Option<(AtomId, Truth)>, Stop> {
        loop {
            self.budget.spend(1, || self.store.bytes() + self.database.bytes())?;
            let relation = &self.database.relations[lookup.relation];
            let next = match rows {
                Rows::Range(range) => range.next(),
                Rows::Chain(probe) => probe.next(relation),
            };
            let Some(row) = next else { return Ok(None) };
            let fits = lookup
                .columns
                .iter()
                .zip(relation.row(row))
                .all(|(pattern, &term)| matches(self.store, &mut self.values, pattern, term));
            if fits && relation.truth[row as usize] != Truth::False {
                return Ok(Some((
                    AtomId { relation: lookup.relation as u32, row },
                    relation.truth[row as usize],
                )));
            }
        }
    }

    fn evaluate(&self, expression: &Pattern) -> Option<Number> {
        let term = match expression {
            Pattern::Bind(variable) | Pattern::Known(variable) => self.values[*variable],
            Pattern::Ground(term) => *term,
            Pattern::Compound(symbol, args) => {
                let args: Vec<_> =
                    args.iter().map(|arg| self.evaluate(arg)).collect::<Option<_>>()?;
                return arithmetic::apply(self.store.name(*symbol), &args).ok();
            }
        };
        self.store.number_of(term)
    }
}
