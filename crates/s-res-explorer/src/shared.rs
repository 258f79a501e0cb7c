//! What all requests share: how the server was started, and the turns that their work takes.

use std::path::PathBuf;
use std::sync::Arc;

use axum::Json;
use axum::http::StatusCode;
use s_res_report::{Failure, Message};
use s_res_session::{Budget, Limits, Signal, Syntax};
use serde_json::Value;
use tokio::sync::Semaphore;

use crate::opened::Opened;

/// How many requests of each kind may work at once; a search may use the whole limit on memory.
const WORKERS: usize = 3;

/// What the page starts with.
pub struct Start {
    pub opened: Option<Opened>,
    /// The files that the program named when the server started. No request reads another.
    pub files: Vec<PathBuf>,
    /// The program's own file, to notice when it changes.
    pub path: Option<PathBuf>,
    pub syntax: Syntax,
    pub goal: Option<String>,
    /// For each request.
    pub limits: Limits,
}

pub struct Shared {
    pub start: Start,
    pub port: u16,
    searches: Arc<Semaphore>,
    /// Reading and drawing never wait for a search.
    chores: Arc<Semaphore>,
}

pub type Reply = Result<Json<Value>, (StatusCode, Json<Failure>)>;

/// Stops the work when the page hangs up, which is how it cancels.
struct InterruptOnDrop(Signal);

impl Drop for InterruptOnDrop {
    fn drop(&mut self) {
        self.0.interrupt();
    }
}

impl Shared {
    pub fn new(start: Start, port: u16) -> Self {
        let [searches, chores] = [(); 2].map(|()| Arc::new(Semaphore::new(WORKERS)));
        Self { start, port, searches, chores }
    }

    pub async fn search(
        &self,
        job: impl FnOnce(&mut Budget) -> Result<Value, Failure> + Send + 'static,
    ) -> Reply {
        let (signal, limits) = (Signal::default(), self.start.limits);
        let _guard = InterruptOnDrop(signal.clone());
        in_turn(&self.searches, move || job(&mut Budget::new(limits, signal))).await
    }

    pub async fn chore(
        &self,
        job: impl FnOnce() -> Result<Value, Failure> + Send + 'static,
    ) -> Reply {
        in_turn(&self.chores, job).await
    }
}

async fn in_turn(
    turns: &Arc<Semaphore>,
    job: impl FnOnce() -> Result<Value, Failure> + Send + 'static,
) -> Reply {
    let permit = Arc::clone(turns).acquire_owned().await;
    let finished = tokio::task::spawn_blocking(move || {
        let _permit = permit;
        job()
    });
    let outcome = finished
        .await
        .unwrap_or_else(|_| Err(Message::error("the request failed unexpectedly").into()));
    outcome.map(Json).map_err(|failure| (StatusCode::UNPROCESSABLE_ENTITY, Json(failure)))
}
