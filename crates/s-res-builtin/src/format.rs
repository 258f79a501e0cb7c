//! Built-ins that print. They only fill an [`Output`]; whoever runs the engine decides where it goes.

use std::iter::{Peekable, repeat_n};
use std::str::Chars;

use s_res_syntax::Style;
use s_res_term::{Number, Shape, sym};

use crate::builtin::{As, Builtin};
use crate::evaluate::evaluate;
use crate::host::{Fault, Host, Outcome};
use crate::meaning::Context;
use crate::text;
use crate::write::{MAX_BYTES, Sink, written};

/// What a program has printed and nobody has taken yet, one piece for each call.
#[derive(Default)]
pub struct Output {
    pieces: Vec<String>,
    bytes: usize,
    column: usize,
}

impl Output {
    pub fn take(&mut self) -> Vec<String> {
        self.bytes = 0;
        std::mem::take(&mut self.pieces)
    }

    /// Takes over what `other` holds.
    pub fn absorb(&mut self, other: &mut Self) {
        self.bytes += other.bytes;
        self.pieces.extend(other.take());
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// A state for [`Self::take_back`].
    pub fn mark(&self) -> (usize, usize) {
        (self.pieces.len(), self.column)
    }

    pub fn take_back(&mut self, (pieces, column): (usize, usize)) {
        let dropped = self.pieces.drain(pieces.min(self.pieces.len())..);
        self.bytes -= dropped.map(|piece| piece.len() + 48).sum::<usize>();
        self.column = column;
    }

    fn push(&mut self, piece: String) {
        self.column = column_after(self.column, &piece);
        self.bytes += piece.len() + 48;
        self.pieces.push(piece);
    }
}

fn column_after(column: usize, text: &str) -> usize {
    text.rsplit_once('\n')
        .map_or_else(|| column + text.chars().count(), |(_, last)| last.chars().count())
}

const WRITEQ: Style = Style { numbered_variables: true, ..Style::READABLE };
const WRITE: Style = Style { quoted: false, ..WRITEQ };

pub(crate) fn print<H: Host>(
    host: &mut H,
    context: Context,
    output: &mut Output,
    builtin: Builtin,
    args: &[H::Ref],
) -> Outcome<H> {
    let mut write = |style| written(host, context, args[0], style, Sink::Output);
    let text = match builtin {
        Builtin::Write => write(WRITE)?,
        Builtin::Writeln => write(WRITE)? + "\n",
        Builtin::Writeq => write(WRITEQ)?,
        Builtin::WriteCanonical => write(Style { operators: false, ..Style::READABLE })?,
        Builtin::Newline => "\n".to_owned(),
        Builtin::Tab => match evaluate(host, args[0])?.to_float() as usize {
            count @ ..MAX_BYTES => " ".repeat(count),
            _ => return Err(Fault::TooLarge("text")),
        },
        Builtin::FormatTo => {
            let text = format(host, context, 0, &args[1..], Sink::Term)?;
            let kind = match host
                .functor(args[0])
                .map(|sink| (host.store().name(sink), host.store().arity(sink)))
            {
                Some(("atom", 1)) => As::Atom,
                Some(("string", 1)) => As::String,
                Some(("codes", 1)) => As::Codes,
                Some(("chars", 1)) => As::Chars,
                Some(("user_output" | "user_error" | "current_output", 0)) => {
                    output.push(text);
                    return Ok(true);
                }
                _ => return Err(Fault::Domain("output_sink", args[0])),
            };
            return kind.term(host, &text).map(|text| host.unify(host.arg(args[0], 0), text));
        }
        _ => format(host, context, output.column, args, Sink::Output)?,
    };
    output.push(text);
    Ok(true)
}

fn format<H: Host>(
    host: &mut H,
    context: Context,
    column: usize,
    args: &[H::Ref],
    sink: Sink,
) -> Result<String, Fault<H::Ref>> {
    let template = text::of(host, args[0])?;
    let values = args
        .get(1)
        .map_or_else(Vec::new, |&list| host.proper_list(list).unwrap_or_else(|_| vec![list]));
    let mut formatter = Formatter {
        host,
        context,
        values: values.into_iter(),
        out: String::new(),
        column,
        sink,
        stop: 0,
        fills: Vec::new(),
    };
    let mut chars = template.chars().peekable();
    while let Some(c) = chars.next() {
        if c == '~' {
            formatter.directive(&mut chars)?;
        } else {
            formatter.out.push(c);
        }
    }
    if formatter.values.len() > 0 {
        Err(Fault::Format("too many arguments"))
    } else {
        Ok(formatter.out)
    }
}

struct Formatter<'a, H: Host> {
    host: &'a mut H,
    context: Context<'a>,
    values: std::vec::IntoIter<H::Ref>,
    out: String,
    sink: Sink,
    /// The column at which `out` starts.
    column: usize,
    /// The offset of the last column stop, and the fill points since.
    stop: usize,
    fills: Vec<(usize, char)>,
}

impl<H: Host> Formatter<'_, H> {
    fn value(&mut self) -> Result<H::Ref, Fault<H::Ref>> {
        self.values.next().ok_or(Fault::Format("not enough arguments"))
    }

    fn count(&mut self, chars: &mut Peekable<Chars>) -> Result<Option<usize>, Fault<H::Ref>> {
        let count = if chars.next_if_eq(&'*').is_some() {
            let value = self.value()?;
            Some(self.host.integer(value)?.max(0) as usize)
        } else if chars.next_if_eq(&'`').is_some() {
            chars.next().map(|c| c as usize)
        } else {
            let digits: String =
                std::iter::from_fn(|| chars.next_if(char::is_ascii_digit)).collect();
            (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
        };
        if count > Some(MAX_BYTES) || self.out.len() > MAX_BYTES {
            Err(Fault::TooLarge("text"))
        } else {
            Ok(count)
        }
    }

    fn directive(&mut self, chars: &mut Peekable<Chars>) -> Result<(), Fault<H::Ref>> {
        let count = self.count(chars)?;
        let text = match chars.next().ok_or(Fault::Format("the template ends in ~"))? {
            '~' => "~".to_owned(),
            'n' => "\n".repeat(count.unwrap_or(1)),
            'N' => "\n".repeat(usize::from(column_after(self.column, &self.out) > 0)),
            't' => {
                self.fills.push((
                    self.out.len(),
                    count.and_then(|code| char::from_u32(code as u32)).unwrap_or(' '),
                ));
                return Ok(());
            }
            '|' => return self.column_stop(count),
            '+' => {
                return self.column_stop(Some(
                    column_after(self.column, &self.out[..self.line_stop()]) + count.unwrap_or(8),
                ));
            }
            letter => {
                let value = self.value()?;
                self.converted(letter, count, value)?
            }
        };
        self.out.push_str(&text);
        Ok(())
    }

    fn converted(
        &mut self,
        letter: char,
        count: Option<usize>,
        value: H::Ref,
    ) -> Result<String, Fault<H::Ref>> {
        let host = &mut *self.host;
        let integer = host
            .number(value)
            .and_then(|number| number.to_integer())
            .ok_or_else(|| host.expected("integer", value));
        Ok(match letter {
            'w' => written(host, self.context, value, WRITE, self.sink)?,
            'q' | 'p' => written(host, self.context, value, WRITEQ, self.sink)?,
            's' if host.shape(value) == Shape::Atom(sym::NIL) => String::new(),
            'a' | 's' => text::of(host, value)?,
            'i' => String::new(),
            'c' => repeat_n(text::character(host, value)?, count.unwrap_or(1)).collect(),
            'd' | 'D' => decimal(&integer?.to_string(), count.unwrap_or(0), letter == 'D'),
            'r' | 'R' => {
                let radix = count
                    .filter(|radix| (2..=36).contains(radix))
                    .ok_or(Fault::Format("~r needs a radix"))?;
                let digits = integer?.in_radix(radix as _).to_string();
                if letter == 'R' { digits.to_uppercase() } else { digits }
            }
            'f' | 'e' | 'g' => {
                real(&evaluate(host, value)?, count.unwrap_or(6).min(1000), letter == 'e')
            }
            _ => return Err(Fault::Format("unknown directive")),
        })
    }

    /// Where the text since the last column stop starts.
    fn line_stop(&self) -> usize {
        self.stop.max(self.out.rfind('\n').map_or(0, |at| at + 1))
    }

    fn column_stop(&mut self, column: Option<usize>) -> Result<(), Fault<H::Ref>> {
        let missing = column.unwrap_or(0).saturating_sub(column_after(self.column, &self.out));
        let mut fills = std::mem::take(&mut self.fills);
        fills.retain(|fill| fill.0 >= self.line_stop());
        if fills.is_empty() {
            fills.push((self.out.len(), ' '));
        }
        for (i, &(at, c)) in fills.iter().rev().enumerate() {
            let share = missing / fills.len() + usize::from(i < missing % fills.len());
            self.out.insert_str(at, &c.to_string().repeat(share));
        }
        self.stop = self.out.len();
        Ok(())
    }
}

/// An integer with a point before its last `fraction` digits, maybe grouped by thousands.
fn decimal(integer: &str, fraction: usize, grouped: bool) -> String {
    let digits = integer.trim_start_matches('-');
    let padded = "0".repeat((fraction + 1).saturating_sub(digits.len())) + digits;
    let (whole, rest) = padded.split_at(padded.len() - fraction);
    let mut text = integer[..integer.len() - digits.len()].to_owned();
    for (i, digit) in whole.char_indices() {
        text.extend(
            (grouped && i > 0 && (whole.len() - i) % 3 == 0)
                .then_some(',')
                .into_iter()
                .chain([digit]),
        );
    }
    if fraction == 0 { text } else { format!("{text}.{rest}") }
}

fn real(number: &Number, digits: usize, exponential: bool) -> String {
    let value = number.to_float();
    match format!("{value:.digits$e}").split_once('e') {
        Some((mantissa, power)) if exponential => {
            format!("{mantissa}e{:+03}", power.parse().unwrap_or(0))
        }
        _ if number.is_integer() => {
            decimal(&format!("{number}{}", "0".repeat(digits)), digits, false)
        }
        _ => format!("{value:.digits$}"),
    }
}
