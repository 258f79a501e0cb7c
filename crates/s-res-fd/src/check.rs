//! Whether a constraint holds, by arithmetic and with no propagation. This is all that `verify` trusts.

use crate::constraint::{Constraint, Operand, Operation, Relation, Token};
use crate::domain::Domain;
use crate::int::Int;

/// So many cases are tried one by one.
const MAX_CASES: i64 = 256;

/// What a part of a formula may come to. A truth value is the domain of those that it may have.
#[derive(Clone)]
enum Value {
    Within(Domain),
    Undefined,
    Unknown,
}

impl Constraint {
    /// True only if it holds for all values in the domains. It is exact if each has one value.
    pub fn holds(&self, domains: &[Domain]) -> bool {
        let cases = domains.iter().fold(Int::ONE, |cases, domain| &cases * &domain.size());
        match self {
            Self::Formula(tokens) if formula(tokens, domains) == Some(true) => true,
            _ if cases > Int::Small(MAX_CASES) => false,
            _ => self.holds_in_each(&mut domains.to_vec()),
        }
    }

    /// Each level of the recursion at least halves the cases.
    fn holds_in_each(&self, domains: &mut [Domain]) -> bool {
        let Some(open) = domains.iter().position(|domain| domain.value().is_none()) else {
            return self.holds_of(domains);
        };
        let whole = domains[open].clone();
        let holds = whole.values().all(|value| {
            domains[open] = Domain::only(value);
            self.holds_in_each(domains)
        });
        domains[open] = whole;
        holds
    }

    fn holds_of(&self, fixed: &[Domain]) -> bool {
        let value = |operand: &Operand| domain(operand, fixed).min;
        let values = |list: &[Operand]| list.iter().map(value).collect::<Vec<_>>();
        let item = |list: &[Int], index: &Int| match index {
            &Int::Small(index @ 1..) => list.get(index as usize - 1).cloned(),
            _ => None,
        };
        match self {
            Self::Formula(tokens) => formula(tokens, fixed) == Some(true),
            Self::Different(list, _) => {
                let mut all = values(list);
                all.sort();
                all.windows(2).all(|pair| pair[0] != pair[1])
            }
            Self::Element(index, list, own) => {
                item(&values(list), &value(index)) == Some(value(own))
            }
            Self::Cardinality(list, counts) => {
                let all = values(list);
                let count = |key| Int::Small(all.iter().filter(|&item| item == key).count() as i64);
                all.iter().all(|item| counts.iter().any(|(key, _)| key == item))
                    && counts.iter().all(|(key, given)| count(key) == value(given))
            }
            Self::Tuples(tuples, rows) => tuples.iter().all(|tuple| rows.contains(&values(tuple))),
            Self::Lexical(lists) => lists
                .windows(2)
                .all(|pair| pair[0].len() == pair[1].len() && values(&pair[0]) <= values(&pair[1])),
            Self::Circuit(list) => {
                let all = values(list);
                let round = std::iter::successors(all.first().cloned(), |at| item(&all, at))
                    .take(all.len());
                all.is_empty() || { round }.position(|at| at == Int::ONE) == Some(all.len() - 1)
            }
        }
    }
}

fn domain(operand: &Operand, domains: &[Domain]) -> Domain {
    match operand {
        Operand::Int(value) => Domain::only(value.clone()),
        Operand::Var(var) => domains[*var].clone(),
    }
}

/// `None` if the domains do not tell.
fn formula(tokens: &[Token], domains: &[Domain]) -> Option<bool> {
    value(tokens, domains).map(|truth| truth == Int::ONE)
}

/// The one value that a formula or an expression has throughout the domains, if that is known.
pub fn value(tokens: &[Token], domains: &[Domain]) -> Option<Int> {
    let known = |truth: Option<bool>| {
        Value::Within(truth.map_or(Domain::BOOLEAN, |it| Domain::only(Int::Small(it.into()))))
    };
    let mut stack = Vec::new();
    for token in tokens {
        let value = match token {
            Token::Operand(operand) => Value::Within(domain(operand, domains)),
            Token::Truth => match stack.pop()? {
                Value::Within(own) if own.is_within(&Domain::BOOLEAN) => Value::Within(own),
                _ => return None,
            },
            Token::In(set) => known(match (stack.pop()?, set) {
                (Value::Within(own), Some(set)) => {
                    own.meet(set).map_or(Some(false), |both| (both == own).then_some(true))
                }
                _ => Some(false),
            }),
            _ => match (token, stack.pop()?, stack.pop()?) {
                (Token::Apply(operation), Value::Within(b), Value::Within(a)) => {
                    apply(*operation, &a, &b)
                }
                (Token::Apply(_), Value::Undefined, _) | (Token::Apply(_), _, Value::Undefined) => {
                    Value::Undefined
                }
                (Token::Compare(relation), Value::Within(b), Value::Within(a)) => {
                    known(compare(*relation, &a, &b))
                }
                (Token::Compare(_), Value::Undefined, _)
                | (Token::Compare(_), _, Value::Undefined) => known(Some(false)),
                (Token::Compare(_), ..) => known(None),
                (Token::Join(connective), Value::Within(b), Value::Within(a)) => {
                    let mut all = a.values().flat_map(|a| {
                        b.values().map(move |b| connective.holds(a == Int::ONE, b == Int::ONE))
                    });
                    let first = all.next();
                    known(first.filter(|&first| all.all(|other| other == first)))
                }
                _ => Value::Unknown,
            },
        };
        stack.push(value);
    }
    match stack.pop()? {
        Value::Within(own) => own.value().cloned(),
        _ => None,
    }
}

fn apply(operation: Operation, a: &Domain, b: &Domain) -> Value {
    let bounds = match (a.value().zip(b.value()), operation) {
        (Some((a, b)), _) => match operation.apply(a, b) {
            Some(value) => (value.clone(), value),
            None => return Value::Undefined,
        },
        (_, Operation::Add) => (&a.min + &b.min, &a.max + &b.max),
        (_, Operation::Subtract) => (&a.min - &b.max, &a.max - &b.min),
        (_, Operation::Multiply) => product(a, b),
        _ => return Value::Unknown,
    };
    Domain::of([bounds]).map_or(Value::Unknown, Value::Within)
}

/// The bounds of a product.
pub(crate) fn product(a: &Domain, b: &Domain) -> (Int, Int) {
    let mut corners = [&a.min * &b.min, &a.min * &b.max, &a.max * &b.min, &a.max * &b.max];
    corners.sort();
    let [low, _, _, high] = corners;
    (low, high)
}

fn compare(relation: Relation, a: &Domain, b: &Domain) -> Option<bool> {
    let [one, other] = [relation.holds(&a.min, &b.max), relation.holds(&a.max, &b.min)];
    match relation {
        Relation::Equal | Relation::Different if a.meet(b).is_none() => {
            Some(relation == Relation::Different)
        }
        Relation::Equal | Relation::Different => a.value().zip(b.value()).map(|_| one),
        _ => (one == other).then_some(one),
    }
}
