//! LaTeX that a person can edit: trees for the `forest` package, and graphs for TikZ, which that
//! loads. Each look is a style that is set once at the top. The notation is the paper's: `←` in
//! clauses, and success underlined.

use std::fmt::Write;

use crate::layout::Layout;
use crate::scene::{Emphasis, Link, Node, Panel, Picture, Role, Row, broken};
use crate::words::sign;

/// Millimetres for one unit of a layout.
const SCALE: f64 = 0.22;

/// `\@nodocument` is `\relax` inside a document, so one file serves both uses.
const OPENING: &str = r"% Compile this file, or \input it after \usepackage{forest}.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\sresbegin{}\def\sresend{}%
\else
  \def\sresbegin{\documentclass[border=4pt]{standalone}\usepackage{forest}\begin{document}}%
  \def\sresend{\end{document}}%
\fi
\sresbegin
\begingroup
\ttfamily\frenchspacing
\def\note#1{{\scriptsize#1}}%
\def\proved{$\surd$}\def\dead{$\times$}\def\open{$\circ$}%
\tikzset{
  box/.style={draw, rounded corners=2pt, align=center, font=\small\ttfamily},
  or node/.style={fill=black!8},
  or variable/.style={draw, dashed, rounded corners},
  dead end/.style={draw, very thick},
  cut away/.style={draw, dotted, text=black!60},
  is changed/.style={fill=yellow!25},
  is taken/.style={draw, solid, ultra thick, fill=yellow!45},
}%
\forestset{
  proof tree/.style={for tree={align=center, font=\small\ttfamily, inner sep=2pt,
    parent anchor=south, child anchor=north, anchor=north}},
  success/.style={edge={very thick}},
}%
\begin{tabular}{@{}l@{}}
";

/// Text for a typewriter font.
fn escaped(text: &str) -> String {
    let character = |c: char| match c {
        '←' => "$\\gets$".to_owned(),
        '↦' => "$\\mapsto$".to_owned(),
        '⋮' => "$\\vdots$".to_owned(),
        '…' => "\\dots{}".to_owned(),
        'ε' => "$\\varepsilon$".to_owned(),
        '□' => "\\fbox{}".to_owned(),
        '∞' => "$\\infty$".to_owned(),
        '✓' => "\\proved{}".to_owned(),
        '✗' => "\\dead{}".to_owned(),
        '○' => "\\open{}".to_owned(),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' | '~' => format!("\\{c}{{}}"),
        '`' => "{}`".to_owned(),
        '{' | '}' | '$' | '&' | '#' | '%' | '_' => format!("\\{c}"),
        // pdfLaTeX knows the accented Latin letters, and stops at most other characters.
        'À'..='ÿ' if !"×÷ÐÞðþ".contains(c) => c.to_string(),
        _ if c.is_ascii() => c.to_string(),
        _ => format!("\\textbackslash{{}}u{:04X}", u32::from(c)),
    };
    // After `\\`, these would be taken for its arguments.
    let guard = if text.starts_with(['[', '*']) { "{}" } else { "" };
    guard.to_owned() + &text.chars().map(character).collect::<String>()
}

/// `X6` is `X₆`.
fn variable(text: &str) -> String {
    let (name, rest) = text.split_at(text.find(':').unwrap_or(text.len()));
    let is_number = |index: &&str| {
        index.starts_with(|c: char| c.is_ascii_digit())
            && index.chars().all(|c| c.is_ascii_alphanumeric())
    };
    match name.strip_prefix('X').filter(is_number) {
        Some(number) => format!("$X_{{{number}}}${}", escaped(rest)),
        None => escaped(text),
    }
}

fn content(node: &Node) -> String {
    let line = |line: &String| match node.role {
        Role::Variable | Role::Faint => variable(line),
        _ if node.success => format!("\\underline{{{}}}", escaped(line)),
        _ => escaped(line),
    };
    let notes = node.notes.iter().map(|note| format!("\\note{{{}}}", escaped(note)));
    let state = node.state.map(|state| escaped(&format!("{} ", sign(state))));
    let lines: Vec<_> = node.lines.iter().map(line).chain(notes).collect();
    state.unwrap_or_default() + &lines.join(" \\\\ ")
}

fn styles(node: &Node) -> String {
    let role = match node.role {
        Role::Atom | Role::Faint => "",
        Role::Clause => ", or node",
        Role::Variable => ", or variable",
        Role::Failed => ", dead end",
        Role::Pruned => ", cut away",
    };
    let emphasis = match node.emphasis {
        Emphasis::None => "",
        Emphasis::Changed => ", is changed",
        Emphasis::Taken => ", is taken",
    };
    [role, emphasis].concat()
}

fn forest(out: &mut String, panel: &Panel) {
    let mut children = panel.children();
    let roots = children.pop().unwrap_or_default();
    out.push_str("\\begin{forest} proof tree");
    out.push_str(if roots.len() == 1 { "" } else { "\n[, phantom" });
    let mut stack: Vec<_> = roots.iter().rev().map(|&root| Some((root, 0))).collect();
    while let Some(entry) = stack.pop() {
        let Some((id, depth)) = entry else {
            out.push(']');
            continue;
        };
        let (node, indent) = (&panel.nodes[id], "  ".repeat(usize::min(depth, 20)));
        let _ = write!(out, "\n{indent}[{{{}}}{}", content(node), styles(node));
        if node.success && node.parent.is_some_and(|parent| panel.nodes[parent].success) {
            out.push_str(", success");
        }
        if panel.links.iter().any(|link| link.from == id || link.to == id) {
            let _ = write!(out, ", name=n{id}");
        }
        stack.push(None);
        stack.extend(children[id].iter().rev().map(|&child| Some((child, depth + 1))));
    }
    out.push_str(if roots.len() == 1 { "\n" } else { "]\n" });
    let frames = if panel.links.is_empty() { Vec::new() } else { Layout::of(panel).frames };
    for Link { from, to, .. } in &panel.links {
        let (side, angle) =
            if frames[*from].x < frames[*to].x { ("west", 180) } else { ("east", 0) };
        let _ = writeln!(
            out,
            "\\draw[->, dashed] (n{from}.{side}) to[out={angle}, in={angle}] (n{to}.{side});"
        );
    }
    out.push_str("\\end{forest}");
}

/// The links name their nodes, so they follow when one is moved.
fn graph(out: &mut String, panel: &Panel) {
    let frames = Layout::of(panel).frames;
    out.push_str("\\begin{tikzpicture}[x=1mm, y=-1mm]\n");
    for (id, (node, frame)) in panel.nodes.iter().zip(&frames).enumerate() {
        let (x, y) = (frame.x * SCALE, frame.middle() * SCALE);
        let (styles, content) = (styles(node), content(node));
        let _ = writeln!(out, "  \\node[box{styles}] (n{id}) at ({x:.0}, {y:.0}) {{{content}}};");
    }
    for Link { from, to, label, is_dashed, is_guilty } in &panel.links {
        let looks = [(*is_dashed, ", dashed"), (*is_guilty, ", very thick")];
        let look = looks.map(|(applies, look)| if applies { look } else { "" }).concat();
        let (start, end) = (frames[*from].y, frames[*to].y);
        let is_next = start < end && !frames.iter().any(|frame| start < frame.y && frame.y < end);
        let way = match (from == to, is_next) {
            (true, _) => "to[out=10, in=-10, looseness=4]",
            (_, true) => "to",
            _ => "to[bend left]",
        };
        let label = match label.as_str() {
            "" => String::new(),
            label => format!(" node[auto] {{\\note{{{}}}}}", escaped(label)),
        };
        let _ = writeln!(out, "  \\draw[->{look}] (n{from}) {way}{label} (n{to});");
    }
    out.push_str("\\end{tikzpicture}");
}

fn row(out: &mut String, row: &Row) {
    if !row.title.is_empty() {
        let _ = writeln!(out, "{}\\\\[1ex]", escaped(&row.title));
    }
    for (i, panel) in row.panels.iter().enumerate() {
        // Two trees side by side are as much as a page holds.
        out.push_str(if i > 0 && i % 2 == 0 { "\\\\[2ex]\n" } else { "" });
        if let Some((first, rest)) = panel.arrow.split_first() {
            let note = |line: &String| format!(" \\\\ \\note{{{}}}", escaped(line));
            let (above, below) = (variable(first), rest.iter().map(note).collect::<String>());
            let _ = writeln!(
                out,
                "\\begin{{tabular}}{{c}} {above} \\\\ $\\longrightarrow${below} \\end{{tabular}}%"
            );
        }
        out.push_str("\\begin{tabular}{c}\n");
        if !panel.caption.is_empty() {
            let _ = writeln!(out, "\\note{{{}}} \\\\", escaped(&panel.caption));
        }
        if panel.is_graph {
            graph(out, panel)
        } else {
            forest(out, &panel.with_stacks_joined())
        }
        out.push_str("\n\\end{tabular}%\n");
    }
    out.push_str("\\\\[2ex]\n");
}

pub fn tikz(picture: &Picture) -> String {
    let mut out = String::from(OPENING);
    picture.rows.iter().for_each(|shown| row(&mut out, shown));
    for line in picture.footer.iter().flat_map(|text| broken(text, 90, &[" "])) {
        let _ = writeln!(out, "\\note{{{}}} \\\\", escaped(&line));
    }
    out + "\\end{tabular}%\n\\endgroup\n\\sresend\n"
}
