//! Justification sequences (Definition 2.13). Each atom is justified by a rule instance whose atoms
//! became true before it did, so the sequence is found afterwards and costs no memory until then.

use std::ops::ControlFlow;

use s_res_builtin::Context;
use s_res_term::{Bindings, Budget, ClauseId, Map, Store, Term, subsumes, sym};

use crate::database::Window;
use crate::general::Evaluator;
use crate::model::Model;
use crate::rule::showing;
use crate::trouble::Trouble;

/// The variables of a step are its own, and stand for any terms.
#[derive(Clone, Debug)]
pub struct Justified {
    pub atom: Term,
    /// `None` for a parameter.
    pub clause: Option<ClauseId>,
    /// The clause's body, instantiated.
    pub body: Vec<Term>,
    /// Earlier positions in the sequence.
    pub from: Vec<usize>,
}

impl Model {
    /// A sequence without repeats that ends in `atom`; `None` if that is not true. The model must
    /// have been computed with [`crate::Options::justifies`].
    pub fn justify(
        &mut self,
        store: &mut Store,
        context: Context,
        atom: Term,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Justified>>, Trouble> {
        let (mut sequence, mut positions) = (Vec::new(), Map::<Term, usize>::default());
        let mut stack = vec![(store.canonical(atom).0, None)];
        while let Some((atom, found)) = stack.pop() {
            match found {
                _ if positions.contains_key(&atom) => {}
                None => {
                    let Some((step, needed)) = self.step(store, context, atom, budget)? else {
                        return Ok(None);
                    };
                    let later: Vec<_> = needed.iter().rev().map(|&atom| (atom, None)).collect();
                    stack.extend([(atom, Some((step, needed)))].into_iter().chain(later));
                }
                Some((step, needed)) => {
                    positions.insert(atom, sequence.len());
                    let from: s_res_term::OrderedSet<_> =
                        needed.iter().map(|atom| positions[atom]).collect();
                    sequence.push(Justified { from: from.into_iter().collect(), ..step });
                }
            }
        }
        Ok(Some(sequence))
    }

    /// A step for `atom`, and the atoms that it needs.
    fn step(
        &mut self,
        store: &mut Store,
        context: Context,
        atom: Term,
        budget: &mut Budget,
    ) -> Result<Option<(Justified, Vec<Term>)>, Trouble> {
        let database = &mut self.database;
        let rows = database.candidates(store, atom, Window::All);
        let stamp = |id| {
            Some(*database.stamps.as_ref()?.get(&id)?)
                .zip(Some(database.atom(store, id)))
                .filter(|&(_, row)| subsumes(store, row, atom))
        };
        let Some((before, _)) = rows.into_iter().filter_map(stamp).min() else { return Ok(None) };
        for id in context.program.candidates(store, atom) {
            let Some(query) = instance_for(store, context, id, atom) else { continue };
            let (body, mut found) = (store.items(query).0.split_off(1), None);
            let goal = store.chain(sym::AND, &body).unwrap_or(Term::TRUE);
            let template = showing(store, store.args(query)[0], query);
            let mut evaluator =
                Evaluator { before: Some(before), ..Evaluator::new(context, database, budget) };
            evaluator.query(
                store,
                template,
                goal,
                Some(id),
                |store, instance, premises, used| {
                    let mut parts = store.items(store.args(instance)[1]).0;
                    if premises.is_empty() && store.canonical(parts[0]).0 == atom {
                        let step = Justified {
                            atom: parts.remove(0),
                            clause: Some(id),
                            body: parts,
                            from: Vec::new(),
                        };
                        found = Some((
                            step,
                            used.into_iter()
                                .map(|(literal, _)| store.canonical(literal).0)
                                .collect(),
                        ));
                    }
                    if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
                },
            )?;
            if found.is_some() {
                return Ok(found);
            }
        }
        let is_parameter = Self::head_meeting(store, context, atom).is_none();
        Ok(is_parameter.then_some((
            Justified { atom, clause: None, body: Vec::new(), from: Vec::new() },
            Vec::new(),
        )))
    }
}

/// The list of the head and the literals of a clause, with the head unified with `atom`.
fn instance_for(store: &mut Store, context: Context, id: ClauseId, atom: Term) -> Option<Term> {
    let clause = context.program.clause(id);
    let parts = store.list(&[&[clause.head], &clause.body[..]].concat(), Term::NIL);
    let mut bindings = Bindings::new(store);
    let (parts, atom) = (bindings.open(parts, clause.width()), bindings.fresh(atom));
    bindings.unify(parts.with(clause.head), atom).ok()?;
    Some(bindings.resolve(&[parts])[0])
}
