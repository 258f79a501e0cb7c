//! Most general matchers (section 3.3). The variables of the term are constants here, so the
//! pattern need not be renamed apart.

use crate::{Clash, Node, Store, Substitution, Term, Var, Visited};

/// Extends `images`, which has a slot for each variable of `pattern`, to a matcher for `pattern`
/// against `term`.
pub fn match_into(
    store: &Store,
    pattern: Term,
    term: Term,
    images: &mut [Option<Term>],
) -> Result<(), Clash<Term>> {
    let (mut stack, mut visited) = (Vec::new(), Visited::default());
    let mut next = Some((pattern, term));
    while let Some((pattern, term)) = next {
        match (store.node(pattern), store.node(term)) {
            (Node::Var(var), _) => {
                let earlier = *images[var.index()].get_or_insert(term);
                if earlier != term {
                    return Err(Clash::Twice(pattern, earlier, term));
                }
            }
            _ if pattern == term && store.is_ground(pattern) => {}
            (Node::Compound(f, patterns), Node::Compound(g, terms)) if f == g => {
                if visited.is_new((pattern, term)) {
                    stack.extend(patterns.iter().copied().zip(terms.iter().copied()).rev());
                }
            }
            (_, Node::Var(_)) => return Err(Clash::Rigid(pattern, term)),
            _ => return Err(Clash::Symbols(pattern, term)),
        }
        next = stack.pop();
    }
    Ok(())
}

/// The most general matcher for `pattern` against `term`.
pub fn matcher(store: &Store, pattern: Term, term: Term) -> Result<Substitution, Clash<Term>> {
    let mut images = vec![None; store.width(pattern) as usize];
    match_into(store, pattern, term, &mut images)?;
    Ok((0..).map(Var).zip(images).filter_map(|(var, image)| Some((var, image?))).collect())
}

/// Whether `term` is an instance of `pattern`.
pub fn subsumes(store: &Store, pattern: Term, term: Term) -> bool {
    if store.is_ground(pattern) {
        return pattern == term;
    }
    match_into(store, pattern, term, &mut vec![None; store.width(pattern) as usize]).is_ok()
}
