//! Finding and reading the files that a command is given.

use std::io::{BufRead, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{LazyLock, Mutex};
use std::task::Poll;
use std::time::Duration;

use s_res_report::{Failure, Message};
use s_res_session::{Limits, Loading, Session, Source, Syntax, lenient, read, read_file};

use super::console::Console;
use super::flags::Language;

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// The text of a file or of standard input, and a warning about its encoding.
pub fn text(path: &Path) -> Result<(Source, Option<Message>), Failure> {
    if is_standard_input(path) {
        read("<stdin>", std::io::stdin().lock(), Source::MAX_BYTES)
    } else {
        read_file(path)
    }
}

pub fn source(path: &Path, console: &Console) -> Result<Source, Failure> {
    let (source, warning) = text(path)?;
    warning.iter().for_each(|warning| console.tell(warning));
    Ok(source)
}

/// `second` is the argument after the program's `path`.
pub fn refuse_swapped(path: &Path, second: Option<&str>) -> Result<(), Failure> {
    let looks_like_file = |text: &str| {
        Path::new(text).is_file() && (!path.exists() || Syntax::of_path(Path::new(text)).is_some())
    };
    if let Some(second) = second.filter(|&second| {
        !is_standard_input(path) && Syntax::of_path(path).is_none() && looks_like_file(second)
    }) {
        let hint = format!("the program comes first: {second} \"{}\"", path.display());
        return Err(Message::error("the arguments seem to be swapped").hint(hint).into());
    }
    Ok(())
}

/// Loads a program. `second` is the argument after it, in case the two were swapped.
pub fn program(
    path: &Path,
    second: Option<&str>,
    (language, limits): (Language, impl Into<Limits>),
    console: &Console,
) -> Result<Session, Failure> {
    refuse_swapped(path, second)?;
    let mut session = Session::open(
        vec![source(path, console)?],
        language.of(Some(path)),
        Loading::from_disk(limits),
    )?;
    session.take_warnings().iter().for_each(|warning| console.tell(warning));
    Ok(session)
}

/// The next line of standard input, for a program that reads. A thread waits for it, so that the limits still hold.
pub fn next_line() -> Poll<Option<String>> {
    static LINES: LazyLock<Mutex<Receiver<String>>> = LazyLock::new(|| {
        let (sender, receiver) = sync_channel(64);
        std::thread::spawn(move || {
            let (mut input, mut line) = (std::io::stdin().lock(), Vec::new());
            while (&mut input)
                .take(1 << 20)
                .read_until(b'\n', &mut line)
                .is_ok_and(|count| count > 0)
            {
                let text = lenient(&std::mem::take(&mut line)).replace("\r\n", "\n");
                if sender.send(text).is_err() {
                    break;
                }
            }
        });
        Mutex::new(receiver)
    });
    match LINES.lock().map(|lines| lines.recv_timeout(Duration::from_millis(20))) {
        Ok(Err(RecvTimeoutError::Timeout)) => Poll::Pending,
        line => Poll::Ready(line.ok().and_then(Result::ok)),
    }
}

/// The given files, and for each folder the programs in and below it, by name.
pub fn files(paths: &[PathBuf]) -> Vec<Result<PathBuf, (PathBuf, Message)>> {
    let mut found = Vec::new();
    for path in paths {
        let before = found.len();
        let mut stack = vec![path.clone()];
        while let Some(path) = stack.pop() {
            match path.is_dir().then(|| entries(&path)) {
                None => found.push(Ok(path)),
                Some(Ok(entries)) => stack.extend(entries.into_iter().rev()),
                Some(Err(error)) => found.push(Err((
                    path.clone(),
                    Message::error(format!("cannot read {}: {error}", path.display())),
                ))),
            }
        }
        if found.len() == before {
            let message = Message::error(format!("{} holds no programs", path.display())).hint(
                "a folder is searched for .pl, .pro, .prolog, .p, .lp, .logic, .scm, .ss and .rkt",
            );
            found.push(Err((path.clone(), message)));
        }
    }
    found
}

/// Hidden entries are skipped, and so are links to folders, which could lead in a circle.
fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        let is_hidden = entry.file_name().to_string_lossy().starts_with('.');
        let is_program = entry.path().is_file() && Syntax::of_path(&entry.path()).is_some();
        paths.extend(
            (!is_hidden && (entry.file_type()?.is_dir() || is_program)).then(|| entry.path()),
        );
    }
    paths.sort();
    Ok(paths)
}
