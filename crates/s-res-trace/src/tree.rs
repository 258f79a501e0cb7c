//! An SLD tree.

use s_res_solver::Halt;
use s_res_term::{ClauseId, OrderedSet, Symbol, Term, Var};

/// How much of the tree is wanted.
#[derive(Clone, Copy)]
pub struct Extent {
    pub depth: usize,
    pub answers: usize,
    pub nodes: usize,
    /// A branch that has repeated itself a few times is shown no further, whatever the depth.
    pub folds_loops: bool,
}

/// What a variable is called.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Name {
    Goal(Var),
    /// Its name in its clause, and the depth at which that was used.
    Clause(Symbol, usize),
    /// By its slot.
    Other(usize),
    /// It stands for a cyclic term.
    Cycle(usize),
}

/// Terms as they were at one moment. `Var(i)` is called `names[i]`.
#[derive(Clone, Default)]
pub struct Snapshot {
    pub terms: Vec<Term>,
    pub names: Vec<Name>,
    /// For the variables that stand for cyclic terms.
    pub equations: Vec<(Var, Term)>,
}

/// How a node comes from its parent's first goal.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum By {
    Goal,
    Clause(ClauseId),
    Builtin,
    Branch,
    Cut,
    Inner,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Leaf {
    /// By its position among the answers.
    Answer(usize),
    NoClause,
    /// A built-in has no solution.
    False,
    /// The goal inside a negation holds.
    Refuted,
    /// The goal inside a `findall` holds.
    Collected,
    Thrown,
    /// By the cut or the exception at this node.
    Pruned(usize),
    /// What is below it is not recorded; it may have been searched to its end.
    Hidden {
        answers: usize,
        is_searched: bool,
    },
    /// The search has ended at it.
    Stopped,
    /// The search has ended before it.
    Unreached,
}

pub struct Node {
    pub parent: Option<usize>,
    pub depth: usize,
    pub by: By,
    /// The goals that are left, and then the value of each variable in `bound`.
    pub snapshot: Snapshot,
    /// The variables of the parent that the step binds.
    pub bound: Vec<Name>,
    /// More goals follow those that are listed.
    pub is_abridged: bool,
    pub leaf: Option<Leaf>,
    /// It is the last listed of more alternatives that were not tried.
    pub stands_for_more: bool,
    /// The ancestor whose call is repeated at or below it.
    pub repeats: Option<usize>,
}

impl Node {
    pub fn goals(&self) -> &[Term] {
        &self.snapshot.terms[..self.snapshot.terms.len() - self.bound.len()]
    }

    pub fn resolvent(&self) -> impl Iterator<Item = (Name, Term)> {
        self.bound.iter().copied().zip(self.snapshot.terms[self.goals().len()..].iter().copied())
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum End {
    Exhausted,
    Answers,
    /// The search below a node did not end soon.
    Depth,
    /// A call has come back to itself before giving any answer, so nothing more will happen.
    Loop,
    /// A call has come back to itself after an answer, and nothing that follows it can cut.
    Infinite,
    Size,
    /// With the clause in which it happened.
    Halted(Halt, Option<ClauseId>),
}

pub struct Tree {
    /// In pre-order.
    pub nodes: Vec<Node>,
    /// The values of the goal's variables, and then the goals that still wait.
    pub answers: Vec<Snapshot>,
    pub end: End,
    /// The tabled and coinductive predicates that were run like any other.
    pub special: OrderedSet<Symbol>,
}
