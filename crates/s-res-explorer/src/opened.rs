//! A file as the page gets it: a program, or a saved exploration.

use s_res_report::{Failure, Message};
use s_res_session::{Source, Syntax};
use serde_json::{Value, json};

use crate::exploration::Exploration;

/// The largest program that the page takes. A request may hold it twice, escaped.
pub const MAX_PROGRAM_BYTES: usize = 4 << 20;

#[derive(Clone)]
pub struct Opened(pub(crate) Value);

impl Opened {
    /// A program with syntax errors opens too: the page is a good place to mend them.
    pub fn new(source: &Source, syntax: Syntax, warning: Option<Message>) -> Result<Self, Failure> {
        let (name, text) = (source.name(), source.text());
        let is_saved = name.to_lowercase().ends_with(".json") || Exploration::is_announced(text);
        let saved = is_saved.then(|| Exploration::read(text)).transpose()?;
        if saved.is_none() && text.len() > MAX_PROGRAM_BYTES {
            let text = format!("the explorer takes programs up to {} MiB", MAX_PROGRAM_BYTES >> 20);
            return Err(Message::error(text).hint("the other commands take larger ones").into());
        }
        let text = if is_saved { "" } else { text };
        let program = json!({ "name": name, "syntax": syntax.name(), "source": text });
        Ok(Self(json!({ "program": program, "saved": saved, "warning": warning })))
    }

    pub fn is_program(&self) -> bool {
        self.0["saved"].is_null()
    }
}
