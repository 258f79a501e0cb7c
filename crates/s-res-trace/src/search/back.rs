//! Going back to the newest choice, by failure or by an exception.

use s_res_body::Literal;
use s_res_builtin::pending;
use s_res_solver::Halt;
use s_res_term::{ClauseId, Molecule, Term, Terms, sym};

use super::state::Search;
use crate::agenda::{Alternative, Choice, Scope, Task};
use crate::solutions::{Kept, Solutions};
use crate::tree::{By, End, Leaf};

/// How many alternatives of one choice are listed without being tried: pruned ones, and those after the end.
const LISTED: usize = 30;
const LISTED_AFTER_THE_END: usize = 4;

impl Search<'_, '_> {
    /// Takes the newest choice's next alternative. False if the search must go back again.
    pub(super) fn back(&mut self) -> Result<bool, End> {
        let Some(mut choice) = self.agenda.choices.pop() else { return Ok(false) };
        self.return_to(&choice);
        let (mut mark, fate) = (choice.mark, choice.fate);
        let (height, count) = (self.agenda.choices.len(), self.record.nodes.len());
        let by = match &mut choice.alternative {
            Alternative::Step(By::Builtin) | Alternative::Bag(..) | Alternative::Running(..)
                if fate.is_some() =>
            {
                self.has_unlisted |= fate == Some(Leaf::Unreached);
                None
            }
            Alternative::Nothing | Alternative::Catch { .. } => None,
            Alternative::Step(by) => Some(*by),
            Alternative::Bag(bag, result) => self.deliver(bag, *result).then_some(By::Builtin),
            Alternative::Clauses { goal, clauses, caller } => {
                let scope = Scope { barrier: height, clause: clauses.pop(), caller: *caller };
                scope.clause.filter(|&id| self.resolve(*goal, id, scope)).map(By::Clause)
            }
            &mut Alternative::Running(number, scope) => {
                self.solvers.truncate(number + 1);
                let (solver, start) = &mut self.solvers[number];
                match solver.solve(&mut self.bindings, self.budget) {
                    Err(halt) => return self.halt(halt, scope.clause),
                    Ok(false) => return Ok(false),
                    // Only that solver's choices would tell when the cleanup is due.
                    Ok(true) if self.world.is_some_and(|it| it.borrow().has_cleanup_due(0)) => {
                        return self.halt(Halt::Beyond(sym::CALL), scope.clause);
                    }
                    // The solver goes back from its own last solution.
                    Ok(true) => (mark, choice.mark) = (*start, self.bindings.mark()),
                }
                Some(By::Builtin)
            }
            Alternative::Solutions(solutions, scope) => {
                if fate.is_none()
                    && let Err(halt) = solutions.look(self.context, &mut self.bindings, self.budget)
                {
                    return self.halt(halt, scope.clause);
                }
                let Some(solution) = solutions.take() else {
                    self.has_unlisted |= fate == Some(Leaf::Unreached) && !solutions.is_spent();
                    return Ok(false);
                };
                Solutions::apply(&mut self.bindings, solution).then_some(By::Builtin)
            }
        };
        let has_more = match &choice.alternative {
            Alternative::Clauses { clauses, .. } => !clauses.is_empty(),
            Alternative::Solutions(solutions, _) => !solutions.is_spent(),
            Alternative::Running(number, _) => by.is_some() && !self.solvers[*number].0.is_spent(),
            _ => false,
        };
        let most = if fate == Some(Leaf::Unreached) { LISTED_AFTER_THE_END } else { LISTED };
        choice.listed += usize::from(fate.is_some() && by.is_some());
        let is_cut_short = has_more && choice.listed == most;
        self.agenda.choices.extend((has_more && !is_cut_short).then_some(choice));
        let going = by.map_or(Ok(false), |by| self.arrive(by, mark, fate));
        if let Some(node) = self.record.nodes.get_mut(count) {
            node.stands_for_more = is_cut_short;
        }
        going
    }

    fn return_to(&mut self, choice: &Choice) {
        self.bindings.undo(choice.mark);
        self.record.forget(&mut self.bindings);
        self.agenda.resume(choice);
        self.position = choice.position;
    }

    fn resolve(&mut self, goal: Molecule, id: ClauseId, scope: Scope) -> bool {
        let clause = self.context.program.clause(id);
        let head = self.bindings.open(clause.head, clause.width());
        if !self.position.is_hidden {
            self.record.name(self.bindings.store, head.base, clause, self.position.node);
        }
        self.prove_all(head, &clause.body, scope);
        self.bindings.unify(head, goal).is_ok()
    }

    fn deliver(&mut self, bag: &[Kept], result: Molecule) -> bool {
        let items: Vec<_> = bag.iter().map(|kept| kept.repost(&mut self.bindings)).collect();
        let list = self.bindings.new_list(&items);
        self.bindings.unify(result, list).is_ok()
    }

    /// A ball comes without the constraints on its variables. The context of an error has none.
    fn may_lack_constraints(&self, ball: Term) -> bool {
        let store = &*self.bindings.store;
        let thrown = store.args_of(ball, sym::ERROR).map_or(ball, |[formal, _]| formal);
        !store.is_ground(thrown) && !pending::is_empty(&self.bindings)
    }

    /// Hands an exception to the nearest `catch` that takes it. Anything else ends the search.
    fn halt(&mut self, halt: Halt, clause: Option<ClauseId>) -> Result<bool, End> {
        let Halt::Error(ball) = halt else { return Err(End::Halted(halt, clause)) };
        for task in self.agenda.tasks().collect::<Vec<_>>() {
            let Task::LeaveCatch(height) = task else { continue };
            let Alternative::Catch { catcher, ref then, recovery, scope } =
                self.agenda.choices[height].alternative
            else {
                continue;
            };
            if self.may_lack_constraints(ball) {
                return Err(End::Halted(Halt::Beyond(sym::CALL), clause));
            } else if !then.admits(&mut self.bindings, ball) {
                continue;
            }
            self.end_in(Leaf::Thrown);
            self.prune(height + 1);
            // The pruned choices are listed first, since they lie to the left of the recovery.
            while self.agenda.choices.len() > height + 1 {
                self.back()?;
            }
            let Some(choice) = self.agenda.choices.pop() else { break };
            self.return_to(&choice);
            let thrown = self.bindings.fresh(ball);
            let _ = self.bindings.unify(catcher, thrown);
            self.agenda.then(Task::Prove(Literal::called(recovery), self.opaque(scope)));
            return self.arrive(By::Branch, choice.mark, None);
        }
        Err(End::Halted(halt, clause))
    }
}
