//! From a log to a proof: runs the goal once more, taking at each step the choice that was logged.

mod read;
mod replayer;
mod state;
mod step;

pub use replayer::Replayer;
