//! Graphs in layers, after Sugiyama: edges point down but for those that close a cycle, and a long
//! edge gets a place of its own in each layer that it crosses.

use super::frame::{Frame, GAP, NOTE_SIZE, Point, Route, stack_levels, text_width};
use crate::scene::{Link, Panel};

const LAYER_GAP: f64 = 44.0;
const SWEEPS: usize = 8;
const LOOP_WIDTH: f64 = 34.0;
/// Past this many places for edges, further ones go straight.
const MAX_BENDS: usize = 60_000;

/// The layer of each node: its longest path from a source, without the edges that close cycles.
fn layers(panel: &Panel) -> Vec<usize> {
    let count = panel.nodes.len();
    let (mut successors, mut has_entry) = (vec![Vec::new(); count], vec![false; count]);
    for link in panel.links.iter().filter(|link| link.from != link.to) {
        successors[link.from].push(link.to);
        has_entry[link.to] = true;
    }
    let (mut seen, mut finished) = (vec![false; count], Vec::new());
    let mut stack: Vec<_> = (0..count)
        .rev()
        .chain((0..count).rev().filter(|&node| !has_entry[node]))
        .map(|node| (node, false))
        .collect();
    while let Some((node, leaving)) = stack.pop() {
        if leaving {
            finished.push(node);
        } else if !std::mem::replace(&mut seen[node], true) {
            stack.push((node, true));
            stack.extend(successors[node].iter().rev().map(|&next| (next, false)));
        }
    }
    let (mut layers, mut placed) = (vec![0; count], vec![false; count]);
    for node in finished.into_iter().rev() {
        placed[node] = true;
        successors[node]
            .iter()
            .filter(|&&next| !placed[next])
            .for_each(|&next| layers[next] = layers[next].max(layers[node] + 1));
    }
    layers
}

pub fn arrange(panel: &Panel, mut frames: Vec<Frame>) -> (Vec<Frame>, Vec<Route>) {
    let (count, mut layers, mut chains) = (frames.len(), layers(panel), Vec::new());
    // What each node needs to its right, for a loop and its label.
    let mut extra = vec![0.0; count];
    for link in &panel.links {
        let (upper, lower) = if layers[link.from] <= layers[link.to] {
            (link.from, link.to)
        } else {
            (link.to, link.from)
        };
        let mut chain = vec![upper];
        for layer in (layers[upper] + 1..layers[lower])
            .filter(|_| frames.len() < count + MAX_BENDS)
            .collect::<Vec<_>>()
        {
            chain.push(frames.len());
            frames.push(Frame::default());
            layers.push(layer);
        }
        extra[link.from] = if upper == lower {
            LOOP_WIDTH + text_width(&link.label, NOTE_SIZE)
        } else {
            extra[link.from]
        };
        chains.push([chain, vec![lower]].concat());
    }
    extra.resize(frames.len(), 0.0);
    spread(&mut frames, &layers, &chains, &extra);
    stack_levels(&mut frames, &layers, LAYER_GAP);
    let mut bottoms = vec![0.0f64; frames.len()];
    frames
        .iter()
        .zip(&layers)
        .for_each(|(frame, &layer)| bottoms[layer] = bottoms[layer].max(frame.bottom()));
    let route = |(link, chain): (&Link, &Vec<usize>)| match link.from == link.to {
        true => self_loop(frames[link.from]),
        false => through(
            &chain.iter().map(|&node| (frames[node], bottoms[layers[node]])).collect::<Vec<_>>(),
            chain[0] != link.from,
        ),
    };
    let routes = panel.links.iter().zip(&chains).map(route).collect();
    frames.truncate(count);
    (frames, routes)
}

/// Moves each node towards its neighbours, layer by layer, and then apart from those beside it.
fn spread(frames: &mut [Frame], layers: &[usize], chains: &[Vec<usize>], extra: &[f64]) {
    let (mut rows, mut neighbours) = (
        vec![Vec::new(); layers.iter().max().map_or(0, |last| last + 1)],
        vec![Vec::new(); frames.len()],
    );
    layers.iter().enumerate().for_each(|(node, &layer)| rows[layer].push(node));
    for pair in chains.iter().flat_map(|chain| chain.windows(2)).filter(|pair| pair[0] != pair[1]) {
        neighbours[pair[0]].push(pair[1]);
        neighbours[pair[1]].push(pair[0]);
    }
    for sweep in 0..=SWEEPS {
        let downwards = sweep % 2 == 0;
        for layer in (0..rows.len()).map(|i| if downwards { i } else { rows.len() - 1 - i }) {
            let wish = |&node: &usize| {
                let pulling: Vec<_> = neighbours[node]
                    .iter()
                    .filter(|&&other| (layers[other] < layer) == downwards)
                    .map(|&other| frames[other].x)
                    .collect();
                (
                    if pulling.is_empty() {
                        frames[node].x
                    } else {
                        pulling.iter().sum::<f64>() / pulling.len() as f64
                    },
                    node,
                )
            };
            let mut wishes: Vec<_> = rows[layer].iter().map(wish).collect();
            wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (mut free, mut pushed) = (f64::MIN, 0.0);
            for &(x, node) in &wishes {
                frames[node].x = x.max(free + frames[node].width / 2.0);
                (free, pushed) =
                    (frames[node].right() + extra[node] + 1.5 * GAP, pushed + frames[node].x - x);
            }
            wishes.iter().for_each(|&(_, node)| frames[node].x -= pushed / wishes.len() as f64);
        }
    }
}

fn self_loop(frame: Frame) -> Route {
    let (x, y, reach) = (frame.right(), frame.middle(), frame.height / 2.0);
    let points =
        vec![(x, y + 7.0), (x + LOOP_WIDTH, y + reach), (x + LOOP_WIDTH, y - reach), (x, y - 7.0)];
    Route { points, label: (x + LOOP_WIDTH - 2.0, y + 4.0) }
}

/// Down a chain of frames, each with the bottom of its layer. An upward edge keeps to the right.
fn through(chain: &[(Frame, f64)], upwards: bool) -> Route {
    let x = |frame: Frame| frame.x + if upwards { frame.width / 3.0 } else { 0.0 };
    let mut points: Vec<Point> = vec![(x(chain[0].0), chain[0].0.bottom())];
    for pair in chain.windows(2) {
        let ((upper, bottom), (lower, _)) = (pair[0], pair[1]);
        let (start, end, middle) =
            ((x(upper), bottom), (x(lower), lower.y), (bottom + lower.y) / 2.0);
        if points.last() != Some(&start) {
            points.extend([points[points.len() - 1], start, start]);
        }
        points.extend([(start.0, middle), (end.0, middle), end]);
    }
    let label = (
        (x(chain[0].0) + x(chain[1].0)) / 2.0 + 6.0,
        chain[0].1 + LAYER_GAP / 2.0 + if upwards { 12.0 } else { -4.0 },
    );
    if upwards {
        points.reverse();
    }
    Route { points, label }
}
