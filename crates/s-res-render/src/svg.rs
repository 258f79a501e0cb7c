//! SVG. Looks are given as attributes, which every viewer and converter reads; the classes let a
//! page restyle them. Kinds of node differ in shape and line, not only in colour.

use std::fmt::Write;

use s_res_report::State;

use crate::layout::{
    FONT_SIZE, Frame, GAP, LINE_HEIGHT, Layout, NOTE_HEIGHT, NOTE_SIZE, Point, Route, SIGN,
    text_height, text_width,
};
use crate::scene::{Emphasis, Link, Node, Panel, Picture, Place, Role, Source, tidied};
use crate::sheet::{Item, MARGIN, Sheet};

const INK: &str = "#1f2937";
const FAINT: &str = "#5b6472";
const GREEN: &str = "#15803d";
const RED: &str = "#b91c1c";
const AMBER: &str = "#b45309";
const FONTS: &str = "'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace";
const AT_START: &str = " text-anchor=\"start\"";
/// The margin of a panel that a page shows by itself.
pub const RIM: f64 = 10.0;

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn svg(picture: &Picture) -> String {
    let (sheet, mut canvas) = (Sheet::of(picture), Canvas::default());
    for (at, item) in &sheet.items {
        match item {
            Item::Title(line) => {
                canvas.text(
                    *at,
                    line,
                    " class=\"title\" text-anchor=\"start\" font-weight=\"bold\"",
                );
            }
            Item::Caption(line) => canvas.small_text("caption", *at, line, ""),
            Item::Footer(line) => canvas.small_text("caption", *at, line, AT_START),
            Item::Arrow(lines, length) => canvas.arrow(lines, *at, *length),
            Item::Panel(panel, layout) => canvas.panel(panel, layout, *at),
        }
    }
    canvas.finish(sheet.width, sheet.height, MARGIN)
}

/// One panel, without its caption and its arrow.
pub fn panel_alone(panel: &Panel) -> String {
    let (mut canvas, layout) = (Canvas::default(), Layout::of(panel));
    canvas.panel(panel, &layout, (0.0, 0.0));
    canvas.finish(layout.width, layout.height, RIM)
}

#[derive(Default)]
struct Canvas {
    out: String,
}

macro_rules! emit {
    ($canvas:expr, $($format:tt)*) => {{ let _ = write!($canvas.out, $($format)*); }};
}

struct Look {
    class: &'static str,
    radius: f64,
    fill: &'static str,
    stroke: &'static str,
    thickness: f64,
    dashes: &'static str,
    ink: &'static str,
}

impl Look {
    fn of(node: &Node) -> Self {
        let plain = Self {
            class: "atom",
            radius: 9.0,
            fill: "#fff",
            stroke: "#374151",
            thickness: 1.2,
            dashes: "none",
            ink: INK,
        };
        let look = match node.role {
            Role::Atom => plain,
            Role::Clause => Self { class: "clause", radius: 0.0, fill: "#e5e7eb", ..plain },
            Role::Variable => Self {
                class: "variable",
                radius: 12.0,
                fill: "#eff6ff",
                stroke: "#1d4ed8",
                dashes: "5 3",
                ink: "#1e40af",
                ..plain
            },
            Role::Faint => {
                Self { class: "faint", radius: 4.0, stroke: "none", ink: FAINT, ..plain }
            }
            Role::Failed => {
                Self { class: "failed", radius: 3.0, fill: "#fef2f2", stroke: RED, ..plain }
            }
            Role::Pruned => {
                Self { class: "pruned", stroke: FAINT, dashes: "2 3", ink: FAINT, ..plain }
            }
        };
        let wash = if node.role == Role::Clause { "#c9ead3" } else { "#f3fdf6" };
        match node.emphasis {
            Emphasis::Taken => {
                Self { fill: "#fde68a", stroke: AMBER, thickness: 3.4, dashes: "none", ..look }
            }
            _ if node.success => Self { fill: wash, stroke: GREEN, thickness: 2.6, ..look },
            Emphasis::Changed => Self { fill: "#fef3c7", ..look },
            Emphasis::None => look,
        }
    }
}

fn classes(node: &Node, look: &Look) -> String {
    let optional = [
        (node.success, " success"),
        (node.emphasis == Emphasis::Changed, " changed"),
        (node.emphasis == Emphasis::Taken, " taken"),
        (node.state == Some(State::Proved), " proved"),
        (node.state == Some(State::Dead), " dead"),
        (matches!(node.source, Some(Source::Fold(_) | Source::Group(_))), " mark"),
    ];
    let applying = optional.into_iter().filter(|(applies, _)| *applies).map(|(_, class)| class);
    ["node ", look.class].into_iter().chain(applying).collect()
}

impl Canvas {
    fn finish(self, width: f64, height: f64, margin: f64) -> String {
        let (width, height) = ((width + 2.0 * margin).ceil(), (height + 2.0 * margin).ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"-{margin} -{margin} {width} {height}\" \
             font-family=\"{FONTS}\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" fill=\"{INK}\" xml:space=\"preserve\">\n\
             <rect class=\"paper\" x=\"-{margin}\" y=\"-{margin}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>\n",
            self.out
        )
    }

    fn text(&mut self, (x, y): Point, text: &str, attributes: &str) {
        if !text.is_empty() {
            emit!(self, "<text x=\"{x:.1}\" y=\"{y:.1}\"{attributes}>{}</text>", escaped(text));
        }
    }

    fn small_text(&mut self, class: &str, at: Point, text: &str, more: &str) {
        let attributes =
            format!(" class=\"{class}\" font-size=\"{NOTE_SIZE}\" fill=\"#4b5563\"{more}");
        self.text(at, text, &attributes);
    }

    /// The first line stands above the arrow, and the others below.
    fn arrow(&mut self, lines: &[String], (left, y): Point, length: f64) {
        let points = [(left, y), (left, y), (left, y), (left + length, y)];
        self.curve("transition", &points, INK, " stroke-width=\"1.6\"");
        for (i, line) in lines.iter().enumerate() {
            let (baseline, weight) = match i {
                0 => (y - 8.0, " font-weight=\"bold\""),
                _ => (y + LINE_HEIGHT * i as f64, ""),
            };
            self.text((left + length / 2.0, baseline), line, weight);
        }
    }

    fn panel(&mut self, panel: &Panel, layout: &Layout, (x, y): Point) {
        emit!(self, "\n<g transform=\"translate({x:.1} {y:.1})\">\n");
        (0..panel.nodes.len()).for_each(|id| self.edge(panel, layout, id));
        panel.links.iter().zip(&layout.routes).for_each(|(link, route)| self.link(link, route));
        for (id, (node, &frame)) in panel.nodes.iter().zip(&layout.frames).enumerate() {
            self.node(id, node, frame);
        }
        emit!(self, "</g>\n");
    }

    fn edge(&mut self, panel: &Panel, layout: &Layout, id: usize) {
        let (node, frame) = (&panel.nodes[id], layout.frames[id]);
        let Some(parent) = node.parent.filter(|_| node.place != Place::Under) else { return };
        let (class, colour, more) = match node.role {
            _ if node.success && panel.nodes[parent].success => ("edge success", GREEN, "\"3\""),
            Role::Pruned => ("edge", FAINT, "\"1.2\" stroke-dasharray=\"2 3\""),
            _ => ("edge", "#8b93a1", "\"1.2\""),
        };
        // From the bottom of the parent's level, so that it passes below any taller neighbour.
        let (from, knee) = (layout.frames[parent], frame.y - layout.gap);
        let path =
            format!("M{:.1} {:.1}V{knee:.1}L{:.1} {:.1}", from.x, from.bottom(), frame.x, frame.y);
        emit!(self, "<path class=\"{class}\" data-to=\"{id}\" d=\"{path}\" fill=\"none\" ");
        emit!(self, "stroke=\"{colour}\" stroke-width={more}/>\n");
    }

    fn link(&mut self, link: &Link, route: &Route) {
        let (class, colour, width) =
            if link.is_guilty { ("link guilty", RED, 3.0) } else { ("link", "#4b5563", 1.4) };
        let dashes = if link.is_dashed { " stroke-dasharray=\"6 4\"" } else { "" };
        self.curve(class, &route.points, colour, &format!(" stroke-width=\"{width}\"{dashes}"));
        self.small_text("note", route.label, &link.label, AT_START);
    }

    /// Cubic curves, with a head at the end.
    fn curve(&mut self, class: &str, points: &[Point], colour: &str, more: &str) {
        let Some((&(x, y), before)) = points.split_last() else { return };
        let point = |(i, (x, y)): (usize, &Point)| {
            format!("{}{x:.1} {y:.1}", ["M", "C"].get(i).unwrap_or(&" "))
        };
        let path: String = points.iter().enumerate().map(point).collect();
        let &(from_x, from_y) = before.iter().rfind(|point| **point != (x, y)).unwrap_or(&(x, y));
        let angle = (y - from_y).atan2(x - from_x).to_degrees();
        emit!(self, "<g class=\"{class}\">");
        emit!(self, "<path class=\"line\" d=\"{path}\" fill=\"none\" stroke=\"{colour}\"{more}/>");
        emit!(self, "<path class=\"head\" d=\"M2 0l-11 -5v10z\" fill=\"{colour}\" ");
        emit!(self, "transform=\"translate({x:.1} {y:.1}) rotate({angle:.0})\"/></g>\n");
    }

    fn node(&mut self, id: usize, node: &Node, frame: Frame) {
        let look = Look::of(node);
        let parent = node.parent.map(|parent| format!(" data-parent=\"{parent}\""));
        emit!(
            self,
            "<g class=\"{}\" data-id=\"{id}\"{}>",
            classes(node, &look),
            parent.unwrap_or_default()
        );
        let (Frame { y, width, height, .. }, left) = (frame, frame.left());
        let Look { radius, fill, stroke, thickness, dashes, .. } = look;
        emit!(
            self,
            "<rect x=\"{left:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" "
        );
        emit!(self, "rx=\"{radius}\" fill=\"{fill}\" stroke=\"{stroke}\" ");
        emit!(self, "stroke-width=\"{thickness}\" stroke-dasharray=\"{dashes}\"/>");
        self.label(node, frame, look.ink);
        node.state.into_iter().for_each(|state| self.sign(state, (left + 13.0, frame.middle())));
        if node.lines.concat().len() + 8 < node.label.len() {
            emit!(self, "<title>{}</title>", escaped(&tidied(&node.label, 1000)));
        }
        emit!(self, "</g>\n");
    }

    fn label(&mut self, node: &Node, frame: Frame, ink: &str) {
        let x = frame.x + if node.state.is_some() { SIGN / 2.0 } else { 0.0 };
        let mut y = frame.middle() - text_height(node) / 2.0;
        let is_name = node.role == Role::Variable && node.place == Place::Beside;
        let look = match node.role {
            Role::Pruned => " text-decoration=\"line-through\"",
            _ if is_name || node.emphasis != Emphasis::None => " font-weight=\"bold\"",
            _ => "",
        };
        let look = format!(" fill=\"{ink}\"{look}");
        if let ([line], [note], true) = (&node.lines[..], &node.notes[..], node.is_inline) {
            let (left, right) =
                (text_width(note, NOTE_SIZE) + GAP, text_width(line, FONT_SIZE) + GAP);
            self.text((x - left / 2.0, y + FONT_SIZE - 0.5), line, &look);
            return self.small_text("note", (x + right / 2.0, y + FONT_SIZE - 0.5), note, "");
        }
        for line in &node.lines {
            self.text((x, y + FONT_SIZE - 0.5), line, &look);
            y += LINE_HEIGHT;
        }
        for note in &node.notes {
            self.small_text("note", (x, y + NOTE_SIZE - 0.5), note, "");
            y += NOTE_HEIGHT;
        }
    }

    /// A tick, a cross or a ring. They are paths, so that no font must have them.
    fn sign(&mut self, state: State, (x, y): Point) {
        let (path, colour, width) = match state {
            State::Proved => ("m-5 0l3.5 4l6 -9", GREEN, 2.2),
            State::Dead => ("m-4 -4l8 8m0 -8l-8 8", RED, 2.2),
            State::Open => ("m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0", FAINT, 1.3),
        };
        emit!(self, "<path class=\"sign\" d=\"M{x:.1} {y:.1}{path}\" fill=\"none\" ");
        emit!(self, "stroke=\"{colour}\" stroke-width=\"{width}\"/>");
    }
}
