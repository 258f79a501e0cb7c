//! Terms to text, within limits on length.

use std::borrow::Cow;
use std::cell::Cell;

use s_res_report::{Bindings, Failure, Message};
use s_res_syntax::{Dialect, Style};
use s_res_term::{Map, Store, Symbol, Term, Var};

/// The most text that one report may hold.
const MAX_REPORT_BYTES: usize = 512 << 20;
const MAX_TERM_BYTES: usize = 64 << 20;
/// Where terms are only read by people, each is cut off here.
const BRIEF_BYTES: usize = 160;
const LONG_BYTES: usize = 1_000;
/// Terms with more nodes than this in all are written with names for their shared parts, if that helps much.
const MAX_UNFOLDED: u64 = 2_000_000;
const MIN_SHARED: u64 = 16;

/// Who a report is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Detail {
    /// Programs: nothing is cut short.
    #[default]
    Whole,
    /// Readers of text: long terms and big proofs are cut short.
    Brief,
    /// The same, with the rewriting trees of each S-derivation.
    Picture,
    /// A page, which shows a long term on request.
    Long,
}

pub(crate) struct Printer<'a> {
    pub dialect: &'a Dialect,
    pub names: Map<Var, String>,
    pub detail: Detail,
    /// `None` once a term did not fit.
    bytes_left: Cell<Option<usize>>,
}

impl<'a> Printer<'a> {
    pub fn new(dialect: &'a Dialect, detail: Detail) -> Self {
        Self {
            dialect,
            names: Map::default(),
            detail,
            bytes_left: Cell::new(Some(MAX_REPORT_BYTES)),
        }
    }

    /// With the names of a clause or a goal.
    pub fn naming(dialect: &'a Dialect, detail: Detail, store: &Store, names: &[Symbol]) -> Self {
        let named = (0..).map(Var).zip(names).filter(|(_, name)| store.name(**name) != "_");
        Self {
            names: named.map(|(var, &name)| (var, store.name(name).to_owned())).collect(),
            ..Self::new(dialect, detail)
        }
    }

    /// Names the variables `A`, `B`, …, or `?a`, `?b`, ….
    pub fn lettered(dialect: &'a Dialect, detail: Detail) -> Self {
        let letter = |i: u32| char::from(b'A' + i as u8);
        let name = |i| {
            if dialect.syntax == s_res_syntax::Syntax::Sicp {
                format!("?{}", letter(i).to_ascii_lowercase())
            } else {
                letter(i).into()
            }
        };
        Self { names: (0..26).map(|i| (Var(i), name(i))).collect(), ..Self::new(dialect, detail) }
    }

    pub fn name(&self, var: Var) -> Cow<'_, str> {
        self.names
            .get(&var)
            .map_or_else(|| self.dialect.invented_name(&format!("G{}", var.0)).into(), Cow::from)
    }

    fn styled(&self, store: &Store, term: Term, priority: u16, is_brief: bool) -> String {
        let max_bytes = if is_brief {
            if self.detail == Detail::Long { LONG_BYTES } else { BRIEF_BYTES }
        } else {
            self.bytes_left.get().unwrap_or(0).min(MAX_TERM_BYTES)
        };
        let text = self.dialect.write(
            store,
            term,
            Style { priority, max_bytes, ..Style::READABLE },
            &|var| self.name(var),
        );
        self.spend(if is_brief || text.len() + 4 < max_bytes { text.len() } else { usize::MAX });
        text
    }

    pub fn spend(&self, bytes: usize) {
        self.bytes_left.set(self.bytes_left.get().and_then(|left| left.checked_sub(bytes)));
    }

    /// Cut short unless the report is for programs.
    pub fn term(&self, store: &Store, term: Term) -> String {
        self.styled(store, term, 1200, self.detail != Detail::Whole)
    }

    pub fn whole(&self, store: &Store, term: Term) -> String {
        self.styled(store, term, 1200, self.detail == Detail::Picture)
    }

    pub fn brief(&self, store: &Store, term: Term) -> String {
        self.styled(store, term, 1200, true)
    }

    /// As an argument, or as one literal among others.
    pub fn operand(&self, store: &Store, term: Term) -> String {
        self.styled(store, term, 999, self.detail != Detail::Whole)
    }

    /// As the right side of an equation.
    pub fn value(&self, store: &Store, term: Term) -> String {
        self.styled(store, term, 699, self.detail == Detail::Picture)
    }

    pub fn literals(&self, store: &Store, literals: &[Term]) -> String {
        match literals {
            &[only] => self.term(store, only),
            _ => self.dialect.join_literals(
                &literals.iter().map(|&literal| self.operand(store, literal)).collect::<Vec<_>>(),
            ),
        }
    }

    pub fn clause(&self, store: &Store, head: Term, body: &[Term]) -> String {
        self.dialect.join_clause(
            &self.operand(store, head),
            &body.iter().map(|&literal| self.operand(store, literal)).collect::<Vec<_>>(),
        )
    }

    pub fn bindings(
        &self,
        store: &Store,
        pairs: impl IntoIterator<Item = (Var, Term)>,
    ) -> Bindings {
        pairs
            .into_iter()
            .map(|(var, term)| (self.name(var).into_owned(), self.term(store, term)))
            .collect()
    }

    pub fn has_room(&self) -> bool {
        self.bytes_left.get().is_some()
    }

    pub fn bytes_written(&self) -> usize {
        MAX_REPORT_BYTES - self.bytes_left.get().unwrap_or(0)
    }

    pub fn check(&self) -> Result<(), Failure> {
        let text = format!(
            "the result is too large to write: a term may take {} MiB, and a report {} MiB",
            MAX_TERM_BYTES >> 20,
            MAX_REPORT_BYTES >> 20
        );
        if self.has_room() {
            Ok(())
        } else {
            Err(Failure::limit(
                Message::error(text).hint("ask for less: a smaller depth, fewer stages, or a goal"),
            ))
        }
    }

    /// Where `terms` would be very long written out, replaces their shared parts by new variables,
    /// numbered from `*fresh`, and gives the equations for those.
    pub fn abbreviate(
        &mut self,
        store: &mut Store,
        terms: &mut [Term],
        fresh: &mut u32,
    ) -> Vec<(Var, Term)> {
        let small =
            |&term: &Term| store.is_within(term, (MAX_UNFOLDED as usize / terms.len()).min(10_000));
        if terms.iter().all(small) {
            return Vec::new();
        }
        let sizes = store.sizes(terms);
        let total = terms.iter().fold(0u64, |total, term| total.saturating_add(sizes[term]));
        if total < MAX_UNFOLDED || total / 16 < sizes.len() as u64 {
            return Vec::new();
        }
        let (order, mut uses) = (store.post_order(terms, |_| true), Map::<Term, u32>::default());
        order
            .iter()
            .flat_map(|&term| store.args(term))
            .chain(&*terms)
            .for_each(|&part| *uses.entry(part).or_default() += 1);
        let (mut short, mut equations) = (Map::<Term, Term>::default(), Vec::new());
        for term in order {
            let args: Vec<_> = store.args(term).iter().map(|arg| short[arg]).collect();
            let mut new = store.functor(term).map_or(term, |symbol| store.compound(symbol, &args));
            if uses[&term] > 1 && sizes[&term] > MIN_SHARED {
                let var = Var(std::mem::replace(fresh, *fresh + 1));
                self.names.insert(var, self.dialect.invented_name(&format!("T{}_", var.0)));
                equations.push((var, std::mem::replace(&mut new, Term::var(var))));
            }
            short.insert(term, new);
        }
        terms.iter_mut().for_each(|term| *term = short[term]);
        equations
    }
}
