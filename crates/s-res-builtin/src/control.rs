//! The names of the control constructs: the literals whose arguments are goals. What each one
//! means is in `s-res-body`.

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
            ("phrase", 2, Call), ("phrase", 3, Call), ("^", 2, Call), (":", 2, Call), ("time", 1, Call),
            ("$unless", 1, Filter), ("$lisp_value", 1, Filter),
        ];
        fixed.into_iter().chain((1..=8).map(|arity| ("call", arity, Call)))
    }
}
