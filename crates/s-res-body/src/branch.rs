//! A conjunction, disjunction or conditional as the calculus sees it: one or-child for each branch.

use s_res_term::{Terms, sym};

use crate::form::{Form, Literal, Otherwise, is_arrow};

/// The bound ends a cyclic chain.
const MAX_OPERANDS: usize = 1 << 22;

pub struct Branch<R> {
    /// The condition that must have failed. Its negation is the branch's first literal.
    pub failed: Option<R>,
    pub literals: Vec<R>,
    /// How many of the literals are a condition.
    pub condition: usize,
}

/// The branches of `literal`, which has this form. More of a conjunction, or of a plain
/// disjunction, is spliced in.
pub fn branches<T: Terms>(
    space: &T,
    literal: Literal<T::Ref>,
    form: &Form<T::Ref>,
) -> Option<Vec<Branch<T::Ref>>> {
    let literals = |term| conjuncts(space, literal.part(term));
    let branch = |failed, literals| Branch { failed, literals, condition: 0 };
    Some(match *form {
        Form::And(first, rest) => vec![branch(None, [vec![first], literals(rest)].concat())],
        Form::Or(first, rest) => {
            let is_plain = |term| {
                literal.root_of(space, term) == Some(sym::OR)
                    && !is_arrow(literal.root_of(space, space.arg(term, 0)))
            };
            let all = std::iter::once(first).chain(chain(space, rest, is_plain));
            all.map(|term| branch(None, literals(term))).collect()
        }
        Form::If { condition, then, otherwise, .. } => {
            let mut taken = branch(None, literals(condition));
            taken.condition = taken.literals.len();
            taken.literals.extend(then.into_iter().flat_map(literals));
            let rest = otherwise.goal().map(literals).unwrap_or_default();
            match otherwise {
                Otherwise::Fail => vec![taken],
                _ => vec![taken, branch(Some(condition), rest)],
            }
        }
        _ => return None,
    })
}

/// The literals of a conjunction that nests to the right.
pub fn conjuncts<T: Terms>(space: &T, literal: Literal<T::Ref>) -> Vec<T::Ref> {
    chain(space, literal.term, |term| literal.root_of(space, term) == Some(sym::AND))
}

fn chain<T: Terms>(space: &T, mut term: T::Ref, continues: impl Fn(T::Ref) -> bool) -> Vec<T::Ref> {
    let mut operands = Vec::new();
    while continues(term) && operands.len() < MAX_OPERANDS {
        operands.push(space.arg(term, 0));
        term = space.arg(term, 1);
    }
    operands.push(term);
    operands
}
