//! Bytes to text, and offsets to places.

use std::sync::OnceLock;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded {
    pub text: String,
    /// The bytes were not Unicode, and were taken as Windows-1252, which includes Latin-1.
    pub legacy: bool,
}

/// The bytes are not text in any encoding that is read.
#[derive(Debug)]
pub struct NotText;

/// Decodes a file as people save it.
pub fn decode(bytes: &[u8]) -> Result<Decoded, NotText> {
    let strict = |encoding: &'static Encoding, bytes| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes)
    };
    let (text, legacy) = match (Encoding::for_bom(bytes), unmarked_utf16(bytes)) {
        (Some((encoding, mark)), _) => (strict(encoding, &bytes[mark..]), false),
        (_, Some(encoding)) => (strict(encoding, bytes), false),
        _ => match strict(UTF_8, bytes) {
            None => (strict(WINDOWS_1252, bytes), true),
            text => (text, false),
        },
    };
    let text = text.ok_or(NotText)?;
    let controls = || text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    if text.contains('\0') || (legacy && controls() * 50 > text.len()) {
        return Err(NotText);
    }
    Ok(Decoded { text: text.into_owned(), legacy })
}

/// Mostly-ASCII UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |start| sample.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0) * 4 > sample.len(), zeros(1) * 4 > sample.len()) {
        (true, false) => Some(UTF_16BE),
        (false, true) => Some(UTF_16LE),
        _ => None,
    }
}

/// A named text. Invariant: lines end in `\n` alone.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// Offsets are 32 bits wide, and this is far above any real program.
    pub const MAX_BYTES: usize = 256 << 20;

    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Self { name: name.into(), text, line_starts: OnceLock::new() }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds `more` on a line of its own, and gives its offset.
    pub fn append(&mut self, more: &Self) -> usize {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        self.text.push_str(&more.text);
        self.line_starts.take();
        self.text.len() - more.text.len()
    }

    /// The line and the column of an offset, both from 1. Columns count characters.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let line = self.line_of(offset);
        let before = &self.text[self.line_starts()[line - 1] as usize..offset as usize];
        (line, before.chars().count() + 1)
    }

    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    pub fn line(&self, line: usize) -> &str {
        self.text[self.line_starts()[line - 1] as usize..].lines().next().unwrap_or("")
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(later).collect()
        })
    }
}
