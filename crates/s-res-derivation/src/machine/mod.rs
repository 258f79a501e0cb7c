//! The search machine: depth-first resolution with the occurs check. Tabling, depth bounds, loop
//! watching and coinduction all hook into its one slow path, [`Machine::attend`], so a program
//! that needs none of them pays one counter for each call.

mod arithmetic;
mod attend;
mod bag;
mod choice;
mod coinduction;
mod control;
mod run;
mod table;
mod tabling;
mod watch;

use std::cell::RefCell;
use std::rc::Rc;

use choice::{Alternative, Attempt, Choice};
use s_res_builtin::{Context, Output};
use s_res_syntax::Syntax;
use s_res_term::{Budget, ClauseId, Goal, Map, Set, Stop, Store, Symbol, Term, Terms, sym};
use table::Tables;
pub use watch::Loop;
use watch::Watch;

use crate::code::{Code, PredicateId, at};
use crate::heap::{Bag, Cell, Heap};
use crate::log::AnswerLogs;

/// What one choice adds to the depth of a branch; a step without one adds 1.
pub const CHOICE_COST: u32 = 64;

/// Why the machine has paused.
#[derive(Debug)]
pub enum Signal {
    /// The saved list of the values of the goal's variables.
    Answer(Term),
    Exhausted,
    /// Its share of steps is used.
    Paused,
    Limit(Stop),
    Error(Term, Option<ClauseId>),
    Refused(Symbol, Option<ClauseId>),
    Loop(Loop),
    /// A coinductive branch has grown long without meeting an ancestor.
    Irregular(Option<ClauseId>),
}

#[derive(Clone, Default)]
pub struct Settings {
    pub logs: bool,
    /// The relations to table.
    pub tabled: Set<Symbol>,
    /// Further relations to table, wherever no cut or `catch` turns on the order of their answers.
    pub flat: Set<Symbol>,
    /// It only looks for a call that waits for its own table, which is a loop of Prolog's search.
    pub scouts: bool,
    /// The depth at which a branch is cut off.
    pub bound: Option<u32>,
    /// Watch one step in this many for loops.
    pub watches: Option<u64>,
    /// How often a branch may go on past a goal that met an ancestor.
    pub unrollings: usize,
    pub unguarded: bool,
    /// The depth at which coinductive goals are left open.
    pub horizon: Option<usize>,
    /// An observation closes no cycles.
    pub observes: bool,
    /// Run the clauses of a table without answers once more, to see where they fail.
    pub explains: bool,
}

/// Why a search that ran out of choices may still have missed answers.
#[derive(Clone, Copy, Default)]
pub struct Gaps {
    pub bound: bool,
    pub unrolling: bool,
    /// A call depended on its own outcome through a negation or a cut, in this clause.
    pub negation: Option<Option<ClauseId>>,
}

pub struct Machine<'p> {
    pub heap: Heap,
    regs: Box<[Cell; 1 << 16]>,
    /// The frame to go on with.
    continuation: Cell,
    /// The address of the frame entered last.
    frame: usize,
    /// The height of the choice stack when the current clause's predicate was called.
    entry_height: usize,
    choices: Vec<Choice>,
    /// The arguments of the calls that have choices left.
    saved: Vec<Cell>,
    pub log: Vec<u32>,
    /// Calls until the next [`Self::attend`], and how many there were after the last.
    fuel: i64,
    granted: i64,
    /// Steps not yet paid for, and steps in all.
    unpaid: u64,
    pub steps: u64,
    /// Grows whenever a branch takes one of several ways.
    choices_made: u64,
    charged_at: u64,
    pub depth: u32,
    /// The lowest choice that decides a condition, if it still exists.
    first_tentative: usize,
    /// Each `catch` below this height has seen a branch given up.
    doubted: usize,
    /// The address after the program's last call out of its own clauses.
    site: usize,
    /// The call that was about to be made, and the address after it.
    paused: (PredicateId, usize),
    resume: usize,
    signal: Option<Signal>,
    next_collection: usize,
    bags: Vec<(usize, Bag)>,
    ball: Option<(Bag, Option<ClauseId>)>,
    interpreted: Map<ClauseId, Term>,
    /// The predicate that a closure's symbol stands for under some `call/N`.
    closures: Map<(Symbol, Symbol), Option<PredicateId>>,
    tables: Tables,
    watch: Watch,
    pub attempt: Attempt,
    pub gaps: Gaps,
    /// The clauses at which a cycle was turned down for want of a guard.
    pub unguarded_at: Set<Option<ClauseId>>,
    reported_irregular: bool,
    pub output: Output,
    pub settings: Settings,
    answer_logs: Rc<RefCell<AnswerLogs>>,
    code: Rc<Code>,
    context: Context<'p>,
    /// The list of the goal's variables, and the goal.
    goal: Term,
}

/// `body` with each variable that stands as a literal wrapped, so that a meta-call can tell it
/// from its value.
fn wrap_literals(store: &mut Store, body: Term) -> Term {
    store.rebuild(body, |store, term| match store.functor(term) {
        Some(sym::AND | sym::OR | sym::IF | sym::SOFT_IF) => None,
        _ if term.as_var().is_some() => Some(store.compound(sym::LITERAL, &[term])),
        _ => Some(term),
    })
}

impl<'p> Machine<'p> {
    pub fn new(
        store: &mut Store,
        context: Context<'p>,
        goal: &Goal,
        code: Rc<Code>,
        answer_logs: Rc<RefCell<AnswerLogs>>,
        settings: Settings,
    ) -> Self {
        let variables: Vec<_> = (0..goal.width()).map(|i| Term::var(s_res_term::Var(i))).collect();
        let body = goal.conjunction(store);
        let parts = [store.list(&variables, Term::NIL), wrap_literals(store, body)];
        let regs = vec![Cell::NIL; 1 << 16]
            .into_boxed_slice()
            .try_into()
            .unwrap_or_else(|_| unreachable!("the length is right"));
        Self {
            heap: Heap::over(code.ground.clone(), !context.program.is_rational()),
            regs,
            continuation: Cell::NIL,
            frame: 0,
            entry_height: 0,
            choices: Vec::new(),
            saved: Vec::new(),
            log: Vec::new(),
            fuel: 0,
            granted: 0,
            unpaid: 0,
            steps: 0,
            choices_made: 0,
            charged_at: 0,
            depth: 0,
            first_tentative: usize::MAX,
            doubted: 0,
            site: 0,
            paused: (0, 0),
            resume: at::FAIL,
            signal: None,
            next_collection: 0,
            bags: Vec::new(),
            ball: None,
            interpreted: Map::default(),
            closures: Map::default(),
            tables: Tables::default(),
            watch: Watch::default(),
            attempt: Attempt::default(),
            gaps: Gaps::default(),
            unguarded_at: Set::default(),
            reported_irregular: false,
            output: Output::default(),
            settings,
            answer_logs,
            code,
            context,
            goal: store.compound(sym::MINUS, &parts),
        }
    }

    /// Starts the search again. Complete tables are kept unless `afresh`.
    pub fn restart(&mut self, afresh: bool) {
        self.choices.clear();
        self.gaps = Gaps::default();
        self.output = Output::default();
        if afresh {
            (self.tables, self.attempt) = Default::default();
        }
        self.tables.keep_complete();
    }

    /// Runs for about `steps` steps. `other_bytes` is the memory that the rest of the search holds.
    pub fn run(
        &mut self,
        store: &mut Store,
        budget: &mut Budget,
        steps: u64,
        other_bytes: usize,
    ) -> Signal {
        std::mem::swap(store, &mut self.heap.store);
        if self.choices.is_empty() {
            self.resume = self.start();
        }
        let code = Rc::clone(&self.code);
        let mut allowance =
            attend::Allowance { until: self.steps.saturating_add(steps), other_bytes, budget };
        let signal = self.execute(&code, &mut allowance);
        std::mem::swap(store, &mut self.heap.store);
        signal
    }

    fn start(&mut self) -> usize {
        self.heap.clear();
        (self.saved, self.log, self.bags) = Default::default();
        (self.depth, self.site, self.continuation) = (0, 0, Cell::NIL);
        self.attempt.forget_branch();
        self.open_first_window();
        self.next_collection = self.heap.cells.len() + attend::NURSERY;
        self.push_frame(at::EXHAUSTED, &[]);
        self.push_choice(Alternative::Bottom, 0);
        let goal = self.heap.load(self.goal);
        self.push_frame(at::ANSWER, &[self.heap.arg(goal, 0)]);
        let body = self.heap.arg(goal, 1);
        if self.context.dialect.syntax == Syntax::Sicp {
            self.regs[0] = body;
            return self.call_next(self.code.system.sicp_goal, 0);
        }
        self.solve_opaque(body)
    }

    /// Makes the continuation go on at `resume`, with these values.
    fn push_frame(&mut self, resume: usize, values: &[Cell]) {
        let symbol = match self.code.frames.get(values.len()) {
            Some(&symbol) => symbol,
            None => self.heap.store.with_arity(sym::FRAME, values.len() + 2),
        };
        let frame = self.heap.structure(symbol, &[Cell::count(resume), self.continuation]);
        self.heap.cells.extend_from_slice(values);
        self.continuation = frame;
    }

    /// The frames of a continuation, innermost first: the address of each, and where it goes on.
    fn frames(&self, continuation: Cell) -> impl Iterator<Item = (usize, usize)> {
        let frame = |cell: Cell| (cell != Cell::NIL).then(|| cell.address());
        let addresses = std::iter::successors(frame(continuation), move |&address| {
            frame(self.heap.cells[address + 2])
        });
        addresses.map(|address| (address, self.heap.cells[address + 1].address()))
    }

    /// A saved value of the frame at an address.
    #[inline(always)]
    fn slot(&self, frame: usize, index: usize) -> Cell {
        self.heap.at(frame + 3 + index)
    }

    /// Pauses with `signal`, to go on at `resume`.
    fn raise(&mut self, signal: Signal, resume: usize) -> usize {
        (self.signal, self.resume) = (Some(signal), resume);
        at::YIELD
    }

    /// The clause to name in a message about the instruction before `address`.
    fn clause_at(&self, address: usize) -> Option<ClauseId> {
        self.code.clause_before(address).or_else(|| self.code.clause_before(self.site))
    }

    /// Whether it has just given the last answer that there is.
    pub fn is_spent(&self) -> bool {
        let Gaps { bound, unrolling, negation } = self.gaps;
        self.choices.len() == 1
            && self.resume == at::FAIL
            && !bound
            && !unrolling
            && negation.is_none()
    }

    pub fn has_tables(&self) -> bool {
        !self.tables.is_empty()
    }

    /// Whether the log holds the start of the branch.
    pub fn has_log(&self) -> bool {
        self.settings.logs && !self.tables.lost_logs
    }

    fn has_whole_log(&self) -> bool {
        self.has_log() && self.log.len() <= crate::log::MAX_LENGTH
    }

    pub fn bytes(&self) -> usize {
        let bags: usize = self.bags.iter().rev().take(64).map(|(_, bag)| bag.cells.len() * 8).sum();
        let stacks =
            self.choices.len() * size_of::<Choice>() + self.saved.len() * 8 + self.log.len() * 4;
        self.heap.bytes() + bags + stacks + self.tables.bytes() + self.output.bytes()
    }
}
