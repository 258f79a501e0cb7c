//! The prompt's commands, which start with a colon.

use std::ops::ControlFlow;
use std::path::PathBuf;

use s_res_report::{Body, Check, Failure, Message, Report};
use s_res_session::{DeriveOptions, Detail, RewriteOptions};

use super::help::COMMANDS;
use super::query;
use super::state::{Repl, Shown};
use crate::cli::args::OutputArgs;
use crate::cli::input;
use crate::cli::output::Output;

pub fn is_command(entry: &str) -> bool {
    entry.strip_prefix(':').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

fn refusal(text: &str, hint: &str) -> Failure {
    Message::error(text).hint(hint).into()
}

impl Repl<'_> {
    pub(super) fn command(&mut self, entry: &str) -> Result<(), Failure> {
        let (name, argument) = entry
            .split_once(char::is_whitespace)
            .map_or((entry.trim_end_matches('.'), ""), |(name, rest)| (name, rest.trim()));
        match name {
            ":proof" => {
                let (number, answer) = self.answer.as_ref().ok_or_else(|| {
                    refusal("the last query had no answer", "ask one, or try :why")
                })?;
                query::show_proof(*number, answer, self.output.style);
                self.shown = Shown::Search(*number);
            }
            ":why" | ":whynot" | ":why-not" => {
                let goal = self.goal_for(argument)?;
                let report = self.search(&goal, 1, Detail::Brief)?;
                self.output.report(&report, self.console)?;
                (self.goal, self.shown) = (Some(goal), Shown::Search(1));
            }
            ":tree" => self.tree(
                self.goal_for(argument)?,
                if argument.is_empty() { self.taken.clone() } else { Vec::new() },
            )?,
            ":take" if argument.is_empty() => {
                return Err(refusal(
                    ":take needs a variable",
                    "such as :take X6; :tree shows them",
                ));
            }
            ":take" => self.tree(
                self.goal_for("")?,
                [&self.taken[..], &[argument.trim_end_matches('.').to_owned()]].concat(),
            )?,
            ":undo" => {
                let (_, earlier) = self
                    .taken
                    .split_last()
                    .ok_or_else(|| refusal("no transition has been taken", ":take takes one"))?;
                self.tree(self.goal_for("")?, earlier.to_vec())?;
            }
            ":save" => self.save(argument)?,
            ":check" => {
                let checked =
                    self.console.working(self.limits, |budget| self.session.check(None, budget))?;
                self.show(Body::Check(Check { results: vec![checked] }).into())?;
            }
            ":add" => self.add(argument)?,
            ":list" => {
                let text =
                    s_res_render::harmless(self.session.source().text().trim_end()).into_owned();
                self.say(&text);
            }
            ":reload" | ":load" => self.reload(argument)?,
            ":help" => {
                let commands: String = COMMANDS
                    .iter()
                    .map(|(usage, effect)| format!("\n  {usage:16}{effect}"))
                    .collect();
                self.say(&format!("Type a query. After an answer, ; or try-again asks for the next. Tab completes names.{commands}"));
            }
            ":quit" | ":q" => self.is_over = true,
            _ => return Err(refusal(&format!("there is no command {name}"), ":help lists them")),
        }
        Ok(())
    }

    fn goal_for(&self, argument: &str) -> Result<String, Failure> {
        Some(argument.to_owned())
            .filter(|goal| !goal.is_empty())
            .or_else(|| self.goal.clone())
            .ok_or_else(|| refusal("there is no goal yet", "ask a query first"))
    }

    fn show(&mut self, report: Report) -> Result<(), Failure> {
        self.output.report(&report, self.console)?;
        self.shown = Shown::Report(Box::new(report));
        Ok(())
    }

    fn search(&mut self, goal: &str, answers: usize, detail: Detail) -> Result<Report, Failure> {
        let options = DeriveOptions { answers: Some(answers), detail, ..DeriveOptions::default() };
        let report = self.console.working(self.limits, |budget| {
            self.session.derive(goal, &options, budget, &mut |_| ControlFlow::Continue(()))
        })?;
        match report.body {
            Body::Derive(s_res_report::Derive { error: Some(error), .. }) => Err(error.into()),
            _ => Ok(report),
        }
    }

    /// Nothing changes unless the tree can be shown.
    fn tree(&mut self, goal: String, via: Vec<String>) -> Result<(), Failure> {
        let options = RewriteOptions { via, detail: Detail::Brief, ..RewriteOptions::default() };
        let report = self
            .console
            .working(self.limits, |budget| self.session.rewrite(&goal, &options, budget))?;
        (self.goal, self.taken) = (Some(goal), options.via);
        self.show(report)
    }

    fn save(&mut self, file: &str) -> Result<(), Failure> {
        if file.is_empty() {
            return Err(refusal(":save needs a file's name", "such as :save tree.svg"));
        }
        let args = OutputArgs { output: Some(file.into()), ..OutputArgs::default() };
        let output = Output::new(&args, self.path.as_deref().as_slice())?;
        let report = match &self.shown {
            Shown::Nothing => {
                return Err(refusal("there is nothing to save yet", "ask a query, or show a tree"));
            }
            Shown::Report(report) => (**report).clone(),
            &Shown::Search(answers) => {
                self.search(&self.goal_for("")?, answers, output.detail())?
            }
        };
        output.report(&report, self.console)?;
        self.say(&format!("Saved {}.", s_res_render::harmless(file)));
        Ok(())
    }

    /// A file with errors leaves the program as it was.
    fn reload(&mut self, file: &str) -> Result<(), Failure> {
        let path = Some(PathBuf::from(file))
            .filter(|_| !file.is_empty())
            .or_else(|| self.path.clone())
            .filter(|path| !input::is_standard_input(path));
        let path = path.ok_or_else(|| {
            refusal("there is no file to read again", "name one, as in :reload conn.pl")
        })?;
        let mut session = input::program(&path, None, self.language, self.console)?;
        if session.syntax() != self.session.syntax() {
            self.added.clear();
        }
        self.added.iter().try_for_each(|clauses| session.extend(clauses).map(drop))?;
        self.lines.complete_with(&session);
        self.say(&format!("Read {}.", s_res_render::harmless(session.source().name())));
        (self.session, self.path, self.taken) = (session, Some(path), Vec::new());
        Ok(())
    }
}
