//! Keeps other sites out: a page elsewhere can make a browser send requests here, directly or by
//! pointing its own name at the loopback address.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::{Request, State};
use axum::http::header::{
    CACHE_CONTROL, CONTENT_SECURITY_POLICY, HOST, ORIGIN, X_CONTENT_TYPE_OPTIONS,
};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use crate::shared::Shared;

const POLICY: &str = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
/// What a request may take beyond the limit on its work: arriving, and waiting for its turn.
const GRACE: Duration = Duration::from_secs(20);

pub async fn guard(State(shared): State<Arc<Shared>>, request: Request, next: Next) -> Response {
    let headers = request.headers().clone();
    let is_own = |authority: &str| {
        ["127.0.0.1", "localhost"].iter().any(|host| {
            authority == format!("{host}:{}", shared.port)
                || (shared.port == 80 && authority == *host)
        })
    };
    let all =
        |name| headers.get_all(name).into_iter().map(|value| value.to_str().unwrap_or_default());
    let is_local = all(HOST).count() == 1
        && all(HOST).all(is_own)
        && all(ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(is_own));
    if !is_local {
        return (StatusCode::FORBIDDEN, "The explorer answers only its own page.\n")
            .into_response();
    }
    let allowed = shared.start.limits.time.map_or(Duration::MAX, |time| time.saturating_add(GRACE));
    let mut response = tokio::time::timeout(allowed, next.run(request))
        .await
        .unwrap_or_else(|_| StatusCode::REQUEST_TIMEOUT.into_response());
    for (name, value) in [
        (CONTENT_SECURITY_POLICY, POLICY),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
