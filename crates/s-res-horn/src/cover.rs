//! Subsumption of conjunctions as multisets: no two literals may go to the same one, since the sum
//! of their proofs' sizes must not grow.

use s_res_term::{Node, Store, Term, Var};

#[derive(Default)]
pub struct Matcher {
    /// The pairs of subterms that have been compared, for the caller to pay for.
    pub work: u64,
    images: Vec<Option<Term>>,
    trail: Vec<Var>,
    pairs: Vec<(Term, Term)>,
    /// For each literal so far, where it went and the length of the trail before it.
    chosen: Vec<(usize, usize)>,
}

impl Matcher {
    /// Whether an instance of `general` is part of `goal`. It says no once `effort` is used up.
    pub fn covers(&mut self, store: &Store, general: &[Term], goal: &[Term], effort: u64) -> bool {
        self.find(store, general, goal, effort, |_| true)
    }

    /// The same, for an instance that `accept` takes.
    pub fn find(
        &mut self,
        store: &Store,
        general: &[Term],
        goal: &[Term],
        effort: u64,
        mut accept: impl FnMut(&Self) -> bool,
    ) -> bool {
        self.undo(0);
        self.chosen.clear();
        let (limit, mut next) = (self.work.saturating_add(effort), 0);
        while self.work < limit {
            let pattern = general.get(self.chosen.len());
            if pattern.is_none() && accept(self) {
                return true;
            }
            match pattern.zip(goal.get(next)) {
                Some((&pattern, &literal)) => {
                    next = self.place(store, pattern, literal, next, limit)
                }
                None => {
                    let Some((position, mark)) = self.chosen.pop() else { return false };
                    self.undo(mark);
                    next = position + 1;
                }
            }
        }
        false
    }

    /// What a variable stands for in the instance that was found.
    pub fn image(&self, var: Var) -> Option<Term> {
        self.images.get(var.index()).copied().flatten()
    }

    /// Tries one literal at one position, and gives the position to try next.
    fn place(
        &mut self,
        store: &Store,
        pattern: Term,
        literal: Term,
        at: usize,
        limit: u64,
    ) -> usize {
        let mark = self.trail.len();
        self.work += 1;
        if store.functor(pattern) == store.functor(literal)
            && self.chosen.iter().all(|&(position, _)| position != at)
            && self.matches(store, pattern, literal, limit)
        {
            self.chosen.push((at, mark));
            return 0;
        }
        self.undo(mark);
        at + 1
    }

    fn matches(&mut self, store: &Store, pattern: Term, term: Term, limit: u64) -> bool {
        self.pairs.clear();
        self.pairs.push((pattern, term));
        while let Some((pattern, term)) = self.pairs.pop() {
            self.work += 1;
            let fits = match (store.node(pattern), store.node(term)) {
                (Node::Var(var), _) => self.bind(var, term),
                _ if store.is_ground(pattern) => pattern == term,
                (Node::Compound(f, left), Node::Compound(g, right)) if f == g => {
                    self.pairs.extend(left.iter().copied().zip(right.iter().copied()));
                    true
                }
                _ => false,
            };
            if !fits || self.work > limit {
                return false;
            }
        }
        true
    }

    fn bind(&mut self, var: Var, term: Term) -> bool {
        if self.images.len() <= var.index() {
            self.images.resize(var.index() + 1, None);
        }
        *self.images[var.index()].get_or_insert_with(|| {
            self.trail.push(var);
            term
        }) == term
    }

    fn undo(&mut self, mark: usize) {
        for var in self.trail.drain(mark..) {
            self.images[var.index()] = None;
        }
    }
}
