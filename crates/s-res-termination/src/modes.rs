//! The modes of one predicate that matter. A mode with more ground arguments has fewer queries, so
//! the weakest modes that end and the strongest that loop say all.

use s_res_calls::{Mode, Setting};
use s_res_term::{Stop, Symbol};

use crate::{QUICK, SCHEDULE, Verdict, decide_by};

/// With more arguments, only the modes near the two extremes are tried.
const MAX_ARITY: usize = 6;

/// Those that end, then those that loop, then the strongest that were not decided.
pub type Conditions = Vec<(Mode, Verdict)>;

/// Whether each query of `narrow` is one of `wide`.
pub fn includes(wide: &Mode, narrow: &Mode) -> bool {
    wide.ground.iter().zip(&narrow.ground).all(|(&wide, &narrow)| narrow || !wide)
}

/// With the fewest ground arguments first.
pub fn candidates(predicate: Symbol, arity: usize) -> Vec<Mode> {
    let with = |is_ground: &dyn Fn(usize) -> bool| Mode {
        predicate,
        ground: (0..arity).map(is_ground).collect(),
    };
    let mut all: Vec<_> = match arity {
        ..=MAX_ARITY => (0..1 << arity).map(|set: usize| with(&|i| set >> i & 1 == 1)).collect(),
        _ => (0..=arity).flat_map(|one| [with(&|i| i == one), with(&|i| i != one)]).collect(),
    };
    all.sort_by_key(|mode| mode.ground.iter().filter(|&&it| it).count());
    all
}

pub fn conditions(setting: &mut Setting, predicate: Symbol) -> Result<Conditions, Stop> {
    let (mut ending, mut others) = (Conditions::new(), Conditions::new());
    for mode in candidates(predicate, setting.store.arity(predicate)) {
        if ending.iter().any(|(known, _)| includes(known, &mode)) {
            continue;
        }
        let verdict = decide_by(setting, &mode, &SCHEDULE[..QUICK])?;
        let is_implied = |(wider, known): &(Mode, Verdict)| match (known, &verdict) {
            (_, Verdict::NonTerminating(..)) | (Verdict::Unknown(_), Verdict::Unknown(_)) => {
                includes(wider, &mode)
            }
            _ => false,
        };
        others.retain(|known| !is_implied(known));
        let list = if let Verdict::Terminating(_) = verdict { &mut ending } else { &mut others };
        list.push((mode, verdict));
    }
    others.sort_by_key(|(_, verdict)| matches!(verdict, Verdict::Unknown(_)));
    ending.append(&mut others);
    Ok(ending)
}
