//! The log: one number for each choice on the current branch, which is all that a proof needs.
//!
//! A call logs its clause's number, or one of the marks below. A disjunction, a conditional with
//! an else part and a `catch` log 0 or 1. A negation that holds logs 1. `findall`, and a `catch`
//! that catches, log the terms that they bring back.

use std::ops::Range;

use crate::heap::Cell;

/// The call took an answer from a table; the rest of the number says which.
pub const TABLED: u32 = 1 << 31;
/// The call met an ancestor; the rest of the number says how many coinductive calls up.
pub const CYCLE: u32 = 1 << 30;
/// The call was left open.
pub const OPEN: u32 = CYCLE - 1;

/// A longer log belongs to a proof that nobody could print, and only its start is kept.
pub const MAX_LENGTH: usize = 1 << 22;

/// What an answer keeps of a log.
pub fn kept(log: &[u32]) -> Vec<u32> {
    const START: usize = 1 << 14;
    log[..if log.len() > MAX_LENGTH { START } else { log.len() }].to_vec()
}

pub fn push_cells(log: &mut Vec<u32>, cells: &[Cell]) {
    log.push(cells.len() as u32);
    let halves = cells.iter().flat_map(|cell| [cell.0 as u32, (cell.0 >> 32) as u32]);
    log.extend(halves.take(MAX_LENGTH));
}

/// The cells at the start of `log`, and how many entries they take.
pub fn read_cells(log: &[u32]) -> Option<(Vec<Cell>, usize)> {
    let length = 1 + 2 * *log.first()? as usize;
    let cells = log
        .get(1..length)?
        .chunks(2)
        .map(|halves| Cell(u64::from(halves[1]) << 32 | u64::from(halves[0])));
    Some((cells.collect(), length))
}

/// The logs of the tabled answers, each from the call to the answer.
#[derive(Default)]
pub struct AnswerLogs {
    pub entries: Vec<u32>,
    ends: Vec<usize>,
}

impl AnswerLogs {
    pub fn add(&mut self, log: &[u32]) -> u32 {
        self.entries.extend_from_slice(log);
        self.ends.push(self.entries.len());
        self.ends.len() as u32 - 1
    }

    pub fn range(&self, answer: u32) -> Option<Range<usize>> {
        let start =
            answer.checked_sub(1).map_or(Some(&0), |before| self.ends.get(before as usize))?;
        Some(*start..*self.ends.get(answer as usize)?)
    }

    pub fn bytes(&self) -> usize {
        self.entries.len() * 4 + self.ends.len() * 8
    }
}
