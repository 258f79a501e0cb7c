//! What a run is given from outside. Every machine of a search, and the checker after it, start from
//! the same, so each finds the same numbers and the same input.

use std::cell::RefCell;
use std::task::Poll;

use s_res_term::{Map, Term};

/// The next line of standard input, if one has come; `None` at its end. It must return soon.
type Lines = fn() -> Poll<Option<String>>;

/// What runs have used of it, which is what a report must hold.
#[derive(Clone, Default)]
pub struct Usage {
    /// All that has been fetched.
    pub input: Option<String>,
    pub has_rolled: bool,
    pub has_read_clock: bool,
    /// A run has had an effect, or has woken a goal.
    pub is_stateful: bool,
    pub has_changed_clauses: bool,
    pub is_untraceable: bool,
}

#[derive(Default)]
pub struct Start {
    pub seed: u64,
    /// In seconds since 1970. The clock stands still during a run.
    pub time: f64,
    /// Input and the clock cannot be had, as while a program loads.
    pub is_sealed: bool,
    /// The global variables that directives have set.
    pub globals: Map<Term, Term>,
    pub lines: Option<Lines>,
    pub usage: RefCell<Usage>,
}

impl Start {
    /// Looks at the input from `at` on until `find` is content; `is_all` tells it that no more comes.
    pub(crate) fn read<T>(
        &self,
        at: usize,
        mut find: impl FnMut(&str, bool) -> Option<T>,
    ) -> Poll<Option<T>> {
        let mut usage = self.usage.borrow_mut();
        let text = usage.input.get_or_insert_default();
        if let Some(found) = find(&text[at..], false) {
            return Poll::Ready(Some(found));
        }
        // One line at a time, so that the limits are looked at in between.
        match self.lines.map_or(Poll::Ready(None), |next| next()) {
            Poll::Ready(None) => Poll::Ready(find(&text[at..], true)),
            Poll::Ready(Some(line)) => {
                text.push_str(&line);
                find(&text[at..], false).map_or(Poll::Pending, |found| Poll::Ready(Some(found)))
            }
            Poll::Pending => Poll::Pending,
        }
    }

    pub fn bytes(&self) -> usize {
        self.usage.borrow().input.as_ref().map_or(0, String::len)
    }
}
