//! The query language of SICP, section 4.4. A pattern is a list, `and` and `or` are conjunction
//! and disjunction, and the other special forms are built-ins, so the engines need to know
//! nothing about it.

mod forms;
mod load;
mod reader;
mod saved;
mod writer;

pub(crate) use forms::{read_literal, read_query};
pub(crate) use load::load;
pub(crate) use reader::{Reader, read_datum, sentences};
pub(crate) use writer::write;
