//! Reports to text, JSON, DOT, SVG, TikZ and HTML. Nothing here proves anything.
//!
//! Internal to `s-res`: this API may change in any release.

mod dot;
mod html;
mod layout;
pub mod picture;
mod svg;
pub mod text;
mod tikz;

use std::io::{self, Write};

pub use html::{VIEWER_SCRIPT, VIEWER_STYLE};
use picture::Picture;
use s_res_report::{Failure, Message, Report};
pub use svg::svg;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Dot,
    Svg,
    Tikz,
    Html,
}

impl Format {
    pub fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "txt" | "text" | "pl" | "logic" | "scm" => Self::Text,
            "json" => Self::Json,
            "dot" | "gv" => Self::Dot,
            "svg" => Self::Svg,
            "tex" | "tikz" => Self::Tikz,
            "html" | "htm" => Self::Html,
            _ => return None,
        })
    }

    pub fn is_picture(self) -> bool {
        !matches!(self, Self::Text | Self::Json)
    }
}

/// A report that is ready to be written: all that can go wrong, but for the writing, has not.
pub enum Rendered<'r> {
    Text(&'r Report, text::Style),
    Json(&'r Report),
    Drawn(String),
}

pub fn render(
    report: &Report,
    format: Format,
    style: text::Style,
) -> Result<Rendered<'_>, Failure> {
    let draw: fn(&Picture) -> String = match format {
        Format::Text => return Ok(Rendered::Text(report, style)),
        Format::Json => return Ok(Rendered::Json(report)),
        Format::Dot => dot::dot,
        Format::Svg => svg,
        Format::Tikz => tikz::tikz,
        Format::Html => html::html,
    };
    Ok(Rendered::Drawn(draw(&Picture::of(report)?)))
}

/// An SVG picture laid out by Graphviz. The inner error says why that was not possible.
pub fn through_graphviz(report: &Report) -> Result<Result<String, Message>, Failure> {
    Ok(dot::laid_out(&Picture::of(report)?))
}

impl Rendered<'_> {
    pub fn write_to(&self, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Text(report, style) => text::report(out, report, *style),
            Self::Json(report) => {
                serde_json::to_writer(&mut *out, report)?;
                out.write_all(b"\n")
            }
            Self::Drawn(text) => out.write_all(text.as_bytes()),
        }
    }

    pub fn into_string(self) -> String {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        let _ = self.write_to(&mut bytes);
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

/// `text` with each character that could steer a terminal, or break XML, written as an escape.
pub fn harmless(text: &str) -> std::borrow::Cow<'_, str> {
    let is_harmful = |c: char| {
        (c.is_control() && c != '\n' && c != '\t')
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(is_harmful) {
        return text.into();
    }
    text.chars()
        .map(|c| if is_harmful(c) { format!("\\x{:x}\\", u32::from(c)) } else { c.to_string() })
        .collect::<String>()
        .into()
}

/// `text`, cut off after so many characters.
fn shortened(text: &str, length: usize) -> String {
    text.char_indices()
        .nth(length)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn dotted(address: &[u32]) -> String {
    if address.is_empty() {
        "ε".to_owned()
    } else {
        address.iter().map(u32::to_string).collect::<Vec<_>>().join(".")
    }
}

/// `X ↦ a, Y ↦ b`.
fn mapping(bindings: &s_res_report::Bindings) -> String {
    bindings
        .iter()
        .map(|(name, term)| format!("{name} ↦ {}", shortened(term, 160)))
        .collect::<Vec<_>>()
        .join(", ")
}
