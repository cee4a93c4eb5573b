//! Random scalars, with a taste for small values, edges and repeats.

use super::Draw;
use super::dice::Dice;
use super::random::Random;
use crate::constraint::{Domain, Store};
use crate::search::holes::TypedTerm;
use crate::term::{Cell, Heap, Tag};
use crate::types::{Int, Scalar, Types};

/// The draws for one variable on its first turn, and on its second.
const DRAWS: [u64; 2] = [6, 256];

/// A range that the rules set and that is no wider than this is usually drawn from evenly.
const EVEN_WIDTH: u128 = 1 << 16;

const FEW: usize = 3;

const ODD_CHARS: [char; 16] = [
    '\0',
    '\t',
    '\n',
    '\r',
    ' ',
    '"',
    '\'',
    '\\',
    '\x1b',
    '\x7f',
    'é',
    '\u{301}',
    '\u{d7ff}',
    '\u{feff}',
    '🦀',
    char::MAX,
];

/// How the scalars of one case are drawn. The odds are in sixteenths.
#[derive(Debug, Default)]
pub(super) struct Palette {
    radius: u32,
    repeats: u64,
    /// That a repeat is off by a little.
    near: u64,
    edges: u64,
    wide: u64,
    salt: u64,
    drawn: Vec<(Scalar, Int)>,
}

impl Palette {
    pub(super) fn mix(&mut self, dice: &mut Dice, size: u32) {
        self.radius = dice.choose(&[
            2 + size / 8,
            2 + size / 2,
            8 + size,
            100 + size.saturating_mul(8).min(1 << 30),
        ]);
        self.repeats = dice.choose(&[0, 2, 4, 10]);
        self.near = 3;
        self.edges = dice.choose(&[0, 0, 1, 4]);
        self.wide = dice.choose(&[0, 0, 0, 2, 8, 16]);
        self.salt = dice.bits();
        self.drawn.clear();
    }

    pub(super) fn avoid_repeats(&mut self) {
        (self.repeats, self.edges) = (0, 0);
        self.radius = self.radius.saturating_mul(self.radius).min(1 << 30);
    }
}

impl Random {
    /// Gives every scalar a value at once, if the constraints are simple enough.
    pub(in crate::search) fn spread(
        &mut self,
        heap: &mut Heap,
        store: &mut Store,
        types: &Types,
        holes: &[TypedTerm],
    ) -> bool {
        if holes.len() <= FEW && self.palette.salt.is_multiple_of(3) {
            // A fault may need all of them at an edge at once.
            (self.palette.edges, self.palette.repeats) = (16, 0);
        }
        if !store.spread(heap, |domain, ahead| self.member(domain, ahead)) {
            return false;
        }
        let is_open = |&&(hole, ty): &&TypedTerm| {
            heap.deref(hole).is(Tag::Ref) && types.scalar(ty) != Some(Scalar::Bool)
        };
        if self.palette.drawn.len() >= FEW && holes.iter().filter(is_open).count() <= FEW {
            // A few lone scalars beside many others are likely to be looked up among them.
            self.palette.repeats = self
                .palette
                .repeats
                .max(self.dice.choose(&[0, 16, 16, 16, 16, 16]));
            self.palette.near = self.dice.choose(&[3, 8, 8, 8]);
        }
        for &(hole, ty) in holes {
            if let (true, Some(scalar)) = (heap.deref(hole).is(Tag::Ref), types.scalar(ty)) {
                let value: Cell = heap.int(self.member(&Domain::of_type(scalar), 0));
                heap.bind(hole.addr(), value);
            }
        }
        self.partial = true;
        true
    }

    /// The value to try after `tried` others. A small domain is run through on the second turn.
    pub(in crate::search) fn value(
        &mut self,
        domain: &Domain,
        tried: u64,
        first_turn: bool,
    ) -> Draw {
        let width: u128 = domain.width();
        if !first_turn && width < u128::from(DRAWS[1]) {
            let offset: u128 = (u128::from(self.palette.salt) + u128::from(tried)) % (width + 1);
            return if u128::from(tried) > width {
                Draw::Nothing
            } else {
                Draw::Value(domain.limits[0] + Int::from(offset))
            };
        }
        match (tried < DRAWS[usize::from(!first_turn)], first_turn) {
            (true, _) if tried == 0 => Draw::Value(self.member(domain, 0)),
            // What the case's taste gave has failed, so the net is cast wider, by turns.
            (true, _) => Draw::Value(match tried % 4 {
                3 => self.anywhere(domain, 0),
                _ => self.small(
                    domain,
                    0,
                    self.palette.radius.saturating_mul(1 << (tried % 8)),
                ),
            }),
            (false, true) => Draw::Later,
            (false, false) => {
                self.partial = true;
                Draw::Nothing
            }
        }
    }

    /// A value of the domain, low enough to leave fair room for `ahead` greater ones.
    #[inline]
    fn member(&mut self, domain: &Domain, ahead: u32) -> Int {
        if domain.scalar == Scalar::Bool {
            return self.between(domain.limits, 0);
        }
        let mut key: Int = self.tasteful(domain, ahead);
        while !domain.contains(key) {
            key = if self.dice.one_in(8) {
                domain.limits[self.dice.below(2) as usize]
            } else {
                self.anywhere(domain, ahead)
            };
        }
        self.palette.drawn.push((domain.scalar, key));
        key
    }

    /// May miss the domain.
    #[inline]
    fn tasteful(&mut self, domain: &Domain, ahead: u32) -> Int {
        let rolls: u64 = self.dice.bits();
        let happens = |roll: u32, odds: u64| (rolls >> (4 * roll)) & 15 < odds;
        if happens(0, self.palette.repeats) && !self.palette.drawn.is_empty() {
            let (scalar, mut key): (Scalar, Int) = self.dice.choose(&self.palette.drawn);
            if happens(1, self.palette.near) {
                key += Int::from(
                    self.dice
                        .choose(&[-4, -3, -2, -1, -1, -1, -1, 1, 1, 1, 1, 2, 3, 4]),
                );
            }
            let leaves_room = || {
                (key - domain.limits[0]).as_u128() <= domain.width() / (u128::from(ahead) / 2 + 1)
            };
            if scalar == domain.scalar && domain.contains(key) && leaves_room() {
                return key;
            }
        }
        if happens(2, self.palette.edges) {
            return if ahead > 0 {
                domain.limits[0]
            } else {
                self.edge(domain)
            };
        }
        let is_range: bool = domain.confined == [true; 2]
            && (domain.width() <= EVEN_WIDTH || domain.scalar.is_float());
        if happens(3, self.palette.wide) || (is_range && !self.palette.salt.is_multiple_of(4)) {
            return self.anywhere(domain, ahead);
        }
        self.small(domain, ahead, self.palette.radius)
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
        low.wrapping_add(Int::from(self.dice.up_to_wide(reach)))
    }

    fn anywhere(&mut self, domain: &Domain, ahead: u32) -> Int {
        let [low, high]: [Int; 2] = domain.limits;
        if domain.scalar.is_float() && domain.confined == [true; 2] {
            let share: f64 = (self.dice.bits() >> 11) as f64 / (1u64 << 53) as f64;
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
            && self.dice.one_in(2)
        {
            // Every magnitude is as likely as every other.
            let reach: Int =
                Int::from(domain.width() >> self.dice.below(domain.width().ilog2().into()));
            let centre: Int = Int::ZERO.clamp(low, high);
            return self.between([(centre - reach).max(low), (centre + reach).min(high)], 0);
        }
        self.between(domain.limits, ahead)
    }

    #[inline]
    fn small(&mut self, domain: &Domain, ahead: u32, radius: u32) -> Int {
        let [low, high]: [Int; 2] = domain.limits;
        match domain.scalar {
            Scalar::F32 | Scalar::F64 => {
                let parts: f64 = self.dice.choose(&[1.0, 1.0, 2.0, 10.0, 1000.0]);
                let reach: f64 = f64::from(radius) * parts;
                domain
                    .scalar
                    .float_key((self.dice.below(2 * reach as u64 + 1) as f64 - reach) / parts)
            }
            Scalar::Char if radius <= 26 => {
                domain.scalar.origin() + Int::from(self.dice.below(radius.into()))
            }
            Scalar::Char => Int::from(u64::from(' ') + self.dice.below(95)),
            Scalar::Integer { .. } | Scalar::Bool => {
                let radius: Int = Int::from(radius.saturating_add(ahead));
                let start: Int = (-radius).min(high - radius).max(low);
                self.between([start, radius.max(start + radius).min(high)], ahead)
            }
        }
    }

    fn edge(&mut self, domain: &Domain) -> Int {
        let [low, high]: [Int; 2] = domain.limits;
        match domain.scalar {
            Scalar::Char if !self.dice.one_in(4) => {
                Int::from(u32::from(self.dice.choose(&ODD_CHARS)))
            }
            Scalar::F32 | Scalar::F64 if domain.confined != [true; 2] => {
                let odd: [f64; 3] = match domain.scalar {
                    Scalar::F32 => [f32::MAX, f32::MIN_POSITIVE, f32::EPSILON].map(f64::from),
                    _ => [f64::MAX, f64::MIN_POSITIVE, f64::EPSILON],
                };
                let size: f64 =
                    self.dice
                        .choose(&[0.0, 1.0, f64::INFINITY, f64::NAN, odd[0], odd[1], odd[2]]);
                domain
                    .scalar
                    .float_key(if self.dice.one_in(2) { size } else { -size })
            }
            _ => {
                let power: Int = Int::ONE
                    << self
                        .dice
                        .below(u64::from(domain.width().max(1).ilog2()) + 1)
                        as u32;
                let options = [
                    low,
                    low,
                    high,
                    high,
                    low + 1,
                    high - 1,
                    Int::ZERO,
                    Int::ONE,
                    -Int::ONE,
                    -Int::ONE,
                    power,
                    power - 1,
                    -power,
                ];
                self.dice.choose(&options)
            }
        }
    }
}
