//! A term with bindings, as text.

use s_res_syntax::Style;
use s_res_term::{Map, Node, Numbering, Shape, Store, Symbol, Term, Var, export, sym};

use crate::host::{Fault, Host};
use crate::meaning::Context;

/// The longest text that a built-in makes.
pub(crate) const MAX_BYTES: usize = 16 << 20;

/// Where text goes. In output a variable is named by its place in memory, so that it can be known
/// again. In a term it is named by its place in the text, which every engine agrees on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sink {
    Output,
    Term,
}

/// A style, with what only a program can ask for.
pub(crate) struct Manner<R> {
    pub style: Style,
    /// By the variables, walked.
    pub names: Map<R, String>,
    /// Variables are `A`, `B` and so on, and `_` if they occur once.
    pub is_lettered: bool,
    /// Functors that lose their special syntax, each with its spelling.
    pub spelled: Vec<(Symbol, &'static str)>,
}

impl<R> Manner<R> {
    pub fn of(style: Style) -> Self {
        Self { style, names: Map::default(), is_lettered: false, spelled: Vec::new() }
    }

    pub fn canonical() -> Self {
        let plain = Self::of(Style { operators: false, ..Style::READABLE });
        Self { is_lettered: true, spelled: vec![(sym::CURLY, "{}")], ..plain }
    }
}

pub(crate) fn written<H: Host>(
    host: &mut H,
    context: Context,
    term: H::Ref,
    style: Style,
    sink: Sink,
) -> Result<String, Fault<H::Ref>> {
    written_in(host, context, term, &Manner::of(style), sink)
}

/// A cyclic term is written as `@(Term, Equations)`.
pub(crate) fn written_in<H: Host>(
    host: &mut H,
    context: Context,
    term: H::Ref,
    manner: &Manner<H::Ref>,
    sink: Sink,
) -> Result<String, Fault<H::Ref>> {
    let mut numbering = Numbering::default();
    let exported = export(host, &[term], &mut numbering);
    let term = with_equations(host.store_mut(), exported.terms[0], &exported.equations);
    let name =
        |i: usize| match (manner.names.get(&host.walk(numbering[i])), host.shape(numbering[i])) {
            (Some(name), _) => name.clone(),
            (_, Shape::Var(age)) if sink == Sink::Output => format!("_G{age}"),
            (_, Shape::Var(_)) => format!("_G{i}"),
            _ => format!("_S{i}"),
        };
    let names = match manner.is_lettered {
        true => letters(host.store(), term, numbering.len()),
        false => (0..numbering.len()).map(name).collect(),
    };
    let style = Style { max_bytes: MAX_BYTES, ..manner.style };
    let text =
        Writing { store: host.store_mut(), context, style, names }.text(term, &manner.spelled);
    if text.len() > MAX_BYTES - 4 { Err(Fault::TooLarge("text")) } else { Ok(text) }
}

fn with_equations(store: &mut Store, term: Term, equations: &[(Var, Term)]) -> Term {
    if equations.is_empty() {
        return term;
    }
    let equation = |&(var, value): &_| store.compound(sym::EQUAL, &[Term::var(var), value]);
    let equations: Vec<_> = equations.iter().map(equation).collect();
    let equations = store.list(&equations, Term::NIL);
    store.apply("@", &[term, equations])
}

fn letters(store: &Store, term: Term, width: usize) -> Vec<String> {
    let mut uses = Map::from_iter([(term, 1u8)]);
    for part in store.post_order(&[term], |part| !store.is_ground(part)).into_iter().rev() {
        let own = uses.get(&part).copied().unwrap_or(0);
        for &arg in store.args(part) {
            let count = uses.entry(arg).or_default();
            *count = count.saturating_add(own);
        }
    }
    let mut next = 0;
    let letter = |var: usize| {
        if uses.get(&Term::var(Var(var as u32))) == Some(&1) {
            return "_".to_owned();
        }
        let (round, letter) = (next / 26, char::from(b'A' + (next % 26) as u8));
        next += 1;
        if round == 0 { letter.to_string() } else { format!("{letter}{round}") }
    };
    (0..width).map(letter).collect()
}

pub(crate) fn is_variable_name(name: &str) -> bool {
    name.starts_with(|c: char| c == '_' || c.is_uppercase())
        && name.chars().all(|c| c == '_' || c.is_alphanumeric())
}

struct Writing<'a> {
    store: &'a mut Store,
    context: Context<'a>,
    style: Style,
    names: Vec<String>,
}

impl Writing<'_> {
    fn plain(&self, term: Term) -> String {
        let name = |var: Var| self.names[var.index()].as_str().into();
        self.context.dialect.write(self.store, term, self.style, &name)
    }

    /// A respelled functor is written under a name that the text does not hold, which is then replaced.
    fn text(&mut self, term: Term, spelled: &[(Symbol, &str)]) -> String {
        let text = self.plain(term);
        if spelled.is_empty() && !(self.style.numbered_variables && text.contains("$VAR")) {
            return text;
        }
        let longest = text.split(|c| c != 'q').map(str::len).max().unwrap_or(0);
        let stand_in = |i: usize| format!("{}{i}", "q".repeat(longest + 1));
        let mut images = Map::<Term, Term>::default();
        for part in self.store.post_order(&[term], |_| true) {
            let args: Vec<_> = self.store.args(part).iter().map(|arg| images[arg]).collect();
            let image = match self.store.functor(part) {
                None => part,
                Some(symbol) => match spelled.iter().position(|it| it.0 == symbol) {
                    Some(i) => self.store.apply(&stand_in(i), &args),
                    None => self.named(symbol, &args),
                },
            };
            images.insert(part, image);
        }
        let respell = |text: String, (i, it): (_, &(_, &str))| text.replace(&stand_in(i), it.1);
        spelled.iter().enumerate().fold(self.plain(images[&term]), respell)
    }

    /// `'$VAR'('Name')` becomes a variable of that name.
    fn named(&mut self, symbol: Symbol, args: &[Term]) -> Term {
        if let [arg] = *args
            && let Node::Atom(name) = self.store.node(arg)
            && self.style.numbered_variables
            && self.store.name(symbol) == "$VAR"
            && is_variable_name(self.store.name(name))
        {
            self.names.push(self.store.name(name).to_owned());
            return Term::var(Var(self.names.len() as u32 - 1));
        }
        self.store.compound(symbol, args)
    }
}
