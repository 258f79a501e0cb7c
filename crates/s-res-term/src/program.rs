//! Clauses, goal clauses and programs (section 4.1). Any term may be a head or a literal.

use std::cell::RefCell;
use std::ops::{Deref, Range};
use std::sync::LazyLock;

use crate::index::{Bucket, Forest};
use crate::{Key, Map, Modules, Set, Store, Symbol, Term, Terms, sym};

/// A clause's position in its program, from 0.
pub type ClauseId = u32;

/// So few clauses are scanned, which spares a program that is still growing its index.
const FEW: usize = 12;

/// A range of bytes in a source text.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// A head, and the rest as a [`Goal`], whose names are also those of the head's variables.
#[derive(Clone, Debug)]
pub struct Clause {
    pub head: Term,
    pub span: Span,
    /// `None` for a ground fact, of which a program may have millions.
    rest: Option<Box<Goal>>,
}

/// A goal clause. Invariant: the variables are `Var(0)` up to the number of names.
#[derive(Clone, Debug, Default)]
pub struct Goal {
    pub body: Box<[Term]>,
    /// The variables' names in the source, as atoms.
    pub names: Box<[Symbol]>,
}

impl Deref for Clause {
    type Target = Goal;

    #[inline]
    fn deref(&self) -> &Goal {
        static EMPTY: LazyLock<Goal> = LazyLock::new(Goal::default);
        self.rest.as_deref().unwrap_or_else(|| &EMPTY)
    }
}

impl Clause {
    pub fn new(head: Term, body: Box<[Term]>, names: Box<[Symbol]>, span: Span) -> Self {
        let is_bare = body.is_empty() && names.is_empty();
        Self { head, span, rest: (!is_bare).then(|| Box::new(Goal { body, names })) }
    }

    /// The clause as it is written: `Head :- Body`, or the head of a fact.
    pub fn term(&self, store: &mut Store) -> Term {
        match store.chain(sym::AND, &self.body) {
            Some(body) => store.compound(sym::NECK, &[self.head, body]),
            None => self.head,
        }
    }

    /// Whether the clause only says what a control construct means anyway, as Warren's `true.`,
    /// `(A,B) :- A, B.` and `not(X) :- not(X).` do.
    fn restates(&self, store: &Store) -> bool {
        let Some(symbol) = store.functor(self.head) else { return false };
        let negation =
            || store.arity(symbol) == 1 && matches!(store.name(symbol), "not" | "\\+" | "tnot");
        matches!(symbol, sym::TRUE | sym::AND | sym::CUT)
            || (*self.body == [self.head] && self.width() == 1 && negation())
    }
}

impl Goal {
    pub fn width(&self) -> u32 {
        self.names.len() as u32
    }

    /// The body as one term; `true` if it is empty.
    pub fn conjunction(&self, store: &mut Store) -> Term {
        store.chain(sym::AND, &self.body).unwrap_or(Term::TRUE)
    }
}

/// What the parts of a program that were passed over might have defined, each with that part.
#[derive(Default)]
pub struct Unloaded {
    /// Any predicate without clauses.
    pub any: Option<Span>,
    pub predicates: Map<Symbol, Span>,
}

#[derive(Default)]
pub struct Program {
    clauses: Vec<Clause>,
    /// The clauses that take no part in proofs, in order.
    restating: Vec<ClauseId>,
    predicates: Map<Symbol, Vec<ClauseId>>,
    has_variable_head: bool,
    /// With the root for each predicate that has been asked for, and for all clauses.
    index: RefCell<(Forest, Map<Option<Symbol>, Bucket>)>,
    /// Predicates declared `dynamic` or the like, for which having no clauses is no slip.
    pub declared: Set<Symbol>,
    /// Those of them whose clauses may be asserted and retracted.
    pub dynamic: Set<Symbol>,
    /// The predicates whose clauses are not as they were written: `=>` rules, and tables with modes.
    pub rewritten: Set<Symbol>,
    pub modules: Modules,
    pub tabled: Set<Symbol>,
    pub coinductive: Set<Symbol>,
    /// The goals of the directives that were not obeyed, in order.
    pub passed_over: Vec<(Term, Span)>,
    pub unloaded: Unloaded,
}

impl Program {
    pub fn push(&mut self, store: &Store, clause: Clause) {
        let id = self.clauses.len() as ClauseId;
        if clause.restates(store) {
            self.restating.push(id);
        } else {
            self.has_variable_head |= clause.head.as_var().is_some();
            if let Some(symbol) = store.functor(clause.head) {
                self.predicates.entry(symbol).or_default().push(id);
            }
        }
        self.clauses.push(clause);
        self.index.take();
    }

    /// Takes out the clauses, to be pushed again. The declarations stay.
    pub fn take_clauses(&mut self) -> Vec<Clause> {
        (self.restating, self.predicates, self.has_variable_head, self.index) = Default::default();
        std::mem::take(&mut self.clauses)
    }

    pub fn set_body(&mut self, id: ClauseId, body: Box<[Term]>) {
        self.clauses[id as usize].rest.get_or_insert_default().body = body;
    }

    pub fn clauses(&self) -> &[Clause] {
        &self.clauses
    }

    #[inline]
    pub fn clause(&self, id: ClauseId) -> &Clause {
        &self.clauses[id as usize]
    }

    /// All clauses but those that restate a control construct.
    pub fn active(&self) -> impl Iterator<Item = (ClauseId, &Clause)> {
        (0..).zip(&self.clauses).filter(|(id, _)| self.restating.binary_search(id).is_err())
    }

    /// The predicates with clauses, in the order of their first clauses.
    pub fn predicates(&self) -> Vec<Symbol> {
        let mut firsts: Vec<_> =
            self.predicates.iter().map(|(&symbol, ids)| (ids[0], symbol)).collect();
        firsts.sort_unstable();
        firsts.into_iter().map(|(_, symbol)| symbol).collect()
    }

    pub fn clauses_of(&self, predicate: Symbol) -> &[ClauseId] {
        self.predicates.get(&predicate).map_or(&[], Vec::as_slice)
    }

    pub fn defines(&self, predicate: Symbol) -> bool {
        self.predicates.contains_key(&predicate)
    }

    pub fn has_variable_head(&self) -> bool {
        self.has_variable_head
    }

    /// Whether terms are rational trees, as they are once a predicate is coinductive.
    pub fn is_rational(&self) -> bool {
        !self.coinductive.is_empty()
    }

    pub fn is_coinductive(&self, store: &Store, atom: Term) -> bool {
        store.functor(atom).is_some_and(|symbol| self.coinductive.contains(&symbol))
    }

    /// Where the clauses are, for [`Self::member`], whose heads may unify with an atom that has this
    /// functor and these keys.
    pub fn lookup(
        &self,
        store: &Store,
        functor: Option<Symbol>,
        key_at: impl Fn(&[u32]) -> Option<Key>,
    ) -> Range<usize> {
        let (forest, roots) = &mut *self.index.borrow_mut();
        let predicate = functor.filter(|_| !self.has_variable_head);
        let root = match roots.get(&predicate) {
            Some(&root) => root,
            None if predicate.is_some_and(|it| !self.defines(it)) => return 0..0,
            None => *roots.entry(predicate).or_insert(self.plant(forest, predicate)),
        };
        forest.lookup(store, &|id| self.clause(id).head, root, key_at)
    }

    #[inline]
    pub fn member(&self, position: usize) -> ClauseId {
        self.index.borrow().0.member(position)
    }

    fn plant(&self, forest: &mut Forest, predicate: Option<Symbol>) -> Bucket {
        match predicate {
            Some(predicate) => forest.plant(self.clauses_of(predicate).iter().copied()),
            None => forest.plant(self.active().map(|(id, _)| id)),
        }
    }

    /// In order, all clauses whose heads unify with `atom`, and maybe others.
    pub fn candidates(&self, store: &Store, atom: Term) -> Vec<ClauseId> {
        let key_at = |address: &[u32]| Key::stored_at(store, atom, address);
        self.lookup(store, store.functor(atom), key_at).map(|it| self.member(it)).collect()
    }

    /// The same for an atom with bindings.
    pub fn candidates_in<T: Terms>(&self, space: &T, atom: T::Ref) -> Vec<ClauseId> {
        let functor = space.functor(atom);
        let own = functor.map(|symbol| self.clauses_of(symbol));
        if let Some(few) = own.filter(|own| own.len() <= FEW && !self.has_variable_head) {
            let may_unify = |&id: &ClauseId| Key::may_unify(space, atom, self.clause(id).head);
            return few.iter().copied().filter(may_unify).collect();
        }
        let found = self.lookup(space.store(), functor, |address| Key::at(space, atom, address));
        found.map(|it| self.member(it)).collect()
    }
}
