//! Changing several scalars at once, in ways that keep some relation between them.

use std::collections::HashMap;
use std::rc::Rc;

use crate::shrink::bisect::bisect;
use crate::shrink::shrinker::Shrinker;
use crate::sketch::SketchIndex;
use crate::sketch::{Leaf, LeafIx};
use crate::types::{Int, Scalar};

/// Fewer scalars than this are reset one by one.
const LEAST_BLOCK: usize = 8;
/// How many later integers one is paired with.
const REACH: usize = 4;

impl Shrinker<'_> {
    /// If only the shape matters, this makes many later edits come to the same case.
    pub(super) fn reset_all_scalars(&mut self) {
        self.reset_block(0, usize::MAX);
    }

    /// Gives half of the scalars their simplest values, then a quarter, and so on.
    pub(super) fn reset_scalar_blocks(&mut self) {
        let mut block: usize = self.best.chosen().len().div_ceil(2);
        while block >= LEAST_BLOCK {
            for first in (0..self.best.chosen().len()).step_by(block) {
                self.reset_block(first, block);
            }
            block = block.div_ceil(2);
        }
    }

    fn reset_block(&mut self, first: usize, count: usize) {
        let base: Rc<SketchIndex> = self.best.clone();
        let leaves = base.chosen().iter().skip(first).take(count);
        let origins = leaves.map(|&leaf| (leaf, base.leaf(leaf).scalar.origin()));
        let is_change = |(leaf, origin): (LeafIx, Int)| base.leaf(leaf).value != origin;
        if origins.clone().any(is_change) && !self.is_spent() {
            self.consider(base.setting(origins));
        }
    }

    /// Gives the scalars of a type the simplest values that keep which are equal, or else their order.
    pub(super) fn renumber_scalars(&mut self) {
        let by_type = |base: &SketchIndex| base.groups(|leaf| Some(leaf.ty));
        self.for_each(by_type, |this, base, group| {
            let scalar: Scalar = base.leaf(group[0]).scalar;
            let values: Vec<Int> = group.iter().map(|&leaf| base.leaf(leaf).value).collect();
            let mut attempt =
                |values: Vec<Int>| this.consider(base.setting(group.iter().copied().zip(values)));
            if group.len() > 1 && !attempt(keeping_equality(scalar, &values)) {
                let _ = attempt(keeping_order(scalar, &values, true))
                    || attempt(keeping_order(scalar, &values, false));
            }
        });
    }

    /// Moves integers by a common offset: all of one type, all of one sign, and then pairs. Lowered
    /// one at a time, two that must stay close would take as many rounds as they are large.
    pub(super) fn shift_together(&mut self) {
        let by_sign = |base: &SketchIndex| {
            base.groups(|leaf| is_integer(leaf).then(|| (leaf.ty, leaf.value.signum())))
        };
        self.for_each(integers, |this, base, group| this.shift(base, group));
        self.for_each(by_sign, |this, base, group| this.shift(base, group));
        self.for_each(
            |base| pairs(integers(base), REACH),
            |this, base, pair| this.shift(base, pair),
        );
    }

    fn shift(&mut self, base: &SketchIndex, leaves: &[LeafIx]) {
        let values = || leaves.iter().map(|&leaf| base.leaf(leaf).value);
        let first: Int = base.leaf(leaves[0]).value;
        let sign: Int = first.signum();
        // The one to bring to zero: the nearest, unless the signs differ.
        let pivot: Int = match values().map(|value| sign * value).min() {
            Some(nearest) if nearest > 0 => nearest,
            _ => first.abs(),
        };
        let mut attempt = |rest: Int| {
            let shifted = values().map(|value| value - sign * (pivot - rest));
            self.consider(base.setting(leaves.iter().copied().zip(shifted)))
        };
        if leaves.len() > 1 && pivot > 0 && !attempt(Int::ZERO) && pivot > 1 && attempt(pivot - 1) {
            bisect(Int::ZERO, pivot - 1, attempt);
        }
    }

    /// Lowers an integer and adds the difference to a later one, wrapping round if need be.
    pub(super) fn redistribute(&mut self) {
        let neighbours = |base: &SketchIndex| pairs(integers(base), REACH);
        self.for_each(neighbours, |this, base, &[from, to]| {
            let (giver, taker): (Leaf, Leaf) = (base.leaf(from), base.leaf(to));
            let (sign, magnitude): (Int, Int) = (giver.value.signum(), giver.value.abs());
            let (least, greatest): (Int, Int) = taker.scalar.range();
            let mut attempt = |rest: Int| {
                let sum: Int = taker.value + sign * (magnitude - rest);
                let wrapped: Int = least + (sum - least).rem_euclid(greatest - least + 1);
                this.consider(base.setting([(from, sign * rest), (to, wrapped)]))
            };
            let room: Int = if sign > 0 {
                greatest - taker.value
            } else {
                taker.value - least
            };
            let floor: Int = (magnitude - room).max(Int::ZERO);
            if magnitude > 0
                && !attempt(Int::ZERO)
                && floor < magnitude
                && !attempt(floor)
                && attempt(magnitude - 1)
            {
                bisect(floor, magnitude - 1, attempt);
            }
        });
    }
}

fn integers(base: &SketchIndex) -> Vec<Vec<LeafIx>> {
    base.groups(|leaf| is_integer(leaf).then_some(leaf.ty))
}

fn is_integer(leaf: Leaf) -> bool {
    matches!(leaf.scalar, Scalar::Integer { .. })
}

/// Each leaf with each of the next few in its group.
pub(super) fn pairs(groups: Vec<Vec<LeafIx>>, reach: usize) -> Vec<[LeafIx; 2]> {
    let mut pairs: Vec<[LeafIx; 2]> = Vec::new();
    for group in groups {
        for (place, &first) in group.iter().enumerate() {
            pairs.extend(
                group[place + 1..]
                    .iter()
                    .take(reach)
                    .map(|&second| [first, second]),
            );
        }
    }
    pairs
}

/// The simplest values, handed out in order of first appearance.
fn keeping_equality(scalar: Scalar, values: &[Int]) -> Vec<Int> {
    let mut numbers: HashMap<Int, u64> = HashMap::new();
    let renumber = |&value: &Int| {
        let next: u64 = numbers.len() as u64;
        let number: u64 = *numbers.entry(value).or_insert(next);
        scalar
            .nth_simplest(scalar.range().into(), number)
            .unwrap_or(value)
    };
    values.iter().map(renumber).collect()
}

/// Consecutive values in the same order. The simplest goes to the first if `centred`, and else to
/// the least.
fn keeping_order(scalar: Scalar, values: &[Int], centred: bool) -> Vec<Int> {
    let mut sorted: Vec<Int> = values.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    let place = |value: Int| sorted.partition_point(|&other| other < value) as i64;
    let centre: i64 = if centred && scalar.contains(Int::MINUS_ONE) {
        place(values[0])
    } else {
        0
    };
    let renumber = |&value: &Int| match place(value) - centre {
        offset if scalar.is_float() => scalar.float_key(offset as f64),
        offset => scalar.origin() + Int::from(offset),
    };
    values.iter().map(renumber).collect()
}
