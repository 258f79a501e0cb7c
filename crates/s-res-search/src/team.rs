//! The machines of a search, and the relations that they table.

use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use s_res_machine::{Job, Machine, Settings};
use s_res_syntax::Syntax;
use s_res_term::{ClauseId, Set, Symbol, sym};

use crate::options::{Options, Strategy};
use crate::policy::Situation;
use crate::runner::{Role, Runner};

/// Past this many tabled relations, a new one no longer restarts the machines with tables.
const MAX_RESTARTS: usize = 12;
const MAX_STALE_ROUNDS: u32 = 3;

pub struct Team<'p> {
    pub job: Rc<Job<'p>>,
    /// The first has the turn. There is always one.
    pub runners: VecDeque<Runner<'p>>,
    /// The relations that are declared tabled, or were seen to loop.
    pub tabled: Set<Symbol>,
    /// Those that [`Role::Flat`] tables as well.
    pub flat: Set<Symbol>,
    /// Where cycles were turned down, other than by the machines that still run.
    pub unguarded_at: Set<Option<ClauseId>>,
    /// Prolog's run is proved to loop without another answer.
    pub is_prolog_stuck: bool,
}

impl<'p> Team<'p> {
    pub fn new(job: Rc<Job<'p>>, options: Options) -> Self {
        let (tabled, (runners, flat, unguarded_at)) =
            (job.context.program.tabled.clone(), Default::default());
        let mut team = Self { job, runners, tabled, flat, unguarded_at, is_prolog_stuck: false };
        team.join(
            if options.strategy == Strategy::Fair { Role::Fair } else { Role::Depth },
            options,
        );
        team
    }

    pub fn current(&mut self) -> &mut Runner<'p> {
        &mut self.runners[0]
    }

    pub fn has(&self, test: impl Fn(Role) -> bool) -> bool {
        self.runners.iter().any(|runner| test(runner.role))
    }

    pub fn situation(&self, options: Options, has_answers: bool) -> Situation {
        let runner = &self.runners[0];
        Situation {
            strategy: options.strategy,
            role: runner.role,
            gaps: runner.machine.gaps,
            is_careful: runner.machine.settings.is_careful,
            has_looped: runner.has_looped,
            // With `unguarded`, the answers are those of CoLP, which never unrolls.
            is_stale: has_answers && (options.unguarded || runner.stale_rounds > MAX_STALE_ROUNDS),
            is_alone: self.runners.len() == 1,
            prolog_may_end: self.runners.iter().skip(1).any(Runner::may_end),
            is_unordered: self.job.context.dialect.syntax == Syntax::Sicp
                || (self.is_prolog_stuck && runner.role.is_tabled()),
            has_fair_search: self.has(Role::is_bounded),
            has_tables: !self.tabled.is_empty(),
            has_own_tables: self.tabled.len() > self.declared_tables().len(),
        }
    }

    fn declared_tables(&self) -> &Set<Symbol> {
        &self.job.context.program.tabled
    }

    fn tabled_by(&self, role: Role) -> Set<Symbol> {
        match role {
            Role::Flat => &self.tabled | &self.flat,
            Role::Tabled | Role::TabledFair => self.tabled.clone(),
            Role::Depth | Role::Fair => self.declared_tables().clone(),
        }
    }

    /// Adds a machine, unless one has that role.
    pub fn join(&mut self, role: Role, options: Options) {
        if !self.has(|known| known == role) {
            let watches = (options.strategy != Strategy::Depth).then(|| role.watch_ratio());
            let settings = Settings {
                tabled: self.tabled_by(role),
                bound: role.first_bound(),
                watches,
                ..options.settings()
            };
            self.runners.push_back(Runner::new(Machine::new(Rc::clone(&self.job), settings), role));
        }
    }

    /// Makes the machines with tables use one for this relation, too.
    pub fn table(&mut self, relation: Symbol) {
        if !self.tabled.insert(relation) {
            return;
        }
        let is_many = self.tabled.len() > MAX_RESTARTS + self.declared_tables().len();
        // In SICP's syntax, patterns that start with data would each count as a relation.
        self.tabled.extend(is_many.then_some(sym::CONS));
        for i in 0..self.runners.len() {
            let role = self.runners[i].role;
            self.runners[i].machine.settings.tabled = self.tabled_by(role);
            if role.is_tabled() && !is_many {
                self.runners[i].restart(true);
            }
        }
    }

    pub fn retire(&mut self, position: usize) {
        let runner = self.runners.remove(position);
        self.unguarded_at.extend(runner.iter().flat_map(|runner| runner.machine.unguarded_at()));
    }

    /// Drops the machine that holds most memory, if another can go on.
    pub fn make_room(&mut self) -> bool {
        let largest = (0..self.runners.len()).max_by_key(|&i| self.runners[i].machine.bytes());
        largest.filter(|_| self.runners.len() > 1).map(|largest| self.retire(largest)).is_some()
    }

    /// The memory of the machines that wait for their turn.
    pub fn waiting_bytes(&self) -> usize {
        self.runners.iter().skip(1).map(|runner| runner.machine.bytes()).sum()
    }

    pub fn unguarded_clauses(&self) -> Vec<ClauseId> {
        let running = self.runners.iter().flat_map(|runner| runner.machine.unguarded_at());
        let clauses: BTreeSet<_> = running.chain(&self.unguarded_at).flatten().copied().collect();
        clauses.into_iter().collect()
    }
}
