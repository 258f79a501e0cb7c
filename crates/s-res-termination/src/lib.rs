//! Does Prolog's search for all answers end, for every query of a mode? This crate searches for the
//! evidence whose conditions `s-res-calls` states. Its budgets count steps, so a verdict is the same
//! on every machine.
//!
//! Internal to `s-res`: this API may change in any release.

mod counters;
mod loops;
mod modes;
mod norms;
mod prove;
mod ranking;
mod round;
mod walk;

pub use modes::{Conditions, conditions};
pub use prove::{Certificate, Gap};
use s_res_calls::witness::{Slice, Witness};
use s_res_calls::{Mode, Setting};
use s_res_term::Stop;

use crate::prove::{Detail, Effort};

pub enum Verdict {
    Terminating(Certificate),
    NonTerminating(Witness, Slice),
    /// With what kept the closest attempt from a proof.
    Unknown(Gap),
}

#[derive(Clone, Copy)]
enum Attempt {
    Prove(Detail, Effort),
    Loop,
    /// Under a cut, a query may loop only once more of it is bound.
    BoundLoop,
    Counters,
}

const PLAIN: Detail = Detail { specialised: 0, unfolded: 0 };
const UNFOLDED: Detail = Detail { specialised: 0, unfolded: 1 };
const SPECIALISED: Detail = Detail { specialised: 1, unfolded: 1 };
const TWICE: Detail = Detail { specialised: 2, unfolded: 1 };
const DEEP: Detail = Detail { specialised: 1, unfolded: 2 };

/// Cheap attempts come first, each with its steps. The first few settle most modes.
const SCHEDULE: [(Attempt, u64); 14] = [
    (Attempt::Prove(PLAIN, Effort::Light), 400_000),
    (Attempt::Loop, 60_000),
    (Attempt::Prove(UNFOLDED, Effort::Light), 300_000),
    (Attempt::Prove(SPECIALISED, Effort::Light), 300_000),
    (Attempt::Prove(TWICE, Effort::Light), 300_000),
    (Attempt::Prove(PLAIN, Effort::Full), 1_000_000),
    (Attempt::Prove(UNFOLDED, Effort::Full), 1_000_000),
    (Attempt::Prove(DEEP, Effort::Light), 500_000),
    (Attempt::BoundLoop, 400_000),
    (Attempt::Counters, 500_000),
    (Attempt::Prove(SPECIALISED, Effort::Full), 1_000_000),
    (Attempt::Loop, 1_500_000),
    (Attempt::Prove(DEEP, Effort::Full), 1_000_000),
    (Attempt::Prove(TWICE, Effort::Full), 1_000_000),
];
/// The attempts that each mode gets where all modes of a predicate are tried.
const QUICK: usize = 5;
/// The first attempt gets this many more steps for each clause, so that large programs have a chance.
const STEPS_PER_CLAUSE: u64 = 200;

pub fn decide(setting: &mut Setting, mode: &Mode) -> Result<Verdict, Stop> {
    decide_by(setting, mode, &SCHEDULE)
}

fn decide_by(
    setting: &mut Setting,
    mode: &Mode,
    schedule: &[(Attempt, u64)],
) -> Result<Verdict, Stop> {
    let (mut closest, mut extra) =
        (None, setting.context.program.clauses().len() as u64 * STEPS_PER_CLAUSE);
    for &(attempt, steps) in schedule {
        let outcome = setting.within(steps + std::mem::take(&mut extra), |setting| {
            let witness = match attempt {
                Attempt::Prove(detail, effort) => {
                    let outcome = prove::prove(setting, mode, detail, effort)?;
                    return Ok(Some(outcome.map_or_else(Verdict::Unknown, Verdict::Terminating)));
                }
                Attempt::Loop => loops::find(setting, mode)?,
                Attempt::BoundLoop => loops::find_bound(setting, mode)?,
                Attempt::Counters => counters::find(setting, mode)?,
            };
            Ok(witness.map(|(witness, slice)| Verdict::NonTerminating(witness, slice)))
        })?;
        match outcome.flatten() {
            Some(Verdict::Unknown(gap)) => closest = Gap::closer(closest, gap),
            Some(verdict) => return Ok(verdict),
            None => {}
        }
    }
    Ok(Verdict::Unknown(closest.unwrap_or(Gap::TooLarge)))
}
