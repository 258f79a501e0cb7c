//! Text to tokens.

use s_res_term::{Number, Span, Store, Symbol};

use super::literal::{Fault, number, quoted_text};
use crate::diagnostic::span;
use crate::text::{CURLY_QUOTE_HINT, is_blank, is_curly_quote, is_hidden};
use crate::{Diagnostic, Syntax};

#[derive(Clone, PartialEq, Debug)]
pub enum Kind {
    Name(Symbol),
    Variable(Symbol),
    Number(Number),
    DoubleQuoted(Symbol),
    BackQuoted(Symbol),
    /// A bracket, a comma or a bar.
    Punctuation(char),
    FullStop,
    EndOfText,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub fn is_symbol_char(c: char) -> bool {
    if c.is_ascii() {
        return "+-*/\\^<>=~:.?@#&$".contains(c);
    }
    !(is_word_char(c) || is_blank(c) || is_hidden(c) || is_curly_quote(c) || c == '←')
}

pub fn is_word_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || (!c.is_ascii() && unicode_ident::is_xid_continue(c))
}

pub fn starts_variable(c: char) -> bool {
    c == '_' || c.is_uppercase()
}

pub struct Lexer<'t> {
    pub text: &'t str,
    pub at: usize,
    syntax: Syntax,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, at: usize, syntax: Syntax) -> Self {
        let mut lexer = Self { text, at, syntax };
        let starts_line = at == 0 || text[..at].ends_with('\n');
        if starts_line && text[at..].trim_start_matches('\u{feff}').starts_with("#!") {
            lexer.take_while(|c| c != '\n');
        }
        lexer
    }

    /// The next token. After an error the lexer has moved on, so it may be asked again.
    pub fn next(&mut self, store: &mut Store) -> Result<Token, Diagnostic> {
        self.skip_layout()?;
        let start = self.at;
        match self.kind(store) {
            Ok(kind) => Ok(Token { kind, span: span(start, self.at) }),
            Err(Fault { length, message, hint, cause }) => {
                self.at = start + length;
                Err(Diagnostic::error(span(start, self.at), message, hint).because(cause))
            }
        }
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn take(&mut self, bytes: usize) -> &'t str {
        self.at += bytes;
        &self.text[self.at - bytes..self.at]
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'t str {
        // Most text is ASCII, which needs no decoding.
        let rest = self.rest();
        let ascii = rest.bytes().take_while(|&byte| byte.is_ascii() && test(byte.into())).count();
        let more = match rest.as_bytes().get(ascii) {
            Some(byte) if !byte.is_ascii() => rest[ascii..].find(|c| !test(c)),
            _ => Some(0),
        };
        self.take(more.map_or(rest.len(), |more| ascii + more))
    }

    fn skip_layout(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.take_while(is_blank);
            if self.rest().starts_with('%') {
                self.take_while(|c| c != '\n');
            } else if let Some(inside) = self.rest().strip_prefix("/*") {
                let opening = span(self.at, self.at + 2);
                let length = inside.find("*/");
                self.take(length.map_or(inside.len() + 2, |length| length + 4));
                length.ok_or_else(|| {
                    Diagnostic::error(opening, "this comment is never closed", "end it with `*/`")
                })?;
            } else {
                return Ok(());
            }
        }
    }

    fn kind(&mut self, store: &mut Store) -> Result<Kind, Fault> {
        let Some(c) = self.rest().chars().next() else { return Ok(Kind::EndOfText) };
        let name = match c {
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => {
                self.take(1);
                return Ok(Kind::Punctuation(c));
            }
            '0'..='9' => {
                let (value, length) = number(self.rest())?;
                self.take(length);
                return Ok(Kind::Number(value));
            }
            '\'' | '"' | '`' => {
                let (text, length) = quoted_text(self.rest(), c)?;
                self.take(length);
                let kind = match c {
                    '"' => Kind::DoubleQuoted,
                    '`' => Kind::BackQuoted,
                    _ => Kind::Name,
                };
                return Ok(kind(store.symbol(&text, 0)));
            }
            '.' if self.at_full_stop() => {
                self.take(1);
                return Ok(Kind::FullStop);
            }
            '!' | ';' => self.take(1),
            '←' => self.arrow(":-"),
            '?' if self.rest()[1..].trim_start_matches(is_blank).starts_with('←') => {
                self.arrow("?-")
            }
            _ if is_word_char(c) && starts_variable(c) => {
                return Ok(Kind::Variable(store.symbol(self.take_while(is_word_char), 0)));
            }
            _ if is_word_char(c) => self.take_while(is_word_char),
            _ if is_symbol_char(c) => self.take_while(is_symbol_char),
            _ if is_curly_quote(c) => {
                return Err(Fault::new(
                    c.len_utf8(),
                    format!("the curly quote {c} is not a quote"),
                    CURLY_QUOTE_HINT,
                ));
            }
            _ => {
                let message = format!("the character U+{:04X} cannot stand here", u32::from(c));
                return Err(Fault::new(
                    c.len_utf8(),
                    message,
                    "remove it, or put it inside quotes",
                ));
            }
        };
        Ok(Kind::Name(store.symbol(name, 0)))
    }

    /// The papers' arrow, which stands for `name`.
    fn arrow(&mut self, name: &'static str) -> &'static str {
        self.take_while(|c| c != '←');
        self.take('←'.len_utf8());
        name
    }

    fn at_full_stop(&self) -> bool {
        self.syntax == Syntax::Coalp
            || self.rest()[1..].chars().next().is_none_or(|c| is_blank(c) || c == '%')
    }
}
