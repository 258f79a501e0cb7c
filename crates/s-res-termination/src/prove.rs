//! Searches for a certificate: stage after stage, under one set of measures after another, until no
//! path of the graph can be taken for ever.

use s_res_calls::graph::{Graph, Known, Numbers, Options};
use s_res_calls::proof::{Measure, Sizes, Stage, cyclic, recursive};
use s_res_calls::{Mode, Obstacle, Setting};
use s_res_invariant::{infer, prune};
use s_res_size::Relation;
use s_res_term::{Map, OrderedSet, Stop, Symbol};

use crate::{norms, ranking};

/// So that one set of measures cannot take all the steps of an attempt.
const STAGE_STEPS: u64 = 150_000;
const PRUNING_STEPS: u64 = 60_000;
const MAX_SPLIT: usize = 40;

#[derive(Clone, Copy)]
pub struct Detail {
    pub specialised: u8,
    pub unfolded: u8,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// Size, length and value.
    Light,
    /// More norms, pairs of measures, and finer methods.
    Full,
}

pub struct Certificate {
    pub graph: Graph,
    pub stages: Vec<Stage>,
}

/// What a proof lacks.
pub enum Gap {
    /// Nothing was found to shrink round the cycles of these predicates.
    Cycles(Vec<Symbol>),
    Obstacle(Obstacle),
    TooLarge,
}

impl Gap {
    pub(crate) fn closer(known: Option<Self>, other: Self) -> Option<Self> {
        let distance = |gap: &Self| match gap {
            Self::Cycles(predicates) => predicates.len(),
            Self::Obstacle(Obstacle::UnknownGoal) => usize::MAX - 1,
            Self::Obstacle(_) => usize::MAX - 2,
            Self::TooLarge => usize::MAX,
        };
        known.into_iter().chain([other]).min_by_key(distance)
    }
}

/// How much of the machinery a stage uses.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Method {
    Direct,
    Related,
    Split,
}

struct Prover<'g> {
    graph: &'g Graph,
    open: Vec<usize>,
    stages: Vec<Stage>,
    relations: Map<Vec<Measure>, Vec<Relation>>,
    /// How many paths were open when a stage was last tried.
    tried: Map<(Vec<Measure>, Method), usize>,
}

type Outcome = Result<Result<Certificate, Gap>, Stop>;

/// A proof that assumes as little of numbers as it can.
pub fn prove(setting: &mut Setting, mode: &Mode, detail: Detail, effort: Effort) -> Outcome {
    let norms =
        if effort == Effort::Light { norms::basic() } else { norms::all(setting, mode.predicate) };
    let Detail { specialised, unfolded } = detail;
    let with = |numbers| Options { norms: norms.clone(), specialised, unfolded, numbers };
    let plain = match graph(setting, mode, with(Numbers::Ignored))? {
        Ok(graph) if !graph.computes => return rank(setting, graph, effort),
        plain => plain,
    };
    let attempt = |setting: &mut Setting, numbers| match graph(setting, mode, with(numbers))? {
        Ok(graph) => rank(setting, graph, effort),
        Err(gap) => Ok(Err(gap)),
    };
    let given = if mode.ground.contains(&true) { Numbers::Ground } else { Numbers::Computed };
    let outcome = attempt(setting, given)?;
    if outcome.is_err() {
        return Ok(if mode.ground.contains(&false) {
            attempt(setting, Numbers::All)?.or(outcome)
        } else {
            outcome
        });
    }
    let weaker =
        setting.within(STAGE_STEPS, |setting| match plain.map(|it| rank(setting, it, effort)) {
            Ok(found @ (Ok(Ok(_)) | Err(_))) => found,
            _ => attempt(setting, Numbers::Computed),
        });
    Ok(weaker.ok().flatten().filter(Result::is_ok).unwrap_or(outcome))
}

fn graph(setting: &mut Setting, mode: &Mode, options: Options) -> Result<Result<Graph, Gap>, Stop> {
    match Graph::of(setting, mode, options) {
        Err(Obstacle::Limit(stop)) => Err(stop),
        outcome => Ok(outcome.map_err(Gap::Obstacle)),
    }
}

fn rank(setting: &mut Setting, graph: Graph, effort: Effort) -> Outcome {
    let (stages, relations, tried) = Default::default();
    let mut prover = Prover { graph: &graph, open: recursive(&graph), stages, relations, tried };
    while !prover.open.is_empty() {
        if !prover.progress(setting, effort)? {
            let goals =
                prover.open.iter().map(|&path| graph.calls[graph.paths[path].head.call].goal);
            let predicates: OrderedSet<_> =
                goals.filter_map(|goal| setting.store.functor(goal)).collect();
            return Ok(Err(Gap::Cycles(predicates.into_iter().collect())));
        }
    }
    let stages = prover.stages;
    Ok(Ok(Certificate { graph, stages }))
}

impl Prover<'_> {
    fn progress(&mut self, setting: &mut Setting, effort: Effort) -> Result<bool, Stop> {
        for (measures, method) in self.plan(effort) {
            if self.tried.insert((measures.clone(), method), self.open.len())
                == Some(self.open.len())
            {
                continue;
            }
            let steps = STAGE_STEPS + 200 * self.graph.paths.len() as u64;
            if let Some(Some((stage, left))) =
                setting.within(steps, |it| self.stage(it, measures, method))?
            {
                self.stages.push(stage);
                self.open = left;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn plan(&self, effort: Effort) -> Vec<(Vec<Measure>, Method)> {
        let graph = self.graph;
        let calls = || self.open.iter().map(|&path| &graph.calls[graph.paths[path].head.call]);
        let is_bounded = |known| calls().any(|call| call.known.iter().any(|it| it.has(known)));
        let counts = graph.options.numbers > Numbers::Ignored;
        let norms = (0..graph.options.norms.len()).filter(|&k| is_bounded(Known::rigid(k)));
        let mut alone: Vec<_> = norms.map(|k| vec![Measure::Norm(k)]).collect();
        if counts {
            alone.insert(alone.len().min(2), vec![Measure::Value]);
        }
        let [size, length] = [0, 1].map(Measure::Norm);
        let pairs = [vec![length, Measure::Value], vec![size, Measure::Value], vec![size, length]];
        let pairs = || pairs.iter().filter(|pair| counts || !pair.contains(&Measure::Value));
        let by = |method| move |measures: &Vec<Measure>| (measures.clone(), method);
        let mut plan: Vec<_> = alone.iter().take(3).map(by(Method::Direct)).collect();
        plan.extend(alone.iter().map(by(Method::Related)));
        // Where no size is bounded, relations may still show that a cycle is never reached.
        plan.push((vec![size], Method::Related));
        if effort == Effort::Full {
            plan.extend(pairs().map(by(Method::Related)));
            plan.extend(alone.iter().map(by(Method::Split)));
        }
        plan
    }

    /// A stage that leaves fewer paths open, and those paths.
    fn stage(
        &mut self,
        setting: &mut Setting,
        measures: Vec<Measure>,
        method: Method,
    ) -> Result<Option<(Stage, Vec<usize>)>, Stop> {
        let Some(sizes) = Sizes::of(setting, self.graph, &measures)? else { return Ok(None) };
        if method != Method::Direct && !self.relations.contains_key(&measures) {
            self.relations.insert(measures.clone(), infer(&sizes.system, setting.budget)?);
        }
        let relations =
            if method == Method::Direct { Vec::new() } else { self.relations[&measures].clone() };
        let split = method == Method::Split;
        if split && self.open.len() > MAX_SPLIT {
            return Ok(None);
        }
        let transitions = sizes.transitions(&relations, &self.open, split, setting.budget)?;
        let (rankings, size_change) = ranking::find(transitions, split, setting.budget)?;
        let mut stage = Stage { measures, relations: Vec::new(), split, rankings, size_change };
        let leaves = |setting: &mut Setting, relations: &[Relation]| {
            Ok::<_, Stop>(
                stage
                    .leaves(setting, &sizes, relations, &self.open)?
                    .map(|it| cyclic(self.graph, it)),
            )
        };
        let Some(left) = leaves(setting, &relations)?.filter(|it| it.len() < self.open.len())
        else {
            return Ok(None);
        };
        if !relations.is_empty() {
            let (store, context) = (&mut *setting.store, setting.context);
            stage.relations = prune(
                &sizes.system,
                relations,
                &mut setting.budget.share(PRUNING_STEPS),
                |fewer, budget| {
                    Ok(leaves(&mut Setting { store, context, budget }, fewer)?.as_ref()
                        == Some(&left))
                },
            );
        }
        Ok(Some((stage, left)))
    }
}
