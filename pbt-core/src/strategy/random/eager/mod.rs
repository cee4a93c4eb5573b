//! Drawing a case of well-moded rules in one pass, with no trail, choice point or frame.
//!
//! It makes the values and no proof. When a proof is wanted, the draw is repeated, and the machine
//! follows its choices. A draw that is stuck is left to the machine, so it never says "no proof".

mod choose;
mod execute;
mod graph;
mod lists;
mod pile;
mod repeats;
mod room;
mod window;

use std::mem::take;
use std::sync::Arc;

use execute::Return;
use graph::Graph;
use lists::Streak;
use pile::Pile;
use repeats::{Repeatable, Waypoint};
use room::Until;

use super::Random;
use super::attempts::{Attempt, Sizing};
use super::part_size::Share;
use crate::code::Code;
use crate::convert::Exchange;
use crate::machine::{Candidate, Locals, Strategy};
use crate::modes::{Let, Moded, Ranged, Traits, Use, WINDOW};
use crate::params::{FEW, MOST_EAGER_GOALS};
use crate::rules::{Callee, RelIx, VarIx};
use crate::term::{Addr, Cell, Heap, Mark, Scope};
use crate::types::{Int, TypeIx, Types};

/// What a draw needs from its run.
#[derive(Clone, Copy)]
pub(crate) struct Means<'a> {
    pub(crate) code: &'a Code,
    pub(crate) locals: &'a Locals<'a>,
    pub(crate) inputs: &'a [i64],
    pub(crate) fuel: u64,
}

#[derive(Default)]
pub(crate) struct Eager {
    /// It is taken out while a draw runs.
    moded: Option<Arc<Moded>>,
    random: Random,
    pub(crate) heap: Heap,
    /// The heap with only its constants, and the cells of the query's variables.
    empty: Mark,
    /// References to those cells. The outputs come first.
    pub(crate) cells: Vec<Cell>,

    registers: Pile<i64>,
    returns: (Pile<Return<Share>>, Pile<Return<Until>>),
    offered: Pile<u32>,
    candidates: Pile<Candidate>,
    /// For the alternatives of each flat routine, the running sum of their weights in this draw.
    /// Zero until it is first needed.
    totals: Box<[u64]>,
    is_steered: bool,
    steps: u32,
    most_steps: u32,
    /// One for each goal. The draw is stuck when it falls to the floor, which a counted step lowers.
    fuel: u64,
    floor: u64,

    graph: Graph,
    /// While the graph has fewer vertices than this, every scalar waits there.
    most_waiting: usize,
    sources: Pile<Repeatable>,
    unfinished: Pile<Repeatable>,
    waypoints: Pile<Waypoint>,
    /// Each set or map with its list, the inner ones first.
    unsorted: Vec<(Addr, Addr, TypeIx)>,
    packs: bool,
    /// The tail of the latest run, while that can grow.
    run_end: Option<Addr>,
    streak: Streak,

    /// The kinds of [`Use`] that are recorded.
    kinds: u8,
    uses: Pile<Use>,
    notes: Pile<(Ranged, Cell)>,
}

impl Eager {
    pub(crate) fn new(code: &Code, moded: Arc<Moded>) -> Self {
        let mut heap: Heap = code.image.clone();
        let cells = (moded.interface.variables.iter()).map(|_| Cell::reference(heap.allocate(1)));
        Self {
            cells: cells.collect(),
            totals: vec![0; moded.totals.len()].into(),
            registers: Pile {
                items: vec![0; WINDOW].into(),
                len: 0,
            },
            moded: Some(moded),
            empty: heap.mark(),
            heap,
            ..Self::default()
        }
    }

    /// Makes the attempt, and returns whether it has a case. It records the uses of these `kinds`.
    /// With [`Use::CHOICE`] among them, no list is packed.
    pub(crate) fn draw(&mut self, attempt: Attempt, means: Means<'_>, kinds: u8) -> bool {
        let Some(moded) = self.moded.take() else {
            return false;
        };
        let has_terms: bool = self.make_terms(&moded, attempt, means, kinds);
        let lets: usize = moded.interface.lets.len();
        self.moded = Some(moded);
        has_terms && (0..lets).all(|at| self.compute(at, means).is_some())
    }

    /// All but the results of Rust code, which may panic.
    fn make_terms(&mut self, moded: &Moded, attempt: Attempt, means: Means<'_>, kinds: u8) -> bool {
        self.begin(moded, attempt, means, kinds);
        let (mut registers, mut returns) = (take(&mut self.registers), take(&mut self.returns));
        let has_terms: bool = match attempt.sizing {
            Sizing::Parts(scale) => {
                self.execute(moded, Share::of_case(scale), &mut registers, &mut returns.0)
            }
            // Only the machine keeps a walk apart from its steps.
            Sizing::Steps(_) if moded.traits.reads => false,
            Sizing::Steps(aim) => {
                self.execute(moded, Until(aim.steps), &mut registers, &mut returns.1)
            }
        };
        (self.registers, self.returns) = (registers, returns);
        let label = match moded.traits.is_wide {
            true => Graph::label::<u128>,
            false => Graph::label::<u64>,
        };
        // A repeat or a run that ends the draw takes its steps after the last look at the limit.
        if !has_terms
            || self.has_overshot()
            || !label(&mut self.graph, &mut self.random.scalars, &mut self.heap)
        {
            return false;
        }
        self.heap.meter.start_reading();
        let types: &Types = &means.code.program.types;
        for &(set, list, ty) in &self.unsorted {
            let sorted: Cell = self.heap.collect(Cell::reference(list), types, ty);
            self.heap.init(set, sorted);
        }
        self.heap.meter.check_reading().is_ok()
    }

    fn begin(&mut self, moded: &Moded, attempt: Attempt, means: Means<'_>, kinds: u8) {
        self.random.aim_at(attempt);
        self.random.begin();
        self.heap.undo(self.empty);
        self.heap.packed.clear();
        self.graph.clear();
        self.totals.fill(0);
        self.streak = Streak::default();
        self.unsorted.clear();
        (self.sources.len, self.unfinished.len, self.waypoints.len) = (0, 0, 0);
        (self.uses.len, self.notes.len) = (0, 0);
        (self.steps, self.most_steps, self.is_steered) =
            (0, attempt.most_steps(), attempt.is_steered());
        self.fuel = means.fuel.min(MOST_EAGER_GOALS);
        self.floor = self.fuel.saturating_sub(attempt.fuel());
        let Traits {
            collects,
            reads,
            revisits,
            ..
        } = moded.traits;
        (self.packs, self.run_end) = (kinds & Use::CHOICE == 0 && !(collects || reads), None);
        self.most_waiting = match self.random.scalars.has_trend() {
            _ if revisits => usize::MAX,
            true => 0,
            false => FEW + 1,
        };
        (self.registers.len, self.kinds) = (0, kinds);
        for &at in &moded.interface.made {
            self.registers.push(self.cells[at].addr().0.into());
        }
        for &input in means.inputs {
            self.registers.push(input);
        }
    }

    /// An error is left for the machine to meet and report.
    fn compute(&mut self, at: usize, means: Means<'_>) -> Option<()> {
        let call: &Let = &self.moded.as_ref()?.interface.lets[at];
        let reads: Vec<Cell> = call.reads.iter().map(|&at| self.cells[at]).collect();
        let mut exchange: Exchange<'_> = Exchange::new(
            &mut self.heap,
            &means.code.program.types,
            Scope::ROOT,
            &reads,
        );
        let result: Cell = match call.callee {
            Callee::Static(hook) => hook(&mut exchange).ok()?,
            Callee::Local(index) => means.locals[index as usize](&mut exchange).ok()?,
        };
        self.heap.init(self.cells[call.result].addr(), result);
        Some(())
    }

    #[inline]
    pub(crate) fn outputs<'a>(&'a mut self, code: &'a Code) -> Exchange<'a> {
        self.heap.meter.start_reading();
        let outputs: &[Cell] = &self.cells[..code.program.query.outputs.len()];
        Exchange::new(&mut self.heap, &code.program.types, Scope::ROOT, outputs)
    }

    /// Whether the latest draw ended because it took more steps than it might.
    pub(crate) fn has_overshot(&self) -> bool {
        self.steps > self.most_steps
    }

    pub(crate) fn is_outgrown(&self) -> bool {
        self.fuel == 0
    }

    pub(crate) fn steps(&self) -> u32 {
        self.steps
    }

    /// Whether a value can be far larger than its steps.
    pub(crate) fn shares(&self) -> bool {
        self.moded.as_ref().is_some_and(|it| it.traits.shares)
    }

    /// Those of [`Eager::cells`].
    pub(crate) fn variables(&self) -> &[VarIx] {
        self.moded
            .as_ref()
            .map_or(&[], |it| &it.interface.variables)
    }

    /// The number of each rule or side that a depth-first proof chooses, if those were recorded.
    pub(crate) fn choices(&self) -> Vec<u32> {
        let mut numbers: Vec<u32> = Vec::new();
        for taken in self.uses.as_slice() {
            if taken.kinds & Use::CELLS == 0 {
                numbers.extend((taken.kinds & Use::CHOICE != 0).then_some(taken.number));
            } else {
                let cells: u32 = self.heap.end_of_list(Cell::reference(Addr(taken.number))).1;
                numbers.resize(numbers.len() + cells as usize, 1);
                numbers.push(0);
            }
        }
        numbers
    }

    pub(crate) fn rules_used(&self) -> impl Iterator<Item = (RelIx, usize)> {
        (self.uses.as_slice().iter()).filter_map(|it| Some((it.relation?, it.number as usize)))
    }

    /// The value of each variable with a stated range, if the user's rules were recorded.
    pub(crate) fn notes(&self) -> impl Iterator<Item = (Ranged, Int)> {
        let value = |&(ranged, cell): &(Ranged, Cell)| {
            Some((ranged, self.heap.int_value(self.heap.deref(cell))?))
        };
        self.notes.as_slice().iter().filter_map(value)
    }
}
