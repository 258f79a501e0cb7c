//! Why a goal fails, or does not end, as text.

use std::io::{self, Write};

use s_res_report::{
    Diagnosis, Ground, NearMiss, Negation, Runaway, SlicedClause, SlicedLiteral, WhyNot,
};

use super::derive::proof;
use super::outline::{Line, outline};
use super::style::Style;
use crate::words::{counted, shortened};

const SHOWN_CLAUSES: usize = 30;

pub fn why_not(out: &mut dyn Write, goal: &str, why_not: &WhyNot, style: Style) -> io::Result<()> {
    if !why_not.attempt.is_empty() {
        let part = if why_not.abridged { ", in part" } else { "" };
        writeln!(out, "  {}{part}", style.strong("The attempt that got furthest"))?;
        attempt(out, why_not, style)?;
    }
    diagnosis(out, goal, &why_not.diagnosis, style)
}

fn attempt(out: &mut dyn Write, why_not: &WhyNot, style: Style) -> io::Result<()> {
    proof(out, &why_not.attempt, Style { full: true, ..style })?;
    let place = why_not.place.as_ref().map(|place| format!(", in the clause at {place},"));
    let (literal, reason) = (style.bad(&why_not.literal), style.plain(&why_not.reason));
    writeln!(out, "  {literal}{} fails: {reason}.", style.plain(place.unwrap_or_default()))?;
    let miss = |miss: &NearMiss| {
        let remark = format!("clause {}, line {}: {}", miss.clause, miss.place.line, miss.clash);
        Line::new(None, &miss.head, |text| style.plain(text), remark)
    };
    outline(out, "    ", &why_not.nearest.iter().map(miss).collect::<Vec<_>>(), style)?;
    proof(out, &why_not.diagnosis.negated, style)
}

fn diagnosis(out: &mut dyn Write, goal: &str, found: &Diagnosis, style: Style) -> io::Result<()> {
    for cause in &found.causes {
        let place =
            cause.place.as_ref().map_or_else(|| "In the goal".into(), |it| format!("At {it}"));
        writeln!(out, "  {}, {}.", style.strong(place), style.plain(&cause.text))?;
    }
    let is_news = |general: &&String| general.replace(' ', "") != goal.replace(' ', "");
    if let Some(general) = found.generalization.as_ref().filter(is_news) {
        let general = style.plain(shortened(general, 400));
        writeln!(out, "  {} {general}", style.strong("A more general goal fails too:"))?;
    }
    slice(out, &found.slice, style)?;
    if !style.full && !found.others.is_empty() {
        let count = counted(found.others.len(), "other place");
        return writeln!(
            out,
            "  {}",
            style.faint(format!("Attempts also fail in {count}; --full shows them."))
        );
    }
    found.others.iter().try_for_each(|other| {
        writeln!(out, "  {}", style.strong("Another attempt"))?;
        attempt(out, other, style)
    })
}

fn slice(out: &mut dyn Write, clauses: &[SlicedClause], style: Style) -> io::Result<()> {
    if clauses.is_empty() {
        return Ok(());
    }
    let is_struck = clauses.iter().flat_map(|it| &it.body).any(|it| it.struck);
    let legend = if is_struck { ", even without the goals marked *" } else { "" };
    writeln!(
        out,
        "  {}{legend}",
        style.strong("It fails as long as these predicates stay as they are")
    )?;
    let has_one_file = clauses.iter().all(|it| it.place.file == clauses[0].place.file);
    let line = |clause: &SlicedClause| {
        let text = |paint: &dyn Fn(&SlicedLiteral) -> String| {
            let body: Vec<_> = clause.body.iter().map(paint).collect();
            let neck = if body.is_empty() { "" } else { " :- " };
            format!("{}{neck}{}.", style.plain(&clause.head), body.join(", "))
        };
        let marked =
            |it: &SlicedLiteral| format!("{}{}", if it.struck { "*" } else { "" }, it.text);
        let painted =
            text(&|it| if it.struck { style.faint(marked(it)) } else { style.plain(&it.text) });
        let place = if has_one_file {
            format!("line {}", clause.place.line)
        } else {
            clause.place.to_string()
        };
        let more = if clause.more > 0 {
            format!(", and {} more like it", clause.more)
        } else {
            String::new()
        };
        Line::new(None, &text(&marked), |_| painted, place + &more)
    };
    let shown = if style.full { clauses.len() } else { clauses.len().min(SHOWN_CLAUSES) };
    outline(out, "    ", &clauses[..shown].iter().map(line).collect::<Vec<_>>(), style)?;
    match clauses.len() - shown {
        0 => Ok(()),
        hidden => {
            writeln!(out, "    {}", style.faint(format!("… {hidden} more; --full shows all")))
        }
    }
}

pub fn negation(out: &mut dyn Write, negation: &Negation, style: Style) -> io::Result<()> {
    writeln!(
        out,
        "{} {} fails.",
        style.strong("A negation holds because"),
        style.plain(&negation.goal)
    )?;
    why_not(out, &negation.goal, &negation.why_not, Style { full: false, ..style })
}

pub fn runaway(out: &mut dyn Write, runaway: &Runaway, style: Style) -> io::Result<()> {
    let (predicate, place) = (style.strong(&runaway.predicate), style.plain(&runaway.place));
    writeln!(out, "  {predicate} keeps calling itself, by the clause at {place}:")?;
    runaway.calls.iter().try_for_each(|call| writeln!(out, "    {}", style.plain(call)))?;
    writeln!(out, "    {}", style.faint("…"))
}

pub fn grounds(out: &mut dyn Write, grounds: &[Ground], style: Style) -> io::Result<()> {
    let line = |it: &Ground| {
        Line::new(it.parent, &it.literal, |text| style.plain(text), it.remark.clone())
    };
    outline(out, "  ", &grounds.iter().map(line).collect::<Vec<_>>(), style)
}
