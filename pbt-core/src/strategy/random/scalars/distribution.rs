//! Which kinds of scalar one case favours.

use super::Scalars;
use crate::ablation::Heuristic;
use crate::params::*;
use crate::rng::Rng;
use crate::strategy::random::attempts::{Attempt, Sizing};
use crate::strategy::random::characters::Alphabet;
use crate::strategy::random::edges::Extreme;
use crate::strategy::random::flavour::Flavour;
use crate::types::Scalar;

pub(super) const EVEN_ODDS: u64 = 8;

/// The odds of each kind of value in one case, in sixteenths.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Distribution {
    pub(super) radius: u32,
    pub(super) repeats: u64,
    pub(super) may_repeat: bool,
    /// That a repeat is off by a little.
    pub(super) near: u64,
    /// Unless it is zero, a repeat is a step this way from the latest value of its type.
    pub(super) trend: i8,
    pub(super) edges: u64,
    /// That such an edge is a round number.
    pub(super) round: u64,
    /// The only edges of an integer are its corners.
    pub(super) is_cornered: bool,
    /// The only edge of an integer, or of any stated range.
    pub(super) extreme: Option<Extreme>,
    pub(super) wide: u64,
    pub(super) odd_characters: u64,
    pub(super) alphabet: Alphabet,
    /// A free text has words and lines.
    pub(super) is_prose: bool,
    /// A stated range is drawn evenly if its [`EVEN_RANGE_ODDS`] are above this.
    pub(super) evenness: u64,
    /// What comes from anywhere comes evenly, and not now and then by its magnitude.
    pub(super) is_plain: bool,
    /// A small integer is negative only if it must be.
    pub(super) is_natural: bool,
    /// If chains of comparisons may leap: how many ahead mark the start of another.
    pub(super) least_start: Option<u32>,
    /// That a `bool` is true.
    pub(super) truth: u64,
}

impl Distribution {
    fn make_plain(&mut self) {
        (self.repeats, self.edges, self.evenness) = (0, 0, 0);
        (self.wide, self.is_plain) = (16, true);
    }

    /// So many values mostly differ. A few still meet, and lie at an edge.
    fn spread(&mut self, count: u32) {
        (self.repeats, self.edges) = (self.repeats.min(1), self.edges.min(1));
        self.radius = count.saturating_mul(SPREAD_RADIUS_FACTOR);
    }
}

impl Scalars {
    pub(in crate::strategy::random) fn begin(&mut self, attempt: &Attempt, mut rng: Rng) {
        let size: u32 = match attempt.sizing {
            Sizing::Parts(scale) => scale.size,
            Sizing::Steps(aim) if aim.grows => aim.steps,
            Sizing::Steps(_) => FREE_SCALAR_SIZE,
        };
        let (constant, eighths): (u32, u32) = rng.choose(&RADII);
        self.odds = Distribution {
            radius: constant + size.saturating_mul(eighths) / 8,
            repeats: rng.choose(&REPEAT_ODDS),
            near: NEAR_ODDS,
            trend: 0,
            edges: rng.choose(&EDGE_ODDS) * u64::from(Heuristic::EdgeValues.is_on()),
            round: rng.choose(&ROUND_ODDS),
            is_cornered: false,
            extreme: attempt.extreme(),
            wide: rng.choose(&WIDE_ODDS),
            odd_characters: rng.choose(&ODD_CHARACTER_ODDS),
            may_repeat: Heuristic::RepeatedScalars.is_on(),
            alphabet: Alphabet::draw(&mut rng),
            is_prose: false,
            evenness: rng.below(16),
            is_plain: false,
            is_natural: false,
            least_start: None,
            truth: match rng.one_in(UNEVEN_TRUTH_PERIOD) {
                true => rng.choose(&UNEVEN_TRUTH_ODDS),
                false => EVEN_ODDS,
            },
        };
        match attempt.flavour() {
            Flavour::Spread => self.odds.spread(size),
            _ if self.odds.extreme.is_some() => (self.odds.edges, self.odds.repeats) = (16, 0),
            Flavour::Plain => self.odds.make_plain(),
            Flavour::Uniform if self.odds.may_repeat => {
                (self.odds.repeats, self.odds.odd_characters) = (16, 0);
                self.odds.near = rng.choose(&UNIFORM_NEAR_ODDS);
            }
            flavour @ (Flavour::Rising | Flavour::Falling) if self.odds.may_repeat => {
                (self.odds.repeats, self.odds.odd_characters) = (rng.choose(&TREND_ODDS), 0);
                self.odds.trend = if flavour == Flavour::Rising { 1 } else { -1 };
            }
            flavour @ (Flavour::Edges | Flavour::Corners) if Heuristic::EdgeValues.is_on() => {
                (self.odds.edges, self.odds.repeats) = (16, 0);
                self.odds.is_cornered = flavour == Flavour::Corners;
            }
            _ if rng.one_in(PLAIN_PERIOD) => self.odds.make_plain(),
            _ if rng.happens(INDEX_ODDS)
                && !attempt.is_low_variance
                && Heuristic::Indices.is_on() =>
            {
                let odds: &mut Distribution = &mut self.odds;
                (odds.repeats, odds.edges, odds.wide) = (0, 0, 0);
                (odds.radius, odds.is_natural) = (rng.choose(&GREATEST_INDICES), true);
            }
            _ => {}
        }
        if attempt.is_low_variance && rng.one_in(2) {
            // The last attempt may have failed because its values collided.
            (self.odds.repeats, self.odds.edges) = (0, 0);
            self.odds.radius = self.odds.radius.saturating_mul(self.odds.radius) / 2;
        }
        (self.place_in_run, self.powers, self.salt) = (attempt.place_in_run, None, rng.bits());
        if self.salt.is_multiple_of(LEAPING_PERIOD)
            && !attempt.is_low_variance
            && Heuristic::Leaps.is_on()
        {
            self.odds.least_start = Some(0);
        }
        let period: u64 = PROSE_PERIODS[usize::from(size >= MIDDLING_SCALE)];
        if (self.salt >> u32::BITS).is_multiple_of(period)
            && self.odds.trend == 0
            && attempt.flavour() != Flavour::Uniform
        {
            let odds: &mut Distribution = &mut self.odds;
            (odds.is_prose, odds.alphabet, odds.odd_characters) =
                (true, Alphabet::PROSE, PROSE_ODDS);
        }
        (self.count, self.band.2, self.lookups, self.rng) = (0, usize::MAX, None, rng);
    }

    /// Whether the order in which its scalars are drawn shows in the case.
    pub(in crate::strategy::random) fn has_trend(&self) -> bool {
        self.odds.trend != 0
    }

    /// The length from which a list of these may be drawn in streaks. Those would blur words, and flatten a trend.
    #[inline(always)]
    pub(in crate::strategy::random) fn streaks_from(&self, scalar: Scalar) -> u32 {
        match scalar {
            Scalar::F32 | Scalar::F64 => u32::MAX,
            Scalar::Char if self.odds.is_prose => LONGEST_UNSTREAKED,
            _ if self.odds.trend != 0 => LONGEST_UNSTREAKED,
            _ => STREAK_DIVISOR,
        }
    }

    /// So many scalars are about to be drawn. A fault in very few may need them all at an edge.
    pub(in crate::strategy::random) fn expect(&mut self, count: usize) {
        if count + self.count > FEW || self.odds.extreme.is_some() || !Heuristic::EdgeValues.is_on()
        {
            return;
        }
        if self.place_in_run.is_some_and(|it| it.1 >= RAMP / 2) && self.rng.one_in(FEW_PLAIN_PERIOD)
        {
            self.odds.make_plain();
        }
        match self.place_in_run {
            Some((seed, number)) if number.is_multiple_of(POWERS_PERIOD) => {
                self.powers = Some((seed, number / POWERS_PERIOD));
            }
            Some((_, number)) if number % ALL_EDGES_PERIOD != 1 => {}
            None if !self.salt.is_multiple_of(ALL_EDGES_PERIOD) => {}
            _ => {
                (self.odds.edges, self.odds.repeats, self.odds.odd_characters) = (16, 0, 8);
                let are_several: bool = count + self.count > 1;
                self.odds.round = FEW_ROUND_ODDS[usize::from(are_several)];
                self.odds.is_cornered &= are_several;
            }
        }
    }
}
