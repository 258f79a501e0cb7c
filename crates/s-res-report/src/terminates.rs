//! The report of `terminates`.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::{Counter, Message, Outcome, is_false};

/// What a certificate assumes if it reasons about the values of numbers.
pub const INTEGERS: &str = "the query's numbers and expressions are integers";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Terminates {
    /// One for each file and mode.
    pub results: Vec<Termination>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum TerminationVerdict {
    Terminating,
    NonTerminating,
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Termination {
    pub file: String,
    /// With `i` for a ground argument and `o` for any; `null` if the file could not be read.
    pub mode: Option<String>,
    pub verdict: TerminationVerdict,
    pub evidence: Option<TerminationEvidence>,
    /// What the verdict rests on, beside the program.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assumptions: Vec<String>,
    /// No mode was asked for, and this is one of the conditions of this predicate.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub predicate: Option<String>,
    /// Why the file or the mode could not be read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub errors: Vec<Message>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum TerminationEvidence {
    Certificate(TerminationCertificate),
    Witness(LoopWitness),
    Undecided { cause: String },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct TerminationCertificate {
    pub norms: Vec<TermNorm>,
    /// For how many rounds of a recursion a call keeps the terms that it is written with.
    pub specialised: u8,
    /// From 1, helpers are unfolded in place; from 2, recursive ones too, once.
    pub unfolded: u8,
    pub numbers: IntegerValues,
    /// Each call that Prolog makes is an instance of one of these. The first is the mode's.
    pub calls: Vec<CallPattern>,
    /// Together they leave no cycle of calls.
    pub stages: Vec<RankingStage>,
}

/// What a certificate takes to be an integer, or an expression with an integer value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum IntegerValues {
    /// It asks nothing of the values that are passed.
    Ignored,
    /// What the program computes from integers.
    Computed,
    /// Also the ground arguments of the query, which is an assumption.
    Ground,
    /// Also its other arguments.
    All,
}

/// A way to give each ground term a natural number.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "norm", rename_all = "lowercase")]
pub enum TermNorm {
    /// The compound subterms.
    Size,
    /// The occurrences of a symbol.
    Count { name: String, arity: u32 },
    /// The subterms with these symbols that are reached through these arguments alone.
    Along { places: Vec<ArgumentPlace> },
    /// The compound subterms; those in this argument count twice.
    Doubled { place: ArgumentPlace },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ArgumentPlace {
    pub name: String,
    pub arity: u32,
    /// From 0.
    pub argument: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct CallPattern {
    pub goal: String,
    /// The variables that are ground when it is made.
    pub ground: Vec<String>,
    /// The others whose size is fixed under some norm.
    pub bounded: Vec<String>,
    /// The positions of the calls that it makes.
    pub calls: Vec<usize>,
    /// If it is recursive: in words, why the recursion ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// In words, the relations that the stages need of its answers.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub answers: Vec<String>,
    /// In words, those that hold whenever it is made.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub invariants: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct RankingStage {
    /// Each is the position of a norm, or `null` for the value of an integer expression.
    pub measures: Vec<Option<usize>>,
    /// None, or two for each call: over each measure of each variable in its answers, and over those
    /// that are bounded when it is made.
    pub relations: Vec<Vec<AffineConstraint>>,
    /// The nodes are the ways of making a call, and not the calls.
    #[serde(default, skip_serializing_if = "is_false")]
    pub split: bool,
    /// In lexicographic order, functions of the bounded measures at some nodes.
    pub rankings: Vec<Vec<RankedNode>>,
    /// The size-change principle deals with what the rankings leave.
    #[serde(default, skip_serializing_if = "is_false")]
    pub size_change: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Affine {
    pub constant: i64,
    pub factors: Vec<i64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct AffineConstraint {
    #[serde(flatten)]
    pub value: Affine,
    /// The value is a multiple of this, so 0 makes an equation. With `null` it is not negative.
    pub multiple_of: Option<i64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct RankedNode {
    pub node: usize,
    #[serde(flatten)]
    pub function: Affine,
}

/// A query with an endless branch. A choice is the place of a clause in its predicate, or the
/// branch of a disjunction, condition, negation or `findall`, both from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct LoopWitness {
    pub query: String,
    /// The choices from the query to the first call of the loop.
    pub lead: Vec<u32>,
    /// From each goal of a case, its choices lead to a goal of a case.
    pub cases: Vec<LoopCase>,
    /// Without counters there is one case. With them, the program is pure.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub counters: Vec<Counter>,
    /// The first calls of the loop.
    #[serde(default)]
    pub calls: Vec<String>,
    /// The failure slice: the first clauses of the program, and each that the loop uses.
    pub slice: Vec<LoopClause>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct LoopCase {
    pub goal: String,
    /// It calls the library's predicate of that name.
    #[serde(default, skip_serializing_if = "is_false")]
    pub library: bool,
    /// What each variable stands for.
    pub variables: IndexMap<String, VariableKind>,
    /// Over the variables in their order of occurrence.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub constraints: Vec<AffineConstraint>,
    /// The same in words.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub conditions: Vec<String>,
    pub choices: Vec<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum VariableKind {
    Unbound,
    /// Unbound, and maybe inside what the variables of kind `any` stand for.
    Shared,
    Integer,
    Any,
    /// The position of a counter.
    Counter(usize),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct LoopClause {
    pub clause: u32,
    /// Its file, unless that is the one that was named.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    pub line: usize,
    pub predicate: String,
    pub head: String,
    pub body: Vec<String>,
    /// How many literals of the body stay; `null` if the whole clause is struck out.
    pub kept: Option<usize>,
    /// Where the struck text starts and ends, each as a line and a column from 1; `null` if there is
    /// none in the program's own file.
    pub struck: Option<[[usize; 2]; 2]>,
}

impl Terminates {
    pub fn outcome(&self) -> Outcome {
        self.results.iter().map(Termination::outcome).max().unwrap_or(Outcome::Yes)
    }
}

impl Termination {
    pub fn unread(file: String, errors: Vec<Message>) -> Self {
        let (verdict, assumptions) = (TerminationVerdict::Unknown, Vec::new());
        Self { file, mode: None, verdict, evidence: None, assumptions, predicate: None, errors }
    }

    pub fn outcome(&self) -> Outcome {
        match self.verdict {
            _ if !self.errors.is_empty() => Outcome::Error,
            TerminationVerdict::Terminating => Outcome::Yes,
            TerminationVerdict::NonTerminating => Outcome::No,
            TerminationVerdict::Unknown => Outcome::Unknown,
        }
    }
}
