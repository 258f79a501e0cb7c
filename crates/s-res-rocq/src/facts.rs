//! An answer as named facts, each with a shallow proof: its lemmas, the nodes that others refer to,
//! and last the answer itself.

use s_res_lemma::{Equation, Function, Lemma, Lemmas, Sort, Step, children, variable_name};
use s_res_report::{Answer, AnswerKind, By};
use s_res_syntax::Scope;
use s_res_term::{ClauseId, Map, Set, Span, Substitution, Term, Var, sym};

use crate::writer::{Refusal, Writer, Written, beyond};

/// A proof is cut into facts at this depth, which spares both Rocq's stack and ours.
const MAX_DEPTH: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Clause(ClauseId),
    /// That of the formula: `true`, `=`, or this branch.
    Formula(usize),
    Premise(usize),
    Fact(usize),
    Cases,
}

pub struct Node {
    pub atom: Term,
    pub by: Rule,
    pub children: Vec<usize>,
}

pub struct Fact {
    pub name: String,
    pub variables: Vec<(Var, String, Sort)>,
    pub premises: Vec<Term>,
    pub conclusion: Term,
    /// The root is the first.
    pub proof: Vec<Node>,
}

impl Fact {
    fn of_lemma((number, lemma): (usize, &Lemma)) -> Self {
        let below = children(lemma.proof.iter().map(|node| node.parent));
        let node = |(node, children): (&s_res_lemma::Node, _)| {
            let by = match node.by {
                Step::Clause(id) => Rule::Clause(id),
                Step::Builtin => Rule::Formula(0),
                Step::Premise(premise) => Rule::Premise(premise),
                Step::Lemma(used) => Rule::Fact(used),
                Step::Cases => Rule::Cases,
            };
            Node { atom: node.atom, by, children }
        };
        let variable = |(var, &sort)| (var, variable_name(var), sort);
        Self {
            name: format!("lemma'{}", number + 1),
            variables: (0..).map(Var).zip(&lemma.sorts).map(variable).collect(),
            premises: lemma.premises.clone(),
            conclusion: lemma.hypothesis,
            proof: lemma.proof.iter().zip(below).map(node).collect(),
        }
    }

    pub fn uses(&self) -> impl Iterator<Item = usize> + '_ {
        self.proof
            .iter()
            .filter_map(|node| if let Rule::Fact(used) = node.by { Some(used) } else { None })
    }
}

/// An answer's own proof, as terms.
struct Tree<'a> {
    answer: &'a Answer,
    atoms: Vec<Term>,
    children: Vec<Vec<usize>>,
    /// The nodes that are facts, each with its number among all.
    facts: Map<usize, usize>,
}

impl Writer<'_> {
    /// Also makes the answer's signature the current one.
    pub fn facts(&mut self, answer: &Answer) -> Written<Vec<Fact>> {
        if answer.kind == AnswerKind::Observation {
            return beyond("an observation, which is no proof");
        } else if let Some(reason) = &answer.proof_omitted {
            return beyond(format!("an answer without its proof ({reason})"));
        }
        let lemmas = Lemmas::read(self.store, self.context.dialect, answer).or_else(beyond)?;
        let mut facts: Vec<_> = lemmas.all.iter().enumerate().map(Fact::of_lemma).collect();
        self.signature = lemmas.signature;
        let scope = &mut Scope::default();
        let texts = [&answer.goal].into_iter().chain(answer.proof.iter().map(|node| &node.atom));
        let read = texts.map(|text| self.context.dialect.read_literal(self.store, text, scope));
        let atoms: Vec<_> =
            read.collect::<Result<_, _>>().or_else(|error| beyond(error.message))?;
        let defined = self.define(answer, scope)?;
        let atoms = self.store.list(&atoms, Term::NIL);
        let atoms = defined.apply(self.store, atoms);
        let mut atoms = self.store.items(atoms).0;
        let (goal, children) =
            (atoms.remove(0), children(answer.proof.iter().map(|node| node.parent)));
        let named = named_nodes(answer);
        let tree = Tree {
            answer,
            atoms,
            children,
            facts: named.iter().copied().zip(facts.len()..).collect(),
        };
        for node in named {
            let mut proof = Vec::new();
            tree.copy(node, &mut proof)?;
            facts.push(self.fact(format!("node'{node}"), proof, scope));
        }
        facts.push(self.fact("answer'".into(), tree.of_goal(goal)?, scope));
        Ok(facts)
    }

    fn fact(&mut self, name: String, proof: Vec<Node>, scope: &Scope) -> Fact {
        let conclusion = proof[0].atom;
        let variable =
            |var: Var| (var, self.store.name(scope.names()[var.index()]).to_owned(), None);
        let variables = self.store.variables(&[conclusion]).into_iter().map(variable).collect();
        Fact { name, variables, premises: Vec::new(), conclusion, proof }
    }

    /// A variable with an equation becomes a function of the variables that have none.
    fn define(&mut self, answer: &Answer, scope: &mut Scope) -> Written<Substitution> {
        let (mut defined, mut values) = (Vec::new(), Vec::new());
        for (name, text) in &answer.equations {
            defined.push(scope.variable(self.store.symbol(name, 0), Span::default()));
            let value = self.context.dialect.read_written(self.store, text, scope);
            values.push(value.map_err(|error| Refusal::Beyond(error.message, None))?);
        }
        let (mut free, is_defined) =
            (self.store.variables(&values), Set::from_iter(defined.iter().copied()));
        free.retain(|var| !is_defined.contains(var));
        let args: Vec<_> = free.into_iter().map(Term::var).collect();
        let calls = answer
            .equations
            .keys()
            .map(|name| self.store.apply(&format!("$variable {name}"), &args));
        let calls: Vec<_> = calls.collect();
        let theta: Substitution = defined.into_iter().zip(calls.iter().copied()).collect();
        for (call, value) in calls.into_iter().zip(values) {
            let body = theta.apply(self.store, value);
            let equations = vec![Equation::new(self.store, call, body)];
            let function = Function { parameters: vec![None; args.len()], result: None, equations };
            self.signature.functions.insert(self.store.functor(call).unwrap_or(sym::NIL), function);
        }
        Ok(theta)
    }
}

/// Those that a cycle or a repeat refers to, and those that lie too deep.
fn named_nodes(answer: &Answer) -> Vec<usize> {
    let references = answer.proof.iter().filter(|node| matches!(node.by, By::Cycle | By::Same));
    let targets: Set<_> = references.filter_map(|node| node.target).collect();
    let (mut depths, mut named) = (Vec::<usize>::new(), Vec::new());
    for (id, node) in answer.proof.iter().enumerate() {
        let depth = node.parent.and_then(|parent| depths.get(parent)).map_or(0, |depth| depth + 1);
        let is_named = targets.contains(&id) || (depth > MAX_DEPTH && node.by == By::Clause);
        named.extend(is_named.then_some(id));
        depths.push(if is_named { 0 } else { depth });
    }
    named
}

impl Tree<'_> {
    fn of_goal(&self, goal: Term) -> Written<Vec<Node>> {
        let roots: Vec<_> =
            (0..self.atoms.len()).filter(|&i| self.answer.proof[i].parent.is_none()).collect();
        let mut proof = Vec::new();
        if let [only] = roots[..] {
            self.refer(only, &mut proof)?;
            proof[0].atom = goal;
        } else {
            proof.push(Node { atom: goal, by: Rule::Formula(0), children: Vec::new() });
            proof[0].children = roots
                .into_iter()
                .map(|root| self.refer(root, &mut proof))
                .collect::<Written<_>>()?;
        }
        Ok(proof)
    }

    /// Adds a node, or a use of it if it is a fact, and gives its position.
    fn refer(&self, id: usize, proof: &mut Vec<Node>) -> Written<usize> {
        let Some(&fact) = self.facts.get(&id) else { return self.copy(id, proof) };
        proof.push(Node { atom: self.atoms[id], by: Rule::Fact(fact), children: Vec::new() });
        Ok(proof.len() - 1)
    }

    fn copy(&self, id: usize, proof: &mut Vec<Node>) -> Written<usize> {
        let (node, own) = (&self.answer.proof[id], proof.len());
        let by = match (node.by, node.clause, node.target) {
            (By::Clause, Some(clause), _) => Rule::Clause(clause),
            (By::Builtin | By::Branch, _, branch) => Rule::Formula(branch.unwrap_or(0)),
            (By::Cycle | By::Same, _, Some(target)) => Rule::Fact(self.facts[&target]),
            (By::Lemma, _, Some(lemma)) => Rule::Fact(lemma),
            _ => return beyond("a proof by a clause that the program's text does not have"),
        };
        proof.push(Node { atom: self.atoms[id], by, children: Vec::new() });
        let children = self.children[id].iter().map(|&child| self.refer(child, proof));
        proof[own].children = children.collect::<Written<_>>()?;
        Ok(own)
    }
}
