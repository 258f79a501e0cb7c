//! The routes that prove nothing: they read files, colour text and draw.

use std::path::Path;
use std::sync::Arc;

use axum::Json;
use axum::body::Bytes;
use axum::extract::{Path as Tail, State};
use s_res_render::live;
use s_res_session::{Colour, Source, Syntax};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::examples;
use crate::opened::{MAX_PROGRAM_BYTES, Opened};
use crate::shared::{Reply, Shared};

pub async fn start(State(shared): State<Arc<Shared>>) -> Json<Value> {
    let start = &shared.start;
    Json(json!({
        "opened": start.opened.as_ref().map(|opened| &opened.0),
        "goal": start.goal,
        "syntax": start.syntax.name(),
        "watched": start.path.is_some(),
        "examples": examples::all(),
    }))
}

#[derive(Deserialize)]
pub struct Seen {
    stamp: Option<String>,
}

/// The file's text, if it has changed since the page last saw it.
pub async fn disk(State(shared): State<Arc<Shared>>, Json(seen): Json<Seen>) -> Reply {
    let path = shared.start.path.clone();
    let look = move || {
        let path = path?;
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
        let stamp = Some(format!("{:?} {}", metadata.modified().ok(), metadata.len()));
        let file = s_res_session::open(&path).ok().filter(|_| stamp != seen.stamp)?;
        let (source, _) = s_res_session::read("", file, MAX_PROGRAM_BYTES).ok()?;
        Some(json!({ "stamp": stamp, "source": source.text() }))
    };
    shared.chore(move || Ok(look().unwrap_or_default())).await
}

/// A file that the user has picked, in any encoding.
pub async fn open(
    State(shared): State<Arc<Shared>>,
    Tail(name): Tail<String>,
    bytes: Bytes,
) -> Reply {
    let read = move || {
        let (source, warning) = s_res_session::read(&name, &bytes[..], Source::MAX_BYTES)?;
        let syntax = Syntax::of_path(Path::new(&name)).unwrap_or_default();
        Ok(Opened::new(&source, syntax, warning)?.0)
    };
    shared.chore(read).await
}

#[derive(Deserialize)]
pub struct Text {
    syntax: String,
    source: String,
}

/// The length of each run, as a script counts it, and its kind.
pub async fn colours(State(shared): State<Arc<Shared>>, Json(text): Json<Text>) -> Reply {
    let run = |(part, colour): (&str, Colour)| {
        let kind = match colour {
            Colour::Plain => "",
            Colour::Comment => "comment",
            Colour::Variable => "variable",
            Colour::Number => "number",
            Colour::Text => "text",
            Colour::Operator => "operator",
        };
        (part.encode_utf16().count(), kind)
    };
    let colour = move || {
        let runs =
            s_res_session::colours(&text.source, Syntax::named(&text.syntax).unwrap_or_default());
        Ok(json!({ "kinds": runs.into_iter().map(run).collect::<Vec<_>>() }))
    };
    shared.chore(colour).await
}

pub async fn draw(State(shared): State<Arc<Shared>>, Json(order): Json<live::Order>) -> Reply {
    shared.chore(move || Ok(json!(live::draw(&order)?))).await
}
