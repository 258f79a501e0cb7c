//! The table of calls, and the loop that resumes them.

use s_res_body::{has_cut, is_guarded};
use s_res_builtin::{Context, Namespace};
use s_res_term::{Bindings, Budget, ClauseId, Goal, Map, Set, Store, Term, Var, graph};

use crate::call::{Answer, Branch, Call, CallId, Choice, Entry, Item, Literal};
use crate::cycles::{Cycles, Fate};
use crate::frozen::{is_closed, thaw};
use crate::list::{List, Lists};

pub(crate) const GOAL: CallId = 0;

/// What is known of the goal, where it reaches coinductive predicates.
#[derive(Clone, Copy, Default)]
pub struct Licence {
    /// A cycle needs no guard.
    pub unguarded: bool,
    /// Nothing tells the order of a call's answers.
    pub is_unordered: bool,
    /// No other proof of a call can raise an error.
    pub is_safe: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Progress {
    /// The goal's next answer, as the machine saves it.
    Answer(Term),
    Exhausted,
    /// The budget is spent.
    Paused,
    GivenUp,
}

pub struct Sharing<'p> {
    pub(crate) context: Context<'p>,
    pub(crate) licence: Licence,
    pub(crate) calls: Vec<Call>,
    pub(crate) agendas: Lists<Item>,
    pub(crate) logs: Lists<Entry>,
    /// The steps taken, and those that Prolog would have needed for the same.
    pub(crate) steps: u64,
    unshared_steps: f64,
    known: Map<(Term, Namespace), CallId>,
    given: Set<(CallId, Term)>,
    /// Each with the unshared steps at which it was resumed. The last has the turn.
    running: Vec<(CallId, f64)>,
    cycles: Cycles,
    /// For each literal that a cycle has passed, whether it is guarded; `None` if none may pass.
    links: Map<(ClauseId, Term), Option<bool>>,
}

impl<'p> Sharing<'p> {
    pub fn new(store: &mut Store, context: Context<'p>, goal: &Goal, licence: Licence) -> Self {
        let (calls, agendas, logs, steps, unshared_steps) = Default::default();
        let (known, given, running, cycles, links) = Default::default();
        let mut sharing = Self {
            context,
            licence,
            calls,
            agendas,
            logs,
            steps,
            unshared_steps,
            known,
            given,
            running,
            cycles,
            links,
        };
        let variables: Vec<_> = (0..goal.width()).map(|i| Term::var(Var(i))).collect();
        let values = store.list(&variables, Term::NIL);
        let branch = Branch {
            clause: None,
            values,
            agenda: sharing.agenda(&goal.body),
            log: List::default(),
        };
        sharing.add_call(values, Namespace::Program, Choice::Run(branch), false);
        sharing
    }

    /// How many of Prolog's steps each of its own has stood for.
    pub fn gain(&self) -> f64 {
        self.unshared_steps / self.steps.max(1) as f64
    }

    pub fn bytes(&self) -> usize {
        self.calls.len() * 400 + self.given.len() * 48 + self.agendas.bytes() + self.logs.bytes()
    }

    /// After [`Progress::GivenUp`] it must not be run again.
    pub fn run(&mut self, store: &mut Store, budget: &mut Budget) -> Progress {
        let answers = self.calls[GOAL].answers.len();
        if self.running.is_empty() {
            self.resume(GOAL);
        }
        while let Some(&(call, _)) = self.running.last() {
            let mut bindings = Bindings::new(store);
            bindings.occurs_check = !self.context.program.is_rational();
            bindings.room = budget.room(bindings.bytes() + self.bytes());
            let before = self.steps;
            if self.choose(&mut bindings, call).is_none() {
                return Progress::GivenUp;
            }
            self.steps += 1 + bindings.work / 8;
            self.unshared_steps += (self.steps - before) as f64;
            let is_spent =
                budget.spend(self.steps - before, || store.bytes() + self.bytes()).is_err();
            if is_spent && !self.running.is_empty() {
                return Progress::Paused;
            }
        }
        self.calls[GOAL]
            .answers
            .get(answers)
            .map_or(Progress::Exhausted, |it| Progress::Answer(it.instance))
    }

    /// Takes up the last choice of a call. `None` gives up, here and below.
    fn choose(&mut self, bindings: &mut Bindings, call: CallId) -> Option<()> {
        match self.calls[call].choices.pop() {
            None => self.suspend(bindings, call),
            Some(Choice::Clauses(mut clauses)) => {
                let Some(clause) = clauses.pop() else { return Some(()) };
                self.calls[call]
                    .choices
                    .extend((!clauses.is_empty()).then_some(Choice::Clauses(clauses)));
                self.enter(bindings, call, clause)
            }
            Some(Choice::Run(branch)) => self.go_on(bindings, call, branch, None),
            Some(Choice::Take { branch, literal, call: callee, answer }) => {
                self.take(bindings, call, (branch, literal), (callee, answer))
            }
            Some(Choice::Unknown) => None,
        }
    }

    fn take(
        &mut self,
        bindings: &mut Bindings,
        caller: CallId,
        (mut branch, literal): (Branch, Literal),
        (call, answer): (CallId, usize),
    ) -> Option<()> {
        let waiting = |answer| Choice::Take { branch, literal, call, answer };
        let callee = &mut self.calls[call];
        let (found, is_running) =
            (callee.answers.get(answer).map(|it| it.instance), callee.is_running);
        if found.is_none() && !is_running && !callee.choices.is_empty() {
            self.calls[caller].choices.push(waiting(answer));
            self.resume(call);
            return Some(());
        }
        if std::mem::replace(&mut callee.is_counted, true) && answer == 0 {
            self.unshared_steps = (self.unshared_steps + callee.cost).min(1e100);
        }
        let has_more = !callee.choices.is_empty() || answer + 1 < callee.answers.len();
        let (atom, is_assumable) = (callee.atom, callee.is_assumable);
        let mut is_guarded = true;
        if self.cycles.is_open(call) {
            self.cycles.is_open(caller).then_some(())?;
            is_guarded = self.link(bindings.store, branch.clause?, literal)?;
            self.cycles.rest(caller, call, is_running);
        } else if is_running {
            return None;
        }
        let Some(instance) = found.or(is_running.then_some(atom)) else { return Some(()) };
        self.calls[caller].choices.extend(match is_assumable {
            true => (!self.licence.is_safe).then_some(Choice::Unknown),
            false => has_more.then(|| waiting(answer + 1)),
        });
        self.logs.push(&mut branch.log, Entry::Took { call, answer, is_guarded });
        self.go_on(bindings, caller, branch, Some((literal.term, instance)))
    }

    /// A test or a cut could turn an assumption into a failure.
    fn link(&mut self, store: &mut Store, id: ClauseId, literal: Literal) -> Option<bool> {
        let (context, clause) = (self.context, self.context.program.clause(id));
        let judge = || {
            let has_cut = clause.body.iter().any(|&part| has_cut(store, part));
            (!has_cut)
                .then(|| self.licence.unguarded || is_guarded(store, context, clause, literal.term))
        };
        self.links.entry((id, literal.term)).or_insert_with(judge).filter(|_| !literal.is_tested)
    }

    fn resume(&mut self, call: CallId) {
        self.running.push((call, self.unshared_steps));
        self.calls[call].is_running = true;
        if self.calls[call].is_assumable {
            self.cycles.begin(call);
        }
    }

    pub(crate) fn give(
        &mut self,
        bindings: &mut Bindings,
        call: CallId,
        answer: Answer,
    ) -> Option<()> {
        if !self.given.insert((call, answer.instance)) {
            return Some(());
        }
        self.calls[call].answers.push(answer);
        self.suspend(bindings, call)
    }

    /// The call has one more answer, or no choice left.
    fn suspend(&mut self, bindings: &mut Bindings, id: CallId) -> Option<()> {
        let (call, (_, since)) = (&mut self.calls[id], self.running.pop()?);
        call.cost += self.unshared_steps - since;
        (call.is_running, call.is_counted) = (false, false);
        if call.is_assumable || call.choices.is_empty() {
            call.choices = Vec::new();
        }
        match call.is_assumable.then(|| self.cycles.end(id, !call.answers.is_empty())) {
            Some(Fate::Final(calls)) => self.are_guarded(&calls).then_some(()),
            Some(Fate::Void(calls)) => {
                calls.into_iter().for_each(|call| self.forget(bindings, call));
                Some(())
            }
            _ => Some(()),
        }
    }

    fn forget(&mut self, bindings: &mut Bindings, call: CallId) {
        if let Some(answer) = self.calls[call].answers.pop() {
            self.given.remove(&(call, answer.instance));
            let atom = thaw(bindings, self.calls[call].atom)[0];
            let clauses = self.context.program.candidates_in(bindings, atom);
            self.calls[call].choices = vec![Choice::Clauses(clauses.into_iter().rev().collect())];
        }
    }

    /// Whether every cycle among the proofs of these calls has a guarded step.
    fn are_guarded(&self, calls: &[CallId]) -> bool {
        let (positions, mut edges): (Map<_, _>, _) =
            (calls.iter().copied().zip(0..).collect(), Vec::new());
        for (from, &call) in calls.iter().enumerate() {
            for entry in self.calls[call].answers.iter().flat_map(|it| self.logs.iter(it.log)) {
                if let Entry::Took { call, is_guarded: false, .. } = entry {
                    edges.extend(positions.get(&call).map(|&to| (from, to)));
                }
            }
        }
        edges.is_empty() || !graph::has_cycle(calls.len(), &edges)
    }

    /// The call of a frozen atom. `clauses` is asked only for a new one.
    pub(crate) fn call(
        &mut self,
        store: &Store,
        (atom, namespace): (Term, Namespace),
        is_coinductive: bool,
        clauses: impl FnOnce() -> Vec<ClauseId>,
    ) -> Option<CallId> {
        if let Some(&known) = self.known.get(&(atom, namespace)) {
            return Some(known);
        }
        let is_assumable = is_coinductive && is_closed(store, atom);
        // The machine would try cycles first, and so give the answers in another order.
        (is_assumable || !is_coinductive || self.licence.is_unordered).then_some(())?;
        let clauses: Vec<_> = clauses().into_iter().rev().collect();
        self.steps += clauses.len() as u64 / 8;
        self.known.insert((atom, namespace), self.calls.len());
        self.add_call(atom, namespace, Choice::Clauses(clauses), is_assumable);
        Some(self.calls.len() - 1)
    }

    fn add_call(&mut self, atom: Term, namespace: Namespace, choice: Choice, is_assumable: bool) {
        let ((answers, is_running, cost, is_counted), choices) = (Default::default(), vec![choice]);
        self.calls.push(Call {
            atom,
            namespace,
            answers,
            choices,
            is_running,
            is_assumable,
            cost,
            is_counted,
        });
    }
}
