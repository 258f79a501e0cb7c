//! The lemmas found so far, and the closing of an answer's open goals by them.

use s_res_builtin::Context;
use s_res_lemma::{FLEXIBLE, Lemma, Lemmas, Signature, Step, is_flexible};
use s_res_logic::Logic;
use s_res_term::{Budget, Map, Set, Store, Substitution, Symbol, Term, Var, graph};

use crate::attempt::Frame;
use crate::conjecture::numbered;
use crate::state::{Needs, State};
use crate::typing::Typing;

/// With more variables in a goal, not every choice of outputs is tried.
const FEW_VARIABLES: usize = 4;

pub struct Setting<'a, 'p> {
    pub context: Context<'p>,
    pub logic: &'a mut Logic<'p>,
    /// The names that a new function must not have.
    pub names: &'a Set<String>,
    /// A cycle needs no guard.
    pub unguarded: bool,
}

/// Proofs of some goals.
pub struct Closed {
    /// The values that the goals' variables get.
    pub outputs: Substitution,
    /// For each goal, the lemma without premises that it is then an instance of.
    pub by: Vec<usize>,
    pub lemmas: Lemmas,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Standing {
    /// Its proof is being looked for.
    Conjectured(Term),
    /// It is proved if this lemma and the conjectured ones after it are.
    Assuming(usize),
    Proved,
}

pub(crate) struct Prover<'a, 'p> {
    pub store: &'a mut Store,
    pub setting: Setting<'a, 'p>,
    pub budget: &'a mut Budget,
    pub signature: Signature,
    pub lemmas: Vec<(Lemma, Standing)>,
    pub typing: Typing,
    /// Inputs are data of their types, so there are cases and induction.
    pub is_typed: bool,
    /// No lemma before this one may be assumed: an inductive atom lies between.
    pub floor: usize,
    /// The conjectures that were not proved, each with the more general ones that its attempt met.
    pub failed: Map<Term, Vec<Term>>,
    /// How many flexible variables are in use.
    pub fresh: u32,
}

/// Lemmas for all the goals, from first to last. `fixed` variables get no values.
pub fn close<'a>(
    store: &'a mut Store,
    setting: Setting<'a, '_>,
    (goals, fixed): (&[Term], &[Var]),
    budget: &'a mut Budget,
) -> Option<Closed> {
    let typing = Typing::infer(store, setting.context, goals);
    let signature = Signature { types: typing.types.clone(), ..Signature::default() };
    let (lemmas, is_typed, floor, failed) = Default::default();
    let fresh = 1 << 16;
    let mut prover = Prover {
        store,
        setting,
        budget,
        signature,
        lemmas,
        typing,
        is_typed,
        floor,
        failed,
        fresh,
    };
    let (mut outputs, mut by) = (Substitution::default(), Vec::new());
    for &goal in goals {
        let goal = outputs.apply(prover.store, goal);
        let (lemma, values) = prover.close(goal, fixed)?;
        outputs = values.after(prover.store, &outputs);
        by.push(lemma);
    }
    let all = prover.lemmas.into_iter().map(|(lemma, _)| lemma).collect();
    let lemmas = Lemmas { signature: prover.signature, all }.needed_by(prover.store, &mut by);
    // Without a general hypothesis, the machine finds a plainer proof by itself.
    let is_general = |&(from, _): &(usize, usize)| !lemmas.all[from].sorts.is_empty();
    let edges: Vec<_> = lemmas.dependencies().into_iter().filter(is_general).collect();
    graph::has_cycle(lemmas.all.len(), &edges).then_some(Closed { outputs, by, lemmas })
}

/// The sets of variables that may be a goal's outputs, the smallest first.
fn choices_of_outputs(variables: &[Var]) -> Vec<Vec<Var>> {
    if variables.len() > FEW_VARIABLES {
        let singles = variables.iter().rev().take(FEW_VARIABLES).map(|&var| vec![var]);
        return [Vec::new()].into_iter().chain(singles).chain([variables.to_vec()]).collect();
    }
    let mut masks: Vec<u32> = (0..1 << variables.len()).rev().collect();
    masks.sort_by_key(|mask| mask.count_ones());
    let chosen = |mask: u32| (0..).zip(variables).filter(move |(i, _)| mask >> i & 1 == 1);
    masks.into_iter().map(|mask| chosen(mask).map(|(_, &var)| var).collect()).collect()
}

impl Prover<'_, '_> {
    fn close(&mut self, goal: Term, fixed: &[Var]) -> Option<(usize, Substitution)> {
        let mut variables = self.store.variables(&[goal]);
        variables.retain(|var| !fixed.contains(var));
        for is_typed in [false, true] {
            (self.is_typed, self.failed) = (is_typed, Map::default());
            for outputs in choices_of_outputs(&variables) {
                let known = self.mark();
                match self.with_outputs(goal, &outputs) {
                    Some(found) if self.signature.check(self.store).is_ok() => return Some(found),
                    _ => self.forget(known),
                }
            }
        }
        None
    }

    fn with_outputs(&mut self, goal: Term, outputs: &[Var]) -> Option<(usize, Substitution)> {
        let conjecture = numbered(self.store, goal, |var| outputs.contains(&var));
        let (lemma, proved) = self.corollary(conjecture).or_else(|| {
            self.establish(vec![conjecture])?;
            self.corollary(conjecture)
        })?;
        let theta = self.signature.unify(self.store, &[(conjecture, proved)], self.budget).ok()?;
        let mut inputs = self.store.variables(&[goal]);
        inputs.retain(|var| !outputs.contains(var));
        let value = |(i, &output)| {
            let value = theta.get(Var(FLEXIBLE + i));
            (output, self.store.map_variables(value, |var| Term::var(inputs[var.index()])))
        };
        Some((lemma, (0..).zip(outputs).map(value).collect()))
    }

    /// A lemma without premises that follows from a known one, and the instance of `goal` that it proves.
    fn corollary(&mut self, goal: Term) -> Option<(usize, Term)> {
        let inputs = self.store.variables(&[goal]).into_iter().filter(|&var| !is_flexible(var));
        let sorts = vec![None; inputs.count()];
        let mut frame = Frame::of_corollary(goal, sorts.clone());
        let state = self.search(&mut frame, State::of(goal, false, Needs::default()))?;
        let proof = self.settled(&state);
        let hypothesis = proof[0].atom;
        if let (Step::Lemma(used), 1) = (proof[0].by, proof.len()) {
            return Some((used, hypothesis));
        }
        // Its inputs must count from 0 in the order in which they now stand.
        let order = self.store.variables(&[hypothesis]);
        let position =
            |var| Term::var(Var(order.iter().take_while(|&&it| it != var).count() as u32));
        let mut lemma = Lemma { hypothesis, premises: vec![], sorts, functions: vec![], proof };
        let atoms =
            lemma.proof.iter_mut().map(|node| &mut node.atom).chain([&mut lemma.hypothesis]);
        atoms.for_each(|atom| *atom = self.store.map_variables(*atom, position));
        self.lemmas.push((lemma, Standing::Proved));
        Some((self.lemmas.len() - 1, hypothesis))
    }

    pub fn mark(&self) -> (usize, usize) {
        (self.lemmas.len(), self.signature.functions.len())
    }

    /// Drops what was found since the mark, so nothing outlives a failed assumption.
    pub fn forget(&mut self, (lemmas, functions): (usize, usize)) {
        self.lemmas.truncate(lemmas);
        self.signature.functions.truncate(functions);
    }

    pub fn is_coinductive(&self, atom: Term) -> bool {
        self.setting.context.program.is_coinductive(self.store, atom)
    }

    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.budget.spend(steps as u64, || self.store.bytes()).ok()
    }

    /// A symbol that nothing else has, named after a predicate.
    pub fn new_symbol(&mut self, predicate: Option<Symbol>, arity: usize) -> Symbol {
        let name = predicate.map(|it| self.store.name(it));
        let stem = name.filter(|name| name.starts_with(char::is_alphabetic)).unwrap_or("f");
        let is_free = |name: &String| {
            !self.setting.names.contains(name)
                && self.signature.functions.keys().all(|&known| self.store.name(known) != name)
        };
        let name = (1..).map(|i| format!("{stem}{i}")).find(is_free).unwrap_or_default();
        self.store.symbol(&name, arity)
    }
}
