//! Seeded random programs, as text, and the plain semantics that the engines are held against.
//!
//! Internal to `s-res`, and used only by its tests.

mod coinductive;
mod constraints;
mod control;
mod datalog;
mod guarded;
mod meta;
mod mixed;
mod pure;
mod recursive;
mod stateful;
mod together;

pub use coinductive::Instances;
pub use constraints::PLAIN_CONSTRAINTS;
pub use datalog::{Datalog, Negation};
pub use meta::WRAPPERS;
pub use mixed::{Loops, Mixed};
pub use recursive::Style;

pub struct Random(fastrand::Rng);

/// One generator for each of `count` seeds. `S_RES_EFFORT=10` makes that ten times as many, and
/// `S_RES_ROUND=1` takes the next so many.
pub fn cases(count: u64) -> impl ExactSizeIterator<Item = Random> {
    let number = |name| std::env::var(name).ok().and_then(|text| text.parse().ok());
    let count = count * number("S_RES_EFFORT").unwrap_or(1);
    let first = count * number("S_RES_ROUND").unwrap_or(0);
    (0..count as usize).map(move |seed| Random::new(first + seed as u64))
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.u32(..bound as u32) as usize
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// From `least` to `most` results of `make`.
    pub fn some<T>(
        &mut self,
        least: usize,
        most: usize,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..least + self.below(most - least + 1)).map(|_| make(self)).collect()
    }
}

fn compound(name: &str, args: &[String]) -> String {
    if args.is_empty() { name.to_owned() } else { format!("{name}({})", args.join(",")) }
}

fn clause(head: &str, body: &[String]) -> String {
    if body.is_empty() { format!("{head}.\n") } else { format!("{head} :- {}.\n", body.join(", ")) }
}
