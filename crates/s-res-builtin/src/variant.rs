//! Keys for terms with bindings, which are equal just when the terms are variants.

use s_res_term::{Numbering, Shape, Term, export, sym};

use crate::host::Host;
use crate::pending;

/// Cyclic terms included.
pub fn variant<H: Host>(host: &mut H, term: H::Ref) -> Term {
    key(host, term, &mut Numbering::default())
}

/// All that Prolog's run of a call can depend on: the call, the constraints on its variables, and
/// their standard order. Two calls with one state run alike.
pub fn call_state<H: Host>(host: &mut H, call: H::Ref) -> Term {
    let (difs, mut numbering) = (pending::constraints_on(host, call), Numbering::default());
    let both = host.new_compound(sym::MINUS, &[call, difs]);
    let both = key(host, both, &mut numbering);
    let mut by_age: Vec<_> = (0..numbering.len()).collect();
    by_age.sort_by_key(|&i| if let Shape::Var(age) = host.shape(numbering[i]) { age } else { 0 });
    let store = host.store_mut();
    let by_age: Vec<_> = by_age.into_iter().map(|i| store.int(i as i64)).collect();
    store.list(&by_age, both)
}

fn key<H: Host>(host: &mut H, term: H::Ref, numbering: &mut Numbering<H::Ref>) -> Term {
    let exported = export(host, &[term], numbering);
    let parts = exported.equations.iter().flat_map(|&(var, value)| [Term::var(var), value]);
    let store = host.store_mut();
    match store.list(&parts.collect::<Vec<_>>(), Term::NIL) {
        Term::NIL => exported.terms[0],
        equations => store.compound(sym::CLOSED, &[exported.terms[0], equations, Term::NIL]),
    }
}
