//! The attempts at one random case, each adjusted by what came of the last.
//!
//! The size that an attempt aims at is not the size that it gets: some goals cannot spend their
//! share, and others are forced past it. An *episode* keeps one seed, and so one style of proof,
//! while it bisects the aim.

use crate::search::{Attempt, Dice};

const MOST_TRIES: u32 = 96;
const EPISODE_TRIES: u32 = 4;
/// The largest proof so far is taken after this many tries that found no larger one, or this many
/// episodes that stopped at its very size.
const FRUITLESS_TRIES: u32 = 32;
const REPEATS: u32 = 3;
/// With each try, a proof may be short by one more part in this many.
const TOLERANCE: u64 = 256;
/// If this many tries find no proof that is small enough, a larger one will do.
const STRICT_TRIES: u32 = 24;
/// An attempt aims at no more than this many times the size wanted.
const MOST_AIM: u64 = 256;
/// The steps that a goal may leave unspent, in a case whose size need not be met.
const SLACK: u32 = 4;
/// Tried in turn. A small one leaves a dead end soon; a large one lets the rules force a deep proof.
const OVERDRAFTS: [u16; 5] = [12, u16::MAX, 4, 40, u16::MAX];

/// The size wanted of one case.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub(super) size: u32,
    /// The sizes that are near enough at once.
    pub(super) least: u32,
    pub(super) most: u32,
    /// A first proof below this size earns one more try, though it is near enough.
    pub(super) fair: u32,
    pub(super) grows: bool,
    pub(super) weighted: bool,
}

/// Why an attempt will not do.
#[derive(Clone, Copy, Debug)]
pub(super) enum Miss {
    /// It found a proof of only this size.
    Small(u32),
    Large,
    Stuck,
}

#[derive(Clone, Copy, Debug, Default)]
struct Episode {
    tries: u32,
    /// The latest aim that gave too small a proof, with that proof's size.
    low: Option<(u32, u32)>,
    /// The latest aim that gave too large a proof.
    high: Option<u32>,
}

pub(super) struct Tuner {
    /// The one to make next.
    pub(super) attempt: Attempt,
    /// The attempt that gave the largest proof so far, and that size.
    pub(super) best: Option<(Attempt, u32)>,
    target: Target,
    dice: Dice,
    episode: Episode,
    episodes: u32,
    /// Falls with each episode that finds no proof.
    modest_aim: u32,
    tries: u32,
    fruitless: u32,
    repeats: u32,
}

impl Tuner {
    pub(super) fn new(target: Target, mut dice: Dice) -> Self {
        let attempt: Attempt = Attempt {
            seed: dice.bits(),
            aim: target.size,
            most: target.most,
            grows: target.grows,
            weighted: target.weighted,
            slack: if target.least == 0 { SLACK } else { 0 },
            // Previews change the odds of the rules, so `random` tries without them first.
            previews: target.grows,
            careful: false,
            overdraft: OVERDRAFTS[0],
            failures: 64 + u64::from(target.size) * if target.grows { 8 } else { 1 } / 4,
        };
        Self {
            attempt,
            best: None,
            target,
            dice,
            episode: Episode::default(),
            episodes: 0,
            modest_aim: target.size,
            tries: 0,
            fruitless: 0,
            repeats: 0,
        }
    }

    /// Whether a proof of this size is large enough by now.
    pub(super) fn accepts(&self, size: u32) -> bool {
        let Target { least, fair, .. } = self.target;
        // Every size may have the wrong parity.
        let allowed: u64 = u64::from(self.tries > 1)
            + u64::from(least) * u64::from(self.tries / 4 * 4) / TOLERANCE;
        u64::from(least.saturating_sub(size)) <= allowed && (size >= fair || self.tries > 0)
    }

    /// Whether so many tries have found nothing that any proof will do.
    pub(super) fn is_desperate(&self) -> bool {
        self.best.is_none() && self.tries >= STRICT_TRIES / 2
    }

    /// Sets up the next attempt. Returns `false` if none is worth making.
    pub(super) fn adjust(&mut self, miss: Miss) -> bool {
        (self.tries, self.fruitless) = (self.tries + 1, self.fruitless + 1);
        if matches!(miss, Miss::Small(size) if size >= self.target.least) {
            self.attempt.seed = self.dice.bits();
            return true;
        }
        if let Miss::Small(size) = miss
            && self.best.is_none_or(|(_, largest)| size > largest)
        {
            (self.best, self.fruitless, self.repeats) = (Some((self.attempt, size)), 0, 0);
            self.attempt.most = self.target.most;
        }
        match self.bisect(miss) {
            Some(aim) => self.attempt.aim = aim,
            None => self.begin_episode(miss),
        }
        match self.best {
            Some((_, size)) if self.accepts(size) => false,
            Some(_) => {
                self.tries < MOST_TRIES
                    && self.fruitless < FRUITLESS_TRIES
                    && self.repeats < REPEATS
            }
            None => self.tries < MOST_TRIES,
        }
    }

    /// The aim that would give the size wanted, if sizes were in proportion to aims.
    fn scaled(&self, aim: u32, size: u32) -> u32 {
        let wanted: u64 = self.target.size.into();
        let scaled: u64 =
            (u64::from(aim.max(1)) * wanted).div_ceil(u64::from(size).max(wanted / 4).max(1));
        scaled.min(wanted * MOST_AIM).min(1 << 30) as u32
    }

    /// The episode's next aim, if it has one.
    fn bisect(&mut self, miss: Miss) -> Option<u32> {
        let aim: u32 = self.attempt.aim;
        self.episode.tries += 1;
        match miss {
            Miss::Small(size) if self.episode.low.is_some_and(|(_, earlier)| earlier >= size) => {
                return None;
            }
            Miss::Small(size) => self.episode.low = Some((aim, size)),
            Miss::Large if self.best.is_some() => self.episode.high = Some(aim),
            Miss::Large | Miss::Stuck => return None,
        }
        let next: u32 = match (self.episode.low, self.episode.high) {
            (Some((low, _)), Some(high)) => (u64::from(low) * u64::from(high)).isqrt() as u32,
            (Some((low, size)), None) => self.scaled(low, size),
            (None, _) => aim / 2,
        };
        (self.episode.tries < EPISODE_TRIES && next != aim).then_some(next)
    }

    fn begin_episode(&mut self, miss: Miss) {
        (self.episode, self.episodes) = (Episode::default(), self.episodes + 1);
        self.attempt.seed = self.dice.bits();
        self.attempt.careful = !self.episodes.is_multiple_of(4);
        if let Miss::Stuck = miss {
            self.attempt.overdraft = OVERDRAFTS[self.episodes as usize % OVERDRAFTS.len()];
        }
        if let Some((best, largest)) = self.best {
            self.repeats += u32::from(matches!(miss, Miss::Small(size) if size == largest));
            self.attempt.aim = self.dice.choose(&[best.aim, self.target.size]);
            self.attempt.previews = best.previews != self.episodes.is_multiple_of(3);
            return;
        }
        self.attempt.previews = self.episodes % 3 != 2;
        // Any proof comes first: a small one, or failing that a large one. A filter may well
        // refuse every small one, so by turns it aims anywhere up to the limit.
        self.modest_aim -= self.modest_aim.div_ceil(3);
        self.attempt.aim = match self.episodes % 2 {
            0 => self.modest_aim,
            _ => self
                .dice
                .up_to(
                    self.attempt
                        .most
                        .min(self.target.size.saturating_add(16 * self.episodes)),
                )
                .max(self.modest_aim),
        };
        if self.tries >= STRICT_TRIES || self.target.least == 0 {
            let Attempt { most, failures, .. } = &mut self.attempt;
            *most = most.saturating_add(*most / 2 + 1);
            *failures += *failures / 4;
        }
    }
}
