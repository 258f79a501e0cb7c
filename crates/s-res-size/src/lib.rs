//! Sizes of terms, linear relations between them, and the conditions under which such relations
//! hold of every answer. It searches for nothing: `s-res-invariant` finds relations, and whoever
//! relies on them checks them here.
//!
//! Internal to `s-res`: this API may change in any release.
//!
//! - Over terms: an [`Invariant`] has [`Norm`]s and a relation for each predicate. If it
//!   [holds](Invariant::holds) of some [`Horn`] clauses and [excludes](Invariant::excludes) a
//!   conjunction, then no instance of the conjunction is in their least model.
//! - Over integers: a [`System`] of clauses with [`Constraint`]s, and [`is_impossible`].
//!
//! All arithmetic is exact. Where a number would overflow, the result is "not shown".

mod decide;
mod invariant;
mod linear;
mod norm;
mod simplex;
mod system;

pub use decide::{entails, is_impossible};
pub use invariant::{Horn, Invariant};
pub use linear::{Constraint, Linear, MAX_MODULUS, Sign, gcd};
pub use norm::Norm;
pub use simplex::{Solution, solve};
pub use system::{Atom, Relation, Rule, System, substitute_all};
