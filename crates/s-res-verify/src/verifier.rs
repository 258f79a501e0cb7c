//! What the checks of one report share.

use s_res_builtin::Context;
use s_res_report::Verify;
use s_res_syntax::Scope;
use s_res_term::{Budget, Store, Term};

use crate::leaf::Leaves;
use crate::objection::{Checked, Objection, unreadable};

pub struct Verifier<'a> {
    pub store: &'a mut Store,
    pub context: Context<'a>,
    pub budget: &'a mut Budget,
    pub accepts_unguarded: bool,
    pub leaves: Leaves,
    pub findings: Verify,
}

impl Verifier<'_> {
    pub fn record(&mut self, subject: String, outcome: Checked) {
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

    pub fn literal(&mut self, text: &str, scope: &mut Scope) -> Checked<Term> {
        self.context
            .dialect
            .read_literal(self.store, text, scope)
            .map_err(|error| unreadable(text, &error))
    }

    pub fn term(&mut self, text: &str, scope: &mut Scope) -> Checked<Term> {
        self.context
            .dialect
            .read_written(self.store, text, scope)
            .map_err(|error| unreadable(text, &error))
    }
}
