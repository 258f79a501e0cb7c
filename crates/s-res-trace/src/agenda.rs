//! What is left to prove, and the choices to go back to.

use s_res_body::Literal;
use s_res_term::{ClauseId, Mark, Molecule};

use crate::solutions::{Kept, Solutions};
use crate::tree::{By, Leaf};

/// What a goal has from the clause that it stands in.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// A cut prunes the choices from this height up.
    pub barrier: usize,
    pub clause: Option<ClauseId>,
    /// The watched call that the clause serves.
    pub caller: Option<usize>,
}

/// Heights are positions on the stack of choices.
#[derive(Clone, Copy)]
pub enum Task {
    Prove(Literal<Molecule>, Scope),
    /// A condition holds, so its other solutions and the other branch go. It is shown as a cut.
    Commit(usize),
    /// A soft condition holds, so only the other branch goes.
    Disarm(usize),
    /// The goal inside a negation holds.
    Refute(usize),
    Collect(Molecule, usize),
    LeaveCatch(usize),
    Exit(usize),
}

pub enum Alternative {
    /// The clauses left, last first.
    Clauses {
        goal: Molecule,
        clauses: Vec<ClauseId>,
        caller: Option<usize>,
    },
    Solutions(Solutions, Scope),
    /// A goal that may have effects, and so cannot be run ahead or again: its solver, by number.
    Running(usize, Scope),
    /// To go on with the choice's own goals.
    Step(By),
    Bag(Vec<Kept>, Molecule),
    /// `then` is the catcher as it was when the goal began.
    Catch {
        catcher: Molecule,
        then: Kept,
        recovery: Molecule,
        scope: Scope,
    },
    Nothing,
}

/// Where the search is in the tree.
#[derive(Clone, Copy, Default)]
pub struct Position {
    /// The last node on the branch that was recorded.
    pub node: usize,
    pub is_hidden: bool,
}

/// A position among the frames; `None` when nothing is left to do.
pub type Continuation = Option<usize>;

pub struct Choice {
    pub alternative: Alternative,
    pub mark: Mark,
    pub frames: usize,
    pub next: Continuation,
    pub position: Position,
    /// It will not be tried, and its alternatives become leaves of this kind.
    pub fate: Option<Leaf>,
    /// How many of those there are so far.
    pub listed: usize,
}

#[derive(Default)]
pub struct Agenda {
    frames: Vec<(Task, Continuation)>,
    pub next: Continuation,
    pub choices: Vec<Choice>,
}

impl Agenda {
    pub fn then(&mut self, task: Task) {
        self.frames.push((task, self.next));
        self.next = Some(self.frames.len() - 1);
    }

    pub fn take(&mut self) -> Option<Task> {
        let (task, next) = self.frames[self.next?];
        self.next = next;
        Some(task)
    }

    /// In the order in which they will be done.
    pub fn tasks(&self) -> impl Iterator<Item = Task> {
        let frames = std::iter::successors(self.next, |&frame| self.frames[frame].1);
        frames.map(|frame| self.frames[frame].0)
    }

    /// The tasks up to the end of the innermost negation or bag.
    pub fn own_tasks(&self) -> impl Iterator<Item = Task> {
        self.tasks().take_while(|task| !matches!(task, Task::Refute(_) | Task::Collect(..)))
    }

    pub fn choose(&mut self, alternative: Alternative, mark: Mark, position: Position) {
        let (frames, next) = (self.frames.len(), self.next);
        self.choices.push(Choice {
            alternative,
            mark,
            frames,
            next,
            position,
            fate: None,
            listed: 0,
        });
    }

    pub fn resume(&mut self, choice: &Choice) {
        self.frames.truncate(choice.frames);
        self.next = choice.next;
    }

    /// Gives the choices from `height` up their fate, and says how many that were. Those below the
    /// depth have nothing to show, and go at once.
    pub fn prune(&mut self, height: usize, fate: Leaf) -> usize {
        while self.choices.len() > height
            && self.choices.last().is_some_and(|top| top.position.is_hidden)
        {
            self.choices.pop();
        }
        let pruned = self.choices.get_mut(height..).unwrap_or_default();
        pruned.iter_mut().for_each(|choice| _ = choice.fate.get_or_insert(fate));
        pruned.len()
    }

    pub fn bytes(&self) -> usize {
        self.frames.len() * size_of::<(Task, Continuation)>()
            + self.choices.len() * size_of::<Choice>()
    }
}
