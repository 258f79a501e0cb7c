//! The reports of `model` and `components`.

use serde::{Deserialize, Serialize};

use crate::{Ground, Lines, Outcome, Place, Stop};

/// An atom with variables stands for all its instances.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Model {
    #[serde(rename = "true")]
    pub true_atoms: Lines,
    pub undefined: Lines,
    /// Nothing is missing from the two lists.
    pub complete: bool,
    pub stop: Stop,
    /// The atoms are in the syntax of SICP's query language.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub sicp: bool,
    /// The lists hold only the instances of this goal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub goal: Option<String>,
    /// How many of the true atoms each stage adds.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stages: Vec<usize>,
    /// It ends in the goal, or has its first true instances. It is empty if there are none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub justification: Option<Vec<Justified>>,
    /// With an empty justification: why the goal is false or undefined.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub grounds: Vec<Ground>,
    /// The parameters that are taken as given.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parameters: Vec<String>,
    /// Whether a given set of atoms satisfies the program; missing if that is not known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub satisfied: Option<bool>,
    /// An atom because of which it does not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub breach: Option<Breach>,
}

impl Model {
    pub fn outcome(&self) -> Outcome {
        match (self.satisfied, &self.justification) {
            (Some(false), _) => Outcome::No,
            (_, Some(steps)) if !steps.is_empty() => Outcome::Yes,
            _ if !self.complete => Outcome::Unknown,
            _ if self.goal.is_none() || !self.true_atoms.is_empty() => Outcome::Yes,
            _ if self.undefined.is_empty() => Outcome::No,
            (_, Some(_)) => Outcome::No,
            _ => Outcome::Yes,
        }
    }
}

/// The variables of a step are its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Justified {
    pub atom: String,
    /// `null` for a parameter.
    pub clause: Option<u32>,
    /// Earlier positions in the sequence.
    pub from: Vec<usize>,
    /// The clause's literals, instantiated.
    #[serde(default)]
    pub body: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Breach {
    pub atom: String,
    pub reason: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Components {
    pub stratified: bool,
    /// Each after those that it uses.
    pub components: Vec<Component>,
    /// A cycle through negation: each clause needs the next, the first of them negatively.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cycle: Vec<CycleStep>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Component {
    pub clauses: Vec<u32>,
    /// From 0; `null` if it rests on a cycle through negation.
    pub stratum: Option<usize>,
    /// The positions of the components that it needs.
    pub uses: Vec<usize>,
    /// Those of them that it needs through a negation, and its own position if it negates itself.
    pub negates: Vec<usize>,
    /// Those of `negates` for which that is a condition or a collection of solutions.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exhausts: Vec<usize>,
    pub heads: Vec<String>,
    /// The literals that may stand for atoms outside its heads.
    pub parameters: Vec<String>,
    pub recursive: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct CycleStep {
    pub clause: u32,
    pub place: Place,
    pub text: String,
}
