//! Prolog's own search, recorded as an SLD tree: the leftmost goal first, clauses in order, and no
//! tables. A built-in or a library predicate is one step, which the plain solver takes.
//!
//! Internal to `s-res`: this API may change in any release.
//!
//! A cut does not drop the choices that it prunes. It marks them, and backtracking lists each as it
//! passes, so that the nodes come in pre-order. Below the depth the search goes on unrecorded for a
//! while, since a cut down there may prune what is shown.

mod agenda;
mod record;
mod search;
mod solutions;
mod tree;
mod watch;

pub use search::trace;
pub use tree::{By, End, Extent, Leaf, Name, Node, Snapshot, Tree};
