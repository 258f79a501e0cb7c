//! What the prompt shows besides answers: trees, traces, models and clauses.

use std::ops::ControlFlow;

use s_res_render::harmless;
use s_res_report::{Body, Failure, Report};
use s_res_session::{DeriveOptions, Detail, ModelOptions, Question, RewriteOptions, TraceOptions};

use super::state::{Repl, Shown, refusal};

impl Repl<'_> {
    pub fn goal_for(&self, argument: &str) -> Result<String, Failure> {
        Some(argument.to_owned())
            .filter(|goal| !goal.is_empty())
            .or_else(|| self.goal.clone())
            .ok_or_else(|| refusal("there is no goal yet", "ask a query first"))
    }

    pub fn show(&mut self, report: Report) -> Result<(), Failure> {
        self.output.report(&report, self.console)?;
        self.shown = Shown::Report(Box::new(report));
        Ok(())
    }

    pub fn search(
        &mut self,
        goal: &str,
        answers: usize,
        detail: Detail,
    ) -> Result<Report, Failure> {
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
    pub fn tree(&mut self, goal: String, via: Vec<String>) -> Result<(), Failure> {
        let options = RewriteOptions { via, detail: Detail::Brief, ..RewriteOptions::default() };
        let report = self
            .console
            .working(self.limits, |budget| self.session.rewrite(&goal, &options, budget))?;
        (self.goal, self.taken) = (Some(goal), options.via);
        self.show(report)
    }

    pub fn trace(&mut self, goal: &str) -> Result<(), Failure> {
        let options = TraceOptions { detail: Detail::Brief, ..TraceOptions::default() };
        let report = self
            .console
            .working(self.limits, |budget| self.session.trace(goal, &options, budget))?;
        let error = if let Body::Trace(trace) = &report.body { trace.error.clone() } else { None };
        (self.goal, self.taken, self.answer) = (Some(goal.to_owned()), Vec::new(), None);
        self.show(report)?;
        error.map_or(Ok(()), |error| Err(error.into()))
    }

    pub fn model(&mut self, goal: &str) -> Result<(), Failure> {
        let question = if goal.is_empty() { Question::Whole } else { Question::Instances(goal) };
        let options = ModelOptions { question, detail: Detail::Brief, ..ModelOptions::default() };
        let report =
            self.console.working(self.limits, |budget| self.session.model(options, budget))?;
        self.show(report)
    }

    /// `predicate` is a name, with or without its arity, or nothing for the whole program.
    pub fn list(&mut self, predicate: &str) -> Result<(), Failure> {
        let text = match predicate {
            "" => self.session.source().text().trim_end().to_owned(),
            _ => Some(self.session.listing(predicate).join("\n"))
                .filter(|clauses| !clauses.is_empty())
                .ok_or_else(|| {
                    refusal(&format!("there is no clause for {predicate}"), "listing. shows all")
                })?,
        };
        self.say(&harmless(&text));
        Ok(())
    }
}
