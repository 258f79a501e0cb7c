//! Text to S-expressions.

use s_res_term::{Map, Number, Span, Store, Term};

use crate::diagnostic::span;
use crate::text::{CURLY_QUOTE_HINT, is_blank, is_curly_quote, is_hidden};
use crate::{Diagnostic, Scope};

pub fn is_delimiter(c: char) -> bool {
    is_blank(c) || is_hidden(c) || is_curly_quote(c) || "()[]\";|".contains(c)
}

/// Scheme's decimal numbers; anything else, such as `9am`, is a symbol.
pub fn number(word: &str) -> Option<Number> {
    let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
    if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return crate::read_number(word);
    }
    let decimal = digits.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    word.parse::<f64>().ok().filter(|value| decimal && value.is_finite()).map(Number::Float)
}

enum Open {
    /// Its items are `items[first..]`; `dot` is where the tail is among them.
    List {
        at: usize,
        first: usize,
        dot: Option<usize>,
    },
    Quote,
    /// `#;` drops the next datum.
    Comment,
}

pub struct Reader<'t> {
    text: &'t str,
    at: usize,
    /// The last error was the end of the text inside an expression.
    pub unfinished: bool,
    /// If it is wanted, where each list was first read.
    pub places: Option<Map<Term, Span>>,
}

impl<'t> Reader<'t> {
    pub fn new(text: &'t str, at: usize) -> Self {
        Self { text, at, unfinished: false, places: None }
    }

    /// The next datum, if there is one.
    pub fn datum(
        &mut self,
        store: &mut Store,
        scope: &mut Scope,
    ) -> Result<Option<(Term, Span)>, Diagnostic> {
        let (mut open, mut items, mut start) = (Vec::new(), Vec::new(), self.at);
        loop {
            self.skip_layout()?;
            let at = self.at;
            start = if open.is_empty() { at } else { start };
            let Some(c) = self.text[at..].chars().next() else {
                return if open.is_empty() { Ok(None) } else { Err(self.never_closed(start)) };
            };
            let mut term = match c {
                '(' | '[' | '\'' | '`' | '#' if c != '#' || self.text[at..].starts_with("#;") => {
                    self.at += if c == '#' { 2 } else { 1 };
                    open.push(match c {
                        '\'' | '`' => Open::Quote,
                        '#' => Open::Comment,
                        _ => Open::List { at, first: items.len(), dot: None },
                    });
                    continue;
                }
                ')' | ']' => self.close(store, open.pop(), &mut items)?,
                '.' if self.text[at + 1..].chars().next().is_none_or(is_delimiter) => {
                    self.at += 1;
                    match open.last_mut() {
                        Some(Open::List { first, dot: dot @ None, .. }) if items.len() > *first => {
                            *dot = Some(items.len())
                        }
                        _ => return Err(misplaced_dot(at)),
                    }
                    continue;
                }
                _ => self.leaf(store, scope, c)?,
            };
            while let Some(Open::Quote) = open.last() {
                open.pop();
                let quote = store.atom("quote");
                term = store.list(&[quote, term], Term::NIL);
            }
            match open.last() {
                None => return Ok(Some((term, span(start, self.at)))),
                Some(Open::Comment) => _ = open.pop(),
                Some(_) => items.push(term),
            }
        }
    }

    /// The next token by itself, with its term unless it is a bracket or cannot be read.
    pub fn token(&mut self, store: &mut Store, scope: &mut Scope) -> Option<(Span, Option<Term>)> {
        self.skip_layout().ok()?;
        let (start, c) = (self.at, self.text[self.at..].chars().next()?);
        let leaf = self.leaf(store, scope, c).ok();
        self.at = self.at.max(start + c.len_utf8());
        Some((span(start, self.at), leaf))
    }

    /// After an error, goes on at the next line that starts with a bracket.
    pub fn recover(&mut self, error: &Diagnostic) {
        let from = error.span.start as usize;
        let next = self.text[from..].find("\n(").filter(|_| !self.unfinished);
        self.at = next.map_or(self.text.len(), |distance| from + distance + 1);
    }

    fn never_closed(&mut self, start: usize) -> Diagnostic {
        self.unfinished = true;
        Diagnostic::error(
            span(start, start + 1),
            "this expression is never closed",
            "a `)` is missing",
        )
    }

    fn close(
        &mut self,
        store: &mut Store,
        open: Option<Open>,
        items: &mut Vec<Term>,
    ) -> Result<Term, Diagnostic> {
        self.at += 1;
        let Some(Open::List { at, first, dot }) = open else {
            return Err(Diagnostic::error(
                span(self.at - 1, self.at),
                "this bracket closes nothing",
                "remove it",
            ));
        };
        let tail = match dot {
            None => Term::NIL,
            Some(dot) if dot + 1 == items.len() => items.remove(dot),
            Some(_) => return Err(misplaced_dot(at)),
        };
        let list = store.list(&items[first..], tail);
        items.truncate(first);
        if let Some(places) = &mut self.places {
            places.entry(list).or_insert(span(at, self.at));
        }
        Ok(list)
    }

    fn leaf(&mut self, store: &mut Store, scope: &mut Scope, c: char) -> Result<Term, Diagnostic> {
        let (start, rest) = (self.at, &self.text[self.at..]);
        let first = span(start, start + c.len_utf8());
        if c == '"' || c == '|' {
            let text = self.quoted(c).ok_or_else(|| {
                Diagnostic::error(
                    first,
                    format!("this {c} is never closed"),
                    "close it; inside, write it after `\\`",
                )
            })?;
            let text = store.symbol(&text, 0);
            return Ok(if c == '"' { store.string(text) } else { Term::atom(text) });
        }
        // In `#\(`, the bracket is a character.
        let character = rest.strip_prefix("#\\").and_then(|after| after.chars().next());
        let from = character.map_or(0, |c| 2 + c.len_utf8());
        let word = &rest[..rest[from..].find(is_delimiter).map_or(rest.len(), |at| from + at)];
        self.at += word.len();
        match number(word) {
            Some(number) => Ok(store.number(number)),
            None if is_curly_quote(c) => Err(Diagnostic::error(
                first,
                format!("the curly quote {c} is not a quote"),
                CURLY_QUOTE_HINT,
            )),
            None if word.is_empty() => {
                Err(Diagnostic::error(first, "a control character cannot stand here", "remove it"))
            }
            None if c == '?' && word.len() > 1 => {
                Ok(Term::var(scope.variable(store.symbol(word, 0), span(start, self.at))))
            }
            None => Ok(store.atom(word)),
        }
    }

    fn quoted(&mut self, quote: char) -> Option<String> {
        let (mut value, mut chars) = (String::new(), self.text[self.at + 1..].chars());
        loop {
            match chars.next()? {
                c if c == quote => break,
                '\\' => value.push(match chars.next()? {
                    'n' => '\n',
                    't' => '\t',
                    'x' => {
                        let digits: String =
                            chars.by_ref().take_while(|&c| c != ';').take(8).collect();
                        char::from_u32(u32::from_str_radix(&digits, 16).ok()?)?
                    }
                    c => c,
                }),
                c => value.push(c),
            }
        }
        self.at = self.text.len() - chars.as_str().len();
        Some(value)
    }

    fn skip_layout(&mut self) -> Result<(), Diagnostic> {
        loop {
            let rest = self.text[self.at..].trim_start_matches(is_blank);
            self.at = self.text.len() - rest.len();
            if [";", "#lang", "#!"].iter().any(|opening| rest.starts_with(opening)) {
                self.at += rest.find('\n').unwrap_or(rest.len());
            } else if rest.starts_with("#|") {
                let length = comment_length(rest);
                self.unfinished = length.is_none();
                let never = || {
                    Diagnostic::error(
                        span(self.at, self.at + 2),
                        "this comment is never closed",
                        "end it with `|#`",
                    )
                };
                self.at += length.ok_or_else(never)?;
            } else {
                return Ok(());
            }
        }
    }
}

/// The length of the block comment that starts `text`, with those nested in it.
fn comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"#|" => (depth, at) = (depth + 1, at + 2),
            b"|#" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

fn misplaced_dot(at: usize) -> Diagnostic {
    Diagnostic::error(
        span(at, at + 1),
        "a dot stands only before the last element of a list",
        "as in `(computer . ?type)`",
    )
}

/// The one datum of `text`.
pub fn read_datum(store: &mut Store, text: &str, scope: &mut Scope) -> Result<Term, Diagnostic> {
    let mut reader = Reader::new(text, 0);
    match (reader.datum(store, scope)?, reader.datum(store, scope)?) {
        (Some((term, _)), None) => Ok(term),
        (_, Some((_, second))) => Err(Diagnostic::error(
            second,
            "a second expression follows",
            "join queries with `(and … …)`",
        )),
        _ => Err(Diagnostic::error(
            span(0, 0),
            "there is no expression",
            "a query looks like `(job ?x ?y)`",
        )),
    }
}

pub fn sentences<'t>(store: &mut Store, text: &'t str) -> Option<Vec<&'t str>> {
    let (mut reader, mut found) = (Reader::new(text, 0), Vec::new());
    loop {
        match reader.datum(store, &mut Scope::default()) {
            Ok(Some((_, span))) => found.push(&text[span.start as usize..span.end as usize]),
            Ok(None) => return Some(found),
            Err(_) => return (!reader.unfinished).then(|| vec![text]),
        }
    }
}
