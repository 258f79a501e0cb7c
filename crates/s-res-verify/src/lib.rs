//! Checks the evidence in a report against a program. It trusts no engine: it uses terms, the
//! readers, the built-ins, the plain solver, and the conditions of `s-res-rules`.
//!
//! Internal to `s-res`: this API may change in any release.

mod absence;
mod agenda;
mod answer;
mod condition;
mod constraints;
mod justification;
mod leaf;
mod lemma;
mod objection;
mod productivity;
mod proof;
mod repeat;
mod rerun;
mod rival;
mod tables;
mod termination;
mod transition;
mod verifier;
mod whole;

use s_res_builtin::Context;
use s_res_report::{Body, Report, Verify};
use s_res_term::{Budget, Store};
use verifier::Verifier;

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
        Body::Terminates(terminates) => verifier.terminates(terminates, file),
        Body::Model(model) => verifier.any_model(model),
        _ => verifier.findings.unchecked.push(
            "only reports of `derive`, `check`, `terminates` and `model` carry evidence".into(),
        ),
    }
    let (findings, assumptions) =
        (verifier.findings, verifier.leaves.assumptions.into_iter().collect());
    Verify {
        verified: findings.rejected.is_empty() && findings.unchecked.is_empty(),
        assumptions,
        ..findings
    }
}
