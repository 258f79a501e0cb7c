//! Pictures of proofs, and of the attempt that explains a no.

use s_res_report::{Answer, By, Justified, NearMiss, ProofNode, State, WhyNot};

use super::cite::Cite;
use crate::scene::{Link, MAX_NODES, Node, Panel, Role};
use crate::text::reason;
use crate::words::mapping;

const MAX_PROOF_NODES: usize = MAX_NODES / 10;

pub fn proof(nodes: &[ProofNode], holds: bool, cite: Cite) -> Panel {
    let node = |node: &ProofNode| {
        let (role, state) = match node.by {
            By::Failed => (Role::Failed, Some(State::Dead)),
            By::Open => (Role::Variable, Some(State::Open)),
            _ => (Role::Atom, None),
        };
        let own = node.clause.filter(|_| node.file.is_none());
        let why = own.map_or_else(|| reason(node), |clause| cite.clause(clause));
        let drawn = Node::new(node.parent, role, &node.atom).noting(&why).succeeding(holds);
        Node { state, ..drawn.citing(node.clause) }
    };
    let shown = &nodes[..nodes.len().min(MAX_PROOF_NODES)];
    let mut drawn: Vec<_> = shown.iter().map(node).collect();
    drawn.extend(nodes.get(shown.len()).map(|next| {
        Node::new(next.parent, Role::Faint, &format!("⋮ {} more", nodes.len() - shown.len()))
    }));
    let cycles = shown.iter().enumerate().filter(|(_, node)| node.by == By::Cycle);
    let back = |(from, node): (usize, &ProofNode)| {
        Some(Link::back(from, node.target.filter(|&to| to < from)?))
    };
    Panel::tree(drawn).linked(cycles.filter_map(back))
}

/// An answer's proof, or what an observation has unfolded.
pub fn of_answer(answer: &Answer, cite: Cite) -> Panel {
    if answer.proof.is_empty() {
        return Panel::tree(vec![Node::new(None, Role::Atom, &answer.goal)]);
    }
    proof(&answer.proof, answer.kind != s_res_report::AnswerKind::Observation, cite)
}

/// The proof, with each transition numbered at the atom that it serves.
pub fn with_transitions(answer: &Answer) -> Panel {
    let mut panel = of_answer(answer, Cite::default());
    for (number, transition) in (1..).zip(&answer.transitions) {
        let Some(node) = panel.nodes.get_mut(transition.node) else { continue };
        let variable =
            transition.variable.as_ref().map_or_else(String::new, |name| format!("{name}: "));
        let step = format!("({number}) {variable}{}", mapping(&transition.resolvent));
        *node = std::mem::take(node).noting(&step);
    }
    panel
}

pub fn attempt(why_not: &WhyNot, cite: Cite) -> Panel {
    let mut panel = proof(&why_not.attempt, false, cite);
    let Some(failed) = panel.nodes.iter().position(|node| node.role == Role::Failed) else {
        return panel;
    };
    let culprit = Node { remarks: Vec::new(), notes: Vec::new(), ..panel.nodes[failed].clone() };
    panel.nodes[failed] = culprit.noting(&why_not.reason.replace('`', ""));
    let miss = |miss: &NearMiss| {
        let clash = format!("{}: {}", cite.clause(miss.clause), miss.clash);
        Node::new(Some(failed), Role::Clause, &miss.head).noting(&clash).citing(Some(miss.clause))
    };
    panel.nodes.extend(why_not.nearest.iter().map(miss));
    let (first, negated) = (panel.nodes.len(), proof(&why_not.diagnosis.negated, true, cite).nodes);
    let below =
        |node: Node| Node { parent: Some(node.parent.map_or(failed, |it| first + it)), ..node };
    panel.nodes.extend(negated.into_iter().map(below));
    panel
}

/// A justification sequence as a tree, in which each step is unfolded once.
pub fn justification(steps: &[Justified], cite: Cite) -> Panel {
    let (mut nodes, mut is_drawn) = (Vec::new(), vec![false; steps.len()]);
    // The instances of a pattern are the steps that no other rests on.
    let used: std::collections::HashSet<_> = steps.iter().flat_map(|step| &step.from).collect();
    let roots = (0..steps.len()).rev().filter(|step| !used.contains(step));
    let mut stack: Vec<_> = roots.map(|root| (None, Ok(root))).collect();
    while let Some((parent, entry)) = stack.pop().filter(|_| nodes.len() < MAX_NODES / 2) {
        let position: usize = match entry {
            Ok(position) => position,
            Err(test) => {
                nodes.push(Node::new(parent, Role::Clause, test).noting("holds").succeeding(true));
                continue;
            }
        };
        let step = &steps[position];
        let is_repeated = std::mem::replace(&mut is_drawn[position], true) && !step.body.is_empty();
        let why = match step.clause {
            _ if is_repeated => "as before".to_owned(),
            Some(clause) => cite.clause(clause),
            None => "parameter".to_owned(),
        };
        if !is_repeated {
            let below = premises(steps, position).into_iter().rev();
            stack.extend(below.map(|premise| (Some(nodes.len()), premise)));
        }
        let node = Node::new(parent, Role::Atom, &step.atom).noting(&why);
        nodes.push(node.succeeding(true).citing(step.clause));
    }
    Panel::tree(nodes)
}

/// The earlier steps that one rests on, and then the tests and negations in its body.
fn premises(steps: &[Justified], position: usize) -> Vec<Result<usize, &str>> {
    let step = &steps[position];
    let earlier: Vec<_> = step.from.iter().copied().filter(|&from| from < position).collect();
    let is_test = |literal: &&String| earlier.iter().all(|&from| steps[from].atom != **literal);
    let tests = step.body.iter().filter(is_test).filter(|_| step.body.len() > earlier.len());
    earlier.iter().copied().map(Ok).chain(tests.map(|test| Err(test.as_str()))).collect()
}
