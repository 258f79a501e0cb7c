//! Conjectures: atoms whose rigid variables are inputs, and whose flexible ones are outputs.
//! "For all inputs there are outputs with this atom."

use s_res_lemma::{FLEXIBLE, Signature, is_flexible};
use s_res_term::{Map, OrderedSet, Store, Term, Var, generalize};

/// Above the variables of any goal.
const NEW: u32 = FLEXIBLE + (1 << 28);

/// `atom` with its inputs and its outputs each numbered from the start.
pub fn numbered(store: &mut Store, atom: Term, is_output: impl Fn(Var) -> bool) -> Term {
    let (mut inputs, mut outputs) = (OrderedSet::default(), OrderedSet::default());
    store.map_variables(atom, |var| {
        Term::var(Var(match is_output(var) {
            true => FLEXIBLE + outputs.insert_full(var).0 as u32,
            false => inputs.insert_full(var).0 as u32,
        }))
    })
}

pub fn has_output(store: &Store, term: Term) -> bool {
    store.variables(&[term]).into_iter().any(is_flexible)
}

/// The least conjecture about two goals. A variable that both have is passed along, so it is an input.
pub fn about_both(store: &mut Store, a: Term, b: Term) -> Term {
    let found = generalize(store, a, b, Var(NEW));
    let differences = found.differences.iter();
    let outputs: Vec<_> = differences
        .filter(|&&(_, left, right)| has_output(store, left) || has_output(store, right))
        .map(|difference| difference.0)
        .collect();
    numbered(store, found.term, |var| outputs.contains(&var))
}

/// The conjectures from which a goal follows, the most general first: the one with a variable for
/// each argument, the one with a variable for each call in a call, and the goal itself.
pub fn seeds(store: &mut Store, signature: &Signature, goal: Term) -> Vec<Term> {
    let args = store.args(goal).to_vec();
    let variables: Vec<_> = (NEW..).take(args.len()).map(|i| Term::var(Var(i))).collect();
    let outputs: Vec<_> = args.iter().map(|&arg| has_output(store, arg)).collect();
    let general = store.functor(goal).map_or(goal, |symbol| store.compound(symbol, &variables));
    let general = numbered(store, general, |var| outputs[(var.0 - NEW) as usize]);

    let calls = signature.calls(store, &[goal]).into_iter();
    let inner: Vec<_> = calls.flat_map(|call| signature.calls(store, store.args(call))).collect();
    let flat = store.rebuild(goal, |_, part| {
        inner.iter().position(|&call| call == part).map(|i| Term::var(Var(NEW + i as u32)))
    });
    let is_output = |var: Var| is_flexible(var) && var.0 < NEW;
    vec![general, numbered(store, flat, is_output), numbered(store, goal, is_output)]
}

/// Whether `small` can be had from `large` by striking out symbols, where a variable stands for any
/// term. By Kruskal's theorem, every infinite branch has such a pair. Also gives the work done.
pub fn embeds(store: &Store, small: Term, large: Term) -> (bool, usize) {
    let (parts, wholes) = (store.subterms(small), store.subterms(large));
    let mut holds = Map::<(Term, Term), bool>::default();
    for &part in &parts {
        for &whole in &wholes {
            let pairs = store.args(part).iter().copied().zip(store.args(whole).iter().copied());
            let couples = store.functor(part).is_some()
                && store.functor(part) == store.functor(whole)
                && pairs.into_iter().all(|pair| holds[&pair]);
            let dives = store.args(whole).iter().any(|&arg| holds[&(part, arg)]);
            holds.insert(
                (part, whole),
                part == whole || part.as_var().is_some() || couples || dives,
            );
        }
    }
    (holds[&(small, large)], holds.len())
}
