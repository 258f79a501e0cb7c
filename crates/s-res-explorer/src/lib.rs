//! The explorer: a local server with a built-in page. The page holds the exploration, and the
//! server keeps nothing between requests.
//!
//! Internal to `s-res`: this API and the routes may change in any release. The format of a saved
//! exploration may not.

mod chores;
mod examples;
mod exploration;
mod guard;
mod opened;
mod questions;
mod server;
mod shared;

pub use opened::Opened;
pub use server::Server;
pub use shared::Start;
