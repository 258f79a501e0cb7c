//! Loads a program, and adds to it.

use std::path::PathBuf;

use s_res_builtin::new_store;
use s_res_load::{Files, Outcome, Test, declare_changed, load};
use s_res_report::{Failure, Message, Severity};
use s_res_syntax::{Source, Syntax};
use s_res_term::{Budget, Limits, Program, Signal, sym};

use crate::loaded::Loaded;
use crate::place::worded;
use crate::session::Session;

/// What loading may do.
#[derive(Clone, Default)]
pub struct Loading {
    pub files: Files,
    /// Those of all its directives together.
    pub limits: Limits,
}

impl Loading {
    pub fn from_disk(limits: impl Into<Limits>) -> Self {
        Self { files: Files::Any, limits: limits.into() }
    }
}

/// Where a session's program came from.
pub(crate) struct Origin {
    loading: Loading,
    /// The texts that were added after the first.
    added: Vec<Source>,
    pub tests: Vec<Test>,
}

impl Session {
    /// A program that names no other file.
    pub fn load(source: Source, syntax: Syntax) -> Result<Self, Failure> {
        Self::open(vec![source], syntax, Loading::default())
    }

    /// The first of `sources` is the file that is named.
    pub fn open(sources: Vec<Source>, syntax: Syntax, loading: Loading) -> Result<Self, Failure> {
        if sources.iter().map(|source| source.text().len()).sum::<usize>() > Source::MAX_BYTES {
            return Err(crate::file::too_long(sources[0].name(), Source::MAX_BYTES));
        }
        let (mut store, added) = (new_store(), sources.iter().skip(1).cloned().collect());
        let budget = Budget::new(loading.limits, Signal::default());
        let Outcome { mut image, source, problems, tests, .. } =
            load(&mut store, sources, syntax, &loading.files, budget);
        let warnings = worded(&source, problems)
            .map_err(|failure| with_syntax_hint(failure, &source, syntax))?;
        let bodies: Vec<_> =
            image.program.clauses().iter().flat_map(|it| &it.body).copied().collect();
        let parts = store.post_order(&bodies, |_| true);
        let changing =
            declare_changed(&mut store, &mut image, sym::USER, &parts).into_iter().collect();
        let text = Loaded { image, source, made_coinductive: Vec::new(), changing };
        Ok(Self {
            store,
            text,
            origin: Origin { loading, added, tests },
            warnings,
            has_changed_clauses: false,
        })
    }

    /// The canonical paths of the other files that the program names, even if it has errors.
    pub fn files_of(source: Source, syntax: Syntax, loading: &Loading) -> Vec<PathBuf> {
        let budget = Budget::new(loading.limits, Signal::default());
        load(&mut new_store(), vec![source], syntax, &loading.files, budget).paths
    }

    /// Adds clauses after the others, and gives how many. After an error nothing has changed.
    pub fn extend(&mut self, more: &Source) -> Result<usize, Failure> {
        let before = self.text.program.clauses().len();
        if self.syntax() == Syntax::Prolog {
            self.reload_with(more)?;
        } else {
            let trial = self.text.dialect.clone().load(
                &mut self.store,
                &mut Program::default(),
                more.text(),
                0,
            );
            self.warnings.extend(worded(more, trial)?);
            let Loaded { image, source, .. } = &mut self.text;
            let from = source.append(more);
            image.dialect.load(&mut self.store, &mut image.program, source.text(), from);
            image.link(&mut self.store);
        }
        Ok(self.text.program.clauses().len().saturating_sub(before))
    }

    /// A new session on the same texts, and on `more` after them.
    pub fn reopened(&self, more: Option<&Source>) -> Result<Self, Failure> {
        let first = self.text.source.files().take(1).map(|(name, text)| Source::new(name, text));
        let sources = first.chain(self.origin.added.iter().chain(more).cloned()).collect();
        Self::open(sources, self.syntax(), self.origin.loading.clone())
    }

    /// A directive or a module may bear on all that came before.
    fn reload_with(&mut self, more: &Source) -> Result<(), Failure> {
        let mut new = self.reopened(Some(more))?;
        let is_new = |warning: &Message| {
            warning.place.as_ref().is_some_and(|place| {
                place.file == more.name()
                    && more.text().lines().any(|line| Some(line) == place.source.as_deref())
            })
        };
        new.warnings.retain(is_new);
        self.text.made_coinductive.iter().try_for_each(|name| new.make_coinductive(name))?;
        new.warnings.splice(..0, self.take_warnings());
        *self = new;
        Ok(())
    }
}

/// Points out when the file looks like another syntax than it was read in.
fn with_syntax_hint(mut failure: Failure, source: &Source, syntax: Syntax) -> Failure {
    let mut lines = source.text().lines().map(str::trim).filter(|line| !line.is_empty());
    let likely = match (syntax, lines.next()) {
        (Syntax::Sicp, Some(line)) if line.starts_with(['%', ':']) || line.ends_with('.') => {
            Some(Syntax::Prolog)
        }
        (Syntax::Prolog | Syntax::Coalp, Some(line))
            if line.starts_with([';', '(']) || line.starts_with("#lang") =>
        {
            Some(Syntax::Sicp)
        }
        (Syntax::Prolog, _) if source.text().contains("inductive : ") => Some(Syntax::Coalp),
        _ => None,
    };
    let note = |likely: Syntax| {
        Message::new(Severity::Note, format!("the file was read as {}", syntax.name()))
            .hint(format!("try `--syntax {}`", likely.name()))
    };
    failure.messages.extend(likely.map(note));
    failure
}
