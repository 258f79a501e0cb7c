//! Colour, where a terminal shows it.

use std::fmt::Display;

use anstyle::AnsiColor;

use crate::words::harmless;

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub colour: bool,
    /// Leave nothing out of a big result.
    pub full: bool,
}

impl Style {
    fn paint(self, style: anstyle::Style, text: impl Display) -> String {
        let text = harmless(&text.to_string()).into_owned();
        if self.colour && !text.is_empty() { format!("{style}{text}{style:#}") } else { text }
    }

    pub(super) fn plain(self, text: impl Display) -> String {
        harmless(&text.to_string()).into_owned()
    }

    pub(super) fn strong(self, text: impl Display) -> String {
        self.paint(anstyle::Style::new().bold(), text)
    }

    pub(super) fn faint(self, text: impl Display) -> String {
        self.paint(anstyle::Style::new().dimmed(), text)
    }

    pub(super) fn good(self, text: impl Display) -> String {
        self.paint(AnsiColor::Green.on_default().bold(), text)
    }

    pub(super) fn bad(self, text: impl Display) -> String {
        self.paint(AnsiColor::Red.on_default().bold(), text)
    }

    pub(super) fn open(self, text: impl Display) -> String {
        self.paint(AnsiColor::Yellow.on_default().bold(), text)
    }

    pub(super) fn variable(self, text: impl Display) -> String {
        self.paint(AnsiColor::Cyan.on_default().bold(), text)
    }
}
