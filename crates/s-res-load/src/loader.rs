//! Goes through the sentences of a program's files.

use std::cell::RefCell;
use std::ops::Range;
use std::path::{Path, PathBuf};

use s_res_builtin::{Image, Library, Origin, Start, Stored, World};
use s_res_syntax::{Diagnostic, Diagnostics, Dialect, Sentence, Source, Syntax, Written};
use s_res_term::{
    Budget, Clause, ClauseId, Map, OrderedSet, Program, Span, Store, Symbol, Term, sym,
};

use crate::condition::Section;
use crate::files::Files;
use crate::finish::Moded;
use crate::modules::{Import, Names};

/// A `test` clause of plunit.
#[derive(Clone)]
pub struct Test {
    pub unit: Symbol,
    /// Those of `begin_tests`.
    pub unit_options: Term,
    pub module: Symbol,
    /// With its body resolved.
    pub clause: Clause,
}

pub struct Outcome {
    pub image: Image,
    pub source: Source,
    pub problems: Diagnostics,
    /// The canonical paths of the files that it has named.
    pub paths: Vec<PathBuf>,
    pub tests: Vec<Test>,
}

pub(crate) struct Loader<'a> {
    pub store: &'a mut Store,
    pub image: Image,
    pub source: Source,
    pub problems: Diagnostics,
    pub budget: Budget,
    /// What directives have changed, and the place of each that has run.
    pub world: RefCell<World>,
    pub runs: Vec<Span>,
    /// How many passed-over directives the program's marks account for.
    pub surveyed: usize,
    pub files: &'a Files,
    pub paths: Vec<PathBuf>,
    /// Each file that is loaded only once, with its module.
    pub loaded: Map<PathBuf, Option<Symbol>>,
    pub depth: usize,
    pub names: Names,
    pub sections: Vec<Section>,
    pub moded: Vec<Moded>,
    /// The predicates with `=>` rules.
    pub single_sided: OrderedSet<Symbol>,
    /// The rules of each name, whatever its arity.
    pub rules: Map<Symbol, Vec<ClauseId>>,
    pub unit: Option<(Symbol, Term)>,
    pub tests: Vec<(ClauseId, Test)>,
}

/// Loads `sources` one after another. Directives run within `budget`.
pub fn load(
    store: &mut Store,
    sources: Vec<Source>,
    syntax: Syntax,
    files: &Files,
    budget: Budget,
) -> Outcome {
    let mut sources = sources.into_iter();
    let (source, dialect) =
        (sources.next().unwrap_or_else(|| Source::new("", "")), Dialect::new(store, syntax));
    let start = Start { is_sealed: true, ..Start::default() };
    let image = Image { program: Program::default(), dialect, library: Library::default(), start };
    let (problems, runs, surveyed, paths, loaded, depth, names) = Default::default();
    let (sections, moded, single_sided, rules, unit, tests) = Default::default();
    #[rustfmt::skip]
    let mut loader = Loader {
        store, image, source, problems, budget, world: World::live().into(), runs, surveyed, files, paths, loaded,
        depth, names, sections, moded, single_sided, rules, unit, tests,
    };
    loader.names.file = Path::new(loader.source.name()).canonicalize().ok();
    loader.loaded.extend(loader.names.file.clone().map(|path| (path, None)));
    loader.text(0..loader.source.text().len(), true);
    for more in sources {
        let path = Path::new(more.name()).canonicalize().ok();
        if syntax != Syntax::Prolog || path.is_none() {
            loader.include(&more);
        } else if path.as_ref().is_some_and(|path| !loader.loaded.contains_key(path)) {
            loader.consult(&more, path, Import::everything(sym::USER));
        }
    }
    loader.finish()
}

impl Loader<'_> {
    pub fn include(&mut self, source: &Source) {
        let from = self.source.append(source);
        self.text(from..self.source.text().len(), false);
    }

    /// A file's module, its flags and its unit of tests end with it.
    pub fn consult(&mut self, source: &Source, path: Option<PathBuf>, import: Import) {
        self.loaded.extend(path.clone().map(|path| (path, None)));
        let (module, quotes, unit) =
            (self.names.module, self.image.dialect.double_quotes(), self.unit.take());
        let outer =
            (std::mem::replace(&mut self.names.file, path), self.names.wanted.replace(import));
        let from = self.source.append(source);
        self.text(from..self.source.text().len(), true);
        (self.names.file, self.names.wanted) = outer;
        (self.names.module, self.unit) = (module, unit);
        self.image.dialect.set_double_quotes(quotes);
    }

    fn text(&mut self, Range { start: mut at, end }: Range<usize>, is_whole_file: bool) {
        let Image { program, dialect, .. } = &mut self.image;
        if dialect.syntax != Syntax::Prolog {
            return self.problems.append(dialect.load(self.store, program, self.source.text(), at));
        }
        let (outer, mut unheard) = (std::mem::take(&mut self.sections), Diagnostics::default());
        loop {
            let problems = if self.sections.iter().all(Section::is_read) {
                &mut self.problems
            } else {
                &mut unheard
            };
            let text = &self.source.text()[..end];
            let Some(sentence) =
                self.image.dialect.next_sentence(self.store, text, &mut at, problems)
            else {
                break;
            };
            if !self.is_conditional(&sentence) && self.sections.iter().all(Section::is_read) {
                self.expand(sentence);
            }
        }
        if let Some(open) = std::mem::replace(&mut self.sections, outer).first() {
            self.problems.push(Diagnostic::error(
                open.span,
                "this `if` is never closed",
                "end it with `:- endif.`",
            ));
        }
        if is_whole_file {
            self.expand_end(Span { start: end.saturating_sub(1) as u32, end: end as u32 });
        }
    }

    pub fn sentence(&mut self, sentence: Sentence) {
        if let Some(goal) = sentence.directive(self.store) {
            let is_query = self.store.functor(sentence.term) == Some(sym::QUERY);
            return self.directive(goal, sentence.span, is_query);
        }
        match sentence.clause(self.store, &mut self.problems) {
            Ok(written) => self.add(written),
            Err(error) => self.problems.push(error),
        }
    }

    fn add(&mut self, Written { mut clause, modules, is_single_sided }: Written) {
        let canonical = |it: Option<Symbol>| {
            it.map_or(self.names.module, |it| self.image.program.modules.canonical(it))
        };
        let ([own, module], id) =
            (modules.map(canonical), self.image.program.clauses().len() as ClauseId);
        let Some(name) = self.store.functor(clause.head) else { return self.push(clause, module) };
        if own == sym::USER && !self.keeps_apart(name, modules[0] == Some(sym::USER)) {
            return self.problems.push(Diagnostic::error(
                clause.span,
                "this predicate has clauses both in `user` and in the program's own module",
                "s-res reads those two modules as one, so rename one of the predicates",
            ));
        }
        let mut flat = self.claim(own, name);
        self.single_sided.extend(is_single_sided.then_some(flat));
        self.image.program.rewritten.extend(is_single_sided.then_some(flat));
        flat = self.moded.iter().find(|it| it.predicate == flat).map_or(flat, |it| it.renamed);
        if flat != name {
            clause.head = self.store.compound(flat, &Vec::from(self.store.args(clause.head)));
        }
        if let Some((unit, unit_options)) = self.unit
            && matches!((self.store.name(name), self.store.arity(name)), ("test", 1 | 2))
        {
            self.tests.push((id, Test { unit, unit_options, module, clause: clause.clone() }));
        }
        if !clause.body.is_empty() {
            self.rules.entry(self.store.with_arity(name, 0)).or_default().push(id);
        }
        if self.world.get_mut().database.has(flat) {
            let stored = Stored { term: clause.term(self.store), origin: Origin::Loaded(id) };
            self.world.get_mut().database.add(self.store, stored, false);
        }
        self.push(clause, module);
    }

    fn push(&mut self, clause: Clause, module: Symbol) {
        let id = self.image.program.clauses().len() as ClauseId;
        self.names
            .bodies
            .extend((!clause.body.is_empty()).then(|| (id, module, clause.body.clone())));
        self.image.program.push(self.store, clause);
    }

    pub fn name(&self, term: Term) -> &str {
        self.store.functor(term).map_or("", |symbol| self.store.name(symbol))
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        self.problems.push(Diagnostic::warning(span, message, hint));
    }

    pub fn pass_over(&mut self, goal: Term, span: Span) {
        self.image.program.passed_over.push((goal, span));
    }
}
