//! The reports of `check` and `transform`.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::{Message, Outcome, Place};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Check {
    /// One for each file.
    pub results: Vec<Checked>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Productive,
    NonProductive,
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Checked {
    pub file: String,
    pub verdict: Verdict,
    /// `null` if the file could not be read.
    pub evidence: Option<Evidence>,
    /// Only what this goal can reach was checked.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub goal: Option<String>,
    /// Why the file could not be read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub errors: Vec<Message>,
    /// For each recursive predicate, what shrinks.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub recursion: IndexMap<String, String>,
    /// The call graph.
    #[serde(default)]
    pub calls: Vec<Call>,
}

impl Checked {
    pub fn unread(file: String, errors: Vec<Message>) -> Self {
        Self {
            file,
            verdict: Verdict::Unknown,
            evidence: None,
            goal: None,
            errors,
            recursion: IndexMap::new(),
            calls: Vec::new(),
        }
    }

    pub fn outcome(&self) -> Outcome {
        match self.verdict {
            _ if !self.errors.is_empty() => Outcome::Error,
            Verdict::Productive => Outcome::Yes,
            Verdict::NonProductive => Outcome::No,
            Verdict::Unknown => Outcome::Unknown,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Call {
    pub from: String,
    pub to: String,
    pub clauses: Vec<u32>,
    /// It is on the cycle at fault, or on one that was not decided.
    pub guilty: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Evidence {
    /// A proof of termination for each cycle of rules.
    Certificate { components: Vec<Certificate> },
    /// A goal that rewrites to an instance of itself.
    Loop { goal: String, steps: Vec<LoopStep>, cause: String },
    /// A set of goals, each of which rewrites to one in the set. `goal` is one of them.
    Recurrence { goal: String, counters: Vec<Counter>, cases: Vec<Case>, cause: String },
    /// The predicates of each component that was not decided.
    Undecided { components: Vec<Vec<String>>, cause: String },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Certificate {
    /// Numbered from 0. Rules made by unfolding get the next numbers, by their first and then their second part.
    pub rules: Vec<Rule>,
    pub steps: Vec<Step>,
}

/// A head and one literal of its clause.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Rule {
    /// `null` for a rule that stands for a built-in.
    pub clause: Option<u32>,
    pub head: String,
    pub literal: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Step {
    /// The ascending numbers of the rules of one cycle.
    pub rules: Vec<usize>,
    #[serde(flatten)]
    pub method: Method,
}

/// Each list has one item for each rule of the step, but for `weights` and `unfolded`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "method", rename_all = "kebab-case")]
pub enum Method {
    /// The subterm criterion, on this argument of each head, from 0.
    Argument {
        arguments: Vec<u32>,
    },
    /// Size-change termination, on these addresses of each head.
    SizeChange {
        positions: Vec<Vec<Vec<u32>>>,
    },
    Ranking {
        measures: Vec<Measure>,
    },
    /// The sum of the weights of a goal's symbols; one that is not listed weighs nothing.
    Weights {
        weights: Vec<Weight>,
    },
    /// The rules at these positions of the step are composed with all that may follow.
    Unfold {
        unfolded: Vec<usize>,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Weight {
    pub name: String,
    pub arity: u32,
    pub weight: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Measure {
    pub constant: u32,
    pub summands: Vec<Summand>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Summand {
    pub weight: u32,
    /// In the rule's head.
    pub address: Vec<u32>,
    #[serde(flatten)]
    pub norm: Norm,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "norm", rename_all = "lowercase")]
pub enum Norm {
    /// The nodes below the root.
    Size,
    /// The occurrences of a symbol.
    Count { name: String, arity: u32 },
    /// How often a symbol repeats along one of its arguments.
    Spine { name: String, arity: u32, argument: u32 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct LoopStep {
    pub clause: Option<u32>,
    pub place: Option<Place>,
    /// What the goal before it is rewritten to.
    pub atom: String,
}

/// The terms `base`, `context[base]`, `context[context[base]]`, … The context's one variable is its hole.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Counter {
    pub base: String,
    pub context: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Case {
    pub pattern: String,
    /// The variables that range over a counter, each with its position; the others range over all terms.
    pub counters: IndexMap<String, usize>,
    #[serde(flatten)]
    pub step: LoopStep,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Transform {
    /// The text of the new program.
    pub program: String,
}
