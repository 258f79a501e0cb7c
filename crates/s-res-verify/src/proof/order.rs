//! The rivals of each choice that a proof makes: earlier clauses, branches and solutions.

use s_res_body::{Literal, find_cut, has_cut};
use s_res_builtin::{pending, term_variables, variant};
use s_res_report::ProofNode;
use s_res_solver::{Halt, Rival};
use s_res_term::{ClauseId, Mark, Molecule, Term, Terms};

use super::walk::Walk;
use crate::agenda::End;
use crate::objection::{Checked, short, wrong};
use crate::rival::{Contest, Outcome, assume_order};

impl Walk<'_, '_> {
    pub(super) fn after_earlier_clauses(
        &mut self,
        node: &ProofNode,
        atom: Molecule,
        id: ClauseId,
    ) -> Checked {
        let program = self.context.program;
        if !self.agenda.governed().is_empty() && self.is_unordered(atom) {
            self.agenda.mark(End::Unordered);
        }
        let is_governed = !self.agenda.governed().is_empty();
        let may_have_rivals = self
            .bindings
            .functor(atom)
            .is_none_or(|it| program.clauses_of(it).first() != Some(&id))
            || program.has_variable_head();
        if !(may_have_rivals && (is_governed || self.has_cuts())) {
            return Ok(());
        }
        for earlier in
            program.candidates_in(self.bindings, atom).into_iter().take_while(|&other| other < id)
        {
            self.budget.spend(1, || self.bindings.bytes())?;
            let cuts = self.cuts(earlier);
            self.visited[node.id].is_impure |= cuts;
            if cuts || is_governed {
                self.after_clause(node, atom, earlier, cuts)?;
            }
        }
        Ok(())
    }

    /// Whether a call's answers need not come in the order of its clauses. If there may be several, that is an assumption.
    fn is_unordered(&mut self, atom: Molecule) -> bool {
        let program = self.context.program;
        let is_declared = self
            .bindings
            .functor(atom)
            .is_some_and(|it| program.tabled.contains(&it) || program.coinductive.contains(&it));
        if is_declared && !term_variables(self.bindings, atom).is_empty() {
            assume_order(self.leaves);
        }
        is_declared
    }

    fn has_cuts(&mut self) -> bool {
        let (program, store) = (self.context.program, &mut *self.bindings.store);
        let find = || {
            program
                .active()
                .flat_map(|(_, clause)| &clause.body)
                .any(|&literal| has_cut(store, literal))
        };
        *self.leaves.has_cuts.get_or_insert_with(find)
    }

    fn cuts(&mut self, id: ClauseId) -> bool {
        let (body, store) = (&self.context.program.clause(id).body, &mut *self.bindings.store);
        !body.is_empty()
            && *self
                .cuts
                .entry(id)
                .or_insert_with(|| body.iter().any(|&literal| has_cut(store, literal)))
    }

    fn after_clause(
        &mut self,
        node: &ProofNode,
        atom: Molecule,
        id: ClauseId,
        cuts: bool,
    ) -> Checked {
        let (clause, mark) = (self.context.program.clause(id), self.bindings.mark());
        let head = self.bindings.open(clause.head, clause.width());
        self.bindings.occurs_check = !self.context.program.is_rational();
        let applies = self.bindings.unify(head, atom).is_ok() && pending::recheck(self.bindings);
        let body: Vec<_> =
            clause.body.iter().map(|&literal| Literal::text(head.with(literal))).collect();
        let outcome = if applies {
            self.contest(node, (&body, cuts), None, &format!("clause {id}"))
        } else {
            Ok(())
        };
        self.bindings.undo(mark);
        self.bindings.occurs_check = false;
        outcome
    }

    pub(super) fn after_branch(
        &mut self,
        node: &ProofNode,
        like: Literal<Molecule>,
        terms: &[Molecule],
    ) -> Checked {
        let cuts = terms.iter().any(|&term| find_cut(self.bindings, term).0);
        let literals: Vec<_> = terms.iter().map(|&term| like.part(term)).collect();
        self.visited[node.id].is_impure |= cuts;
        match cuts || !self.agenda.governed().is_empty() {
            true => self.contest(node, (&literals, cuts), None, "an earlier branch"),
            false => Ok(()),
        }
    }

    /// `atom` has the proof's solution, bound since `mark`. True if that had to be undone.
    pub(super) fn after_earlier_solutions(
        &mut self,
        node: &ProofNode,
        atom: Molecule,
        mark: Mark,
    ) -> Checked<bool> {
        if self.agenda.governed().is_empty() {
            return Ok(false);
        }
        let own = variant(self.bindings, atom);
        self.bindings.undo(mark);
        if !self.is_unordered(atom) {
            self.contest(
                node,
                (&[Literal::called(atom)], false),
                Some(own),
                "an earlier solution",
            )?;
        }
        Ok(true)
    }

    /// `own` is the proof's solution of the node, if it is known.
    fn contest(
        &mut self,
        node: &ProofNode,
        (literals, cuts): (&[Literal<Molecule>], bool),
        own: Option<Term>,
        who: &str,
    ) -> Checked {
        let (own, atom) =
            (own.or(self.exits.get(&node.id).copied().flatten()), self.visited[node.id].atom);
        let unseen = self.unseen();
        let rival =
            Rival { literals, until: own.map(|own| (atom, own)), rest: self.agenda.governed() };
        let Self { bindings, context, budget, leaves, .. } = self;
        bindings.occurs_check = !context.program.is_rational();
        let outcome =
            Contest { context: *context, bindings, budget, leaves, unseen }.run(rival, cuts);
        self.bindings.occurs_check = false;
        match outcome {
            Ok(Outcome::Harmless) => {}
            Ok(Outcome::Commits) if own.is_none() => {
                self.exits.insert(node.id, None);
                self.needs_second_walk = true;
            }
            Ok(Outcome::Commits) => {
                return Err(wrong(format!("a cut or a condition commits to {who}")));
            }
            Ok(Outcome::Cuts) => return Err(wrong(format!("the cut in {who} excludes it"))),
            Err(Halt::Error(_)) => return Err(wrong(format!("{who} raises an exception first"))),
            Err(_) => self
                .unchecked(format!("it is not known whether {who} excludes {}", short(&node.atom))),
        }
        Ok(())
    }
}
