//! Built-ins on atoms, strings and characters. As in SWI-Prolog, any text serves as input.

use s_res_syntax::{Scope, Style, read_number};
use s_res_term::{Shape, sym};

use crate::builtin::As;
use crate::host::{Fault, Host, Outcome};
use crate::meaning::Context;
use crate::write::{MAX_BYTES, Sink, written};

type Made<H> = Result<<H as s_res_term::Terms>::Ref, Fault<<H as s_res_term::Terms>::Ref>>;

impl As {
    pub(crate) fn term<H: Host>(self, host: &mut H, text: &str) -> Made<H> {
        if text.len() > MAX_BYTES {
            return Err(Fault::TooLarge("text"));
        }
        let items: Vec<_> = match self {
            Self::Atom => return Ok(host.new_named(text, &[])),
            Self::String => {
                let text = host.store_mut().symbol(text, 0);
                return Ok(host.new_string(text));
            }
            Self::Number => {
                return Ok(host.new_number(
                    read_number(text.trim_start()).ok_or(Fault::Syntax("illegal_number"))?,
                ));
            }
            Self::Atomic => {
                return Self::Number.term(host, text).or_else(|_| Self::Atom.term(host, text));
            }
            Self::Codes => text.chars().map(|c| host.new_int(c as usize)).collect(),
            Self::Chars => {
                text.chars().map(|c| host.new_named(c.encode_utf8(&mut [0; 4]), &[])).collect()
            }
        };
        Ok(host.new_list(&items))
    }

    fn read<H: Host>(self, host: &H, term: H::Ref) -> Result<String, Fault<H::Ref>> {
        let empty_list = self != Self::Atom && host.shape(term) == Shape::Atom(sym::NIL);
        if empty_list { Ok(String::new()) } else { of(host, term) }
    }
}

/// The text of an atomic term, or of a list of codes or characters.
pub(crate) fn of<H: Host>(host: &H, term: H::Ref) -> Result<String, Fault<H::Ref>> {
    match host.shape(term) {
        Shape::Atom(text) | Shape::Str(text) => Ok(host.store().name(text).to_owned()),
        Shape::Compound(sym::CONS) => {
            host.proper_list(term)?.into_iter().map(|item| character(host, item)).collect()
        }
        _ => host
            .number(term)
            .map(|number| number.to_string())
            .ok_or_else(|| host.expected("atomic", term)),
    }
}

pub(crate) fn character<H: Host>(host: &H, term: H::Ref) -> Result<char, Fault<H::Ref>> {
    let found = match host.shape(term) {
        Shape::Int(code) => u32::try_from(code).ok().and_then(char::from_u32),
        Shape::Atom(text) | Shape::Str(text) => host.store().name(text).parse().ok(),
        _ => None,
    };
    found.ok_or_else(|| host.expected("character", term))
}

/// Makes the unknown side from the known one.
pub(crate) fn convert<H: Host>(
    host: &mut H,
    left: (As, H::Ref),
    right: (As, H::Ref),
) -> Outcome<H> {
    let parses = left.0 == As::Number && right.0.read(host, right.1).is_ok();
    let (from, to) = if host.is_variable(left.1) || parses { (right, left) } else { (left, right) };
    let text = from.0.read(host, from.1)?;
    if to.0 != As::Number && to.0.read(host, to.1).is_ok_and(|given| given == text) {
        return Ok(true);
    }
    let made = to.0.term(host, &text)?;
    Ok(host.unify(to.1, made))
}

pub(crate) fn atom_number<H: Host>(host: &mut H, atom: H::Ref, number: H::Ref) -> Outcome<H> {
    if host.is_variable(atom) {
        return convert(host, (As::Atom, atom), (As::Atom, number));
    }
    let value = read_number(&of(host, atom)?).map(|value| host.new_number(value));
    Ok(value.is_some_and(|value| host.unify(number, value)))
}

pub(crate) fn char_code<H: Host>(host: &mut H, atom: H::Ref, code: H::Ref) -> Outcome<H> {
    let c = character(host, if host.is_variable(atom) { code } else { atom })?;
    let both = (As::Atom.term(host, &c.to_string())?, host.new_int(c as usize));
    Ok(host.unify(atom, both.0) && host.unify(code, both.1))
}

/// `term_to_atom(Term, Text)`, in either direction.
pub(crate) fn term_text<H: Host>(
    host: &mut H,
    context: Context,
    kind: As,
    args: &[H::Ref],
) -> Outcome<H> {
    if host.is_variable(args[1]) {
        let text = written(host, context, args[0], Style::READABLE, Sink::Term)?;
        let text = kind.term(host, &text)?;
        return Ok(host.unify(args[1], text));
    }
    let (text, mut scope) = (of(host, args[1])?, Scope::default());
    let term = context
        .dialect
        .read_term(host.store_mut(), &text, &mut scope)
        .map_err(|_| Fault::Syntax("illegal_term"))?;
    let term = host.import(term, scope.names().len() as u32);
    Ok(host.unify(args[0], term))
}

/// `atomic_list_concat(Parts, Separator, Whole)`, which splits if the parts are not known.
pub(crate) fn join<H: Host>(host: &mut H, kind: As, args: &[H::Ref]) -> Outcome<H> {
    let separator = of(host, args[1])?;
    let joined = host.proper_list(args[0]).and_then(|parts| {
        parts.iter().enumerate().try_fold(String::new(), |whole, (i, &part)| {
            let whole = whole + if i > 0 { &separator } else { "" } + &of(host, part)?;
            if whole.len() > MAX_BYTES { Err(Fault::TooLarge("text")) } else { Ok(whole) }
        })
    });
    match joined {
        Ok(whole) if !host.is_variable(args[2]) => {
            Ok(of(host, args[2]).is_ok_and(|given| given == whole))
        }
        Ok(whole) => kind.term(host, &whole).map(|whole| host.unify(args[2], whole)),
        Err(Fault::Instantiation) if !separator.is_empty() => {
            let parts: Vec<_> = of(host, args[2])?
                .split(&separator)
                .map(|part| host.new_named(part, &[]))
                .collect();
            let parts = host.new_list(&parts);
            Ok(host.unify(args[0], parts))
        }
        Err(fault) => Err(fault),
    }
}

/// `'$sub_text'(Text, Before, Length, Atom)`.
pub(crate) fn sub_text<H: Host>(host: &mut H, args: &[H::Ref]) -> Made<H> {
    let (before, length) = (host.integer(args[1])? as usize, host.integer(args[2])? as usize);
    let part: String = of(host, args[0])?.chars().skip(before).take(length).collect();
    As::Atom.term(host, &part)
}

pub(crate) fn split_string<H: Host>(host: &mut H, args: &[H::Ref]) -> Made<H> {
    let (text, separators, padding) = (of(host, args[0])?, of(host, args[1])?, of(host, args[2])?);
    let pads = |c| padding.contains(c);
    let (mut rest, mut parts) = (Some(text.trim_matches(pads)), Vec::new());
    while let Some(text) = rest {
        let text = text.trim_start_matches(pads);
        let split = text.split_once(|c| separators.contains(c));
        parts.push(
            As::String.term(host, split.map_or(text, |(part, _)| part).trim_end_matches(pads))?,
        );
        rest = split.map(|(_, rest)| rest);
    }
    Ok(host.new_list(&parts))
}

/// `'$char_type'(Character, Class)`, for the classes without an argument.
pub(crate) fn char_type<H: Host>(host: &mut H, term: H::Ref, class: H::Ref) -> Outcome<H> {
    let c = character(host, term)?;
    Ok(match of(host, class).unwrap_or_default().as_str() {
        "alnum" => c.is_alphanumeric(),
        "alpha" => c.is_alphabetic(),
        "csym" => c.is_alphanumeric() || c == '_',
        "csymf" => c.is_alphabetic() || c == '_',
        "digit" => c.is_ascii_digit(),
        "space" => c.is_whitespace(),
        "white" => c == ' ' || c == '\t',
        "upper" => c.is_uppercase(),
        "lower" => c.is_lowercase(),
        "punct" => c.is_ascii_punctuation(),
        "graph" => !c.is_whitespace() && !c.is_control(),
        "ascii" => c.is_ascii(),
        "end_of_line" => c == '\n' || c == '\r',
        _ => return Err(Fault::Domain("char_type", class)),
    })
}
