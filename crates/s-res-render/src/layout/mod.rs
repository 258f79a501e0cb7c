//! Where the nodes and links of a panel go. Labels are in a monospaced font, so their sizes are
//! known without one.

mod layered;
mod tidy;

use unicode_width::UnicodeWidthStr;

use crate::picture::{Node, Panel, Role};

pub const FONT_SIZE: f64 = 14.0;
pub const NOTE_SIZE: f64 = 11.5;
pub const LINE_HEIGHT: f64 = 18.0;
pub const NOTE_HEIGHT: f64 = 15.0;
pub const PADDING: f64 = 5.0;
/// The width of a character, as a share of the font size; few monospaced fonts are wider.
const ASPECT: f64 = 0.61;
const GAP: f64 = 16.0;
const LEVEL_GAP: f64 = 28.0;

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

#[derive(Default)]
pub struct Layout {
    pub frames: Vec<Frame>,
    pub routes: Vec<Route>,
    pub width: f64,
    pub height: f64,
}

pub fn text_width(text: &str, size: f64) -> f64 {
    text.width() as f64 * size * ASPECT
}

impl Frame {
    fn around(node: &Node) -> Self {
        let widths = node
            .lines
            .iter()
            .map(|line| text_width(line, FONT_SIZE))
            .chain(node.notes.iter().map(|note| text_width(note, NOTE_SIZE)));
        let margin = if node.role == Role::Faint { 4.0 } else { 10.0 };
        let height = node.lines.len() as f64 * LINE_HEIGHT
            + node.notes.len() as f64 * NOTE_HEIGHT
            + 2.0 * PADDING;
        Self { x: 0.0, y: 0.0, width: widths.fold(0.0, f64::max) + 2.0 * margin, height }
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

    fn middle(self) -> f64 {
        self.y + self.height / 2.0
    }
}

/// Gives each frame the top of its level.
fn stack_levels(frames: &mut [Frame], levels: &[usize], gap: f64) {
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
}

impl Layout {
    pub fn of(panel: &Panel) -> Self {
        let frames = panel.nodes.iter().map(Frame::around).collect();
        let (frames, routes) = if panel.is_graph {
            layered::arrange(panel, frames)
        } else {
            tidy::arrange(panel, frames)
        };
        let labels = routes
            .iter()
            .zip(&panel.links)
            .map(|(route, link)| route.label.0 + text_width(&link.label, NOTE_SIZE));
        let xs = frames
            .iter()
            .flat_map(|frame| [frame.left(), frame.right()])
            .chain(routes.iter().flat_map(|route| &route.points).map(|point| point.0));
        let (left, right) = xs
            .chain(labels)
            .fold((f64::MAX, f64::MIN), |(left, right), x| (left.min(x), right.max(x)));
        let height = frames.iter().map(|frame| frame.bottom()).fold(0.0, f64::max);
        let mut layout = Self { frames, routes, width: (right - left).max(0.0), height };
        layout.frames.iter_mut().for_each(|frame| frame.x -= left);
        layout
            .routes
            .iter_mut()
            .flat_map(|route| route.points.iter_mut().chain([&mut route.label]))
            .for_each(|point| point.0 -= left);
        layout
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Link;

    fn random_panel(random: &mut fastrand::Rng, is_graph: bool) -> Panel {
        let count = random.usize(1..60);
        let node = |id: usize| Node {
            parent: (id > 0 && !is_graph && random.u8(..20) > 0)
                .then(|| random.usize(id.saturating_sub(6)..id)),
            role: Role::Atom,
            lines: vec!["x".repeat(random.usize(1..40)); random.usize(1..3)],
            notes: Vec::new(),
            success: false,
        };
        let nodes = (0..count).map(node).collect();
        let link = |_| Link {
            from: random.usize(..count),
            to: random.usize(..count),
            label: String::new(),
            is_dashed: false,
            is_guilty: false,
        };
        Panel {
            nodes,
            links: (0..if is_graph { count } else { 0 }).map(link).collect(),
            is_graph,
            ..Panel::default()
        }
    }

    #[test]
    fn no_two_labels_overlap_and_all_lie_inside() {
        for seed in 0..400 {
            let layout =
                Layout::of(&random_panel(&mut fastrand::Rng::with_seed(seed), seed % 2 == 0));
            for (i, a) in layout.frames.iter().enumerate() {
                assert!(
                    a.left() > -0.01
                        && a.right() < layout.width + 0.01
                        && a.bottom() <= layout.height,
                    "seed {seed}"
                );
                for b in &layout.frames[..i] {
                    let apart = a.right() <= b.left()
                        || b.right() <= a.left()
                        || a.bottom() <= b.y
                        || b.bottom() <= a.y;
                    assert!(apart, "seed {seed}: {a:?} and {b:?}");
                }
            }
        }
    }

    #[test]
    fn a_parent_stands_midway_above_its_children() {
        for seed in 0..100 {
            let panel = random_panel(&mut fastrand::Rng::with_seed(seed), false);
            let frames = Layout::of(&panel).frames;
            for (id, frame) in frames.iter().enumerate() {
                let children: Vec<_> = (0..frames.len())
                    .filter(|&child| panel.nodes[child].parent == Some(id))
                    .map(|child| frames[child])
                    .collect();
                if let (Some(first), Some(last)) = (children.first(), children.last()) {
                    assert!(
                        (frame.x - (first.x + last.x) / 2.0).abs() < 0.01
                            && first.y > frame.bottom(),
                        "seed {seed}"
                    );
                    assert!(children.is_sorted_by(|a, b| a.x < b.x), "seed {seed}");
                }
            }
        }
    }
}
