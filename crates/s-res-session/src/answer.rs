//! Words one answer, with its proof.

use s_res_derivation::{Answer, By, Proof, ProofNode, Source, WOKEN};
use s_res_report as report;
use s_res_report::AnswerKind;
use s_res_term::{Goal, Map, Set, Store, Term, Var};

use crate::derivation::Derivation;
use crate::lemmas;
use crate::loaded::Loaded;
use crate::printer::{Detail, Printer};

/// Names a proof's variables after their clauses: the source name and a counter.
pub(crate) fn source_names(store: &Store, printer: &mut Printer, goal: &Goal, proof: &Proof) {
    let (mut counters, taken): (Map<_, u32>, Set<_>) =
        (Map::default(), goal.names.iter().map(|&name| store.name(name)).collect());
    let invented = printer.dialect.invented_name("V");
    for (var, source) in (0..).map(Var).zip(&proof.sources) {
        let stem = match *source {
            Source::Goal(own) if store.name(goal.names[own.index()]) != "_" => {
                printer.names.insert(var, store.name(goal.names[own.index()]).to_owned());
                continue;
            }
            Source::Clause { name, .. } => store.name(name),
            _ => &invented,
        };
        let (counter, gap) = (
            counters.entry(stem).or_default(),
            if stem.trim_end_matches('_').ends_with(|c: char| c.is_ascii_digit()) {
                "_"
            } else {
                ""
            },
        );
        let mut names = std::iter::repeat_with(|| {
            *counter += 1;
            format!("{stem}{gap}{counter}")
        });
        printer
            .names
            .extend(names.find(|name| !taken.contains(name.as_str())).map(|name| (var, name)));
    }
}

pub(crate) fn nodes(
    store: &Store,
    loaded: &Loaded,
    nodes: &[ProofNode],
    atoms: impl Iterator<Item = String>,
) -> Vec<report::ProofNode> {
    let word = |(id, (node, atom)): (usize, (&ProofNode, String))| {
        let (by, clause, target) = match node.by {
            By::Clause(clause) => (report::By::Clause, Some(clause), None),
            By::Asserted(..) => (report::By::Asserted, None, None),
            By::Branch(branch) => (report::By::Branch, None, Some(branch as usize)),
            By::Builtin => (report::By::Builtin, None, None),
            By::Cycle(target) => (report::By::Cycle, None, Some(target)),
            By::Same(target) => (report::By::Same, None, Some(target)),
            By::Lemma(lemma) => (report::By::Lemma, None, Some(lemma)),
            By::Premise(number) => (report::By::Premise, None, Some(number)),
            By::Cases => (report::By::Cases, None, None),
            By::Open => (report::By::Open, None, None),
            By::Failed => (report::By::Failed, None, None),
        };
        let (asserted, cited) = match node.by {
            By::Asserted(term, by) => {
                (Some(Printer::lettered(&loaded.dialect, Detail::Whole).whole(store, term)), by)
            }
            _ => (None, clause),
        };
        report::ProofNode {
            id,
            parent: node.parent,
            atom,
            clause,
            by,
            target,
            line: cited.map(|clause| loaded.line_of(clause)),
            file: cited.and_then(|clause| loaded.file_of(clause)),
            asserted,
            woken: node.position == WOKEN,
        }
    };
    nodes.iter().zip(atoms).enumerate().map(word).collect()
}

/// What an answer says, over the variables of its proof or, without one, over its own.
struct Statement {
    values: Vec<Term>,
    equations: Vec<(Var, Term)>,
    constraints: Vec<Term>,
    open: Vec<Term>,
}

pub(crate) struct Wording<'a> {
    pub store: &'a mut Store,
    pub loaded: &'a Loaded,
    pub goal: &'a Goal,
    pub printer: Printer<'a>,
    /// Above every variable in use.
    fresh: u32,
}

impl<'a> Wording<'a> {
    pub fn new(store: &'a mut Store, loaded: &'a Loaded, goal: &'a Goal, detail: Detail) -> Self {
        Self { store, loaded, goal, printer: Printer::new(&loaded.dialect, detail), fresh: 1 << 29 }
    }

    pub fn answer(
        &mut self,
        answer: &Answer,
        proof: Option<&Proof>,
        derivation: Option<Derivation>,
    ) -> report::Answer {
        let statement = match proof {
            Some(proof) => {
                source_names(self.store, &mut self.printer, self.goal, proof);
                let open = proof
                    .nodes
                    .iter()
                    .filter(|node| node.by == By::Open)
                    .map(|node| node.atom)
                    .collect();
                let constraints = proof.constraints.clone();
                Statement {
                    values: proof.values.clone(),
                    equations: proof.equations.clone(),
                    constraints,
                    open,
                }
            }
            None => {
                let open = answer
                    .open
                    .iter()
                    .filter(|(_, lemma)| lemma.is_none())
                    .map(|&(atom, _)| atom)
                    .collect();
                Statement {
                    values: answer.values.clone(),
                    equations: answer.equations.clone(),
                    constraints: answer.constraints.clone(),
                    open,
                }
            }
        };
        let Derivation { names, variables, trees } = derivation.unwrap_or_default();
        self.printer.names.extend(names);
        let kind = match (answer.is_observation(), answer.is_coinductive) {
            (true, _) => AnswerKind::Observation,
            (_, true) => AnswerKind::Coinductive,
            _ => AnswerKind::Inductive,
        };
        let cyclic = kind == AnswerKind::Inductive && !statement.equations.is_empty();
        let report::Answer { lemmas, types, .. } =
            lemmas::word(self.store, self.loaded, &answer.lemmas);
        let mut worded =
            report::Answer { kind, cyclic, lemmas, types, trees, ..self.statement(statement) };
        if let Some(proof) = proof {
            self.proof(proof, variables, &mut worded);
        }
        worded
    }

    fn statement(
        &mut self,
        Statement { values, equations, constraints, open }: Statement,
    ) -> report::Answer {
        let own_names = self.goal.names.iter().map(|&name| self.store.name(name).to_owned());
        let own: Vec<_> = own_names.enumerate().filter(|(_, name)| name != "_").collect();
        // A variable or a cycle is named after the first of the goal's variables that stands for it.
        let (mut named, cyclic): (Set<_>, Map<_, _>) =
            (Set::default(), equations.iter().copied().collect());
        for (var, _) in &equations {
            self.printer
                .names
                .insert(*var, self.printer.dialect.invented_name(&format!("S{}", named.len() + 1)));
            named.insert(*var);
        }
        named.clear();
        for (i, name) in &own {
            self.printer.names.extend(
                values[*i].as_var().filter(|&var| named.insert(var)).map(|var| (var, name.clone())),
            );
        }
        let goal = self.goal.conjunction(self.store);
        let goal = self.store.map_variables(goal, |var| values[var.index()]);
        let mut terms: Vec<_> = values
            .iter()
            .copied()
            .chain(equations.iter().map(|equation| equation.1))
            .chain([goal])
            .collect();
        let shared = self.printer.abbreviate(self.store, &mut terms, &mut self.fresh);
        let (store, printer, count) = (&*self.store, &self.printer, values.len());
        let equations: Vec<_> = equations
            .iter()
            .map(|equation| equation.0)
            .zip(terms[count..].iter().copied())
            .chain(shared)
            .collect();

        let mut worded = report::Answer {
            goal: printer.whole(store, terms[terms.len() - 1]),
            ..Default::default()
        };
        worded.equations = equations
            .iter()
            .map(|&(var, term)| (printer.name(var).into_owned(), printer.value(store, term)))
            .collect();
        for (i, name) in own {
            let text = match terms[i].as_var() {
                Some(var) if printer.name(var) == name && !cyclic.contains_key(&var) => continue,
                Some(var) if printer.name(var) == name => worded.equations[&name].clone(),
                _ => printer.value(store, terms[i]),
            };
            worded.bindings.insert(name, text);
        }
        let definitions: Map<_, _> = equations.into_iter().collect();
        let (mut needed, mut seen) = (store.variables(&terms[terms.len() - 1..]), Set::default());
        while let Some(var) = needed.pop() {
            if let Some(&definition) = definitions.get(&var).filter(|_| seen.insert(var)) {
                worded
                    .bindings
                    .entry(printer.name(var).into_owned())
                    .or_insert_with(|| printer.value(store, definition));
                needed.extend(store.variables(&[definition]));
            }
        }
        let all =
            |terms: Vec<Term>| terms.into_iter().map(|term| printer.whole(store, term)).collect();
        report::Answer { constraints: all(constraints), open: all(open), ..worded }
    }

    fn proof(
        &mut self,
        proof: &Proof,
        mut variables: Vec<Option<(String, Vec<u32>)>>,
        worded: &mut report::Answer,
    ) {
        let resolvents = proof
            .transitions
            .iter()
            .flat_map(|transition| transition.resolvent.iter().map(|pair| pair.1));
        let mut terms: Vec<_> =
            proof.nodes.iter().map(|node| node.atom).chain(resolvents).collect();
        if self.printer.detail == Detail::Whole && !terms.is_empty() {
            let shared = self.printer.abbreviate(self.store, &mut terms, &mut self.fresh);
            worded.equations.extend(self.printer.bindings(self.store, shared));
        }
        let (store, printer, mut terms) = (&*self.store, &self.printer, terms.into_iter());
        worded.proof = nodes(
            store,
            self.loaded,
            &proof.nodes,
            terms.by_ref().take(proof.nodes.len()).map(|atom| printer.term(store, atom)),
        );
        variables.resize(proof.transitions.len(), None);
        for (transition, taken) in proof.transitions.iter().zip(variables) {
            let resolvent = printer.bindings(
                store,
                transition.resolvent.iter().map(|pair| pair.0).zip(terms.by_ref()),
            );
            let (variable, address) = taken.unzip();
            worded.transitions.push(report::Transition {
                node: transition.node,
                clause: worded.proof[transition.node].clause,
                resolvent,
                variable,
                address,
            });
        }
        worded.transitions_omitted = !proof.has_all_transitions || !proof.is_whole;
    }
}
