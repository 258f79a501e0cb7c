//! The steps on a conjunction. Each gives cases, one of which has a solution if the conjunction has.
//! No case needs larger proofs for its atoms, and after unfolding an atom they are smaller.

use s_res_term::{Bindings, Molecule, Store, Term, subsumes, sym};

use crate::arithmetic::{Outcome, decide};
use crate::theory::{Kind, Theory};

/// A conjunction, with variables that count from 0.
#[derive(Clone, Debug)]
pub struct Case {
    /// The rule that it comes from.
    pub rule: Option<u32>,
    /// The literals that the step has brought in come first.
    pub literals: Vec<Term>,
    pub new: usize,
}

impl Theory {
    /// The resolvents on one literal; `None` for a test that cannot be decided yet.
    pub fn unfold(&self, store: &mut Store, goal: &[Term], selected: usize) -> Option<Vec<Case>> {
        let (literal, mut rest) = (*goal.get(selected)?, goal.to_vec());
        rest.remove(selected);
        match self.kind(store, literal) {
            Kind::Atom => Some(self.resolvents(store, literal, &rest)),
            Kind::Different(a, b) => differences(store, a, b, &rest),
            Kind::Not(atom) => rest.contains(&atom).then(Vec::new),
            Kind::Other(values) => {
                self.answers.iter().any(|&answer| subsumes(store, answer, values)).then(Vec::new)
            }
            Kind::Arithmetic => Some(Vec::from_iter(match decide(store, literal)? {
                Outcome::Truth(holds) => equated(store, &rest, literal, literal).filter(|_| holds),
                Outcome::Equation(a, b) => equated(store, &rest, a, b),
            })),
        }
    }

    /// Two terms differ, or else they are equal.
    pub fn compare(&self, store: &mut Store, goal: &[Term], a: Term, b: Term) -> Vec<Case> {
        let different = with_difference(store, goal, a, b);
        std::iter::once(different).chain(equated(store, goal, a, b)).collect()
    }

    fn resolvents(&self, store: &mut Store, atom: Term, rest: &[Term]) -> Vec<Case> {
        let candidates = self.index.borrow_mut().candidates(store, atom).to_vec();
        let whole = store.list(rest, atom);
        let mut bindings = Bindings::new(store);
        let (goal, mut cases) = (bindings.fresh(whole), Vec::new());
        for id in candidates {
            let (rule, mark) = (&self.rules[id as usize], bindings.mark());
            let head = bindings.open(rule.head, rule.width);
            if bindings.unify(head, goal.with(atom)).is_ok() {
                let body = rule.body.iter().map(|&literal| head.with(literal));
                let all: Vec<_> = body.chain(rest.iter().map(|&it| goal.with(it))).collect();
                let literals = bindings.resolve(&all);
                cases.push(Case { rule: Some(id), literals, new: rule.body.len() });
            }
            bindings.undo(mark);
        }
        cases
    }
}

/// Terms with one root differ in some argument.
fn differences(store: &mut Store, a: Term, b: Term, rest: &[Term]) -> Option<Vec<Case>> {
    let has_one_root = store.functor(a).is_some() && store.functor(a) == store.functor(b);
    (a == b || has_one_root).then_some(())?;
    let pairs = store.args(a).iter().copied().zip(store.args(b).iter().copied());
    let pairs: Vec<_> = pairs.filter(|(a, b)| a != b).collect();
    Some(pairs.into_iter().map(|(a, b)| with_difference(store, rest, a, b)).collect())
}

fn with_difference(store: &mut Store, goal: &[Term], a: Term, b: Term) -> Case {
    let (difference, rest) = (store.compound(sym::DIF, &[a, b]), store.list(goal, Term::NIL));
    let whole = store.compound(sym::CONS, &[difference, rest]);
    let whole = store.canonical(whole).0;
    Case { rule: None, literals: store.items(whole).0, new: 1 }
}

fn equated(store: &mut Store, goal: &[Term], a: Term, b: Term) -> Option<Case> {
    let sides = store.list(&[a, b], Term::NIL);
    let whole = store.list(goal, sides);
    let mut bindings = Bindings::new(store);
    let at = bindings.fresh(whole);
    bindings.unify(at.with(a), at.with(b)).ok()?;
    let literals: Vec<Molecule> = goal.iter().map(|&literal| at.with(literal)).collect();
    Some(Case { rule: None, literals: bindings.resolve(&literals), new: 0 })
}
