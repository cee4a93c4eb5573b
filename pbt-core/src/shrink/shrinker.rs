//! The gate that every candidate passes: valid, smaller, new, and failing.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;
use std::time::Instant;

use super::Shrunk;
use super::order::{Rank, fingerprint};
use crate::code::Code;
use crate::convert::Exchange;
use crate::fpc::Custom;
use crate::machine::{DEFAULT_FUEL, Limits};
use crate::readback;
use crate::run::{Evidence, Found, Settings, Solver};
use crate::sketch::{Sketch, SketchIndex, graft};
use crate::strategy::{Replay, ReplayMode};
use crate::value::Value;

/// A candidate gets this much fuel, and some multiple of what the failure took, so that one which
/// loops costs little.
const LEAST_FUEL: u64 = 100_000;
const FUEL_FACTOR: u64 = 32;

/// How many more steps than the best case's a repaired proof may take.
const SPARE_STEPS: u32 = 8;
/// How many values a repair tries for a scalar that the sketch does not have.
const REPAIR_WINDOW: u32 = 3;

/// How often in a row a pass may miss. An edit costs as much as the case is large, and there are
/// about as many to try, so on a large case a pass gives up early.
#[derive(Clone, Copy, Default)]
pub(super) struct Patience {
    pub(super) least: u64,
    /// Or else this, divided by the size of the case, squared.
    pub(super) reach: u64,
}

pub(super) struct Shrinker<'a> {
    pub(super) solver: Solver,
    /// What the solver runs under, between passes.
    pub(super) settings: Settings,
    still_fails: &'a mut dyn FnMut(&mut Exchange<'_>) -> bool,
    /// Fingerprints of the cases that have been run, and of the edits that have been replayed.
    cases: HashSet<u64>,
    edits: HashSet<u64>,
    /// The best case: its rank, its outline and the steps of its proof.
    pub(super) rank: Rank,
    pub(super) best: Rc<SketchIndex>,
    pub(super) size: u32,
    /// The edits that did not fit the rules as they were made.
    pub(super) repairs: u64,
    /// The edits in a row that have come to nothing, and how many the running pass may make.
    misses: u64,
    patience: Patience,
    /// How often the best case or its proof has changed.
    pub(super) changes: u64,
    pub(super) result: Shrunk,
}

impl<'a> Shrinker<'a> {
    pub(super) fn new(
        found: &Found,
        with: Option<Custom>,
        fuel: Option<u64>,
        deadline: Option<Instant>,
        still_fails: &'a mut dyn FnMut(&mut Exchange<'_>) -> bool,
    ) -> Option<Self> {
        let Evidence::Search(_, sketch, size) = &found.evidence else {
            return None;
        };
        let settings: Settings = Settings {
            fuel,
            deadline,
            ..Settings::default()
        };
        let mut solver: Solver = Solver::without_inputs(&found.prepared, &settings, with).ok()?;
        solver.limit_height(found.height);
        solver.bind_outputs(found.pool(), &values(found));
        let mut shrinker: Self = Self {
            rank: solver.read(Rank::of),
            solver,
            settings,
            still_fails,
            cases: HashSet::new(),
            edits: HashSet::new(),
            best: Rc::new(SketchIndex::new(sketch.clone())),
            size: *size,
            repairs: 0,
            misses: 0,
            patience: Patience::default(),
            changes: 0,
            result: Shrunk::untouched(found.clone()),
        };
        if shrinker.retrace(sketch.clone()) || shrinker.complete_sketch() {
            let needed: u64 = shrinker.solver.fuel_used().saturating_mul(FUEL_FACTOR);
            let allowed: u64 = fuel.unwrap_or(DEFAULT_FUEL);
            shrinker.settings.fuel = Some(allowed.min(needed.saturating_add(LEAST_FUEL)));
        }
        shrinker.restore_settings();
        Some(shrinker)
    }

    pub(super) fn code(&self) -> &Code {
        &self.result.best.prepared.0
    }

    pub(super) fn restore_settings(&mut self) {
        let restarted = self.solver.restart(&self.settings);
        restarted.expect("only a certificate can be refused");
    }

    pub(super) fn replay(&mut self, sketch: Sketch, mode: ReplayMode, limits: Limits) {
        self.solver
            .search_plainly(Replay::new(sketch, mode), limits);
    }

    /// Replays a sketch that may be the best case's, and takes the outline from the replay if so.
    pub(super) fn retrace(&mut self, sketch: Sketch) -> bool {
        self.replay(sketch, ReplayMode::Strict, Limits::NONE);
        while self.solver.advance(&[]).unwrap_or(false) {
            if self.current_rank() == self.rank {
                self.take_sketch();
                return true;
            }
            self.solver.commit_to_proof();
        }
        false
    }

    /// Adds to the best case's sketch the choices of `any` that it lacks.
    fn complete_sketch(&mut self) -> bool {
        let mode: ReplayMode = self.mode();
        self.replay(self.best.sketch.clone(), mode, Limits::NONE);
        if !self.solver.next_proof(&[]).unwrap_or(false) {
            return false;
        }
        let (found, solver) = (&self.result.best, &mut self.solver);
        let parts =
            solver.read(|view| readback::parts_at_holes(view, found.pool(), &values(found)));
        let sketch: Sketch = graft(
            &found.prepared.0,
            found.pool(),
            SketchIndex::new(solver.sketch()),
            &parts,
        );
        self.retrace(sketch)
    }

    fn take_sketch(&mut self) {
        let sketch: Sketch = self.solver.sketch();
        (self.best, self.size) = (Rc::new(SketchIndex::new(sketch)), self.solver.size());
    }

    pub(super) fn current_rank(&mut self) -> Rank {
        self.solver.read(Rank::of)
    }

    pub(super) fn is_late(&mut self) -> bool {
        self.result.timed_out |= self.solver.is_interrupted();
        self.result.timed_out
    }

    pub(super) fn begin_pass(&mut self, patience: Patience) {
        (self.misses, self.patience) = (0, patience);
    }

    /// Whether the running pass must stop.
    pub(super) fn is_spent(&mut self) -> bool {
        let size: u64 = (self.best.len() + self.best.chosen().len()) as u64;
        let Patience { least, reach } = self.patience;
        self.misses >= least.max((reach / size).pow(2)) || self.is_late()
    }

    /// A dead end may cost as much as a whole replay, so a large case gets few.
    fn mode(&self) -> ReplayMode {
        ReplayMode::Repair {
            dead_ends: (100_000 / self.best.len() as u32).clamp(8, 400),
        }
    }

    /// Replays an edited sketch, and keeps the case if it is smaller and fails.
    pub(super) fn consider(&mut self, sketch: Sketch) -> bool {
        if self.is_spent() {
            return false;
        }
        let kept: bool = self.edits.insert(edit_fingerprint(&sketch)) && self.repair(sketch);
        self.misses = if kept { 0 } else { self.misses + 1 };
        kept
    }

    fn repair(&mut self, sketch: Sketch) -> bool {
        let limits: Limits = Limits {
            steps: self.size.saturating_add(SPARE_STEPS),
            window: REPAIR_WINDOW,
            widest_enumerated: 0,
            ..Limits::NONE
        };
        self.replay(sketch, self.mode(), limits);
        let mut solved: bool = self.solver.advance(&[]).unwrap_or(false);
        self.repairs += u64::from(!solved || self.solver.has_strayed());
        while solved {
            let rank: Rank = self.current_rank();
            if rank.generated > self.rank.generated {
                break;
            } else if self.judge(rank) {
                return true;
            }
            // Only `when` may go on to another solution.
            self.solver.commit_to_proof();
            solved = self.solver.advance(&[]).unwrap_or(false);
        }
        false
    }

    /// Runs the solver's current case if it is smaller and new, and keeps it if it fails. A shorter
    /// proof of the best case is kept too, since it may have shed something that Rust never sees.
    pub(super) fn judge(&mut self, rank: Rank) -> bool {
        if rank == self.rank && self.solver.size() < self.size {
            self.take_sketch();
        } else if rank < self.rank && self.cases.insert(fingerprint(&rank)) {
            self.result.evaluations += 1;
            let fails: bool = (self.still_fails)(&mut self.solver.outputs());
            let Some(found) = fails.then(|| self.solver.found().ok()).flatten() else {
                return false;
            };
            if let Evidence::Search(_, sketch, size) = &found.evidence {
                (self.best, self.size) = (Rc::new(SketchIndex::new(sketch.clone())), *size);
            }
            (self.rank, self.result.best) = (rank, found);
            self.result.steps += 1;
        } else {
            return false;
        }
        self.changes += 1;
        true
    }
}

fn values(found: &Found) -> Vec<Value> {
    let outputs = found.typed_outputs().into_iter();
    outputs.map(|(value, _)| value).collect()
}

/// Equal for edits that ask for the same, wherever their parts came from.
fn edit_fingerprint(sketch: &Sketch) -> u64 {
    let mut hasher: DefaultHasher = DefaultHasher::new();
    for node in &sketch.nodes {
        (node.key, node.way, node.children, node.fills).hash(&mut hasher);
        for &(_, leaf) in sketch.hints_of(node) {
            (sketch.leaves[leaf].value, sketch.leaves[leaf].pinned).hash(&mut hasher);
        }
    }
    hasher.finish()
}
