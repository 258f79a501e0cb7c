//! Pictures of answers: the rewriting trees of an S-derivation side by side, one of them, or the proof.

use s_res_report::{Answer, AnswerKind, Derive, Failure, Message, Status};

use super::cite::Cite;
use super::framing::{Framing, View, has_folds};
use super::{proof, refutation, trees};
use crate::scene::{Node, Panel, Picture, Role, Row, wrapped};
use crate::sheet::Sheet;
use crate::text::headline;
use crate::words::{counted, mapping, provisos};

const MAX_ANSWERS: usize = 10;
/// On one sheet; a player shows all.
const MAX_TREES: usize = 13;
const ARROW_LINE: usize = 12;
const STEP_LEGEND: &str = "The variable taken next has a thick frame, and what the last transition changed is highlighted.";
const NUMBERS_LEGEND: &str =
    "(1), (2), … are the transitions in order; --view N draws the tree after N of them.";

pub fn picture(derive: &Derive, framing: Framing) -> Result<Picture, Failure> {
    let Some(first) = derive.answers.first() else {
        let footer =
            derive.evidence.iter().filter(|it| it.ended_search).flat_map(refutation::footer);
        return Ok(
            framing.slide(Picture { rows: vec![without_answer(derive)], footer: footer.collect() })
        );
    };
    let most = if framing.is_played { usize::MAX } else { MAX_TREES };
    let derivations =
        || framing.slide(answers(derive, |answer| derivation(answer, most), STEP_LEGEND));
    let proofs = |draw: fn(&Answer) -> Panel, legend| {
        let picture = answers(
            derive,
            |answer| with_lemmas(answer, vec![proved(answer, draw(answer))]),
            legend,
        );
        as_many_as_fit(picture, derive.answers.len(), framing)
    };
    Ok(match framing.view {
        Some(View::Tree(number)) => framing.slide(one_tree(first, number)?),
        Some(View::Proof) => proofs(|answer| proof::of_answer(answer, Cite::default()), ""),
        Some(View::Derivation) => counting(derivations(), derive.answers.len()),
        None if framing.is_full => counting(derivations(), derive.answers.len()),
        None => {
            let trees: usize = derive.answers.iter().map(|answer| answer.trees.len()).sum();
            let whole = (1..=MAX_TREES).contains(&trees).then(derivations);
            let is_whole =
                |picture: &Picture| Sheet::of(picture).fits() && !picture.panels().any(has_folds);
            let has_steps = derive.answers.iter().any(|answer| !answer.transitions.is_empty());
            let legend = if has_steps && trees > 0 { NUMBERS_LEGEND } else { "" };
            whole.filter(is_whole).unwrap_or_else(|| proofs(proof::with_transitions, legend))
        }
    })
}

pub fn without_answer(derive: &Derive) -> Row {
    if let Some(found) = derive.evidence.as_ref().filter(|it| it.ended_search) {
        let title = format!("No: {} does not hold. A closed set of goals:", derive.goal);
        return Row::single(&title, refutation::closed_set(found, Cite::default()));
    }
    if let Some(why_not) = derive.why_not.as_ref().filter(|it| !it.attempt.is_empty()) {
        let title = format!("No: {} does not hold. The attempt that got furthest:", derive.goal);
        return Row::single(&title, proof::attempt(why_not, Cite::default()));
    }
    let (word, role) = match derive.status {
        Status::Failed => ("No", Role::Failed),
        _ => ("Unknown", Role::Variable),
    };
    Row::single(word, Panel::tree(vec![Node::new(None, role, &derive.goal)]))
}

fn answers(derive: &Derive, panels: impl Fn(&Answer) -> Vec<Panel>, legend: &str) -> Picture {
    let row = |(number, answer)| Row::new(&title(number, answer), panels(answer));
    let rows: Vec<_> = (1..).zip(&derive.answers).take(MAX_ANSWERS).map(row).collect();
    let has_trees = rows.iter().flat_map(|row| &row.panels).any(|panel| panel.caption == "T0");
    let legend = match legend {
        STEP_LEGEND if has_trees => vec![format!("{} {legend}", trees::LEGEND)],
        STEP_LEGEND | "" => Vec::new(),
        _ => vec![legend.to_owned()],
    };
    Picture { rows, footer: legend }
}

/// Says how many of `total` answers are not drawn.
fn counting(mut picture: Picture, total: usize) -> Picture {
    let hidden = total - picture.rows.len();
    picture
        .footer
        .extend((hidden > 0).then(|| format!("Not drawn: {}.", counted(hidden, "more answer"))));
    picture
}

fn as_many_as_fit(whole: Picture, total: usize, framing: Framing) -> Picture {
    let first =
        |count: usize| Picture { rows: whole.rows[..count].to_vec(), footer: whole.footer.clone() };
    // The line that counts the others takes room too, so it is there before the rows are fitted.
    let sheet = |count| framing.slide(counting(first(count), total));
    if framing.is_full || framing.is_played {
        return sheet(whole.rows.len());
    }
    let more = (2..=whole.rows.len()).map(sheet).take_while(|picture| Sheet::of(picture).fits());
    more.last().unwrap_or_else(|| sheet(1))
}

fn title(number: usize, answer: &Answer) -> String {
    let lemmas = answer.lemmas.iter().flat_map(|lemma| &lemma.definitions);
    let definitions = answer.equations.iter().chain(lemmas).take(4);
    let definitions = definitions.map(|(name, term)| (name.clone(), term.clone())).collect();
    format!("{}: {}{}", headline(number, answer), answer.goal, provisos(&definitions))
}

fn proved(answer: &Answer, panel: Panel) -> Panel {
    let caption = match answer.kind {
        AnswerKind::Observation => "what was unfolded",
        _ if answer.lemmas.is_empty() => "",
        _ => "proof",
    };
    panel.captioned(answer.proof_omitted.as_deref().unwrap_or(caption))
}

fn with_lemmas(answer: &Answer, mut panels: Vec<Panel>) -> Vec<Panel> {
    for (number, lemma) in (1..).zip(&answer.lemmas) {
        let caption = format!("lemma {number}: {}", lemma.formula());
        panels.push(proof::proof(&lemma.proof, true, Cite::default()).captioned(&caption));
    }
    panels
}

fn derivation(answer: &Answer, most: usize) -> Vec<Panel> {
    let count =
        if answer.kind == AnswerKind::Coinductive { 0 } else { answer.trees.len().min(most) };
    let tree = |number| Panel { arrow: arrow(answer, number), ..step(answer, number) };
    let mut panels: Vec<_> = (0..count).map(tree).collect();
    let is_cut_short = count <= answer.transitions.len();
    if is_cut_short || answer.kind != AnswerKind::Inductive {
        let arrow = (count > 0 && is_cut_short).then(|| "…".to_owned()).into_iter().collect();
        panels.push(Panel { arrow, ..proved(answer, proof::of_answer(answer, Cite::default())) });
    }
    with_lemmas(answer, panels)
}

/// The tree after `number` transitions, with what the last one changed and the variable of the next.
fn step(answer: &Answer, number: usize) -> Panel {
    let before = number.checked_sub(1).map(|last| &answer.trees[last]);
    let next = answer.transitions.get(number).and_then(|next| next.address.as_deref());
    trees::step(&answer.trees[number], before, next, Cite::default())
        .captioned(&format!("T{number}"))
}

fn arrow(answer: &Answer, number: usize) -> Vec<String> {
    let Some(transition) = number.checked_sub(1).and_then(|last| answer.transitions.get(last))
    else {
        return Vec::new();
    };
    let variable = transition.variable.clone().unwrap_or_else(|| "built-in".to_owned());
    std::iter::once(variable).chain(wrapped(&mapping(&transition.resolvent), ARROW_LINE)).collect()
}

fn one_tree(answer: &Answer, number: usize) -> Result<Picture, Failure> {
    let Some(tree) = answer.trees.get(number) else {
        let text = match answer.trees.len().checked_sub(1) {
            Some(last) if last >= answer.transitions.len() => {
                format!("the S-derivation has the trees 0 to {last}, and no tree {number}")
            }
            Some(last) => format!("only the trees 0 to {last} of this S-derivation can be drawn"),
            None => "this answer has no trees to draw: its proof is too large, or has a cycle"
                .to_owned(),
        };
        return Err(Message::error(text).hint("--view proof draws the proof").into());
    };
    let last = number.checked_sub(1).and_then(|last| answer.transitions.get(last));
    let after = last.map(|last| {
        format!(
            ", after {}: {}",
            last.variable.as_deref().unwrap_or("a built-in"),
            mapping(&last.resolvent)
        )
    });
    let title = format!("T{number} of {}{}", answer.goal, after.unwrap_or_default());
    let legend = format!("{} {STEP_LEGEND}", trees::LEGEND);
    let footer = std::iter::once(legend).chain(trees::caveats(&tree.notes)).collect();
    Ok(Picture { rows: vec![Row::single(&title, step(answer, number).captioned(""))], footer })
}
