//! The or-children of one atom: item 3 of Definition 4.1, and the resolvents of section 4.3.
//!
//! The paper knows only clauses. Here `=` is the clause `X = X`, a disjunction has one child for
//! each branch, and any other built-in has a leaf, or a variable, for each of its solutions.

use s_res_body::{Branch, Form, Literal, Stored, branches, inner_goals, lower};
use s_res_builtin::{Context, Control, Meaning};
use s_res_term::{Budget, Clause, Store, Substitution, Symbol, Term, Var, match_into, mgu, sym};

use crate::evaluation::Evaluator;
use crate::rational::Rationals;

/// What an or-node stands for.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Origin {
    /// The clause whose number is the node's position.
    Clause,
    /// A branch of a control construct.
    Branch,
    /// A solution of a built-in.
    Evaluation,
    /// The goals inside a negation, a `findall` or the like. They prove nothing by themselves.
    Scope,
    /// A coinductive cycle.
    Cycle,
}

/// An or-node that is not a variable.
pub(crate) struct Match {
    pub position: u32,
    pub origin: Origin,
    pub body: Vec<Term>,
}

/// The children of an and-node; those not listed are variables.
pub(crate) struct Children {
    pub arity: u32,
    pub origin: Origin,
    pub matches: Vec<Match>,
}

/// Gives the term for a new variable, from the or-node's position, the variable's number in its
/// clause, and its name there.
pub(crate) type Existential<'e> = &'e mut dyn FnMut(u32, u32, Symbol) -> Term;

/// A head that an atom may be unified with. Its variables count from 0.
pub(crate) struct Head {
    pub term: Term,
    pub names: Vec<Symbol>,
}

pub(crate) struct Stepper<'p> {
    pub context: Context<'p>,
    pub rationals: Rationals,
    evaluator: Evaluator<'p>,
    /// The work that nobody has paid for yet. An evaluation counts each time that it is used, so
    /// that the sum does not depend on what happened before.
    pub work: u64,
}

impl<'p> Stepper<'p> {
    pub fn new(store: &mut Store, context: Context<'p>, budget: &Budget) -> Self {
        let (rationals, evaluator) = (Rationals::new(store), Evaluator::new(context, budget));
        Self { context, rationals, evaluator, work: 0 }
    }

    /// With the occurs check, unless the program's terms are rational trees.
    pub fn unify(&mut self, store: &mut Store, a: Term, b: Term) -> Option<Substitution> {
        match self.context.program.is_rational() {
            true => self.rationals.mgu(store, a, b),
            false => mgu(store, a, b).ok(),
        }
    }

    /// Whether some transitions could give `atom` an or-node that it does not have. What cannot be
    /// evaluated, or is lacking, may.
    pub fn may_grow(&mut self, store: &mut Store, atom: Term, children: &Children) -> bool {
        match children.origin {
            _ if self.rationals.is_cyclic(store, atom) => true,
            Origin::Clause => {
                let is_variable = |id: &u32| {
                    children.matches.binary_search_by_key(id, |child| child.position).is_err()
                };
                let mut variables =
                    self.clauses_for(store, atom).into_iter().filter(is_variable).peekable();
                let above = if variables.peek().is_some() { store.width(atom) } else { 0 };
                variables.any(|id| {
                    self.work += 2;
                    let head = shifted(store, self.context.program.clause(id).head, above);
                    self.unify(store, head, atom).is_some()
                })
            }
            Origin::Branch => children.matches.is_empty(),
            _ => !self.evaluator.evaluate(store, &mut self.rationals, atom).is_hopeless,
        }
    }

    pub fn children(
        &mut self,
        store: &mut Store,
        atom: Term,
        existential: Existential,
    ) -> Children {
        match self.context.meaning_of(store, atom) {
            Meaning::Defined => self.clauses(store, atom, existential),
            Meaning::Control(_) => match self.branches(store, atom, existential) {
                Some(bodies) => {
                    let branch =
                        |(position, body)| Match { position, origin: Origin::Branch, body };
                    Children {
                        arity: bodies.len().max(1) as u32,
                        origin: Origin::Branch,
                        matches: (0..).zip(bodies).map(branch).collect(),
                    }
                }
                None => self.evaluated(store, atom, existential),
            },
            _ => self.evaluated(store, atom, existential),
        }
    }

    /// The positions of the children that may have a resolvent.
    pub fn candidates(&mut self, store: &mut Store, atom: Term, children: &Children) -> Vec<u32> {
        match children.origin {
            Origin::Clause => self.clauses_for(store, atom),
            Origin::Branch => Vec::new(),
            _ => (0..children.arity).collect(),
        }
    }

    /// What the or-node variable at `position` would unify `atom` with.
    pub fn head(
        &mut self,
        store: &mut Store,
        atom: Term,
        children: &Children,
        position: u32,
    ) -> Option<Head> {
        if children.origin == Origin::Clause {
            let clause = self.context.program.clause(position);
            return Some(Head { term: clause.head, names: clause.names.to_vec() });
        }
        let scopes = children.matches.iter().filter(|child| child.origin == Origin::Scope).count();
        let solutions = &self.evaluator.evaluate(store, &mut self.rationals, atom).solutions;
        let term = solutions.get(position as usize - scopes)?.instance;
        Some(Head { term, names: vec![self.invented(store); store.width(term) as usize] })
    }

    fn invented(&self, store: &mut Store) -> Symbol {
        store.symbol(&self.context.dialect.invented_name("V"), 0)
    }

    /// The index must not take a folded cycle for a constructor.
    fn clauses_for(&self, store: &mut Store, mut atom: Term) -> Vec<u32> {
        if self.rationals.occur_in(store, &[atom]) {
            let mut fresh = store.width(atom);
            atom = self.rationals.unfold(store, &[atom], &mut fresh).terms[0];
        }
        self.context.program.candidates(store, atom)
    }

    /// The value of each variable of a clause's head, if that matches an atom with cyclic parts.
    fn match_cyclic(
        &mut self,
        store: &mut Store,
        clause: &Clause,
        atom: Term,
    ) -> Option<Vec<Option<Term>>> {
        let above = store.width(atom);
        let head = shifted(store, clause.head, above);
        let unifier = self.rationals.mgu(store, head, atom)?;
        let mut images = vec![None; clause.names.len()];
        for (var, image) in unifier.iter() {
            images[var.0.checked_sub(above)? as usize] = Some(image);
        }
        Some(images)
    }

    fn clauses(&mut self, store: &mut Store, atom: Term, existential: Existential) -> Children {
        let program = self.context.program;
        let (candidates, is_cyclic) =
            (self.clauses_for(store, atom), self.rationals.occur_in(store, &[atom]));
        self.work += candidates.len() as u64 / 8;
        let matching = |position| {
            let clause = program.clause(position);
            let mut images = vec![None; clause.names.len()];
            match is_cyclic {
                true => images = self.match_cyclic(store, clause, atom)?,
                false => match_into(store, clause.head, atom, &mut images).ok()?,
            }
            self.work += clause.body.len() as u64;
            let mut image = |var: Var| {
                *images[var.index()]
                    .get_or_insert_with(|| existential(position, var.0, clause.names[var.index()]))
            };
            let body = clause
                .body
                .iter()
                .map(|&literal| store.map_variables(literal, &mut image))
                .collect();
            Some(Match { position, origin: Origin::Clause, body })
        };
        let matches = candidates.into_iter().filter_map(matching).collect();
        Children { arity: program.clauses().len() as u32, origin: Origin::Clause, matches }
    }

    fn branches(
        &mut self,
        store: &mut Store,
        atom: Term,
        existential: Existential,
    ) -> Option<Vec<Vec<Term>>> {
        // A grammar body brings new variables, which are numbered after the atom's own.
        let is_call = self.context.meaning_of(store, atom) == Meaning::Control(Control::Call);
        let (shape, variables) = if is_call { store.canonical(atom) } else { (atom, Vec::new()) };
        let (mut space, literal) =
            (Stored { store, fresh: variables.len() as u32 }, Literal::text(shape));
        let found = match lower(&mut space, self.context, literal) {
            Form::Call(goal) => {
                return Some(vec![vec![self.restore(store, goal, &variables, existential)]]);
            }
            Form::Uncallable(_) => Vec::new(),
            form => branches(&space, literal, &form)?,
        };
        let body = |Branch { failed, literals, .. }| {
            let negation = failed.map(|condition| store.compound(sym::NOT, &[condition]));
            negation.into_iter().chain(literals).collect()
        };
        Some(found.into_iter().map(body).collect())
    }

    /// Undoes a canonical renaming; variables past the renamed ones are existential.
    fn restore(
        &self,
        store: &mut Store,
        term: Term,
        variables: &[Var],
        existential: Existential,
    ) -> Term {
        let name = self.invented(store);
        store.map_variables(term, |var| match variables.get(var.index()) {
            Some(&original) => Term::var(original),
            None => existential(0, var.0 - variables.len() as u32, name),
        })
    }

    fn evaluated(&mut self, store: &mut Store, atom: Term, existential: Existential) -> Children {
        let (shape, variables) = store.canonical(atom);
        let (inner, _) = inner_goals(store, self.context, shape, &mut (variables.len() as u32));
        let body: Vec<_> = inner
            .into_iter()
            .map(|goal| self.restore(store, goal, &variables, existential))
            .collect();
        let mut matches: Vec<_> = (!body.is_empty())
            .then_some(Match { position: 0, origin: Origin::Scope, body })
            .into_iter()
            .collect();
        let evaluation = self.evaluator.evaluate(store, &mut self.rationals, shape);
        self.work += evaluation.cost;
        let (first, solutions) = (matches.len() as u32, &evaluation.solutions);
        let holding = (first..).zip(solutions).filter(|(_, solution)| solution.holds);
        matches.extend(holding.map(|(position, _)| Match {
            position,
            origin: Origin::Evaluation,
            body: Vec::new(),
        }));
        Children {
            arity: first + solutions.len().max(1) as u32,
            origin: Origin::Evaluation,
            matches,
        }
    }
}

/// `term` with its variables numbered from `first`.
pub(crate) fn shifted(store: &mut Store, term: Term, first: u32) -> Term {
    store.map_variables(term, |var| Term::var(Var(first + var.0)))
}
