//! The conditions of a clause instance. The variables that a condition is the first to meet are its
//! own: an instance may not narrow them to make it fail, nor pick one solution among several.

use s_res_body::{Form, lower_stored};
use s_res_builtin::{Context, Namespace};
use s_res_term::{Clause, Map, Set, Store, Substitution, Term, Var, sym};

pub struct Condition {
    /// With new variables for its own.
    pub general: Term,
    /// The goal that it has no solution but the stated one, as far as the rest of the clause can tell.
    pub is_only: Term,
}

/// By the instance of each conditional. The variables from `fresh` on are not in use.
pub fn conditions(
    store: &mut Store,
    context: Context,
    clause: &Clause,
    images: &Substitution,
    mut fresh: u32,
) -> Map<Term, Vec<Condition>> {
    let (body, mut found) = (clause.conjunction(store), Map::<_, Vec<_>>::default());
    let mut stack = vec![(body, Set::from_iter(store.variables(&[clause.head])))];
    while let Some((literal, known)) = stack.pop() {
        let after =
            |store: &Store, first| known.iter().copied().chain(store.variables(&[first])).collect();
        match lower_stored(store, context, (literal, Namespace::Program), &mut clause.width()) {
            Form::And(first, second) => {
                let negates = store.functor(first) == Some(sym::NOT);
                stack.extend([
                    (second, if negates { known.clone() } else { after(store, first) }),
                    (first, known),
                ]);
            }
            Form::Or(first, second) => stack.extend([(second, known.clone()), (first, known)]),
            Form::Call(goal) => stack.push((goal, known)),
            Form::If { condition, soft, then, otherwise } => {
                let own: Map<_, _> = store
                    .variables(&[condition])
                    .into_iter()
                    .filter(|var| !known.contains(var))
                    .zip(fresh..)
                    .collect();
                fresh += own.len() as u32;
                let apart =
                    |var| own.get(&var).map_or_else(|| images.get(var), |&new| Term::var(Var(new)));
                let general = store.map_variables(condition, apart);
                let rest = store.rebuild(body, |_, part| {
                    (part == condition || Some(part) == otherwise.goal()).then_some(Term::TRUE)
                });
                let outputs: Vec<_> = store
                    .variables(&[rest])
                    .into_iter()
                    .filter(|var| !soft && own.contains_key(var))
                    .collect();
                let stated = store.list(
                    &outputs.iter().map(|&var| images.get(var)).collect::<Vec<_>>(),
                    Term::NIL,
                );
                let others = store
                    .list(&outputs.iter().map(|&var| apart(var)).collect::<Vec<_>>(), Term::NIL);
                let is_only = if outputs.is_empty() {
                    Term::TRUE
                } else {
                    no_other(store, general, [stated, others])
                };
                found
                    .entry(images.apply(store, literal))
                    .or_default()
                    .push(Condition { general, is_only });
                stack.extend(then.map(|goal| (goal, after(store, condition))));
                stack.extend(
                    otherwise
                        .goal()
                        .into_iter()
                        .chain([condition])
                        .map(|goal| (goal, known.clone())),
                );
            }
            _ => {}
        }
    }
    found
}

fn no_other(store: &mut Store, condition: Term, outputs: [Term; 2]) -> Term {
    let differ = store.apply("\\==", &outputs);
    let other = store.compound(sym::AND, &[condition, differ]);
    store.compound(sym::NOT, &[other])
}
