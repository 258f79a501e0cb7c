//! The command line: reads arguments and files, calls the session, and writes what comes back.

mod args;
mod batch;
mod commands;
mod console;
mod derive;
mod explore;
mod flags;
mod input;
mod manual;
mod output;
mod repl;
mod terminates;

use std::process::ExitCode;

use args::Cli;
use clap::FromArgMatches;
use clap::error::ErrorKind;
use console::Console;
use s_res_report::Outcome;

pub fn main() -> ExitCode {
    let cli = match manual::command().try_get_matches().and_then(|it| Cli::from_arg_matches(&it)) {
        Ok(cli) => cli,
        Err(error) => return usage(&error),
    };
    let console = Console::new(cli.quiet);
    let outcome = commands::run(cli.command, &console).unwrap_or_else(|failure| {
        failure.messages.iter().for_each(|message| console.tell(message));
        if failure.is_limit { Outcome::Unknown } else { Outcome::Error }
    });
    ExitCode::from(match outcome {
        Outcome::Yes => 0,
        Outcome::No => 1,
        Outcome::Error => 2,
        Outcome::Unknown => 3,
    })
}

fn usage(error: &clap::Error) -> ExitCode {
    let _ = error.print();
    let stray = error
        .get(clap::error::ContextKind::InvalidArg)
        .is_some_and(|argument| !argument.to_string().starts_with('-'));
    if error.kind() == ErrorKind::UnknownArgument && stray {
        let note = s_res_report::Message::new(
            s_res_report::Severity::Note,
            "a goal must be one argument, and the shell splits it at spaces",
        );
        Console::new(false).tell(&note.hint("put the whole goal in quotes, as in \"conn(a, c)\""));
    }
    ExitCode::from(if error.use_stderr() { 2 } else { 0 })
}
