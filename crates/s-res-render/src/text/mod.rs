//! Reports as text for a terminal.

mod check;
mod derive;
mod message;
mod model;
mod outline;
pub(crate) mod refutation;
mod style;
pub mod terminates;
mod tests;
mod trace;
mod trees;
mod why_not;

use std::io::{self, Write};

pub(crate) use check::verdict;
pub use derive::{answer, conclusion};
pub(crate) use derive::{headline, reason};
pub use message::message;
pub(crate) use model::groups;
use s_res_report::{Body, Report, Verify};
pub use style::Style;
pub use trace::ending;
pub(crate) use trace::stated;
pub(crate) use trees::taken;

pub fn report(out: &mut dyn Write, report: &Report, style: Style) -> io::Result<()> {
    match &report.body {
        Body::Term(term) => trees::term(out, term, style),
        Body::Unify(unifier) => trees::unifier(out, unifier, "unifier", style),
        Body::Match(unifier) => trees::unifier(out, unifier, "matcher", style),
        Body::Generalize(generalization) => trees::generalization(out, generalization, style),
        Body::Rewrite(rewrite) => trees::rewrite(out, rewrite, style),
        Body::Expand(expand) => trees::expand(out, expand, style),
        Body::Trace(found) => trace::trace(out, found, style),
        Body::Derive(derive) => {
            (1..)
                .zip(&derive.answers)
                .try_for_each(|(number, found)| answer(out, number, found, style))?;
            conclusion(out, derive, 0, style)
        }
        Body::Test(found) => tests::tests(out, found, style),
        Body::Check(found) => check::check(out, found, style),
        Body::Terminates(found) => terminates::terminates(out, found, style),
        Body::Transform(transform) => out.write_all(transform.program.as_bytes()),
        Body::Model(found) => model::model(out, found, style),
        Body::Components(found) => model::components(out, found, style),
        Body::Verify(found) => verify(out, found, style),
    }
}

fn verify(out: &mut dyn Write, verify: &Verify, style: Style) -> io::Result<()> {
    const SHOWN: usize = 20;
    let lists = [
        (style.good("holds"), &verify.accepted),
        (style.bad("rejected"), &verify.rejected),
        (style.open("not checked"), &verify.unchecked),
        (style.faint("note"), &verify.notes),
    ];
    for (word, list) in lists {
        list.iter()
            .take(SHOWN)
            .try_for_each(|line| writeln!(out, "{word}: {}", style.plain(line)))?;
        if list.len() > SHOWN {
            writeln!(out, "{word}: {} more", list.len() - SHOWN)?;
        }
    }
    match (verify.verified, verify.rejected.is_empty()) {
        (true, _) if verify.assumptions.is_empty() => writeln!(out, "{}", style.good("Verified.")),
        (true, _) => {
            let assumed = verify.assumptions.join(", and that ");
            writeln!(out, "{} assuming that {}.", style.good("Verified,"), style.plain(&assumed))
        }
        (_, false) => writeln!(out, "{}", style.bad("The evidence is rejected.")),
        _ => writeln!(
            out,
            "{} nothing is wrong, but not everything could be checked.",
            style.open("Unknown:")
        ),
    }
}
