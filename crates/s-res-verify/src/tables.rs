//! Naive tabling, for negations over predicates that loop depth-first: each call is run again
//! until none gains an answer. It shares nothing with the search's own tables.

use s_res_builtin::{Context, Meaning, pending};
use s_res_solver::{Halt, Oracle, Solver, Usage};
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
    tables: &'t mut Tables,
    caller: Term,
    fills_bags: bool,
}

impl Oracle for Run<'_> {
    fn answers(
        &mut self,
        _: &mut Store,
        call: Term,
        usage: Usage,
        _: &mut Budget,
    ) -> Result<Vec<Term>, Halt> {
        self.tables.open(self.caller).callees.insert(call);
        let table = self.tables.open(call);
        table.consumers.insert(self.caller);
        if usage != Usage::Each && !table.is_complete {
            self.tables.waiting.insert(self.caller, call);
            return Err(Halt::Beyond(sym::NOT));
        }
        serving(table.answers.iter().copied().collect(), usage, self.fills_bags)
    }
}

/// A table knows neither Prolog's order nor how often an answer repeats.
fn serving(answers: Vec<Term>, usage: Usage, fills_bags: bool) -> Result<Vec<Term>, Halt> {
    let is_known = match usage {
        Usage::Each | Usage::Negated => true,
        Usage::First => answers.len() <= 1,
        Usage::Collected => fills_bags || answers.is_empty(),
    };
    is_known.then_some(answers).ok_or(Halt::Beyond(sym::CUT))
}

/// Answers a solver's calls from complete tables.
pub struct Completed<'t> {
    pub tables: &'t mut Tables,
    pub context: Context<'t>,
    pub asked: Vec<Term>,
}

impl Completed<'_> {
    pub fn has_met_loop(&self) -> bool {
        self.tables.loops_below(&self.asked)
    }
}

impl Oracle for Completed<'_> {
    fn answers(
        &mut self,
        store: &mut Store,
        call: Term,
        usage: Usage,
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Halt> {
        self.asked.push(call);
        // An exception in a table may come after all the answers that Prolog would ask for.
        let answers = self.tables.answers(store, self.context, call, false, budget);
        serving(
            answers.map_err(|halt| {
                if let Halt::Error(_) = halt { Halt::Beyond(sym::ERROR) } else { halt }
            })?,
            usage,
            false,
        )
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

    /// Whether a call that these lead to leads back to itself.
    pub fn loops_below(&self, roots: &[Term]) -> bool {
        let (mut calls, mut edges, mut done) =
            (OrderedSet::from_iter(roots.iter().copied()), Vec::new(), 0);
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
        let mut oracle = Run { tables: self, caller: call, fills_bags };
        let start = if context.meaning_of(bindings.store, call) == Meaning::Defined {
            Solver::of_clauses
        } else {
            Solver::new
        };
        let mut solver = start(context, &mut bindings, goal).asking(&mut oracle);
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
