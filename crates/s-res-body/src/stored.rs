//! Stored terms as a space without bindings, so that the engines that read a program before it runs
//! lower its literals just as those that run it do.

use s_res_builtin::{Context, Namespace};
use s_res_term::{Node, Number, Shape, Store, Symbol, Term, Terms, Var};

use crate::form::{Form, Literal, find_cut, lower};

pub struct Stored<'s> {
    pub store: &'s mut Store,
    /// The number of the next new variable.
    pub fresh: u32,
}

/// The form of a stored literal. New variables are numbered from `*fresh`, which moves on.
pub fn lower_stored(
    store: &mut Store,
    context: Context,
    (term, namespace): (Term, Namespace),
    fresh: &mut u32,
) -> Form<Term> {
    let mut space = Stored { store, fresh: *fresh };
    let form = lower(&mut space, context, Literal { term, namespace, in_text: true });
    *fresh = space.fresh;
    form
}

/// Whether a cut in `goal` may reach the clause around it.
pub fn has_cut(store: &mut Store, goal: Term) -> bool {
    find_cut(&Stored { store, fresh: 0 }, goal).0
}

impl Terms for Stored<'_> {
    type Ref = Term;

    fn store(&self) -> &Store {
        self.store
    }

    fn store_mut(&mut self) -> &mut Store {
        self.store
    }

    fn walk(&self, term: Term) -> Term {
        term
    }

    fn shape(&self, term: Term) -> Shape {
        match self.store.node(term) {
            Node::Var(var) => Shape::Var(var.index()),
            Node::Atom(symbol) => Shape::Atom(symbol),
            Node::Int(value) => Shape::Int(value),
            Node::Number(_) => Shape::Number,
            Node::Str(text) => Shape::Str(text),
            Node::Compound(symbol, _) => Shape::Compound(symbol),
        }
    }

    fn arg(&self, term: Term, index: usize) -> Term {
        self.store.args(term)[index]
    }

    fn number(&self, term: Term) -> Option<Number> {
        self.store.number_of(term)
    }

    fn is_reference(&self, term: Term) -> bool {
        term.as_var().is_some()
    }

    fn new_variable(&mut self) -> Term {
        self.fresh += 1;
        Term::var(Var(self.fresh - 1))
    }

    fn new_number(&mut self, number: Number) -> Term {
        self.store.number(number)
    }

    fn new_string(&mut self, text: Symbol) -> Term {
        self.store.string(text)
    }

    fn new_compound(&mut self, symbol: Symbol, args: &[Term]) -> Term {
        self.store.compound(symbol, args)
    }
}
