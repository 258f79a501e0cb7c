//! Reports to text, JSON, DOT, SVG, TikZ and HTML. Nothing here proves anything.
//!
//! Internal to `s-res`: this API may change in any release.

mod dot;
mod fit;
mod html;
mod layout;
pub mod live;
mod picture;
mod scene;
mod sheet;
mod svg;
pub mod text;
mod tikz;
mod words;

use std::io::{self, Write};

pub use html::{VIEWER_SCRIPT, VIEWER_STYLE};
pub use picture::{Framing, View};
use s_res_report::{Failure, Message, Report};
use scene::Picture;
pub use words::harmless;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Dot,
    Svg,
    Tikz,
    Html,
    /// It needs the program too, so the session writes it.
    Rocq,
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
            "v" => Self::Rocq,
            _ => return None,
        })
    }

    pub fn is_picture(self) -> bool {
        !matches!(self, Self::Text | Self::Json | Self::Rocq)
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
    framing: Framing,
) -> Result<Rendered<'_>, Failure> {
    let draw: fn(&Picture) -> String = match format {
        Format::Text => return Ok(Rendered::Text(report, style)),
        Format::Json => return Ok(Rendered::Json(report)),
        Format::Dot => dot::dot,
        Format::Svg => svg::svg,
        Format::Tikz => tikz::tikz,
        Format::Html => html::html,
        Format::Rocq => return Err(Message::error("only `derive` writes a Rocq script").into()),
    };
    let framing = if format == Format::Html { framing.for_player() } else { framing };
    Ok(Rendered::Drawn(draw(&picture::of(report, framing)?)))
}

/// An SVG picture laid out by Graphviz. The inner error says why that was not possible.
pub fn through_graphviz(
    report: &Report,
    framing: Framing,
) -> Result<Result<String, Message>, Failure> {
    Ok(dot::laid_out(&picture::of(report, framing)?))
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
