//! What a probe has still to do, and what it may go back to.

use s_res_body::Literal;
use s_res_solver::Solver;
use s_res_term::{ClauseId, Mark, Molecule};

/// A call that has entered a clause.
#[derive(Clone, Copy)]
pub struct Call {
    pub atom: Molecule,
    pub clause: ClauseId,
    pub caller: Option<usize>,
    pub depth: usize,
    /// How many calls came before it in the run.
    pub serial: u64,
}

/// How far a cut reaches.
#[derive(Clone, Copy)]
pub struct Scope {
    pub height: usize,
    /// How many terms were vague when it began; `None` if it began with a vague goal.
    pub vague: Option<usize>,
}

/// A literal, with where it stands.
#[derive(Clone, Copy)]
pub struct Goal {
    pub literal: Literal<Molecule>,
    pub call: Option<usize>,
    pub position: usize,
    pub scope: Scope,
}

#[derive(Clone, Copy)]
pub enum Task {
    Prove(Goal),
    /// The end of a condition.
    Commit(Scope),
}

pub enum Alternative<'p> {
    /// Next last.
    Clauses(Goal, Vec<ClauseId>, u64),
    Branch(Option<Goal>),
    Solutions(Box<Solver<'p>>),
}

struct Choice<'p> {
    alternative: Alternative<'p>,
    mark: Mark,
    next: Option<usize>,
    lengths: [usize; 3],
}

#[derive(Default)]
pub struct Agenda<'p> {
    /// Linked lists that share their tails.
    tasks: Vec<(Task, Option<usize>)>,
    next: Option<usize>,
    choices: Vec<Choice<'p>>,
    pub calls: Vec<Call>,
    /// The literals that were passed over. The real run might have bound their variables.
    pub vague: Vec<Molecule>,
}

impl<'p> Agenda<'p> {
    pub fn then(&mut self, task: Task) {
        self.tasks.push((task, self.next));
        self.next = Some(self.tasks.len() - 1);
    }

    pub fn take(&mut self) -> Option<Task> {
        let (task, next) = self.tasks[self.next?];
        self.next = next;
        Some(task)
    }

    pub fn height(&self) -> usize {
        self.choices.len()
    }

    pub fn choose(&mut self, mark: Mark, alternative: Alternative<'p>) {
        let lengths = [self.tasks.len(), self.calls.len(), self.vague.len()];
        self.choices.push(Choice { alternative, mark, next: self.next, lengths });
    }

    /// Cuts only where the real run would have come just so. True if that removes a choice.
    pub fn cut(&mut self, scope: Scope) -> bool {
        let cuts = scope.vague == Some(self.vague.len()) && scope.height < self.choices.len();
        self.choices.truncate(if cuts { scope.height } else { usize::MAX });
        cuts
    }

    pub fn backtrack(&mut self) -> Option<(Mark, Alternative<'p>)> {
        let Choice { alternative, mark, next, lengths: [tasks, calls, vague] } =
            self.choices.pop()?;
        self.next = next;
        self.tasks.truncate(tasks);
        self.calls.truncate(calls);
        self.vague.truncate(vague);
        Some((mark, alternative))
    }

    /// A call and its ancestors, outermost first.
    pub fn path(&self, call: Option<usize>) -> Vec<Call> {
        let upwards = std::iter::successors(call, |&call| self.calls[call].caller);
        let mut path: Vec<_> = upwards.map(|call| self.calls[call]).collect();
        path.reverse();
        path
    }
}
