//! Answers: the proof must prove the goal, under exactly the bindings stated.

use s_res_builtin::{pending, variant};
use s_res_lemma::Signature;
use s_res_report::{Answer, AnswerKind, By, Derive, Status, Verdict};
use s_res_syntax::Scope;
use s_res_term::{Bindings, Molecule, Numbering, Span, Store, Term, Terms, Var, export, sym};

use crate::objection::{Checked, Objection, require, short, wrong};
use crate::proof::{Cycles, Evidence, Exits, Walk};
use crate::rerun::Claim;
use crate::transition::{Transitions, check_addresses};
use crate::verifier::Verifier;

/// An answer's terms, over one set of variables.
pub(crate) struct Stated {
    pub width: u32,
    pub goal: Term,
    /// By the goal's variable.
    pub bindings: Vec<(Var, Term)>,
    pub equations: Vec<(Var, Term)>,
    pub constraints: Vec<Term>,
    pub atoms: Vec<Term>,
}

/// An answer, read.
struct Case<'c> {
    answer: &'c Answer,
    goal: Term,
    stated: Stated,
    transitions: Transitions,
    definitions: Signature,
    cycles: Cycles,
}

impl Verifier<'_> {
    pub(crate) fn derive(&mut self, derive: &Derive) {
        let proves = derive.answers.iter().any(|answer| answer.kind != AnswerKind::Observation);
        let status = if proves { Status::Proved } else { Status::Observed };
        if derive.answers.is_empty() && derive.status == Status::Failed {
            return self.no(derive);
        }
        if derive.answers.is_empty() && derive.status == Status::Unknown {
            return self.findings.unchecked.push("an unknown claims nothing".into());
        }
        if derive.answers.is_empty() || derive.status != status {
            return self.findings.rejected.push("the status does not fit the answers".into());
        }
        if derive.stateful {
            return self.repeat(derive);
        }
        let cycles = Cycles {
            accepts_unguarded: self.accepts_unguarded,
            claims_unguarded: derive.unguarded,
            is_productive: self.is_productive(derive),
        };
        let mut proved = Vec::new();
        for (i, answer) in derive.answers.iter().enumerate() {
            let what =
                if answer.kind == AnswerKind::Observation { "observation" } else { "answer" };
            let outcome = self.answer(derive, answer, cycles).map(|instance| proved.push(instance));
            self.record(format!("{what} {}, {}", i + 1, short(&answer.goal)), outcome);
        }
        if let (Ok(goal), true) = (
            self.literal(&derive.goal, &mut Scope::default()),
            proved.len() == derive.answers.len(),
        ) {
            let claim = Claim {
                goal,
                answers: proved.into_iter().collect(),
                is_complete: derive.complete,
                has_constraints: derive.answers.iter().any(|answer| !answer.constraints.is_empty()),
            };
            if let Err(objection) = self.no_other(derive, claim) {
                self.record("the answers".into(), Err(objection));
            }
        }
        self.findings.notes.extend(
            derive.error.as_ref().map(|_| "the error after the answers has no evidence".into()),
        );
        if !derive.coinductive.is_empty() {
            self.leaves.assume(format!(
                "the program takes {} as coinductive",
                derive.coinductive.join(", ")
            ));
        }
        if derive.answers.iter().any(|answer| answer.kind == AnswerKind::Observation) {
            self.leaves.assume("the goals that an observation leaves open hold");
        }
    }

    /// Whether the report has a certificate for its goal, which must then hold.
    fn is_productive(&mut self, derive: &Derive) -> bool {
        let Some(stated) = derive.productivity.as_deref() else { return false };
        let (verdict, goal) = (Verdict::Productive, Some(derive.goal.clone()));
        let outcome = self.verdict(&s_res_report::Checked { verdict, goal, ..stated.clone() });
        let holds = outcome.is_ok();
        self.record("what the goal reaches is productive".into(), outcome);
        holds
    }

    /// Gives the instance of the goal that its proof ends in, up to renaming.
    fn answer(&mut self, derive: &Derive, answer: &Answer, cycles: Cycles) -> Checked<Term> {
        if let Some(reason) = &answer.proof_omitted {
            return Err(Objection::Unchecked(format!(
                "its proof is not in the report: {}",
                short(reason)
            )));
        }
        let mut asked = Scope::default();
        let goal = self.literal(&derive.goal, &mut asked)?;
        let stated = self.stated(answer, &asked)?;
        let lemmas = self.lemmas(answer, goal, cycles)?;
        for (node, &atom) in
            answer.proof.iter().zip(&stated.atoms).filter(|(node, _)| node.by == By::Lemma)
        {
            self.covers(&lemmas, node.target, atom).map_err(|it| it.at(&short(&node.atom)))?;
        }
        let definitions = lemmas.signature;
        let uses = |kinds: &[By]| answer.proof.iter().any(|node| kinds.contains(&node.by));
        require(answer.kind == AnswerKind::Observation || !uses(&[By::Open]), || {
            "it leaves a goal open".into()
        })?;
        require(answer.kind != AnswerKind::Inductive || !uses(&[By::Cycle, By::Lemma]), || {
            "an inductive proof has no cycle".into()
        })?;
        let open = answer.proof.iter().filter(|node| node.by == By::Open).count();
        require(open == answer.open.len(), || "its open goals are not those of its proof".into())?;
        // The goal's variables come right after the stated ones.
        let transitions = self.transitions(answer, &asked, stated.width)?;
        let (case, mut exits) =
            (Case { answer, goal, stated, transitions, definitions, cycles }, Exits::default());
        loop {
            if let Some(instance) = self.proof(&case, &mut exits)? {
                return Ok(instance);
            }
        }
    }

    /// `None` if it must be walked again, with the exits that it has learnt.
    fn proof(&mut self, case: &Case, exits: &mut Exits) -> Checked<Option<Term>> {
        let Case { answer, stated, transitions, definitions, .. } = case;
        let (literals, mut bindings) =
            (self.store.operands(case.goal, sym::AND), Bindings::new(self.store));
        let at = bindings.open(Term::NIL, stated.width);
        stated.equations.iter().for_each(|&(var, value)| bindings.bind(var.0, at.with(value)));
        let defined: Vec<_> =
            stated.equations.iter().map(|&(var, _)| Molecule::slot(var.0)).collect();
        let is_finite =
            export(&mut bindings, &defined, &mut Numbering::default()).equations.is_empty();
        require(is_finite || self.context.program.is_rational(), || {
            "it has a cyclic term, and no predicate is coinductive".into()
        })?;

        let (goal, claimed) =
            (bindings.fresh(case.goal), variant(&mut bindings, at.with(stated.goal)));
        let evidence = Evidence {
            nodes: &answer.proof,
            atoms: &stated.atoms,
            rigid: stated.width,
            transitions,
            cycles: case.cycles,
        };
        let mut walk =
            Walk::new(&mut bindings, self.context, self.budget, &mut self.leaves, evidence);
        walk.exits.extend(exits.drain());
        walk.run(&literals.into_iter().map(|literal| goal.with(literal)).collect::<Vec<_>>())?;
        if walk.needs_second_walk {
            *exits = walk.exits;
            return Ok(None);
        }
        check_addresses(answer, &walk.positions())?;
        let (atoms, instance) =
            ((!definitions.functions.is_empty()).then(|| walk.atoms()), walk.answer(goal));
        let waiting = walk.waiting();
        let bound =
            stated.bindings.iter().map(|&(var, value)| (goal.with(Term::var(var)), at.with(value)));
        walk.conclude(&bound.chain([(goal, at.with(stated.goal))]).collect::<Vec<_>>())?;
        let (is_pure, is_sure, mut doubt) = (walk.is_pure(), !walk.may_be_less_bound, walk.doubt);
        let listed: s_res_term::Set<_> = stated.bindings.iter().map(|(var, _)| var.0).collect();
        let is_told = |(&slot, i)| listed.contains(i) || bindings.is_variable(Molecule::slot(slot));
        require(transitions.named.iter().all(is_told), || {
            "a bound variable is not among its bindings".into()
        })?;
        require(definitions.calls(bindings.store, atoms.as_slice()).is_empty(), || {
            "a defined function has the name of a symbol that the proof builds".into()
        })?;
        // A cyclic term has many shapes, but an instance has fewer variables.
        let is_exact = instance == claimed
            || (!is_finite
                && freedom(bindings.store, instance) == freedom(bindings.store, claimed));
        if !is_exact && !is_pure && doubt.is_none() {
            let reason = "it binds more than its proof does, and a test or a cut may tell";
            doubt = Some(if is_sure { wrong(reason) } else { Objection::Unchecked(reason.into()) });
        }
        if !definitions.functions.is_empty() && !pending::is_empty(&bindings) {
            doubt.get_or_insert(Objection::Unchecked(
                "a `dif` may turn on the value of a lemma".into(),
            ));
        }
        let constraints: Vec<_> =
            stated.constraints.iter().map(|&constraint| at.with(constraint)).collect();
        bindings.occurs_check = !self.context.program.is_rational();
        crate::constraints::check(&mut bindings, &waiting, &constraints, stated.width)?;
        doubt.map_or(Ok(Some(instance)), Err)
    }

    pub(crate) fn stated(&mut self, answer: &Answer, asked: &Scope) -> Checked<Stated> {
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
}

/// How many free variables a term has that was exported with its equations.
fn freedom(store: &Store, exported: Term) -> usize {
    let equations = store
        .args_of::<3>(exported, sym::CLOSED)
        .map_or(0, |[_, all, _]| store.items(all).0.len() / 2);
    store.width(exported) as usize - equations
}
