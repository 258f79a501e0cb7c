//! A plain interpreter: depth-first, with no compiling, tables or loop checks. It evaluates
//! library predicates and negations where an engine or the checker meets them as leaves, and it
//! is what the search machine is tested against.

use s_res_term::{
    Bindings, Budget, ClauseId, Mark, Molecule, Stop, Symbol, Term, Terms, Visited, sym,
};

use crate::host::Saved;
use crate::{
    Construct, Context, Control, Fault, Meaning, Namespace, Otherwise, Output, callee, pending,
};

const MAX_COINDUCTIVE_CALLS: usize = 1000;

/// Why the solver has no yes or no.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    /// An exception that nothing caught.
    Error(Term),
    Limit(Stop),
    /// The predicate is refused, or needs tables, coinduction or a model.
    Beyond(Symbol),
}

/// What the goals after a call do with its answers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    Each,
    Negated,
    /// A cut may keep one and drop the rest.
    First,
    Collected,
}

/// Knows the answers of calls, so that the solver need not run their clauses.
pub trait Oracle {
    /// `None` halts the solver.
    fn answers(&self, call: Term, usage: Usage) -> Option<Vec<Term>>;
}

#[derive(Clone, Copy)]
struct Literal {
    term: Molecule,
    /// The height of the choice stack that a cut in this literal restores.
    barrier: usize,
    namespace: Namespace,
    /// It is part of a clause's text, where a variable stands for a call of its value.
    in_text: bool,
}

#[derive(Clone, Copy)]
enum Task {
    Prove(Literal),
    Cut(usize),
    Disarm(usize),
    /// Adds to the bag of the choice at that height.
    Collect(Molecule, usize),
    LeaveCatch(usize),
    Fail,
}

/// A position in `frames`; `None` when nothing is left to do.
type Continuation = Option<usize>;

enum Alternative {
    /// The clauses left, last first.
    Clauses(Molecule, Vec<ClauseId>, Namespace),
    /// An oracle's answers, last first.
    Answers(Molecule, Vec<Term>),
    Continue,
    Bag(Vec<Saved>, Molecule),
    Catch(Molecule, Molecule),
    Nothing,
}

struct Choice {
    alternative: Alternative,
    mark: Mark,
    frames: usize,
    next: Continuation,
}

pub struct Solver<'p> {
    context: Context<'p>,
    /// Whether the program's clauses may be used; a model has other ways to know them.
    pub uses_clauses: bool,
    /// It answers every call of the program's predicates but the goal itself.
    oracle: Option<&'p dyn Oracle>,
    is_at_goal: bool,
    coinductive_calls: usize,
    frames: Vec<(Task, Continuation)>,
    choices: Vec<Choice>,
    /// The lowest choice that holds a bag, if it still exists.
    first_bag: usize,
    next: Continuation,
}

impl<'p> Solver<'p> {
    /// Once the solutions run out, `bindings` are as they are now.
    pub fn new(context: Context<'p>, bindings: &mut Bindings, goal: Molecule) -> Self {
        Self::start(context, bindings, goal, None)
    }

    /// A solver that runs the goal's own clauses, and asks `oracle` about the calls that they make.
    pub fn asking(
        context: Context<'p>,
        bindings: &mut Bindings,
        goal: Molecule,
        oracle: &'p dyn Oracle,
    ) -> Self {
        Self::start(context, bindings, goal, Some(oracle))
    }

    fn start(
        context: Context<'p>,
        bindings: &mut Bindings,
        goal: Molecule,
        oracle: Option<&'p dyn Oracle>,
    ) -> Self {
        let is_defined = context.meaning_of(bindings.store, goal.term) == Meaning::Defined;
        let mut solver = Self {
            context,
            uses_clauses: true,
            oracle,
            is_at_goal: is_defined,
            coinductive_calls: 0,
            frames: Vec::new(),
            choices: Vec::new(),
            first_bag: 0,
            next: None,
        };
        solver.choose(bindings, Alternative::Nothing);
        // A call on behalf of another must not decide the filters that still wait.
        let is_whole_query = oracle.is_none() || !is_defined;
        if context.dialect.syntax == s_res_syntax::Syntax::Sicp && is_whole_query {
            let flush = bindings.new_named("$flush", &[]);
            solver.call(flush, Namespace::Library);
        }
        solver.call(goal, Namespace::Program);
        // Each solution starts by backtracking, the first one into this choice.
        solver.choose(bindings, Alternative::Continue);
        solver
    }

    /// Leaves the next solution in `bindings`; false if there is none.
    pub fn solve(&mut self, bindings: &mut Bindings, budget: &mut Budget) -> Result<bool, Halt> {
        let mut going = false;
        loop {
            // Each step looks at every goal that waits.
            let steps = 1 + bindings.items(bindings.pending).0.len() as u64 / 2;
            budget
                .spend(steps, || bindings.bytes() + self.frames.len() * 64)
                .map_err(Halt::Limit)?;
            going = match (going, self.next) {
                (true, None) => return Ok(true),
                (true, Some(frame)) => {
                    let (task, next) = self.frames[frame];
                    self.next = next;
                    self.perform(bindings, task)?
                }
                (false, _) => match self.choices.pop() {
                    Some(choice) => self.retry(bindings, choice),
                    None => return Ok(false),
                },
            } && (pending::is_empty(bindings) || pending::recheck(bindings));
        }
    }

    /// In a bag, it matters that a table drops repeated answers.
    fn is_collecting(&self) -> bool {
        let first = self.choices.get(self.first_bag);
        first.is_some_and(|choice| matches!(choice.alternative, Alternative::Bag(..)))
    }

    fn usage(&self, bindings: &Bindings) -> Usage {
        let task = |frame: Option<usize>| frame.map(|frame| self.frames[frame].0);
        let frames = std::iter::successors(self.next, |&frame| self.frames[frame].1);
        let usage = |(task_here, next): (Task, Continuation)| match task_here {
            Task::Cut(_) if matches!(task(next), Some(Task::Fail)) => Usage::Negated,
            Task::Cut(_) | Task::LeaveCatch(_) => Usage::First,
            Task::Disarm(_) => Usage::Negated,
            Task::Collect(..) => Usage::Collected,
            Task::Prove(literal) if may_cut(bindings, literal.term) => Usage::First,
            _ => Usage::Each,
        };
        // What follows a negation never sees the answers inside it.
        let inside = frames.take_while(|&frame| !matches!(self.frames[frame].0, Task::Fail));
        inside.map(|frame| usage(self.frames[frame])).max().unwrap_or(Usage::Each)
    }

    fn take_answer(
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

    fn then(&mut self, task: Task) {
        self.frames.push((task, self.next));
        self.next = Some(self.frames.len() - 1);
    }

    fn call(&mut self, term: Molecule, namespace: Namespace) {
        self.then(Task::Prove(Literal {
            term,
            barrier: self.choices.len(),
            namespace,
            in_text: false,
        }));
    }

    fn choose(&mut self, bindings: &Bindings, alternative: Alternative) {
        self.choices.push(Choice {
            alternative,
            mark: bindings.mark(),
            frames: self.frames.len(),
            next: self.next,
        });
    }

    /// Leaves a choice that goes on with `goal`, if any, and then with what is next now.
    fn or_else(&mut self, bindings: &Bindings, goal: Option<Literal>) {
        let next = self.next;
        goal.into_iter().for_each(|goal| self.then(Task::Prove(goal)));
        self.choose(bindings, Alternative::Continue);
        self.next = next;
    }

    fn retry(&mut self, bindings: &mut Bindings, choice: Choice) -> bool {
        bindings.undo(choice.mark);
        self.frames.truncate(choice.frames);
        self.next = choice.next;
        match choice.alternative {
            Alternative::Continue => true,
            Alternative::Nothing | Alternative::Catch(..) => false,
            Alternative::Clauses(goal, clauses, namespace) => {
                self.resolve(bindings, goal, clauses, namespace)
            }
            Alternative::Answers(goal, answers) => self.take_answer(bindings, goal, answers),
            Alternative::Bag(bag, result) => {
                let pairs: Vec<_> = bag.iter().map(|saved| saved.restore(bindings)).collect();
                let items: Vec<_> = pairs.iter().map(|&pair| bindings.arg(pair, 0)).collect();
                let list = bindings.new_list(&items);
                pairs.iter().all(|&pair| pending::repost(bindings, bindings.arg(pair, 1)))
                    && bindings.unify(result, list).is_ok()
            }
        }
    }

    fn perform(&mut self, bindings: &mut Bindings, task: Task) -> Result<bool, Halt> {
        match task {
            Task::Prove(literal) => return self.prove(bindings, literal),
            Task::Cut(height) => self.choices.truncate(height),
            Task::Disarm(height) => self.choices[height].alternative = Alternative::Nothing,
            Task::LeaveCatch(_) => {}
            Task::Fail => return Ok(false),
            Task::Collect(template, height) => {
                let constraints = pending::concerning(bindings, template);
                let pair = bindings.new_compound(sym::MINUS, &[template, constraints]);
                if let Alternative::Bag(bag, _) = &mut self.choices[height].alternative {
                    bag.push(Saved::new(bindings, pair));
                }
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn prove(&mut self, bindings: &mut Bindings, literal: Literal) -> Result<bool, Halt> {
        if literal.in_text && literal.term.as_slot().is_some() {
            self.call(literal.term, Namespace::Program);
            return Ok(true);
        }
        let (goal, program) = (literal.term, self.context.program);
        let symbol = bindings.functor(goal).unwrap_or(sym::CALL);
        let meaning = bindings
            .functor(goal)
            .map_or(Meaning::Defined, |f| self.context.meaning(f, literal.namespace));
        if meaning == Meaning::Defined && !self.is_at_goal && pending::has_ready_filter(bindings) {
            self.then(Task::Prove(literal));
            self.call(bindings.new_named("$wake", &[]), Namespace::Library);
            return Ok(true);
        }
        let is_at_goal = std::mem::take(&mut self.is_at_goal);
        let is_coinductive = program.coinductive.contains(&symbol);
        self.coinductive_calls += usize::from(is_coinductive);
        // A search that ends has met no cycle, unless a cut has hidden one.
        let special = || {
            (is_coinductive
                && (self.coinductive_calls > MAX_COINDUCTIVE_CALLS
                    || self.usage(bindings) == Usage::First))
                || (program.tabled.contains(&symbol) && self.is_collecting())
        };
        let is_rule = |id| !program.clause(id).body.is_empty();
        if let Some(oracle) = self.oracle
            && meaning == Meaning::Defined
            && !is_at_goal
            && program.candidates_in(bindings, goal).into_iter().any(is_rule)
        {
            let (call, usage) = (bindings.resolve(&[goal])[0], self.usage(bindings));
            // The oracle does not know the constraints, which a cut in the call's clauses could see.
            let is_free = pending::is_empty(bindings)
                || self.context.dialect.syntax == s_res_syntax::Syntax::Sicp;
            let answers =
                oracle.answers(call, usage).filter(|_| is_free).ok_or(Halt::Beyond(symbol))?;
            return Ok(self.take_answer(bindings, goal, answers.into_iter().rev().collect()));
        }
        let outcome = match meaning {
            Meaning::Defined if self.uses_clauses && !special() => {
                let clauses = program.candidates_in(bindings, goal).into_iter().rev().collect();
                Ok(self.resolve(bindings, goal, clauses, Namespace::Program))
            }
            Meaning::Defined | Meaning::Refused => return Err(Halt::Beyond(symbol)),
            Meaning::Library => {
                let clauses = self.context.library_clauses(symbol).iter().rev().copied().collect();
                Ok(self.resolve(bindings, goal, clauses, Namespace::Library))
            }
            Meaning::Builtin(builtin) => builtin.run(
                bindings,
                self.context,
                &mut Output::default(),
                &bindings.arguments(goal),
            ),
            Meaning::Control(control) => {
                self.control(bindings, control, symbol, literal).map(|()| true)
            }
        };
        outcome.or_else(|fault| self.throw(bindings, fault, symbol))
    }

    fn resolve(
        &mut self,
        bindings: &mut Bindings,
        goal: Molecule,
        mut clauses: Vec<ClauseId>,
        namespace: Namespace,
    ) -> bool {
        let (Some(id), barrier) = (clauses.pop(), self.choices.len()) else { return false };
        if !clauses.is_empty() {
            self.choose(bindings, Alternative::Clauses(goal, clauses, namespace));
        }
        let clause = self.context.clause(id, namespace);
        let head = bindings.open(clause.head, clause.width());
        for &term in clause.body.iter().rev() {
            self.then(Task::Prove(Literal {
                term: head.with(term),
                barrier,
                namespace,
                in_text: true,
            }));
        }
        bindings.unify(head, goal).is_ok()
    }

    fn control(
        &mut self,
        bindings: &mut Bindings,
        control: Control,
        symbol: Symbol,
        literal: Literal,
    ) -> Result<(), Fault<Molecule>> {
        let height = self.choices.len();
        let part = |term| Literal { term, ..literal };
        // A goal that is opaque to the cut, and must be bound.
        let inner = |bindings: &Bindings, term| match bindings.is_variable(term) {
            true => Err(Fault::Instantiation),
            false => Ok(Task::Prove(Literal { term, barrier: height + 1, ..literal })),
        };
        let functor = |term: Molecule| {
            bindings.functor(term).filter(|_| !literal.in_text || term.as_slot().is_none())
        };
        let tasks = match control.construct(
            bindings.walk(literal.term),
            |term, i| bindings.arg(term, i),
            functor,
        ) {
            Construct::Cut => vec![Task::Cut(literal.barrier)],
            Construct::And(first, second) => {
                vec![Task::Prove(part(first)), Task::Prove(part(second))]
            }
            Construct::Or(first, second) => {
                self.or_else(bindings, Some(part(second)));
                vec![Task::Prove(part(first))]
            }
            Construct::If { condition, soft, then, otherwise } => {
                let condition = inner(bindings, condition)?;
                match otherwise {
                    Otherwise::Fail => self.choose(bindings, Alternative::Nothing),
                    Otherwise::Succeed => self.or_else(bindings, None),
                    Otherwise::Prove(goal) => self.or_else(bindings, Some(part(goal))),
                }
                let commit = if soft { Task::Disarm(height) } else { Task::Cut(height) };
                [condition, commit]
                    .into_iter()
                    .chain(then.map(|goal| Task::Prove(part(goal))))
                    .collect()
            }
            Construct::Not(goal) => {
                let goal = inner(bindings, goal)?;
                self.or_else(bindings, None);
                vec![goal, Task::Cut(height), Task::Fail]
            }
            Construct::Forall(condition, action) => {
                let counterexample = [
                    bindings.new_compound(sym::CALL, &[condition]),
                    bindings.new_compound(sym::NOT, &[action]),
                ];
                let counterexample = bindings.new_compound(sym::AND, &counterexample);
                vec![Task::Prove(Literal {
                    in_text: false,
                    ..part(bindings.new_compound(sym::NOT, &[counterexample]))
                })]
            }
            Construct::Findall { template, goal, result } => {
                let goal = inner(bindings, goal)?;
                if !self.is_collecting() {
                    self.first_bag = height;
                }
                self.choose(bindings, Alternative::Bag(Vec::new(), result));
                vec![goal, Task::Collect(template, height)]
            }
            Construct::Catch { goal, catcher, recovery } => {
                let goal = bindings.new_compound(sym::CALL, &[goal]);
                self.choose(bindings, Alternative::Catch(catcher, recovery));
                self.then(Task::LeaveCatch(height));
                self.call(goal, Namespace::Library);
                Vec::new()
            }
            Construct::Call => {
                self.call(
                    callee(bindings, symbol, &bindings.arguments(literal.term))?,
                    Namespace::Program,
                );
                Vec::new()
            }
            Construct::Filter => {
                self.call(bindings.new_named("$filter", &[literal.term; 2]), Namespace::Library);
                Vec::new()
            }
        };
        tasks.into_iter().rev().for_each(|task| self.then(task));
        Ok(())
    }

    fn throw(
        &mut self,
        bindings: &mut Bindings,
        fault: Fault<Molecule>,
        culprit: Symbol,
    ) -> Result<bool, Halt> {
        let ball = fault.ball(bindings, culprit);
        let ball = Saved::new(bindings, ball);
        while let Some(frame) = self.next {
            let (task, next) = self.frames[frame];
            self.next = next;
            let Task::LeaveCatch(height) = task else { continue };
            let Some(Choice { alternative: Alternative::Catch(catcher, recovery), mark, .. }) =
                self.choices.drain(height..).next()
            else {
                continue;
            };
            bindings.undo(mark);
            let thrown = ball.restore(bindings);
            if bindings.unify(catcher, thrown).is_ok() {
                self.call(bindings.new_compound(sym::CALL, &[recovery]), Namespace::Library);
                return Ok(true);
            }
        }
        Err(Halt::Error(ball.term))
    }
}

/// Whether a cut in `goal` would reach the clause around it.
fn may_cut(bindings: &Bindings, goal: Molecule) -> bool {
    let (mut stack, mut visited) = (vec![goal], Visited::default());
    while let Some(goal) = stack.pop() {
        match bindings.functor(goal) {
            Some(sym::CUT) => return true,
            Some(sym::AND | sym::OR | sym::IF | sym::SOFT_IF)
                if visited.is_new(bindings.walk(goal)) =>
            {
                stack.extend(bindings.arguments(goal));
            }
            _ => {}
        }
    }
    false
}
