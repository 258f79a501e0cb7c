//! What a built-in needs from the engine that runs it, and how it reports an error.

use s_res_term::{
    Bindings, Molecule, Number, Numbering, Room, Shape, Stop, Symbol, Term, Terms, Visited, export,
    sym,
};

pub(crate) type Outcome<H> = Result<bool, Fault<<H as Terms>::Ref>>;

pub trait Host: Terms {
    /// A failure may leave bindings, which backtracking undoes.
    fn unify(&mut self, a: Self::Ref, b: Self::Ref) -> bool;
    /// The variables that unifying would bind or alias, without doing it; `None` if it would fail.
    fn unifier(&mut self, a: Self::Ref, b: Self::Ref) -> Option<Vec<Self::Ref>>;
    /// A variant of `term` over new variables.
    fn copy(&mut self, term: Self::Ref) -> Self::Ref;
    /// A stored term over new variables, of which it has `width`.
    fn import(&mut self, term: Term, width: u32) -> Self::Ref;
    /// The list of goals that wait for bindings.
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
    Ball(R),
    Abort(Abort),
}

impl<R: Copy> Fault<R> {
    /// The term that is thrown; an ISO error term names the `culprit` predicate.
    pub fn ball<T: Terms<Ref = R>>(self, space: &mut T, culprit: Symbol) -> Result<R, Abort> {
        let (name, word, term) = match self {
            Self::Ball(ball) => return Ok(ball),
            Self::Abort(abort) => return Err(abort),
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
        let context = [indicator(space, culprit), space.new_variable()];
        let context = space.new_named("context", &context);
        Ok(space.new_compound(sym::ERROR, &[formal, context]))
    }
}

/// `Name/Arity`.
pub(crate) fn indicator<T: Terms>(space: &mut T, symbol: Symbol) -> T::Ref {
    let (name, arity) = (space.store_mut().with_arity(symbol, 0), space.store().arity(symbol));
    let parts = [space.new_compound(name, &[]), space.new_number(Number::Int(arity as i64))];
    space.new_compound(sym::SLASH, &parts)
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
        copy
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
        self.open(term, width)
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
