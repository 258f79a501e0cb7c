//! LaTeX: trees for the `forest` package, and graphs for TikZ, which that loads. The notation is
//! the paper's: `←` in clauses, and success underlined.

use std::fmt::Write;

use crate::layout::Layout;
use crate::picture::{Node, Panel, Picture, Role};

/// TeX points for one unit of a layout.
const SCALE: f64 = 0.62;

/// `\@nodocument` is `\relax` inside a document, so one file serves both uses.
const OPENING: &str = r"% Compile this file, or \input it after \usepackage{forest}.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\sresbegin{}\def\sresend{}%
\else
  \def\sresbegin{\documentclass[border=4pt]{standalone}\usepackage{forest}\begin{document}}%
  \def\sresend{\end{document}}%
\fi
\sresbegin
\begin{tabular}{@{}l@{}}
";

/// Typewriter text. Any character that TeX or forest's parser could take for markup is given by its code.
fn escaped(text: &str) -> String {
    let character = |c: char| match c {
        '←' => "\\ensuremath{\\leftarrow}".to_owned(),
        '↦' => "\\ensuremath{\\mapsto}".to_owned(),
        '⋮' => "\\ensuremath{\\vdots}".to_owned(),
        '…' => "\\ensuremath{\\ldots}".to_owned(),
        'ε' => "\\ensuremath{\\varepsilon}".to_owned(),
        ' ' => "\\ ".to_owned(),
        _ if "\\{}[]$&#%_^~<>|\"`".contains(c) => format!("\\symbol{{{}}}", u32::from(c)),
        // pdfLaTeX knows the accented Latin letters, and stops at most other characters.
        'À'..='ÿ' if !"×÷ÐÞðþ".contains(c) => c.to_string(),
        _ if c.is_ascii() => c.to_string(),
        _ => format!("\\symbol{{92}}u{:04X}", u32::from(c)),
    };
    format!("\\texttt{{{}}}", text.chars().map(character).collect::<String>())
}

/// `X6` is `X₆`.
fn variable(name: &str) -> String {
    match name.strip_prefix('X').filter(|rest| {
        rest.starts_with(|c: char| c.is_ascii_digit())
            && rest.chars().all(|c| c.is_ascii_alphanumeric())
    }) {
        Some(number) => format!("$X_{{{number}}}$"),
        None => escaped(name),
    }
}

fn content(node: &Node) -> String {
    let line = |line: &String| match node.role {
        Role::Variable | Role::Faint => variable(line),
        _ if node.success => format!("\\underline{{{}}}", escaped(line)),
        _ => escaped(line),
    };
    let notes = node.notes.iter().map(|note| format!("{{\\scriptsize{}}}", escaped(note)));
    node.lines.iter().map(line).chain(notes).collect::<Vec<_>>().join("\\\\")
}

fn options(node: &Node) -> &'static str {
    match node.role {
        Role::Atom | Role::Faint => "",
        Role::Clause => ", fill=black!8",
        Role::Variable => ", draw, dashed, rounded corners",
        Role::Failed => ", draw, very thick",
    }
}

fn forest(out: &mut String, panel: &Panel) {
    let mut children = vec![Vec::new(); panel.nodes.len() + 1];
    panel
        .nodes
        .iter()
        .enumerate()
        .for_each(|(id, node)| children[node.parent.unwrap_or(panel.nodes.len())].push(id));
    let roots = children.pop().unwrap_or_default();
    out.push_str("\\begin{forest} for tree={align=center, font=\\small, inner sep=2pt, parent anchor=south, child anchor=north, anchor=north}\n");
    out.push_str(if roots.len() == 1 { "" } else { "[, phantom\n" });
    let mut stack: Vec<_> = roots.iter().rev().map(|&root| Some((root, 0))).collect();
    while let Some(entry) = stack.pop() {
        let Some((id, depth)) = entry else {
            out.push(']');
            continue;
        };
        let (node, indent) = (&panel.nodes[id], "  ".repeat(usize::min(depth, 20)));
        let edge = if node.success && node.parent.is_some_and(|parent| panel.nodes[parent].success)
        {
            ", edge={very thick}"
        } else {
            ""
        };
        let _ = write!(
            out,
            "{}{indent}[{{{}}}, name=n{id}{}{edge}",
            if id == 0 { "" } else { "\n" },
            content(node),
            options(node)
        );
        stack.push(None);
        stack.extend(children[id].iter().rev().map(|&child| Some((child, depth + 1))));
    }
    out.push_str(if roots.len() == 1 { "\n" } else { "]\n" });
    for link in &panel.links {
        let _ = writeln!(
            out,
            "\\draw[->, dashed] (n{}.east) to[out=0, in=0] (n{}.east);",
            link.from, link.to
        );
    }
    out.push_str("\\end{forest}");
}

fn graph(out: &mut String, panel: &Panel) {
    let (layout, point) = (Layout::of(panel), |(x, y): (f64, f64)| {
        format!("({:.1}pt,{:.1}pt)", x * SCALE, -y * SCALE)
    });
    out.push_str("\\begin{tikzpicture}[font=\\small, align=center, inner sep=1pt]\n");
    for (node, frame) in panel.nodes.iter().zip(&layout.frames) {
        let size = format!(
            "minimum width={:.1}pt, minimum height={:.1}pt",
            frame.width * SCALE,
            frame.height * SCALE
        );
        let _ = writeln!(
            out,
            "\\node[draw, rounded corners=2pt, {size}{}] at {} {{{}}};",
            options(node),
            point((frame.x, frame.y + frame.height / 2.0)),
            content(node)
        );
    }
    for (link, route) in panel.links.iter().zip(&layout.routes) {
        let look = [(link.is_dashed, ", dashed"), (link.is_guilty, ", very thick")]
            .map(|(applies, look)| if applies { look } else { "" })
            .concat();
        let curves: String = route.points[1..]
            .chunks(3)
            .map(|p| format!(" .. controls {} and {} .. {}", point(p[0]), point(p[1]), point(p[2])))
            .collect();
        let _ = writeln!(out, "\\draw[->{look}] {}{curves};", point(route.points[0]));
        if !link.label.is_empty() {
            let _ = writeln!(
                out,
                "\\node[anchor=base west, font=\\scriptsize] at {} {{{}}};",
                point(route.label),
                escaped(&link.label)
            );
        }
    }
    out.push_str("\\end{tikzpicture}");
}

pub fn tikz(picture: &Picture) -> String {
    let mut out = String::from(OPENING);
    for row in &picture.rows {
        if !row.title.is_empty() {
            let _ = writeln!(out, "{}\\\\[1ex]", escaped(&row.title));
        }
        for panel in &row.panels {
            if let Some((first, rest)) = panel.arrow.split_first() {
                let below: String = rest
                    .iter()
                    .map(|line| format!("\\\\{{\\scriptsize{}}}", escaped(line)))
                    .collect();
                let _ = writeln!(
                    out,
                    "\\begin{{tabular}}{{c}}{}\\\\$\\longrightarrow${below}\\end{{tabular}}%",
                    variable(first)
                );
            }
            let caption = if panel.caption.is_empty() {
                String::new()
            } else {
                format!("{{\\scriptsize{}}}\\\\", escaped(&panel.caption))
            };
            let _ = writeln!(out, "\\begin{{tabular}}{{c}}{caption}");
            if panel.is_graph {
                graph(&mut out, panel)
            } else {
                forest(&mut out, panel)
            }
            out.push_str("\n\\end{tabular}%\n");
        }
        out.push_str("\\\\[2ex]\n");
    }
    out + "\\end{tabular}%\n\\sresend\n"
}
