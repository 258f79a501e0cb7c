//! Terms to S-expressions.

use std::borrow::Cow;

use s_res_term::{Node, Store, Symbol, Term, Var, sym};

use super::reader::{is_delimiter, number};
use crate::Style;
use crate::text::{cut_off, quoted};

enum Task {
    Term(Term),
    /// What follows the first item of a list.
    Rest(Term),
    Text(&'static str),
}

pub fn write<'n>(
    store: &Store,
    term: Term,
    style: Style,
    name: &dyn Fn(Var) -> Cow<'n, str>,
) -> String {
    let (mut out, mut tasks) = (String::new(), vec![Task::Term(term)]);
    while !cut_off(&mut out, style.max_bytes)
        && let Some(task) = tasks.pop()
    {
        match task {
            Task::Text(text) => out.push_str(text),
            Task::Rest(Term::NIL) => out.push(')'),
            Task::Rest(rest) => match store.args_of(rest, sym::CONS) {
                Some([item, rest]) => {
                    tasks.extend([Task::Rest(rest), Task::Term(item), Task::Text(" ")])
                }
                None => tasks.extend([Task::Text(")"), Task::Term(rest), Task::Text(" . ")]),
            },
            Task::Term(term) => match store.node(term) {
                Node::Var(var) => out.push_str(&name(var)),
                Node::Atom(symbol) => out.push_str(&word(store, symbol)),
                Node::Int(value) => out.push_str(&value.to_string()),
                Node::Number(number) => out.push_str(&number.to_string()),
                Node::Str(text) => out.push_str(&quoted(store.name(text), '"', ';')),
                Node::Compound(symbol, args) => {
                    out.push('(');
                    form(store, term, symbol, args, &mut out, &mut tasks);
                }
            },
        }
    }
    out
}

fn form(
    store: &Store,
    term: Term,
    symbol: Symbol,
    args: &[Term],
    out: &mut String,
    tasks: &mut Vec<Task>,
) {
    let (name, items) = match symbol {
        sym::CONS => return tasks.extend([Task::Rest(args[1]), Task::Term(args[0])]),
        sym::LISP_VALUE => return tasks.extend([Task::Rest(args[0]), Task::Text("lisp-value")]),
        sym::AND => ("and".into(), store.operands(term, symbol)),
        sym::OR => ("or".into(), store.operands(term, symbol)),
        sym::UNLESS => ("not".into(), args.to_vec()),
        sym::UNIQUE => ("unique".into(), args.to_vec()),
        sym::ACCUMULATE => {
            (word(store, store.functor(args[0]).unwrap_or(symbol)), args[1..].to_vec())
        }
        _ => (word(store, symbol), args.to_vec()),
    };
    out.push_str(&name);
    tasks.push(Task::Text(")"));
    let is_query = |position| {
        matches!(symbol, sym::AND | sym::OR | sym::UNLESS | sym::UNIQUE) || position == 2
    };
    for (position, &item) in items.iter().enumerate().rev() {
        let task = match store.node(item) {
            Node::Atom(sym::TRUE) if is_query(position) => Task::Text("(always-true)"),
            Node::Atom(sym::FAIL) if is_query(position) => Task::Text("(or)"),
            _ => Task::Term(item),
        };
        tasks.extend([task, Task::Text(" ")]);
    }
}

fn word(store: &Store, symbol: Symbol) -> Cow<'_, str> {
    let name = store.name(symbol);
    let special =
        name.len() > 1 && ["?", "#lang", "#!"].iter().any(|start| name.starts_with(start));
    match name {
        "[]" => "()".into(),
        "" | "." => quoted(name, '|', ';').into(),
        _ if special
            || name.starts_with(['\'', '`'])
            || name.starts_with("#\\")
            || name.contains(is_delimiter)
            || number(name).is_some() =>
        {
            quoted(name, '|', ';').into()
        }
        _ => name.into(),
    }
}
