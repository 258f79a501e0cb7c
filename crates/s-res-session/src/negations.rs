//! Tells a negation from the other literals that need all of a relation first: a condition, a
//! `findall` and the like.

use s_res_body::{Form, called_literals, lower_stored};
use s_res_builtin::{Context, Namespace};
use s_res_term::{ClauseId, Set, Store, Symbol};

/// The relations that some clauses negate; `None` stands for any, as a variable does.
pub(crate) struct Negated(Set<Option<Symbol>>);

impl Negated {
    pub fn by(store: &mut Store, context: Context, clauses: &[ClauseId]) -> Self {
        let mut relations = Set::default();
        for clause in clauses.iter().map(|&id| context.program.clause(id)) {
            for literal in called_literals(store, context, &clause.body, clause.width()) {
                let width = store.width(literal);
                let form =
                    lower_stored(store, context, (literal, Namespace::Program), &mut width.clone());
                // `forall/2` is run as a negation, and a reader does not take it for one.
                if matches!(form, Form::Not(_) | Form::Filter(Some(_)))
                    && store.args(literal).len() == 1
                {
                    let inside = called_literals(store, context, &[literal], width);
                    relations.extend(inside.into_iter().map(|goal| store.relation(goal)));
                } else if literal.as_var().is_some() || form.is_open() {
                    relations.insert(None);
                }
            }
        }
        Self(relations)
    }

    pub fn meets(&self, store: &Store, context: Context, clauses: &[ClauseId]) -> bool {
        let mut heads = clauses.iter().map(|&id| store.relation(context.program.clause(id).head));
        self.0.contains(&None)
            || heads.any(|head| self.0.contains(&head) || (head.is_none() && !self.0.is_empty()))
    }
}
