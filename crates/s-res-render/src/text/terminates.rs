//! Termination verdicts as text.

use std::io::{self, Write};

use s_res_report::{
    CallPattern, LoopCase, LoopClause, LoopWitness, Outcome, Terminates, Termination,
    TerminationCertificate, TerminationEvidence as Evidence, VariableKind,
};

use super::style::Style;
use crate::words::{counted, harmless, shell_word, shortened};

const SHOWN_CALLS: usize = 24;
/// Of the clauses of one predicate that are struck out whole.
const SHOWN_STRUCK: usize = 4;
const WORDS: [&str; 4] = ["terminates", "does not terminate", "unknown", "not checked"];

pub fn verdict(result: &Termination) -> &'static str {
    match result.outcome() {
        Outcome::Yes => WORDS[0],
        Outcome::No => WORDS[1],
        Outcome::Unknown => WORDS[2],
        Outcome::Error => WORDS[3],
    }
}

/// The file, or the file and the mode.
pub fn subject(result: &Termination) -> String {
    result
        .mode
        .as_ref()
        .map_or_else(|| result.file.clone(), |mode| format!("{}: {mode}", result.file))
}

pub fn terminates(out: &mut dyn Write, report: &Terminates, style: Style) -> io::Result<()> {
    if report.results.is_empty() {
        return writeln!(out, "The program has no predicates.");
    }
    for results in report.results.chunk_by(|a, b| a.file == b.file) {
        match results[0].predicate {
            Some(_) => conditions(out, results, style)?,
            None => results.iter().try_for_each(|result| one(out, result, style))?,
        }
    }
    let asked: Vec<_> = report.results.iter().filter(|it| it.predicate.is_none()).collect();
    if asked.len() > 1 {
        let count = |(word, label)| (asked.iter().filter(|it| verdict(it) == word).count(), label);
        let labels = ["terminating", "non-terminating", WORDS[2], WORDS[3]];
        let counts = WORDS.into_iter().zip(labels).map(count).filter(|it| it.0 > 0);
        let counts: Vec<_> = counts.map(|(count, label)| format!("{count} {label}")).collect();
        writeln!(out, "\n{}: {}.", counted(asked.len(), "mode"), counts.join(", "))?;
    }
    Ok(())
}

fn painted(outcome: Outcome, word: &str, style: Style) -> String {
    match outcome {
        Outcome::Yes => style.good(word),
        Outcome::Unknown => style.open(word),
        _ => style.bad(word),
    }
}

/// A verdict, its words, and the modes that have it.
type Group = (Outcome, &'static str, String);

/// For each predicate, its modes by their verdict.
pub fn grouped(results: &[Termination]) -> Vec<(&str, Vec<Group>)> {
    let mode = |it: &Termination| {
        it.mode.clone().unwrap_or_default() + if it.assumptions.is_empty() { "" } else { "*" }
    };
    let modes = |same: &[Termination]| {
        let label = match same[0].outcome() {
            Outcome::Yes => "ends for",
            Outcome::No => "loops for",
            _ => "unknown for",
        };
        (same[0].outcome(), label, same.iter().map(mode).collect::<Vec<_>>().join(", "))
    };
    let predicates = results.chunk_by(|a, b| a.predicate == b.predicate);
    predicates
        .map(|own| {
            (
                own[0].predicate.as_deref().unwrap_or_default(),
                own.chunk_by(|a, b| a.verdict == b.verdict).map(modes).collect(),
            )
        })
        .collect()
}

fn conditions(out: &mut dyn Write, results: &[Termination], style: Style) -> io::Result<()> {
    writeln!(out, "{}: i is a ground argument, o is any term", style.strong(&results[0].file))?;
    for (predicate, groups) in grouped(results) {
        let group = |(outcome, label, modes)| {
            format!("{} {}", painted(outcome, label, style), style.plain(modes))
        };
        let groups: Vec<_> = groups.into_iter().map(group).collect();
        writeln!(out, "  {} {}", style.plain(predicate), groups.join("; "))?;
    }
    match results.iter().flat_map(|it| &it.assumptions).next() {
        Some(assumption) => writeln!(out, "  * if {}", style.plain(assumption)),
        None => Ok(()),
    }
}

fn one(out: &mut dyn Write, result: &Termination, style: Style) -> io::Result<()> {
    let proviso: String = result.assumptions.iter().map(|it| format!(", if {it}")).collect();
    let colon = if matches!(result.outcome(), Outcome::Yes | Outcome::No) { "" } else { ":" };
    let word = painted(result.outcome(), verdict(result), style);
    writeln!(out, "{}{colon} {word}{}", style.strong(subject(result)), style.plain(proviso))?;
    if let Some(Evidence::Witness(found)) = &result.evidence {
        return witness(out, result, found, style);
    }
    reasons(result).iter().try_for_each(|line| writeln!(out, "  {}", style.plain(line)))
}

/// The evidence in a few lines, without a loop's query and slice.
pub fn reasons(result: &Termination) -> Vec<String> {
    match &result.evidence {
        None => Vec::new(),
        Some(Evidence::Undecided { cause }) => vec![cause.clone()],
        Some(Evidence::Certificate(found)) => certificate(found),
        Some(Evidence::Witness(found)) => {
            let lead = "each of these calls leads to another:";
            let cases = found
                .cases
                .iter()
                .take(SHOWN_CALLS)
                .map(|case| format!("  {}", goals(case, found)));
            [format!("{} → …", found.calls.join(" → ")), lead.to_owned()]
                .into_iter()
                .chain(cases)
                .collect()
        }
    }
}

/// What is known of the variables of a call.
pub fn binding(call: &CallPattern) -> String {
    let lists = [(&call.ground, "ground"), (&call.bounded, "bounded")]
        .into_iter()
        .filter(|it| !it.0.is_empty());
    lists
        .map(|(names, word)| format!("{} {word}", names.join(", ")))
        .collect::<Vec<_>>()
        .join(" and ")
}

fn certificate(found: &TerminationCertificate) -> Vec<String> {
    let mut lines = Vec::new();
    for call in &found.calls {
        let lists =
            [("whenever it is called, ", &call.invariants), ("in each answer, ", &call.answers)];
        let relations = lists
            .into_iter()
            .filter(|it| !it.1.is_empty())
            .map(|(lead, all)| lead.to_owned() + &all.join(" and "));
        let claims: Vec<_> = call.reason.clone().into_iter().chain(relations).collect();
        let with = Some(binding(call)).filter(|it| !it.is_empty()).map(|it| format!(" with {it}"));
        let line = format!(
            "{}{}: {}",
            shortened(&call.goal, 80),
            with.unwrap_or_default(),
            claims.join("; ")
        );
        lines.extend((!claims.is_empty() && !lines.contains(&line)).then_some(line));
    }
    let more = lines.len().saturating_sub(SHOWN_CALLS);
    lines.truncate(SHOWN_CALLS);
    lines.extend((more > 0).then(|| format!("… and {more} more")));
    lines.extend(lines.is_empty().then(|| {
        "with the arguments that it gets, no call leads back to one like itself".to_owned()
    }));
    lines
}

/// The goals of a case, in words.
pub fn goals(case: &LoopCase, witness: &LoopWitness) -> String {
    let mut kinds = Vec::<(VariableKind, Vec<&str>)>::new();
    for (name, &kind) in case.variables.iter().filter(|it| *it.1 != VariableKind::Any) {
        match kinds.iter_mut().find(|known| known.0 == kind) {
            Some(known) => known.1.push(name),
            None => kinds.push((kind, vec![name])),
        }
    }
    let words = |(kind, names): (VariableKind, Vec<&str>)| {
        let what = match kind {
            VariableKind::Counter(i) if i < witness.counters.len() => {
                let counter = &witness.counters[i];
                format!(
                    "{} inside any number of {}",
                    counter.base,
                    counter.context.replace('A', "_")
                )
            }
            VariableKind::Integer if names.len() > 1 => "integers".to_owned(),
            VariableKind::Integer => "an integer".to_owned(),
            _ => "unbound".to_owned(),
        };
        format!("{} {} {what}", names.join(", "), if names.len() > 1 { "are" } else { "is" })
    };
    let all: Vec<_> = kinds.into_iter().map(words).chain(case.conditions.iter().cloned()).collect();
    let with = if all.is_empty() { "" } else { ", where " };
    format!("{}{with}{}", shortened(&case.goal, 160), all.join("; "))
}

fn witness(
    out: &mut dyn Write,
    result: &Termination,
    found: &LoopWitness,
    style: Style,
) -> io::Result<()> {
    writeln!(
        out,
        "  {} {}",
        style.strong("The query:"),
        style.plain(shortened(&found.query, 300))
    )?;
    for (i, line) in reasons(result).iter().enumerate() {
        let label = if i == 0 { style.strong("The loop:") } else { " ".to_owned() };
        writeln!(out, "  {label} {}", style.plain(line))?;
    }
    let (shown, hidden) = sliced(&found.slice);
    if !shown.is_empty() {
        writeln!(
            out,
            "  {} this much loops by itself; only a change here, or a new cut, can help",
            style.strong("The slice:")
        )?;
        shown.iter().try_for_each(|clause| writeln!(out, "    {}", slice_line(clause, style)))?;
        if hidden > 0 {
            writeln!(
                out,
                "         {}",
                style.faint(format!("% and {}", counted(hidden, "other clause")))
            )?;
        }
    }
    let [file, query] = [&result.file, &found.query].map(|it| style.plain(shell_word(it)));
    writeln!(out, "  {} s-res trace {file} {query}", style.strong("To see the search:"))
}

/// The clauses that stay, with the first others of their predicates; and how many are left out.
pub fn sliced(slice: &[LoopClause]) -> (Vec<&LoopClause>, usize) {
    let mut shown = Vec::<&LoopClause>::new();
    for clause in slice {
        let is_sibling = |it: &&LoopClause| it.predicate == clause.predicate;
        let is_near = || {
            slice.iter().filter(is_sibling).any(|it| it.kept.is_some())
                && shown.iter().copied().filter(is_sibling).filter(|it| it.kept.is_none()).count()
                    < SHOWN_STRUCK
        };
        shown.extend((clause.kept.is_some() || is_near()).then_some(clause));
    }
    let hidden = slice.len() - shown.len();
    (shown, hidden)
}

/// What stays of a clause, and what is struck out.
pub fn parts(clause: &LoopClause) -> (String, String) {
    let written = |body: &[String]| match body {
        [] => format!("{}.", clause.head),
        _ => format!("{} :- {}.", clause.head, body.join(", ")),
    };
    match clause.kept.map(|kept| clause.body.split_at(kept.min(clause.body.len()))) {
        None => (String::new(), written(&clause.body)),
        Some((all, [])) => (written(all), String::new()),
        Some((kept, rest)) => (written(&[kept, &["false".to_owned()]].concat()), rest.join(", ")),
    }
}

pub fn place(clause: &LoopClause) -> String {
    clause.file.as_ref().map_or(String::new(), |file| format!("{file}:")) + &clause.line.to_string()
}

fn slice_line(clause: &LoopClause, style: Style) -> String {
    let (kept, struck) = parts(clause);
    let paint = if style.colour {
        anstyle::Style::new().dimmed().strikethrough()
    } else {
        anstyle::Style::new()
    };
    let comment = (!struck.is_empty()).then(|| format!("% {paint}{}{paint:#}", harmless(&struck)));
    let both: Vec<_> =
        (!kept.is_empty()).then(|| style.plain(kept)).into_iter().chain(comment).collect();
    format!("{}  {}", style.faint(format!("{:>3}", place(clause))), both.join("  "))
}
