//! The names of the control constructs: the literals whose arguments are goals. What each one
//! means is in `s-res-body`.

use s_res_term::{Shape, Terms, Visited, sym};

use crate::host::Fault;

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
    /// `call/N`, `phrase/N` and the like, which stand for one other goal.
    Call,
    /// SICP's `not` and `lisp-value`, which wait for their variables.
    Filter,
}

impl Control {
    pub(crate) fn table() -> impl Iterator<Item = (&'static str, usize, Self)> {
        use Control::*;
        #[rustfmt::skip]
        let fixed = [
            ("!", 0, Cut), (",", 2, And), (";", 2, Or), ("->", 2, If), ("*->", 2, SoftIf),
            ("\\+", 1, Not), ("not", 1, Not), ("tnot", 1, Not), ("once", 1, Once), ("ignore", 1, Ignore),
            ("forall", 2, Forall), ("findall", 3, Findall), ("catch", 3, Catch),
            ("phrase", 2, Call), ("phrase", 3, Call), ("^", 2, Call), (":", 2, Call), ("time", 1, Call), ("|", 2, Call),
            ("$unless", 1, Filter), ("$lisp_value", 1, Filter),
        ];
        fixed.into_iter().chain((1..=8).map(|arity| ("call", arity, Call)))
    }
}

/// An error if a number or a string stands where `body` has a goal.
pub fn check_body<T: Terms>(space: &T, body: T::Ref) -> Result<(), Fault<T::Ref>> {
    let (mut stack, mut next, mut visited) = (Vec::new(), Some(body), Visited::default());
    while let Some(goal) = next.take().or_else(|| stack.pop()) {
        match space.shape(goal) {
            Shape::Compound(sym::AND | sym::OR | sym::IF | sym::SOFT_IF)
                if visited.is_new(space.walk(goal)) =>
            {
                stack.push(space.arg(goal, 1));
                next = Some(space.arg(goal, 0));
            }
            Shape::Int(_) | Shape::Number | Shape::Str(_) => {
                return Err(Fault::Type("callable", body));
            }
            _ => {}
        }
    }
    Ok(())
}
