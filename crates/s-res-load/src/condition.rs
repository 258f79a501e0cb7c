//! `if`, `elif`, `else` and `endif`.

use s_res_solver::Halt;
use s_res_syntax::{Diagnostic, Sentence};
use s_res_term::{Span, Term};

use crate::loader::Loader;

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// No branch has been taken yet.
    Seeking,
    Taken,
    Done,
    /// Its condition could not be decided, so every branch is read, and none is believed.
    Unknown,
}

pub struct Section {
    state: State,
    pub span: Span,
}

impl Section {
    pub fn is_read(&self) -> bool {
        matches!(self.state, State::Taken | State::Unknown)
    }
}

impl Loader<'_> {
    /// Obeys the sentence, if it is one of the four.
    pub fn is_conditional(&mut self, sentence: &Sentence) -> bool {
        let (Some(goal), span) = (sentence.directive(self.store), sentence.span) else {
            return false;
        };
        let condition = self.store.args(goal).first().copied();
        let state = match (self.name(goal), condition, self.sections.last().map(|it| it.state)) {
            ("if", Some(condition), _) => {
                let is_read = self.sections.iter().all(Section::is_read);
                let state = if is_read { self.decide(condition, span) } else { State::Done };
                self.sections.push(Section { state, span });
                return true;
            }
            ("elif", Some(_), None) | ("else" | "endif", None, None) => {
                self.problems.push(Diagnostic::error(
                    span,
                    "no `if` is open here",
                    "start with `:- if(Goal).`",
                ));
                return true;
            }
            ("endif", None, Some(state)) => {
                self.sections.pop();
                self.image
                    .program
                    .passed_over
                    .extend((state == State::Unknown).then_some((goal, span)));
                return true;
            }
            ("elif", Some(condition), Some(State::Seeking)) => self.decide(condition, span),
            ("else", None, Some(State::Seeking)) => State::Taken,
            ("elif", Some(_), Some(state)) | ("else", None, Some(state)) => {
                if state == State::Unknown { state } else { State::Done }
            }
            _ => return false,
        };
        self.sections.last_mut().into_iter().for_each(|section| section.state = state);
        true
    }

    fn decide(&mut self, condition: Term, span: Span) -> State {
        match self.solve(condition, span) {
            Ok(Some(_)) => State::Taken,
            Ok(None) => State::Seeking,
            Err(Halt::Error(ball)) => {
                self.warn(span, self.raised(ball), "it counts as false");
                State::Seeking
            }
            Err(halt) => {
                let (hint, goal) = (
                    "to reach a predicate of its branches is an error",
                    self.store.apply("if", &[condition]),
                );
                self.warn(
                    span,
                    format!("this condition is not decided: {}", self.reason(halt)),
                    hint,
                );
                self.pass_over(goal, span);
                State::Unknown
            }
        }
    }
}
