//! The steps that only rearrange the agenda: clauses, control constructs and exceptions.

use s_res_body::{Form, Literal, Otherwise};
use s_res_builtin::{Context, Cursor, Fault, Namespace, Origin, Saved, World, check_body, pending};
use s_res_term::{Bindings, ClauseId, Molecule, Term, Terms, sym};

use crate::agenda::{Agenda, Alternative, Barrier, Task};
use crate::record::Used;

/// A copy of a term with the constraints on it, which outlives backtracking.
pub fn save(bindings: &mut Bindings, term: Molecule) -> Saved {
    let constraints = pending::concerning(bindings, term);
    let pair = bindings.new_compound(sym::MINUS, &[term, constraints]);
    Saved::new(bindings, pair)
}

fn restore(bindings: &mut Bindings, saved: &Saved) -> Molecule {
    let pair = saved.restore(bindings);
    pending::repost(bindings, bindings.arg(pair, 1));
    bindings.arg(pair, 0)
}

impl Agenda {
    /// Whether the alternative leads anywhere.
    pub fn retry(&mut self, context: Context, bindings: &mut Bindings, other: Alternative) -> bool {
        match other {
            Alternative::Continue => true,
            Alternative::Nothing | Alternative::Catch(..) | Alternative::Changed(..) => false,
            Alternative::Clauses(goal, clauses, namespace) => {
                self.resolve(context, bindings, (goal, namespace), clauses)
            }
            Alternative::Answers(goal, answers) => self.take_answer(bindings, goal, answers),
            Alternative::Bag(bag, result) => {
                let items: Vec<_> = bag.iter().map(|saved| restore(bindings, saved)).collect();
                let list = bindings.new_list(&items);
                bindings.unify(result, list).is_ok()
            }
        }
    }

    /// Takes the last of `clauses`, and leaves a choice for the others.
    pub fn resolve(
        &mut self,
        context: Context,
        bindings: &mut Bindings,
        (goal, namespace): (Molecule, Namespace),
        mut clauses: Vec<ClauseId>,
    ) -> bool {
        let Some(id) = clauses.pop() else { return false };
        let barrier = Barrier::Height(self.choices.len());
        if !clauses.is_empty() {
            self.choose(bindings, Alternative::Clauses(goal, clauses, namespace));
        }
        if namespace == Namespace::Program {
            self.record(goal, Used::Clause(id));
        }
        let clause = context.clause(id, namespace);
        let head = bindings.open(clause.head, clause.width());
        self.enter(bindings, (head, &clause.body), (goal, namespace), barrier)
    }

    fn enter(
        &mut self,
        bindings: &mut Bindings,
        (head, body): (Molecule, &[Term]),
        (goal, namespace): (Molecule, Namespace),
        barrier: Barrier,
    ) -> bool {
        for &term in body.iter().rev() {
            let literal = Literal { term: head.with(term), namespace, in_text: true };
            self.then(Task::Prove(literal, barrier));
        }
        let head = bindings.unshared(head);
        bindings.unify(head, goal).is_ok()
    }

    /// Takes the cursor's clause, likewise.
    pub fn resolve_changed(
        &mut self,
        world: &mut World,
        bindings: &mut Bindings,
        goal: Molecule,
        cursor: Cursor,
    ) -> bool {
        let Some((_, stored, rest)) = world.database.next(cursor) else { return false };
        let barrier = Barrier::Height(self.choices.len());
        rest.into_iter().for_each(|rest| self.choose(bindings, Alternative::Changed(goal, rest)));
        self.record(
            goal,
            match stored.origin {
                Origin::Loaded(id) => Used::Clause(id),
                Origin::Asserted(_) => Used::Asserted(stored.term),
            },
        );
        let head = bindings.fresh(stored.term).with(stored.parts(bindings.store)[0]);
        let body = stored.body(bindings.store);
        self.enter(bindings, (head, &body), (goal, Namespace::Program), barrier)
    }

    /// Takes the last of `answers`, likewise.
    pub fn take_answer(
        &mut self,
        bindings: &mut Bindings,
        goal: Molecule,
        mut answers: Vec<Term>,
    ) -> bool {
        let Some(answer) = answers.pop() else { return false };
        self.choose(bindings, Alternative::Answers(goal, answers));
        let answer = bindings.fresh(answer);
        bindings.unify(goal, answer).is_ok()
    }

    pub fn control(
        &mut self,
        bindings: &mut Bindings,
        form: Form<Molecule>,
        (literal, barrier): (Literal<Molecule>, Barrier),
    ) -> Result<(), Fault<Molecule>> {
        let height = self.choices.len();
        let part = |term| Task::Prove(literal.part(term), barrier);
        // A goal above one new choice, which no cut leaves. If it was data, it is checked as by `call/1`.
        let inner = |bindings: &mut Bindings, term| {
            if bindings.is_variable(term) {
                return Err(Fault::Instantiation);
            } else if !literal.in_text || bindings.is_reference(term) {
                check_body(bindings, term)?;
            }
            Ok(Task::Prove(literal.part(term), Barrier::Height(height + 1)))
        };
        let commit = Task::Cut(Barrier::Height(height));
        let tasks = match form {
            Form::Cut => [Some(Task::Cut(barrier)), None, None],
            Form::And(first, second) => [Some(part(first)), Some(part(second)), None],
            Form::Or(first, second) => {
                self.or_else(bindings, Some(part(second)));
                [Some(part(first)), None, None]
            }
            Form::If { condition, soft, then, otherwise } => {
                let condition = inner(bindings, condition)?;
                match otherwise {
                    Otherwise::Fail => self.choose(bindings, Alternative::Nothing),
                    _ => self.or_else(bindings, otherwise.goal().map(part)),
                }
                [
                    Some(condition),
                    Some(if soft { Task::Disarm(height) } else { commit }),
                    then.map(part),
                ]
            }
            Form::Not(goal) => {
                let goal = inner(bindings, goal)?;
                self.or_else(bindings, None);
                [Some(goal), Some(commit), Some(Task::Fail)]
            }
            Form::Findall { template, goal, result } => {
                let goal = inner(bindings, goal)?;
                self.record(literal.term, Used::Leaf);
                self.choose(bindings, Alternative::Bag(Vec::new(), result));
                [Some(goal), Some(Task::Collect(template, height)), None]
            }
            other => {
                self.call_out(bindings, other, literal.term);
                [None; 3]
            }
        };
        tasks.into_iter().flatten().rev().for_each(|task| self.then(task));
        Ok(())
    }

    /// The constructs that run one goal of their own.
    fn call_out(&mut self, bindings: &mut Bindings, form: Form<Molecule>, whole: Molecule) {
        match form {
            Form::Catch { goal, catcher, recovery } => {
                let (goal, height) =
                    (bindings.new_compound(sym::CALL, &[goal]), self.choices.len());
                self.choose(bindings, Alternative::Catch(catcher, recovery));
                self.then(Task::LeaveCatch(height));
                self.call(goal, Namespace::Library);
            }
            Form::Call(goal) => self.call(goal, Namespace::Program),
            _ => self.call(bindings.new_named("$filter", &[whole; 2]), Namespace::Library),
        }
    }

    /// Goes on in the recovery of the nearest `catch` that takes the ball; false if there is none.
    pub fn throw(&mut self, bindings: &mut Bindings, ball: &Saved) -> bool {
        while let Some(task) = self.take() {
            let Task::LeaveCatch(height) = task else { continue };
            self.choices.truncate(height + 1);
            let Some(Alternative::Catch(catcher, recovery)) = self.backtrack(bindings) else {
                continue;
            };
            let thrown = restore(bindings, ball);
            if bindings.unify(catcher, thrown).is_ok() && pending::recheck(bindings) {
                self.fold();
                self.call(bindings.new_compound(sym::CALL, &[recovery]), Namespace::Library);
                return true;
            }
        }
        false
    }
}
