//! The three tiers' trees as text.

use std::io::{self, Write};

use s_res_report::{
    Bindings, Expand, Generalization, Message, NodeKind, Rewrite, State, Taken, TermTree, TreeNode,
    Unifier,
};

use super::message::message;
use super::outline::{Line, outline};
use super::style::Style;
use crate::words::{counted, dotted, ignored, mapping, provisos, shortened, sign};

fn equations(
    out: &mut dyn Write,
    margin: &str,
    sign: &str,
    bindings: &Bindings,
    style: Style,
) -> io::Result<()> {
    bindings.iter().try_for_each(|(name, term)| {
        writeln!(out, "{margin}{} {sign} {}", style.variable(name), style.plain(term))
    })
}

pub fn term(out: &mut dyn Write, term: &TermTree, style: Style) -> io::Result<()> {
    let line = |node: &s_res_report::TermNode| {
        let paint =
            |text: &str| if node.variable { style.variable(text) } else { style.plain(text) };
        let subtree = if node.arity > 0 {
            format!("   {}", shortened(&node.subtree, 60))
        } else {
            String::new()
        };
        Line::new(
            node.parent,
            &node.symbol,
            paint,
            shortened(&dotted(&node.address), 40) + &subtree,
        )
    };
    writeln!(out, "{}\n", style.strong(&term.term))?;
    outline(out, "", &term.nodes.iter().map(line).collect::<Vec<_>>(), style)?;
    let variables = if term.variables.is_empty() {
        "ground".to_owned()
    } else {
        format!("variables {}", shortened(&term.variables.join(", "), 200))
    };
    let cut = if term.cut_off { "; only the upper levels are shown" } else { "" };
    writeln!(
        out,
        "\nDepth {}, {}, {}{cut}.",
        term.depth,
        counted(term.size as usize, "node"),
        style.plain(variables)
    )
}

pub fn unifier(out: &mut dyn Write, unifier: &Unifier, noun: &str, style: Style) -> io::Result<()> {
    let (Some(sigma), Some(instance)) = (&unifier.substitution, &unifier.instance) else {
        return writeln!(
            out,
            "{} {}.",
            style.bad(format!("No {noun}:")),
            style.plain(unifier.clash.as_deref().unwrap_or_default())
        );
    };
    writeln!(
        out,
        "{}{}",
        style.good(format!("Most general {noun}:")),
        if sigma.is_empty() { " the identity" } else { "" }
    )?;
    equations(out, "  ", "↦", sigma, style)?;
    writeln!(out, "It gives {}", style.plain(instance))?;
    equations(out, "  where ", "=", &unifier.equations, style)
}

pub fn generalization(out: &mut dyn Write, found: &Generalization, style: Style) -> io::Result<()> {
    writeln!(
        out,
        "{} {}",
        style.good("Least general generalization:"),
        style.plain(&found.generalization)
    )?;
    for ((name, left), right) in found.left.iter().zip(found.right.values()) {
        writeln!(
            out,
            "  {} is {} on the left and {} on the right",
            style.variable(name),
            style.plain(left),
            style.plain(right)
        )?;
    }
    Ok(())
}

pub fn taken(step: &Taken) -> String {
    let clause = step.clause.map_or_else(String::new, |clause| format!(" with clause {clause}"));
    let resolvent = step.resolvent.as_ref().map_or_else(|| "null resolvent".to_owned(), mapping);
    step.via.as_ref().map_or_else(
        || format!("substituting {resolvent}"),
        |via| format!("taking {via}{clause}: {resolvent}"),
    )
}

pub fn rewrite(out: &mut dyn Write, rewrite: &Rewrite, style: Style) -> io::Result<()> {
    rewrite
        .transitions
        .iter()
        .try_for_each(|step| writeln!(out, "After {}", style.plain(taken(step))))?;
    let tree = &rewrite.tree;
    if tree.nodes.is_empty() {
        return writeln!(
            out,
            "{} the clause's head does not unify with the atom.",
            style.bad("The empty tree:")
        );
    }
    outline(
        out,
        "",
        &tree.nodes.iter().map(|node| tree_line(node, style)).collect::<Vec<_>>(),
        style,
    )?;
    equations(out, "where ", "=", &tree.equations, style)?;
    let extent = match tree.finite {
        Some(true) => "The tree is finite",
        Some(false) => "The tree is infinite",
        None => "The tree is large or infinite",
    };
    let success = match (tree.success, tree.finite) {
        (true, _) if tree.excluded => {
            style.open("has a success subtree (✓), but Prolog does not give this answer")
        }
        (true, _) => style.good("has a success subtree (✓)"),
        (false, Some(true)) => "has no success subtree".to_owned(),
        (false, _) => "no success subtree was found".to_owned(),
    };
    writeln!(out, "\n{extent}, and {success}.")?;
    if tree.nodes.iter().any(|node| node.state.is_some_and(|state| state != State::Proved)) {
        writeln!(out, "{}", style.faint("An atom is ✓ proved, ✗ dead or ○ open."))?;
    }
    if tree.nodes.iter().any(|node| node.kind == NodeKind::More) {
        writeln!(
            out,
            "{}",
            style.faint("… marks a cut-off branch; --depth and --full show more.")
        )?;
    }
    notes(out, &tree.notes, style)
}

pub fn notes(out: &mut dyn Write, notes: &[Message], style: Style) -> io::Result<()> {
    notes.iter().try_for_each(|note| write!(out, "\n{}", message(note, style)))
}

fn tree_line(node: &TreeNode, style: Style) -> Line {
    let clause = node.clause.map(|clause| format!("clause {clause}"));
    let state = node.state.or(node.success.then_some(State::Proved));
    let text =
        state.map_or_else(|| node.text.clone(), |state| format!("{} {}", sign(state), node.text));
    let paint = |text: &str| match (node.kind, &node.resolvent) {
        _ if node.success => style.good(text),
        (NodeKind::Variable, Some(_)) => style.variable(text),
        (NodeKind::Variable | NodeKind::More, _) => style.faint(text),
        _ if state == Some(State::Dead) => style.bad(text),
        (NodeKind::Atom, _) => style.strong(text),
        (NodeKind::Clause, _) => style.plain(text),
    };
    let remark = match node.kind {
        NodeKind::Variable => {
            let resolvent = node.resolvent.as_ref().map_or_else(|| "null".to_owned(), mapping);
            format!(
                "{} at {}: {resolvent}",
                clause.unwrap_or_else(|| "built-in".to_owned()),
                shortened(&dotted(&node.address), 60)
            )
        }
        NodeKind::Atom => node.ignores.map(ignored).unwrap_or_default().to_owned(),
        _ => clause.unwrap_or_default(),
    };
    Line::new(node.parent, &text, paint, remark)
}

pub fn expand(out: &mut dyn Write, expand: &Expand, style: Style) -> io::Result<()> {
    let line = |node: &s_res_report::ExpandNode| {
        let via = node.via.as_ref().map_or_else(String::new, |via| format!("{via} → "));
        let text = format!(
            "{via}{}{}{}{}{}",
            if node.success { "✓ " } else { "" },
            node.goal.as_deref().unwrap_or("empty"),
            provisos(&node.equations),
            if node.excluded { " (Prolog does not give it)" } else { "" },
            if node.more { " …" } else { "" }
        );
        let paint = |text: &str| {
            if node.success {
                style.good(text)
            } else if node.empty {
                style.faint(text)
            } else {
                style.plain(text)
            }
        };
        Line::new(
            node.parent,
            &text,
            paint,
            node.resolvent.as_ref().map(mapping).unwrap_or_default(),
        )
    };
    outline(out, "", &expand.nodes.iter().map(line).collect::<Vec<_>>(), style)?;
    let successes = expand.nodes.iter().filter(|node| node.success).count();
    writeln!(
        out,
        "\n{}, {successes} with a success subtree (✓).",
        counted(expand.nodes.len(), "rewriting tree")
    )?;
    if expand.nodes.iter().any(|node| node.more) {
        writeln!(out, "{}", style.faint("… marks a tree with further transitions, below --depth or deep in an infinite tree."))?;
    }
    notes(out, &expand.notes, style)
}
