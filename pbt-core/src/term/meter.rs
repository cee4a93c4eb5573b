//! Limits on the work inside one step of a search.
//!
//! Terms share their parts, so one unification, substitution or traversal can take time that is
//! exponential in the steps so far. Each such loop ticks the meter, and stops when it is exhausted.
//! Its result is then meaningless, so whoever set the limits must look at the meter before
//! trusting any answer.

use std::time::Instant;

use super::heap::Heap;
use crate::error::{Error, ErrorKind};

/// The clock and the memory are looked at once in this many ticks.
const CHECK_INTERVAL: u64 = 1 << 12;

/// Reading a case may take this many ticks, which is a few seconds, and more for each cell of the
/// heap, so that only a term far larger than its heap runs out.
const READING_TICKS: u64 = 1 << 26;
const READING_TICKS_A_CELL: u64 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exhaustion {
    Work,
    Memory,
    Time,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Meter {
    ticks: u64,
    next_check: u64,
    most_ticks: u64,
    most_bytes: usize,
    deadline: Option<Instant>,
    exhaustion: Option<Exhaustion>,
    /// Between runs of a search: its ticks so far. What is counted then is the reading of a case,
    /// which has a limit of its own and no deadline, so that a failure found in time is not lost.
    paused_at: Option<u64>,
}

impl Meter {
    pub(crate) const UNLIMITED: Self = Self {
        ticks: 0,
        next_check: CHECK_INTERVAL,
        most_ticks: u64::MAX,
        most_bytes: usize::MAX,
        deadline: None,
        exhaustion: None,
        paused_at: Some(0),
    };

    pub(crate) fn limit(&mut self, most_bytes: usize, deadline: Option<Instant>) {
        (self.most_bytes, self.deadline) = (most_bytes, deadline);
    }

    /// Starts from zero, and stays paused or running.
    #[inline(always)]
    pub(crate) fn renew(&mut self, most_ticks: u64) {
        (self.most_ticks, self.paused_at) = (most_ticks, self.paused_at.and(Some(0)));
        self.count_from(0);
    }

    #[inline(always)]
    pub(crate) fn resume(&mut self) {
        self.count_from(self.ticks());
        self.paused_at = None;
    }

    #[inline(always)]
    pub(crate) fn pause(&mut self) {
        self.paused_at = Some(self.ticks);
        self.start_reading();
    }

    #[inline(always)]
    pub(crate) fn start_reading(&mut self) {
        self.count_from(0);
    }

    #[inline(always)]
    fn count_from(&mut self, ticks: u64) {
        (self.ticks, self.next_check, self.exhaustion) = (ticks, ticks + CHECK_INTERVAL, None);
    }

    /// The ticks of the search.
    #[inline(always)]
    pub(crate) fn ticks(&self) -> u64 {
        self.paused_at.unwrap_or(self.ticks)
    }

    #[inline(always)]
    pub(crate) fn exhaustion(&self) -> Option<Exhaustion> {
        self.exhaustion
    }

    /// Fails if the work since the search paused was cut short.
    #[inline]
    pub(crate) fn check_reading(&self) -> Result<(), Error> {
        let message: &str = "out of fuel: a term is too large to read out, since it repeats its parts very many times";
        match self.exhaustion {
            None => Ok(()),
            Some(_) => Err(Error::new(ErrorKind::OutOfFuel, message)),
        }
    }
}

impl Heap {
    /// Counts work, and tells whether to go on.
    #[inline(always)]
    pub(crate) fn tick(&mut self, ticks: u64) -> bool {
        self.meter.ticks += ticks;
        self.meter.ticks < self.meter.next_check || self.check_meter()
    }

    #[cold]
    #[inline(never)]
    fn check_meter(&mut self) -> bool {
        let (bytes, cells): (usize, u64) = (self.bytes(), self.len() as u64);
        let meter: &mut Meter = &mut self.meter;
        meter.exhaustion = meter.exhaustion.or_else(|| {
            if meter.paused_at.is_some() {
                (meter.ticks > READING_TICKS + READING_TICKS_A_CELL * cells)
                    .then_some(Exhaustion::Work)
            } else if meter.ticks > meter.most_ticks {
                Some(Exhaustion::Work)
            } else if bytes > meter.most_bytes {
                Some(Exhaustion::Memory)
            } else {
                (meter
                    .deadline
                    .filter(|&deadline| Instant::now() >= deadline))
                .map(|_| Exhaustion::Time)
            }
        });
        meter.next_check = match meter.exhaustion {
            None => meter.ticks + CHECK_INTERVAL,
            Some(_) => 0,
        };
        meter.exhaustion.is_none()
    }
}
