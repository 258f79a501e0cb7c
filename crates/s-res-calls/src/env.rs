//! The variables of one branch of a symbolic run, with what is known of each. A branch is small,
//! so a choice copies it.

use s_res_term::{Clause, Map, Node, Set, Store, Term, Var};

#[derive(Clone, Debug)]
pub struct Env<K> {
    values: Vec<Option<Term>>,
    pub kinds: Vec<K>,
}

impl<K: Copy> Env<K> {
    pub fn new(kinds: Vec<K>) -> Self {
        Self { values: vec![None; kinds.len()], kinds }
    }

    pub fn width(&self) -> u32 {
        self.kinds.len() as u32
    }

    pub fn fresh(&mut self, kind: K) -> Term {
        self.values.push(None);
        self.kinds.push(kind);
        Term::var(Var(self.width() - 1))
    }

    pub fn extend_to(&mut self, width: u32, kind: K) {
        (self.width()..width).for_each(|_| _ = self.fresh(kind));
    }

    /// What is known of `term`, if it is a variable.
    pub fn kind(&self, term: Term) -> Option<K> {
        term.as_var().map(|var| self.kinds[var.index()])
    }

    /// `terms`, which have `width` variables, over new ones.
    pub fn import(&mut self, store: &mut Store, terms: &[Term], width: u32, kind: K) -> Vec<Term> {
        let base = self.width();
        self.extend_to(base + width, kind);
        terms
            .iter()
            .map(|&term| store.map_variables(term, |v| Term::var(Var(base + v.0))))
            .collect()
    }

    /// A clause's head and body over new variables.
    pub fn rename(&mut self, store: &mut Store, clause: &Clause, kind: K) -> (Term, Vec<Term>) {
        let all = [&[clause.head], &clause.body[..]].concat();
        let mut body = self.import(store, &all, clause.width(), kind);
        (body.remove(0), body)
    }

    fn walk(&self, mut term: Term) -> Term {
        while let Some(value) = term.as_var().and_then(|var| self.values[var.index()]) {
            term = value;
        }
        term
    }

    /// `term` with all bindings applied.
    pub fn resolve(&self, store: &mut Store, term: Term) -> Term {
        let root = self.walk(term);
        if root.as_var().is_some() || store.is_ground(root) {
            return root;
        }
        let (mut done, mut stack) = (Map::<Term, Term>::default(), vec![(root, false)]);
        while let Some((term, is_ready)) = stack.pop() {
            let Node::Compound(symbol, args) = store.node(term) else { continue };
            let args = args.iter().map(|&arg| self.walk(arg));
            if is_ready {
                let args: Vec<_> = args.map(|arg| done.get(&arg).copied().unwrap_or(arg)).collect();
                done.insert(term, store.compound(symbol, &args));
            } else if !store.is_ground(term) && !done.contains_key(&term) {
                stack.push((term, true));
                stack.extend(args.filter(|arg| arg.as_var().is_none()).map(|arg| (arg, false)));
            }
        }
        done[&root]
    }

    fn occurs(&self, store: &Store, var: Var, term: Term) -> bool {
        let (mut stack, mut seen) = (vec![term], Set::default());
        while let Some(term) = stack.pop().map(|term| self.walk(term)) {
            match term.as_var() {
                Some(other) if other == var => return true,
                None if !store.is_ground(term) && seen.insert(term) => {
                    stack.extend(store.args(term))
                }
                _ => {}
            }
        }
        false
    }

    /// The variables that it binds; `None` if there is no unifier, and then the branch is spoilt.
    /// Of two variables it binds the one of lower `rank`, or else the newer.
    pub fn unify(
        &mut self,
        store: &Store,
        (a, b): (Term, Term),
        rank: impl Fn(K) -> u8,
    ) -> Option<Vec<Var>> {
        let (mut stack, mut seen, mut bound) = (vec![(a, b)], Set::default(), Vec::new());
        while let Some((a, b)) = stack.pop().map(|(a, b)| (self.walk(a), self.walk(b))) {
            let order = |var: Var| (rank(self.kinds[var.index()]), std::cmp::Reverse(var));
            let (var, value) = match (store.node(a), store.node(b)) {
                _ if a == b => continue,
                (Node::Var(x), Node::Var(y)) if order(y) < order(x) => (y, a),
                (Node::Var(x), _) => (x, b),
                (_, Node::Var(y)) => (y, a),
                (Node::Compound(f, left), Node::Compound(g, right)) if f == g => {
                    if seen.insert((a, b)) {
                        stack.extend(left.iter().copied().zip(right.iter().copied()));
                    }
                    continue;
                }
                _ => return None,
            };
            if self.occurs(store, var, value) {
                return None;
            }
            self.values[var.index()] = Some(value);
            bound.push(var);
        }
        Some(bound)
    }
}
