//! A partial proof. Substitutions are applied at once, as it is small.

use s_res_lemma::{Node, Step};
use s_res_term::{Store, Substitution, Term};

/// An atom that is yet to be proved.
#[derive(Clone, Copy)]
pub struct Goal {
    pub parent: Option<usize>,
    pub atom: Term,
    /// Only coinductive atoms lead here, so a cycle may pass.
    pub is_open: bool,
    /// A guarded step leads here.
    pub is_guarded: bool,
}

#[derive(Clone)]
pub struct State {
    /// In pre-order, each with its atom as it was when it was reached.
    pub nodes: Vec<(Node, Term)>,
    /// Next last.
    pub goals: Vec<Goal>,
    pub needs: Needs,
}

/// What a proof asks of its lemma.
#[derive(Clone)]
pub struct Needs {
    /// Premises that the lemma does not have yet.
    pub premises: Vec<Term>,
    /// The inputs that are smaller wherever the induction hypothesis is used, as bits.
    pub decreasing: u64,
    /// The first of the lemmas that it uses, and whose own proofs are not finished.
    pub assumes: Option<usize>,
}

impl Default for Needs {
    fn default() -> Self {
        Self { premises: Vec::new(), decreasing: u64::MAX, assumes: None }
    }
}

impl State {
    pub fn of(atom: Term, is_open: bool, needs: Needs) -> Self {
        let root = Goal { parent: None, atom, is_open, is_guarded: false };
        Self { nodes: Vec::new(), goals: vec![root], needs }
    }

    /// With the next goal proved `by` something that needs `theta`, and leaves these goals.
    pub fn advanced(
        &self,
        store: &mut Store,
        by: Step,
        theta: &Substitution,
        goals: &[Goal],
    ) -> Self {
        let mut next = self.clone();
        let done = next.goals.pop();
        next.nodes.extend(done.map(|Goal { parent, atom, .. }| (Node { parent, atom, by }, atom)));
        next.goals.extend(goals.iter().rev());
        let nodes = next.nodes.iter_mut().map(|(node, _)| &mut node.atom);
        let atoms = nodes.chain(next.goals.iter_mut().map(|goal| &mut goal.atom));
        atoms.for_each(|atom| *atom = theta.apply(store, *atom));
        next
    }

    /// The nodes above a goal, nearest first.
    pub fn ancestors(&self, goal: Goal) -> impl Iterator<Item = (Node, Term)> + '_ {
        std::iter::successors(goal.parent, |&i| self.nodes[i].0.parent).map(|i| self.nodes[i])
    }
}
