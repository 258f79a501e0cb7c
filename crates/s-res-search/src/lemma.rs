//! Irregular coinductive proofs. The goals along a branch are generalized by anti-unification to
//! a hypothesis "for all inputs there are outputs with this atom", which is proved with the inputs
//! held rigid and the hypothesis as the only assumption. The outputs become corecursive functions
//! of the inputs. After Fu, Komendantskaya, Schrijvers and Pond, *Proof Relevant Corecursive
//! Resolution*, and Basold, Komendantskaya and Li, *Coinduction in Uniform*.

use s_res_body::is_guarded;
use s_res_builtin::{Builtin, Meaning};
use s_res_derivation::{Answer, By, Definition, Lemma, ProofNode};
use s_res_machine::Job;
use s_res_term::{
    Budget, Set, Store, Substitution, Symbol, Term, Var, generalize, matcher, mgu, sym,
};

/// How many goals of a branch are generalized.
const SAMPLES: usize = 4;
const MAX_NODES: usize = 60;
const MAX_STEPS: usize = 600;

/// `answer` with all its open goals proved, if lemmas for them are found.
pub fn close_by_lemmas(
    store: &mut Store,
    job: &Job,
    mut answer: Answer,
    budget: &mut Budget,
) -> Option<Answer> {
    if !answer.open.is_empty() && !answer.constraints.is_empty() {
        return None;
    }
    let clauses = job
        .context
        .program
        .clauses()
        .iter()
        .flat_map(|clause| clause.body.iter().chain([&clause.head]));
    let roots: Vec<_> = clauses.chain(&job.goal.body).copied().collect();
    let symbols =
        store.post_order(&roots, |_| true).into_iter().filter_map(|term| store.functor(term));
    let used = symbols.map(|symbol| store.name(symbol).to_owned()).collect();
    let mut prover = Prover { store, job, used, budget, fresh: 1 << 20 };
    for i in 0..answer.open.len() {
        let (atom, store) = (answer.open[i].0, &*prover.store);
        if store
            .variables(&[atom])
            .iter()
            .any(|var| answer.equations.iter().any(|(cyclic, _)| cyclic == var))
        {
            return None;
        }
        let known = answer
            .lemmas
            .iter()
            .enumerate()
            .find_map(|(i, lemma)| Some((i, apply(prover.store, lemma, atom)?)));
        let (lemma, outputs) = known.or_else(|| {
            answer.lemmas.push(prover.lemma_for(atom)?);
            Some((answer.lemmas.len() - 1, apply(prover.store, answer.lemmas.last()?, atom)?))
        })?;
        let (equations, open) = (
            answer.equations.iter_mut().map(|e| &mut e.1),
            answer.open.iter_mut().map(|open| &mut open.0),
        );
        answer
            .values
            .iter_mut()
            .chain(equations)
            .chain(open)
            .for_each(|term| *term = outputs.apply(prover.store, *term));
        (answer.open[i].1, answer.is_coinductive) = (Some(lemma), true);
    }
    Some(answer)
}

/// The values that a lemma gives to the variables of `atom`, which must stand where it has outputs.
fn apply(store: &mut Store, lemma: &Lemma, atom: Term) -> Option<Substitution> {
    let calls: Vec<_> = lemma.definitions.iter().map(|definition| definition.call).collect();
    instantiate(store, lemma.hypothesis, &calls, lemma.inputs, atom)
}

fn instantiate(
    store: &mut Store,
    hypothesis: Term,
    calls: &[Term],
    inputs: u32,
    atom: Term,
) -> Option<Substitution> {
    let output = |i: usize| Var(inputs + i as u32);
    let pattern = store.rebuild(hypothesis, |_, part| {
        calls.iter().position(|&call| call == part).map(|i| Term::var(output(i)))
    });
    let images = matcher(store, pattern, atom).ok()?;
    let values: Vec<_> = (0..calls.len())
        .map(|i| Some((images.get(output(i)).as_var()?, images.apply(store, calls[i]))))
        .collect::<Option<_>>()?;
    let mentioned = store.variables(&values.iter().map(|value| value.1).collect::<Vec<_>>());
    let distinct: Set<_> =
        values.iter().map(|value| value.0).filter(|var| !mentioned.contains(var)).collect();
    (distinct.len() == calls.len()).then(|| values.into_iter().collect())
}

/// A partial proof. Substitutions are applied at once, as it is small.
#[derive(Clone)]
struct State {
    /// In pre-order, each with its atom as it was when it was reached.
    nodes: Vec<(ProofNode, Term)>,
    /// Next last, each with whether a guarded step and only coinductive ones lead to it.
    goals: Vec<(ProofNode, Option<bool>)>,
}

impl State {
    fn of(atom: Term) -> Self {
        Self {
            nodes: Vec::new(),
            goals: vec![(ProofNode { parent: None, position: 0, atom, by: By::Open }, Some(false))],
        }
    }

    /// With the next goal proved `by` something that needs `theta`.
    fn advanced(&self, store: &mut Store, by: By, theta: &Substitution) -> Self {
        let mut next = self.clone();
        next.nodes.extend(next.goals.pop().map(|(node, _)| (ProofNode { by, ..node }, node.atom)));
        let nodes = next
            .nodes
            .iter_mut()
            .map(|(node, _)| node)
            .chain(next.goals.iter_mut().map(|(node, _)| node));
        nodes.for_each(|node| node.atom = theta.apply(store, node.atom));
        next
    }
}

struct Prover<'a, 'p> {
    store: &'a mut Store,
    job: &'a Job<'p>,
    /// The names that a new function must not have.
    used: Set<String>,
    budget: &'a mut Budget,
    fresh: u32,
}

impl Prover<'_, '_> {
    fn lemma_for(&mut self, atom: Term) -> Option<Lemma> {
        let predicate = self.store.functor(atom)?;
        let samples = self.explore(State::of(atom), |prover, state| {
            let &(node, _) = state.goals.last()?;
            let ancestors = std::iter::successors(node.parent, |&i| state.nodes[i].0.parent)
                .map(|i| state.nodes[i].1);
            let branch = std::iter::once(node.atom).chain(ancestors);
            let samples: Vec<_> =
                branch.filter(|&goal| prover.store.functor(goal) == Some(predicate)).collect();
            (samples.len() == SAMPLES).then_some(Ok(samples))
        })?;
        self.prove(predicate, &samples)
    }

    /// Depth-first search. `visit` may end it with a result, or replace a state by a better one.
    fn explore<T>(
        &mut self,
        start: State,
        mut visit: impl FnMut(&mut Self, &State) -> Option<Result<T, State>>,
    ) -> Option<T> {
        let mut stack = vec![start];
        for _ in 0..MAX_STEPS {
            let state = stack.pop()?;
            self.budget.spend(8, || self.store.bytes()).ok()?;
            match visit(self, &state) {
                Some(Ok(result)) => return Some(result),
                Some(Err(better)) => stack.push(better),
                None if state.nodes.len() < MAX_NODES => {
                    stack.extend(self.steps(&state).into_iter().rev())
                }
                None => {}
            }
        }
        None
    }

    /// Only clauses and `=` are sound for rigid inputs.
    fn steps(&mut self, state: &State) -> Vec<State> {
        let Some(&(ProofNode { atom, .. }, guarded)) = state.goals.last() else {
            return Vec::new();
        };
        let (store, context) = (&mut *self.store, self.job.context);
        let args = store.args(atom).to_vec();
        let mut clauses = match context.meaning_of(store, atom) {
            Meaning::Defined if atom.as_var().is_none() => context.program.candidates(store, atom),
            Meaning::Builtin(Builtin::True) => {
                return vec![state.advanced(store, By::Builtin, &Substitution::default())];
            }
            Meaning::Builtin(Builtin::Unify) => {
                return mgu(store, args[0], args[1])
                    .iter()
                    .map(|theta| state.advanced(store, By::Builtin, theta))
                    .collect();
            }
            _ => Vec::new(),
        };
        // For some input, a cut or a `throw` in one clause may keep the next from being tried.
        let mut logic = self.job.logic(store);
        let last = clauses.iter().position(|&id| logic.may_exclude_later(store, id));
        clauses.truncate(last.map_or(usize::MAX, |last| last + 1));
        let guarded = guarded.filter(|_| context.program.is_coinductive(store, atom));
        let mut resolve = |id| {
            let (clause, base) = (context.program.clause(id), self.fresh);
            self.fresh += clause.width();
            let rename = |store: &mut Store, term| {
                store.map_variables(term, |var| Term::var(Var(base + var.0)))
            };
            let head = rename(store, clause.head);
            let theta = mgu(store, head, atom).ok()?;
            let mut next = state.advanced(store, By::Clause(id), &theta);
            for (position, &literal) in clause.body.iter().enumerate().rev() {
                let guarded =
                    guarded.map(|guarded| guarded || is_guarded(store, context, clause, literal));
                let atom = rename(store, literal);
                let node = ProofNode {
                    parent: Some(state.nodes.len()),
                    position: position as u32,
                    atom: theta.apply(store, atom),
                    by: By::Open,
                };
                next.goals.push((node, guarded));
            }
            Some(next)
        };
        clauses.into_iter().take(64).filter_map(&mut resolve).collect()
    }

    fn prove(&mut self, predicate: Symbol, samples: &[Term]) -> Option<Lemma> {
        let (hypothesis, calls, inputs) = self.hypothesis(predicate, samples)?;
        let rigid: Vec<_> = (0..inputs).map(|i| self.store.atom(&format!("$rigid{i}"))).collect();
        let outputs: Vec<_> = (self.fresh..).take(calls.len()).map(|i| Term::var(Var(i))).collect();
        self.fresh += calls.len() as u32;
        let start = self.store.rebuild(hypothesis, |_, part| {
            calls
                .iter()
                .position(|&call| call == part)
                .map(|i| outputs[i])
                .or_else(|| part.as_var().map(|var| rigid[var.index()]))
        });
        let nodes = self.explore(State::of(start), |prover, state| match state.goals.last() {
            None => Some(Ok(state.nodes.clone())),
            Some(&(node, Some(true))) => {
                let theta = instantiate(prover.store, hypothesis, &calls, inputs, node.atom)?;
                Some(Err(state.advanced(prover.store, By::Cycle(0), &theta)))
            }
            Some(_) => None,
        })?;
        let values = matcher(self.store, start, nodes[0].0.atom).ok()?;
        let mut loosen = |term| {
            let input = |part| {
                rigid.iter().position(|&known| known == part).map(|i| Term::var(Var(i as u32)))
            };
            self.store.is_ground(term).then(|| self.store.rebuild(term, |_, part| input(part)))
        };
        let proof = nodes
            .iter()
            .map(|&(node, _)| Some(ProofNode { atom: loosen(node.atom)?, ..node }))
            .collect::<Option<_>>()?;
        let define = |(&call, output): (&Term, &Term)| {
            Some(Definition { call, body: loosen(values.get(output.as_var()?))? })
        };
        let definitions: Vec<_> = calls.iter().zip(&outputs).map(define).collect::<Option<_>>()?;
        let is_call =
            |body| calls.iter().any(|&call| self.store.functor(call) == self.store.functor(body));
        definitions.iter().all(|definition| !is_call(definition.body)).then_some(Lemma {
            inputs,
            hypothesis,
            definitions,
            proof,
        })
    }

    /// The generalization of the samples, with a call for each output; the calls; and the number of inputs.
    fn hypothesis(
        &mut self,
        predicate: Symbol,
        samples: &[Term],
    ) -> Option<(Term, Vec<Term>, u32)> {
        let general = samples.iter().copied().reduce(|a, b| {
            let found = generalize(self.store, a, b, Var(self.fresh));
            self.fresh += found.differences.len() as u32;
            found.term
        })?;
        let (general, variables) = self.store.canonical(general);
        let instances: Vec<_> = samples
            .iter()
            .map(|&sample| matcher(self.store, general, sample).ok())
            .collect::<Option<_>>()?;
        // An output is a different variable in each sample; what stays the same is passed along.
        let is_output = |&var: &Var| {
            let images: Set<_> =
                instances.iter().filter_map(|instance| instance.get(var).as_var()).collect();
            images.len() == samples.len()
        };
        let (outputs, inputs): (Vec<_>, Vec<_>) =
            (0..variables.len() as u32).map(Var).partition(is_output);
        let args: Vec<_> = (0..inputs.len() as u32).map(|i| Term::var(Var(i))).collect();
        let calls: Vec<_> = outputs.iter().map(|_| self.new_function(predicate, &args)).collect();
        let images: Substitution = inputs
            .into_iter()
            .zip(args.iter().copied())
            .chain(outputs.into_iter().zip(calls.iter().copied()))
            .collect();
        Some((images.apply(self.store, general), calls, args.len() as u32))
    }

    fn new_function(&mut self, predicate: Symbol, args: &[Term]) -> Term {
        let stem = if predicate == sym::CONS { "f" } else { self.store.name(predicate) };
        let name = (1..)
            .map(|i| format!("{stem}{i}"))
            .find(|name| self.used.insert(name.clone()))
            .unwrap_or_default();
        self.store.apply(&name, args)
    }
}
