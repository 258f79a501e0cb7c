//! A growing set of goals, and the search for one that covers another.

use s_res_horn::{Barren, Case, Kind, Matcher, Reason};
use s_res_term::{Map, Store, Term, Var, mgu};

use crate::work::{Limited, MAX_SYMBOLS, Work};

/// What one test for subsumption may take.
const EFFORT: u64 = 4 * MAX_SYMBOLS as u64;

#[derive(Default)]
pub struct Goals {
    pub all: Vec<Barren>,
    /// For each goal that may cover others, a bit for each of its symbols.
    masks: Vec<Option<u128>>,
    matcher: Matcher,
}

impl Goals {
    /// A goal whose step unfolds no atom covers no other, so that every cycle makes progress.
    pub fn push(&mut self, work: &Work, literals: Vec<Term>, reason: Reason) -> usize {
        let progresses = match reason {
            Reason::Unfold(selected) => work.is_atom(literals[selected]),
            Reason::Compare(..) => false,
            _ => true,
        };
        self.masks.push(progresses.then(|| mask(work.store, &literals)));
        self.all.push(Barren { literals, reason, next: Vec::new() });
        self.all.len() - 1
    }

    /// Adds a goal whose proof is complete, which may cover any other.
    pub fn push_proved(&mut self, store: &Store, goal: Barren) -> usize {
        self.masks.push(Some(mask(store, &goal.literals)));
        self.all.push(goal);
        self.all.len() - 1
    }

    pub fn split_off(&mut self, length: usize) -> Vec<Barren> {
        self.masks.truncate(length);
        self.all.split_off(length)
    }

    pub fn cover(&mut self, work: &mut Work, goal: &[Term]) -> Limited<Option<usize>> {
        let own = mask(work.store, goal);
        let found = (0..self.all.len()).find(|&i| {
            let general = &self.all[i].literals;
            self.masks[i].is_some_and(|mask| mask & !own == 0)
                && general.len() <= goal.len()
                && self.matcher.covers(work.store, general, goal, EFFORT)
        });
        work.spend(8 + self.all.len() as u64 / 16 + std::mem::take(&mut self.matcher.work) / 3)?;
        Ok(found)
    }

    /// Two terms of `goal` that must be equal, since a goal of the set says that they cannot differ.
    pub fn equation(&mut self, work: &mut Work, goal: &[Term]) -> Limited<Option<(Term, Term)>> {
        let (store, mut found) = (&*work.store, None);
        for (known, _) in self.all.iter().zip(&self.masks).filter(|(_, mask)| mask.is_some()) {
            let Some((rest, a, b)) = as_equation(work, &known.literals) else { continue };
            self.matcher.find(store, &rest, goal, EFFORT, |matcher| {
                found = matcher.image(a).zip(matcher.image(b)).filter(|(a, b)| a != b);
                found.is_some()
            });
            if found.is_some() {
                break;
            }
        }
        work.spend(self.all.len() as u64 + std::mem::take(&mut self.matcher.work) / 3)?;
        Ok(found)
    }
}

fn as_equation(work: &Work, goal: &[Term]) -> Option<(Vec<Term>, Var, Var)> {
    goal.iter().enumerate().find_map(|(i, &literal)| {
        let Kind::Different(a, b) = work.theory.kind(work.store, literal) else { return None };
        Some((without(goal, i), a.as_var()?, b.as_var()?))
    })
}

fn mask(store: &Store, goal: &[Term]) -> u128 {
    let (mut stack, mut mask) = (goal.to_vec(), 0);
    // A goal is never much larger; and a mask that lacks bits only hides a cover.
    for _ in 0..2 * MAX_SYMBOLS {
        let Some(term) = stack.pop() else { break };
        mask |= store.functor(term).map_or(0, |symbol| 1 << (symbol.index() % 128));
        stack.extend(store.args(term));
    }
    mask
}

pub fn without(goal: &[Term], position: usize) -> Vec<Term> {
    [&goal[..position], &goal[position + 1..]].concat()
}

/// The literals of a case with the new ones last, so that the first has waited longest.
pub fn oldest_first(case: &Case) -> Vec<Term> {
    [&case.literals[case.new..], &case.literals[..case.new]].concat()
}

/// The goal without its repeats, and without the differences that are sure to hold.
pub fn tidy(work: &mut Work, goal: &[Term]) -> Vec<Term> {
    let mut kept = Vec::new();
    for &literal in goal {
        let holds = match work.theory.kind(work.store, literal) {
            Kind::Different(a, b) => mgu(work.store, a, b).is_err(),
            _ => false,
        };
        if !holds && !kept.contains(&literal) {
            kept.push(literal);
        }
    }
    kept
}

/// The parts of a goal that share no variable.
pub fn parts(store: &Store, goal: &[Term]) -> Vec<Vec<Term>> {
    let (mut first_use, mut edges) = (Map::default(), Vec::new());
    for (i, &literal) in goal.iter().enumerate() {
        for var in store.variables(&[literal]) {
            let j = *first_use.entry(var).or_insert(i);
            edges.extend([(i, j), (j, i)]);
        }
        let negated = store.args_of(literal, s_res_term::sym::NOT);
        let opposite = negated.and_then(|[atom]| goal.iter().position(|&it| it == atom));
        edges.extend(opposite.into_iter().flat_map(|j| [(i, j), (j, i)]));
    }
    let mut parts = s_res_term::graph::components(goal.len(), edges);
    parts.sort();
    parts.into_iter().map(|part| part.into_iter().map(|i| goal[i]).collect()).collect()
}
