//! How one machine departs from Prolog's run.

use s_res_term::{Set, Symbol};

/// What one choice adds to the depth of a branch; a step without one adds 1.
pub const CHOICE_COST: u32 = 64;

#[derive(Clone, Default)]
pub struct Settings {
    pub logs: bool,
    /// The relations to table.
    pub tabled: Set<Symbol>,
    /// Those that are read as if the program declared them, since Prolog's run is proved to loop in
    /// them after it has had effects on their answers.
    pub as_declared: Set<Symbol>,
    /// It only looks for a call that waits for its own table, which is a loop of Prolog's search.
    pub scouts: bool,
    /// An error has been met, so every call that could raise one keeps Prolog's order.
    pub is_careful: bool,
    /// The depth at which a branch is given up.
    pub bound: Option<u32>,
    /// Watch one step in this many for loops.
    pub watches: Option<u64>,
    /// How often a branch may go on past a goal that met an ancestor.
    pub unrollings: usize,
    pub unguarded: bool,
    /// The depth at which coinductive goals are left open.
    pub horizon: Option<usize>,
    /// An observation closes no cycles.
    pub observes: bool,
    /// Run the clauses of a table without answers once more, to see where they fail.
    pub explains: bool,
    /// Enter the clauses whose guards fail too, for the same reason.
    pub tries_all: bool,
}
