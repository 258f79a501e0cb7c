//! Lines from a terminal, with editing, history and completion, or from a pipe.

use std::collections::VecDeque;
use std::io::{BufRead, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{
    Cmd, CompletionType, ConditionalEventHandler, Config, Editor, Event, EventContext,
    EventHandler, KeyEvent, RepeatCount,
};
use s_res_session::{Session, Source, lenient};

use super::completion::Names;
#[cfg(unix)]
use super::relay::Relay;

pub enum Line {
    Text(String),
    Interrupted,
    End,
}

pub struct Lines {
    editor: Option<Editor<Names, DefaultHistory>>,
    is_terminal: bool,
    #[cfg(unix)]
    relay: Option<Relay>,
    /// The later lines of a paste, and a line that was read in the hope of a request for more.
    unread: VecDeque<Line>,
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
        let is_terminal = std::io::stdin().is_terminal();
        // These edit a line themselves, and know no escape sequences.
        let term = std::env::var("TERM").unwrap_or_default().to_ascii_lowercase();
        let can_edit = is_terminal && !["dumb", "emacs", "cons25"].contains(&term.as_str());
        let mut editor = can_edit.then(|| Editor::with_config(config).ok()).flatten();
        // Without a history the prompt works as well.
        let _ =
            editor.as_mut().zip(history_file()).map(|(editor, file)| editor.load_history(&file));
        Self {
            #[cfg(unix)]
            relay: editor.as_ref().and_then(|_| Relay::new().ok()),
            editor,
            is_terminal,
            unread: VecDeque::new(),
        }
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub fn complete_with(&mut self, session: &Session) {
        self.editor
            .iter_mut()
            .for_each(|editor| editor.set_helper(Some(Names(session.predicate_names()))));
    }

    pub fn read(&mut self, prompt: &str) -> Line {
        if let Some(line) = self.unread.pop_front() {
            return line;
        }
        let Some(editor) = &mut self.editor else {
            return unedited(if self.is_terminal { prompt } else { "" });
        };
        #[cfg(unix)]
        let typed = match &mut self.relay {
            Some(relay) => relay.during(|| editor.readline(prompt)),
            None => editor.readline(prompt),
        };
        #[cfg(not(unix))]
        let typed = editor.readline(prompt);
        match typed {
            Ok(text) => {
                self.unread.extend(text.lines().map(|line| Line::Text(line.to_owned())));
                self.unread.pop_front().unwrap_or(Line::Text(text))
            }
            Err(ReadlineError::Interrupted) => Line::Interrupted,
            Err(_) => Line::End,
        }
    }

    /// Like [`Self::read`], but on an empty line one key is enough to say `;`.
    pub fn read_reply(&mut self, prompt: &str) -> Line {
        let asking = Arc::new(AtomicBool::new(false));
        let (key, handler) = (KeyEvent::from(';'), Box::new(More(Arc::clone(&asking))));
        if let Some(editor) = &mut self.editor {
            editor.bind_sequence(key, EventHandler::Conditional(handler));
        }
        let line = self.read(prompt);
        if let Some(editor) = &mut self.editor {
            editor.unbind_sequence(key);
        }
        if asking.load(Relaxed) { Line::Text(";".to_owned()) } else { line }
    }

    pub fn unread(&mut self, line: Line) {
        self.unread.push_front(line);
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

/// Ends an empty line at once, and says that it did.
struct More(Arc<AtomicBool>);

impl ConditionalEventHandler for More {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        self.0.store(context.line().is_empty(), Relaxed);
        context.line().is_empty().then_some(Cmd::AcceptLine)
    }
}

fn unedited(prompt: &str) -> Line {
    let mut out = std::io::stdout();
    let _ = out.write_all(prompt.as_bytes()).and_then(|()| out.flush());
    let mut bytes = Vec::new();
    match std::io::stdin().lock().take(Source::MAX_BYTES as u64).read_until(b'\n', &mut bytes) {
        Ok(1..) => Line::Text(lenient(&bytes).trim_start_matches('\u{feff}').trim_end().to_owned()),
        _ => Line::End,
    }
}
