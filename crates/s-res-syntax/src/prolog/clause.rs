//! Terms to clauses.

use s_res_term::{Clause, Span, Store, Symbol, Term, sym};

use super::grammar::{grammar_rule, qualified};
use super::hints::COMMA_FOR_STOP;
use crate::{Diagnostic, Diagnostics, Scope};

const GRAMMAR_HINT: &str =
    "its head is a name with or without arguments, and its terminals stand in proper lists";

/// A term that a full stop ends.
pub struct Sentence {
    pub term: Term,
    pub scope: Scope,
    pub span: Span,
}

/// A clause as it is written.
pub struct Written {
    pub clause: Clause,
    /// The modules that are named for its head, and for its body.
    pub modules: [Option<Symbol>; 2],
    /// It is a `=>` rule.
    pub is_single_sided: bool,
}

impl Sentence {
    /// The goal of a directive or a query.
    pub fn directive(&self, store: &Store) -> Option<Term> {
        let args = |symbol| store.args_of::<1>(self.term, symbol);
        args(sym::DIRECTIVE).or(args(sym::QUERY)).map(|[goal]| goal)
    }

    /// What is only odd about it goes into `problems`.
    pub fn clause(
        self,
        store: &mut Store,
        problems: &mut Diagnostics,
    ) -> Result<Written, Diagnostic> {
        let Self { term, mut scope, span } = self;
        let (outer, term) =
            if is_split_neck(store, term) { (None, term) } else { qualified(store, term) };
        let neck = store.functor(term).filter(|&root| {
            matches!(root, sym::NECK | sym::GRAMMAR)
                || (store.arity(root) == 2 && store.name(root) == "=>")
        });
        let (inner, head) = neck.map_or((None, term), |_| qualified(store, store.args(term)[0]));
        let (head, body) = match neck.map(|neck| (neck, store.args(term)[1])) {
            None => (head, None),
            Some((sym::NECK, body)) => (head, Some(body)),
            Some((sym::GRAMMAR, body)) => grammar_rule(store, head, body, &mut scope)
                .map(|(head, body)| (head, Some(body)))
                .ok_or_else(|| {
                    Diagnostic::error(span, "this is not a grammar rule", GRAMMAR_HINT)
                })?,
            Some((_, body)) => single_sided(store, head, body, &mut scope),
        };
        if let Some(parts) = store.args_of::<2>(head, sym::AND)
            && parts.iter().any(|part| part.as_var().is_none())
        {
            let message = "a clause cannot have a comma in its head";
            return Err(Diagnostic::error(span, message, COMMA_FOR_STOP));
        }
        if body.is_none() && (store.functor(head) == Some(sym::IF) || is_split_neck(store, head)) {
            let hint = "a rule is written `Head :- Body.`, and a grammar rule `Head --> Body.`";
            let message = "this is read as a fact, and not as a rule";
            problems.push(Diagnostic::warning(span, message, hint));
        }
        warn_of_singletons(store, &scope, problems);
        let body = body.map(|body| normal_body(store, body));
        Ok(Written {
            clause: scope.clause(store, head, body, span),
            modules: [inner.or(outer), outer],
            is_single_sided: neck.is_some_and(|neck| !matches!(neck, sym::NECK | sym::GRAMMAR)),
        })
    }
}

fn warn_of_singletons(store: &Store, scope: &Scope, problems: &mut Diagnostics) {
    for (name, span) in scope.singletons().filter(|(name, _)| !store.name(*name).starts_with('_')) {
        let name = store.name(name);
        let hint = format!("check its spelling, or write `_{name}` if that is meant");
        let message = format!("the variable `{name}` is used only once");
        problems.push(Diagnostic::warning(span, message, hint));
    }
}

/// `Head, Guard => Body` commits once the call is an instance of its head, and its guard holds.
fn single_sided(
    store: &mut Store,
    head: Term,
    body: Term,
    scope: &mut Scope,
) -> (Term, Option<Term>) {
    let (pattern, guard) =
        store.args_of(head, sym::AND).map_or((head, None), |[head, guard]| (head, Some(guard)));
    let Some(symbol) = store.functor(pattern) else { return (head, Some(body)) };
    let pattern = guard.map_or(pattern, |guard| with_leading_equations(store, pattern, guard));
    let name = store.symbol("A", 0);
    let args: Vec<_> = (0..store.arity(symbol)).map(|_| Term::var(scope.unnamed(name))).collect();
    let call = store.compound(symbol, &args);
    let matching = [
        store.apply("subsumes_term", &[pattern, call]),
        store.compound(sym::EQUAL, &[pattern, call]),
    ];
    let goals: Vec<_> =
        matching.into_iter().chain(guard).chain([Term::atom(sym::CUT), body]).collect();
    (call, store.chain(sym::AND, &goals))
}

/// A guard that starts with `Argument = Term` only matches, as if the head had that term.
fn with_leading_equations(store: &mut Store, mut head: Term, guard: Term) -> Term {
    for literal in store.operands(guard, sym::AND) {
        let Some([a, b]) = store.args_of(literal, sym::EQUAL) else { break };
        let fits = |&(argument, value): &(Term, Term)| {
            argument.as_var().is_some_and(|it| !store.variables(&[value]).contains(&it))
                && value.as_var().is_none()
                && store.args(head).contains(&argument)
        };
        let Some((argument, value)) = [(a, b), (b, a)].into_iter().find(fits) else { break };
        head = store.rebuild(head, |_, part| (part == argument).then_some(value));
    }
    head
}

/// A body as it is run.
pub fn normal_body(store: &mut Store, body: Term) -> Term {
    let body = without_bars(store, body);
    with_bare_cuts(store, body)
}

fn is_transparent(store: &Store, goal: Term) -> bool {
    matches!(store.functor(goal), Some(sym::AND | sym::OR | sym::IF | sym::SOFT_IF))
}

/// A cut reaches through `Module:`, so where there is one the module goes to each goal beside it.
fn with_bare_cuts(store: &mut Store, body: Term) -> Term {
    let cut = Term::atom(sym::CUT);
    let leaves = |store: &Store, goal| store.post_order(&[goal], |it| is_transparent(store, it));
    if leaves(store, body).iter().all(|&goal| qualified(store, goal).0.is_none()) {
        return body;
    }
    store.rebuild(body, |store, goal| match qualified(store, goal) {
        (None, _) if is_transparent(store, goal) => None,
        (Some(module), inner) if leaves(store, inner).contains(&cut) => {
            Some(store.rebuild(inner, |store, part| match part {
                _ if is_transparent(store, part) => None,
                _ if part == cut => Some(cut),
                _ => Some(store.compound(sym::COLON, &[Term::atom(module), part])),
            }))
        }
        _ => Some(goal),
    })
}

/// Between goals, a bar is a semicolon.
fn without_bars(store: &mut Store, body: Term) -> Term {
    let is_control = |store: &Store, term| {
        is_transparent(store, term) || matches!(store.functor(term), Some(sym::NOT | sym::BAR))
    };
    let parts = store.post_order(&[body], |term| is_control(store, term));
    if parts.iter().all(|&part| store.functor(part) != Some(sym::BAR)) {
        return body;
    }
    let mut done = s_res_term::Map::default();
    for part in parts {
        let new = match store.functor(part).filter(|_| is_control(store, part)) {
            Some(root) => {
                let args: Vec<_> = store.args(part).iter().map(|arg| done[arg]).collect();
                store.compound(if root == sym::BAR { sym::OR } else { root }, &args)
            }
            None => part,
        };
        done.insert(part, new);
    }
    done[&body]
}

/// `Head : - Body`, with a space in the neck.
fn is_split_neck(store: &Store, term: Term) -> bool {
    let is_negated = |rest| store.functor(rest).is_some_and(|symbol| store.name(symbol) == "-");
    store.args_of(term, sym::COLON).is_some_and(|[_, rest]| is_negated(rest))
}
