//! What a prompt asks of a program besides answers.

use s_res_syntax::{Scope, Syntax, decode};
use s_res_term::{Node, Term, sym};

use crate::printer::{Detail, Printer};
use crate::session::Session;

/// Typed or pasted bytes as text: what is not UTF-8 is read as Windows-1252, as in a file.
pub fn lenient(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        let legacy = |byte: &u8| decode(vec![*byte]).ok().map(|decoded| decoded.text);
        text.extend(chunk.invalid().iter().filter_map(legacy));
    }
    text
}

impl Session {
    /// A sentence as a name with its arguments in words, unless the program defines that name.
    /// A list of files is `consult`, with an argument for each.
    pub fn as_request(&mut self, sentence: &str) -> Option<(String, Vec<String>)> {
        let (store, dialect, mut scope) = (&mut self.store, &self.text.dialect, Scope::default());
        let term = dialect.read_term(store, sentence, &mut scope).ok()?;
        let symbol = store.functor(term).filter(|&symbol| !self.text.program.defines(symbol))?;
        let printer = Printer::naming(dialect, Detail::Whole, store, scope.names());
        let file = |term: Term| match store.node(term) {
            Node::Atom(name) | Node::Str(name) => store.name(name).to_owned(),
            _ => printer.whole(store, term),
        };
        let files = |list| match store.items(list) {
            (items, Term::NIL) => items.into_iter().map(file).collect(),
            _ => vec![file(list)],
        };
        Some(match (store.name(symbol), store.args(term)) {
            _ if dialect.syntax == Syntax::Sicp => return None,
            _ if symbol == sym::CONS => ("consult".to_owned(), files(term)),
            ("consult", &[list]) => ("consult".to_owned(), files(list)),
            (name @ ("listing" | "trace" | "help"), [argument]) => {
                (name.to_owned(), vec![printer.whole(store, *argument)])
            }
            (name, []) => (name.to_owned(), Vec::new()),
            _ => return None,
        })
    }

    /// The clauses of `name` or `name/arity`, as they are written.
    pub fn listing(&self, predicate: &str) -> Vec<String> {
        let (store, loaded) = (&self.store, &self.text);
        let is_meant = |relation| {
            let indicator = loaded.dialect.indicator(store, relation);
            indicator == predicate
                || indicator.rsplit_once('/').is_some_and(|(name, _)| name == predicate)
        };
        let clauses = loaded.program.clauses().iter();
        let meant = clauses.filter(|clause| store.relation(clause.head).is_some_and(is_meant));
        let written = |clause: &s_res_term::Clause| {
            let text = &loaded.source.text()[clause.span.start as usize..clause.span.end as usize];
            let is_ended = text.ends_with('.') || self.syntax() == Syntax::Sicp;
            format!("{text}{}", if is_ended { "" } else { "." })
        };
        meant.map(written).collect()
    }
}
