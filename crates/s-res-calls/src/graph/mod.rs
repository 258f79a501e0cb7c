//! The call graph of a mode, by abstract interpretation. Each call that Prolog makes is an instance
//! of one [`Call`], and each way from a call to one that it makes is an instance of one [`Path`].
//! Cuts only take paths away. The graph depends on nothing but the program and the [`Options`].

mod branch;
mod builtins;
mod explore;
mod known;
mod pattern;
mod refuted;
mod summary;

use std::collections::BTreeSet;

pub(crate) use builtins::orders;
pub use known::Known;
use s_res_builtin::Namespace;
use s_res_size::Norm;
use s_res_term::{OrderedSet, Store, Term};
use summary::Summary;

use crate::{Mode, Obstacle, Setting};

/// How closely calls are followed. Any choice is sound.
#[derive(Clone, PartialEq, Debug)]
pub struct Options {
    /// At most [`Known::MAX_NORMS`].
    pub norms: Vec<Norm>,
    /// For how many rounds of a recursion a call keeps the terms that it is written with.
    pub specialised: u8,
    /// From 1, helpers are unfolded in place; from 2, recursive ones too, once.
    pub unfolded: u8,
    pub numbers: Numbers,
}

/// What is taken to be an integer, or an expression with an integer value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Numbers {
    /// Nothing is asked of the values that are passed.
    Ignored,
    /// What the program computes from integers.
    Computed,
    /// Also the ground arguments of the query.
    Ground,
    /// Also its other arguments. The program must build nothing else.
    All,
}

/// A set of calls: the instances of `goal` of whose variables this much is known.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Call {
    pub goal: Term,
    pub namespace: Namespace,
    pub known: Vec<Known>,
    /// A cut follows, so it is not asked for a second answer.
    pub once: bool,
}

/// A call of the graph, with a term for each of its variables.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Instance {
    pub call: usize,
    pub terms: Vec<Term>,
}

/// `left` and `right` are integer expressions whose order is one of these: less, equal, greater.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Comparison {
    pub left: Term,
    pub orders: [bool; 3],
    pub right: Term,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Fact {
    AnyOf(Vec<Comparison>),
    Sizes(Link, [Term; 2]),
}

/// What one term is of another.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Link {
    Length,
    /// A list of some of its items.
    Selection,
    Argument,
}

/// From `head`, once `answered` have given answers and `facts` hold, Prolog makes the call `next`;
/// if there is none, it gives an answer.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Path {
    pub head: Instance,
    /// The clause of the program that it starts in.
    pub clause: Option<u32>,
    pub answered: Vec<Instance>,
    pub facts: Vec<Fact>,
    pub next: Option<Instance>,
}

/// The first call is the mode's.
pub struct Graph {
    pub options: Options,
    pub calls: Vec<Call>,
    pub paths: Vec<Path>,
    /// Some call reaches arithmetic.
    pub computes: bool,
}

/// What is known of a call so far.
#[derive(Default)]
struct Entry {
    /// The call in which it was first met.
    parent: Option<usize>,
    /// `None` while it has no answers.
    summary: Option<Summary>,
    paths: Vec<Path>,
    callers: BTreeSet<usize>,
}

struct Table<'o> {
    options: &'o Options,
    calls: OrderedSet<Call>,
    entries: Vec<Entry>,
    stale: BTreeSet<usize>,
    computes: bool,
}

impl Graph {
    pub fn of(setting: &mut Setting, mode: &Mode, options: Options) -> Result<Self, Obstacle> {
        if !setting.is_prolog() || options.norms.len() > Known::MAX_NORMS {
            return Err(Obstacle::Language);
        }
        let (calls, entries, stale) = Default::default();
        let mut table = Table { options: &options, calls, entries, stale, computes: false };
        let given = if options.numbers >= Numbers::Ground { Known::ALL } else { Known::FIXED };
        let known = mode.ground.iter().map(|&it| if it { given } else { Known::NOTHING });
        let (goal, namespace) = (mode.goal(setting.store), Namespace::Program);
        table.enter(Call { goal, namespace, known: known.collect(), once: false }, None);
        while let Some(call) = table.stale.pop_last() {
            let (paths, summary) = explore::explore(setting, &mut table, call)
                .map_err(|obstacle| table.blame(setting.store, call, obstacle))?;
            table.update(call, paths, summary);
        }
        let computes = table.computes;
        let (calls, paths) = table.reached();
        Ok(Self { options, calls, paths, computes })
    }
}

impl Table<'_> {
    fn enter(&mut self, call: Call, caller: Option<usize>) -> usize {
        let (number, is_new) = self.calls.insert_full(call);
        if is_new {
            self.entries.push(Entry { parent: caller, ..Entry::default() });
            self.stale.insert(number);
        }
        self.entries[number].callers.extend(caller);
        number
    }

    /// A built-in inside the library goes by the name that the program calls.
    fn blame(&self, store: &Store, call: usize, obstacle: Obstacle) -> Obstacle {
        let callers = std::iter::successors(Some(call), |&it| self.entries[it].parent);
        let outermost =
            callers.take_while(|&it| self.calls[it].namespace == Namespace::Library).last();
        match (obstacle, outermost.and_then(|it| store.functor(self.calls[it].goal))) {
            (Obstacle::Builtin(_), Some(predicate)) => Obstacle::Builtin(predicate),
            _ => obstacle,
        }
    }

    /// Summaries only weaken, so the analysis ends.
    fn update(&mut self, call: usize, paths: Vec<Path>, summary: Option<Summary>) {
        let entry = &mut self.entries[call];
        let summary = Summary::either(entry.summary.clone(), summary);
        if summary != entry.summary {
            self.stale.extend(&entry.callers);
        }
        (entry.paths, entry.summary) = (paths, summary);
    }

    /// Without the calls that were only met under earlier, stronger summaries.
    fn reached(mut self) -> (Vec<Call>, Vec<Path>) {
        let (mut reached, mut paths, mut done) = (OrderedSet::from_iter([0]), Vec::new(), 0);
        while let Some(&call) = reached.get_index(done) {
            for mut path in std::mem::take(&mut self.entries[call].paths) {
                let instances = path.answered.iter_mut().chain(&mut path.next);
                instances.for_each(|it| it.call = reached.insert_full(it.call).0);
                path.head.call = done;
                paths.push(path);
            }
            done += 1;
        }
        (reached.into_iter().map(|call| self.calls[call].clone()).collect(), paths)
    }
}
