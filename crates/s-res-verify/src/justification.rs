//! Justification sequences (Warren's Definition 2.13): each atom is a parameter, or the head of a
//! clause instance whose body is true given earlier atoms.

use s_res_builtin::calls::{inner_goals, is_call};
use s_res_builtin::{Context, Control, Meaning, branches, pending};
use s_res_report::{Justified, Model};
use s_res_syntax::Scope;
use s_res_term::{Bindings, Clause, Map, Program, Set, Span, Term, matcher, subsumes, sym};

use crate::leaf::Leaf;
use crate::{Checked, Objection, Verifier, require, short, undecided, wrong};

impl Verifier<'_> {
    pub(crate) fn model(&mut self, model: &Model) {
        let Some(last) = model.justification.as_ref().and_then(|steps| steps.last()) else {
            return self
                .findings
                .unchecked
                .push("a model carries evidence only for a true atom given to --why".into());
        };
        let outcome = self.justification(model, model.justification.as_deref().unwrap_or_default());
        self.record(format!("the justification of {}", short(&last.atom)), outcome);
        self.findings.notes.extend(
            (!model.parameters.is_empty()).then(|| {
                format!("the report takes {} parameters as given", model.parameters.len())
            }),
        );
    }

    fn justification(&mut self, model: &Model, steps: &[Justified]) -> Checked {
        let (parameters, program) = self.with_parameters(&model.parameters)?;
        let (mut atoms, mut doubt) = (Vec::new(), None);
        for (position, step) in steps.iter().enumerate() {
            let scope = &mut Scope::default();
            let atom = self.literal(&step.atom, scope)?;
            let body: Vec<_> = step
                .body
                .iter()
                .map(|literal| self.literal(literal, scope))
                .collect::<Checked<_>>()?;
            let earlier: Option<Vec<_>> =
                step.from.iter().map(|&i| atoms.get(i).copied()).collect();
            let outcome = match (earlier, step.clause) {
                (None, _) => Err(wrong("it rests on a later step")),
                (_, None) => require(
                    parameters.contains(&atom)
                        || parameters.iter().any(|&p| subsumes(self.store, p, atom)),
                    || "it is no parameter".into(),
                ),
                (Some(earlier), Some(id)) => self
                    .instance(id, atom, &body)
                    .and_then(|()| self.body(&program, &body, &earlier, &step.atom)),
            };
            match outcome {
                Err(Objection::Wrong(reason)) => {
                    return Err(wrong(format!("step {position}, {}: {reason}", short(&step.atom))));
                }
                other => doubt = doubt.or(other.err()),
            }
            atoms.push(atom);
        }
        for claim in model.goal.iter().map(String::as_str).chain(model.true_atoms.iter()) {
            let claim = self.literal(claim, &mut Scope::default())?;
            require(atoms.last().is_some_and(|&last| subsumes(self.store, last, claim)), || {
                "it does not end in the atom asked about".into()
            })?;
        }
        doubt.map_or(Ok(()), Err)
    }

    /// The parameters, and the program with them as facts, in which negations are decided.
    fn with_parameters(&mut self, texts: &[String]) -> Checked<(Set<Term>, Program)> {
        let (mut parameters, mut program, own) =
            (Set::default(), Program::default(), self.context.program);
        own.clauses().iter().for_each(|clause| program.push(self.store, clause.clone()));
        for text in texts {
            let scope = &mut Scope::default();
            let head = self.literal(text, scope)?;
            let candidates = own.candidates(self.store, head);
            let meets = |id| {
                let mut bindings = Bindings::new(self.store);
                let (a, b) = (bindings.fresh(head), bindings.fresh(own.clause(id).head));
                bindings.unifiable(a, b)
            };

            require(!candidates.into_iter().any(meets), || {
                format!("the parameter {} meets a head of the program", short(text))
            })?;
            program.push(
                self.store,
                Clause {
                    head,
                    body: [].into(),
                    names: scope.names().into(),
                    span: Span::default(),
                },
            );
            parameters.insert(head);
        }
        Ok((parameters, program))
    }

    fn instance(&mut self, id: u32, atom: Term, body: &[Term]) -> Checked {
        let clause = self
            .context
            .program
            .clauses()
            .get(id as usize)
            .ok_or_else(|| wrong("the program has no such clause"))?;
        let [general, stated] = [(clause.head, &clause.body[..]), (atom, body)]
            .map(|(head, body)| self.store.list(&[&[head], body].concat(), Term::NIL));
        let images = matcher(self.store, general, stated)
            .map_err(|_| wrong("it is no instance of its clause"))?;
        // A variable that only negations have means "for no value", so it must stay a variable of its own.
        let outside: Set<_> = self
            .store
            .post_order(&[general], |term| !self.negates(term))
            .into_iter()
            .filter_map(Term::as_var)
            .collect();
        let local: Vec<_> = self
            .store
            .variables(&[general])
            .into_iter()
            .filter(|var| !outside.contains(var))
            .map(|var| images.get(var))
            .collect();
        let taken =
            self.store.variables(&outside.iter().map(|&var| images.get(var)).collect::<Vec<_>>());
        let distinct: Set<_> = local
            .iter()
            .filter_map(|image| image.as_var())
            .filter(|var| !taken.contains(var))
            .collect();
        require(distinct.len() == local.len(), || "it narrows a negation of its clause".into())
    }

    fn negates(&self, term: Term) -> bool {
        matches!(
            self.context.meaning_of(self.store, term),
            Meaning::Control(Control::Not | Control::Forall)
        ) || self.store.functor(term) == Some(sym::UNLESS)
    }

    /// Whether all the literals are true, given the `earlier` atoms.
    fn body(
        &mut self,
        program: &Program,
        literals: &[Term],
        earlier: &[Term],
        text: &str,
    ) -> Checked {
        // Truth is 0, 1 or 2 for false, not known and true, so that "and" is the least and "or" the greatest.
        let rank = |truth: Option<bool>| truth.map_or(1, |truth| 2 * u8::from(truth));
        let (mut truth, mut doubt) = (Map::<Term, u8>::default(), None);
        let mut stack = literals.to_vec();
        while let Some(&goal) = stack.last() {
            self.budget.spend(1, || self.store.bytes())?;
            let value = match self.alternatives(goal) {
                Some(all) if all.iter().flatten().any(|part| !truth.contains_key(part)) => {
                    stack
                        .extend(all.into_iter().flatten().filter(|part| !truth.contains_key(part)));
                    continue;
                }
                Some(all) => all
                    .iter()
                    .map(|parts| parts.iter().map(|part| truth[part]).min().unwrap_or(2))
                    .max()
                    .unwrap_or(0),
                None if self.context.meaning_of(self.store, goal) == Meaning::Defined => {
                    rank(Some(earlier.iter().any(|&atom| subsumes(self.store, atom, goal))))
                }
                None => rank(
                    self.leaf(program, goal)
                        .map_err(|halt| {
                            doubt = Some(undecided(halt, &format!("a literal for {text}")))
                        })
                        .ok(),
                ),
            };
            truth.insert(goal, value);
            stack.pop();
        }
        match literals.iter().map(|literal| truth[literal]).min() {
            Some(0) => Err(wrong("its body does not follow from the steps that it names")),
            Some(1) => doubt.map_or(Ok(()), Err),
            _ => Ok(()),
        }
    }

    /// For a construct, the ways in which it can be true: each a list of goals.
    fn alternatives(&mut self, goal: Term) -> Option<Vec<Vec<Term>>> {
        let Meaning::Control(control) = self.context.meaning_of(self.store, goal) else {
            return None;
        };
        if is_call(self.store, self.context, self.store.functor(goal)?) {
            return Some(
                inner_goals(self.store, self.context, goal, &mut 0)
                    .0
                    .into_iter()
                    .map(|called| vec![called])
                    .collect(),
            );
        }
        let all = branches(
            control,
            goal,
            |term, i| self.store.args(term)[i],
            |term| self.store.functor(term),
        )?;
        let goals = |(failed, literals): (Option<Term>, Vec<Term>)| {
            failed
                .map(|c| self.store.compound(sym::NOT, &[c]))
                .into_iter()
                .chain(literals)
                .collect()
        };
        Some(all.into_iter().map(goals).collect())
    }

    /// Whether a built-in or a negation holds without binding anything.
    fn leaf(&mut self, program: &Program, goal: Term) -> Result<bool, s_res_builtin::Halt> {
        let mut bindings = Bindings::new(self.store);
        let (atom, mark) = (bindings.fresh(goal), bindings.mark());
        let fits = |bindings: &mut Bindings| {
            bindings.bound_since(mark).next().is_none() && pending::is_empty(bindings)
        };
        let leaf = Leaf { context: Context { program, ..self.context }, atom, fits: &fits };
        match self.leaves.solve(&leaf, &mut bindings, self.budget) {
            Err(s_res_builtin::Halt::Error(_)) => Ok(false),
            outcome => outcome,
        }
    }
}
