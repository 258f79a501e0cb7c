//! The directives that load a file or a library.

use s_res_builtin::{clpfd, importable, lists_exports_of};
use s_res_term::{Span, Term};

use crate::files::Way;
use crate::loader::Loader;
use crate::modules::Import;

/// Those whose predicates are there without an import, as far as s-res has them.
#[rustfmt::skip]
const BUILT_IN: &[&str] = &[
    "lists", "apply", "apply_macros", "aggregate", "pairs", "dif", "when", "tabling", "coinduction", "between", "format",
    "strings", "ordsets", "error", "yall", "assoc", "debug", "heaps", "rbtrees", "ugraphs", "occurs", "terms", "gensym",
    "random", "solution_sequences", "listing", "backcomp", "writef", "edinburgh", "quintus", "option", "readutil", "date",
    "plunit", "sort",
];

impl Loader<'_> {
    /// `goal` is the directive, whose first argument names one file or lists several.
    pub fn load_each(&mut self, goal: Term, files: Term, way: &Way, span: Span) {
        for file in self.members(files) {
            let library = self.store.args(file).first().filter(|_| self.name(file) == "library");
            let outcome = match library.and_then(|&name| self.spelled(name)) {
                Some(library) => self.use_library(&library, way),
                None => self.load_file(file, way.clone(), span),
            };
            if let Err(reason) = outcome {
                self.pass_over(goal, span);
                self.warn(span, "this is not loaded", reason);
            }
        }
    }

    fn use_library(&mut self, library: &str, way: &Way) -> Result<(), String> {
        if let Some(name) = importable(library) {
            self.image.library.import(name);
            for &(priority, kind, names) in clpfd::OPERATORS.iter().filter(|_| name == "clpfd") {
                for operator in names.split(' ') {
                    let operator = self.store.symbol(operator, 0);
                    self.image.dialect.declare(self.store, priority, kind, operator);
                }
            }
        } else if !BUILT_IN.contains(&library) {
            let reach = if lists_exports_of(library) {
                "its predicates"
            } else {
                "a predicate without clauses"
            };
            return Err(format!(
                "s-res does not have this library, so to reach {reach} is an error"
            ));
        }
        if let Way::Load(import) = way {
            for &(there, here) in &import.listed {
                let renamed = here.filter(|&here| here != there);
                let system = self.store.symbol("system", 0);
                let modules = &mut self.image.program.modules;
                modules.own.extend(renamed.map(|_| ((system, there), there)));
                modules.imports.extend(renamed.map(|here| ((import.into, here), (system, there))));
            }
        }
        Ok(())
    }

    /// What an import list, or `except(List)`, asks for.
    pub fn import_list(&mut self, list: Option<Term>, is_reexport: bool) -> Import {
        let all = Import { is_reexport, ..Import::everything(self.names.module) };
        let Some(list) = list else { return all };
        let except = self.store.args(list).first().copied().filter(|_| self.name(list) == "except");
        let mut listed = Vec::new();
        for item in self.members(except.unwrap_or(list)) {
            let alias = self.store.args(item).get(1).filter(|_| self.name(item) == "as");
            let alias = alias.and_then(|&alias| self.store.functor(alias));
            if let Some((_, there)) = self.indicated(item) {
                let here = alias.map(|alias| self.store.with_arity(alias, self.store.arity(there)));
                listed.push((there, here.or(except.is_none().then_some(there))));
            }
        }
        Import { listed, has_rest: except.is_some(), ..all }
    }
}
