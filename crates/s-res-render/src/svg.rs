//! SVG. Looks are given as attributes, which every viewer and converter reads; the classes let a
//! page restyle them. Kinds of node differ in shape and line, not only in colour.

use std::fmt::Write;

use crate::layout::{
    FONT_SIZE, Frame, LINE_HEIGHT, Layout, NOTE_HEIGHT, NOTE_SIZE, PADDING, Route, text_width,
};
use crate::picture::{Link, Node, Panel, Picture, Role, Row};

const INK: &str = "#1f2937";
const FAINT: &str = "#6b7280";
const GREEN: &str = "#15803d";
const RED: &str = "#b91c1c";
const MARGIN: f64 = 20.0;
const TITLE_HEIGHT: f64 = 32.0;
const CAPTION_HEIGHT: f64 = 24.0;
const PANEL_GAP: f64 = 36.0;
/// Past this width, a row of panels goes on below.
const WRAP: f64 = 1900.0;

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn svg(picture: &Picture) -> String {
    let mut canvas = Canvas::default();
    picture.rows.iter().for_each(|row| canvas.row(row));
    canvas.finish()
}

/// One panel, without its caption and its arrow.
pub fn panel_alone(panel: &Panel) -> String {
    let (mut canvas, layout) = (Canvas::default(), Layout::of(panel));
    canvas.panel(panel, &layout, 0.0, 0.0);
    canvas.finish()
}

#[derive(Default)]
struct Canvas {
    out: String,
    width: f64,
    height: f64,
}

macro_rules! emit {
    ($canvas:expr, $($format:tt)*) => {{ let _ = write!($canvas.out, $($format)*); }};
}

impl Canvas {
    fn finish(self) -> String {
        let (width, height) =
            ((self.width + 2.0 * MARGIN).ceil(), (self.height + 2.0 * MARGIN).ceil());
        let fonts = "'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace";
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"-{MARGIN} -{MARGIN} {width} {height}\" \
             font-family=\"{fonts}\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" fill=\"{INK}\" xml:space=\"preserve\">\n\
             <rect class=\"paper\" x=\"-{MARGIN}\" y=\"-{MARGIN}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>\n",
            self.out
        )
    }

    fn row(&mut self, row: &Row) {
        let mut top = if self.out.is_empty() { 0.0 } else { self.height + PANEL_GAP };
        if !row.title.is_empty() {
            emit!(
                self,
                "<text class=\"title\" y=\"{:.1}\" text-anchor=\"start\" font-weight=\"bold\">{}</text>\n",
                top + FONT_SIZE,
                escaped(&row.title)
            );
            (self.width, self.height) =
                (self.width.max(text_width(&row.title, FONT_SIZE)), top + LINE_HEIGHT);
            top += TITLE_HEIGHT;
        }
        let (mut left, caption) = (
            0.0,
            if row.panels.iter().all(|panel| panel.caption.is_empty()) {
                0.0
            } else {
                CAPTION_HEIGHT
            },
        );
        for panel in &row.panels {
            let layout = Layout::of(panel);
            let arrow = panel
                .arrow
                .iter()
                .map(|line| text_width(line, FONT_SIZE) + 24.0)
                .fold(0.0, |a: f64, b| a.max(b).max(64.0));
            let width = layout.width.max(text_width(&panel.caption, NOTE_SIZE));
            if left > 0.0 && left + arrow + width > WRAP {
                (left, top) = (0.0, self.height + PANEL_GAP);
            }
            if arrow > 0.0 {
                self.arrow(&panel.arrow, left, top + caption + 46.0, arrow);
                left += arrow + PANEL_GAP / 2.0;
            }
            let x = left + (width - layout.width) / 2.0;
            let above = layout
                .frames
                .first()
                .filter(|_| text_width(&panel.caption, NOTE_SIZE) < 40.0)
                .map_or(left + width / 2.0, |root| x + root.x);
            self.small_text("caption", (above, top + NOTE_SIZE), &panel.caption, "");
            self.panel(panel, &layout, x, top + caption);
            self.width = self.width.max(left + width);
            left += width
                + PANEL_GAP / 2.0
                + if arrow > 0.0 || panel.caption.starts_with('T') { 0.0 } else { PANEL_GAP / 2.0 };
        }
    }

    fn small_text(&mut self, class: &str, (x, y): (f64, f64), text: &str, more: &str) {
        if !text.is_empty() {
            emit!(
                self,
                "<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{NOTE_SIZE}\" fill=\"#4b5563\"{more}>{}</text>",
                escaped(text)
            );
        }
    }

    /// The first line stands above the arrow, and the others below.
    fn arrow(&mut self, lines: &[String], left: f64, y: f64, width: f64) {
        self.curve(
            "transition",
            &[(left, y), (left, y), (left, y), (left + width, y)],
            INK,
            " stroke-width=\"1.6\"",
        );
        for (i, line) in lines.iter().enumerate() {
            let (baseline, weight) =
                if i == 0 { (y - 8.0, "bold") } else { (y + LINE_HEIGHT * i as f64, "normal") };
            emit!(
                self,
                "<text x=\"{:.1}\" y=\"{baseline:.1}\" font-weight=\"{weight}\">{}</text>\n",
                left + width / 2.0,
                escaped(line)
            );
            self.height = self.height.max(baseline);
        }
    }

    fn panel(&mut self, panel: &Panel, layout: &Layout, x: f64, y: f64) {
        emit!(self, "<g transform=\"translate({x:.1} {y:.1})\">\n");
        for (id, (node, frame)) in panel.nodes.iter().zip(&layout.frames).enumerate() {
            let Some(parent) = node.parent else { continue };
            let (class, colour, width) = if node.success && panel.nodes[parent].success {
                ("edge success", GREEN, 3.0)
            } else {
                ("edge", "#9ca3af", 1.2)
            };
            let from = layout.frames[parent];
            // From the bottom of the parent's level, so that it passes below any taller neighbour.
            let (knee, ends) = (frame.y - 28.0, format!("{:.1} {:.1}", frame.x, frame.y));
            emit!(
                self,
                "<path class=\"{class}\" data-to=\"{id}\" d=\"M{:.1} {:.1}V{knee:.1}L{ends}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n",
                from.x,
                from.bottom()
            );
        }
        panel.links.iter().zip(&layout.routes).for_each(|(link, route)| self.link(link, route));
        panel
            .nodes
            .iter()
            .zip(&layout.frames)
            .enumerate()
            .for_each(|(id, (node, &frame))| self.node(id, node, frame));
        emit!(self, "</g>\n");
        (self.width, self.height) =
            (self.width.max(x + layout.width), self.height.max(y + layout.height));
    }

    fn link(&mut self, link: &Link, route: &Route) {
        let (class, colour, width) =
            if link.is_guilty { ("link guilty", RED, 3.0) } else { ("link", "#4b5563", 1.4) };
        let dashes = if link.is_dashed { " stroke-dasharray=\"6 4\"" } else { "" };
        self.curve(class, &route.points, colour, &format!(" stroke-width=\"{width}\"{dashes}"));
        self.small_text("note", route.label, &link.label, " text-anchor=\"start\"");
    }

    /// Cubic curves, with a head at the end.
    fn curve(&mut self, class: &str, points: &[(f64, f64)], colour: &str, more: &str) {
        let Some((&(x, y), before)) = points.split_last() else { return };
        let path: Vec<_> = points
            .iter()
            .enumerate()
            .map(|(i, (x, y))| format!("{}{x:.1} {y:.1}", ["M", "C"].get(i).unwrap_or(&" ")))
            .collect();
        let &(from_x, from_y) = before.iter().rfind(|point| **point != (x, y)).unwrap_or(&(x, y));
        let angle = (y - from_y).atan2(x - from_x).to_degrees();
        emit!(
            self,
            "<g class=\"{class}\"><path class=\"line\" d=\"{}\" fill=\"none\" stroke=\"{colour}\"{more}/>",
            path.concat()
        );
        emit!(
            self,
            "<path class=\"head\" d=\"M2 0l-11 -5v10z\" transform=\"translate({x:.1} {y:.1}) rotate({angle:.0})\" fill=\"{colour}\"/></g>\n"
        );
    }

    fn node(&mut self, id: usize, node: &Node, frame: Frame) {
        let (class, radius, fill, stroke, more) = match node.role {
            Role::Atom => ("atom", 9.0, "#fff", "#374151", ""),
            Role::Clause => ("clause", 0.0, "#e5e7eb", "#374151", ""),
            Role::Variable => ("variable", 14.0, "#eff6ff", "#1d4ed8", " stroke-dasharray=\"5 3\""),
            Role::Faint => ("faint", 4.0, "#fff", "none", ""),
            Role::Failed => ("failed", 3.0, "#fef2f2", RED, ""),
        };
        let is_strong = node.success || node.role == Role::Failed;
        let (fill, stroke) = if node.success {
            (if node.role == Role::Clause { "#c9ead3" } else { "#f3fdf6" }, GREEN)
        } else {
            (fill, stroke)
        };
        let parent =
            node.parent.map_or_else(String::new, |parent| format!(" data-parent=\"{parent}\""));
        emit!(
            self,
            "<g class=\"node {class}{}\" data-id=\"{id}\"{parent}>",
            if node.success { " success" } else { "" }
        );
        let Frame { x, y, width, height } = frame;
        emit!(
            self,
            "<rect x=\"{:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius}\" fill=\"{fill}\" stroke=\"{stroke}\" ",
            frame.left()
        );
        emit!(self, "stroke-width=\"{}\"{more}/>", if is_strong { 2.6 } else { 1.2 });
        let look = match node.role {
            Role::Faint => format!(" fill=\"{FAINT}\""),
            Role::Variable => " fill=\"#1e40af\" font-weight=\"bold\"".to_owned(),
            _ => String::new(),
        };
        for (i, line) in node.lines.iter().enumerate() {
            emit!(
                self,
                "<text x=\"{x:.1}\" y=\"{:.1}\"{look}>{}</text>",
                y + PADDING + LINE_HEIGHT * i as f64 + FONT_SIZE - 0.5,
                escaped(line)
            );
        }
        for (i, note) in node.notes.iter().enumerate() {
            self.small_text(
                "note",
                (
                    x,
                    y + PADDING
                        + LINE_HEIGHT * node.lines.len() as f64
                        + NOTE_HEIGHT * i as f64
                        + NOTE_SIZE,
                ),
                note,
                "",
            );
        }
        emit!(self, "</g>\n");
    }
}
