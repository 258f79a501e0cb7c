//! The other files that a program names.

use std::path::{Path, PathBuf};

use s_res_syntax::{Source, Syntax, decode};
use s_res_term::{Node, Span, Term, sym};

use crate::loader::Loader;
use crate::modules::Import;

/// Files nest no deeper, which bounds the recursion of the loader.
const MAX_DEPTH: usize = 64;
const MAX_FILES: usize = 10_000;

/// Which files may be read.
#[derive(Clone, Default)]
pub enum Files {
    #[default]
    None,
    /// Any with the extension of a Prolog program.
    Any,
    /// These, by their canonical paths.
    Only(Vec<PathBuf>),
}

/// How a file's text comes in.
#[derive(Clone, PartialEq)]
pub enum Way {
    /// As if it stood here.
    Include,
    /// Once, and with what is wanted of it if it is a module.
    Load(Import),
}

fn is_program(path: &Path) -> bool {
    Syntax::of_path(path) == Some(Syntax::Prolog) && path.is_file()
}

impl Files {
    /// The path as it is shown, and its canonical form. A link must lead to a program, too.
    fn find(&self, path: &Path) -> Option<(PathBuf, PathBuf)> {
        let completed =
            ["pl", "prolog", "pro"].map(|it| PathBuf::from(format!("{}.{it}", path.display())));
        let is_allowed = |canonical: &PathBuf| match self {
            Self::Only(allowed) => allowed.contains(canonical),
            other => matches!(other, Self::Any),
        };
        completed.into_iter().chain([path.to_owned()]).filter(|it| is_program(it)).find_map(
            |shown| {
                let canonical =
                    shown.canonicalize().ok().filter(|it| is_program(it) && is_allowed(it))?;
                Some((shown, canonical))
            },
        )
    }
}

impl Loader<'_> {
    /// `a`, `"a"` or `dir/a`.
    pub fn spelled(&self, mut name: Term) -> Option<String> {
        let mut parts = Vec::new();
        while let Some([folder, last]) = self.store.args_of(name, sym::SLASH) {
            parts.push(last);
            name = folder;
        }
        let text = |part| match self.store.node(part) {
            Node::Atom(text) | Node::Str(text) => Some(self.store.name(text)),
            _ => None,
        };
        Some(
            [name]
                .into_iter()
                .chain(parts.into_iter().rev())
                .map(text)
                .collect::<Option<Vec<_>>>()?
                .join("/"),
        )
    }

    /// The error says why it is not loaded.
    pub fn load_file(&mut self, name: Term, way: Way, span: Span) -> Result<(), String> {
        let name =
            self.spelled(name).ok_or("only files and the built-in libraries can be loaded")?;
        let from = self.source.other_file(span.start).unwrap_or(self.source.name());
        let path = Path::new(from).parent().unwrap_or(Path::new("")).join(&name);
        let (shown, canonical) = self.files.find(&path).ok_or_else(|| match self.files {
            Files::Any => format!(
                "there is no file {} with the extension of a Prolog program",
                path.display()
            ),
            Files::Only(_) => {
                "the explorer reads only the files that were loaded when it started".to_owned()
            }
            Files::None => "a program that is given as a text reads no files".to_owned(),
        })?;
        if let (Way::Load(import), Some(&module)) = (&way, self.loaded.get(&canonical)) {
            module.into_iter().for_each(|module| self.import(module, import));
            return Ok(());
        }
        if self.depth >= MAX_DEPTH || self.paths.len() >= MAX_FILES {
            return Err("files are nested too deep: one may include itself".to_owned());
        }
        let source = self.read(&shown, &canonical)?;
        self.paths.push(canonical.clone());
        self.depth += 1;
        match way {
            Way::Include => self.include(&source),
            Way::Load(import) => self.consult(&source, Some(canonical), import),
        }
        self.depth -= 1;
        Ok(())
    }

    fn read(&self, shown: &Path, canonical: &Path) -> Result<Source, String> {
        let room = Source::MAX_BYTES.saturating_sub(self.source.text().len()) as u64;
        let unreadable =
            |error: std::io::Error| format!("cannot read {}: {error}", shown.display());
        if canonical.metadata().map_err(unreadable)?.len() > room {
            return Err(format!("the files may have {} MiB in all", Source::MAX_BYTES >> 20));
        }
        let decoded = decode(std::fs::read(canonical).map_err(unreadable)?)
            .map_err(|_| format!("{} is a binary file, not text", shown.display()))?;
        Ok(Source::new(shown.display().to_string(), decoded.text))
    }
}
