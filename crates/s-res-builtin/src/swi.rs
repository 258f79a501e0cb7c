//! The names that mean something in SWI-Prolog, so that what s-res lacks is never taken for false.
//! `swi/list.pl` prints the list and gives its format.

use s_res_term::{Store, Symbol};

/// Sorted by bytes, and searched in place, so that it costs nothing at start-up.
const NAMES: &str = include_str!("swi/names.txt");

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct SwiPredicate {
    /// It is built in, and not in a library.
    pub is_system: bool,
    pub calls_goals: bool,
    /// It is there only after an import of that library.
    pub needs_clpfd: bool,
    /// The arguments that are read in the caller's module.
    pub qualified: crate::Positions,
}

fn letters(key: &str) -> Option<&'static str> {
    let (key, mut lines) = (format!("{key} "), NAMES);
    while !lines.is_empty() {
        let before = &lines.as_bytes()[..lines.len() / 2];
        let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let (line, after) = lines[start..].split_once('\n')?;
        if let Some(letters) = line.strip_prefix(&key) {
            return Some(letters);
        }
        lines = if line < key.as_str() { after } else { &lines[..start] };
    }
    None
}

fn indicator(store: &Store, symbol: Symbol) -> String {
    // No listed name is this long, and a huge one need not be copied.
    let name = Some(store.name(symbol)).filter(|name| name.len() < 100).unwrap_or("");
    format!("{name}/{}", store.arity(symbol))
}

pub fn predicate(store: &Store, symbol: Symbol) -> Option<SwiPredicate> {
    let letters = letters(&indicator(store, symbol))?;
    Some(SwiPredicate {
        is_system: letters.contains('s'),
        calls_goals: letters.contains('m'),
        needs_clpfd: letters.contains('c'),
        qualified: letters.chars().filter_map(|it| it.to_digit(10)).map(|it| 1 << it).sum(),
    })
}

pub fn has_function(store: &Store, symbol: Symbol) -> bool {
    letters(&(indicator(store, symbol) + "()")).is_some()
}

/// Whether importing this library would bring in only names that are listed.
pub fn lists_exports_of(library: &str) -> bool {
    letters(&format!("{library}/")).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_is_found_and_nothing_else() {
        for (key, listed) in NAMES.lines().map(|line| line.rsplit_once(' ').unwrap()) {
            assert_eq!(letters(key), Some(listed), "{key}");
        }
        assert_eq!([letters("parent/2"), letters("concat/"), letters("~/9")], [None; 3]);
    }
}
