//! The log: one number for each choice on the current branch, which is all that a proof needs.
//!
//! A call logs its clause's number, or one of the marks below. A disjunction, a conditional with
//! an else part and a `catch` log 0 or 1. A negation that holds logs 1. `findall`, and a `catch`
//! that catches, log the terms that they bring back, and so does a built-in that reads the state.

use std::ops::Range;

use crate::heap::Cell;

/// The call took an answer from a table; the rest of the number says which.
pub const TABLED: u32 = 1 << 31;
/// The call met an ancestor; the rest of the number says how many coinductive calls up.
pub const CYCLE: u32 = 1 << 30;
/// The call was left open.
pub const OPEN: u32 = CYCLE - 1;
/// The call took an asserted clause. Its term follows, and one more than the clause that asserted it.
pub const ASSERTED: u32 = CYCLE - 2;
/// The call's proof follows, and is referred to later. Such proofs are numbered as they begin.
pub const KEEP: u32 = CYCLE - 3;
/// The call is one that was kept, whose number follows. Its proof has ended, or else is an ancestor's.
pub const AGAIN: u32 = CYCLE - 4;
pub const BACK: u32 = CYCLE - 5;

/// A longer log belongs to a proof that nobody could print, and only its start is kept.
pub const MAX_LENGTH: usize = 1 << 22;

/// What an answer keeps of a log.
pub fn kept(log: &[u32]) -> Vec<u32> {
    const START: usize = 1 << 14;
    log[..if log.len() > MAX_LENGTH { START } else { log.len() }].to_vec()
}

/// The log of the current branch, and of the failed one that got furthest.
#[derive(Default)]
pub struct Log {
    pub entries: Vec<u32>,
    /// Whether anyone will read it. Entries are pushed regardless, which costs less than asking.
    pub is_wanted: bool,
    /// A table has an answer whose log was too long to keep.
    has_lost_answers: bool,
    /// How much of the attempt is also the start of the current branch.
    shared: usize,
    /// The rest of the attempt, backwards: what has been taken off the branch since.
    undone: Vec<u32>,
    attempt_length: usize,
    /// Tests log nothing, so among attempts of one length the address of the failure decides.
    reach: usize,
}

impl Log {
    /// Whether it holds the start of the branch.
    pub fn is_kept(&self) -> bool {
        self.is_wanted && !self.has_lost_answers
    }

    pub fn is_whole(&self) -> bool {
        self.is_kept() && self.entries.len() <= MAX_LENGTH
    }

    /// A cut log stays longer than any that is kept, until backtracking goes below the cut.
    pub fn trim(&mut self) {
        self.entries.truncate(if self.is_wanted { MAX_LENGTH + 1 } else { 0 });
    }

    #[inline(always)]
    pub fn go_back(&mut self, length: usize) {
        if length < self.shared {
            self.unshare(length);
        }
        self.entries.truncate(length);
    }

    #[inline(never)]
    fn unshare(&mut self, length: usize) {
        self.undone.extend(self.entries.iter().take(self.shared).skip(length).rev());
        self.shared = length;
    }

    /// The log of the failed branch that got furthest.
    pub fn attempt(&self) -> Vec<u32> {
        self.entries.iter().take(self.shared).chain(self.undone.iter().rev()).copied().collect()
    }

    pub fn forget_attempt(&mut self) {
        (self.shared, self.undone, self.attempt_length, self.reach) = Default::default();
    }

    /// Whether the branch may have got further than the attempt.
    #[inline(always)]
    pub fn is_ahead(&self) -> bool {
        (self.attempt_length..=MAX_LENGTH).contains(&self.entries.len()) && self.is_wanted
    }

    /// Takes the first `length` entries as the attempt, if they got further.
    pub fn note_attempt(&mut self, length: usize, reach: usize) {
        if (length, reach) > (self.attempt_length, self.reach) && self.is_whole() {
            self.undone.clear();
            (self.shared, self.attempt_length, self.reach) = (length, length, reach);
        }
    }

    pub fn push_cells(&mut self, cells: &[Cell]) {
        if self.is_whole() {
            self.entries.push(cells.len() as u32);
            let halves = cells.iter().flat_map(|cell| [cell.0 as u32, (cell.0 >> 32) as u32]);
            self.entries.extend(halves.take(MAX_LENGTH));
        }
    }

    /// The entries from `start` on, for a table to keep.
    pub fn since(&mut self, start: usize) -> &[u32] {
        self.has_lost_answers |= self.is_wanted && !self.is_whole();
        self.entries.get(start..).filter(|_| self.is_whole()).unwrap_or_default()
    }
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
