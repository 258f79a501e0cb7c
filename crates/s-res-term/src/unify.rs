//! Most general unifiers (section 3.3). Terms are unified as rational trees, and one search for a
//! cycle afterwards is the occurs check, which keeps a unification linear.

use crate::{
    Bindings, Map, Mark, Molecule, Node, Numbering, Store, Substitution, Term, Terms, Var, Visited,
    export, subsumes,
};

/// Why there is no unifier or matcher.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Clash<T> {
    /// Two subterms with different symbols at the root.
    Symbols(T, T),
    /// A variable, and a term that contains it.
    Occurs(T, T),
    /// A part of the pattern, and the variable of the term that matching may not bind to it.
    Rigid(T, T),
    /// A variable of the pattern, and the two terms that it would have to equal.
    Twice(T, T, T),
}

impl<T> Clash<T> {
    pub fn map<U>(self, mut f: impl FnMut(T) -> U) -> Clash<U> {
        match self {
            Self::Symbols(a, b) => Clash::Symbols(f(a), f(b)),
            Self::Occurs(a, b) => Clash::Occurs(f(a), f(b)),
            Self::Rigid(a, b) => Clash::Rigid(f(a), f(b)),
            Self::Twice(a, b, c) => Clash::Twice(f(a), f(b), f(c)),
        }
    }
}

impl Bindings<'_> {
    /// Unifies two terms. Of two variables the newer is bound. A failure binds nothing.
    pub fn unify(&mut self, a: Molecule, b: Molecule) -> Result<(), Clash<Molecule>> {
        self.unify_all(&[(a, b)])
    }

    /// Unifies each pair; subterms that the pairs share are compared once.
    pub fn unify_all(&mut self, pairs: &[(Molecule, Molecule)]) -> Result<(), Clash<Molecule>> {
        let mark = self.mark();
        let outcome = self.merge(pairs).and_then(|()| self.check_finite(mark));
        outcome.inspect_err(|_| self.undo(mark))
    }

    pub fn unifiable(&mut self, a: Molecule, b: Molecule) -> bool {
        let mark = self.mark();
        let unifiable = self.unify(a, b).is_ok();
        self.undo(mark);
        unifiable
    }

    fn merge(&mut self, pairs: &[(Molecule, Molecule)]) -> Result<(), Clash<Molecule>> {
        let mut stack: Vec<_> = pairs.iter().rev().copied().collect();
        let mut visited = Visited::default();
        while let Some((a, b)) = stack.pop() {
            self.work += 1;
            let (a, b) = (self.walk(a), self.walk(b));
            match (self.store.node(a.term), self.store.node(b.term)) {
                _ if a == b => {}
                (Node::Var(_), Node::Var(_)) if a.base < b.base => self.bind(b.base, a),
                (Node::Var(_), _) => self.bind(a.base, b),
                (_, Node::Var(_)) => self.bind(b.base, a),
                (Node::Compound(f, left), Node::Compound(g, right)) if f == g => {
                    if visited.is_new((a, b)) {
                        let args = left.iter().zip(right).rev();
                        stack.extend(args.map(|(&x, &y)| (a.with(x), b.with(y))));
                    }
                }
                _ => return Err(Clash::Symbols(a, b)),
            }
        }
        Ok(())
    }

    fn check_finite(&mut self, mark: Mark) -> Result<(), Clash<Molecule>> {
        if !self.occurs_check {
            return Ok(());
        }
        // Every new cycle passes through a new binding; `on_path` is false for a finished term.
        let mut on_path: Map<Molecule, bool> = Map::default();
        let mut stack: Vec<_> =
            self.bound_since(mark).map(|s| (Molecule::slot(s), false)).collect();
        while let Some((reference, leaving)) = stack.pop() {
            self.work += 1;
            let term = self.walk(reference);
            if term.as_slot().is_some() || self.store.is_ground(term.term) {
                continue;
            }
            match on_path.get(&term) {
                _ if leaving => _ = on_path.insert(term, false),
                Some(true) => {
                    let entries = stack.iter().rev().filter(|entry| entry.1).map(|entry| entry.0);
                    let mut path = std::iter::once(reference).chain(entries);
                    let variable = path.find(|step| step.as_slot().is_some()).unwrap_or(reference);
                    return Err(Clash::Occurs(variable, self.walk(variable)));
                }
                Some(false) => {}
                None => {
                    on_path.insert(term, true);
                    stack.push((reference, true));
                    stack.extend(self.store.args(term.term).iter().map(|&t| (term.with(t), false)));
                }
            }
        }
        Ok(())
    }
}

/// Whether two terms, each over variables of its own, have an instance in common.
pub fn unifiable(store: &mut Store, a: Term, b: Term) -> bool {
    if store.is_ground(a) || store.is_ground(b) {
        return a == b || subsumes(store, a, b) || subsumes(store, b, a);
    }
    let mut bindings = Bindings::new(store);
    let (a, b) = (bindings.fresh(a), bindings.fresh(b));
    bindings.unifiable(a, b)
}

/// The idempotent most general unifier of two terms over the same variables. Of two variables,
/// the one with the higher number is bound.
pub fn mgu(store: &mut Store, a: Term, b: Term) -> Result<Substitution, Clash<Term>> {
    let mut variables = store.variables(&[a, b]);
    variables.sort();
    let slot = |var| Term::var(Var(variables.partition_point(|&v| v < var) as u32));
    let [a, b] = [a, b].map(|term| store.map_variables(term, slot));
    let restore =
        |store: &mut Store, term| store.map_variables(term, |v| Term::var(variables[v.index()]));

    let mut bindings = Bindings::new(store);
    let a = bindings.open(a, variables.len() as u32);
    if let Err(clash) = bindings.unify(a, a.with(b)) {
        let named = |m: Molecule| m.as_slot().map_or(m.term, |slot| Term::var(Var(slot)));
        return Err(clash.map(|molecule| restore(store, named(molecule))));
    }
    let slots: Vec<_> = (0..variables.len() as u32).map(Molecule::slot).collect();
    // Walking the oldest first and rebinding keeps long chains of variables linear.
    for &slot in &slots {
        let value = bindings.walk(slot);
        if value != slot {
            bindings.bind(slot.base, value);
        }
    }
    let images = export(&mut bindings, &slots, &mut Numbering::from_iter(slots.clone())).terms;
    let images = store.list(&images, Term::NIL);
    let images = restore(store, images);
    Ok(variables.iter().copied().zip(store.items(images).0).collect())
}
