//! Tidy trees with nodes of any width, after Reingold and Tilford: subtrees are pushed together
//! until their contours touch, and a parent stands midway above its children.

use super::frame::{Frame, GAP, Route, stack_levels};
use crate::scene::{Panel, Place};

/// The space between two nodes of a stack.
const SEAM: f64 = 3.0;

/// The left and right edge at each level, deepest first, relative to `shift`.
#[derive(Default)]
struct Contour {
    edges: Vec<(f64, f64)>,
    shift: f64,
}

impl Contour {
    /// Puts `right` beside this one, and gives how far it had to move. It costs the lower of the two heights.
    fn join(&mut self, mut right: Self) -> f64 {
        let facing = self.edges.iter().rev().zip(right.edges.iter().rev());
        let distance = facing
            .map(|(a, b)| a.1 + self.shift + GAP - b.0 - right.shift)
            .reduce(f64::max)
            .unwrap_or(0.0);
        right.shift += distance;
        let right_is_deeper = right.edges.len() > self.edges.len();
        if right_is_deeper {
            std::mem::swap(self, &mut right);
        }
        for (own, other) in self.edges.iter_mut().rev().zip(right.edges.iter().rev()) {
            let offset = right.shift - self.shift;
            *own =
                if right_is_deeper { (other.0 + offset, own.1) } else { (own.0, other.1 + offset) };
        }
        distance
    }
}

pub fn arrange(panel: &Panel, mut frames: Vec<Frame>, gap: f64) -> (Vec<Frame>, Vec<Route>) {
    let count = frames.len();
    // The roots are the children of one more node.
    let (mut children, mut levels) = (vec![Vec::new(); count + 1], Vec::new());
    for (id, node) in panel.nodes.iter().enumerate() {
        children[node.parent.unwrap_or(count)].extend((node.place != Place::Under).then_some(id));
        levels.push(node.parent.map_or(0, |parent| levels[parent] + 1));
    }
    let tops = stack_levels(&mut frames, &levels, gap);
    let bottoms = build_stacks(panel, &mut frames);
    let mut contours: Vec<_> = (0..=count).map(|_| Contour::default()).collect();
    for id in (0..count).rev().chain([count]) {
        let mut contour = Contour::default();
        children[id].iter().for_each(|&child| {
            frames[child].x = contour.join(std::mem::take(&mut contours[child]))
        });
        let middle = children[id].last().map_or(0.0, |&last| frames[last].x / 2.0);
        children[id].iter().for_each(|&child| frames[child].x -= middle);
        contour.shift -= middle;
        let Some(frame) = frames.get(id) else { break };
        // A stack stands in the way on every level that it reaches.
        let below = tops[levels[id] + 1..].iter().take_while(|&&top| top - gap < bottoms[id] - 0.5);
        let edges = (-frame.width / 2.0 - contour.shift, frame.width / 2.0 - contour.shift);
        contour.edges.extend(std::iter::repeat_n(edges, 1 + below.count()));
        contours[id] = contour;
    }
    for (id, node) in panel.nodes.iter().enumerate() {
        frames[id].x = match node.place {
            Place::Under => frames[id - 1].x,
            _ => frames[id].x + node.parent.map_or(0.0, |parent| frames[parent].x),
        };
    }
    let routes = panel
        .links
        .iter()
        .enumerate()
        .map(|(i, link)| back_edge(&frames, frames[link.from], frames[link.to], i, gap))
        .collect();
    (frames, routes)
}

/// Puts the nodes of each stack under each other at one width, and gives how far down each node's stack ends.
fn build_stacks(panel: &Panel, frames: &mut [Frame]) -> Vec<f64> {
    let mut bottoms = Vec::new();
    for stack in panel.stacks() {
        let members = &mut frames[stack];
        let width = members.iter().map(|frame| frame.width).fold(0.0, f64::max);
        let mut y = members[0].y;
        for frame in members.iter_mut() {
            (frame.y, frame.width) = (y, width);
            y += frame.height + SEAM;
        }
        bottoms.extend(std::iter::repeat_n(y - SEAM, members.len()));
    }
    bottoms
}

/// Leaves a leaf downwards or sideways, and goes round all that lies between it and its ancestor.
fn back_edge(frames: &[Frame], from: Frame, to: Frame, lane: usize, gap: f64) -> Route {
    let side = if from.x < to.x { -1.0 } else { 1.0 };
    let edge = |frame: Frame| frame.x + side * frame.width / 2.0;
    let between = frames.iter().filter(|frame| (to.y..=from.y).contains(&frame.y));
    let outermost = side * between.map(|&frame| side * edge(frame)).fold(f64::MIN, f64::max);
    let (x, below, end) = (
        outermost + side * (22.0 + 7.0 * (lane % 5) as f64),
        from.bottom() + gap / 2.0,
        (edge(to), to.middle()),
    );
    let is_free = !frames.iter().any(|frame| frame.y == from.y && side * frame.x > side * from.x);
    let mut points = match is_free {
        true => {
            vec![(edge(from), from.middle()), (x, from.middle()), (x, from.middle()), (x, from.y)]
        }
        false => vec![
            (from.x, from.bottom()),
            (from.x, below),
            (from.x, below),
            (from.x + side * GAP, below),
            (x, below),
            (x, below),
            (x, from.middle()),
        ],
    };
    points.extend([(x, end.1), (x, end.1), end]);
    Route { points, label: (x, end.1) }
}
