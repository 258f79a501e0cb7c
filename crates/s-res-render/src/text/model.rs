//! Models and components as text.

use std::io::{self, Write};
use std::ops::Range;

use s_res_report::{Component, Components, Justified, Model, Stop};

use super::outline::{Line, outline};
use super::style::Style;
use crate::words::{counted, harmless, shortened};

pub fn model(out: &mut dyn Write, model: &Model, style: Style) -> io::Result<()> {
    let goal = style.plain(model.goal.as_deref().unwrap_or_default());
    let limit = model.stop.advice().unwrap_or("later stages add more");
    match (&model.justification, model.satisfied, &model.breach) {
        (_, Some(true), _) => {
            writeln!(out, "{} the set satisfies the program.", style.good("Yes:"))
        }
        (_, _, Some(breach)) => writeln!(
            out,
            "{} {} breaks it: {}.",
            style.bad("No:"),
            style.strong(&breach.atom),
            style.plain(&breach.reason)
        ),
        (Some(steps), ..) if !steps.is_empty() => justification(out, steps, model, style),
        (Some(_), ..) if !model.complete => {
            writeln!(out, "{} {goal} was not derived; {limit}.", style.open("Unknown:"))
        }
        (Some(_), ..) => {
            let truth = if model.undefined.is_empty() { "false" } else { "undefined" };
            writeln!(
                out,
                "{} {goal} is {truth} in the model, so it has no justification.",
                style.bad("No:")
            )?;
            super::why_not::grounds(out, &model.grounds, style)
        }
        _ => {
            atoms(out, model, style)?;
            let undefined = if model.undefined.is_empty() {
                String::new()
            } else {
                format!(", {} undefined", model.undefined.len())
            };
            let found = counted(
                model.true_atoms.len(),
                if model.goal.is_some() { "true instance" } else { "true atom" },
            ) + &undefined;
            let summary = match (model.complete, model.stop) {
                (true, _) => style.faint(comment(model, &format!("Complete: {found}."))),
                (_, Stop::Stages) => {
                    style.faint(comment(model, &format!("Incomplete: {found}; {limit}.")))
                }
                _ => style.open(comment(model, &format!("Incomplete: {found} listed; {limit}."))),
            };
            writeln!(out, "{summary}")
        }
    }
}

fn comment(model: &Model, text: &str) -> String {
    format!("{} {text}", if model.sicp { ';' } else { '%' })
}

fn atoms(out: &mut dyn Write, model: &Model, style: Style) -> io::Result<()> {
    let mut write = |heading: Option<String>, atoms: &mut dyn Iterator<Item = &str>| {
        heading
            .iter()
            .try_for_each(|heading| writeln!(out, "{}", style.faint(comment(model, heading))))?;
        for atom in atoms {
            out.write_all(harmless(atom).as_bytes())?;
            // With their full stops, the atoms load as a program.
            out.write_all(
                match (
                    model.sicp,
                    atom.ends_with(|c: char| c.is_alphanumeric() || ")]'\"".contains(c)),
                ) {
                    (true, _) => b"\n",
                    (_, true) => b".\n",
                    _ => b" .\n",
                },
            )?;
        }
        io::Result::Ok(())
    };
    let mut rest = model.true_atoms.iter();
    (1..).zip(&model.stages).try_for_each(|(stage, &count)| {
        write(Some(format!("Stage {stage}")), &mut rest.by_ref().take(count))
    })?;
    write((!model.undefined.is_empty()).then(|| "True".to_owned()), &mut rest)?;
    write(
        (!model.undefined.is_empty()).then(|| "Undefined".to_owned()),
        &mut model.undefined.iter(),
    )
}

fn justification(
    out: &mut dyn Write,
    steps: &[Justified],
    model: &Model,
    style: Style,
) -> io::Result<()> {
    let line = |(position, step): (usize, &Justified)| {
        let from = if step.from.is_empty() {
            String::new()
        } else {
            format!(", from {}", listed(step.from.iter().copied()))
        };
        let by = step
            .clause
            .map_or_else(|| "parameter".to_owned(), |clause| format!("clause {clause}{from}"));
        Line::new(
            None,
            &format!("{position}. {}", shortened(&step.atom, 400)),
            |text| style.plain(text),
            by,
        )
    };
    outline(out, "", &steps.iter().enumerate().map(line).collect::<Vec<_>>(), style)?;
    let justified: std::collections::HashSet<_> = steps.iter().map(|step| &*step.atom).collect();
    let instances = match (
        model.true_atoms.iter().filter(|it| justified.contains(it)).count(),
        model.true_atoms.len(),
    ) {
        (_, 0 | 1) => String::new(),
        (some, all) if some < all => format!(" of {some} of the {all} true instances"),
        (_, all) => format!(" of {all} true instances"),
    };
    writeln!(
        out,
        "{} a justification{instances} in {}.",
        style.good("Yes:"),
        counted(steps.len(), "step")
    )
}

/// Numbers, with runs as ranges.
fn listed(numbers: impl Iterator<Item = usize>) -> String {
    let mut runs: Vec<(usize, usize)> = Vec::new();
    for number in numbers {
        match runs.last_mut() {
            Some((_, last)) if last.checked_add(1) == Some(number) => *last = number,
            _ => runs.push((number, number)),
        }
    }
    let run = |&(first, last): &(usize, usize)| match last - first {
        0 => first.to_string(),
        1 => format!("{first}, {last}"),
        _ => format!("{first}–{last}"),
    };
    shortened(&runs.iter().take(100).map(run).collect::<Vec<_>>().join(", "), 200)
}

/// The components in runs: a long run of single facts of one relation is one group.
pub fn groups(found: &Components) -> Vec<Range<usize>> {
    let relation = |component: &Component| {
        let is_fact =
            component.uses.is_empty() && component.parameters.is_empty() && !component.recursive;
        component.heads.first().filter(|_| is_fact).map(|head| {
            head.trim_start_matches('(').split(['(', ' ']).next().unwrap_or_default().to_owned()
        })
    };
    let (mut groups, mut start) = (Vec::new(), 0);
    for run in found.components.chunk_by(|a, b| relation(a).is_some() && relation(a) == relation(b))
    {
        let whole = start..start + run.len();
        start = whole.end;
        if run.len() > 4 {
            groups.push(whole)
        } else {
            groups.extend(whole.map(|single| single..single + 1))
        }
    }
    groups
}

pub fn components(out: &mut dyn Write, found: &Components, style: Style) -> io::Result<()> {
    for group in groups(found) {
        let (component, members) =
            (&found.components[group.start], &found.components[group.clone()]);
        let stratum = component
            .stratum
            .map_or_else(|| "no stratum".to_owned(), |stratum| format!("stratum {stratum}"));
        let clauses: Vec<_> = members
            .iter()
            .flat_map(|member| &member.clauses)
            .map(|&clause| clause as usize)
            .collect();
        let (plural, each) = if group.len() > 1 {
            ("s", ", one fact each")
        } else {
            ("", if component.recursive { ", recursive" } else { "" })
        };
        let title = style.strong(format!("Component{plural} {}:", listed(group.clone())));
        writeln!(
            out,
            "{title} {stratum}, clause{} {}{each}",
            if clauses.len() > 1 { "s" } else { "" },
            listed(clauses.into_iter())
        )?;
        let heads: Vec<_> =
            members.iter().take(50).flat_map(|member| &member.heads).map(String::as_str).collect();
        let lists = [
            ("heads", heads.join(", ")),
            ("parameters", component.parameters.join(", ")),
            ("uses", listed(component.uses.iter().copied())),
            (
                "negates",
                listed(
                    component
                        .negates
                        .iter()
                        .copied()
                        .filter(|used| !component.exhausts.contains(used)),
                ),
            ),
            ("needs all of", listed(component.exhausts.iter().copied())),
        ];
        lists.iter().filter(|(_, list)| !list.is_empty()).try_for_each(|(name, list)| {
            writeln!(out, "  {name}: {}", style.plain(shortened(list, 200)))
        })?;
    }
    if found.stratified {
        let strata = found
            .components
            .iter()
            .filter_map(|component| component.stratum)
            .max()
            .map_or(0, |top| top.saturating_add(1));
        return writeln!(
            out,
            "\n{} {} in {strata} {}.",
            style.good("Stratified:"),
            counted(found.components.len(), "component"),
            if strata == 1 { "stratum" } else { "strata" }
        );
    }
    writeln!(
        out,
        "\n{} there is a cycle through negation. `model` gives the well-founded model.",
        style.bad("Not stratified:")
    )?;
    let line = |step: &s_res_report::CycleStep| {
        Line::new(
            None,
            &step.text,
            |text| style.plain(text),
            format!("clause {}, {}", step.clause, step.place),
        )
    };
    outline(out, "  ", &found.cycle.iter().map(line).collect::<Vec<_>>(), style)
}
