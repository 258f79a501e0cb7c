//! The choice between the whole model and the part that a goal demands.

use s_res_body::called_literals;
use s_res_builtin::{Builtin, Context, Meaning};
use s_res_term::{Budget, Store, Term};

use crate::model::{Model, Options};
use crate::trouble::Trouble;

/// The steps of the short tries that both ways get before the whole model gets the rest.
const TRIALS: [u64; 2] = [20_000, 1_000_000];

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
