//! A table under a cut. The cut keeps the answer that Prolog gives first, and the table of a looping
//! call does not know which that is. So the call is *probed*: each answer is tried against what
//! follows, as far as the cut.
//!
//! If no answer gets there, or only one gets anywhere, order does not matter and the table serves.
//! Otherwise the call is *expanded*: it runs its clauses, as in Prolog, and the calls in them are
//! probed in their turn. Should one of those be the same call with the same verdicts, Prolog would go
//! round for ever. Only then does the table's order decide.

use s_res_builtin::compare;
use s_res_term::{Set, Symbol, Term};

use super::tabling::{Call, Tabling, take_answer};
use crate::code::at;
use crate::core::Core;
use crate::core::choice::Alternative;
use crate::heap::Cell;

/// What became of one answer in its trial; it may be both.
#[derive(Clone, Copy, PartialEq, Default)]
pub struct Verdict(u8);

impl Verdict {
    /// It got out of the cut's reach: into a bag, a table or the goal's answers.
    pub const ESCAPES: Self = Self(1);
    /// It reached the cut, or an exception.
    pub const COMMITS: Self = Self(2);
    /// It reached an effect, which would tell how often it comes.
    pub const ACTS: Self = Self(4);
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Filling,
    Trial,
    Expanded,
    /// Prolog's run is proved to loop in it.
    Stuck,
}

struct Probe {
    call: Call,
    /// The height of its choice.
    height: usize,
    phase: Phase,
    /// One for each answer tried; `None` if the table or a trial was cut short.
    verdicts: Option<Vec<Verdict>>,
    has_exited: bool,
    output: (usize, usize),
    /// That of the world at its start.
    version: u64,
}

#[derive(Default)]
pub struct Probes {
    /// By height. Some may have lost their choices to a cut.
    all: Vec<Probe>,
    /// Those that are filling or on trial, each with the number of tables at its start.
    running: Vec<(usize, u32)>,
    /// The calls whose tables an exception has ended.
    troubled: Set<Term>,
    /// The relation for whose sake the run starts again.
    pub repeating: Option<Symbol>,
}

impl Probes {
    /// For the answer on trial, or the table being filled.
    pub fn record(&mut self, verdict: Verdict) {
        let Some(probe) = self.running.last().map(|&(number, _)| &mut self.all[number]) else {
            return;
        };
        match probe.verdicts.as_mut().and_then(|verdicts| verdicts.last_mut()) {
            Some(known) => known.0 |= verdict.0,
            None if probe.phase == Phase::Filling => _ = self.troubled.insert(probe.call.key),
            None => {}
        }
    }

    /// A branch of the trial was given up.
    pub fn doubt(&mut self) {
        self.running.last().into_iter().for_each(|&(number, _)| self.all[number].verdicts = None);
    }

    pub fn start(&mut self, tabling: &mut Tabling, call: Call) -> usize {
        let table = tabling.tables.find(call.key).map(|id| &tabling.tables.all[id as usize]);
        match table {
            Some(table) if table.can_stand_under_cut() => return tabling.call(call),
            Some(table) if table.position.is_some() => {
                return tabling.give_up_on_negation(call.relation);
            }
            _ => {}
        }
        let (needs_table, core) =
            (table.is_none() && !self.troubled.contains(&call.key), &mut *tabling.core);
        let (height, verdicts) = (core.choices.height(), Some(Vec::new()));
        while self.all.pop_if(|probe| probe.height >= height).is_some() {}
        core.regs[..3].copy_from_slice(&call.cells);
        core.push_choice(Alternative::Probe { number: self.all.len() as u32 }, 3);
        self.running.push((self.all.len(), tabling.tables.all.len() as u32));
        self.all.push(Probe {
            call,
            height,
            phase: Phase::Filling,
            verdicts,
            has_exited: false,
            output: (0, 0),
            version: core.world.version,
        });
        self.set_floor(tabling);
        if needs_table { tabling.generate(call) } else { at::FAIL }
    }

    fn set_floor(&self, tabling: &mut Tabling) {
        let top = self.running.last().map(|&(number, tables)| (&self.all[number], tables));
        tabling.core.choices.floor = top.map_or(0, |(probe, _)| probe.height + 1);
        tabling.tables.probed =
            top.filter(|(probe, _)| probe.phase == Phase::Filling).map(|(_, first)| first);
        tabling.tables.first_above_probe = top.map_or(0, |(_, first)| first);
    }

    /// With the probe's choice on top, and its call's cells in the first registers.
    pub fn resume(&mut self, tabling: &mut Tabling, number: usize) -> usize {
        self.all.truncate(number + 1);
        let probe = &mut self.all[number];
        probe.call.cells.copy_from_slice(&tabling.core.regs[..3]);
        let output = &mut tabling.core.world.output;
        match probe.phase {
            Phase::Filling => (probe.phase, probe.output) = (Phase::Trial, output.mark()),
            Phase::Trial => output.take_back(probe.output),
            Phase::Expanded => {
                tabling.core.pop_choice();
                return at::FAIL;
            }
            Phase::Stuck => return self.deliver(tabling),
        }
        let table = tabling.tables.find(probe.call.key).map(|id| &tabling.tables.all[id as usize]);
        let table = table.filter(|table| table.is_whole());
        probe.verdicts = probe.verdicts.take().filter(|_| table.is_some());
        let is_wanted = table.is_some_and(|table| !table.can_stand_under_cut());
        let tried = probe.verdicts.as_mut().filter(|_| is_wanted);
        if let Some((verdicts, &answer)) =
            tried.and_then(|it| table?.answers.get(it.len()).map(|answer| (it, answer)))
        {
            verdicts.push(Verdict::default());
            let variables = probe.call.cells[0];
            self.set_floor(tabling);
            return take_answer(tabling.core, variables, answer);
        }
        self.running.pop();
        self.set_floor(tabling);
        self.decide(tabling)
    }

    fn decide(&mut self, tabling: &mut Tabling) -> usize {
        let (number, core) = (self.all.len() - 1, &mut *tabling.core);
        let is_indifferent = |verdicts: &Vec<Verdict>| {
            verdicts.iter().all(|it| it.0 & Verdict::COMMITS.0 == 0)
                || (verdicts.iter().filter(|it| it.0 != 0).count() == 1
                    && verdicts.iter().all(|it| it.0 & Verdict::ACTS.0 == 0))
        };
        if self.all[number].verdicts.as_ref().is_some_and(is_indifferent) {
            return self.deliver(tabling);
        }
        if let Some(stuck) = self.stuck(core) {
            // The table would give again the answers that have had their effects.
            if self.all[stuck].version != core.world.version {
                self.repeating = Some(self.all[stuck].call.relation);
                return at::RESTART;
            }
            self.all[stuck].phase = Phase::Stuck;
            return core.abandon(self.all[stuck].height + 1);
        }
        let probe = &mut self.all[number];
        probe.phase = Phase::Expanded;
        core.push_frame(at::LEAVE_EXPANSION, &[Cell::count(number), probe.call.cells[1]]);
        core.enter_atom(probe.call.predicate, probe.call.cells[1])
    }

    fn deliver(&mut self, tabling: &mut Tabling) -> usize {
        tabling.core.pop_choice();
        self.all.pop().map_or(at::FAIL, |probe| tabling.call(probe.call))
    }

    /// If the newest probe repeats an expansion around it for ever: the outermost one under the same cut.
    fn stuck(&self, core: &mut Core) -> Option<usize> {
        let (new, mut found, mut count) = (self.all.last()?, None, 0);
        let (mut is_last_call, mut is_same_cut) = (true, true);
        for (frame, resume) in core.frames_in_table(core.continuation).inspect(|_| count += 1) {
            let has_barrier = core.barriers_in(frame).next().is_some();
            if found.is_some() && has_barrier {
                break;
            } else if resume != at::LEAVE_EXPANSION {
                (is_last_call, is_same_cut) = (false, is_same_cut && !has_barrier);
                continue;
            }
            let number = core.slot(frame, 0).address();
            // A trial may not go back to what is outside it.
            let Some(old) = self.all.get(number).filter(|old| old.height >= core.choices.floor)
            else {
                break;
            };
            let is_same_world = old.version == new.version;
            let repeats = || {
                !old.has_exited
                    || (is_same_world
                        && is_same_cut
                        && new.verdicts.is_some()
                        && old.verdicts == new.verdicts)
                    || (is_same_world
                        && is_last_call
                        && compare(&core.heap, core.slot(frame, 1), new.call.cells[1]).is_eq())
            };
            if found.is_some() || (old.call.key == new.call.key && repeats()) {
                found = Some(number);
            }
        }
        core.meter.charge(count);
        found
    }

    /// An expansion has given an answer.
    pub fn leave(&mut self, core: &Core) {
        let probe = self.all.get_mut(core.slot(core.frame, 0).address());
        probe
            .filter(|it| it.height >= core.choices.floor)
            .into_iter()
            .for_each(|it| it.has_exited = true);
    }
}
