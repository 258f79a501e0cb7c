//! Pictures of answers: the rewriting trees of an S-derivation side by side, or else the proof.

use s_res_report::{Answer, AnswerKind, By, Derive, ProofNode, Status, WhyNot};

use super::{Link, Node, Panel, Role, Row, trees, wrapped};
use crate::text::{headline, reason};
use crate::{counted, mapping};

const MAX_ANSWERS: usize = 10;
const MAX_PROOF_NODES: usize = 400;

pub fn rows(derive: &Derive) -> Vec<Row> {
    if let Some(why_not) = &derive.why_not {
        return vec![Row::single(
            &format!("No: {} does not hold. The attempt that got furthest:", derive.goal),
            attempt(why_not),
        )];
    }
    let mut rows: Vec<_> = (1..)
        .zip(&derive.answers)
        .take(MAX_ANSWERS)
        .map(|(number, found)| answer(number, found))
        .collect();
    if derive.answers.is_empty() {
        let (word, role) = if derive.status == Status::Failed {
            ("No", Role::Failed)
        } else {
            ("Unknown", Role::Variable)
        };
        rows.push(Row::single(word, Panel::tree(vec![Node::new(None, role, &derive.goal)])));
    }
    let hidden = derive.answers.len().saturating_sub(MAX_ANSWERS);
    rows.extend(
        (hidden > 0)
            .then(|| Row::new(&format!("… and {} more", counted(hidden, "answer")), Vec::new())),
    );
    rows
}

fn answer(number: usize, answer: &Answer) -> Row {
    let mut panels = Vec::new();
    for (i, tree) in
        answer.trees.iter().enumerate().filter(|_| answer.kind != AnswerKind::Coinductive)
    {
        let arrow = i.checked_sub(1).and_then(|i| answer.transitions.get(i)).map_or_else(
            Vec::new,
            |transition| {
                let variable = transition.variable.clone().unwrap_or_else(|| "built-in".to_owned());
                std::iter::once(variable)
                    .chain(wrapped(&mapping(&transition.resolvent), super::NOTE_LINE))
                    .collect()
            },
        );
        panels.push(Panel { arrow, ..trees::tree(tree).captioned(&format!("T{i}")) });
    }
    if panels.len() <= answer.transitions.len() || answer.kind != AnswerKind::Inductive {
        let caption =
            if answer.kind == AnswerKind::Observation { "what was unfolded" } else { "proof" };
        let arrow = (!panels.is_empty() && panels.len() <= answer.transitions.len())
            .then(|| "…".to_owned())
            .into_iter()
            .collect();
        let shown = if answer.proof.is_empty() {
            Panel::tree(vec![Node::new(None, Role::Atom, &answer.goal)])
        } else {
            proof(&answer.proof, answer.kind != AnswerKind::Observation)
        };
        panels.push(Panel {
            arrow,
            ..shown.captioned(answer.proof_omitted.as_deref().unwrap_or(caption))
        });
    }
    for (i, lemma) in answer.lemmas.iter().enumerate() {
        panels.push(proof(&lemma.proof, true).captioned(&format!(
            "lemma {}: {}",
            i + 1,
            lemma.hypothesis
        )));
    }
    let definitions =
        answer.equations.iter().chain(answer.lemmas.iter().flat_map(|lemma| &lemma.definitions));
    let definitions: Vec<_> =
        definitions.take(4).map(|(name, term)| format!("{name} = {term}")).collect();
    let clause = if definitions.is_empty() {
        String::new()
    } else {
        format!(" where {}", definitions.join(", "))
    };
    Row::new(&format!("{}: {}{clause}", headline(number, answer), answer.goal), panels)
}

fn proof(nodes: &[ProofNode], holds: bool) -> Panel {
    let node = |node: &ProofNode| {
        let role = match node.by {
            By::Failed => Role::Failed,
            By::Open => Role::Variable,
            _ => Role::Atom,
        };
        let note = if node.by == By::Clause {
            node.clause.map_or_else(String::new, |clause| format!("clause {clause}"))
        } else {
            reason(node)
        };
        Node::new(node.parent, role, &node.atom).noting(&note).succeeding(holds)
    };
    let mut drawn: Vec<_> = nodes.iter().take(MAX_PROOF_NODES).map(node).collect();
    drawn.extend(nodes.get(MAX_PROOF_NODES).map(|next| {
        Node::new(next.parent, Role::Faint, "⋮")
            .noting(&format!("{} more", nodes.len() - MAX_PROOF_NODES))
    }));
    let cycles =
        nodes.iter().enumerate().take(MAX_PROOF_NODES).filter(|(_, node)| node.by == By::Cycle);
    let back = |(from, node): (usize, &ProofNode)| {
        Some(Link {
            from,
            to: node.target.filter(|&to| to < from)?,
            label: String::new(),
            is_dashed: true,
            is_guilty: false,
        })
    };
    Panel::tree(drawn).linked(cycles.filter_map(back))
}

fn attempt(why_not: &WhyNot) -> Panel {
    let mut panel = proof(&why_not.attempt, false);
    let Some(failed) =
        why_not.attempt.iter().take(MAX_PROOF_NODES).position(|node| node.by == By::Failed)
    else {
        return panel;
    };
    panel.nodes[failed].notes = wrapped(&why_not.reason, super::NOTE_LINE);
    let miss = |miss: &s_res_report::NearMiss| {
        Node::new(Some(failed), Role::Variable, &miss.head)
            .noting(&format!("clause {}: {}", miss.clause, miss.clash))
    };
    panel.nodes.extend(why_not.nearest.iter().map(miss));
    panel
}
