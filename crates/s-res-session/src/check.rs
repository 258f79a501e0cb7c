//! `check`: words a verdict and its evidence.

use s_res_productivity::{Certificate, Loop, Verdict, Witness, check};
use s_res_report as report;
use s_res_report::{Call, Checked, Evidence, Failure, LoopStep};
use s_res_rules::{Method, Norm, Recurrence, Rule};
use s_res_term::{Budget, Goal, Map, OrderedSet, Set, Store, Symbol, Term, Var, matcher};

use crate::loaded::{Loaded, relation_name};
use crate::printer::{Detail, Printer};
use crate::session::Session;
use crate::shrinking;
use crate::stop::stop;

impl Session {
    pub fn check(&mut self, goal: Option<&str>, budget: &mut Budget) -> Result<Checked, Failure> {
        let parsed = goal.map(|text| self.goal(text)).transpose()?;
        self.warn_of_changes();
        let checked = self.check_goal(parsed.as_ref(), budget)?;
        Ok(Checked { goal: goal.map(str::to_owned), ..checked })
    }

    pub(crate) fn check_goal(
        &mut self,
        goal: Option<&Goal>,
        budget: &mut Budget,
    ) -> Result<Checked, Failure> {
        let (store, loaded) = (&mut self.store, &self.text);
        let mut checked = Checked::unread(loaded.source.name().to_owned(), Vec::new());
        let (verdict, rules) = match check(store, loaded.context(), goal, budget) {
            Ok(found) => found,
            Err(limit) => {
                let cause = stop(limit).advice().unwrap_or_default().to_owned();
                return Ok(Checked {
                    evidence: Some(Evidence::Undecided { components: Vec::new(), cause }),
                    ..checked
                });
            }
        };
        let mut wording =
            Wording { store, loaded, printer: Printer::lettered(&loaded.dialect, Detail::Whole) };
        let (verdict, evidence, guilty) = match verdict {
            Verdict::Productive(certificates) => {
                checked.recursion =
                    shrinking::explain(wording.store, loaded, &rules, &certificates)
                        .into_iter()
                        .collect();
                let components = certificates
                    .iter()
                    .map(|certificate| wording.certificate(certificate))
                    .collect();
                (report::Verdict::Productive, Evidence::Certificate { components }, Vec::new())
            }
            Verdict::NonProductive(Witness::Loop(found)) => (
                report::Verdict::NonProductive,
                wording.looping(&found),
                found.steps.iter().map(|step| step.0).collect(),
            ),
            Verdict::NonProductive(Witness::Recurrence(found)) => (
                report::Verdict::NonProductive,
                wording.recurrence(&found),
                found.cases.iter().map(|case| case.rule).collect(),
            ),
            Verdict::Hidden(rule) => (report::Verdict::Unknown, wording.hidden(rule), vec![rule]),
            Verdict::Unknown(components) => {
                (report::Verdict::Unknown, wording.undecided(&components), components.concat())
            }
        };
        let calls = wording.calls(&rules, guilty.into_iter().collect());
        wording.printer.check()?;
        Ok(Checked { verdict, evidence: Some(evidence), calls, ..checked })
    }
}

struct Wording<'a> {
    store: &'a mut Store,
    loaded: &'a Loaded,
    printer: Printer<'a>,
}

impl Wording<'_> {
    fn calls(&self, rules: &[Rule], guilty: Set<Rule>) -> Vec<Call> {
        let (mut pairs, mut calls) =
            (OrderedSet::<[Option<Symbol>; 2]>::default(), Vec::<Call>::new());
        for rule in rules.iter().filter(|rule| rule.clause.is_some() || guilty.contains(rule)) {
            let (position, is_new) =
                pairs.insert_full([rule.lhs, rule.rhs].map(|side| self.store.relation(side)));
            if is_new {
                let [from, to] =
                    [rule.lhs, rule.rhs].map(|side| relation_name(self.store, self.loaded, side));
                calls.push(Call { from, to, clauses: Vec::new(), guilty: false });
            }
            let call = &mut calls[position];
            call.clauses.extend(rule.clause.filter(|clause| call.clauses.last() != Some(clause)));
            call.guilty |= guilty.contains(rule);
        }
        calls
    }

    fn certificate(&self, certificate: &Certificate) -> report::Certificate {
        let text = |term| self.printer.term(self.store, term);
        let rule = |rule: &Rule| report::Rule {
            clause: rule.clause,
            head: text(rule.lhs),
            literal: text(rule.rhs),
        };
        let steps = certificate.steps.iter().map(|step| report::Step {
            rules: step.rules.clone(),
            method: self.method(&step.method),
        });
        report::Certificate {
            rules: certificate.rules[..certificate.own].iter().map(rule).collect(),
            steps: steps.collect(),
        }
    }

    fn method(&self, method: &Method) -> report::Method {
        let parts = |symbol| (self.store.name(symbol).to_owned(), self.store.arity(symbol) as u32);
        let summand = |summand: &s_res_rules::Summand| {
            let norm = match summand.norm {
                Norm::Size => report::Norm::Size,
                Norm::Count(symbol) => {
                    report::Norm::Count { name: parts(symbol).0, arity: parts(symbol).1 }
                }
                Norm::Spine(symbol, argument) => {
                    report::Norm::Spine { name: parts(symbol).0, arity: parts(symbol).1, argument }
                }
            };
            report::Summand { weight: summand.weight, address: summand.address.clone(), norm }
        };
        match method {
            Method::Argument(arguments) => {
                report::Method::Argument { arguments: arguments.clone() }
            }
            Method::SizeChange(positions) => {
                report::Method::SizeChange { positions: positions.clone() }
            }
            Method::Unfold(unfolded) => report::Method::Unfold { unfolded: unfolded.clone() },
            Method::Weights(weights) => {
                let weight = |(&symbol, &weight)| {
                    let (name, arity) = parts(symbol);
                    report::Weight { name, arity, weight }
                };
                report::Method::Weights { weights: weights.iter().map(weight).collect() }
            }
            Method::Ranking(measures) => {
                let measure = |m: &s_res_rules::Measure| report::Measure {
                    constant: m.constant,
                    summands: m.summands.iter().map(summand).collect(),
                };
                report::Method::Ranking { measures: measures.iter().map(measure).collect() }
            }
        }
    }

    fn step(&self, rule: &Rule, atom: Term) -> LoopStep {
        LoopStep {
            clause: rule.clause,
            place: rule.clause.map(|clause| self.loaded.place_of(clause)),
            atom: self.printer.term(self.store, atom),
        }
    }

    /// Names variables as the clause of `rule` does, where they stand for one of its variables in
    /// `goal` or `next`. A body-only variable gets a counter, as in a rewriting tree.
    fn adopt_names(&mut self, rule: &Rule, goal: Term, next: Term, taken: &mut Map<String, u32>) {
        let clause = rule.clause.map(|id| self.loaded.program.clause(id));
        let own = clause.and_then(|clause| {
            let literals = s_res_body::called_literals(
                self.store,
                self.loaded.context(),
                &clause.body,
                clause.width(),
            );
            let literal = literals.into_iter().find(|&literal| {
                Rule::new(self.store, clause.head, literal, rule.clause) == *rule
            })?;
            let [general, instance] = [[clause.head, literal], [goal, next]]
                .map(|pair| self.store.list(&pair, Term::NIL));
            Some((clause, matcher(self.store, general, instance).ok()?, general))
        });
        let mut stems = Map::default();
        if let Some((clause, images, general)) = own {
            for var in self.store.variables(&[general]) {
                let name = clause
                    .names
                    .get(var.index())
                    .map(|&name| self.store.name(name))
                    .filter(|&name| name != "_");
                self.store
                    .variables(&[images.get(var)])
                    .into_iter()
                    .for_each(|inner| _ = stems.entry(inner).or_insert(name));
            }
        }
        let (in_goal, default) = (
            self.store.variables(&[goal]),
            Printer::lettered(&self.loaded.dialect, Detail::Whole).name(Var(21)).into_owned(),
        );
        for var in self
            .store
            .variables(&[goal, next])
            .into_iter()
            .filter(|var| !self.printer.names.contains_key(var))
            .collect::<Vec<_>>()
        {
            let stem = stems.get(&var).copied().flatten().unwrap_or(&default);
            let mut name = in_goal.contains(&var).then(|| stem.to_owned());
            while name.as_ref().is_none_or(|name| taken.contains_key(name) || name.starts_with('_'))
            {
                let counter = taken.entry(stem.to_owned() + "#").or_default();
                *counter += 1;
                name = Some(format!(
                    "{}{counter}",
                    if stem.starts_with('_') { &default } else { stem }
                ));
            }
            taken.extend(name.clone().map(|name| (name, 0)));
            self.printer.names.extend(name.map(|name| (var, name)));
        }
    }

    fn looping(&mut self, found: &Loop) -> Evidence {
        self.printer.names.clear();
        let (mut last, mut taken, mut steps) = (found.goal, Map::default(), Vec::new());
        for (rule, atom) in &found.steps {
            self.adopt_names(rule, last, *atom, &mut taken);
            steps.push(self.step(rule, *atom));
            last = *atom;
        }
        let own = self.store.width(found.goal);
        let restarts = self.store.variables(&[last]).into_iter().find(|var| var.0 >= own);
        let sizes = self.store.sizes(&[found.goal, last]);
        let cause = match restarts {
            Some(var) => format!(
                "a body-only variable restarts the recursion: {} is new each time round, and no argument shrinks",
                self.printer.name(var)
            ),
            None if sizes[&last] > sizes[&found.goal] => {
                "no argument shrinks: the goal grows each time round".to_owned()
            }
            None => "no argument shrinks".to_owned(),
        };
        Evidence::Loop { goal: self.printer.term(self.store, found.goal), steps, cause }
    }

    fn recurrence(&mut self, found: &Recurrence) -> Evidence {
        let text = |wording: &Self, term| wording.printer.term(wording.store, term);
        let counters = found
            .counters
            .iter()
            .map(|counter| report::Counter {
                base: text(self, counter.base),
                context: text(self, counter.context),
            })
            .collect();
        let mut cases = Vec::new();
        for case in &found.cases {
            let next = case
                .goals
                .rewritten(self.store, &case.rule)
                .map_or(case.goals.term, |next| next.term);
            let typed = (0..).map(Var).zip(&case.goals.counters).filter_map(|(var, &counter)| {
                Some((self.printer.name(var).into_owned(), counter?))
            });
            cases.push(report::Case {
                pattern: text(self, case.goals.term),
                counters: typed.collect(),
                step: self.step(&case.rule, next),
            });
        }
        let first = &found.cases[0].goals;
        let goal = self.store.map_variables(first.term, |var| {
            first.counters[var.index()].map_or(Term::var(var), |i| found.counters[i].base)
        });
        let cause = "one rule counts an argument down and another refills it, so rewriting goes on without repeating a goal".to_owned();
        Evidence::Recurrence { goal: text(self, goal), counters, cases, cause }
    }

    fn hidden(&self, rule: Rule) -> Evidence {
        let [caller, callee] =
            [rule.lhs, rule.rhs].map(|side| relation_name(self.store, self.loaded, side));
        let cause = match self.loaded.context().meaning_of(self.store, rule.rhs) {
            s_res_builtin::Meaning::Lacking => {
                format!("{callee} runs code that s-res lacks or did not load")
            }
            _ => format!(
                "{callee} may build any goal, and a clause with a variable for its head applies to all"
            ),
        };
        Evidence::Undecided { components: vec![Vec::from_iter(rule.clause.map(|_| caller))], cause }
    }

    fn undecided(&self, components: &[Vec<Rule>]) -> Evidence {
        let names = |rules: &Vec<Rule>| {
            let own = rules
                .iter()
                .filter(|rule| rule.clause.is_some())
                .map(|rule| relation_name(self.store, self.loaded, rule.lhs));
            own.collect::<OrderedSet<_>>().into_iter().collect()
        };
        let cause = match components.iter().flatten().any(|rule| rule.clause.is_none()) {
            true => {
                "a meta-call may stand for any goal, and no measure was found that shrinks for all of them"
            }
            false => "no measure that shrinks was found, and no infinite rewriting either",
        };
        Evidence::Undecided {
            components: components.iter().map(names).collect(),
            cause: cause.to_owned(),
        }
    }
}
