//! What the readers and writers of all syntaxes share: blanks, quoting and the length of output.

use std::fmt::Write;

/// How a term is written.
#[derive(Clone, Copy)]
pub struct Style {
    /// Quote what would not read back otherwise.
    pub quoted: bool,
    pub operators: bool,
    /// Write `'$VAR'(1)` as `B`.
    pub numbered_variables: bool,
    /// A space follows each comma.
    pub is_spaced: bool,
    /// Deeper terms, and the later items of lists, are written `...`.
    pub max_depth: u32,
    /// The highest operator priority that needs no brackets.
    pub priority: u16,
    /// Past this many bytes the text ends in `…`.
    pub max_bytes: usize,
}

impl Style {
    /// Text that reads back as the same term.
    pub const READABLE: Self = Self {
        quoted: true,
        operators: true,
        numbered_variables: false,
        is_spaced: false,
        max_depth: u32::MAX,
        priority: 1200,
        max_bytes: usize::MAX,
    };
}

/// White space, with the invisible characters that come along from web pages and PDF files.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '\u{ad}' | '\u{2060}' | '\u{1a}')
}

/// Whether a character could steer a terminal or reorder the text around it.
pub(crate) fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

pub(crate) fn is_curly_quote(c: char) -> bool {
    matches!(c, '‘' | '’' | '“' | '”' | '„' | '‚' | '´')
}

pub(crate) const CURLY_QUOTE_HINT: &str =
    "word processors and PDF files curl quotes: type a straight ' or \" instead";

/// `text` between two `quote`s. A hexadecimal escape ends in `terminator`.
pub(crate) fn quoted(text: &str, quote: char, terminator: char) -> String {
    let mut out = String::from(quote);
    for c in text.chars() {
        match c {
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            '\x07'..='\r' if terminator == '\\' => {
                out.extend(['\\', char::from(b"abtnvfr"[c as usize - 7])])
            }
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if is_hidden(c) => _ = write!(out, "\\x{:x}{terminator}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out.push(quote);
    out
}

/// Cuts `out` down to `max_bytes` and marks the cut; false if it fits.
pub(crate) fn cut_off(out: &mut String, max_bytes: usize) -> bool {
    if out.len() <= max_bytes {
        return false;
    }
    let end = (0..=max_bytes).rfind(|&at| out.is_char_boundary(at)).unwrap_or(0);
    out.truncate(end);
    out.push('…');
    true
}
