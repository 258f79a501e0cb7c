//! What is asked of a search.

use s_res_machine::Settings;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Strategy {
    /// Prolog's order, and the other machines once that loops.
    #[default]
    Auto,
    Depth,
    Fair,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub strategy: Strategy,
    pub every_proof: bool,
    pub proofs: bool,
    pub unguarded: bool,
    /// What the goal reaches is known to be productive.
    pub is_productive: bool,
    pub observe: Option<usize>,
}

impl Options {
    pub(crate) fn needs_no_guard(self) -> bool {
        self.unguarded || self.is_productive
    }

    /// What all machines have in common.
    pub(crate) fn settings(self) -> Settings {
        Settings {
            logs: self.proofs || self.every_proof,
            unguarded: self.needs_no_guard(),
            horizon: self.observe,
            observes: self.observe.is_some(),
            ..Settings::default()
        }
    }
}
