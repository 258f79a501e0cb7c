//! What a caller may choose.

use std::time::Duration;

use s_res_session::{Budget, DeriveOptions, Limits, Signal, Strategy};

/// The language that a program is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// ISO Prolog, as SWI-Prolog reads it.
    Prolog,
    /// CoALP's `.logic` files.
    Coalp,
    /// The query language of SICP, section 4.4.
    Sicp,
}

/// The order in which [`Program::derive`](crate::Program::derive) searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// Prolog's order, and tabling and fair search where that would loop.
    Auto,
    /// Prolog's order alone.
    Depth,
    /// An order that reaches every answer sooner or later.
    Fair,
}

/// Limits and choices. The defaults are the command line's: 10 answers, 30 seconds and 2 GiB.
///
/// ```
/// use s_res::{Options, Outcome, Program, Search, Syntax};
///
/// let mut program = Program::parse("p(X) :- p(f(X)).", Syntax::Prolog)?;
/// let options = Options::default().search(Search::Depth).max_steps(Some(1_000));
/// assert_eq!(program.derive("p(a)", &options)?.outcome(), Outcome::Unknown);
/// # Ok::<(), s_res::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    limits: Limits,
    pub(crate) derive: DeriveOptions,
    pub(crate) depth: Option<usize>,
}

impl Options {
    /// How long one call may take; `None` for no limit.
    pub fn timeout(mut self, time: Option<Duration>) -> Self {
        self.limits.time = time;
        self
    }

    /// How many steps one call may take; `None` for no limit.
    pub fn max_steps(mut self, steps: Option<u64>) -> Self {
        self.limits.steps = steps;
        self
    }

    /// About how many bytes one call may hold, up to 16 GiB.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.limits.memory = (bytes as u64).min(Limits::MAX_MEMORY) as usize;
        self
    }

    /// How many answers to find, at least one; `None` for all.
    pub fn answers(mut self, count: Option<usize>) -> Self {
        self.derive.answers = count.map(|count| count.max(1));
        self
    }

    /// The order of the search. Without this, it is fair for SICP and automatic otherwise.
    pub fn search(mut self, search: Search) -> Self {
        self.derive.strategy = Some(match search {
            Search::Auto => Strategy::Auto,
            Search::Depth => Strategy::Depth,
            Search::Fair => Strategy::Fair,
        });
        self
    }

    /// The seed of the program's random numbers. Without this, 0.
    pub fn seed(mut self, seed: u32) -> Self {
        self.derive.seed = seed;
        self
    }

    /// How many levels of or-nodes a rewriting tree shows. Without this, a readable number.
    pub fn depth(mut self, levels: usize) -> Self {
        self.depth = Some(levels);
        self
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.limits, Signal::default())
    }
}
