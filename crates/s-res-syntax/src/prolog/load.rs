//! Terms to clauses and goals. A bad clause is reported and skipped, so one run finds all errors.

use s_res_term::{Program, Span, Store, Term, sym};

use super::directive::obey;
use super::grammar::{grammar_rule, unqualified};
use super::hints::COMMA_FOR_STOP;
use super::lexer::{Kind, Lexer};
use super::parser::{DoubleQuotes, Parser};
use crate::{Diagnostic, Diagnostics, Dialect, Scope, Syntax};

pub fn load(
    store: &mut Store,
    dialect: &mut Dialect,
    program: &mut Program,
    text: &str,
    from: usize,
) -> Diagnostics {
    let parser = Parser::new(store, Lexer::new(text, from, dialect.syntax));
    let mut loader = Loader { parser, dialect, program, diagnostics: Diagnostics::default() };
    loop {
        match loader.item() {
            Ok(true) => {}
            Ok(false) => break,
            Err(error) => loader.recover(error),
        }
    }
    if loader.dialect.syntax == Syntax::Coalp {
        loader.default_to_coinductive();
    }
    loader.diagnostics
}

struct Loader<'a> {
    parser: Parser<'a>,
    dialect: &'a mut Dialect,
    program: &'a mut Program,
    diagnostics: Diagnostics,
}

impl Loader<'_> {
    /// Reads one clause or declaration; false at the end of the text.
    fn item(&mut self) -> Result<bool, Diagnostic> {
        if self.parser.token.kind == Kind::FullStop {
            self.parser.advance()?;
        }
        if self.parser.token.kind == Kind::EndOfText {
            return Ok(false);
        }
        if self.dialect.syntax == Syntax::Coalp && self.coalp_declaration()? {
            return Ok(true);
        }
        let (start, mut scope) = (self.parser.token.span.start, Scope::default());
        let term = self.parser.term(self.dialect, self.dialect.double_quotes, &mut scope)?;
        if self.parser.token.kind == Kind::EndOfText {
            let message = "the last clause ends without a full stop";
            return Err(Diagnostic::error(self.parser.previous.span, message, "put `.` here"));
        }
        if self.dialect.syntax == Syntax::Prolog && term == self.parser.store.atom("end_of_file") {
            return Ok(false);
        }
        self.sentence(term, scope, Span { start, end: self.parser.token.span.end })?;
        Ok(true)
    }

    fn sentence(&mut self, term: Term, mut scope: Scope, span: Span) -> Result<(), Diagnostic> {
        let store = &mut *self.parser.store;
        if let Some([goal]) =
            store.args_of(term, sym::DIRECTIVE).or(store.args_of(term, sym::QUERY))
        {
            if self.dialect.syntax == Syntax::Prolog {
                let problems = obey(store, self.dialect, self.program, goal, span);
                let is_query = store.functor(term) == Some(sym::QUERY);
                let problems = problems
                    .into_iter()
                    .filter(|p| !is_query || p.severity == crate::Severity::Error);
                problems.for_each(|problem| self.diagnostics.push(problem));
            }
            return Ok(());
        }
        let term = if is_split_neck(store, term) { term } else { unqualified(store, term) };
        let (head, body) = match (store.args_of(term, sym::NECK), store.args_of(term, sym::GRAMMAR))
        {
            (Some([head, body]), _) => (unqualified(store, head), Some(body)),
            (_, Some([head, body])) => {
                grammar_rule(store, unqualified(store, head), body, &mut scope)
                    .map(|(head, body)| (head, Some(body)))
                    .ok_or_else(|| {
                        Diagnostic::error(span, "this is not a grammar rule", GRAMMAR_HINT)
                    })?
            }
            _ => (term, None),
        };
        if let Some(parts) = store.args_of::<2>(head, sym::AND)
            && parts.iter().any(|part| part.as_var().is_none())
        {
            return Err(Diagnostic::error(
                span,
                "a clause cannot have a comma in its head",
                COMMA_FOR_STOP,
            ));
        }
        if body.is_none() && (store.functor(head) == Some(sym::IF) || is_split_neck(store, head)) {
            let hint = "a rule is written `Head :- Body.`, and a grammar rule `Head --> Body.`";
            self.diagnostics.push(Diagnostic::warning(
                span,
                "this is read as a fact, and not as a rule",
                hint,
            ));
        }
        for (name, span) in
            scope.singletons().filter(|(name, _)| !store.name(*name).starts_with('_'))
        {
            let name = store.name(name);
            let hint = format!("check its spelling, or write `_{name}` if that is meant");
            self.diagnostics.push(Diagnostic::warning(
                span,
                format!("the variable `{name}` is used only once"),
                hint,
            ));
        }
        self.program.push(store, scope.clause(store, head, body, span));
        Ok(())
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

    fn default_to_coinductive(&mut self) {
        for predicate in self.program.predicates() {
            if !self.dialect.inductive.contains(&self.parser.store.with_arity(predicate, 0)) {
                self.program.coinductive.insert(predicate);
            }
        }
    }

    fn recover(&mut self, error: Diagnostic) {
        let at_next_clause =
            error.span == self.parser.previous.span && self.parser.misses_full_stop();
        self.diagnostics.push(error);
        while !at_next_clause && !matches!(self.parser.token.kind, Kind::FullStop | Kind::EndOfText)
        {
            // More bad tokens in a bad clause would only be noise.
            let _ = self.parser.advance();
        }
    }
}

/// `Head : - Body`, with a space in the neck.
fn is_split_neck(store: &Store, term: Term) -> bool {
    let is_negated = |rest| store.functor(rest).is_some_and(|symbol| store.name(symbol) == "-");
    store.args_of(term, sym::COLON).is_some_and(|[_, rest]| is_negated(rest))
}

const GRAMMAR_HINT: &str =
    "its head is a name with or without arguments, and its terminals stand in proper lists";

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
    Ok(store
        .args_of(term, sym::QUERY)
        .or(store.args_of(term, sym::DIRECTIVE))
        .map_or(term, |[goal]| goal))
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
