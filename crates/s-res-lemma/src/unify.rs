//! Unification up to the equations of a signature. It is sound and not complete: two calls of one
//! function are equal only if their arguments are.

use s_res_term::{Budget, Map, Set, Store, Substitution, Term, Var};

use crate::signature::Signature;

/// The first variable that unification may bind. Those below it are rigid: they stand for all values.
pub const FLEXIBLE: u32 = 1 << 29;
/// Two definitions of one irregular term could be compared for ever.
const MAX_UNFOLDINGS: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Mismatch {
    /// The terms differ for all values of the rigid variables.
    Clash,
    /// They may be equal for some values, of this variable above all.
    Stuck(Option<Var>),
    Limit,
}

pub fn is_flexible(var: Var) -> bool {
    var.0 >= FLEXIBLE
}

/// `term` with its variables made flexible, and numbered from `base` among those.
pub fn flexible(store: &mut Store, term: Term, base: u32) -> Term {
    store.map_variables(term, |var| Term::var(Var(FLEXIBLE + base + var.0)))
}

struct Unifier<'a> {
    signature: &'a Signature,
    store: &'a mut Store,
    budget: &'a mut Budget,
    /// No value has a variable that has one.
    values: Map<Var, Term>,
    /// The variables whose values have flexible variables.
    partial: Vec<Var>,
    pairs: Vec<(Term, Term)>,
    /// Pairs with a call wait for the others, which may bind its arguments.
    calls: Vec<(Term, Term)>,
    stuck: Option<Mismatch>,
}

impl Signature {
    pub fn unify(
        &self,
        store: &mut Store,
        pairs: &[(Term, Term)],
        budget: &mut Budget,
    ) -> Result<Substitution, Mismatch> {
        let (values, partial, calls, stuck) = Default::default();
        let pairs = pairs.iter().rev().copied().collect();
        Unifier { signature: self, store, budget, values, partial, pairs, calls, stuck }.run()
    }

    /// The values of the `width` variables of `patterns` that make them equal to `terms`.
    pub fn instance(
        &self,
        store: &mut Store,
        (patterns, width): (&[Term], u32),
        terms: &[Term],
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Mismatch> {
        (patterns.len() == terms.len()).then_some(()).ok_or(Mismatch::Clash)?;
        let patterns = patterns.iter().map(|&pattern| flexible(store, pattern, 0));
        let pairs: Vec<_> = patterns.zip(terms.iter().copied()).collect();
        let theta = self.unify(store, &pairs, budget)?;
        Ok((0..width).map(|i| theta.get(Var(FLEXIBLE + i))).collect())
    }
}

impl Unifier<'_> {
    fn run(mut self) -> Result<Substitution, Mismatch> {
        let (mut seen, mut unfoldings) = (Set::default(), 0);
        loop {
            while let Some((a, b)) = self.pairs.pop() {
                self.spend(1)?;
                let pair = (self.walk(a), self.walk(b));
                if pair.0 != pair.1 && seen.insert(pair) {
                    self.compare(pair)?;
                }
            }
            let Some(pair) = self.calls.pop() else { break };
            unfoldings += 1;
            (unfoldings < MAX_UNFOLDINGS).then_some(()).ok_or(Mismatch::Limit)?;
            self.unfold(pair)?;
        }
        self.stuck.map_or_else(|| Ok(self.values.into_iter().collect()), Err)
    }

    fn spend(&mut self, steps: usize) -> Result<(), Mismatch> {
        self.budget.spend(steps as u64, || self.store.bytes()).map_err(|_| Mismatch::Limit)
    }

    fn walk(&self, term: Term) -> Term {
        term.as_var().and_then(|var| self.values.get(&var).copied()).unwrap_or(term)
    }

    fn resolve(&mut self, term: Term) -> Term {
        self.store.map_variables(term, |var| self.values.get(&var).map_or(Term::var(var), |&it| it))
    }

    fn compare(&mut self, (a, b): (Term, Term)) -> Result<(), Mismatch> {
        let store = &*self.store;
        let free = |term: Term| term.as_var().filter(|&var| is_flexible(var));
        match (free(a), free(b)) {
            (Some(x), Some(y)) if x < y => return self.bind(y, a),
            (Some(x), _) => return self.bind(x, b),
            (_, Some(y)) => return self.bind(y, a),
            _ => {}
        }
        if store.functor(a).is_some() && store.functor(a) == store.functor(b) {
            let args = store.args(a).iter().copied().zip(store.args(b).iter().copied());
            self.pairs.extend(args.rev());
        } else if self.signature.is_call(store, a) || self.signature.is_call(store, b) {
            self.calls.push((a, b));
        } else {
            let rigid = a.as_var().or(b.as_var()).ok_or(Mismatch::Clash)?;
            self.stuck.get_or_insert(Mismatch::Stuck(Some(rigid)));
        }
        Ok(())
    }

    fn bind(&mut self, var: Var, value: Term) -> Result<(), Mismatch> {
        let value = self.resolve(value);
        let inside = self.store.variables(&[value]);
        self.spend(inside.len() + self.partial.len())?;
        // The solution would be a cyclic term, which has no name here.
        (!inside.contains(&var)).then_some(()).ok_or(Mismatch::Clash)?;
        self.values.insert(var, value);
        for i in 0..self.partial.len() {
            let resolved = self.resolve(self.values[&self.partial[i]]);
            self.values.insert(self.partial[i], resolved);
        }
        self.partial.extend(inside.into_iter().any(is_flexible).then_some(var));
        Ok(())
    }

    fn unfold(&mut self, (a, b): (Term, Term)) -> Result<(), Mismatch> {
        let (mut sides, mut blocker) = ([self.resolve(a), self.resolve(b)], None);
        self.spend(self.store.post_order(&sides, |_| true).len())?;
        for i in 0..sides.len() {
            if self.signature.is_call(self.store, sides[i]) {
                match self.signature.unfold(self.store, sides[i]) {
                    Ok(rewrite) => {
                        sides[i] = rewrite.replace(self.store, sides[i], rewrite.value);
                        self.pairs.push(sides.into());
                        return Ok(());
                    }
                    Err(other) => blocker = blocker.or(other),
                }
            }
        }
        self.stuck.get_or_insert(Mismatch::Stuck(blocker));
        Ok(())
    }
}
