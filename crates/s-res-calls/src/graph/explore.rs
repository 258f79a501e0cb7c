//! Follows each way through the clauses of one call, taking other calls by their summaries.

use s_res_body::has_cut;
use s_res_builtin::{Builtin, Namespace};
use s_res_term::{ClauseId, OrderedSet, Store, Term, Var, sym, unifiable};

use super::branch::Branch;
use super::known::{Known, are_integral};
use super::refuted::Refuted;
use super::summary::Summary;
use super::{Call, Comparison, Fact, Instance, Numbers, Path, Table};
use crate::action::{Action, Atom, Goal, Task};
use crate::{Obstacle, Setting};

const MAX_FORKS: usize = 48;
/// A table of this many facts is unfolded where calls keep their constants.
const MAX_FACTS: usize = 2_000;
const MAX_UNFOLDINGS: u8 = 3;
/// The same for calls that only one clause fits.
const MAX_DETERMINATE: u8 = 16;
/// How many earlier clauses a clause learns from.
const MAX_GUARDS: usize = 12;

type Outcome<T = ()> = Result<T, Obstacle>;

struct Explorer<'e, 'w, 'o> {
    setting: &'e mut Setting<'w>,
    table: &'e mut Table<'o>,
    number: usize,
    call: Call,
    pending: Vec<Branch<'o>>,
    paths: OrderedSet<Path>,
    summary: Option<Summary>,
}

pub(super) fn explore(
    setting: &mut Setting,
    table: &mut Table,
    number: usize,
) -> Outcome<(Vec<Path>, Option<Summary>)> {
    let (call, paths) = (table.calls[number].clone(), OrderedSet::default());
    let mut explorer =
        Explorer { setting, table, number, call, pending: Vec::new(), paths, summary: None };
    explorer.start()?;
    while let Some(branch) = explorer.pending.pop() {
        explorer.step(branch)?;
    }
    Ok((explorer.paths.into_iter().collect(), explorer.summary))
}

impl<'o> Explorer<'_, '_, 'o> {
    fn start(&mut self) -> Outcome {
        let mut branch = Branch::new(self.table.options, self.call.known.clone());
        let goal = Goal { namespace: self.call.namespace, ..Goal::called(self.call.goal, 0) };
        match self.setting.action(&mut branch.env, Known::FREE, goal, 0) {
            Action::Resolve(atom) if atom.namespace == goal.namespace => {
                self.unfold(branch, atom, 0)
            }
            action => self.act(branch, action, 0),
        }
    }

    fn step(&mut self, mut branch: Branch<'o>) -> Outcome {
        let held = self.pending.len() + self.paths.len();
        let bytes = || self.setting.store.bytes() + held * (400 + 60 * branch.answered.len());
        self.setting.budget.spend(2 + branch.weight(), bytes)?;
        match branch.agenda.pop() {
            None => return self.answer(branch),
            Some((Task::Prove(goal), depth)) => {
                let action = self.setting.action(&mut branch.env, Known::FREE, goal, 0);
                return self.act(branch, action, depth);
            }
            Some((Task::Cut { .. }, _)) => self.pending.push(branch),
            Some((Task::Fail, _)) => {}
        }
        Ok(())
    }

    fn act(&mut self, branch: Branch<'o>, action: Action, depth: u8) -> Outcome {
        match action {
            Action::Resolve(Atom { term, .. }) | Action::Builtin(_, term) => self.admit(term)?,
            Action::Findall { template, result, .. } => self.admit_all(&[template, result])?,
            Action::Catch { .. } if branch.evaluated == Known::ALL => {
                return Err(Obstacle::Language);
            }
            _ => {}
        }
        self.table.computes |=
            matches!(action, Action::Builtin(Builtin::Is | Builtin::Numeric(_), _));
        self.perform(branch, action, depth)
    }

    fn admit(&self, goal: Term) -> Outcome {
        self.admit_all(self.setting.store.args(goal))
    }

    /// Where all that is evaluated counts as an integer, the program may write nothing else.
    fn admit_all(&self, terms: &[Term]) -> Outcome {
        let is_fine =
            self.table.options.numbers < Numbers::All || are_integral(self.setting.store, terms);
        is_fine.then_some(()).ok_or(Obstacle::Language)
    }

    fn perform(&mut self, mut branch: Branch<'o>, action: Action, depth: u8) -> Outcome {
        let store = &mut *self.setting.store;
        match action {
            Action::Resolve(atom) => return self.resolve(branch, atom, depth),
            Action::Builtin(builtin, goal) => {
                branch.settle(store);
                let unknown = store.functor(goal).map_or(Obstacle::UnknownGoal, Obstacle::Builtin);
                if branch.builtin(store, builtin, goal).ok_or(unknown)? {
                    self.pending.push(branch);
                }
            }
            Action::Then(tasks) => self.go_on(branch, &tasks, depth),
            Action::Either { branches: [first, second], unless } => {
                branch.settle(store);
                let mut other = branch.clone();
                let refuted =
                    |goal| Refuted::new(store, &branch.env, (Term::NIL, Term::NIL), &[goal]);
                other.refuted.extend(unless.map(refuted));
                self.go_on(other, &second, depth);
                self.go_on(branch, &first, depth);
            }
            Action::Findall { template, goal, result } => {
                self.collect(&mut branch, template, goal, result)?;
                self.pending.push(branch);
            }
            Action::Catch { goal, catcher, recovery } => {
                let mut other = branch.clone();
                other.learn(store, catcher, Known::NOTHING);
                self.go_on(other, &[Task::Prove(recovery)], depth);
                self.go_on(branch, &[Task::Prove(goal)], depth);
            }
            Action::Error => {}
            // The branch may be one that a cut takes away.
            Action::Unknown(obstacle) => {
                return self.facts(&mut branch)?.map_or(Ok(()), |_| Err(obstacle));
            }
        }
        Ok(())
    }

    fn go_on(&mut self, mut branch: Branch<'o>, tasks: &[Task], depth: u8) {
        branch.then(tasks, depth);
        self.pending.push(branch);
    }

    fn resolve(&mut self, mut branch: Branch<'o>, atom: Atom, depth: u8) -> Outcome {
        branch.settle(self.setting.store);
        if atom.namespace == Namespace::Library
            && (branch.counts(self.setting.store, atom) || self.gathers(&mut branch, atom)?)
        {
            self.table.computes = true;
            self.pending.push(branch);
        } else if self.should_unfold(&branch, atom, depth) {
            self.unfold(branch, atom, depth + 1)?;
        } else {
            let general = self.table.generalized(self.setting.store, atom, self.number);
            let once = self.is_committed(&branch);
            if self.invoke(&mut branch, (atom, general), once)? {
                self.pending.push(branch);
            }
        }
        Ok(())
    }

    /// Whether the first answer of the goal at hand removes its other choices.
    fn is_committed(&self, branch: &Branch) -> bool {
        match branch.agenda.last() {
            Some((Task::Cut { soft, .. }, _)) => !soft,
            Some((Task::Prove(goal), _)) => goal.term == Term::atom(sym::CUT),
            Some((Task::Fail, _)) => false,
            None => self.call.once,
        }
    }

    fn should_unfold(&mut self, branch: &Branch, atom: Atom, depth: u8) -> bool {
        let (setting, level) = (&self.setting, self.table.options.unfolded);
        let clauses = setting.clauses(atom.predicate, atom.namespace);
        let mentions_itself = |&id: &ClauseId| {
            let parts = setting
                .store
                .post_order(&setting.context.clause(id, atom.namespace).body, |_| true);
            parts.into_iter().any(|part| setting.store.functor(part) == Some(atom.predicate))
        };
        let is_small = depth < MAX_UNFOLDINGS && branch.forks * clauses.len() <= MAX_FORKS;
        let is_helper =
            is_small && ((level > 1 && depth == 0) || !clauses.iter().any(mentions_itself));
        let is_other = setting.store.functor(self.call.goal) != Some(atom.predicate);
        let may_go_on = level > 1 && depth < MAX_DETERMINATE && clauses.len() <= MAX_FORKS;
        let is_fact = |&id: &ClauseId| setting.context.clause(id, atom.namespace).body.is_empty();
        let is_table = self.table.options.specialised > 1
            && branch.forks == 1
            && clauses.len() <= MAX_FACTS
            && clauses.iter().all(is_fact);
        level > 0 && is_other && (is_helper || is_table || (may_go_on && self.is_determinate(atom)))
    }

    fn is_determinate(&mut self, atom: Atom) -> bool {
        let (context, clauses) =
            (self.setting.context, self.setting.clauses(atom.predicate, atom.namespace));
        let fits = |&&id: &&ClauseId| {
            unifiable(self.setting.store, atom.term, context.clause(id, atom.namespace).head)
        };
        clauses.iter().filter(fits).count() < 2
    }

    /// A branch for each clause, which knows that no earlier clause reached its cut.
    fn unfold(&mut self, branch: Branch<'o>, atom: Atom, depth: u8) -> Outcome {
        let (once, mut guards, mut made) = (self.is_committed(&branch), Vec::new(), Vec::new());
        for (_, id) in self.setting.candidates(atom) {
            self.setting.spend(2 + guards.len() as u64 + branch.weight())?;
            self.admit(self.setting.context.clause(id, atom.namespace).head)?;
            let (store, mut next) = (&mut *self.setting.store, branch.clone());
            for &(earlier, length) in &guards {
                let clause = self.setting.context.clause(earlier, atom.namespace);
                let (head, body) = next.env.rename(store, clause, Known::FREE);
                let goal =
                    |&term: &Term| Goal { namespace: atom.namespace, ..Goal::called(term, 0) };
                let goals: Vec<_> = body.iter().take(length).map(goal).collect();
                next.refuted.push(Refuted::new(store, &next.env, (atom.term, head), &goals));
            }
            let clause = self.setting.context.clause(id, atom.namespace);
            let (head, body) = next.env.rename(store, clause, Known::FREE);
            if next.unify(store, atom.term, head) {
                let guard = guard_length(store, &body, once).filter(|_| guards.len() < MAX_GUARDS);
                guards.extend(guard.map(|length| (id, length)));
                next.clause = next.clause.or((atom.namespace == Namespace::Program).then_some(id));
                next.then(&atom.body(id, &body, 0), depth);
                made.push(next);
            }
        }
        let forks = if depth == 0 { 1 } else { branch.forks * made.len() };
        self.pending.extend(made.into_iter().rev().map(|next| Branch { forks, ..next }));
        Ok(())
    }

    /// Records a call, and takes the branch past it. False if it has no answers so far.
    fn invoke(&mut self, branch: &mut Branch, goal: (Atom, Term), once: bool) -> Outcome<bool> {
        let Some(facts) = self.facts(branch)? else { return Ok(false) };
        let (call, terms) = self.table.covering(self.setting.store, branch, goal, once);
        let next = Instance { call: self.table.enter(call, Some(self.number)), terms };
        self.record(branch, facts, Some(next.clone()));
        let Some(summary) = &self.table.entries[next.call].summary else { return Ok(false) };
        summary.apply(self.setting.store, &self.table.calls[next.call], branch, &next.terms);
        branch.answered.push(next);
        Ok(true)
    }

    /// `findall/3`. Its goal is a call of its own, whose answers tell what the items are like.
    fn collect(
        &mut self,
        branch: &mut Branch,
        template: Term,
        goal: Goal,
        result: Term,
    ) -> Outcome {
        let store = &mut *self.setting.store;
        let Goal { term, namespace, .. } = goal.resolved(store, &branch.env);
        let (term, predicate) = (store.compound(sym::AND, &[Term::TRUE, term]), sym::AND);
        let mut inner = branch.clone();
        let item =
            match self.invoke(&mut inner, (Atom { term, predicate, namespace }, term), false)? {
                true => {
                    inner.settle(self.setting.store);
                    inner.known(self.setting.store, template) & (Known::GROUND | Known::INTEGRAL)
                }
                false => Known::ALL,
            };
        branch.learn(self.setting.store, result, item | Known::of_list(branch.norms));
        Ok(())
    }

    /// The library's ways to gather all answers. Beside running their goal they only sort lists.
    fn gathers(&mut self, branch: &mut Branch, atom: Atom) -> Outcome<bool> {
        let store = &*self.setting.store;
        let &[template, goal, result] = store.args(atom.term) else { return Ok(false) };
        let (name, goal) = (store.name(atom.predicate), Goal::called(goal, 0));
        match (name, store.functor(template).map(|spec| store.name(spec))) {
            ("bagof" | "setof", _) => self.collect(branch, template, goal, result)?,
            ("aggregate_all", Some(spec)) => {
                let known = if spec == "count" { Known::ALL } else { Known::NOTHING };
                let unseen = branch.env.fresh(Known::NOTHING);
                self.collect(branch, template, goal, unseen)?;
                branch.learn(self.setting.store, result, known);
            }
            _ => return Ok(false),
        }
        branch.learn(self.setting.store, atom.term, Known::NOTHING);
        Ok(true)
    }

    fn answer(&mut self, mut branch: Branch) -> Outcome {
        let Some(facts) = self.facts(&mut branch)? else { return Ok(()) };
        let head = self.record(&branch, facts, None);
        let summary = Summary::of(self.setting.store, &self.call, &mut branch, &head);
        self.summary = Summary::either(self.summary.take(), Some(summary));
        Ok(())
    }

    /// What holds on the branch; `None` if it is never taken.
    fn facts(&mut self, branch: &mut Branch) -> Outcome<Option<Vec<Fact>>> {
        self.setting.spend(4 + (branch.implications.len() + branch.answered.len()) as u64)?;
        branch.settle(self.setting.store);
        let store = &mut *self.setting.store;
        let mut facts: Vec<_> =
            branch.facts.iter().filter_map(|f| current(store, branch, f)).collect();
        for refuted in &branch.refuted {
            for all in refuted.excluded(self.setting, branch)? {
                if all.is_empty() {
                    return Ok(None);
                }
                let opposite = |it: Comparison| Comparison { orders: it.orders.map(|o| !o), ..it };
                facts.push(Fact::AnyOf(all.into_iter().map(opposite).collect()));
            }
        }
        Ok(Some(facts))
    }

    /// Gives the terms of the head.
    fn record(&mut self, branch: &Branch, facts: Vec<Fact>, next: Option<Instance>) -> Vec<Term> {
        let mut resolved = |call, terms: &[Term]| Instance {
            call,
            terms: terms.iter().map(|&term| branch.env.resolve(self.setting.store, term)).collect(),
        };
        let variables: Vec<_> = (0..self.call.known.len() as u32).map(Var).map(Term::var).collect();
        let head = resolved(self.number, &variables);
        let answered = branch.answered.iter().map(|it| resolved(it.call, &it.terms)).collect();
        self.paths.insert(Path {
            head: head.clone(),
            clause: branch.clause,
            answered,
            facts,
            next,
        });
        head.terms
    }
}

/// How many literals of a clause must succeed to keep the later clauses from running.
fn guard_length(store: &mut Store, body: &[Term], once: bool) -> Option<usize> {
    match body.iter().position(|&literal| has_cut(store, literal)) {
        Some(first) => (body[first] == Term::atom(sym::CUT)).then_some(first),
        None => once.then_some(body.len()),
    }
}

/// `fact` with the bindings applied, unless it compares what may not be integers.
fn current(store: &mut Store, branch: &Branch, fact: &Fact) -> Option<Fact> {
    Some(match *fact {
        Fact::Sizes(link, terms) => {
            Fact::Sizes(link, terms.map(|it| branch.env.resolve(store, it)))
        }
        Fact::AnyOf(ref all) => {
            let exact = |it: &Comparison| {
                let [left, right] = [it.left, it.right].map(|side| branch.env.resolve(store, side));
                let known = branch.known(store, left) & branch.known(store, right);
                known.has(Known::INTEGRAL).then_some(Comparison { left, right, ..*it })
            };
            Fact::AnyOf(all.iter().map(exact).collect::<Option<_>>()?)
        }
    })
}
