//! Loads a program: its files, modules, expansions and directives. What comes out is one flat
//! [`s_res_term::Program`], as if it had been written so.
//!
//! Internal to `s-res`: this API may change in any release.

mod changing;
mod condition;
mod declare;
mod expand;
mod files;
mod finish;
mod libraries;
mod loader;
mod modules;
mod run;
mod unloaded;

pub use changing::declare_changed;
pub use files::Files;
pub use loader::{Outcome, Test, load};
pub use unloaded::unloaded;
