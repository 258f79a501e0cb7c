//! One node of a proof, by the way in which it is said to hold.

use s_res_body::{Form, Literal, branches, lower};
use s_res_builtin::{Builtin, term_variables};
use s_res_report::{By, ProofNode};
use s_res_term::{Bindings, Molecule, Set, Terms, sym};

use super::walk::{Walk, agree};
use crate::agenda::{End, Place};
use crate::leaf::{Leaf, Solution};
use crate::objection::{Checked, Objection, require, short, undecided, wrong};

impl Walk<'_, '_> {
    pub(super) fn node(
        &mut self,
        node: &ProofNode,
        literal: Literal<Molecule>,
        place: Place,
    ) -> Checked {
        require(node.clause.is_some() == (node.by == By::Clause), || {
            "it names a clause and does not use it, or the other way round".into()
        })?;
        let (atom, program) = (self.bindings.walk(literal.term), self.context.program);
        let is_coinductive =
            self.bindings.functor(atom).is_some_and(|symbol| program.coinductive.contains(&symbol));
        let (below, literal) =
            (Place { parent: Some(node.id), position: 0, ..place }, literal.part(atom));
        match (node.by, lower(self.bindings, self.context, literal)) {
            (By::Clause, Form::Atom) => {
                let top = is_coinductive.then(|| place.top.unwrap_or(node.id));
                self.clause(node, atom, Place { top, clause: node.clause, ..below })
            }
            (By::Cycle, Form::Atom) if is_coinductive => self.cycle(node, atom, place),
            (By::Builtin, Form::Builtin(Builtin::True)) => Ok(()),
            (By::Builtin, Form::Builtin(Builtin::Unify)) => self.same(
                self.bindings.arg(atom, 0),
                self.bindings.arg(atom, 1),
                "its sides differ",
            ),
            (By::Open, Form::Atom) if is_coinductive => Ok(()),
            (By::Lemma, Form::Atom) if is_coinductive => {
                self.unseen.extend(term_variables(self.bindings, atom));
                Ok(())
            }
            (By::Same, Form::Atom) => self.same_as_earlier(node, atom),
            (By::Branch, form) => self.branch(node, literal, form, below),
            (By::Builtin, Form::Filter(_)) => {
                self.filters.push(node.id);
                Ok(())
            }
            (By::Builtin, Form::Cut) => {
                self.visited[node.id].is_impure = true;
                Ok(())
            }
            (By::Builtin, Form::Builtin(_)) => self.leaf(node, atom, None),
            (
                By::Builtin,
                Form::Library
                | Form::Lacking
                | Form::Not(_)
                | Form::Findall { .. }
                | Form::Catch { .. },
            ) => self.leaf(node, atom, Some(self.stated(node))),
            _ => Err(wrong("it cannot be proved in the way stated")),
        }
    }

    fn same(&mut self, a: Molecule, b: Molecule, otherwise: &str) -> Checked {
        require(self.agree(&[(a, b)]), || otherwise.into())
    }

    fn clause(&mut self, node: &ProofNode, atom: Molecule, below: Place) -> Checked {
        let clauses = self.context.program.clauses();
        let id = node
            .clause
            .filter(|&id| (id as usize) < clauses.len())
            .ok_or_else(|| wrong("the program has no such clause"))?;
        self.after_earlier_clauses(node, atom, id)?;
        let clause = &clauses[id as usize];
        let head = self.bindings.open(clause.head, clause.width());
        self.same(head, atom, "the head of its clause does not unify with it")?;
        let body: Vec<_> = clause.body.iter().map(|&literal| head.with(literal)).collect();
        self.agenda.expect(self.bindings, &body, Literal::text(head), below);
        Ok(())
    }

    fn cycle(&mut self, node: &ProofNode, atom: Molecule, place: Place) -> Checked {
        let reachable = |target: &usize| {
            self.path.binary_search(target).is_ok() && place.top.is_some_and(|top| top <= *target)
        };
        let target = node.target.filter(reachable).ok_or_else(|| {
            wrong("its cycle does not lead to an ancestor through coinductive predicates alone")
        })?;
        self.visited[node.id].assumes = target;
        if self.visited[target].place.guards == place.guards {
            self.without_guard()?;
        }
        self.same(atom, self.visited[target].atom, "it is not its ancestor's atom")
    }

    /// A proof with a test or a cut in it is one of its own call only.
    fn same_as_earlier(&mut self, node: &ProofNode, atom: Molecule) -> Checked {
        let (stated, mark) = (self.stated(node), self.bindings.mark());
        let is_proved =
            |&target: &usize| target < node.id && self.path.binary_search(&target).is_err();
        let target = node
            .target
            .filter(is_proved)
            .filter(|&target| self.evidence.atoms[target] == stated.term);
        let target = target.ok_or_else(|| wrong("no earlier node has proved it"))?;
        if self.visited[target].is_impure {
            self.visited[node.id].is_impure = true;
            let is_ground =
                self.exits[&target].is_some_and(|exit| self.bindings.store.is_ground(exit));
            if !is_ground || Some(self.call_of(atom)) != self.calls[&target] {
                self.unchecked(format!(
                    "{} was proved for another call, by a test or a cut",
                    short(&node.atom)
                ));
            }
        }
        self.same(atom, stated, "it is another atom")?;
        self.after_earlier_solutions(node, atom, mark)?;
        self.same(atom, stated, "it is another atom")
    }

    fn branch(
        &mut self,
        node: &ProofNode,
        literal: Literal<Molecule>,
        form: Form<Molecule>,
        below: Place,
    ) -> Checked {
        let number = node.target.unwrap_or(usize::MAX);
        if let (Form::Call(goal) | Form::Catch { goal, .. }, 0) = (&form, number) {
            if let Form::Catch { .. } = form {
                self.agenda.mark(End::Catch);
            }
            self.agenda.expect(self.bindings, &[*goal], Literal::called(*goal), below);
            return Ok(());
        }
        let all = branches(self.bindings, literal, &form).filter(|all| number < all.len());
        let all = all.ok_or_else(|| wrong("it has no such branch"))?;
        if let Form::Or(..) = form {
            all[..number]
                .iter()
                .try_for_each(|earlier| self.after_branch(node, literal, &earlier.literals))?;
        }
        let (condition, rest) = all[number].literals.split_at(all[number].condition);
        let position = condition.len() as u32 + u32::from(all[number].failed.is_some());
        self.agenda.expect(self.bindings, rest, literal, Place { position, ..below });
        if let (Form::If { soft: false, .. }, 0) = (form, number) {
            self.visited[node.id].is_impure = true;
            self.agenda.mark(End::Condition);
        }
        self.agenda.expect(self.bindings, condition, literal, below);
        if let Some(failed) = all[number].failed {
            let negation = self.bindings.new_compound(sym::NOT, &[failed]);
            self.agenda.expect(self.bindings, &[negation], Literal::called(negation), below);
        }
        Ok(())
    }

    /// `wanted` is the stated atom, if there may be several solutions.
    fn leaf(&mut self, node: &ProofNode, atom: Molecule, wanted: Option<Molecule>) -> Checked {
        self.visited[node.id].is_impure = true;
        let (stated, mark) = (self.stated(node), self.bindings.mark());
        match self.evaluate(node, atom, wanted) {
            Ok(Solution::Later) if self.after_earlier_solutions(node, atom, mark)? => {
                _ = self.evaluate(node, atom, wanted)?
            }
            Err(Objection::Wrong(_)) if self.may_be_less_bound => {
                self.evaluate(node, stated, None)?;
                self.unchecked(format!(
                    "{} turns on which solution an earlier library call gave",
                    short(&node.atom)
                ));
                return self.same(atom, stated, "it is another atom");
            }
            outcome => _ = outcome?,
        }
        if wanted.is_some() && !self.evidence.transitions.is_exact(node.id) {
            let mark = self.bindings.mark();
            self.agree(&[(atom, stated)]);
            self.may_be_less_bound |= self.bindings.bound_since(mark).next().is_some();
            self.bindings.undo(mark);
        }
        Ok(())
    }

    /// The variables that only lemmas give their values.
    pub(super) fn unseen(&self) -> Vec<Molecule> {
        let values = self.unseen.iter().map(|&variable| self.bindings.walk(variable));
        values
            .filter(|&value| self.bindings.is_variable(value))
            .collect::<Set<_>>()
            .into_iter()
            .collect()
    }

    /// Leaves the bindings of the first solution of `atom`, or of the first that the report allows.
    pub(super) fn evaluate(
        &mut self,
        node: &ProofNode,
        atom: Molecule,
        stated: Option<Molecule>,
    ) -> Checked<Solution> {
        let (start, evidence, is_in_doubt) =
            (self.bindings.mark(), self.evidence, self.doubt.is_some());
        let fits = |bindings: &mut Bindings| {
            let (mark, checks) = (bindings.mark(), std::mem::take(&mut bindings.occurs_check));
            let fits =
                stated.is_none_or(|stated| agree(bindings, &[(atom, stated)], evidence.rigid));
            bindings.undo(mark);
            bindings.occurs_check = checks;
            fits && (stated.is_none()
                || is_in_doubt
                || evidence.transitions.fits(bindings, node.id, start))
        };
        self.bindings.occurs_check = !self.context.program.is_rational();
        let leaf = Leaf { context: self.context, atom, unseen: self.unseen(), fits: &fits };
        let outcome = self.leaves.solve(&leaf, self.bindings, self.budget);
        self.bindings.occurs_check = false;
        match outcome.map_err(|halt| undecided(halt, &node.atom)) {
            Ok(solution) => {
                let is_free = self.bindings.bound_since(start).all(|slot| slot >= evidence.rigid);
                require(solution != Solution::None && is_free, || "it does not hold".into())
                    .map(|()| solution)
            }
            Err(Objection::Unchecked(reason)) => {
                self.bindings.undo(start);
                self.unchecked(reason);
                // Go on as if it held, so that the rest is checked.
                stated
                    .map_or(Ok(()), |stated| self.same(atom, stated, "it is another atom"))
                    .map(|()| Solution::First)
            }
            Err(objection) => Err(objection),
        }
    }
}
