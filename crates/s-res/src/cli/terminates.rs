//! `terminates`: many files in parallel, each with its own budget.

use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;
use s_res_report::{Body, Failure, Message, Terminates, Termination};
use s_res_session::{Budget, Loading, Session};

use super::console::Console;
use super::flags::Common;
use super::input;
use super::output::{Done, Output};

#[derive(Args)]
pub struct Arguments {
    /// Files and folders, or - for standard input
    #[arg(required = true, value_name = "PROGRAM")]
    pub programs: Vec<PathBuf>,
    /// Such as "app(i,o,o)": i is ground, o is any term; repeatable [default: the file's %query: line, or else each predicate's conditions]
    #[arg(long, allow_hyphen_values = true)]
    pub mode: Vec<String>,
    #[command(flatten)]
    pub common: Common,
}

type File = Result<PathBuf, (PathBuf, Message)>;

pub fn run(args: &Arguments, console: &Console) -> Done {
    let files = input::files(&args.programs);
    let paths: Vec<_> = files.iter().flatten().map(PathBuf::as_path).collect();
    let output = Output::new(&args.common.output, &paths)?;
    let decided: Vec<_> = console.working(args.common.limits, |budget| {
        let one = |file| decide(file, args, &mut budget.renewed());
        if files.len() == 1 {
            files.iter().map(one).collect()
        } else {
            files.par_iter().map(one).collect()
        }
    });
    let mut results = Vec::new();
    for (own, warnings) in decided {
        warnings.iter().chain(own.iter().flat_map(|it| &it.errors)).for_each(|it| console.tell(it));
        results.extend(own);
    }
    output.report(&Body::Terminates(Terminates { results }).into(), console)
}

/// The results for one file, and its warnings.
fn decide(file: &File, args: &Arguments, budget: &mut Budget) -> (Vec<Termination>, Vec<Message>) {
    let mut warnings = Vec::new();
    let (path, outcome) = match file {
        Ok(path) => (path, read_and_decide(path, args, budget, &mut warnings)),
        Err((path, error)) => (path, Err(error.clone().into())),
    };
    let unread =
        |failure: Failure| vec![Termination::unread(path.display().to_string(), failure.messages)];
    (outcome.unwrap_or_else(unread), warnings)
}

fn read_and_decide(
    path: &Path,
    args: &Arguments,
    budget: &mut Budget,
    warnings: &mut Vec<Message>,
) -> Result<Vec<Termination>, Failure> {
    let (source, warning) = input::text(path)?;
    let mut session = Session::open(
        vec![source],
        args.common.language.of(Some(path)),
        Loading::from_disk(budget.limits),
    )?;
    let results = session.terminates(&args.mode, budget);
    warnings.extend(warning.into_iter().chain(session.take_warnings()));
    results
}
