//! Searches for linear relations between the sizes of arguments, with congruences. Nothing here
//! is trusted: `s-res-size` defines what is found, and checks it.
//!
//! Internal to `s-res`: this API may change in any release.
//!
//! - [`refute`] looks for a small [`Invariant`](s_res_size::Invariant) that excludes a conjunction.
//!   A checker then asks `holds` and `excludes` of it.
//! - [`find`] gives the relations for some norms, to ask `excludes` of many conjunctions;
//!   [`candidate_norms`] has norms worth trying.
//! - [`infer`] does the same for clauses over integers, and [`prune`] drops what is not needed.

mod cone;
mod fixpoint;
mod polyhedron;
mod prune;
mod residue;
mod terms;

pub use fixpoint::infer;
pub use polyhedron::Polyhedron;
pub use prune::prune;
pub use terms::{candidate_norms, find, refute};
