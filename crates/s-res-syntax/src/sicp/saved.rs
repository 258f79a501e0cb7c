//! Finds the assertions and rules in a file of Scheme, without running it.

use s_res_term::{Map, Node, Set, Store, Term, sym};

use super::forms::form;

/// What a file of Scheme calls, and a data base hardly names a relation.
const SCHEME: &str = "begin cond define define-record-type define-syntax display displayln exit \
    for-each if import include lambda let let* letrec load load-option map module+ newline print \
    printf provide put query-driver-loop quote require set! unless use use-modules when write \
    write-line";

/// The first item of a list, if it is a symbol.
fn operator(store: &Store, datum: Term) -> Option<&str> {
    let [first, _] = store.args_of(datum, sym::CONS)?;
    if let Node::Atom(name) = store.node(first) { Some(store.name(name)) } else { None }
}

fn is_list(store: &Store, datum: Term) -> bool {
    store.functor(datum) == Some(sym::CONS)
}

pub fn quoted(store: &Store, datum: Term) -> Option<Term> {
    let [_, rest] = store.args_of(datum, sym::CONS)?;
    let [inner, end] = store.args_of(rest, sym::CONS)?;
    (end == Term::NIL && operator(store, datum) == Some("quote")).then_some(inner)
}

/// Whether it says by its own shape that it belongs in the data base.
fn is_entry(store: &Store, datum: Term) -> bool {
    matches!(operator(store, datum), Some("rule" | "assert!"))
        && store.items(datum).0.get(1).is_some_and(|&inner| is_list(store, inner))
}

/// Whether the procedure of this name puts its argument into the data base.
fn adds(name: &str) -> bool {
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    let is_test = name.starts_with("assert-") || name == "assert" || has(&["check", "test"]);
    let is_about_data = has(&["assert", "rule", "fact", "data-base", "database", "-db", "db-"]);
    !is_test && is_about_data && !name.ends_with('?') && !has(&["quer", "fetch", "get-", "factor"])
}

/// Whether only a Scheme program would hold this.
fn is_plainly_code(store: &Store, datum: Term) -> bool {
    let Some(name) = operator(store, datum) else { return false };
    let args = || store.items(datum).0.split_off(1);
    let quotes_entry = |arg| {
        quoted(store, arg).is_some_and(|inner| {
            is_list(store, inner)
                && (adds(name)
                    || is_entry(store, inner)
                    || store.items(inner).0.iter().any(|&item| is_entry(store, item)))
        })
    };
    match name {
        "rule" | "assert!" | "and" | "or" | "not" | "lisp-value" => false,
        "query-driver-loop" => true,
        "define" | "quote" | "for-each" | "begin" => args().iter().any(|&it| is_list(store, it)),
        "load" | "require" | "include" => matches!(args()[..], [it] if store.functor(it).is_none()),
        _ => args().into_iter().any(quotes_entry),
    }
}

/// What is known of a file that holds Scheme.
pub struct Scheme {
    defined: Set<Term>,
    /// The procedures without parameters that nothing has called yet.
    uncalled: Map<Term, Term>,
}

impl Scheme {
    /// `None` if the file is nothing but a data base.
    pub fn of(store: &Store, data: impl Iterator<Item = Term> + Clone) -> Option<Self> {
        data.clone().find(|&datum| is_plainly_code(store, datum))?;
        let mut scheme = Self { defined: Set::default(), uncalled: Map::default() };
        for datum in data.filter(|&datum| operator(store, datum) == Some("define")) {
            let Some(&header) = store.items(datum).0.get(1) else { continue };
            let Some([name, parameters]) = store.args_of(header, sym::CONS) else { continue };
            scheme.defined.insert(name);
            scheme.uncalled.extend((parameters == Term::NIL).then_some((name, datum)));
        }
        Some(scheme)
    }

    pub fn is_code(&self, store: &Store, datum: Term) -> bool {
        let Some(name) = operator(store, datum) else { return !is_list(store, datum) };
        let (items, _) = store.items(datum);
        let calls_quoting = |&item: &Term| {
            quoted(store, item).is_some()
                || store.items(item).0.iter().any(|&inner| quoted(store, inner).is_some())
        };
        !matches!(name, "rule" | "assert!")
            && (SCHEME.split_whitespace().any(|known| known == name)
                || self.defined.contains(&items[0])
                || (items.len() == 1 && name.contains(['-', '!']))
                || (items.len() == 2
                    && adds(name)
                    && !is_list(store, items[1])
                    && name.contains('-'))
                || items.iter().any(calls_quoting))
    }

    /// The definition of the procedure that this calls, the first time that it is called.
    pub fn called(&mut self, store: &Store, datum: Term) -> Option<Term> {
        let [name, rest] = store.args_of(datum, sym::CONS)?;
        self.uncalled.remove(&name).filter(|_| rest == Term::NIL)
    }
}

/// What the code around a quotation does with it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Use {
    Unknown,
    /// It gets a name, as a data base does.
    Named,
    Added,
}

/// The assertions and rules that `code` quotes, in order. A procedure's body counts if it `is_called`.
pub fn entries(store: &Store, code: Term, is_called: bool) -> Vec<Term> {
    let (mut stack, mut found) = (vec![(code, Use::Unknown)], Vec::new());
    while let Some((datum, usage)) = stack.pop() {
        if let Some(inner) = quoted(store, datum) {
            found.extend(in_quotation(store, inner, usage));
            continue;
        }
        let Some((name, args)) = form(store, datum) else {
            stack.extend(store.items(datum).0.into_iter().rev().map(|item| (item, usage)));
            continue;
        };
        let is_procedure = args.first().is_some_and(|&header| is_list(store, header));
        let inner = match name {
            "define" if is_procedure && !(is_called && datum == code) => continue,
            "lambda" | "define-syntax" | "if" | "cond" | "when" | "unless" => continue,
            "define" if is_procedure => Use::Unknown,
            "define" | "set!" => Use::Named,
            "list" | "append" | "cons" | "query-syntax-process" => usage,
            "for-each" | "map" if args.first().is_some_and(|&it| mentions_adding(store, it)) => {
                Use::Added
            }
            _ if adds(name) => Use::Added,
            _ => Use::Unknown,
        };
        stack.extend(args.into_iter().rev().map(|arg| (arg, inner)));
    }
    found
}

fn mentions_adding(store: &Store, procedure: Term) -> bool {
    let parts = store.post_order(&[procedure], |_| true);
    parts.into_iter().filter_map(|part| store.functor(part)).any(|name| adds(store.name(name)))
}

fn in_quotation(store: &Store, datum: Term, usage: Use) -> Vec<Term> {
    let (items, _) = store.items(datum);
    let has =
        |name| items.iter().any(|&it| is_entry(store, it) && operator(store, it) == Some(name));
    let are_lists = items.iter().all(|&item| is_list(store, item));
    let mut found = match usage {
        _ if is_entry(store, datum) => vec![datum],
        // It is input for the driver loop, to which all else is a query.
        _ if has("assert!") => items.into_iter().filter(|&it| is_entry(store, it)).collect(),
        _ if are_lists && (usage != Use::Unknown || has("rule")) => items,
        Use::Added if is_list(store, datum) => vec![datum],
        _ => Vec::new(),
    };
    found.retain(|&it| !is_computed(store, it) && (is_entry(store, it) || store.is_ground(it)));
    found
}

/// Whether a part of a quasi-quotation is unquoted.
fn is_computed(store: &Store, datum: Term) -> bool {
    let parts = store.post_order(&[datum], |_| true);
    parts.into_iter().filter_map(|it| store.functor(it)).any(|it| store.name(it).starts_with(','))
}
