//! Words the lemmas of an answer, with their types and functions.

use s_res_derivation::{By, ProofNode};
use s_res_lemma::{ANY, Lemma, Lemmas, Sort, Step, variable_name};
use s_res_report as report;
use s_res_term::{OrderedSet, Store, Term};

use crate::answer::nodes;
use crate::loaded::Loaded;
use crate::printer::{Detail, Printer};

struct Wording<'a> {
    store: &'a mut Store,
    loaded: &'a Loaded,
    lemmas: &'a Lemmas,
    printer: Printer<'a>,
    /// The types that have been named so far.
    types: OrderedSet<usize>,
}

/// An answer that has nothing but these.
pub fn word(store: &mut Store, loaded: &Loaded, lemmas: &Lemmas) -> report::Answer {
    let printer = Printer::new(&loaded.dialect, Detail::Whole);
    let mut wording = Wording { store, loaded, lemmas, printer, types: OrderedSet::default() };
    let worded = lemmas.all.iter().enumerate().map(|(i, lemma)| wording.lemma(i, lemma));
    let mut answer = report::Answer { lemmas: worded.collect(), ..report::Answer::default() };
    while let Some(&sort) = wording.types.get_index(answer.types.len()) {
        let all = lemmas.signature.types[sort].iter();
        let constructors = all.map(|it| wording.typed(it.shape, &it.fields)).collect();
        answer.types.insert(wording.sort(Some(sort)), constructors);
    }
    answer
}

impl Wording<'_> {
    fn lemma(&mut self, index: usize, lemma: &Lemma) -> report::Lemma {
        let functions =
            lemma.functions.iter().map(|it| (*it, &self.lemmas.signature.functions[it]));
        let (mut definitions, mut signatures) = (report::Bindings::new(), report::Bindings::new());
        for (symbol, function) in functions.collect::<Vec<_>>() {
            let equations = function.equations.iter();
            definitions.extend(equations.map(|it| (self.text(it.call), self.text(it.body))));
            if function.parameters.iter().chain([&function.result]).any(Option::is_some) {
                let shape = self.store.compound(symbol, &lemma.inputs());
                signatures
                    .insert(self.typed(shape, &function.parameters), self.sort(function.result));
            }
        }
        let typed = lemma.inputs().into_iter().zip(&lemma.sorts).filter(|(_, sort)| sort.is_some());
        report::Lemma {
            types: typed.map(|(input, &sort)| (self.text(input), self.sort(sort))).collect(),
            premises: lemma.premises.iter().map(|&premise| self.text(premise)).collect(),
            hypothesis: self.text(lemma.hypothesis),
            proof: self.proof(index, lemma),
            definitions,
            signatures,
        }
    }

    fn proof(&mut self, index: usize, lemma: &Lemma) -> Vec<report::ProofNode> {
        let is_coinductive = self.loaded.program.is_coinductive(self.store, lemma.hypothesis);
        let step = |by| match by {
            Step::Clause(clause) => By::Clause(clause),
            Step::Builtin => By::Builtin,
            Step::Premise(number) => By::Premise(number),
            Step::Lemma(used) if used == index && is_coinductive => By::Cycle(0),
            Step::Lemma(used) => By::Lemma(used),
            Step::Cases => By::Cases,
        };
        let node = |it: &s_res_lemma::Node| ProofNode {
            parent: it.parent,
            position: 0,
            atom: it.atom,
            by: step(it.by),
        };
        let atoms: Vec<_> = lemma.proof.iter().map(|node| self.text(node.atom)).collect();
        nodes(
            self.store,
            self.loaded,
            &lemma.proof.iter().map(node).collect::<Vec<_>>(),
            atoms.into_iter(),
        )
    }

    fn text(&mut self, term: Term) -> String {
        self.printer
            .names
            .extend(self.store.variables(&[term]).into_iter().map(|var| (var, variable_name(var))));
        self.printer.term(self.store, term)
    }

    fn sort(&mut self, sort: Sort) -> String {
        sort.map_or_else(
            || ANY.to_owned(),
            |sort| format!("type{}", self.types.insert_full(sort).0 + 1),
        )
    }

    /// The root of `shape`, with the names of the sorts as its arguments.
    fn typed(&mut self, shape: Term, sorts: &[Sort]) -> String {
        let names: Vec<_> = sorts.iter().map(|&sort| self.sort(sort)).collect();
        let args: Vec<_> = names.iter().map(|name| self.store.atom(name)).collect();
        let term =
            self.store.functor(shape).map_or(shape, |symbol| self.store.compound(symbol, &args));
        self.text(term)
    }
}
