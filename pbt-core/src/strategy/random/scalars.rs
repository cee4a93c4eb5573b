//! Random scalars, which favour small values, edges and repeats.

use super::attempts::{Attempt, Sizing};
use super::characters::{Alphabet, successor};
use super::params::*;
use crate::ablation::Heuristic;
use crate::constraint::Domain;
use crate::machine::{Draw, Occasion, Request, Sampler};
use crate::rng::Rng;
use crate::types::{Int, Scalar};

/// The odds of each kind of value in one case, in sixteenths.
#[derive(Clone, Copy, Debug, Default)]
struct Distribution {
    radius: u32,
    repeats: u64,
    /// That a repeat is off by a little.
    near: u64,
    edges: u64,
    wide: u64,
    odd_characters: u64,
    alphabet: Alphabet,
    /// A stated range is drawn evenly if its [`EVEN_RANGE_ODDS`] are above this.
    evenness: u64,
}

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
    drawn: Vec<(Scalar, Int)>,
}

impl Scalars {
    pub(super) fn begin(&mut self, attempt: &Attempt, mut rng: Rng) {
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
            edges: rng.choose(&EDGE_ODDS),
            wide: rng.choose(&WIDE_ODDS),
            odd_characters: rng.choose(&ODD_CHARACTER_ODDS),
            alphabet: Alphabet::draw(&mut rng),
            evenness: rng.below(16),
        };
        if attempt.is_low_variance && rng.one_in(2) {
            // The last attempt may have failed because its values collided.
            (self.odds.repeats, self.odds.edges) = (0, 0);
            self.odds.radius = self.odds.radius.saturating_mul(self.odds.radius) / 2;
        }
        (self.place_in_run, self.powers, self.salt) = (attempt.place_in_run, None, rng.bits());
        self.drawn.clear();
        self.rng = rng;
    }

    /// So many scalars are about to be drawn. A fault in very few may need them all at an edge.
    pub(super) fn expect(&mut self, count: usize) {
        if count + self.drawn.len() > FEW || !Heuristic::EdgeValues.is_on() {
            return;
        }
        match self.place_in_run {
            Some((seed, number)) if number.is_multiple_of(POWERS_PERIOD) => {
                self.powers = Some((seed, number / POWERS_PERIOD));
            }
            Some((_, number)) if number % ALL_EDGES_PERIOD != 1 => {}
            None if !self.salt.is_multiple_of(ALL_EDGES_PERIOD) => {}
            _ => (self.odds.edges, self.odds.repeats, self.odds.odd_characters) = (16, 0, 8),
        }
    }

    /// The value to try after `tried` others. A narrow domain is swept on its last turn.
    pub(super) fn value(
        &mut self,
        Request {
            hole,
            domain,
            tried,
            occasion,
        }: Request<'_>,
    ) -> Draw {
        match occasion {
            // A sweep must keep its start while other scalars are drawn, or it would miss values.
            Occasion::Offered => Draw::Sweep(Rng::mix(self.salt, hole.addr().index() as u64)),
            Occasion::Final if domain.width() < u128::from(DRAWS[1]) => Draw::Sweep(self.salt),
            Occasion::Final if tried >= DRAWS[1] => Draw::Nothing,
            Occasion::FirstTurn if tried >= DRAWS[0] => Draw::Later,
            Occasion::Test(held) => Draw::Value(self.for_test(domain, tried, held)),
            _ => Draw::Value(self.after_refusals(domain, tried)),
        }
    }

    /// The case's own distribution may be what is refused, so each try goes further from it.
    fn after_refusals(&mut self, domain: &Domain, tried: u64) -> Int {
        match tried {
            0 => self.sample(domain, 0),
            _ if tried % WIDE_RETRY_PERIOD == WIDE_RETRY_PERIOD - 1 => self.anywhere(domain, 0),
            _ => self.small(
                domain,
                0,
                self.odds
                    .radius
                    .saturating_mul(1 << (tried % RADIUS_DOUBLINGS)),
            ),
        }
    }

    fn for_test(&mut self, domain: &Domain, tried: u64, held: &[(Scalar, Int)]) -> Int {
        let is_alike = |&&(scalar, _): &&(Scalar, Int)| scalar == domain.scalar;
        let alike: u64 = held.iter().filter(is_alike).count() as u64;
        let key: Int = if alike > 0 && self.rng.happens(HELD_ODDS) {
            let mut keys = held.iter().filter(is_alike).map(|&(_, key)| key);
            let key: Int = keys.nth(self.rng.below(alike) as usize).unwrap_or_default();
            key + Int::from(self.offset(NEAR_ODDS))
        } else if tried > 0 && self.rng.happens(TINY_ODDS) {
            self.small(domain, 0, TINY_RADIUS + alike as u32)
        } else {
            self.after_refusals(domain, tried)
        };
        if domain.contains(key) {
            key
        } else {
            self.sample(domain, 0)
        }
    }

    fn offset(&mut self, odds: u64) -> i32 {
        if self.rng.happens(odds) {
            self.rng.choose(&NEAR_OFFSETS)
        } else {
            0
        }
    }

    /// May miss the domain.
    #[inline]
    fn biased(&mut self, domain: &Domain, ahead: u32) -> Int {
        if let Some(power) = self.powers.and_then(|place| self.next_power(domain, place)) {
            return power;
        }
        let (odds, rolls): (Distribution, u64) = (self.odds, self.rng.bits());
        let happens = |roll: u32, odds: u64| (rolls >> (4 * roll)) & 15 < odds;
        if domain.scalar == Scalar::Char
            && let Some(character) =
                self.odd_character(happens(0, odds.odd_characters), happens(1, 8))
            && domain.contains(Int::from(u32::from(character)))
        {
            return Int::from(u32::from(character));
        }
        if happens(2, odds.repeats) && !self.drawn.is_empty() && Heuristic::RepeatedScalars.is_on()
        {
            let (scalar, key): (Scalar, Int) = self.rng.choose(&self.drawn);
            let key: Int = key + Int::from(self.offset(odds.near));
            let leaves_room = || {
                (key - domain.limits[0]).as_u128() <= domain.width() / (u128::from(ahead) / 2 + 1)
            };
            if scalar == domain.scalar && domain.contains(key) && leaves_room() {
                return key;
            }
        }
        if happens(3, odds.edges) && Heuristic::EdgeValues.is_on() {
            return if ahead > 0 {
                domain.limits[0]
            } else {
                self.edge(domain)
            };
        }
        let is_wide: bool = domain.width() > EVEN_WIDTH && !domain.scalar.is_float();
        let is_even: bool =
            domain.is_stated() && odds.evenness < EVEN_RANGE_ODDS[usize::from(is_wide)];
        match is_even {
            true if !domain.scalar.is_float() => self.between(domain.limits, ahead),
            _ if is_even || happens(4, odds.wide) => self.anywhere(domain, ahead),
            _ => self.small(domain, ahead, odds.radius),
        }
    }

    fn odd_character(&mut self, is_odd: bool, may_follow: bool) -> Option<char> {
        let last: Option<char> = match self.drawn.last() {
            Some(&(Scalar::Char, key)) if may_follow => char::from_u32(key.as_u32()),
            _ => None,
        };
        (last.and_then(|last| successor(last, &mut self.rng)))
            .or_else(|| is_odd.then(|| self.odds.alphabet.odd_character(&mut self.rng)))
    }

    /// The next of all the powers of two and their neighbours, which the run goes through in turn.
    /// The first scalar of a case always takes one, and the others often.
    fn next_power(&mut self, domain: &Domain, (seed, turn): (u64, u64)) -> Option<Int> {
        let [low, high]: [Int; 2] = domain.limits;
        let is_due: bool = self.drawn.is_empty() || self.rng.one_in(2);
        (is_due && matches!(domain.scalar, Scalar::Integer { .. })).then_some(())?;
        let exponents: u64 = (Int::BITS - high.abs().max(low.abs()).leading_zeros()).into();
        let count: u64 = 3 * exponents.max(1) * (1 + u64::from(low < 0));
        // A second round would only repeat the first, unless there are others to combine with.
        (turn < count || !self.drawn.is_empty() || self.rng.one_in(1 + turn / count))
            .then_some(())?;
        let nth: u64 = (turn
            + Rng::mix(seed, turn / count * FEW as u64 + self.drawn.len() as u64) % count)
            % count;
        let power: Int = (Int::ONE << (nth / 3 % exponents.max(1)) as u32) + Int::from(nth % 3) - 1;
        Some(if nth / 3 < exponents { power } else { -power }).filter(|&key| domain.contains(key))
    }

    /// Like the least of `ahead + 1` even draws.
    #[inline]
    fn between(&mut self, [low, high]: [Int; 2], ahead: u32) -> Int {
        let width: u128 = high.as_u128().wrapping_sub(low.as_u128());
        let reach: u128 = match (u64::try_from(width), ahead) {
            (_, 0) => width,
            (Ok(width), _) => {
                (u128::from(width / (u64::from(ahead) + 2)) * 2 + 1).min(width.into())
            }
            (Err(_), _) => width / (u128::from(ahead) + 2) * 2,
        };
        low.wrapping_add(Int::from(self.rng.up_to_wide(reach)))
    }

    fn anywhere(&mut self, domain: &Domain, ahead: u32) -> Int {
        let [low, high]: [Int; 2] = domain.limits;
        if domain.scalar.is_float() && domain.is_stated() {
            let share: f64 = self.rng.fraction();
            let [least, greatest]: [f64; 2] =
                domain.limits.map(|key| domain.scalar.float_value(key));
            let value: f64 = least * (1.0 - share) + greatest * share;
            if value.is_finite() {
                return domain.scalar.float_key(value).clamp(low, high);
            }
        }
        if ahead == 0
            && domain.width() > EVEN_WIDTH
            && !domain.scalar.is_float()
            && self.rng.one_in(2)
        {
            // Every magnitude is as likely as every other.
            let reach: Int =
                Int::from(domain.width() >> self.rng.below(domain.width().ilog2().into()));
            let centre: Int = Int::ZERO.clamp(low, high);
            return self.between([(centre - reach).max(low), (centre + reach).min(high)], 0);
        }
        self.between(domain.limits, ahead)
    }

    #[inline]
    fn small(&mut self, domain: &Domain, ahead: u32, radius: u32) -> Int {
        const LETTERS: u32 = 26;
        let [low, high]: [Int; 2] = domain.limits;
        match domain.scalar {
            Scalar::F32 | Scalar::F64 => {
                let parts: f64 = self.rng.choose(&FLOAT_PARTS);
                let reach: f64 = f64::from(radius) * parts;
                domain
                    .scalar
                    .float_key((self.rng.below(2 * reach as u64 + 1) as f64 - reach) / parts)
            }
            Scalar::Char if radius <= LETTERS => {
                domain.scalar.origin() + Int::from(self.rng.below(radius.into()))
            }
            Scalar::Char => self.between([b' ', b'~'].map(Int::from), 0),
            Scalar::Integer { .. } | Scalar::Bool => {
                let radius: Int = Int::from(radius.saturating_add(ahead));
                let start: Int = (-radius).min(high - radius).max(low);
                self.between([start, radius.max(start + radius).min(high)], ahead)
            }
        }
    }

    fn edge(&mut self, domain: &Domain) -> Int {
        let [low, high]: [Int; 2] = domain.limits;
        if domain.scalar.is_float() && !domain.is_stated() {
            let odd: [f64; 3] = match domain.scalar {
                Scalar::F32 => [f32::MAX, f32::MIN_POSITIVE, f32::EPSILON].map(f64::from),
                _ => [f64::MAX, f64::MIN_POSITIVE, f64::EPSILON],
            };
            let size: f64 =
                self.rng
                    .choose(&[0.0, 1.0, f64::INFINITY, f64::NAN, odd[0], odd[1], odd[2]]);
            return domain
                .scalar
                .float_key(if self.rng.one_in(2) { size } else { -size });
        }
        let power: Int =
            Int::ONE << self.rng.below(u64::from(domain.width().max(1).ilog2()) + 1) as u32;
        let near_power: Int = power + Int::from(self.rng.below(3)) - 1;
        let (zero, one): (Int, Int) = (Int::ZERO, Int::ONE);
        let options = [
            low,
            low,
            low,
            high,
            high,
            low + 1,
            high - 1,
            zero,
            one,
            -one,
            -one,
            near_power,
            near_power,
            -near_power,
        ];
        self.rng.choose(&options)
    }
}

impl Sampler for Scalars {
    #[inline]
    fn sample(&mut self, domain: &Domain, ahead: u32) -> Int {
        if domain.scalar == Scalar::Bool {
            return self.between(domain.limits, 0);
        }
        let mut key: Int = self.biased(domain, ahead);
        while !domain.contains(key) {
            key = match self.rng.happens(2 * END_ODDS) {
                true => self.rng.choose(&domain.limits),
                false => self.anywhere(domain, ahead),
            };
        }
        self.drawn.push((domain.scalar, key));
        key
    }

    fn begin_free(&mut self, count: usize) {
        if self.drawn.len() >= FEW && count <= FEW {
            // A few lone scalars beside many others are likely to be looked up among them.
            self.odds.repeats = self.odds.repeats.max(self.rng.choose(&LOOKUP_ODDS));
            self.odds.near = self.rng.choose(&LOOKUP_NEAR_ODDS);
        }
    }
}
