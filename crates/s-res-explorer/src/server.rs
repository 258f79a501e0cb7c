//! The socket, the page's files and the table of routes.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use axum::extract::{DefaultBodyLimit, State};
use axum::http::header::CONTENT_TYPE;
use axum::routing::{get, post};
use axum::{Json, Router};
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;

use s_res_session::{Files, Loading};

use crate::opened::MAX_PROGRAM_BYTES;
use crate::shared::{Shared, Start};
use crate::{chores, guard, questions};

const MAX_REQUEST_BYTES: usize = 4 * MAX_PROGRAM_BYTES;
/// A connection that has not finished a header after this long is dropped.
const HEADER_TIME: Duration = Duration::from_secs(5);
/// The pause after a connection could not be accepted, as when too many are open.
const RESPITE: Duration = Duration::from_millis(100);

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";

macro_rules! scripts {
    ($($name:literal)*) => {
        [$((concat!("/", $name, ".js"), SCRIPT, include_str!(concat!("../page/", $name, ".js")))),*]
    };
}

const FILES: [(&str, &str, &str); 4] = [
    ("/", HTML, include_str!("../page/index.html")),
    ("/page.css", CSS, include_str!("../page/page.css")),
    ("/viewer.css", CSS, s_res_render::VIEWER_STYLE),
    ("/s-res-render/assets/viewer.js", SCRIPT, s_res_render::VIEWER_SCRIPT),
];

const SCRIPTS: &[(&str, &str, &str)] = &scripts!(
    "api" "dom" "editor" "exploration" "files" "model-view" "outline" "page" "panes" "proof-view"
    "search" "shelf" "speech" "stage" "termination" "trace-view" "tree-view" "verdict" "why-not-view"
    "work"
);

pub struct Server {
    listener: TcpListener,
    shared: Shared,
}

impl Server {
    /// Listens on the loopback address; port 0 is any free one.
    pub fn bind(start: Start, port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        Ok(Self { shared: Shared::new(start, listener.local_addr()?.port()), listener })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/", self.shared.port)
    }

    /// Serves until the process ends.
    pub fn run(self) -> io::Result<()> {
        self.listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(serve(self.listener, router(Arc::new(self.shared))))
    }
}

fn router(shared: Arc<Shared>) -> Router {
    let mut router = Router::new();
    for &(path, kind, text) in FILES.iter().chain(SCRIPTS) {
        router = router.route(path, get(([(CONTENT_TYPE, kind)], text)));
    }
    for (path, route) in questions::ROUTES {
        let handler = move |State(shared): State<Arc<Shared>>, Json(request)| async move {
            let mut request: questions::Request = request;
            let (files, limits) = (Files::Only(shared.start.files.clone()), shared.start.limits);
            request.loading = Loading { files, limits };
            shared.search(move |budget| route(request, budget)).await
        };
        router = router.route(path, post(handler));
    }
    router
        .route("/api/start", get(chores::start).post(chores::start))
        .route("/api/disk", post(chores::disk))
        .route("/api/open/{name}", post(chores::open))
        .route("/api/colours", post(chores::colours))
        .route("/api/draw", post(chores::draw))
        .layer(DefaultBodyLimit::max(MAX_REQUEST_BYTES))
        .layer(axum::middleware::from_fn_with_state(Arc::clone(&shared), guard::guard))
        .with_state(shared)
}

/// `axum::serve` would wait for a header for ever.
async fn serve(listener: TcpListener, router: Router) -> io::Result<()> {
    let listener = tokio::net::TcpListener::from_std(listener)?;
    let mut protocol = http1::Builder::new();
    protocol.timer(TokioTimer::new()).header_read_timeout(HEADER_TIME);
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            tokio::time::sleep(RESPITE).await;
            continue;
        };
        let service = TowerToHyperService::new(router.clone());
        tokio::spawn(protocol.serve_connection(TokioIo::new(stream), service));
    }
}
