//! What the prompt remembers from one entry to the next.

use std::path::PathBuf;

use s_res_report::{Failure, Message, Report};
use s_res_session::{Limits, Session, Source, Syntax};

use super::lines::Lines;
use crate::cli::console::Console;
use crate::cli::flags::Language;
use crate::cli::output::Output;

pub struct Repl<'c> {
    pub session: Session,
    pub console: &'c Console,
    pub output: Output,
    pub lines: Lines,
    pub path: Option<PathBuf>,
    pub language: Language,
    pub limits: Limits,
    /// The files that were read after the first.
    pub consulted: Vec<PathBuf>,
    /// The clauses typed in, which a reload keeps.
    pub added: Vec<Source>,
    /// The last goal, its last answer, and the variables taken in its tree.
    pub goal: Option<String>,
    pub answer: Option<(usize, s_res_report::Answer)>,
    pub taken: Vec<String>,
    /// What `:save` draws.
    pub shown: Shown,
    /// Each query shows Prolog's search for it.
    pub is_tracing: bool,
    pub is_over: bool,
}

pub enum Shown {
    Nothing,
    /// The last goal's derivation, up to this many answers.
    Search(usize),
    Report(Box<Report>),
}

pub fn refusal(text: &str, hint: &str) -> Failure {
    Message::error(text).hint(hint).into()
}

impl Repl<'_> {
    pub fn is_sicp(&self) -> bool {
        self.session.syntax() == Syntax::Sicp
    }

    pub fn say(&mut self, text: &str) {
        self.is_over |= Output::stream(self.output.style, format!("{text}\n").as_bytes()).is_err();
    }

    pub fn add(&mut self, clauses: &str) -> Result<(), Failure> {
        let source = Source::new("<prompt>", clauses.trim());
        let count = self.session.extend(&source)?;
        self.added.push(source);
        self.taken.clear();
        self.lines.complete_with(&self.session);
        match count {
            _ if self.is_sicp() => self.say("\nAssertion added to data base."),
            0 => self.say("Done."),
            1 => self.say("Added 1 clause."),
            _ => self.say(&format!("Added {count} clauses.")),
        }
        Ok(())
    }
}
