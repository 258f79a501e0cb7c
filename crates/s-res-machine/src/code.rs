//! Compiled programs.
//!
//! Every variable of a clause lives in a register. Before a call, the variables still needed are
//! saved in a frame: an ordinary, immutable structure on the heap. So a continuation is a term,
//! which the collector moves and a table stores like any other.

use s_res_builtin::{Builtin, Comparison};
use s_res_term::{ClauseId, Map, Set, Symbol, Term};

use crate::heap::cell::{Barrier, Cell};
use crate::switch::{Candidate, Case, Switch};

/// The most arguments that a predicate may have.
pub const MAX_ARITY: usize = 1024;

/// With more clauses than this, the index beats a scan.
pub const SCANNED: usize = 12;

/// Room for the arguments, and for the temporaries of the largest clause that is compiled.
pub const REGISTERS: usize = 4096;

pub type Reg = u16;
pub type PredicateId = u32;

/// A part of one of the pools in [`Code`].
#[derive(Clone, Copy, Debug)]
pub struct Slice {
    pub start: u32,
    pub len: u16,
}

impl Slice {
    #[inline(always)]
    pub fn of<T>(self, pool: &[T]) -> &[T] {
        &pool[self.start as usize..][..usize::from(self.len)]
    }
}

/// An argument of a structure.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    /// The first occurrence of a variable, which goes into the register.
    First(Reg),
    Value(Reg),
    Constant(Cell),
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Operation { Add, Subtract, Multiply, Divide, Quotient, Modulo, And, Or, ShiftRight, Minimum, Maximum, Absolute }

/// What a choice that goes on in a frame is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Branch {
    Or,
    /// Until this choice is gone, a failure is part of deciding a condition.
    Else,
    Negation,
    Findall,
    Catch,
}

/// `otherwise` is where a test goes on if it fails.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Instr {
    // Unify a register with a term.
    Constant { reg: Reg, value: Cell },
    Match { reg: Reg, symbol: Symbol, args: Slice },
    /// `Match` for two variables, each a first occurrence (F) or a value (V).
    PairFF { reg: Reg, symbol: Symbol, a: Reg, b: Reg },
    PairVF { reg: Reg, symbol: Symbol, a: Reg, b: Reg },
    PairFV { reg: Reg, symbol: Symbol, a: Reg, b: Reg },
    PairVV { reg: Reg, symbol: Symbol, a: Reg, b: Reg },
    Unify { a: Reg, b: Reg },
    /// Unifies the arguments with those of a ground fact, and proceeds.
    Fact { address: u32, arity: u16 },

    // Fill a register.
    Move { to: Reg, from: Reg },
    Put { to: Reg, value: Cell },
    Variable { to: Reg },
    Build { to: Reg, symbol: Symbol, args: Slice },

    Arithmetic { operation: Operation, to: Reg, a: Reg, b: Reg, symbol: Symbol },
    AddConstant { to: Reg, a: Reg, constant: i32 },
    Evaluate { to: Reg, from: Reg },
    Compare { test: Comparison, a: Reg, b: Reg, otherwise: u32 },
    CompareConstant { test: Comparison, a: Reg, constant: i32, otherwise: u32 },
    /// Unifies with an atom or a small integer. If that fails it has bound nothing, so it needs no choice.
    TestConstant { reg: Reg, value: Cell, otherwise: u32 },
    TypeTest { test: Builtin, reg: Reg, otherwise: u32 },
    /// Whether it is a small integer, or if `or_variable`, unbound.
    IsInteger { reg: Reg, or_variable: bool, otherwise: u32 },
    Jump { otherwise: u32 },
    /// An entry of [`Code::builtins`].
    Builtin { call: u32, otherwise: u32 },

    /// Makes a frame that goes on at `resume`, and makes it the continuation.
    Save { symbol: Symbol, resume: u32, len: u16, start: u32 },
    /// Fills registers from the frame just entered.
    Load { regs: Slice },
    Call { predicate: PredicateId },
    Proceed,
    /// Notes the clause, for messages from the library or a meta-call that follows.
    Site,
    /// `call/N` and its kin, with their arguments in the first registers.
    MetaCall { symbol: Symbol },
    /// A variable as a literal.
    Literal,
    /// A part of a meta-called goal: the goal, its barrier and its site.
    Part,
    /// Runs a clause from its term.
    Interpret { clause: ClauseId },
    Refuse { symbol: Symbol },
    /// The clause's first literal is an instance of its head.
    Spiral { clause: ClauseId, barren: bool, grows: bool },

    /// Takes the continuation, which a `Save` has just made, as the other branch of a choice.
    Try { branch: Branch, mark: Reg },
    Mark { to: Reg, kind: Barrier },
    /// The barrier of the clause's own cuts.
    EntryMark { to: Reg },
    Cut { mark: Reg },
    EntryCut,
    Disarm { mark: Reg },
    /// A negated goal has a proof.
    Refute { mark: Reg },
    Collect { template: Reg, mark: Reg },
    Gather { to: Reg },
    LeaveCatch { mark: Reg },
    Caught { catcher: Reg },
    Log { branch: u32 },
    /// Takes back the entry of a clause that no proof shows.
    Unlog,
    /// Runs the goals that have been woken, if any, and else skips the `Rewake` that follows.
    Wake { regs: Slice },
    /// Fills registers as `Load` does, and goes back to the `Wake`.
    Rewake { regs: Slice },

    /// `arg/3` with an index and a compound term. It then jumps, past the call that serves other cases.
    Argument { index: Reg, term: Reg, to: Reg, clause: ClauseId, otherwise: u32 },

    // The special forms of `link.rs`.
    CallOnly { predicate: PredicateId, address: u32, clause: ClauseId },
    /// For a list cell in `reg` there is just this clause.
    CallList { predicate: PredicateId, reg: Reg, address: u32, clause: ClauseId },
    New1 { reg: Reg, symbol: Symbol, regs: [u8; 1] },
    New3 { reg: Reg, symbol: Symbol, regs: [u8; 3] },
    New4 { reg: Reg, symbol: Symbol, regs: [u8; 4] },
    BuildPair { to: Reg, symbol: Symbol, a: Reg, b: Reg },
    CallBy { predicate: PredicateId, switch: Switch },
    SaveFew { symbol: Symbol, resume: u32, len: u8, regs: [u8; 6] },
    SaveSome { symbol: Symbol, resume: u32, len: u8, regs: [u8; 6] },
    Load1([u8; 1]), Load2([u8; 2]), Load3([u8; 3]), Load4([u8; 4]), Load5([u8; 5]), Load6([u8; 6]),
    Move2([[Reg; 2]; 2]), Move3([[Reg; 2]; 3]),

    // Each of these stands once, at the address of the same name.
    Fail,
    Yield,
    Exhausted,
    Answer,
    Recall,
    /// The same, for a call that has been counted.
    Enter,
    AfterWake,
    LeaveWatched,
    NewAnswer,
    LeaveExpansion,
    /// Throws the ball that has been put aside.
    Throw,
    /// Gives up a branch at a call of the relation whose number is in the first register, if any.
    GiveUp,
    /// Runs the clause that the universal predicate has chosen.
    UniversalClause,
    /// Starts the run again.
    Restart,
}

const _: () = assert!(size_of::<Instr>() == 16);

/// The addresses of the instructions that stand once.
pub mod at {
    pub const FAIL: usize = 0;
    pub const YIELD: usize = 1;
    pub const PROCEED: usize = 2;
    pub const EXHAUSTED: usize = 3;
    pub const ANSWER: usize = 4;
    pub const RECALL: usize = 5;
    pub const AFTER_WAKE: usize = 6;
    pub const LEAVE_WATCHED: usize = 7;
    pub const NEW_ANSWER: usize = 8;
    pub const LEAVE_EXPANSION: usize = 9;
    pub const THROW: usize = 10;
    pub const GIVE_UP: usize = 11;
    pub const UNIVERSAL_CLAUSE: usize = 12;
    /// Only proceeds; its address marks the frames of coinductive calls.
    pub const LEAVE_COINDUCTIVE: usize = 13;
    /// Cuts to the barrier in the first register, and proceeds.
    pub const CUT: usize = 14;
    pub const RESTART: usize = 16;
    pub const ENTER: usize = 17;
}

#[rustfmt::skip]
pub const PREAMBLE: [Instr; 18] = {
    use Instr::*;
    [
        Fail, Yield, Proceed, Exhausted, Answer, Recall, AfterWake, LeaveWatched, NewAnswer,
        LeaveExpansion, Throw, GiveUp, UniversalClause, Proceed, Cut { mark: 0 }, Proceed, Restart,
        Enter,
    ]
};

#[derive(Clone, Copy)]
pub struct Entry {
    pub address: u32,
    pub clause: ClauseId,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    Facts,
    Rules,
    /// Coinductive, and on a cycle that may close.
    Coinductive,
    Library,
    /// A part of the machine itself.
    System,
}

#[derive(Clone, Copy)]
pub struct Predicate {
    pub symbol: Symbol,
    pub arity: u16,
    /// The argument by which clauses are skipped.
    pub key: Reg,
    /// `None` if its clauses are too many, and the program's index chooses among them.
    pub switch: Option<Switch>,
    pub is_dynamic: bool,
    pub kind: Kind,
}

impl Predicate {
    /// Its switch, unless a run may change its clauses.
    #[inline(always)]
    pub fn fixed_switch(&self) -> Option<Switch> {
        self.switch.filter(|_| !self.is_dynamic)
    }
}

/// Takes any atom as its one argument, and tries it against every clause. It serves goals that are
/// variables or numbers, and all goals once a head is a variable.
pub const UNIVERSAL: PredicateId = 0;

/// What a meta-called symbol stands for.
#[derive(Clone, Copy)]
pub enum Target {
    Predicate(PredicateId),
    /// A construct through which a cut reaches.
    Transparent,
}

/// The goals that a frame has yet to run.
#[derive(Clone, Copy)]
pub enum Rest {
    /// A list of the program's literals.
    Literals(Term),
    /// A part of this library predicate.
    Library(Symbol),
    /// Those that it holds as terms.
    Values,
}

/// The system predicates that the machine calls by itself.
#[derive(Clone, Copy, Default)]
pub struct System {
    pub and: PredicateId,
    pub or: PredicateId,
    /// By softness, then by whether there is an else part.
    pub conditional: [[PredicateId; 2]; 2],
    pub wake: PredicateId,
    pub proceed: PredicateId,
    pub sicp_goal: PredicateId,
}

#[derive(Default)]
pub struct Code {
    pub instrs: Vec<Instr>,
    /// For each instruction, whether it unifies a head.
    pub in_head: Vec<bool>,
    pub operands: Vec<Operand>,
    pub regs: Vec<Reg>,
    pub builtins: Vec<(Builtin, Symbol, Slice)>,
    pub predicates: Vec<Predicate>,
    pub cases: Vec<Case>,
    pub candidates: Vec<Candidate>,
    /// The entries of the program's clauses. Their code comes last, in this order.
    pub entries: Vec<Entry>,
    /// By clause. It is 0 for a fact of constants among very many, which has no code.
    pub addresses: Vec<u32>,
    pub targets: Map<Symbol, Target>,
    pub system: System,
    /// The start of every heap: the program's ground terms.
    pub ground: Vec<Cell>,
    /// The frame symbol for each number of saved values.
    pub frames: Vec<Symbol>,
    /// The calls along which a coinductive cycle may close, by the address after them, and whether
    /// each is guarded.
    pub links: Map<usize, bool>,
    /// Predicates declared coinductive that have no guarded cycle, and so are run as inductive.
    pub unguarded: Set<Symbol>,
    /// A cut or a condition may act on a coinductive assumption.
    pub commits_to_assumptions: bool,
    /// The comparison that an operation is a part of, by the address after the operation.
    pub comparisons: Map<usize, Symbol>,
    /// By the address at which a frame goes on.
    pub rests: Map<usize, Rest>,
}

impl Code {
    /// The program's clause whose code holds the instruction before `address`.
    pub fn clause_before(&self, address: usize) -> Option<ClauseId> {
        let position = self.entries.partition_point(|entry| (entry.address as usize) < address);
        self.entries[..position].last().map(|entry| entry.clause)
    }
}
