//! The options of `write_term/2`. Each is heeded or refused.

use s_res_syntax::Style;
use s_res_term::{Shape, sym};

use crate::host::{Abort, Fault, Host};
use crate::meaning::Context;
use crate::text;
use crate::write::{Manner, Sink, is_variable_name, written_in};

struct Options<R> {
    manner: Manner<R>,
    lists: Option<&'static str>,
    has_full_stop: bool,
    has_newline: bool,
}

pub fn write_term<H: Host>(
    host: &mut H,
    context: Context,
    [term, list]: [H::Ref; 2],
    sink: Sink,
) -> Result<String, Fault<H::Ref>> {
    let manner = Manner::of(Style { quoted: false, ..Style::READABLE });
    let mut options = Options { manner, lists: None, has_full_stop: false, has_newline: false };
    for option in host.proper_list(list)? {
        let (name, value) = parts(host, option)?;
        options.set(host, context, &name, value)?;
    }
    let Options { mut manner, lists, has_full_stop, has_newline } = options;
    let quoted = |name| if manner.style.quoted && name == "[|]" { "'[|]'" } else { name };
    let spelled = lists.map(|name| (sym::CONS, quoted(name)));
    manner.spelled.extend(spelled);
    if lists == Some("[|]") && !manner.style.operators {
        manner.spelled.push((sym::CURLY, "{}"));
    }
    let mut text = written_in(host, context, term, &manner, sink)?;
    if has_full_stop {
        text += if text.ends_with(|c| "+-*/\\^<>=~:.?@#&$".contains(c)) { " ." } else { "." };
    }
    text.extend(if has_newline { Some('\n') } else { has_full_stop.then_some(' ') });
    Ok(text)
}

/// An option is `Name(Value)`, `Name = Value`, or the name of one that is to be true.
fn parts<H: Host>(host: &mut H, option: H::Ref) -> Result<(String, H::Ref), Fault<H::Ref>> {
    let (named, value) = match (host.shape(option), &host.arguments(option)[..]) {
        (Shape::Compound(sym::EQUAL), &[name, value]) => (name, value),
        (Shape::Compound(_), &[value]) => (option, value),
        (Shape::Atom(_), _) => (option, host.new_compound(sym::TRUE, &[])),
        _ => return Err(host.expected("option", option)),
    };
    let name = host.functor(named).ok_or_else(|| host.expected("option", named))?;
    Ok((host.store().name(name).to_owned(), value))
}

fn word<H: Host>(host: &H, term: H::Ref) -> &str {
    if let Shape::Atom(name) = host.shape(term) { host.store().name(name) } else { "" }
}

impl<R: Copy + Eq + std::hash::Hash> Options<R> {
    fn set<H: Host<Ref = R>>(
        &mut self,
        host: &mut H,
        context: Context,
        name: &str,
        value: R,
    ) -> Result<(), Fault<R>> {
        let has_hook = context.program.defines(host.store_mut().symbol("portray", 1));
        let style = &mut self.manner.style;
        let flag = match word(host, value) {
            "true" | "on" => Ok(true),
            "false" | "off" => Ok(false),
            _ => Err(host.expected("bool", value)),
        };
        match (name, word(host, value)) {
            ("quoted", _) => style.quoted = flag?,
            ("ignore_ops", _) => style.operators = !flag?,
            ("numbervars", _) => style.numbered_variables = flag?,
            ("fullstop", _) => self.has_full_stop = flag?,
            ("nl", _) => self.has_newline = flag?,
            ("dotlists", _) => self.lists = flag?.then_some("."),
            ("no_lists", _) => self.lists = flag?.then_some("[|]"),
            // A cycle is always written so that it reads back.
            ("cycles", _) => _ = flag?,
            ("portray", _) if !has_hook => style.numbered_variables |= flag?,
            ("spacing", "standard" | "next_argument") => {
                style.is_spaced = word(host, value) != "standard"
            }
            ("spacing", _) => return Err(Fault::Domain("spacing", value)),
            ("max_depth", _) => {
                let depth = u32::try_from(host.integer(value)?).ok().filter(|&depth| depth > 0);
                style.max_depth = depth.unwrap_or(u32::MAX);
            }
            ("priority", _) => {
                let priority = u16::try_from(host.integer(value)?).ok().filter(|&it| it <= 1200);
                style.priority = priority.ok_or(Fault::Domain("operator_priority", value))?;
            }
            ("variable_names", _) => self.name_variables(host, value)?,
            ("attributes", "ignore")
            | ("module", "user")
            | ("character_escapes", "true")
            | ("brace_terms" | "partial" | "portray" | "quote_non_ascii", "false") => {}
            _ => return Err(Fault::Abort(Abort::Lacking(host.store_mut().symbol(name, 1)))),
        }
        Ok(())
    }

    fn name_variables<H: Host<Ref = R>>(&mut self, host: &H, list: R) -> Result<(), Fault<R>> {
        for binding in host.proper_list(list)? {
            let pair = host.pair(binding, sym::EQUAL);
            let (name, variable) =
                pair.ok_or_else(|| host.expected("variable_assignment", binding))?;
            let text = text::atomic(host, name, "atom")?;
            if !is_variable_name(&text) {
                return Err(Fault::Domain("variable_name", name));
            }
            self.manner.names.entry(host.walk(variable)).or_insert_with(|| text.into_owned());
        }
        Ok(())
    }
}
