//! Naive tabling, for negations over predicates that loop depth-first: each call is run again
//! until none gains an answer. It shares nothing with the search's own tables.

use std::cell::RefCell;

use s_res_builtin::{Context, Halt, Oracle, Solver, Usage, pending};
use s_res_term::{Bindings, Budget, Map, OrderedSet, Set, Store, Term, graph, sym};

#[derive(Default)]
struct Table {
    answers: OrderedSet<Term>,
    is_complete: bool,
    /// The calls that have used its answers so far.
    consumers: Set<Term>,
    callees: Set<Term>,
}

#[derive(Default)]
pub struct Tables {
    /// By call, whose variables count from 0.
    all: Map<Term, Table>,
    incomplete: Vec<Term>,
    to_run: OrderedSet<Term>,
    /// Calls that cannot go on until another is complete.
    waiting: Map<Term, Term>,
}

/// Answers the calls that one run of `caller` makes.
struct Run<'t> {
    tables: RefCell<&'t mut Tables>,
    caller: Term,
    fills_bags: bool,
}

impl Oracle for Run<'_> {
    fn answers(&self, call: Term, usage: Usage) -> Option<Vec<Term>> {
        let mut tables = self.tables.borrow_mut();
        tables.open(self.caller).callees.insert(call);
        let table = tables.open(call);
        table.consumers.insert(self.caller);
        if usage != Usage::Each && !table.is_complete {
            tables.waiting.insert(self.caller, call);
            return None;
        }
        // A table knows neither Prolog's order nor how often an answer repeats.
        let is_known = match usage {
            Usage::Each | Usage::Negated => true,
            Usage::First => table.answers.len() <= 1,
            Usage::Collected => self.fills_bags || table.answers.is_empty(),
        };
        is_known.then(|| table.answers.iter().copied().collect())
    }
}

impl Tables {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// All the answers of `call`.
    pub fn answers(
        &mut self,
        store: &mut Store,
        context: Context,
        call: Term,
        fills_bags: bool,
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Halt> {
        while !self.open(call).is_complete {
            let outcome = match self.to_run.pop() {
                Some(next) => self.run(store, context, next, fills_bags, budget),
                None => self.complete(budget),
            };
            outcome.inspect_err(|_| *self = Self::default())?;
        }
        Ok(self.all[&call].answers.iter().copied().collect())
    }

    /// Whether a call that `call` leads to leads back to itself.
    pub fn loops_below(&self, call: Term) -> bool {
        let (mut calls, mut edges, mut done) = (OrderedSet::from_iter([call]), Vec::new(), 0);
        while let Some(table) = calls.get_index(done).and_then(|call| self.all.get(call)) {
            edges.extend(table.callees.iter().map(|&callee| (done, calls.insert_full(callee).0)));
            done += 1;
        }
        graph::has_cycle(calls.len(), &edges)
    }

    fn open(&mut self, call: Term) -> &mut Table {
        self.all.entry(call).or_insert_with(|| {
            self.incomplete.push(call);
            self.to_run.insert(call);
            Table::default()
        })
    }

    fn run(
        &mut self,
        store: &mut Store,
        context: Context,
        call: Term,
        fills_bags: bool,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        self.waiting.remove(&call);
        let (mut bindings, mut found) = (Bindings::new(store), Vec::new());
        let goal = bindings.fresh(call);
        let oracle = Run { tables: RefCell::new(self), caller: call, fills_bags };
        let mut solver = Solver::asking(context, &mut bindings, goal, &oracle);
        let halt = loop {
            match solver.solve(&mut bindings, budget) {
                Ok(true) if pending::is_empty(&bindings) => found.extend(bindings.resolve(&[goal])),
                Ok(true) => break Some(Halt::Beyond(sym::DIF)),
                outcome => break outcome.err(),
            }
        };
        if let Some(halt) = halt.filter(|_| !self.waiting.contains_key(&call)) {
            return Err(halt);
        }
        let table = self.all.entry(call).or_default();
        if found.into_iter().filter(|&answer| table.answers.insert(answer)).count() > 0 {
            self.to_run.extend(&table.consumers);
        }
        Ok(())
    }

    /// With nothing left to run, every call is complete that does not rest on a waiting one.
    fn complete(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        budget.spend(self.incomplete.len() as u64, || 0).map_err(Halt::Limit)?;
        let (mut open, mut stack) = (Set::default(), Vec::from_iter(self.waiting.keys().copied()));
        while let Some(call) = stack.pop() {
            if open.insert(call) {
                stack.extend(&self.all[&call].consumers);
            }
        }
        let done: Vec<_> = self.incomplete.extract_if(.., |call| !open.contains(call)).collect();
        for &call in &done {
            self.open(call).is_complete = true;
        }
        let is_ready = |(_, awaited): &(&Term, &Term)| self.all[awaited].is_complete;
        self.to_run.extend(self.waiting.iter().filter(is_ready).map(|(&call, _)| call));
        if done.is_empty() { Err(Halt::Beyond(sym::NOT)) } else { Ok(()) }
    }
}
