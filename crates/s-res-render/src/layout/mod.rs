//! Where the nodes and links of a panel go.

mod frame;
mod layered;
mod tidy;

pub use frame::*;

use crate::scene::Panel;

#[derive(Default)]
pub struct Layout {
    pub frames: Vec<Frame>,
    pub routes: Vec<Route>,
    /// The space between two levels of a tree.
    pub gap: f64,
    pub width: f64,
    pub height: f64,
}

impl Layout {
    pub fn of(panel: &Panel) -> Self {
        let frames = panel.nodes.iter().map(|node| Frame::around(node, panel.is_tight)).collect();
        let gap = if panel.is_tight { 15.0 } else { 28.0 };
        let (frames, routes) = if panel.is_graph {
            layered::arrange(panel, frames)
        } else {
            tidy::arrange(panel, frames, gap)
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
        let mut layout = Self { frames, routes, gap, width: (right - left).max(0.0), height };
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
    use crate::scene::{Link, Node, Place, Role};

    fn random_panel(random: &mut fastrand::Rng, is_graph: bool, has_stacks: bool) -> Panel {
        let count = random.usize(1..60);
        let mut nodes = Vec::new();
        while nodes.len() < count {
            let id = nodes.len();
            let parent = (id > 0 && !is_graph && random.u8(..20) > 0)
                .then(|| random.usize(id.saturating_sub(6)..id))
                .filter(|&parent| matches!(nodes[parent], Node { place: Place::Beside, .. }));
            let node = Node::new(parent, Role::Atom, &"x".repeat(random.usize(1..90)));
            if has_stacks && parent.is_some() && random.u8(..5) == 0 {
                nodes.push(Node { place: Place::Top, ..node.clone() });
                nodes.extend(vec![Node { place: Place::Under, ..node }; random.usize(..9)]);
            } else {
                nodes.push(node);
            }
        }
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
                Layout::of(&random_panel(&mut fastrand::Rng::with_seed(seed), seed % 2 == 0, true));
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
            let panel = random_panel(&mut fastrand::Rng::with_seed(seed), false, false);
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
