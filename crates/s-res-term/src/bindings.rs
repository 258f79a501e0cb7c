//! Variable bindings over stored terms, by structure sharing: renaming a clause apart is one
//! addition, and backtracking undoes a trail.

use crate::{
    Constraints, Map, Node, Number, Numbering, Room, Shape, Status, Store, Symbol, Term, Terms,
    Var, export,
};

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
    status: Status,
    scanned: u32,
    attributed: u32,
    overwritten: u32,
}

pub struct Bindings<'s> {
    pub store: &'s mut Store,
    /// Without the occurs check, terms are rational trees.
    pub occurs_check: bool,
    /// A list of the filters and open goals that wait. Backtracking restores it.
    pub pending: Molecule,
    pub status: Status,
    /// `None` while they are being worked on, or were never needed.
    pub constraints: Option<Box<Constraints<Molecule>>>,
    /// Every compound term has slots of its own for its arguments, so that `setarg` can change them.
    pub is_mutable: bool,
    pub room: Room,
    /// The subterms that unifying has visited, and that nobody has paid for yet.
    pub work: u64,
    slots: Vec<Option<Molecule>>,
    trail: Vec<u32>,
    /// How much of the trail the constraints have seen.
    scanned: u32,
    attributes: Map<u32, u32>,
    /// What `attributes` and the slots held before they were changed.
    attributed: Vec<(u32, Option<u32>)>,
    overwritten: Vec<(u32, Option<Molecule>)>,
}

impl<'s> Bindings<'s> {
    pub fn new(store: &'s mut Store) -> Self {
        let (status, constraints, room, work, slots, trail) = Default::default();
        let (scanned, attributes, attributed, overwritten) = Default::default();
        Self {
            store,
            occurs_check: true,
            pending: Molecule { term: Term::NIL, base: 0 },
            status,
            constraints,
            is_mutable: false,
            room,
            work,
            slots,
            trail,
            scanned,
            attributes,
            attributed,
            overwritten,
        }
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
        Mark {
            slots: self.slots.len(),
            trail: self.trail.len(),
            pending: self.pending,
            status: self.status,
            scanned: self.scanned,
            attributed: self.attributed.len() as u32,
            overwritten: self.overwritten.len() as u32,
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        for (slot, old) in self.overwritten.drain(mark.overwritten as usize..).rev() {
            self.slots[slot as usize] = old;
        }
        for slot in self.trail.drain(mark.trail..) {
            self.slots[slot as usize] = None;
        }
        for (slot, old) in self.attributed.drain(mark.attributed as usize..).rev() {
            _ = match old {
                Some(id) => self.attributes.insert(slot, id),
                None => self.attributes.remove(&slot),
            };
        }
        self.slots.truncate(mark.slots);
        (self.pending, self.status, self.scanned) = (mark.pending, mark.status, mark.scanned);
    }

    pub fn attribute_of(&self, slot: u32) -> Option<u32> {
        self.attributes.get(&slot).copied()
    }

    pub fn attach(&mut self, slot: u32, id: u32) {
        if self.attributes.is_empty() {
            self.scanned = self.trail.len() as u32;
        }
        self.attributed.push((slot, self.attributes.insert(slot, id)));
    }

    /// The attribute of the next variable that has been bound, and that nobody has asked about.
    pub fn next_bound(&mut self) -> Option<u32> {
        while let Some(&slot) = self.trail.get(self.scanned as usize) {
            self.scanned += 1;
            if let Some(id) = self.attribute_of(slot) {
                return Some(id);
            }
        }
        None
    }

    /// Changes a bound slot. Unless `lasts`, backtracking changes it back.
    pub fn overwrite(&mut self, slot: u32, value: Molecule, lasts: bool) {
        let old = self.slots[slot as usize].replace(value);
        self.overwritten.extend((!lasts).then_some((slot, old)));
    }

    /// `term` as it is written, with new slots for all arguments if terms are mutable.
    pub fn unshared(&mut self, term: Molecule) -> Molecule {
        if !self.is_mutable || self.store.args(term.term).is_empty() {
            return term;
        }
        let root = self.open(Term::NIL, 1).base;
        let mut stack = vec![(root, term.term)];
        while let Some((slot, part)) = stack.pop() {
            self.work += 8;
            let value = match self.store.node(part) {
                // Past the memory limit the rest stays shared, and the run is about to end.
                Node::Compound(symbol, args) if self.slots.len() < self.room.bytes / 12 => {
                    let (base, arity) = (self.slots.len() as u32, args.len());
                    stack.extend((base..).zip(args.iter().copied()));
                    let shell = self.shell(symbol);
                    self.open(shell, arity as u32)
                }
                _ => term.with(part),
            };
            self.slots[slot as usize] = Some(value);
        }
        self.walk(Molecule::slot(root))
    }

    /// `symbol` over the variables from 0 on.
    pub fn shell(&mut self, symbol: Symbol) -> Term {
        let holes: Vec<_> =
            (0..self.store.arity(symbol) as u32).map(|i| Term::var(Var(i))).collect();
        self.store.compound(symbol, &holes)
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
        let constraints = self.constraints.as_ref().map_or(0, |it| it.bytes());
        self.slots.len() * 12 + self.trail.len() * 4 + self.store.bytes() + constraints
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
        let stored = args.iter().map(|&a| self.stored(self.walk(a))).collect::<Option<Vec<_>>>();
        if let Some(ground) = stored.filter(|_| !self.is_mutable || args.is_empty()) {
            return Molecule { term: self.store.compound(symbol, &ground), base: 0 };
        }
        let base = self.slots.len() as u32;
        self.slots.extend(args.iter().copied().map(Some));
        Molecule { term: self.shell(symbol), base }
    }
}
