//! The meaning of programs and metaprograms, bottom-up, after D. S. Warren, *The Semantics of
//! Metaprogramming in Prolog*: a rule is a template for its ground instances, and any term is a
//! proposition. Programs that are not stratified get the well-founded model.
//!
//! Internal to `s-res`: this API may change in any release.

mod choice;
mod components;
mod database;
mod demand;
mod engine;
mod general;
mod join;
mod justify;
mod model;
mod modes;
mod relation;
mod rule;
mod trouble;
mod well_founded;

pub use components::{Component, Components, components};
pub use justify::Justified;
pub use model::{Model, Options, Row};
pub use relation::Truth;
pub use trouble::Trouble;
