//! One branch of Prolog's run on a set of goals.

use s_res_builtin::Namespace;
use s_res_size::Constraint;
use s_res_term::{Stop, Store, Term, Var};

use crate::action::{Action, Atom, Goal, Task};
use crate::env::Env;
use crate::{Origin, Setting};

/// What a variable stands for. Of two variables, the earlier kind is bound.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Kind {
    /// An unbound variable, which is inside no opaque term.
    Free,
    /// An unbound variable, which may be inside an opaque term.
    Shared,
    /// Any term.
    Opaque,
    /// A ground term that a search may yet choose. Evidence has none.
    Input,
    /// Any integer that keeps to the constraints.
    Integer,
}

/// Where a run stops.
pub enum Point {
    Call(Atom),
    Fork([Vec<Task>; 2]),
    Findall {
        goal: Goal,
        result: Term,
    },
    Answer,
    Failure,
    /// There may be an error, or what happens is not known.
    Stuck,
}

#[derive(Clone)]
pub struct Run {
    pub(super) env: Env<Kind>,
    /// The next task is the last.
    pub(super) agenda: Vec<Task>,
    /// Over the numbers of the integer variables.
    pub constraints: Vec<Constraint>,
    /// It dates the choices, for cuts.
    pub(super) time: u32,
    /// Every goal of the set comes this way, and not only some.
    pub is_sure: bool,
    /// The earliest barrier of a cut that was passed, and of one that was surely passed.
    pub(super) cut: u32,
    pub(super) sure_cut: u32,
    /// The fewest tasks that were waiting, since the last choice.
    pub lowest: usize,
    pub(super) reached: Vec<Origin>,
}

impl Run {
    pub fn new(term: Term, namespace: Namespace, kinds: Vec<Kind>) -> Self {
        Self {
            env: Env::new(kinds),
            agenda: vec![Task::Prove(Goal { namespace, ..Goal::called(term, 0) })],
            constraints: Vec::new(),
            time: 0,
            is_sure: true,
            cut: u32::MAX,
            sure_cut: u32::MAX,
            lowest: 0,
            reached: Vec::new(),
        }
    }

    pub fn of_query(store: &Store, query: Term) -> Self {
        Self::new(query, Namespace::Program, vec![Kind::Free; store.width(query) as usize])
    }

    pub fn resolve(&self, store: &mut Store, term: Term) -> Term {
        self.env.resolve(store, term)
    }

    pub fn kind(&self, var: Var) -> Kind {
        self.env.kinds[var.index()]
    }

    /// The number of its variables.
    pub fn width(&self) -> u32 {
        self.env.width()
    }

    /// How many tasks are waiting.
    pub fn height(&self) -> usize {
        self.agenda.len()
    }

    /// Unifies `term` with `other`, whose variables are new.
    pub fn meet(&mut self, setting: &mut Setting, term: Term, other: Term) -> Result<bool, Stop> {
        let width = setting.store.width(other);
        let other = self.env.import(setting.store, &[other], width, Kind::Free)[0];
        self.unify(setting, term, other)
    }

    /// What a copy costs, in steps. So the steps also bound the memory.
    fn weight(&self) -> u64 {
        (self.env.kinds.len() / 16 + self.agenda.len() / 8 + self.constraints.len() / 4) as u64
    }

    fn then(&mut self, tasks: &[Task]) {
        self.agenda.extend(tasks.iter().rev());
    }

    fn note(&mut self, (clause, started): Origin) {
        match self.reached.iter_mut().find(|it| it.0 == clause) {
            Some(known) => known.1 = known.1.max(started),
            None => self.reached.push((clause, started)),
        }
    }

    /// Runs as far as the next choice.
    pub fn advance(&mut self, setting: &mut Setting) -> Result<Point, Stop> {
        while let Some(task) = self.agenda.pop() {
            setting.spend(2 + u64::from(self.env.width()) / 32)?;
            (self.time, self.lowest) = (self.time + 2, self.lowest.min(self.agenda.len()));
            match task {
                Task::Fail => return Ok(Point::Failure),
                Task::Cut { barrier, soft } => {
                    self.cut = self.cut.min(barrier);
                    if self.is_sure && !soft {
                        self.sure_cut = self.sure_cut.min(barrier);
                    }
                }
                Task::Prove(goal) => {
                    if let Some(point) = self.prove(setting, goal)? {
                        return Ok(point);
                    }
                }
            }
        }
        Ok(Point::Answer)
    }

    fn prove(&mut self, setting: &mut Setting, goal: Goal) -> Result<Option<Point>, Stop> {
        goal.origin.into_iter().for_each(|(clause, position)| self.note((clause, position + 1)));
        let tasks = match setting.action(&mut self.env, Kind::Free, goal, self.time) {
            Action::Resolve(atom) if setting.is_undefined(atom) => return Ok(Some(Point::Stuck)),
            Action::Resolve(atom) => return Ok(Some(Point::Call(atom))),
            Action::Either { branches, .. } => return Ok(Some(Point::Fork(branches))),
            Action::Findall { goal, result, .. } => {
                return Ok(Some(Point::Findall { goal, result }));
            }
            Action::Error | Action::Unknown(_) => return Ok(Some(Point::Stuck)),
            Action::Builtin(builtin, term) => {
                let outcome = self.builtin(setting, builtin, term)?;
                return Ok(outcome.map_or(Some(Point::Stuck), |ok| (!ok).then_some(Point::Failure)));
            }
            Action::Then(tasks) => tasks,
            Action::Catch { goal, .. } => vec![Task::Prove(goal)],
        };
        self.then(&tasks);
        Ok(None)
    }

    /// In Prolog's order, the ways on from `point` that some goal may take, up to the choice `last`.
    pub fn choices(
        &self,
        setting: &mut Setting,
        point: &Point,
        last: u32,
    ) -> Result<Vec<(u32, Self)>, Stop> {
        let with = |tasks: &[Task]| {
            let mut run = Self { lowest: self.height(), ..self.clone() };
            run.then(tasks);
            run
        };
        setting.spend(self.weight())?;
        let mut all = Vec::new();
        match point {
            Point::Call(atom) => {
                for (place, id) in
                    setting.candidates(*atom).into_iter().filter(|it| it.0 as u32 <= last)
                {
                    setting.spend(3 + self.weight())?;
                    let mut run = with(&[]);
                    let clause = setting.context.clause(id, atom.namespace);
                    let (head, body) = run.env.rename(setting.store, clause, Kind::Free);
                    if run.unify(setting, atom.term, head)? {
                        run.then(&atom.body(id, &body, self.time));
                        (atom.namespace == Namespace::Program).then(|| run.note((id, 0)));
                        all.push((place as u32, run));
                    }
                }
            }
            Point::Fork(branches) => all.extend((0..).zip(branches.iter().map(|it| with(it)))),
            Point::Findall { goal, result } => {
                all.push((0, with(&[Task::Prove(*goal), Task::Fail])));
                let mut after = with(&[]);
                let found = after.env.fresh(Kind::Opaque);
                all.extend(after.unify(setting, *result, found)?.then_some((1, after)));
            }
            Point::Answer | Point::Failure | Point::Stuck => {}
        }
        all.retain(|(choice, _)| *choice <= last);
        Ok(all)
    }

    /// Makes `choices`, and goes on to the next call. The branches that it passes go into `left`.
    pub fn follow(
        mut self,
        setting: &mut Setting,
        choices: &[u32],
        left: Option<&mut Vec<Self>>,
    ) -> Result<Option<(Self, Atom)>, Stop> {
        let mut point = self.advance(setting)?;
        match (self.resume(setting, &mut point, choices, left)?, point) {
            (true, Point::Call(atom)) => Ok(Some((self, atom))),
            _ => Ok(None),
        }
    }

    /// Makes `choices` from `point`, and moves it to where they end.
    pub fn resume(
        &mut self,
        setting: &mut Setting,
        point: &mut Point,
        choices: &[u32],
        mut left: Option<&mut Vec<Self>>,
    ) -> Result<bool, Stop> {
        for &choice in choices {
            let mut ways = self.choices(setting, point, choice)?;
            let Some((_, chosen)) = ways.pop().filter(|way| way.0 == choice) else {
                return Ok(false);
            };
            left.iter_mut().for_each(|left| left.extend(ways.drain(..).map(|way| way.1)));
            *self = chosen;
            *point = self.advance(setting)?;
        }
        Ok(true)
    }
}
