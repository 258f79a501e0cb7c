//! The picture of each report, made to fit a slide.

mod cite;
mod derive;
mod framing;
pub mod graphs;
pub mod proof;
pub mod refutation;
pub mod terminates;
pub mod trace;
pub mod trees;

pub use cite::Cite;
pub use framing::{Framing, View};
use s_res_report::{Body, Failure, Message, Report};

use crate::scene::{Picture, Row};

pub fn of(report: &Report, framing: Framing) -> Result<Picture, Failure> {
    let picture = match &report.body {
        Body::Term(term) => Picture::of_row(trees::term(term)),
        Body::Unify(unifier) | Body::Match(unifier) => Picture::of_row(trees::unifier(unifier)),
        Body::Generalize(generalization) => Picture::of_row(trees::generalization(generalization)),
        Body::Rewrite(rewrite) => framing.slide(trees::rewrite(rewrite)),
        Body::Expand(expand) => {
            let row = Row::single("", trees::expand(&expand.nodes));
            framing.slide(Picture { rows: vec![row], footer: trees::caveats(&expand.notes) })
        }
        Body::Trace(found) => framing.slide(trace::picture(found)),
        Body::Derive(derive) => derive::picture(derive, framing)?,
        Body::Check(check) => {
            let rows = check.results.iter().map(|checked| graphs::calls(checked, Cite::default()));
            Picture { rows: rows.collect(), footer: Vec::new() }
        }
        Body::Terminates(found) => terminates::picture(found),
        Body::Components(components) => Picture::of_row(graphs::components(components)),
        Body::Model(model) if !model.grounds.is_empty() => {
            Picture::of_row(Row::single("", refutation::grounds(&model.grounds)))
        }
        Body::Model(model) => Picture::of_row(graphs::model(model)?),
        Body::Transform(_) | Body::Test(_) | Body::Verify(_) => {
            return Err(Message::error("this result has no picture")
                .hint("use the format text or json")
                .into());
        }
    };
    picture.checked()
}
