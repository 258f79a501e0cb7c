//! Counts steps, and says when it is time to look at the limits or to collect garbage.

use s_res_term::Budget;

/// How many cells are made between two collections while few are alive; they fit a cache.
pub const NURSERY: usize = 1 << 17;
/// How many steps pass between two looks at the limits.
const INTERVAL: u64 = 1024;
/// One step may walk the whole heap, so on a large one they are fewer: this many cells' worth.
const INTERVAL_CELLS: u64 = 1 << 28;

/// What one run of the machine may use.
pub struct Allowance<'b> {
    pub budget: &'b mut Budget,
    /// The step at which it pauses.
    pub until: u64,
    pub other_bytes: usize,
}

#[derive(Default)]
pub struct Meter {
    /// Calls until the slow path is next taken, and how many there were after the last time.
    pub fuel: i64,
    granted: i64,
    /// Steps not yet paid for, and steps in all.
    unpaid: u64,
    pub steps: u64,
    /// The size of the heap at which to collect.
    pub next_collection: usize,
}

impl Meter {
    /// Counts work outside calls, measured in cells, so that limits are looked at in time.
    #[inline]
    pub fn charge(&mut self, cells: usize) {
        self.fuel -= (cells / 8) as i64;
    }

    /// Counts the fuel used, and leaves none. Gives the steps to leave between looks at the limits.
    pub fn settle(&mut self, cells: usize, budget: &Budget) -> u64 {
        let used = (self.granted - self.fuel) as u64;
        (self.steps, self.unpaid, self.granted, self.fuel) =
            (self.steps + used, self.unpaid + used, 0, 0);
        let interval = (INTERVAL_CELLS / (1 + cells as u64)).clamp(32, INTERVAL);
        interval.min(budget.steps_left().saturating_add(1))
    }

    /// The steps to pay for, once they are at least `interval`.
    pub fn due(&mut self, interval: u64) -> Option<u64> {
        (self.unpaid >= interval).then(|| std::mem::take(&mut self.unpaid))
    }

    /// Lets so many calls go by without the slow path.
    pub fn grant(&mut self, calls: u64) {
        (self.granted, self.fuel) = (calls as i64, calls as i64);
    }

    /// After a collection that left `cells`, of which `live` can move, with `room` bytes to spare.
    pub fn collected(&mut self, cells: usize, live: usize, room: usize) {
        // Near the limit, garbage must not be what reaches it.
        self.next_collection = cells + (2 * live).min((room / 16).max(live / 4)).max(NURSERY);
    }
}
