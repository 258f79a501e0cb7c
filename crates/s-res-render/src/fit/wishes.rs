//! What a reader has asked of a tree, and what may be done to it unasked.

use std::collections::HashSet;

use serde::Deserialize;

/// Nodes, by their numbers.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Wishes {
    /// These are in view.
    pub shown: HashSet<usize>,
    /// Their children are in view, unless they are many.
    pub opened: HashSet<usize>,
    /// All their children are in view, and all the steps that follow them.
    pub spread: HashSet<usize>,
    pub folded: HashSet<usize>,
}

/// How much of a tree may be left out to make it fit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Licence {
    Nothing,
    /// All but the first of many sibling variables.
    Variables,
    Subtrees,
}
