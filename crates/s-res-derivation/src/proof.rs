//! Proofs: success subtrees, with the transitions that lead to them.

use s_res_term::{ClauseId, Symbol, Term, Var};

/// The position of a goal that its parent's step has woken.
pub const WOKEN: u32 = u32::MAX;

/// Why a node's atom holds.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum By {
    Clause(ClauseId),
    /// This clause, which a goal in that one asserted, or else a goal of the query.
    Asserted(Term, Option<ClauseId>),
    /// A branch of a control construct, whose literals are the children.
    Branch(u32),
    /// A built-in or a library predicate, as a leaf.
    Builtin,
    /// It is the atom of this ancestor.
    Cycle(usize),
    /// It is the atom of this earlier node, whose proof is not repeated.
    Same(usize),
    Lemma(usize),
    /// In a lemma: this premise, or the cases of a variable.
    Premise(usize),
    Cases,
    /// An observation did not unfold it.
    Open,
    /// The end of a failed attempt.
    Failed,
}

#[derive(Clone, Copy, Debug)]
pub struct ProofNode {
    pub parent: Option<usize>,
    /// Its position in the parent's body, or in the goal.
    pub position: u32,
    pub atom: Term,
    pub by: By,
}

/// A step that bound variables of its atom; any other step is rewriting.
#[derive(Clone, Debug)]
pub struct Transition {
    pub node: usize,
    pub resolvent: Vec<(Var, Term)>,
}

/// Where a variable of a proof comes from.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    Goal(Var),
    /// A variable of the clause at a node.
    Clause {
        node: usize,
        clause: ClauseId,
        var: Var,
        name: Symbol,
    },
    /// A built-in made it, or it stands for a cyclic term.
    Other,
}

#[derive(Clone, Debug, Default)]
pub struct Proof {
    /// In pre-order.
    pub nodes: Vec<ProofNode>,
    pub transitions: Vec<Transition>,
    /// One for each variable of the goal.
    pub values: Vec<Term>,
    pub constraints: Vec<Term>,
    /// The variables that stand for cyclic terms.
    pub equations: Vec<(Var, Term)>,
    /// By variable.
    pub sources: Vec<Source>,
    /// False for the first nodes of a larger proof; their atoms may lack later bindings.
    pub is_whole: bool,
    /// False if the resolvents grew too large to list them all.
    pub has_all_transitions: bool,
}
