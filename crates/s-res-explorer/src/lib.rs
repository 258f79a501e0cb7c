//! The explorer: a local server with a built-in page. The page holds the exploration, and the
//! server keeps nothing between requests.
//!
//! Internal to `s-res`: this API and the routes may change in any release. The format of a saved
//! exploration may not.

mod api;
mod exploration;
mod guard;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::http::header::CONTENT_TYPE;
use axum::routing::{get, post};
use s_res_session::{Limits, Source, Syntax};
use tokio::sync::Semaphore;

/// The largest request, and so the largest program that the page can hold.
pub const MAX_REQUEST_BYTES: usize = 8 << 20;
/// How many requests may work at once; each may use the whole limit on memory.
const WORKERS: usize = 3;

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";

const FILES: [(&str, &str, &str); 9] = [
    ("/", HTML, include_str!("../page/index.html")),
    ("/page.css", CSS, include_str!("../page/page.css")),
    ("/viewer.css", CSS, s_res_render::VIEWER_STYLE),
    ("/s-res-render/assets/viewer.js", SCRIPT, s_res_render::VIEWER_SCRIPT),
    ("/page.js", SCRIPT, include_str!("../page/page.js")),
    ("/api.js", SCRIPT, include_str!("../page/api.js")),
    ("/editor.js", SCRIPT, include_str!("../page/editor.js")),
    ("/exploration.js", SCRIPT, include_str!("../page/exploration.js")),
    ("/results.js", SCRIPT, include_str!("../page/results.js")),
];

/// What the page starts with.
pub struct Start {
    pub source: Source,
    pub syntax: Syntax,
    pub goal: Option<String>,
    /// For each request.
    pub limits: Limits,
}

struct Shared {
    start: Start,
    port: u16,
    workers: Arc<Semaphore>,
}

pub struct Server {
    listener: TcpListener,
    shared: Shared,
}

impl Server {
    /// Listens on the loopback address; port 0 is any free one.
    pub fn bind(start: Start, port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let shared = Shared {
            start,
            port: listener.local_addr()?.port(),
            workers: Arc::new(Semaphore::new(WORKERS)),
        };
        Ok(Self { listener, shared })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/", self.shared.port)
    }

    /// Serves until the process ends.
    pub fn run(self) -> io::Result<()> {
        let shared = Arc::new(self.shared);
        let files = FILES.into_iter().fold(Router::new(), |router, (path, kind, text)| {
            router.route(path, get(([(CONTENT_TYPE, kind)], text)))
        });
        let router = files
            .route("/api/start", get(api::start))
            .route("/api/tree", post(api::tree))
            .route("/api/history", post(api::history))
            .route("/api/derive", post(api::derive))
            .route("/api/check", post(api::check))
            .route("/api/open", post(api::open))
            .layer(DefaultBodyLimit::max(MAX_REQUEST_BYTES))
            .layer(axum::middleware::from_fn_with_state(Arc::clone(&shared), guard::guard))
            .with_state(shared);
        self.listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async {
            axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await
        })
    }
}
