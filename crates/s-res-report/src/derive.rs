//! The report of `derive`.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::{Bindings, Checked, Message, Outcome, Place, Stop, Tree, is_false};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Proved,
    Failed,
    Unknown,
    Observed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Derive {
    /// The goal as it was asked.
    pub goal: String,
    pub status: Status,
    /// No further answer exists.
    pub complete: bool,
    pub stop: Stop,
    pub answers: Vec<Answer>,
    /// After a no: the attempt that got furthest.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub why_not: Option<WhyNot>,
    /// With `complete`: why no further answer exists.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub evidence: Option<crate::Refutation>,
    /// After a limit: the recursion that had not ended.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub runaway: Option<crate::Runaway>,
    /// On request: why the negations in the proofs hold.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub negations: Vec<crate::Negation>,
    /// Where the search left Prolog's order, and what else bears on the result.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Message>,
    /// Predicates without clauses that the goal may call, and what else was odd about the input.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<Message>,
    /// The error that ended the search.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error: Option<Message>,
    /// The predicates that were made coinductive for this run, as `name/arity`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub coinductive: Vec<String>,
    /// Cycles without a guard were accepted.
    #[serde(default, skip_serializing_if = "is_false")]
    pub unguarded: bool,
    /// The certificate that what the goal reaches is productive. A cycle then needs no other guard.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub productivity: Option<Box<Checked>>,
    /// The run had effects, or woke goals. Its proofs hold of this run, and are checked by repeating it.
    #[serde(default, skip_serializing_if = "is_false")]
    pub stateful: bool,
    /// What the run read from standard input.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
    /// The seed of its random numbers, if it drew any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<u32>,
    /// What the clock showed, in seconds since 1970, if it looked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time: Option<u64>,
}

impl Derive {
    pub fn outcome(&self) -> Outcome {
        match self.status {
            _ if self.error.is_some() => Outcome::Error,
            Status::Proved | Status::Observed => Outcome::Yes,
            Status::Failed => Outcome::No,
            Status::Unknown => Outcome::Unknown,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum AnswerKind {
    #[default]
    Inductive,
    Coinductive,
    /// A finite prefix with goals still open. It is no proof.
    Observation,
}

/// Within an answer, one name is one variable.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Answer {
    /// The goal, instantiated.
    pub goal: String,
    /// The goal's bound variables, and the variables that stand for their cyclic or shared parts.
    pub bindings: Bindings,
    pub kind: AnswerKind,
    /// One root for each literal of the goal.
    pub proof: Vec<ProofNode>,
    /// The S-derivation. With none, the answer is proved by rewriting alone.
    pub transitions: Vec<Transition>,
    /// Every variable that stands for a cyclic term, or for a shared one that is too long to repeat.
    #[serde(default, skip_serializing_if = "Bindings::is_empty")]
    pub equations: Bindings,
    /// The goals that still wait. The answer holds if they do.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub constraints: Vec<String>,
    /// The goals that an observation has not unfolded.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub open: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lemmas: Vec<Lemma>,
    /// The types that its lemmas are about, each with its constructors. `any` is that of all terms.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub types: IndexMap<String, Vec<String>>,
    /// It is inductive, but its proof has a cyclic term, which the occurs check would forbid.
    #[serde(default, skip_serializing_if = "is_false")]
    pub cyclic: bool,
    /// Why the proof is missing or only begun.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof_omitted: Option<String>,
    /// Later transitions are missing.
    #[serde(default, skip_serializing_if = "is_false")]
    pub transitions_omitted: bool,
    /// For pictures: the first rewriting tree, and the one after each transition.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub trees: Vec<Tree>,
}

/// Why a node's atom holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum By {
    /// By `clause`, whose literals are the children.
    #[default]
    Clause,
    /// By the clause `asserted`, whose literals are the children.
    Asserted,
    /// By branch `target` of a control construct, whose literals are the children.
    Branch,
    /// A built-in or a library predicate.
    Builtin,
    /// It meets the ancestor `target`.
    Cycle,
    /// As the earlier node `target` does.
    Same,
    /// It is an instance of the hypothesis of lemma `target`, whose premises are the children.
    Lemma,
    /// It is premise `target` of the lemma that it stands in.
    Premise,
    /// The children are its instances, one for each constructor of a variable's type.
    Cases,
    /// It was not unfolded.
    Open,
    /// It does not hold.
    Failed,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ProofNode {
    pub id: usize,
    pub parent: Option<usize>,
    pub atom: String,
    pub clause: Option<u32>,
    #[serde(default)]
    pub by: By,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target: Option<usize>,
    /// The line on which the clause starts, or the one that asserted it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    /// The file of that line, unless it is the one that was named.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The clause as it was asserted. Its variables are its own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub asserted: Option<String>,
    /// It is no literal of its parent, whose step has woken it.
    #[serde(default, skip_serializing_if = "is_false")]
    pub woken: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Transition {
    /// The node of the proof.
    pub node: usize,
    pub clause: Option<u32>,
    pub resolvent: Bindings,
    /// The or-node variable that was taken; given for small proofs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variable: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub address: Option<Vec<u32>>,
}

/// A general hypothesis, proved by coinduction or by induction. Its variables are its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Lemma {
    /// It holds for all values of its variables that are of their types and meet the premises.
    pub hypothesis: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub premises: Vec<String>,
    /// The variables that do not range over all terms, each with its type.
    #[serde(default, skip_serializing_if = "Bindings::is_empty")]
    pub types: Bindings,
    /// The equations of the functions that name its outputs: each call, and what it equals.
    pub definitions: Bindings,
    /// The functions that have types: each with those of its arguments, and that of its value.
    #[serde(default, skip_serializing_if = "Bindings::is_empty")]
    pub signatures: Bindings,
    /// Its root is the hypothesis, up to the equations.
    pub proof: Vec<ProofNode>,
}

impl Answer {
    /// Whether its constraints may have no solution. Domains and `dif/2` alone always have one.
    pub fn is_conditional(&self) -> bool {
        let is_open =
            |goal: &String| !goal.starts_with("dif(") && goal.split(' ').nth(1) != Some("in");
        self.constraints.iter().any(is_open)
    }
}

impl Lemma {
    /// The hypothesis, after its premises.
    pub fn formula(&self) -> String {
        match self.premises.join(", ") {
            premises if premises.is_empty() => self.hypothesis.clone(),
            premises => format!("{premises} ⇒ {}", self.hypothesis),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct WhyNot {
    /// The partial proof. One node is `failed`. It is empty where no attempt ends.
    pub attempt: Vec<ProofNode>,
    /// Some nodes of a large attempt are left out.
    #[serde(default, skip_serializing_if = "is_false")]
    pub abridged: bool,
    /// The literal that failed.
    pub literal: String,
    /// The clause that it stands in.
    pub place: Option<Place>,
    pub reason: String,
    pub nearest: Vec<NearMiss>,
    #[serde(flatten)]
    pub diagnosis: crate::Diagnosis,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct NearMiss {
    pub clause: u32,
    pub head: String,
    pub place: Place,
    /// Where the head and the literal part ways.
    pub clash: String,
}
