//! Runs a goal as Prolog does, but with some literals passed over, and so that this can only add
//! answers: a variable that such a literal might have bound is *vague*, and no test, cut or
//! condition that could see a vague variable has any effect.

use s_res_body::{Form, Literal, Otherwise, find_cut, lower};
use s_res_builtin::{Builtin, Context, pending, term_variables};
use s_res_solver::Solver;
use s_res_term::{Bindings, Budget, Clash, ClauseId, Molecule, Set, Store, Term, Terms, Var};

use crate::agenda::{Agenda, Alternative, Call, Goal, Scope, Task};
use crate::record::{DeadEnd, Link, Record};

const MAX_DEAD_ENDS: usize = 12;
/// A run that goes deeper is taken not to end.
const MAX_DEPTH: usize = 1_000;
const PATH_ENDS: usize = 4;

#[derive(Clone, Default)]
pub struct Variation {
    /// The literals that are passed over, by clause and position.
    pub struck: Set<(ClauseId, usize)>,
    /// The goal's variables from this one on stand for any term.
    pub first_vague: Option<u32>,
    pub without_cuts_of: Option<ClauseId>,
    pub without_occurs_check: bool,
    pub max_depth: Option<usize>,
    /// The serial numbers of the calls to record.
    pub snapshots: Vec<u64>,
    pub records_failures: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Outcome {
    Succeeds,
    Fails,
    /// The steps ran out, or the calls went too deep.
    Endless,
    /// An error, or something that the plain solver cannot run.
    Unknown,
}

struct Probe<'a, 'p> {
    context: Context<'p>,
    variation: &'a Variation,
    bindings: Bindings<'a>,
    budget: &'a mut Budget,
    agenda: Agenda<'p>,
    record: Record,
    calls: u64,
    /// The call whose literal was last begun.
    current: Option<usize>,
}

/// Whether the branch goes on.
type Step = Result<bool, Outcome>;

pub fn probe(
    store: &mut Store,
    context: Context,
    goal: &[Term],
    variation: &Variation,
    budget: &mut Budget,
) -> (Outcome, Record) {
    let whole = store.list(goal, Term::NIL);
    let (width, mut bindings, mut agenda) =
        (store.width(whole), Bindings::new(store), Agenda::default());
    bindings.occurs_check = !variation.without_occurs_check;
    let at = bindings.open(whole, width);
    agenda.vague.extend(
        (variation.first_vague.unwrap_or(width)..width).map(|i| at.with(Term::var(Var(i)))),
    );
    let scope = Scope { height: 0, vague: agenda.vague.is_empty().then_some(0) };
    for (position, &literal) in goal.iter().enumerate().rev() {
        agenda.then(Task::Prove(Goal {
            literal: Literal::text(at.with(literal)),
            call: None,
            position,
            scope,
        }));
    }
    let record = Record::default();
    let mut probe =
        Probe { context, variation, bindings, budget, agenda, record, calls: 0, current: None };
    let outcome = probe.run().unwrap_or_else(|outcome| outcome);
    if outcome == Outcome::Endless {
        let path = probe.agenda.path(probe.current.filter(|&call| call < probe.agenda.calls.len()));
        let link = |it: Call| Link {
            predicate: probe.bindings.functor(it.atom),
            clause: it.clause,
            serial: it.serial,
        };
        probe.record.chain = path.into_iter().map(link).collect();
    }
    (outcome, probe.record)
}

impl<'p> Probe<'_, 'p> {
    fn run(&mut self) -> Result<Outcome, Outcome> {
        let mut going = true;
        loop {
            let steps = 1 + std::mem::take(&mut self.bindings.work) / 16;
            self.budget.spend(steps, || self.bindings.bytes()).map_err(|_| Outcome::Endless)?;
            going = match going.then(|| self.agenda.take()) {
                Some(None) => return Ok(Outcome::Succeeds),
                Some(Some(Task::Prove(goal))) => self.prove(goal)?,
                Some(Some(Task::Commit(scope))) => {
                    self.agenda.cut(scope);
                    true
                }
                None => self.retry()?,
            };
        }
    }

    fn retry(&mut self) -> Step {
        let (mark, alternative) = self.agenda.backtrack().ok_or(Outcome::Fails)?;
        self.bindings.undo(mark);
        match alternative {
            Alternative::Clauses(goal, clauses, serial) => self.enter(goal, clauses, serial),
            Alternative::Solutions(solver) => self.solve(solver, true),
            Alternative::Branch(goal) => Ok(self.then(goal)),
        }
    }

    fn then(&mut self, goal: Option<Goal>) -> bool {
        goal.into_iter().for_each(|goal| self.agenda.then(Task::Prove(goal)));
        true
    }

    fn clause_of(&self, goal: Goal) -> Option<ClauseId> {
        goal.call.map(|call| self.agenda.calls[call].clause)
    }

    fn prove(&mut self, goal: Goal) -> Step {
        let (term, clause) = (goal.literal.term, self.clause_of(goal));
        self.current = goal.call;
        if clause.is_some_and(|it| self.variation.struck.contains(&(it, goal.position))) {
            self.agenda.vague.push(term);
            return Ok(true);
        }
        let part = |term| Some(Goal { literal: goal.literal.part(term), ..goal });
        match lower(&mut self.bindings, self.context, goal.literal) {
            _ if self.bindings.is_variable(term) => self.leaf(goal, true),
            _ if goal.literal.value(&self.bindings).is_some() => Ok(self.call(goal, term)),
            Form::Atom => self.atom(goal),
            Form::Cut if clause.is_some() && clause == self.variation.without_cuts_of => Ok(true),
            Form::Cut => {
                let has_cut = self.agenda.cut(goal.scope);
                self.record.cuts.extend(clause.filter(|_| has_cut));
                Ok(true)
            }
            Form::And(first, second) => Ok(self.then(part(second)) && self.then(part(first))),
            Form::Or(first, second) => {
                self.agenda.choose(self.bindings.mark(), Alternative::Branch(part(second)));
                Ok(self.then(part(first)))
            }
            Form::If { condition, soft: false, then, otherwise } => {
                let scope = self.scope(condition);
                if !matches!(otherwise, Otherwise::Fail) {
                    let other = Alternative::Branch(otherwise.goal().and_then(part));
                    self.agenda.choose(self.bindings.mark(), other);
                }
                self.then(then.and_then(part));
                self.agenda.then(Task::Commit(scope));
                let scope = Scope { height: self.agenda.height(), ..scope };
                Ok(self.then(part(condition).map(|goal| Goal { scope, ..goal })))
            }
            Form::Call(inner) => Ok(self.call(goal, inner)),
            Form::Builtin(Builtin::Unify) => self.equation(goal),
            Form::Builtin(Builtin::Fail) => Ok(self.dead_end(goal)),
            form => self.leaf(goal, !matches!(form, Form::Builtin(_) | Form::Not(_))),
        }
    }

    fn call(&mut self, goal: Goal, inner: Molecule) -> bool {
        let scope = self.scope(inner);
        self.then(Some(Goal { literal: Literal::called(inner), scope, ..goal }))
    }

    fn scope(&mut self, goal: Molecule) -> Scope {
        Scope {
            height: self.agenda.height(),
            vague: (!self.is_vague(goal)).then_some(self.agenda.vague.len()),
        }
    }

    fn is_vague(&mut self, term: Molecule) -> bool {
        if self.agenda.vague.is_empty() {
            return false;
        }
        let own: Set<_> = term_variables(&self.bindings, term).into_iter().collect();
        self.bindings.work += 16 * (own.len() + self.agenda.vague.len()) as u64;
        let shares = |&vague: &Molecule| {
            term_variables(&self.bindings, vague).iter().any(|it| own.contains(it))
        };
        !own.is_empty() && self.agenda.vague.iter().rev().any(shares)
    }

    fn atom(&mut self, goal: Goal) -> Step {
        let (atom, program) = (goal.literal.term, self.context.program);
        let symbol = self.bindings.functor(atom).ok_or(Outcome::Unknown)?;
        self.record.called.insert(symbol);
        self.calls += 1;
        if self.variation.snapshots.contains(&self.calls) {
            let call = self.finite(&[atom]).map(|terms| (self.calls, terms[0]));
            self.record.snapshots.extend(call);
        }
        let depth = goal.call.map_or(0, |call| self.agenda.calls[call].depth);
        if self.variation.max_depth == Some(depth) {
            self.record.too_deep += 1;
            return Ok(false);
        } else if depth == MAX_DEPTH {
            return Err(Outcome::Endless);
        }
        let mut clauses = program.candidates_in(&self.bindings, atom);
        clauses.reverse();
        self.bindings.work += clauses.len() as u64;
        let has_entered = self.enter(goal, clauses, self.calls)?;
        if !has_entered
            && self.variation.records_failures
            && !self.record.unmatched.contains_key(&symbol)
        {
            let call = self.finite(&[atom]).map(|terms| (symbol, terms[0]));
            self.record.unmatched.extend(call);
        }
        Ok(has_entered || self.dead_end(goal))
    }

    /// Enters the next clause whose head fits.
    fn enter(&mut self, goal: Goal, mut clauses: Vec<ClauseId>, serial: u64) -> Step {
        let (atom, mark) = (goal.literal.term, self.bindings.mark());
        while let Some(id) = clauses.pop() {
            let clause = self.context.program.clause(id);
            let head = self.bindings.open(clause.head, clause.width());
            let has_cut = clause.body.iter().any(|&it| find_cut(&self.bindings, head.with(it)).0);
            let scope = if has_cut {
                self.scope(atom)
            } else {
                Scope { height: self.agenda.height(), vague: None }
            };
            if !self.unify(goal, Some(id), head, atom)? {
                self.bindings.undo(mark);
                continue;
            }
            if !clauses.is_empty() {
                self.agenda.choose(mark, Alternative::Clauses(goal, clauses, serial));
            }
            let depth = goal.call.map_or(0, |call| self.agenda.calls[call].depth) + 1;
            self.agenda.calls.push(Call { atom, clause: id, caller: goal.call, depth, serial });
            self.record.entered.insert(id);
            let call = Some(self.agenda.calls.len() - 1);
            for (position, &literal) in clause.body.iter().enumerate().rev() {
                self.then(Some(Goal {
                    literal: Literal::text(head.with(literal)),
                    call,
                    position,
                    scope,
                }));
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn equation(&mut self, goal: Goal) -> Step {
        let (sides, mark) = (self.bindings.arguments(goal.literal.term), self.bindings.mark());
        if self.unify(goal, None, sides[0], sides[1])? {
            return Ok(true);
        }
        self.bindings.undo(mark);
        Ok(self.dead_end(goal))
    }

    fn unify(&mut self, goal: Goal, tried: Option<ClauseId>, a: Molecule, b: Molecule) -> Step {
        match self.bindings.unify(a, b) {
            Ok(()) if pending::is_empty(&self.bindings) => Ok(true),
            // The solver looks at the constraints before its first step.
            Ok(()) => {
                let solver = Solver::new(self.context, &mut self.bindings, a.with(Term::TRUE));
                self.solve(Box::new(solver), false)
            }
            Err(Clash::Occurs(..))
                if self.variation.records_failures && self.record.occurs.is_none() =>
            {
                let literal = self.finite(&[goal.literal.term]);
                self.record.occurs = literal.map(|terms| (terms[0], self.clause_of(goal), tried));
                Ok(false)
            }
            Err(_) => Ok(false),
        }
    }

    fn leaf(&mut self, goal: Goal, may_have_more: bool) -> Step {
        let term = goal.literal.term;
        if self.is_vague(term) {
            self.agenda.vague.push(term);
            return Ok(true);
        }
        self.record.leaves.insert(self.bindings.walk(term).term);
        let solver = Solver::new(self.context, &mut self.bindings, term);
        Ok(self.solve(Box::new(solver), may_have_more)? || self.dead_end(goal))
    }

    fn solve(&mut self, mut solver: Box<Solver<'p>>, may_have_more: bool) -> Step {
        let is_solved =
            solver.solve(&mut self.bindings, self.budget).map_err(|halt| match halt {
                s_res_solver::Halt::Limit(_) => Outcome::Endless,
                _ => Outcome::Unknown,
            })?;
        if is_solved && may_have_more {
            self.agenda.choose(self.bindings.mark(), Alternative::Solutions(solver));
        }
        Ok(is_solved)
    }

    fn finite(&mut self, terms: &[Molecule]) -> Option<Vec<Term>> {
        self.bindings.occurs_check.then(|| self.bindings.resolve(terms))
    }

    /// Notes that a literal has no solution at all. It is false, as the literal is.
    fn dead_end(&mut self, goal: Goal) -> bool {
        let is_wanted =
            self.variation.records_failures && self.record.dead_ends.len() < MAX_DEAD_ENDS;
        if is_wanted && self.record.dead_literals.insert((self.clause_of(goal), goal.position)) {
            let mut path = self.agenda.path(goal.call);
            if path.len() > 2 * PATH_ENDS {
                path.drain(PATH_ENDS..path.len() - PATH_ENDS);
            }
            let atoms: Vec<_> =
                path.iter().map(|call| call.atom).chain([goal.literal.term]).collect();
            let end = self.finite(&atoms).map(|atoms| DeadEnd {
                literal: atoms[path.len()],
                path: atoms.into_iter().zip(path.iter().map(|call| call.clause)).collect(),
            });
            self.record.dead_ends.extend(end);
        }
        false
    }
}
