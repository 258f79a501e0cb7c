//! The text of `test`: each test that has not passed, and a count.

use std::io::{self, Write};

use s_res_report::{TestVerdict, Tested, Tests};

use super::derive::{answer, conclusion};
use super::message::message;
use super::style::Style;

const WORDS: [(TestVerdict, &str); 4] = [
    (TestVerdict::Passed, "passed"),
    (TestVerdict::Failed, "failed"),
    (TestVerdict::Skipped, "skipped"),
    (TestVerdict::Unknown, "unknown"),
];

pub fn tests(out: &mut dyn Write, Tests { tests }: &Tests, style: Style) -> io::Result<()> {
    tests.iter().try_for_each(|test| one(out, test, style))?;
    let count = |verdict| tests.iter().filter(|test| test.verdict == verdict).count();
    let counts = WORDS.iter().filter(|(verdict, _)| count(*verdict) > 0);
    let line = counts
        .map(|(verdict, word)| format!("{} {word}", count(*verdict)))
        .collect::<Vec<_>>()
        .join(", ");
    match (count(TestVerdict::Failed), count(TestVerdict::Unknown)) {
        (0, 0) => writeln!(out, "{}", style.good(format!("Yes: {line}."))),
        (0, _) => writeln!(out, "{}", style.open(format!("Unknown: {line}."))),
        _ => writeln!(out, "{}", style.bad(format!("No: {line}."))),
    }
}

fn one(out: &mut dyn Write, test: &Tested, style: Style) -> io::Result<()> {
    let word = match test.verdict {
        TestVerdict::Passed => return Ok(()),
        TestVerdict::Failed => style.bad("failed"),
        TestVerdict::Skipped => style.faint("skipped"),
        TestVerdict::Unknown => style.open("unknown"),
    };
    let reason = test.reason.as_deref().unwrap_or_default();
    writeln!(
        out,
        "{word}: {}",
        style.plain(format!("{}:{}, at {}: {reason}", test.unit, test.name, test.place))
    )?;
    let Some(search) = &test.search else { return Ok(()) };
    match (&search.error, search.answers.first()) {
        (Some(error), _) => writeln!(out, "{}", message(error, style)),
        (_, Some(found)) => answer(out, 1, found, style),
        _ => conclusion(out, search, 0, style).and_then(|()| writeln!(out)),
    }
}
