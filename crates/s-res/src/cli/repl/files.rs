//! Reading files at the prompt. One with errors leaves the program as it was.

use std::path::{Path, PathBuf};

use s_res_render::harmless;
use s_res_report::Failure;

use super::state::{Repl, refusal};
use crate::cli::input;

/// As in Prolog, the extension may be left out.
fn located(file: &str) -> PathBuf {
    let completed = PathBuf::from(format!("{file}.pl"));
    if !Path::new(file).is_file() && completed.is_file() { completed } else { file.into() }
}

impl Repl<'_> {
    /// Reads the files again, or `file` in their place.
    pub fn reload(&mut self, file: &str) -> Result<(), Failure> {
        let own = self.path.clone().filter(|path| !input::is_standard_input(path));
        match own {
            _ if !file.is_empty() => self.read_files(located(file), Vec::new()),
            Some(path) => self.read_files(path, self.consulted.clone()),
            None => {
                Err(refusal("there is no file to read again", "name one, as in :reload conn.pl"))
            }
        }
    }

    /// Adds a file's clauses, or renews them if it has been read before.
    pub fn consult(&mut self, file: &str) -> Result<(), Failure> {
        if matches!(file, "" | "-" | "user") {
            return Err(refusal("consult needs a file's name", "type clauses in with :add"));
        }
        let path = located(file);
        let Some(first) = self.path.clone() else { return self.read_files(path, Vec::new()) };
        let is_same = |known: &PathBuf| same_file::is_same_file(known, &path).unwrap_or(false);
        let is_new = !is_same(&first) && !self.consulted.iter().any(is_same);
        let others = self.consulted.iter().cloned().chain(is_new.then_some(path)).collect();
        self.read_files(first, others)
    }

    fn read_files(&mut self, first: PathBuf, others: Vec<PathBuf>) -> Result<(), Failure> {
        let mut session = input::program(&first, None, (self.language, self.limits), self.console)?;
        for path in &others {
            session.extend(&input::source(path, self.console)?)?;
        }
        if session.syntax() != self.session.syntax() {
            self.added.clear();
        }
        self.added.iter().try_for_each(|clauses| session.extend(clauses).map(drop))?;
        self.lines.complete_with(&session);
        let names: Vec<_> =
            [&first].into_iter().chain(&others).map(|path| path.display().to_string()).collect();
        self.say(&format!("Read {}.", harmless(&names.join(", "))));
        (self.session, self.path, self.consulted) = (session, Some(first), others);
        self.taken.clear();
        Ok(())
    }
}
