//! Pictures of the three tiers' trees.

use s_res_report::{Expand, Generalization, NodeKind, Rewrite, TermTree, Tree, TreeNode, Unifier};

use super::{Node, Panel, Role, Row};
use crate::{dotted, mapping};

pub fn term(term: &TermTree) -> Row {
    let node = |node: &s_res_report::TermNode| {
        Node::new(
            node.parent,
            if node.variable { Role::Variable } else { Role::Atom },
            &node.symbol,
        )
        .noting(&crate::shortened(&dotted(&node.address), 15))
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

pub fn rewrite(rewrite: &Rewrite) -> Row {
    let steps: Vec<_> = rewrite.transitions.iter().map(crate::text::taken).collect();
    Row::single(&steps.join("; then "), tree(&rewrite.tree))
}

pub fn tree(tree: &Tree) -> Panel {
    if tree.nodes.is_empty() {
        return Panel::tree(vec![Node::new(None, Role::Faint, "the empty tree")]);
    }
    let node = |node: &TreeNode| {
        let drawn = match (node.kind, &node.resolvent) {
            (NodeKind::Atom, _) => Node::new(node.parent, Role::Atom, &node.text),
            (NodeKind::Clause, _) => Node::new(node.parent, Role::Clause, &with_arrow(tree, node)),
            (NodeKind::Variable, Some(resolvent)) => {
                Node::new(node.parent, Role::Variable, &node.text).noting(&mapping(resolvent))
            }
            (NodeKind::Variable, None) => Node::new(node.parent, Role::Faint, &node.text),
            (NodeKind::More, _) => Node::new(node.parent, Role::Faint, "⋮"),
        };
        drawn.succeeding(node.success)
    };
    Panel::tree(tree.nodes.iter().map(node).collect())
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

pub fn expand(expand: &Expand) -> Panel {
    let mut nodes = Vec::new();
    for node in &expand.nodes {
        let step = node
            .via
            .iter()
            .cloned()
            .chain(node.resolvent.as_ref().map(mapping))
            .collect::<Vec<_>>()
            .join(": ");
        let drawn = match &node.goal {
            Some(goal) => Node::new(node.parent, Role::Clause, goal).succeeding(node.success),
            None => Node::new(node.parent, Role::Faint, "empty"),
        };
        nodes.push(drawn.noting(&step));
    }
    nodes.extend(
        expand
            .nodes
            .iter()
            .enumerate()
            .filter(|(_, node)| node.more)
            .map(|(id, _)| Node::new(Some(id), Role::Faint, "⋮")),
    );
    Panel::tree(nodes)
}
