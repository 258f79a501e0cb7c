//! Control constructs: the literals whose arguments are goals.

use s_res_syntax::grammar_body;
use s_res_term::{Shape, Store, Symbol, Term, Terms, sym};

use crate::Fault;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Control {
    Cut,
    And,
    Or,
    If,
    SoftIf,
    Not,
    Once,
    Ignore,
    Forall,
    Findall,
    Catch,
    /// `call/N`, `phrase/N` and the like, which stand for one other goal: see [`callee`].
    Call,
    /// SICP's `not` and `lisp-value`, which wait for their variables.
    Filter,
}

/// A control construct, taken apart.
pub enum Construct<R> {
    Cut,
    And(R, R),
    Or(R, R),
    /// A soft condition keeps its other solutions.
    If {
        condition: R,
        soft: bool,
        then: Option<R>,
        otherwise: Otherwise<R>,
    },
    Not(R),
    Forall(R, R),
    Findall {
        template: R,
        goal: R,
        result: R,
    },
    Catch {
        goal: R,
        catcher: R,
        recovery: R,
    },
    Call,
    Filter,
}

/// What follows when a condition has no solution.
#[derive(Clone, Copy)]
pub enum Otherwise<R> {
    Fail,
    Succeed,
    Prove(R),
}

impl Control {
    pub(crate) fn table() -> impl Iterator<Item = (&'static str, usize, Self)> {
        use Control::*;
        #[rustfmt::skip]
        let fixed = [
            ("!", 0, Cut), (",", 2, And), (";", 2, Or), ("->", 2, If), ("*->", 2, SoftIf),
            ("\\+", 1, Not), ("not", 1, Not), ("tnot", 1, Not), ("once", 1, Once), ("ignore", 1, Ignore),
            ("forall", 2, Forall), ("findall", 3, Findall), ("catch", 3, Catch),
            ("phrase", 2, Call), ("phrase", 3, Call), ("^", 2, Call), (":", 2, Call), ("time", 1, Call),
            ("$unless", 1, Filter), ("$lisp_value", 1, Filter),
        ];
        fixed.into_iter().chain((1..=8).map(|arity| ("call", arity, Call)))
    }

    pub fn of_stored(self, store: &Store, goal: Term) -> Construct<Term> {
        self.construct(goal, |term, i| store.args(term)[i], |term| store.functor(term))
    }

    /// Takes `goal` apart. `functor` decides whether a disjunction is an if-then-else.
    pub fn construct<R: Copy>(
        self,
        goal: R,
        arg: impl Fn(R, usize) -> R,
        functor: impl Fn(R) -> Option<Symbol>,
    ) -> Construct<R> {
        let at = |i| arg(goal, i);
        let conditional = |arrow, otherwise| Construct::If {
            condition: arg(arrow, 0),
            soft: functor(arrow) == Some(sym::SOFT_IF),
            then: Some(arg(arrow, 1)),
            otherwise,
        };
        let once =
            |otherwise| Construct::If { condition: at(0), soft: false, then: None, otherwise };
        match self {
            Self::Cut => Construct::Cut,
            Self::And => Construct::And(at(0), at(1)),
            Self::Or if matches!(functor(at(0)), Some(sym::IF | sym::SOFT_IF)) => {
                conditional(at(0), Otherwise::Prove(at(1)))
            }
            Self::Or => Construct::Or(at(0), at(1)),
            Self::If | Self::SoftIf => conditional(goal, Otherwise::Fail),
            Self::Once => once(Otherwise::Fail),
            Self::Ignore => once(Otherwise::Succeed),
            Self::Not => Construct::Not(at(0)),
            Self::Forall => Construct::Forall(at(0), at(1)),
            Self::Findall => Construct::Findall { template: at(0), goal: at(1), result: at(2) },
            Self::Catch => Construct::Catch { goal: at(0), catcher: at(1), recovery: at(2) },
            Self::Call => Construct::Call,
            Self::Filter => Construct::Filter,
        }
    }
}

impl<R: Copy> Construct<R> {
    /// The branches of a conjunction, disjunction or conditional as the calculus sees them, each a
    /// list of literals. The last branch of a conditional starts with the negated condition.
    /// Where `functor` finds more of a conjunction or of a plain disjunction, it is spliced in.
    fn branches(
        self,
        arg: impl Fn(R, usize) -> R,
        functor: impl Fn(R) -> Option<Symbol>,
    ) -> Option<Vec<(Option<R>, Vec<R>)>> {
        let chain = |mut term: R, continues: &dyn Fn(R) -> bool| {
            let mut operands = Vec::new();
            // The bound ends a cyclic chain.
            while continues(term) && operands.len() < 1 << 22 {
                operands.push(arg(term, 0));
                term = arg(term, 1);
            }
            operands.push(term);
            operands
        };
        let literals = |term| chain(term, &|term| functor(term) == Some(sym::AND));
        let plain_or = |term| {
            functor(term) == Some(sym::OR)
                && !matches!(functor(arg(term, 0)), Some(sym::IF | sym::SOFT_IF))
        };
        Some(match self {
            Self::And(first, rest) => vec![(None, [vec![first], literals(rest)].concat())],
            Self::Or(first, rest) => std::iter::once(first)
                .chain(chain(rest, &plain_or))
                .map(|b| (None, literals(b)))
                .collect(),
            Self::If { condition, then, otherwise, .. } => {
                let taken = (
                    None,
                    literals(condition)
                        .into_iter()
                        .chain(then.into_iter().flat_map(literals))
                        .collect(),
                );
                match otherwise {
                    Otherwise::Fail => vec![taken],
                    Otherwise::Succeed => vec![taken, (Some(condition), Vec::new())],
                    Otherwise::Prove(goal) => vec![taken, (Some(condition), literals(goal))],
                }
            }
            _ => return None,
        })
    }
}

/// The or-children of a conjunction, disjunction or conditional: for each branch, the condition
/// that must have failed, if any, and its literals.
pub fn branches<R: Copy>(
    control: Control,
    goal: R,
    arg: impl Fn(R, usize) -> R,
    functor: impl Fn(R) -> Option<Symbol>,
) -> Option<Vec<(Option<R>, Vec<R>)>> {
    control.construct(goal, &arg, &functor).branches(&arg, &functor)
}

/// The goal that a [`Control::Call`] with this symbol and these arguments stands for.
pub fn callee<T: Terms>(
    space: &mut T,
    symbol: Symbol,
    args: &[T::Ref],
) -> Result<T::Ref, Fault<T::Ref>> {
    let (closure, extra) = match symbol {
        sym::CARET | sym::COLON => (args[1], &[][..]),
        _ => (args[0], &args[1..]),
    };
    let unqualified = space.pair(closure, sym::COLON).map_or(closure, |(_, closure)| closure);
    match space.shape(unqualified) {
        Shape::Var(_) => Err(Fault::Instantiation),
        _ if space.store().name(symbol) == "phrase" => {
            if let Shape::Str(_) = space.shape(extra[0]) {
                return Err(Fault::Type("list", extra[0]));
            }
            let rest = extra.get(1).copied().unwrap_or_else(|| space.new_compound(sym::NIL, &[]));
            grammar_body(space, unqualified, extra[0], rest).ok_or(Fault::Type("callable", closure))
        }
        Shape::Atom(_) | Shape::Compound(_) if extra.is_empty() => Ok(unqualified),
        Shape::Atom(name) | Shape::Compound(name) => {
            let mut args = space.arguments(unqualified);
            args.extend(extra);
            let symbol = space.store_mut().with_arity(name, args.len());
            Ok(space.new_compound(symbol, &args))
        }
        _ => Err(Fault::Type("callable", closure)),
    }
}
