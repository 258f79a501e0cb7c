//! Where the titles, panels and arrows of a picture go. Panels flow from left to right, as do rows
//! that are narrow enough, and go on below at the width of a slide.

use crate::layout::{FONT_SIZE, LINE_HEIGHT, Layout, NOTE_SIZE, Point, text_width};
use crate::scene::{Panel, Picture, Row, broken};

pub const MARGIN: f64 = 20.0;
/// What a slide of 1280 by 720 has inside the margins.
pub const WIDTH: f64 = 1280.0 - 2.0 * MARGIN;
pub const HEIGHT: f64 = 720.0 - 2.0 * MARGIN;
pub const PANEL_GAP: f64 = 36.0;
const TITLE_GAP: f64 = 14.0;
const CAPTION_HEIGHT: f64 = 24.0;
/// How many characters a line of a title or a footer may have.
const PROSE: usize = 136;

pub enum Item<'p> {
    Title(String),
    Caption(&'p str),
    Footer(String),
    /// Its lines, and its length.
    Arrow(&'p [String], f64),
    Panel(&'p Panel, Layout),
}

#[derive(Default)]
pub struct Sheet<'p> {
    /// Each with its corner; a text with the start of its baseline, and a caption with the middle.
    pub items: Vec<(Point, Item<'p>)>,
    pub width: f64,
    pub height: f64,
    /// Where the next block goes.
    cursor: Point,
}

impl<'p> Sheet<'p> {
    pub fn of(picture: &'p Picture) -> Self {
        let mut sheet = Self::default();
        picture.rows.iter().for_each(|row| sheet.flow(Self::row(row)));
        let footer: Vec<_> = picture.footer.iter().flat_map(|text| prose(text)).collect();
        sheet.height += if footer.is_empty() { 0.0 } else { TITLE_GAP };
        for line in footer {
            sheet.write(text_width(&line, NOTE_SIZE), Item::Footer(line));
        }
        sheet
    }

    pub fn fits(&self) -> bool {
        self.width <= WIDTH && self.height <= HEIGHT
    }

    fn row(row: &'p Row) -> Self {
        let mut sheet = Self::default();
        if !row.title.is_empty() {
            for line in prose(&row.title) {
                sheet.write(text_width(&line, FONT_SIZE), Item::Title(line));
            }
            sheet.cursor.1 = sheet.height + TITLE_GAP;
        }
        let has_captions = row.panels.iter().any(|panel| !panel.caption.is_empty());
        let top = if has_captions { CAPTION_HEIGHT } else { 0.0 };
        row.panels.iter().for_each(|panel| sheet.flow(Self::panel(panel, top)));
        sheet
    }

    fn panel(panel: &'p Panel, top: f64) -> Self {
        let (layout, caption) = (Layout::of(panel), text_width(&panel.caption, NOTE_SIZE));
        let (left, width) = (arrow_room(panel), layout.width.max(caption));
        let x = left + (width - layout.width) / 2.0;
        let root = layout.frames.first().filter(|_| caption < 40.0);
        let middle = root.map_or(left + width / 2.0, |root| x + root.x);
        let mut sheet =
            Self { width: left + width, height: top + layout.height, ..Self::default() };
        if left > 0.0 {
            let y = top + 46.0;
            sheet.items.push(((0.0, y), Item::Arrow(&panel.arrow, left - PANEL_GAP / 2.0)));
            sheet.height = sheet.height.max(y + LINE_HEIGHT * panel.arrow.len() as f64);
        }
        sheet.items.push(((middle, NOTE_SIZE), Item::Caption(&panel.caption)));
        sheet.items.push(((x, top), Item::Panel(panel, layout)));
        sheet
    }

    fn write(&mut self, width: f64, line: Item<'p>) {
        self.items.push(((0.0, self.height + FONT_SIZE), line));
        (self.width, self.height) = (self.width.max(width), self.height + LINE_HEIGHT);
    }

    fn flow(&mut self, block: Self) {
        if self.cursor.0 > 0.0 && self.cursor.0 + block.width > WIDTH {
            self.cursor = (0.0, self.height + PANEL_GAP);
        }
        let (left, top) = self.cursor;
        self.items
            .extend(block.items.into_iter().map(|((x, y), item)| ((left + x, top + y), item)));
        self.width = self.width.max(left + block.width);
        self.height = self.height.max(top + block.height);
        self.cursor.0 += block.width + PANEL_GAP;
    }
}

/// The width of the arrow before a panel, with the gap after it.
pub fn arrow_room(panel: &Panel) -> f64 {
    let widths = panel.arrow.iter().map(|line| (text_width(line, FONT_SIZE) + 16.0).max(56.0));
    widths.reduce(f64::max).map_or(0.0, |width| width + PANEL_GAP / 2.0)
}

/// The height that is left for the panels of a row that has a slide to itself.
pub fn height_for(row: &Row, footer: &[String]) -> f64 {
    let lines = |text: &String| prose(text).len() as f64 * LINE_HEIGHT;
    let title = if row.title.is_empty() { 0.0 } else { lines(&row.title) + TITLE_GAP };
    let has_captions = row.panels.iter().any(|panel| !panel.caption.is_empty());
    let caption = if has_captions { CAPTION_HEIGHT } else { 0.0 };
    HEIGHT - title - caption - footer.iter().map(lines).sum::<f64>() - TITLE_GAP
}

fn prose(text: &str) -> Vec<String> {
    broken(text, PROSE, &[" "])
}
