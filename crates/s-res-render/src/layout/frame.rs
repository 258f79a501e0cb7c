//! The measures of a node. Labels are in a monospaced font, so their sizes are known without one.

use unicode_width::UnicodeWidthStr;

use crate::scene::{Node, Place, Role};

pub const FONT_SIZE: f64 = 14.0;
pub const NOTE_SIZE: f64 = 12.0;
pub const LINE_HEIGHT: f64 = 18.0;
pub const NOTE_HEIGHT: f64 = 15.0;
/// The width of a character, as a share of the font size; few monospaced fonts are wider.
const ASPECT: f64 = 0.61;
pub const GAP: f64 = 16.0;
/// What the sign of an atom's state adds to its width.
pub const SIGN: f64 = 14.0;

pub type Point = (f64, f64);

#[derive(Clone, Copy, Default, Debug)]
pub struct Frame {
    /// The middle of its top edge.
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

/// A chain of cubic curves: a start, and then three points for each.
#[derive(Default)]
pub struct Route {
    pub points: Vec<Point>,
    /// Where the label starts.
    pub label: Point,
}

pub fn text_width(text: &str, size: f64) -> f64 {
    text.width() as f64 * size * ASPECT
}

pub fn text_height(node: &Node) -> f64 {
    let notes = if node.is_inline { 0 } else { node.notes.len() };
    node.lines.len() as f64 * LINE_HEIGHT + notes as f64 * NOTE_HEIGHT
}

impl Frame {
    pub(super) fn around(node: &Node, is_tight: bool) -> Self {
        let lines = node.lines.iter().map(|line| text_width(line, FONT_SIZE));
        let notes = node.notes.iter().map(|note| text_width(note, NOTE_SIZE));
        let (margin, padding) = match node.role {
            Role::Faint => (4.0, 2.0),
            _ if is_tight || node.place != Place::Beside => (7.0, 3.0),
            _ => (10.0, 5.0),
        };
        let sign = if node.state.is_some() { SIGN } else { 0.0 };
        let widths = lines.chain(notes);
        let text =
            if node.is_inline { widths.sum::<f64>() + GAP } else { widths.fold(0.0, f64::max) };
        let width = text + 2.0 * margin + sign;
        Self { x: 0.0, y: 0.0, width, height: text_height(node) + 2.0 * padding }
    }

    pub fn left(self) -> f64 {
        self.x - self.width / 2.0
    }

    pub fn right(self) -> f64 {
        self.x + self.width / 2.0
    }

    pub fn bottom(self) -> f64 {
        self.y + self.height
    }

    pub fn middle(self) -> f64 {
        self.y + self.height / 2.0
    }
}

/// Gives each frame the top of its level, and gives those tops.
pub(super) fn stack_levels(frames: &mut [Frame], levels: &[usize], gap: f64) -> Vec<f64> {
    let mut heights = vec![0.0f64; levels.iter().max().map_or(0, |last| last + 1)];
    frames
        .iter()
        .zip(levels)
        .for_each(|(frame, &level)| heights[level] = heights[level].max(frame.height));
    let tops: Vec<_> = heights
        .iter()
        .scan(0.0, |top, height| Some(std::mem::replace(top, *top + height + gap)))
        .collect();
    frames.iter_mut().zip(levels).for_each(|(frame, &level)| frame.y = tops[level]);
    tops
}
