//! Walks over stored terms: addresses, depth, subtrees, variables, and rebuilding.

use crate::{Map, Node, OrderedSet, Set, Store, Symbol, Term, Var, sym};

impl Store {
    /// The subtree at an address; arguments count from 0.
    pub fn subtree(&self, term: Term, address: &[u32]) -> Option<Term> {
        address.iter().try_fold(term, |term, &i| self.args(term).get(i as usize).copied())
    }

    /// The distinct subterms of `roots`, each after its arguments. The arguments of a term that
    /// `enter` refuses are skipped.
    pub fn post_order(&self, roots: &[Term], enter: impl Fn(Term) -> bool) -> Vec<Term> {
        let (mut order, mut seen) = (Vec::new(), Set::default());
        let mut stack: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((term, finished)) = stack.pop() {
            if finished {
                order.push(term);
            } else if seen.insert(term) {
                stack.push((term, true));
                if enter(term) {
                    stack.extend(self.args(term).iter().rev().map(|&arg| (arg, false)));
                }
            }
        }
        order
    }

    pub fn subterms(&self, term: Term) -> Vec<Term> {
        self.post_order(&[term], |_| true)
    }

    /// A value for every subterm of `roots`, from the values of its arguments.
    pub fn fold<T: Clone>(
        &self,
        roots: &[Term],
        mut combine: impl FnMut(Term, &[T]) -> T,
    ) -> Map<Term, T> {
        let (mut values, mut args) = (Map::<Term, T>::default(), Vec::new());
        for term in self.post_order(roots, |_| true) {
            args.clear();
            args.extend(self.args(term).iter().map(|arg| values[arg].clone()));
            values.insert(term, combine(term, &args));
        }
        values
    }

    /// The length of the longest address.
    pub fn depth(&self, term: Term) -> u64 {
        self.fold(&[term], |_, args: &[u64]| args.iter().max().map_or(0, |d| d + 1))[&term]
    }

    /// The number of nodes of each subterm, unfolded; it saturates.
    pub fn sizes(&self, roots: &[Term]) -> Map<Term, u64> {
        self.fold(roots, |_, args: &[u64]| args.iter().fold(1, |sum, &n| n.saturating_add(sum)))
    }

    /// Whether `term` has at most `limit` nodes, unfolded. It costs no more than `limit`.
    pub fn is_within(&self, term: Term, limit: usize) -> bool {
        let (mut stack, mut count) = (vec![term], 1);
        while let Some(term) = stack.pop() {
            count += self.args(term).len();
            if count > limit {
                return false;
            }
            stack.extend(self.args(term));
        }
        true
    }

    /// The variables of `roots`, in order of first occurrence.
    pub fn variables(&self, roots: &[Term]) -> Vec<Var> {
        if roots.iter().all(|&root| self.is_ground(root)) {
            return Vec::new();
        }
        let open = self.post_order(roots, |term| !self.is_ground(term));
        open.into_iter().filter_map(Term::as_var).collect()
    }

    /// One more than the highest variable of `term`.
    pub fn width(&self, term: Term) -> u32 {
        self.variables(&[term]).iter().map(|var| var.0 + 1).max().unwrap_or(0)
    }

    /// `term` with each outermost subterm for which `replace` has a term replaced by it.
    pub fn rebuild(
        &mut self,
        term: Term,
        mut replace: impl FnMut(&mut Self, Term) -> Option<Term>,
    ) -> Term {
        if let Some(replacement) = replace(self, term) {
            return replacement;
        }
        let (mut memo, mut done) = (Map::default(), Vec::new());
        let mut stack = vec![(term, 0)];
        while let Some((term, next)) = stack.last_mut() {
            let (term, arity) = (*term, self.args(*term).len());
            if let Some(&arg) = self.args(term).get(*next) {
                *next += 1;
                match memo.get(&arg).copied().or_else(|| replace(self, arg)) {
                    Some(known) => done.push(known),
                    None => stack.push((arg, 0)),
                }
                continue;
            }
            let args = done.len() - arity;
            let new =
                self.functor(term).map_or(term, |symbol| self.compound(symbol, &done[args..]));
            done.truncate(args);
            done.push(new);
            stack.pop();
            if !stack.is_empty() {
                memo.insert(term, new);
            }
        }
        done[0]
    }

    /// `term` with all its variables replaced at once, from left to right.
    pub fn map_variables(&mut self, term: Term, mut image: impl FnMut(Var) -> Term) -> Term {
        self.rebuild(term, |store, term| match term.as_var() {
            Some(var) => Some(image(var)),
            None => store.is_ground(term).then_some(term),
        })
    }

    /// The variant of `term` whose variables count from 0, and the variables that they replace.
    pub fn canonical(&mut self, term: Term) -> (Term, Vec<Var>) {
        let mut seen = OrderedSet::default();
        let term = self.map_variables(term, |var| Term::var(Var(seen.insert_full(var).0 as u32)));
        (term, seen.into_iter().collect())
    }

    /// The items of a list, and its tail: `[]` for a proper one.
    pub fn items(&self, mut list: Term) -> (Vec<Term>, Term) {
        let mut items = Vec::new();
        while let Some([item, rest]) = self.args_of(list, sym::CONS) {
            items.push(item);
            list = rest;
        }
        (items, list)
    }

    /// The operands of a chain of `symbol` that nests to the right.
    pub fn operands(&self, mut term: Term, symbol: Symbol) -> Vec<Term> {
        let mut operands = Vec::new();
        while let Some([first, rest]) = self.args_of(term, symbol) {
            operands.push(first);
            term = rest;
        }
        operands.push(term);
        operands
    }

    /// What `atom` is about: its predicate, or the first symbol of a list, as in SICP's patterns.
    pub fn relation(&self, atom: Term) -> Option<Symbol> {
        let named = |&item: &Term| match self.node(item) {
            Node::Atom(symbol) if symbol != sym::NIL => Some(symbol),
            _ => None,
        };
        self.items(atom).0.iter().find_map(named).or(self.functor(atom))
    }
}
