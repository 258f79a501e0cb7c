//! Turns: what the search does when a machine pauses.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use s_res_term::{Budget, Stop, Store, sym};

use super::runner::{Found, Role, Runner};
use super::{Answer, Cause, End, Event, Search, Strategy, Switch};

use crate::machine::{Loop, Settings, Signal};

/// Steps for which a loop that a cut may still end has the search to itself.
const BENEFIT_OF_DOUBT: u64 = 1_000_000;
/// Past this many tabled relations, a new one no longer restarts the machines with tables.
const MAX_RESTARTS: usize = 12;
const MAX_STALE_ROUNDS: u32 = 3;
const MAX_HELD: usize = 10_000;

fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

impl Search<'_> {
    /// Adds a machine, unless one has that role.
    pub(super) fn join(&mut self, store: &mut Store, role: Role) {
        if self.runners.iter().any(|runner| runner.role == role) {
            return;
        }
        let mut settings = self.base_settings();
        if !role.is_tabled() {
            settings.tabled = self.context.program.tabled.clone();
        }
        if role == Role::Flat {
            settings.flat = self.flat.relations();
        }
        let watches = (self.options.strategy != Strategy::Depth).then(|| role.watch_ratio());
        let machine =
            self.machine(store, Settings { bound: role.first_bound(), watches, ..settings });
        self.runners.push_back(Runner::new(machine, role));
    }

    pub(super) fn take_turn(&mut self, store: &mut Store, budget: &mut Budget) {
        let others =
            self.runners.iter().skip(1).map(|runner| runner.machine.bytes()).sum::<usize>();
        let others = others
            + self.flat.bytes()
            + 16 * (self.seen.len() + self.seen_proofs.len() + self.printed.len());
        // Its tables look further than Prolog does, so the trouble that it meets is left to the others.
        let may_retire = self.runners[0].role == Role::Flat && self.runners.len() > 1;
        let runner = &mut self.runners[0];
        let steps = runner.turn_ends.saturating_sub(runner.machine.steps);
        match runner.machine.run(store, budget, steps, others) {
            Signal::Answer(saved) => self.found(store, saved),
            Signal::Exhausted if may_retire && runner.machine.gaps.negation.is_some() => {
                self.drop_runner(0)
            }
            Signal::Exhausted => self.exhausted(store),
            Signal::Paused => self.paused(store, budget),
            Signal::Limit(Stop::Memory) if self.make_room(store) => {}
            Signal::Limit(stop) => self.finish(store, End::Limit(stop)),
            Signal::Error(..) | Signal::Refused(..) if may_retire => self.drop_runner(0),
            Signal::Error(ball, clause) => self.finish(store, End::Error(ball, clause)),
            Signal::Refused(symbol, clause) => self.finish(store, End::Refused(symbol, clause)),
            Signal::Loop(found) => self.looped(store, found, budget),
            Signal::Irregular(clause) => {
                if !self.try_lemmas(store, budget) {
                    self.fall_back(
                        store,
                        Switch { cause: Cause::Irregular, clause, tabling: false },
                    );
                }
            }
        }
    }

    fn found(&mut self, store: &mut Store, saved: s_res_term::Term) {
        let runner = &mut self.runners[0];
        let counts_proofs = self.options.every_proof && !runner.role.is_tabled();
        if self.seen.contains(&saved) && !counts_proofs {
            return;
        }
        let machine = &mut runner.machine;
        let found = Found {
            saved,
            log: (self.options.proofs && machine.has_log()).then(|| crate::log::kept(&machine.log)),
            log_hash: if counts_proofs { hash(&machine.log) } else { 0 },
            is_coinductive: machine.heap.has_cycle_in_proof(),
            depth: machine.depth,
            output: machine.output.take(),
        };
        runner.held.push(found);
        if runner.role.first_bound().is_none() || runner.held.len() >= MAX_HELD {
            self.release(store);
        }
    }

    /// Gives the answers that the machine with the turn holds.
    fn release(&mut self, store: &Store) {
        let runner = &mut self.runners[0];
        let (mut held, counts_proofs) = (
            std::mem::take(&mut runner.held),
            self.options.every_proof && !runner.role.is_tabled(),
        );
        if runner.machine.gaps.bound {
            held.sort_by_key(|found| found.depth);
        }
        for found in held {
            let is_new = self.seen.insert(found.saved)
                | (counts_proofs && self.seen_proofs.insert((found.saved, found.log_hash)));
            if is_new && self.end.is_none() {
                self.runners[0].stale_rounds = 0;
                self.tell_switches();
                self.print(found.output);
                self.give(Answer {
                    log: found.log,
                    is_coinductive: found.is_coinductive,
                    ..Answer::of(store, found.saved)
                });
            }
        }
    }

    pub(super) fn give(&mut self, answer: Answer) {
        if answer.binds_nothing() && !self.options.every_proof {
            self.end = Some(End::General);
        }
        self.events.push_back(Event::Answer(Box::new(answer)));
    }

    /// Lets through the pieces that this round has printed more often than any other.
    pub(super) fn print(&mut self, pieces: Vec<String>) {
        let mut text = String::new();
        for piece in pieces {
            let key = hash(&piece);
            let (own, all) = (
                self.runners[0].printed.entry(key).or_default(),
                self.printed.entry(key).or_default(),
            );
            *own += 1;
            if *own > *all {
                *all = *own;
                text.push_str(&piece);
            }
        }
        self.events.extend((!text.is_empty()).then_some(Event::Printed(text)));
    }

    fn print_pending(&mut self) {
        let pieces = self.runners[0].machine.output.take();
        self.print(pieces);
    }

    fn tell_switches(&mut self) {
        if self.runners[0].role != Role::Depth {
            self.events.extend(self.untold.iter().copied().map(Event::Switched));
            self.told.append(&mut self.untold);
        }
    }

    fn note(&mut self, switch: Switch) {
        if !self.told.iter().chain(&self.untold).any(|known| known.cause == switch.cause) {
            self.untold.push(switch);
        }
    }

    fn finish(&mut self, store: &Store, end: End) {
        let is_limit = matches!(end, End::Limit(_));
        for _ in 0..if is_limit { self.runners.len() } else { 1 } {
            self.runners.rotate_left(usize::from(is_limit));
            self.release(store);
            self.tell_switches();
        }
        if self.end.is_none() {
            self.print_pending();
            self.end = Some(end);
        }
    }

    fn exhausted(&mut self, store: &mut Store) {
        self.runners[0].stale_rounds += 1;
        self.release(store);
        let (runner, has_answers) = (&mut self.runners[0], !self.seen.is_empty());
        let gaps = runner.machine.gaps;
        // With `unguarded`, the answers are those of CoLP, which never unrolls.
        let is_stale =
            has_answers && (self.options.unguarded || runner.stale_rounds > MAX_STALE_ROUNDS);
        if gaps.bound || (gaps.unrolling && !is_stale) {
            return runner.deepen();
        }
        let otherwise = if gaps.unrolling { End::Cycles } else { End::Exhausted };
        self.finish(store, gaps.negation.map_or(otherwise, End::Negation));
    }

    fn paused(&mut self, store: &mut Store, budget: &mut Budget) {
        self.release(store);
        if self.runners.len() == 1 && self.runners[0].role == Role::Depth && !self.runners[0].loops
        {
            self.print_pending();
        }
        self.try_flat_tables(store, budget);
        if budget.is_half_spent() {
            self.fall_back(store, Switch { cause: Cause::Limit, clause: None, tabling: false });
        }
        let runner = &mut self.runners[0];
        runner.rein_in();
        // Prolog's search may yet be finite, so it keeps the larger share until it is seen to loop.
        let share =
            if runner.role == Role::Depth && !runner.loops { 4 } else { 1 } * runner.role.share();
        runner.turn_ends = runner.machine.steps + share;
        self.runners.rotate_left(1);
    }

    /// Brings in fair search beside Prolog's.
    fn fall_back(&mut self, store: &mut Store, switch: Switch) {
        if self.options.strategy == Strategy::Auto
            && self.runners.iter().all(|runner| runner.role.first_bound().is_none())
        {
            self.note(switch);
            self.join(store, if self.tabled.is_empty() { Role::Fair } else { Role::TabledFair });
        }
    }

    /// Drops the machine that holds most memory, if another can go on.
    fn make_room(&mut self, store: &mut Store) -> bool {
        self.fall_back(store, Switch { cause: Cause::Limit, clause: None, tabling: false });
        let largest = (0..self.runners.len()).max_by_key(|&i| self.runners[i].machine.bytes());
        largest
            .filter(|_| self.runners.len() > 1)
            .map(|largest| self.drop_runner(largest))
            .is_some()
    }

    fn drop_runner(&mut self, position: usize) {
        self.unguarded_at.extend(
            self.runners
                .remove(position)
                .into_iter()
                .flat_map(|runner| runner.machine.unguarded_at),
        );
    }

    pub(super) fn looped(&mut self, store: &mut Store, found: Loop, budget: &Budget) {
        if self.code.unguarded.contains(&found.predicate) {
            self.unguarded_at.insert(found.clause);
        }
        self.note(Switch {
            cause: Cause::Loop(found.predicate),
            clause: found.clause,
            tabling: found.relation.is_some(),
        });
        let runner = &mut self.runners[0];
        let (role, is_first) = (runner.role, !std::mem::replace(&mut runner.loops, true));
        if role == Role::Depth && is_first && !found.is_certain {
            runner.turn_ends = runner.machine.steps + BENEFIT_OF_DOUBT.min(budget.steps_left() / 4);
        }
        if let Some(relation) = found.relation.filter(|&relation| self.tabled.insert(relation)) {
            self.table(relation == sym::CONS);
            self.join(store, Role::Tabled);
        }
        // A bound would change the order of a search that a cut may still end.
        if found.is_certain || role.first_bound().is_some() {
            if self.tabled.len() > self.context.program.tabled.len() {
                self.join(store, Role::TabledFair);
            }
            self.join(store, Role::Fair);
        }
        if found.is_barren
            && role.first_bound().is_none()
            && (role == Role::Depth || found.relation.is_none())
        {
            self.drop_runner(0);
        } else if found.is_barren && role == Role::Fair && is_first {
            self.runners.rotate_left(1);
        }
    }

    /// Makes the machines with tables use the current set of relations.
    fn table(&mut self, everything: bool) {
        let many = self.tabled.len() > MAX_RESTARTS + self.context.program.tabled.len();
        // In SICP's syntax, patterns that start with data would each count as a relation.
        self.tabled.extend((everything || many).then_some(sym::CONS));
        for runner in self.runners.iter_mut().filter(|runner| runner.role.is_tabled()) {
            runner.machine.settings.tabled.clone_from(&self.tabled);
            if !many {
                runner.restart(true);
            }
        }
    }
}
