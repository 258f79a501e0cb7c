//! Productivity verdicts as text, in the manner of a compiler's messages.

use std::io::{self, Write};

use s_res_report::{Case, Check, Checked, Counter, Evidence, LoopStep, Message, Outcome, Severity};

use super::message::message;
use super::outline::{Line, outline};
use super::style::Style;
use crate::words::{counted, shell_word, shortened};

const SHOWN_STEPS: usize = 24;

pub fn verdict(checked: &Checked) -> &'static str {
    match checked.outcome() {
        Outcome::Yes => "productive",
        Outcome::No => "not productive",
        Outcome::Unknown => "unknown",
        Outcome::Error => "not checked",
    }
}

pub fn check(out: &mut dyn Write, check: &Check, style: Style) -> io::Result<()> {
    check.results.iter().try_for_each(|checked| file(out, checked, style))?;
    if check.results.len() > 1 {
        let count =
            |word| (check.results.iter().filter(|checked| verdict(checked) == word).count(), word);
        let counts = ["productive", "not productive", "unknown", "not checked"]
            .map(count)
            .into_iter()
            .filter(|(count, _)| *count > 0);
        writeln!(
            out,
            "\n{}: {}.",
            counted(check.results.len(), "file"),
            counts.map(|(count, word)| format!("{count} {word}")).collect::<Vec<_>>().join(", ")
        )?;
    }
    Ok(())
}

fn file(out: &mut dyn Write, checked: &Checked, style: Style) -> io::Result<()> {
    let word = match checked.outcome() {
        Outcome::Yes => style.good(verdict(checked)),
        Outcome::Unknown => style.open(verdict(checked)),
        _ => style.bad(verdict(checked)),
    };
    let scope = checked
        .goal
        .as_ref()
        .map_or_else(String::new, |goal| format!(", as far as {} reaches", shortened(goal, 80)));
    writeln!(out, "{}: {word}{}", style.strong(&checked.file), style.plain(scope))?;
    match &checked.evidence {
        None => Ok(()),
        Some(Evidence::Certificate { .. }) if checked.recursion.is_empty() => {
            writeln!(out, "  no predicate is recursive")
        }
        Some(Evidence::Certificate { .. }) => {
            checked.recursion.iter().try_for_each(|(name, why)| {
                writeln!(out, "  {}: {}", style.plain(name), style.plain(why))
            })
        }
        Some(Evidence::Undecided { components, cause }) => {
            components.iter().try_for_each(|names| {
                writeln!(
                    out,
                    "  not decided: the recursion of {}",
                    style.plain(shortened(&names.join(", "), 300))
                )
            })?;
            writeln!(out, "  {}", style.plain(cause))
        }
        Some(Evidence::Loop { goal, steps, cause }) => {
            fault(out, "rewriting can go round this loop for ever", steps.iter(), style)?;
            looping(out, goal, steps, style)?;
            advice(out, checked, goal, cause, 2 * steps.len() + 1, style)
        }
        Some(Evidence::Recurrence { goal, counters, cases, cause }) => {
            fault(out, "rewriting can go on for ever", cases.iter().map(|case| &case.step), style)?;
            recurrence(out, counters, cases, style)?;
            advice(out, checked, goal, cause, 12, style)
        }
    }
}

fn fault<'a>(
    out: &mut dyn Write,
    text: &str,
    mut steps: impl Iterator<Item = &'a LoopStep>,
    style: Style,
) -> io::Result<()> {
    write!(
        out,
        "{}",
        message(
            &Message::new(Severity::Note, text).at(steps.find_map(|step| step.place.clone())),
            style
        )
    )
}

fn by(step: &LoopStep) -> String {
    step.clause.zip(step.place.as_ref()).map_or_else(
        || "a meta-call".to_owned(),
        |(clause, place)| format!("clause {clause}, {place}"),
    )
}

fn looping(out: &mut dyn Write, goal: &str, steps: &[LoopStep], style: Style) -> io::Result<()> {
    let line = |text: String, remark| {
        Line::new(None, &shortened(&text, 160), |text| style.plain(text), remark)
    };
    let mut lines = vec![line(format!("  {goal}"), String::new())];
    for (i, step) in steps.iter().enumerate() {
        if i < SHOWN_STEPS || i + 1 == steps.len() {
            lines.push(line(format!("→ {}", step.atom), by(step)));
        } else if i == SHOWN_STEPS {
            lines.push(line(format!("  … {} more", steps.len() - 1 - i), String::new()));
        }
    }
    writeln!(out, "  {} the last goal is an instance of the first", style.strong("The loop:"))?;
    outline(out, "    ", &lines, style)
}

fn recurrence(
    out: &mut dyn Write,
    counters: &[Counter],
    cases: &[Case],
    style: Style,
) -> io::Result<()> {
    writeln!(out, "  {} each goal of these forms rewrites to another", style.strong("The cases:"))?;
    let line = |case: &Case| {
        Line::new(
            None,
            &format!("{} → {}", case.pattern, case.step.atom),
            |text| style.plain(text),
            by(&case.step),
        )
    };
    outline(out, "    ", &cases.iter().take(SHOWN_STEPS).map(line).collect::<Vec<_>>(), style)?;
    for (i, counter) in counters.iter().enumerate() {
        let names: std::collections::BTreeSet<_> = cases
            .iter()
            .flat_map(|case| &case.counters)
            .filter(|(_, own)| **own == i)
            .map(|(name, _)| name.as_str())
            .collect();
        let names = names.into_iter().collect::<Vec<_>>().join(", ");
        writeln!(
            out,
            "    {}",
            style.plain(format!(
                "where the counters ({names}) are {} inside any number of {}",
                counter.base, counter.context
            ))
        )?;
    }
    Ok(())
}

fn advice(
    out: &mut dyn Write,
    checked: &Checked,
    goal: &str,
    cause: &str,
    depth: usize,
    style: Style,
) -> io::Result<()> {
    writeln!(out, "  {} {}.", style.strong("The cause:"), style.plain(cause))?;
    let depth = if depth > 3 { format!(" --depth {}", depth.min(12)) } else { String::new() };
    writeln!(
        out,
        "  {} s-res rewrite {} {}{depth}",
        style.strong("To see the infinite tree:"),
        style.plain(shell_word(&checked.file)),
        style.plain(shell_word(goal))
    )
}
