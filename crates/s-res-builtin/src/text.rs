//! Built-ins on atoms and strings. As in SWI-Prolog, most take several kinds of text.

use std::borrow::Cow;

use s_res_syntax::{Scope, Style, read_number, sentence_end};
use s_res_term::{Shape, sym};

use crate::builtin::As;
use crate::chars;
use crate::host::{Fault, Host, Made, Outcome};
use crate::meaning::Context;
use crate::write::{MAX_BYTES, Sink, written};

type Read<'h, H> = Result<Cow<'h, str>, Fault<<H as s_res_term::Terms>::Ref>>;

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
                let number = read_number(text.trim_start());
                return Ok(host.new_number(number.ok_or(Fault::Syntax("illegal_number"))?));
            }
            Self::Atomic => {
                let number = read_number(text).map(|number| host.new_number(number));
                return Ok(number.unwrap_or_else(|| host.new_named(text, &[])));
            }
            Self::Codes => text.chars().map(|c| host.new_int(c as usize)).collect(),
            Self::Chars => text.chars().map(|c| chars::atom(host, c)).collect(),
        };
        Ok(host.new_list(&items))
    }

    /// Binds `term` to the text, or compares it with the text that `term` holds in whatever way.
    pub(crate) fn unify<H: Host>(self, host: &mut H, term: H::Ref, text: &str) -> Outcome<H> {
        if !host.is_variable(term) {
            return Ok(atomic(host, term, "text").is_ok_and(|given| given == text));
        }
        self.term(host, text).map(|made| host.unify(term, made))
    }
}

/// The text of an atom, a string or a number. `kind` is the type that an error names.
pub(crate) fn atomic<'h, H: Host>(host: &'h H, term: H::Ref, kind: &'static str) -> Read<'h, H> {
    match (host.shape(term), host.number(term)) {
        (Shape::Atom(sym::NIL), _) => Err(Fault::Type(kind, term)),
        (Shape::Atom(text) | Shape::Str(text), _) => Ok(host.store().name(text).into()),
        (_, Some(number)) => Ok(number.to_string().into()),
        _ => Err(host.expected(kind, term)),
    }
}

/// The text of a string, or of a list of codes or of characters.
pub(crate) fn listed<H: Host>(host: &H, term: H::Ref) -> Read<'_, H> {
    if let Shape::Str(text) = host.shape(term) {
        return Ok(host.store().name(text).into());
    }
    let (items, tail) = host.items(term);
    let has_chars = items.first().is_some_and(|&first| chars::of_atom(host, first).is_ok());
    let read = if has_chars { chars::of_atom } else { chars::of_code };
    let text = items.into_iter().map(|item| read(host, item)).collect::<Result<String, _>>()?;
    match host.shape(tail) {
        Shape::Atom(sym::NIL) => Ok(text.into()),
        Shape::Var(_) => Err(Fault::Instantiation),
        _ => Err(Fault::Type("list", term)),
    }
}

fn any<'h, H: Host>(host: &'h H, term: H::Ref, kind: &'static str) -> Read<'h, H> {
    match host.functor(term) {
        Some(sym::CONS | sym::NIL) => listed(host, term),
        _ => atomic(host, term, kind),
    }
}

/// Any text but a number.
pub(crate) fn proper<H: Host>(host: &H, term: H::Ref) -> Read<'_, H> {
    if host.number(term).is_some() {
        Err(Fault::Type("text", term))
    } else {
        any(host, term, "text")
    }
}

/// The text of an atomic term, or of a list of codes or characters.
pub(crate) fn of<H: Host>(host: &H, term: H::Ref) -> Result<String, Fault<H::Ref>> {
    any(host, term, "text").map(Cow::into_owned)
}

/// A character, however it is held.
pub(crate) fn character<H: Host>(host: &H, term: H::Ref) -> Result<char, Fault<H::Ref>> {
    let found = match host.shape(term) {
        Shape::Int(_) => chars::of_code(host, term).ok(),
        Shape::Atom(text) | Shape::Str(text) => host.store().name(text).parse().ok(),
        _ => None,
    };
    found.ok_or_else(|| host.expected("character", term))
}

/// `None` for a text that is not bound far enough.
fn if_bound<H: Host>(read: Read<H>) -> Result<Option<String>, Fault<H::Ref>> {
    match read {
        Err(Fault::Instantiation) => Ok(None),
        read => read.map(|text| Some(text.into_owned())),
    }
}

/// Makes the unknown side from the known one.
pub(crate) fn convert<H: Host>(host: &mut H, kinds: (As, As), args: &[H::Ref]) -> Outcome<H> {
    let (left, right, is_list) = (args[0], args[1], matches!(kinds.1, As::Codes | As::Chars));
    let first = if_bound::<H>(match kinds.0 {
        As::Number => return convert_number(host, kinds.1, left, right),
        As::Atom if is_list => atomic(host, left, "atom"),
        As::Atomic => atomic(host, left, "atomic"),
        As::Atom => any(host, left, "atom"),
        _ => any(host, left, "text"),
    })?;
    let second = if is_list { listed(host, right) } else { any(host, right, "string") };
    match (first, if_bound::<H>(second)?) {
        (Some(first), Some(second)) => Ok(first == second),
        (Some(text), None) => kinds.1.term(host, &text).map(|made| host.unify(right, made)),
        (None, Some(text)) => kinds.0.term(host, &text).map(|made| host.unify(left, made)),
        (None, None) => Err(Fault::Instantiation),
    }
}

/// A string that is no number is no error.
fn convert_number<H: Host>(host: &mut H, kind: As, number: H::Ref, text: H::Ref) -> Outcome<H> {
    let Some(given) = if_bound::<H>(listed(host, text))? else {
        let value = host.number(number).ok_or_else(|| host.expected("number", number))?;
        return kind.term(host, &value.to_string()).map(|made| host.unify(text, made));
    };
    if kind == As::String && read_number(&given).is_none() {
        return Ok(false);
    }
    As::Number.term(host, &given).map(|made| host.unify(number, made))
}

pub(crate) fn atom_number<H: Host>(host: &mut H, atom: H::Ref, number: H::Ref) -> Outcome<H> {
    if host.is_variable(atom) {
        return convert_number(host, As::Atom, number, atom);
    } else if host.number(atom).is_some() {
        return Err(Fault::Type("atom", atom));
    }
    let value = read_number(&atomic(host, atom, "atom")?).map(|value| host.new_number(value));
    Ok(value.is_some_and(|value| host.unify(number, value)))
}

pub(crate) fn to_string<H: Host>(host: &mut H, term: H::Ref) -> Made<H> {
    let text = proper(host, term)?.into_owned();
    As::String.term(host, &text)
}

pub(crate) fn length<H: Host>(host: &mut H, text: H::Ref, length: H::Ref) -> Made<H> {
    let count = any(host, text, "text")?.chars().count();
    if !host.is_variable(length) && !host.number(length).is_some_and(|it| it.is_integer()) {
        return Err(Fault::Type("integer", length));
    }
    Ok(host.new_int(count))
}

pub(crate) fn change_case<H: Host>(
    host: &mut H,
    (kind, change): (As, fn(char) -> char),
    args: &[H::Ref],
) -> Outcome<H> {
    let wanted = if host.functor(args[0]) == Some(sym::NIL) { "atom" } else { "atomic" };
    let text: String = atomic(host, args[0], wanted)?.chars().map(change).collect();
    kind.unify(host, args[1], &text)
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
        return kind.unify(host, args[1], &text);
    }
    let (text, mut scope) = (of(host, args[1])?, Scope::default());
    let first = match context.dialect.sentences(host.store_mut(), &text) {
        Some(all) if all.is_empty() => "end_of_file",
        _ => &text[..sentence_end(host.store_mut(), &text).unwrap_or(text.len())],
    };
    let term = context.dialect.read_term(host.store_mut(), first, &mut scope);
    let term = host.import(term.map_err(|it| Fault::Syntax(it.cause))?, scope.names().len() as u32);
    Ok(host.unify(args[0], term))
}

/// `atomic_list_concat(Parts, Separator, Whole)`, which splits if the parts are not known.
pub(crate) fn join<H: Host>(host: &mut H, kind: As, args: &[H::Ref]) -> Outcome<H> {
    let separator = atomic(host, args[1], "text")?.into_owned();
    let joined = host.proper_list(args[0]).and_then(|parts| {
        parts.iter().enumerate().try_fold(String::new(), |whole, (i, &part)| {
            let whole = whole + if i > 0 { &separator } else { "" } + &atomic(host, part, "text")?;
            if whole.len() > MAX_BYTES { Err(Fault::TooLarge("text")) } else { Ok(whole) }
        })
    });
    match joined {
        Ok(whole) => kind.unify(host, args[2], &whole),
        Err(Fault::Instantiation) if !separator.is_empty() => {
            let whole = of(host, args[2])?;
            let parts: Vec<_> = whole.split(&separator).map(|it| host.new_named(it, &[])).collect();
            let parts = host.new_list(&parts);
            Ok(host.unify(args[0], parts))
        }
        Err(_) if host.is_variable(args[0]) && !host.is_variable(args[2]) => {
            Err(Fault::Domain("non_empty_atom", args[1]))
        }
        Err(fault) => Err(fault),
    }
}

/// `'$sub_atom'(Text, Before, Length, Part)`, and the same for strings.
pub(crate) fn sub_text<H: Host>(host: &mut H, kind: As, args: &[H::Ref]) -> Outcome<H> {
    let (before, length) = (host.integer(args[1])? as usize, host.integer(args[2])? as usize);
    let text = atomic(host, args[0], "text")?;
    let part: String = text.chars().skip(before).take(length).collect();
    kind.unify(host, args[3], &part)
}

/// `'$occurrences'(Text, Part, Places)`, which may overlap. It is Knuth, Morris and Pratt's search.
pub(crate) fn occurrences<H: Host>(host: &mut H, text: H::Ref, part: H::Ref) -> Made<H> {
    let part: Vec<_> = atomic(host, part, "text")?.chars().collect();
    let advance = |borders: &[usize], mut matched: usize, c: char| {
        while matched > 0 && part.get(matched) != Some(&c) {
            matched = borders[matched - 1];
        }
        matched + usize::from(part.get(matched) == Some(&c))
    };
    let mut borders = vec![0];
    for &c in part.iter().skip(1) {
        borders.push(advance(&borders, borders[borders.len() - 1], c));
    }
    let (mut matched, mut places) = (0, Vec::from_iter(part.is_empty().then_some(0)));
    for (i, c) in atomic(host, text, "text")?.chars().enumerate() {
        matched = advance(&borders, matched, c);
        places.extend((matched == part.len()).then(|| i + 1 - matched));
    }
    let places: Vec<_> = places.into_iter().map(|place| host.new_int(place)).collect();
    Ok(host.new_list(&places))
}

pub(crate) fn split_string<H: Host>(host: &mut H, args: &[H::Ref]) -> Made<H> {
    let read = |i: usize| proper(host, args[i]).map(Cow::into_owned);
    let (text, separators, padding) = (read(0)?, read(1)?, read(2)?);
    let pads = |c| padding.contains(c);
    let (mut rest, mut parts) = (Some(text.trim_matches(pads)), Vec::new());
    while let Some(text) = rest {
        let text = text.trim_start_matches(pads);
        let split = text.split_once(|c| separators.contains(c));
        let part = split.map_or(text, |(part, _)| part).trim_end_matches(pads);
        parts.push(As::String.term(host, part)?);
        rest = split.map(|(_, rest)| rest);
    }
    Ok(host.new_list(&parts))
}
