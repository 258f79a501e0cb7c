//! Answers, proofs and reasons for a no, as text.

use std::io::{self, Write};

use s_res_report::{Answer, AnswerKind, By, Derive, Lemma, ProofNode, Status, Stop, Transition};

use super::message::message;
use super::outline::{Line, outline};
use super::style::Style;
use super::{refutation, why_not};
use crate::words::{counted, dotted, mapping, shortened};

const SHOWN_NODES: usize = 40;
const SHOWN_TRANSITIONS: usize = 12;
const SEE_ALL: &str = "--full shows all, and so does -f json";

pub fn headline(number: usize, answer: &Answer) -> String {
    match answer.kind {
        AnswerKind::Inductive if answer.cyclic => format!("Answer {number} (by cyclic terms)"),
        AnswerKind::Inductive => format!("Answer {number}"),
        AnswerKind::Coinductive => format!("Answer {number} (coinductive)"),
        AnswerKind::Observation => format!("Observation {number}"),
    }
}

/// Why a node of a proof holds.
pub fn reason(node: &ProofNode) -> String {
    let place = |line| crate::words::line(line, node.file.as_deref());
    let cited = match (node.by, node.clause.zip(node.line)) {
        (By::Clause, Some((clause, line))) => format!("clause {clause}, {}", place(line)),
        (By::Asserted, _) => {
            let by = node
                .line
                .map_or_else(|| "by the goal".to_owned(), |line| format!("at {}", place(line)));
            let rule = node.asserted.as_ref().filter(|&clause| *clause != node.atom);
            format!(
                "asserted {by}{}",
                rule.map_or_else(String::new, |rule| format!(
                    " as {}",
                    crate::words::clipped(rule)
                ))
            )
        }
        (By::Clause, None) => {
            node.clause.map_or_else(String::new, |clause| format!("clause {clause}"))
        }
        (By::Branch, _) => format!("branch {}", node.target.unwrap_or(0).saturating_add(1)),
        (By::Builtin, _) => "built-in".to_owned(),
        (By::Cycle, _) => "cycle".to_owned(),
        (By::Same, _) => "proved above".to_owned(),
        (By::Lemma, _) => format!("lemma {}", node.target.unwrap_or(0).saturating_add(1)),
        (By::Premise, _) => "premise".to_owned(),
        (By::Cases, _) => "by cases".to_owned(),
        (By::Open, _) => "still open".to_owned(),
        (By::Failed, _) => "fails".to_owned(),
    };
    if node.woken { format!("woken; {cited}") } else { cited }
}

pub(super) fn proof(out: &mut dyn Write, nodes: &[ProofNode], style: Style) -> io::Result<()> {
    let shown = &nodes
        [..if style.full || nodes.len() <= SHOWN_NODES + 8 { nodes.len() } else { SHOWN_NODES }];
    let mut targets: Vec<_> =
        shown.iter().filter(|node| node.by == By::Cycle).filter_map(|node| node.target).collect();
    targets.sort_unstable();
    targets.dedup();
    let mark = |id: Option<usize>| {
        id.and_then(|id| targets.binary_search(&id).ok()).map(|i| format!("[{}]", i + 1))
    };
    let line = |(id, node): (usize, &ProofNode)| {
        let paint = |text: &str| match node.by {
            By::Failed => style.bad(text),
            By::Open => style.open(text),
            _ => style.plain(text),
        };
        let remark = match (node.by, mark(Some(id))) {
            (By::Cycle, _) => format!("cycle, back to {}", mark(node.target).unwrap_or_default()),
            (_, Some(own)) => format!("{}  {own}", reason(node)),
            _ => reason(node),
        };
        Line::new(
            node.parent,
            &if style.full { node.atom.clone() } else { shortened(&node.atom, 120) },
            paint,
            remark,
        )
    };
    outline(out, "    ", &shown.iter().enumerate().map(line).collect::<Vec<_>>(), style)?;
    if shown.len() < nodes.len() {
        writeln!(
            out,
            "    {}",
            style.faint(format!("… {} more; {SEE_ALL}", nodes.len() - shown.len()))
        )?;
    }
    Ok(())
}

/// What a lemma says.
fn claim(lemma: &Lemma) -> String {
    let types: Vec<_> =
        lemma.types.iter().map(|(name, sort)| format!("{name} of {sort}")).collect();
    let range =
        if types.is_empty() { String::new() } else { format!(", with {}", types.join(" and ")) };
    let formula = lemma.formula();
    let mut words = formula.split(|c: char| !c.is_alphanumeric() && c != '_');
    match words.any(|word| word.starts_with(|c: char| c.is_uppercase() || c == '_')) {
        true => format!("{formula} holds for all values of its variables{range}"),
        false => format!("{formula} holds"),
    }
}

fn transition(answer: &Answer, transition: &Transition, style: Style) -> String {
    let atom = || {
        answer.proof.get(transition.node).map_or_else(String::new, |node| shortened(&node.atom, 50))
    };
    let variable = match (&transition.variable, &transition.address) {
        (Some(name), Some(address)) if address.len() <= 12 => {
            format!("{} at {}", style.variable(name), dotted(address))
        }
        (Some(name), _) => style.variable(name),
        _ => format!("the variable below {}", style.plain(atom())),
    };
    let with = match (transition.clause, answer.proof.get(transition.node).map(|node| node.by)) {
        (Some(clause), _) => format!("with clause {clause}"),
        (_, Some(By::Cycle)) => "by the cycle".to_owned(),
        (_, Some(By::Same)) => "as proved above".to_owned(),
        (_, Some(By::Asserted)) => "with an asserted clause".to_owned(),
        _ => "by a built-in".to_owned(),
    };
    format!("take {variable} {with}: {}", style.plain(mapping(&transition.resolvent)))
}

fn derivation(out: &mut dyn Write, answer: &Answer, style: Style) -> io::Result<()> {
    if answer.transitions.is_empty() {
        let is_theorem = answer.kind == AnswerKind::Inductive && !answer.transitions_omitted;
        return if is_theorem {
            writeln!(out, "  Proved by rewriting alone, with no transition.")
        } else {
            Ok(())
        };
    }
    writeln!(out, "  {}", style.strong("S-derivation"))?;
    let shown = if style.full { usize::MAX } else { SHOWN_TRANSITIONS };
    (1..)
        .zip(&answer.transitions)
        .take(shown)
        .try_for_each(|(i, step)| writeln!(out, "    {i}. {}", transition(answer, step, style)))?;
    match answer.transitions.len().saturating_sub(shown) {
        _ if answer.transitions_omitted => writeln!(out, "    {}", style.faint("… and more")),
        0 => Ok(()),
        hidden => writeln!(out, "    {}", style.faint(format!("… {hidden} more; {SEE_ALL}"))),
    }
}

/// One answer, and an empty line after it if it takes several.
pub fn answer(out: &mut dyn Write, number: usize, answer: &Answer, style: Style) -> io::Result<()> {
    let headline = headline(number, answer) + ":";
    let goal = if answer.bindings.is_empty() || style.full {
        answer.goal.clone()
    } else {
        shortened(&answer.goal, 400)
    };
    writeln!(
        out,
        "{} {}",
        if answer.kind == AnswerKind::Observation {
            style.open(headline)
        } else {
            style.good(headline)
        },
        style.strong(goal)
    )?;
    let is_new = |(name, _): &(&String, &String)| {
        !answer.proof.is_empty() && !answer.bindings.contains_key(*name)
    };
    for (name, term) in answer.bindings.iter().chain(answer.equations.iter().filter(is_new)) {
        writeln!(out, "  {} = {}", style.variable(name), style.plain(term))?;
    }
    let definitions = answer
        .lemmas
        .iter()
        .flat_map(|lemma| &lemma.definitions)
        .map(|(call, body)| format!("where {call} = {body}"));
    let types =
        answer.types.iter().map(|(name, all)| format!("where {name} ::= {}", all.join(" | ")));
    let cyclic = answer
        .cyclic
        .then(|| "this proof needs a cyclic term, which the occurs check would forbid".to_owned());
    let conditions = answer
        .constraints
        .iter()
        .map(|goal| format!("provided that {goal}"))
        .chain(answer.open.iter().map(|goal| format!("still open: {goal}")));
    definitions
        .chain(types)
        .chain(conditions)
        .chain(cyclic)
        .try_for_each(|line| writeln!(out, "  {}", style.plain(line)))?;
    if answer.proof.is_empty() {
        let is_news = |reason: &&String| {
            reason.contains("too large") || (reason.contains("hundred") && number == 101)
        };
        return answer
            .proof_omitted
            .iter()
            .filter(is_news)
            .try_for_each(|reason| writeln!(out, "  {}", style.faint(format!("({reason})"))));
    }
    writeln!(
        out,
        "  {}",
        style.strong(if answer.kind == AnswerKind::Observation { "Unfolded" } else { "Proof" })
    )?;
    proof(out, &answer.proof, style)?;
    if let Some(reason) = &answer.proof_omitted {
        writeln!(out, "    {}", style.faint(format!("… {reason}; {SEE_ALL}")))?;
    }
    for (i, lemma) in answer.lemmas.iter().enumerate() {
        writeln!(
            out,
            "  {} {}",
            style.strong(format!("Lemma {}:", i + 1)),
            style.plain(claim(lemma))
        )?;
        proof(out, &lemma.proof, style)?;
    }
    derivation(out, answer, style)?;
    writeln!(out)
}

/// What follows the answers. The first `notes_shown` notes have been written already.
pub fn conclusion(
    out: &mut dyn Write,
    derive: &Derive,
    notes_shown: usize,
    style: Style,
) -> io::Result<()> {
    derive
        .notes
        .iter()
        .skip(notes_shown)
        .try_for_each(|note| writeln!(out, "{}", message(note, style)))?;
    derive.negations.iter().try_for_each(|it| why_not::negation(out, it, style))?;
    verdict(out, derive, style)?;
    let mut refuted = derive.evidence.iter().filter(|it| it.ended_search);
    refuted.try_for_each(|it| refutation::refutation(out, it, style))?;
    derive.runaway.iter().try_for_each(|it| why_not::runaway(out, it, style))?;
    derive.why_not.iter().try_for_each(|it| why_not::why_not(out, &derive.goal, it, style))
}

fn verdict(out: &mut dyn Write, derive: &Derive, style: Style) -> io::Result<()> {
    let rest = match derive.stop {
        Stop::Exhausted if derive.answers.len() == 1 => "there is no other",
        Stop::Exhausted => "there are no others",
        Stop::Answers => "there may be more, and --answers asks for them",
        Stop::Cycles => "longer cycles may give others",
        Stop::Negation => "a loop through negation leaves the rest open",
        Stop::Error => "an error ended the search",
        _ => derive.advice().unwrap_or_default(),
    };
    let count = derive.answers.len();
    match derive.status {
        Status::Proved => {
            let is_conditional = derive.answers.iter().all(Answer::is_conditional);
            let yes = if is_conditional { "Yes, if the conditions can be met:" } else { "Yes:" };
            writeln!(out, "{} {}; {rest}.", style.good(yes), counted(count, "answer"))
        }
        Status::Observed if derive.stop == Stop::Exhausted => writeln!(
            out,
            "{} {}; goals are still open.",
            style.open("Observed, not proved:"),
            counted(count, "observation")
        ),
        Status::Observed => writeln!(
            out,
            "{} {}; {rest}.",
            style.open("Observed, not proved:"),
            counted(count, "observation")
        ),
        Status::Unknown if derive.error.is_some() => Ok(()),
        Status::Unknown => writeln!(out, "{} no answer was found; {rest}.", style.open("Unknown:")),
        Status::Failed => {
            writeln!(
                out,
                "{} {} does not hold.",
                style.bad("No:"),
                style.plain(shortened(&derive.goal, 400))
            )
        }
    }
}
