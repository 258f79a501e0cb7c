//! Bytes to text, and offsets to places.

use std::sync::OnceLock;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const STRIDE: usize = 128;

pub struct Decoded {
    pub text: String,
    /// Some lines were not Unicode, and were taken as Windows-1252, which includes Latin-1.
    pub legacy: bool,
}

/// The bytes are not text in any encoding that is read.
#[derive(Debug)]
pub struct NotText;

/// Decodes a file as people save it.
pub fn decode(mut bytes: Vec<u8>) -> Result<Decoded, NotText> {
    let strict = |encoding: &'static Encoding, bytes| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes).map(String::from)
    };
    let (text, legacy) = match (Encoding::for_bom(&bytes), unmarked_utf16(&bytes)) {
        (Some((encoding, mark)), _) if encoding != UTF_8 => {
            (strict(encoding, &bytes[mark..]), false)
        }
        (_, Some(encoding)) => (strict(encoding, &bytes), false),
        (mark, None) => {
            bytes.drain(..mark.map_or(0, |(_, length)| length));
            match String::from_utf8(bytes) {
                Err(error) => (Some(mixed(error.as_bytes())), true),
                Ok(text) => (Some(text), false),
            }
        }
    };
    let text = text.ok_or(NotText)?;
    // Text in another encoding decodes to the upper controls, so only the lower ones tell.
    let controls = text.bytes().filter(|byte| *byte < 9 || (14..26).contains(byte)).count();
    if controls > 1 && controls * 100 > text.len() {
        return Err(NotText);
    }
    let text = if controls > 0 { text.replace('\0', " ") } else { text };
    Ok(Decoded { text, legacy })
}

/// Each line that is not UTF-8 is read as Windows-1252, so that one stray byte spoils no other.
fn mixed(bytes: &[u8]) -> String {
    let line = |line| match std::str::from_utf8(line) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
    };
    bytes.split_inclusive(|&byte| byte == b'\n').map(line).collect()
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

/// The text of a program's files, one after another, so that one offset names any place.
/// Invariant: lines end in `\n` alone, and each file starts on a line of its own.
#[derive(Clone, Debug)]
pub struct Source {
    /// Each file's name and where it starts. The first is the one that was named.
    files: Vec<(String, u32)>,
    text: String,
    /// How many lines end before each stretch of `STRIDE` bytes.
    lines_before: OnceLock<Vec<u32>>,
}

impl Source {
    /// Offsets are 32 bits wide, and this is far above any real program.
    pub const MAX_BYTES: usize = 256 << 20;

    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Self { files: vec![(name.into(), 0)], text, lines_before: OnceLock::new() }
    }

    pub fn name(&self) -> &str {
        &self.files[0].0
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds a file after the others, and gives its offset.
    pub fn append(&mut self, more: &Self) -> usize {
        if !self.text.ends_with('\n') {
            self.text.push('\n');
        }
        self.files.push((more.name().to_owned(), self.text.len() as u32));
        self.text.push_str(&more.text);
        self.lines_before.take();
        self.text.len() - more.text.len()
    }

    /// The name and the text of each file.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        let ends = self.files[1..].iter().map(|file| file.1 as usize).chain([self.text.len()]);
        self.files.iter().zip(ends).map(|(file, end)| (&*file.0, &self.text[file.1 as usize..end]))
    }

    fn file_at(&self, offset: u32) -> &(String, u32) {
        &self.files[self.files.partition_point(|file| file.1 <= offset) - 1]
    }

    /// The name of the file that holds an offset, unless that is the first.
    pub fn other_file(&self, offset: u32) -> Option<&str> {
        Some(self.file_at(offset)).filter(|file| file.1 > 0).map(|file| &*file.0)
    }

    /// The line and the column of an offset in its file, both from 1. Columns count characters.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let before = &self.text[self.line_start(offset)..offset as usize];
        (self.line_of(offset), before.chars().count() + 1)
    }

    pub fn line_of(&self, offset: u32) -> usize {
        self.lines_up_to(offset) + 1 - self.lines_up_to(self.file_at(offset).1)
    }

    /// The text of the line that holds an offset.
    pub fn line_at(&self, offset: u32) -> &str {
        self.text[self.line_start(offset)..].lines().next().unwrap_or("")
    }

    fn line_start(&self, offset: u32) -> usize {
        self.text[..offset as usize].rfind('\n').map_or(0, |end| end + 1)
    }

    fn lines_up_to(&self, offset: u32) -> usize {
        let ends = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'\n').count();
        let lines_before = self.lines_before.get_or_init(|| {
            let later = self.text.as_bytes().chunks(STRIDE).scan(0, |sum, chunk| {
                *sum += ends(chunk) as u32;
                Some(*sum)
            });
            std::iter::once(0).chain(later).collect()
        });
        let before = &self.text.as_bytes()[..self.text.len().min(offset as usize)];
        let stretch = before.len() / STRIDE;
        1 + lines_before[stretch] as usize + ends(&before[stretch * STRIDE..])
    }
}
