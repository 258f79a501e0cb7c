//! Limits as values: one budget reaches every engine, and one reason for stopping comes back.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub steps: Option<u64>,
    pub time: Option<Duration>,
    pub memory: usize,
}

impl Limits {
    /// The engines number their cells in 32 bits, which this much memory cannot exhaust.
    pub const MAX_MEMORY: u64 = 16 << 30;

    pub fn steps(steps: u64) -> Self {
        Self { steps: Some(steps), time: None, ..Self::default() }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: None, time: Some(Duration::from_secs(30)), memory: 2 << 30 }
    }
}

/// The limit that ended some work.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Stop {
    Steps,
    Time,
    Memory,
    Interrupted,
}

/// What one step that cannot be interrupted may make.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub bytes: usize,
    /// The size of an integer that can still be computed and written out in time.
    pub bits: usize,
}

impl Default for Room {
    fn default() -> Self {
        Self { bytes: usize::MAX, bits: usize::MAX }
    }
}

/// Lets another thread watch and interrupt the work.
#[derive(Clone, Default, Debug)]
pub struct Signal(Arc<(AtomicBool, AtomicU64)>);

impl Signal {
    pub fn interrupt(&self) {
        self.0.0.store(true, Relaxed);
    }

    pub fn reset(&self) {
        self.0.0.store(false, Relaxed);
    }

    pub fn is_interrupted(&self) -> bool {
        self.0.0.load(Relaxed)
    }

    pub fn steps(&self) -> u64 {
        self.0.1.load(Relaxed)
    }
}

/// The most steps between two looks at the clock.
const INTERVAL: u64 = 256;
/// One step on a huge term can be slow, so after a longer gap than this, every step looks.
const GAP: Duration = Duration::from_millis(10);

#[derive(Clone, Debug)]
pub struct Budget {
    pub limits: Limits,
    signal: Signal,
    started: Instant,
    steps: u64,
    next_check: u64,
    checked: Instant,
    interval: u64,
}

impl Budget {
    pub fn new(limits: Limits, signal: Signal) -> Self {
        let started = Instant::now();
        Self { limits, signal, started, steps: 0, next_check: 0, checked: started, interval: 1 }
    }

    /// A budget of steps alone, which runs out at the same point on every machine.
    pub fn of_steps(steps: u64) -> Self {
        Self::new(Limits::steps(steps), Signal::default())
    }

    /// A budget for a side task: its own steps, under the same clock and signal.
    pub fn share(&self, steps: u64) -> Self {
        let limits = Limits { steps: Some(steps), ..self.limits };
        Self { limits, steps: 0, next_check: 0, ..self.clone() }
    }

    /// A share for a try that may come to nothing, so it also leaves most of the time.
    pub fn trial(&self, steps: u64) -> Self {
        let mut share = self.share(steps.min(self.steps_left()));
        share.limits.time =
            self.limits.time.map(|time| time.min(self.started.elapsed() + time / 10));
        share
    }

    /// Starts the clock and the count again.
    pub fn renewed(&self) -> Self {
        Self::new(self.limits, self.signal.clone())
    }

    /// For reading off a result after the work, even if that ended at a limit or was interrupted.
    pub fn afterwards(&self) -> Self {
        let time = self.limits.time.map(|time| (time / 4).max(Duration::from_secs(1)));
        let signal =
            if self.signal.is_interrupted() { Signal::default() } else { self.signal.clone() };
        Self::new(
            Limits {
                steps: None,
                time,
                memory: self.limits.memory.saturating_add(self.limits.memory / 2),
            },
            signal,
        )
    }

    /// Runs `action` with the clock stopped.
    pub fn pausing<T>(&mut self, action: impl FnOnce() -> T) -> T {
        let (paused, result) = (Instant::now(), action());
        self.started += paused.elapsed();
        result
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn steps_left(&self) -> u64 {
        self.limits.steps.map_or(u64::MAX, |limit| limit.saturating_sub(self.steps))
    }

    /// With `bytes` in use.
    pub fn room(&self, bytes: usize) -> Room {
        // Karatsuba's exponent, from an integer of 2^24 bits that takes about eight seconds in all.
        let bits = |time: Duration| (time.as_secs_f64() / 8.0).powf(1.0 / 1.585) * 16_777_216.0;
        Room {
            bytes: self.limits.memory.saturating_sub(bytes),
            bits: self.limits.time.map_or(usize::MAX, |time| bits(time) as usize),
        }
    }

    pub fn is_half_spent(&self) -> bool {
        self.steps >= self.steps_left()
            || self.limits.time.is_some_and(|t| self.started.elapsed() > t / 2)
    }

    /// Counts `steps`. `bytes` says how much memory is in use, and is asked only now and then.
    #[inline]
    pub fn spend(&mut self, steps: u64, bytes: impl FnOnce() -> usize) -> Result<(), Stop> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps < self.next_check { Ok(()) } else { self.check(bytes()) }
    }

    /// Looks at every limit now.
    pub fn check(&mut self, bytes: usize) -> Result<(), Stop> {
        self.signal.0.1.store(self.steps, Relaxed);
        let now = Instant::now();
        let is_slow = now - std::mem::replace(&mut self.checked, now) > GAP;
        self.interval = if is_slow { 1 } else { (2 * self.interval).min(INTERVAL) };
        if self.signal.is_interrupted() {
            Err(Stop::Interrupted)
        } else if self.limits.steps.is_some_and(|limit| self.steps > limit) {
            Err(Stop::Steps)
        } else if bytes > self.limits.memory {
            Err(Stop::Memory)
        } else if self.limits.time.is_some_and(|limit| now - self.started > limit) {
            Err(Stop::Time)
        } else {
            self.next_check = self.steps + self.steps_left().clamp(1, self.interval);
            Ok(())
        }
    }
}
