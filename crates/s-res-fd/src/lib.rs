//! Constraints over the integers. [`Constraint::holds`] says what one means, by arithmetic alone. A
//! [`Network`] narrows domains by them, and can go back. Nothing here knows of terms.
//!
//! Internal to `s-res`: this API may change in any release.

mod cardinality;
mod check;
mod constraint;
mod distinct;
mod domain;
mod function;
mod global;
mod int;
mod linear;
mod network;
mod post;

pub use check::value;
pub use constraint::{Connective, Constraint, Operand, Operation, Relation, Token};
pub use domain::Domain;
pub use int::Int;
pub use network::{Conflict, Network, Var};
