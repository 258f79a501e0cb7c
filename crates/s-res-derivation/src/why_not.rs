//! The clause heads that come nearest to an atom that none of them unifies with.

use s_res_term::{Clash, ClauseId, Program, Store, Term, Var, mgu, sym};

const SHOWN: usize = 3;
/// In a larger predicate, only the heads that share an argument with the atom are compared.
const COMPARED: usize = 2_000;

pub struct NearMiss {
    pub clause: ClauseId,
    /// The head, with its variables numbered from `offset`.
    pub head: Term,
    /// The first argument that clashes, from 0, and how: the head's part, then the atom's.
    /// `None` if the head unifies after all.
    pub clash: Option<(usize, Clash<Term>)>,
}

/// The arguments of an atom, or the items of a SICP pattern.
fn parts(store: &Store, atom: Term, count: usize) -> Vec<Term> {
    if store.functor(atom) != Some(sym::CONS) {
        return store.args(atom).to_vec();
    }
    let rests = std::iter::successors(Some(atom), |&list| {
        store.args_of(list, sym::CONS).map(|[_, rest]| rest)
    });
    let rests: Vec<_> = rests.take(count.saturating_add(1)).collect();
    rests
        .iter()
        .enumerate()
        .map(|(i, &rest)| if i + 1 < rests.len() { store.args(rest)[0] } else { rest })
        .collect()
}

/// The nearest first, and how many clauses the relation has. `offset` is above the atom's variables.
pub fn near_misses(
    store: &mut Store,
    program: &Program,
    atom: Term,
    offset: u32,
) -> (Vec<NearMiss>, usize) {
    let all = store.functor(atom).map_or(&[][..], |symbol| program.clauses_of(symbol));
    let relation = store.relation(atom);
    let is_related = |head| {
        store.functor(atom) != Some(sym::CONS)
            || relation == Some(sym::CONS)
            || store.relation(head) == relation
    };
    let mut clauses: Vec<_> =
        all.iter().copied().filter(|&id| is_related(program.clause(id).head)).collect();
    let (count, own) = (clauses.len(), parts(store, atom, usize::MAX));
    if count > COMPARED {
        let shared = |id| {
            parts(store, program.clause(id).head, own.len())
                .iter()
                .zip(&own)
                .filter(|(a, b)| a == b)
                .count()
        };
        clauses.sort_by_cached_key(|&id| std::cmp::Reverse(shared(id)));
    }
    // Each comparison may cost the size of the atom.
    clauses.truncate(if store.is_ground(atom) || store.is_within(atom, 1000) {
        COMPARED
    } else {
        SHOWN
    });
    let mut misses: Vec<_> = clauses
        .into_iter()
        .map(|id| compare(store, id, program.clause(id).head, atom, offset))
        .collect();
    misses.sort_by_key(|(miss, clashes)| {
        let argument = miss.clash.map_or(usize::MAX, |(argument, _)| argument);
        (*clashes, std::cmp::Reverse(argument), miss.clause)
    });
    (misses.into_iter().take(SHOWN).map(|(miss, _)| miss).collect(), count)
}

/// The miss, and how many arguments clash on their own.
fn compare(
    store: &mut Store,
    clause: ClauseId,
    head: Term,
    atom: Term,
    offset: u32,
) -> (NearMiss, usize) {
    let head = store.map_variables(head, |var| Term::var(Var(offset + var.0)));
    let length = parts(store, head, usize::MAX)
        .len()
        .min(parts(store, atom, usize::MAX).len())
        .saturating_sub(1);
    let (left, right) = (parts(store, head, length), parts(store, atom, length));
    let clashes = left.iter().zip(&right).filter(|&(&a, &b)| mgu(store, a, b).is_err()).count();
    let clash = (0..left.len().min(64)).find_map(|argument| {
        let [a, b] = [&left, &right].map(|parts| store.list(&parts[..=argument], Term::NIL));
        Some((argument, mgu(store, a, b).err()?))
    });
    (NearMiss { clause, head, clash }, clashes)
}
