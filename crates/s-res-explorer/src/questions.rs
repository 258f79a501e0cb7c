//! The routes that ask something of a program. Each loads the program that comes with it.

use std::ops::ControlFlow;
use std::time::Duration;

use s_res_report::{Body, ExpandNode, Failure, Lines, Message, Model};
use s_res_session::{
    Budget, DeriveOptions, Detail, ModelOptions, Progress, Question, RewriteOptions, Session,
    Source, Syntax, TraceOptions,
};
use serde::Deserialize;
use serde_json::{Value, json};

/// How much of what a program prints is passed on.
const MAX_PRINTED: usize = 20_000;
const MAX_ATOMS: usize = 1_000;
const MAX_TRACE_NODES: usize = 10_000;
/// What a hasty request may spend.
const HASTY_TIME: Duration = Duration::from_secs(1);
const HASTY_MODEL_STEPS: u64 = 50_000;

pub type Route = fn(Request, &mut Budget) -> Result<Value, Failure>;

pub const ROUTES: [(&str, Route); 9] = [
    ("/api/program", program),
    ("/api/check", check),
    ("/api/terminates", terminates),
    ("/api/tree", tree),
    ("/api/carry", carry),
    ("/api/derive", derive),
    ("/api/trace", trace),
    ("/api/model", model),
    ("/api/why", why),
];

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Request {
    name: String,
    syntax: String,
    source: String,
    goal: String,
    /// The addresses of the variables taken.
    path: Vec<Vec<u32>>,
    opened: Vec<Vec<u32>>,
    depth: Option<usize>,
    full: bool,
    observe: Option<usize>,
    answers: Option<usize>,
    nodes: usize,
    /// What does not come at once is not wanted.
    is_hasty: bool,
    /// The text before an edit, and the history that was explored in it.
    before: String,
    history: Vec<ExpandNode>,
    /// The server says this, and never the page.
    #[serde(skip)]
    pub loading: s_res_session::Loading,
}

impl Request {
    fn load(&self, text: &str) -> Result<Session, Failure> {
        let syntax =
            Syntax::named(&self.syntax).ok_or_else(|| Message::error("the syntax is unknown"))?;
        // Messages call the goal "goal", and the page tells the two apart by that.
        let name = if self.name == "goal" { "./goal" } else { &self.name };
        Session::open(vec![Source::new(name, text)], syntax, self.loading.clone())
    }

    fn session(&self) -> Result<Session, Failure> {
        self.load(&self.source)
    }

    fn hasten(&self, budget: &mut Budget) {
        if self.is_hasty {
            budget.limits.time =
                Some(budget.limits.time.map_or(HASTY_TIME, |time| time.min(HASTY_TIME)));
        }
    }
}

/// What reading the program tells.
fn program(request: Request, _: &mut Budget) -> Result<Value, Failure> {
    let mut session = request.session()?;
    Ok(json!({
        "warnings": session.take_warnings(),
        "clauses": session.clause_lines(),
        "goals": session.sample_goals(),
        "coinductive": session.has_coinduction(),
    }))
}

fn check(request: Request, budget: &mut Budget) -> Result<Value, Failure> {
    Ok(json!({ "checked": request.session()?.check(None, budget)? }))
}

/// The goal is the mode. Without one, each predicate gets its conditions.
fn terminates(request: Request, budget: &mut Budget) -> Result<Value, Failure> {
    request.hasten(budget);
    let modes = Vec::from_iter((!request.goal.is_empty()).then(|| request.goal.clone()));
    let results = request.session()?.terminates(&modes, budget)?;
    let ending = |result| json!({ "reasons": s_res_render::text::terminates::reasons(result), "result": result });
    Ok(json!({ "endings": results.iter().map(ending).collect::<Vec<_>>() }))
}

fn tree(request: Request, budget: &mut Budget) -> Result<Value, Failure> {
    let mut session = request.session()?;
    let dotted =
        |address: &Vec<u32>| address.iter().map(u32::to_string).collect::<Vec<_>>().join(".");
    let options = RewriteOptions {
        via: request.path.iter().map(dotted).collect(),
        depth: request.depth,
        full: request.full,
        detail: Detail::Long,
        opened: request.opened,
        closes_cycles: true,
        ..RewriteOptions::default()
    };
    let report = session.rewrite(&request.goal, &options, budget)?;
    Ok(json!({ "report": report, "warnings": session.take_warnings() }))
}

fn carry(request: Request, budget: &mut Budget) -> Result<Value, Failure> {
    let mut session = request.session()?;
    let mut before = request.load(&request.before).or_else(|_| request.session())?;
    let carried = session.carry(&mut before, &request.goal, &request.history, budget)?;
    Ok(json!({ "history": carried.history, "places": carried.places, "lost": carried.lost }))
}

fn derive(request: Request, budget: &mut Budget) -> Result<Value, Failure> {
    request.hasten(budget);
    let Request { observe, answers, .. } = request;
    let options =
        DeriveOptions { observe, answers, detail: Detail::Long, ..DeriveOptions::default() };
    let (mut printed, mut warnings) = (String::new(), Vec::new());
    let report = request.session()?.derive(&request.goal, &options, budget, &mut |progress| {
        match progress {
            Progress::Printed(text) => {
                printed.extend(text.chars().take(MAX_PRINTED.saturating_sub(printed.len())))
            }
            Progress::Warning(warning) => warnings.push(warning.clone()),
            _ => {}
        }
        ControlFlow::Continue(())
    })?;
    let Body::Derive(derive) = &report.body else { return Ok(Value::Null) };
    let advice = derive.advice();
    Ok(json!({ "report": report, "printed": printed, "advice": advice, "warnings": warnings }))
}

fn trace(request: Request, budget: &mut Budget) -> Result<Value, Failure> {
    let options = TraceOptions {
        answers: request.answers.unwrap_or(usize::MAX),
        depth: request.depth,
        max_nodes: request.nodes.min(MAX_TRACE_NODES),
        detail: Detail::Long,
        beside: false,
    };
    let report = request.session()?.trace(&request.goal, &options, budget)?;
    let Body::Trace(trace) = &report.body else { return Ok(Value::Null) };
    Ok(json!({ "report": report, "ending": s_res_render::text::ending(trace) }))
}

fn ask_model(request: &Request, question: Question, budget: &mut Budget) -> Result<Model, Failure> {
    let options = ModelOptions { question, ..ModelOptions::default() };
    match request.session()?.model(options, budget)?.body {
        Body::Model(model) => Ok(model),
        _ => Err(Message::error("there is no model").into()),
    }
}

fn model(request: Request, budget: &mut Budget) -> Result<Value, Failure> {
    request.hasten(budget);
    let steps = if request.is_hasty { HASTY_MODEL_STEPS } else { u64::MAX };
    let question = match request.goal.trim() {
        "" => Question::Whole,
        goal => Question::Instances(goal),
    };
    let model = ask_model(&request, question, &mut budget.share(steps.min(budget.steps_left())))?;
    let first = |atoms: &Lines| atoms.iter().take(MAX_ATOMS).map(str::to_owned).collect::<Vec<_>>();
    Ok(json!({
        "atoms": first(&model.true_atoms),
        "undefined": first(&model.undefined),
        "counts": [model.true_atoms.len(), model.undefined.len()],
        "complete": model.complete,
    }))
}

fn why(request: Request, budget: &mut Budget) -> Result<Value, Failure> {
    let model = ask_model(&request, Question::Why(&request.goal), budget)?;
    Ok(
        json!({ "justification": model.justification.unwrap_or_default(), "grounds": model.grounds }),
    )
}
