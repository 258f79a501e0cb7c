//! The steps on the solver's current branch, as far as a proof shows them.

use s_res_term::{ClauseId, Molecule, Term};

#[derive(Clone, Copy, PartialEq)]
pub enum Used {
    Clause(ClauseId),
    Asserted(Term),
    /// A built-in, a library predicate or a `findall`.
    Leaf,
}

#[derive(Clone, Copy)]
pub struct Step {
    pub atom: Molecule,
    pub used: Used,
    /// The step whose clause it stands in.
    pub parent: Option<usize>,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    pub parent: Option<usize>,
    /// It is inside a leaf.
    pub is_folded: bool,
}
