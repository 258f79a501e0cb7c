//! Certificates and witnesses of `terminates`.

use std::path::Path;

use s_res_builtin::Namespace;
use s_res_calls::graph::{Graph, Known, Numbers, Options};
use s_res_calls::proof::{Measure, Stage, recursive, remaining};
use s_res_calls::witness::{Goals, Kind, Repetition, Witness, kept};
use s_res_calls::{Mode, Obstacle, Setting};
use s_res_report::{
    Affine, AffineConstraint, ArgumentPlace, CallPattern, INTEGERS, IntegerValues, LoopCase,
    LoopWitness, RankedNode, RankingStage, TermNorm, Terminates, Termination,
    TerminationCertificate, TerminationEvidence as Evidence, TerminationVerdict as Verdict,
    VariableKind,
};
use s_res_rules::{Counter, Typed};
use s_res_size::{Constraint, Linear, Norm, Sign};
use s_res_syntax::Scope;
use s_res_term::{Map, Symbol, Term};

use crate::objection::{Checked, Objection, require, short, wrong};
use crate::verifier::Verifier;

impl Verifier<'_> {
    pub(crate) fn terminates(&mut self, report: &Terminates, file: &str) {
        let results = results_for(report, Path::new(file));
        if results.is_empty() {
            self.findings.unchecked.push(format!("the report has no result for {file}"));
        }
        for result in results {
            let mode = short(result.mode.as_deref().unwrap_or("the mode"));
            let subject = match result.verdict {
                Verdict::Terminating => format!("{mode} terminates"),
                Verdict::NonTerminating => format!("{mode} does not terminate"),
                Verdict::Unknown => format!("the verdict on {mode}"),
            };
            let outcome = self.termination(result);
            self.record(subject, outcome);
        }
    }

    fn setting(&mut self) -> Setting<'_> {
        Setting { store: self.store, context: self.context, budget: self.budget }
    }

    fn termination(&mut self, result: &Termination) -> Checked {
        if result.verdict == Verdict::Unknown {
            return Err(Objection::Unchecked("unknown has no evidence".into()));
        }
        let mode = self.term(result.mode.as_deref().unwrap_or_default(), &mut Scope::default())?;
        let mode = Mode::of(self.store, mode).ok_or_else(|| wrong("that is no mode"))?;
        match (result.verdict, &result.evidence) {
            (Verdict::Terminating, Some(Evidence::Certificate(certificate))) => {
                self.ranking_certificate(&mode, certificate, &result.assumptions)
            }
            (Verdict::NonTerminating, Some(Evidence::Witness(witness))) => {
                self.endless(&mode, witness)
            }
            _ => Err(wrong("the evidence does not fit the verdict")),
        }
    }

    fn ranking_certificate(
        &mut self,
        mode: &Mode,
        stated: &TerminationCertificate,
        assumed: &[String],
    ) -> Checked {
        let norms = stated.norms.iter().map(|norm| self.term_norm(norm)).collect();
        let numbers = match stated.numbers {
            IntegerValues::Ignored => Numbers::Ignored,
            IntegerValues::Computed => Numbers::Computed,
            IntegerValues::Ground => Numbers::Ground,
            IntegerValues::All => Numbers::All,
        };
        let options =
            Options { norms, specialised: stated.specialised, unfolded: stated.unfolded, numbers };
        let graph =
            Graph::of(&mut self.setting(), mode, options).map_err(|obstacle| match obstacle {
                Obstacle::Limit(stop) => stop.into(),
                _ => wrong("the mode reaches calls that cannot be followed"),
            })?;
        require(graph.calls.len() == stated.calls.len(), || {
            "the program makes other calls".into()
        })?;
        for (call, pattern) in graph.calls.iter().zip(&stated.calls) {
            self.same_call(call.goal, &call.known, pattern)?;
        }
        let stages: Vec<_> =
            stated.stages.iter().map(stage).collect::<Option<_>>().ok_or_else(too_large)?;
        let open = remaining(&mut self.setting(), &graph, &stages, recursive(&graph))?;
        let open = open.ok_or_else(|| wrong("a size relation or a ranking does not hold"))?;
        require(open.is_empty(), || "nothing is shown to shrink round one of the cycles".into())?;
        if numbers >= Numbers::Ground {
            require(assumed.iter().any(|it| it == INTEGERS), || {
                format!("it holds only if {INTEGERS}")
            })?;
            self.leaves.assumptions.insert(INTEGERS.to_owned());
        }
        Ok(())
    }

    fn same_call(&mut self, goal: Term, known: &[Known], pattern: &CallPattern) -> Checked {
        let scope = &mut Scope::default();
        let stated = self.term(&pattern.goal, scope)?;
        let is_listed =
            |name: &Symbol| pattern.ground.iter().any(|it| it == self.store.name(*name));
        let ground = known.iter().map(|it| it.has(Known::GROUND));
        require(stated == goal && scope.names().iter().map(is_listed).eq(ground), || {
            format!("the program does not call {} as stated", short(&pattern.goal))
        })
    }

    fn term_norm(&mut self, norm: &TermNorm) -> Norm {
        let mut place = |it: &ArgumentPlace| {
            (self.store.symbol(&it.name, it.arity as usize), it.argument as usize)
        };
        match norm {
            TermNorm::Size => Norm::Size,
            TermNorm::Along { places } => Norm::Along(places.iter().map(place).collect()),
            TermNorm::Doubled { place: it } => {
                let (symbol, argument) = place(it);
                Norm::Doubled(symbol, argument)
            }
            TermNorm::Count { name, arity } => {
                Norm::Count(self.store.symbol(name, *arity as usize))
            }
        }
    }

    fn endless(&mut self, mode: &Mode, stated: &LoopWitness) -> Checked {
        let query = self.term(&stated.query, &mut Scope::default())?;
        let witness =
            Witness { query, lead: stated.lead.clone(), repetition: self.repetition(stated)? };
        let slice = witness.check(&mut self.setting(), mode)?;
        let slice = kept(&slice.ok_or_else(|| {
            wrong(format!("{} is not shown to run for ever", short(&stated.query)))
        })?);
        let shown: Map<_, _> =
            stated.slice.iter().filter_map(|it| Some((it.clause, it.kept?))).collect();
        require(shown == slice, || "the slice is not what the loop uses".into())
    }

    fn repetition(&mut self, stated: &LoopWitness) -> Checked<Repetition> {
        if let ([], [case]) = (&stated.counters[..], &stated.cases[..]) {
            return Ok(Repetition::Round {
                goals: self.loop_goals(case)?,
                choices: case.choices.clone(),
            });
        }
        let (mut counters, mut cases) = (Vec::new(), Vec::new());
        for counter in &stated.counters {
            let base = self.term(&counter.base, &mut Scope::default())?;
            counters.push(Counter {
                base,
                context: self.term(&counter.context, &mut Scope::default())?,
            });
        }
        for case in &stated.cases {
            let (term, kinds) = self.loop_case(case)?;
            let counter = |kind| if let VariableKind::Counter(i) = kind { Some(i) } else { None };
            cases.push((
                Typed { term, counters: kinds.into_iter().map(counter).collect() },
                case.choices.clone(),
            ));
        }
        Ok(Repetition::Cases { counters, cases })
    }

    fn loop_case(&mut self, case: &LoopCase) -> Checked<(Term, Vec<VariableKind>)> {
        let scope = &mut Scope::default();
        let term = self.term(&case.goal, scope)?;
        let kind = |&name: &Symbol| case.variables.get(self.store.name(name)).copied();
        let kinds = scope.names().iter().map(kind).collect::<Option<_>>();
        Ok((term, kinds.ok_or_else(|| wrong("a variable of a case has no kind"))?))
    }

    fn loop_goals(&mut self, case: &LoopCase) -> Checked<Goals> {
        let (term, kinds) = self.loop_case(case)?;
        let kind = |kind| match kind {
            VariableKind::Unbound => Kind::Free,
            VariableKind::Shared => Kind::Shared,
            VariableKind::Integer => Kind::Integer,
            VariableKind::Any | VariableKind::Counter(_) => Kind::Opaque,
        };
        let namespace = if case.library { Namespace::Library } else { Namespace::Program };
        let constraints = relation(&case.constraints).ok_or_else(too_large)?;
        Ok(Goals { term, namespace, kinds: kinds.into_iter().map(kind).collect(), constraints })
    }
}

/// All results if they are about one file; else those with its path, or failing that its name.
fn results_for<'r>(report: &'r Terminates, file: &Path) -> Vec<&'r Termination> {
    let tests: [&dyn Fn(&Path) -> bool; 3] =
        [&|it| it == file, &|it| it.file_name() == file.file_name(), &|_| true];
    let chosen = tests
        .map(|test| Vec::from_iter(report.results.iter().filter(|it| test(Path::new(&it.file)))));
    let is_one_file =
        |all: &Vec<&Termination>| !all.is_empty() && all.iter().all(|it| it.file == all[0].file);
    chosen.into_iter().find(is_one_file).unwrap_or_default()
}

fn too_large() -> Objection {
    wrong("a number is too large")
}

fn linear(stated: &Affine) -> Option<Linear> {
    Linear::dense(stated.constant, &stated.factors)
}

fn relation(stated: &[AffineConstraint]) -> Option<Vec<Constraint>> {
    let sign = |modulus| if modulus == 0 { Sign::Zero } else { Sign::MultipleOf(modulus) };
    let constraint = |it: &AffineConstraint| {
        Some(Constraint {
            value: linear(&it.value)?,
            sign: it.multiple_of.map_or(Sign::NotNegative, sign),
        })
    };
    stated.iter().map(constraint).collect()
}

fn stage(stated: &RankingStage) -> Option<Stage> {
    let ranking = |nodes: &Vec<RankedNode>| {
        nodes.iter().map(|it| Some((it.node, linear(&it.function)?))).collect()
    };
    Some(Stage {
        measures: stated
            .measures
            .iter()
            .map(|it| it.map_or(Measure::Value, Measure::Norm))
            .collect(),
        relations: stated.relations.iter().map(|it| relation(it)).collect::<Option<_>>()?,
        split: stated.split,
        rankings: stated.rankings.iter().map(ranking).collect::<Option<_>>()?,
        size_change: stated.size_change,
    })
}
