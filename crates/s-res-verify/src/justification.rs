//! Justification sequences (Warren's Definition 2.13): each atom is a parameter, or the head of a
//! clause instance whose body is true given earlier atoms.

use s_res_body::{Branch, Form, Literal, Stored, branches, has_cut, lower};
use s_res_builtin::{Aggregate, Context, Control, Meaning, pending};
use s_res_logic::{Hazards, Logic};
use s_res_report::{Justified, Model};
use s_res_solver::Halt;
use s_res_syntax::Scope;
use s_res_term::{
    Bindings, Clause, Map, Program, Set, Span, Term, Terms, Var, matcher, subsumes, sym, unifiable,
};

use crate::condition::{Condition, conditions};
use crate::leaf::{Leaf, Solution};
use crate::objection::{Checked, Objection, require, short, undecided, wrong};
use crate::verifier::Verifier;

/// A step by a clause.
struct Instance<'i> {
    atom: Term,
    body: &'i [Term],
    /// The atoms that it rests on.
    earlier: Vec<Term>,
    conditions: Map<Term, Vec<Condition>>,
}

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
        if !model.parameters.is_empty() {
            self.leaves.assume(format!("the report's {} parameters hold", model.parameters.len()));
        }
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
                (Some(earlier), Some(id)) => {
                    self.instance(id, atom, &body).and_then(|conditions| {
                        self.body(
                            &program,
                            &Instance { atom, body: &body, earlier, conditions },
                            &step.atom,
                        )
                    })
                }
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
            let meets = |id| unifiable(self.store, head, own.clause(id).head);
            require(!candidates.into_iter().any(meets), || {
                format!("the parameter {} meets a head of the program", short(text))
            })?;
            let fact = Clause::new(head, [].into(), scope.names().into(), Span::default());
            program.push(self.store, fact);
            parameters.insert(head);
        }
        Ok((parameters, program))
    }

    fn instance(
        &mut self,
        id: u32,
        atom: Term,
        body: &[Term],
    ) -> Checked<Map<Term, Vec<Condition>>> {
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
        let outside = self.visible_variables(general);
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
        require(distinct.len() == local.len(), || {
            "it narrows a negation or an aggregate of its clause".into()
        })?;
        let program = self.context.program;
        let rivals = program.candidates(self.store, atom).into_iter().filter(|&other| other <= id);
        for rival in rivals.map(|other| program.clause(other)) {
            if rival.body.iter().any(|&literal| has_cut(self.store, literal))
                && unifiable(self.store, rival.head, atom)
            {
                return Err(Objection::Unchecked("a cut has no meaning in a model".into()));
            }
        }
        let fresh = self.store.width(stated);
        Ok(conditions(self.store, self.context, clause, &images, fresh))
    }

    /// The variables that stand outside negations, and outside what aggregates keep to themselves.
    fn visible_variables(&self, clause: Term) -> Set<Var> {
        let aggregate = |term| Aggregate::of(self.store, self.context, term);
        let is_open = |term| !self.negates(term) && aggregate(term).is_none();
        let (mut stack, mut seen, mut found) = (vec![clause], Set::default(), Set::default());
        while let Some(term) = stack.pop() {
            found.extend(term.as_var());
            found.extend(aggregate(term).into_iter().flat_map(|it| it.outputs(self.store)));
            if is_open(term) && seen.insert(term) {
                stack.extend(self.store.args(term));
            }
        }
        found
    }

    fn negates(&self, term: Term) -> bool {
        matches!(
            self.context.meaning_of(self.store, term),
            Meaning::Control(Control::Not | Control::Forall)
        ) || self.store.functor(term) == Some(sym::UNLESS)
    }

    /// Whether all the literals are true, given the earlier atoms.
    fn body(&mut self, program: &Program, instance: &Instance, text: &str) -> Checked {
        let Instance { body: literals, earlier, .. } = instance;
        // Truth is 0, 1 or 2 for false, not known and true, so that "and" is the least and "or" the greatest.
        let rank = |truth: Option<bool>| truth.map_or(1, |truth| 2 * u8::from(truth));
        let (mut truth, mut doubt) = (Map::<Term, u8>::default(), None);
        let mut stack = literals.to_vec();
        while let Some(&goal) = stack.last() {
            self.budget.spend(1, || self.store.bytes())?;
            let value = match self.alternatives(goal, instance) {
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
                    self.leaf(program, goal, instance.atom)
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
    fn alternatives(&mut self, goal: Term, instance: &Instance) -> Option<Vec<Vec<Term>>> {
        let (mut space, literal) =
            (Stored { fresh: self.store.width(goal), store: self.store }, Literal::called(goal));
        let form = lower(&mut space, self.context, literal);
        let all = match form {
            Form::Call(called) => return Some(vec![vec![called]]),
            Form::Uncallable(_) if space.functor(goal) == Some(sym::CALL) => {
                return Some(vec![space.arguments(goal)]);
            }
            _ => branches(&space, literal, &form)?,
        };
        let conditions = instance.conditions.get(&goal).map_or(&[][..], Vec::as_slice);
        let goals = |Branch { failed, mut literals, .. }| {
            match failed {
                Some(failed) => {
                    let all = conditions.iter().map(|it| it.general).chain([failed]);
                    literals.extend(all.map(|goal| self.store.compound(sym::NOT, &[goal])));
                }
                None => literals.extend(conditions.iter().map(|it| it.is_only)),
            }
            literals
        };
        Some(all.into_iter().map(goals).collect())
    }

    /// Whether a built-in or a negation holds without binding anything, and so of all instances of `head`.
    fn leaf(&mut self, program: &Program, goal: Term, head: Term) -> Result<bool, Halt> {
        let (context, universal) =
            (Context { program, ..self.context }, self.store.variables(&[head]));
        let is_general = self.store.variables(&[goal]).iter().any(|var| universal.contains(var));
        let mut bindings = Bindings::new(self.store);
        let (atom, mark) = (bindings.fresh(goal), bindings.mark());
        let args = bindings.arguments(atom);
        match lower(&mut bindings, context, Literal::called(atom)) {
            _ if !is_general => {}
            Form::Builtin(builtin) if !builtin.is_settled(&mut bindings, &args) => {
                return Ok(false);
            }
            Form::Builtin(_) => {}
            form => {
                let inner = if let Form::Not(inner) | Form::Filter(Some(inner)) = form {
                    inner
                } else {
                    atom
                };
                let inner = bindings.resolve(&[inner]);
                if Logic::of_goal(bindings.store, context, &inner).hazards.meets(Hazards::SENSITIVE)
                {
                    return Err(Halt::Beyond(sym::NOT));
                }
            }
        }
        let fits = |bindings: &mut Bindings| {
            bindings.bound_since(mark).next().is_none() && pending::is_empty(bindings)
        };
        match self.leaves.solve(
            &Leaf { context, atom, unseen: Vec::new(), fits: &fits },
            &mut bindings,
            self.budget,
        ) {
            Err(Halt::Error(_)) => Ok(false),
            outcome => outcome.map(|solution| solution != Solution::None),
        }
    }
}
