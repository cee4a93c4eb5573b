//! From one case to another that is much like it.

use super::constants::Constants;
use super::{scalars, shape};
use crate::cert::Bounds;
use crate::error::Error;
use crate::fpc::Custom;
use crate::machine::{Exhaustive, Limits, unless_block_panics};
use crate::rng::Rng;
use crate::run::{Evidence, Found, Prepared, Recalled, Settings, Solver};
use crate::sketch::{Sketch, SketchIndex};
use crate::strategy::{Regrow, ReplayMode};

type Edit = fn(&SketchIndex, &mut Rng) -> Option<Sketch>;

/// An edit is as likely as the times that it is listed. Those that add outweigh those that take
/// away, since a repair also cuts, and a third are of scalars.
const EDITS: [Edit; 18] = [
    shape::regrow,
    shape::switch,
    shape::insert,
    shape::insert,
    shape::repeat,
    shape::double,
    shape::double,
    shape::delete,
    shape::delete,
    shape::swap,
    |base, rng| shape::splice(base, base, false, rng),
    |base, rng| shape::splice(base, base, true, rng),
    scalars::nudge,
    scalars::nudge,
    scalars::copy,
    scalars::copy,
    scalars::extend,
    scalars::redraw,
];

/// How far a recursion in a gap may grow. Small changes keep what was good about the parent.
const GAP_SIZES: [u32; 8] = [0, 0, 0, 1, 1, 2, 4, 12];
/// After one edit in this many comes another, to get past a case that is worse than both ends.
const STACKING_PERIOD: u64 = 4;
/// One edit in this many puts in a constant, if any is known.
const CONSTANT_PERIOD: u64 = 3;
/// The replays for one mutant, and the edits that may find nothing to work on for each.
const MOST_TRIES: u32 = 16;
/// A mutant gets this much fuel, and some multiple of what its parent took.
const LEAST_FUEL: u64 = 10_000;
const FUEL_FACTOR: u64 = 8;
/// The fuel for proving edited values is that many times more, since the search has no sketch.
const PROVING_FACTOR: u64 = 4;
/// A mutant is one of this many solutions of `when`, from the first.
const MOST_SOLUTIONS: u64 = 16;
/// For the replay that finds where the values of a case lie, and which should meet none.
const COMPLETING: ReplayMode = ReplayMode::Repair { dead_ends: 64 };

/// A case in the form that edits work on.
pub struct Specimen {
    index: SketchIndex,
    values: Found,
    fingerprint: u64,
    steps: u32,
    fuel: u64,
}

impl Specimen {
    /// The case, without its proof.
    pub fn values(&self) -> &Found {
        &self.values
    }

    /// The nodes of its sketch, which its memory goes by.
    pub fn size(&self) -> usize {
        self.index.len()
    }
}

/// What one mutant is made of.
#[derive(Clone, Copy)]
pub struct Material<'a> {
    pub parent: &'a Specimen,
    /// With one, the edit is to splice in a part of it.
    pub donor: Option<&'a Specimen>,
    pub constants: Option<&'a Constants>,
    /// No mutant has more steps than both this and its parent.
    pub most_steps: u32,
}

/// Makes mutants. After each success its solver stands at a case, which it found by search.
pub struct Mutator {
    solver: Solver,
    /// The certificate's widest.
    bounds: Bounds,
    replays: u64,
}

impl Mutator {
    /// Mutants keep to the bounds and the fuel of `settings`, and `with` must admit them.
    pub fn new(
        prepared: &Prepared,
        settings: &Settings,
        with: Option<Custom>,
    ) -> Result<Self, Error> {
        let own: Settings = Settings {
            plan: settings.plan.clone(),
            fuel: settings.fuel,
            deadline: settings.deadline,
            ..Settings::default()
        };
        let levels = own.plan.iter().flat_map(|plan| &plan.levels);
        let widest = levels.max_by_key(|bounds| (bounds.limits().height, bounds.limits().steps));
        let bounds: Bounds = widest.copied().unwrap_or_default();
        let mut solver: Solver = Solver::without_inputs(prepared, &own, with)?;
        solver.limit_height(bounds.limits().height);
        Ok(Self {
            solver,
            bounds,
            replays: 0,
        })
    }

    pub fn solver(&mut self) -> &mut Solver {
        &mut self.solver
    }

    /// How many edits it has tried to prove.
    pub fn replays(&self) -> u64 {
        self.replays
    }

    /// Goes to a case that any search has found. Returns whether it could.
    pub fn adopt(&mut self, found: &Found) -> bool {
        let Evidence::Search(_, sketch, _) = &found.evidence else {
            return false;
        };
        let solver: &mut Solver = &mut self.solver;
        solver.search_plainly(Exhaustive, Limits::NONE);
        solver.bind_outputs(found.pool(), found.outputs());
        let wanted: u64 = solver.fingerprint();
        let is_it = |solver: &mut Solver| solver.fingerprint() == wanted;
        without_panics(|| {
            solver.retrace(pinned(sketch), is_it)
                || (solver.complete(pinned(sketch), COMPLETING, found))
                    .is_some_and(|sketch| solver.retrace(pinned(&sketch), is_it))
        })
    }

    /// The case that it stands at.
    pub fn specimen(&mut self) -> Option<Specimen> {
        let solver: &mut Solver = &mut self.solver;
        let sketch: Sketch = solver.sketch();
        Some(Specimen {
            index: solver.index(sketch),
            steps: solver.size(),
            fuel: solver.fuel_used(),
            fingerprint: solver.fingerprint(),
            values: solver.values().ok()?,
        })
    }

    /// Goes to a mutant that differs from its parent, and whose fingerprint `is_new`. Returns
    /// whether it found one.
    pub fn mutate(
        &mut self,
        material: Material<'_>,
        seed: u64,
        is_new: &mut dyn FnMut(u64) -> bool,
    ) -> bool {
        let rng: &mut Rng = &mut Rng::new(seed);
        (0..MOST_TRIES).any(|_| {
            without_panics(|| self.try_edit(material, rng))
                && (self.bounds.least_steps..=self.most_steps(material))
                    .contains(&self.solver.size())
                && !self.solver.is_swollen()
                && {
                    let fingerprint: u64 = self.solver.fingerprint();
                    fingerprint != material.parent.fingerprint && is_new(fingerprint)
                }
        })
    }

    fn most_steps(&self, material: Material<'_>) -> u32 {
        (material.most_steps.max(material.parent.steps)).min(self.bounds.limits().steps)
    }

    fn try_edit(&mut self, material: Material<'_>, rng: &mut Rng) -> bool {
        let Material { parent, donor, .. } = material;
        let fuel: u64 = LEAST_FUEL + FUEL_FACTOR * (parent.fuel + donor.map_or(0, |it| it.fuel));
        if let Some(constants) = material.constants.filter(|it| it.is_lead) {
            let sketch: Option<Sketch> = constants.put_number(&parent.index, rng);
            return sketch.is_some_and(|it| self.prove(it, self.most_steps(material), fuel, rng));
        }
        let constants: Option<&Constants> = (material.constants)
            .filter(|it| donor.is_none() && !it.is_empty() && rng.one_in(CONSTANT_PERIOD));
        if let Some(values) = constants
            .filter(|_| rng.one_in(2))
            .and_then(|constants| constants.put_text(&parent.values, rng))
        {
            self.replays += 1;
            let proved: Result<Recalled, Error> = values.prove(Some(PROVING_FACTOR * fuel), None);
            return matches!(proved, Ok(Recalled::Fits(found)) if self.adopt(&found));
        }
        let sketch: Option<Sketch> = constants
            .and_then(|constants| numbered(constants, parent, rng))
            .map(|sketch| stacked(sketch, parent, rng))
            .or_else(|| (0..MOST_TRIES).find_map(|_| edit(material, rng)));
        sketch.is_some_and(|sketch| self.prove(sketch, self.most_steps(material), fuel, rng))
    }

    fn prove(&mut self, sketch: Sketch, steps: u32, fuel: u64, rng: &mut Rng) -> bool {
        self.replays += 1;
        let (seed, size): (u64, u32) = (rng.bits(), rng.choose(&GAP_SIZES));
        let limits: Limits = Limits {
            steps,
            ..Limits::NONE
        };
        // Goes through so many solutions of `when`, or all that there are, and counts them.
        let run = |solver: &mut Solver, sketch: Sketch, most: u64| -> u64 {
            solver.search_plainly(Regrow::new(sketch, seed, size), limits);
            solver.allow(fuel);
            let mut advance = |nth: u64| {
                if nth > 0 {
                    solver.commit_to_proof();
                }
                solver.advance(&[]).unwrap_or(false)
            };
            (0..most).take_while(|&nth| advance(nth)).count() as u64
        };
        let nth: u64 = match self.solver.has_when() && rng.one_in(2) {
            true => rng.below(run(&mut self.solver, sketch.clone(), MOST_SOLUTIONS)),
            false => 0,
        };
        run(&mut self.solver, sketch, nth + 1) > nth
    }
}

/// With every scalar ahead of those that no sketch has, such as the quotient behind `x % 3`.
fn pinned(sketch: &Sketch) -> Sketch {
    let mut sketch: Sketch = sketch.clone();
    (sketch.leaves.iter_mut()).for_each(|leaf| leaf.pinned = true);
    sketch
}

fn edit(Material { parent, donor, .. }: Material<'_>, rng: &mut Rng) -> Option<Sketch> {
    if let Some(donor) = donor {
        return shape::splice(&parent.index, &donor.index, rng.one_in(2), rng);
    }
    let sketch: Sketch = rng.choose(&EDITS)(&parent.index, rng)?;
    Some(stacked(sketch, parent, rng))
}

/// With a constant, or several: two comparisons may be compiled to one branch.
fn numbered(constants: &Constants, parent: &Specimen, rng: &mut Rng) -> Option<Sketch> {
    let sketch: Sketch = constants.put_number(&parent.index, rng)?;
    let another = |base: &SketchIndex, rng: &mut Rng| constants.put_number(base, rng);
    Some(edited_further(
        sketch,
        parent,
        (&another, CONSTANT_PERIOD),
        rng,
    ))
}

/// Perhaps with further edits.
fn stacked(sketch: Sketch, parent: &Specimen, rng: &mut Rng) -> Sketch {
    let any = |base: &SketchIndex, rng: &mut Rng| rng.choose(&EDITS)(base, rng);
    edited_further(sketch, parent, (&any, STACKING_PERIOD), rng)
}

type Further<'a> = &'a dyn Fn(&SketchIndex, &mut Rng) -> Option<Sketch>;

/// Edits again for as long as a die of so many sides says so.
fn edited_further(
    mut sketch: Sketch,
    parent: &Specimen,
    (edit, period): (Further<'_>, u64),
    rng: &mut Rng,
) -> Sketch {
    while rng.one_in(period) {
        sketch.chosen = parent.index.chosen().to_vec();
        let base: SketchIndex = SketchIndex::new(sketch);
        sketch = edit(&base, rng).unwrap_or(base.sketch);
    }
    sketch
}

/// A replay may run a Rust block before the goal that guards it, so a panic only spoils the edit.
fn without_panics(search: impl FnOnce() -> bool) -> bool {
    unless_block_panics(search).unwrap_or(false)
}
