//! Prolog's search, with each distinct call run once. A call is a generator: it keeps the answers that
//! it has given, and its choices. Every caller reads those answers in their order, and resumes it only
//! for one more. So the answers come in Prolog's order, each once, and the work grows with the number
//! of distinct calls.
//!
//! It gives up wherever that reading could differ from the machine's: at an effect, an error, a
//! constraint, a meta-call, or a call that needs its own next answer. The one exception is a
//! coinductive call without variables, which `cycles` deals with.
//!
//! Internal to `s-res`: this API may change in any release.

mod body;
mod call;
mod cycles;
mod frozen;
mod list;
mod proof;
mod sharing;

pub use sharing::{Licence, Progress, Sharing};
