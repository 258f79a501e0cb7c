//! The variables that some terms share by name.

use s_res_term::{Clause, Goal, Map, Span, Store, Symbol, Term, Var};

#[derive(Default, Clone)]
pub struct Scope {
    names: Vec<Symbol>,
    /// Where a variable stands, while it has been seen only once.
    only_use: Vec<Option<Span>>,
    by_name: Map<Symbol, Var>,
}

impl Scope {
    pub fn names(&self) -> &[Symbol] {
        &self.names
    }

    /// The variable of that name, which is new on its first use.
    pub fn variable(&mut self, name: Symbol, span: Span) -> Var {
        if let Some(&var) = self.by_name.get(&name) {
            self.only_use[var.index()] = None;
            return var;
        }
        let var = self.unnamed(name);
        self.only_use[var.index()] = Some(span);
        self.by_name.insert(name, var);
        var
    }

    /// A new variable that no name refers to, shown as `name`.
    pub fn unnamed(&mut self, name: Symbol) -> Var {
        self.names.push(name);
        self.only_use.push(None);
        Var(self.names.len() as u32 - 1)
    }

    pub fn singletons(&self) -> impl Iterator<Item = (Symbol, Span)> {
        self.names.iter().zip(&self.only_use).filter_map(|(&name, span)| Some((name, (*span)?)))
    }

    pub(crate) fn clause(
        self,
        store: &Store,
        head: Term,
        body: Option<Term>,
        span: Span,
    ) -> Clause {
        let body = body.map(|body| literals(store, body)).unwrap_or_default();
        Clause::new(head, body, self.names.into(), span)
    }

    pub(crate) fn goal(self, store: &Store, body: Term) -> Goal {
        Goal { body: literals(store, body), names: self.names.into() }
    }
}

fn literals(store: &Store, body: Term) -> Box<[Term]> {
    store.operands(body, s_res_term::sym::AND).into()
}
