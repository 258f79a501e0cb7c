//! `derive`, whose text is written as the answers arrive.

use std::io::{self, Write};
use std::ops::ControlFlow;

use s_res_render::text::{self, Style};
use s_res_render::{Format, Framing, harmless};
use s_res_report::{Answer, Body, Message, Severity};
use s_res_session::{DeriveOptions, Progress, Session};

use super::args;
use super::console::Console;
use super::input;
use super::output::{Done, Output};

/// Writes what happens during a search as text.
#[derive(Default)]
struct Transcript {
    out: Vec<u8>,
    notes: usize,
    is_mid_line: bool,
}

impl Transcript {
    fn add(&mut self, progress: &Progress, style: Style) -> io::Result<()> {
        match progress {
            Progress::Printed(printed) => {
                self.is_mid_line = !printed.ends_with('\n');
                self.out.write_all(harmless(printed).as_bytes())
            }
            Progress::Note(note) => {
                self.notes += 1;
                writeln!(self.on_new_line(), "{}", text::message(note, style))
            }
            Progress::Answer { answer, number, .. } => {
                text::answer(self.on_new_line(), *number, answer, style)
            }
            Progress::Warning(_) => Ok(()),
        }
    }

    /// Ends a line that the program has left open.
    fn on_new_line(&mut self) -> &mut Vec<u8> {
        self.out.extend(std::mem::take(&mut self.is_mid_line).then_some(b'\n'));
        &mut self.out
    }
}

pub fn run(args: &args::Derive, console: &Console) -> Done {
    let mut output = Output::new(&args.common.output, &[&args.program])?;
    output.style.full = args.full;
    output.framing = Framing { view: args.view, is_full: args.full, ..Framing::default() };
    if args.view.is_some() && !output.format.is_picture() {
        let text = "--view chooses what a picture shows, and this format is no picture";
        console.tell(&Message::new(Severity::Warning, text).hint("add -o proof.svg or -f svg"));
    }
    let mut session = input::program(
        &args.program,
        Some(&args.goal),
        (args.common.language, args.common.limits),
        console,
    )?;
    args.coinductive.iter().try_for_each(|indicator| session.make_coinductive(indicator))?;
    let script = |session: &mut Session, answers: &[Answer]| {
        let write = || {
            console.working(args.common.limits, |budget| session.rocq(&args.goal, answers, budget))
        };
        (output.format == Format::Rocq).then(write).transpose()
    };
    // What a script cannot express is refused before the search.
    script(&mut session, &[])?;
    let options = DeriveOptions {
        answers: Some(args.answers),
        strategy: args.search.map(Into::into),
        every_proof: args.every_proof,
        proofs: !args.no_proof,
        observe: args.observe,
        unguarded: args.unguarded,
        detail: output.detail(),
        full: args.full,
        seed: args.seed,
        input: Some(input::next_line),
    };
    let (is_text, streams) =
        (output.format == Format::Text, output.format == Format::Text && output.path.is_none());
    let (mut transcript, mut written) = (Transcript::default(), Ok(()));
    let report = console.working(args.common.limits, |budget| {
        session.derive(&args.goal, &options, budget, &mut |progress| {
            match progress {
                Progress::Warning(message) => console.tell(message),
                Progress::Printed(text) if !is_text => console.print(&harmless(text)),
                _ if is_text => written = transcript.add(&progress, output.style),
                _ => {}
            }
            if streams && !transcript.out.is_empty() {
                written = console
                    .aside(|| Output::stream(output.style, &std::mem::take(&mut transcript.out)));
            }
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })
    })?;
    output.judge(written)?;
    let Body::Derive(derive) = &report.body else { return Ok(report.outcome()) };
    if is_text {
        output.write(|out| {
            out.write_all(transcript.on_new_line())?;
            text::conclusion(out, derive, transcript.notes, output.style)
        })?;
    } else {
        derive.notes.iter().for_each(|note| console.tell(note));
        match script(&mut session, &derive.answers)? {
            Some(script) => output.write(|out| out.write_all(script.as_bytes()))?,
            None => _ = output.report(&report, console)?,
        }
    }
    match derive.advice().filter(|&advice| Some(advice) != derive.stop.advice()) {
        Some(advice) if !is_text => console.tell(&Message::new(Severity::Note, advice)),
        Some(_) => {}
        None => output.advise(derive.stop, console),
    }
    derive.error.iter().for_each(|error| console.tell(error));
    Ok(report.outcome())
}
