//! When the search that shares its calls runs beside the machines, and for how long. It has a few
//! of their steps, and many once it has seen that calls repeat.

use s_res_logic::Hazards;
use s_res_machine::kept;
use s_res_sharing::{Licence, Progress, Sharing};
use s_res_syntax::Syntax;
use s_res_term::{Budget, Store, Term};

use crate::event::End;
use crate::options::{Options, Strategy};
use crate::outbox::{Outbox, answer_of};
use crate::runner::Found;
use crate::team::Team;

/// What it gets at once.
const ADVANCE: u64 = 2_000;
/// It may have to pass through the whole program before a call repeats, so each rule adds these steps and bytes.
const FOR_EACH_RULE: (u64, usize) = (24, 2_048);
/// It gets one step for so many of the machines', and so many once each stands for `GAIN` of theirs.
const RATIOS: [u64; 2] = [1_024, 4];
const GAIN: f64 = 32.0;
/// Without such a gain it may take this much memory, and with it this part of the limit.
const SMALL_MEMORY: usize = 4 << 20;
const MEMORY_PART: usize = 3;

#[derive(Default)]
pub struct Shared<'p> {
    /// `Some(None)` once it has given up.
    sharing: Option<Option<Box<Sharing<'p>>>>,
    /// The search's steps at the last look.
    looked_at: u64,
    credit: u64,
    /// What it has added to the store.
    stored: usize,
    rules: usize,
}

impl<'p> Shared<'p> {
    pub fn bytes(&self) -> usize {
        self.sharing.iter().flatten().map(|sharing| sharing.bytes()).sum()
    }

    /// Gives at most one answer, or the end. `extra` steps come on top of its share.
    pub fn advance(
        &mut self,
        store: &mut Store,
        (team, outbox): (&Team<'p>, &mut Outbox),
        extra: u64,
        budget: &mut Budget,
    ) {
        let start = || begin(store, team, outbox.options);
        if self.sharing.is_none() {
            self.rules =
                team.job.context.program.active().filter(|it| !it.1.body.is_empty()).count();
            self.credit += ADVANCE + FOR_EACH_RULE.0 * self.rules as u64;
        }
        let Some(sharing) = self.sharing.get_or_insert_with(start) else { return };
        let pays = |sharing: &Sharing| sharing.gain() > GAIN;
        let steps = budget.steps() - self.looked_at;
        self.credit += extra + steps / RATIOS[usize::from(pays(sharing))];
        let (mut share, before) =
            (budget.share(self.credit.min(budget.steps_left() / 4)), store.bytes());
        let progress = loop {
            match sharing.run(store, &mut share) {
                Progress::Answer(saved)
                    if outbox.seen.contains(&saved) && share.steps_left() > 0 => {}
                progress => break progress,
            }
        };
        match progress {
            Progress::Answer(saved) => give(store, sharing, saved, outbox),
            Progress::Exhausted => _ = outbox.end.get_or_insert(End::Exhausted),
            Progress::Paused | Progress::GivenUp => {}
        }
        // A limit is for the machines to report.
        let _ = budget.spend(share.steps(), || 0);
        (self.credit, self.looked_at) = (self.credit.saturating_sub(share.steps()), budget.steps());
        self.stored += store.bytes() - before;
        let most = budget.limits.memory / MEMORY_PART;
        let room = if pays(sharing) {
            most
        } else {
            (SMALL_MEMORY + FOR_EACH_RULE.1 * self.rules).min(most / 4)
        };
        if progress == Progress::GivenUp || self.stored + sharing.bytes() > room {
            self.sharing = Some(None);
        }
    }
}

fn begin<'p>(store: &mut Store, team: &Team<'p>, options: Options) -> Option<Box<Sharing<'p>>> {
    let (context, program) = (team.job.context, team.job.context.program);
    let is_wanted =
        options.strategy == Strategy::Auto && !options.every_proof && options.observe.is_none();
    (is_wanted && context.dialect.syntax != Syntax::Sicp && !program.has_variable_head())
        .then_some(())?;
    let hazards = if program.is_rational() { team.job.logic(store).hazards } else { Hazards::ALL };
    let licence = Licence {
        unguarded: options.needs_no_guard(),
        is_unordered: hazards.is_logical_throughout(),
        is_safe: !hazards.meets(Hazards::ERRS),
    };
    Some(Box::new(Sharing::new(store, context, team.job.goal, licence)))
}

/// Its answers come in Prolog's order, so those that the machine has given are just the first ones.
fn give(store: &Store, sharing: &Sharing, saved: Term, outbox: &mut Outbox) {
    if outbox.end.is_none() && outbox.seen.insert(saved) {
        let log = outbox.options.proofs.then(|| kept(&sharing.log(store)));
        let (is_coinductive, (log_hash, depth, output)) = (sharing.has_cycle(), Default::default());
        outbox
            .give(answer_of(store, Found { saved, log, log_hash, is_coinductive, depth, output }));
    }
}
