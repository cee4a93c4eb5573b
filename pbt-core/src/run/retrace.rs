//! From a case that was kept back to a search that stands at it, whose sketch can be edited.

use super::found::{Evidence, Found};
use super::solver::Solver;
use crate::error::Error;
use crate::machine::{Limits, View};
use crate::readback;
use crate::sketch::{At, Sketch, SketchIndex, graft};
use crate::strategy::{Loose, Replay, ReplayMode};
use crate::term::Scope;
use crate::types::Int;
use crate::value::{ExportMemo, Pool, Value};

/// `when` may have no end of solutions, so the search for one ends when their heaps add up to this.
const MOST_RETRACED_BYTES: usize = 128 << 20;

impl Solver {
    /// Replays a sketch strictly, up to the case that `is_it` accepts. Returns whether it came to one.
    pub(crate) fn retrace(
        &mut self,
        sketch: Sketch,
        mut is_it: impl FnMut(&mut Self) -> bool,
    ) -> bool {
        self.search_plainly(Replay::new(sketch, ReplayMode::Strict), Limits::NONE);
        let mut bytes: usize = 0;
        while bytes < MOST_RETRACED_BYTES && self.advance(&[]).unwrap_or(false) {
            if is_it(self) {
                return true;
            }
            bytes += self.read(|view| view.heap().bytes());
            self.commit_to_proof();
        }
        false
    }

    /// The sketch of `found`, with the choices of `any` that it lacks.
    pub(crate) fn complete(
        &mut self,
        sketch: Sketch,
        mode: ReplayMode,
        found: &Found,
    ) -> Option<Sketch> {
        self.search_plainly(Replay::new(sketch, mode), Limits::NONE);
        self.next_proof(&[]).ok()?.then_some(())?;
        let parts = self.read(|view| readback::parts_at_holes(view, found.pool(), found.outputs()));
        let index: SketchIndex = SketchIndex::new(self.sketch());
        Some(graft(&found.prepared.0, found.pool(), index, &parts))
    }

    /// The current case without its proof, which takes far longer to read.
    pub fn values(&mut self) -> Result<Found, Error> {
        let (mut pool, mut memo): (Pool, ExportMemo) = Default::default();
        let export = |view: &mut View<'_>| {
            (0..view.code().program.query.outputs.len())
                .map(|at| view.value(view.output(at), Scope::ROOT, &mut pool, &mut memo))
                .collect::<Result<Vec<Value>, Error>>()
        };
        let outputs: Vec<Value> = self.read(export)?;
        let evidence: Evidence = Evidence::Missing(pool);
        Ok(Found::new(&self.prepared, 0, evidence, outputs))
    }

    /// The sketch of the current case, with its links tied.
    pub(crate) fn index(&mut self, sketch: Sketch) -> SketchIndex {
        let mut index: SketchIndex = SketchIndex::new(sketch);
        let ties: Vec<[At; 2]> = self.read(|view| readback::ties(view, &index));
        index.tie(&ties);
        index
    }

    /// The scalars of the case just retraced that may take other keys of their domains.
    pub(crate) fn loose_scalars(&mut self) -> Vec<Loose> {
        let is_last_word: bool = !self.has_when() && !self.machine.has_custom();
        match self.machine.strategy::<Replay>() {
            Some(replay) if is_last_word => std::mem::take(&mut replay.loose),
            _ => Vec::new(),
        }
    }

    /// Gives loose scalars these keys, and leaves in their place those that they had.
    pub(crate) fn swap_keys(&mut self, scalars: &[Loose], keys: &mut [i64]) {
        for (scalar, key) in scalars.iter().zip(keys) {
            let old: Option<Int> = self.machine.replace_key(scalar.home, (*key).into());
            *key = old.expect("a loose scalar has been labelled").as_i64();
        }
    }

    pub(crate) fn has_when(&self) -> bool {
        self.prepared.0.program.query.when.is_some()
    }

    /// Lets the search that has just been started burn only about this much.
    pub(crate) fn allow(&mut self, fuel: u64) {
        self.machine.allow(fuel);
    }
}
