//! A goal may have few instances in a model that is infinite, or whose rules cannot be evaluated
//! until a caller binds their variables, as in most metaprograms. On demand, a clause is used only
//! in the instances that some literal asks for, left to right, as in Earley deduction.

use s_res_builtin::Context;
use s_res_term::{Bindings, ClauseId, OrderedSet, Store, Term, sym};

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
