//! The abstract run of one clause's body.

use s_res_body::{Form, Otherwise, lower_stored};
use s_res_builtin::{Builtin, Context, Effect, Namespace, Unbound};
use s_res_term::{Store, Term, sym};

use crate::call::{Call, Knowledge, Summary, declared};
use crate::hazards::Hazards;
use crate::variables::{Status, Variables};

/// Constructs that nest deeper are not looked into, which bounds the recursion here.
const MAX_NESTING: usize = 100;

/// `None` at a point that no run reaches.
pub type State = Option<Variables>;

pub struct Body<'a> {
    pub store: &'a mut Store,
    pub context: Context<'a>,
    pub knowledge: &'a mut dyn Knowledge,
    /// The number of the next new variable.
    pub fresh: u32,
    /// The largest closure that a library clause may pass on, so that closures do not grow.
    pub closure_limit: usize,
    pub nesting: usize,
    /// What is left of the work that the whole analysis may take.
    pub work: &'a mut usize,
}

fn join(a: State, b: State) -> State {
    [a, b].into_iter().flatten().reduce(Variables::join)
}

/// What it means that a test or a commitment meets variables with this status.
fn seeing(status: Option<Status>) -> Hazards {
    match status {
        Some(Status::Shared) => Hazards::INSPECTS | Hazards::SENSITIVE,
        Some(Status::Local) => Hazards::INSPECTS,
        _ => Hazards::NONE,
    }
}

impl Body<'_> {
    /// Takes `state` past a literal.
    pub fn run(&mut self, literal: Term, namespace: Namespace, state: &mut State) -> Hazards {
        let Some(variables) = state else { return Hazards::NONE };
        *self.work = self.work.saturating_sub(1 + variables.size());
        if self.nesting == MAX_NESTING {
            *self.work = 0;
        }
        if *self.work == 0 {
            return Hazards::ALL;
        }
        self.nesting += 1;
        let hazards = self.form(literal, namespace, state);
        self.nesting -= 1;
        self.knowledge.note(self.store, literal, hazards);
        hazards
    }

    fn form(&mut self, literal: Term, namespace: Namespace, state: &mut State) -> Hazards {
        match lower_stored(self.store, self.context, (literal, namespace), &mut self.fresh) {
            Form::Cut => seeing(state.as_ref().and_then(|variables| variables.met)),
            Form::And(..) => {
                let literals = self.store.operands(literal, sym::AND);
                literals.into_iter().map(|part| self.run(part, namespace, state)).collect()
            }
            Form::Or(first, second) => {
                let mut other = state.clone();
                let hazards =
                    self.run(first, namespace, state) | self.run(second, namespace, &mut other);
                *state = join(state.take(), other);
                hazards
            }
            Form::If { condition, then, otherwise, .. } => {
                self.conditional((condition, then, otherwise), namespace, state)
            }
            Form::Not(goal) => self.negation(goal, namespace, state),
            Form::Findall { template, goal, result } => {
                self.findall([template, goal, result], namespace, state)
            }
            Form::Catch { goal, catcher, recovery } => {
                self.catch([goal, catcher, recovery], namespace, state)
            }
            Form::Call(goal) => self.enclosed(goal, Namespace::Program, state).0,
            // A filter waits until its variables are bound, and an unbound one is SICP's own matter.
            Form::Filter(query) => {
                let inside = query.map(|goal| self.enclosed(goal, namespace, &mut state.clone()).0);
                inside.unwrap_or(Hazards::RAISES).without(Hazards::SENSITIVE)
            }
            form => self.leaf(form, literal, state),
        }
    }

    /// A goal that no cut leaves; and the worst status of the variables that it met.
    fn enclosed(
        &mut self,
        goal: Term,
        namespace: Namespace,
        state: &mut State,
    ) -> (Hazards, Option<Status>) {
        let Some(variables) = state else { return (Hazards::NONE, None) };
        let (outer, before) = (variables.met.take(), variables.of(self.store, goal));
        let unbound = if goal.as_var().is_some() && before != Status::Ground {
            Hazards::RAISES
        } else {
            Hazards::NONE
        };
        let hazards = self.run(goal, namespace, state) | unbound;
        state.iter_mut().for_each(|variables| variables.met = outer.max(Some(before)));
        (hazards, Some(before))
    }

    fn conditional(
        &mut self,
        (condition, then, otherwise): (Term, Option<Term>, Otherwise<Term>),
        namespace: Namespace,
        state: &mut State,
    ) -> Hazards {
        let mut other = state.clone().filter(|_| !matches!(otherwise, Otherwise::Fail));
        let (mut hazards, met) = self.enclosed(condition, namespace, state);
        // A test has one solution at most, and answers for what it sees.
        let is_test = matches!(
            lower_stored(self.store, self.context, (condition, namespace), &mut self.fresh),
            Form::Builtin(builtin) if builtin.is_test()
        );
        hazards |= seeing(met.filter(|_| !is_test));
        hazards |= then.map_or(Hazards::NONE, |goal| self.run(goal, namespace, state));
        hazards |=
            otherwise.goal().map_or(Hazards::NONE, |goal| self.run(goal, namespace, &mut other));
        *state = join(state.take(), other);
        hazards
    }

    /// Variables that nothing has met before mean "for no value", which is logical.
    fn negation(&mut self, goal: Term, namespace: Namespace, state: &mut State) -> Hazards {
        let (hazards, _) = self.enclosed(goal, namespace, &mut state.clone());
        let Some(variables) = state else { return hazards };
        hazards | seeing(variables.of_known(self.store, goal))
    }

    fn findall(
        &mut self,
        [template, goal, result]: [Term; 3],
        namespace: Namespace,
        state: &mut State,
    ) -> Hazards {
        let mut inside = state.clone();
        let (hazards, _) = self.enclosed(goal, namespace, &mut inside);
        let Some(variables) = state else { return hazards };
        let met = variables.of(self.store, goal).max(variables.of(self.store, template));
        let list = self.store.variables(&[result]);
        variables.touch(&list);
        if inside.is_none_or(|inside| inside.of(self.store, template) == Status::Ground) {
            variables.ground(&list);
        }
        hazards | Hazards::INSPECTS | seeing(Some(met))
    }

    fn catch(
        &mut self,
        [goal, catcher, recovery]: [Term; 3],
        namespace: Namespace,
        state: &mut State,
    ) -> Hazards {
        let mut other = state.clone();
        let (mut hazards, met) = self.enclosed(goal, namespace, state);
        if !hazards.meets(Hazards::ERRS) {
            return hazards;
        }
        other.iter_mut().for_each(|variables| variables.touch(&self.store.variables(&[catcher])));
        hazards |= self.enclosed(recovery, namespace, &mut other).0;
        *state = join(state.take(), other);
        hazards | Hazards::CATCHES | Hazards::INSPECTS | seeing(met)
    }

    fn leaf(&mut self, form: Form<Term>, literal: Term, state: &mut State) -> Hazards {
        let Some(variables) = state else { return Hazards::NONE };
        let is_equation = matches!(form, Form::Builtin(Builtin::Unify));
        let Summary { hazards, grounds } = self.summary(form, literal, variables);
        let is_shared = variables.of(self.store, literal) == Status::Shared;
        variables.touch(&self.store.variables(&[literal]));
        variables.ground_arguments(self.store, literal, grounds.unwrap_or(0));
        if let Some([a, b]) = self.store.args_of(literal, sym::EQUAL).filter(|_| is_equation) {
            variables.equate(self.store, a, b);
        }
        if grounds.is_none() {
            *state = None;
        }
        if is_shared { hazards } else { hazards.without(Hazards::SENSITIVE) }
    }

    fn summary(&mut self, form: Form<Term>, literal: Term, variables: &Variables) -> Summary {
        let (ground, store) = (variables.ground_positions(self.store, literal), &mut *self.store);
        let throwing = Summary { hazards: Hazards::THROWS, grounds: None };
        let having = |hazards| Summary { hazards, grounds: Some(ground) };
        match (form, store.functor(literal)) {
            (
                Form::Builtin(
                    Builtin::Suspend | Builtin::Effect(Effect::Defer | Effect::SetArgument),
                ),
                _,
            ) => having(Hazards::ALL),
            (Form::Builtin(Builtin::Effect(it)), _)
                if !it.only_looks() || self.knowledge.is_changing() =>
            {
                having(Hazards::OF_EFFECT)
            }
            (Form::Builtin(Builtin::Effect(Effect::IsChanged)), _) => Summary::default(),
            (Form::Builtin(builtin), _) if builtin.rolls(self.context) => {
                having(Hazards::OF_EFFECT)
            }
            (Form::Builtin(builtin), _) => self::builtin(store, builtin, literal, ground),
            (Form::Library, Some(predicate)) => declared(store, self.context, predicate, ground)
                .unwrap_or_else(|| {
                    let is_ground = |var| variables.get(var) == Status::Ground;
                    self.knowledge.summary(Call::library(
                        store,
                        literal,
                        ground,
                        is_ground,
                        self.closure_limit,
                    ))
                }),
            // A closure that is known only to be ground has lost its name.
            (Form::Atom, Some(predicate)) if store.name(predicate) != "$ground" => {
                self.knowledge.summary(Call::Program { predicate, ground })
            }
            (Form::Atom, _) => {
                Summary { grounds: Some(0), ..self.knowledge.summary(Call::Unknown) }
            }
            (form, _) if form.is_open() => {
                let unknown = self.knowledge.summary(Call::Unknown).hazards | Hazards::RAISES;
                Summary { hazards: unknown, grounds: Some(0) }
            }
            _ => throwing,
        }
    }
}

fn builtin(store: &Store, builtin: Builtin, literal: Term, ground: u64) -> Summary {
    let is_bound = |arg: &Term| ground & 1 == 1 || arg.as_var().is_none();
    let has_root = builtin.is_type_test() && store.args(literal).first().is_some_and(is_bound);
    let behaviour = builtin.behaviour(ground);
    let unbound = match behaviour.unbound.filter(|_| !has_root) {
        None => Hazards::NONE,
        Some(Unbound::Inspects) => Hazards::INSPECTS | Hazards::SENSITIVE,
        Some(Unbound::Throws) => Hazards::THROWS | Hazards::INSPECTS | Hazards::SENSITIVE,
    };
    let never_holds = matches!(builtin, Builtin::Fail | Builtin::Throw | Builtin::Raise)
        || (builtin == Builtin::Var && has_root);
    let raises = if behaviour.raises { Hazards::RAISES } else { Hazards::NONE };
    Summary { hazards: unbound | raises, grounds: (!never_holds).then_some(behaviour.grounds) }
}
