//! Finds the calls that repeat an ancestor. With no effect in between, a call runs as any variant of it does.

use s_res_builtin::pending;
use s_res_term::{Bindings, Molecule, Numbering, Term, export};

/// How many ancestors a call is compared with.
const LOOKBACK: usize = 64;

struct Call {
    /// `None` under a constraint, or for a cyclic call.
    variant: Option<Term>,
    caller: Option<usize>,
    node: usize,
    has_answered: bool,
    /// How many variants of it stand above it, since the last answer to the goal.
    rounds: usize,
    /// How many answers the goal had when it was made.
    answers: usize,
}

pub struct Repeat {
    /// The node of the ancestor.
    pub node: usize,
    /// The ancestor has come here without an answer, and so will this call, for ever.
    pub is_stuck: bool,
    pub rounds: usize,
}

#[derive(Default)]
pub struct Watch {
    calls: Vec<Call>,
    /// The world's version, and the first call made at it.
    since: (u64, usize),
    /// The nodes visited, for which nobody has paid yet.
    pub work: usize,
}

impl Watch {
    pub fn see(&mut self, version: u64) {
        if version != self.since.0 {
            self.since = (version, self.calls.len());
        }
    }

    /// Gives the call's number. `node` is where it is made, and the goal has so many `answers` by now.
    pub fn enter(
        &mut self,
        bindings: &mut Bindings,
        (goal, caller): (Molecule, Option<usize>),
        node: usize,
        answers: usize,
    ) -> (usize, Option<Repeat>) {
        let exported = export(bindings, &[goal], &mut Numbering::default());
        self.work += exported.work;
        let is_plain = exported.equations.is_empty() && pending::is_empty(bindings);
        let variant = is_plain.then_some(exported.terms[0]);
        let ancestors =
            std::iter::successors(caller, |&call| self.calls[call].caller).take(LOOKBACK);
        let same = ancestors
            .take_while(|&call| call >= self.since.1)
            .map(|call| &self.calls[call])
            .find(|call| is_plain && call.variant == variant);
        let repeat = same.map(|call| Repeat {
            node: call.node,
            is_stuck: !call.has_answered,
            rounds: if call.answers == answers { call.rounds + 1 } else { 0 },
        });
        let rounds = repeat.as_ref().map_or(0, |repeat| repeat.rounds);
        self.calls.push(Call { variant, caller, node, has_answered: false, rounds, answers });
        (self.calls.len() - 1, repeat)
    }

    pub fn exit(&mut self, call: usize) {
        self.calls[call].has_answered = true;
    }

    pub fn bytes(&self) -> usize {
        self.calls.len() * size_of::<Call>()
    }
}
