use std::ops::ControlFlow;
use std::path::Path;

use s_res_report::{Body, Check, Checked, Derive, Model, Report, Status, Verify};
use s_res_session::{Budget, DeriveOptions, ModelOptions, Progress, Session, Source, Syntax};

/// Limits are in steps, so that a test goes the same way on every machine.
pub const STEPS: u64 = 3_000_000;

pub struct Program {
    pub session: Session,
    pub steps: u64,
    /// What the last search printed.
    pub printed: String,
    pub checks_proofs: bool,
}

pub fn prolog(text: &str) -> Program {
    Program::new(text, Syntax::Prolog)
}

pub fn fixture_text(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures");
    std::fs::read_to_string(folder.join(name)).unwrap()
}

pub fn fixture(name: &str) -> Program {
    Program::new(&fixture_text(name), Syntax::of_path(Path::new(name)).unwrap())
}

pub fn all() -> DeriveOptions {
    DeriveOptions { answers: None, ..DeriveOptions::default() }
}

pub fn first(count: usize) -> DeriveOptions {
    DeriveOptions { answers: Some(count), ..DeriveOptions::default() }
}

pub fn goals(derive: &Derive) -> Vec<String> {
    derive.answers.iter().map(|answer| answer.goal.clone()).collect()
}

pub fn sorted(mut items: Vec<String>) -> Vec<String> {
    items.sort();
    items
}

impl Program {
    pub fn new(text: &str, syntax: Syntax) -> Self {
        let session = Session::load(Source::new("test", text), syntax);
        let session = session.unwrap_or_else(|failure| panic!("{text}\n{failure:?}"));
        Self { session, steps: STEPS, printed: String::new(), checks_proofs: true }
    }

    pub fn within(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    pub fn text(&self) -> &str {
        self.session.source().text()
    }

    pub fn budget(&self) -> Budget {
        Budget::of_steps(self.steps)
    }

    /// By way of JSON, as a user's report comes.
    pub fn verify(&mut self, body: Body, unguarded: bool) -> Verify {
        let report = Report::from_json(&serde_json::to_string(&Report::from(body)).unwrap());
        let verdict = self.session.verify(
            &report.unwrap(),
            unguarded,
            &mut Budget::of_steps(self.steps.max(50_000)),
        );
        let Body::Verify(verify) = verdict.body else { panic!("not a report of verify") };
        verify
    }

    pub fn derive(&mut self, goal: &str, options: &DeriveOptions) -> Derive {
        let (mut budget, mut printed) = (self.budget(), String::new());
        let report = self.session.derive(goal, options, &mut budget, &mut |progress| {
            if let Progress::Printed(text) = progress {
                printed += text;
            }
            ControlFlow::Continue(())
        });
        self.printed = printed;
        let Body::Derive(derive) = report.expect(goal).body else {
            panic!("not a report of derive")
        };
        if self.checks_proofs && options.proofs && derive.status == Status::Proved {
            let verify = self.verify(Body::Derive(derive.clone()), options.unguarded);
            assert!(verify.verified, "{}?- {goal}\n{verify:?}", self.text());
        }
        derive
    }

    /// The instances of a goal whose search ends.
    pub fn answers(&mut self, goal: &str) -> Vec<String> {
        let derive = self.derive(goal, &all());
        assert!(derive.complete, "{}?- {goal}\n{:?} {:?}", self.text(), derive.stop, derive.error);
        goals(&derive)
    }

    /// The values of one variable in those answers.
    pub fn values(&mut self, variable: &str, goal: &str) -> Vec<String> {
        let derive = self.derive(goal, &all());
        assert!(derive.complete, "{goal}: {:?} {:?}", derive.stop, derive.error);
        derive.answers.iter().map(|answer| answer.bindings[variable].clone()).collect()
    }

    pub fn status(&mut self, goal: &str) -> Status {
        self.derive(goal, &first(1)).status
    }

    pub fn check(&mut self) -> Checked {
        let checked = self.session.check(None, &mut Budget::of_steps(u64::MAX)).unwrap();
        let verify = self.verify(Body::Check(Check { results: vec![checked.clone()] }), false);
        let is_decided = checked.verdict != s_res_report::Verdict::Unknown;
        assert_eq!(verify.verified, is_decided, "{}\n{verify:?}", self.text());
        checked
    }

    pub fn model(&mut self, options: ModelOptions) -> Model {
        let report = self.session.model(options, &mut self.budget());
        let report = report.unwrap_or_else(|failure| panic!("{}\n{failure:?}", self.text()));
        let Body::Model(model) = report.body else { panic!("not a report of model") };
        if model.justification.as_ref().is_some_and(|steps| !steps.is_empty()) {
            let verify = self.verify(Body::Model(model.clone()), false);
            assert!(verify.rejected.is_empty(), "{}\n{verify:?}", self.text());
        }
        model
    }
}
