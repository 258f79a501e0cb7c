//! Pictures of the three tiers' trees.

use std::collections::HashMap;

use s_res_report::{
    ExpandNode, Generalization, Message, NodeKind, Rewrite, TermTree, Tree, TreeNode, Unifier,
};

use super::cite::Cite;
use crate::scene::{Emphasis, Link, Node, Panel, Picture, Role, Row, tidied};
use crate::words::{dotted, equations, ignored, mapping, provisos, sentence, shortened};

pub const LEGEND: &str = "An atom is ✓ proved, ✗ dead or ○ open.";

pub fn term(term: &TermTree) -> Row {
    let node = |node: &s_res_report::TermNode| {
        Node::new(
            node.parent,
            if node.variable { Role::Variable } else { Role::Atom },
            &node.symbol,
        )
        .noting(&shortened(&dotted(&node.address), 15))
    };
    Row::single(&term.term, Panel::tree(term.nodes.iter().map(node).collect()))
}

pub fn unifier(unifier: &Unifier) -> Row {
    let root = match (&unifier.instance, &unifier.substitution) {
        (Some(instance), Some(sigma)) => Node::new(None, Role::Clause, instance)
            .noting(&format!("{{{}}}", mapping(sigma)))
            .succeeding(true),
        _ => Node::new(None, Role::Failed, unifier.clash.as_deref().unwrap_or_default()),
    };
    let sides = [&unifier.left, &unifier.right].map(|side| Node::new(Some(0), Role::Atom, side));
    Row::single("", Panel::tree(std::iter::once(root).chain(sides).collect()))
}

pub fn generalization(found: &Generalization) -> Row {
    let sides = [&found.left, &found.right]
        .map(|side| Node::new(Some(0), Role::Atom, &format!("{{{}}}", mapping(side))));
    Row::single(
        "",
        Panel::tree(
            std::iter::once(Node::new(None, Role::Clause, &found.generalization))
                .chain(sides)
                .collect(),
        ),
    )
}

pub fn rewrite(rewrite: &Rewrite) -> Picture {
    let steps: Vec<_> = rewrite.transitions.iter().map(crate::text::taken).collect();
    let Tree { nodes, equations: cyclic, notes, .. } = &rewrite.tree;
    let cyclic = (!cyclic.is_empty()).then(|| tidied(&format!("Here {}.", equations(cyclic)), 400));
    let legend = nodes.iter().any(|node| node.state.is_some()).then(|| LEGEND.to_owned());
    let verdict = rewrite.tree.excluded.then(|| "Prolog does not give this answer".to_owned());
    let title: Vec<_> = [steps.join("; then ")]
        .into_iter()
        .filter(|steps| !steps.is_empty())
        .chain(verdict)
        .collect();
    let row = Row::single(&title.join("; "), tree(&rewrite.tree, Cite::default()));
    Picture {
        rows: vec![row],
        footer: cyclic.into_iter().chain(legend).chain(caveats(notes)).collect(),
    }
}

pub fn caveats(notes: &[Message]) -> Vec<String> {
    let caveat = |note: &Message| {
        let line = note.place.as_ref().map(|place| format!("line {}: ", place.line));
        sentence(&tidied(&(line.unwrap_or_default() + &note.text.replace('`', "")), 400))
    };
    notes.iter().map(caveat).collect()
}

pub fn tree(tree: &Tree, cite: Cite) -> Panel {
    if tree.nodes.is_empty() {
        return Panel::tree(vec![Node::new(None, Role::Faint, "the empty tree")]);
    }
    let node = |node: &TreeNode| {
        let new = |role, label: &str| Node::new(node.parent, role, label);
        let drawn = match (node.kind, &node.resolvent) {
            (NodeKind::Atom, _) => {
                new(Role::Atom, &node.text).noting(node.ignores.map_or("", ignored))
            }
            (NodeKind::Clause, _) => {
                Node { brief: brief(node, cite), ..new(Role::Clause, &with_arrow(tree, node)) }
            }
            (NodeKind::Variable, Some(resolvent)) => {
                new(Role::Variable, &node.text).noting(&mapping(resolvent))
            }
            (NodeKind::Variable, None) => new(Role::Faint, &node.text),
            (NodeKind::More, _) => new(Role::Faint, "⋮"),
        };
        Node {
            state: node.state,
            ..drawn.succeeding(node.success && !tree.excluded).citing(node.clause)
        }
    };
    let closed = tree.nodes.iter().enumerate().filter(|(_, node)| node.kind == NodeKind::Clause);
    let cycles =
        closed.filter_map(|(id, node)| Some(Link::back(id, node.cycle.filter(|&to| to < id)?)));
    Panel::tree(tree.nodes.iter().map(node).collect()).linked(cycles)
}

/// A tree of a derivation, with what is new since the one `before`, and the variable taken `next`.
pub fn step(shown: &Tree, before: Option<&Tree>, next: Option<&[u32]>, cite: Cite) -> Panel {
    let is_listed = |node: &&TreeNode| node.kind != NodeKind::More;
    let earlier = before.into_iter().flat_map(|tree| &tree.nodes).filter(is_listed);
    let earlier: HashMap<_, _> = earlier.map(|node| (&node.address, &node.text)).collect();
    let mut panel = tree(shown, cite);
    for (drawn, node) in
        panel.nodes.iter_mut().zip(&shown.nodes).filter(|(_, node)| is_listed(node))
    {
        if node.kind == NodeKind::Variable && Some(&node.address[..]) == next {
            drawn.emphasis = Emphasis::Taken;
        } else if before.is_some() && earlier.get(&node.address) != Some(&&node.text) {
            drawn.emphasis = Emphasis::Changed;
        }
    }
    panel
}

fn brief(node: &TreeNode, cite: Cite) -> Option<String> {
    match (node.parent, node.clause, node.address.last()) {
        (None, ..) => Some("? ←".to_owned()),
        (_, Some(clause), _) => Some(cite.clause(clause)),
        (.., Some(position)) if node.text.len() > 12 => {
            Some(format!("branch {}", u64::from(*position) + 1))
        }
        _ => None,
    }
}

/// A clause as the paper writes it.
fn with_arrow(tree: &Tree, node: &TreeNode) -> String {
    let head = node.parent.and_then(|parent| tree.nodes.get(parent)).map_or("", |atom| &atom.text);
    match (
        node.text.strip_prefix("?- "),
        node.text.strip_prefix(head).filter(|_| node.clause.is_some() && !head.starts_with('(')),
    ) {
        (Some(goal), _) if node.parent.is_none() => format!("? ← {goal}"),
        (_, Some(rest)) => format!("{head} ←{}", rest.strip_prefix(" :-").unwrap_or(rest)),
        _ => node.text.clone(),
    }
}

pub fn expand(trees: &[ExpandNode]) -> Panel {
    let node = |node: &ExpandNode| {
        let resolvent = node.resolvent.as_ref().map(mapping);
        let step: Vec<_> = node.via.iter().cloned().chain(resolvent).collect();
        let drawn = match &node.goal {
            Some(goal) => {
                Node::new(node.parent, Role::Clause, &(goal.clone() + &provisos(&node.equations)))
            }
            None => Node::new(node.parent, Role::Faint, "empty"),
        };
        let caveat = if node.excluded { "Prolog does not give it" } else { "" };
        drawn.succeeding(node.success && !node.excluded).noting(&step.join(": ")).noting(caveat)
    };
    let cut_off = trees.iter().enumerate().filter(|(_, node)| node.more);
    let marks = cut_off.map(|(id, _)| Node::new(Some(id), Role::Faint, "⋮"));
    Panel { has_steps: true, ..Panel::tree(trees.iter().map(node).chain(marks).collect()) }
}
