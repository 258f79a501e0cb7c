//! What is left to do, and the choices to go back to.

use s_res_body::{Literal, find_cut};
use s_res_builtin::{Cursor, Namespace, Saved};
use s_res_term::{Bindings, ClauseId, Mark, Molecule, Term};

use crate::oracle::Usage;
use crate::record::{Place, Step, Used};

/// Where a cut leads.
#[derive(Clone, Copy)]
pub enum Barrier {
    /// The height of the choice stack that it restores.
    Height(usize),
    /// Out of a [`crate::Rival`], from this position among the literals after it.
    Outside(usize),
}

#[derive(Clone, Copy)]
pub enum Task {
    Prove(Literal<Molecule>, Barrier),
    Cut(Barrier),
    Disarm(usize),
    /// Adds to the bag of the choice at that height.
    Collect(Molecule, usize),
    LeaveCatch(usize),
    /// The end of a watched call, by its number.
    Exit(usize),
    /// So many of the literals after a rival are left.
    Rest(usize),
    /// Ends the run if the goal has become this variant.
    Until(Molecule, Term),
    /// The end of a recorded step.
    Return(Place),
    Fail,
}

/// A position in `frames`; `None` when nothing is left to do.
type Continuation = Option<usize>;

pub enum Alternative {
    /// The clauses left, last first.
    Clauses(Molecule, Vec<ClauseId>, Namespace),
    /// Those of a predicate that has changed.
    Changed(Molecule, Cursor),
    /// An oracle's answers, last first.
    Answers(Molecule, Vec<Term>),
    Continue,
    Bag(Vec<Saved>, Molecule),
    Catch(Molecule, Molecule),
    Nothing,
}

pub struct Choice {
    pub alternative: Alternative,
    pub mark: Mark,
    frames: usize,
    next: Continuation,
    place: Place,
    steps: usize,
}

#[derive(Default)]
pub struct Agenda {
    frames: Vec<(Task, Continuation)>,
    next: Continuation,
    pub choices: Vec<Choice>,
    /// The lowest choice that holds a bag, if it still exists.
    first_bag: usize,
    pub is_recording: bool,
    pub steps: Vec<Step>,
    pub place: Place,
}

impl Agenda {
    /// Makes `task` the next one.
    pub fn then(&mut self, task: Task) {
        self.frames.push((task, self.next));
        self.next = Some(self.frames.len() - 1);
    }

    /// Makes a goal next that no cut leaves.
    pub fn call(&mut self, term: Molecule, namespace: Namespace) {
        let literal = Literal { term, namespace, in_text: false };
        self.then(Task::Prove(literal, Barrier::Height(self.choices.len())));
    }

    pub fn take(&mut self) -> Option<Task> {
        let (task, next) = self.frames[self.next?];
        self.next = next;
        Some(task)
    }

    /// The tasks that are left, next first.
    pub fn tasks(&self) -> impl Iterator<Item = Task> {
        let frames = std::iter::successors(self.next, |&frame| self.frames[frame].1);
        frames.map(|frame| self.frames[frame].0)
    }

    pub fn choose(&mut self, bindings: &Bindings, alternative: Alternative) {
        if matches!(alternative, Alternative::Bag(..)) && !self.is_collecting() {
            self.first_bag = self.choices.len();
        }
        let (mark, frames, next) = (bindings.mark(), self.frames.len(), self.next);
        let (place, steps) = (self.place, self.steps.len());
        self.choices.push(Choice { alternative, mark, frames, next, place, steps });
    }

    /// Leaves a choice that goes on with `task`, if any, and then with what is next now.
    pub fn or_else(&mut self, bindings: &Bindings, task: Option<Task>) {
        let next = self.next;
        task.into_iter().for_each(|task| self.then(task));
        self.choose(bindings, Alternative::Continue);
        self.next = next;
    }

    /// Brings back the state of the newest choice, and gives its alternative.
    pub fn backtrack(&mut self, bindings: &mut Bindings) -> Option<Alternative> {
        let choice = self.choices.pop()?;
        bindings.undo(choice.mark);
        self.frames.truncate(choice.frames);
        self.steps.truncate(choice.steps);
        (self.next, self.place) = (choice.next, choice.place);
        Some(choice.alternative)
    }

    /// Records a step. What is queued next stands below it.
    pub fn record(&mut self, atom: Molecule, used: Used) {
        if self.is_recording && !self.place.is_folded {
            self.steps.push(Step { atom, used, parent: self.place.parent });
            if used != Used::Leaf {
                self.descend(Place { parent: Some(self.steps.len() - 1), is_folded: false });
            }
        }
    }

    /// What is queued next is not recorded.
    pub fn fold(&mut self) {
        if self.is_recording && !self.place.is_folded {
            self.descend(Place { is_folded: true, ..self.place });
        }
    }

    fn descend(&mut self, place: Place) {
        self.then(Task::Return(self.place));
        self.place = place;
    }

    /// In a bag, it matters that a table drops repeated answers.
    pub fn is_collecting(&self) -> bool {
        let first = self.choices.get(self.first_bag);
        first.is_some_and(|choice| matches!(choice.alternative, Alternative::Bag(..)))
    }

    /// What becomes of the answers of the call that was taken last, and how many tasks told.
    pub fn usage(&self, bindings: &Bindings) -> (Usage, u64) {
        let (mut usage, mut count, mut tasks) = (Usage::Each, 0, self.tasks().peekable());
        // What follows a negation never sees the answers inside it.
        while let Some(task) = tasks.next().filter(|task| !matches!(task, Task::Fail)) {
            count += 1;
            usage = usage.max(match task {
                Task::Cut(_) if matches!(tasks.peek(), Some(Task::Fail)) => Usage::Negated,
                Task::Cut(Barrier::Height(_)) | Task::LeaveCatch(_) => Usage::First,
                Task::Prove(it, Barrier::Height(_)) if find_cut(bindings, it.term).0 => {
                    Usage::First
                }
                Task::Disarm(_) => Usage::Negated,
                Task::Collect(..) => Usage::Collected,
                _ => Usage::Each,
            });
        }
        (usage, count)
    }

    /// Whether nothing can cut between here and a bag.
    pub fn takes_all(&self, bindings: &Bindings) -> bool {
        let goes_on = |task: &Task| match task {
            Task::Prove(literal, _) => !find_cut(bindings, literal.term).0,
            _ => matches!(task, Task::Exit(_) | Task::Return(_)),
        };
        matches!(self.tasks().find(|task| !goes_on(task)), Some(Task::Collect(..)))
    }

    pub fn bytes(&self) -> usize {
        self.frames.len() * size_of::<(Task, Continuation)>()
            + self.choices.len() * 160
            + self.steps.len() * 32
    }
}
