//! Least general generalization, also called anti-unification (Plotkin).

use crate::{Map, Node, Store, Term, Var};

pub struct Generalization {
    pub term: Term,
    /// Each new variable, with what it stands for on the left and on the right.
    pub differences: Vec<(Var, Term, Term)>,
}

/// The most specific term of which both `a` and `b` are instances. Its new variables count from
/// `first`.
pub fn generalize(store: &mut Store, a: Term, b: Term, first: Var) -> Generalization {
    let (mut memo, mut differences) = (Map::<(Term, Term), Term>::default(), Vec::new());
    let mut stack = vec![(a, b, false)];
    while let Some((a, b, ready)) = stack.pop() {
        let term = match (store.node(a), store.node(b)) {
            _ if memo.contains_key(&(a, b)) => continue,
            _ if a == b => a,
            (Node::Compound(f, left), Node::Compound(g, right)) if f == g => {
                let pairs = left.iter().copied().zip(right.iter().copied());
                if !ready {
                    stack.push((a, b, true));
                    stack.extend(pairs.rev().map(|(a, b)| (a, b, false)));
                    continue;
                }
                let args: Vec<_> = pairs.map(|pair| memo[&pair]).collect();
                store.compound(f, &args)
            }
            _ => {
                let var = Var(first.0 + differences.len() as u32);
                differences.push((var, a, b));
                Term::var(var)
            }
        };
        memo.insert((a, b), term);
    }
    Generalization { term: memo[&(a, b)], differences }
}
