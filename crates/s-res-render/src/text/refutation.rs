//! Why a search that would not end has no further answer, as text.

use std::io::{self, Write};

use s_res_report::{ClosedGoal, ClosedStep, Refutation};

use super::style::Style;
use crate::words::shortened;

const SHOWN_GOALS: usize = 8;

/// A goal of the set in words. What it says of the answers is spelt out.
pub fn stated(goal: &ClosedGoal) -> String {
    goal.literals.iter().map(|literal| spelt(literal)).collect::<Vec<_>>().join(", ")
}

fn spelt(literal: &str) -> String {
    match literal.strip_prefix("'$other'([").and_then(|rest| rest.strip_suffix("])")) {
        Some(values) => format!("({values}) is a new answer"),
        None => literal.to_owned(),
    }
}

/// What is done to a goal.
pub fn step(goal: &ClosedGoal) -> String {
    let literal = |i: usize| shortened(&spelt(goal.literals.get(i).map_or("", String::as_str)), 80);
    match &goal.step {
        &ClosedStep::Unfold(i) if goal.cases.is_empty() => format!("{} fails", literal(i)),
        &ClosedStep::Unfold(i) => format!("unfold {}", literal(i)),
        ClosedStep::Compare(a, b) => format!("{a} and {b} differ, or are equal"),
        ClosedStep::Model(i) => format!("false in model {}", i.saturating_add(1)),
        ClosedStep::Sizes(i) => format!("impossible by sizes {}", i.saturating_add(1)),
    }
}

fn cases(goal: &ClosedGoal) -> String {
    let case = |(i, case): (usize, &s_res_report::ClosedCase)| {
        let name =
            case.clause.map_or_else(|| format!("case {}", i + 1), |it| format!("clause {it}"));
        format!("{name} leads to {}", case.goal.saturating_add(1))
    };
    let all: Vec<_> = goal.cases.iter().enumerate().map(case).collect();
    if all.is_empty() { String::new() } else { format!(": {}", shortened(&all.join(", "), 200)) }
}

/// The models and the relations between sizes, each with its name.
pub fn reasons(found: &Refutation) -> Vec<(String, &[String])> {
    let models = (1..).zip(&found.models).map(|(i, it)| (format!("Model {i}"), &it.text[..]));
    models
        .chain((1..).zip(&found.sizes).map(|(i, it)| (format!("Sizes {i}"), &it.text[..])))
        .collect()
}

pub fn refutation(out: &mut dyn Write, found: &Refutation, style: Style) -> io::Result<()> {
    let reasons = reasons(found);
    let write = |out: &mut dyn Write, lines: &[String]| {
        lines.iter().try_for_each(|line| writeln!(out, "    {}", style.plain(line)))
    };
    if let ([goal], [(_, lines)]) = (&found.goals[..], &reasons[..]) {
        writeln!(out, "  {}", style.strong("The search had not ended, but there is a reason"))?;
        write(out, lines)?;
        return write(out, &[format!("So nothing makes {} true.", shortened(&stated(goal), 200))]);
    }
    writeln!(
        out,
        "  {}",
        style.strong("The search had not ended, but these goals form a closed set")
    )?;
    write(
        out,
        &["A proof of one would hold a smaller proof of another, so none has a proof.".into()],
    )?;
    let shown =
        if style.full || found.goals.len() <= SHOWN_GOALS + 2 { usize::MAX } else { SHOWN_GOALS };
    for (number, goal) in (1..).zip(&found.goals).take(shown) {
        writeln!(out, "    {number}. {}", style.plain(shortened(&stated(goal), 200)))?;
        writeln!(out, "       {}", style.faint(step(goal) + &cases(goal)))?;
    }
    if let Some(hidden) = found.goals.len().checked_sub(shown) {
        writeln!(out, "    {}", style.faint(format!("… {hidden} more; --full shows all")))?;
    }
    for (name, lines) in reasons.into_iter().take(if style.full { usize::MAX } else { 2 }) {
        writeln!(out, "  {}", style.strong(name))?;
        write(out, lines)?;
    }
    Ok(())
}
