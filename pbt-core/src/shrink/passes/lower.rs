//! Lowering one scalar, or several that are equal.

use super::Gate;
use crate::lean::Each;
use crate::shrink::bisect::bisect;
use crate::sketch::{Leaf, LeafIx, SketchIndex};
use crate::types::{Int, Scalar, binary_places};

/// Probing tries each of the values up to this one.
const SMALL: u32 = 4;
/// It steps down by each number up to this, in case the failure recurs at that distance.
const LONGEST_STRIDE: u32 = 10;
/// The simplest characters, all of which are probed.
const ASCII: u32 = 128;

/// Tries a key, and tells whether the case still fails with it.
type Attempt<'a> = &'a mut dyn FnMut(Int) -> bool;

impl dyn Gate + '_ {
    pub(super) fn lower_each(&mut self) {
        self.with_each_group(singles, lower);
    }

    pub(super) fn lower_equals(&mut self) {
        self.with_each_group(equals, lower);
    }

    /// Tries what bisection passes over when the failing values lie scattered.
    pub(super) fn probe_each(&mut self) {
        self.with_each_group(equals, probe);
        self.with_each_group(singles, probe);
    }

    fn with_each_group(
        &mut self,
        groups: fn(&SketchIndex) -> Vec<Vec<LeafIx>>,
        method: fn(Leaf, Attempt<'_>),
    ) {
        self.for_each(groups, |this, base, group| {
            let leaf: Leaf = base.leaf(group[0]);
            let current: Int = leaf.scalar.rank(leaf.value);
            method(leaf, &mut |key| {
                leaf.scalar.contains(key)
                    && leaf.scalar.rank(key) < current
                    && !this.is_spent()
                    && this.consider(base.setting(group.iter().map(|&member| (member, key))))
            });
        });
    }
}

fn singles(base: &SketchIndex) -> Vec<Vec<LeafIx>> {
    base.chosen().iter().map(|&leaf| vec![leaf]).collect()
}

/// Integers count as equal whatever their types, as an index and a key may be.
fn equals(base: &SketchIndex) -> Vec<Vec<LeafIx>> {
    let mut groups: Vec<Vec<LeafIx>> = base.groups(|leaf| {
        let is_integer: bool = matches!(leaf.scalar, Scalar::Integer { .. });
        Some(((!is_integer).then_some(leaf.ty), leaf.value))
    });
    groups.retain(|group| group.len() > 1);
    groups
}

fn lower(Leaf { scalar, value, .. }: Leaf, attempt: Attempt<'_>) {
    match scalar {
        _ if attempt(scalar.origin()) => {}
        Scalar::Char => lower_character(value, attempt),
        Scalar::F32 | Scalar::F64 => lower_float(scalar, value, attempt),
        Scalar::Integer { .. } | Scalar::Bool => {
            let sign: Int = if value < 0 && attempt(-value) {
                Int::ONE
            } else {
                value.signum()
            };
            lower_magnitude(value.abs(), &mut |magnitude| attempt(sign * magnitude));
        }
    }
}

/// Bisects only if a small step shows that there is something to gain. A step of two keeps parity.
fn lower_magnitude(magnitude: Int, attempt: Attempt<'_>) {
    if magnitude <= 1 || attempt(Int::ONE) {
        return;
    }
    if magnitude > 2 && attempt(magnitude - 1) {
        bisect(Int::ONE, magnitude - 1, attempt);
    } else if magnitude > 3 && attempt(magnitude - 2) {
        let parity: Int = magnitude & 1;
        bisect(Int::ZERO, (magnitude - 2) >> 1, |half| {
            attempt(2 * half + parity)
        });
    }
}

fn lower_character(key: Int, attempt: Attempt<'_>) {
    let landmarks: [char; 7] = ['b', 'A', '0', ' ', '\0', '\n', '\u{80}'];
    if !landmarks
        .into_iter()
        .any(|landmark| attempt(Int::from(u32::from(landmark))))
    {
        bisect(Int::ZERO, Scalar::Char.rank(key), |place| {
            attempt(Scalar::nth_character(place))
        });
    }
}

fn lower_float(scalar: Scalar, key: Int, attempt: Attempt<'_>) {
    let value: f64 = scalar.float_value(key);
    let mut attempt = |value: f64| attempt(scalar.float_key(value));
    let greatest: f64 = scalar.float_value(scalar.float_key(f64::INFINITY) - 1);
    let landmarks: [f64; 9] = [
        1.0,
        -1.0,
        greatest,
        -greatest,
        -0.0,
        0.5,
        f64::INFINITY,
        f64::NEG_INFINITY,
        f64::NAN,
    ];
    let landmarks = landmarks
        .into_iter()
        .filter(|landmark| landmark.abs() != greatest || !value.is_finite());
    if landmarks.chain([value.abs()]).any(&mut attempt) || !value.is_finite() {
        return;
    }
    let places: u32 = binary_places(value);
    let mut round = |places: Int| {
        // In two factors, since one could overflow.
        let [high, low]: [f64; 2] =
            [places >> 1, (places + 1) >> 1].each(|power: Int| 2f64.powi(power.as_i32()));
        let scaled: f64 = value.abs() * high * low;
        [scaled.floor(), scaled.ceil()]
            .into_iter()
            .any(|whole| attempt((whole / high / low).copysign(value)))
    };
    if places > 0
        && (round(Int::ZERO) || bisect(Int::ZERO, places.into(), round) < Int::from(places))
    {
        return;
    }
    // Keys rise with the values that they stand for, so this bisects the whole part.
    let [below_one, whole]: [Int; 2] = [0.5, value.abs().trunc()].each(|end| scalar.float_key(end));
    if whole > below_one {
        bisect(below_one, whole, |key| {
            let whole: f64 = scalar.float_value(key).trunc();
            attempt(whole.copysign(value) + value.fract())
        });
    }
}

/// Finds a step down that keeps the failure, and bisects how often it can be taken.
fn stride(magnitude: Int, attempt: Attempt<'_>) {
    let mut steps = (1..=LONGEST_STRIDE)
        .map(Int::from)
        .take_while(|&step| step < magnitude);
    if let Some(step) = steps.find(|&step| attempt(magnitude - step)) {
        bisect(Int::MINUS_ONE, magnitude / step - 1, |count| {
            attempt(magnitude % step + count * step)
        });
    }
}

/// Small values, values with some of the same digits in base 10 or 2, and values just below.
fn probe(Leaf { scalar, value, .. }: Leaf, attempt: Attempt<'_>) {
    if scalar == Scalar::Char {
        let place: Int = scalar.rank(value);
        let lower = (0..ASCII).map(Int::from).take_while(|&other| other < place);
        lower.map(Scalar::nth_character).any(attempt);
    } else if matches!(scalar, Scalar::Integer { .. }) {
        let (sign, magnitude): (Int, Int) = (value.signum(), value.abs());
        let small = (1..=SMALL).map(Int::from);
        let remainders = [10, 2].into_iter().flat_map(|radix: i32| {
            let powers = std::iter::successors(Some(Int::from(radix)), move |power| {
                Some(power * Int::from(radix))
            });
            powers
                .take_while(|&power| power <= magnitude)
                .map(|power| magnitude % power)
        });
        let cleared = (0..u128::BITS)
            .rev()
            .map(|bit| magnitude & !(Int::ONE << bit));
        let quotients = [10, 2].each(|radix: i32| magnitude / Int::from(radix));
        let magnitudes = small.chain(remainders).chain(quotients).chain(cleared);
        let mirrored: [Int; 2] = [Int::from(-sign), 1 - value];
        let mut others = mirrored
            .into_iter()
            .chain(magnitudes.map(|magnitude| sign * magnitude));
        if !others.any(&mut *attempt) {
            stride(magnitude, &mut |magnitude| attempt(sign * magnitude));
        }
    }
}
