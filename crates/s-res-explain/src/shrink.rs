//! Takes away from a goal, or from its program, whatever its failure does not need.

use std::collections::VecDeque;

use s_res_body::called_literals;
use s_res_builtin::{Context, Meaning};
use s_res_horn::Theory;
use s_res_refute::{Finding, Refuter};
use s_res_term::{Budget, ClauseId, OrderedSet, Set, Store, Symbol, Term, Var, sym};

use crate::probe::{Outcome, Variation, probe};

/// What one try at a refutation may take, in the refuter's steps, and what one of a probe's is worth in those.
const REFUTATION: u64 = 400_000;
const PRICE: u64 = 8;

/// The part of a program that still fails.
#[derive(Debug)]
pub struct Slice {
    /// In order.
    pub clauses: Vec<ClauseId>,
    /// The literals of theirs that play no part, by position.
    pub struck: Set<(ClauseId, usize)>,
}

/// What a failure rests on.
#[derive(Default)]
pub struct Footprint {
    called: OrderedSet<Symbol>,
    /// `None` if any clause may have been entered.
    entered: Option<Set<ClauseId>>,
    leaves: OrderedSet<Term>,
}

/// Decides whether variations of a goal fail.
pub struct Judge<'a> {
    pub store: &'a mut Store,
    pub context: Context<'a>,
    pub budget: Budget,
    /// What one run may take; `None` where runs do not end, and refutations must do.
    pub steps: Option<u64>,
}

impl Judge<'_> {
    pub fn fails(&mut self, goal: &[Term], variation: &Variation) -> Option<Footprint> {
        self.budget.check(0).ok()?;
        let Some(steps) = self.steps else { return self.refuted(goal, variation) };
        let mut share = self.budget.share(steps);
        let (outcome, record) = probe(self.store, self.context, goal, variation, &mut share);
        let _ = self.budget.spend(20 + share.steps(), || 0);
        let (called, entered, leaves) = (record.called, Some(record.entered), record.leaves);
        (outcome == Outcome::Fails).then_some(Footprint { called, entered, leaves })
    }

    fn refuted(&mut self, goal: &[Term], variation: &Variation) -> Option<Footprint> {
        let whole = self.store.chain(sym::AND, goal)?;
        let is_struck = |clause, position| variation.struck.contains(&(clause, position));
        let theory = Theory::without(self.store, self.context, whole, &is_struck);
        let _ = self
            .budget
            .spend(theory.as_ref().map_or(5_000, |it| 100 + 10 * it.rules.len() as u64), || 0);
        let (theory, mut refuter, mut share) =
            (theory?, Refuter::default(), self.budget.share(REFUTATION));
        let mut found = None;
        while found.is_none() && share.check(0).is_ok() {
            found = refuter.advance(self.store, &theory, &mut share);
        }
        let _ = self.budget.spend(share.steps() / PRICE, || 0);
        let reached = theory.reached(self.store, &theory.roots.concat()).into_iter();
        let atoms = reached
            .flat_map(|id| &theory.rules[id as usize].body)
            .chain(theory.roots.iter().flatten());
        let (called, leaves): (Vec<Term>, Vec<Term>) =
            atoms.partition(|&&it| theory.is_atom(self.store, it));
        let called = called.into_iter().filter_map(|it| self.store.functor(it)).collect();
        let footprint = Footprint { called, entered: None, leaves: leaves.into_iter().collect() };
        matches!(found, Some(Finding::Refuted(_))).then_some(footprint)
    }

    /// A goal that still fails, none of whose literals or subterms can be taken out so that it does.
    /// Its new variables count from `width`.
    pub fn generalize(&mut self, goal: &[Term], width: u32) -> Vec<Term> {
        let variation = Variation { first_vague: Some(width), ..Variation::default() };
        let (mut goal, mut fresh) = (goal.to_vec(), width);
        while goal.len() > 1 && self.fails(&goal[..goal.len() - 1], &variation).is_some() {
            goal.pop();
        }
        self.drop_literals(&mut goal);
        let mut addresses = VecDeque::from_iter((0..goal.len()).map(|i| vec![i as u32]));
        while let Some(address) = addresses.pop_front().filter(|_| self.budget.steps_left() > 0) {
            let (literal, below) = (address[0] as usize, &address[1..]);
            let Some(part) = self.store.subtree(goal[literal], below) else { continue };
            let mut wider = goal.clone();
            wider[literal] = replaced(self.store, goal[literal], below, Term::var(Var(fresh)));
            let _ = self.budget.spend(address.len() as u64, || 0);
            if !below.is_empty()
                && part.as_var().is_none()
                && self.fails(&wider, &variation).is_some()
            {
                (goal, fresh) = (wider, fresh + 1);
            } else {
                let arguments = 0..self.store.args(part).len() as u32;
                addresses.extend(arguments.map(|i| [&address[..], &[i]].concat()));
            }
        }
        goal
    }

    /// What a literal might have bound is vague without it, so here all variables are.
    fn drop_literals(&mut self, goal: &mut Vec<Term>) {
        let variation = Variation { first_vague: Some(0), ..Variation::default() };
        for position in (0..goal.len().saturating_sub(1)).rev() {
            let fewer = [&goal[..position], &goal[position + 1..]].concat();
            if self.fails(&fewer, &variation).is_some() {
                *goal = fewer;
            }
        }
    }

    /// Strikes out one literal after another, callers first and from the right.
    pub fn slice(&mut self, goal: &[Term], mut footprint: Footprint) -> Slice {
        let (program, mut variation) = (self.context.program, Variation::default());
        let mut tried = Set::default();
        while let Some(&predicate) = footprint.called.iter().find(|&&it| tried.insert(it)) {
            for &id in program.clauses_of(predicate) {
                for position in (0..program.clause(id).body.len()).rev() {
                    let is_entered = footprint.entered.as_ref().is_none_or(|it| it.contains(&id));
                    variation.struck.insert((id, position));
                    match is_entered.then(|| self.fails(goal, &variation)) {
                        Some(Some(smaller)) => footprint = smaller,
                        Some(None) => _ = variation.struck.remove(&(id, position)),
                        None => {}
                    }
                }
            }
        }
        let whole = self.called_by(&footprint.leaves);
        let head = |id| self.store.functor(program.clause(id).head);
        variation.struck.retain(|&(id, _)| head(id).is_some_and(|it| !whole.contains(&it)));
        let predicates = footprint.called.union(&whole);
        let mut clauses: Vec<_> =
            predicates.flat_map(|&it| program.clauses_of(it)).copied().collect();
        clauses.sort_unstable();
        Slice { clauses, struck: variation.struck }
    }

    /// The predicates that negations and the like may run, in which nothing can be struck out.
    fn called_by(&mut self, leaves: &OrderedSet<Term>) -> OrderedSet<Symbol> {
        let (mut found, program) = (OrderedSet::default(), self.context.program);
        let mut stack = Vec::from_iter(leaves.iter().copied());
        while let Some(literal) = stack.pop() {
            let width = self.store.width(literal);
            for atom in called_literals(self.store, self.context, &[literal], width) {
                let is_own = self.context.meaning_of(self.store, atom) == Meaning::Defined;
                if let Some(symbol) =
                    self.store.functor(atom).filter(|&it| is_own && found.insert(it))
                {
                    stack.extend(
                        program.clauses_of(symbol).iter().flat_map(|&id| &program.clause(id).body),
                    );
                }
            }
        }
        found
    }
}

fn replaced(store: &mut Store, term: Term, address: &[u32], new: Term) -> Term {
    let mut path = vec![term];
    address.iter().for_each(|&i| path.push(store.args(path[path.len() - 1])[i as usize]));
    path.into_iter().zip(address).rfold(new, |new, (above, &i)| {
        let mut args = store.args(above).to_vec();
        args[i as usize] = new;
        store.functor(above).map_or(above, |symbol| store.compound(symbol, &args))
    })
}
