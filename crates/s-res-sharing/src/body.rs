//! Runs a branch as far as its next call.

use s_res_body::{Form, Otherwise, lower_stored};
use s_res_builtin::{Builtin, Namespace, World, term_variables};
use s_res_term::{Bindings, ClauseId, Molecule, Term, Terms, Var};

use crate::call::{Answer, Branch, CallId, Choice, Entry, Item, Literal};
use crate::frozen::{freeze, thaw};
use crate::list::List;
use crate::sharing::Sharing;

/// A branch with its variables in the bindings.
struct Run<'a, 's> {
    bindings: &'a mut Bindings<'s>,
    call: CallId,
    branch: Branch,
    variables: Vec<Molecule>,
    /// The clause's text stands over this.
    at: Molecule,
}

impl<'a, 's> Run<'a, 's> {
    fn new(bindings: &'a mut Bindings<'s>, call: CallId, branch: Branch, width: usize) -> Self {
        let at = bindings.open(Term::NIL, width as u32);
        let variables = (0..width as u32).map(|i| at.with(Term::var(Var(i)))).collect();
        Self { bindings, call, branch, variables, at }
    }

    fn frozen(&mut self) -> Branch {
        Branch { values: freeze(self.bindings, &self.variables), ..self.branch }
    }
}

impl Sharing<'_> {
    pub(crate) fn agenda(&mut self, body: &[Term]) -> List {
        let mut agenda = List::default();
        for &term in body.iter().rev() {
            self.agendas
                .push(&mut agenda, Item::Prove(Literal { term, barrier: 0, is_tested: false }));
        }
        agenda
    }

    pub(crate) fn enter(
        &mut self,
        bindings: &mut Bindings,
        call: CallId,
        id: ClauseId,
    ) -> Option<()> {
        let (clause, (agenda, log)) =
            (self.context.clause(id, self.calls[call].namespace), Default::default());
        let atom = thaw(bindings, self.calls[call].atom)[0];
        let branch = Branch { clause: Some(id), values: Term::NIL, agenda, log };
        let mut run = Run::new(bindings, call, branch, clause.names.len());
        if run.bindings.unify(run.at.with(clause.head), atom).is_err() {
            return Some(());
        }
        run.branch.agenda = self.agenda(&clause.body);
        self.logs.push(&mut run.branch.log, Entry::Chose(id));
        self.proceed(run)
    }

    /// `taken` is a literal, and the frozen answer that it gets.
    pub(crate) fn go_on(
        &mut self,
        bindings: &mut Bindings,
        call: CallId,
        branch: Branch,
        taken: Option<(Term, Term)>,
    ) -> Option<()> {
        let values = thaw(bindings, branch.values);
        let run = Run::new(bindings, call, branch, values.len());
        (run.at.base..).zip(values).for_each(|(slot, value)| run.bindings.bind(slot, value));
        if let Some((literal, answer)) = taken {
            let answer = thaw(run.bindings, answer)[0];
            run.bindings.unify(run.at.with(literal), answer).ok()?;
        }
        self.proceed(run)
    }

    fn proceed(&mut self, mut run: Run) -> Option<()> {
        while let Some(item) = self.agendas.pop(&mut run.branch.agenda) {
            self.steps += 1;
            match item {
                Item::Cut(height) => self.calls[run.call].choices.truncate(height),
                Item::Prove(literal) if self.prove(&mut run, literal)? => {}
                Item::Prove(_) | Item::Fail => return Some(()),
            }
        }
        let namespace = self.calls[run.call].namespace;
        let head = run.branch.clause.map(|id| run.at.with(self.context.clause(id, namespace).head));
        let instance = freeze(run.bindings, &head.map_or(run.variables, |head| vec![head]));
        self.give(run.bindings, run.call, Answer { instance, log: run.branch.log })
    }

    /// Whether the branch goes on at once.
    fn prove(&mut self, run: &mut Run, literal: Literal) -> Option<bool> {
        let (namespace, height) =
            (self.calls[run.call].namespace, self.calls[run.call].choices.len());
        let (store, fresh) = (&mut *run.bindings.store, &mut (run.variables.len() as u32));
        let part = |term| Item::Prove(Literal { term, ..literal });
        let test = |term, barrier| Item::Prove(Literal { term, barrier, is_tested: true });
        match lower_stored(store, self.context, (literal.term, namespace), fresh) {
            Form::Builtin(builtin) => return self.builtin(run, builtin, literal.term),
            Form::Atom => return self.ask(run, literal, Namespace::Program).map(|()| false),
            Form::Library => return self.ask(run, literal, Namespace::Library).map(|()| false),
            Form::Cut => self.calls[run.call].choices.truncate(literal.barrier),
            Form::And(first, rest) => self.expect(&mut run.branch, [part(first), part(rest)]),
            Form::Or(first, rest) => {
                self.fork(run, Some(part(rest)));
                self.expect(&mut run.branch, [part(first)]);
            }
            Form::If { condition, soft: false, then, otherwise } => {
                if !matches!(otherwise, Otherwise::Fail) {
                    self.fork(run, otherwise.goal().map(part));
                }
                let condition = test(condition, self.calls[run.call].choices.len());
                self.expect(&mut run.branch, then.map(part));
                self.expect(&mut run.branch, [condition, Item::Cut(height)]);
            }
            Form::Not(goal) => {
                self.fork(run, None);
                self.expect(
                    &mut run.branch,
                    [test(goal, height + 1), Item::Cut(height), Item::Fail],
                );
            }
            _ => return None,
        }
        Some(true)
    }

    fn expect(
        &mut self,
        branch: &mut Branch,
        items: impl IntoIterator<Item = Item, IntoIter: DoubleEndedIterator>,
    ) {
        items.into_iter().rev().for_each(|item| self.agendas.push(&mut branch.agenda, item));
    }

    /// Leaves a choice that starts with `other`. The machine logs 0 for a first branch, and 1 for a second.
    fn fork(&mut self, run: &mut Run, other: Option<Item>) {
        let mut second = run.frozen();
        self.expect(&mut second, other);
        self.logs.push(&mut second.log, Entry::Chose(1));
        self.logs.push(&mut run.branch.log, Entry::Chose(0));
        self.calls[run.call].choices.push(Choice::Run(second));
    }

    fn builtin(&mut self, run: &mut Run, builtin: Builtin, literal: Term) -> Option<bool> {
        use Builtin::*;
        let atom = run.at.with(literal);
        // Freezing keeps no order among variables.
        let is_plain = match builtin {
            Standard(comparison) if comparison.is_equality() => true,
            Standard(_) | Compare => term_variables(run.bindings, atom).len() < 2,
            True | Fail | Unify | Is | Functor | Arg | Univ | SkipList => true,
            _ => builtin.is_test(),
        };
        (is_plain && !builtin.rolls(self.context)).then_some(())?;
        let args = run.bindings.arguments(atom);
        builtin.run(run.bindings, self.context, &mut World::live(), &args).ok()
    }

    fn ask(&mut self, run: &mut Run, literal: Literal, namespace: Namespace) -> Option<()> {
        let (context, program) = (self.context, self.context.program);
        let (symbol, atom) = (run.bindings.store.functor(literal.term)?, run.at.with(literal.term));
        let is_own = namespace == Namespace::Program;
        let is_plain = self.calls[run.call].namespace == Namespace::Program
            && !program.tabled.contains(&symbol)
            && !program.dynamic.contains(&symbol)
            && !context.is_undefined(run.bindings.store, symbol);
        (is_plain || !is_own).then_some(())?;
        let (frozen, branch) = (freeze(run.bindings, &[atom]), run.frozen());
        let clauses = || match namespace {
            Namespace::Program => program.candidates_in(run.bindings, atom),
            Namespace::Library => context.library_clauses(symbol).to_vec(),
        };
        let is_coinductive = is_own && program.coinductive.contains(&symbol);
        let call = self.call(run.bindings.store, (frozen, namespace), is_coinductive, clauses)?;
        self.calls[run.call].choices.push(Choice::Take { branch, literal, call, answer: 0 });
        Some(())
    }
}
