//! Which names the built-ins and the library have. The library's text is only scanned for that:
//! each clause starts in the first column, with its name.

use std::sync::LazyLock;

use s_res_term::{Map, Store, Symbol};

use crate::builtin::Builtin;
use crate::clpfd::Fd;
use crate::control::Control;
use crate::library::Meaning;
use crate::state::Effect;

/// Who may call a predicate. A name that starts with `$` is the library's own, whatever its file.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Visibility {
    Always,
    /// Not in CoALP, nor beside a variable head: there the name is the program's.
    Autoloaded,
    /// After `use_module` of this library.
    Imported(&'static str),
    Private,
}

#[rustfmt::skip]
const FILES: &[(Visibility, &str)] = {
    use Visibility::*;
    &[
        (Always, include_str!("library/system.pl")),
        (Always, include_str!("library/numbers.pl")),
        (Always, include_str!("library/inspect.pl")),
        (Always, include_str!("library/text.pl")),
        (Always, include_str!("library/output.pl")),
        (Always, include_str!("library/aggregate.pl")),
        (Always, include_str!("library/lambda.pl")),
        (Always, include_str!("library/lists.pl")),
        (Always, include_str!("library/apply.pl")),
        (Always, include_str!("library/pairs.pl")),
        (Always, include_str!("library/ordsets.pl")),
        (Always, include_str!("library/assoc.pl")),
        (Always, include_str!("library/error.pl")),
        (Always, include_str!("library/sicp.pl")),
        (Always, include_str!("library/modes.pl")),
        (Autoloaded, include_str!("library/portray.pl")),
        (Autoloaded, include_str!("library/date.pl")),
        (Autoloaded, include_str!("library/yall.pl")),
        (Autoloaded, include_str!("library/occurs.pl")),
        (Autoloaded, include_str!("library/terms.pl")),
        (Autoloaded, include_str!("library/option.pl")),
        (Autoloaded, include_str!("library/strings.pl")),
        (Autoloaded, include_str!("library/heaps.pl")),
        (Autoloaded, include_str!("library/rbtrees.pl")),
        (Autoloaded, include_str!("library/ugraphs.pl")),
        (Autoloaded, include_str!("library/writef.pl")),
        (Autoloaded, include_str!("library/old.pl")),
        (Autoloaded, include_str!("library/small.pl")),
        (Imported("dcg/basics"), include_str!("library/dcg_basics.pl")),
        (Imported("dcg/high_order"), include_str!("library/dcg_high_order.pl")),

        (Always, include_str!("library/state/database.pl")),
        (Always, include_str!("library/state/globals.pl")),
        (Always, include_str!("library/state/control.pl")),
        (Always, include_str!("library/state/input.pl")),
        (Always, include_str!("library/state/flags.pl")),
        (Always, include_str!("library/state/tables.pl")),
        (Autoloaded, include_str!("library/state/autoloaded.pl")),
        (Imported("clpfd"), include_str!("library/clpfd.pl")),
    ]
};

/// The names with `$` that a reader or the loader writes into a program.
const WRITTEN: [&str; 6] =
    ["$unless", "$lisp_value", "$unique", "$accumulate", "$best", "$inherited"];

/// Clauses of one name that stand together.
pub(crate) struct Passage {
    pub visibility: Visibility,
    pub text: &'static str,
}

pub(crate) struct Catalogue {
    /// It holds the symbols of `native`.
    pub store: Store,
    pub native: Map<Symbol, (Meaning, Visibility)>,
    pub passages: Vec<Passage>,
    /// Positions in `passages`.
    pub by_name: Map<&'static str, Vec<usize>>,
}

pub(crate) fn visibility_of(name: &str, file: Visibility) -> Visibility {
    if name.starts_with('$') && !WRITTEN.contains(&name) { Visibility::Private } else { file }
}

/// The name under which a line is filed, if it starts a clause. A mode goes with its predicate.
fn name_of(line: &'static str) -> Option<&'static str> {
    let line = line.strip_prefix("'$logical'(").unwrap_or(line);
    match line.strip_prefix('\'') {
        Some(quoted) => quoted.split('\'').next(),
        None if line.starts_with('%') => None,
        None => line.split(['(', ' ', '.', ',', '\n']).next().filter(|name| !name.is_empty()),
    }
}

pub(crate) static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
    let (mut passages, mut by_name) = (Vec::<Passage>::new(), Map::<_, Vec<_>>::default());
    for &(visibility, file) in FILES {
        let (mut last, mut start, mut end) = (None, 0, 0);
        for line in file.split_inclusive('\n') {
            if let Some(name) = name_of(line).filter(|&name| last != Some(name)) {
                by_name.entry(name).or_default().push(passages.len());
                passages.push(Passage { visibility, text: "" });
                (last, start) = (Some(name), end);
            }
            end += line.len();
            if let Some(passage) = passages.last_mut().filter(|_| last.is_some()) {
                passage.text = &file[start..end];
            }
        }
    }
    let mut store = Store::default();
    let controls = Control::table().map(|(name, arity, it)| (name, arity, Meaning::Control(it)));
    let effects = Effect::TABLE.iter().map(|&(name, arity, it)| (name, arity, Builtin::Effect(it)));
    let builtins = Builtin::TABLE.iter().copied().chain(effects);
    let all = controls.chain(builtins.map(|(name, arity, it)| (name, arity, Meaning::Builtin(it))));
    let constraints =
        Fd::TABLE.iter().map(|&(name, arity, it)| (name, arity, Meaning::Builtin(Builtin::Fd(it))));
    let all = all
        .map(|it| (it, Visibility::Always))
        .chain(constraints.map(|it| (it, Visibility::Imported("clpfd"))));
    let entry = |((name, arity, meaning), file)| {
        (store.symbol(name, arity), (meaning, visibility_of(name, file)))
    };
    let native = all.map(entry).collect();
    Catalogue { store, native, passages, by_name }
});

/// A store that holds the built-ins' symbols. A [`crate::Context`] works only with such a store.
pub fn new_store() -> Store {
    CATALOGUE.store.clone()
}

/// The name under which a library that needs an import is known, if it is one.
pub fn importable(library: &str) -> Option<&'static str> {
    FILES.iter().find_map(|(visibility, _)| match *visibility {
        Visibility::Imported(name) if name == library => Some(name),
        _ => None,
    })
}

/// The names of all that a program may call without defining it.
pub fn provided_names() -> impl Iterator<Item = &'static str> {
    let native = CATALOGUE.native.keys().map(|&symbol| CATALOGUE.store.name(symbol));
    native.chain(CATALOGUE.by_name.keys().copied()).filter(|name| !name.starts_with('$'))
}

/// The library whose import brings in a name, if it needs one.
pub fn library_of(name: &str) -> Option<&'static str> {
    if Fd::TABLE.iter().any(|entry| entry.0 == name) {
        return Some("clpfd");
    }
    CATALOGUE.by_name.get(name)?.iter().find_map(|&at| match CATALOGUE.passages[at].visibility {
        Visibility::Imported(library) => Some(library),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Library;

    #[test]
    fn the_whole_library_reads_and_calls_only_what_it_has() {
        let (mut store, mut library) = (new_store(), Library::default());
        FILES.iter().for_each(|(visibility, _)| {
            if let Visibility::Imported(name) = visibility {
                library.import(name);
            }
        });
        library.link_all(&mut store);
        let goals = library.source.clauses().iter().flat_map(|clause| &clause.body);
        let mut stack: Vec<_> = goals.copied().collect();
        while let Some(goal) = stack.pop() {
            let Some(symbol) = store.functor(goal) else { continue };
            let name = store.name(symbol);
            assert!(library.entry(symbol).is_some(), "{name}/{}", store.arity(symbol));
            let (args, meta) = (store.args(goal), crate::swi::predicate(&store, symbol));
            match name {
                "," | ";" | "->" | "*->" | "\\+" | "forall" | "once" | "ignore" => {
                    stack.extend(args)
                }
                "findall" if args.len() == 3 => stack.push(args[1]),
                // A closure is called in the program, where these names mean nothing.
                _ if meta.is_some_and(|it| it.calls_goals) => {
                    let parts = store.post_order(args, |_| true);
                    let mut names = parts.iter().filter_map(|&it| store.functor(it));
                    assert!(names.all(|it| !store.name(it).starts_with('$')), "{name}");
                }
                _ => {}
            }
        }
    }
}
