//! A query at the prompt: its answers come on request.

use std::ops::ControlFlow;

use s_res_render::harmless;
use s_res_render::text::{self, Style};
use s_res_report::{Answer, Body, Derive, Failure, Message, Severity, Status};
use s_res_session::{DeriveOptions, Detail, Progress};

use super::lines::{Line, Lines};
use super::state::{Repl, Shown};
use crate::cli::output::Output;

/// The book's loop prints all results, but they may never end.
const SICP_BATCH: usize = 50;

pub fn asks_for_more(line: &str) -> bool {
    matches!(line.trim(), ";" | "try-again" | "(try-again)")
}

/// The short form of an answer.
fn brief(answer: &Answer, is_sicp: bool) -> String {
    let definitions =
        answer.bindings.iter().chain(answer.lemmas.iter().flat_map(|lemma| &lemma.definitions));
    let parts: Vec<_> = definitions
        .map(|(name, term)| format!("{name} = {term}"))
        .chain(answer.constraints.iter().cloned())
        .collect();
    if is_sicp {
        answer.goal.clone()
    } else if parts.is_empty() {
        "true".to_owned()
    } else {
        parts.join(",\n")
    }
}

/// Reads whether the search should go on. Any other input is left for the prompt.
fn wants_more(lines: &mut Lines, is_sicp: bool, show_proof: impl Fn()) -> bool {
    loop {
        match if is_sicp { lines.read("") } else { lines.read_reply("more? (; or Enter) ") } {
            Line::Text(line) if asks_for_more(&line) => return true,
            Line::Text(line) if line.trim() == ":proof" => show_proof(),
            Line::Text(line) if matches!(line.trim(), "" | ".") => return false,
            Line::Interrupted => return false,
            other => {
                lines.unread(other);
                return false;
            }
        }
    }
}

pub fn show_proof(number: usize, answer: &Answer, style: Style) {
    let mut text = Vec::new();
    let _ =
        text::answer(&mut text, number, answer, style).and_then(|()| Output::stream(style, &text));
}

impl Repl<'_> {
    pub(super) fn query(&mut self, goal: &str) -> Result<(), Failure> {
        let (is_sicp, style, console) = (self.is_sicp(), self.output.style, self.console);
        let (options, mut is_mid_line) = (
            DeriveOptions { answers: None, detail: Detail::Brief, ..DeriveOptions::default() },
            false,
        );
        let write = |text: &str| Output::stream(style, harmless(text).as_bytes()).is_ok();
        if is_sicp {
            self.say("\n;;; Query results:");
        }
        let Self { session, lines, .. } = self;
        let mut report =
            session.derive(goal, &options, &mut console.budget(self.limits), &mut |progress| {
                let goes_on = match progress {
                    Progress::Warning(message) => {
                        console.tell(message);
                        true
                    }
                    Progress::Note(_) => true,
                    Progress::Printed(text) => {
                        is_mid_line = !text.ends_with('\n');
                        write(text)
                    }
                    Progress::Answer { answer, number, is_last } => {
                        let start = if std::mem::take(&mut is_mid_line) { "\n" } else { "" };
                        let pauses = !is_last && (!is_sicp || number % SICP_BATCH == 0);
                        let end = if is_sicp && pauses {
                            "\n;;; There may be more: type try-again"
                        } else if !is_sicp && is_last {
                            "."
                        } else {
                            ""
                        };
                        write(&format!("{start}{}{end}\n", brief(answer, is_sicp)))
                            && (!pauses
                                || wants_more(lines, is_sicp, || show_proof(number, answer, style)))
                    }
                };
                if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
        let Body::Derive(derive) = &mut report.body else { return Ok(()) };
        if is_mid_line {
            self.say("");
        }
        (self.goal, self.taken, self.shown) =
            (Some(goal.to_owned()), Vec::new(), Shown::Search(derive.answers.len().max(1)));
        self.conclude(derive);
        if self.session.has_changed_clauses {
            let text = "the next query starts from the clauses as they were before this one";
            let hint = "`:- Goal.` runs a goal as a directive, and keeps its changes";
            self.console.tell(&Message::new(Severity::Note, text).hint(hint));
        }
        self.answer = derive.answers.pop().map(|answer| (derive.answers.len() + 1, answer));
        derive.error.take().map_or(Ok(()), |error| Err(error.into()))
    }

    /// Says why a goal holds or fails; with `is_full`, leaving nothing out.
    pub(super) fn why(&mut self, goal: String, is_full: bool) -> Result<(), Failure> {
        let options = DeriveOptions {
            answers: Some(1),
            detail: Detail::Brief,
            full: is_full,
            ..DeriveOptions::default()
        };
        let report = self.console.working(self.limits, |budget| {
            self.session.derive(&goal, &options, budget, &mut |_| ControlFlow::Continue(()))
        })?;
        if let Body::Derive(Derive { error: Some(error), .. }) = report.body {
            return Err(error.into());
        }
        let was_full = std::mem::replace(&mut self.output.style.full, is_full);
        let written = self.output.report(&report, self.console);
        (self.goal, self.shown, self.output.style.full) = (Some(goal), Shown::Search(1), was_full);
        written.map(drop)
    }

    fn conclude(&mut self, derive: &Derive) {
        let advice = derive.advice().map(|advice| Message::new(Severity::Note, advice));
        let runaway = derive.runaway.as_ref().map(|it| {
            let text = format!("{} keeps calling itself: {}, …", it.predicate, it.calls.join(", "));
            Message::new(Severity::Note, text).at(it.place.clone())
        });
        derive.notes.iter().chain(&runaway).chain(&advice).for_each(|note| self.console.tell(note));
        match derive.status {
            _ if self.is_sicp() || derive.error.is_some() => {}
            Status::Failed => self.say("false. (:why says why not)"),
            Status::Unknown => self.say("unknown."),
            _ if derive.complete => self.say("No more answers."),
            _ => {}
        }
    }
}
