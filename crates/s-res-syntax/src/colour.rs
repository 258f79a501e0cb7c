//! A text's tokens by their kind, for an editor. They come from the lexers that read programs.

use s_res_term::{Node, Span, Store};

use crate::prolog::{Kind, Lexer};
use crate::sicp::Reader;
use crate::{Scope, Syntax};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Colour {
    Plain,
    Comment,
    Variable,
    Number,
    Text,
    Operator,
}

/// All of `text` in runs. What cannot be read is plain.
pub fn colours(text: &str, syntax: Syntax) -> Vec<(&str, Colour)> {
    let tokens = if syntax == Syntax::Sicp { sicp(text) } else { prolog(text, syntax) };
    let (mut runs, mut at) = (Vec::new(), 0);
    let layout =
        |part| (part, if str::trim(part).is_empty() { Colour::Plain } else { Colour::Comment });
    for (span, colour) in tokens {
        let (start, end) = (span.start as usize, span.end as usize);
        runs.extend([layout(&text[at..start]), (&text[start..end], colour)]);
        at = end;
    }
    runs.push(layout(&text[at..]));
    runs.retain(|(part, _)| !part.is_empty());
    runs
}

fn prolog(text: &str, syntax: Syntax) -> Vec<(Span, Colour)> {
    let (mut lexer, mut store, mut tokens) =
        (Lexer::new(text, 0, syntax), Store::default(), Vec::new());
    loop {
        let token = match lexer.next(&mut store) {
            Ok(token) => token,
            Err(error) => {
                tokens.push((error.span, Colour::Plain));
                continue;
            }
        };
        let spelled = &text[token.span.start as usize..];
        let colour = match token.kind {
            Kind::EndOfText => return tokens,
            Kind::Variable(_) => Colour::Variable,
            Kind::Number(_) => Colour::Number,
            Kind::DoubleQuoted(_) | Kind::BackQuoted(_) => Colour::Text,
            Kind::Name(_) if spelled.starts_with('\'') => Colour::Text,
            Kind::Name(_) if !spelled.starts_with(char::is_alphabetic) => Colour::Operator,
            _ => Colour::Plain,
        };
        tokens.push((token.span, colour));
    }
}

fn sicp(text: &str) -> Vec<(Span, Colour)> {
    let (mut reader, mut store, mut tokens) = (Reader::new(text, 0), Store::default(), Vec::new());
    while let Some((span, leaf)) = reader.token(&mut store, &mut Scope::default()) {
        let is_form =
            |name| matches!(name, "assert!" | "rule" | "and" | "or" | "not" | "lisp-value");
        let colour = match leaf.map(|leaf| store.node(leaf)) {
            Some(Node::Var(_)) => Colour::Variable,
            Some(Node::Int(_) | Node::Number(_)) => Colour::Number,
            Some(Node::Str(_)) => Colour::Text,
            Some(Node::Atom(name)) if is_form(store.name(name)) => Colour::Operator,
            _ => Colour::Plain,
        };
        tokens.push((span, colour));
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    fn coloured(text: &str, syntax: Syntax) -> Vec<(&str, Colour)> {
        let runs = colours(text, syntax).into_iter().filter(|run| run.1 != Colour::Plain);
        runs.map(|(part, colour)| (part.trim(), colour)).collect()
    }

    #[test]
    fn a_comment_sign_inside_a_token_starts_no_comment() {
        use Colour::*;
        let prolog =
            [("0'%", Number), ("'%'", Text), (":-", Operator), ("X", Variable), ("% end", Comment)];
        assert_eq!(coloured("p(0'%, '%') :- X. % end", Syntax::Prolog), prolog);
        let sicp = [("not", Operator), ("?x", Variable), ("\";\"", Text), ("; end", Comment)];
        assert_eq!(coloured("(not (a ?x \";\")) ; end", Syntax::Sicp), sicp);
    }

    #[test]
    fn every_part_of_a_broken_text_is_in_one_run() {
        let text = "p('a\n“é\" \u{1} 0' /* #| (a . |b";
        for (start, _) in text.char_indices() {
            for syntax in [Syntax::Prolog, Syntax::Coalp, Syntax::Sicp] {
                let whole: String =
                    colours(&text[start..], syntax).iter().map(|run| run.0).collect();
                assert_eq!(whole, text[start..]);
            }
        }
    }
}
