//! A saved exploration. Files written by any release must keep opening, so a field is never removed
//! or renamed, and a new one needs a default.

use s_res_report::{ExpandNode, Failure, Message};
use serde::{Deserialize, Serialize};

const FORMAT: &str = "s-res exploration";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize, Debug)]
pub struct Exploration {
    format: String,
    version: u32,
    /// The program's file name, its syntax and its text.
    name: String,
    syntax: String,
    source: String,
    goal: String,
    /// The derivation tree so far, as `expand` reports it, but in the order of exploring.
    history: Vec<ExpandNode>,
    current: usize,
    /// How the current tree is shown: `null` levels for the default, and nodes by their addresses.
    depth: Option<usize>,
    full: bool,
    opened: Vec<Vec<u32>>,
    folded: Vec<Vec<u32>>,
}

impl Exploration {
    /// Whether a text says that it is one, whatever its file is called.
    pub fn is_announced(text: &str) -> bool {
        text.trim_start().starts_with('{') && text.contains(&format!("\"{FORMAT}\""))
    }

    pub fn read(text: &str) -> Result<Self, Failure> {
        let refusal = |reason: String| {
            Failure::from(Message::error(format!("this is not a saved exploration: {reason}")))
        };
        let saved: Self = serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| refusal(error.to_string()))?;
        if saved.format != FORMAT || saved.version != VERSION {
            return Err(refusal(format!(
                "it says \"{}\", version {}; this release reads version {VERSION}",
                saved.format, saved.version
            )));
        }
        let is_in_order = |(id, node): (usize, &ExpandNode)| {
            node.id == id
                && node.parent.map_or(id == 0, |parent| parent < id && node.address.is_some())
        };
        if saved.current >= saved.history.len()
            || !saved.history.iter().enumerate().all(is_in_order)
        {
            return Err(refusal("its history is not a tree".to_owned()));
        }
        Ok(saved)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAVED: &str = include_str!("../tests/version-1.json");

    #[test]
    fn the_first_version_opens_whole() {
        let reopened = serde_json::to_value(Exploration::read(SAVED).unwrap()).unwrap();
        assert_eq!(reopened, serde_json::from_str::<serde_json::Value>(SAVED).unwrap());
    }

    #[test]
    fn a_damaged_or_newer_file_is_refused() {
        for (from, to) in [
            ("\"version\": 1", "\"version\": 2"),
            ("\"current\": 1", "\"current\": 9"),
            ("\"parent\": 0", "\"parent\": 1"),
            ("{", ""),
        ] {
            assert!(
                SAVED.contains(from) && Exploration::read(&SAVED.replacen(from, to, 1)).is_err(),
                "{from}"
            );
        }
    }
}
