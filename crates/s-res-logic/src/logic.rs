//! The fixed point over all the calls that a goal reaches, and the questions that it answers.

use s_res_body::{has_cut, inner_goals};
use s_res_builtin::{Context, Control, Meaning, Namespace, Positions};
use s_res_term::{Clause, ClauseId, Map, OrderedSet, Set, Store, Symbol, Term, Var, mgu, sym};

use crate::body::{Body, State};
use crate::call::{Call, Knowledge, Summary};
use crate::hazards::Hazards;
use crate::named::named_goals;
use crate::variables::{Status, Variables};

/// Past this much work, nothing more is known.
const MAX_WORK: usize = 20_000_000;

#[derive(Default)]
struct Found {
    summaries: Map<Call, Summary>,
    callers: Map<Call, Set<Call>>,
    /// The call being analysed, if any.
    current: Option<Call>,
    stale: OrderedSet<Call>,
    /// Joined over all the calls that reach them.
    literals: Map<Term, Hazards>,
    predicates: Map<Symbol, Hazards>,
    is_changing: bool,
}

impl Knowledge for Found {
    fn summary(&mut self, call: Call) -> Summary {
        self.callers.entry(call).or_default().extend(self.current);
        *self.summaries.entry(call).or_insert_with(|| {
            self.stale.insert(call);
            Summary::default()
        })
    }

    fn is_changing(&self) -> bool {
        self.is_changing
    }

    fn note(&mut self, store: &Store, literal: Term, hazards: Hazards) {
        if hazards != Hazards::NONE {
            *self.literals.entry(literal).or_default() |= hazards;
            if let Some(symbol) = store.functor(literal) {
                *self.predicates.entry(symbol).or_default() |= hazards;
            }
        }
    }
}

pub struct Logic<'p> {
    context: Context<'p>,
    goal: Vec<Term>,
    found: Found,
    work: usize,
    /// Those of the whole goal.
    pub hazards: Hazards,
}

impl<'p> Logic<'p> {
    /// Analyses all that the literals of a goal reach, with its variables unbound.
    pub fn of_goal(store: &mut Store, context: Context<'p>, goal: &[Term]) -> Self {
        let (found, hazards) = Default::default();
        let mut logic = Self { context, goal: goal.to_vec(), found, work: MAX_WORK, hazards };
        logic.hazards = logic.of_body(store, goal);
        // The first effect is reached while all is as it was loaded. After it, nothing need be.
        if logic.hazards.meets(Hazards::EFFECTS) {
            logic.found = Found { is_changing: true, ..Found::default() };
            logic.hazards = logic.of_body(store, goal);
        }
        if logic.hazards.meets(Hazards::UNSETTLES) {
            (logic.work, logic.hazards) = (0, Hazards::ALL);
        }
        logic
    }

    /// The hazards of literals whose variables are all the caller's.
    pub fn of_body(&mut self, store: &mut Store, literals: &[Term]) -> Hazards {
        let mut variables = Variables::default();
        let own = store.variables(literals);
        variables.share(&own);
        let width = own.iter().map(|var| var.0 + 1).max().unwrap_or(0);
        loop {
            let mut state = Some(variables.clone());
            let hazards =
                self.run(store, (literals, Namespace::Program), (width, usize::MAX), &mut state);
            if self.found.stale.is_empty() || self.work == 0 {
                return hazards;
            }
            self.settle(store);
        }
    }

    /// The hazards of a literal of the program or of the goal, wherever the goal reaches it.
    pub fn of_literal(&self, store: &mut Store, literal: Term) -> Hazards {
        if let Some(&known) = self.found.literals.get(&literal).filter(|_| self.work > 0) {
            return known;
        }
        match self.context.meaning_of(store, literal) {
            // An engine may have put a construct of its own around the literals that it was given.
            Meaning::Control(control) if control != Control::Cut => {
                let goals = inner_goals(store, self.context, literal, &mut store.width(literal)).0;
                let known = |goal| self.found.literals.get(goal).copied().unwrap_or_default();
                goals.iter().map(known).chain([self.unless_given_up()]).collect()
            }
            _ => self.unless_given_up(),
        }
    }

    /// The hazards of any call of a predicate that the goal reaches; `None` for a variable.
    pub fn of_predicate(&self, predicate: Option<Symbol>) -> Hazards {
        let known = |symbol| self.found.predicates.get(&symbol).copied().unwrap_or_default();
        let unknown = self.found.summaries.get(&Call::Unknown).map(|summary| summary.hazards);
        predicate.map_or(unknown.unwrap_or_default(), known) | self.unless_given_up()
    }

    /// Whether a clause may keep Prolog from the clauses after it, whatever the call.
    pub fn may_exclude_later(&mut self, store: &mut Store, id: ClauseId) -> bool {
        let clause = self.context.program.clause(id);
        let whole = clause.conjunction(store);
        let given = store.variables(&[clause.head]);
        let image =
            |var| if given.contains(&var) { Term::atom(sym::GROUND) } else { Term::var(var) };
        let called = store.map_variables(whole, image);
        has_cut(store, whole) || self.of_body(store, &[called]).meets(Hazards::THROWS)
    }

    fn unless_given_up(&self) -> Hazards {
        if self.work == 0 { Hazards::ALL } else { Hazards::NONE }
    }

    fn settle(&mut self, store: &mut Store) {
        // An unknown goal may be any of thousands, so it waits until all the others are settled.
        let mut last = None;
        while let Some(call) = self.found.stale.pop().or_else(|| last.take()) {
            if call == Call::Unknown && !self.found.stale.is_empty() {
                last = Some(call);
                continue;
            }
            self.found.current = Some(call);
            let before = self.found.summaries[&call];
            let after = before.join(self.analyse(store, call));
            if after != before {
                self.found.summaries.insert(call, after);
                self.found.stale.extend(&self.found.callers[&call]);
            }
        }
        self.found.current = None;
    }

    fn analyse(&mut self, store: &mut Store, call: Call) -> Summary {
        match call {
            _ if self.work == 0 => Summary::UNKNOWN,
            Call::Unknown => self.any_goal(store),
            Call::Program { predicate, ground } => self.predicate(store, predicate, ground),
            Call::Library { atom, ground } => {
                let ids =
                    store.functor(atom).map_or(&[][..], |it| self.context.library_clauses(it));
                let each = ids.iter().map(|&id| self.library_clause(store, id, atom, ground));
                each.fold(Summary::default(), Summary::join)
            }
        }
    }

    fn predicate(&mut self, store: &mut Store, predicate: Symbol, ground: Positions) -> Summary {
        let program = self.context.program;
        // An assumption or an open goal may stand for a coinductive call, and binds nothing for sure.
        let mut summary = Summary {
            grounds: program.coinductive.contains(&predicate).then_some(ground),
            ..Summary::default()
        };
        if self.found.is_changing
            && (program.dynamic.contains(&predicate) || !program.defines(predicate))
        {
            let hazards = Hazards::OF_EFFECT | self.found.summary(Call::Unknown).hazards;
            summary = Summary { hazards, grounds: Some(0) };
        }
        for clause in program.clauses_of(predicate).iter().map(|&id| program.clause(id)) {
            summary = summary.join(match (&*clause.body, clause.width()) {
                ([], 0) => Summary { grounds: Some(!0), ..Summary::default() },
                (body, width) => self.clause(
                    store,
                    clause.head,
                    (body, Namespace::Program),
                    (width, usize::MAX),
                    ground,
                ),
            });
        }
        if program.has_variable_head() { summary.join(self.variable_heads(store)) } else { summary }
    }

    fn variable_heads(&mut self, store: &mut Store) -> Summary {
        let clauses = self.context.program.active().map(|(_, clause)| clause);
        let own = clauses.filter(|clause| clause.head.as_var().is_some());
        let summary = |clause: &Clause| {
            self.clause(
                store,
                clause.head,
                (&clause.body, Namespace::Program),
                (clause.width(), usize::MAX),
                0,
            )
        };
        own.map(summary).fold(Summary::default(), Summary::join)
    }

    /// The clause is taken with the call's closures in place.
    fn library_clause(
        &mut self,
        store: &mut Store,
        id: ClauseId,
        atom: Term,
        ground: Positions,
    ) -> Summary {
        let clause = self.context.clause(id, Namespace::Library);
        let atom = store.map_variables(atom, |var| Term::var(Var(clause.width() + var.0)));
        let limit =
            store.args(atom).iter().map(|&arg| store.sizes(&[arg])[&arg]).max().unwrap_or(0);
        let pairs = store.args(clause.head).iter().copied().zip(store.args(atom).iter().copied());
        let closures: Vec<_> =
            pairs.filter(|(own, arg)| own.as_var().is_some() && arg.as_var().is_none()).collect();
        let (own, given): (Vec<_>, Vec<_>) = closures.into_iter().unzip();
        let [own, given] = [own, given].map(|terms| store.list(&terms, Term::NIL));
        let theta = mgu(store, own, given).unwrap_or_default();
        let body: Vec<_> = clause.body.iter().map(|&literal| theta.apply(store, literal)).collect();
        let (head, width) =
            (theta.apply(store, clause.head), clause.width().max(store.width(atom)));
        self.clause(store, head, (&body, Namespace::Library), (width, limit as usize), ground)
    }

    fn clause(
        &mut self,
        store: &mut Store,
        head: Term,
        body: (&[Term], Namespace),
        bounds: (u32, usize),
        ground: Positions,
    ) -> Summary {
        let mut variables = Variables::default();
        variables.ground_arguments(store, head, ground);
        variables.share(&store.variables(&[head]));
        variables.met = binds_caller(store, head, ground).then_some(Status::Shared);
        let mut state = Some(variables);
        let hazards = self.run(store, body, bounds, &mut state);
        Summary { hazards, grounds: state.map(|variables| variables.ground_positions(store, head)) }
    }

    /// `bounds` are the number of variables, and the size of the closures that may be passed on.
    fn run(
        &mut self,
        store: &mut Store,
        (literals, namespace): (&[Term], Namespace),
        (fresh, closure_limit): (u32, usize),
        state: &mut State,
    ) -> Hazards {
        let (context, knowledge, work) = (self.context, &mut self.found, &mut self.work);
        let mut body = Body { store, context, knowledge, fresh, closure_limit, nesting: 0, work };
        literals.iter().map(|&literal| body.run(literal, namespace, state)).collect()
    }

    /// Each goal that the program names, with nothing known of its arguments.
    fn any_goal(&mut self, store: &mut Store) -> Summary {
        let all = || self.context.program.predicates().into_iter().chain(self.context.provided());
        let symbols =
            named_goals(store, self.context, &self.goal).unwrap_or_else(|| all().collect());
        let mut hazards =
            Hazards::INSPECTS | Hazards::SENSITIVE | self.variable_heads(store).hazards;
        for symbol in symbols {
            let args: Vec<_> = (0..store.arity(symbol) as u32).map(|i| Term::var(Var(i))).collect();
            let goal = store.compound(symbol, &args);
            hazards |= match self.context.meaning_of(store, goal) {
                // The goals inside a construct are named too.
                Meaning::Control(Control::Catch) => Hazards::CATCHES,
                Meaning::Control(_) => Hazards::NONE,
                _ => {
                    self.clause(
                        store,
                        goal,
                        (&[goal], Namespace::Program),
                        (args.len() as u32, usize::MAX),
                        0,
                    )
                    .hazards
                }
            };
        }
        Summary { hazards, grounds: Some(0) }
    }
}

/// Whether unifying the head may bind a variable of the caller's.
fn binds_caller(store: &Store, head: Term, ground: Positions) -> bool {
    let (args, mut seen) = (store.args(head), Set::default());
    let is_ground = |i: usize| i < 64 && ground >> i & 1 == 1;
    let given: Vec<_> = (0..args.len()).filter(|&i| is_ground(i)).map(|i| args[i]).collect();
    seen.extend(store.variables(&given));
    let mut open = (0..args.len()).filter(|&i| !is_ground(i));
    open.any(|i| args[i].as_var().is_none_or(|var| !seen.insert(var)))
}
