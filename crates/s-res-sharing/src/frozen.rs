//! Lists of terms without their bindings, in the form in which the machine saves an answer. Variants
//! freeze to one term, cyclic ones too.

use s_res_machine::Saved;
use s_res_term::{Bindings, Molecule, Numbering, Store, Term, Terms, export, sym};

pub fn freeze(bindings: &mut Bindings, terms: &[Molecule]) -> Term {
    let exported = export(bindings, terms, &mut Numbering::default());
    bindings.work += exported.work as u64;
    let store = &mut *bindings.store;
    let list = store.list(&exported.terms, Term::NIL);
    let equation = |&(var, value)| store.compound(sym::EQUAL, &[Term::var(var), value]);
    let equations: Vec<_> = exported.equations.iter().map(equation).collect();
    match store.list(&equations, Term::NIL) {
        Term::NIL => list,
        equations => store.compound(sym::CLOSED, &[list, equations, Term::NIL]),
    }
}

/// A copy with new variables.
pub fn thaw(bindings: &mut Bindings, frozen: Term) -> Vec<Molecule> {
    let (copy, Saved { term, equations, .. }) =
        (bindings.fresh(frozen), Saved::of(bindings.store, frozen));
    for equation in equations {
        if let Some(slot) = bindings.arg(copy.with(equation), 0).as_slot() {
            bindings.bind(slot, copy.with(bindings.store.args(equation)[1]));
        }
    }
    bindings.store.items(term).0.into_iter().map(|item| copy.with(item)).collect()
}

/// Whether it has no variable but those that stand for its cycles.
pub fn is_closed(store: &Store, frozen: Term) -> bool {
    store.variables(&[frozen]).len() == Saved::of(store, frozen).equations.len()
}
