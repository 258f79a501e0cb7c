//! The solver's loop, and its calls of predicates.

use std::cell::RefCell;

use s_res_body::{Form, Literal, lower};
use s_res_builtin::{
    Abort, Builtin, Context, Fault, Host, Namespace, World, pending, term_variables, variant,
};
use s_res_syntax::Syntax;
use s_res_term::{
    Bindings, Budget, ClauseId, Key, Molecule, Numbering, Set, Stop, Symbol, Term, Terms, export,
    sym,
};

use crate::agenda::{Agenda, Alternative, Barrier, Task};
use crate::oracle::{Halt, Oracle, Usage};
use crate::record::{Step, Used};
use crate::step::save;
use crate::watch::Watch;

const MAX_COINDUCTIVE_CALLS: usize = 1000;

/// A branch that Prolog tries before the one that a proof takes. Its solutions are the times that
/// it gets as far as a cut, which would keep Prolog from the proof's branch.
#[derive(Clone, Copy)]
pub struct Rival<'r> {
    pub literals: &'r [Literal<Molecule>],
    /// It ends once this goal is a variant of this term, which is where the proof's branch starts.
    pub until: Option<(Molecule, Term)>,
    /// The literals that follow either branch, next last.
    pub rest: &'r [Literal<Molecule>],
}

pub struct Solver<'p> {
    context: Context<'p>,
    agenda: Agenda,
    rest: &'p [Literal<Molecule>],
    oracle: Option<&'p mut dyn Oracle>,
    watch: Option<Watch>,
    /// Without one, an effect is refused.
    world: Option<&'p RefCell<World>>,
    pub coinductive_calls: usize,
    /// Whether the program's clauses may be used; a model has other ways to know them.
    pub uses_clauses: bool,
    /// Variables that stand for unknown infinite terms. The solver halts if it looks at one.
    pub unseen: Vec<Molecule>,
    /// For a rival's solution: the position in the rest of the literal that cuts, or else its length.
    pub cut_from: usize,
    /// A cut has seen the answers of a tabled predicate in depth-first order, which need not be the table's.
    pub has_guessed_order: bool,
}

impl<'p> Solver<'p> {
    /// Once the solutions run out, `bindings` are as they are now.
    pub fn new(context: Context<'p>, bindings: &mut Bindings, goal: Molecule) -> Self {
        Self::start(context, bindings, |agenda, bindings| {
            if context.dialect.syntax == Syntax::Sicp {
                agenda.call(bindings.new_named("$flush", &[]), Namespace::Library);
            }
            agenda.call(goal, Namespace::Program);
        })
    }

    /// Runs the clauses of an atom, whatever an oracle knows of it. Filters that still wait stay undecided.
    pub fn of_clauses(context: Context<'p>, bindings: &mut Bindings, atom: Molecule) -> Self {
        let mut solver = Self::start(context, bindings, |_, _| {});
        let clauses = context.program.candidates_in(bindings, atom).into_iter().rev().collect();
        solver.agenda.choices[1].alternative =
            Alternative::Clauses(atom, clauses, Namespace::Program);
        solver
    }

    pub fn of_rival(context: Context<'p>, bindings: &mut Bindings, rival: Rival<'p>) -> Self {
        let Rival { literals, until, rest } = rival;
        let solver = Self::start(context, bindings, |agenda, _| {
            agenda.then(Task::Rest(rest.len()));
            until.into_iter().for_each(|(goal, own)| agenda.then(Task::Until(goal, own)));
            for &literal in literals.iter().rev() {
                agenda.then(Task::Prove(literal, Barrier::Outside(rest.len())));
            }
        });
        Self { rest, ..solver }
    }

    fn start(
        context: Context<'p>,
        bindings: &mut Bindings,
        plan: impl FnOnce(&mut Agenda, &mut Bindings),
    ) -> Self {
        let mut agenda = Agenda::default();
        agenda.choose(bindings, Alternative::Nothing);
        plan(&mut agenda, bindings);
        // Each solution starts by backtracking, the first one into this choice.
        agenda.choose(bindings, Alternative::Continue);
        Self {
            context,
            agenda,
            rest: &[],
            oracle: None,
            watch: None,
            world: None,
            coinductive_calls: 0,
            uses_clauses: true,
            unseen: Vec::new(),
            cut_from: 0,
            has_guessed_order: false,
        }
    }

    /// The oracle answers every call that a rule could.
    pub fn asking(self, oracle: &'p mut dyn Oracle) -> Self {
        Self { oracle: Some(oracle), ..self }
    }

    /// It halts where the run is proved to loop. Each call then costs its size.
    pub fn watching(self) -> Self {
        Self { watch: Some(Watch::default()), ..self }
    }

    /// The same, for a run whose exceptions do not matter, so that more loops are seen.
    pub fn watching_quietly(self) -> Self {
        let mut watch = Watch::default();
        watch.is_quiet = true;
        Self { watch: Some(watch), ..self }
    }

    /// Its effects happen in `world`, and what it prints is dropped.
    pub fn living_in(self, world: &'p RefCell<World>) -> Self {
        Self { world: Some(world), ..self }
    }

    /// It keeps the steps of each solution.
    pub fn recording(mut self) -> Self {
        self.agenda.is_recording = true;
        self
    }

    pub fn steps(&self) -> &[Step] {
        &self.agenda.steps
    }

    /// Whether it is sure to have no further solution.
    pub fn is_spent(&self) -> bool {
        self.agenda.choices.len() <= 1
    }

    /// Leaves the next solution in `bindings`; false if there is none.
    pub fn solve(&mut self, bindings: &mut Bindings, budget: &mut Budget) -> Result<bool, Halt> {
        bindings.room = budget.room(bindings.bytes());
        bindings.work = 0;
        let mut going = false;
        loop {
            // A step's occurs check may walk a large term.
            let steps = 1 + std::mem::take(&mut bindings.work) / 32;
            let world = || self.world.map_or(0, |world| world.borrow().bytes());
            budget
                .spend(steps, || bindings.bytes() + self.agenda.bytes() + world())
                .map_err(Halt::Limit)?;
            going = match going.then(|| self.agenda.take()) {
                Some(None) => return Ok(true),
                Some(Some(Task::Cut(Barrier::Outside(position)))) => {
                    self.cut_from = position;
                    return Ok(true);
                }
                Some(Some(task)) => self.perform(bindings, task, budget)?,
                None => match self.agenda.backtrack(bindings) {
                    Some(Alternative::Changed(goal, cursor)) => self.world.is_some_and(|world| {
                        self.agenda.resolve_changed(&mut world.borrow_mut(), bindings, goal, cursor)
                    }),
                    Some(other) => self.agenda.retry(self.context, bindings, other),
                    None => return Ok(false),
                },
            };
            self.require_unseen(bindings)?;
            going = going && (!bindings.status.is_live || pending::recheck(bindings));
            if going && self.context.library.features.wakes {
                going = self.wake(bindings, budget).map_err(Halt::Limit)?;
            }
        }
    }

    /// Makes next the goals that are ready, and the cleanups that are due. False if a propagation fails.
    fn wake(&mut self, bindings: &mut Bindings, budget: &mut Budget) -> Result<bool, Stop> {
        let Some(mut goals) = pending::take_all_ready(bindings, budget)? else { return Ok(false) };
        if let Some(mut world) = self.world.map(RefCell::borrow_mut) {
            let due = std::iter::from_fn(|| world.take_cleanup(self.agenda.choices.len()));
            goals.extend(due.map(|cleanup| bindings.instance(cleanup)));
        }
        goals.into_iter().rev().for_each(|goal| self.agenda.call(goal, Namespace::Program));
        Ok(true)
    }

    fn require_unseen(&self, bindings: &Bindings) -> Result<(), Halt> {
        let values = self.unseen.iter().map(|&variable| bindings.walk(variable));
        let distinct: Set<_> = values.filter(|&value| bindings.is_variable(value)).collect();
        if distinct.len() == self.unseen.len() { Ok(()) } else { Err(Halt::Beyond(sym::OPEN)) }
    }

    fn perform(
        &mut self,
        bindings: &mut Bindings,
        task: Task,
        budget: &mut Budget,
    ) -> Result<bool, Halt> {
        let choices = &mut self.agenda.choices;
        match task {
            Task::Prove(literal, barrier) => return self.prove(bindings, literal, barrier, budget),
            Task::Cut(Barrier::Height(height)) => choices.truncate(height),
            Task::Disarm(height) => choices[height].alternative = Alternative::Nothing,
            Task::Exit(call) => self.watch.iter_mut().for_each(|watch| watch.exit(call)),
            Task::Fail | Task::Rest(0) => return Ok(false),
            Task::Rest(left) => {
                self.agenda.then(Task::Rest(left - 1));
                self.agenda.then(Task::Prove(self.rest[left - 1], Barrier::Outside(left - 1)));
            }
            Task::Until(goal, own) if variant(bindings, goal) == own => {
                choices.truncate(1);
                return Ok(false);
            }
            Task::Collect(template, height) => {
                self.look_at(bindings, template)?;
                if let Alternative::Bag(bag, _) = &mut self.agenda.choices[height].alternative {
                    bag.push(save(bindings, template));
                }
                return Ok(false);
            }
            Task::Return(place) => self.agenda.place = place,
            Task::LeaveCatch(height) if choices.len() == height + 1 => choices.truncate(height),
            Task::Cut(_) | Task::LeaveCatch(_) | Task::Until(..) => {}
        }
        Ok(true)
    }

    fn prove(
        &mut self,
        bindings: &mut Bindings,
        literal: Literal<Molecule>,
        barrier: Barrier,
        budget: &mut Budget,
    ) -> Result<bool, Halt> {
        if literal.value(bindings).is_some() {
            self.agenda.call(literal.term, Namespace::Program);
            return Ok(true);
        }
        let (context, symbol) = (self.context, bindings.functor(literal.term).unwrap_or(sym::CALL));
        let form = lower(bindings, context, literal);
        let is_leaf = matches!(form, Form::Atom | Form::Library | Form::Builtin(_));
        let goal = if is_leaf { bindings.unshared(literal.term) } else { literal.term };
        let outcome = match form {
            Form::Atom if pending::has_ready_filter(bindings) => {
                self.agenda.then(Task::Prove(literal, barrier));
                self.agenda.call(bindings.new_named("$wake", &[]), Namespace::Library);
                Ok(true)
            }
            Form::Atom => return self.atom(bindings, goal, symbol, budget),
            Form::Lacking => return Err(Halt::Lacking(symbol)),
            Form::Library => {
                let may_unify = |&id: &ClauseId| {
                    Key::may_unify(bindings, goal, context.clause(id, Namespace::Library).head)
                };
                let clauses = context
                    .library_clauses(symbol)
                    .iter()
                    .rev()
                    .copied()
                    .filter(may_unify)
                    .collect();
                self.agenda.record(goal, Used::Leaf);
                self.agenda.fold();
                Ok(self.agenda.resolve(context, bindings, (goal, Namespace::Library), clauses))
            }
            Form::Builtin(builtin) => {
                if builtin != Builtin::Unify && !builtin.is_output() {
                    self.look_at(bindings, goal)?;
                }
                match self.builtin(bindings, builtin, goal) {
                    Err(Fault::Abort(Abort::Waiting)) => {
                        self.agenda.then(Task::Prove(literal, barrier));
                        return budget
                            .check(context.start.bytes())
                            .map(|()| true)
                            .map_err(Halt::Limit);
                    }
                    outcome => outcome.inspect(|_| self.agenda.record(goal, Used::Leaf)),
                }
            }
            Form::Uncallable(fault) => Err(fault),
            form => match self.agenda.control(bindings, form, (literal, barrier)) {
                Ok(()) => Ok(true),
                Err(fault) => return self.throw(bindings, fault, sym::CALL),
            },
        };
        outcome.or_else(|fault| self.throw(bindings, fault, symbol))
    }

    fn builtin(
        &mut self,
        bindings: &mut Bindings,
        builtin: Builtin,
        goal: Molecule,
    ) -> Result<bool, Fault<Molecule>> {
        let args = bindings.arguments(goal);
        let Some(mut world) = self.world.map(RefCell::borrow_mut) else {
            return builtin.run(bindings, self.context, &mut World::default(), &args);
        };
        world.height = self.agenda.choices.len();
        world.printed().take();
        builtin.run(bindings, self.context, &mut world, &args)
    }

    fn look_at(&self, bindings: &Bindings, term: Molecule) -> Result<(), Halt> {
        let is_unseen =
            |variable| self.unseen.iter().any(|&other| bindings.walk(other) == variable);
        match !self.unseen.is_empty() && term_variables(bindings, term).into_iter().any(is_unseen) {
            true => Err(Halt::Beyond(sym::OPEN)),
            false => Ok(()),
        }
    }

    fn atom(
        &mut self,
        bindings: &mut Bindings,
        goal: Molecule,
        symbol: Symbol,
        budget: &mut Budget,
    ) -> Result<bool, Halt> {
        let (context, program) = (self.context, self.context.program);
        if let Some(mut world) =
            self.world.map(RefCell::borrow_mut).filter(|it| it.database.has(symbol))
        {
            let cursor = world.database.cursor(bindings, goal);
            return Ok(cursor
                .is_some_and(|it| self.agenda.resolve_changed(&mut world, bindings, goal, it)));
        }
        let mut clauses = program.candidates_in(bindings, goal);
        let has_rule = clauses.iter().any(|&id| !program.clause(id).body.is_empty());
        if !self.uses_clauses
            || (self.oracle.is_none() && self.is_beyond(bindings, symbol, budget)?)
        {
            return Err(Halt::Beyond(symbol));
        } else if has_rule && self.oracle.is_some() {
            return self.ask(bindings, goal, symbol, budget);
        }
        if let Some(watch) = self.watch.as_mut().filter(|_| has_rule) {
            let (is_stuck, work) = watch.enter(&mut self.agenda, bindings, goal);
            budget.spend(work / 8, || bindings.bytes()).map_err(Halt::Limit)?;
            if is_stuck {
                return Err(Halt::Loop(symbol));
            }
        }
        clauses.reverse();
        Ok(self.agenda.resolve(context, bindings, (goal, Namespace::Program), clauses))
    }

    fn usage(&self, bindings: &Bindings, budget: &mut Budget) -> Result<Usage, Halt> {
        let (usage, work) = self.agenda.usage(bindings);
        budget.spend(work / 8, || bindings.bytes()).map_err(Halt::Limit)?;
        Ok(usage)
    }

    /// A search that ends has met no cycle and needs no table, unless a cut has hidden the one or a
    /// bag counts what the other would drop.
    fn is_beyond(
        &mut self,
        bindings: &Bindings,
        symbol: Symbol,
        budget: &mut Budget,
    ) -> Result<bool, Halt> {
        let program = self.context.program;
        if program.coinductive.contains(&symbol) {
            self.coinductive_calls += 1;
            return Ok(self.coinductive_calls > MAX_COINDUCTIVE_CALLS
                || self.usage(bindings, budget)? == Usage::First);
        }
        let is_tabled = program.tabled.contains(&symbol);
        if is_tabled && !self.has_guessed_order {
            self.has_guessed_order = self.usage(bindings, budget)? == Usage::First;
        }
        Ok(is_tabled && self.agenda.is_collecting())
    }

    fn ask(
        &mut self,
        bindings: &mut Bindings,
        goal: Molecule,
        symbol: Symbol,
        budget: &mut Budget,
    ) -> Result<bool, Halt> {
        self.look_at(bindings, goal)?;
        // The oracle does not know the constraints, which a test in the call's clauses could see.
        let difs = pending::constraints_on(bindings, goal);
        let (exported, usage) =
            (export(bindings, &[goal], &mut Numbering::default()), self.usage(bindings, budget)?);
        budget.spend(exported.work as u64 / 4, || bindings.bytes()).map_err(Halt::Limit)?;
        let call = exported.terms[0];
        let oracle = self.oracle.as_mut().filter(|_| difs.term == Term::NIL);
        let mut answers =
            oracle.ok_or(Halt::Beyond(symbol))?.answers(bindings.store, call, usage, budget)?;
        answers.reverse();
        Ok(self.agenda.take_answer(bindings, goal, answers))
    }

    fn throw(
        &mut self,
        bindings: &mut Bindings,
        fault: Fault<Molecule>,
        culprit: Symbol,
    ) -> Result<bool, Halt> {
        let ball = fault.ball(bindings, culprit)?;
        let ball = save(bindings, ball);
        match self.agenda.throw(bindings, &ball) {
            true => Ok(true),
            false => Err(Halt::Error(bindings.store.args(ball.term)[0])),
        }
    }
}
