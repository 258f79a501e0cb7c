//! Where a rewriting tree is not Prolog. It has a child for every clause and takes each literal as
//! it stands, so it knows nothing of cuts, or of what the goals on a literal's left would bind.

use s_res_body::{Form, has_cut, lower_stored};
use s_res_builtin::{Builtin, Namespace};
use s_res_solver::Solver;
use s_res_term::{Bindings, ClauseId, Term, subsumes, sym};

use crate::calculus::Calculus;
use crate::node::{Caveat, TreeId};

/// What the search for Prolog's own answers may cost.
const MAX_STEPS: u64 = 40_000;
const MAX_ANSWERS: usize = 500;

impl Calculus<'_> {
    /// What the tree ignores at an atom in the body of `clause`.
    pub(crate) fn caveat(
        &mut self,
        tree: TreeId,
        atom: Term,
        clause: Option<ClauseId>,
    ) -> Option<Caveat> {
        let (context, is_ground) = (self.context(), self.store.is_ground(atom));
        let mut fresh = if is_ground { 0 } else { self.store.width(atom) };
        match lower_stored(self.store, context, (atom, Namespace::Program), &mut fresh) {
            Form::Atom => self.cutting_clause(tree, atom).map(|id| Caveat::Cut(Some(id))),
            Form::Cut if clause.is_none() => Some(Caveat::Cut(None)),
            _ if is_ground => None,
            Form::If { soft: false, .. } => Some(Caveat::Cut(clause)),
            Form::If { .. } | Form::Not(_) | Form::Findall { .. } | Form::Filter(Some(_)) => {
                Some(Caveat::Order(clause))
            }
            // An unbound comparison of numbers is an error, so the tree claims nothing about it.
            Form::Builtin(Builtin::Numeric(_)) => None,
            Form::Builtin(builtin) if builtin.is_test() => Some(Caveat::Order(clause)),
            _ => None,
        }
    }

    fn cutting_clause(&mut self, tree: TreeId, atom: Term) -> Option<ClauseId> {
        let (program, predicate) = (self.context().program, self.store.functor(atom)?);
        let store = &mut *self.store;
        let find = || {
            let cuts = |&&id: &&ClauseId| {
                program.clause(id).body.iter().any(|&literal| has_cut(store, literal))
            };
            program.clauses_of(predicate).iter().filter(cuts).copied().collect()
        };
        let cutting = self.cutting.entry(predicate).or_insert_with(find);
        if cutting.is_empty() || tree != TreeId::FIRST {
            // A transition may have bound what Prolog would have left free for the cutting clause.
            return cutting.first().copied();
        }
        program
            .candidates(self.store, atom)
            .into_iter()
            .find(|id| cutting.binary_search(id).is_ok())
    }

    /// Whether Prolog's search ends, and none of its answers covers the goal as it is in `tree`.
    pub fn is_excluded(&mut self, tree: TreeId) -> bool {
        if self.answers.is_none() {
            self.answers = Some(self.prolog_answers());
        }
        let root = self.root(tree);
        let instance = self.store.chain(sym::AND, &root).unwrap_or(Term::TRUE);
        let answers = self.answers.as_ref().and_then(Option::as_ref);
        answers.is_some_and(|answers| {
            !answers.iter().any(|&answer| subsumes(self.store, answer, instance))
        })
    }

    /// All of them, if they come soon.
    fn prolog_answers(&mut self) -> Option<Vec<Term>> {
        let (context, mut budget) = (self.context(), self.budget.share(MAX_STEPS));
        let goal =
            Some(self.goal.conjunction(self.store)).filter(|_| !context.program.is_rational())?;
        let mut bindings = Bindings::new(self.store);
        let goal = bindings.open(goal, self.goal.width());
        let (mut solver, mut answers) = (Solver::new(context, &mut bindings, goal), Vec::new());
        while answers.len() < MAX_ANSWERS {
            if !solver.solve(&mut bindings, &mut budget).ok()? {
                return Some(answers);
            }
            answers.push(bindings.resolve(&[goal])[0]);
        }
        None
    }
}
