//! The interactive prompt. In SICP's syntax it is the book's driver loop.

mod command;
mod completion;
mod files;
mod help;
mod inspect;
mod lines;
mod names;
mod query;
#[cfg(unix)]
mod relay;
mod state;

use lines::{Line, Lines};
use s_res_report::{Failure, Outcome};
use s_res_session::{Session, Source};
use state::{Repl, Shown};

use super::args;
use super::console::Console;
use super::flags::OutputArgs;
use super::input;
use super::output::{Done, Output};

pub fn run(args: &args::Repl, console: &Console) -> Done {
    let session = match &args.program {
        Some(path) => input::program(path, None, (args.language, args.limits), console)?,
        None => Session::open(
            vec![Source::new("<prompt>", "")],
            args.language.of(None),
            s_res_session::Loading::from_disk(args.limits),
        )?,
    };
    let (output, path) = (Output::new(&OutputArgs::default(), &[])?, args.program.clone());
    let (goal, answer, taken, added) = Default::default();
    let (language, limits) = (args.language, args.limits.into());
    let mut repl = Repl {
        session,
        console,
        output,
        lines: Lines::new(),
        path,
        language,
        limits,
        added,
        goal,
        answer,
        taken,
        shown: Shown::Nothing,
        consulted: Vec::new(),
        is_tracing: false,
        is_over: false,
    };
    repl.run();
    Ok(Outcome::Yes)
}

impl Repl<'_> {
    fn run(&mut self) {
        if self.lines.is_terminal() {
            self.say("Type a query, or :help. Ctrl-D ends.");
        }
        self.lines.complete_with(&self.session);
        while !self.is_over
            && let Some(entry) = self.read()
        {
            self.console.resume();
            let outcome = self.obey(entry.trim());
            self.complain(outcome);
        }
        self.lines.save_history();
    }

    /// One command, clause or query, however many lines it takes.
    fn read(&mut self) -> Option<String> {
        if self.is_sicp() {
            self.say("\n;;; Query input:");
        }
        let mut entry = String::new();
        loop {
            let prompt = match (self.is_sicp(), entry.is_empty()) {
                (true, _) => "",
                (_, true) => "?- ",
                _ => "|  ",
            };
            match self.lines.read(prompt) {
                Line::Text(line) => entry = entry + &line + "\n",
                Line::Interrupted => entry.clear(),
                Line::End => return Some(entry).filter(|entry| !entry.trim().is_empty()),
            }
            let (text, clauses) = (entry.trim(), entry.trim().strip_prefix(":add"));
            let is_word =
                query::asks_for_more(text) || (command::is_command(text) && clauses.is_none());
            match self.session.sentences(clauses.unwrap_or(text)).map(|sentences| sentences.len()) {
                None if !is_word => {}
                Some(0) if !is_word => {
                    entry.truncate(if clauses.is_some() { entry.len() } else { 0 })
                }
                _ => {
                    self.lines.remember(text);
                    return Some(entry);
                }
            }
        }
    }

    fn obey(&mut self, entry: &str) -> Result<(), Failure> {
        if query::asks_for_more(entry) {
            self.say(if self.is_sicp() {
                ";;; There are no more values"
            } else {
                "There is no search to go on with."
            });
            return Ok(());
        }
        if command::is_command(entry) {
            return self.command(entry);
        }
        let sentences = self.session.sentences(entry).unwrap_or_else(|| vec![entry]);
        // An error in one sentence does not lose those after it.
        for sentence in sentences {
            let outcome = if self.is_over { Ok(()) } else { self.sentence(sentence) };
            self.complain(outcome);
        }
        Ok(())
    }

    fn sentence(&mut self, sentence: &str) -> Result<(), Failure> {
        if sentence.trim() == "(exit)" {
            return self.command(":quit");
        }
        if let Some(commands) = names::as_commands(&mut self.session, sentence) {
            return commands.iter().try_for_each(|command| self.command(command.trim()));
        }
        match self.session.as_clause(sentence) {
            Some(clause) => self.add(&clause),
            None if self.is_tracing => self.trace(sentence),
            None => self.query(sentence),
        }
    }

    fn complain(&mut self, outcome: Result<(), Failure>) {
        let errors = outcome.err().into_iter().flat_map(|failure| failure.messages);
        let messages = self.session.take_warnings().into_iter().chain(errors);
        messages.for_each(|message| self.console.tell(&message));
    }
}
