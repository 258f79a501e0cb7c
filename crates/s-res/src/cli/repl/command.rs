//! The prompt's commands, which start with a colon.

use std::path::PathBuf;

use s_res_report::{Body, Check, Failure, Terminates};

use super::help::COMMANDS;
use super::query;
use super::state::{Repl, Shown, refusal};
use crate::cli::flags::OutputArgs;
use crate::cli::output::Output;

pub fn is_command(entry: &str) -> bool {
    entry.strip_prefix(':').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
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
            ":why" | ":whynot" | ":why-not" => self.why(self.goal_for(argument)?, false)?,
            ":attempts" => self.why(self.goal_for(argument)?, true)?,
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
            ":terminates" => {
                let modes = Vec::from_iter((!argument.is_empty()).then(|| argument.to_owned()));
                let results = self
                    .console
                    .working(self.limits, |budget| self.session.terminates(&modes, budget))?;
                self.show(Body::Terminates(Terminates { results }).into())?;
            }
            ":add" => self.add(argument)?,
            ":list" => self.list(argument.trim_end_matches('.'))?,
            ":trace" => self.trace(&self.goal_for(argument)?)?,
            ":tracing" => {
                self.is_tracing = argument.trim_end_matches('.') != "off";
                let state =
                    if self.is_tracing { "on: each query shows Prolog's search" } else { "off" };
                self.say(&format!("Tracing is {state}."));
            }
            ":model" => self.model(argument)?,
            ":consult" => self.consult(argument)?,
            ":reload" | ":load" => self.reload(argument)?,
            ":help" => {
                let commands: String = COMMANDS
                    .iter()
                    .map(|(usage, effect)| format!("\n  {usage:20}{effect}"))
                    .collect();
                self.say(&format!("Type a query. After an answer, ; or try-again asks for the next. Tab completes names.{commands}"));
            }
            ":quit" | ":q" => self.is_over = true,
            _ => return Err(refusal(&format!("there is no command {name}"), ":help lists them")),
        }
        Ok(())
    }

    fn save(&mut self, file: &str) -> Result<(), Failure> {
        if file.is_empty() {
            return Err(refusal(":save needs a file's name", "such as :save tree.svg"));
        }
        let args = OutputArgs { output: Some(file.into()), ..OutputArgs::default() };
        let output = Output::new(
            &args,
            &self.path.iter().chain(&self.consulted).map(PathBuf::as_path).collect::<Vec<_>>(),
        )?;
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
}
