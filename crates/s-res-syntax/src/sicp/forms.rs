//! S-expressions to clauses and queries.

use s_res_term::{Map, Node, Span, Store, Term, Var, sym};

use super::reader::read_datum;
use super::saved::quoted;
use crate::diagnostic::span;
use crate::{Diagnostic, Dialect, Scope};

pub const ACCUMULATIONS: [&str; 5] = ["sum", "count", "average", "maximum", "minimum"];

/// The name at the start of a proper list, and the other items.
pub fn form(store: &Store, datum: Term) -> Option<(&str, Vec<Term>)> {
    let [first, rest] = store.args_of(datum, sym::CONS)?;
    let Node::Atom(name) = store.node(first) else { return None };
    let (items, tail) = store.items(rest);
    (tail == Term::NIL).then(|| (store.name(name), items))
}

pub fn ignored_query(span: Span) -> Diagnostic {
    Diagnostic::warning(span, "this query is ignored", "give queries on the command line")
}

pub fn conclusion_and_body(
    store: &mut Store,
    mut datum: Term,
    span: Span,
) -> Result<(Term, Option<Term>), Diagnostic> {
    if let Some(("assert!", items)) = form(store, datum) {
        let &[inner] = &items[..] else {
            return Err(Diagnostic::error(
                span,
                "`assert!` takes one assertion or rule",
                "as in `(assert! (colour sky blue))`",
            ));
        };
        datum = quoted(store, inner).unwrap_or(inner);
    }
    let (head, body) = match form(store, datum) {
        Some(("rule", items)) => match items[..] {
            [] => {
                return Err(Diagnostic::error(
                    span,
                    "this rule has no conclusion",
                    "write `(rule <conclusion> <body>)`",
                ));
            }
            [head] => (head, None),
            [head, body] => (head, Some(body)),
            _ => {
                return Err(Diagnostic::error(
                    span,
                    "a rule has one body",
                    "join its queries with `(and … …)`",
                ));
            }
        },
        Some(("and" | "or" | "not" | "lisp-value", _)) => {
            return Err(ignored_query(span));
        }
        _ => (datum, None),
    };
    if store.functor(head) != Some(sym::CONS) && (head.as_var().is_none() || head == datum) {
        return Err(Diagnostic::error(
            span,
            "an assertion or a conclusion must be a list",
            "as in `(colour sky blue)`",
        ));
    }
    Ok((head, body))
}

pub fn read_literal(
    store: &mut Store,
    dialect: &Dialect,
    text: &str,
    scope: &mut Scope,
) -> Result<Term, Diagnostic> {
    let datum = read_datum(store, text, scope)?;
    Translation { store, dialect, scope, span: span(0, text.len()) }.query(datum)
}

pub fn read_query(
    store: &mut Store,
    dialect: &Dialect,
    text: &str,
    scope: &mut Scope,
) -> Result<Term, Diagnostic> {
    let query = read_literal(store, dialect, text, scope)?;
    if matches!(store.node(query), Node::Atom(name) if name != sym::TRUE && name != sym::FAIL) {
        return Err(Diagnostic::error(
            span(0, text.len()),
            "a query must be a list",
            "as in `(job ?x ?y)`",
        ));
    }
    Ok(query)
}

enum Form {
    /// Nothing inside is a query.
    Simple(Term),
    Joined(s_res_term::Symbol, Vec<Term>),
    Around(s_res_term::Symbol, Term),
    /// The function, the result, the value to accumulate unless it is the result's, and the query.
    Accumulation(Term, Term, Option<Term>, Term),
}

pub struct Translation<'a> {
    pub store: &'a mut Store,
    pub dialect: &'a Dialect,
    pub scope: &'a mut Scope,
    pub span: Span,
}

impl Translation<'_> {
    pub fn query(&mut self, query: Term) -> Result<Term, Diagnostic> {
        let (mut stack, mut done) = (vec![query], Map::<Term, Term>::default());
        while let Some(&datum) = stack.last() {
            let form = self.form(datum)?;
            let inner = match &form {
                Form::Simple(_) => &[],
                Form::Joined(_, queries) => &queries[..],
                Form::Around(_, query) | Form::Accumulation(.., query) => {
                    std::slice::from_ref(query)
                }
            };
            match inner.iter().map(|query| done.get(query).copied()).collect::<Option<Vec<_>>>() {
                Some(inner) => {
                    done.insert(datum, self.literal(form, &inner));
                    stack.pop();
                }
                None => stack.extend(inner.iter().filter(|query| !done.contains_key(query))),
            }
        }
        Ok(done[&query])
    }

    fn form(&mut self, datum: Term) -> Result<Form, Diagnostic> {
        let Some((name, items)) = form(self.store, datum) else { return Ok(Form::Simple(datum)) };
        let [first, rest] = [0, 1].map(|i| self.store.args(datum)[i]);
        if self.store.functor(first).is_some_and(|name| self.dialect.redefined.contains(&name)) {
            return Ok(Form::Simple(datum));
        }
        let accumulates = ACCUMULATIONS.contains(&name)
            && items.last().is_some_and(|&q| self.store.functor(q) == Some(sym::CONS));
        let misuse =
            |hint| Err(Diagnostic::error(self.span, format!("`{name}` is misused here"), hint));
        Ok(match (name, &items[..]) {
            ("and", _) => Form::Joined(sym::AND, items),
            ("or", _) => Form::Joined(sym::OR, items),
            ("not", &[query]) => Form::Around(sym::UNLESS, query),
            ("unique", &[query]) => Form::Around(sym::UNIQUE, query),
            ("not" | "unique", _) => return misuse("it takes one query"),
            ("always-true", []) => Form::Simple(Term::TRUE),
            ("lisp-value", []) => return misuse("write `(lisp-value <predicate> <argument> …)`"),
            ("lisp-value", _) => Form::Simple(self.store.compound(sym::LISP_VALUE, &[rest])),
            (_, &[result, query]) if accumulates && result.as_var().is_some() => {
                Form::Accumulation(first, result, None, query)
            }
            (_, &[result, value, query]) if accumulates => {
                Form::Accumulation(first, result, Some(value), query)
            }
            _ => Form::Simple(datum),
        })
    }

    fn literal(&mut self, form: Form, inner: &[Term]) -> Term {
        match form {
            Form::Simple(literal) => literal,
            Form::Joined(symbol, _) => {
                let empty = if symbol == sym::AND { sym::TRUE } else { sym::FAIL };
                self.store.chain(symbol, inner).unwrap_or(Term::atom(empty))
            }
            Form::Around(symbol, _) => self.store.compound(symbol, inner),
            Form::Accumulation(function, result, Some(value), _) => {
                self.store.compound(sym::ACCUMULATE, &[function, result, value, inner[0]])
            }
            Form::Accumulation(function, result, None, _) => {
                // Outside the query the variable is the result, so inside it gets a twin.
                let outer = result.as_var().unwrap_or(Var(0));
                let name =
                    format!("?each-{}", &self.store.name(self.scope.names()[outer.index()])[1..]);
                let value = Term::var(self.scope.unnamed(self.store.symbol(&name, 0)));
                let query = self.store.map_variables(inner[0], |var| {
                    if var == outer { value } else { Term::var(var) }
                });
                self.store.compound(sym::ACCUMULATE, &[function, result, value, query])
            }
        }
    }
}
