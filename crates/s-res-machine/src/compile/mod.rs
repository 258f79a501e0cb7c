//! From a program to code.

mod body;
mod builder;
mod constraint;
mod control;
mod cycles;
mod layout;
mod link;
mod registers;
mod switch;
mod term;

pub use layout::compile;
