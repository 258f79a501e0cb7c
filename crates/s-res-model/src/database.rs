//! All atoms found so far, and the conditions of those that are not certain.

use std::ops::Range;
use std::rc::Rc;

use s_res_term::{ClauseId, Map, OrderedSet, Program, Store, Symbol, Term, match_into};

use crate::modes::Modes;
use crate::relation::{Path, Relation, Truth, hash_of};
use crate::trouble::Trouble;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct AtomId {
    pub relation: u32,
    pub row: u32,
}

/// Something that a derivation needs and that is not known to hold.
#[derive(Clone, Copy, Debug)]
pub enum Premise {
    Atom(AtomId),
    /// A goal, up to renaming, that must have no solution.
    Not(Term),
    Undefined,
}

/// Which rows of a relation a literal sees.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Window {
    /// From before the last stage.
    Old,
    Recent,
    /// Up to the last stage.
    Visible,
    All,
}

impl Window {
    /// For a rule's `literal`, when the one at `delta` takes the recent rows. No instance is then found twice.
    pub fn of(literal: usize, delta: Option<usize>) -> Self {
        match delta {
            Some(delta) if literal < delta => Self::Old,
            Some(delta) if literal == delta => Self::Recent,
            _ => Self::Visible,
        }
    }
}

#[derive(Default)]
pub struct Database {
    pub modes: Modes,
    pub relations: Vec<Relation>,
    by_symbol: Map<Option<Symbol>, usize>,
    /// The relations with rows that no stage has seen.
    pub grown: OrderedSet<usize>,
    /// The derivations with premises: each head, and where its premises end.
    pub conditional: Vec<(AtomId, usize)>,
    pub premises: Vec<Premise>,
    pub atoms: usize,
    pub true_atoms: usize,
    /// When each atom became true, if that is being recorded.
    pub stamps: Option<Map<AtomId, u32>>,
    pub clock: u32,
    /// A meta-call that nothing bound. It was tried on the model's atoms, but not on the endless
    /// conjunctions, negations and built-ins that hold too.
    pub open_call: Option<(Option<ClauseId>, Term)>,
    /// The program with its parameters as facts, if it has any, for aggregates to run on.
    pub with_parameters: Option<Rc<Program>>,
    /// The work has stopped short, so nothing can be counted.
    pub is_partial: bool,
}

/// The columns of the row for `atom`.
pub fn columns(store: &Store, atom: Term) -> Vec<Term> {
    if store.functor(atom).is_some() { store.args(atom).to_vec() } else { vec![atom] }
}

/// The paths to the largest subterms of `columns` that are `known`, and those subterms.
pub fn known_parts(
    store: &Store,
    columns: &[Term],
    known: impl Fn(Term) -> bool,
) -> (Vec<Path>, Vec<Term>) {
    const MAX_DEPTH: usize = 12;
    const MAX_PARTS: usize = 64;
    let mut queue: std::collections::VecDeque<_> =
        (0..).zip(columns).map(|(i, &term)| (vec![i], term)).collect();
    let (mut paths, mut parts, mut count) = (Vec::new(), Vec::new(), 0);
    while let Some((path, term)) = queue.pop_front() {
        if known(term) {
            paths.push(path.into());
            parts.push(term);
        } else if path.len() < MAX_DEPTH && count < MAX_PARTS {
            count += store.args(term).len();
            queue.extend(
                (0..).zip(store.args(term)).map(|(i, &arg)| ([&path[..], &[i]].concat(), arg)),
            );
        }
    }
    (paths, parts)
}

impl Database {
    pub fn relation_of(&mut self, store: &Store, symbol: Option<Symbol>) -> usize {
        *self.by_symbol.entry(symbol).or_insert_with(|| {
            self.relations
                .push(Relation::new(symbol, symbol.map_or(1, |symbol| store.arity(symbol))));
            self.relations.len() - 1
        })
    }

    /// The relation of atoms without a symbol, if one of them is a variable, which stands for every atom.
    pub fn universal(&self) -> Option<usize> {
        self.by_symbol
            .get(&None)
            .copied()
            .filter(|&relation| !self.relations[relation].templates.is_empty())
    }

    /// To be called before anything is taken for false.
    pub fn require_closed_calls(&self) -> Result<(), Trouble> {
        self.open_call.map_or(Ok(()), |(clause, call)| Err(Trouble::Undecided(clause, call)))
    }

    pub fn range(&self, relation: usize, window: Window) -> Range<u32> {
        let relation = &self.relations[relation];
        match window {
            Window::Old => 0..relation.recent.start,
            Window::Recent => relation.recent.clone(),
            Window::Visible => 0..relation.recent.end,
            Window::All => 0..relation.len(),
        }
    }

    pub fn truth(&self, atom: AtomId) -> Truth {
        self.relations[atom.relation as usize].truth[atom.row as usize]
    }

    pub fn atom(&self, store: &mut Store, atom: AtomId) -> Term {
        self.relations[atom.relation as usize].atom(store, atom.row)
    }

    /// Records a derivation of `atom`, which may have variables.
    pub fn derive(&mut self, store: &mut Store, atom: Term, premises: &[Premise]) {
        let (atom, variables) = store.canonical(atom);
        let (relation, columns) =
            (self.relation_of(store, store.functor(atom)), columns(store, atom));
        if !self.relations[relation].contains(&columns)
            && self.is_subsumed(store, relation, &columns, None)
        {
            return;
        }
        if let Some(row) =
            self.derive_row(relation, &columns, premises).filter(|_| !store.is_ground(atom))
        {
            let rows = &mut self.relations[relation];
            rows.templates.push(row);
            rows.width = rows.width.max(variables.len());
        }
    }

    /// The same for a row that no template covers; gives its number if it is new.
    #[inline]
    pub fn derive_row(
        &mut self,
        relation: usize,
        columns: &[Term],
        premises: &[Premise],
    ) -> Option<u32> {
        let rows = &mut self.relations[relation];
        if !rows.has_doubt && rows.contains(columns) {
            return None;
        }
        let known = if rows.has_doubt { rows.find(columns) } else { None };
        rows.has_doubt |= !premises.is_empty();
        if known.is_some_and(|row| rows.truth[row as usize] == Truth::True) {
            return None;
        }
        if known.is_none() && rows.len() == rows.recent.end {
            self.grown.insert(relation);
        }
        let atom = AtomId {
            relation: relation as u32,
            row: known.unwrap_or_else(|| rows.push(columns, Truth::Pending)),
        };
        self.atoms += usize::from(known.is_none());
        if premises.is_empty() {
            self.settle(atom, Truth::True);
        } else {
            self.premises.extend_from_slice(premises);
            self.conditional.push((atom, self.premises.len()));
        }
        known.is_none().then_some(atom.row)
    }

    #[inline]
    pub fn settle(&mut self, atom: AtomId, truth: Truth) {
        let rows = &mut self.relations[atom.relation as usize];
        rows.truth[atom.row as usize] = truth;
        rows.has_doubt |= truth != Truth::True;
        if truth == Truth::True {
            self.true_atoms += 1;
            self.clock += 1;
            self.stamps.iter_mut().for_each(|stamps| _ = stamps.insert(atom, self.clock));
        }
    }

    /// Whether a true template, other than the row `except`, has these columns as an instance.
    pub fn is_subsumed(
        &self,
        store: &Store,
        relation: usize,
        columns: &[Term],
        except: Option<u32>,
    ) -> bool {
        let rows = &self.relations[relation];
        let covers = |&row: &u32| {
            let mut images = vec![None; rows.width];
            rows.row(row)
                .iter()
                .zip(columns)
                .all(|(&pattern, &term)| match_into(store, pattern, term, &mut images).is_ok())
        };
        let is_true = |rows: &Relation, row: u32| rows.truth[row as usize] == Truth::True;
        let everything =
            self.universal().filter(|&other| other != relation).map(|other| &self.relations[other]);
        everything.is_some_and(|all| is_true(all, all.templates[0]))
            || rows
                .templates
                .iter()
                .filter(|&&row| Some(row) != except && is_true(rows, row))
                .any(covers)
    }

    /// The atoms that may unify with `pattern`, oldest first.
    pub fn candidates(&mut self, store: &Store, pattern: Term, window: Window) -> Vec<AtomId> {
        let (relation, columns) =
            (self.relation_of(store, store.functor(pattern)), columns(store, pattern));
        let (range, rows) = (self.range(relation, window), &mut self.relations[relation]);
        let (paths, key) = known_parts(store, &columns, |term| store.is_ground(term));
        let mut found: Vec<_> = if store.is_ground(pattern) {
            rows.find(&columns).into_iter().filter(|row| range.contains(row)).collect()
        } else if paths.is_empty() || range.len() < 8 {
            range.clone().collect()
        } else {
            let index = rows.index(store, &paths);
            let mut probe = rows.probe(index, hash_of(key)).map(|it| it.within(range.clone()));
            std::iter::from_fn(|| probe.as_mut()?.next(rows)).collect()
        };
        found.extend(rows.templates.iter().filter(|row| range.contains(row)));
        found.sort_unstable();
        found.dedup();
        let everything = self
            .universal()
            .filter(|&other| other != relation)
            .map(|other| (other, self.relations[other].templates[0]));
        let everything =
            everything.filter(|&(other, row)| self.range(other, window).contains(&row));
        let all = found.into_iter().map(|row| (relation, row)).chain(everything);
        all.map(|(relation, row)| AtomId { relation: relation as u32, row })
            .filter(|&atom| self.truth(atom) != Truth::False)
            .collect()
    }

    pub fn bytes(&self) -> usize {
        let stamps = self.stamps.as_ref().map_or(0, |stamps| stamps.len() * 24);
        // With many relations, adding them all up at each look would be quadratic.
        let rows = if self.relations.len() < 64 {
            self.relations.iter().map(Relation::bytes).sum()
        } else {
            self.atoms * 40
        };
        rows + stamps + self.conditional.len() * 64 + self.premises.len() * 12
    }
}
