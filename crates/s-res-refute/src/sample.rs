//! Looks for a small solution of a goal, by iterative deepening on the literal with the fewest
//! rules. A goal for which it finds none is worth a try at refuting.

use s_res_horn::{Kind, Rule, Theory};
use s_res_term::{Bindings, Mark, Molecule, Node, Term, Terms};

use crate::work::{Limited, Work};

/// The subterms that one unification may visit. More makes the branch too long.
const MAX_VISITS: u64 = 20_000;
const MAX_LITERALS: usize = 200;

pub enum Sample {
    /// The rules of a proof, in pre-order.
    Solved(Vec<u32>),
    Unsolved,
}

/// A literal, and its place in the proof.
type Open = (Molecule, u32);

/// A literal that has been selected.
struct Choice {
    selected: Open,
    /// Where the other literals start in `open`, and end.
    rest: (usize, usize),
    /// The position of the next rule to try, among those of its predicate.
    next: usize,
    is_forced: bool,
    allowance: u32,
    mark: Mark,
    /// The rule that was taken, and the place of its first literal.
    taken: (u32, u32),
}

struct Sampler<'a> {
    theory: &'a Theory,
    bindings: Bindings<'a>,
    open: Vec<Open>,
    choices: Vec<Choice>,
    pairs: Vec<(Molecule, Molecule)>,
    parts: Vec<Molecule>,
    visits: u64,
    is_cut_short: bool,
}

/// It takes about `effort` steps at most.
pub fn sample(work: &mut Work, goal: &[Term], effort: u64) -> Limited<Sample> {
    let whole = work.store.list(goal, Term::NIL);
    let mut bindings = Bindings::new(work.store);
    let at = bindings.fresh(whole);
    let (open, choices, pairs, parts) = Default::default();
    let theory = work.theory;
    let mut sampler =
        Sampler { theory, bindings, open, choices, pairs, parts, visits: 0, is_cut_short: true };
    let (limit, mut allowance) = (work.budget.steps().saturating_add(effort), 0);
    while std::mem::take(&mut sampler.is_cut_short) {
        sampler.open = (0..).zip(goal).map(|(place, &it)| (at.with(it), place)).collect();
        let mut start = Some((0, allowance));
        while let Some((from, left)) = start {
            if sampler.select(from, left, allowance) {
                return Ok(Sample::Solved(sampler.proof(goal.len())));
            }
            start = sampler.advance(goal.len() as u32);
            let steps = 2 + std::mem::take(&mut sampler.visits) / 3;
            work.budget.spend(steps, || sampler.bindings.bytes())?;
            if work.budget.steps() > limit {
                return Ok(Sample::Unsolved);
            }
        }
        allowance += 1;
    }
    Ok(Sample::Unsolved)
}

impl Sampler<'_> {
    /// Makes a choice for the goal that starts at `from`. True if it has no atom, and its tests hold.
    fn select(&mut self, from: usize, allowance: u32, bound: u32) -> bool {
        let end = self.open.len();
        if self.choices.len() > 60 + 40 * bound as usize || end - from > MAX_LITERALS {
            self.is_cut_short = true;
            return false;
        }
        let mut best = None;
        for position in (from..end).rev() {
            let most = best.map_or(usize::MAX, |(count, _)| count);
            match self.count(self.open[position].0, most) {
                Some(0) => return false,
                Some(count) if count <= most => best = Some((count, position)),
                _ => {}
            }
            if matches!(best, Some((1, _))) {
                break;
            }
        }
        let Some((count, position)) = best else { return self.tests_hold(from) };
        let (selected, mark) = (self.open.remove(position), self.bindings.mark());
        let (rest, is_forced) = ((from, end - 1), count == 1);
        let choice = Choice { selected, rest, next: 0, is_forced, allowance, mark, taken: (0, 0) };
        self.choices.push(choice);
        false
    }

    fn rules(&self, atom: Molecule) -> &'_ [u32] {
        self.bindings.store.functor(atom.term).map_or(&[], |it| self.theory.rules_of(it))
    }

    /// How many rules fit an atom, if no more than `most`; 0 for a test that fails.
    fn count(&mut self, literal: Molecule, most: usize) -> Option<usize> {
        let theory = self.theory;
        match theory.kind(self.bindings.store, literal.term) {
            Kind::Atom => {}
            Kind::Different(a, b) => {
                return self.are_identical(literal.with(a), literal.with(b)).then_some(0);
            }
            _ => return None,
        }
        let (mark, mut count) = (self.bindings.mark(), 0);
        for &id in theory.rules_of(self.bindings.store.functor(literal.term)?) {
            count += usize::from(self.resolve(literal, &theory.rules[id as usize]).is_some());
            self.bindings.undo(mark);
            if count > most {
                break;
            }
        }
        Some(count)
    }

    /// Takes the next rule of the last choice that has one. Gives the new goal, and its allowance.
    fn advance(&mut self, roots: u32) -> Option<(usize, u32)> {
        loop {
            let choice = self.choices.last()?;
            let Choice { selected: (atom, _), rest, is_forced, allowance, mark, .. } = *choice;
            self.bindings.undo(mark);
            let Some(&id) = self.rules(atom).get(choice.next) else {
                self.choices.pop();
                continue;
            };
            let (rule, first) = (&self.theory.rules[id as usize], self.next_place(roots));
            let choice = self.choices.last_mut()?;
            (choice.next, choice.taken) = (choice.next + 1, (id, first));
            let Some(head) = self.resolve(atom, rule) else { continue };
            let cost = u32::from(!is_forced && !rule.body.is_empty());
            if cost > allowance {
                self.is_cut_short = true;
                continue;
            }
            self.open.truncate(rest.1);
            self.open.extend_from_within(rest.0..);
            self.open.extend((first..).zip(&rule.body).map(|(place, &it)| (head.with(it), place)));
            return Some((rest.1, allowance - cost));
        }
    }

    /// The first place that the choices before the last have not given out.
    fn next_place(&self, roots: u32) -> u32 {
        let before = self.choices.len().checked_sub(2).map(|i| self.choices[i].taken);
        before.map_or(roots, |(id, first)| first + self.theory.rules[id as usize].body.len() as u32)
    }

    fn proof(&self, roots: usize) -> Vec<u32> {
        let taken: s_res_term::Map<_, _> =
            self.choices.iter().map(|choice| (choice.selected.1, choice.taken)).collect();
        let (mut stack, mut rules) = (Vec::from_iter((0..roots as u32).rev()), Vec::new());
        while let Some(place) = stack.pop() {
            let Some(&(id, first)) = taken.get(&place) else { continue };
            rules.push(id);
            stack.extend((first..first + self.theory.rules[id as usize].body.len() as u32).rev());
        }
        rules
    }

    fn tests_hold(&mut self, from: usize) -> bool {
        let mut all: Vec<_> = self.open[from..].iter().map(|open| open.0).collect();
        let is_not =
            |it: &Molecule| matches!(self.theory.kind(self.bindings.store, it.term), Kind::Not(_));
        if all.iter().any(is_not) {
            all.extend(self.choices.iter().map(|choice| choice.selected.0));
        }
        let (mut goal, theory) = (self.bindings.resolve(&all), self.theory);
        loop {
            self.visits += 60 * goal.len() as u64;
            let store = &mut *self.bindings.store;
            let decided = (0..goal.len()).find_map(|i| match theory.kind(store, goal[i]) {
                Kind::Atom => None,
                Kind::Different(a, b) => (a == b).then(Vec::new),
                _ => theory.unfold(store, &goal, i),
            });
            match decided.map(|mut cases| cases.pop()) {
                Some(Some(case)) => goal = case.literals,
                Some(None) => return false,
                None => return true,
            }
        }
    }

    fn resolve(&mut self, atom: Molecule, rule: &Rule) -> Option<Molecule> {
        let head = self.bindings.open(rule.head, rule.width);
        self.unify(head, atom, true).then_some(head)
    }

    fn are_identical(&mut self, a: Molecule, b: Molecule) -> bool {
        self.unify(a, b, false)
    }

    /// Unlike that of [`Bindings`], it allocates nothing, and gives up on large terms.
    fn unify(&mut self, a: Molecule, b: Molecule, may_bind: bool) -> bool {
        let limit = self.visits + MAX_VISITS;
        self.pairs.clear();
        self.pairs.push((a, b));
        while let Some((a, b)) = self.pairs.pop() {
            self.visits += 1;
            let (a, b) = (self.bindings.walk(a), self.bindings.walk(b));
            let fits = match (self.bindings.store.node(a.term), self.bindings.store.node(b.term)) {
                _ if a == b => true,
                (Node::Var(_), _) => may_bind && self.bind(a, b, limit),
                (_, Node::Var(_)) => may_bind && self.bind(b, a, limit),
                (Node::Compound(f, left), Node::Compound(g, right)) if f == g => {
                    self.pairs
                        .extend(left.iter().zip(right).map(|(&x, &y)| (a.with(x), b.with(y))));
                    true
                }
                _ => false,
            };
            if !fits || self.visits > limit {
                return false;
            }
        }
        true
    }

    fn bind(&mut self, variable: Molecule, value: Molecule, limit: u64) -> bool {
        self.parts.clear();
        self.parts.push(value);
        while let Some(part) = self.parts.pop() {
            self.visits += 1;
            let part = self.bindings.walk(part);
            if part == variable || self.visits > limit {
                return false;
            }
            if !self.bindings.store.is_ground(part.term) {
                self.parts
                    .extend(self.bindings.store.args(part.term).iter().map(|&it| part.with(it)));
            }
        }
        self.bindings.bind(variable.base, value);
        true
    }
}
