//! Clauses as flat rules: one for each way through the disjunctions of a body.

use s_res_body::{Form, Otherwise, calls_goals, lower_stored};
use s_res_builtin::{Aggregate, Builtin, Context, Namespace};
use s_res_term::{ClauseId, Set, Store, Term, Var, sym};

use crate::trouble::Trouble;

/// The most literals that the rules of one clause may have in all.
const MAX_LITERALS: usize = 2_000_000;
const SHOWN: &str = "$shown";
const AMBIGUOUS: &str = "$ambiguous";

#[derive(Clone, Debug)]
pub enum Literal {
    Atom(Term),
    /// A variable, or a call of one: the rule is made again for each value.
    Meta(Term),
    /// A goal that must have no solution, once the variables that it shares with its rule are bound.
    Not {
        goal: Term,
        shared: Vec<Var>,
    },
    Builtin(Builtin, Term),
    Library(Term),
    /// It collects the solutions of a goal, once the literals before it have bound its `inputs`.
    /// Both terms are lists of variables. The `outputs` are those that it may bind for others.
    Aggregate {
        goal: Term,
        inputs: Term,
        outputs: Term,
    },
    /// A condition commits to one solution, so it must not be what binds the variables that it is given.
    Ground(Term),
}

/// Invariant: its variables are `0..width`.
#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Term,
    pub body: Vec<Literal>,
    pub width: u32,
    /// `None` for a goal.
    pub clause: Option<ClauseId>,
}

impl Literal {
    pub fn term(&self, store: &mut Store) -> Term {
        match *self {
            Self::Atom(term) | Self::Meta(term) | Self::Builtin(_, term) | Self::Library(term) => {
                term
            }
            Self::Aggregate { goal, .. } => goal,
            Self::Not { goal, .. } => store.compound(sym::NOT, &[goal]),
            Self::Ground(term) => store.apply("ground", &[term]),
        }
    }

    /// The part whose variables it has in common with other literals, if they have them too.
    fn visible(&self, store: &mut Store) -> Term {
        match *self {
            Self::Not { .. } => Term::NIL,
            Self::Aggregate { outputs, .. } => outputs,
            _ => self.term(store),
        }
    }
}

impl Rule {
    /// `head :- body`, as one term.
    pub fn term(&self, store: &mut Store) -> Term {
        let body: Vec<_> = self.body.iter().map(|literal| literal.term(store)).collect();
        let body = store.chain(sym::AND, &body).unwrap_or(Term::TRUE);
        store.compound(sym::NECK, &[self.head, body])
    }

    /// What is left once these literals are solved, so that an interpreter that reads its own
    /// clause comes back to the same rule. A negation must keep the literals that it shares with.
    pub fn without(&self, solved: &[usize]) -> Self {
        let shares = |it: &Literal| matches!(it, Literal::Not { .. } | Literal::Aggregate { .. });
        let negates = self.body.iter().any(shares);
        let left = self.body.iter().enumerate().filter(|(i, _)| negates || !solved.contains(i));
        Self { body: left.map(|(_, literal)| literal.clone()).collect(), ..*self }
    }

    /// The rules for the term `head :- body`.
    pub fn all_of(
        store: &mut Store,
        context: Context,
        rule: Term,
        clause: Option<ClauseId>,
    ) -> Result<Vec<Self>, Trouble> {
        let (rule, variables) = store.canonical(rule);
        let first = Way { goals: vec![store.args(rule)[1]], body: Vec::new() };
        let (head, fresh) = (store.args(rule)[0], variables.len() as u32);
        let mut flattening =
            Flattening { store, context, head, clause, fresh, open: vec![first], total: 0 };
        let mut rules = Vec::new();
        while let Some(way) = flattening.open.pop() {
            if let Some(body) = flattening.follow(way)? {
                let mut rule = Self { head, body, width: flattening.fresh, clause };
                rule.place_aggregates(flattening.store, context)?;
                rules.push(rule.with_shared_variables(flattening.store));
            }
        }
        // A query may stop at its first solution.
        rules.sort_by_key(|rule| !refuses(store, &rule.body));
        Ok(rules)
    }

    /// An aggregate is given what stands before it, as in Prolog. A variable that it leaves unbound
    /// must not be one that the head or a later literal has: no one value of it would be meant.
    fn place_aggregates(&mut self, store: &mut Store, context: Context) -> Result<(), Trouble> {
        for i in 0..self.body.len() {
            let Literal::Aggregate { goal, outputs, .. } = self.body[i] else { continue };
            let Some(Aggregate { inside, result, .. }) = Aggregate::of(store, context, goal) else {
                continue;
            };
            let earlier = known_variables(store, Term::NIL, &self.body[..i]);
            let later = known_variables(store, self.head, &self.body[i + 1..]);
            let (inputs, own): (Vec<_>, Vec<_>) =
                store.variables(&inside).into_iter().partition(|var| earlier.contains(var));
            let (bound, results) = (store.variables(&[outputs]), store.variables(&[result]));
            if own.iter().any(|var| later.contains(var) && !bound.contains(var)) {
                return Err(Trouble::Undecided(self.clause, goal));
            }
            let used = bound.into_iter().filter(|var| later.contains(var) || results.contains(var));
            let [inputs, outputs] = [inputs, used.collect()].map(|all| variable_list(store, all));
            self.body[i] = Literal::Aggregate { goal, inputs, outputs };
        }
        Ok(())
    }

    /// A variable that only negations have is local to each: `\+ edge(X, _)`.
    fn with_shared_variables(mut self, store: &mut Store) -> Self {
        if self.body.iter().any(|literal| matches!(literal, Literal::Not { .. })) {
            let outside = known_variables(store, self.head, &self.body);
            for literal in &mut self.body {
                if let Literal::Not { goal, shared } = literal {
                    *shared = store
                        .variables(&[*goal])
                        .into_iter()
                        .filter(|var| outside.contains(var))
                        .collect();
                }
            }
        }
        self
    }
}

/// A head that gives the rule the variables of `given`, and only looks on at those of `shown`.
pub fn showing(store: &mut Store, given: Term, shown: Term) -> Term {
    store.apply(SHOWN, &[given, shown])
}

fn first_argument(store: &Store, term: Term, name: &str) -> Option<Term> {
    store
        .functor(term)
        .filter(|&symbol| store.name(symbol) == name)
        .and(store.args(term).first().copied())
}

/// The variables that the head gives, or a literal other than a negation has.
fn known_variables(store: &mut Store, head: Term, body: &[Literal]) -> Set<Var> {
    let given = first_argument(store, head, SHOWN).unwrap_or(head);
    let terms: Vec<_> = body.iter().map(|literal| literal.visible(store)).chain([given]).collect();
    store.variables(&terms).into_iter().collect()
}

fn variable_list(store: &mut Store, variables: Vec<Var>) -> Term {
    store.list(&variables.into_iter().map(Term::var).collect::<Vec<_>>(), Term::NIL)
}

/// The conditional that a rule which [`refuses`] has thrown.
pub fn ambiguous_literal(store: &Store, ball: Term) -> Option<Term> {
    first_argument(store, ball, AMBIGUOUS)
}

/// Whether a body is there only to notice that a condition has two solutions.
pub fn refuses(store: &Store, body: &[Literal]) -> bool {
    let thrown = |literal: &Literal| match *literal {
        Literal::Builtin(Builtin::Throw, goal) => ambiguous_literal(store, store.args(goal)[0]),
        _ => None,
    };
    body.iter().any(|literal| thrown(literal).is_some())
}

fn is_about_variables(builtin: Builtin) -> bool {
    use Builtin::*;
    matches!(builtin, Var | Nonvar | Ground | Variant(_) | Subsumes)
}

/// One way through a body: the goals that are left, next last, and the literals so far.
#[derive(Clone)]
struct Way {
    goals: Vec<Term>,
    body: Vec<Literal>,
}

struct Flattening<'a> {
    store: &'a mut Store,
    context: Context<'a>,
    head: Term,
    clause: Option<ClauseId>,
    fresh: u32,
    open: Vec<Way>,
    /// The literals of all ways.
    total: usize,
}

impl Flattening<'_> {
    /// `None` if the way ends in `fail`.
    fn follow(&mut self, mut way: Way) -> Result<Option<Vec<Literal>>, Trouble> {
        while let Some(goal) = way.goals.pop() {
            self.total += 1;
            if self.total > MAX_LITERALS {
                return Err(Trouble::TooComplex(self.clause));
            }
            if let Some(aggregate) = Aggregate::of(self.store, self.context, goal) {
                let outputs = variable_list(self.store, aggregate.outputs(self.store));
                way.body.push(Literal::Aggregate { goal, inputs: Term::NIL, outputs });
                continue;
            }
            let (root, last) = (self.store.functor(goal), self.store.args(goal).last().copied());
            match lower_stored(
                self.store,
                self.context,
                (goal, Namespace::Program),
                &mut self.fresh,
            ) {
                Form::Builtin(Builtin::Fail) => return Ok(None),
                Form::Builtin(Builtin::True) => {}
                // To wait for a value here would turn the test round.
                Form::Builtin(builtin)
                    if is_about_variables(builtin) && self.has_new_variable(goal, &way) =>
                {
                    return Err(Trouble::Unsupported(self.clause, goal));
                }
                Form::Builtin(builtin) => way.body.push(Literal::Builtin(builtin, goal)),
                Form::Atom if goal.as_var().is_some() => way.body.push(Literal::Meta(goal)),
                Form::Atom => way.body.push(Literal::Atom(goal)),
                Form::Library
                    if root.is_some_and(|it| !calls_goals(self.store, self.context, it)) =>
                {
                    way.body.push(Literal::Library(goal))
                }
                Form::Filter(None) => way.body.push(Literal::Library(goal)),
                Form::Not(goal) | Form::Filter(Some(goal)) => {
                    way.body.push(Literal::Not { goal, shared: Vec::new() })
                }
                Form::And(first, second) => way.goals.extend([second, first]),
                Form::Or(first, second) => {
                    self.fork(&way, &[second]);
                    way.goals.push(first);
                }
                Form::If { condition, soft, then: Some(then), otherwise } => {
                    self.conditional(&mut way, goal, (condition, then, otherwise), soft)
                }
                Form::Call(called) => way.goals.push(called),
                // Any term is a proposition.
                Form::Uncallable(_)
                    if matches!(root, Some(sym::CALL | sym::COLON | sym::CARET)) =>
                {
                    way.goals.extend(last)
                }
                form if form.is_open() => way.body.push(Literal::Meta(goal)),
                _ => return Err(Trouble::Unsupported(self.clause, goal)),
            }
        }
        Ok(Some(way.body))
    }

    /// Whether a goal has a variable that nothing has met so far.
    fn has_new_variable(&mut self, goal: Term, way: &Way) -> bool {
        let known = known_variables(self.store, self.head, &way.body);
        self.store.variables(&[goal]).iter().any(|var| !known.contains(var))
    }

    fn fork(&mut self, way: &Way, more: &[Term]) {
        self.total += way.goals.len() + way.body.len();
        self.open.push(Way { goals: [&way.goals, more].concat(), body: way.body.clone() });
    }

    /// The variables that a condition is the first to meet are its own. Those of them that later
    /// goals use must have one value only, since Prolog keeps the first.
    fn conditional(
        &mut self,
        way: &mut Way,
        whole: Term,
        (condition, then, otherwise): (Term, Term, Otherwise<Term>),
        soft: bool,
    ) {
        let known = known_variables(self.store, self.head, &way.body);
        let own: Vec<_> = self
            .store
            .variables(&[condition])
            .into_iter()
            .filter(|var| !known.contains(var))
            .collect();
        let first = self.fresh;
        self.fresh += own.len() as u32;
        let apart = |var| {
            Term::var(own.iter().position(|&it| it == var).map_or(var, |i| Var(first + i as u32)))
        };
        let copy = self.store.map_variables(condition, apart);
        if !soft {
            let blank = self.store.atom("_");
            let given = |var| if own.contains(&var) { blank } else { Term::var(var) };
            way.body.push(Literal::Ground(self.store.map_variables(condition, given)));
        }
        if let Otherwise::Prove(other) = otherwise {
            let negation = self.store.compound(sym::NOT, &[copy]);
            self.fork(way, &[other, negation]);
        }
        way.goals.push(then);
        let later = self.store.variables(&way.goals);
        let outputs: Vec<_> =
            own.iter().filter(|var| later.contains(var)).map(|&var| Term::var(var)).collect();
        if !soft && !outputs.is_empty() && !refuses(self.store, &way.body) {
            let outputs = self.store.list(&outputs, Term::NIL);
            let others = self.store.map_variables(outputs, apart);
            let (differ, ball) = (
                self.store.apply("\\==", &[outputs, others]),
                self.store.apply(AMBIGUOUS, &[whole]),
            );
            let refusal = self.store.apply("throw", &[ball]);
            self.fork(way, &[differ, copy, condition, refusal]);
        }
        way.goals.push(condition);
    }
}
