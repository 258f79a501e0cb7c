//! Evidence of infinite rewriting that need never repeat a goal: a set of goals, each of which
//! rewrites to one in the set. Its patterns have variables that range over counters. This takes in
//! Payet's recurrent pairs, where one rule counts an argument down and another refills it.

use s_res_term::{Budget, Clash, Stop, Store, Term, Var, match_into};

use crate::Rule;

/// How often a goal's counters are split into cases, to see that the patterns cover it.
const MAX_SPLITS: usize = 6;

/// The terms `base`, `context[base]`, `context[context[base]]`, …
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Counter {
    pub base: Term,
    /// Its hole is `Var(0)`, which may be repeated.
    pub context: Term,
}

/// A set of goals. Variable `i` ranges over the counter `counters[i]`, or over all terms.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Typed {
    pub term: Term,
    pub counters: Vec<Option<usize>>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub goals: Typed,
    pub rule: Rule,
}

#[derive(Clone, Debug)]
pub struct Recurrence {
    pub counters: Vec<Counter>,
    pub cases: Vec<Case>,
}

impl Counter {
    pub fn around(self, store: &mut Store, inner: Term) -> Term {
        store.map_variables(self.context, |_| inner)
    }

    /// How many contexts stand around the core of `term`, and that core.
    pub fn strip(self, store: &Store, mut term: Term) -> (usize, Term) {
        let mut count = 0;
        loop {
            let mut hole = [None];
            match match_into(store, self.context, term, &mut hole).ok().and(hole[0]) {
                Some(inner) if term != self.base => (count, term) = (count + 1, inner),
                _ => return (count, term),
            }
        }
    }

    fn is_well_formed(self, store: &Store) -> bool {
        store.is_ground(self.base)
            && self.context.as_var().is_none()
            && store.variables(&[self.context]) == [Var(0)]
    }
}

impl Typed {
    pub fn counter_of(&self, term: Term) -> Option<usize> {
        *self.counters.get(term.as_var()?.index())?
    }

    /// The goals that `rule` rewrites these to, if it rewrites them all.
    pub fn rewritten(&self, store: &mut Store, rule: &Rule) -> Option<Self> {
        let mut width = self.counters.len() as u32;
        let term = rule.rewrite(store, self.term, &mut width)?;
        Some(Self {
            term,
            counters: (0..width as usize)
                .map(|i| self.counters.get(i).copied().flatten())
                .collect(),
        })
    }

    /// The counter variable whose value decides whether `pattern` matches.
    pub fn blocking(&self, store: &Store, pattern: Term) -> Option<Var> {
        match match_into(store, pattern, self.term, &mut vec![None; store.width(pattern) as usize])
        {
            Err(Clash::Rigid(_, variable)) => self.counter_of(variable).and(variable.as_var()),
            _ => None,
        }
    }

    /// The same goals in two parts: where the counter `var` is its base, and where it is not.
    pub fn split(&self, store: &mut Store, counters: &[Counter], var: Var) -> Option<[Self; 2]> {
        let counter = counters[self.counter_of(Term::var(var))?];
        let values = [counter.base, counter.around(store, Term::var(var))];
        let with = |value| {
            store.map_variables(
                self.term,
                |other| if other == var { value } else { Term::var(other) },
            )
        };
        Some(values.map(with).map(|term| Self { term, counters: self.counters.clone() }))
    }
}

impl Recurrence {
    /// Whether there is a goal in the cases, and each is rewritten to one in the cases.
    pub fn holds(&self, store: &mut Store, budget: &mut Budget) -> Result<bool, Stop> {
        let is_typed = |Case { goals, .. }: &Case| {
            store.width(goals.term) as usize <= goals.counters.len()
                && goals.counters.iter().flatten().all(|&i| i < self.counters.len())
        };
        if self.cases.is_empty()
            || !self.counters.iter().all(|c| c.is_well_formed(store))
            || !self.cases.iter().all(is_typed)
        {
            return Ok(false);
        }
        for Case { goals, rule } in &self.cases {
            match goals.rewritten(store, rule) {
                Some(next) if self.covers(store, &next, MAX_SPLITS, budget)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn covers(
        &self,
        store: &mut Store,
        goals: &Typed,
        splits: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        budget.spend(self.cases.len() as u64, || store.bytes())?;
        if self.cases.iter().any(|case| self.includes(store, &case.goals, goals)) {
            return Ok(true);
        }
        let variables = store.variables(&[goals.term]).into_iter().filter(|_| splits > 0);
        for var in variables
            .filter(|&var| {
                self.cases.iter().any(|case| goals.blocking(store, case.goals.term) == Some(var))
            })
            .collect::<Vec<_>>()
        {
            let Some([base, more]) = goals.split(store, &self.counters, var) else { continue };
            if self.covers(store, &base, splits - 1, budget)?
                && self.covers(store, &more, splits - 1, budget)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn includes(&self, store: &Store, pattern: &Typed, goals: &Typed) -> bool {
        let mut images = vec![None; pattern.counters.len()];
        let counts = |i: usize, image: Term| {
            let core = self.counters[i].strip(store, image).1;
            core == self.counters[i].base || goals.counter_of(core) == Some(i)
        };
        match_into(store, pattern.term, goals.term, &mut images).is_ok()
            && pattern.counters.iter().zip(images).all(|(&counter, image)| {
                counter.zip(image).is_none_or(|(i, image)| counts(i, image))
            })
    }
}
