//! One step on the first goal that is left.

use s_res_body::{Form, Literal, find_cut, lower};
use s_res_solver::{Halt, Solver};
use s_res_term::{Molecule, Terms};

use super::state::Search;
use crate::agenda::{Alternative, Scope, Task};
use crate::solutions::{Kept, Solutions};
use crate::tree::{By, End, Leaf};
use crate::watch::Repeat;

/// How often a call is shown to repeat itself: one that is stuck, and one that has had answers.
const STUCK_ROUNDS: usize = 2;
const IDLE_ROUNDS: usize = 2;

impl Search<'_, '_> {
    /// False if the search must go back. A call only leaves a choice, which going back then takes.
    pub(super) fn forward(&mut self) -> Result<bool, End> {
        let Some(task) = self.agenda.take() else { return self.answer() };
        match task {
            Task::Prove(literal, scope) => return self.prove(literal, scope),
            Task::Commit(height) => return self.cut(height),
            Task::Disarm(height) => {
                _ = self.agenda.choices[height].fate.get_or_insert(Leaf::Pruned(self.position.node))
            }
            Task::Exit(call) => self.watch.exit(call),
            Task::LeaveCatch(_) => {}
            Task::Refute(height) => {
                self.end_in(Leaf::Refuted);
                self.agenda.choices[height].alternative = Alternative::Nothing;
                self.prune(height);
                return Ok(false);
            }
            Task::Collect(template, height) => {
                self.end_in(Leaf::Collected);
                if let Alternative::Bag(bag, _) = &mut self.agenda.choices[height].alternative {
                    bag.push(Kept::constrained(&mut self.bindings, template));
                }
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn answer(&mut self) -> Result<bool, End> {
        let waiting = s_res_builtin::pending::all(&mut self.bindings);
        let waiting = self.bindings.items(waiting).0.into_iter().rev();
        let terms: Vec<_> = (0..self.goal.width()).map(Molecule::slot).chain(waiting).collect();
        let values = self.record.snapshot(&mut self.bindings, &terms);
        self.end_in(Leaf::Answer(self.record.answers.len()));
        if let Some(Leaf::Hidden { answers, .. }) = &mut self.record.nodes[self.position.node].leaf
        {
            *answers += 1;
        }
        self.record.answers.push(values);
        if self.record.answers.len() >= self.extent.answers { Err(End::Answers) } else { Ok(false) }
    }

    fn prove(&mut self, literal: Literal<Molecule>, scope: Scope) -> Result<bool, End> {
        if let Some(value) = literal.value(&self.bindings) {
            self.agenda.then(Task::Prove(value, self.opaque(scope)));
            return Ok(true);
        }
        match lower(&mut self.bindings, self.context, literal) {
            Form::Atom if self.has_changed(literal.term) => Ok(self.leaf(literal.term, scope)),
            Form::Atom => self.atom(literal.term, scope),
            Form::Lacking => {
                let symbol = self.bindings.functor(literal.term);
                symbol.map_or(Ok(false), |symbol| {
                    Err(End::Halted(Halt::Lacking(symbol), scope.clause))
                })
            }
            Form::Filter(_) if self.postpone(literal, scope) => self.step(By::Branch),
            form => self
                .control(form, literal, scope)
                .unwrap_or_else(|| Ok(self.leaf(literal.term, scope))),
        }
    }

    fn has_changed(&self, goal: Molecule) -> bool {
        let symbol = self.bindings.functor(goal);
        self.world.zip(symbol).is_some_and(|(world, symbol)| world.borrow().database.has(symbol))
    }

    /// Leaves the choice among the solutions of a goal that the solver runs.
    fn leaf(&mut self, goal: Molecule, scope: Scope) -> bool {
        self.end_in(Leaf::False);
        let Some(world) = self.world else {
            self.choose(Alternative::Solutions(Solutions::of(goal), scope));
            return false;
        };
        let solver = Solver::new(self.context, &mut self.bindings, goal).living_in(world);
        self.solvers.push((solver, self.bindings.mark()));
        self.choose(Alternative::Running(self.solvers.len() - 1, scope));
        false
    }

    fn atom(&mut self, goal: Molecule, scope: Scope) -> Result<bool, End> {
        let program = self.context.program;
        let is_special =
            |symbol: &_| program.tabled.contains(symbol) || program.coinductive.contains(symbol);
        self.special.extend(self.bindings.functor(goal).filter(is_special));
        let mut clauses = program.candidates_in(&self.bindings, goal);
        self.record.work += clauses.len();
        let mut caller = scope.caller;
        if clauses.iter().any(|&id| !program.clause(id).body.is_empty()) {
            let (node, answers) = (self.position.node, self.record.answers.len());
            self.watch.see(self.world.map_or(0, |world| world.borrow().version));
            let (call, repeat) =
                self.watch.enter(&mut self.bindings, (goal, caller), node, answers);
            repeat.map_or(Ok(()), |repeat| self.repeated(&repeat))?;
            self.agenda.then(Task::Exit(call));
            caller = Some(call);
        }
        clauses.reverse();
        self.end_in(Leaf::NoClause);
        self.choose(Alternative::Clauses { goal, clauses, caller });
        Ok(false)
    }

    fn repeated(&mut self, repeat: &Repeat) -> Result<(), End> {
        self.is_infinite = self.is_infinite || repeat.is_stuck || !self.may_be_cut();
        let rounds = if repeat.is_stuck { STUCK_ROUNDS } else { IDLE_ROUNDS };
        let is_shown_enough =
            self.position.is_hidden || (self.extent.folds_loops && repeat.rounds >= rounds);
        if !is_shown_enough || !self.is_infinite {
            return Ok(());
        }
        let node = self.position.node;
        self.record.nodes[node].repeats.get_or_insert(repeat.node);
        if repeat.is_stuck {
            return Err(End::Loop);
        }
        self.hide();
        Ok(())
    }

    /// Whether anything that follows the call at hand could prune its choices.
    fn may_be_cut(&mut self) -> bool {
        let mut work = 0;
        let cuts = |task| {
            work += 1;
            match task {
                Task::Prove(literal, _) => find_cut(&self.bindings, literal.term).0,
                Task::Commit(_) | Task::Refute(_) | Task::LeaveCatch(_) => true,
                Task::Disarm(_) | Task::Collect(..) | Task::Exit(_) => false,
            }
        };
        let found = self.world.is_some() || self.agenda.tasks().any(cuts);
        self.record.work += work;
        found
    }
}
