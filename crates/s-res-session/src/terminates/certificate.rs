//! A certificate as data, with what shrinks in words.

use s_res_calls::graph::{Call, Graph, Known, Numbers};
use s_res_calls::proof::{Measure, Stage, recursive};
use s_res_report::{
    ArgumentPlace, CallPattern, IntegerValues, RankedNode, RankingStage, TermNorm,
    TerminationCertificate,
};
use s_res_size::{Linear, Norm};
use s_res_term::{OrderedSet, Symbol, Var};
use s_res_termination::Certificate;

use super::Wording;
use super::formula::{affine, condition, expression, stated};

impl Wording<'_> {
    pub(super) fn certificate(
        &self,
        Certificate { graph, stages }: &Certificate,
    ) -> TerminationCertificate {
        let mut calls: Vec<_> = graph.calls.iter().map(|call| self.pattern(graph, call)).collect();
        for path in &graph.paths {
            calls[path.head.call].calls.extend(path.next.as_ref().map(|next| next.call));
        }
        for path in recursive(graph) {
            let call = graph.paths[path].head.call;
            calls[call].reason.get_or_insert_with(|| self.reason(graph, stages, call));
        }
        for (number, pattern) in calls.iter_mut().enumerate() {
            pattern.calls.sort_unstable();
            pattern.calls.dedup();
            pattern.answers = self.relations(graph, stages, number, false);
            pattern.invariants = self.relations(graph, stages, number, true);
        }
        TerminationCertificate {
            norms: graph.options.norms.iter().map(|norm| self.norm(norm)).collect(),
            specialised: graph.options.specialised,
            unfolded: graph.options.unfolded,
            numbers: match graph.options.numbers {
                Numbers::Ignored => IntegerValues::Ignored,
                Numbers::Computed => IntegerValues::Computed,
                Numbers::Ground => IntegerValues::Ground,
                Numbers::All => IntegerValues::All,
            },
            calls,
            stages: stages.iter().map(stage).collect(),
        }
    }

    fn pattern(&self, graph: &Graph, call: &Call) -> CallPattern {
        let those = |test: &dyn Fn(Known) -> bool| {
            let chosen = (0..).zip(&call.known).filter(|(_, known)| test(**known));
            chosen.map(|(i, _)| self.printer.name(Var(i)).into_owned()).collect()
        };
        let is_rigid =
            |known: Known| (0..graph.options.norms.len()).any(|k| known.has(Known::rigid(k)));
        CallPattern {
            goal: self.printer.term(self.setting.store, call.goal),
            ground: those(&|known| known.has(Known::GROUND)),
            bounded: those(&|known| !known.has(Known::GROUND) && is_rigid(known)),
            calls: Vec::new(),
            reason: None,
            answers: Vec::new(),
            invariants: Vec::new(),
        }
    }

    fn reason(&self, graph: &Graph, stages: &[Stage], call: usize) -> String {
        let mut falling = OrderedSet::default();
        for stage in stages.iter().filter(|stage| !stage.split) {
            let names = self.dimensions(graph, stage, call, true);
            let own = stage
                .rankings
                .iter()
                .flatten()
                .filter(|it| it.0 == call && it.1.as_number().is_none());
            falling.extend(own.map(|it| expression(&it.1, &names)));
        }
        let falling = Vec::from_iter(falling).join(", or else ");
        match (falling.is_empty(), stages.iter().any(|stage| stage.split)) {
            (false, false) => format!("{falling} falls"),
            (false, true) => format!("{falling} falls, or else a measure that depends on the case"),
            (true, true) => "case by case, some measure falls".to_owned(),
            (true, false) => "it cannot come round again".to_owned(),
        }
    }

    fn relations(
        &self,
        graph: &Graph,
        stages: &[Stage],
        call: usize,
        at_call: bool,
    ) -> Vec<String> {
        let mut all = OrderedSet::default();
        for stage in stages {
            let names = self.dimensions(graph, stage, call, at_call);
            let relation =
                stage.relations.get(2 * call + usize::from(at_call)).into_iter().flatten();
            all.extend(relation.map(|constraint| condition(constraint, &names)));
        }
        all.into_iter().collect()
    }

    fn dimensions(&self, graph: &Graph, stage: &Stage, call: usize, bounded: bool) -> Vec<String> {
        let name = |(i, measure): (usize, Measure)| {
            let variable = self.printer.name(Var(i as u32));
            match measure {
                Measure::Value => variable.into_owned(),
                Measure::Norm(k) => self.measured(&graph.options.norms[k], &variable),
            }
        };
        Measure::dimensions(&graph.calls[call], &stage.measures, bounded)
            .into_iter()
            .map(name)
            .collect()
    }

    fn measured(&self, norm: &Norm, variable: &str) -> String {
        let place = |&(symbol, i): &(Symbol, usize)| {
            format!("{}#{}", self.setting.store.name(symbol), i + 1)
        };
        match norm {
            Norm::Size => format!("size({variable})"),
            _ if *norm == Norm::length() => format!("length({variable})"),
            Norm::Count(symbol) => format!("count({} in {variable})", self.indicator(*symbol)),
            Norm::Along(places) => {
                format!(
                    "size({variable} along {})",
                    places.iter().map(place).collect::<Vec<_>>().join(" ")
                )
            }
            Norm::Doubled(symbol, i) => {
                format!("size({variable}, {} twice)", place(&(*symbol, *i)))
            }
        }
    }

    fn norm(&self, norm: &Norm) -> TermNorm {
        let store = &*self.setting.store;
        let place = |&(symbol, i): &(Symbol, usize)| ArgumentPlace {
            name: store.name(symbol).to_owned(),
            arity: store.arity(symbol) as u32,
            argument: i as u32,
        };
        match *norm {
            Norm::Size => TermNorm::Size,
            Norm::Count(it) => {
                TermNorm::Count { name: store.name(it).to_owned(), arity: store.arity(it) as u32 }
            }
            Norm::Along(ref places) => {
                TermNorm::Along { places: places.iter().map(place).collect() }
            }
            Norm::Doubled(symbol, i) => TermNorm::Doubled { place: place(&(symbol, i)) },
        }
    }
}

fn stage(stage: &Stage) -> RankingStage {
    let measure = |it: &Measure| if let Measure::Norm(k) = *it { Some(k) } else { None };
    let node =
        |(node, function): &(usize, Linear)| RankedNode { node: *node, function: affine(function) };
    RankingStage {
        measures: stage.measures.iter().map(measure).collect(),
        relations: stage.relations.iter().map(|it| stated(it)).collect(),
        split: stage.split,
        rankings: stage.rankings.iter().map(|it| it.iter().map(node).collect()).collect(),
        size_change: stage.size_change,
    }
}
