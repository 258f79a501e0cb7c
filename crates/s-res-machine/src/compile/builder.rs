//! The code and the ground terms that grow while a program is compiled.

use s_res_body::has_cut;
use s_res_builtin::{Context, Meaning, Namespace};
use s_res_term::{Clause, ClauseId, Map, Symbol, Term, subsumes, sym};

use super::cycles::Cycles;
use crate::code::{Code, Entry, Instr, PredicateId, SCANNED, Slice};
use crate::heap::{Cell, Heap};

/// A predicate whose switch would have more candidates has none.
pub const MAX_SWITCHED: usize = 2048;
/// A clause with more nodes outside its ground terms is interpreted. This bounds the compiler's
/// recursion and its registers.
pub const MAX_NODES: usize = 600;

/// Where a clause comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Provenance {
    Program,
    Library,
    /// Its branches are logged, but not the clause.
    System,
    Unlogged,
}

pub struct Builder<'p> {
    pub context: Context<'p>,
    /// Holds the store while compiling, and collects the ground terms.
    pub heap: Heap,
    pub shared: Map<Term, Cell>,
    pub code: Code,
    pub ids: Map<(Symbol, Namespace), PredicateId>,
    pub cycles: Cycles,
}

impl Builder<'_> {
    pub fn head_ends_here(&mut self, entry: Entry) {
        self.code.in_head.resize(entry.address as usize, false);
        self.code.in_head.resize(self.code.instrs.len(), true);
    }

    /// Once such a clause is entered, its first literal enters it again, unless a cut intervenes.
    pub fn spiral(&mut self, clause: &Clause, id: ClauseId) -> Option<Instr> {
        let (store, program, &first) =
            (&mut self.heap.store, self.context.program, clause.body.first()?);
        if self.context.meaning_of(store, first) != Meaning::Defined
            || !subsumes(store, clause.head, first)
        {
            return None;
        }
        let symbol = store.functor(first).filter(|&symbol| !self.cycles.may_close(symbol))?;
        let earlier =
            program.clauses_of(symbol).iter().take_while(|&&other| other < id).take(SCANNED + 1);
        let may_cut =
            |&other: &ClauseId| program.clause(other).body.iter().any(|&goal| has_cut(store, goal));
        if earlier.clone().count() > SCANNED || earlier.clone().any(may_cut) {
            return None;
        }
        let sizes = store.sizes(&[clause.head, first]);
        Some(Instr::Spiral {
            clause: id,
            barren: earlier.count() == 0,
            grows: sizes[&first] > sizes[&clause.head],
        })
    }

    pub fn ground(&mut self, term: Term) -> Cell {
        self.heap.load_sharing(term, &mut self.shared, 0)
    }

    pub fn frame_symbol(&mut self, values: usize) -> Symbol {
        while self.code.frames.len() <= values {
            let symbol = self.heap.store.with_arity(sym::FRAME, self.code.frames.len() + 2);
            self.code.frames.push(symbol);
        }
        self.code.frames[values]
    }
}

pub fn pooled<T: Copy>(pool: &mut Vec<T>, items: &[T]) -> Slice {
    pool.extend_from_slice(items);
    Slice { start: (pool.len() - items.len()) as u32, len: items.len() as u16 }
}
