//! Words the errors that a program raises.

use s_res_builtin::Abort;
use s_res_report::Message;
use s_res_syntax::{Dialect, Syntax};
use s_res_term::{Node, Store, Term, sym};

use crate::loaded::Loaded;
use crate::printer::{Detail, Printer};
use crate::stop::stop;

const LISP_PREDICATES: &str = "it knows = < > <= >= zero? positive? negative? even? odd? number? integer? symbol? string? null? pair? \
    list? eq? eqv? equal? member memq, and string=? string<? symbol<? and their kin";

pub(crate) fn uncaught(store: &Store, dialect: &Dialect, ball: Term) -> Message {
    let (printer, ball) = (
        Printer::new(dialect, Detail::Brief),
        store.args_of::<3>(ball, sym::CLOSED).map_or(ball, |parts| parts[0]),
    );
    let (text, name) = (
        |term| printer.brief(store, term),
        |term| store.functor(term).map_or("", |symbol| store.name(symbol)),
    );
    let unknown = || Message::error(format!("nothing catches the exception {}", text(ball)));
    let Some([formal, context]) = store.args_of(ball, sym::ERROR) else { return unknown() };
    let culprit =
        store.subtree(context, &[0]).and_then(|indicator| store.args_of(indicator, sym::SLASH));
    let within = match culprit {
        Some([predicate, _]) if name(predicate) == "$lisp" => " in lisp-value".to_owned(),
        // A helper of the library is named for the predicate that it serves, but has another arity.
        Some([predicate, _])
            if ["$retract", "$retractall", "$dynamic"].contains(&name(predicate)) =>
        {
            format!(" in {}/1", &name(predicate)[1..])
        }
        Some([predicate, _]) if name(predicate) == "$referred" => " in clause/3".to_owned(),
        Some([predicate, arity]) if dialect.syntax != Syntax::Sicp => {
            format!(" in {}/{}", name(predicate).trim_start_matches('$'), text(arity))
        }
        _ => String::new(),
    };
    let (what, hint) = match (name(formal), store.args(formal)) {
        ("instantiation_error", []) => (
            "instantiation error".to_owned(),
            "a variable has no value yet; bind it in an earlier literal".to_owned(),
        ),
        ("type_error", &[kind, found]) if name(kind) == "evaluable" => {
            ("type error".to_owned(), format!("{} is not an arithmetic function", text(found)))
        }
        ("domain_error", &[kind, found]) if name(kind) == "lisp_predicate" => {
            return Message::error(format!(
                "lisp-value has no predicate {} with these arguments",
                text(found)
            ))
            .hint(LISP_PREDICATES);
        }
        ("type_error", &[kind, found])
            if name(kind) == "list" && matches!(store.node(found), Node::Str(_)) =>
        {
            (
                "type error".to_owned(),
                "text in double quotes is a string; `text` in back quotes is a list of codes"
                    .to_owned(),
            )
        }
        ("permission_error", &[_, kind, predicate]) if name(kind) == "static_procedure" => (
            "permission error".to_owned(),
            format!("{} is built in, or lacks a `:- dynamic` declaration", text(predicate)),
        ),
        ("format", &[kind]) => {
            return Message::error(format!("bad template{within}: {}", name(kind)));
        }
        (error @ ("type_error" | "domain_error"), &[kind, found]) => {
            (error.replace('_', " "), format!("expected {}, found {}", text(kind), text(found)))
        }
        ("resource_error", &[kind]) => (
            format!("the {} is too large", name(kind)),
            "integers may have 2^24 bits, texts 16 MiB, and terms 2^24 arguments".to_owned(),
        ),
        (error @ ("evaluation_error" | "syntax_error"), &[kind]) => {
            (error.replace('_', " "), name(kind).replace('_', " "))
        }
        _ => return unknown(),
    };
    let term =
        if dialect.syntax == Syntax::Sicp { String::new() } else { format!(": {}", text(formal)) };
    Message::error(format!("{what}{within}{term}")).hint(hint)
}

/// Whether a message comes from [`refused`], and so is no fault of the program's.
pub(crate) fn is_refusal(message: &Message) -> bool {
    message.text.starts_with("the goal ")
}

/// For a goal that reaches what s-res lacks or did not load.
pub(crate) fn refused(store: &Store, loaded: &Loaded, abort: Abort) -> Message {
    let (context, name) = (loaded.context(), |symbol| loaded.dialect.indicator(store, symbol));
    let predicate = match abort {
        Abort::Lacking(predicate) => predicate,
        Abort::Function(function) => {
            let text = format!(
                "the goal reaches the arithmetic function {}, which s-res does not have",
                name(function)
            );
            return Message::error(text)
                .hint("the manual lists those that it has, under built-ins");
        }
        Abort::Unchangeable(predicate) => {
            return Message::error(format!("the goal changes the clauses of {}, which s-res cannot do", name(predicate)))
                .hint("declare it `:- dynamic`; it cannot be tabled or coinductive, or stand beside a variable head");
        }
        Abort::Hiding(predicate) => {
            let text = format!(
                "the goal reaches {}, which may hide a predicate of `user`",
                name(predicate)
            );
            return Message::error(text)
                .hint("declare it `:- dynamic` in its module, or write `user:` before it to mean the other");
        }
        Abort::Rewritten(predicate) => {
            let text = format!(
                "the goal reads or changes the clauses of {}, which s-res cannot do",
                name(predicate)
            );
            return Message::error(text).hint(
                "`=>` rules, and the clauses of a table with modes, can only be loaded and called",
            );
        }
        Abort::Mutation => {
            return Message::error("the goal reaches a setarg that s-res cannot do as SWI-Prolog does").hint(
                "a value that lasts must be ground, no term may come to hold itself, and none may be read from a global variable",
            );
        }
        Abort::Unnamed => {
            return Message::error(
                "the goal reaches a built-in that must be named in the program's text",
            )
            .hint("freeze, when and setup_call_cleanup cannot be made up from text");
        }
        Abort::Effect | Abort::Waiting => {
            return Message::error(
                "the goal reaches a change of state, which only `derive` and `trace` follow",
            );
        }
        Abort::Limit(limit) => return Message::error(stop(limit).advice().unwrap_or_default()),
    };
    if let Some(span) = context.unloaded(store, predicate) {
        let (line, file) =
            (loaded.source.line_of(span.start), loaded.source.other_file(span.start));
        let text = format!(
            "the goal reaches {}, which the directive on line {line}{} may define, and that was passed over",
            name(predicate),
            file.map_or_else(String::new, |file| format!(" of {file}"))
        );
        return Message::error(text)
            .hint("if that is an initialization, which never runs, put its goal first in yours");
    }
    let own = match store.name(predicate) {
        "halt" => {
            Some("a proof cannot end the process: leave it out, or ask for the goal before it")
        }
        "\\=" => Some("it would wake a waiting goal here; write `\\+ A = B` in its place"),
        "nb_setval" | "recorda" | "recordz" => {
            Some("it would store a term with constraints on its variables")
        }
        _ => None,
    };
    let hint = "s-res leaves out the shell, the network, threads and files, and the libraries that the manual \
        does not list; a program may define the predicate itself";
    Message::error(format!("the goal reaches {}, which is outside the calculus", name(predicate)))
        .hint(own.unwrap_or(hint))
}
