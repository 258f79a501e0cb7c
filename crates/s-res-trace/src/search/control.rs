//! Control constructs as steps of the tree.

use s_res_body::{Form, Literal, Otherwise, lower};
use s_res_builtin::term_variables;
use s_res_term::{Molecule, Terms, sym};

use super::state::Search;
use crate::agenda::{Alternative, Scope, Task};
use crate::solutions::Kept;
use crate::tree::{By, End};

impl Search<'_, '_> {
    /// `None` for a literal that the plain solver takes in one step, as it does one that raises an error.
    pub(super) fn control(
        &mut self,
        form: Form<Molecule>,
        literal: Literal<Molecule>,
        scope: Scope,
    ) -> Option<Result<bool, End>> {
        let height = self.agenda.choices.len();
        let part = |term| Task::Prove(literal.part(term), scope);
        let inner = Scope { barrier: height + 1, ..scope };
        let is_unbound = |term| self.bindings.is_variable(term);
        let (tasks, by) = match form {
            Form::Cut => return Some(self.cut(scope.barrier)),
            Form::And(first, second) => {
                [second, first].into_iter().for_each(|term| self.agenda.then(part(term)));
                return Some(Ok(true));
            }
            Form::If { condition: goal, .. }
            | Form::Not(goal)
            | Form::Findall { goal, .. }
            | Form::Catch { goal, .. }
                if is_unbound(goal) =>
            {
                return None;
            }
            Form::Or(first, second) => {
                self.or_else(Some(part(second)), By::Branch);
                (vec![part(first)], By::Branch)
            }
            Form::If { condition, soft, then, otherwise } => {
                match otherwise {
                    Otherwise::Fail => self.choose(Alternative::Nothing),
                    _ => self.or_else(otherwise.goal().map(part), By::Branch),
                }
                let commit = if soft { Task::Disarm(height) } else { Task::Commit(height) };
                let test = [Task::Prove(literal.part(condition), inner), commit];
                (test.into_iter().chain(then.map(part)).collect(), By::Branch)
            }
            Form::Not(goal) | Form::Filter(Some(goal)) => {
                self.or_else(None, By::Builtin);
                (vec![Task::Prove(literal.part(goal), inner), Task::Refute(height)], By::Inner)
            }
            Form::Findall { template, goal, result } => {
                self.choose(Alternative::Bag(Vec::new(), result));
                (
                    vec![Task::Prove(literal.part(goal), inner), Task::Collect(template, height)],
                    By::Inner,
                )
            }
            Form::Catch { goal, catcher, recovery } => {
                let then = Kept::constrained(&mut self.bindings, catcher);
                self.choose(Alternative::Catch { catcher, then, recovery, scope });
                (
                    vec![Task::Prove(Literal::called(goal), inner), Task::LeaveCatch(height)],
                    By::Branch,
                )
            }
            // A module changes nothing here, so dropping it is no step.
            Form::Call(goal) if self.bindings.functor(literal.term) == Some(sym::COLON) => {
                self.agenda.then(Task::Prove(Literal::called(goal), self.opaque(scope)));
                return Some(Ok(true));
            }
            Form::Call(goal) => {
                (vec![Task::Prove(Literal::called(goal), self.opaque(scope))], By::Branch)
            }
            _ => return None,
        };
        tasks.into_iter().rev().for_each(|task| self.agenda.then(task));
        Some(self.step(by))
    }

    /// The scope of a goal that no cut leaves.
    pub(super) fn opaque(&self, scope: Scope) -> Scope {
        Scope { barrier: self.agenda.choices.len(), ..scope }
    }

    pub(super) fn cut(&mut self, height: usize) -> Result<bool, End> {
        self.prune(height);
        self.step(By::Cut)
    }

    /// Leaves a choice that goes on with `task`, if any, and then with what is next now.
    fn or_else(&mut self, task: Option<Task>, by: By) {
        let next = self.agenda.next;
        task.into_iter().for_each(|task| self.agenda.then(task));
        self.choose(Alternative::Step(by));
        self.agenda.next = next;
    }

    /// SICP's filters wait for their variables, so one that has some goes behind the next other goal.
    pub(super) fn postpone(&mut self, filter: Literal<Molecule>, scope: Scope) -> bool {
        if term_variables(&self.bindings, filter.term).is_empty() {
            return false;
        }
        let (context, bindings) = (self.context, &mut self.bindings);
        let binds = |task| matches!(task, Task::Prove(goal, _) if !matches!(lower(bindings, context, goal), Form::Filter(_)));
        let Some(last) = self.agenda.own_tasks().position(binds) else { return false };
        let overtaking: Vec<_> = (0..=last).filter_map(|_| self.agenda.take()).collect();
        self.agenda.then(Task::Prove(filter, scope));
        overtaking.into_iter().rev().for_each(|task| self.agenda.then(task));
        true
    }
}
