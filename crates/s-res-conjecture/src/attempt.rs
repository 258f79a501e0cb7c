//! From a conjecture to a lemma: its functions, its premises and its cases.

use std::collections::VecDeque;

use s_res_lemma::{Equation, FLEXIBLE, Function, Lemma, Node, Sort, Step, is_flexible};
use s_res_term::{Set, Term, Var};

use crate::prover::{Prover, Standing};
use crate::state::{Needs, State};

/// These bound the native recursion, too.
const MAX_NESTING: usize = 8;
const MAX_SPLITS: usize = 3;
const MAX_CONJECTURES: usize = 10;
/// How often a proof is begun again with more premises.
const MAX_ROUNDS: usize = 5;
const MAX_INPUTS: usize = 64;

/// The attempt at one lemma.
pub struct Frame {
    /// Its position; `None` for a corollary, which assumes nothing.
    pub index: Option<usize>,
    pub conjecture: Term,
    /// Of the inputs, and then of the variables that cases have brought in.
    pub sorts: Vec<Sort>,
    /// What the inputs are in the current case.
    pub case: Vec<Term>,
    pub premises: Vec<Term>,
    /// More general conjectures that the proof has met.
    pub wider: Vec<Term>,
    /// A variable whose value would let the proof go on.
    pub split: Option<Var>,
    calls: Vec<Term>,
    proof: Vec<Node>,
    equations: Vec<Equation>,
    needs: Needs,
}

impl Frame {
    pub fn of_corollary(conjecture: Term, sorts: Vec<Sort>) -> Self {
        let case = (0..sorts.len() as u32).map(|i| Term::var(Var(i))).collect();
        let (index, premises, wider, split, calls, proof, equations, needs) = Default::default();
        Self {
            index,
            conjecture,
            sorts,
            case,
            premises,
            wider,
            split,
            calls,
            proof,
            equations,
            needs,
        }
    }
}

impl Prover<'_, '_> {
    /// Proves one of the conjectures, or a more general one.
    pub(crate) fn establish(&mut self, seeds: Vec<Term>) -> Option<usize> {
        let open = self.lemmas.iter().filter_map(|(_, standing)| match standing {
            Standing::Conjectured(conjecture) => Some(*conjecture),
            _ => None,
        });
        let (mut seen, mut queue): (Set<_>, _) = (open.collect(), VecDeque::from(seeds));
        let nesting = seen.len();
        while nesting < MAX_NESTING && seen.len() < nesting + MAX_CONJECTURES {
            let conjecture = queue.pop_front()?;
            if !seen.insert(conjecture) {
                continue;
            }
            let known = self.failed.get(&conjecture).cloned();
            match known.map_or_else(|| self.attempt(conjecture), Err) {
                Ok(lemma) => return Some(lemma),
                Err(wider) => {
                    queue.extend(&wider);
                    self.failed.insert(conjecture, wider);
                }
            }
        }
        None
    }

    /// The error lists what to try instead.
    fn attempt(&mut self, conjecture: Term) -> Result<usize, Vec<Term>> {
        let (known, mut premises) = (self.mark(), Vec::new());
        for _ in 0..MAX_ROUNDS {
            let mut frame = self.declare(conjecture, premises);
            let hypothesis = self.lemmas[known.0].0.hypothesis;
            let is_proved = frame.case.len() <= MAX_INPUTS
                && self.signature.has_sort(self.store, hypothesis, None, &frame.sorts)
                && self.prove_case(&mut frame, None, 0).is_some();
            if is_proved && frame.needs.premises.is_empty() {
                self.conclude(frame, known.0);
                return Ok(known.0);
            }
            self.forget(known);
            if !is_proved {
                return Err(frame.wider);
            }
            premises = [frame.premises, frame.needs.premises].concat();
        }
        Err(Vec::new())
    }

    /// Enters the lemma without its proof, and its functions without their equations.
    fn declare(&mut self, conjecture: Term, premises: Vec<Term>) -> Frame {
        let variables = self.store.variables(&[conjecture]);
        let (outputs, inputs): (Vec<_>, Vec<_>) =
            variables.into_iter().partition(|&it| is_flexible(it));
        let known = self.typing.classes(self.store, conjecture);
        let mut class = |var| known.get(var).copied().unwrap_or_else(|| self.typing.new_class());
        let classes: Vec<_> = inputs.iter().map(&mut class).collect();
        let results: Vec<_> = outputs.iter().map(&mut class).collect();
        let sorts =
            classes.iter().map(|&it| self.typing.sort(it).filter(|_| self.is_typed)).collect();
        let mut frame = Frame::of_corollary(conjecture, sorts);

        let (mut functions, is_data) =
            (Vec::new(), self.is_typed && !self.is_coinductive(conjecture));
        for class in results {
            let symbol = self.new_symbol(self.store.functor(conjecture), inputs.len());
            let result = self.typing.sort(class).filter(|_| is_data);
            let function =
                Function { parameters: frame.sorts.clone(), result, equations: Vec::new() };
            self.signature.functions.insert(symbol, function);
            self.typing.places.insert(symbol, classes.clone());
            frame.calls.push(self.store.compound(symbol, &frame.case));
            functions.push(symbol);
        }
        let hypothesis = self.store.map_variables(conjecture, |var| match is_flexible(var) {
            true => frame.calls[(var.0 - FLEXIBLE) as usize],
            false => Term::var(var),
        });
        (frame.index, frame.premises) = (Some(self.lemmas.len()), premises.clone());
        let lemma =
            Lemma { hypothesis, premises, sorts: frame.sorts.clone(), functions, proof: vec![] };
        self.lemmas.push((lemma, Standing::Conjectured(conjecture)));
        frame
    }

    /// `term`, which is over the inputs, as it is in the current case.
    pub(crate) fn in_case(&mut self, frame: &Frame, term: Term) -> Term {
        let image = |var: Var| frame.case.get(var.index()).copied().unwrap_or(Term::var(var));
        self.store.map_variables(term, image)
    }

    fn prove_case(
        &mut self,
        frame: &mut Frame,
        parent: Option<usize>,
        splits: usize,
    ) -> Option<()> {
        let goal = self.in_case(frame, frame.conjecture);
        let atom = self.in_case(frame, self.lemmas[frame.index?].0.hypothesis);
        frame.split = None;
        let start = State::of(goal, self.is_coinductive(goal), frame.needs.clone());
        if let Some(state) = self.search(frame, start) {
            return self.record(frame, state, (goal, atom), parent);
        }
        let var = frame.split.filter(|_| splits < MAX_SPLITS)?;
        let (whole, own) = (frame.case.clone(), frame.proof.len());
        frame.proof.push(Node { parent, atom, by: Step::Cases });
        for constructor in self.signature.types[frame.sorts[var.index()]?].clone() {
            let fields = (frame.sorts.len() as u32..).take(constructor.fields.len());
            let fields: Vec<_> = fields.map(|i| Term::var(Var(i))).collect();
            frame.sorts.extend(&constructor.fields);
            let value = constructor.apply(self.store, &fields);
            let image = |other| if other == var { value } else { Term::var(other) };
            frame.case = whole.iter().map(|&it| self.store.map_variables(it, image)).collect();
            self.prove_case(frame, Some(own), splits + 1)?;
        }
        Some(())
    }

    /// The nodes of a finished proof. What nothing has bound may be any term, and becomes `[]`.
    pub(crate) fn settled(&mut self, state: &State) -> Vec<Node> {
        let image = |var| if is_flexible(var) { Term::NIL } else { Term::var(var) };
        let nodes = state.nodes.iter().map(|&(node, _)| node);
        nodes
            .map(|node| Node { atom: self.store.map_variables(node.atom, image), ..node })
            .collect()
    }

    /// Takes the proof of one case, and reads the equations of that case off it.
    fn record(
        &mut self,
        frame: &mut Frame,
        state: State,
        (goal, hypothesis): (Term, Term),
        parent: Option<usize>,
    ) -> Option<()> {
        let mut nodes = self.settled(&state);
        let theta = self.signature.unify(self.store, &[(goal, nodes[0].atom)], self.budget).ok()?;
        for i in 0..frame.calls.len() {
            let (call, body) =
                (self.in_case(frame, frame.calls[i]), theta.get(Var(FLEXIBLE + i as u32)));
            let result = self.signature.function(self.store, call)?.result;
            self.signature.has_sort(self.store, body, result, &frame.sorts).then_some(())?;
            frame.equations.push(Equation::new(self.store, call, body));
        }
        if parent.is_some() {
            nodes[0].atom = hypothesis;
        }
        let base = frame.proof.len();
        let placed =
            |node: Node| Node { parent: node.parent.map(|it| base + it).or(parent), ..node };
        frame.proof.extend(nodes.into_iter().map(placed));
        frame.needs = state.needs;
        Some(())
    }

    fn conclude(&mut self, frame: Frame, index: usize) {
        for equation in frame.equations {
            let function = self.store.functor(equation.call);
            let function = function.and_then(|symbol| self.signature.functions.get_mut(&symbol));
            function.into_iter().for_each(|function| function.equations.push(equation));
        }
        let earlier = |assumed: &usize| *assumed < index;
        let own = frame.needs.assumes.filter(earlier);
        self.lemmas[index] = (
            Lemma { proof: frame.proof, ..self.lemmas[index].0.clone() },
            Standing::Assuming(index),
        );
        for (_, standing) in &mut self.lemmas[index..] {
            if let Standing::Assuming(assumed) = *standing {
                let first = Some(assumed).filter(earlier).into_iter().chain(own).min();
                *standing = first.map_or(Standing::Proved, Standing::Assuming);
            }
        }
    }
}
