//! The report of `test`.

use serde::{Deserialize, Serialize};

use crate::{Derive, Outcome, Place};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Tests {
    pub tests: Vec<Tested>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum TestVerdict {
    Passed,
    Failed,
    Skipped,
    /// A limit came first, or it reached what s-res lacks.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Tested {
    pub name: String,
    pub unit: String,
    pub verdict: TestVerdict,
    pub place: Place,
    /// Why it has not passed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The search that went wrong, with its proof or its why-not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub search: Option<Derive>,
}

impl Tests {
    pub fn outcome(&self) -> Outcome {
        let outcome = |test: &Tested| match test.verdict {
            TestVerdict::Failed => Outcome::No,
            TestVerdict::Unknown => Outcome::Unknown,
            _ => Outcome::Yes,
        };
        self.tests.iter().map(outcome).max().unwrap_or(Outcome::Yes)
    }
}
