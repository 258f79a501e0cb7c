//! Characters, their codes and their types.

use s_res_syntax::read_number;
use s_res_term::{Number, Shape};

use crate::host::{Fault, Host, Outcome};
use crate::text::character;

pub(crate) fn atom<H: Host>(host: &mut H, c: char) -> H::Ref {
    host.new_named(c.encode_utf8(&mut [0; 4]), &[])
}

pub(crate) fn of_atom<H: Host>(host: &H, term: H::Ref) -> Result<char, Fault<H::Ref>> {
    let Shape::Atom(name) = host.shape(term) else { return Err(host.expected("character", term)) };
    host.store().name(name).parse().map_err(|_| Fault::Type("character", term))
}

pub(crate) fn of_code<H: Host>(host: &H, term: H::Ref) -> Result<char, Fault<H::Ref>> {
    let code =
        if let Shape::Int(code) = host.shape(term) { u32::try_from(code).ok() } else { None };
    code.and_then(char::from_u32).ok_or_else(|| host.expected("character_code", term))
}

pub(crate) fn char_code<H: Host>(host: &mut H, char: H::Ref, code: H::Ref) -> Outcome<H> {
    if host.is_variable(code) {
        let found = host.new_int(of_atom(host, char)? as usize);
        return Ok(host.unify(code, found));
    } else if !host.is_variable(char) {
        of_atom(host, char)?;
    }
    host.integer(code)?;
    let found = atom(host, of_code(host, code)?);
    Ok(host.unify(char, found))
}

/// A character that would become several, as `ß` would, stays.
fn only(c: char, mut changed: impl ExactSizeIterator<Item = char>) -> char {
    if changed.len() == 1 { changed.next().unwrap_or(c) } else { c }
}

pub(crate) fn upper(c: char) -> char {
    only(c, c.to_uppercase())
}

pub(crate) fn lower(c: char) -> char {
    only(c, c.to_lowercase())
}

fn is_space(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
}

fn is_graph(c: char) -> bool {
    !is_space(c) && !c.is_control()
}

/// As in the C library, the digits of other scripts count as letters.
fn is_alpha(c: char) -> bool {
    c.is_alphabetic() || (!c.is_ascii() && decimal(c).is_some())
}

fn is_alnum(c: char) -> bool {
    is_alpha(c) || c.is_ascii_digit()
}

fn is_symbol(c: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(c)
        || (!c.is_ascii() && is_graph(c) && !is_alnum(c) && !c.is_whitespace())
}

fn decimal(c: char) -> Option<u32> {
    match c.is_numeric().then(|| read_number(&c.to_string()))?? {
        Number::Int(weight) => Some(weight as u32),
        _ => None,
    }
}

/// The types without an argument.
fn class(name: &str) -> Option<fn(char) -> bool> {
    Some(match name {
        "alnum" => is_alnum,
        "alpha" => is_alpha,
        "csym" | "prolog_identifier_continue" => |c| is_alnum(c) || c == '_',
        "csymf" => |c| is_alpha(c) || c == '_',
        "prolog_var_start" => |c| c.is_uppercase() || c == '_',
        "prolog_atom_start" => |c| c.is_alphabetic() && !c.is_uppercase(),
        "prolog_symbol" => is_symbol,
        "decimal" => |c| decimal(c).is_some(),
        "ascii" => |c| c.is_ascii(),
        "white" => |c| c == ' ' || c == '\t',
        "cntrl" => char::is_control,
        "digit" => |c| c.is_ascii_digit(),
        "space" => is_space,
        "print" => |c| !c.is_control(),
        "graph" => is_graph,
        "lower" => char::is_lowercase,
        "upper" => char::is_uppercase,
        "punct" => |c| is_graph(c) && !is_alnum(c),
        "end_of_file" => |_| false,
        "end_of_line" => |c| ('\n'..='\r').contains(&c),
        "newline" => |c| c == '\n',
        "period" => |c| ".?!".contains(c),
        "quote" => |c| "'\"`".contains(c),
        _ => return None,
    })
}

/// A type with an argument, as a function each way. The argument is a weight or a character's code.
struct Relation {
    is_weight: bool,
    argument: fn(char) -> Option<u32>,
    character: fn(u32) -> Option<char>,
}

fn relation(name: &str) -> Option<Relation> {
    let weight = |argument, character| Relation { is_weight: true, argument, character };
    let partner = |argument, character| Relation { is_weight: false, argument, character };
    Some(match name {
        "digit" => weight(|c| c.to_digit(10), |n| char::from_digit(n, 10)),
        "xdigit" => weight(|c| c.to_digit(16), |n| char::from_digit(n, 16)),
        "decimal" => weight(decimal, |n| char::from_digit(n, 10)),
        "upper" => partner(
            |c| c.is_uppercase().then(|| lower(c).into()),
            |n| char::from_u32(n).filter(|c| c.is_lowercase()).map(upper),
        ),
        "lower" => partner(
            |c| c.is_lowercase().then(|| upper(c).into()),
            |n| char::from_u32(n).filter(|c| c.is_uppercase()).map(lower),
        ),
        "to_lower" => partner(|c| Some(upper(c).into()), |n| char::from_u32(n).map(lower)),
        "to_upper" => partner(|c| Some(lower(c).into()), |n| char::from_u32(n).map(upper)),
        "paren" => partner(
            |c| "([{".find(c).map(|at| b")]}"[at].into()),
            |n| ")]}".find(char::from_u32(n)?).map(|at| b"([{"[at].into()),
        ),
        _ => return None,
    })
}

enum Type {
    Class(fn(char) -> bool),
    Relation(Relation),
}

fn type_of<H: Host>(host: &H, term: H::Ref) -> Result<Type, Fault<H::Ref>> {
    let found = match host.shape(term) {
        Shape::Atom(name) => class(host.store().name(name)).map(Type::Class),
        Shape::Compound(name) if host.store().arity(name) == 1 => {
            relation(host.store().name(name)).map(Type::Relation)
        }
        _ => None,
    };
    found.ok_or_else(|| host.expected("char_type", term))
}

fn is_named<H: Host>(host: &H, term: H::Ref, names: &[&str]) -> bool {
    host.functor(term).is_some_and(|it| names.contains(&host.store().name(it)))
}

/// `'$char_type'(As, Character, Type)`. If the character is unbound, the type's argument gives it.
pub(crate) fn char_type<H: Host>(host: &mut H, args: &[H::Ref]) -> Outcome<H> {
    let (gives_codes, term, kind) = (is_named(host, args[0], &["code"]), args[1], args[2]);
    let relation = match type_of(host, kind)? {
        _ if host.shape(term) == Shape::Int(-1) => {
            return Ok(is_named(host, kind, &["end_of_file"]));
        }
        _ if is_named(host, term, &["end_of_file"]) => {
            return Ok(is_named(host, kind, &["end_of_file"]));
        }
        Type::Class(holds) => return character(host, term).map(holds),
        Type::Relation(relation) => relation,
    };
    let bind = |host: &mut H, variable, code: Option<u32>, is_number: bool| {
        let Some(c) = code.and_then(char::from_u32) else { return false };
        let value = if is_number { host.new_int(c as usize) } else { atom(host, c) };
        host.unify(variable, value)
    };
    let other = host.arg(kind, 0);
    if host.is_variable(other) {
        let found = (relation.argument)(character(host, term)?);
        return Ok(bind(host, other, found, gives_codes || relation.is_weight));
    }
    let given = match relation.is_weight {
        true => u32::try_from(host.integer(other)?).unwrap_or(u32::MAX),
        false => character(host, other)?.into(),
    };
    if host.is_variable(term) {
        return Ok(bind(host, term, (relation.character)(given).map(u32::from), gives_codes));
    }
    let c = character(host, term)?;
    Ok(match is_named(host, kind, &["to_lower", "to_upper"]) {
        true => (relation.character)(given) == Some(c),
        false => (relation.argument)(c) == Some(given),
    })
}

/// `'$next_char'(From, Type, Code)`: the first character from there on that may have the type.
pub(crate) fn next_char<H: Host>(
    host: &mut H,
    from: H::Ref,
    kind: H::Ref,
) -> Result<Option<H::Ref>, Fault<H::Ref>> {
    let (from, kind) = (host.integer(from)? as u32, type_of(host, kind)?);
    let found = (from..=char::MAX.into()).filter_map(char::from_u32).find(|&c| match &kind {
        Type::Class(holds) => holds(c),
        Type::Relation(relation) => (relation.argument)(c).is_some(),
    });
    Ok(found.map(|c| host.new_int(c as usize)))
}
