//! Built-ins that read the program.

use s_res_term::{Store, Symbol, sym};

use crate::host::{Abort, Fault, Host, Outcome, indicator};
use crate::library::Meaning;
use crate::meaning::{Context, Namespace};

/// Nothing can be said of a predicate that was not loaded in full.
pub fn require_loaded<H: Host>(
    host: &H,
    context: Context,
    head: H::Ref,
) -> Result<(), Fault<H::Ref>> {
    match host.functor(head).filter(|&symbol| context.unloaded(host.store(), symbol).is_some()) {
        Some(symbol) => Err(Fault::Abort(Abort::Lacking(symbol))),
        None => Ok(()),
    }
}

/// Nor are the clauses of one that only forwards its calls the program's.
pub fn require_readable<H: Host>(
    host: &H,
    context: Context,
    head: H::Ref,
) -> Result<(), Fault<H::Ref>> {
    match host.functor(head).filter(|it| context.program.modules.forwarding.contains(it)) {
        Some(symbol) => Err(Fault::Abort(Abort::Hiding(symbol))),
        None => require_loaded(host, context, head),
    }
}

pub fn require_as_written<R>(context: Context, predicate: Option<Symbol>) -> Result<(), Fault<R>> {
    let rewritten = predicate.filter(|it| context.program.rewritten.contains(it));
    rewritten.map_or(Ok(()), |it| Err(Fault::Abort(Abort::Rewritten(it))))
}

/// Whether it is a built-in of SWI-Prolog's that the program has not defined for itself.
pub fn is_system(store: &Store, context: Context, symbol: Symbol) -> bool {
    context.meaning(store, symbol, Namespace::Program) != Meaning::Defined
        && context.in_swi_prolog(store, symbol).is_some_and(|found| found.is_system)
}

/// The numbers of the clauses that `head` may unify with.
pub fn candidates<H: Host>(
    host: &mut H,
    context: Context,
    head: H::Ref,
) -> Result<H::Ref, Fault<H::Ref>> {
    require_readable(host, context, head)?;
    require_as_written(context, host.functor(head))?;
    let is_private =
        |&it: &Symbol| is_system(host.store(), context, it) && !context.program.has_variable_head();
    if let Some(symbol) = host.functor(head).filter(is_private) {
        let words = ["access", "private_procedure"].map(|word| host.new_named(word, &[]));
        let args = [words[0], words[1], indicator(host, symbol)];
        return Err(Fault::Formal(host.new_named("permission_error", &args)));
    }
    let ids = context.program.candidates_in(host, head);
    let ids: Vec<_> = ids.into_iter().map(|id| host.new_int(id as usize)).collect();
    Ok(host.new_list(&ids))
}

/// `'$clause'(Number, Head, Body)`.
pub fn clause<H: Host>(host: &mut H, context: Context, args: &[H::Ref]) -> Outcome<H> {
    let clause = context.program.clause(host.integer(args[0])? as u32);
    let body = clause.conjunction(host.store_mut());
    let rule = host.store_mut().compound(sym::NECK, &[clause.head, body]);
    let rule = host.import(rule, clause.width());
    Ok(host.unify(args[1], host.arg(rule, 0)) && host.unify(args[2], host.arg(rule, 1)))
}
