//! Checks the evidence in a report against a program. It trusts no engine: it uses terms, the
//! readers, the definitions of the built-ins, and the conditions of `s-res-rules`.
//!
//! Internal to `s-res`: this API may change in any release.

mod answer;
mod justification;
mod leaf;
mod lemma;
mod productivity;
mod proof;
mod tables;

use s_res_builtin::{Context, Halt};
use s_res_report::{Body, Report, Verify};
use s_res_syntax::Scope;
use s_res_term::{Budget, Stop, Store, Term};

/// Why a piece of evidence is not accepted.
enum Objection {
    Wrong(String),
    Unchecked(String),
}

type Checked<T = ()> = Result<T, Objection>;

fn wrong(reason: impl Into<String>) -> Objection {
    Objection::Wrong(reason.into())
}

fn require(holds: bool, reason: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(wrong(reason())) }
}

impl From<Stop> for Objection {
    fn from(_: Stop) -> Self {
        Self::Unchecked("a limit came first".into())
    }
}

/// The objection to a leaf whose evaluation gave no yes or no.
fn undecided(halt: Halt, text: &str) -> Objection {
    match halt {
        Halt::Error(_) => wrong(format!("{} raises an error", short(text))),
        _ => Objection::Unchecked(format!(
            "neither depth-first search nor plain tabling decides {}",
            short(text)
        )),
    }
}

fn short(text: &str) -> String {
    text.char_indices()
        .nth(80)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

struct Verifier<'a> {
    store: &'a mut Store,
    context: Context<'a>,
    budget: &'a mut Budget,
    accepts_unguarded: bool,
    leaves: leaf::Leaves,
    findings: Verify,
}

/// `file` picks the result out of a report on several files.
pub fn verify(
    store: &mut Store,
    context: Context,
    file: &str,
    report: &Report,
    accepts_unguarded: bool,
    budget: &mut Budget,
) -> Verify {
    let (leaves, findings) = Default::default();
    let mut verifier = Verifier { store, context, budget, accepts_unguarded, leaves, findings };
    match &report.body {
        Body::Derive(derive) => verifier.derive(derive),
        Body::Check(check) => verifier.check(check, file),
        Body::Model(model) => verifier.model(model),
        _ => verifier
            .findings
            .unchecked
            .push("only reports of `derive`, `check` and `model --why` carry evidence".into()),
    }
    let findings = verifier.findings;
    Verify { verified: findings.rejected.is_empty() && findings.unchecked.is_empty(), ..findings }
}

impl Verifier<'_> {
    fn record(&mut self, subject: String, outcome: Checked) {
        match outcome {
            Ok(()) => self.findings.accepted.push(subject),
            Err(Objection::Wrong(reason)) => {
                self.findings.rejected.push(format!("{subject}: {reason}"))
            }
            Err(Objection::Unchecked(reason)) => {
                self.findings.unchecked.push(format!("{subject}: {reason}"))
            }
        }
    }

    fn literal(&mut self, text: &str, scope: &mut Scope) -> Checked<Term> {
        self.context
            .dialect
            .read_literal(self.store, text, scope)
            .map_err(|error| unreadable(text, &error))
    }

    fn term(&mut self, text: &str, scope: &mut Scope) -> Checked<Term> {
        self.context
            .dialect
            .read_written(self.store, text, scope)
            .map_err(|error| unreadable(text, &error))
    }
}

fn unreadable(text: &str, error: &s_res_syntax::Diagnostic) -> Objection {
    wrong(format!("`{}` does not read as a term: {}", short(text), error.message))
}
