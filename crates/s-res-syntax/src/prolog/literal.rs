//! Numbers and quoted text. Each function reads from the start of its input, and gives the value
//! with its length in bytes.

use s_res_term::arithmetic::MAX_INTEGER_BITS;
use s_res_term::{BigInt, Number};

/// A bad token, with the number of bytes to skip.
pub struct Fault {
    pub length: usize,
    pub message: String,
    pub hint: &'static str,
    pub cause: &'static str,
}

impl Fault {
    pub fn new(length: usize, message: impl Into<String>, hint: &'static str) -> Self {
        Self { length, message: message.into(), hint, cause: "illegal_number" }
    }
}

/// The number that the whole of `text` spells, with an optional sign.
pub fn read_number(text: &str) -> Option<Number> {
    if !text.is_ascii() && !text.contains('\'') {
        return read_number(&text.chars().map(as_ascii).collect::<Option<String>>()?);
    }
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (value, length) =
        digits.starts_with(|c: char| c.is_ascii_digit()).then(|| number(digits).ok())??;
    (length == digits.len()).then(|| if text.starts_with('-') { value.negated() } else { value })
}

/// Unicode lays out the digits of each script as a run of ten.
fn as_ascii(c: char) -> Option<char> {
    let run = |codes: &mut dyn Iterator<Item = u32>| {
        codes.take_while(|&code| char::from_u32(code).is_some_and(char::is_numeric)).count() as u32
    };
    let (before, from_here) = (run(&mut (0..c.into()).rev()), run(&mut (c.into()..)));
    let is_digit = from_here > 0 && (before + from_here).is_multiple_of(10);
    if c.is_ascii() { Some(c) } else { char::from_digit(before % 10, 10).filter(|_| is_digit) }
}

pub fn number(text: &str) -> Result<(Number, usize), Fault> {
    let whole = digits(text, 10);
    let (prefix, rest) = text.split_at(whole);
    let based = match (prefix, rest.as_bytes().first()) {
        ("0", Some(b'\'')) => return character(text),
        ("0", Some(b'x')) => Some(16),
        ("0", Some(b'o')) => Some(8),
        ("0", Some(b'b')) => Some(2),
        (_, Some(b'\'')) => prefix.parse().ok().filter(|radix| (2..=36).contains(radix)),
        _ => None,
    };
    if let Some(radix) = based
        && let length @ 1.. = digits(&rest[1..], radix)
    {
        return integer(&rest[1..=length], radix, whole + 1 + length);
    }
    match after_whole(rest) {
        0 => integer(prefix, 10, whole),
        more => float(text, whole + more),
    }
}

/// The length of the digits at the start of `text`, which may be grouped by underscores.
fn digits(text: &str, radix: u32) -> usize {
    let bytes = text.as_bytes();
    let digit = |at: usize| bytes.get(at).is_some_and(|&byte| char::from(byte).is_digit(radix));
    (0..)
        .find(|&at| !(digit(at) || (at > 0 && bytes.get(at) == Some(&b'_') && digit(at + 1))))
        .unwrap_or(0)
}

/// The length of a fraction and an exponent.
fn after_whole(rest: &str) -> usize {
    let with_mark = |mark: usize, text: &str| match digits(&text[mark..], 10) {
        0 => 0,
        length => mark + length,
    };
    let fraction = if rest.starts_with('.') { with_mark(1, rest) } else { 0 };
    let rest = &rest[fraction..];
    match rest.strip_prefix(['e', 'E']) {
        Some(power) => fraction + with_mark(1 + usize::from(power.starts_with(['+', '-'])), rest),
        None => fraction,
    }
}

fn integer(digits: &str, radix: u32, length: usize) -> Result<(Number, usize), Fault> {
    if let Ok(value) = i64::from_str_radix(digits, radix) {
        return Ok((Number::Int(value), length));
    }
    let fits = digits.len() as f64 * f64::from(radix).log2() <= MAX_INTEGER_BITS as f64;
    let value = fits.then(|| BigInt::from_str_radix(digits, radix).ok()).flatten();
    let too_large = || {
        Fault::new(length, "this integer is too large", "the limit is about five million digits")
    };
    Ok((value.ok_or_else(too_large)?.into(), length))
}

fn float(text: &str, length: usize) -> Result<(Number, usize), Fault> {
    for (spelling, value) in [("1.0Inf", f64::INFINITY), ("1.5NaN", f64::NAN)] {
        if text.starts_with(spelling) {
            return Ok((Number::Float(value), spelling.len()));
        }
    }
    match text[..length].replace('_', "").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok((Number::Float(value), length)),
        _ => Err(Fault::new(length, "this float is too large", "floats go up to about 1.8e308")),
    }
}

/// `0'c`.
fn character(text: &str) -> Result<(Number, usize), Fault> {
    let rest = &text[2..];
    let found = match rest.chars().next() {
        Some('\\') => escape(rest).and_then(|(c, length)| Some((c?, length))),
        Some('\'') if rest.starts_with("''") => Some(('\'', 2)),
        next => next.map(|c| (c, c.len_utf8())),
    };
    let (c, length) =
        found.ok_or_else(|| Fault::new(2, "`0'` needs a character", "`0'a` is the code of `a`"))?;
    Ok((Number::Int(i64::from(u32::from(c))), 2 + length))
}

pub fn quoted_text(text: &str, quote: char) -> Result<(String, usize), Fault> {
    let (mut value, mut at, mut bad_escape) = (String::new(), 1, false);
    loop {
        let rest = &text[at..];
        let (c, length) = match rest.chars().next() {
            Some('\n') if goes_on(&text[..at], rest, quote) => (Some('\n'), 1),
            None | Some('\n') => {
                let hint =
                    "close it on the same line; inside quotes, write a quote twice or after `\\`";
                let fault = Fault::new(1, format!("this {quote} is never closed"), hint);
                return Err(Fault { cause: "end_of_file", ..fault });
            }
            Some(c) if c == quote && rest[1..].starts_with(quote) => (Some(quote), 2),
            Some(c) if c == quote && bad_escape => {
                let hint = "write `\\\\` for a backslash; escapes are `\\n`, `\\t`, `\\x41\\`, `\\u00e9` and the like";
                let fault = Fault::new(at + 1, "this text has an unknown escape", hint);
                return Err(Fault { cause: "undefined_char_escape", ..fault });
            }
            Some(c) if c == quote => return Ok((value, at + 1)),
            Some('\\') => escape(rest).unwrap_or_else(|| {
                bad_escape = true;
                (None, 1)
            }),
            Some(c) => (Some(c), c.len_utf8()),
        };
        value.extend(c);
        at += length;
    }
}

/// Whether quoted text that reaches the end of a line is meant to, and has not just lost its quote.
fn goes_on(before: &str, rest: &str, quote: char) -> bool {
    const MAX_BYTES: usize = 4_000;
    let ends_goal = [").", "),", "]."].iter().any(|end| before.trim_end().ends_with(end));
    let closing = rest
        .char_indices()
        .take(MAX_BYTES)
        .find(|&(at, c)| c == quote && !rest[..at].ends_with('\\'));
    let follows = closing.and_then(|(at, _)| rest[at + 1..].trim_start().chars().next());
    !ends_goal && follows.is_some_and(|c| ",)].;|".contains(c) || c == quote)
}

/// An escape sequence, which may stand for no character.
fn escape(text: &str) -> Option<(Option<char>, usize)> {
    let code = |digits: &str, radix| char::from_u32(u32::from_str_radix(digits, radix).ok()?);
    let fixed = |count: usize| Some((Some(code(text.get(2..2 + count)?, 16)?), 2 + count));
    let open_ended = |from: usize, radix| {
        let end = from + text[from..].find(|c: char| !c.is_digit(radix))?;
        Some((
            Some(code(&text[from..end], radix)?),
            end + usize::from(text[end..].starts_with('\\')),
        ))
    };
    let c = match text[1..].chars().next()? {
        '\n' => return Some((None, 2)),
        'c' => return Some((None, text.len() - text[2..].trim_start().len())),
        'x' => return open_ended(2, 16),
        '0'..='7' => return open_ended(1, 8),
        'u' => return fixed(4),
        'U' => return fixed(8),
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1b',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        's' => ' ',
        't' => '\t',
        'v' => '\x0b',
        c @ ('\\' | '\'' | '"' | '`') => c,
        _ => return None,
    };
    Some((Some(c), 2))
}
