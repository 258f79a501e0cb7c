//! Answers: the proof must prove the goal, under exactly the bindings stated.

use s_res_builtin::compare;
use s_res_report::{Answer, AnswerKind, By, Derive, Status};
use s_res_syntax::Scope;
use s_res_term::{Bindings, Molecule, Numbering, Span, Term, Terms, Var, export, subsumes, sym};

use crate::proof::{Cycles, Walk};
use crate::{Checked, Objection, Verifier, require, short, wrong};

/// An answer's terms, over one set of variables.
struct Stated {
    width: u32,
    goal: Term,
    /// By the goal's variable.
    bindings: Vec<(Var, Term)>,
    equations: Vec<(Var, Term)>,
    constraints: Vec<Term>,
    atoms: Vec<Term>,
}

impl Verifier<'_> {
    pub(crate) fn derive(&mut self, derive: &Derive) {
        let proves = derive.answers.iter().any(|answer| answer.kind != AnswerKind::Observation);
        let status = if proves { Status::Proved } else { Status::Observed };
        if derive.answers.is_empty() && matches!(derive.status, Status::Failed | Status::Unknown) {
            return self
                .findings
                .unchecked
                .push("the report has no answer, and only answers carry evidence".into());
        }
        if derive.answers.is_empty() || derive.status != status {
            return self.findings.rejected.push("the status does not fit the answers".into());
        }
        for (i, answer) in derive.answers.iter().enumerate() {
            let what =
                if answer.kind == AnswerKind::Observation { "observation" } else { "answer" };
            let outcome = self.answer(derive, answer);
            self.record(format!("{what} {}, {}", i + 1, short(&answer.goal)), outcome);
        }
        let notes = [
            derive
                .complete
                .then(|| "that no further answer exists is not something a proof shows".to_owned()),
            (!derive.coinductive.is_empty()).then(|| {
                format!("the report takes {} as coinductive", derive.coinductive.join(", "))
            }),
            (!proves).then(|| {
                "an observation leaves goals open, and proves nothing about them".to_owned()
            }),
        ];
        self.findings.notes.extend(notes.into_iter().flatten());
    }

    fn answer(&mut self, derive: &Derive, answer: &Answer) -> Checked {
        if let Some(reason) = &answer.proof_omitted {
            return Err(Objection::Unchecked(format!(
                "its proof is not in the report: {}",
                short(reason)
            )));
        }
        let mut asked = Scope::default();
        let goal = self.literal(&derive.goal, &mut asked)?;
        let stated = self.stated(answer, &asked)?;
        let cycles = Cycles {
            accepts_unguarded: self.accepts_unguarded,
            claims_unguarded: derive.unguarded,
            hypothesis: None,
        };
        let hypotheses: Vec<_> = answer
            .lemmas
            .iter()
            .map(|lemma| self.lemma(lemma, goal, answer, cycles))
            .collect::<Checked<_>>()?;
        for (node, &atom) in
            answer.proof.iter().zip(&stated.atoms).filter(|(node, _)| node.by == By::Lemma)
        {
            let covers = node
                .target
                .and_then(|i| hypotheses.get(i))
                .is_some_and(|&hypothesis| subsumes(self.store, hypothesis, atom));
            require(covers, || format!("{} is no instance of its lemma", short(&node.atom)))?;
        }
        let uses = |kinds: &[By]| answer.proof.iter().any(|node| kinds.contains(&node.by));
        require(answer.kind == AnswerKind::Observation || !uses(&[By::Open]), || {
            "it leaves a goal open".into()
        })?;
        require(answer.kind != AnswerKind::Inductive || !uses(&[By::Cycle, By::Lemma]), || {
            "an inductive proof has no cycle".into()
        })?;
        let resolvents = self.resolvents(answer)?;

        let literals = self.store.operands(goal, sym::AND);
        let mut bindings = Bindings::new(self.store);
        let at = bindings.open(Term::NIL, stated.width);
        stated.equations.iter().for_each(|&(var, value)| bindings.bind(var.0, at.with(value)));
        let defined: Vec<_> =
            stated.equations.iter().map(|&(var, _)| Molecule::slot(var.0)).collect();
        let is_finite =
            export(&mut bindings, &defined, &mut Numbering::default()).equations.is_empty();
        require(is_finite || self.context.program.is_rational(), || {
            "it has a cyclic term, and no predicate is coinductive".into()
        })?;

        let goal = bindings.open(goal, asked.names().len() as u32);
        let mut walk = Walk::new(
            &mut bindings,
            self.context,
            self.budget,
            &mut self.leaves,
            stated.width,
            cycles,
        );
        walk.run(
            &answer.proof,
            &stated.atoms,
            literals.into_iter().map(|literal| goal.with(literal)).collect(),
        )?;
        let bound =
            stated.bindings.iter().map(|&(var, value)| (goal.with(Term::var(var)), at.with(value)));
        walk.conclude(&answer.proof, bound.chain([(goal, at.with(stated.goal))]).collect())?;
        walk.transitions(answer, &resolvents)?;
        let doubt = walk.doubt.take();

        for dif in bindings.items(bindings.pending).0 {
            let is_stated = stated
                .constraints
                .iter()
                .any(|&constraint| compare(&bindings, dif, at.with(constraint)).is_eq());
            let holds = bindings.pair(dif, sym::DIF).is_none_or(|(a, b)| {
                compare(&bindings, a, b).is_ne() && (is_stated || !bindings.unifiable(a, b))
            });
            require(holds, || {
                "a `dif` of its proof is neither true nor stated as a constraint".into()
            })?;
        }
        doubt.map_or(Ok(()), Err)
    }

    fn stated(&mut self, answer: &Answer, asked: &Scope) -> Checked<Stated> {
        let scope = &mut Scope::default();
        let goal = self.literal(&answer.goal, scope)?;
        let (mut equations, mut bindings, mut defined) =
            (Vec::new(), Vec::new(), s_res_term::Set::default());
        for (name, text) in &answer.equations {
            let (var, value) = (
                scope.variable(self.store.symbol(name, 0), Span::default()),
                self.term(text, scope)?,
            );
            require(value.as_var().is_none() && defined.insert(var), || {
                format!("the equation for {} defines nothing", short(name))
            })?;
            equations.push((var, value));
        }
        let positions: s_res_term::Map<_, _> =
            asked.names().iter().zip(0..).map(|(&name, i)| (name, Var(i))).collect();
        for (name, text) in &answer.bindings {
            match positions.get(&self.store.symbol(name, 0)) {
                Some(&var) => bindings.push((var, self.term(text, scope)?)),
                None => require(answer.equations.get(name) == Some(text), || {
                    format!("the goal has no variable {}", short(name))
                })?,
            }
        }
        let constraints = answer
            .constraints
            .iter()
            .map(|text| self.literal(text, scope))
            .collect::<Checked<_>>()?;
        let atoms = answer
            .proof
            .iter()
            .map(|node| self.literal(&node.atom, scope))
            .collect::<Checked<_>>()?;
        Ok(Stated {
            width: scope.names().len() as u32,
            goal,
            bindings,
            equations,
            constraints,
            atoms,
        })
    }

    /// The terms of each resolvent, each over its own variables.
    fn resolvents(&mut self, answer: &Answer) -> Checked<Vec<Vec<Term>>> {
        let mut all = Vec::new();
        for transition in &answer.transitions {
            let node = answer
                .proof
                .get(transition.node)
                .ok_or_else(|| wrong("a transition is at no node"))?;
            require(node.clause == transition.clause, || {
                format!("the transition at {} names another clause", short(&node.atom))
            })?;
            all.push(
                transition
                    .resolvent
                    .values()
                    .map(|text| self.term(text, &mut Scope::default()))
                    .collect::<Checked<_>>()?,
            );
        }
        Ok(all)
    }
}
