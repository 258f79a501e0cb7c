//! Evidence that a goal has no answer, or none but those in the report.

use serde::{Deserialize, Serialize};

use crate::is_false;

/// A closed set of goals: none has a solution, since each case of each leads to another. Without
/// goals it says why there are none, and the goal must be run again.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Refutation {
    /// It has ended the search, which had not ended by itself.
    #[serde(skip_serializing_if = "is_false")]
    pub ended_search: bool,
    /// Why it is left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub omitted: Option<String>,
    /// For each branch of the goal that was asked, the goal of the set that covers it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub roots: Vec<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub goals: Vec<ClosedGoal>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub models: Vec<FiniteModel>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sizes: Vec<SizeRelations>,
}

/// A conjunction without a solution. Its variables are its own. `'$other'(Values)` says that these
/// values of the asked goal's variables are none of the report's answers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ClosedGoal {
    pub literals: Vec<String>,
    pub step: ClosedStep,
    /// What the step leaves, in order.
    #[serde(default)]
    pub cases: Vec<ClosedCase>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum ClosedStep {
    /// Resolves on the literal at this position, or decides that test.
    Unfold(usize),
    /// These terms differ, or else are equal.
    Compare(String, String),
    /// The goal is false in this one of the `models`.
    Model(usize),
    /// The goal breaks this one of the `sizes`.
    Sizes(usize),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ClosedCase {
    /// It contains an instance of this goal of the set.
    pub goal: usize,
    /// The program's clause that it comes from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clause: Option<u32>,
}

/// A model of the clauses, whose elements are `0..size`. A symbol is given as a term with that root.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct FiniteModel {
    pub size: usize,
    /// The value for each tuple of arguments, in lexicographic order. Any other symbol gives 0.
    pub functions: Vec<Table>,
    /// The same, with 1 for true. Any other predicate is false.
    pub relations: Vec<Table>,
    /// The model in words.
    #[serde(default)]
    pub text: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Table {
    pub symbol: String,
    pub values: Vec<usize>,
}

/// What holds of the sizes of the arguments in every answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct SizeRelations {
    pub norms: Vec<SizeNorm>,
    /// Each has variants `p#1`, `p#2`, …: its answers by the clause in which their recursion ends.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub split: Vec<String>,
    pub relations: Vec<SizeRelation>,
    /// The relations in words.
    #[serde(default)]
    pub text: Vec<String>,
}

/// A way to measure a term. Arguments count from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum SizeNorm {
    /// Its compound subterms.
    Size,
    /// The occurrences of a symbol.
    Count(String),
    /// The compound subterms with these symbols that are reached through these arguments alone.
    Along(Vec<(String, usize)>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct SizeRelation {
    pub predicate: String,
    pub constraints: Vec<SizeConstraint>,
}

/// It speaks of the constant plus each norm of each argument in turn, times its factor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct SizeConstraint {
    pub factors: Vec<i64>,
    pub constant: i64,
    pub is: SizeSign,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum SizeSign {
    Zero,
    NotNegative,
    MultipleOf(i64),
}
