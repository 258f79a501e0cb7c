//! Completes the names of predicates and commands.

use rustyline::completion::Completer;

use super::help::COMMANDS;

pub struct Names(pub Vec<String>);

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
