//! What is known of a clause's variables at one point of its body.

use s_res_builtin::Positions;
use s_res_term::{Store, Term, Var};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Ground,
    /// It has no variable of the caller's.
    Local,
    Shared,
}

#[derive(Clone, Default)]
pub struct Variables {
    /// By variable; any further one is local.
    status: Vec<Status>,
    /// The variables of both sides of each equation that has yet to ground one.
    equations: Vec<[Vec<Var>; 2]>,
    /// The local variables that the steps so far have met.
    touched: Vec<Var>,
    /// The worst status of a variable that a step has met, since the start of the clause or of a
    /// condition. It is what a cut commits to.
    pub met: Option<Status>,
}

impl Variables {
    pub fn get(&self, var: Var) -> Status {
        self.status.get(var.index()).copied().unwrap_or(Status::Local)
    }

    fn set(&mut self, var: Var, status: Status) {
        if self.status.len() <= var.index() {
            self.status.resize(var.index() + 1, Status::Local);
        }
        self.status[var.index()] = status;
    }

    fn worst(&self, variables: &[Var]) -> Status {
        variables.iter().map(|&var| self.get(var)).max().unwrap_or(Status::Ground)
    }

    pub fn of(&self, store: &Store, term: Term) -> Status {
        self.worst(&store.variables(&[term]))
    }

    /// The same, but for the variables that nothing has met yet.
    pub fn of_known(&self, store: &Store, term: Term) -> Option<Status> {
        let is_known = |var: &Var| self.get(*var) != Status::Local || self.touched.contains(var);
        store.variables(&[term]).into_iter().filter(is_known).map(|var| self.get(var)).max()
    }

    pub fn ground_positions(&self, store: &Store, atom: Term) -> Positions {
        let args = (0..Positions::BITS).zip(store.args(atom));
        args.filter(|&(_, &arg)| self.of(store, arg) == Status::Ground).map(|(i, _)| 1 << i).sum()
    }

    pub fn ground_arguments(&mut self, store: &Store, atom: Term, positions: Positions) {
        let args = (0..Positions::BITS).zip(store.args(atom));
        let ground: Vec<_> =
            args.filter(|(i, _)| positions >> i & 1 == 1).map(|(_, &arg)| arg).collect();
        self.ground(&store.variables(&ground));
    }

    pub fn ground(&mut self, variables: &[Var]) {
        variables.iter().for_each(|&var| self.set(var, Status::Ground));
        let is_solved = |known: &Self, sides: &[Vec<Var>; 2]| {
            sides.iter().any(|side| known.worst(side) == Status::Ground)
        };
        while let Some(i) = self.equations.iter().position(|sides| is_solved(self, sides)) {
            let sides = self.equations.swap_remove(i);
            sides.iter().flatten().for_each(|&var| self.set(var, Status::Ground));
        }
    }

    pub fn equate(&mut self, store: &Store, a: Term, b: Term) {
        // More would only make a long clause slow to analyse.
        const MAX_EQUATIONS: usize = 32;
        if self.equations.len() == MAX_EQUATIONS {
            self.equations.remove(0);
        }
        self.equations.push([a, b].map(|side| store.variables(&[side])));
        self.ground(&[]);
    }

    /// Gives the variables to the caller.
    pub fn share(&mut self, variables: &[Var]) {
        for &var in variables {
            if self.get(var) == Status::Local {
                self.set(var, Status::Shared);
            }
        }
    }

    /// A step has met the variables, and may have bound them to each other.
    pub fn touch(&mut self, variables: &[Var]) {
        let worst = self.worst(variables);
        self.met = self.met.max(Some(worst));
        let was_touched = |var: &Var| self.get(*var) == Status::Local && self.touched.contains(var);
        if worst == Status::Shared && variables.iter().any(was_touched) {
            // Any two that were met before may be aliases.
            self.share(&self.touched.clone());
        }
        if worst == Status::Shared {
            self.share(variables);
        } else if worst == Status::Local {
            self.remember(variables);
        }
    }

    fn remember(&mut self, variables: &[Var]) {
        let mut touched = std::mem::take(&mut self.touched);
        touched.extend(variables);
        touched.retain(|&var| self.get(var) == Status::Local);
        touched.sort_unstable();
        touched.dedup();
        self.touched = touched;
    }

    pub fn join(mut self, other: Self) -> Self {
        for var in (0..self.status.len().max(other.status.len()) as u32).map(Var) {
            self.set(var, self.get(var).max(other.get(var)));
        }
        self.equations.retain(|sides| other.equations.contains(sides));
        self.remember(&other.touched);
        self.met = self.met.max(other.met);
        self
    }

    /// What a step costs, in variables.
    pub fn size(&self) -> usize {
        self.touched.len() + self.status.len() / 16
    }
}
