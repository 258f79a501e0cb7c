//! Directives. They declare; none of them runs a goal.

use s_res_term::{Node, Program, Set, Span, Store, Symbol, Term, sym};

use super::grammar::unqualified;
use super::parser::DoubleQuotes;
use crate::{Diagnostic, Dialect};

/// The libraries whose usual predicates are always there.
const LIBRARIES: &[&str] = &[
    "lists",
    "apply",
    "aggregate",
    "pairs",
    "dif",
    "tabling",
    "coinduction",
    "between",
    "format",
    "strings",
    "ordsets",
    "error",
    "yall",
    "assoc",
    "debug",
];

const HARMLESS: &[&str] =
    &["module", "initialization", "mode", "meta_predicate", "style_check", "encoding"];

/// Applies the directive `goal`, and says what is wrong with it.
pub fn obey(
    store: &mut Store,
    dialect: &mut Dialect,
    program: &mut Program,
    goal: Term,
    span: Span,
) -> Vec<Diagnostic> {
    let mut directive = Directive { store, dialect, span, problems: Vec::new() };
    for goal in directive.store.operands(goal, sym::AND) {
        directive.obey(program, goal);
    }
    directive.problems
}

struct Directive<'a> {
    store: &'a mut Store,
    dialect: &'a mut Dialect,
    span: Span,
    problems: Vec<Diagnostic>,
}

impl Directive<'_> {
    fn obey(&mut self, program: &mut Program, goal: Term) {
        let name = self.name(goal).to_owned();
        match (name.as_str(), &*self.store.args(goal).to_vec()) {
            ("op", _) => self.operator(goal),
            ("dynamic" | "discontiguous" | "multifile", &[list]) => {
                self.declare(list, &mut program.declared)
            }
            // To ignore the modes would give answers that the program means to drop.
            ("table", &[list])
                if self.members(list).into_iter().any(|member| self.has_modes(member)) =>
            {
                let hint = "write `name/arity`, and pick the best answer with aggregate_all/3";
                self.problems.push(Diagnostic::error(
                    self.span,
                    "tables with modes are not supported",
                    hint,
                ));
            }
            ("table", &[list]) => self.declare(list, &mut program.tabled),
            ("coinductive", &[list]) => self.declare(list, &mut program.coinductive),
            ("module", &[_, exports]) => {
                for export in self.store.items(exports).0 {
                    if self.name(export) == "op" {
                        self.operator(export);
                    }
                }
            }
            ("use_module" | "ensure_loaded", &[library, ..]) if self.is_built_in(library) => {}
            ("use_module" | "ensure_loaded", [_, ..]) => {
                program.passed_over.push((goal, self.span));
                self.warn("this is not loaded", "a program is one file, with the built-in library");
            }
            ("initialization", &[goal]) => program.passed_over.push((goal, self.span)),
            ("initialization", &[goal, when]) if self.name(when) != "main" => {
                program.passed_over.push((goal, self.span));
            }
            ("set_prolog_flag", &[flag, value]) => self.flag(flag, value),
            (name, _) if HARMLESS.contains(&name) => {}
            _ => {
                program.passed_over.push((goal, self.span));
                let message = format!("the directive `{name}` is ignored");
                self.warn(message, "give goals on the command line");
            }
        }
    }

    fn name(&self, term: Term) -> &str {
        self.store.functor(term).map_or("", |symbol| self.store.name(symbol))
    }

    fn warn(&mut self, message: impl Into<String>, hint: &str) {
        self.problems.push(Diagnostic::warning(self.span, message, hint));
    }

    fn operator(&mut self, goal: Term) {
        if self.try_operator(goal).is_none() {
            let hint = "write `op(Priority, Type, Name)`, with a priority up to 1200 and a type such as xfx or fy";
            self.problems.push(Diagnostic::error(
                self.span,
                "this does not declare an operator",
                hint,
            ));
        }
    }

    fn try_operator(&mut self, goal: Term) -> Option<()> {
        let &[priority, kind, names] = self.store.args(goal) else { return None };
        let Node::Int(priority @ 0..=1200) = self.store.node(priority) else { return None };
        let kind = self.name(kind).to_owned();
        for name in self.members(names) {
            let Node::Atom(name) = self.store.node(name) else { return None };
            let reserved = matches!(self.store.name(name), "," | "|" | "{}");
            (!reserved && self.dialect.operators.declare(self.store, priority as u16, &kind, name))
                .then_some(())?;
        }
        Some(())
    }

    /// The members of a list or a conjunction, or the term itself.
    fn members(&self, term: Term) -> Vec<Term> {
        match self.store.items(term) {
            (items, Term::NIL) => items,
            _ => self.store.operands(term, sym::AND),
        }
    }

    fn declare(&mut self, list: Term, set: &mut Set<Symbol>) {
        for indicator in self.members(list) {
            match self.predicate(indicator) {
                Some(predicate) => _ = set.insert(predicate),
                None => self.warn(
                    "a part of this declaration is ignored",
                    "name each predicate as `name/arity`",
                ),
            }
        }
    }

    fn has_modes(&self, head: Term) -> bool {
        let is_mode = |&arg: &Term| {
            matches!(self.name(arg), "min" | "max" | "first" | "last" | "sum" | "lattice" | "po")
        };
        !matches!(self.name(head), "/" | "//" | "as") && self.store.args(head).iter().any(is_mode)
    }

    fn predicate(&mut self, mut indicator: Term) -> Option<Symbol> {
        if self.name(indicator) == "as" {
            indicator = *self.store.args(indicator).first()?;
        }
        indicator = unqualified(self.store, indicator);
        let hidden = if self.store.functor(indicator) == Some(sym::QUOTIENT) { 2 } else { 0 };
        let [name, arity] = self
            .store
            .args_of(indicator, sym::SLASH)
            .or(self.store.args_of(indicator, sym::QUOTIENT))?;
        match (self.store.node(name), self.store.node(arity)) {
            (Node::Atom(name), Node::Int(arity @ 0..=1_000_000)) => {
                Some(self.store.with_arity(name, arity as usize + hidden))
            }
            _ => None,
        }
    }

    fn is_built_in(&self, library: Term) -> bool {
        let known = |&name: &Term| LIBRARIES.contains(&self.name(name));
        self.name(library) == "library" && self.store.args(library).iter().all(known)
    }

    fn flag(&mut self, flag: Term, value: Term) {
        self.dialect.double_quotes = match (self.name(flag), self.name(value)) {
            ("double_quotes", "codes") => DoubleQuotes::Codes,
            ("double_quotes", "chars") => DoubleQuotes::Chars,
            ("double_quotes", "atom") => DoubleQuotes::Atom,
            ("double_quotes", "string") => DoubleQuotes::String,
            ("occurs_check", "true") | ("unknown", "fail") => return,
            _ => return self.warn("this flag is ignored", "only `double_quotes` can be set"),
        };
    }
}
