//! Lines from a terminal, with editing, history and completion, or from a pipe.

use std::io::{BufRead, IsTerminal, Read};
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Editor};
use s_res_session::{Session, Source};

use super::help::COMMANDS;

pub enum Line {
    Text(String),
    Interrupted,
    End,
}

struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let word = line[..cursor]
            .rsplit(|c: char| !c.is_alphanumeric() && !"_-:".contains(c))
            .next()
            .unwrap_or_default();
        let commands = COMMANDS
            .iter()
            .filter_map(|(usage, _)| usage.split(' ').next())
            .filter(|_| word.len() == cursor);
        let names = self
            .0
            .iter()
            .map(String::as_str)
            .chain(commands)
            .filter(|name| !word.is_empty() && name.starts_with(word));
        Ok((cursor - word.len(), names.map(str::to_owned).collect()))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl rustyline::Helper for Names {}

pub struct Lines {
    editor: Option<Editor<Names, DefaultHistory>>,
    /// A line that was read in the hope of a request for the next answer.
    unread: Option<Line>,
}

/// `S_RES_HISTORY` names another file, or none if it is empty.
fn history_file() -> Option<PathBuf> {
    let chosen = std::env::var_os("S_RES_HISTORY").map(PathBuf::from);
    chosen
        .or_else(|| Some(std::env::home_dir()?.join(".s-res_history")))
        .filter(|path| !path.as_os_str().is_empty())
}

impl Lines {
    pub fn new() -> Self {
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor =
            std::io::stdin().is_terminal().then(|| Editor::with_config(config).ok()).flatten();
        // Without a history the prompt works as well.
        let _ =
            editor.as_mut().zip(history_file()).map(|(editor, file)| editor.load_history(&file));
        Self { editor, unread: None }
    }

    pub fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    pub fn complete_with(&mut self, session: &Session) {
        self.editor
            .iter_mut()
            .for_each(|editor| editor.set_helper(Some(Names(session.predicate_names()))));
    }

    pub fn read(&mut self, prompt: &str) -> Line {
        self.unread.take().unwrap_or_else(|| {
            match self.editor.as_mut().map(|editor| editor.readline(prompt)) {
                Some(Ok(line)) => Line::Text(line),
                Some(Err(ReadlineError::Interrupted)) => Line::Interrupted,
                Some(Err(_)) => Line::End,
                None => {
                    let mut bytes = Vec::new();
                    match std::io::stdin()
                        .lock()
                        .take(Source::MAX_BYTES as u64)
                        .read_until(b'\n', &mut bytes)
                    {
                        Ok(1..) => Line::Text(
                            String::from_utf8_lossy(&bytes)
                                .trim_start_matches('\u{feff}')
                                .trim_end()
                                .to_owned(),
                        ),
                        _ => Line::End,
                    }
                }
            }
        })
    }

    pub fn unread(&mut self, line: Line) {
        self.unread = Some(line);
    }

    pub fn remember(&mut self, entry: &str) {
        self.editor.iter_mut().for_each(|editor| _ = editor.add_history_entry(entry));
    }

    pub fn save_history(&mut self) {
        let _ = self
            .editor
            .as_mut()
            .zip(history_file())
            .map(|(editor, file)| editor.append_history(&file));
    }
}
