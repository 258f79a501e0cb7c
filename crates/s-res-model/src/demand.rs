//! A goal may have few instances in a model that is infinite, or whose rules cannot be evaluated
//! until a caller binds their variables, as in most metaprograms. On demand, a clause is used only
//! in the instances that some literal asks for, left to right, as in Earley deduction.

use s_res_builtin::calls::called_literals;
use s_res_builtin::{Builtin, Context, Meaning};
use s_res_term::{Bindings, Budget, ClauseId, Goal, OrderedSet, Store, Term, Var, sym};

use crate::components::Heads;
use crate::database::Database;
use crate::engine::Engine;
use crate::{Model, Options, Trouble, well_founded};

/// The steps of the short tries that both ways get before the whole model gets the rest.
const TRIALS: [u64; 2] = [20_000, 1_000_000];

/// What the evaluator has asked for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Demand {
    Atom(Term),
    /// The goal of a negation.
    Goal(Term, Option<ClauseId>),
}

pub type Demands = OrderedSet<Demand>;

impl Demand {
    /// The rules that meet it, each as `head :- body`.
    pub fn rules(self, store: &mut Store, context: Context) -> Vec<(Term, Option<ClauseId>)> {
        let atom = match self {
            Self::Atom(atom) => atom,
            // No literal looks `true` up, so this rule only asks for the goal's atoms.
            Self::Goal(goal, clause) => {
                return vec![(store.compound(sym::NECK, &[Term::TRUE, goal]), clause)];
            }
        };
        let candidates = context.program.candidates(store, atom);
        let instance = |id| {
            let clause =
                Some(context.program.clause(id)).filter(|clause| !clause.body.is_empty())?;
            let rule = clause.term(store);
            let mut bindings = Bindings::new(store);
            let (rule, atom) = (bindings.open(rule, clause.width()), bindings.fresh(atom));
            bindings.unify(rule.with(clause.head), atom).ok()?;
            Some((bindings.resolve(&[rule])[0], Some(id)))
        };
        candidates.into_iter().filter_map(instance).collect()
    }
}

/// Whether a library literal is a plain relation, which may bind variables for the literals after it.
pub fn is_generator(store: &Store, literal: Term) -> bool {
    let name = store.functor(literal).map(|symbol| store.name(symbol));
    matches!(name, Some("clause" | "member" | "between" | "append" | "select"))
}

/// Derives all that `goal` needs, and settles it.
pub fn saturate(
    store: &mut Store,
    context: Context,
    database: &mut Database,
    goal: &Goal,
    budget: &mut Budget,
) -> Result<(), Trouble> {
    let (everything, goal) =
        (Heads::new([Term::var(Var(0))].into_iter().collect()), goal.conjunction(store));
    let mut engine = Engine::new(store, context, database, budget, Some(everything));
    engine.demands = Some([Demand::Goal(goal, None)].into_iter().collect());
    engine.advance();
    engine.stage()?;
    while engine.advance() {
        engine.stage()?;
    }
    well_founded::settle(store, context, database, budget)?;
    database.require_closed_calls()
}

impl Model {
    /// The whole model, or a part of it that has all the instances of the goal.
    pub fn compute(
        store: &mut Store,
        context: Context,
        options: Options,
        budget: &mut Budget,
    ) -> Result<Self, Trouble> {
        let has_choice = options.goal.is_some() && options.stages.is_none();
        let tries_both = has_choice && may_be_infinite(store, context);
        for steps in TRIALS.into_iter().filter(|_| tries_both) {
            for on_demand in [false, true] {
                let model = Self::by(on_demand, store, context, options, &mut budget.trial(steps));
                if model.as_ref().is_ok_and(|model| model.is_complete) {
                    return model;
                }
            }
        }
        match Self::by(false, store, context, options, budget) {
            Err(trouble @ Trouble::Undecided(..)) if has_choice => {
                Self::by(true, store, context, options, budget).map_err(|_| trouble)
            }
            outcome => outcome,
        }
    }
}

/// Whether a rule can build a term or a number that the program does not have.
fn may_be_infinite(store: &mut Store, context: Context) -> bool {
    context.program.active().filter(|(_, clause)| !clause.body.is_empty()).any(|(_, clause)| {
        let literals = called_literals(store, context, &clause.body, clause.width());
        let builds = |&literal: &Term| match context.meaning_of(store, literal) {
            Meaning::Defined => literal.as_var().is_some(),
            Meaning::Builtin(builtin) => !builtin.is_test() && builtin != Builtin::True,
            Meaning::Control(control) => control == s_res_builtin::Control::Call,
            _ => true,
        };
        let is_open = |&arg: &Term| arg.as_var().is_none() && !store.is_ground(arg);
        clause.head.as_var().is_some()
            || store.args(clause.head).iter().any(is_open)
            || literals.iter().any(builds)
    })
}
