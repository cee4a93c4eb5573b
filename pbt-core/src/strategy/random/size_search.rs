//! Getting a proof of about the number of steps that `sized` or `sze n 0` asks for.
//!
//! The size that an attempt aims at is not the size that it gets: some goals cannot spend their
//! share, and others are forced past it. An *episode* keeps one seed, and so one style of proof,
//! while it bisects the aim.

use super::attempts::{Attempt, Miss, Sizing};
use super::step_budget::Aim;
use crate::cert::{Bounds, Mode};
use crate::params::*;
use crate::rng::Rng;

/// The steps wanted of one case.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    size: u32,
    /// The sizes that are near enough at once.
    least: u32,
    most: u32,
    grows: bool,
    is_weighted: bool,
}

/// So many `parts` of `whole`, rounded down. Dividing 128 bits takes as long as drawing a short string.
fn part_of(whole: u64, parts: u64, all_parts: u64) -> u64 {
    match whole.checked_mul(parts) {
        Some(product) => product / all_parts,
        None => (u128::from(whole) * u128::from(parts) / u128::from(all_parts)) as u64,
    }
}

impl Target {
    /// `None` if the certificate does not count steps.
    pub(super) fn of(
        mode: Mode,
        bounds: Bounds,
        least_steps: u32,
        number: u64,
        total: Option<u64>,
    ) -> Option<Self> {
        let ceiling: u32 = bounds.most_steps.unwrap_or(u32::MAX);
        let floor: u32 = bounds.least_steps.max(least_steps);
        let (size, least, most, grows, is_weighted): (u32, u32, u32, bool, bool) = match mode {
            Mode::Sized {
                least,
                most,
                weighted,
            } => {
                let cycle: u64 = total.unwrap_or(SIZED_CYCLE).max(1);
                // Each size has as many cases as the next, and the last case has the greatest.
                let (range, place): (u64, u64) = ((most - least).into(), number % cycle);
                let grown: u64 =
                    part_of(range + 1, place, cycle).max(part_of(range, place, (cycle - 1).max(1)));
                let size: u32 = (least + grown as u32).min(ceiling).max(floor);
                let near: u32 = 1 + size / NEARNESS;
                let least: u32 = size.saturating_sub(near).max(least.min(size));
                (
                    size,
                    least,
                    size.saturating_add(near).min(most).max(size),
                    true,
                    weighted,
                )
            }
            Mode::Random { weighted } if bounds.least_steps == 0 => {
                let size: u32 = FREE_SIZE.min(ceiling).max(floor);
                (
                    size,
                    0,
                    size.saturating_mul(FREE_SIZE_OVERRUN),
                    false,
                    weighted,
                )
            }
            Mode::Random { weighted } => (floor, floor, floor, true, weighted),
            Mode::Auto if bounds.least_steps > 0 => (floor, floor, floor, true, true),
            Mode::Auto | Mode::Exhaustive => return None,
        };
        Some(Self {
            size,
            least,
            most,
            grows,
            is_weighted,
        })
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Episode {
    tries: u32,
    /// The latest aim that gave too small a proof, with that proof's size.
    low: Option<(u32, u32)>,
    /// The latest aim that gave too large a proof.
    high: Option<u32>,
}

pub(super) struct SizeSearch {
    target: Target,
    /// The attempt that gave the largest proof so far, and that size.
    best: Option<(Attempt, u32)>,
    episode: Episode,
    episodes: u32,
    /// Falls with each episode that finds no proof.
    modest_aim: u32,
    fruitless: u32,
    same_size: u32,
}

impl SizeSearch {
    /// Sets up the first attempt.
    pub(super) fn new(target: Target, first: &mut Attempt) -> Self {
        let search: Self = Self {
            target,
            best: None,
            episode: Episode::default(),
            episodes: 0,
            modest_aim: target.size,
            fruitless: 0,
            same_size: 0,
        };
        search.aim(first, target.size);
        (first.most_steps, first.is_weighted) = (target.most, target.is_weighted);
        // Running goals together changes the odds of the rules, which `random` promises.
        first.is_as_written = !target.grows;
        search
    }

    fn aim(&self, attempt: &mut Attempt, steps: u32) {
        let grows: bool = self.target.grows;
        attempt.sizing = Sizing::Steps(Aim { steps, grows });
    }

    pub(super) fn best(&self) -> Option<Attempt> {
        self.best.map(|(attempt, _)| attempt)
    }

    pub(super) fn accepts(&self, size: u32, tries: u32) -> bool {
        let least: u32 = self.target.least;
        // Every size may have the wrong parity.
        let allowed: u64 = u64::from(tries > 1)
            + u64::from(least) * u64::from(tries - tries % EPISODE_TRIES) / TOLERANCE;
        u64::from(least.saturating_sub(size)) <= allowed
    }

    /// Turns the attempt that missed into the next. Returns `false` if none is worth making.
    pub(super) fn adjust(
        &mut self,
        attempt: &mut Attempt,
        (miss, is_cheap): (Miss, bool),
        tries: u32,
        rng: &mut Rng,
    ) -> bool {
        self.fruitless += 1;
        if !(is_cheap || self.target.grows) {
            // No size is asked for, so there is none to hold on to at this cost.
            self.modest_aim /= RETREAT;
        }
        if let Miss::Small(size) = miss
            && self.best.is_none_or(|(_, largest)| size > largest)
        {
            (self.best, self.fruitless, self.same_size) = (Some((*attempt, size)), 0, 0);
            attempt.most_steps = self.target.most;
        }
        match self.bisect(attempt.size(), miss) {
            Some(aim) => self.aim(attempt, aim),
            None => self.begin_episode(attempt, miss, tries, rng),
        }
        self.best.is_none_or(|(_, size)| {
            !self.accepts(size, tries)
                && self.fruitless < FRUITLESS_TRIES
                && self.same_size < SAME_SIZE_EPISODES
        })
    }

    /// The aim that would give the size wanted if sizes were in proportion to aims. It moves by a
    /// factor of at most four.
    fn scaled(&self, aim: u32, size: u32) -> u32 {
        let wanted: u64 = self.target.size.into();
        let scaled: u64 =
            (u64::from(aim.max(1)) * wanted).div_ceil(u64::from(size).max(wanted / 4).max(1));
        scaled
            .min(wanted * MOST_AIM)
            .min(crate::analysis::NEVER.into()) as u32
    }

    /// The episode's next aim, if it has one.
    fn bisect(&mut self, aim: u32, miss: Miss) -> Option<u32> {
        self.episode.tries += 1;
        match miss {
            Miss::Small(size) if self.episode.low.is_some_and(|(_, earlier)| earlier >= size) => {
                return None;
            }
            Miss::Small(size) => self.episode.low = Some((aim, size)),
            Miss::Large | Miss::Costly if self.best.is_some() => self.episode.high = Some(aim),
            Miss::Large | Miss::Costly | Miss::Stuck => return None,
        }
        let next: u32 = match (self.episode.low, self.episode.high) {
            (Some((low, _)), Some(high)) => (u64::from(low) * u64::from(high)).isqrt() as u32,
            (Some((low, size)), None) => self.scaled(low, size),
            (None, _) => aim / 2,
        };
        (self.episode.tries < EPISODE_TRIES && next != aim).then_some(next)
    }

    fn begin_episode(&mut self, attempt: &mut Attempt, miss: Miss, tries: u32, rng: &mut Rng) {
        (self.episode, self.episodes) = (Episode::default(), self.episodes + 1);
        attempt.vary(self.episodes, miss, rng);
        // A proof of another size is no dead end, and at first no reason to give up variety.
        attempt.is_low_variance &=
            self.episodes > VARIED_EPISODES || matches!(miss, Miss::Stuck | Miss::Costly);
        if let Some((best, largest)) = self.best {
            self.same_size += u32::from(matches!(miss, Miss::Small(size) if size == largest));
            // Mostly the order of goals that has worked.
            attempt.is_as_written ^= best.is_as_written;
            return self.aim(attempt, rng.choose(&[best.size(), self.target.size]));
        }
        // Any proof comes first: a small one, or by turns one anywhere up to the limit.
        self.modest_aim -= self.modest_aim.div_ceil(3);
        let wanted: u32 = match self.target.grows {
            true => self.target.size,
            false => self.modest_aim,
        };
        let reach: u32 = wanted.saturating_add(GROWTH_A_FAILURE * self.episodes);
        let only_shrinks: bool = !self.target.grows && tries <= SHRINKING_TRIES;
        let aim: u32 = match only_shrinks || self.episodes.is_multiple_of(2) {
            true => self.modest_aim,
            false => rng
                .up_to(attempt.most_steps.min(reach))
                .max(self.modest_aim),
        };
        self.aim(attempt, aim);
        if only_shrinks {
            attempt.most_steps = attempt.most_steps.min(RETREAT * (aim + GROWTH_A_FAILURE));
        } else if tries >= STRICT_TRIES || self.target.least == 0 {
            attempt.most_steps = attempt
                .most_steps
                .saturating_add(attempt.most_steps / 2 + 1);
            attempt.dead_ends += attempt.dead_ends / 4;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::attempts::Attempts;
    use super::*;

    /// The size of the proof that is taken, and the tries, if an aim gives what `proof` says.
    fn search(wanted: u32, proof: impl Fn(u32) -> u32) -> (u32, u32) {
        let mode = Mode::Sized {
            least: wanted,
            most: wanted,
            weighted: true,
        };
        let mut attempts = Attempts::new(mode, Bounds::default(), (1, false), 1, (0, None));
        for tries in 1.. {
            let size = proof(attempts.next().size());
            let miss = match size {
                _ if size > attempts.next().most_steps() => Miss::Large,
                _ if attempts.accepts(size) => return (size, tries),
                _ => Miss::Small(size),
            };
            if !attempts.adjust(miss, 0) {
                return (proof(attempts.best().unwrap().size()), tries);
            }
        }
        unreachable!()
    }

    #[test]
    fn the_aim_makes_up_for_rules_that_spend_too_little() {
        assert_eq!(search(100, |aim| aim), (100, 1));
        assert_eq!(search(100, |aim| aim / 4), (100, 2));
    }

    #[test]
    fn the_largest_proof_is_taken_when_none_is_large_enough() {
        let (size, tries) = search(100, |aim| aim.min(30));
        assert_eq!(size, 30);
        assert!(tries < 12, "{tries}");
    }

    #[test]
    fn the_aim_falls_for_rules_that_spend_too_much() {
        let (size, _) = search(100, |aim| aim * 3);
        assert!((90..=100).contains(&size), "{size}");
    }
}
