//! The directives that declare something.

use s_res_syntax::{Diagnostic, qualified};
use s_res_term::{Node, Span, Symbol, Term, sym};

use crate::files::Way;
use crate::finish::Moded;
use crate::loader::Loader;

/// They tell an implementation how to work, and change no result.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "mode", "style_check", "no_style_check", "encoding", "public", "volatile", "det", "license", "non_terminal",
    "set_test_options", "set_stream",
];
#[rustfmt::skip]
const IDLE_FLAGS: &[&str] = &[
    "verbose", "optimise", "stack_limit", "generate_debug_info", "last_call_optimisation", "encoding", "gc",
    "answer_write_options", "toplevel_print_anon", "debugger_write_options", "optimise_unify", "multiline_quoted",
];

impl Loader<'_> {
    /// Declarations are obeyed, and the goals between them run together.
    pub fn directive(&mut self, goal: Term, span: Span, is_query: bool) {
        let mut waiting = Vec::new();
        for goal in self.store.operands(goal, sym::AND).into_iter().map(Some).chain([None]) {
            if let Some(goal) = goal.filter(|&goal| !self.is_declaration(goal)) {
                waiting.push(goal);
                continue;
            }
            let before = self.store.chain(sym::AND, &std::mem::take(&mut waiting));
            if before.is_some_and(|before| !self.run_directive(before, span, is_query)) {
                return;
            }
            goal.into_iter().for_each(|goal| self.declare(goal, span));
        }
    }

    fn is_declaration(&self, goal: Term) -> bool {
        match (self.name(goal), self.store.args(goal).len()) {
            ("op", 3) | ("set_prolog_flag", 2) | ("dynamic", 1) => self.store.is_ground(goal),
            (
                "discontiguous" | "multifile" | "thread_local" | "table" | "coinductive"
                | "meta_predicate",
                1,
            )
            | ("consult" | "ensure_loaded" | "include" | "reconsult" | "export" | "end_tests", 1)
            | ("use_module" | "reexport" | "autoload" | "initialization" | "begin_tests", 1 | 2)
            | ("module" | "[|]" | "load_files", 2) => true,
            (name, _) => HARMLESS.contains(&name),
        }
    }

    fn declare(&mut self, goal: Term, span: Span) {
        let (name, args) = (self.name(goal).to_owned(), self.store.args(goal).to_vec());
        match (name.as_str(), &args[..]) {
            ("op", _) => self.operator(goal, span),
            ("set_prolog_flag", &[flag, value]) => self.flag(flag, value, span),
            ("table", &[list]) => {
                self.members(list).into_iter().for_each(|it| self.table(it, span))
            }
            ("meta_predicate", &[list]) => {
                self.members(list).into_iter().for_each(|it| self.meta(it))
            }
            (
                "dynamic" | "thread_local" | "discontiguous" | "multifile" | "coinductive",
                &[list],
            ) => self.members(list).into_iter().for_each(|it| self.property(&name, it, span)),
            ("module", &[name, exports]) => self.module(name, exports, span),
            ("export", &[name]) => {
                self.indicated(name).into_iter().for_each(|it| self.export(it.1))
            }
            ("include", &[file]) => self.load_each(goal, file, &Way::Include, span),
            ("consult" | "ensure_loaded" | "reconsult" | "load_files" | "[|]", &[file, ..]) => {
                let way = Way::Load(self.import_list(None, false));
                self.load_each(goal, if name == "[|]" { goal } else { file }, &way, span);
            }
            ("use_module" | "reexport" | "autoload", &[file, ..]) => {
                let way = Way::Load(self.import_list(args.get(1).copied(), name == "reexport"));
                self.load_each(goal, file, &way, span);
                self.pass_exports_on();
            }
            ("initialization", &[_, when]) if self.name(when) == "main" => {}
            ("initialization", &[goal, ..]) => self.pass_over(goal, span),
            ("begin_tests", &[unit, ..]) => self.begin_tests(unit, args.get(1).copied()),
            ("end_tests", _) => {
                let parent = self.image.program.modules.parents.get(&self.names.module);
                (self.names.module, self.unit) =
                    (parent.copied().unwrap_or(self.names.module), None);
            }
            _ => {}
        }
    }

    /// The members of a list or a conjunction, or the term itself.
    pub fn members(&self, term: Term) -> Vec<Term> {
        match self.store.items(term) {
            (items, Term::NIL) => items,
            _ => self.store.operands(term, sym::AND),
        }
    }

    fn operator(&mut self, goal: Term, span: Span) {
        if self.try_operator(goal).is_none() {
            let hint = "write `op(Priority, Type, Name)`, with a priority up to 1200 and a type such as xfx or fy";
            self.problems.push(Diagnostic::error(span, "this does not declare an operator", hint));
        }
    }

    fn try_operator(&mut self, goal: Term) -> Option<()> {
        let &[priority, kind, names] = self.store.args(goal) else { return None };
        let Node::Int(priority @ 0..=1200) = self.store.node(priority) else { return None };
        let kind = self.name(kind).to_owned();
        for name in self.members(qualified(self.store, names).1) {
            let Node::Atom(name) = self.store.node(qualified(self.store, name).1) else {
                return None;
            };
            self.image.dialect.declare(self.store, priority as u16, &kind, name).then_some(())?;
        }
        Some(())
    }

    fn flag(&mut self, flag: Term, value: Term, span: Span) {
        let value = self.name(value).to_owned();
        let is_heeded = match (self.name(flag), value.as_str()) {
            ("double_quotes", _) => self.image.dialect.set_double_quotes(&value),
            ("occurs_check", "true") | ("unknown", "fail") | ("back_quotes", "codes") => true,
            (flag, _) => IDLE_FLAGS.contains(&flag),
        };
        if !is_heeded {
            self.warn(span, "this flag is ignored", "only `double_quotes` can be set");
        }
    }

    /// The module and the name in `Module:Name/Arity as Options`.
    pub fn indicated(&mut self, mut indicator: Term) -> Option<(Symbol, Symbol)> {
        if self.name(indicator) == "as" {
            indicator = *self.store.args(indicator).first()?;
        }
        let (module, indicator) = qualified(self.store, indicator);
        let hidden = if self.store.functor(indicator) == Some(sym::QUOTIENT) { 2 } else { 0 };
        let [name, arity] = self
            .store
            .args_of(indicator, sym::SLASH)
            .or(self.store.args_of(indicator, sym::QUOTIENT))?;
        let module =
            module.map_or(self.names.module, |it| self.image.program.modules.canonical(it));
        match (self.store.node(name), self.store.node(arity)) {
            (Node::Atom(name), Node::Int(arity @ 0..=1_000_000)) => {
                Some((module, self.store.with_arity(name, arity as usize + hidden)))
            }
            _ => None,
        }
    }

    fn property(&mut self, property: &str, indicator: Term, span: Span) {
        let Some((module, name)) = self.indicated(indicator) else {
            return self.warn(
                span,
                "a part of this declaration is ignored",
                "name each predicate as `name/arity`",
            );
        };
        let (predicate, program) = (self.claim(module, name), &mut self.image.program);
        program.dynamic.extend(matches!(property, "dynamic" | "thread_local").then_some(predicate));
        match property {
            "table" => program.tabled.insert(predicate),
            "coinductive" => program.coinductive.insert(predicate),
            _ => program.declared.insert(predicate),
        };
    }

    fn table(&mut self, head: Term, span: Span) {
        let name = self
            .store
            .functor(head)
            .filter(|_| !matches!(self.name(head), "/" | "//" | "as" | ":"));
        let Some(name) = name.filter(|&name| self.store.arity(name) > 0) else {
            return self.property("table", head, span);
        };
        let modes = self.store.args(head).to_vec().into_iter().map(|mode| self.mode(mode));
        let Some(modes) = modes.collect::<Option<Vec<_>>>() else {
            let hint = "the modes are `_`, `min`, `max`, `first` and `lattice(Name/3)`";
            return self.problems.push(Diagnostic::error(
                span,
                "this table has a mode that is not supported",
                hint,
            ));
        };
        let predicate = self.claim(self.names.module, name);
        if modes.iter().all(|&mode| self.name(mode) == "index") {
            self.image.program.tabled.insert(predicate);
        } else {
            let renamed =
                self.store.symbol(&format!("{} tabled", self.store.name(predicate)), modes.len());
            self.moded.push(Moded { predicate, renamed, modes, span });
        }
    }

    fn mode(&mut self, mode: Term) -> Option<Term> {
        Some(match (self.name(mode), self.store.args(mode)) {
            ("" | "index" | "+", []) => self.store.atom("index"),
            ("min" | "max" | "first" | "-", []) => mode,
            ("lattice", &[join]) => {
                let join = self.store.args_of(join, sym::SLASH).map_or(join, |[name, _]| name);
                let join = Term::atom(self.store.with_arity(self.store.functor(join)?, 0));
                let closure =
                    self.store.compound(sym::COLON, &[Term::atom(self.names.module), join]);
                self.store.apply("lattice", &[closure])
            }
            _ => return None,
        })
    }

    fn meta(&mut self, head: Term) {
        let (module, head) = qualified(self.store, head);
        let is_goal = |&(_, &arg): &(u32, &Term)| {
            matches!(self.store.node(arg), Node::Int(_))
                || matches!(self.name(arg), ":" | "^" | "//")
        };
        let positions =
            (0..64).zip(self.store.args(head)).filter(is_goal).map(|(i, _)| 1 << i).sum();
        let module =
            module.map_or(self.names.module, |it| self.image.program.modules.canonical(it));
        if let Some(name) = self.store.functor(head) {
            let predicate = self.claim(module, name);
            self.image.program.modules.meta.insert(predicate, (module, positions));
        }
    }

    fn module(&mut self, name: Term, exports: Term, span: Span) {
        let (operators, names): (Vec<_>, Vec<_>) =
            self.store.items(exports).0.into_iter().partition(|&export| self.name(export) == "op");
        operators.into_iter().for_each(|operator| self.operator(operator, span));
        let exports = names.into_iter().filter_map(|name| Some(self.indicated(name)?.1)).collect();
        match self.store.node(name) {
            Node::Atom(name) => self.begin_module(name, exports),
            _ => self.problems.push(Diagnostic::error(
                span,
                "a module's name must be an atom",
                "as in `:- module(stack, [push/3]).`",
            )),
        }
    }

    fn begin_tests(&mut self, unit: Term, options: Option<Term>) {
        let name = self.store.symbol(&format!("plunit_{}", self.name(unit)), 0);
        let outer = std::mem::replace(&mut self.names.module, name);
        self.image.program.modules.parents.entry(name).or_insert(outer);
        self.unit = self.store.functor(unit).map(|unit| (unit, options.unwrap_or(Term::NIL)));
    }
}
