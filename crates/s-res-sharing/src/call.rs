//! A distinct call, with its answers so far and the choices that may give more.

use s_res_builtin::Namespace;
use s_res_term::{ClauseId, Term};

use crate::list::List;

pub type CallId = usize;

/// Something that a branch has yet to do.
#[derive(Clone, Copy)]
pub enum Item {
    Prove(Literal),
    /// Drops the call's choices from this height on.
    Cut(usize),
    Fail,
}

/// A part of a clause's text.
#[derive(Clone, Copy)]
pub struct Literal {
    pub term: Term,
    /// Where a cut in it goes.
    pub barrier: usize,
    /// It is in a condition or a negation.
    pub is_tested: bool,
}

/// A step of a proof.
#[derive(Clone, Copy)]
pub enum Entry {
    /// A clause or a branch, as the machine logs it.
    Chose(u32),
    Took {
        call: CallId,
        answer: usize,
        is_guarded: bool,
    },
}

/// A clause on its way to an answer.
#[derive(Clone, Copy)]
pub struct Branch {
    /// `None` for the goal.
    pub clause: Option<ClauseId>,
    /// Those of the clause's variables, frozen.
    pub values: Term,
    pub agenda: List,
    pub log: List,
}

pub enum Choice {
    /// Next last.
    Clauses(Vec<ClauseId>),
    Run(Branch),
    /// The branch goes on with this answer of the call that its literal makes.
    Take {
        branch: Branch,
        literal: Literal,
        call: CallId,
        answer: usize,
    },
    /// The machine would go on to choices that are not kept here.
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Answer {
    /// Frozen.
    pub instance: Term,
    pub log: List,
}

pub struct Call {
    /// Frozen.
    pub atom: Term,
    pub namespace: Namespace,
    pub answers: Vec<Answer>,
    pub choices: Vec<Choice>,
    pub is_running: bool,
    /// It is coinductive and has no variable, so it may be assumed while it runs.
    pub is_assumable: bool,
    /// The steps that it would have taken if nothing were shared, and whether a caller has yet counted them.
    pub cost: f64,
    pub is_counted: bool,
}
