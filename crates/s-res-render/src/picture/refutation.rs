//! Pictures of a closed set of goals, and of the reason why an atom of a model is not true.

use s_res_report::{Ground, Refutation, State};

use super::cite::Cite;
use crate::scene::{Link, MAX_NODES, Node, Panel, Role};
use crate::text::refutation::{reasons, stated, step};

/// More back edges would cross the tree, and the numbers say the same.
const MAX_LINKS: usize = 2;
const LEGEND: &str =
    "Each goal leads only to goals of the set, whose proofs would be smaller, so none has a proof.";

/// The derivation tree without a success. Each goal is unfolded where it is first met.
pub fn closed_set(found: &Refutation, cite: Cite) -> Panel {
    let (mut nodes, mut links, mut drawn) =
        (Vec::<Node>::new(), Vec::new(), vec![None; found.goals.len()]);
    let mut stack: Vec<_> = found.roots.iter().rev().map(|&root| (None, root, None)).collect();
    while let Some((parent, position, clause)) =
        stack.pop().filter(|_| nodes.len() < MAX_NODES / 10)
    {
        let (Some(goal), own) = (found.goals.get(position), nodes.len()) else { continue };
        let by = clause.map_or_else(String::new, |clause| format!("by {}", cite.clause(clause)));
        if let Some(first) = drawn[position] {
            let mut above = std::iter::successors(parent, |&node: &usize| nodes[node].parent);
            links.extend(above.any(|node| node == first).then(|| Link::back(own, first)));
            let label = format!("as in {}", position + 1);
            nodes.push(Node::new(parent, Role::Clause, &label).noting(&by).citing(clause));
            continue;
        }
        drawn[position] = Some(own);
        let (role, state) = if goal.cases.is_empty() {
            (Role::Failed, Some(State::Dead))
        } else {
            (Role::Atom, None)
        };
        let node = Node::new(parent, role, &format!("{}. {}", position + 1, stated(goal)));
        nodes.push(Node { state, ..node.noting(&by).noting(&step(goal)).citing(clause) });
        stack.extend(goal.cases.iter().rev().map(|case| (Some(own), case.goal, case.clause)));
    }
    links.truncate(if links.len() > MAX_LINKS { 0 } else { MAX_LINKS });
    Panel::tree(nodes).linked(links)
}

/// The sentences below it.
pub fn footer(found: &Refutation) -> Vec<String> {
    let sentences = |(name, lines): (String, &[String])| [&[name + ":"], lines].concat();
    let legend = found.goals.iter().any(|goal| !goal.cases.is_empty()).then(|| LEGEND.to_owned());
    legend.into_iter().chain(reasons(found).into_iter().take(2).flat_map(sentences)).collect()
}

pub fn grounds(grounds: &[Ground]) -> Panel {
    let node = |(id, it): (usize, &Ground)| {
        let parent = it.parent.filter(|&parent| parent < id);
        Node::new(parent, Role::Atom, &it.literal).noting(&it.remark).citing(it.clause)
    };
    Panel::tree(grounds.iter().take(MAX_NODES / 10).enumerate().map(node).collect())
}
