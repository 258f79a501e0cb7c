//! A run with effects. Its proof turns on what failed branches have done, so the plain solver
//! repeats the whole run, from the same input and seed, and its steps must be those of the proof.

use std::cell::RefCell;

use s_res_body::{Form, lower_stored};
use s_res_builtin::clpfd::unsupported;
use s_res_builtin::{Namespace, World, pending, variant};
use s_res_report::{Answer, By, Derive};
use s_res_solver::{Halt, Solver, Step, Used};
use s_res_syntax::Scope;
use s_res_term::{Bindings, Map, Molecule, Set, Term, Terms, Var, sym};

use crate::answer::Stated;
use crate::leaf::{MAX_STEPS, within};
use crate::objection::{Checked, Objection, require, short, wrong};
use crate::verifier::Verifier;

/// What is spent after the last answer, to see that there is no other.
const FURTHER_STEPS: u64 = MAX_STEPS;

/// An answer, read. Its steps are the nodes that the solver records, each with its parent among them.
struct Claim {
    stated: Stated,
    steps: Option<Vec<(usize, Used, Option<usize>)>>,
}

impl Verifier<'_> {
    pub(crate) fn repeat(&mut self, derive: &Derive) {
        let world = RefCell::new(World::live());
        let outcome = self
            .claims(derive)
            .and_then(|(goal, claims)| self.run_again(derive, goal, &claims, &world));
        // The solver has no tables, and puts off a cleanup by its own choices.
        let program = self.context.program;
        let may_differ =
            !program.tabled.is_empty() || program.is_rational() || world.borrow().has_deferred;
        match outcome {
            Err(Objection::Wrong(reason)) if may_differ => self.record(
                "the run".into(),
                Err(Objection::Unchecked(format!("it cannot be repeated exactly: {reason}"))),
            ),
            Err(objection) => self.record("the run".into(), Err(objection)),
            Ok(()) => (1..).zip(&derive.answers).for_each(|(i, it)| {
                self.record(format!("answer {i}, {}", short(&it.goal)), Ok(()))
            }),
        }
    }

    fn claims(&mut self, derive: &Derive) -> Checked<(Term, Vec<Claim>)> {
        let mut asked = Scope::default();
        let goal = self.literal(&derive.goal, &mut asked)?;
        let claim = |answer: &Answer| {
            let stated = self.stated(answer, &asked)?;
            let steps = answer
                .proof_omitted
                .is_none()
                .then(|| self.recorded(answer, &stated))
                .transpose()?;
            Ok(Claim { stated, steps })
        };
        Ok((goal, derive.answers.iter().map(claim).collect::<Checked<_>>()?))
    }

    fn recorded(
        &mut self,
        answer: &Answer,
        stated: &Stated,
    ) -> Checked<Vec<(usize, Used, Option<usize>)>> {
        let (mut steps, mut owners) = (Vec::new(), Vec::new());
        for (id, node) in answer.proof.iter().enumerate() {
            require(node.id == id && node.parent < Some(id), || {
                format!("node {id} is out of its place")
            })?;
            let parent = node.parent.and_then(|parent| owners[parent]);
            let form = lower_stored(
                self.store,
                self.context,
                (stated.atoms[id], Namespace::Program),
                &mut { stated.width },
            );
            let used = match (node.by, node.clause, &node.asserted, form) {
                (By::Clause, Some(clause), None, _) => Some(Used::Clause(clause)),
                (By::Asserted, None, Some(text), _) => {
                    Some(Used::Asserted(self.term(text, &mut Scope::default())?))
                }
                (
                    By::Builtin,
                    None,
                    None,
                    Form::Builtin(_) | Form::Library | Form::Findall { .. },
                ) => Some(Used::Leaf),
                (By::Builtin | By::Branch, None, None, form) if !matches!(form, Form::Atom) => None,
                (By::Same | By::Cycle | By::Lemma | By::Premise | By::Cases | By::Open, ..) => {
                    return Err(Objection::Unchecked(
                        "its proof rests on a table or a cycle".into(),
                    ));
                }
                _ => return Err(wrong(format!("node {id} cannot be proved in the way stated"))),
            };
            owners.push(if used.is_some_and(|it| it != Used::Leaf) {
                Some(steps.len())
            } else {
                parent
            });
            steps.extend(used.map(|used| (id, used, parent)));
        }
        Ok(steps)
    }

    fn run_again(
        &mut self,
        derive: &Derive,
        goal: Term,
        claims: &[Claim],
        world: &RefCell<World>,
    ) -> Checked {
        let mut bindings = Bindings::new(self.store);
        bindings.occurs_check = !self.context.program.is_rational();
        bindings.is_mutable = self.context.library.features.mutates;
        bindings.room = self.budget.room(0);
        let (mut left, goal) = (Map::<Term, Vec<&Claim>>::default(), bindings.fresh(goal));
        for claim in claims.iter().rev() {
            let stated = open(&mut bindings, &claim.stated);
            let waiting = claim.stated.constraints.iter().map(|&it| stated.with(it)).collect();
            let key = identity(&mut bindings, stated.with(claim.stated.goal), waiting);
            left.entry(key).or_default().push(claim);
        }
        let (general, mut count, mut seen) =
            (variant(&mut bindings, goal), claims.len(), Set::default());
        let mut solver =
            Solver::new(self.context, &mut bindings, goal).living_in(world).recording();
        let mut must_end = derive.complete;
        while count > 0 || must_end {
            let steps = if count > 0 { u64::MAX } else { FURTHER_STEPS };
            match within(self.budget, steps, |share| solver.solve(&mut bindings, share)) {
                Ok(true) => {}
                Ok(false) => return require(count == 0, || "it does not give every answer".into()),
                Err(Halt::Error(_)) => return Err(wrong("it raises an exception first")),
                Err(_) if count == 0 => {
                    self.leaves.assume("no further answer exists");
                    return Ok(());
                }
                Err(_) => {
                    return Err(Objection::Unchecked(
                        "plain depth-first search does not get to every answer".into(),
                    ));
                }
            }
            let answer = variant(&mut bindings, goal);
            must_end &= answer != general || !pending::is_empty(&bindings);
            let waiting = pending::constraints(&mut bindings);
            match left.get_mut(&identity(&mut bindings, goal, waiting)).and_then(Vec::pop) {
                Some(claim) => {
                    agrees(&mut bindings, claim, goal, solver.steps())?;
                    count -= 1;
                }
                None => require(!derive.complete || seen.contains(&answer), || {
                    "it has a further answer".into()
                })?,
            }
            seen.insert(answer);
        }
        Ok(())
    }
}

/// Answers differ in their goals, or in what waits at their ends.
fn identity(bindings: &mut Bindings, goal: Molecule, mut waiting: Vec<Molecule>) -> Term {
    waiting.push(goal);
    let all = bindings.new_list(&waiting);
    variant(bindings, all)
}

/// The variables of an answer's terms.
fn open(bindings: &mut Bindings, stated: &Stated) -> Molecule {
    let at = bindings.open(Term::NIL, stated.width);
    stated
        .equations
        .iter()
        .for_each(|&(var, value)| bindings.bind(at.base + var.0, at.with(value)));
    at
}

/// Whether the solver's solution is the one claimed.
fn agrees(
    bindings: &mut Bindings,
    Claim { stated, steps }: &Claim,
    goal: Molecule,
    taken: &[Step],
) -> Checked {
    let (mark, at) = (bindings.mark(), open(bindings, stated));
    let mut pairs = vec![(goal, at.with(stated.goal))];
    pairs.extend(
        stated
            .bindings
            .iter()
            .map(|&(Var(i), value)| (Molecule::slot(goal.base + i), at.with(value))),
    );
    let waiting = pending::constraints(bindings);
    require(waiting.len() == stated.constraints.len(), || "other goals wait at its end".into())?;
    require(unsupported(bindings, &waiting).is_none(), || {
        "a constraint of its proof is neither true nor stated".into()
    })?;
    pairs.extend(waiting.into_iter().zip(stated.constraints.iter().map(|&it| at.with(it))));
    if let Some(steps) = steps {
        let is_same = |(step, own): (&Step, &(usize, Used, Option<usize>))| {
            (step.used, step.parent) == (own.1, own.2)
        };
        require(taken.len() == steps.len() && taken.iter().zip(steps).all(is_same), || {
            "it takes other steps than the proof".into()
        })?;
        pairs.extend(
            taken.iter().zip(steps).map(|(step, own)| (step.atom, at.with(stated.atoms[own.0]))),
        );
    }
    let (own, given): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
    let tuple = bindings.store.with_arity(sym::TUPLE, own.len());
    let [own, given] = [own, given].map(|terms| {
        let all = bindings.new_compound(tuple, &terms);
        variant(bindings, all)
    });
    bindings.undo(mark);
    require(own == given, || "its atoms are not those of the proof".into())
}
