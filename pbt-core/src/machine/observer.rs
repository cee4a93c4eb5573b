//! What watches a search from outside: the user's certificate, the scalars of a `huniv`, and the
//! trace that finds the failure to explain.

use super::flow::{Break, Flow, Stop, require};
use super::frame::{FrameIx, Phase, Point};
use super::stack::Work;
use super::{Limits, Locals, Machine};
use crate::code::{Code, Instruction, Pc, Routine};
use crate::error::Error;
use crate::fpc::{Custom, Inference};
use crate::term::{Heap, TrailedList};
use crate::types::{Int, TypeIx};

pub(super) struct Observer {
    /// The states of the user's certificate along the proof.
    states: TrailedList<Custom>,
    has_custom: bool,
    /// The values that scalars take besides their window, by type, simplest first.
    extra_values: Vec<Vec<Int>>,
    trace: Option<Trace>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Trace {
    /// How many instructions have been started.
    count: u64,
    /// The latest of them, and how many frames the proof had; `None` inside a negation.
    current: Option<(usize, Point)>,
    /// The failure that got furthest, and its count.
    furthest: Option<((usize, Pc), u64)>,
    stop_at: Option<u64>,
}

impl Observer {
    pub(super) fn new(heap: &mut Heap) -> Self {
        Self {
            states: TrailedList::new(heap),
            has_custom: false,
            extra_values: Vec::new(),
            trace: None,
        }
    }

    pub(super) fn adopt(&mut self, heap: &mut Heap, custom: Option<Custom>) {
        if self.has_custom || custom.is_some() {
            self.has_custom = custom.is_some();
            self.states.extend(heap, custom);
        }
    }

    #[inline(always)]
    pub(super) fn has_custom(&self) -> bool {
        self.has_custom
    }

    #[inline]
    pub(super) fn custom(&self, heap: &Heap) -> Option<&Custom> {
        self.has_custom.then(|| self.states.items(heap).last())?
    }

    pub(super) fn extra_values(&self, ty: TypeIx) -> &[Int] {
        self.extra_values.get(ty.index()).map_or(&[], Vec::as_slice)
    }

    pub(super) fn is_tracing(&self) -> bool {
        self.trace.is_some()
    }

    pub(super) fn trace_failure(&mut self) {
        if let Some(trace) = &mut self.trace
            && let Some((frames, at)) = trace.current
            && (trace.furthest).is_none_or(|(furthest, _)| (frames, at.pc) > furthest)
        {
            trace.furthest = Some(((frames, at.pc), trace.count));
        }
    }
}

impl Machine {
    #[inline(always)]
    pub(crate) fn has_custom(&self) -> bool {
        self.observer.has_custom
    }

    pub(crate) fn set_extra_values(&mut self, by_type: Vec<Vec<Int>>) {
        self.observer.extra_values = by_type;
    }

    /// Shows an inference to the user's certificate, if there is one. Returns whether it is admitted.
    pub(crate) fn consult(&mut self, inference: Inference<'_>) -> bool {
        let Some(custom) = self.observer.custom(&self.heap) else {
            return true;
        };
        let next: Option<Custom> = custom.after(inference);
        next.map(|next| self.observer.states.extend(&mut self.heap, [next]))
            .is_some()
    }

    /// The values that the user's certificate offers for a scalar of this type.
    #[inline]
    pub(super) fn offered_values(&self, code: &Code, ty: TypeIx) -> Option<Vec<Int>> {
        self.observer
            .custom(&self.heap)?
            .offer(&code.program.types, ty)
    }

    #[cold]
    pub(super) fn observe(&mut self, instruction: &Instruction, at: Point) -> Flow<()> {
        self.trace_step(at)?;
        let mut connectives = instruction.notes.connectives.iter();
        require(
            self.stack[at.frame].phase != Phase::Certified
                || connectives.all(|&connective| self.consult(Inference::Connective(connective))),
        )
    }

    fn trace_step(&mut self, at: Point) -> Flow<()> {
        let Some(trace) = &mut self.observer.trace else {
            return Ok(());
        };
        let work: Option<Work> = (at.pc == Routine::Work.pc()).then(|| self.stack.work(at.frame));
        // A test runs in a frame of its own, but its outcome belongs to the goal around it.
        let owner: FrameIx =
            match matches!(work, Some(Work::Job(..))) || at.pc == Routine::Refuted.pc() {
                true => self.stack[at.frame].resume.frame,
                false => at.frame,
            };
        let counts: bool =
            self.stack[owner].phase == Phase::Certified || matches!(work, Some(Work::Settle(_)));
        trace.count += 1;
        trace.current = counts.then_some((self.stack.frames().len(), at));
        if trace.stop_at == Some(trace.count) {
            return Err(Break::Halt(Stop::Interrupted));
        }
        Ok(())
    }

    /// For a query with no proof: stops just before the failure that got furthest, and returns its
    /// place. The search runs twice, since the first run must find out which that is.
    pub(crate) fn run_to_furthest_failure(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
    ) -> Result<Option<Point>, Error> {
        self.mode.keeps_frames = true;
        let mut run = |stop_at: Option<u64>| -> Result<Trace, Error> {
            self.observer.trace = Some(Trace {
                stop_at,
                ..Trace::default()
            });
            self.restart(code, Limits::NONE);
            self.refuel();
            let outcome: Result<Stop, Error> = self.run(code, locals);
            let trace: Trace = self.observer.trace.take().unwrap_or_default();
            outcome.map(|_| trace)
        };
        let Some((_, count)) = run(None)?.furthest else {
            return Ok(None);
        };
        Ok(run(Some(count))?.current.map(|(_, at)| at))
    }
}
