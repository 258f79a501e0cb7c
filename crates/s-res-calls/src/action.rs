//! What a goal does next. Both symbolic runs read control through this, as choices and cuts.

use s_res_body::{Form, Otherwise, lower_stored};
use s_res_builtin::{Builtin, Context, Control, Meaning, Namespace};
use s_res_term::{Budget, ClauseId, Stop, Store, Symbol, Term, sym};

use crate::env::Env;

/// A program, with what it takes to work on it.
pub struct Setting<'a> {
    pub store: &'a mut Store,
    pub context: Context<'a>,
    pub budget: &'a mut Budget,
}

/// Why the calls of a mode cannot be listed.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Obstacle {
    Limit(Stop),
    /// A goal that is only known when the program runs.
    UnknownGoal,
    /// A built-in that has effects, waits, or is lacking.
    Builtin(Symbol),
    /// A predicate that does not run in Prolog's order.
    Tabled(Symbol),
    /// The program has variables as heads, or infinite terms.
    Language,
}

impl From<Stop> for Obstacle {
    fn from(stop: Stop) -> Self {
        Self::Limit(stop)
    }
}

/// A clause of the program, and the position of a literal in it.
pub type Origin = (ClauseId, usize);

#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub term: Term,
    pub namespace: Namespace,
    /// A cut in it removes the choices made at this time and later.
    pub barrier: u32,
    pub origin: Option<Origin>,
}

#[derive(Clone, Copy, Debug)]
pub enum Task {
    Prove(Goal),
    /// A soft cut removes only the choice made at that time.
    Cut {
        barrier: u32,
        soft: bool,
    },
    Fail,
}

/// A call that clauses decide.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Atom {
    pub term: Term,
    pub predicate: Symbol,
    /// Whose clauses they are.
    pub namespace: Namespace,
}

/// Tasks are in the order in which they run. Atoms and built-ins have their bindings applied.
pub enum Action {
    Resolve(Atom),
    Builtin(Builtin, Term),
    Then(Vec<Task>),
    /// The second branch runs only if the goal `unless` has no answer.
    Either {
        branches: [Vec<Task>; 2],
        unless: Option<Goal>,
    },
    Findall {
        template: Term,
        goal: Goal,
        result: Term,
    },
    Catch {
        goal: Goal,
        catcher: Term,
        recovery: Goal,
    },
    /// It is no goal, so Prolog raises an error.
    Error,
    Unknown(Obstacle),
}

impl Goal {
    /// A goal of the program that no cut leaves.
    pub fn called(term: Term, time: u32) -> Self {
        Self { term, namespace: Namespace::Program, barrier: time, origin: None }
    }

    /// With the bindings applied. A variable in the place of a goal stays a call of its own.
    pub fn resolved<K: Copy>(self, store: &mut Store, env: &Env<K>) -> Self {
        let term = store.rebuild(self.term, |store, part| match store.functor(part) {
            Some(sym::AND | sym::OR | sym::IF | sym::SOFT_IF | sym::NOT) => None,
            None => Some(store.compound(sym::COLON, &[Term::atom(sym::USER), part])),
            Some(_) => Some(part),
        });
        Self { term: env.resolve(store, term), ..self }
    }

    fn part(self, term: Term) -> Task {
        Task::Prove(Self { term, ..self })
    }

    fn inner(self, term: Term, time: u32) -> Self {
        Self { term, barrier: time, ..self }
    }
}

impl Atom {
    /// The tasks of a clause that is entered at `time`.
    pub fn body(self, id: ClauseId, body: &[Term], time: u32) -> Vec<Task> {
        let goal = |(i, &term): (usize, &Term)| {
            let origin = (self.namespace == Namespace::Program).then_some((id, i));
            Task::Prove(Goal { term, namespace: self.namespace, barrier: time, origin })
        };
        body.iter().enumerate().map(goal).collect()
    }
}

impl<'a> Setting<'a> {
    pub fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.budget.spend(steps, || self.store.bytes())
    }

    /// Runs `work` with at most `steps` of the budget; `None` if they do not suffice.
    pub fn within<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Setting) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let budget = &mut self.budget.share(steps.min(self.budget.steps_left()));
        let outcome = work(&mut Setting { store: self.store, context: self.context, budget });
        self.spend(budget.steps())?;
        match outcome {
            Err(Stop::Steps) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    pub(crate) fn is_prolog(&self) -> bool {
        !self.context.program.has_variable_head() && !self.context.program.is_rational()
    }

    /// Whether Prolog raises an existence error at this call.
    pub(crate) fn is_undefined(&self, atom: Atom) -> bool {
        atom.namespace == Namespace::Program
            && self.context.is_undefined(self.store, atom.predicate)
    }

    pub(crate) fn clauses(&self, predicate: Symbol, namespace: Namespace) -> &'a [ClauseId] {
        match namespace {
            Namespace::Program => self.context.program.clauses_of(predicate),
            Namespace::Library => self.context.library_clauses(predicate),
        }
    }

    /// In order, the clauses that `atom` may unify with, each with its place in its predicate.
    pub(crate) fn candidates(&self, atom: Atom) -> Vec<(usize, ClauseId)> {
        let all = self.clauses(atom.predicate, atom.namespace);
        if atom.namespace == Namespace::Library || all.len() < 8 {
            return all.iter().copied().enumerate().collect();
        }
        let found = self.context.program.candidates(self.store, atom.term);
        found.into_iter().filter_map(|id| Some((all.binary_search(&id).ok()?, id))).collect()
    }

    /// What `goal` does at `time`. New variables are of the kind `free`.
    pub(crate) fn action<K: Copy>(
        &mut self,
        env: &mut Env<K>,
        free: K,
        goal: Goal,
        time: u32,
    ) -> Action {
        let Some(symbol) = self.store.functor(goal.term) else {
            let value = env.resolve(self.store, goal.term);
            return self.value(value, time);
        };
        // The parts of a construct stay as written, because a variable there stands for a call.
        let term = match self.context.meaning(self.store, symbol, goal.namespace) {
            Meaning::Control(control) if control != Control::Call => goal.term,
            _ => env.resolve(self.store, goal.term),
        };
        let mut width = env.width();
        let form = lower_stored(self.store, self.context, (term, goal.namespace), &mut width);
        env.extend_to(width, free);
        let atom = |namespace| Action::Resolve(Atom { term, predicate: symbol, namespace });
        match form {
            Form::Atom if self.context.program.tabled.contains(&symbol) => {
                Action::Unknown(Obstacle::Tabled(symbol))
            }
            Form::Atom => atom(Namespace::Program),
            Form::Library => atom(Namespace::Library),
            Form::Builtin(builtin) => Action::Builtin(builtin, term),
            form => {
                construct(form, goal, time).unwrap_or(Action::Unknown(Obstacle::Builtin(symbol)))
            }
        }
    }

    fn value(&self, term: Term, time: u32) -> Action {
        match self.store.functor(term) {
            Some(_) => Action::Then(vec![Task::Prove(Goal::called(term, time))]),
            None if term.as_var().is_some() => Action::Unknown(Obstacle::UnknownGoal),
            None => Action::Error,
        }
    }
}

/// The condition's own cuts stop one choice short of the conditional's.
fn conditional(condition: Goal, soft: bool, then: Option<Task>, other: Vec<Task>) -> Action {
    let commit = Task::Cut { barrier: condition.barrier - 1, soft };
    let first = [Task::Prove(condition), commit].into_iter().chain(then).collect();
    Action::Either { branches: [first, other], unless: Some(condition) }
}

fn construct(form: Form<Term>, goal: Goal, time: u32) -> Option<Action> {
    Some(match form {
        Form::Cut => Action::Then(vec![Task::Cut { barrier: goal.barrier, soft: false }]),
        Form::And(a, b) => Action::Then(vec![goal.part(a), goal.part(b)]),
        Form::Or(a, b) => {
            Action::Either { branches: [vec![goal.part(a)], vec![goal.part(b)]], unless: None }
        }
        Form::If { condition, soft, then, otherwise } => {
            let other = match otherwise {
                Otherwise::Fail => vec![Task::Fail],
                Otherwise::Succeed => Vec::new(),
                Otherwise::Prove(term) => vec![goal.part(term)],
            };
            conditional(goal.inner(condition, time + 1), soft, then.map(|t| goal.part(t)), other)
        }
        Form::Not(inner) => {
            conditional(goal.inner(inner, time + 1), false, Some(Task::Fail), Vec::new())
        }
        Form::Findall { template, goal: inner, result } => {
            Action::Findall { template, goal: goal.inner(inner, time + 1), result }
        }
        Form::Catch { goal, catcher, recovery } => {
            let [goal, recovery] = [goal, recovery].map(|term| Goal::called(term, time + 1));
            Action::Catch { goal, catcher, recovery }
        }
        Form::Call(term) => Action::Then(vec![Task::Prove(Goal::called(term, time))]),
        _ if form.is_open() => Action::Unknown(Obstacle::UnknownGoal),
        Form::Uncallable(_) => Action::Error,
        _ => return None,
    })
}
