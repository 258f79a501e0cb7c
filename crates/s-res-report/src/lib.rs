//! Results as plain data. These types are the JSON format, and their comments are its schema.
//!
//! Internal to `s-res`: this Rust API may change in any release. The JSON may not: stored reports
//! must keep opening, so a field is never removed or renamed, and a new one needs a default.

mod check;
mod derive;
mod diagnosis;
mod evidence;
mod lines;
mod message;
mod model;
mod terminates;
mod tests;
mod trace;
mod trees;

pub use check::*;
pub use derive::*;
pub use diagnosis::*;
pub use evidence::*;
pub use lines::Lines;
pub use message::{Failure, Message, Place, Severity};
pub use model::*;
use serde::{Deserialize, Serialize};
pub use terminates::*;
pub use tests::*;
pub use trace::*;
pub use trees::*;

pub const SCHEMA: u32 = 1;

/// Variable names, each with a term, in a fixed order.
pub type Bindings = indexmap::IndexMap<String, String>;

/// What one command found. Terms are strings in the program's syntax, quoted so that they read
/// back. Trees are flat arrays in pre-order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(title = "s-res report"))]
pub struct Report {
    /// The version of this format.
    pub schema: u32,
    #[serde(flatten)]
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "command", rename_all = "lowercase")]
#[expect(clippy::large_enum_variant, reason = "a command makes one")]
pub enum Body {
    Term(TermTree),
    Unify(Unifier),
    Match(Unifier),
    Generalize(Generalization),
    Rewrite(Rewrite),
    Expand(Expand),
    Trace(Trace),
    Derive(Derive),
    Test(Tests),
    Check(Check),
    Terminates(Terminates),
    Transform(Transform),
    Model(Model),
    Components(Components),
    Verify(Verify),
}

/// What a result amounts to. Over several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Yes,
    Unknown,
    No,
    Error,
}

/// Why some work ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Stop {
    /// Nothing more exists.
    Exhausted,
    /// As many answers were found as were asked for.
    Answers,
    /// As many stages were run as were asked for.
    Stages,
    Steps,
    Time,
    Memory,
    Interrupted,
    /// A call depends on its own outcome through a negation or a cut.
    Negation,
    /// Unrolling coinductive cycles further has stopped giving new answers.
    Cycles,
    /// The program raised an error.
    Error,
}

impl Stop {
    /// Says which limit came first, and how to raise it.
    pub fn advice(self) -> Option<&'static str> {
        Some(match self {
            Self::Steps => "the limit on steps came first; --max-steps raises it",
            Self::Time => "the limit on time came first; --timeout raises it",
            Self::Memory => "the limit on memory came first; --max-memory raises it",
            Self::Interrupted => "the work was interrupted",
            _ => return None,
        })
    }
}

/// The result of `verify`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Verify {
    /// Whether all the evidence was checked and holds.
    pub verified: bool,
    /// What was checked and holds.
    pub accepted: Vec<String>,
    /// What is wrong.
    pub rejected: Vec<String>,
    /// What could not be checked.
    pub unchecked: Vec<String>,
    /// What `verified` rests on, beside the program.
    #[serde(default)]
    pub assumptions: Vec<String>,
    /// What the report takes as given, or claims without evidence by its nature.
    pub notes: Vec<String>,
}

impl From<Body> for Report {
    fn from(body: Body) -> Self {
        Self { schema: SCHEMA, body }
    }
}

impl Report {
    pub fn from_json(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Version {
            schema: u32,
        }
        match serde_json::from_str::<Version>(text).map_err(|error| error.to_string())?.schema {
            SCHEMA => serde_json::from_str(text).map_err(|error| error.to_string()),
            other => Err(format!("it has schema {other}, and this version reads schema {SCHEMA}")),
        }
    }

    /// The JSON Schema of all reports.
    pub fn json_schema() -> String {
        include_str!("schema.json").to_owned()
    }

    pub fn outcome(&self) -> Outcome {
        let decided = |holds| if holds { Outcome::Yes } else { Outcome::No };
        match &self.body {
            Body::Term(_) | Body::Generalize(_) | Body::Expand(_) | Body::Transform(_) => {
                Outcome::Yes
            }
            Body::Unify(unifier) | Body::Match(unifier) => decided(unifier.substitution.is_some()),
            Body::Rewrite(rewrite) => decided(!rewrite.tree.nodes.is_empty()),
            Body::Trace(trace) => trace.outcome(),
            Body::Derive(derive) => derive.outcome(),
            Body::Test(tests) => tests.outcome(),
            Body::Check(check) => {
                check.results.iter().map(Checked::outcome).max().unwrap_or(Outcome::Yes)
            }
            Body::Terminates(terminates) => terminates.outcome(),
            Body::Model(model) => model.outcome(),
            Body::Components(components) => decided(components.stratified),
            Body::Verify(verify) if verify.verified || !verify.rejected.is_empty() => {
                decided(verify.verified)
            }
            Body::Verify(_) => Outcome::Unknown,
        }
    }
}

fn is_false(flag: &bool) -> bool {
    !flag
}

/// The schema is a file, since deriving it would slow every build. `S_RES_BLESS=1` rewrites it.
#[test]
fn the_schema_is_that_of_the_types() {
    let derived = format!("{:#}\n", schemars::schema_for!(Report).as_value());
    match std::env::var_os("S_RES_BLESS") {
        Some(_) => std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/src/schema.json"), derived)
            .unwrap(),
        None => assert!(derived == include_str!("schema.json"), "run the tests with S_RES_BLESS=1"),
    }
}
