//! Relations between the sizes of the arguments of each predicate's answers.

use s_res_term::{Budget, Map, OrderedSet, Stop, Store, Symbol, Term};

use crate::{
    Atom, Constraint, Linear, Norm, Relation, Rule, System, is_impossible, substitute_all,
};

/// Sizes are computed for each subterm, so a clause with more variables is not measured.
const MAX_VARIABLES: usize = 256;

/// A definite clause. Every literal is an atom: leave out a built-in, which only weakens the
/// clause, or give it clauses, such as `X = X`. No head may be a variable.
#[derive(Clone, Debug)]
pub struct Horn {
    pub head: Term,
    pub body: Vec<Term>,
}

#[derive(Clone, Default, PartialEq, Debug)]
pub struct Invariant {
    pub norms: Vec<Norm>,
    /// Variable `i * norms.len() + k` is norm `k` of argument `i`. Nothing is claimed of a
    /// predicate that is not listed, and one that is listed is false if it has no clauses.
    pub relations: Vec<(Symbol, Relation)>,
}

/// Turns atoms over terms into atoms over their sizes.
struct Measurer<'a> {
    store: &'a Store,
    norms: &'a [Norm],
    predicates: Map<Symbol, usize>,
}

impl Invariant {
    /// Whether it holds of every ground atom in the least model of `clauses`, over finite terms.
    pub fn holds(
        &self,
        store: &Store,
        clauses: &[Horn],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let is_definite = clauses.iter().all(|clause| clause.head.as_var().is_none());
        let is_distinct = self.measurer(store).predicates.len() == self.relations.len();
        if !is_definite || !is_distinct {
            return Ok(false);
        }
        self.system(store, clauses, budget)?.is_closed(&self.by_position(), budget)
    }

    /// Whether no ground instance of the conjunction `atoms` keeps to it.
    pub fn excludes(
        &self,
        store: &Store,
        atoms: &[Term],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let (atoms, mut known) = self.measurer(store).atoms(atoms);
        known.extend(substitute_all(&self.by_position(), &atoms));
        is_impossible(&known, budget)
    }

    /// `clauses` over sizes. Its predicates are those of `relations`, by position.
    pub fn system(
        &self,
        store: &Store,
        clauses: &[Horn],
        budget: &mut Budget,
    ) -> Result<System, Stop> {
        let (measurer, mut rules) = (self.measurer(store), OrderedSet::default());
        for clause in clauses.iter().filter(|clause| measurer.number(clause.head).is_some()) {
            budget.spend(1 + clause.body.len() as u64, || store.bytes())?;
            let (mut body, constraints) =
                measurer.atoms(&[&[clause.head], &clause.body[..]].concat());
            rules.insert(Rule { head: body.remove(0), body, constraints });
        }
        let arity = |(symbol, _): &(Symbol, _)| store.arity(*symbol) * self.norms.len();
        let arities = self.relations.iter().map(arity).collect();
        Ok(System { arities, rules: rules.into_iter().collect() })
    }

    fn by_position(&self) -> Vec<Relation> {
        self.relations.iter().map(|(_, relation)| relation.clone()).collect()
    }

    fn measurer<'a>(&'a self, store: &'a Store) -> Measurer<'a> {
        let predicates = self.relations.iter().enumerate().map(|(i, it)| (it.0, i)).collect();
        Measurer { store, norms: &self.norms, predicates }
    }
}

impl Measurer<'_> {
    fn number(&self, atom: Term) -> Option<usize> {
        self.predicates.get(&self.store.functor(atom)?).copied()
    }

    /// Those of `atoms` that have a relation, and that no size is negative.
    fn atoms(&self, atoms: &[Term]) -> (Vec<Atom>, Vec<Constraint>) {
        let listed: Vec<_> = atoms.iter().filter_map(|&a| Some((self.number(a)?, a))).collect();
        let arguments: Vec<_> =
            listed.iter().flat_map(|&(_, atom)| self.store.args(atom)).copied().collect();
        let (sizes, width) = self.sizes(&arguments);
        let mut sizes = sizes.into_iter();
        let measured = |&(predicate, atom): &(usize, Term)| {
            let count = self.store.args(atom).len() * self.norms.len();
            Atom { predicate, arguments: sizes.by_ref().take(count).collect() }
        };
        let natural = (0..width).map(Linear::variable).map(Constraint::not_negative);
        (listed.iter().map(measured).collect(), natural.collect())
    }

    /// Each norm of each term, and the number of unknowns. What cannot be measured is one more.
    fn sizes(&self, terms: &[Term]) -> (Vec<Linear>, usize) {
        let mut unknowns = OrderedSet::default();
        let is_small = self.store.variables(terms).len() <= MAX_VARIABLES;
        let by_norm = |(k, norm): (usize, &Norm)| match is_small {
            true => norm.of(self.store, terms, |v| unknowns.insert_full((k, Term::var(v))).0),
            false => vec![None; terms.len()],
        };
        let columns: Vec<_> = self.norms.iter().enumerate().map(by_norm).collect();
        let mut sizes = Vec::new();
        for (i, &term) in terms.iter().enumerate() {
            for (k, column) in columns.iter().enumerate() {
                let unknown = || Linear::variable(unknowns.insert_full((k, term)).0);
                sizes.push(column[i].clone().unwrap_or_else(unknown));
            }
        }
        (sizes, unknowns.len())
    }
}
