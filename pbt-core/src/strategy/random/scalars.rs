//! Random scalars, which favour small values, edges and repeats.

mod distribution;
mod refused;

use self::distribution::{Distribution, EVEN_ODDS};
use super::characters::successors;
use super::edges;
use super::lookups::Lookups;
use crate::ablation::Heuristic;
use crate::constraint::{Domain, Neighbours};
use crate::lean::Each;
use crate::machine::{Draw, Occasion, Request, Sampler};
use crate::params::*;
use crate::rng::Rng;
use crate::types::{Int, Interval, Ordinal, Scalar, Word};

#[derive(Debug, Default)]
pub(super) struct Scalars {
    rng: Rng,
    odds: Distribution,
    /// The seed of the run and the number of the case, on the first attempt at it.
    place_in_run: Option<(u64, u64)>,
    /// If this case goes through the powers of two: the seed of the run, and how far it has got.
    powers: Option<(u64, u64)>,
    /// Where a sweep of a narrow domain starts.
    salt: u64,
    /// The latest [`MOST_REMEMBERED`] values, in a ring.
    drawn: Box<[(Scalar, Ordinal)]>,
    count: usize,
    lookups: Option<Lookups>,
    /// The low halves of the start and reach of the latest even draw, and what `count` was then.
    band: (u64, u64, usize),
}

impl Scalars {
    /// The value to try after `tried` others. A narrow domain is swept on its last turn.
    pub(super) fn value(
        &mut self,
        Request {
            hole,
            domain,
            tried,
            neighbours,
            occasion,
        }: Request<'_>,
    ) -> Draw {
        let within: &Interval = &domain.interval();
        // A sweep must keep its start while other scalars are drawn, or it would miss values.
        let start: u64 = Rng::mix(self.salt, hole.addr().index() as u64);
        match occasion {
            Occasion::Offered => Draw::Sweep(start),
            Occasion::Final if domain.width() < u128::from(DRAWS[1]) => Draw::Sweep(start),
            Occasion::Final if tried >= DRAWS[1] => Draw::Nothing,
            Occasion::FirstTurn if tried >= DRAWS[0] => Draw::Later,
            Occasion::Test(..) | Occasion::FirstTurn | Occasion::Final
                if (neighbours.below + neighbours.above) as usize >= FEW
                    && tried < FAIR_DRAWS
                    && Heuristic::FairOrders.is_on() =>
            {
                Draw::Value(within.key(self.among(within, neighbours)))
            }
            Occasion::Test(held, _) => Draw::Value(within.key(self.for_test(within, tried, held))),
            Occasion::Scouting => Draw::Value(within.key(self.of_any_magnitude(within))),
            Occasion::Wandering(from) => self.wander(within, within.ordinal(from.as_i128()), tried),
            _ => Draw::Value(within.key(self.after_refusals(within, tried))),
        }
    }

    /// A member of the interval that leaves fair room on both sides. Only a stated range has a top to count from.
    fn among(&mut self, within: &Interval, Neighbours { below, above }: Neighbours) -> Ordinal {
        if below > above && within.is_stated && !within.scalar.is_float() {
            let mirrored: Ordinal = self.draw(within, below / (above + 1));
            return within.high - (mirrored - within.low);
        }
        self.draw(within, above / (below + 1))
    }

    /// If an end of the domain is a value that was just drawn, as a clock's is, so many more may go on from there.
    /// They may as well not, so only every other attempt leaves them room.
    pub(super) fn neighbours_to_come(&self, domain: &Domain, count: u32) -> Neighbours {
        let within: Interval = domain.interval();
        let is_recent = |end: Ordinal| self.recent(within.scalar).any(|it| it.abs_diff(end) <= 1);
        let count: u32 = count * u32::from(self.salt >> 63 == 0 && within.is_stated);
        match count > 0 && is_recent(within.low) {
            true => Neighbours {
                below: 0,
                above: count,
            },
            false => Neighbours {
                below: count * u32::from(is_recent(within.high)),
                above: 0,
            },
        }
    }

    /// Whether the parts of a total are each to leave fair room for the rest. Else the first take most of it.
    pub(super) fn shares_fairly(&mut self) -> bool {
        self.rng.one_in(FAIR_TOTAL_PERIOD) && Heuristic::FairTotals.is_on()
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        self.rng.shuffle(items);
    }

    fn nudge(&mut self, value: Ordinal, odds: u64) -> Ordinal {
        match self.rng.happens(odds) {
            true => value.wrapping_add_signed(self.rng.choose(&NEAR_OFFSETS).into()),
            false => value,
        }
    }

    /// A member of the interval, low enough to leave fair room for `ahead` greater ones.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn draw<W: Word>(&mut self, within: &Interval, ahead: u32) -> W {
        if let Scalar::Bool = within.scalar {
            let (low, high): (W, W) = within.ends();
            return match self.odds.truth {
                EVEN_ODDS => self.above(low, high - low, 0),
                odds => [low, high][usize::from(self.rng.happens(odds))],
            };
        }
        let value: W = self.biased(within, ahead);
        if self.count < self.drawn.len() {
            self.drawn[self.count] = (within.scalar, value.ordinal());
        } else {
            self.remember_more(within.scalar, value.ordinal());
        }
        self.count += 1;
        value
    }

    #[inline(never)]
    fn remember_more(&mut self, scalar: Scalar, value: Ordinal) {
        if self.count < MOST_REMEMBERED {
            let mut drawn: Vec<(Scalar, Ordinal)> = std::mem::take(&mut self.drawn).into();
            drawn.resize((4 * self.count + FEW).min(MOST_REMEMBERED), (scalar, value));
            self.drawn = drawn.into();
        }
        self.drawn[self.count % MOST_REMEMBERED] = (scalar, value);
    }

    /// The value if it is in the interval, and else another.
    #[inline(always)]
    fn within<W: Word>(&mut self, value: Ordinal, within: &Interval, ahead: u32) -> W {
        W::of(match within.contains(value) {
            true => value,
            false => self.instead(within, ahead),
        })
    }

    #[inline(never)]
    fn instead(&mut self, within: &Interval, ahead: u32) -> Ordinal {
        loop {
            let value: Ordinal = match self.rng.happens(2 * END_ODDS) {
                true => self.rng.choose(&[within.low, within.high]),
                false => self.anywhere(within, ahead),
            };
            if within.contains(value) {
                return value;
            }
        }
    }

    #[inline(always)]
    fn biased<W: Word>(&mut self, within: &Interval, ahead: u32) -> W {
        if let Some(place) = self.powers
            && let Some(power) = self.next_power(within, place)
        {
            return self.within(power, within, ahead);
        }
        // Each four bits are one roll against odds in sixteenths.
        let rolls: u64 = self.rng.bits();
        if let Scalar::Char = within.scalar
            && let Some(odd) = self.odd_character(rolls)
            && within.contains(odd as Ordinal)
            && Heuristic::OddCharacters.is_on()
            && (ahead == 0 || self.rng.one_in(u64::from(ahead) + 1))
        {
            return W::of(odd as Ordinal);
        }
        if rolls >> 8 & 15 < self.odds.repeats
            && let Some(value) = self.repeat(within, ahead)
        {
            return value;
        }
        let (low, high): (W, W) = within.ends();
        if rolls >> 12 & 15 < self.odds.edges {
            if let Some(extreme) = self.odds.extreme
                && (within.is_stated || matches!(within.scalar, Scalar::Integer { .. }))
            {
                let place: u128 = extreme.place(within.high - within.low, &mut self.rng);
                return self.within(within.low + place, within, ahead);
            }
            // A high edge leaves those ahead no choice, so it is rarer the more they are.
            let is_free: bool =
                ahead == 0 || (ahead as usize <= FEW && self.rng.one_in(u64::from(ahead) + 1));
            let edge: Ordinal = match is_free {
                true => self.edge(within),
                false => within.low,
            };
            return self.within(edge, within, ahead);
        }
        let is_wide: bool = rolls >> 16 & 15 < self.odds.wide;
        let is_even = |is_vast: bool| self.odds.evenness < EVEN_RANGE_ODDS[is_vast as usize];
        let is_vast: bool = high - low > W::of(EVEN_WIDTH);
        let value: Ordinal = match within.scalar {
            Scalar::Integer { signed, bits } => {
                let is_even: bool = match within.is_stated {
                    true => is_even(is_vast),
                    false => {
                        !signed
                            && self.odds.evenness < EVEN_CAPPED_ODDS
                            && high.ordinal() >> (bits - 1) == 0
                    }
                };
                return match (is_even, is_wide) {
                    (true, _) => self.above(low, high - low, ahead),
                    (_, true) => self.anywhere(within, ahead),
                    _ => self.small(within, ahead, self.odds.radius),
                };
            }
            Scalar::Char if within.is_stated && is_even(is_vast) => {
                self.above(low, high - low, ahead).ordinal()
            }
            _ if is_wide || (within.is_stated && within.scalar.is_float() && is_even(false)) => {
                self.anywhere::<W>(within, ahead).ordinal()
            }
            _ => self.small::<W>(within, ahead, self.odds.radius).ordinal(),
        };
        self.within(value, within, ahead)
    }

    #[inline(never)]
    fn edge(&mut self, within: &Interval) -> Ordinal {
        let is_integer: bool = matches!(within.scalar, Scalar::Integer { .. });
        if is_integer && self.odds.is_cornered {
            return edges::corner(within, &mut self.rng);
        }
        match is_integer && self.rng.happens(self.odds.round) {
            true => edges::round(self.anywhere(within, 0), within, &mut self.rng),
            false => edges::edge(within, &mut self.rng),
        }
    }

    /// Those of the last few values that are of this type, the latest first.
    #[inline(always)]
    fn recent(&self, scalar: Scalar) -> impl Iterator<Item = Ordinal> {
        (1..=self.count.min(TREND_LOOKS)).filter_map(move |back| {
            let (other, value): (Scalar, Ordinal) =
                self.drawn[(self.count - back) % MOST_REMEMBERED];
            (other == scalar).then_some(value)
        })
    }

    /// An earlier value, or one near it, if that suits the interval.
    #[inline(never)]
    fn repeat<W: Word>(&mut self, within: &Interval, ahead: u32) -> Option<W> {
        if self.count == 0 || !self.odds.may_repeat {
            return None;
        }
        let (scalar, value): (Scalar, Ordinal) = match &mut self.lookups {
            Some(lookups) => lookups.next(&self.drawn, &mut self.rng),
            None if self.odds.trend != 0 => {
                let latest: Ordinal = self.recent(within.scalar).next()?;
                let step: i8 = self.odds.trend * self.rng.choose(&TREND_STEPS);
                (within.scalar, latest.wrapping_add_signed(step.into()))
            }
            None => {
                let at: u64 = self.rng.below(self.count.min(MOST_REMEMBERED) as u64);
                let (scalar, earlier): (Scalar, Ordinal) = self.drawn[at as usize];
                (scalar, self.nudge(earlier, self.odds.near))
            }
        };
        let ((low, high), word): ((W, W), W) = (within.ends(), W::of(value));
        let suits: bool = scalar == within.scalar
            && within.contains(value)
            && word - low <= share(high - low, ahead / 2 + 1);
        if suits { Some(word) } else { None }
    }

    #[inline(always)]
    fn odd_character(&mut self, rolls: u64) -> Option<char> {
        if self.count > 0
            && let (Scalar::Char, last) = self.drawn[(self.count - 1) % MOST_REMEMBERED]
            && let successors @ [_, ..] = successors(last as u32)
            && rolls >> 4 & 1 == 0
        {
            return Some(self.rng.choose(successors));
        }
        match rolls & 15 < self.odds.odd_characters {
            true => Some(self.odds.alphabet.odd_character(&mut self.rng)),
            false => None,
        }
    }

    /// The next of all the powers of two and their neighbours, which the run goes through in turn.
    /// The first scalar of a case always takes one, and the others often. A float has too many, and takes any.
    fn next_power(&mut self, within: &Interval, (seed, turn): (u64, u64)) -> Option<Ordinal> {
        let is_due: bool = self.count == 0 || self.rng.one_in(2);
        if is_due && within.scalar.is_float() && !within.is_stated && self.rng.one_in(2) {
            return Some(edges::magnitude(within, &mut self.rng));
        }
        (is_due && matches!(within.scalar, Scalar::Integer { .. })).then_some(())?;
        let reach: u128 = (within.high.abs_diff(within.zero)).max(within.low.abs_diff(within.zero));
        let exponents: u64 = (u128::BITS - reach.leading_zeros()).into();
        let count: u64 = 3 * exponents.max(1) * (1 + u64::from(within.low < within.zero));
        // A second round would only repeat the first, unless there are others to combine with.
        (turn < count || self.count > 0 || self.rng.one_in(1 + turn / count)).then_some(())?;
        let nth: u64 =
            (turn + Rng::mix(seed, turn / count * FEW as u64 + self.count as u64) % count) % count;
        let power: u128 = (1 << (nth / 3 % exponents.max(1))) + u128::from(nth % 3) - 1;
        let value: Option<Ordinal> = match nth / 3 < exponents {
            true => within.zero.checked_add(power),
            false => within.zero.checked_sub(power),
        };
        value.filter(|&value| within.contains(value))
    }

    /// Like the least of `ahead + 1` even draws from `low` up to `reach` above it.
    #[inline(always)]
    fn above<W: Word>(&mut self, low: W, mut reach: W, ahead: u32) -> W {
        if ahead > 0 && reach > W::of(0) && !self.leaps(ahead) {
            let part: W = share(reach, ahead + 2);
            reach = part + part + W::of(1);
        }
        self.band = (low.ordinal() as u64, reach.ordinal() as u64, self.count);
        low + W::of(self.rng.up_to_wide(reach.ordinal()))
    }

    /// Whether a scalar leaves those `ahead` only the room that they must have.
    #[inline(always)]
    fn leaps(&mut self, ahead: u32) -> bool {
        match self.odds.least_start {
            None => ahead as usize <= FEW && self.rng.one_in(TIGHT_PERIOD),
            Some(least) => {
                // Along a chain, ever fewer lie ahead.
                self.odds.least_start = Some(ahead);
                self.rng.one_in(if ahead >= least {
                    2
                } else {
                    2 * u64::from(ahead)
                })
            }
        }
    }

    /// The keys among which the latest value, of a type that fits a run, was drawn evenly: the least,
    /// and how many. It may be the only one.
    #[inline(always)]
    pub(super) fn band(&self, value: Ordinal, within: &Interval) -> (i64, u64) {
        let ((low, reach, count), (least, greatest)) = (self.band, within.unbroken_around(value));
        let key_of = |ordinal: u64| ordinal.wrapping_sub(within.zero as u64) as i64;
        let (least, greatest): (i64, i64) = (key_of(least as u64), key_of(greatest as u64));
        let (low, high, key): (i64, i64, i64) = (
            key_of(low),
            key_of(low.wrapping_add(reach)),
            key_of(value as u64),
        );
        let is_latest: bool = match within.scalar {
            // It is not counted.
            Scalar::Bool => self.odds.truth == EVEN_ODDS,
            _ => count.wrapping_add(1) == self.count,
        };
        if !is_latest || key < low || high < key {
            return (key, 1);
        }
        let low: i64 = if low < least { least } else { low };
        let high: i64 = if high > greatest { greatest } else { high };
        (low, (high - low) as u64 + 1)
    }

    #[inline(never)]
    fn anywhere<W: Word>(&mut self, within: &Interval, ahead: u32) -> W {
        let (low, high): (W, W) = within.ends();
        let width: u128 = (high - low).ordinal();
        if within.scalar.is_float() {
            if let Some(value) = self.float_between(within) {
                return W::of(value);
            }
        } else if ahead == 0 && width > EVEN_WIDTH && !self.odds.is_plain && self.rng.one_in(2) {
            // Every magnitude is as likely as every other.
            let reach: u128 = width >> self.rng.below(width.ilog2() as u64);
            return self.around_zero(within, W::of(reach), 0);
        }
        self.above(low, high - low, ahead)
    }

    /// Evenly by value, if the rules state the ends.
    #[inline(never)]
    fn float_between(&mut self, within: &Interval) -> Option<Ordinal> {
        let &Interval { low, high, .. } = within;
        let [least, greatest]: [f64; 2] = [low, high].each(|it| within.float_value(it));
        let part: f64 = self.rng.fraction();
        let value: f64 = least * (1.0 - part) + greatest * part;
        (within.is_stated && value.is_finite())
            .then(|| within.float_ordinal(value).clamp(low, high))
    }

    /// Only for an integer is it sure to be in the interval.
    #[inline(always)]
    fn small<W: Word>(&mut self, within: &Interval, ahead: u32, radius: u32) -> W {
        const LETTERS: u32 = 26;
        match within.scalar {
            Scalar::F32 | Scalar::F64 => W::of(self.small_float(within, radius)),
            Scalar::Char => {
                let (first, last): (u64, u64) = match radius <= LETTERS {
                    true => ('a' as u64, 'a' as u64 + radius as u64 - 1),
                    false => (' ' as u64, '~' as u64),
                };
                let first: u64 = first.greater(if ahead > 0 { within.low as u64 } else { 0 });
                W::of(
                    self.above(first, last.saturating_sub(first), ahead)
                        .ordinal(),
                )
            }
            Scalar::Integer { .. } | Scalar::Bool => self.around_zero(
                within,
                W::of((radius as u64 + ahead as u64).ordinal()),
                ahead,
            ),
        }
    }

    /// From the band around zero or, if the interval lies to one side, at its nearer end.
    #[inline(always)]
    fn around_zero<W: Word>(&mut self, within: &Interval, radius: W, ahead: u32) -> W {
        let (low, high): (W, W) = within.ends();
        let centre: W = W::of(within.zero).greater(low).lesser(high);
        let below: W = match self.odds.is_natural && ahead == 0 && centre < high {
            true => W::of(0),
            false => radius.lesser(centre - low),
        };
        self.above(centre - below, below + radius.lesser(high - centre), ahead)
    }

    fn small_float(&mut self, within: &Interval, radius: u32) -> Ordinal {
        let parts: f64 = self.rng.choose(&FLOAT_PARTS);
        let reach: f64 = f64::from(radius) * parts;
        within.float_ordinal((self.rng.below(2 * reach as u64 + 1) as f64 - reach) / parts)
    }
}

/// Dividing 128 bits is a call, so it is avoided.
#[inline(always)]
fn share<W: Word>(width: W, parts: u32) -> W {
    match width.ordinal() >> 64 {
        _ if parts == 1 => width,
        0 => W::of((width.ordinal() as u64 / parts as u64).ordinal()),
        _ => W::of(width.ordinal() / parts as u128),
    }
}

impl Sampler for Scalars {
    #[inline]
    fn sample(&mut self, domain: &Domain, ahead: u32) -> Int {
        let within: Interval = domain.interval();
        within.key(self.draw(&within, ahead))
    }

    fn begin_free(&mut self, count: usize) {
        self.lookups = Lookups::draw(count, self.count.min(MOST_REMEMBERED), &mut self.rng);
        if self.lookups.is_some() {
            self.odds.repeats = 16;
        }
    }
}
