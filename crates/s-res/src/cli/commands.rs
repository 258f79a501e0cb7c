//! One function for each command.

use std::path::{Path, PathBuf};

use s_res_report::{Body, Checked, Failure, Message, Report};
use s_res_session::{
    Budget, Loading, ModelOptions, Question, RewriteOptions, Session, Syntax, TraceOptions,
};

use super::args::{self, Command};
use super::batch::Batch;
use super::console::Console;
use super::flags::Common;
use super::output::{Done, Output, print};
use super::{derive, explore, input, manual, repl};

/// A report may be far larger than its program.
const MAX_REPORT_BYTES: usize = 1 << 30;

pub fn run(command: Command, console: &Console) -> Done {
    match command {
        Command::Derive(args) => derive::run(&args, console),
        Command::Rewrite(args) => rewrite(&args, console),
        Command::Expand(args) => expand(&args, console),
        Command::Trace(args) => trace(&args, console),
        Command::Components(args) => {
            on_program(&args.program, None, &args.common, console, |session, output, budget| {
                session.components(output.detail(), budget)
            })
        }
        Command::Transform(args) => {
            on_program(&args.program, None, &args.common, console, |session, _, _| {
                session.transform()
            })
        }
        Command::Test(args) => test(&args, console),
        Command::Check(args) => check(&args, console),
        Command::Terminates(args) => super::terminates::run(&args, console),
        Command::Model(args) => model(&args, console),
        Command::Verify(args) => verify(&args, console),
        Command::Repl(args) => repl::run(&args, console),
        Command::Explore(args) => explore::run(args, console),
        Command::Term(args) => on_terms([args.term], &args.common, console, |[term], syntax| {
            s_res_session::term(term, syntax)
        }),
        Command::Unify(args) => {
            on_terms([args.first, args.second], &args.common, console, |[a, b], syntax| {
                s_res_session::unify(a, b, syntax)
            })
        }
        Command::Match(args) => {
            on_terms([args.first, args.second], &args.common, console, |[a, b], syntax| {
                s_res_session::matching(a, b, syntax)
            })
        }
        Command::Generalize(args) => {
            on_terms([args.first, args.second], &args.common, console, |[a, b], syntax| {
                s_res_session::generalize(a, b, syntax)
            })
        }
        Command::Completions { shell } => print(&manual::completions(shell)),
        Command::Man => print(&manual::page()),
        Command::Schema => print(Report::json_schema().as_bytes()),
    }
}

fn on_terms<const N: usize>(
    mut terms: [String; N],
    common: &Common,
    console: &Console,
    work: fn(&[String; N], Syntax) -> Result<Report, Failure>,
) -> Done {
    let output = Output::new(&common.output, &[])?;
    for term in terms.iter_mut().filter(|term| *term == "-") {
        *term = input::source(Path::new("-"), console)?.text().to_owned();
    }
    output.report(&work(&terms, common.language.of(None))?, console)
}

fn on_program(
    path: &Path,
    second: Option<&str>,
    common: &Common,
    console: &Console,
    work: impl FnOnce(&mut Session, &mut Output, &mut Budget) -> Result<Report, Failure>,
) -> Done {
    let mut output = Output::new(&common.output, &[path])?;
    let mut session = input::program(path, second, (common.language, common.limits), console)?;
    let report = console.working(common.limits, |budget| work(&mut session, &mut output, budget));
    session.take_warnings().iter().for_each(|warning| console.tell(warning));
    let report = report?;
    let outcome = output.report(&report, console)?;
    match &report.body {
        Body::Model(model) => output.advise(model.stop, console),
        Body::Trace(trace) => {
            trace.stop.into_iter().for_each(|stop| output.advise(stop, console));
            trace.error.iter().for_each(|error| console.tell(error));
        }
        _ => {}
    }
    Ok(outcome)
}

fn rewrite(args: &args::Rewrite, console: &Console) -> Done {
    on_program(&args.program, Some(&args.goal), &args.common, console, |session, output, budget| {
        output.frame(args.depth, args.full);
        let options = RewriteOptions {
            via: args.via.clone(),
            subst: args.subst.clone(),
            depth: args.depth,
            full: args.full,
            thorough: args.thorough,
            detail: output.detail(),
            ..RewriteOptions::default()
        };
        session.rewrite(&args.goal, &options, budget)
    })
}

fn expand(args: &args::Expand, console: &Console) -> Done {
    const DEPTH: usize = 2;
    on_program(&args.program, Some(&args.goal), &args.common, console, |session, output, budget| {
        output.frame(args.depth, args.full);
        session.expand(&args.goal, args.depth.unwrap_or(DEPTH), args.full, output.detail(), budget)
    })
}

fn trace(args: &args::Trace, console: &Console) -> Done {
    on_program(&args.program, Some(&args.goal), &args.common, console, |session, output, budget| {
        output.frame(args.depth, args.full);
        output.style.full = args.full;
        let usual = if args.full { TraceOptions::full() } else { TraceOptions::default() };
        let args::Trace { depth, answers, beside, .. } = *args;
        let options = TraceOptions { depth, answers, beside, detail: output.detail(), ..usual };
        session.trace(&args.goal, &options, budget)
    })
}

fn test(args: &args::Test, console: &Console) -> Done {
    let beside =
        Some(args.program.with_extension("plt")).filter(|it| args.files.is_empty() && it.is_file());
    let paths: Vec<_> = [&args.program]
        .into_iter()
        .chain(&args.files)
        .chain(&beside)
        .map(PathBuf::as_path)
        .collect();
    let output = Output::new(&args.common.output, &paths)?;
    let sources =
        paths.iter().map(|path| input::source(path, console)).collect::<Result<_, _>>()?;
    let syntax = args.common.language.of(Some(&args.program));
    let mut session = Session::open(sources, syntax, Loading::from_disk(args.common.limits))?;
    session.take_warnings().iter().for_each(|warning| console.tell(warning));
    let report =
        console.working(args.common.limits, |budget| session.test(output.detail(), budget))?;
    output.report(&report, console)
}

fn model(args: &args::Model, console: &Console) -> Done {
    let files: Vec<_> =
        args.params.iter().chain(&args.satisfied_by).map(PathBuf::as_path).collect();
    Output::new(&args.common.output, &files)?;
    let read = |path: &Option<PathBuf>| {
        path.as_deref().map(|path| input::source(path, console)).transpose()
    };
    let (parameters, candidate) = (read(&args.params)?, read(&args.satisfied_by)?);
    let question = match (&args.goal, &args.why, &candidate) {
        (Some(goal), ..) => Question::Instances(goal),
        (_, Some(atom), _) => Question::Why(atom),
        (.., Some(candidate)) => Question::SatisfiedBy(candidate),
        _ => Question::Whole,
    };
    on_program(
        &args.program,
        args.goal.as_deref(),
        &args.common,
        console,
        |session, output, budget| {
            session.model(
                ModelOptions {
                    question,
                    parameters: parameters.as_ref(),
                    stages: args.stages,
                    detail: output.detail(),
                },
                budget,
            )
        },
    )
}

fn verify(args: &args::Verify, console: &Console) -> Done {
    Output::new(&args.common.output, &[&args.report])?;
    if args.program.extension().is_some_and(|extension| extension == "json")
        && Syntax::of_path(&args.report).is_some()
    {
        return Err(Message::error("the arguments seem to be swapped")
            .hint("the program comes first, and then the report")
            .into());
    }
    let (text, _) = match input::is_standard_input(&args.report) {
        true if input::is_standard_input(&args.program) => {
            return Err(Message::error("only one of the two can be standard input").into());
        }
        true => s_res_session::read("<stdin>", std::io::stdin().lock(), MAX_REPORT_BYTES)?,
        false => s_res_session::read(
            &args.report.display().to_string(),
            s_res_session::open(&args.report)?,
            MAX_REPORT_BYTES,
        )?,
    };
    let refusal = |reason| {
        Message::error(format!("{} is not a report: {reason}", text.name()))
            .hint("make one with `-f json` on derive, check, terminates or model")
    };
    let report = Report::from_json(text.text()).map_err(refusal)?;
    drop(text);
    on_program(&args.program, None, &args.common, console, |session, _, budget| {
        Ok(session.verify(&report, args.unguarded, budget))
    })
}

fn check(args: &args::Check, console: &Console) -> Done {
    let batch = Batch::new(&args.programs, &args.common)?;
    let question =
        |session: &mut Session, budget: &mut Budget| session.check(args.goal.as_deref(), budget);
    let checked = batch.ask(console, question, Checked::unread);
    checked
        .iter()
        .flat_map(|(result, warnings)| warnings.iter().chain(&result.errors))
        .for_each(|message| console.tell(message));
    batch.output.report(
        &Body::Check(s_res_report::Check {
            results: checked.into_iter().map(|(result, _)| result).collect(),
        })
        .into(),
        console,
    )
}
