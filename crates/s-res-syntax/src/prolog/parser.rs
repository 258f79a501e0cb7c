//! Tokens to terms, by operator precedence. What a recursive parser would keep on the native
//! stack is kept in `frames`.

use s_res_term::{Span, Store, Symbol, Term, sym};

use super::lexer::{Kind, Lexer, Token};
use crate::{Diagnostic, Dialect, Scope, Syntax};

/// What text in double quotes is read as.
#[derive(Clone, Copy, PartialEq)]
pub enum DoubleQuotes {
    String,
    Codes,
    Chars,
    Atom,
}

impl DoubleQuotes {
    pub const NAMES: [(&str, Self); 4] = [
        ("string", Self::String),
        ("codes", Self::Codes),
        ("chars", Self::Chars),
        ("atom", Self::Atom),
    ];
}

/// What the term being read is a part of. Its earlier parts are `operands[first..]`.
#[derive(Clone, Copy)]
pub enum Within {
    Arguments(Symbol),
    List,
    ListTail,
    Brackets,
    Braces,
    Operator(Symbol, u16),
}

#[derive(Clone, Copy)]
struct Context {
    max_priority: u16,
    /// In arguments and lists, a comma or bar separates, and is no operator.
    separated: bool,
}

const OUTERMOST: Context = Context { max_priority: 1200, separated: false };
const ELEMENT: Context = Context { max_priority: 1200, separated: true };

pub struct Frame {
    pub within: Within,
    pub opened: Span,
    first: usize,
    outer: Context,
}

/// A whole term with its priority, or `None` if the parser has gone into a part of one.
type Step = Result<Option<(Term, u16)>, Diagnostic>;

pub struct Parser<'a> {
    pub store: &'a mut Store,
    pub lexer: Lexer<'a>,
    pub token: Token,
    pub previous: Token,
    pub frames: Vec<Frame>,
    operands: Vec<Term>,
    context: Context,
}

impl<'a> Parser<'a> {
    pub fn new(store: &'a mut Store, lexer: Lexer<'a>) -> Self {
        let token =
            Token { kind: Kind::FullStop, span: crate::diagnostic::span(lexer.at, lexer.at) };
        let (frames, operands) = Default::default();
        Self { store, lexer, previous: token.clone(), token, frames, operands, context: OUTERMOST }
    }

    pub fn advance(&mut self) -> Result<(), Diagnostic> {
        // A bad token must not leave a full stop behind as the current one.
        self.previous = std::mem::replace(
            &mut self.token,
            Token { kind: Kind::Name(sym::NIL), ..self.previous },
        );
        self.token = self.lexer.next(self.store)?;
        Ok(())
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.lexer.text[span.start as usize..span.end as usize]
    }

    /// Reads the term that starts at the current token, up to a full stop or the end of the text.
    pub fn term(
        &mut self,
        dialect: &Dialect,
        quotes: DoubleQuotes,
        scope: &mut Scope,
    ) -> Result<Term, Diagnostic> {
        self.frames.clear();
        self.operands.clear();
        self.context = OUTERMOST;
        loop {
            let mut step = self.primary(dialect, quotes, scope)?;
            while let Some((term, priority)) = step {
                if self.frames.is_empty()
                    && matches!(self.token.kind, Kind::FullStop | Kind::EndOfText)
                {
                    return Ok(term);
                }
                step = self.after(dialect, term, priority)?;
            }
        }
    }

    fn primary(&mut self, dialect: &Dialect, quotes: DoubleQuotes, scope: &mut Scope) -> Step {
        let span = self.token.span;
        let term = match self.token.kind.clone() {
            Kind::Name(name) => return self.named(dialect, name),
            Kind::Number(number) => self.store.number(number),
            Kind::Variable(name) if self.text(span) == "_" => Term::var(scope.unnamed(name)),
            Kind::Variable(name) => Term::var(scope.variable(name, span)),
            Kind::DoubleQuoted(text) => self.text_term(text, quotes),
            Kind::BackQuoted(text) => self.text_term(text, DoubleQuotes::Codes),
            Kind::Punctuation(opening @ ('(' | '[' | '{')) => {
                return self.bracketed(dialect, opening);
            }
            _ => return Err(self.expected_term()),
        };
        self.advance()?;
        Ok(Some((term, 0)))
    }

    fn bracketed(&mut self, dialect: &Dialect, opening: char) -> Step {
        self.advance()?;
        let empty = match (opening, &self.token.kind) {
            ('[', Kind::Punctuation(']')) => sym::NIL,
            ('{', Kind::Punctuation('}')) => self.store.symbol("{}", 0),
            ('[', _) => return self.enter(Within::List, ELEMENT),
            ('{', _) => return self.enter(Within::Braces, OUTERMOST),
            _ => return self.enter(Within::Brackets, OUTERMOST),
        };
        self.named(dialect, empty)
    }

    fn named(&mut self, dialect: &Dialect, name: Symbol) -> Step {
        self.advance()?;
        let adjacent = self.previous.span.end == self.token.span.start;
        let prefix = dialect.operators.get(name).prefix;
        match (&self.token.kind, prefix) {
            (Kind::Punctuation('('), _)
                if adjacent || (dialect.syntax == Syntax::Coalp && prefix.is_none()) =>
            {
                self.advance()?;
                self.enter(Within::Arguments(name), ELEMENT)
            }
            (Kind::Number(number), _) if adjacent && self.text(self.previous.span) == "-" => {
                let term = self.store.number(number.negated());
                self.advance()?;
                Ok(Some((term, 0)))
            }
            (_, Some(operator)) if self.starts_term(dialect) => {
                // As in SWI-Prolog, `X = \+ a` needs no brackets.
                let max = self.context.max_priority;
                let inner = Context { max_priority: operator.right.min(max), ..self.context };
                self.enter(Within::Operator(name, operator.priority.min(max)), inner)
            }
            _ => Ok(Some((Term::atom(name), 0))),
        }
    }

    pub fn starts_term(&self, dialect: &Dialect) -> bool {
        match self.token.kind {
            Kind::Name(name) => {
                let uses = dialect.operators.get(name);
                let applied = self.lexer.text[self.token.span.end as usize..].starts_with('(');
                let rest = self.lexer.text[self.token.span.end as usize..].trim_start();
                // As in `dynamic xor/3`, where the operator is a name.
                let is_indicator = rest.strip_prefix('/').is_some_and(|arity| {
                    arity.trim_start_matches(['/', ' ']).starts_with(|c: char| c.is_ascii_digit())
                });
                !uses.follows_a_term() || uses.prefix.is_some() || applied || is_indicator
            }
            Kind::Punctuation(c) => matches!(c, '(' | '[' | '{'),
            Kind::FullStop | Kind::EndOfText => false,
            _ => true,
        }
    }

    /// Goes on after a whole term: into an operator, or out of the innermost frame.
    fn after(&mut self, dialect: &Dialect, term: Term, priority: u16) -> Step {
        let name = match self.token.kind {
            Kind::Name(name) => name,
            Kind::Punctuation(',') if !self.context.separated => sym::AND,
            Kind::Punctuation('|') if !self.context.separated => sym::BAR,
            _ => return self.leave(dialect, term),
        };
        let uses = dialect.operators.get(name);
        let fits = |op: &super::operators::Operator| {
            op.priority <= self.context.max_priority && priority <= op.left
        };
        let (infix, postfix) = (uses.infix.filter(fits), uses.postfix.filter(fits));
        if infix.is_none() && postfix.is_none() {
            return self.leave(dialect, term);
        }
        self.advance()?;
        if self.text(self.previous.span) == "←" && self.token.kind == Kind::FullStop {
            return Ok(Some((term, 1200)));
        }
        match (infix, postfix) {
            (Some(operator), _) if postfix.is_none() || self.starts_term(dialect) => {
                let inner = Context { max_priority: operator.right, ..self.context };
                self.enter(Within::Operator(name, operator.priority), inner)?;
                self.operands.push(term);
                Ok(None)
            }
            _ => {
                let symbol = self.store.with_arity(name, 1);
                Ok(Some((
                    self.store.compound(symbol, &[term]),
                    postfix.map_or(0, |op| op.priority),
                )))
            }
        }
    }

    fn enter(&mut self, within: Within, inner: Context) -> Step {
        let outer = std::mem::replace(&mut self.context, inner);
        self.frames.push(Frame {
            within,
            opened: self.previous.span,
            first: self.operands.len(),
            outer,
        });
        Ok(None)
    }

    fn leave(&mut self, dialect: &Dialect, last: Term) -> Step {
        let Some(frame) = self.frames.last_mut() else {
            return Err(self.expected_operator(dialect));
        };
        let (within, first, outer) = (frame.within, frame.first, frame.outer);
        self.operands.push(last);
        let parts = &self.operands[first..];
        let term = match (within, &self.token.kind) {
            (Within::Arguments(_) | Within::List, Kind::Punctuation(',')) => {
                return self.advance().map(|()| None);
            }
            (Within::List, Kind::Punctuation('|')) => {
                frame.within = Within::ListTail;
                return self.advance().map(|()| None);
            }
            (Within::Operator(name, _), _) | (Within::Arguments(name), Kind::Punctuation(')')) => {
                let symbol = self.store.with_arity(name, parts.len());
                self.store.compound(symbol, parts)
            }
            (Within::List, Kind::Punctuation(']')) => self.store.list(parts, Term::NIL),
            (Within::ListTail, Kind::Punctuation(']')) => {
                self.store.list(&parts[..parts.len() - 1], last)
            }
            (Within::Brackets, Kind::Punctuation(')')) => last,
            (Within::Braces, Kind::Punctuation('}')) => self.store.compound(sym::CURLY, parts),
            _ => return Err(self.expected_operator(dialect)),
        };
        self.operands.truncate(first);
        self.frames.pop();
        self.context = outer;
        match within {
            Within::Operator(_, priority) => Ok(Some((term, priority))),
            _ => self.advance().map(|()| Some((term, 0))),
        }
    }

    fn text_term(&mut self, text: Symbol, quotes: DoubleQuotes) -> Term {
        let item: fn(&mut Store, char) -> Term = match quotes {
            DoubleQuotes::String => return self.store.string(text),
            DoubleQuotes::Atom => return Term::atom(text),
            DoubleQuotes::Codes => |store, c| store.int(i64::from(u32::from(c))),
            DoubleQuotes::Chars => |store, c| store.atom(c.encode_utf8(&mut [0; 4])),
        };
        let text = self.store.name(text).to_owned();
        let items: Vec<_> = text.chars().map(|c| item(self.store, c)).collect();
        self.store.list(&items, Term::NIL)
    }
}
