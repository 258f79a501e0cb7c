//! `terminates`.

use std::path::PathBuf;

use clap::Args;
use s_res_report::{Body, Terminates, Termination};

use super::batch::Batch;
use super::console::Console;
use super::flags::Common;
use super::output::Done;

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

pub fn run(args: &Arguments, console: &Console) -> Done {
    let batch = Batch::new(&args.programs, &args.common)?;
    let decided = batch.ask(
        console,
        |session, budget| session.terminates(&args.mode, budget),
        |file, errors| vec![Termination::unread(file, errors)],
    );
    let mut results = Vec::new();
    for (own, warnings) in decided {
        warnings.iter().chain(own.iter().flat_map(|it| &it.errors)).for_each(|it| console.tell(it));
        results.extend(own);
    }
    batch.output.report(&Body::Terminates(Terminates { results }).into(), console)
}
