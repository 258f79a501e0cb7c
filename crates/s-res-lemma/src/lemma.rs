//! Horn formulas with their proofs.

use s_res_term::{ClauseId, Store, Symbol, Term, Var, graph};

use crate::signature::{Signature, Sort};

/// Why the atom of a node holds.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Step {
    Clause(ClauseId),
    /// It is `true`, or an equation between equal terms.
    Builtin,
    Premise(usize),
    /// It is an instance of this lemma, which may be its own. The children prove the premises.
    Lemma(usize),
    /// The children are its instances, one for each constructor of a variable's type.
    Cases,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub parent: Option<usize>,
    pub atom: Term,
    pub by: Step,
}

/// For all values of its inputs, the premises imply the hypothesis.
#[derive(Clone, Debug)]
pub struct Lemma {
    /// The inputs are its variables, which count from 0.
    pub hypothesis: Term,
    pub premises: Vec<Term>,
    /// One for each input.
    pub sorts: Vec<Sort>,
    /// The functions that name its outputs.
    pub functions: Vec<Symbol>,
    /// In pre-order.
    pub proof: Vec<Node>,
}

/// All the lemmas of an answer.
#[derive(Clone, Debug, Default)]
pub struct Lemmas {
    pub signature: Signature,
    pub all: Vec<Lemma>,
}

impl Lemma {
    /// The hypothesis, and then the premises.
    pub fn atoms(&self) -> Vec<Term> {
        std::iter::once(self.hypothesis).chain(self.premises.iter().copied()).collect()
    }

    pub fn inputs(&self) -> Vec<Term> {
        (0..self.sorts.len() as u32).map(|i| Term::var(Var(i))).collect()
    }

    pub fn uses(&self) -> impl Iterator<Item = usize> + '_ {
        self.proof.iter().filter_map(|node| match node.by {
            Step::Lemma(used) => Some(used),
            _ => None,
        })
    }
}

impl Lemmas {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Each lemma with each one that its proof uses.
    pub fn dependencies(&self) -> Vec<(usize, usize)> {
        let all = self.all.iter().enumerate();
        all.flat_map(|(i, lemma)| lemma.uses().map(move |used| (i, used))).collect()
    }

    /// Only the lemmas that `roots` need, which are renumbered in place.
    pub fn needed_by(mut self, store: &Store, roots: &mut [usize]) -> Self {
        let mut edges = self.dependencies();
        for (i, lemma) in self.all.iter().enumerate() {
            let atoms: Vec<_> = lemma.proof.iter().map(|node| node.atom).collect();
            let calls = self.signature.calls(store, &[atoms, lemma.atoms()].concat());
            let owns = |other: &Lemma| {
                let is_own = |symbol| other.functions.contains(&symbol);
                calls.iter().any(|&call| store.functor(call).is_some_and(is_own))
            };
            edges.extend((0..self.all.len()).filter(|&j| owns(&self.all[j])).map(|j| (i, j)));
        }
        let kept = graph::reachable(roots.iter().copied(), &edges);
        let number = |old: usize| kept.get_index_of(&old).unwrap_or_default();
        let mut all: Vec<_> = kept.iter().map(|&old| self.all[old].clone()).collect();
        for node in all.iter_mut().flat_map(|lemma| &mut lemma.proof) {
            if let Step::Lemma(used) = &mut node.by {
                *used = number(*used);
            }
        }
        roots.iter_mut().for_each(|root| *root = number(*root));
        let is_owned = |symbol: &Symbol| all.iter().any(|lemma| lemma.functions.contains(symbol));
        self.signature.functions.retain(|symbol, _| is_owned(symbol));
        Self { all, ..self }
    }
}

/// The children of each node, from the nodes' parents.
pub fn children(parents: impl ExactSizeIterator<Item = Option<usize>>) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); parents.len()];
    for (node, parent) in parents.enumerate() {
        if let Some(siblings) = parent.and_then(|parent| children.get_mut(parent)) {
            siblings.push(node);
        }
    }
    children
}

/// What a variable of a lemma or an equation is called.
pub fn variable_name(var: Var) -> String {
    ["N", "M", "K"].get(var.index()).map_or_else(|| format!("N{}", var.0 + 1), |&name| name.into())
}
