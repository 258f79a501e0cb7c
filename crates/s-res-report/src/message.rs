//! Errors and warnings, and places in a file.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Stop;

/// Lines and columns count from 1; columns count characters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
    /// The text of the line, unless it is very long.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// How many characters of the line are meant.
    #[serde(default)]
    pub length: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Message {
    pub severity: Severity,
    pub text: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub place: Option<Box<Place>>,
    /// How to mend it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
}

impl Message {
    pub fn new(severity: Severity, text: impl Into<String>) -> Self {
        Self { severity, text: text.into(), place: None, hint: None }
    }

    pub fn error(text: impl Into<String>) -> Self {
        Self::new(Severity::Error, text)
    }

    pub fn at(self, place: impl Into<Option<Place>>) -> Self {
        Self { place: place.into().map(Box::new), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

/// Why a command has no report.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Failure {
    pub messages: Vec<Message>,
    /// The input is good, but a limit came first.
    pub is_limit: bool,
}

impl Failure {
    pub fn limit(message: Message) -> Self {
        Self { messages: vec![message], is_limit: true }
    }
}

impl From<Message> for Failure {
    fn from(message: Message) -> Self {
        Self { messages: vec![message], is_limit: false }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::limit(Message::error(stop.advice().unwrap_or("the work ended early")))
    }
}
