//! The gate that every candidate passes: valid, smaller, new, and failing.

use std::collections::HashSet;
use std::rc::Rc;
use std::time::Instant;

use super::Shrunk;
use super::computed::Computed;
use super::floors::{Floors, Lowering};
use super::order::Rank;
use super::passes::{Gate, MOST_STEPS};
use super::schedule::Patience;
use crate::code::{Code, Procedure};
use crate::convert::Exchange;
use crate::fpc::Custom;
use crate::hash::fingerprint;
use crate::machine::{DEFAULT_FUEL, Limits, View};
use crate::readback::is_node;
use crate::run::{Drawing, Evidence, Found, Settings, Solver};
use crate::sketch::{Key, Sketch, SketchIndex, Way};
use crate::strategy::{Replay, ReplayMode};

/// A candidate gets this much fuel, and some multiple of what the failure took, so that one which
/// loops costs little.
const LEAST_FUEL: u64 = 100_000;
const FUEL_FACTOR: u64 = 32;

/// How many more steps than the best case's a repaired proof may take. A smaller value can need a
/// longer proof, but a repair that grows further is a search for another case.
const SPARE_STEPS: u32 = 8;
/// How many values a repair tries for a scalar that the sketch does not have: enough for one
/// that must differ from two others.
const REPAIR_WINDOW: u32 = 3;
/// A dead end may cost as much as a whole replay, so a repair may meet this many divided by the
/// nodes of the sketch: at least enough to try each rule of one goal, and never a whole search.
const REPAIR_WORK: u32 = 100_000;
const DEAD_ENDS: [u32; 2] = [8, 400];
/// Beyond this many nodes a replay narrows domains only at its end. As a list nears the greatest
/// length that the rules allow, it would otherwise pass each new element's news up the whole list.
const LONG: usize = 128;
/// Beyond this many, one replay takes a good part of the time for shrinking. An edit that does not
/// fit is then dropped, since its repair would mostly put back as much as it took out.
const HUGE: usize = 50_000;
/// `when` may have no end of solutions. Those of one candidate are read up to this many nodes in all,
/// which is enough for the permutations of seven elements.
const MOST_SOLUTION_NODES: usize = 250_000;
/// About what a replay costs, where an edit that has been tried before costs one.
const REPLAY_COST: u64 = 8;
/// How many of the hypotheses at hand are tried for a goal. The inner ones are the simpler.
const MOST_HYPOTHESES: u32 = 4;

pub(super) struct Shrinker<'a> {
    pub(super) solver: Solver,
    /// What the solver runs under, between passes.
    pub(super) settings: Settings,
    still_fails: &'a mut dyn FnMut(&mut Exchange<'_>) -> bool,
    /// Fingerprints of the cases that have been run, and of the edits that have been replayed.
    cases: HashSet<u64>,
    edits: HashSet<u64>,
    /// The [`Rank::pattern`] of each small case that has been run.
    pub(super) patterns: HashSet<u64>,
    computed: Computed,
    /// The best case: its rank, its sketch and the steps of its proof.
    pub(super) rank: Rank,
    pub(super) best: Rc<SketchIndex>,
    pub(super) size: u32,
    floors: Floors,
    /// The certificate's bound, which every candidate keeps to.
    pub(super) height: u32,
    /// The edits that did not fit the rules as they were made.
    pub(super) repairs: u64,
    /// An amount could be moved from one number to another, so the failure may depend on a sum.
    pub(super) has_sums: bool,
    /// The cost of the edits in a row that have come to nothing, and what the running pass may waste.
    wasted: u64,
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
            drawing: Drawing::Unpacked,
            ..Settings::default()
        };
        let mut solver: Solver = Solver::without_inputs(&found.prepared, &settings, with).ok()?;
        solver.limit_height(found.height);
        solver.defer_narrowings(sketch.nodes.len() > LONG);
        solver.bind_outputs(found.pool(), found.outputs());
        let computed: Computed = Computed::of(&found.prepared.0.program);
        let mut shrinker: Self = Self {
            rank: Rank::of(&mut solver, &computed),
            computed,
            solver,
            settings,
            still_fails,
            cases: HashSet::new(),
            edits: HashSet::new(),
            patterns: HashSet::new(),
            best: Rc::new(SketchIndex::new(Sketch::clone(sketch))),
            size: *size,
            floors: Floors::default(),
            height: found.height,
            repairs: 0,
            has_sums: false,
            wasted: 0,
            patience: Patience::default(),
            changes: 0,
            result: Shrunk::untouched(found.clone()),
        };
        if sketch.nodes.len() > HUGE {
            shrinker.restore_settings();
            shrinker.halve_first();
        }
        if shrinker.retrace(shrinker.best.sketch.clone()) || shrinker.complete_sketch() {
            let needed: u64 = shrinker.solver.fuel_used().saturating_mul(FUEL_FACTOR);
            let allowed: u64 = fuel.unwrap_or(DEFAULT_FUEL);
            shrinker.settings.fuel = Some(allowed.min(needed.saturating_add(LEAST_FUEL)));
            shrinker.lower_in_place();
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

    /// Replays a sketch that may be the best case's, and takes the sketch from the replay if so.
    pub(super) fn retrace(&mut self, sketch: Sketch) -> bool {
        let is_best = |solver: &mut Solver| Rank::of(solver, &self.computed) == self.rank;
        let is_retraced: bool = self.solver.retrace(sketch, is_best);
        if is_retraced {
            self.take_sketch();
        }
        is_retraced
    }

    /// Adds to the best case's sketch the choices of `any` that it lacks.
    pub(super) fn complete_sketch(&mut self) -> bool {
        let (sketch, mode): (Sketch, ReplayMode) = (self.best.sketch.clone(), self.mode());
        let completed: Option<Sketch> = self.solver.complete(sketch, mode, &self.result.best);
        completed.is_some_and(|sketch| self.retrace(sketch))
    }

    fn take_sketch(&mut self) {
        let sketch: Sketch = self.solver.sketch();
        self.adopt(sketch);
    }

    /// Makes the sketch of the solver's current case the best.
    fn adopt(&mut self, sketch: Sketch) {
        let index: SketchIndex = self.solver.index(sketch);
        self.solver.defer_narrowings(index.len() > LONG);
        (self.best, self.size) = (Rc::new(index), self.solver.size());
        self.floors = Floors::default();
    }

    pub(super) fn current_rank(&mut self) -> Rank {
        Rank::of(&mut self.solver, &self.computed)
    }

    pub(super) fn is_late(&mut self) -> bool {
        self.result.timed_out |= self.solver.is_interrupted();
        self.result.timed_out
    }

    pub(super) fn begin_pass(&mut self, patience: Patience) {
        (self.wasted, self.patience) = (0, patience);
    }

    fn mode(&self) -> ReplayMode {
        ReplayMode::Repair {
            dead_ends: (REPAIR_WORK / self.best.len() as u32).clamp(DEAD_ENDS[0], DEAD_ENDS[1]),
        }
    }

    fn repair(&mut self, sketch: Sketch, lowering: Option<Lowering>) -> bool {
        let limits: Limits = Limits {
            steps: self.size.saturating_add(SPARE_STEPS),
            window: REPAIR_WINDOW,
            widest_enumerated: 0,
            ..Limits::NONE
        };
        let mode: ReplayMode = match self.best.len() > HUGE {
            true => ReplayMode::Strict,
            false => self.mode(),
        };
        self.replay(sketch, mode, limits);
        let mut solved: bool = self.solver.advance(&[]).unwrap_or(false);
        let has_fitted: bool = solved && !self.solver.has_strayed();
        self.repairs += u64::from(!has_fitted);
        let mut nodes: usize = 0;
        while solved && nodes < MOST_SOLUTION_NODES {
            let rank: Rank = self.current_rank();
            nodes += 1 + rank.size();
            if let Some(lowering) = &lowering
                && has_fitted
                && rank.generated == self.rank.generated
            {
                self.floors.learn(lowering);
            }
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

    /// Whether the solver's current case fails.
    pub(super) fn run_body(&mut self) -> bool {
        self.result.evaluations += 1;
        (self.still_fails)(&mut self.solver.outputs())
    }

    /// Than the best: by its steps, or else by the goals that are none.
    fn has_shorter_proof(&mut self) -> bool {
        let nodes = |view: &mut View<'_>| view.frames().iter().filter(|it| is_node(it)).count();
        self.solver.size() < self.size
            || (self.solver.size() == self.size && self.solver.read(nodes) < self.best.len())
    }

    /// Runs the solver's current case if it is smaller and new, and keeps it if it fails. A shorter
    /// proof of the best case is kept too, since it may have shed something that Rust never sees.
    pub(super) fn judge(&mut self, rank: Rank) -> bool {
        if rank == self.rank && !self.solver.is_eager() && self.has_shorter_proof() {
            self.take_sketch();
        } else if rank < self.rank && self.cases.insert(fingerprint(&rank)) {
            if self.solver.size() <= MOST_STEPS {
                self.patterns.insert(rank.pattern(&self.rank));
            }
            let fails: bool = self.run_body();
            let Some(found) = fails.then(|| self.solver.found().ok()).flatten() else {
                return false;
            };
            if let Evidence::Search(_, sketch, _) = &found.evidence {
                self.adopt(Sketch::clone(sketch));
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

impl Gate for Shrinker<'_> {
    fn best(&self) -> &Rc<SketchIndex> {
        &self.best
    }

    fn consider(&mut self, sketch: Sketch) -> bool {
        if self.is_spent() {
            return false;
        }
        let lowering: Option<Lowering> = Lowering::between(&self.best.sketch, &sketch);
        if lowering.as_ref().is_some_and(|it| self.floors.rule_out(it))
            || !self.edits.insert(sketch.digest())
        {
            self.wasted += 1;
            return false;
        }
        let kept: bool = self.repair(sketch, lowering);
        self.wasted = if kept { 0 } else { self.wasted + REPLAY_COST };
        kept
    }

    fn is_spent(&mut self) -> bool {
        let size: usize = self.best.len() + self.best.chosen().len();
        self.wasted / REPLAY_COST >= self.patience.misses(size) || self.is_late()
    }

    fn ways(&self, key: Key) -> Vec<Way> {
        let Key::Goal(relation) = key else {
            return vec![Way::Numbered(0), Way::Numbered(1)];
        };
        let procedure: &Procedure = self.code().procedure(relation);
        let hypotheses = 0..MOST_HYPOTHESES * u32::from(procedure.assumable);
        let rules = 0..procedure.clauses.len() as u32;
        (hypotheses.map(Way::Nearest).chain(rules.map(Way::Numbered))).collect()
    }
}
