//! Changing several scalars at once, in ways that keep some relation between them.

use std::collections::HashMap;

use super::{Gate, MANY};
use crate::lean;
use crate::shrink::bisect::bisect;
use crate::sketch::{Leaf, LeafIx, Sketch, SketchIndex};
use crate::types::{Int, Scalar};

/// How many later numbers one is paired with: about the fields of a record.
pub(super) const REACH: usize = 4;

impl dyn Gate + '_ {
    /// If only the shape matters, this makes many later edits come to the same case.
    pub(super) fn reset_all_scalars(&mut self) {
        let leaves: Vec<LeafIx> = unreset(self.best());
        if !leaves.is_empty() {
            self.consider(resetting(self.best(), &leaves));
        }
    }

    /// Gives half of the scalars their simplest values, then a quarter, and so on.
    pub(super) fn reset_scalar_blocks(&mut self) {
        self.in_blocks(unreset, resetting);
    }

    /// Gives the scalars of a type the simplest values that keep which are equal, or else their order.
    pub(super) fn renumber_scalars(&mut self) {
        let by_type = |base: &SketchIndex| base.groups(|leaf| Some(leaf.ty));
        self.for_each(by_type, |this, base, group| this.renumber(base, group));
    }

    /// Resets or renumbers one field of many records. Blocks of scalars would take it along with the
    /// other fields, and one of those may have to stay as it is, as a key does.
    pub(super) fn reset_columns(&mut self) {
        let long = |base: &SketchIndex| {
            let mut columns: Vec<Vec<LeafIx>> = base.columns();
            columns.retain(|column| (MANY..base.chosen().len()).contains(&column.len()));
            columns
        };
        self.for_each(long, |this, base, column| {
            if !this.consider(resetting(base, column)) {
                this.renumber(base, column);
            }
        });
    }

    fn renumber(&mut self, base: &SketchIndex, group: &[LeafIx]) {
        let scalar: Scalar = base.leaf(group[0]).scalar;
        let values: Vec<Int> = group.iter().map(|&leaf| base.leaf(leaf).value).collect();
        let mut attempt =
            |values: Vec<Int>| self.consider(base.setting(group.iter().copied().zip(values)));
        if group.len() > 1 && !attempt(keeping_equality(scalar, &values)) {
            let _ = attempt(keeping_order(scalar, &values, true))
                || attempt(keeping_order(scalar, &values, false));
        }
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
}

/// The chosen scalars that could be simpler.
pub(super) fn unreset(base: &SketchIndex) -> Vec<LeafIx> {
    let is_unreset = |&leaf: &LeafIx| base.leaf(leaf).value != base.leaf(leaf).scalar.origin();
    base.chosen().iter().copied().filter(is_unreset).collect()
}

fn resetting(base: &SketchIndex, leaves: &[LeafIx]) -> Sketch {
    base.setting((leaves.iter()).map(|&leaf| (leaf, base.leaf(leaf).scalar.origin())))
}

pub(super) fn integers(base: &SketchIndex) -> Vec<Vec<LeafIx>> {
    base.groups(|leaf| is_integer(leaf).then_some(leaf.ty))
}

pub(super) fn is_integer(leaf: Leaf) -> bool {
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
    lean::sort(&mut sorted);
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
