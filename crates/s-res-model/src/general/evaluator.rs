//! Evaluates any rule, by unification. A literal that cannot be evaluated yet waits for the others.

use std::ops::ControlFlow;

use s_res_body::lower;
use s_res_builtin::{Context, term_variables};
use s_res_term::{Bindings, Budget, Mark, Molecule, Store, Term, Terms, sym};

use crate::components::{Heads, dependencies};
use crate::database::{AtomId, Database, Premise, Window};
use crate::demand::{Demand, Demands};
use crate::relation::Truth;
use crate::rule::{Literal, Rule, ambiguous_literal};
use crate::trouble::Trouble;

/// Negations may nest this deep; each level is a native call.
const MAX_NESTING: usize = 40;

pub enum Outcome {
    /// The head's instance, what it still needs, and the rows of its atoms.
    Solution { head: Term, premises: Vec<Premise>, used: Vec<(Term, AtomId)> },
    /// An instance of the rule in which a meta-call has its goal, as `head :- body`.
    Residual(Term),
}

pub struct Evaluator<'a> {
    pub context: Context<'a>,
    pub database: &'a mut Database,
    pub budget: &'a mut Budget,
    /// The heads whose atoms are still being found, so that their negations must wait.
    pub open_heads: Option<&'a mut Heads>,
    /// Every negation waits, so that all of a solution's premises can be settled together.
    pub defers_all: bool,
    /// Only atoms that became true before this time count.
    pub before: Option<u32>,
    pub nesting: usize,
    pub demands: Option<&'a mut Demands>,
}

#[derive(Clone, Default)]
struct State {
    /// The position in the order of the literals.
    next: usize,
    waiting: Vec<usize>,
    /// The library literals that have been solved.
    solved: Vec<usize>,
    premises: Vec<Premise>,
    used: Vec<(usize, AtomId)>,
}

/// The instances of a literal that are left to try, last first.
struct Choice {
    literal: usize,
    options: Vec<(Term, Option<AtomId>)>,
    mark: Mark,
    state: State,
}

pub(super) enum Step {
    Holds,
    Fails,
    Waits,
    Options(Vec<(Term, Option<AtomId>)>),
    Residuals(Vec<Term>),
}

impl<'a> Evaluator<'a> {
    pub fn new(context: Context<'a>, database: &'a mut Database, budget: &'a mut Budget) -> Self {
        Self {
            context,
            database,
            budget,
            open_heads: None,
            defers_all: false,
            before: None,
            nesting: 0,
            demands: None,
        }
    }

    /// With `delta`, that literal sees only recent rows, and those before it only old ones.
    pub fn solve(
        &mut self,
        store: &mut Store,
        rule: &Rule,
        delta: Result<usize, Window>,
        mut emit: impl FnMut(&mut Store, &mut Database, Outcome) -> ControlFlow<()>,
    ) -> Result<(), Trouble> {
        let order: Vec<_> =
            delta.into_iter().chain((0..rule.body.len()).filter(|&i| Ok(i) != delta)).collect();
        let window =
            |i: usize| delta.map_or_else(|window| window, |delta| Window::of(i, Some(delta)));
        let terms: Vec<_> = rule.body.iter().map(|literal| literal.term(store)).collect();
        let mut bindings = Bindings::new(store);
        let head = bindings.open(rule.head, rule.width);
        let (mut choices, mut going) = (Vec::<Choice>::new(), Some(State::default()));
        loop {
            self.budget.spend(1, || bindings.bytes() + self.database.bytes())?;
            let Some(mut state) = going.take() else {
                let Some(choice) = choices.last_mut() else { return Ok(()) };
                going = self.retry(&mut bindings, choice, head.with(terms[choice.literal]));
                choices.pop_if(|choice| choice.options.is_empty());
                continue;
            };
            let (literal, step) = match order.get(state.next) {
                Some(&literal) => {
                    state.next += 1;
                    (
                        literal,
                        self.step(
                            &mut bindings,
                            rule,
                            literal,
                            window(literal),
                            false,
                            &mut state,
                        )?,
                    )
                }
                None if state.waiting.is_empty() => {
                    let instances = bindings.resolve(
                        &state
                            .used
                            .iter()
                            .map(|&(i, _)| head.with(terms[i]))
                            .chain([head])
                            .collect::<Vec<_>>(),
                    );
                    let used = instances
                        .iter()
                        .zip(&state.used)
                        .map(|(&instance, &(_, atom))| (instance, atom))
                        .collect();
                    let solution = Outcome::Solution {
                        head: instances[instances.len() - 1],
                        premises: state.premises,
                        used,
                    };
                    if emit(bindings.store, self.database, solution).is_break() {
                        return Ok(());
                    }
                    continue;
                }
                None => self.step_waiting(&mut bindings, rule, &mut state)?,
            };
            match step {
                Step::Holds => going = Some(state),
                Step::Fails => {}
                Step::Waits => {
                    state.waiting.push(literal);
                    going = Some(state);
                }
                Step::Options(mut options) => {
                    state.solved.extend(
                        matches!(rule.body[literal], Literal::Library(_)).then_some(literal),
                    );
                    options.reverse();
                    choices.push(Choice { literal, options, mark: bindings.mark(), state });
                }
                Step::Residuals(rules) => rules.into_iter().for_each(|rule| {
                    _ = emit(bindings.store, self.database, Outcome::Residual(rule))
                }),
            }
        }
    }

    fn retry(
        &mut self,
        bindings: &mut Bindings,
        choice: &mut Choice,
        literal: Molecule,
    ) -> Option<State> {
        bindings.undo(choice.mark);
        let (instance, atom) = choice.options.pop()?;
        let instance = bindings.fresh(instance);
        bindings.unify(literal, instance).ok()?;
        let mut state = if choice.options.is_empty() {
            std::mem::take(&mut choice.state)
        } else {
            choice.state.clone()
        };
        state
            .used
            .extend(atom.filter(|_| self.before.is_some()).map(|atom| (choice.literal, atom)));
        state.premises.extend(
            atom.filter(|&atom| self.database.truth(atom) != Truth::True).map(Premise::Atom),
        );
        Some(state)
    }

    /// Takes a waiting literal that is ready now, or else forces the one that is likeliest to bind something.
    fn step_waiting(
        &mut self,
        bindings: &mut Bindings,
        rule: &Rule,
        state: &mut State,
    ) -> Result<(usize, Step), Trouble> {
        for position in 0..state.waiting.len() {
            let step =
                self.step(bindings, rule, state.waiting[position], Window::All, false, state)?;
            if !matches!(step, Step::Waits) {
                return Ok((state.waiting.remove(position), step));
            }
        }
        state
            .waiting
            .sort_by_key(|&i| !matches!(rule.body[i], Literal::Library(_) | Literal::Meta(_)));
        for position in 0..state.waiting.len() {
            let step =
                self.step(bindings, rule, state.waiting[position], Window::All, true, state)?;
            if !matches!(step, Step::Waits) {
                return Ok((state.waiting.remove(position), step));
            }
        }
        let term = match rule.body[state.waiting[0]] {
            Literal::Ground(condition) => condition,
            ref literal => literal.term(bindings.store),
        };
        Err(Trouble::Undecided(rule.clause, bindings.resolve(&[Molecule { term, base: 0 }])[0]))
    }

    /// `forced` means that nothing else will bind the literal's variables.
    fn step(
        &mut self,
        bindings: &mut Bindings,
        rule: &Rule,
        literal: usize,
        window: Window,
        forced: bool,
        state: &mut State,
    ) -> Result<Step, Trouble> {
        let at = |term| Molecule { term, base: 0 };
        let is_ground = |bindings: &Bindings, term| term_variables(bindings, at(term)).is_empty();
        Ok(match rule.body[literal] {
            Literal::Atom(atom) => {
                let pattern = bindings.resolve(&[at(atom)])[0];
                if let Some(demands) = self.demands.as_mut().filter(|_| window == Window::Visible) {
                    demands.insert(Demand::Atom(pattern));
                }
                let mut atoms = self.database.candidates(bindings.store, pattern, window);
                if let Some((before, stamps)) = self.before.zip(self.database.stamps.as_ref()) {
                    atoms.retain(|atom| stamps.get(atom).is_some_and(|&stamp| stamp < before));
                }
                Step::Options(
                    atoms
                        .into_iter()
                        .map(|atom| (self.database.atom(bindings.store, atom), Some(atom)))
                        .collect(),
                )
            }
            Literal::Ground(term) if is_ground(bindings, term) => Step::Holds,
            Literal::Library(goal)
                if is_ground(bindings, goal)
                    || ((forced || self.demands.is_some())
                        && self.is_logical(bindings, at(goal))) =>
            {
                self.library(bindings, rule, at(goal))?
            }
            Literal::Library(goal) if forced => self.lookup(bindings, rule, at(goal))?,
            Literal::Aggregate { goal, inputs, outputs } if is_ground(bindings, inputs) => {
                self.aggregate(bindings, rule, at(goal), at(outputs))?
            }
            Literal::Ground(_) | Literal::Library(_) | Literal::Aggregate { .. } => Step::Waits,
            Literal::Meta(call) => self.meta(bindings, &rule.without(&state.solved), call, forced),
            // Another literal may yet fail for the values that this one raises an error on.
            Literal::Builtin(builtin, goal) => {
                match self.builtin(bindings, rule, builtin, at(goal)) {
                    Err(Trouble::Error(..)) if !forced => Step::Waits,
                    Err(error @ Trouble::Error(clause, ball)) => {
                        let literal = ambiguous_literal(bindings.store, ball);
                        return Err(literal.map_or(error, |it| Trouble::Ambiguous(clause, it)));
                    }
                    outcome => outcome?,
                }
            }
            Literal::Not { goal, ref shared } => {
                let is_open = !shared.iter().all(|&var| is_ground(bindings, Term::var(var)));
                if is_open && !forced {
                    return Ok(Step::Waits);
                }
                let shared: Vec<_> = shared.iter().map(|&var| at(Term::var(var))).collect();
                let shared = bindings.new_list(&shared);
                let terms = bindings.resolve(&[shared, at(goal)]);
                self.negation(bindings.store, rule, terms[0], terms[1], state)?
            }
        })
    }

    fn meta(&mut self, bindings: &mut Bindings, rule: &Rule, call: Term, forced: bool) -> Step {
        let (goal, whole) = (
            Molecule { term: call, base: 0 },
            Molecule { term: rule.term(bindings.store), base: 0 },
        );
        let is_open = match call.as_var() {
            Some(_) => bindings.is_variable(goal),
            None => lower(bindings, self.context, s_res_body::Literal::called(goal)).is_open(),
        };
        if !is_open {
            return Step::Residuals(bindings.resolve(&[whole]));
        }
        // A grammar body may be any construct, so there is no list of what it could be.
        if !forced
            || bindings.functor(goal).is_some_and(|symbol| bindings.store.name(symbol) != "call")
        {
            return Step::Waits;
        }
        let args = bindings.arguments(goal);
        let (mut closure, extra) =
            (args.first().copied().unwrap_or(goal), args.len().saturating_sub(1));
        while let Some((_, inner)) = bindings.pair(closure, sym::COLON) {
            closure = inner;
        }
        self.database.open_call.get_or_insert((rule.clause, call));
        let symbols = self
            .context
            .program
            .predicates()
            .into_iter()
            .chain(self.database.relations.iter().filter_map(|r| r.symbol));
        let residual = |symbol| {
            let mark = bindings.mark();
            let args: Vec<_> = (0..bindings.store.arity(symbol).checked_sub(extra)?)
                .map(|_| bindings.new_variable())
                .collect();
            let name = bindings.store.with_arity(symbol, args.len());
            let goal = bindings.new_compound(name, &args);
            let instance =
                bindings.unify(closure, goal).ok().map(|()| bindings.resolve(&[whole])[0]);
            bindings.undo(mark);
            instance
        };
        Step::Residuals(symbols.filter_map(residual).collect())
    }

    /// `shared` is the list of the values of the variables that the goal shares with its rule.
    fn negation(
        &mut self,
        store: &mut Store,
        rule: &Rule,
        shared: Term,
        goal: Term,
        state: &mut State,
    ) -> Result<Step, Trouble> {
        let is_open = !store.is_ground(shared);
        if self.must_wait(store, goal)? {
            state.premises.extend((!is_open).then_some(Premise::Not(goal)));
            if let Some(demands) = self.demands.as_mut().filter(|_| !is_open) {
                demands.insert(Demand::Goal(goal, rule.clause));
            }
            return Ok(if is_open { Step::Waits } else { Step::Holds });
        }
        let (general, mut verdict) = (store.canonical(shared).0, Step::Holds);
        let mut undefined = false;
        self.query(store, shared, goal, rule.clause, |store, instance, premises, _| {
            match (store.canonical(instance).0 == general, premises.is_empty()) {
                (true, true) => verdict = Step::Fails,
                (true, false) => undefined = true,
                (false, _) => verdict = Step::Waits,
            }
            if matches!(verdict, Step::Fails) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        state
            .premises
            .extend((undefined && matches!(verdict, Step::Holds)).then_some(Premise::Undefined));
        Ok(verdict)
    }

    /// Whether more solutions of `goal` may still be found.
    pub fn must_wait(&mut self, store: &mut Store, goal: Term) -> Result<bool, Trouble> {
        let Some(heads) = self.open_heads.as_deref_mut() else { return Ok(self.defers_all) };
        for (atom, _) in dependencies(store, self.context, &[goal], store.width(goal)) {
            if !heads.meeting(store, atom, self.budget)?.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gives each solution of `goal` in the whole database: the instance of `template`, its premises and its atoms.
    pub fn query(
        &mut self,
        store: &mut Store,
        template: Term,
        goal: Term,
        clause: Option<u32>,
        mut emit: impl FnMut(&mut Store, Term, Vec<Premise>, Vec<(Term, AtomId)>) -> ControlFlow<()>,
    ) -> Result<(), Trouble> {
        if self.nesting >= MAX_NESTING {
            return Err(Trouble::TooComplex(clause));
        }
        let before = self.before.filter(|_| self.nesting == 0);
        let (context, defers_all, nesting) = (self.context, self.defers_all, self.nesting + 1);
        let mut inner = Evaluator {
            defers_all,
            before,
            nesting,
            ..Evaluator::new(context, self.database, self.budget)
        };
        let (mut open, mut done) =
            (s_res_term::OrderedSet::from_iter([store.compound(sym::NECK, &[template, goal])]), 0);
        let mut flow = ControlFlow::Continue(());
        let emit: &mut dyn FnMut(&mut Store, Term, _, _) -> _ = &mut emit;
        while let Some(&query) = open.get_index(done) {
            done += 1;
            for rule in Rule::all_of(store, context, query, clause)? {
                let step: &mut dyn FnMut(&mut Store, &mut Database, Outcome) -> _ =
                    &mut |store, _, outcome| {
                        match outcome {
                            Outcome::Solution { head, premises, used } => {
                                flow = emit(store, head, premises, used)
                            }
                            Outcome::Residual(instance) => _ = open.insert(instance),
                        }
                        flow
                    };
                inner.solve(store, &rule, Err(Window::All), step)?;
                if flow.is_break() {
                    return Ok(());
                }
            }
        }

        Ok(())
    }
}
