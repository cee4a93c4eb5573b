//! Moving amounts between numbers, for a failure that depends on their sum.

use std::ops::Range;
use std::rc::Rc;

use super::together::{REACH, integers, pairs};
use super::{Gate, MANY};
use crate::shrink::bisect::{bisect, gallop};
use crate::sketch::{At, Leaf, LeafIx, Sketch, SketchIndex, with_values};
use crate::types::{Int, Scalar};

/// Each link looks through the whole sketch, so a larger one is left to the other passes.
const MOST_NODES: usize = 2_048;
/// Floats are whole up to this, and each is exact.
const MOST_WHOLE: i64 = 1 << f32::MANTISSA_DIGITS;

impl dyn Gate + '_ {
    /// Lowers a number and adds the difference to a later one, wrapping round if need be. Many
    /// integers first have their whole sum moved to the last of them.
    pub(super) fn redistribute(&mut self) {
        self.for_each(integers, |this, base, group| {
            if group.len() >= MANY {
                this.consider(packing(base, group));
            }
        });
        let neighbours = |base: &SketchIndex| {
            let mut neighbours: Vec<[LeafIx; 2]> = pairs(amounts(base), REACH);
            // A value would creep through many zeros one place at a time. Sorting takes it at once.
            neighbours.retain(|&[_, to]| base.chosen().len() < MANY || base.leaf(to).value != 0);
            neighbours
        };
        self.for_each(neighbours, |this, base, &[from, to]| {
            let (given, taken): (Amount, Amount) = (amount(base, from), amount(base, to));
            let (sign, magnitude): (Int, Int) = (given.value.signum(), given.value.abs());
            let mut attempt = |rest: Int| {
                let sum: Int = taken.value + sign * (magnitude - rest);
                this.consider(base.setting([(from, given.key(sign * rest)), (to, taken.key(sum))]))
            };
            let (least, greatest): (Int, Int) = taken.range();
            let room: Int = if sign > 0 {
                greatest - taken.value
            } else {
                taken.value - least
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

    /// Deletes a link, and adds a number of it to one nearby. Where the rules keep each number above zero,
    /// `redistribute` leaves links that are small but needed.
    pub(super) fn merge_amounts(&mut self) {
        if self.best().len() > MOST_NODES {
            return;
        }
        self.at_each_node(|this, base, link| {
            if base.length(link) == 0 || !base.is_representative(link) {
                return false;
            }
            let own: Vec<LeafIx> = leaves_of(base, link);
            let near = pairs(amounts(base), REACH).into_iter();
            near.flat_map(|[left, right]| [[left, right], [right, left]])
                .filter(|[from, _]| own.contains(from))
                .any(|[from, to]| {
                    let (given, taken): (Amount, Amount) = (amount(base, from), amount(base, to));
                    let sum: [(LeafIx, Int); 1] = [(to, taken.key(taken.value + given.value))];
                    given.value != 0 && this.consider(with_values(base.deleting([link]), sum))
                })
        });
    }

    /// Goes on the way that the numbers have come from an `earlier` sketch of the same shape: the pattern
    /// move of Hooke and Jeeves. Numbers that hold each other back would else creep for thousands of rounds.
    pub(in crate::shrink) fn extrapolate(&mut self, earlier: &SketchIndex) {
        let base: Rc<SketchIndex> = self.best().clone();
        let mut moves: Vec<(LeafIx, Amount, Int)> = Vec::new();
        for (&now, &then) in base.chosen().iter().zip(earlier.chosen()) {
            if let (Some(to), Some(from)) =
                (Amount::of(base.leaf(now)), Amount::of(earlier.leaf(then)))
                && to.value != from.value
            {
                moves.push((now, to, to.value - from.value));
            }
        }
        if moves.len() < 2 {
            return;
        }
        gallop(u32::MAX as usize, |times| {
            let moved = |&(leaf, amount, step): &(LeafIx, Amount, Int)| {
                (
                    leaf,
                    amount.key(amount.value + step * Int::from(times as u64)),
                )
            };
            self.consider(base.setting(moves.iter().map(moved)))
        });
    }
}

/// An integer, or a float that is whole.
#[derive(Clone, Copy)]
struct Amount {
    scalar: Scalar,
    value: Int,
}

impl Amount {
    fn of(Leaf { scalar, value, .. }: Leaf) -> Option<Self> {
        let value: Int = match scalar {
            Scalar::Integer { .. } => value,
            Scalar::F32 | Scalar::F64 => Some(scalar.float_value(value))
                .filter(|it| it.fract() == 0.0 && it.abs() <= MOST_WHOLE as f64)
                .map(|it| Int::from(it as i64))?,
            Scalar::Bool | Scalar::Char => return None,
        };
        Some(Self { scalar, value })
    }

    fn range(self) -> (Int, Int) {
        match self.scalar.is_float() {
            true => (Int::from(-MOST_WHOLE), Int::from(MOST_WHOLE)),
            false => self.scalar.range(),
        }
    }

    /// The key of another value of its type, which wraps round if need be.
    fn key(self, value: Int) -> Int {
        let (least, greatest): (Int, Int) = self.range();
        let value: Int = least + (value - least).rem_euclid(greatest - least + 1);
        match self.scalar.is_float() {
            true => self.scalar.float_key(value.as_i64() as f64),
            false => value,
        }
    }
}

fn amounts(base: &SketchIndex) -> Vec<Vec<LeafIx>> {
    base.groups(|leaf| Amount::of(leaf).map(|_| leaf.ty))
}

fn amount(base: &SketchIndex, leaf: LeafIx) -> Amount {
    Amount::of(base.leaf(leaf)).expect("`amounts` has listed it")
}

/// With the same sum, as far to the right as the type has room for.
fn packing(base: &SketchIndex, group: &[LeafIx]) -> Sketch {
    let (least, greatest): (Int, Int) = base.leaf(group[0]).scalar.range();
    let mut left: Int = group.iter().map(|&leaf| base.leaf(leaf).value).sum();
    base.setting(group.iter().rev().map(|&leaf| {
        let share: Int = left.clamp(least, greatest);
        left -= share;
        (leaf, share)
    }))
}

/// Those that would go with the link, or with the links that are tied to it.
fn leaves_of(base: &SketchIndex, link: At) -> Vec<LeafIx> {
    let mut leaves: Vec<LeafIx> = Vec::new();
    for link in base.tied(link) {
        let rest: Range<At> = base.next_link(link).map_or(0..0, |next| base.span(next));
        for at in base.span(link).filter(|at| !rest.contains(at)) {
            leaves.extend(base.sketch.hints_of(&base.node(at)).iter().map(|it| it.1));
        }
    }
    leaves
}
