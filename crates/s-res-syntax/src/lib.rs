//! Text to programs, and terms to text, in Prolog's, CoALP's and SICP's syntax. All three meet
//! in one [`s_res_term::Program`].
//!
//! Internal to `s-res`: this API may change in any release.

mod colour;
mod diagnostic;
mod dialect;
mod prolog;
mod scope;
mod sicp;
mod source;
mod text;

pub use colour::{Colour, colours};
pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use dialect::{Dialect, Syntax};
pub use prolog::{
    GRAMMAR_CONSTRUCTS, Sentence, Written, grammar_body, qualified, read_number, sentence_end,
};
pub use scope::Scope;
pub use source::{Decoded, NotText, Source, decode};
pub use text::Style;
