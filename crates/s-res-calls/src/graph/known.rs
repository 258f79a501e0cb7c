//! What is known of how far a term is bound.

use std::ops::{BitAnd, BitOr};

use s_res_size::Norm;
use s_res_term::{Map, Node, Set, Store, Symbol, Term, Var, sym};

/// A set of properties. All but `FREE` last through any later binding.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub struct Known(u64);

impl Known {
    pub const MAX_NORMS: usize = 48;
    pub const NOTHING: Self = Self(0);
    /// It is an unbound variable, and occurs only where it is seen to.
    pub const FREE: Self = Self(1);
    /// It is ground, and each part of it that has a value has a fixed integer.
    pub const INTEGRAL: Self = Self(2);
    pub const GROUND: Self = Self(4);
    /// It is a list of lists, with no variable in the place of a row or a tail.
    pub const ROWS: Self = Self(8);
    /// Ground, and so rigid under each norm.
    pub const FIXED: Self = Self(!3);
    pub const ALL: Self = Self(!1);

    /// No variable is in a place that this norm counts, so all instances have one size.
    pub fn rigid(norm: usize) -> Self {
        Self(16 << norm)
    }

    pub fn has(self, other: Self) -> bool {
        self & other == other
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(super) fn completed(self) -> Self {
        if self.has(Self::GROUND) { self | Self::FIXED } else { self }
    }

    /// The properties of a term that depend on this argument.
    pub(super) fn through(norms: &[Norm], symbol: Symbol, position: usize) -> Self {
        let blind = norms.iter().enumerate().filter(|(_, norm)| norm.factor(symbol, position) == 0);
        let all = if (symbol, position) == (sym::CONS, 1) {
            Self::ALL
        } else {
            Self::ALL.without(Self::ROWS)
        };
        blind.fold(all, |rest, (k, _)| rest.without(Self::rigid(k)))
    }

    /// What holds of each proper list.
    pub(super) fn of_list(norms: &[Norm]) -> Self {
        norms.iter().position(|norm| *norm == Norm::length()).map_or(Self::NOTHING, Self::rigid)
    }
}

impl BitAnd for Known {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Known {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// How the properties of a term follow from those of its variables, and the other way.
pub(super) struct Support {
    /// Each variable, with the properties that depend on it.
    pub variables: Vec<(Var, Known)>,
    /// The variables that stand for a row or its tail, and what `ROWS` asks of them.
    rows: Vec<Var>,
    of_row: Known,
    possible: Known,
}

/// Whether the root has an integer value, or none, wherever its arguments do.
fn keeps_integers(store: &Store, term: Term) -> bool {
    const NAMES: [&str; 22] = [
        "[]", "[|]", "+", "-", "*", "//", "div", "mod", "rem", "abs", "min", "max", "sign", "gcd",
        ">>", "<<", "/\\", "\\/", "xor", "\\", "succ", "msb",
    ];
    match store.node(term) {
        Node::Atom(symbol) | Node::Compound(symbol, _) => NAMES.contains(&store.name(symbol)),
        Node::Number(number) => number.is_integer(),
        _ => true,
    }
}

/// Whether nothing in `terms` could have a value that is no integer.
pub(super) fn are_integral(store: &Store, terms: &[Term]) -> bool {
    store.post_order(terms, |_| true).into_iter().all(|part| keeps_integers(store, part))
}

impl Support {
    pub fn of(store: &Store, norms: &[Norm], term: Term) -> Self {
        let of_row =
            Some(Known::of_list(norms)).filter(|&it| it != Known::NOTHING).unwrap_or(Known::FIXED);
        let mut support =
            Self { variables: Vec::new(), rows: Vec::new(), of_row, possible: Known::ALL };
        if let Some(var) = term.as_var() {
            support.variables.push((var, Known::ALL));
            return support;
        }
        let ends = store.items(term).0.into_iter().collect::<Set<_>>().into_iter();
        support.rows = ends.filter_map(|row| store.items(row).1.as_var()).collect();
        let mut counted = Map::from_iter([(term, Known::ALL)]);
        for part in store.post_order(&[term], |_| true).into_iter().rev() {
            let own = counted[&part];
            support.variables.extend(part.as_var().map(|var| (var, own)));
            if !keeps_integers(store, part) {
                support.possible = Known::FIXED;
            }
            let Node::Compound(symbol, args) = store.node(part) else { continue };
            for (i, &arg) in args.iter().enumerate() {
                let entry = counted.entry(arg).or_default();
                *entry = *entry | own & Known::through(norms, symbol, i);
            }
        }
        support
    }

    pub fn known(&self, kinds: &[Known]) -> Known {
        let lost = |&(var, counted): &(Var, Known)| counted.without(kinds[var.index()]);
        let known = self.variables.iter().map(lost).fold(self.possible, Known::without);
        let has_rows = self.rows.iter().all(|var| kinds[var.index()].has(self.of_row));
        if has_rows { known } else { known.without(Known::ROWS) }
    }

    /// Records that the term has these properties, and says whether that is news.
    pub fn assume(&self, kinds: &mut [Known], known: Known) -> bool {
        let gives_lists = known.has(Known::ROWS) && self.of_row != Known::FIXED;
        let rows = self.rows.iter().filter(|_| gives_lists).map(|&var| (var, self.of_row));
        let mut is_news = false;
        for (var, more) in self.variables.iter().map(|it| (it.0, known & it.1)).chain(rows) {
            let kind = &mut kinds[var.index()];
            if !kind.has(more) {
                (*kind, is_news) = (kind.without(Known::FREE) | more, true);
            }
        }
        is_news
    }
}
