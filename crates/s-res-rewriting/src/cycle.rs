//! Closing a coinductive cycle by hand: an atom is unified with an ancestor, as the search does it.
//! The paper has no such step. Here it is one more or-node variable, numbered after the clauses.

use s_res_body::is_guarded;
use s_res_term::{Substitution, Term};

use crate::address::Address;
use crate::calculus::Calculus;

/// How many ancestors an atom may be unified with.
const LOOKBACK: usize = 8;

impl Calculus<'_> {
    /// The unifier that closes a cycle from the and-node at `address` to each of its `ancestors`,
    /// nearest first. Every call on a cycle is coinductive, and some step on it is guarded.
    pub(crate) fn closures(
        &mut self,
        (mut address, atom): (Address, Term),
        ancestors: impl Iterator<Item = Term>,
    ) -> Vec<Option<Substitution>> {
        let (context, program) = (self.context(), self.context().program);
        let (mut found, mut is_guard_passed) = (Vec::new(), false);
        if !self.closes_cycles || !program.is_coinductive(self.store, atom) {
            return found;
        }
        for ancestor in ancestors.take(LOOKBACK) {
            let Some((or_node, literal)) = self.addresses.split(address) else { break };
            let Some((and_node, id)) = self.addresses.split(or_node) else { break };
            if !program.is_coinductive(self.store, ancestor) {
                break;
            }
            let clause = program.clause(id);
            is_guard_passed = is_guard_passed
                || is_guarded(self.store, context, clause, clause.body[literal as usize]);
            found.push(
                is_guard_passed.then(|| self.stepper.unify(self.store, atom, ancestor)).flatten(),
            );
            address = and_node;
        }
        found
    }
}
