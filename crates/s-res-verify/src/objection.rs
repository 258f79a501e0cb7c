//! Why a piece of evidence is not accepted.

use s_res_solver::Halt;
use s_res_term::Stop;

pub enum Objection {
    Wrong(String),
    Unchecked(String),
}

impl Objection {
    /// With the place of what is wrong.
    pub fn at(self, place: &str) -> Self {
        match self {
            Self::Wrong(reason) => wrong(format!("{place}: {reason}")),
            unchecked => unchecked,
        }
    }
}

pub type Checked<T = ()> = Result<T, Objection>;

pub fn wrong(reason: impl Into<String>) -> Objection {
    Objection::Wrong(reason.into())
}

pub fn require(holds: bool, reason: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(wrong(reason())) }
}

impl From<Stop> for Objection {
    fn from(_: Stop) -> Self {
        Self::Unchecked("a limit came first".into())
    }
}

/// The objection to a leaf whose evaluation gave no yes or no.
pub fn undecided(halt: Halt, text: &str) -> Objection {
    match halt {
        Halt::Error(_) => wrong(format!("{} raises an error", short(text))),
        _ if halt.is_refusal() => Objection::Unchecked(format!(
            "{} reaches what s-res lacks or did not load",
            short(text)
        )),
        _ => Objection::Unchecked(format!(
            "neither depth-first search nor plain tabling decides {}",
            short(text)
        )),
    }
}

pub fn short(text: &str) -> String {
    text.char_indices()
        .nth(80)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

pub fn unreadable(text: &str, error: &s_res_syntax::Diagnostic) -> Objection {
    wrong(format!("`{}` does not read as a term: {}", short(text), error.message))
}
