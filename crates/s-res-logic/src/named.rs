//! Which goals a meta-call could come to, if nothing is known of its closure: those whose names
//! the program holds as data.

use s_res_body::{Form, lower_stored, walk};
use s_res_builtin::{Builtin, Context, Meaning, Namespace};
use s_res_term::{Set, Store, Symbol, Term, sym};

/// The most arguments that `call/N` adds to a closure.
const MAX_EXTRA: usize = 7;

/// `None` if it could be any, because the program makes names from text or reads its own clauses.
pub fn named_goals(store: &mut Store, context: Context, goal: &[Term]) -> Option<Vec<Symbol>> {
    let clauses = || context.program.active().map(|(_, clause)| clause);
    let mut data: Vec<_> = clauses().flat_map(|clause| store.args(clause.head)).copied().collect();
    let mut stack: Vec<_> =
        clauses().flat_map(|clause| &clause.body).chain(goal).copied().collect();
    let (mut seen, mut reads_clauses) = (Set::default(), false);
    let bodies = stack.clone();
    while let Some(literal) = stack.pop() {
        if !seen.insert(literal) {
            continue;
        }
        match lower_stored(store, context, (literal, Namespace::Program), &mut 0) {
            Form::And(..) | Form::Or(..) | Form::If { .. } | Form::Not(_) => {
                stack.extend(store.args(literal))
            }
            _ if makes_names(store, context, store.functor(literal)) => return None,
            _ => {
                reads_clauses |= store.functor(literal).is_some_and(|it| reflects(store, it));
                data.extend(store.args(literal));
            }
        }
    }
    let names = |store: &Store, data: &[Term]| -> Set<Symbol> {
        store
            .post_order(data, |_| true)
            .into_iter()
            .filter_map(|term| store.functor(term))
            .collect()
    };
    if reads_clauses || names(store, &data).into_iter().any(|name| reflects(store, name)) {
        data.extend(bodies);
        data.extend(clauses().map(|clause| clause.head));
    }
    let all = callable(store, context, names(store, &data));
    (!all.iter().any(|&symbol| makes_names(store, context, Some(symbol)))).then_some(all)
}

/// Whether a run may call a name that the program's text does not hold.
pub fn may_call_unnamed(store: &mut Store, context: Context, goal: &[Term]) -> bool {
    let bodies = context.program.active().flat_map(|(_, clause)| &clause.body);
    let literals: Vec<_> = bodies.chain(goal).copied().collect();
    let width = context.program.clauses().iter().map(|it| it.width()).max().unwrap_or(0);
    let fresh = goal.iter().map(|&it| store.width(it)).fold(width, u32::max);
    let walked = walk(store, context, &literals, fresh);
    walked.into_iter().any(|it| calls_data(store, context, it))
        && named_goals(store, context, goal).is_none()
}

fn calls_data(store: &Store, context: Context, (literal, is_open): (Term, bool)) -> bool {
    let may_be_rule = |&clause: &Term| store.functor(clause).is_none_or(|it| it == sym::NECK);
    match context.meaning_of(store, literal) {
        Meaning::Defined => literal.as_var().is_some(),
        Meaning::Builtin(Builtin::Effect(_)) => store.args(literal).iter().any(may_be_rule),
        _ => is_open,
    }
}

/// The predicates with one of these names. `=..` and `functor` can give a name any arity.
fn callable(store: &mut Store, context: Context, names: Set<Symbol>) -> Vec<Symbol> {
    let spelled: Set<_> = names.iter().map(|&name| store.name(name)).collect();
    let known = context.program.predicates().into_iter().chain(context.provided());
    let mut all: Vec<_> = known.filter(|&symbol| spelled.contains(store.name(symbol))).collect();
    // A large table of facts names too much to ask about each name's every arity.
    for &name in names.iter().filter(|_| names.len() < 10_000) {
        let arities = store.arity(name)..=store.arity(name) + MAX_EXTRA;
        let extended: Vec<_> = arities.map(|arity| store.with_arity(name, arity)).collect();
        let is_lacking = |&symbol: &Symbol| {
            context.meaning(store, symbol, Namespace::Program) == Meaning::Lacking
        };
        all.extend(extended.into_iter().filter(is_lacking));
    }
    all.sort_unstable();
    all
}

fn reflects(store: &Store, symbol: Symbol) -> bool {
    matches!(store.name(symbol), "clause" | "current_predicate" | "retract")
}

fn makes_names(store: &Store, context: Context, symbol: Option<Symbol>) -> bool {
    symbol.is_some_and(|symbol| match context.meaning(store, symbol, Namespace::Program) {
        Meaning::Builtin(builtin) => {
            use Builtin::*;
            matches!(
                builtin,
                Convert(..) | TermText(_) | Join(_) | Upcase | Downcase | CharCode | FormatTo
            )
        }
        Meaning::Library => {
            let spelling =
                ["atom", "term_", "read", "format", "concat", "char", "with_output", "gensym"];
            spelling.iter().any(|part| store.name(symbol).contains(part))
        }
        _ => false,
    })
}
