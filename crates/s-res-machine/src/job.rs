//! What all the machines of one search share.

use std::cell::{RefCell, RefMut};

use s_res_builtin::Context;
use s_res_logic::Logic;
use s_res_term::{ClauseId, Goal, Map, OrderedSet, Store, Symbol, Term};

use crate::code::Code;
use crate::compile::compile;
use crate::log::AnswerLogs;

pub struct Job<'p> {
    pub context: Context<'p>,
    pub goal: &'p Goal,
    pub(crate) code: Code,
    pub(crate) answer_logs: RefCell<AnswerLogs>,
    /// For each call that has no order of Prolog's, the one in which its answers were first found.
    /// All machines keep to it, or a cut could keep a different answer in each.
    pub(crate) orders: RefCell<Map<Term, OrderedSet<Term>>>,
    /// The predicates without clauses that were called, each with the clause of its first call.
    pub(crate) undefined: RefCell<Vec<(Symbol, Option<ClauseId>)>>,
    logic: RefCell<Option<Logic<'p>>>,
}

impl<'p> Job<'p> {
    /// `unguarded` lets every coinductive cycle close. The error is a clause with too many arguments.
    pub fn new(
        store: &mut Store,
        context: Context<'p>,
        goal: &'p Goal,
        unguarded: bool,
    ) -> Result<Self, ClauseId> {
        let code = compile(store, context, unguarded)?;
        let (answer_logs, orders, undefined, logic) = Default::default();
        Ok(Self { context, goal, code, answer_logs, orders, undefined, logic })
    }

    /// The analysis of the goal. A search that keeps to Prolog's order never pays for it.
    pub fn logic(&self, store: &mut Store) -> RefMut<'_, Logic<'p>> {
        let analyse = || Logic::of_goal(store, self.context, &self.goal.body);
        RefMut::map(self.logic.borrow_mut(), |logic| logic.get_or_insert_with(analyse))
    }

    pub fn undefined(&self) -> Vec<(Symbol, Option<ClauseId>)> {
        self.undefined.borrow().clone()
    }

    /// Whether a predicate is declared coinductive, but has no guarded cycle.
    pub fn is_unguarded(&self, predicate: Symbol) -> bool {
        self.code.unguarded.contains(&predicate)
    }
}
