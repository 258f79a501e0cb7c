//! A syntax, with what a program has declared about it. It is the way in to every reader and
//! writer.

use std::borrow::Cow;
use std::path::Path;

use s_res_term::{Goal, Program, Set, Store, Symbol, Term, Var};

use crate::prolog::{DoubleQuotes, Operators};
use crate::{Diagnostic, Diagnostics, Scope, Sentence, Style, prolog, sicp};

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Syntax {
    #[default]
    Prolog,
    Coalp,
    Sicp,
}

impl Syntax {
    /// The syntax that a file's extension stands for, if it stands for one.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "logic" => Some(Self::Coalp),
            "scm" | "ss" | "rkt" => Some(Self::Sicp),
            "pl" | "pro" | "prolog" | "p" | "lp" | "plt" => Some(Self::Prolog),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Prolog => "prolog",
            Self::Coalp => "coalp",
            Self::Sicp => "sicp",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        [Self::Prolog, Self::Coalp, Self::Sicp].into_iter().find(|syntax| syntax.name() == name)
    }
}

#[derive(Clone)]
pub struct Dialect {
    pub syntax: Syntax,
    pub(crate) operators: Operators,
    pub(crate) double_quotes: DoubleQuotes,
    /// CoALP: the names declared inductive.
    pub(crate) inductive: Set<Symbol>,
    /// SICP: the special forms that the program defines as relations of its own.
    pub(crate) redefined: Set<Symbol>,
}

impl Dialect {
    pub fn new(store: &mut Store, syntax: Syntax) -> Self {
        let operators = Operators::standard(store, syntax);
        let (inductive, redefined) = Default::default();
        Self { syntax, operators, double_quotes: DoubleQuotes::String, inductive, redefined }
    }

    /// Adds the clauses of `text[from..]` to `program`. Directives are left to `s-res-load`.
    pub fn load(
        &mut self,
        store: &mut Store,
        program: &mut Program,
        text: &str,
        from: usize,
    ) -> Diagnostics {
        match self.syntax {
            Syntax::Sicp => sicp::load(store, self, program, text, from),
            _ => prolog::load(store, self, program, text, from),
        }
    }

    /// The next good sentence of a Prolog text from `at` on, which moves past it.
    pub fn next_sentence(
        &mut self,
        store: &mut Store,
        text: &str,
        at: &mut usize,
        problems: &mut Diagnostics,
    ) -> Option<Sentence> {
        prolog::next_sentence(store, self, text, at, problems)
    }

    /// Priority 0 removes the operator. False if there can be no such operator.
    pub fn declare(&mut self, store: &mut Store, priority: u16, kind: &str, name: Symbol) -> bool {
        let is_reserved = matches!(store.name(name), "," | "|" | "{}" | "[]");
        !is_reserved && priority <= 1200 && self.operators.declare(store, priority, kind, name)
    }

    /// Each operator's priority, type and name.
    pub fn operators(&self, store: &Store) -> Vec<(u16, String, Symbol)> {
        self.operators.all(store)
    }

    /// The value of the flag `double_quotes`.
    pub fn double_quotes(&self) -> &'static str {
        let named = DoubleQuotes::NAMES.iter().find(|entry| entry.1 == self.double_quotes);
        named.map_or("", |entry| entry.0)
    }

    /// False if the flag has no such value.
    pub fn set_double_quotes(&mut self, value: &str) -> bool {
        let named = DoubleQuotes::NAMES.iter().find(|entry| entry.0 == value);
        named.map(|entry| self.double_quotes = entry.1).is_some()
    }

    /// Reads a goal, with or without the `?-` and the full stop.
    pub fn read_goal(&self, store: &mut Store, text: &str) -> Result<Goal, Diagnostic> {
        let mut scope = Scope::default();
        let body = match self.syntax {
            Syntax::Sicp => sicp::read_query(store, self, text, &mut scope)?,
            _ => prolog::read_goal(store, self, text, &mut scope)?,
        };
        Ok(scope.goal(store, body))
    }

    /// Reads a term as data.
    pub fn read_term(
        &self,
        store: &mut Store,
        text: &str,
        scope: &mut Scope,
    ) -> Result<Term, Diagnostic> {
        match self.syntax {
            Syntax::Sicp => sicp::read_datum(store, text, scope),
            _ => prolog::read_term(store, self, text, scope, self.double_quotes),
        }
    }

    /// Reads back a literal that [`Self::write`] wrote.
    pub fn read_literal(
        &self,
        store: &mut Store,
        text: &str,
        scope: &mut Scope,
    ) -> Result<Term, Diagnostic> {
        match self.syntax {
            Syntax::Sicp => sicp::read_literal(store, self, text, scope),
            _ => self.read_written(store, text, scope),
        }
    }

    /// Reads back data that [`Self::write`] wrote: double quotes are a string, whatever the flag.
    pub fn read_written(
        &self,
        store: &mut Store,
        text: &str,
        scope: &mut Scope,
    ) -> Result<Term, Diagnostic> {
        match self.syntax {
            Syntax::Sicp => sicp::read_datum(store, text, scope),
            _ => prolog::read_term(store, self, text, scope, DoubleQuotes::String),
        }
    }

    /// The clauses, queries or expressions of `text`; `None` if the last is unfinished, so that a
    /// prompt should wait for more.
    pub fn sentences<'t>(&self, store: &mut Store, text: &'t str) -> Option<Vec<&'t str>> {
        match self.syntax {
            Syntax::Sicp => sicp::sentences(store, text),
            _ => prolog::sentences(store, self.syntax, text),
        }
    }

    pub fn write<'n>(
        &self,
        store: &Store,
        term: Term,
        style: Style,
        name: &dyn Fn(Var) -> Cow<'n, str>,
    ) -> String {
        match self.syntax {
            Syntax::Sicp => sicp::write(store, term, style, name),
            _ => prolog::write(store, self, term, style, name),
        }
    }

    /// Whether terms with this symbol are written as its name and then their arguments in brackets.
    pub fn is_plain_functor(&self, store: &Store, symbol: Symbol) -> bool {
        self.syntax != Syntax::Sicp
            && !self.operators.get(symbol).any()
            && store.name(symbol).starts_with(char::is_alphabetic)
    }

    /// A clause from its written parts, without a full stop.
    pub fn join_clause(&self, head: &str, body: &[String]) -> String {
        match (self.syntax, body) {
            (_, []) => head.to_owned(),
            (Syntax::Sicp, _) => format!("(rule {head} {})", self.join_literals(body)),
            _ => format!("{head} :- {}", self.join_literals(body)),
        }
    }

    pub fn join_literals(&self, literals: &[String]) -> String {
        match (self.syntax, literals) {
            (Syntax::Sicp, [_, _, ..]) => format!("(and {})", literals.join(" ")),
            _ => literals.join(", "),
        }
    }

    /// How messages name a predicate: `conn/2`, or a relation of SICP by its bare name.
    pub fn indicator(&self, store: &Store, predicate: Symbol) -> String {
        let name = self.write(store, Term::atom(predicate), Style::READABLE, &|_| "".into());
        match self.syntax {
            Syntax::Sicp if predicate == s_res_term::sym::CONS => "(?…)".to_owned(),
            Syntax::Sicp => name,
            _ => format!("{name}/{}", store.arity(predicate)),
        }
    }

    /// The name of a variable that the user did not name, from a stem such as `G1`.
    pub fn invented_name(&self, stem: &str) -> String {
        format!("{}{stem}", if self.syntax == Syntax::Sicp { "?_" } else { "_" })
    }

    /// The `op/3` directives that give the standard table this one's operators.
    pub fn operator_directives(&self, store: &Store) -> Vec<String> {
        let name = |symbol| self.write(store, Term::atom(symbol), Style::READABLE, &|_| "".into());
        let directive =
            |(priority, kind, symbol): &_| format!(":- op({priority}, {kind}, {}).", name(*symbol));
        self.operators.declared.iter().map(directive).collect()
    }
}
