//! Results and errors.

use std::fmt;

use s_res_render::text::{self, Style};
use s_res_report::{Answer, Body, Failure, Message};

/// What a result amounts to; the command line's exit status says the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// An answer, a productive program, a complete model, a tree.
    Yes,
    /// Established: no answer exists, the program is not productive, the resolvent is null.
    No,
    /// A limit came first.
    Unknown,
    /// The program raised an error that nothing caught.
    Error,
}

/// A way to write a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people, without colour.
    Text,
    /// For programs; [`Report::from_json`] reads it back.
    Json,
    /// For Graphviz.
    Dot,
    /// A picture.
    Svg,
    /// For LaTeX's `forest` package.
    Tikz,
    /// One self-contained page.
    Html,
}

/// The result of one question.
#[derive(Clone, Debug, PartialEq)]
pub struct Report(pub(crate) s_res_report::Report);

impl Report {
    pub(crate) fn of(result: Result<s_res_report::Report, Failure>) -> Result<Self, Error> {
        result.map(Self).map_err(Error)
    }

    pub(crate) fn derived(&self) -> &[Answer] {
        if let Body::Derive(derive) = &self.0.body { &derive.answers } else { &[] }
    }

    /// Reads a report that this or an earlier release wrote.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        Self::of(
            s_res_report::Report::from_json(json)
                .map_err(|reason| Message::error(format!("this is not a report: {reason}")).into()),
        )
    }

    /// Yes, no or unknown.
    pub fn outcome(&self) -> Outcome {
        match self.0.outcome() {
            s_res_report::Outcome::Yes => Outcome::Yes,
            s_res_report::Outcome::No => Outcome::No,
            s_res_report::Outcome::Unknown => Outcome::Unknown,
            s_res_report::Outcome::Error => Outcome::Error,
        }
    }

    /// The goal's instances that a search found, or the true atoms of a model; otherwise nothing.
    pub fn answers(&self) -> Vec<&str> {
        match &self.0.body {
            Body::Derive(derive) => {
                derive.answers.iter().map(|answer| answer.goal.as_str()).collect()
            }
            Body::Model(model) => model.true_atoms.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// Fails only for a picture that would be too large, or that the result does not have.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        let format = match format {
            Format::Text => s_res_render::Format::Text,
            Format::Json => s_res_render::Format::Json,
            Format::Dot => s_res_render::Format::Dot,
            Format::Svg => s_res_render::Format::Svg,
            Format::Tikz => s_res_render::Format::Tikz,
            Format::Html => s_res_render::Format::Html,
        };
        // A caller has no way to open what is folded.
        let framing = s_res_render::Framing { is_full: true, ..Default::default() };
        Ok(s_res_render::render(&self.0, format, Style::default(), framing)
            .map_err(Error)?
            .into_string())
    }
}

/// Bad input, or a result too large to give. It displays as the command line's messages do.
#[derive(Clone, Debug)]
pub struct Error(pub(crate) Failure);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            self.0
                .messages
                .iter()
                .map(|message| text::message(message, Style::default()))
                .collect::<String>()
                .trim_end(),
        )
    }
}

impl std::error::Error for Error {}
