//! What is learnt from a goal that had no answer: the goals before a cut in an earlier clause, a
//! condition, or a negated goal. A branch on which it certainly had one is never taken.

use s_res_body::has_cut;
use s_res_builtin::Builtin;
use s_res_size::Norm;
use s_res_term::{Node, Stop, Store, Term, Var, sym};

use super::Comparison;
use super::branch::{Branch, rank};
use super::builtins::{orders, type_test};
use super::known::{Known, Support};
use crate::Setting;
use crate::action::{Action, Atom, Goal, Task};
use crate::env::Env;

const MAX_STEPS: usize = 64;
/// How deep the skeleton of a rigid term is recalled.
const MAX_DEPTH: usize = 4;

/// Goals without an answer, and what was known of their variables when they ran.
#[derive(Clone)]
pub struct Refuted {
    /// They come after the unification of these two.
    equation: (Term, Term),
    goals: Vec<Goal>,
    known: Vec<(Var, Known)>,
}

/// A run that binds only free variables, so that it stands for a run of each instance.
#[derive(Clone)]
struct Certain {
    env: Env<Known>,
    agenda: Vec<Task>,
    /// It is certain where these hold.
    provided: Vec<Comparison>,
}

impl Refuted {
    pub fn new(store: &mut Store, env: &Env<Known>, (a, b): (Term, Term), goals: &[Goal]) -> Self {
        let goals: Vec<_> = goals.iter().map(|goal| goal.resolved(store, env)).collect();
        let equation = (env.resolve(store, a), env.resolve(store, b));
        let terms: Vec<_> = goals.iter().map(|g| g.term).chain([equation.0, equation.1]).collect();
        let known =
            store.variables(&terms).into_iter().map(|v| (v, env.kinds[v.index()])).collect();
        Self { equation, goals, known }
    }

    /// Conjunctions under each of which the goals had an answer. So none of them holds.
    pub fn excluded(
        &self,
        setting: &mut Setting,
        branch: &Branch,
    ) -> Result<Vec<Vec<Comparison>>, Stop> {
        let (mut stack, mut found) =
            (Vec::from_iter(self.start(setting.store, branch)), Vec::new());
        for _ in 0..MAX_STEPS {
            let Some(mut run) = stack.pop() else { break };
            setting.spend(1)?;
            match run.agenda.pop() {
                None => found.push(run.provided),
                Some(Task::Prove(goal)) => stack.extend(run.step(setting, branch.norms, goal)),
                Some(_) => {}
            }
        }
        Ok(found)
    }

    /// The goals as they were when they ran, with all that has been learnt of that since.
    fn start(&self, store: &mut Store, branch: &Branch) -> Option<Certain> {
        let mut run = Certain { env: branch.env.clone(), agenda: Vec::new(), provided: Vec::new() };
        let mut images = vec![Term::NIL; run.env.kinds.len()];
        for &(var, known) in &self.known {
            let now = run.env.resolve(store, Term::var(var));
            images[var.index()] = run.recall(store, branch.norms, (now, known), MAX_DEPTH);
        }
        let mut earlier = |term| store.map_variables(term, |var| images[var.index()]);
        let task = |goal: &Goal| Task::Prove(Goal { term: earlier(goal.term), ..*goal });
        run.agenda = self.goals.iter().rev().map(task).collect();
        let (a, b) = (earlier(self.equation.0), earlier(self.equation.1));
        let has_cuts = self.goals.iter().any(|goal| has_cut(store, goal.term));
        (!has_cuts && run.unify(store, a, b)?).then_some(run)
    }
}

impl Certain {
    /// The part of a term that was there already when `known` held of it.
    fn recall(
        &mut self,
        store: &mut Store,
        norms: &[Norm],
        now: (Term, Known),
        depth: usize,
    ) -> Term {
        let (term, known) = now;
        let is_rigid = (0..norms.len()).any(|k| known.has(Known::rigid(k)));
        match store.node(term) {
            _ if known.has(Known::GROUND) => term,
            Node::Compound(symbol, args) if is_rigid && depth > 0 => {
                let mut args = args.to_vec();
                for (i, arg) in args.iter_mut().enumerate() {
                    let known = known & Known::through(norms, symbol, i);
                    *arg = self.recall(store, norms, (*arg, known), depth - 1);
                }
                store.compound(symbol, &args)
            }
            Node::Var(_) | Node::Compound(..) => self.env.fresh(known & Known::FREE),
            _ if is_rigid => term,
            _ => self.env.fresh(known & Known::FREE),
        }
    }

    /// Whether they certainly unify; `None` if they certainly do not.
    fn unify(&mut self, store: &Store, a: Term, b: Term) -> Option<bool> {
        let bound = self.env.unify(store, (a, b), rank)?;
        Some(bound.iter().all(|var| self.env.kinds[var.index()].has(Known::FREE)))
    }

    fn then(mut self, tasks: &[Task]) -> Self {
        self.agenda.extend(tasks.iter().rev());
        self
    }

    /// A cut is never passed, and nor is a choice that one might remove.
    fn step(mut self, setting: &mut Setting, norms: &[Norm], goal: Goal) -> Vec<Self> {
        if has_cut(setting.store, goal.term) {
            return Vec::new();
        }
        match setting.action(&mut self.env, Known::FREE, goal, 0) {
            Action::Then(tasks) => vec![self.then(&tasks)],
            Action::Either { branches, unless: None } => {
                branches.iter().map(|tasks| self.clone().then(tasks)).collect()
            }
            Action::Resolve(atom) => self.resolve(setting, atom),
            Action::Builtin(builtin, term) => {
                Vec::from_iter(self.builtin(setting.store, norms, builtin, term).then_some(self))
            }
            _ => Vec::new(),
        }
    }

    fn resolve(&self, setting: &mut Setting, atom: Atom) -> Vec<Self> {
        let mut runs = Vec::new();
        for (_, id) in setting.candidates(atom).into_iter().take(MAX_STEPS) {
            let mut run = self.clone();
            let clause = setting.context.clause(id, atom.namespace);
            let (head, body) = run.env.rename(setting.store, clause, Known::FREE);
            let Some(is_certain) = run.unify(setting.store, atom.term, head) else { continue };
            let rest = body.strip_prefix(&[Term::atom(sym::CUT)]).unwrap_or(&body);
            let cuts_later = rest.iter().any(|&literal| has_cut(setting.store, literal));
            runs.extend((is_certain && !cuts_later).then(|| run.then(&atom.body(id, rest, 0))));
            if cuts_later || rest.len() < body.len() {
                break;
            }
        }
        runs
    }

    fn builtin(&mut self, store: &mut Store, norms: &[Norm], builtin: Builtin, term: Term) -> bool {
        let known = |term| Support::of(store, norms, term).known(&self.env.kinds);
        match (builtin, store.args(term)) {
            (Builtin::True, _) => true,
            (Builtin::Unify, &[a, b]) => self.unify(store, a, b) == Some(true),
            (Builtin::NotUnifiable, &[a, b]) => {
                self.env.clone().unify(store, (a, b), rank).is_none()
            }
            (Builtin::Standard(test), &[a, b]) if test.is_equality() => match orders(test)[1] {
                true => a == b,
                false => self.env.clone().unify(store, (a, b), rank).is_none(),
            },
            (Builtin::Numeric(test), &[left, right]) => {
                self.provided.push(Comparison { left, orders: orders(test), right });
                (known(left) & known(right)).has(Known::INTEGRAL)
            }
            (Builtin::Is, &[left, right]) if matches!(store.node(left), Node::Int(_)) => {
                self.provided.push(Comparison { left, orders: [false, true, false], right });
                known(right).has(Known::INTEGRAL)
            }
            (_, &[subject]) => type_test(store, &self.env, builtin, subject) == Some(true),
            _ => false,
        }
    }
}
