//! The command, as a user or a script meets it.

mod docs;
mod explorer;
mod files;
mod formats;
mod limits;
mod loading;
mod output;
mod pictures;
mod repl;
mod support;
#[cfg(unix)]
mod terminal;
mod terminates;
mod trace;
mod trees;
