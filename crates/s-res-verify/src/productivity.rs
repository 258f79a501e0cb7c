//! Certificates and witnesses of `check`.

use std::path::Path;

use s_res_report as report;
use s_res_report::{Evidence, Verdict};
use s_res_rules::{
    Case, Counter, Measure, Method, Norm, Recurrence, Rule, Rules, Summand, Typed, Unproved,
    cycles, rules_of,
};
use s_res_syntax::Scope;
use s_res_term::{Map, Set, Term, subsumes};

use crate::objection::{Checked, Objection, require, short, unreadable, wrong};
use crate::verifier::Verifier;

impl Verifier<'_> {
    pub(crate) fn check(&mut self, check: &report::Check, file: &str) {
        let by_name = |result: &&report::Checked| {
            Path::new(&result.file).file_name() == Path::new(file).file_name()
        };
        let namesakes: Vec<_> = check.results.iter().filter(by_name).collect();
        let result = match (&check.results[..], &namesakes[..]) {
            ([only], _) | (_, &[only]) => Some(only),
            _ => check.results.iter().find(|result| Path::new(&result.file) == Path::new(file)),
        };
        match result {
            Some(result) => {
                let outcome = self.verdict(result);
                let what = if result.verdict == Verdict::Productive {
                    "productive"
                } else {
                    "not productive"
                };
                let scope = result
                    .goal
                    .as_ref()
                    .map_or(String::new(), |goal| format!(" from {}", short(goal)));
                self.record(
                    if result.verdict == Verdict::Unknown {
                        "the verdict".into()
                    } else {
                        format!("the program is {what}{scope}")
                    },
                    outcome,
                );
            }
            None => {
                self.findings.unchecked.push(format!("the report has no one result for {file}"))
            }
        }
    }

    pub(crate) fn verdict(&mut self, result: &report::Checked) -> Checked {
        let read = |text: &String| {
            self.context
                .dialect
                .read_goal(self.store, text)
                .map_err(|error| unreadable(text, &error))
        };
        let goal = result.goal.as_ref().map(read).transpose()?;
        let Rules { all: rules, blind_spot } = rules_of(self.store, self.context, goal.as_ref());
        match (result.verdict, &result.evidence) {
            (Verdict::Unknown, _) => Err(Objection::Unchecked("unknown has no evidence".into())),
            (Verdict::Productive, Some(Evidence::Certificate { components })) => {
                self.certificates(&rules, components)?;
                let unseen = "the program calls goals whose clauses cannot be seen";
                blind_spot.map_or(Ok(()), |_| Err(Objection::Unchecked(unseen.into())))
            }
            (Verdict::NonProductive, Some(Evidence::Loop { goal, steps, .. })) => {
                self.witness(&rules, goal, steps)
            }
            (Verdict::NonProductive, Some(Evidence::Recurrence { counters, cases, .. })) => {
                self.recurrence(&rules, counters, cases)
            }
            _ => Err(wrong("the evidence does not fit the verdict")),
        }
    }

    fn certificates(&mut self, rules: &[Rule], certificates: &[report::Certificate]) -> Checked {
        let mut open = Set::default();
        for members in cycles(self.store, rules, self.budget)? {
            open.insert(sorted(members.into_iter().map(|i| rules[i])));
        }
        for certificate in certificates {
            let mut stated = Vec::new();
            for rule in &certificate.rules {
                let scope = &mut Scope::default();
                let (head, literal) =
                    (self.literal(&rule.head, scope)?, self.literal(&rule.literal, scope)?);
                stated.push(Rule::new(self.store, head, literal, rule.clause));
            }
            let first =
                || certificate.rules.first().map_or(String::new(), |rule| short(&rule.head));
            if !open.remove(&sorted(stated.iter().copied())) {
                let reason = format!(
                    "the rules stated for {} are not those of a cycle of the program",
                    first()
                );
                // An earlier release had other rules for the built-ins.
                let has_builtin = stated.iter().any(|rule| rule.clause.is_none());
                return Err(if has_builtin { Objection::Unchecked(reason) } else { wrong(reason) });
            }
            self.steps(stated, &certificate.steps).map_err(|objection| match objection {
                Objection::Wrong(reason) => wrong(format!("for {}, {reason}", first())),
                unchecked => unchecked,
            })?;
        }
        let clause = open.iter().flatten().filter_map(|rule| rule.2).min();
        require(open.is_empty(), || {
            format!(
                "no certificate covers the cycle through {}",
                clause.map_or("a built-in".into(), |id| format!("clause {id}"))
            )
        })
    }

    fn steps(&mut self, mut rules: Vec<Rule>, steps: &[report::Step]) -> Checked {
        let mut open = Set::from_iter([(0..rules.len()).collect::<Vec<_>>()]);
        for (number, step) in steps.iter().enumerate() {
            require(open.remove(&step.rules), || {
                format!("step {number} is about no cycle that is left")
            })?;
            let cycle: Vec<_> = step.rules.iter().map(|&i| rules[i]).collect();
            let remainder = self
                .method(&step.method)
                .apply(self.store, &cycle, self.budget)
                .map_err(|unproved| match unproved {
                    Unproved::Invalid => wrong(format!("step {number} does not hold")),
                    Unproved::Limit(stop) => stop.into(),
                })?;
            let left: Vec<_> = remainder
                .kept
                .iter()
                .map(|&i| step.rules[i])
                .chain((rules.len()..).take(remainder.composed.len()))
                .collect();
            rules.extend(remainder.composed.into_iter().map(|(_, _, rule)| rule));
            let found = cycles(
                self.store,
                &left.iter().map(|&i| rules[i]).collect::<Vec<_>>(),
                self.budget,
            )?;
            open.extend(
                found.into_iter().map(|members| members.into_iter().map(|i| left[i]).collect()),
            );
        }
        require(open.is_empty(), || "the steps leave a cycle".into())
    }

    fn method(&mut self, method: &report::Method) -> Method {
        let mut summand = |summand: &report::Summand| {
            let norm = match &summand.norm {
                report::Norm::Size => Norm::Size,
                report::Norm::Count { name, arity } => {
                    Norm::Count(self.store.symbol(name, *arity as usize))
                }
                report::Norm::Spine { name, arity, argument } => {
                    Norm::Spine(self.store.symbol(name, *arity as usize), *argument)
                }
            };
            Summand { weight: summand.weight, norm, address: summand.address.clone() }
        };
        match method {
            report::Method::Argument { arguments } => Method::Argument(arguments.clone()),
            report::Method::SizeChange { positions } => Method::SizeChange(positions.clone()),
            report::Method::Unfold { unfolded } => Method::Unfold(unfolded.clone()),
            report::Method::Weights { weights } => Method::Weights(
                weights
                    .iter()
                    .map(|w| (self.store.symbol(&w.name, w.arity as usize), w.weight))
                    .collect(),
            ),
            report::Method::Ranking { measures } => Method::Ranking(
                measures
                    .iter()
                    .map(|m| Measure {
                        constant: m.constant,
                        summands: m.summands.iter().map(&mut summand).collect(),
                    })
                    .collect(),
            ),
        }
    }

    /// The rule that takes `from` to the step's atom, and that atom.
    fn rewriting(
        &mut self,
        rules: &Map<Option<u32>, Vec<Rule>>,
        from: Term,
        step: &report::LoopStep,
        scope: &mut Scope,
    ) -> Checked<(Rule, Term)> {
        let mut fresh = scope.names().len() as u32;
        let to = self.literal(&step.atom, scope)?;
        let stated = Rule::new(self.store, from, to, None);
        let gives = |rule: &&Rule| {
            rule.rewrite(self.store, from, &mut fresh)
                .is_some_and(|actual| Rule::new(self.store, from, actual, None) == stated)
        };
        let rule = rules.get(&step.clause).into_iter().flatten().find(gives);
        Ok((
            *rule.ok_or_else(|| {
                wrong(format!("the clause stated does not rewrite to {}", short(&step.atom)))
            })?,
            to,
        ))
    }

    fn witness(&mut self, rules: &[Rule], goal: &str, steps: &[report::LoopStep]) -> Checked {
        let (rules, scope) = (by_clause(rules), &mut Scope::default());
        let goal = self.literal(goal, scope)?;
        let last = steps.iter().try_fold(goal, |atom, step| {
            self.rewriting(&rules, atom, step, scope).map(|(_, next)| next)
        })?;
        require(!steps.is_empty() && subsumes(self.store, goal, last), || {
            "the steps do not end in an instance of the goal".into()
        })
    }

    fn recurrence(
        &mut self,
        rules: &[Rule],
        counters: &[report::Counter],
        cases: &[report::Case],
    ) -> Checked {
        let (rules, mut recurrence) =
            (by_clause(rules), Recurrence { counters: Vec::new(), cases: Vec::new() });
        for counter in counters {
            let (base, context) = (
                self.term(&counter.base, &mut Scope::default())?,
                self.term(&counter.context, &mut Scope::default())?,
            );
            recurrence.counters.push(Counter { base, context });
        }
        for case in cases {
            let scope = &mut Scope::default();
            let term = self.literal(&case.pattern, scope)?;
            let counters = scope
                .names()
                .iter()
                .map(|&name| case.counters.get(self.store.name(name)).copied())
                .collect();
            recurrence.cases.push(Case {
                goals: Typed { term, counters },
                rule: self.rewriting(&rules, term, &case.step, scope)?.0,
            });
        }
        require(recurrence.holds(self.store, self.budget)?, || {
            "some goal of the cases rewrites to one outside them".into()
        })
    }
}

fn sorted(rules: impl Iterator<Item = Rule>) -> Vec<(Term, Term, Option<u32>)> {
    let mut keys: Vec<_> = rules.map(|rule| (rule.lhs, rule.rhs, rule.clause)).collect();
    keys.sort_unstable();
    keys
}

fn by_clause(rules: &[Rule]) -> Map<Option<u32>, Vec<Rule>> {
    let mut groups = Map::<_, Vec<_>>::default();
    rules.iter().for_each(|&rule| groups.entry(rule.clause).or_default().push(rule));
    groups
}
