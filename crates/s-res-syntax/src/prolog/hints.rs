//! Words a syntax error after its likely cause, from the tokens around it.

use s_res_term::Span;

use super::lexer::Kind;
use super::parser::{Parser, Within};
use crate::text::cut_off;
use crate::{Diagnostic, Dialect};

pub const COMMA_FOR_STOP: &str = "a comma may stand where a full stop should end the clause";

impl Parser<'_> {
    pub fn expected_term(&self) -> Diagnostic {
        let after_comma = self.previous.kind == Kind::Punctuation(',');
        let hint = match self.token.kind {
            Kind::EndOfText if after_comma && self.frames.len() <= 2 => COMMA_FOR_STOP,
            _ if after_comma => "remove the comma, or put a term after it",
            Kind::Punctuation(')') => "brackets cannot be empty: a name without arguments has none",
            Kind::Punctuation(',') => "remove the comma, or put a term before it",
            _ => "something is missing here",
        };
        let span =
            if self.token.kind == Kind::EndOfText { self.previous.span } else { self.token.span };
        Diagnostic::error(span, format!("expected a term, found {}", self.found()), hint)
            .because("cannot_start_term")
    }

    pub fn expected_operator(&self, dialect: &Dialect) -> Diagnostic {
        let (here, before, found) = (self.token.span, self.shown(self.previous.span), self.found());
        let error = |span, message: String, hint: &str| Diagnostic::error(span, message, hint);
        match (&self.previous.kind, &self.token.kind) {
            (Kind::Variable(_), Kind::Punctuation('(')) => error(
                self.previous.span,
                format!("`{before}` is a variable, so it cannot take arguments"),
                &format!(
                    "start the name with a lower-case letter, as in `{}`, or quote it",
                    lower_first(&before)
                ),
            ),
            (Kind::Name(_), Kind::Punctuation('(')) => error(
                here,
                format!("there is a space between `{before}` and its `(`"),
                "remove the space",
            ),
            (_, Kind::FullStop | Kind::EndOfText | Kind::Punctuation(')' | ']' | '}')) => {
                self.unbalanced()
            }
            (_, Kind::Name(_)) if self.text(here) == "." => {
                error(here, "a full stop needs a space or a new line after it".into(), "add one")
            }
            (_, Kind::Name(_))
                if matches!(self.text(here), ":-" | "←" | "-->") && !self.starts_line() =>
            {
                error(
                    here,
                    format!("this clause already has a {found}, or an open bracket"),
                    COMMA_FOR_STOP,
                )
                .because("operator_clash")
            }
            _ if self.misses_full_stop() => error(
                self.previous.span,
                "the clause ends without a full stop".into(),
                "put `.` here, or `,` if the body goes on",
            ),
            (_, Kind::Name(name)) if dialect.operators.get(*name).follows_a_term() => error(
                here,
                format!("the priorities of the operators around {found} clash"),
                "add brackets",
            )
            .because("operator_clash"),
            _ => error(
                here,
                format!("expected an operator or a separator, found {found}"),
                self.operator_hint(),
            ),
        }
    }

    /// Whether the current token looks like the start of the next clause.
    pub fn misses_full_stop(&self) -> bool {
        self.frames.is_empty() && self.starts_line() && matches!(self.token.kind, Kind::Name(_))
    }

    fn starts_line(&self) -> bool {
        let between = Span { start: self.previous.span.end, end: self.token.span.start };
        between.start <= between.end && self.text(between).contains('\n')
    }

    fn operator_hint(&self) -> &'static str {
        match (self.text(self.previous.span), self.text(self.token.span)) {
            (_, "<=") => "less-or-equal is written `=<`",
            (_, "=>") => "greater-or-equal is written `>=`",
            (_, "#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" | "ins") => {
                "constraints need `:- use_module(library(clpfd)).` before them"
            }
            (_, ",")
                if self
                    .frames
                    .last()
                    .is_some_and(|frame| matches!(frame.within, Within::ListTail)) =>
            {
                "only one term, the rest of the list, stands after `|`"
            }
            (_, "!" | "≠") => "not-equal is written `\\=`, or `=\\=` between numbers",
            (_, "<-" | ":=") => "a rule is written `Head :- Body.`",
            ("not", _) => "write `not(Goal)` or `\\+ Goal`",
            (_, "|") => "a bar stands only before the tail of a list, or inside brackets",
            _ => {
                "a comma may be missing; text with spaces needs quotes, and a new operator needs `:- op(…).`"
            }
        }
    }

    fn unbalanced(&self) -> Diagnostic {
        let Some(frame) = self.frames.last() else {
            return Diagnostic::error(
                self.token.span,
                format!("{} closes nothing", self.found()),
                "remove it",
            );
        };
        let closing = match frame.within {
            Within::List | Within::ListTail => ']',
            Within::Braces => '}',
            _ => ')',
        };
        let message = format!("this `{}` is not closed", self.text(frame.opened));
        Diagnostic::error(frame.opened, message, format!("put `{closing}` before {}", self.found()))
    }

    fn found(&self) -> String {
        match self.token.kind {
            Kind::EndOfText => "the end of the text".to_owned(),
            Kind::FullStop => "the full stop".to_owned(),
            _ => format!("`{}`", self.shown(self.token.span)),
        }
    }

    fn shown(&self, span: Span) -> String {
        let mut text = self.text(span).to_owned();
        cut_off(&mut text, 40);
        text
    }
}

fn lower_first(name: &str) -> String {
    let mut chars = name.trim_start_matches('_').chars();
    chars
        .next()
        .map_or_else(|| "name".to_owned(), |first| first.to_lowercase().chain(chars).collect())
}
