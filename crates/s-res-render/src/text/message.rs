//! Errors and warnings, with the line that they are about.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use s_res_report::{Message, Severity};

use super::style::Style;
use crate::words::harmless;

/// The text ends in a new line.
pub fn message(message: &Message, style: Style) -> String {
    let level = match message.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(harmless(&message.text)));
    if let Some(place) = &message.place {
        let path = harmless(&place.file);
        group = match &place.source {
            Some(line) => {
                // One character for one, so that the column stays right.
                let line: String = line
                    .chars()
                    .map(|c| {
                        if harmless(c.encode_utf8(&mut [0; 4])).len() == c.len_utf8() {
                            c
                        } else {
                            '\u{fffd}'
                        }
                    })
                    .collect();
                let offset = |column: usize| {
                    line.char_indices().nth(column).map_or(line.len(), |(at, _)| at)
                };
                let start = place.column.saturating_sub(1);
                let span = offset(start)..offset(start.saturating_add(place.length));
                group.element(
                    Snippet::source(line + " ")
                        .line_start(place.line.min(u32::MAX as usize))
                        .path(path)
                        .annotation(AnnotationKind::Primary.span(span)),
                )
            }
            None => group.element(Origin::path(path).line(place.line).char_column(place.column)),
        };
    }
    let group = group.elements(message.hint.iter().map(|hint| Level::HELP.message(harmless(hint))));
    let text = if style.colour { Renderer::styled() } else { Renderer::plain() }.render(&[group]);
    text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}
