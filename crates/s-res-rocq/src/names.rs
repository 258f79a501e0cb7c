//! Identifiers. One that comes from the program has no prime, and each of the script's own has one.

use s_res_term::{Map, Set, Symbol, Term};

const MAX_LENGTH: usize = 40;
/// Rocq's keywords, and what the script needs of its library.
const RESERVED: &str = "as at by cofix else end exists exists2 fix for forall fun if in is let match \
    mod of return struct then using where with term conj or_introl or_intror eq_refl I IF True False \
    Prop SProp Set Type Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Theorem Variable \
    Eval Inline Admitted admit";

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Predicate(Symbol),
    /// A constructor or a defined function.
    Symbol(Symbol),
    /// A number or a string.
    Constant(Term),
    Variable(String),
}

pub struct Names {
    given: Map<Key, String>,
    taken: Set<String>,
}

impl Default for Names {
    fn default() -> Self {
        Self {
            given: Map::default(),
            taken: RESERVED.split_whitespace().map(String::from).collect(),
        }
    }
}

impl Names {
    pub fn known(&self, key: &Key) -> Option<&String> {
        self.given.get(key)
    }

    /// As like `text` as it can be. Only a variable's starts with a capital.
    pub fn get(&mut self, key: Key, text: &str) -> String {
        if let Some(known) = self.known(&key) {
            return known.clone();
        }
        let stem = identifier(text, matches!(key, Key::Variable(_)));
        let name = match self.taken.contains(&stem) {
            true if self.taken.contains(&format!("{stem}_")) => {
                format!("{stem}_{}", self.taken.len())
            }
            true => format!("{stem}_"),
            false => stem,
        };
        let mut names = std::iter::successors(Some(name), |name| Some(format!("{name}_")));
        let name = names.find(|name| self.taken.insert(name.clone())).unwrap_or_default();
        self.given.insert(key, name.clone());
        name
    }
}

fn identifier(text: &str, is_variable: bool) -> String {
    let spell = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || c == '_' => c.to_string(),
        ' ' | '-' | '?' => "_".to_owned(),
        _ => format!("u{:X}", u32::from(c)),
    };
    let word: String = match text {
        "[]" => "nil".into(),
        "[|]" => "cons".into(),
        _ => text.chars().take(MAX_LENGTH).map(spell).collect(),
    };
    let prefix = match word.chars().next() {
        Some('A'..='Z') if is_variable => "",
        _ if is_variable => "V",
        Some('a'..='z') => "",
        Some('0'..='9') => "n",
        _ => "a_",
    };
    format!("{prefix}{word}")
}

/// Rocq reads quotes and nested comments inside a comment.
pub fn comment(text: &str) -> String {
    let spell = |c: char| match c {
        ' '..='~' if c != '"' => c.to_string(),
        _ => c.escape_unicode().to_string(),
    };
    let plain: String = text.chars().take(200).map(spell).collect();
    format!("(* {} *)", plain.replace("(*", "( *").replace("*)", "* )"))
}
