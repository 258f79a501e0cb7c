//! The routes that the page calls. Each loads the program that comes with it.

use std::ops::ControlFlow;
use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use s_res_render::picture::Picture;
use s_res_report::{Body, Check, Expand, Failure, Message, Report};
use s_res_session::{
    Budget, DeriveOptions, Detail, Progress, RewriteOptions, Session, Signal, Source, Syntax,
};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::Shared;
use crate::exploration::Exploration;

/// How much of what a program prints is passed on.
const MAX_PRINTED: usize = 20_000;

type Reply = Result<Json<Value>, (StatusCode, Json<Failure>)>;

#[derive(Deserialize)]
pub struct Request {
    name: String,
    syntax: String,
    source: String,
    #[serde(default)]
    goal: String,
    /// The addresses of the variables taken.
    #[serde(default)]
    path: Vec<Vec<u32>>,
    #[serde(default)]
    opened: Vec<Vec<u32>>,
    #[serde(default)]
    folded: Vec<Vec<u32>>,
    depth: Option<usize>,
    #[serde(default)]
    full: bool,
    observe: Option<usize>,
}

impl Request {
    fn session(&self) -> Result<Session, Failure> {
        let syntax =
            Syntax::named(&self.syntax).ok_or_else(|| Message::error("the syntax is unknown"))?;
        Session::load(Source::new(&self.name, &self.source), syntax)
    }
}

/// Stops the work when the page hangs up, which is how it cancels.
struct InterruptOnDrop(Signal);

impl Drop for InterruptOnDrop {
    fn drop(&mut self) {
        self.0.interrupt();
    }
}

async fn work(
    shared: &Shared,
    job: impl FnOnce(&mut Budget) -> Result<Value, Failure> + Send + 'static,
) -> Reply {
    let (signal, limits) = (Signal::default(), shared.start.limits);
    let (_guard, permit) =
        (InterruptOnDrop(signal.clone()), Arc::clone(&shared.workers).acquire_owned().await);
    let finished = tokio::task::spawn_blocking(move || {
        let _permit = permit;
        job(&mut Budget::new(limits, signal))
    });
    let outcome = finished
        .await
        .unwrap_or_else(|_| Err(Message::error("the request failed unexpectedly").into()));
    outcome.map(Json).map_err(|failure| (StatusCode::UNPROCESSABLE_ENTITY, Json(failure)))
}

fn drawn(report: &Report) -> Result<String, Failure> {
    Ok(s_res_render::svg(&Picture::of(report)?))
}

pub async fn start(State(shared): State<Arc<Shared>>) -> Json<Value> {
    let start = &shared.start;
    Json(
        json!({ "name": start.source.name(), "syntax": start.syntax.name(), "source": start.source.text(), "goal": start.goal }),
    )
}

pub async fn tree(State(shared): State<Arc<Shared>>, Json(request): Json<Request>) -> Reply {
    work(&shared, move |budget| {
        let mut session = request.session()?;
        let via = request
            .path
            .iter()
            .map(|address| address.iter().map(u32::to_string).collect::<Vec<_>>().join("."))
            .collect();
        let Request { goal, opened, folded, depth, full, .. } = request;
        let options = RewriteOptions {
            via,
            subst: None,
            depth,
            full,
            detail: Detail::Picture,
            opened,
            folded,
        };
        let report = session.rewrite(&goal, &options, budget)?;
        let Body::Rewrite(rewrite) = &report.body else { return Ok(Value::Null) };
        let svg = s_res_render::svg(&Picture::of_tree(&rewrite.tree)?);
        Ok(json!({ "report": report, "svg": svg, "warnings": session.take_warnings() }))
    })
    .await
}

pub async fn history(State(shared): State<Arc<Shared>>, Json(history): Json<Expand>) -> Reply {
    work(&shared, move |_| Ok(json!({ "svg": drawn(&Body::Expand(history).into())? }))).await
}

pub async fn derive(State(shared): State<Arc<Shared>>, Json(request): Json<Request>) -> Reply {
    work(&shared, move |budget| {
        let (options, mut printed) = (DeriveOptions { observe: request.observe, detail: Detail::Brief, ..DeriveOptions::default() }, String::new());
        let report = request.session()?.derive(&request.goal, &options, budget, &mut |progress| {
            if let Progress::Printed(text) = progress {
                printed.extend(text.chars().take(MAX_PRINTED.saturating_sub(printed.len())));
            }
            ControlFlow::Continue(())
        })?;
        let Body::Derive(derive) = &report.body else { return Ok(Value::Null) };
        let pictures = Picture::of(&report)?.rows.into_iter().map(|row| s_res_render::svg(&Picture { rows: vec![row] }));
        Ok(json!({ "report": report, "pictures": pictures.collect::<Vec<_>>(), "printed": printed, "advice": derive.stop.advice() }))
    })
    .await
}

/// Everything about a program that needs no goal.
pub async fn check(State(shared): State<Arc<Shared>>, Json(request): Json<Request>) -> Reply {
    work(&shared, move |budget| {
        let mut session = request.session()?;
        let checked = session.check(None, budget)?;
        let svg = drawn(&Body::Check(Check { results: vec![checked.clone()] }).into()).ok();
        let (warnings, clauses, goals) = (session.take_warnings(), session.clause_lines(), session.sample_goals());
        Ok(json!({ "checked": checked, "svg": svg, "warnings": warnings, "clauses": clauses, "goals": goals, "coinductive": session.has_coinduction() }))
    })
    .await
}

pub async fn open(State(shared): State<Arc<Shared>>, text: String) -> Reply {
    work(&shared, move |_| Ok(json!(Exploration::read(&text)?))).await
}
