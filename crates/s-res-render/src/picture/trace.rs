//! The picture of an SLD tree.

use s_res_report::{Leaf, State, Trace, TraceNode, TraceStep};

use super::cite::Cite;
use super::{derive, proof, trees};
use crate::scene::{Link, Node, Panel, Picture, Role, Row};
use crate::text::{ending, stated};
use crate::words::{mapping, provisos};

const LEGEND: &str = "Prolog goes down first, and backtracks to the right. Shaded steps bind a variable, so they are transitions; the others only rewrite.";

pub fn picture(trace: &Trace) -> Picture {
    let mut panels = vec![tree(trace, Cite::default())];
    if let Some(derive) = &trace.derivation {
        let other = match derive.answers.first() {
            Some(answer) => proof::with_transitions(answer).captioned("structural resolution"),
            None => {
                let mut row = derive::without_answer(derive);
                row.panels.remove(0).captioned(&format!("structural resolution. {}", row.title))
            }
        };
        panels = vec![panels.remove(0).captioned("SLD resolution"), other];
    }
    let answers: Vec<_> = trace.answers.iter().take(10).map(stated).collect();
    let title = [ending(trace), answers.join("; ")].join(" ").trim_end().to_owned();
    let error = trace.error.iter().cloned().chain(trace.notes.iter().cloned()).collect::<Vec<_>>();
    let footer = [LEGEND.to_owned()].into_iter().chain(trees::caveats(&error)).collect();
    Picture { rows: vec![Row::new(&title, panels)], footer }
}

pub fn tree(trace: &Trace, cite: Cite) -> Panel {
    let mut panel = Panel::tree(trace.nodes.iter().map(|step| node(step, cite)).collect());
    for id in (0..panel.nodes.len()).rev() {
        if let Some(parent) = panel.nodes[id].parent.filter(|_| panel.nodes[id].success) {
            panel.nodes[parent].success = true;
        }
    }
    let loops = trace.nodes.iter().enumerate().filter(|(_, node)| node.outcome == Some(Leaf::Open));
    let back = |(from, node): (usize, &TraceNode)| Some(Link::back(from, node.target?));
    let loops = loops.filter_map(back).filter(|link| link.to < link.from);
    Panel { has_steps: true, ..panel.linked(loops) }
}

fn node(node: &TraceNode, cite: Cite) -> Node {
    let (role, state) = match node.outcome {
        Some(Leaf::Failed) if node.goals.is_empty() => (Role::Atom, None),
        Some(Leaf::Failed) => (Role::Failed, Some(State::Dead)),
        Some(Leaf::Pruned) => (Role::Pruned, None),
        Some(Leaf::Open) => (Role::Variable, Some(State::Open)),
        _ if node.resolvent.is_empty() => (Role::Atom, node.outcome.map(|_| State::Proved)),
        _ => (Role::Clause, node.outcome.map(|_| State::Proved)),
    };
    let goals = match node.outcome {
        Some(Leaf::Answer) => node.answer.as_ref().map(stated).unwrap_or_default(),
        Some(Leaf::Pruned | Leaf::Open) if node.goals.is_empty() => "an answer".to_owned(),
        _ if node.goals.is_empty() => "□".to_owned(),
        _ => node.goals.join(", "),
    };
    let by = match (node.clause, node.by) {
        (Some(clause), _) => cite.clause(clause),
        (_, TraceStep::Cut) => "cut".to_owned(),
        (_, TraceStep::Inner) => "inner search".to_owned(),
        _ => String::new(),
    };
    let step: Vec<_> =
        [by, mapping(&node.resolvent)].into_iter().filter(|part| !part.is_empty()).collect();
    // That no clause fits goes without saying at a cross.
    let is_news = matches!(node.outcome, Some(Leaf::Pruned | Leaf::Open)) || node.goals.is_empty();
    let reason = node.reason.as_deref().filter(|_| is_news).unwrap_or_default();
    let drawn = Node::new(node.parent, role, &(goals + &provisos(&node.equations)));
    let drawn = drawn.noting(&step.join(": ")).noting(reason).citing(node.clause);
    Node { state, ..drawn.succeeding(node.outcome == Some(Leaf::Answer)) }
}
