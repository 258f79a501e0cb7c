//! Places in a source, and what a reader has to say about them.

use s_res_report::{Failure, Message, Place, Severity};
use s_res_syntax::{Diagnostic, Diagnostics, Source};
use s_res_term::Span;

/// A longer line is not quoted in a message.
const MAX_QUOTED: usize = 2_000;

pub(crate) fn place(source: &Source, span: Span) -> Place {
    let (line, column) = source.position(span.start);
    let text = Some(source.line_at(span.start)).filter(|text| text.len() <= MAX_QUOTED);
    let marked = source.text()[span.start as usize..span.end as usize]
        .chars()
        .take(MAX_QUOTED)
        .take_while(|&c| c != '\n');
    Place {
        file: source.other_file(span.start).unwrap_or(source.name()).to_owned(),
        line,
        column,
        source: text.map(str::to_owned),
        length: marked.count(),
    }
}

pub(crate) fn message(source: &Source, diagnostic: Diagnostic) -> Message {
    let severity = if diagnostic.severity == s_res_syntax::Severity::Error {
        Severity::Error
    } else {
        Severity::Warning
    };
    Message::new(severity, diagnostic.message)
        .at(place(source, diagnostic.span))
        .hint(diagnostic.hint)
}

/// The warnings, unless there are errors.
pub(crate) fn worded(source: &Source, found: Diagnostics) -> Result<Vec<Message>, Failure> {
    let words = |list: Vec<Diagnostic>| {
        list.into_iter().map(|diagnostic| message(source, diagnostic)).collect::<Vec<_>>()
    };
    let mut messages = words(found.errors);
    messages.extend(
        (found.errors_left_out > 0).then(|| {
            Message::error(format!("{} more errors are not shown", found.errors_left_out))
        }),
    );
    if messages.is_empty() {
        Ok(words(found.warnings))
    } else {
        Err(Failure { messages, is_limit: false })
    }
}
