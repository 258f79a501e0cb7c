//! Trees as indented lines, with remarks in a column.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::style::Style;

/// Deeper levels are numbered instead of indented.
const MAX_INDENT: usize = 30;
/// A longer line does not push the column of remarks to the right.
const MAX_COLUMN: usize = 64;

pub struct Line {
    pub parent: Option<usize>,
    /// Already painted, and how wide it is on the screen.
    pub text: String,
    pub width: usize,
    pub remark: String,
}

impl Line {
    pub fn new(
        parent: Option<usize>,
        text: &str,
        paint: impl FnOnce(&str) -> String,
        remark: String,
    ) -> Self {
        Self { parent, text: paint(text), width: text.width(), remark }
    }
}

/// The lines are in pre-order.
pub fn outline(out: &mut dyn Write, margin: &str, lines: &[Line], style: Style) -> io::Result<()> {
    write(out, margin, lines, &vec![false; lines.len()], style)
}

/// A line that `follows` its parent is not indented below it.
fn write(
    out: &mut dyn Write,
    margin: &str,
    lines: &[Line],
    follows: &[bool],
    style: Style,
) -> io::Result<()> {
    let (mut last_child, mut depths) = (vec![0; lines.len()], Vec::with_capacity(lines.len()));
    let parent_of = |id: usize| lines[id].parent.filter(|&parent| parent < id);
    for (id, &follows) in follows.iter().enumerate() {
        parent_of(id).into_iter().for_each(|parent| last_child[parent] = id);
        depths.push(parent_of(id).map_or(0, |parent| depths[parent] + usize::from(!follows)));
    }
    let end = |id: usize| 3 * usize::min(depths[id], MAX_INDENT) + lines[id].width;
    let column = (0..lines.len())
        .filter(|&id| !lines[id].remark.is_empty())
        .map(end)
        .filter(|&end| end <= MAX_COLUMN)
        .max()
        .unwrap_or(0);
    // For each ancestor below the root, whether a sibling of it is still to come.
    let mut open: Vec<bool> = Vec::new();
    for (id, line) in lines.iter().enumerate() {
        if !follows[id] {
            open.truncate(depths[id].saturating_sub(1));
            open.extend(parent_of(id).map(|parent| last_child[parent] != id));
        }
        let shown = &open[..open.len().min(MAX_INDENT)];
        let rail = |(level, &continues): (usize, &bool)| {
            [["   ", "│  "], ["└─ ", "├─ "]][usize::from(level + 1 == shown.len() && !follows[id])]
                [usize::from(continues)]
        };
        let level =
            if open.len() > MAX_INDENT { format!("[{}] ", open.len()) } else { String::new() };
        let rails = style.faint(shown.iter().enumerate().map(rail).collect::<String>() + &level);
        let gap = if line.remark.is_empty() { 0 } else { column.saturating_sub(end(id)) + 3 };
        writeln!(
            out,
            "{margin}{rails}{}{}{}",
            line.text,
            " ".repeat(gap),
            style.faint(&line.remark)
        )?;
    }
    Ok(())
}

/// Steps in time, in pre-order. A step with no alternative stands straight below the one before, so
/// that only the choices indent.
pub fn sequence(out: &mut dyn Write, lines: Vec<Line>, style: Style) -> io::Result<()> {
    let mut children = vec![0; lines.len()];
    let parent_of = |id: usize| lines[id].parent.filter(|&parent| parent < id);
    (0..lines.len()).filter_map(parent_of).for_each(|parent| children[parent] += 1);
    let follows: Vec<_> =
        (0..lines.len()).map(|id| parent_of(id).is_some_and(|up| children[up] == 1)).collect();
    write(out, "", &lines, &follows, style)
}
