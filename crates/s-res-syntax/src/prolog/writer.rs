//! Terms to text, as `writeq` writes them.

use std::borrow::Cow;
use std::fmt::Write;

use s_res_term::{Node, Store, Symbol, Term, Var, sym};

use super::lexer::{is_symbol_char, is_word_char, starts_variable};
use super::operators::{Operator, Uses};
use crate::text::{cut_off, quoted};
use crate::{Dialect, Style, Syntax};

const ARGUMENT: u16 = 999;

enum Task {
    Term(Term, u16),
    /// An operand: an atom that is an operator needs brackets here.
    Operand(Term, u16),
    Text(&'static str),
    Infix(Symbol),
    Name(Symbol),
    /// The arguments of a term, from this one on.
    Arguments(Term, usize),
    ListRest(Term),
}

struct Writer<'a, 'n> {
    store: &'a Store,
    dialect: &'a Dialect,
    style: Style,
    name: &'a dyn Fn(Var) -> Cow<'n, str>,
    out: String,
    /// Each with the depth of the term that it is a part of.
    tasks: Vec<(Task, u32)>,
    depth: u32,
    /// A bracket here would be read as part of the prefix operator before it; `true` if a digit would too.
    after_prefix: Option<bool>,
}

pub fn write<'n>(
    store: &Store,
    dialect: &Dialect,
    term: Term,
    style: Style,
    name: &dyn Fn(Var) -> Cow<'n, str>,
) -> String {
    let mut writer = Writer {
        store,
        dialect,
        style,
        name,
        out: String::new(),
        tasks: Vec::new(),
        depth: 1,
        after_prefix: None,
    };
    writer.term(term, style.priority);
    while !cut_off(&mut writer.out, style.max_bytes)
        && let Some((task, depth)) = writer.tasks.pop()
    {
        writer.depth = depth;
        writer.perform(task);
    }
    writer.out
}

impl Writer<'_, '_> {
    /// The last of `tasks` is next.
    fn then<const N: usize>(&mut self, tasks: [Task; N]) {
        let is_deeper = |task: &Task| !matches!(task, Task::Arguments(..));
        let depth = |task: &Task| self.depth.saturating_add(is_deeper(task).into());
        self.tasks
            .extend(tasks.map(|task| (depth(&task), task)).map(|(depth, task)| (task, depth)));
    }

    fn comma(&self) -> &'static str {
        if self.style.is_spaced { ", " } else { "," }
    }

    fn perform(&mut self, task: Task) {
        match task {
            Task::Operand(term, _) if matches!(self.store.node(term), Node::Atom(a) if self.needs_brackets(a)) =>
            {
                self.bracket();
                self.term(term, 0);
            }
            Task::Term(term, priority) | Task::Operand(term, priority) => self.term(term, priority),
            Task::Text(text) => self.out.push_str(text),
            Task::Name(name) => self.atom(name),
            Task::Infix(sym::AND) => self.out.push_str(self.comma()),
            Task::Infix(sym::BAR) => self.out.push('|'),
            Task::Infix(name) if self.store.name(name).starts_with(is_word_char) => {
                // What a program prints is as tight as SWI-Prolog's.
                self.out.extend((!self.style.numbered_variables).then_some(' '));
                self.atom(name);
                self.out.push(' ');
            }
            Task::Infix(name) => self.atom(name),
            Task::Arguments(term, index) => self.argument(term, index),
            Task::ListRest(Term::NIL) => self.out.push(']'),
            Task::ListRest(rest) => match self.store.args_of(rest, sym::CONS) {
                Some(_) if self.depth >= self.style.max_depth => self.out.push_str("|...]"),
                Some([item, rest]) => self.then([
                    Task::ListRest(rest),
                    Task::Term(item, ARGUMENT),
                    Task::Text(self.comma()),
                ]),
                None => self.then([Task::Text("]"), Task::Term(rest, ARGUMENT), Task::Text("|")]),
            },
        }
    }

    fn uses(&self, name: Symbol) -> Uses {
        if self.style.operators { self.dialect.operators.get(name) } else { Uses::default() }
    }

    /// As an operand. SWI-Prolog has `.` as an operator.
    fn needs_brackets(&self, atom: Symbol) -> bool {
        self.uses(atom).any() || (self.style.operators && self.store.name(atom) == ".")
    }

    fn term(&mut self, term: Term, priority: u16) {
        match self.store.node(term) {
            _ if self.depth > self.style.max_depth => self.token("..."),
            Node::Var(var) => self.token(&(self.name)(var)),
            Node::Atom(name) => self.atom(name),
            Node::Int(value) => {
                self.separate(if value < 0 { '-' } else { '0' });
                let _ = write!(self.out, "{value}");
            }
            Node::Number(number) => self.token(&number.to_string()),
            Node::Str(text) if self.style.quoted => {
                self.token(&quoted(self.store.name(text), '"', '\\'))
            }
            Node::Str(text) => self.token(self.store.name(text)),
            Node::Compound(sym::CONS, &[item, rest]) => {
                self.token("[");
                self.then([Task::ListRest(rest), Task::Term(item, ARGUMENT)]);
            }
            Node::Compound(sym::CURLY, &[inside]) => {
                self.token("{");
                self.then([Task::Text("}"), Task::Term(inside, 1200)]);
            }
            Node::Compound(symbol, args) => self.compound(term, symbol, args, priority),
        }
    }

    fn compound(&mut self, term: Term, symbol: Symbol, args: &[Term], priority: u16) {
        match (args, self.uses(symbol), self.store.node(args[0])) {
            ([_], _, Node::Int(n @ 0..))
                if self.style.numbered_variables && self.store.name(symbol) == "$VAR" =>
            {
                let round = if n < 26 { String::new() } else { (n / 26).to_string() };
                self.token(&format!("{}{round}", char::from(b'A' + (n % 26) as u8)));
            }
            (&[left, right], Uses { infix: Some(op), .. }, _) => {
                self.bracket_above(op, priority);
                self.then([
                    Task::Operand(right, op.right),
                    Task::Infix(symbol),
                    self.left_operand(left, op),
                ]);
            }
            (&[operand], Uses { prefix: Some(op), .. }, _) => {
                self.bracket_above(op, priority);
                self.atom(symbol);
                self.after_prefix = Some(matches!(self.store.name(symbol), "-" | "+"));
                self.then([Task::Operand(operand, op.right)]);
            }
            (&[operand], Uses { postfix: Some(op), prefix: None, infix: None }, _) => {
                self.bracket_above(op, priority);
                self.then([Task::Name(symbol), self.left_operand(operand, op)]);
            }
            _ => {
                match self.store.name(symbol) {
                    name @ ("[]" | "{}") if self.style.quoted => {
                        self.token(&quoted(name, '\'', '\\'))
                    }
                    _ => self.atom(symbol),
                }
                self.argument(term, 0);
            }
        }
    }

    /// In `(a or b)+c`, with both operators of one priority, the `xfy` one would take the rest as its own.
    fn left_operand(&self, operand: Term, outer: Operator) -> Task {
        let uses = self.store.functor(operand).map_or_else(Uses::default, |name| self.uses(name));
        let inner = match self.store.args(operand) {
            [_] => uses.prefix,
            [_, _] => uses.infix,
            _ => None,
        };
        let takes_rest = inner.is_some_and(|inner| inner.right >= outer.priority);
        Task::Operand(operand, if takes_rest { outer.priority - 1 } else { outer.left })
    }

    fn argument(&mut self, term: Term, index: usize) {
        let Some(&arg) = self.store.args(term).get(index) else { return self.out.push(')') };
        self.out.push_str(if index == 0 { "(" } else { self.comma() });
        self.then([Task::Arguments(term, index + 1), Task::Term(arg, ARGUMENT)]);
    }

    fn bracket_above(&mut self, operator: Operator, priority: u16) {
        if operator.priority > priority {
            self.bracket();
        }
    }

    fn bracket(&mut self) {
        self.token("(");
        self.then([Task::Text(")")]);
    }

    fn atom(&mut self, name: Symbol) {
        let name = self.store.name(name);
        if self.style.quoted && !self.is_bare(name) {
            self.token(&quoted(name, '\'', '\\'));
        } else {
            self.token(name);
        }
    }

    fn is_bare(&self, name: &str) -> bool {
        let word = name.starts_with(|c: char| !starts_variable(c) && !c.is_ascii_digit())
            && name.chars().all(is_word_char);
        let stop = name == "." || (self.dialect.syntax == Syntax::Coalp && name.starts_with('.'));
        let symbolic = || {
            !name.is_empty() && !stop && !name.starts_with("/*") && name.chars().all(is_symbol_char)
        };
        word || matches!(name, "[]" | "{}" | "!" | ";") || symbolic()
    }

    fn token(&mut self, text: &str) {
        if let Some(first) = text.chars().next() {
            self.separate(first);
        }
        self.out.push_str(text);
    }

    /// Keeps the next token from running into the last.
    fn separate(&mut self, next: char) {
        let after_prefix = std::mem::take(&mut self.after_prefix);
        let Some(last) = self.out.chars().next_back() else { return };
        let joins = (is_word_char(last) && (is_word_char(next) || next == '\''))
            || (is_symbol_char(next) && is_symbol_char(last))
            || (last == '\'' && next == '\'');
        if joins || after_prefix.is_some_and(|sign| next == '(' || (sign && next.is_ascii_digit()))
        {
            self.out.push(' ');
        }
    }
}
