//! Built-ins and library calls. Each waits until its outcome holds of all its instances.

use s_res_builtin::{Abort, Builtin, Fault, World, ground_positions, term_variables};
use s_res_solver::{Halt, Solver};
use s_res_term::{Bindings, Molecule, Store, Term, Terms, sym};

use super::evaluator::{Evaluator, Step};
use crate::rule::Rule;
use crate::trouble::Trouble;

impl Evaluator<'_> {
    pub(super) fn builtin(
        &mut self,
        bindings: &mut Bindings,
        rule: &Rule,
        builtin: Builtin,
        goal: Molecule,
    ) -> Result<Step, Trouble> {
        let args = bindings.arguments(goal);
        // A test on a template must come out the same for all its instances.
        if !builtin.is_settled(bindings, &args) {
            return Ok(Step::Waits);
        }
        let ball = match builtin.run(bindings, self.context, &mut World::default(), &args) {
            Ok(holds) => return Ok(if holds { Step::Holds } else { Step::Fails }),
            Err(Fault::Instantiation) => return Ok(Step::Waits),
            Err(fault) => fault.ball(bindings, bindings.functor(goal).unwrap_or(sym::NIL)),
        };
        Err(match ball {
            Ok(ball) => Trouble::Error(rule.clause, bindings.resolve(&[ball])[0]),
            Err(Abort::Limit(stop)) => stop.into(),
            Err(_) => Trouble::Unsupported(rule.clause, bindings.resolve(&[goal])[0]),
        })
    }

    /// `memberchk/2` keeps the first member that unifies, which is harmless if there is no second.
    pub(super) fn lookup(
        &mut self,
        bindings: &mut Bindings,
        rule: &Rule,
        goal: Molecule,
    ) -> Result<Step, Trouble> {
        let (args, memberchk) = (bindings.arguments(goal), bindings.store.symbol("memberchk", 2));
        if bindings.functor(goal) != Some(memberchk)
            || !term_variables(bindings, args[1]).is_empty()
        {
            return Ok(Step::Waits);
        }
        let (items, _) = bindings.items(args[1]);
        let count = items.into_iter().filter(|&item| bindings.unifiable(args[0], item)).count();
        if count > 1 { Ok(Step::Waits) } else { self.library(bindings, rule, goal) }
    }

    pub(super) fn is_logical(&mut self, bindings: &mut Bindings, goal: Molecule) -> bool {
        let ground = ground_positions(bindings, &bindings.arguments(goal));
        let predicate = bindings.functor(goal);
        predicate.is_some_and(|it| {
            self.database.modes.is_logical(bindings.store, self.context, it, ground)
        })
    }

    pub(super) fn library(
        &mut self,
        bindings: &mut Bindings,
        rule: &Rule,
        goal: Molecule,
    ) -> Result<Step, Trouble> {
        let (mark, mut solver, mut options) =
            (bindings.mark(), Solver::new(self.context, bindings, goal), Vec::new());
        solver.uses_clauses = false;
        let halt = loop {
            match solver.solve(bindings, self.budget) {
                Ok(true) => options.push((bindings.resolve(&[goal])[0], None)),
                Ok(false) => return Ok(Step::Options(options)),
                // In a model nothing comes first, so a built-in simply has no clauses.
                Err(Halt::Error(ball)) if is_about_private(bindings.store, ball) => {
                    bindings.undo(mark);
                    return Ok(Step::Options(options));
                }
                Err(halt) => break halt,
            }
        };
        bindings.undo(mark);
        Self::halted(bindings, rule, goal, halt)
    }

    pub(super) fn halted(
        bindings: &mut Bindings,
        rule: &Rule,
        goal: Molecule,
        halt: Halt,
    ) -> Result<Step, Trouble> {
        let unbound = bindings.store.atom("instantiation_error");
        match halt {
            Halt::Error(ball) if bindings.store.args(ball).first() == Some(&unbound) => {
                Ok(Step::Waits)
            }
            Halt::Error(ball) => Err(Trouble::Error(rule.clause, ball)),
            Halt::Limit(stop) => Err(stop.into()),
            _ => Err(Trouble::Unsupported(rule.clause, bindings.resolve(&[goal])[0])),
        }
    }
}

fn is_about_private(store: &mut Store, ball: Term) -> bool {
    let private = store.atom("private_procedure");
    store.args(ball).first().is_some_and(|&formal| store.args(formal).get(1) == Some(&private))
}
