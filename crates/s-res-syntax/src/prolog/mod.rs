//! ISO Prolog's syntax as SWI-Prolog reads it, and CoALP's variation of it.

mod clause;
mod grammar;
mod hints;
mod lexer;
mod literal;
mod load;
mod operators;
mod parser;
mod writer;

pub use clause::{Sentence, Written};
pub use grammar::{GRAMMAR_CONSTRUCTS, grammar_body, qualified};
pub(crate) use lexer::{Kind, Lexer};
pub use literal::read_number;
pub use load::sentence_end;
pub(crate) use load::{load, next_sentence, read_goal, read_term, sentences};
pub(crate) use operators::Operators;
pub(crate) use parser::DoubleQuotes;
pub(crate) use writer::write;
