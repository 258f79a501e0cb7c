//! Variable bindings over stored terms, by structure sharing: renaming a clause apart is one
//! addition, and backtracking undoes a trail.

use crate::{Node, Number, Numbering, Room, Shape, Store, Symbol, Term, Terms, Var, export};

/// A term whose variable `v` stands for slot `base + v` of some [`Bindings`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Molecule {
    pub term: Term,
    pub base: u32,
}

impl Molecule {
    /// The variable in a slot.
    pub fn slot(slot: u32) -> Self {
        Self { term: Term::var(Var(0)), base: slot }
    }

    /// Another term over the same variables.
    pub fn with(self, term: Term) -> Self {
        Self { term, base: self.base }
    }

    pub fn as_slot(self) -> Option<u32> {
        self.term.as_var().map(|var| self.base + var.0)
    }
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    slots: usize,
    trail: usize,
    pending: Molecule,
}

pub struct Bindings<'s> {
    pub store: &'s mut Store,
    /// Without the occurs check, terms are rational trees.
    pub occurs_check: bool,
    /// A list of the goals that wait for bindings. Backtracking restores it.
    pub pending: Molecule,
    pub room: Room,
    /// The subterms that unifying has visited, and that nobody has paid for yet.
    pub work: u64,
    slots: Vec<Option<Molecule>>,
    trail: Vec<u32>,
}

impl<'s> Bindings<'s> {
    pub fn new(store: &'s mut Store) -> Self {
        let pending = Molecule { term: Term::NIL, base: 0 };
        let (room, work, slots, trail) = Default::default();
        Self { store, occurs_check: true, pending, room, work, slots, trail }
    }

    /// `term` over `width` new variables.
    pub fn open(&mut self, term: Term, width: u32) -> Molecule {
        let base = self.slots.len();
        self.slots.resize(base + width as usize, None);
        Molecule { term, base: base as u32 }
    }

    /// `term` renamed apart from everything so far.
    pub fn fresh(&mut self, term: Term) -> Molecule {
        self.open(term, self.store.width(term))
    }

    /// Binds an unbound slot, with no check.
    pub fn bind(&mut self, slot: u32, value: Molecule) {
        self.slots[slot as usize] = Some(value);
        self.trail.push(slot);
    }

    pub fn mark(&self) -> Mark {
        Mark { slots: self.slots.len(), trail: self.trail.len(), pending: self.pending }
    }

    pub fn undo(&mut self, mark: Mark) {
        for slot in self.trail.drain(mark.trail..) {
            self.slots[slot as usize] = None;
        }
        self.slots.truncate(mark.slots);
        self.pending = mark.pending;
    }

    /// The slots that existed at `mark` and were bound since.
    pub fn bound_since(&self, mark: Mark) -> impl Iterator<Item = u32> + '_ {
        self.trail[mark.trail..].iter().copied().filter(move |&slot| (slot as usize) < mark.slots)
    }

    /// `terms` with all bindings applied, and variables numbered by first occurrence. They must
    /// be finite.
    pub fn resolve(&mut self, terms: &[Molecule]) -> Vec<Term> {
        export(self, terms, &mut Numbering::default()).terms
    }

    pub fn bytes(&self) -> usize {
        self.slots.len() * 12 + self.trail.len() * 4 + self.store.bytes()
    }
}

impl Terms for Bindings<'_> {
    type Ref = Molecule;

    fn store(&self) -> &Store {
        self.store
    }

    fn store_mut(&mut self) -> &mut Store {
        self.store
    }

    #[inline]
    fn walk(&self, mut term: Molecule) -> Molecule {
        while let Some(slot) = term.as_slot() {
            match self.slots[slot as usize] {
                Some(value) => term = value,
                None => return Molecule::slot(slot),
            }
        }
        if self.store.is_ground(term.term) { Molecule { base: 0, ..term } } else { term }
    }

    fn shape(&self, term: Molecule) -> Shape {
        let term = self.walk(term);
        match self.store.node(term.term) {
            Node::Var(_) => Shape::Var(term.base as usize),
            Node::Atom(symbol) => Shape::Atom(symbol),
            Node::Int(value) => Shape::Int(value),
            Node::Number(_) => Shape::Number,
            Node::Str(text) => Shape::Str(text),
            Node::Compound(symbol, _) => Shape::Compound(symbol),
        }
    }

    fn arg(&self, term: Molecule, index: usize) -> Molecule {
        let term = self.walk(term);
        term.with(self.store.args(term.term)[index])
    }

    fn number(&self, term: Molecule) -> Option<Number> {
        self.store.number_of(self.walk(term).term)
    }

    fn stored(&self, term: Molecule) -> Option<Term> {
        self.store.is_ground(term.term).then_some(term.term)
    }

    fn is_reference(&self, term: Molecule) -> bool {
        term.as_slot().is_some()
    }

    fn new_variable(&mut self) -> Molecule {
        self.open(Term::var(Var(0)), 1)
    }

    fn new_number(&mut self, number: Number) -> Molecule {
        Molecule { term: self.store.number(number), base: 0 }
    }

    fn new_string(&mut self, text: Symbol) -> Molecule {
        Molecule { term: self.store.string(text), base: 0 }
    }

    fn new_compound(&mut self, symbol: Symbol, args: &[Molecule]) -> Molecule {
        if let Some(ground) =
            args.iter().map(|&a| self.stored(self.walk(a))).collect::<Option<Vec<_>>>()
        {
            return Molecule { term: self.store.compound(symbol, &ground), base: 0 };
        }
        let base = self.slots.len() as u32;
        self.slots.extend(args.iter().copied().map(Some));
        let holes: Vec<_> = (0..args.len() as u32).map(|i| Term::var(Var(i))).collect();
        Molecule { term: self.store.compound(symbol, &holes), base }
    }
}
