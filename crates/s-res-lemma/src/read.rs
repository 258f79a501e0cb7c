//! The lemmas of a report, as terms. Nothing is checked here but that they are well formed.

use s_res_report as report;
use s_res_report::By;
use s_res_syntax::{Dialect, Scope};
use s_res_term::{Map, Span, Store, Term};

use crate::lemma::{Lemma, Lemmas, Node, Step};
use crate::signature::{Constructor, Equation, Function, Signature, Sort};

/// The name of the sort of all terms.
pub const ANY: &str = "any";
/// The checks of types compare them in pairs.
const MAX_CONSTRUCTORS: usize = 1_000;

type Read<T> = Result<T, String>;

struct Reader<'a> {
    store: &'a mut Store,
    dialect: &'a Dialect,
    sorts: Map<Term, Sort>,
    signature: Signature,
}

impl Lemmas {
    /// The error says what does not read.
    pub fn read(store: &mut Store, dialect: &Dialect, answer: &report::Answer) -> Read<Self> {
        let types = answer.types.keys().zip((0..).map(Some));
        let names = types.map(|(name, sort)| (name.as_str(), sort)).chain([(ANY, None)]);
        let sorts = names.map(|(name, sort)| (store.atom(name), sort)).collect();
        let mut reader = Reader { store, dialect, sorts, signature: Signature::default() };
        if answer.types.values().map(|it| it.len() + 1).sum::<usize>() > MAX_CONSTRUCTORS {
            return Err("its types are too many".into());
        }
        for constructors in answer.types.values() {
            let all = constructors.iter().map(|it| reader.constructor(it)).collect::<Read<_>>()?;
            reader.signature.types.push(all);
        }
        let count = answer.lemmas.len();
        let all = answer.lemmas.iter().enumerate().map(|(i, it)| reader.lemma(it, i, count));
        Ok(Self { all: all.collect::<Read<_>>()?, signature: reader.signature })
    }
}

impl Reader<'_> {
    fn term(&mut self, text: &str, scope: &mut Scope) -> Read<Term> {
        let term = self.dialect.read_written(self.store, text, scope);
        term.map_err(|error| format!("a term of a lemma does not read: {}", error.message))
    }

    fn literal(&mut self, text: &str, scope: &mut Scope) -> Read<Term> {
        let atom = self.dialect.read_literal(self.store, text, scope);
        atom.map_err(|error| format!("an atom of a lemma does not read: {}", error.message))
    }

    fn sort(&self, name: Term) -> Read<Sort> {
        self.sorts.get(&name).copied().ok_or_else(|| "a type is not defined".into())
    }

    fn named_sort(&mut self, name: &str) -> Read<Sort> {
        let name = self.store.atom(name);
        self.sort(name)
    }

    /// A symbol with the names of sorts as its arguments.
    fn constructor(&mut self, text: &str) -> Read<Constructor> {
        let shape = self.term(text, &mut Scope::default())?;
        let fields = self.store.args(shape).iter().map(|&name| self.sort(name));
        Ok(Constructor { shape, fields: fields.collect::<Read<_>>()? })
    }

    fn lemma(&mut self, lemma: &report::Lemma, own: usize, count: usize) -> Read<Lemma> {
        let known = self.signature.functions.len();
        for (text, result) in &lemma.signatures {
            let (Constructor { shape, fields }, result) =
                (self.constructor(text)?, self.named_sort(result)?);
            let function = Function { parameters: fields, result, equations: Vec::new() };
            let symbol = self.store.functor(shape).ok_or("a signature is that of no function")?;
            if self.signature.functions.insert(symbol, function).is_some() {
                return Err("a function has two signatures".into());
            }
        }
        lemma.definitions.iter().try_for_each(|(call, body)| self.equation(call, body))?;
        let functions = self.signature.functions.keys().skip(known).copied().collect();

        let scope = &mut Scope::default();
        let hypothesis = self.literal(&lemma.hypothesis, scope)?;
        let mut sorts = vec![None; scope.names().len()];
        let premises = lemma.premises.iter().map(|text| self.literal(text, scope));
        let premises = premises.collect::<Read<_>>()?;
        for (name, sort) in &lemma.types {
            let (var, sort) = (
                scope.variable(self.store.symbol(name, 0), Span::default()),
                self.named_sort(sort)?,
            );
            sorts.get_mut(var.index()).into_iter().for_each(|own| *own = sort);
        }
        if scope.names().len() > sorts.len() {
            return Err("a premise or a type is about a variable that its hypothesis lacks".into());
        }
        let mut proof = Vec::new();
        for (id, node) in lemma.proof.iter().enumerate() {
            let is_placed = node.id == id && node.parent.map_or(id == 0, |parent| parent < id);
            let by = step(node, own, count).filter(|_| is_placed);
            let by = by.ok_or_else(|| format!("node {id} of a lemma is no step of a lemma"))?;
            proof.push(Node { parent: node.parent, atom: self.literal(&node.atom, scope)?, by });
        }
        Ok(Lemma { hypothesis, premises, sorts, functions, proof })
    }

    fn equation(&mut self, call: &str, body: &str) -> Read<()> {
        let scope = &mut Scope::default();
        let equation = Equation { call: self.term(call, scope)?, body: self.term(body, scope)? };
        let symbol = self.store.functor(equation.call).ok_or("an equation defines no function")?;
        let parameters = vec![None; self.store.arity(symbol)];
        let untyped = Function { parameters, result: None, equations: Vec::new() };
        self.signature.functions.entry(symbol).or_insert(untyped).equations.push(equation);
        Ok(())
    }
}

fn step(node: &report::ProofNode, own: usize, count: usize) -> Option<Step> {
    match (node.by, node.clause, node.target) {
        (By::Clause, Some(clause), _) => Some(Step::Clause(clause)),
        (By::Builtin, None, _) => Some(Step::Builtin),
        (By::Cases, None, _) => Some(Step::Cases),
        (By::Premise, None, Some(premise)) => Some(Step::Premise(premise)),
        (By::Cycle, None, Some(0)) => Some(Step::Lemma(own)),
        (By::Lemma, None, Some(lemma)) if lemma < count => Some(Step::Lemma(lemma)),
        _ => None,
    }
}
