//! `library(clpfd)`: constraints on integers, between terms and `s-res-fd`.

mod read;
mod reflect;
mod residual;
mod store;

pub(crate) use residual::residual;
pub use residual::{Blame, unsupported};
use s_res_fd::{Connective, Relation};
pub(crate) use store::{bound, finish, post};

use crate::host::{Host, Outcome};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[rustfmt::skip]
pub enum Fd {
    Compare(Relation), Join(Connective), Not, In, Ins, Sum, ScalarProduct, Chain, Different(bool), Element,
    Cardinality, Tuples, Lexical, Circuit,
    // These are no constraints.
    Describe, Bounds, Select, Exclude,
}

/// What importing the library declares.
#[rustfmt::skip]
pub const OPERATORS: &[(u16, &str, &str)] = &[
    (760, "yfx", "#<==>"), (750, "xfy", "#==>"), (750, "yfx", "#<=="), (740, "yfx", "#\\/"), (730, "yfx", "#\\"),
    (720, "yfx", "#/\\"), (710, "fy", "#\\"), (700, "xfx", "#> #< #>= #=< #= #\\= in ins in_set"), (450, "xfx", ".."),
];

impl Fd {
    #[rustfmt::skip]
    pub(crate) const TABLE: &[(&str, usize, Self)] = {
        use {Connective::*, Fd::*, Relation as R};
        &[
            ("#=", 2, Compare(R::Equal)), ("#\\=", 2, Compare(R::Different)), ("#<", 2, Compare(R::Less)),
            ("#=<", 2, Compare(R::AtMost)), ("#>", 2, Compare(R::Greater)), ("#>=", 2, Compare(R::AtLeast)),
            ("#/\\", 2, Join(And)), ("#\\/", 2, Join(Or)), ("#==>", 2, Join(Implies)), ("#<==", 2, Join(ImpliedBy)),
            ("#<==>", 2, Join(Same)), ("#\\", 2, Join(Either)), ("#\\", 1, Not), ("in", 2, In), ("ins", 2, Ins),
            ("sum", 3, Sum), ("scalar_product", 4, ScalarProduct), ("chain", 2, Chain),
            ("all_different", 1, Different(false)), ("all_distinct", 1, Different(true)), ("element", 3, Element),
            ("global_cardinality", 2, Cardinality), ("tuples_in", 2, Tuples), ("lex_chain", 1, Lexical),
            ("circuit", 1, Circuit), ("$fd_describe", 2, Describe), ("$fd_bounds", 3, Bounds),
            ("$fd_select", 3, Select), ("$fd_exclude", 3, Exclude),
        ]
    };

    pub fn is_constraint(self) -> bool {
        !matches!(self, Self::Describe | Self::Bounds | Self::Select | Self::Exclude)
    }

    /// What a term is, by its root.
    pub(crate) fn of<H: Host>(host: &H, term: H::Ref) -> Option<Self> {
        match crate::catalogue::CATALOGUE.native.get(&host.functor(term)?)?.0 {
            crate::Meaning::Builtin(crate::Builtin::Fd(kind)) => Some(kind),
            _ => None,
        }
    }

    pub(crate) fn run<H: Host>(self, host: &mut H, args: &[H::Ref]) -> Outcome<H> {
        if !self.is_constraint() {
            return reflect::run(host, self, args);
        }
        let name = Self::TABLE.iter().find(|entry| entry.2 == self).map_or("", |entry| entry.0);
        let goal = host.new_named(name, args);
        post(host, goal)
    }
}
