//! The state of one run.

use std::rc::Rc;

use s_res_syntax::Dialect;
use s_res_term::{BigInt, ClauseId, Map, Term};

use super::database::Database;
use crate::format::Output;
use crate::meaning::Context;

/// By default it is not live: it reads as the program was loaded, and refuses every change.
#[derive(Default)]
pub struct World {
    pub output: Output,
    pub is_live: bool,
    /// How often it has changed. Two calls can run alike only at one version.
    pub version: u64,
    pub database: Database,
    /// `None` for one that has been deleted.
    pub globals: Map<Term, Option<Term>>,
    /// The operators and flags, once the run has changed them.
    pub dialect: Option<Rc<Dialect>>,
    /// Something has happened that a proof cannot be replayed across.
    pub is_untraceable: bool,
    /// A cleanup has been put off, and when it runs depends on an engine's own choices.
    pub has_deferred: bool,
    /// What the engine tells a built-in: how many choices it has, and in which clause it is.
    pub height: usize,
    pub site: Option<ClauseId>,
    /// The cleanups that are due once the choices are fewer than their height, lowest first.
    pub(crate) cleanups: Vec<(usize, Term)>,
    /// The outputs that `with_output_to` has set aside.
    pub(crate) suspended: Vec<Output>,
    pub(crate) input_at: usize,
    /// A global variable has given out a copy of a compound term, which `setarg` must not mistake for it.
    pub(crate) has_lent: bool,
    pub(crate) dice: Option<u64>,
}

impl World {
    pub fn live() -> Self {
        Self { is_live: true, ..Self::default() }
    }

    /// The output that is not being captured.
    pub fn printed(&mut self) -> &mut Output {
        self.suspended.first_mut().unwrap_or(&mut self.output)
    }

    #[inline]
    pub fn has_cleanup_due(&self, height: usize) -> bool {
        self.cleanups.last().is_some_and(|cleanup| height < cleanup.0)
    }

    pub fn take_cleanup(&mut self, height: usize) -> Option<Term> {
        self.cleanups.pop_if(|cleanup| height < cleanup.0).map(|cleanup| cleanup.1)
    }

    pub(crate) fn global(&self, context: Context, key: Term) -> Option<Term> {
        self.globals.get(&key).copied().unwrap_or_else(|| context.start.globals.get(&key).copied())
    }

    /// SplitMix64. Stored reports depend on it, so it must never change.
    fn draw(&mut self, context: Context) -> u64 {
        context.start.usage.borrow_mut().has_rolled = true;
        self.version += 1;
        let state = self.dice.get_or_insert(context.start.seed);
        *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (*state ^ *state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// From 0 up to a positive `bound` of so many bits. One spare word makes the bias negligible.
    pub(crate) fn random(&mut self, context: Context, bound: &BigInt, bits: usize) -> BigInt {
        let words = (0..bits / 64 + 2).flat_map(|_| self.draw(context).to_le_bytes());
        BigInt::from_le_bytes(&words.chain([0]).collect::<Vec<_>>()) % bound
    }

    /// Strictly between 0 and 1.
    pub(crate) fn random_float(&mut self, context: Context) -> f64 {
        ((self.draw(context) >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    pub fn bytes(&self) -> usize {
        let captured = self.suspended.iter().rev().take(64).map(Output::bytes).sum::<usize>();
        self.output.bytes() + captured + self.database.bytes() + self.globals.len() * 24
    }
}
