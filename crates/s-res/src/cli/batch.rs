//! One question to many files, in parallel, each with its own budget.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use s_res_report::{Failure, Message};
use s_res_session::{Budget, Loading, Session};

use super::console::Console;
use super::flags::Common;
use super::input;
use super::output::Output;

type File = Result<PathBuf, (PathBuf, Message)>;

pub struct Batch<'a> {
    files: Vec<File>,
    common: &'a Common,
    pub output: Output,
}

impl<'a> Batch<'a> {
    pub fn new(programs: &[PathBuf], common: &'a Common) -> Result<Self, Failure> {
        let files = input::files(programs);
        let paths: Vec<_> = files.iter().flatten().map(PathBuf::as_path).collect();
        let output = Output::new(&common.output, &paths)?;
        Ok(Self { files, common, output })
    }

    /// Each file's result, with its warnings. `unread` makes the result of a file that gives none.
    pub fn ask<T: Send>(
        &self,
        console: &Console,
        question: impl Fn(&mut Session, &mut Budget) -> Result<T, Failure> + Sync,
        unread: impl Fn(String, Vec<Message>) -> T + Sync,
    ) -> Vec<(T, Vec<Message>)> {
        let (files, language) = (&self.files, &self.common.language);
        let of_file = |path: &Path, budget: &mut Budget, warnings: &mut Vec<Message>| {
            let (source, warning) = input::text(path)?;
            let loading = Loading::from_disk(budget.limits);
            let mut session = Session::open(vec![source], language.of(Some(path)), loading)?;
            let result = question(&mut session, budget);
            warnings.extend(warning.into_iter().chain(session.take_warnings()));
            result
        };
        console.working(self.common.limits, |budget| {
            let one = |file: &File| {
                let mut warnings = Vec::new();
                let (path, outcome) = match file {
                    Ok(path) => (path, of_file(path, &mut budget.renewed(), &mut warnings)),
                    Err((path, error)) => (path, Err(error.clone().into())),
                };
                let failed = |it: Failure| unread(path.display().to_string(), it.messages);
                (outcome.unwrap_or_else(failed), warnings)
            };
            if files.len() == 1 {
                files.iter().map(one).collect()
            } else {
                files.par_iter().map(one).collect()
            }
        })
    }
}
