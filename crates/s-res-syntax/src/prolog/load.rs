//! Text to sentences and goals. A bad sentence is reported and skipped, so one run finds all errors.

use s_res_term::{Program, Span, Store, Term, sym};

use super::clause::{Sentence, normal_body};
use super::lexer::{Kind, Lexer};
use super::parser::{DoubleQuotes, Parser};
use crate::{Diagnostic, Diagnostics, Dialect, Scope, Syntax};

/// Adds the clauses of a text, and passes over its directives.
pub fn load(
    store: &mut Store,
    dialect: &mut Dialect,
    program: &mut Program,
    text: &str,
    mut at: usize,
) -> Diagnostics {
    let mut problems = Diagnostics::default();
    while let Some(sentence) = next_sentence(store, dialect, text, &mut at, &mut problems) {
        if sentence.directive(store).is_none() {
            match sentence.clause(store, &mut problems) {
                Ok(written) => program.push(store, written.clause),
                Err(error) => problems.push(error),
            }
        }
    }
    if dialect.syntax == Syntax::Coalp {
        for predicate in program.predicates() {
            if !dialect.inductive.contains(&store.with_arity(predicate, 0)) {
                program.coinductive.insert(predicate);
            }
        }
    }
    problems
}

/// The next good sentence from `at` on, which moves past it; `None` at the end of the text.
pub fn next_sentence(
    store: &mut Store,
    dialect: &mut Dialect,
    text: &str,
    at: &mut usize,
    problems: &mut Diagnostics,
) -> Option<Sentence> {
    let parser = Parser::new(store, Lexer::new(text, *at, dialect.syntax));
    let mut reader = Reader { parser, dialect };
    let found = loop {
        match reader.sentence() {
            Ok(found) => break found,
            Err(error) => problems.push(reader.recover(error)),
        }
    };
    *at = reader.parser.lexer.at;
    found
}

struct Reader<'a> {
    parser: Parser<'a>,
    dialect: &'a mut Dialect,
}

impl Reader<'_> {
    fn sentence(&mut self) -> Result<Option<Sentence>, Diagnostic> {
        loop {
            if self.parser.token.kind == Kind::FullStop {
                self.parser.advance()?;
            }
            if self.dialect.syntax != Syntax::Coalp || !self.coalp_declaration()? {
                break;
            }
        }
        if self.parser.token.kind == Kind::EndOfText {
            return Ok(None);
        }
        let (start, mut scope) = (self.parser.token.span.start, Scope::default());
        let term = self.parser.term(self.dialect, self.dialect.double_quotes, &mut scope)?;
        if self.parser.token.kind == Kind::EndOfText {
            let message = "the last clause ends without a full stop";
            let error = Diagnostic::error(self.parser.previous.span, message, "put `.` here");
            return Err(error.because("end_of_file"));
        }
        let span = Span { start, end: self.parser.token.span.end };
        let is_end = self.dialect.syntax == Syntax::Prolog
            && self.parser.text(span).starts_with("end_of_file")
            && term == self.parser.store.atom("end_of_file");
        Ok((!is_end).then_some(Sentence { term, scope, span }))
    }

    /// `inductive : name` or `coinductive : name`, with no arity and no full stop.
    fn coalp_declaration(&mut self) -> Result<bool, Diagnostic> {
        let parser = &mut self.parser;
        let keyword = parser.text(parser.token.span);
        let after = parser.lexer.text[parser.lexer.at..].trim_start();
        if !matches!(keyword, "inductive" | "coinductive")
            || !after.starts_with(':')
            || after.starts_with(":-")
        {
            return Ok(false);
        }
        parser.advance()?;
        loop {
            parser.advance()?;
            let Kind::Name(name) = parser.token.kind else {
                let hint = format!("write `{keyword} : name`");
                return Err(Diagnostic::error(
                    parser.previous.span,
                    "a predicate's name must follow",
                    hint,
                ));
            };
            if keyword == "inductive" {
                self.dialect.inductive.insert(name);
            }
            parser.advance()?;
            if parser.token.kind != Kind::Punctuation(',') {
                return Ok(true);
            }
        }
    }

    fn recover(&mut self, error: Diagnostic) -> Diagnostic {
        let at_next_clause =
            error.span == self.parser.previous.span && self.parser.misses_full_stop();
        while !at_next_clause && !matches!(self.parser.token.kind, Kind::FullStop | Kind::EndOfText)
        {
            // More bad tokens in a bad clause would only be noise.
            let _ = self.parser.advance();
        }
        error
    }
}

pub fn read_term(
    store: &mut Store,
    dialect: &Dialect,
    text: &str,
    scope: &mut Scope,
    quotes: DoubleQuotes,
) -> Result<Term, Diagnostic> {
    let mut parser = Parser::new(store, Lexer::new(text, 0, dialect.syntax));
    parser.advance()?;
    let term = parser.term(dialect, quotes, scope)?;
    parser.advance()?;
    if parser.token.kind != Kind::EndOfText {
        return Err(Diagnostic::error(
            parser.token.span,
            "text follows the full stop",
            "join goals with commas",
        ));
    }
    Ok(term)
}

pub fn read_goal(
    store: &mut Store,
    dialect: &Dialect,
    text: &str,
    scope: &mut Scope,
) -> Result<Term, Diagnostic> {
    let term = read_term(store, dialect, text, scope, dialect.double_quotes)?;
    let marked = store.args_of(term, sym::QUERY).or(store.args_of(term, sym::DIRECTIVE));
    Ok(normal_body(store, marked.map_or(term, |[goal]| goal)))
}

/// Where the first sentence of `text` ends, if it does.
pub fn sentence_end(store: &mut Store, text: &str) -> Option<usize> {
    let mut lexer = Lexer::new(text, 0, Syntax::Prolog);
    loop {
        match lexer.next(store).map(|token| token.kind) {
            Ok(Kind::EndOfText) => return None,
            Ok(Kind::FullStop) => return Some(lexer.at),
            _ => {}
        }
    }
}

pub fn sentences<'t>(store: &mut Store, syntax: Syntax, text: &'t str) -> Option<Vec<&'t str>> {
    let (mut lexer, mut found, mut start) = (Lexer::new(text, 0, syntax), Vec::new(), None);
    loop {
        match lexer.next(store) {
            Ok(token) if token.kind == Kind::EndOfText => return start.is_none().then_some(found),
            Ok(token) if token.kind == Kind::FullStop => {
                found.push(&text[start.take().unwrap_or(token.span.start) as usize..lexer.at])
            }
            Ok(token) => _ = start.get_or_insert(token.span.start),
            Err(error) if text[error.span.start as usize..].starts_with("/*") => return None,
            // More lines would not mend it.
            Err(_) => return Some(vec![text]),
        }
    }
}
