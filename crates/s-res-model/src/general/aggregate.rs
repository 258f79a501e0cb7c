//! Aggregates over lower strata. The solver runs the library's definition, and asks here for the
//! answers of each call in its goal.
//!
//! A model knows which atoms hold, but a count or a list also tells how often and in which order
//! Prolog proves them. For those, a call gets the answers of Prolog's own run. Only a predicate that
//! is tabled, or whose run loops, gives each of its answers once.

use s_res_builtin::{Aggregate, Context, Host, compare, term_variables};
use s_res_solver::{Halt, Oracle, Solver, Usage};
use s_res_term::{Bindings, Budget, Molecule, Set, Store, Symbol, Term, Terms, sym};

use super::evaluator::{Evaluator, Step};
use crate::database::{Database, Window};
use crate::relation::Truth;
use crate::rule::Rule;
use crate::trouble::Trouble;

/// Each predicate between an aggregate and a table below it is a native call.
const MAX_NESTING: usize = 40;

impl Evaluator<'_> {
    pub(super) fn aggregate(
        &mut self,
        bindings: &mut Bindings,
        rule: &Rule,
        goal: Molecule,
        outputs: Molecule,
    ) -> Result<Step, Trouble> {
        let literal = bindings.resolve(&[goal])[0];
        if self.database.is_partial {
            return Ok(Step::Fails);
        } else if self.open_heads.is_some() && self.must_wait(bindings.store, literal)? {
            return Err(Trouble::Unsupported(rule.clause, literal));
        }
        let extended = self.database.with_parameters.clone();
        let program = extended.as_deref().unwrap_or(self.context.program);
        let context = Context { program, ..self.context };
        let counts_proofs =
            Aggregate::of(bindings.store, context, literal).is_none_or(|it| it.counts_proofs);
        let (database, looping) = (&mut *self.database, Set::default());
        let mut lower = Lower { context, database, counts_proofs, looping, nesting: 0 };
        let (mark, mut options) = (bindings.mark(), Vec::new());
        let mut solver = Solver::new(context, bindings, goal).asking(&mut lower);
        let outcome = loop {
            match solver.solve(bindings, self.budget) {
                // A variable in a result would stand for any term, as it does not in Prolog.
                Ok(true) if !term_variables(bindings, outputs).is_empty() => break Ok(Step::Waits),
                Ok(true) => options.push((bindings.resolve(&[goal])[0], None)),
                Ok(false) => break Ok(Step::Options(options)),
                Err(halt) => break Err(halt),
            }
        };
        bindings.undo(mark);
        outcome.or_else(|halt| Self::halted(bindings, rule, goal, halt))
    }
}

/// The strata below an aggregate, which are complete.
struct Lower<'a> {
    context: Context<'a>,
    database: &'a mut Database,
    counts_proofs: bool,
    /// The predicates whose runs have been proved to loop.
    looping: Set<Symbol>,
    nesting: usize,
}

impl Oracle for Lower<'_> {
    fn answers(
        &mut self,
        store: &mut Store,
        call: Term,
        usage: Usage,
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Halt> {
        let symbol = store.functor(call).unwrap_or(sym::CALL);
        let rows = self.rows(store, call, budget)?;
        let needs_order = usage == Usage::First && rows.len() > 1;
        if rows.is_empty() || usage == Usage::Negated || !(self.counts_proofs || needs_order) {
            return Ok(rows);
        }
        match self.proofs(store, call, symbol, budget)? {
            None if needs_order => Err(Halt::Beyond(symbol)),
            None => Ok(rows),
            // Prolog may read a body otherwise than a model does, which orders its literals freely.
            Some(proofs) if Set::from_iter(&proofs) != Set::from_iter(&rows) => {
                Err(Halt::Beyond(symbol))
            }
            Some(proofs) => Ok(proofs),
        }
    }
}

impl Lower<'_> {
    /// The true instances of a call, in the standard order.
    fn rows(
        &mut self,
        store: &mut Store,
        call: Term,
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Halt> {
        let candidates = self.database.candidates(store, call, Window::All);
        budget.spend(1 + candidates.len() as u64, || store.bytes()).map_err(Halt::Limit)?;
        let (mut bindings, mut found) = (Bindings::new(store), Vec::new());
        let goal = bindings.fresh(call);
        for id in candidates {
            let (mark, row) = (bindings.mark(), self.database.atom(bindings.store, id));
            let row = bindings.fresh(row);
            if Host::unify(&mut bindings, goal, row) {
                if self.database.truth(id) != Truth::True {
                    return Err(Halt::Beyond(sym::NOT));
                }
                found.push(bindings.resolve(&[goal])[0]);
            }
            bindings.undo(mark);
        }
        let mut rows: Vec<_> = found.into_iter().map(|row| (row, bindings.fresh(row))).collect();
        rows.sort_by(|a, b| compare(&bindings, a.1, b.1));
        rows.dedup_by_key(|row| row.0);
        Ok(rows.into_iter().map(|row| row.0).collect())
    }

    /// An answer for each of Prolog's proofs; `None` if the predicate is read as tabled.
    fn proofs(
        &mut self,
        store: &mut Store,
        call: Term,
        symbol: Symbol,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Term>>, Halt> {
        if self.context.program.tabled.contains(&symbol) || self.looping.contains(&symbol) {
            return Ok(None);
        }
        match self.own_run(store, call, budget) {
            Err(Halt::Loop(looping)) => _ = self.looping.insert(looping),
            Err(Halt::Beyond(_)) => {}
            outcome => return outcome.map(Some),
        }
        if self.looping.contains(&symbol) {
            return Ok(None);
        } else if self.nesting == MAX_NESTING {
            return Err(Halt::Beyond(symbol));
        }
        self.nesting += 1;
        let answers = self.by_clauses(store, call, budget);
        self.nesting -= 1;
        answers.map(Some)
    }

    /// Inside a `findall`, the solver halts at a table rather than count its answers twice.
    fn own_run(
        &self,
        store: &mut Store,
        call: Term,
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Halt> {
        let mut bindings = Bindings::new(store);
        let (goal, list) = (bindings.fresh(call), bindings.new_variable());
        let all = bindings.new_named("findall", &[goal, goal, list]);
        Solver::new(self.context, &mut bindings, all)
            .watching_quietly()
            .solve(&mut bindings, budget)?;
        let (answers, _) = bindings.items(list);
        Ok(answers.into_iter().map(|answer| bindings.resolve(&[answer])[0]).collect())
    }

    fn by_clauses(
        &mut self,
        store: &mut Store,
        call: Term,
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Halt> {
        let (mut bindings, mut answers) = (Bindings::new(store), Vec::new());
        let goal = bindings.fresh(call);
        let mut solver = Solver::of_clauses(self.context, &mut bindings, goal).asking(self);
        while solver.solve(&mut bindings, budget)? {
            answers.push(bindings.resolve(&[goal])[0]);
        }
        Ok(answers)
    }
}
