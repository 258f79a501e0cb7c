//! What is wrong with a text, where, and how to mend it.

use s_res_term::Span;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub hint: String,
    /// What `syntax_error/1` calls it.
    pub cause: &'static str,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        let (message, hint) = (message.into(), hint.into());
        Self { severity: Severity::Error, span, message, hint, cause: "operator_expected" }
    }

    pub(crate) fn because(self, cause: &'static str) -> Self {
        Self { cause, ..self }
    }

    pub fn warning(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message, hint) }
    }
}

/// Past this many of a kind, diagnostics are only counted: the file is something else.
const KEPT: usize = 200;

#[derive(Default, Debug)]
pub struct Diagnostics {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub errors_left_out: usize,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        match diagnostic.severity {
            Severity::Error if self.errors.len() < KEPT => self.errors.push(diagnostic),
            Severity::Error => self.errors_left_out += 1,
            Severity::Warning if self.warnings.len() < KEPT => self.warnings.push(diagnostic),
            Severity::Warning => {}
        }
    }

    pub fn append(&mut self, other: Self) {
        self.errors_left_out += other.errors_left_out;
        other.errors.into_iter().chain(other.warnings).for_each(|it| self.push(it));
    }
}

pub(crate) fn span(start: usize, end: usize) -> Span {
    Span { start: start as u32, end: end as u32 }
}
