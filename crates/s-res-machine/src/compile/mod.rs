//! From a program to code.

mod body;
mod builder;
mod constraint;
mod control;
mod cycles;
mod layout;
mod registers;
mod term;

pub use layout::compile;
