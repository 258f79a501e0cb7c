//! What a built-in needs from the engine that runs it, and how it reports an error.

use s_res_term::{
    Bindings, Constraints, Molecule, Number, Numbering, Room, Shape, Status, Stop, Symbol, Term,
    Terms, Visited, export, sym,
};

pub(crate) type Outcome<H> = Result<bool, Fault<<H as Terms>::Ref>>;
pub(crate) type Made<H> = Result<<H as Terms>::Ref, Fault<<H as Terms>::Ref>>;

pub trait Host: Terms {
    /// A failure may leave bindings, which backtracking undoes.
    fn unify(&mut self, a: Self::Ref, b: Self::Ref) -> bool;
    /// The variables that unifying would bind or alias, without doing it; `None` if it would fail.
    fn unifier(&mut self, a: Self::Ref, b: Self::Ref) -> Option<Vec<Self::Ref>>;
    /// A variant of `term` over new variables.
    fn copy(&mut self, term: Self::Ref) -> Self::Ref;
    /// A stored term over new variables, of which it has `width`.
    fn import(&mut self, term: Term, width: u32) -> Self::Ref;
    /// The same for a term whose width is not at hand.
    fn instance(&mut self, term: Term) -> Self::Ref {
        self.import(term, self.store().width(term))
    }
    /// The stored form of a term, if it needs no walk.
    fn flat(&mut self, term: Self::Ref) -> Option<Term> {
        self.stored(self.walk(term))
    }
    /// Changes a compound term in place, for good if `lasts`. False if it cannot.
    fn set_argument(
        &mut self,
        term: Self::Ref,
        index: usize,
        value: Self::Ref,
        lasts: bool,
    ) -> bool;
    /// Runs `action`, and takes back all that it did.
    fn attempt<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T;

    /// Notes steps of propagation, for the engine to pay.
    fn charge(&mut self, steps: u64);
    fn status(&self) -> Status;
    fn set_status(&mut self, status: Status);
    /// Where the constraints are kept. They may be ahead of the status, after backtracking.
    fn constraints(&mut self) -> &mut Option<Box<Constraints<Self::Ref>>>;
    /// Of an unbound variable.
    fn attribute(&self, variable: Self::Ref) -> Option<u32>;
    fn attach(&mut self, variable: Self::Ref, attribute: u32);
    /// The attribute of a variable that has been bound since this was last asked.
    fn next_bound(&mut self) -> Option<u32>;

    /// The list of SICP's filters and of open goals.
    fn pending(&self) -> Self::Ref;
    fn set_pending(&mut self, list: Self::Ref);
    /// Asks to have the pending goals looked at when `variable` is bound.
    fn watch(&mut self, _variable: Self::Ref) {}

    fn room(&self) -> Room;

    /// Whether a copy of `term` would have about `limit` nodes at most. It costs no more.
    fn fits(&self, term: Self::Ref, limit: usize) -> bool {
        let (mut stack, mut visited, mut count) = (vec![term], Visited::default(), 0);
        while let Some(term) = stack.pop() {
            let term = self.walk(term);
            let Shape::Compound(symbol) = self.shape(term) else { continue };
            if !self.is_known_ground(term) && visited.is_new(term) {
                let arity = self.store().arity(symbol);
                count += arity;
                if count > limit {
                    return false;
                }
                stack.extend((0..arity).map(|i| self.arg(term, i)));
            }
        }
        true
    }

    fn new_int(&mut self, value: usize) -> Self::Ref {
        self.new_number(Number::Int(value as i64))
    }

    fn integer(&self, term: Self::Ref) -> Result<i64, Fault<Self::Ref>> {
        match self.shape(term) {
            Shape::Int(value) => Ok(value),
            _ if self.number(term).is_some_and(|n| n.is_integer()) => {
                Err(Fault::TooLarge("integer"))
            }
            _ => Err(self.expected("integer", term)),
        }
    }

    fn proper_list(&self, list: Self::Ref) -> Result<Vec<Self::Ref>, Fault<Self::Ref>> {
        let (items, tail) = self.items(list);
        match self.shape(tail) {
            Shape::Atom(sym::NIL) => Ok(items),
            Shape::Var(_) => Err(Fault::Instantiation),
            _ => Err(Fault::Type("list", list)),
        }
    }

    /// The error for a `term` that is not a `kind`.
    fn expected(&self, kind: &'static str, term: Self::Ref) -> Fault<Self::Ref> {
        if self.is_variable(term) { Fault::Instantiation } else { Fault::Type(kind, term) }
    }
}

/// What ends a run whatever the program catches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Abort {
    /// A predicate that s-res does not have, or did not load.
    Lacking(Symbol),
    /// An arithmetic function that it does not have.
    Function(Symbol),
    Limit(Stop),
    /// A change of state, where nothing may change.
    Effect,
    /// A change to the clauses of a predicate that cannot have one.
    Unchangeable(Symbol),
    /// A module's predicate, where it cannot be told from the inherited one that it hides.
    Hiding(Symbol),
    /// A look at, or a change to, clauses that are not kept as they were written.
    Rewritten(Symbol),
    /// A `setarg` that cannot be done as in SWI-Prolog.
    Mutation,
    /// A built-in that must be named in the program's text was made up as it ran.
    Unnamed,
    /// Input has not come yet. The built-in is to be run again.
    Waiting,
}

/// An exception, before it is a term.
#[derive(Debug)]
pub enum Fault<R> {
    Instantiation,
    Type(&'static str, R),
    Domain(&'static str, R),
    Evaluation(&'static str),
    /// Past a stated limit on the size of an integer, a text or a term.
    TooLarge(&'static str),
    Syntax(&'static str),
    Format(&'static str),
    /// The first argument of an `error/2`.
    Formal(R),
    Ball(R),
    Abort(Abort),
}

impl<R: Copy> Fault<R> {
    /// The term that is thrown; an ISO error term names the `culprit` predicate.
    pub fn ball<T: Terms<Ref = R>>(self, space: &mut T, culprit: Symbol) -> Result<R, Abort> {
        let (name, word, term) = match self {
            Self::Ball(ball) => return Ok(ball),
            Self::Abort(abort) => return Err(abort),
            Self::Formal(formal) => return Ok(error(space, formal, culprit)),
            Self::Instantiation => ("instantiation_error", None, None),
            Self::Type(kind, term) => ("type_error", Some(kind), Some(term)),
            Self::Domain(kind, term) => ("domain_error", Some(kind), Some(term)),
            Self::Evaluation(kind) => ("evaluation_error", Some(kind), None),
            Self::TooLarge(kind) => ("resource_error", Some(kind), None),
            Self::Syntax(kind) => ("syntax_error", Some(kind), None),
            Self::Format(message) => ("format", Some(message), None),
        };
        let args: Vec<_> =
            word.map(|word| space.new_named(word, &[])).into_iter().chain(term).collect();
        let formal = space.new_named(name, &args);
        Ok(error(space, formal, culprit))
    }
}

fn error<T: Terms>(space: &mut T, formal: T::Ref, culprit: Symbol) -> T::Ref {
    let context = [indicator(space, culprit), space.new_variable()];
    let context = space.new_named("context", &context);
    space.new_compound(sym::ERROR, &[formal, context])
}

/// `Name/Arity`.
pub(crate) fn indicator<T: Terms>(space: &mut T, symbol: Symbol) -> T::Ref {
    let (name, arity) = (space.store_mut().with_arity(symbol, 0), space.store().arity(symbol));
    let parts = [space.new_compound(name, &[]), space.new_number(Number::Int(arity as i64))];
    space.new_compound(sym::SLASH, &parts)
}

/// Whether the very compound term `part`, walked, is in `whole`.
pub fn holds<T: Terms>(space: &T, whole: T::Ref, part: T::Ref) -> bool {
    let (mut stack, mut visited) = (vec![whole], Visited::default());
    while let Some(term) = stack.pop().map(|term| space.walk(term)) {
        if term == part {
            return true;
        } else if visited.is_new(term) {
            stack.extend(space.arguments(term));
        }
    }
    false
}

/// A term that outlives backtracking.
pub struct Saved {
    pub term: Term,
    equations: Vec<(s_res_term::Var, Term)>,
    width: u32,
}

impl Saved {
    pub fn new(bindings: &mut Bindings, term: Molecule) -> Self {
        let mut numbering = Numbering::default();
        let exported = export(bindings, &[term], &mut numbering);
        // Storing a cell takes several times as long as unifying one.
        bindings.work += 8 * exported.work as u64;
        Self {
            term: exported.terms[0],
            equations: exported.equations,
            width: numbering.len() as u32,
        }
    }

    pub fn restore(&self, bindings: &mut Bindings) -> Molecule {
        let copy = bindings.open(self.term, self.width);
        self.equations
            .iter()
            .for_each(|&(var, value)| bindings.bind(copy.base + var.0, copy.with(value)));
        bindings.unshared(copy)
    }
}

impl Host for Bindings<'_> {
    fn unify(&mut self, a: Molecule, b: Molecule) -> bool {
        Bindings::unify(self, a, b).is_ok()
    }

    fn unifier(&mut self, a: Molecule, b: Molecule) -> Option<Vec<Molecule>> {
        let mark = self.mark();
        Bindings::unify(self, a, b).ok()?;
        let bound = self.bound_since(mark).map(Molecule::slot).collect();
        self.undo(mark);
        Some(bound)
    }

    fn copy(&mut self, term: Molecule) -> Molecule {
        Saved::new(self, term).restore(self)
    }

    fn import(&mut self, term: Term, width: u32) -> Molecule {
        let copy = self.open(term, width);
        self.unshared(copy)
    }

    fn set_argument(&mut self, term: Molecule, index: usize, value: Molecule, lasts: bool) -> bool {
        // Only a stored term outlives the slots that backtracking drops.
        let lasting = |bindings: &mut Self| {
            let term = Saved::new(bindings, value).term;
            bindings.store.is_ground(term).then_some(Molecule { term, base: 0 })
        };
        let (term, value) = (self.walk(term), if lasts { lasting(self) } else { Some(value) });
        let is_own =
            self.is_mutable && self.functor(term).is_some_and(|it| self.shell(it) == term.term);
        let value = value.filter(|&value| is_own && !holds(self, value, term));
        value.map(|value| self.overwrite(term.base + index as u32, value, lasts)).is_some()
    }

    fn attempt<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        let result = action(self);
        self.undo(mark);
        result
    }

    fn charge(&mut self, steps: u64) {
        self.work += 8 * steps;
    }

    fn status(&self) -> Status {
        self.status
    }

    fn set_status(&mut self, status: Status) {
        self.status = status;
    }

    fn constraints(&mut self) -> &mut Option<Box<Constraints<Molecule>>> {
        &mut self.constraints
    }

    fn attribute(&self, variable: Molecule) -> Option<u32> {
        self.attribute_of(variable.as_slot()?)
    }

    fn attach(&mut self, variable: Molecule, attribute: u32) {
        variable.as_slot().into_iter().for_each(|slot| Bindings::attach(self, slot, attribute));
    }

    fn next_bound(&mut self) -> Option<u32> {
        Bindings::next_bound(self)
    }

    fn room(&self) -> Room {
        self.room
    }

    fn pending(&self) -> Molecule {
        self.pending
    }

    fn set_pending(&mut self, list: Molecule) {
        self.pending = list;
    }
}
