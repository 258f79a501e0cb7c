//! The directives of `format/2`.

use std::iter::{Peekable, repeat_n};
use std::str::Chars;

use s_res_term::BigInt;

use super::numeral::{decimal, real};
use super::options::write_term;
use super::{WRITE, WRITEQ, column_after};
use crate::evaluate::evaluate;
use crate::host::{Abort, Fault, Host};
use crate::meaning::Context;
use crate::write::{MAX_BYTES, Manner, Sink, written, written_in};
use crate::{chars, text};

/// `args` are the template and, if there are any, its values. The text starts at `column`.
pub fn format<H: Host>(
    host: &mut H,
    context: Context,
    column: usize,
    args: &[H::Ref],
    sink: Sink,
) -> Result<String, Fault<H::Ref>> {
    let template = text::proper(host, args[0])?.into_owned();
    let values = args.get(1).map(|&list| host.proper_list(list).unwrap_or_else(|_| vec![list]));
    let (values, out, fills) = (values.unwrap_or_default().into_iter(), String::new(), Vec::new());
    let mut formatter = Formatter { host, context, values, out, column, sink, stop: 0, fills };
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
            let count = self.host.integer(value).ok().and_then(|it| usize::try_from(it).ok());
            Some(count.ok_or(Fault::Format("no or negative integer for `*' argument"))?)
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
        // A colon asks for the locale's grouping, and C's has none.
        chars.next_if_eq(&':');
        let text = match chars.next().unwrap_or('\0') {
            '~' => "~".to_owned(),
            'n' => "\n".repeat(count.unwrap_or(1)),
            'N' => "\n".repeat(usize::from(column_after(self.column, &self.out) > 0)),
            't' => {
                let fill = count.and_then(|code| char::from_u32(code as u32));
                self.fills.push((self.out.len(), fill.unwrap_or(' ')));
                return Ok(());
            }
            '|' => return self.column_stop(count),
            '+' => {
                let last = column_after(self.column, &self.out[..self.line_stop()]);
                return self.column_stop(Some(last + count.unwrap_or(8)));
            }
            '@' => return Err(Fault::Abort(Abort::Lacking(self.host.store_mut().symbol("~@", 1)))),
            letter if "acdDefgiIkpqrRswW".contains(letter) => {
                let value = self.value()?;
                self.converted(letter, count, value)?
            }
            letter => {
                let args =
                    [self.host.new_named("format_character", &[]), chars::atom(self.host, letter)];
                return Err(Fault::Formal(self.host.new_named("existence_error", &args)));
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
        let (context, sink) = (self.context, self.sink);
        let text = match letter {
            'w' => return written(self.host, context, value, WRITE, sink),
            'q' | 'p' => return written(self.host, context, value, WRITEQ, sink),
            'k' => return written_in(self.host, context, value, &Manner::canonical(), sink),
            'W' => {
                return self
                    .value()
                    .and_then(|it| write_term(self.host, context, [value, it], sink));
            }
            'i' => Some(String::new()),
            _ if self.host.is_variable(value) => return Err(Fault::Instantiation),
            'a' => text::atomic(self.host, value, "atomic").ok().map(String::from),
            's' => text::proper(self.host, value).ok().map(String::from),
            'c' => chars::of_code(self.host, value)
                .ok()
                .map(|c| repeat_n(c, count.unwrap_or(1)).collect()),
            'f' | 'e' | 'g' => Some(real(&evaluate(self.host, value)?, letter, count.unwrap_or(6))),
            _ => match evaluate(self.host, value)?.to_integer() {
                Some(integer) => Some(self.integer(letter, count, &integer)?),
                None => None,
            },
        };
        text.ok_or_else(|| {
            let args = [chars::atom(self.host, letter), value];
            Fault::Formal(self.host.new_named("format_argument_type", &args))
        })
    }

    fn integer(
        &mut self,
        letter: char,
        count: Option<usize>,
        integer: &BigInt,
    ) -> Result<String, Fault<H::Ref>> {
        Ok(match (letter, count.unwrap_or(8)) {
            ('d', _) => decimal(&integer.to_string(), count.unwrap_or(0), None),
            ('D', _) => decimal(&integer.to_string(), count.unwrap_or(0), Some((3, ','))),
            ('I', _) => decimal(&integer.to_string(), 0, Some((count.unwrap_or(3), '_'))),
            ('r', radix @ 2..=36) => integer.in_radix(radix as _).to_string(),
            (_, radix @ 2..=36) => integer.in_radix(radix as _).to_string().to_uppercase(),
            (_, radix) => return Err(Fault::Domain("radix", self.host.new_int(radix))),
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
