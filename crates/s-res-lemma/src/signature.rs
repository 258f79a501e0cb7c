//! Data types, and functions on terms. A call of a function is a term that stands for its value.

use indexmap::IndexMap;
use s_res_term::{Clash, Set, Store, Symbol, Term, Var, match_into};

/// The position of a data type; `None` for all terms, finite or not.
pub type Sort = Option<usize>;

#[derive(Clone, Debug)]
pub struct Constructor {
    /// A constant, or any term with the constructor at its root.
    pub shape: Term,
    pub fields: Vec<Sort>,
}

/// `call = body`, over variables of its own that count from 0.
#[derive(Clone, Copy, Debug)]
pub struct Equation {
    pub call: Term,
    pub body: Term,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub parameters: Vec<Sort>,
    pub result: Sort,
    pub equations: Vec<Equation>,
}

#[derive(Clone, Debug, Default)]
pub struct Signature {
    /// Each is the least set of terms that is closed under its constructors.
    pub types: Vec<Vec<Constructor>>,
    pub functions: IndexMap<Symbol, Function>,
}

/// One use of an equation.
pub struct Rewrite {
    pub redex: Term,
    pub function: Symbol,
    pub equation: usize,
    /// The values of the equation's variables.
    pub images: Vec<Term>,
    pub value: Term,
}

/// Whether `part` is a variable from inside `whole`, which is what makes a recursion structural.
pub fn descends(store: &Store, whole: Term, part: Term) -> bool {
    whole != part && part.as_var().is_some_and(|var| store.variables(&[whole]).contains(&var))
}

impl Equation {
    /// The terms may have any variables.
    pub fn new(store: &mut Store, call: Term, body: Term) -> Self {
        let both = store.list(&[call], body);
        let both = store.canonical(both).0;
        Self { call: store.args(both)[0], body: store.args(both)[1] }
    }
}

impl Constructor {
    pub fn builds(&self, store: &Store, term: Term) -> bool {
        self.shape == term
            || store.functor(term).is_some_and(|symbol| store.functor(self.shape) == Some(symbol))
    }

    pub fn apply(&self, store: &mut Store, args: &[Term]) -> Term {
        store.functor(self.shape).map_or(self.shape, |symbol| store.compound(symbol, args))
    }
}

impl Rewrite {
    /// `term` with `by` wherever the redex is.
    pub fn replace(&self, store: &mut Store, term: Term, by: Term) -> Term {
        store.rebuild(term, |_, part| (part == self.redex).then_some(by))
    }
}

impl Signature {
    /// The function that `term` is a call of.
    pub fn function(&self, store: &Store, term: Term) -> Option<&Function> {
        self.functions.get(&store.functor(term)?)
    }

    pub fn is_call(&self, store: &Store, term: Term) -> bool {
        self.function(store, term).is_some()
    }

    /// The calls in `terms`, each after those in its arguments.
    pub fn calls(&self, store: &Store, terms: &[Term]) -> Vec<Term> {
        let mut parts = store.post_order(terms, |_| true);
        parts.retain(|&part| self.is_call(store, part));
        parts
    }

    /// `atom` with a variable for each call, so that an index of heads misses none that its value fits.
    pub fn blurred(&self, store: &mut Store, atom: Term) -> Term {
        store.rebuild(atom, |store, part| self.is_call(store, part).then_some(Term::var(Var(0))))
    }

    /// The constructor of a sort that is at the root of `term`, and its position.
    pub fn constructor(
        &self,
        store: &Store,
        sort: Sort,
        term: Term,
    ) -> Option<(usize, &Constructor)> {
        self.types[sort?].iter().enumerate().find(|(_, it)| it.builds(store, term))
    }

    /// Whether `term` is of this sort, and each call in it has arguments of their sorts.
    /// A variable that `variables` does not reach may be any term.
    pub fn has_sort(&self, store: &Store, term: Term, sort: Sort, variables: &[Sort]) -> bool {
        self.demands(store, term, sort, |var, sort| {
            sort.is_none() || variables.get(var.index()) == Some(&sort)
        })
    }

    /// The same, where `allows` is asked of each variable with the sort that its place demands.
    pub fn demands(
        &self,
        store: &Store,
        term: Term,
        sort: Sort,
        mut allows: impl FnMut(Var, Sort) -> bool,
    ) -> bool {
        let (mut stack, mut seen) = (vec![(term, sort)], Set::default());
        while let Some((term, sort)) = stack.pop() {
            let args = store.args(term).iter().copied();
            match (term.as_var(), self.function(store, term), self.constructor(store, sort, term)) {
                _ if !seen.insert((term, sort)) => {}
                (Some(var), ..) if allows(var, sort) => {}
                (_, Some(function), _) if sort.is_none() || function.result == sort => {
                    stack.extend(args.zip(function.parameters.iter().copied()))
                }
                (None, None, Some((_, it))) => stack.extend(args.zip(it.fields.iter().copied())),
                (None, None, None) if sort.is_none() => stack.extend(args.map(|arg| (arg, None))),
                _ => return false,
            }
        }
        true
    }

    /// The sorts of an equation's variables, which its call gives them.
    pub fn sorts_of(&self, store: &Store, equation: Equation) -> Option<Vec<Sort>> {
        let mut sorts = vec![None; store.width(equation.call) as usize];
        let assign = |var: Var, sort| {
            sorts[var.index()] = sort;
            true
        };
        self.demands(store, equation.call, None, assign).then_some(sorts)
    }

    /// The next step in evaluating `call`: at its root if an equation applies, or else in a typed
    /// argument. The error is a variable that keeps an equation from applying, if there is one.
    pub fn unfold(&self, store: &mut Store, call: Term) -> Result<Rewrite, Option<Var>> {
        let mut blocker = match self.rewrite(store, call) {
            Ok(rewrite) => return Ok(rewrite),
            Err(blocker) => blocker,
        };
        for inner in self.calls(store, store.args(call)) {
            if self.function(store, inner).is_some_and(|it| it.result.is_some()) {
                match self.rewrite(store, inner) {
                    Ok(rewrite) => return Ok(rewrite),
                    Err(other) => blocker = blocker.or(other),
                }
            }
        }
        Err(blocker)
    }

    fn rewrite(&self, store: &mut Store, redex: Term) -> Result<Rewrite, Option<Var>> {
        let (function, mut blocker) = (store.functor(redex).ok_or(None)?, None);
        let equations = &self.functions.get(&function).ok_or(None)?.equations;
        for (equation, &Equation { call, body }) in equations.iter().enumerate() {
            let mut images = vec![None; store.width(call) as usize];
            match match_into(store, call, redex, &mut images) {
                Ok(()) => {
                    let images: Vec<_> = images.into_iter().flatten().collect();
                    let value = store.map_variables(body, |var| images[var.index()]);
                    return Ok(Rewrite { redex, function, equation, images, value });
                }
                Err(Clash::Rigid(_, variable)) => blocker = blocker.or(variable.as_var()),
                Err(_) => {}
            }
        }
        Err(blocker)
    }
}
