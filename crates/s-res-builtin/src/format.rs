//! Built-ins that print. They only fill an [`Output`]; whoever runs the engine decides where it goes.

mod numeral;
mod options;
mod template;

use s_res_syntax::Style;
use s_res_term::sym;

use self::template::format;
use crate::builtin::{As, Builtin};
use crate::evaluate::evaluate;
use crate::host::{Fault, Host, Outcome};
use crate::meaning::Context;
use crate::state::World;
use crate::text;
use crate::write::{MAX_BYTES, Manner, Sink, written_in};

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
    let (column, line) = text.rsplit_once('\n').map_or((column, text), |(_, last)| (0, last));
    line.chars().fold(column, |column, c| if c == '\t' { (column | 7) + 1 } else { column + 1 })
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
    let mut write = |manner| written_in(host, context, args[0], &manner, Sink::Output);
    let text = match builtin {
        Builtin::Write => write(Manner::of(WRITE))?,
        Builtin::Writeln => write(Manner::of(WRITE))? + "\n",
        Builtin::Writeq => write(Manner::of(WRITEQ))?,
        Builtin::WriteCanonical => write(Manner::canonical())?,
        Builtin::Newline => "\n".to_owned(),
        Builtin::PutChar => text::character(host, args[0])?.to_string(),
        Builtin::Tab => spaces(host, args[0])?,
        _ => format(host, context, output.column, args, Sink::Output)?,
    };
    output.push(text);
    Ok(true)
}

fn spaces<H: Host>(host: &mut H, expression: H::Ref) -> Result<String, Fault<H::Ref>> {
    let count = evaluate(host, expression)?;
    match count.to_float() as usize {
        _ if !count.is_integer() => Err(Fault::Type("integer_expression", expression)),
        count @ ..MAX_BYTES => Ok(" ".repeat(count)),
        _ => Err(Fault::TooLarge("text")),
    }
}

/// `format/3`, whose first argument is a stream or says what kind of text to make.
pub(crate) fn format_to<H: Host>(
    host: &mut H,
    context: Context,
    world: &mut World,
    args: &[H::Ref],
) -> Outcome<H> {
    let (sink, parts) = (args[0], host.arguments(args[0]));
    let kind = match (host.functor(sink).map(|it| host.store().name(it)), parts.len()) {
        (Some("atom"), 1) => As::Atom,
        (Some("string"), 1) => As::String,
        (Some("codes"), 1 | 2) => As::Codes,
        (Some("chars"), 1 | 2) => As::Chars,
        (Some(name @ ("current_output" | "user_output" | "user_error")), 0) => {
            let output = if name == "current_output" { &mut world.output } else { world.printed() };
            output.push(format(host, context, output.column, &args[1..], Sink::Output)?);
            return Ok(true);
        }
        (Some("user_input"), 0) => {
            return Err(no_stream(host, &["permission_error", "output"], sink));
        }
        (Some(_), 0) => return Err(no_stream(host, &["existence_error"], sink)),
        _ => return Err(host.expected("output", sink)),
    };
    let text = format(host, context, 0, &args[1..], Sink::Term)?;
    let mut made = kind.term(host, &text)?;
    if let Some(&tail) = parts.get(1) {
        let items = host.items(made).0;
        made =
            items.into_iter().rfold(tail, |rest, item| host.new_compound(sym::CONS, &[item, rest]));
    }
    Ok(host.unify(parts[0], made))
}

/// `words` are the error's name, and the arguments before the last two.
fn no_stream<H: Host>(host: &mut H, words: &[&str], stream: H::Ref) -> Fault<H::Ref> {
    let names = words[1..].iter().chain(&["stream"]);
    let args: Vec<_> = names.map(|word| host.new_named(word, &[])).chain([stream]).collect();
    Fault::Formal(host.new_named(words[0], &args))
}
