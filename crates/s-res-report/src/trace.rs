//! The report of `trace`: Prolog's search as an SLD tree.

use serde::{Deserialize, Serialize};

use crate::{Bindings, Derive, Message, Outcome, Stop, is_false};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Trace {
    pub goal: String,
    /// In the order of the search.
    pub nodes: Vec<TraceNode>,
    /// Also those that lie below the depth.
    pub answers: Vec<TraceAnswer>,
    /// The tree is all of Prolog's search.
    pub complete: bool,
    pub end: TraceEnd,
    /// The limit that came first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stop: Option<Stop>,
    /// The error that ended the search.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error: Option<Message>,
    /// Where Prolog would not run the program as the tree does.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Message>,
    /// If it was asked for: the first answer that structural resolution finds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub derivation: Option<Box<Derive>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct TraceAnswer {
    /// The goal, instantiated.
    pub goal: String,
    pub bindings: Bindings,
    /// `dif/2` goals that must go on holding.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub constraints: Vec<String>,
}

/// Why a trace ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum TraceEnd {
    /// No alternative is left.
    Exhausted,
    /// As many answers were found as were asked for.
    Answers,
    /// A branch goes on below the depth, and what Prolog does after it was not found out.
    Depth,
    /// A call has come back to itself before any answer to it, so nothing more will happen.
    Loop,
    /// The tree is proved to have no end, but it may have more answers.
    Infinite,
    /// The tree has as many nodes as it may have.
    Size,
    Limit,
    Error,
}

/// How a node comes from its parent's first goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum TraceStep {
    /// It is the root.
    Goal,
    Clause,
    /// A solution of a built-in or a library predicate.
    Builtin,
    /// A branch of a control construct, or the goal that a meta-call stands for.
    Branch,
    Cut,
    /// The search inside a negation, a `findall` or the like.
    Inner,
}

/// How a branch ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Leaf {
    Answer,
    Failed,
    /// A cut took the alternative away before it was tried.
    Pruned,
    /// The search goes on here, or has not come here.
    Open,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct TraceNode {
    pub id: usize,
    pub parent: Option<usize>,
    /// What is left to prove; Prolog takes the first.
    pub goals: Vec<String>,
    pub by: TraceStep,
    pub clause: Option<u32>,
    /// The line on which the clause starts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// What the step binds in the parent's goals. If that is nothing, it is a rewriting step of
    /// structural resolution, and otherwise a transition.
    pub resolvent: Bindings,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub outcome: Option<Leaf>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub answer: Option<TraceAnswer>,
    /// Why a leaf has its outcome.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The node whose cut pruned this one, or the ancestor that it repeats for ever.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target: Option<usize>,
    /// The search came here by backtracking.
    #[serde(default, skip_serializing_if = "is_false")]
    pub backtracked: bool,
    /// The variables that stand for cyclic terms.
    #[serde(default, skip_serializing_if = "Bindings::is_empty")]
    pub equations: Bindings,
}

impl Trace {
    /// A tree that was drawn as far as it was asked for is a yes, whatever it shows.
    pub fn outcome(&self) -> Outcome {
        match self.end {
            TraceEnd::Error => Outcome::Error,
            TraceEnd::Limit => Outcome::Unknown,
            _ => Outcome::Yes,
        }
    }
}
