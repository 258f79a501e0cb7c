//! `test`: makes a goal of each plunit test, and judges its search. Every test starts from the
//! program as it was loaded, with limits of its own.

use std::ops::ControlFlow;
use std::time::Duration;

use s_res_load::Test;
use s_res_report::{Body, Derive, Failure, Message, Report, Status, TestVerdict, Tested, Tests};
use s_res_solver::Solver;
use s_res_term::{
    Bindings, Budget, Goal, Molecule, Numbering, Store, Symbol, Term, Var, export, sym,
};

use crate::derive::DeriveOptions;
use crate::exception::is_refusal;
use crate::place::place;
use crate::printer::{Detail, Printer};
use crate::session::Session;

/// A `forall` gives no more cases.
const MAX_CASES: usize = 100_000;
const COMPARISONS: [&str; 4] = ["=", "==", "=:=", "=@="];

#[derive(Clone, Copy, Default)]
enum Expected {
    #[default]
    Success,
    Failure,
    Exception(Term),
    /// The comparison of the answers with a list, and whether they are taken as sets.
    Answers(Term, bool),
}

#[derive(Default)]
struct Plan {
    expected: Expected,
    /// Goals, resolved.
    conditions: Vec<Term>,
    setup: Vec<Term>,
    checks: Vec<Term>,
    generator: Option<Term>,
    time: Option<Duration>,
}

/// How a test has not passed.
struct Miss(TestVerdict, String, Option<Box<Derive>>);

fn miss(verdict: TestVerdict, reason: impl Into<String>) -> Miss {
    Miss(verdict, reason.into(), None)
}

impl Session {
    pub fn test(&mut self, detail: Detail, budget: &Budget) -> Result<Report, Failure> {
        if self.origin.tests.is_empty() {
            let hint = "put them between `:- begin_tests(name).` and `:- end_tests(name).`, here or in a .plt file";
            return Err(Message::error("there are no tests").hint(hint).into());
        }
        let all = self.origin.tests.clone();
        let tested = |test: Test| {
            let Miss(verdict, reason, search) =
                self.run_test(&test, detail, budget).err().unwrap_or(miss(TestVerdict::Passed, ""));
            let printer =
                Printer::naming(&self.text.dialect, Detail::Brief, &self.store, &test.clause.names);
            Tested {
                name: printer.brief(&self.store, self.store.args(test.clause.head)[0]),
                unit: self.store.name(test.unit).to_owned(),
                verdict,
                place: place(&self.text.source, test.clause.span),
                reason: (verdict != TestVerdict::Passed).then_some(reason),
                search: search.map(|search| *search),
            }
        };
        Ok(Body::Test(Tests { tests: all.into_iter().map(tested).collect() }).into())
    }

    fn run_test(&mut self, test: &Test, detail: Detail, budget: &Budget) -> Result<(), Miss> {
        let (plan, mut budget) = (self.plan(test)?, budget.renewed());
        budget.limits.time = [budget.limits.time, plan.time].into_iter().flatten().min();
        let mut names = test.clause.names.to_vec();
        let body = self.literals(&plan, &test.clause.body, &mut names);
        let whole = [&plan.conditions, &body].map(|goals| self.store.list(goals, Term::NIL));
        let whole = self.store.compound(sym::MINUS, &whole);
        for case in self.cases(plan.generator, whole, &names, &mut budget)? {
            let [conditions, body] = [0, 1].map(|i| self.store.items(self.store.args(case)[i]).0);
            if !conditions.is_empty()
                && self.search(conditions, &names, detail, &mut budget)?.status == Status::Failed
            {
                return Err(miss(TestVerdict::Skipped, "its condition does not hold"));
            }
            let search = self.search(body, &names, detail, &mut budget)?;
            let reason = match (plan.expected, search.status == Status::Failed) {
                (Expected::Failure, true) => continue,
                (Expected::Failure, false) => "it should have no proof, and has one",
                (_, false) => continue,
                (Expected::Success, _) => "it does not hold",
                (Expected::Exception(_), _) => "it does not raise the exception expected",
                (Expected::Answers(..), _) => "its answers are not those expected",
            };
            return Err(Miss(TestVerdict::Failed, reason.into(), Some(search.into())));
        }
        Ok(())
    }

    fn plan(&mut self, test: &Test) -> Result<Plan, Miss> {
        let own = self.store.args(test.clause.head).get(1).copied().unwrap_or(Term::NIL);
        let listed = |options| match self.store.items(options) {
            (items, Term::NIL) => items,
            _ => vec![options],
        };
        let (options, mut plan) =
            ([listed(test.unit_options), listed(own)].concat(), Plan::default());
        for option in options {
            let name = self.store.functor(option).map_or("", |it| self.store.name(it)).to_owned();
            let text = |session: &Self, term| {
                Printer::new(&session.text.dialect, Detail::Brief).brief(&session.store, term)
            };
            match (name.as_str(), &self.store.args(option).to_vec()[..]) {
                ("blocked" | "fixme", &[why]) => {
                    return Err(miss(TestVerdict::Skipped, format!("{name}: {}", text(self, why))));
                }
                ("condition", &[goal]) => plan.conditions.push(self.resolve(test.module, goal)),
                ("setup", &[goal]) => plan.setup.push(self.resolve(test.module, goal)),
                ("forall", &[goal]) => plan.generator = Some(self.resolve(test.module, goal)),
                ("true", &[goal]) => plan.checks.push(self.resolve(test.module, goal)),
                (name, [_, _]) if COMPARISONS.contains(&name) => plan.checks.push(option),
                ("fail" | "false", []) => plan.expected = Expected::Failure,
                ("throws" | "exception", &[ball]) => plan.expected = Expected::Exception(ball),
                ("error", &[formal, ref context @ ..]) if context.len() < 2 => {
                    let context =
                        context.first().copied().unwrap_or(Term::var(Var(test.clause.width())));
                    plan.expected =
                        Expected::Exception(self.store.compound(sym::ERROR, &[formal, context]));
                }
                ("all" | "set", &[test]) if self.store.args(test).len() == 2 => {
                    plan.expected = Expected::Answers(test, name == "set")
                }
                ("timeout", &[seconds]) if self.store.number_of(seconds).is_some() => {
                    plan.time = self
                        .store
                        .number_of(seconds)
                        .and_then(|it| Duration::try_from_secs_f64(it.to_float()).ok());
                }
                // No test sees what another has left behind.
                ("nondet" | "true", []) | ("cleanup", [_]) => {}
                _ => {
                    return Err(miss(
                        TestVerdict::Unknown,
                        format!("the option {} is not supported", text(self, option)),
                    ));
                }
            }
        }
        Ok(plan)
    }

    /// The goal that holds just if the test passes, unless it is expected to fail.
    fn literals(&mut self, plan: &Plan, body: &[Term], names: &mut Vec<Symbol>) -> Vec<Term> {
        let (store, cut) = (&mut self.store, Term::atom(sym::CUT));
        let [_, found, sorted, wanted] = ["_", "_Found", "_Sorted", "_Wanted"].map(|name| {
            names.push(store.symbol(name, 0));
            Term::var(Var(names.len() as u32 - 1))
        });
        let whole = store.chain(sym::AND, body).unwrap_or(Term::TRUE);
        let main = match plan.expected {
            Expected::Exception(ball) => vec![
                store.apply("catch", &[whole, found, Term::TRUE]),
                cut,
                store.apply("nonvar", &[found]),
                store.apply("subsumes_term", &[ball, found]),
            ],
            Expected::Answers(test, is_set) => {
                let (root, [template, list]) = (
                    store.functor(test).unwrap_or(sym::EQUAL),
                    [0, 1].map(|i| store.args(test)[i]),
                );
                let all = store.apply("findall", &[template, whole, found]);
                // Numbers are compared one by one.
                let same = |store: &mut Store, lists: [Term; 2]| match store.name(root) {
                    "=:=" => {
                        let test = store.atom("=:=");
                        store.apply("maplist", &[test, lists[0], lists[1]])
                    }
                    _ => store.compound(root, &lists),
                };
                match is_set {
                    false => vec![all, same(store, [found, list])],
                    true => vec![
                        all,
                        store.apply("sort", &[found, sorted]),
                        store.apply("sort", &[list, wanted]),
                        same(store, [sorted, wanted]),
                    ],
                }
            }
            _ => body.iter().copied().chain((!plan.checks.is_empty()).then_some(cut)).collect(),
        };
        let setup = plan.setup.iter().map(|&goal| store.apply("once", &[goal]));
        setup.chain(main).chain(plan.checks.iter().copied()).collect()
    }

    /// `whole` under each solution of the generator.
    fn cases(
        &mut self,
        generator: Option<Term>,
        whole: Term,
        names: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Miss> {
        let Some(generator) = generator else { return Ok(vec![whole]) };
        self.admit(Goal { body: [generator].into(), names: names.into() });
        let (mut bindings, mut cases) = (Bindings::new(&mut self.store), Vec::new());
        let goal = bindings.open(generator, names.len() as u32);
        let mut solver = Solver::new(self.text.context(), &mut bindings, goal);
        loop {
            match solver.solve(&mut bindings, budget) {
                Ok(false) => return Ok(cases),
                Ok(true) if cases.len() < MAX_CASES => {
                    let mut numbering: Numbering<_> =
                        (0..names.len() as u32).map(Molecule::slot).collect();
                    cases.push(export(&mut bindings, &[goal.with(whole)], &mut numbering).terms[0]);
                }
                _ => {
                    return Err(miss(
                        TestVerdict::Unknown,
                        "its forall does not end, or ends in an error",
                    ));
                }
            }
        }
    }

    /// A search that ends in a yes or a no.
    fn search(
        &mut self,
        body: Vec<Term>,
        names: &[Symbol],
        detail: Detail,
        budget: &mut Budget,
    ) -> Result<Derive, Miss> {
        let list = self.store.list(&body, Term::NIL);
        let (list, variables) = self.store.canonical(list);
        let blank = self.store.symbol("_", 0);
        let names =
            variables.iter().map(|var| names.get(var.index()).copied().unwrap_or(blank)).collect();
        let goal = self.admit(Goal { body: self.store.items(list).0.into(), names });
        let options = DeriveOptions { answers: Some(1), detail, ..DeriveOptions::default() };
        let found = self.derive_goal(&goal, &options, budget, &mut |_| ControlFlow::Continue(()));
        let search =
            found.map_err(|failure| miss(TestVerdict::Unknown, &failure.messages[0].text))?;
        let (verdict, reason) = match (&search.error, search.status) {
            (Some(error), _) if is_refusal(error) => (TestVerdict::Unknown, "it cannot be run"),
            (Some(_), _) => (TestVerdict::Failed, "it raises an error"),
            (_, Status::Unknown) => (TestVerdict::Unknown, "its search does not end"),
            _ => return Ok(search),
        };
        Err(Miss(verdict, reason.into(), Some(search.into())))
    }
}
