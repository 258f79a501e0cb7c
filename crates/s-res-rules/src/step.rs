//! The steps of a termination proof. Each takes the rules of one cycle, and leaves rules that
//! terminate only if those do.

use std::collections::BTreeMap;

use s_res_term::{Budget, Map, Stop, Store, Symbol, Term, Var};

use crate::{Edge, Norm, Rule, edges, size_change, successors, weight};

#[derive(Clone, Debug)]
pub struct Summand {
    pub weight: u32,
    pub norm: Norm,
    /// In the rule's left side.
    pub address: Vec<u32>,
}

/// A natural number for each goal that a rule rewrites.
#[derive(Clone, Debug, Default)]
pub struct Measure {
    pub constant: u32,
    pub summands: Vec<Summand>,
}

/// Each list has one item for each rule, but for those of `Weights` and `Unfold`.
#[derive(Clone, Debug)]
pub enum Method {
    /// The subterm criterion: an argument of the head, the same for all rules of a predicate. It
    /// never grows, and the rules that pass on a proper subterm of it go.
    Argument(Vec<u32>),
    /// The addresses whose sizes are compared. All rules go.
    SizeChange(Vec<Vec<Vec<u32>>>),
    /// The measure never grows, and the rules after which it always shrinks go.
    Ranking(Vec<Measure>),
    /// The weight of the whole goal never grows, and the rules that make it lighter go.
    Weights(BTreeMap<Symbol, u32>),
    /// The rules at these ascending positions are each replaced by their compositions with all that may follow.
    Unfold(Vec<usize>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Unproved {
    Invalid,
    Limit(Stop),
}

impl From<Stop> for Unproved {
    fn from(stop: Stop) -> Self {
        Self::Limit(stop)
    }
}

#[derive(Default)]
pub struct Remainder {
    /// Positions in the given rules.
    pub kept: Vec<usize>,
    /// New rules, each with the positions of the two that it composes, in ascending order of those.
    pub composed: Vec<(usize, usize, Rule)>,
}

impl Method {
    pub fn apply(
        &self,
        store: &mut Store,
        rules: &[Rule],
        budget: &mut Budget,
    ) -> Result<Remainder, Unproved> {
        let fits = |length: usize| (length == rules.len()).then_some(()).ok_or(Unproved::Invalid);
        let removed = match self {
            Self::Argument(arguments) => {
                fits(arguments.len())?;
                shrinking_argument(store, rules, arguments)
            }
            Self::SizeChange(positions) => {
                fits(positions.len())?;
                let edges = edges(store, rules, budget)?;
                let exist = rules.iter().zip(positions).all(|(rule, own)| {
                    own.iter().all(|address| store.subtree(rule.lhs, address).is_some())
                });
                size_change::terminates(store, &edges, positions, budget)?;
                exist.then(|| vec![true; rules.len()])
            }
            Self::Ranking(measures) => {
                fits(measures.len())?;
                let edges = edges(store, rules, budget)?;
                shrinking_measure(store, rules, &edges, measures)
            }
            Self::Weights(weights) => weight::lightening(store, rules, weights),
            Self::Unfold(chosen) => return unfold(store, rules, chosen, budget),
        };
        let removed = removed.ok_or(Unproved::Invalid)?;
        Ok(Remainder {
            kept: (0..rules.len()).filter(|&i| !removed[i]).collect(),
            composed: Vec::new(),
        })
    }
}

impl Rule {
    /// `Some(properly)` if argument `to` of the right side is a subterm of argument `from` of the left.
    pub fn passes_subterm(&self, store: &Store, from: u32, to: u32) -> Option<bool> {
        let (whole, part) = (store.subtree(self.lhs, &[from])?, store.subtree(self.rhs, &[to])?);
        (whole == part || store.subterms(whole).contains(&part)).then_some(whole != part)
    }
}

fn shrinking_argument(store: &Store, rules: &[Rule], arguments: &[u32]) -> Option<Vec<bool>> {
    let mut of_predicate = Map::default();
    for (rule, &argument) in rules.iter().zip(arguments) {
        (*of_predicate.entry(store.functor(rule.lhs)?).or_insert(argument) == argument)
            .then_some(())?;
    }
    let shrinks = |(rule, &from): (&Rule, &u32)| {
        rule.passes_subterm(store, from, *of_predicate.get(&store.functor(rule.rhs)?)?)
    };
    rules.iter().zip(arguments).map(shrinks).collect()
}

/// The coefficient of each norm of each variable, and under `None` the constant.
type Sum = Map<Option<(Var, Norm)>, i128>;

impl Measure {
    fn add_to(
        &self,
        sum: &mut Sum,
        sign: i128,
        store: &Store,
        goal: Term,
        bound: u32,
    ) -> Option<()> {
        *sum.entry(None).or_default() += sign * i128::from(self.constant);
        for Summand { weight, norm, address } in &self.summands {
            let linear = norm.of(store, store.subtree(goal, address)?, bound)?;
            let variables =
                linear.coefficients.iter().map(|(&var, &count)| (Some((var, *norm)), count));
            for (key, count) in variables.chain([(None, linear.constant)]) {
                let total = sum.entry(key).or_default();
                *total = total.checked_add(sign * i128::from(*weight) * i128::from(count))?;
            }
        }
        Some(())
    }
}

fn shrinking_measure(
    store: &Store,
    rules: &[Rule],
    edges: &[Edge],
    measures: &[Measure],
) -> Option<Vec<bool>> {
    let exists = |(rule, measure): (&Rule, &Measure)| {
        measure.summands.iter().all(|s| store.subtree(rule.lhs, &s.address).is_some())
    };
    let mut removed = rules.iter().zip(measures).all(exists).then(|| vec![true; rules.len()])?;
    for edge in edges {
        let mut difference = Sum::default();
        measures[edge.from].add_to(&mut difference, 1, store, edge.before, edge.bound)?;
        measures[edge.to].add_to(&mut difference, -1, store, edge.after, edge.bound)?;
        difference.values().all(|&coefficient| coefficient >= 0).then_some(())?;
        removed[edge.from] &= difference[&None] > 0;
    }
    Some(removed)
}

fn unfold(
    store: &mut Store,
    rules: &[Rule],
    chosen: &[usize],
    budget: &mut Budget,
) -> Result<Remainder, Unproved> {
    let (successors, mut remainder) = (successors(store, rules, budget)?, Remainder::default());
    for (first, following) in successors.into_iter().enumerate() {
        if chosen.binary_search(&first).is_err() {
            remainder.kept.push(first);
            continue;
        }
        for second in following {
            budget.spend(4, || store.bytes())?;
            remainder.composed.extend(
                rules[first].then(store, &rules[second]).map(|both| (first, second, both.rule)),
            );
        }
    }
    Ok(remainder)
}
