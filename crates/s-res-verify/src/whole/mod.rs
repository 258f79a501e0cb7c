//! What a report of `model` claims beyond one justification: a whole model, or all instances of a goal.

mod instances;
mod rules;

use s_res_body::{Form, called_literals, lower_stored};
use s_res_builtin::{Context, Meaning, Namespace};
use s_res_report::{Lines, Model};
use s_res_syntax::Scope;
use s_res_term::{Clause, Map, OrderedSet, Program, Span, Store, Term, graph};

use crate::objection::{Checked, Objection, require};
use crate::verifier::Verifier;

/// A set of atoms, and the same as a program of facts, in which a body can be run.
pub struct Atoms {
    all: OrderedSet<Term>,
    facts: Program,
}

impl Verifier<'_> {
    pub(crate) fn any_model(&mut self, model: &Model) {
        match &model.goal {
            _ if model.satisfied.is_some() => {
                self.findings
                    .unchecked
                    .push("the report does not hold the set that was given".into());
            }
            Some(goal) => self.of_goal(model, goal),
            None if model.justification.is_some() => self.model(model),
            None => {
                let outcome = self.whole(model);
                self.record(
                    "the model is closed under the rules, and each atom is supported".into(),
                    outcome,
                );
                if !model.parameters.is_empty() {
                    self.leaves
                        .assume(format!("the report's {} parameters hold", model.parameters.len()));
                }
            }
        }
    }

    fn whole(&mut self, model: &Model) -> Checked {
        if !model.complete {
            return Err(Objection::Unchecked("it is not complete".into()));
        }
        let given = self.read_atoms(model.parameters.iter().map(String::as_str))?;
        let certain: OrderedSet<_> =
            given.iter().copied().chain(self.read_lines(&model.true_atoms)?).collect();
        let undefined = self.read_lines(&model.undefined)?;
        require(certain.is_disjoint(&undefined), || "an atom is both true and undefined".into())?;
        let possible = (!undefined.is_empty()).then(|| self.as_facts(&certain | &undefined));
        let certain = self.as_facts(certain);
        self.is_least(&certain, possible.as_ref(), &given)?;
        possible.iter().try_for_each(|possible| self.is_least(possible, Some(&certain), &given))?;
        if has_hidden_loop(self.store, self.context) {
            self.leaves
                .assume("no model that leaves more undefined or false passes the same check");
        }
        Ok(())
    }

    fn read_lines(&mut self, lines: &Lines) -> Checked<OrderedSet<Term>> {
        self.read_atoms(lines.iter())
    }

    fn read_atoms<'t>(
        &mut self,
        texts: impl Iterator<Item = &'t str>,
    ) -> Checked<OrderedSet<Term>> {
        let read = |text| {
            self.budget.spend(1, || self.store.bytes())?;
            self.literal(text, &mut Scope::default())
        };
        texts.map(read).collect()
    }

    fn as_facts(&mut self, all: OrderedSet<Term>) -> Atoms {
        let (mut facts, own, blank) =
            (Program::default(), self.context.program, self.store.symbol("_", 0));
        facts.declared.extend(own.predicates().into_iter().chain(own.declared.iter().copied()));
        for &head in &all {
            let names = vec![blank; self.store.width(head) as usize].into();
            facts.push(self.store, Clause::new(head, [].into(), names, Span::default()));
        }
        Atoms { all, facts }
    }
}

/// Whether a recursion goes through anything but plain atoms, such as a negation. Only then may
/// several models pass.
fn has_hidden_loop(store: &mut Store, context: Context) -> bool {
    let numbers: Map<_, _> = context.program.predicates().into_iter().zip(0..).collect();
    let (mut edges, mut hidden) = (Vec::new(), Vec::new());
    for (_, clause) in context.program.active().filter(|it| !it.1.body.is_empty()) {
        let Some(&from) = store.functor(clause.head).and_then(|it| numbers.get(&it)) else {
            return true;
        };
        for literal in rules::bodies(store, context, clause).into_iter().flatten().flatten() {
            let is_plain = matches!(
                lower_stored(store, context, (literal, Namespace::Program), &mut clause.width()),
                Form::Atom
            );
            for atom in called_literals(store, context, &[literal], clause.width()) {
                let is_own = context.meaning_of(store, atom) == Meaning::Defined;
                let Some(symbol) = store.functor(atom) else { return true };
                let edge = numbers.get(&symbol).filter(|_| is_own).map(|&to| (from, to));
                edges.extend(edge);
                hidden.extend(edge.filter(|_| !is_plain));
            }
        }
    }
    let component = graph::membership(numbers.len(), &graph::components(numbers.len(), edges));
    hidden.into_iter().any(|(from, to)| component[from] == component[to])
}
