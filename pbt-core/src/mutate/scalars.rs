//! Edits to the scalars of a sketch. Those that the rules tie to an edited one give way to it.

use super::pick;
use crate::lean::Each;
use crate::rng::Rng;
use crate::sketch::{Leaf, LeafIx, Sketch, SketchIndex};
use crate::types::{Int, Scalar};

/// One edit in this many also changes the scalars that equal its own: a key and its lookup, say.
const TOGETHER_PERIOD: u64 = 4;
/// A progression goes on for at most this many scalars on each side.
const LONGEST_ROW: u128 = 8;
/// A float moves by at most twice its size, and by at least this many binary places less.
const FLOAT_PLACES: u64 = 24;

fn any_leaf(base: &SketchIndex, rng: &mut Rng) -> Option<LeafIx> {
    (!base.chosen().is_empty()).then(|| rng.choose(base.chosen()))
}

/// The chosen leaves that have this one's type, itself among them.
fn alike(base: &SketchIndex, leaf: LeafIx) -> impl Iterator<Item = LeafIx> + '_ {
    (base.chosen().iter().copied()).filter(move |&other| base.leaf(other).ty == base.leaf(leaf).ty)
}

pub(super) fn setting(base: &SketchIndex, leaf: LeafIx, value: Int, rng: &mut Rng) -> Sketch {
    let is_together: bool = rng.one_in(TOGETHER_PERIOD);
    let moves = |&other: &LeafIx| {
        other == leaf || is_together && base.leaf(other).value == base.leaf(leaf).value
    };
    base.setting(alike(base, leaf).filter(moves).map(|other| (other, value)))
}

/// Moves a scalar by a step of any magnitude.
pub(super) fn nudge(base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
    let leaf: LeafIx = any_leaf(base, rng)?;
    let value: Int = near(base, leaf, rng);
    Some(setting(base, leaf, value, rng))
}

/// Gives a scalar the value of another, or one near that.
pub(super) fn copy(base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
    let leaf: LeafIx = any_leaf(base, rng)?;
    let source: LeafIx = pick(rng, alike(base, leaf).filter(|&other| other != leaf))?;
    let value: Int = match rng.one_in(2) {
        true => base.leaf(source).value,
        false => near(base, source, rng),
    };
    Some(base.setting([(leaf, value)]))
}

/// Goes on from two neighbouring scalars at the distance that they have: pages, ids or ticks in a row.
pub(super) fn extend(base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
    let leaf: LeafIx = any_leaf(base, rng)?;
    let next: LeafIx = alike(base, leaf).skip_while(|&it| it != leaf).nth(1)?;
    progression(
        base,
        leaf,
        base.leaf(next).value - base.leaf(leaf).value,
        rng,
    )
}

/// Puts some of the scalars after this one, or before it, each `step` above the one to its left.
pub(super) fn progression(
    base: &SketchIndex,
    leaf: LeafIx,
    step: Int,
    rng: &mut Rng,
) -> Option<Sketch> {
    let row: Vec<LeafIx> = alike(base, leaf).collect();
    let at: usize = row.iter().position(|&it| it == leaf)?;
    let [before, after]: [usize; 2] =
        [(); 2].each(|()| rng.up_to_any_magnitude(LONGEST_ROW) as usize);
    let value = |place: usize| base.leaf(leaf).value + step * Int::from(place as i64 - at as i64);
    let places = at.saturating_sub(before)..row.len().min(at + 2 + after);
    (!base.leaf(leaf).scalar.is_float())
        .then(|| base.setting(places.map(|it| (row[it], value(it)))))
}

/// Leaves a scalar to be drawn anew, among the values that the others leave it.
pub(super) fn redraw(base: &SketchIndex, rng: &mut Rng) -> Option<Sketch> {
    let leaf: LeafIx = any_leaf(base, rng)?;
    let mut sketch: Sketch = base.replacing(&[]);
    sketch.hints.clear();
    for node in &mut sketch.nodes {
        let first: u32 = sketch.hints.len() as u32;
        let hints = base.sketch.hints_of(node).iter();
        sketch.hints.extend(hints.filter(|hint| hint.1 != leaf));
        node.hints = (first, sketch.hints.len() as u32);
    }
    Some(sketch)
}

/// A key that differs from the leaf's. It may lie outside the type, since a replay clamps it.
fn near(base: &SketchIndex, leaf: LeafIx, rng: &mut Rng) -> Int {
    let Leaf { scalar, value, .. } = base.leaf(leaf);
    if scalar == Scalar::Bool {
        return 1 - value;
    }
    let sign: i8 = rng.choose(&[-1, 1]);
    if scalar.is_float() {
        let value: f64 = scalar.float_value(value);
        let size: f64 = rng.choose(&[1.0, 2.0 * value.abs()]);
        let step: f64 = size * rng.fraction() / f64::from(1 << rng.below(FLOAT_PLACES));
        return scalar.float_key(value + f64::from(sign) * step);
    }
    // Most steps are of the size of the case's own numbers, which the rules may keep small.
    let reach: Int = match rng.one_in(4) {
        true => scalar.range().1,
        false => alike(base, leaf).fold(Int::ONE, |most, it| most.max(base.leaf(it).value.abs())),
    };
    let reach: u128 = reach.as_u128().max(2);
    let step: u128 = match rng.one_in(4) {
        true => 1 << rng.up_to(reach.ilog2()),
        false => rng.up_to_any_magnitude(reach).max(1),
    };
    value + Int::from(sign) * Int::from(step)
}
