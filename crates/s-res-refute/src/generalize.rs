//! Makes a goal as general as it can be while no small solution shows. A general goal covers more
//! resolvents, which is how a set comes to close.

use s_res_term::{Map, Set, Store, Term, Var};

use crate::goals::{parts, without};
use crate::sample::{Sample, sample};
use crate::work::{Limited, Work};

/// In a larger goal, only whole literals are taken out.
const MAX_SYMBOLS: usize = 80;

/// How much of a goal may be taken away.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Daring {
    /// The parts that share no variable with the rest.
    Parts,
    Literals,
    Subterms,
}

/// What sampling has shown. Goals are given by their keys.
#[derive(Default)]
pub struct Conjectures {
    /// What one sample may take.
    effort: u64,
    solved: Set<Term>,
    unsolved: Set<Term>,
    general: Map<(Term, Daring), Term>,
}

impl Conjectures {
    pub fn set_effort(&mut self, effort: u64) {
        if std::mem::replace(&mut self.effort, effort) != effort {
            self.unsolved.clear();
            self.general.clear();
        }
    }

    pub fn note_solved(&mut self, key: Term) {
        self.solved.insert(key);
    }

    pub fn is_solved(&mut self, work: &mut Work, goal: &[Term]) -> Limited<bool> {
        let key = work.key(goal)?;
        if !self.solved.contains(&key) && !self.unsolved.contains(&key) {
            match sample(work, goal, self.effort)? {
                Sample::Solved(_) => self.solved.insert(key),
                Sample::Unsolved => self.unsolved.insert(key),
            };
        }
        Ok(self.solved.contains(&key))
    }

    /// The key of a goal that covers this one; `None` if this one has a solution.
    pub fn generalize(
        &mut self,
        work: &mut Work,
        goal: &[Term],
        daring: Daring,
    ) -> Limited<Option<Term>> {
        let key = work.key(goal)?;
        let known = self.general.get(&(key, daring)).filter(|known| !self.solved.contains(known));
        if known.is_some() || self.solved.contains(&key) {
            return Ok(known.copied());
        }
        let Some(mut goal) = self.barren_part(work, goal)? else { return Ok(None) };
        if daring >= Daring::Literals {
            goal = self.fewer_literals(work, goal)?;
        }
        if daring >= Daring::Subterms && work.size(&goal) <= MAX_SYMBOLS {
            goal = self.fewer_subterms(work, goal)?;
        }
        let general = work.key(&goal)?;
        self.general.insert((key, daring), general);
        Ok(Some(general))
    }

    fn barren_part(&mut self, work: &mut Work, goal: &[Term]) -> Limited<Option<Vec<Term>>> {
        let mut parts = parts(work.store, goal);
        parts.sort_by_key(Vec::len);
        for part in parts {
            if !self.is_solved(work, &part)? {
                return Ok(Some(part));
            }
        }
        Ok(None)
    }

    fn fewer_literals(&mut self, work: &mut Work, mut goal: Vec<Term>) -> Limited<Vec<Term>> {
        for position in (0..goal.len()).rev() {
            let fewer = without(&goal, position);
            if !self.is_solved(work, &fewer)? {
                goal = fewer;
            }
        }
        Ok(goal)
    }

    fn fewer_subterms(&mut self, work: &mut Work, mut goal: Vec<Term>) -> Limited<Vec<Term>> {
        let mut next = 0;
        loop {
            let Some(candidate) = abstraction(work.store, &goal, next) else { return Ok(goal) };
            match candidate {
                Some(candidate) if !self.is_solved(work, &candidate)? => goal = candidate,
                _ => next += 1,
            }
        }
    }
}

/// The goal with a new variable for a subterm: first for all occurrences of each, and then for each
/// occurrence alone. `None` past the last, and `Some(None)` where that changes nothing.
fn abstraction(store: &mut Store, goal: &[Term], number: usize) -> Option<Option<Vec<Term>>> {
    let (whole, places) = (store.list(goal, Term::NIL), places(store, goal));
    let fresh = Term::var(Var(store.width(whole)));
    let is_alone = number >= places.len();
    let (part, address) = places.get(if is_alone { number - places.len() } else { number })?;
    let first = places.iter().position(|place| place.0 == *part);
    let repeats = places.iter().filter(|place| place.0 == *part).count() > 1;
    let mut goal = goal.to_vec();
    if is_alone && repeats {
        goal[address[0]] = replaced(store, goal[address[0]], &address[1..], fresh);
    } else if !is_alone && part.as_var().is_none() && first == Some(number) {
        for literal in &mut goal {
            let mut args = store.args(*literal).to_vec();
            args.iter_mut()
                .for_each(|arg| *arg = store.rebuild(*arg, |_, it| (it == *part).then_some(fresh)));
            *literal = store.functor(*literal).map_or(*literal, |it| store.compound(it, &args));
        }
    } else {
        return Some(None);
    }
    Some(Some(goal))
}

/// The subterms of the literals' arguments, outermost first, each with its address.
fn places(store: &Store, goal: &[Term]) -> Vec<(Term, Vec<usize>)> {
    let mut all: Vec<_> = goal.iter().enumerate().map(|(i, &it)| (it, vec![i])).collect();
    let mut done = 0;
    while let Some((term, address)) = all.get(done).cloned() {
        let below = |(i, &arg)| (arg, [&address[..], &[i]].concat());
        all.extend(store.args(term).iter().enumerate().map(below));
        done += 1;
    }
    all.split_off(goal.len())
}

fn replaced(store: &mut Store, term: Term, address: &[usize], new: Term) -> Term {
    let mut path = vec![term];
    address.iter().for_each(|&i| path.push(store.args(path[path.len() - 1])[i]));
    path.into_iter().zip(address).rfold(new, |new, (above, &i)| {
        let mut args = store.args(above).to_vec();
        args[i] = new;
        store.functor(above).map_or(above, |symbol| store.compound(symbol, &args))
    })
}
