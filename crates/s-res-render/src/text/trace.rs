//! An SLD tree as text.

use std::io::{self, Write};

use s_res_report::{Leaf, Trace, TraceAnswer, TraceEnd, TraceNode, TraceStep};

use super::derive::{answer, conclusion};
use super::outline::{Line, sequence};
use super::style::Style;
use super::trees::notes;
use crate::words::{counted, equations, mapping, provisos, shortened};

/// An answer, by what it binds.
pub fn stated(answer: &TraceAnswer) -> String {
    let bound = (!answer.bindings.is_empty()).then(|| equations(&answer.bindings));
    let parts: Vec<_> = bound.into_iter().chain(answer.constraints.iter().cloned()).collect();
    if parts.is_empty() { "true".to_owned() } else { parts.join(", ") }
}

/// What the whole search comes to, in a sentence.
pub fn ending(trace: &Trace) -> String {
    let count = trace.answers.len();
    let found = if count == 0 { "no answer".to_owned() } else { counted(count, "answer") };
    let then = match trace.end {
        TraceEnd::Exhausted if !trace.complete => "; some branches are shown only in part",
        TraceEnd::Exhausted => ", and its search ends",
        TraceEnd::Answers => ", and has more to try",
        TraceEnd::Loop => ", and then runs on for ever",
        TraceEnd::Infinite => " as far as it was followed, in a tree that has no end",
        TraceEnd::Depth => " before a branch that goes on below the depth",
        TraceEnd::Size => " in the part of its search that is shown",
        TraceEnd::Limit => " before a limit is reached",
        TraceEnd::Error => " before an error stops the trace",
    };
    format!("Prolog finds {found}{then}.")
}

fn line(node: &TraceNode, style: Style) -> Line {
    let goals = if node.goals.is_empty() {
        "□".to_owned()
    } else {
        shortened(&node.goals.join(", "), if style.full { usize::MAX } else { 100 })
    };
    let text = match node.outcome {
        Some(Leaf::Answer) => format!("✓ {}", node.answer.as_ref().map(stated).unwrap_or_default()),
        // An inner search that succeeds is left by failing, but a cross would mislead.
        Some(Leaf::Failed) if node.goals.is_empty() => goals,
        Some(Leaf::Failed) => format!("✗ {goals}"),
        Some(Leaf::Pruned) => format!("✂ {goals}"),
        Some(Leaf::Open) => format!("○ {goals}"),
        None => goals,
    };
    let paint = |text: &str| match node.outcome {
        Some(Leaf::Answer) => style.good(text),
        Some(Leaf::Failed) => style.bad(text),
        Some(Leaf::Pruned) => style.faint(text),
        Some(Leaf::Open) => style.open(text),
        None => style.plain(text),
    };
    let by = match (node.clause.zip(node.line), node.by) {
        (Some((clause, line)), _) => format!("clause {clause}, line {line}"),
        (_, TraceStep::Cut) => "cut".to_owned(),
        (_, TraceStep::Inner) => "inner search".to_owned(),
        _ => String::new(),
    };
    let joined = |parts: &[&str], mark| {
        parts.iter().copied().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(mark)
    };
    let step = joined(&[&by, &mapping(&node.resolvent)], ": ");
    let back = if node.backtracked { "backtrack" } else { "" };
    let remark = joined(&[back, &step, node.reason.as_deref().unwrap_or_default()], "; ");
    Line::new(node.parent, &(text + &provisos(&node.equations)), paint, remark)
}

pub fn trace(out: &mut dyn Write, trace: &Trace, style: Style) -> io::Result<()> {
    sequence(out, trace.nodes.iter().map(|node| line(node, style)).collect(), style)?;
    writeln!(out, "\n{}", style.strong(ending(trace)))?;
    let advice = match trace.end {
        TraceEnd::Answers => Some("--answers asks for more"),
        TraceEnd::Depth => Some("--depth shows more"),
        TraceEnd::Size if !style.full => Some("--full shows more"),
        TraceEnd::Loop | TraceEnd::Infinite if trace.derivation.is_none() => {
            Some("--beside shows what structural resolution finds")
        }
        _ => trace.stop.and_then(|stop| stop.advice()),
    };
    advice
        .into_iter()
        .try_for_each(|advice| writeln!(out, "{}", style.faint(format!("({advice})"))))?;
    notes(out, &trace.notes, style)?;
    let Some(derive) = &trace.derivation else { return Ok(()) };
    writeln!(out, "\n{}", style.strong("By structural resolution"))?;
    derive.answers.iter().try_for_each(|found| answer(out, 1, found, style))?;
    conclusion(out, derive, 0, style)
}
