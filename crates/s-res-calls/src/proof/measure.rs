//! The graph of calls as clauses over integers. A path stands for its ground instances; a size that
//! is bounded when a call is made is the same in all of them.

use s_res_size::{Atom, Constraint, Linear, Norm, Rule, System, is_impossible};
use s_res_term::{Budget, Map, OrderedSet, Stop, Store, Term, sym};

use super::value::{self, Cases};
use crate::Setting;
use crate::graph::{Call, Fact, Graph, Instance, Known, Link, Path};

/// Past this many cases of one path, further disjunctions are not used.
const MAX_CASES: usize = 24;
const MAX_MEASURES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Measure {
    /// By its position in the graph's options.
    Norm(usize),
    /// The value of an integer expression.
    Value,
}

pub struct Sizes {
    /// Predicate `2 * c` relates all sizes in the answers of call `c`. Predicate `2 * c + 1` relates
    /// those that are bounded when it is made.
    pub system: System,
    /// For each rule that makes a call, the path that it is a case of.
    pub paths: Vec<Option<usize>>,
}

/// The sizes of the terms of one path.
struct Measurer<'a> {
    store: &'a Store,
    graph: &'a Graph,
    measures: &'a [Measure],
    unknowns: OrderedSet<(Measure, Term)>,
    values: Map<Term, Linear>,
    /// What is known of the functions that are not linear.
    bounds: Vec<Cases>,
}

impl Measure {
    /// Each of `measures` of each variable of `call`; or only those that are `bounded` when it is made.
    pub fn dimensions(call: &Call, measures: &[Self], bounded: bool) -> Vec<(usize, Self)> {
        let all = (0..call.known.len()).flat_map(|i| measures.iter().map(move |&m| (i, m)));
        let is_bounded = |&(i, measure): &(usize, Self)| match measure {
            Self::Norm(k) => call.known[i].has(Known::rigid(k)),
            Self::Value => call.known[i].has(Known::INTEGRAL),
        };
        all.filter(|dimension| !bounded || is_bounded(dimension)).collect()
    }
}

impl Sizes {
    /// `None` if these are no measures of the graph.
    pub fn of(
        setting: &mut Setting,
        graph: &Graph,
        measures: &[Measure],
    ) -> Result<Option<Self>, Stop> {
        let exists =
            |m: &Measure| !matches!(m, Measure::Norm(k) if *k >= graph.options.norms.len());
        if measures.len() > MAX_MEASURES || !measures.iter().all(exists) {
            return Ok(None);
        }
        let arities = |call| [false, true].map(|it| Measure::dimensions(call, measures, it).len());
        let arities: Vec<_> = graph.calls.iter().flat_map(arities).collect();
        let mut rules = OrderedSet::from_iter([(query(&graph.calls[0], measures), None)]);
        for (number, path) in graph.paths.iter().enumerate() {
            setting.spend(2 + 2 * path.answered.len() as u64)?;
            let (store, (unknowns, values, bounds)) = (&*setting.store, Default::default());
            let measurer = Measurer { store, graph, measures, unknowns, values, bounds };
            let origin = path.next.as_ref().map(|_| number);
            rules.extend(measurer.rules(path, setting.budget)?.into_iter().map(|it| (it, origin)));
        }
        let (rules, paths) = rules.into_iter().unzip();
        Ok(Some(Self { system: System { arities, rules }, paths }))
    }
}

/// That the first call is made with any sizes.
fn query(call: &Call, measures: &[Measure]) -> Rule {
    let dimensions = Measure::dimensions(call, measures, true);
    let arguments = (0..dimensions.len()).map(Linear::variable).collect();
    let constraints = natural(dimensions.into_iter().map(|it| it.1));
    Rule { head: Atom { predicate: 1, arguments }, body: Vec::new(), constraints }
}

/// That no variable is negative which stands for a norm.
fn natural(measures: impl Iterator<Item = Measure>) -> Vec<Constraint> {
    let norms = measures.enumerate().filter(|it| it.1 != Measure::Value);
    norms.map(|(i, _)| Constraint::not_negative(Linear::variable(i))).collect()
}

impl Measurer<'_> {
    fn rules(mut self, path: &Path, budget: &mut Budget) -> Result<Vec<Rule>, Stop> {
        let caller = path.next.as_ref().map(|_| self.atom(&path.head, true));
        let head = self.atom(path.next.as_ref().unwrap_or(&path.head), caller.is_some());
        let body: Vec<_> =
            caller.into_iter().chain(path.answered.iter().map(|it| self.atom(it, false))).collect();
        let mut choices: Vec<_> = path.facts.iter().filter_map(|fact| self.fact(fact)).collect();
        choices.append(&mut self.bounds);
        choices.sort_by_key(|cases| cases.len() > 1);
        let mut cases = vec![natural(self.unknowns.iter().map(|it| it.0))];
        for choice in choices {
            let mut finer = Vec::new();
            for both in cases.iter().flat_map(|a| choice.iter().map(move |b| [&a[..], b].concat()))
            {
                finer.extend((!is_impossible(&both, budget)?).then_some(both));
            }
            if finer.len() <= MAX_CASES {
                cases = finer;
            }
        }
        let rule = |constraints| Rule { head: head.clone(), body: body.clone(), constraints };
        Ok(cases.into_iter().map(rule).collect())
    }

    fn atom(&mut self, instance: &Instance, bounded: bool) -> Atom {
        let dimensions =
            Measure::dimensions(&self.graph.calls[instance.call], self.measures, bounded);
        let arguments =
            dimensions.into_iter().map(|(i, m)| self.size(m, instance.terms[i])).collect();
        Atom { predicate: 2 * instance.call + usize::from(bounded), arguments }
    }

    fn unknown(&mut self, measure: Measure, term: Term) -> Linear {
        Linear::variable(self.unknowns.insert_full((measure, term)).0)
    }

    fn size(&mut self, measure: Measure, term: Term) -> Linear {
        let Measure::Norm(k) = measure else { return self.value(term) };
        let variable = |var| self.unknowns.insert_full((measure, Term::var(var))).0;
        let size = self.graph.options.norms[k].of(self.store, &[term], variable).remove(0);
        size.unwrap_or_else(|| self.unknown(measure, term))
    }

    fn value(&mut self, term: Term) -> Linear {
        let store = self.store;
        let is_function = |term| store.functor(term) != Some(sym::CONS);
        for part in store.post_order(&[term], is_function) {
            if self.values.contains_key(&part) {
                continue;
            }
            let known = store.args(part).iter().map(|arg| self.values.get(arg).cloned());
            let arguments = known.collect::<Option<Vec<_>>>().unwrap_or_default();
            let value = value::linear(store, part, &arguments).unwrap_or_else(|| {
                let unknown = self.unknown(Measure::Value, part);
                let name = store.functor(part).map_or("", |symbol| store.name(symbol));
                self.bounds.extend(value::bounds(name, &arguments, &unknown));
                unknown
            });
            self.values.insert(part, value);
        }
        self.values.get(&term).cloned().unwrap_or_else(|| self.unknown(Measure::Value, term))
    }

    fn measure_of(&self, wanted: &Norm) -> Option<Measure> {
        let is_it =
            |m: &Measure| matches!(m, Measure::Norm(k) if self.graph.options.norms[*k] == *wanted);
        self.measures.iter().copied().find(is_it)
    }

    fn fact(&mut self, fact: &Fact) -> Option<Cases> {
        let has_values = self.measures.contains(&Measure::Value);
        match *fact {
            Fact::AnyOf(ref comparisons) if has_values => {
                let mut cases = Vec::new();
                for it in comparisons {
                    let (left, right) = (self.value(it.left), self.value(it.right));
                    cases.extend(
                        value::ordered(&left, it.orders, &right)?.into_iter().map(|c| vec![c]),
                    );
                }
                Some(cases)
            }
            Fact::Sizes(Link::Length, [number, list]) if has_values => {
                let (number, measure) = (self.value(number), self.measure_of(&Norm::length()));
                let equal = measure.and_then(|it| number.minus(&self.size(it, list)));
                let known = equal.map_or(Constraint::not_negative(number), Constraint::zero);
                Some(vec![vec![known]])
            }
            Fact::Sizes(Link::Selection, terms) => {
                self.within(&[Norm::Size, Norm::length()], terms, 0)
            }
            Fact::Sizes(Link::Argument, terms) => self.within(&[Norm::Size], terms, 1),
            _ => None,
        }
    }

    fn within(&mut self, norms: &[Norm], [part, whole]: [Term; 2], gap: i64) -> Option<Cases> {
        let measures: Vec<_> = norms.iter().filter_map(|norm| self.measure_of(norm)).collect();
        let smaller = |m| Constraint::exceeds(&self.size(m, whole), &self.size(m, part), gap);
        Some(vec![measures.into_iter().map(smaller).collect::<Option<_>>()?])
    }
}
