//! Reads a text as people save it, up to a limit on its size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use s_res_report::{Failure, Message, Severity};
use s_res_syntax::{Source, decode};

fn unreadable(name: &str, error: &io::Error) -> Failure {
    let reason = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        _ => error.to_string(),
    };
    Message::error(format!("cannot read {name}: {reason}")).into()
}

pub(crate) fn too_long(name: &str, limit: usize) -> Failure {
    Message::error(format!("{name} is larger than the limit of {} MiB", limit >> 20)).into()
}

pub fn open(path: &Path) -> Result<File, Failure> {
    File::open(path).map_err(|error| unreadable(&path.display().to_string(), &error))
}

/// The text of a program's file, and a warning if its encoding had to be guessed.
pub fn read_file(path: &Path) -> Result<(Source, Option<Message>), Failure> {
    let (name, file) = (path.display().to_string(), open(path)?);
    if file.metadata().is_ok_and(|metadata| metadata.len() > Source::MAX_BYTES as u64) {
        return Err(too_long(&name, Source::MAX_BYTES));
    }
    read(&name, file, Source::MAX_BYTES)
}

pub fn read(
    name: &str,
    reader: impl Read,
    limit: usize,
) -> Result<(Source, Option<Message>), Failure> {
    let mut bytes = Vec::new();
    if reader
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(name, &error))?
        > limit
    {
        return Err(too_long(name, limit));
    }
    let hint = "give a program's source, saved as UTF-8, UTF-16 or Windows-1252";
    let decoded = decode(bytes)
        .map_err(|_| Message::error(format!("{name} is a binary file, not text")).hint(hint))?;
    let guess = Message::new(
        Severity::Warning,
        format!("{name} is not UTF-8, so it is read as Windows-1252 (Latin-1)"),
    );
    Ok((
        Source::new(name, decoded.text),
        decoded.legacy.then(|| guess.hint("if letters look wrong, save it as UTF-8")),
    ))
}
