//! What helps a reader to mend a program. None of it is evidence.

use serde::{Deserialize, Serialize};

use crate::{Message, Place, ProofNode, Stop, WhyNot, is_false};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Diagnosis {
    /// If the literal that failed is a negation: the proof of the negated goal.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub negated: Vec<ProofNode>,
    /// The occurs check or a cut, where that is to blame, and base cases that no call reaches.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub causes: Vec<Message>,
    /// The most general goal that was found to fail too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generalization: Option<String>,
    /// The clauses that the failure rests on. It stays, whatever is done to the rest of the program.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub slice: Vec<SlicedClause>,
    /// Attempts that fail at other literals, each as the path to its failure.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub others: Vec<WhyNot>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct SlicedClause {
    pub clause: u32,
    pub place: Place,
    pub head: String,
    pub body: Vec<SlicedLiteral>,
    /// It stands for so many more clauses of its predicate, which are not listed.
    #[serde(default)]
    pub more: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct SlicedLiteral {
    pub text: String,
    /// The goal fails without it, too.
    #[serde(default, skip_serializing_if = "is_false")]
    pub struck: bool,
}

/// A recursion that had not ended when a limit came.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Runaway {
    /// As `name/arity`.
    pub predicate: String,
    pub clause: u32,
    pub place: Place,
    /// The first calls of the chain, each as it was made.
    pub calls: Vec<String>,
    /// Each call is further from ending than the last, so a larger limit is not advised.
    #[serde(default, skip_serializing_if = "is_false")]
    pub diverges: bool,
}

/// Why a negation in a proof holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Negation {
    /// The goal that it negates.
    pub goal: String,
    pub why_not: WhyNot,
}

/// One line of the reason why an atom of a model is false or undefined.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Ground {
    pub id: usize,
    pub parent: Option<usize>,
    /// An atom, or the literal that keeps a clause from giving the atom above.
    pub literal: String,
    /// The clause that it stands in, or that makes it true.
    pub clause: Option<u32>,
    pub remark: String,
}

impl crate::Derive {
    /// Says which limit came first, and how to raise it if that could help.
    pub fn advice(&self) -> Option<&'static str> {
        let diverges = self.runaway.as_ref().is_some_and(|runaway| runaway.diverges);
        Some(match self.stop {
            Stop::Steps if diverges => {
                "a recursion moves away from its end, so --max-steps is unlikely to help"
            }
            Stop::Time if diverges => {
                "a recursion moves away from its end, so --timeout is unlikely to help"
            }
            Stop::Memory if diverges => {
                "a recursion moves away from its end, so --max-memory is unlikely to help"
            }
            stop => return stop.advice(),
        })
    }
}
