//! A file to a program.

use s_res_term::{Map, Program, Span, Store, Term};

use super::forms::{ACCUMULATIONS, Translation, conclusion_and_body, form, ignored_query};
use super::reader::Reader;
use super::saved::{Scheme, entries};
use crate::{Diagnostic, Diagnostics, Dialect, Scope};

struct Datum {
    term: Term,
    span: Span,
    /// `None` if it has no variables, which keeps a large table of facts small.
    scope: Option<Box<Scope>>,
}

pub fn load(
    store: &mut Store,
    dialect: &mut Dialect,
    program: &mut Program,
    text: &str,
    from: usize,
) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    let mut data = read_all(store, Reader::new(text, from), &mut diagnostics);
    let scheme = Scheme::of(store, data.iter().map(|datum| datum.term));
    // A file with `assert!` is what the driver loop reads, and to that a bare pattern is a query.
    let has_queries = scheme.is_some()
        || data.iter().any(|datum| matches!(form(store, datum.term), Some(("assert!", _))));
    if let Some(scheme) = scheme {
        data = without_code(store, text, scheme, data, &mut diagnostics);
    }
    let mut rules = Vec::new();
    for datum in data {
        match conclusion_and_body(store, datum.term, datum.span) {
            Ok((head, _)) if has_queries && head == datum.term && datum.scope.is_some() => {
                diagnostics.push(ignored_query(datum.span))
            }
            Ok((head, body)) => rules.push((head, body, datum)),
            Err(problem) => diagnostics.push(problem),
        }
    }
    // A body means what it does only once all the program's own relations are known.
    let own = rules.iter().filter_map(|rule| store.functor(*store.args(rule.0).first()?));
    let is_special = |name: &str| name == "unique" || ACCUMULATIONS.contains(&name);
    dialect.redefined.extend(own.filter(|&name| is_special(store.name(name))));
    for (head, body, Datum { span, scope, .. }) in rules {
        let mut scope = scope.map_or_else(Scope::default, |scope| *scope);
        let mut translation = Translation { store, dialect, scope: &mut scope, span };
        match body.map(|body| translation.query(body)).transpose() {
            Ok(body) => program.push(store, scope.clause(store, head, body, span)),
            Err(error) => diagnostics.push(error),
        }
    }
    diagnostics.errors.sort_by_key(|error| error.span.start);
    diagnostics
}

fn read_one(store: &mut Store, reader: &mut Reader) -> Result<Option<Datum>, Diagnostic> {
    let mut scope = Scope::default();
    let read = reader.datum(store, &mut scope)?;
    let scope = (!scope.names().is_empty()).then(|| Box::new(scope));
    Ok(read.map(|(term, span)| Datum { term, span, scope }))
}

fn read_all(store: &mut Store, mut reader: Reader, diagnostics: &mut Diagnostics) -> Vec<Datum> {
    let mut data = Vec::new();
    loop {
        match read_one(store, &mut reader) {
            Ok(None) => return data,
            Ok(Some(datum)) => data.push(datum),
            Err(error) => {
                reader.recover(&error);
                diagnostics.push(error);
            }
        }
    }
}

/// Puts what each piece of code quotes for the data base in its place.
fn without_code(
    store: &mut Store,
    text: &str,
    mut scheme: Scheme,
    data: Vec<Datum>,
    diagnostics: &mut Diagnostics,
) -> Vec<Datum> {
    let spans: Map<_, _> = data.iter().map(|datum| (datum.term, datum.span)).collect();
    let (mut kept, mut passed) = (Vec::new(), Vec::new());
    for datum in data {
        if !scheme.is_code(store, datum.term) {
            kept.push(datum);
            continue;
        }
        let definition = scheme.called(store, datum.term).map(|definition| spans[&definition]);
        let found = quoted_in(store, text, definition.unwrap_or(datum.span), definition.is_some());
        passed.extend(found.is_empty().then_some(datum.span));
        kept.extend(found);
    }
    if let Some(&first) = passed.first() {
        let message = match passed.len() - 1 {
            0 => "this Scheme code is passed over".to_owned(),
            more => format!("this Scheme code is passed over, and so are {more} more expressions"),
        };
        let hint = "only assertions and rules are read; give queries on the command line";
        diagnostics.push(Diagnostic::warning(first, message, hint));
    }
    kept
}

/// Each entry is read again by itself, which gives it its own place and its own variables.
fn quoted_in(store: &mut Store, text: &str, code: Span, is_called: bool) -> Vec<Datum> {
    let mut reader = Reader::new(text, code.start as usize);
    reader.places = Some(Map::default());
    let Ok(Some(code)) = read_one(store, &mut reader) else { return Vec::new() };
    let places = reader.places.unwrap_or_default();
    let found = entries(store, code.term, is_called);
    let again =
        |entry| read_one(store, &mut Reader::new(text, places.get(&entry)?.start as usize)).ok()?;
    found.into_iter().filter_map(again).collect()
}
