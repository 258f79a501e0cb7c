//! One machine of a search, and its rounds: each goes deeper, or unrolls cycles further.

use s_res_machine::{CHOICE_COST, Machine};
use s_res_term::{Map, Term};

const FIRST_BOUND: u32 = 8 * CHOICE_COST;
const LONG_ROUND: u64 = 5_000;
/// Until it is proved to loop, Prolog's search gets this many shares.
const PROLOG_WEIGHT: u64 = 8;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    /// Prolog's search.
    Depth,
    Tabled,
    /// With tables for all flat relations, too.
    Flat,
    /// Iterative deepening with tables, for infinite tables.
    TabledFair,
    /// Iterative deepening alone, which is what guarantees fairness.
    Fair,
}

impl Role {
    pub fn is_tabled(self) -> bool {
        matches!(self, Self::Tabled | Self::Flat | Self::TabledFair)
    }

    pub fn is_bounded(self) -> bool {
        matches!(self, Self::TabledFair | Self::Fair)
    }

    pub fn first_bound(self) -> Option<u32> {
        self.is_bounded().then_some(FIRST_BOUND)
    }

    /// One step in this many is watched for loops.
    pub fn watch_ratio(self) -> u64 {
        if self.is_bounded() { 8 } else { 1024 }
    }

    /// The steps of one turn.
    pub fn share(self) -> u64 {
        match self {
            Self::Tabled => 320_000,
            _ => 20_000,
        }
    }
}

/// An answer as a machine finds it.
pub struct Found {
    pub saved: Term,
    pub log: Option<Vec<u32>>,
    pub log_hash: u64,
    pub is_coinductive: bool,
    pub depth: u32,
    pub output: Vec<String>,
}

pub struct Runner<'p> {
    pub machine: Machine<'p>,
    pub role: Role,
    /// The step at which its turn ends.
    pub turn_ends: u64,
    /// A call has repeated an ancestor, so its output waits until it has a new answer.
    pub has_looped: bool,
    /// It is proved never to end.
    pub is_endless: bool,
    /// The answers of a round are held, to be given shallowest first.
    pub held: Vec<Found>,
    /// How often this round has printed each piece.
    pub printed: Map<u64, u32>,
    /// Rounds in a row that brought no new answer.
    pub stale_rounds: u32,
    round_started: u64,
    last_round_steps: u64,
    increment: u32,
}

impl<'p> Runner<'p> {
    pub fn new(machine: Machine<'p>, role: Role) -> Self {
        let (held, printed) = Default::default();
        let increment = CHOICE_COST;
        Self {
            machine,
            role,
            turn_ends: role.share(),
            has_looped: false,
            is_endless: false,
            held,
            printed,
            stale_rounds: 0,
            round_started: 0,
            last_round_steps: 0,
            increment,
        }
    }

    /// It runs as Prolog does, and may yet end.
    pub fn may_end(&self) -> bool {
        self.role == Role::Depth && !self.is_endless
    }

    pub fn start_turn(&mut self) {
        let weight = if self.may_end() { PROLOG_WEIGHT } else { 1 };
        self.turn_ends = self.machine.steps() + weight * self.role.share();
    }

    pub fn restart(&mut self, afresh: bool) {
        self.machine.restart(afresh);
        self.printed.clear();
        self.round_started = self.machine.steps();
    }

    /// Starts the next round. The bound grows so that each round takes about twice the steps.
    pub fn deepen(&mut self) {
        let (steps, gaps) = (self.machine.steps() - self.round_started, self.machine.gaps);
        let settings = &mut self.machine.settings;
        if gaps.bound {
            let slow_growth = steps < 2 * self.last_round_steps + 16;
            // A long round that hardly grows repeats the same work just to get a little further.
            let is_stalled = steps > LONG_ROUND && steps < self.last_round_steps + steps / 8;
            self.increment = if is_stalled {
                self.increment.saturating_mul(16)
            } else if slow_growth {
                self.increment.saturating_mul(2)
            } else {
                (self.increment / 2).max(CHOICE_COST)
            };
            settings.bound = settings.bound.map(|bound| bound.saturating_add(self.increment));
        }
        settings.unrollings += usize::from(gaps.unrolling);
        self.last_round_steps = steps;
        self.restart(false);
    }

    /// Takes back most of an increment after which the round has exploded.
    pub fn rein_in(&mut self) {
        let exploded =
            self.machine.steps() - self.round_started > 64 * self.last_round_steps + 100_000;
        if let Some(bound) = self
            .machine
            .settings
            .bound
            .as_mut()
            .filter(|_| exploded && self.increment >= 4 * CHOICE_COST)
        {
            *bound -= self.increment - self.increment / 4;
            self.increment /= 4;
            self.restart(false);
        }
    }
}
