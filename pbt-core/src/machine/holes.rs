//! Finding the unbound variables of a term, with their types.

use super::frame::Point;
use super::job::{Job, Postponed};
use super::wait::test_at;
use super::{Machine, Scratch};
use crate::analysis::NEVER;
use crate::code::{Code, Slot, Test};
use crate::constraint::{Constraint, Ticket};
use crate::error::{Error, ErrorKind};
use crate::hash::QuickMap;
use crate::rules::RelIx;
use crate::term::{Addr, Cell, Heap, Scope, Tag, TypedTerm, Walk};
use crate::types::TypeIx;

/// The holes that tests will fill with their results, each with its test.
pub(super) type Computed = QuickMap<Cell, Ticket>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wanted {
    Scalars,
    Compounds,
    Both,
}

/// Shows the holes of `term` to `goes_on`, left to right, and returns whether it always did. The hole of
/// an unknown function is its body, so this may bind variables, and propagation must follow.
fn find_holes(
    code: &Code,
    (heap, walk): (&mut Heap, &mut Walk),
    term: TypedTerm,
    wanted: Wanted,
    goes_on: &mut dyn FnMut(TypedTerm) -> bool,
) -> bool {
    let may_hold = |ty: TypeIx| wanted != Wanted::Scalars || code.facts(ty).has_scalars;
    if may_hold(term.1) {
        walk.push(term);
    }
    while let Some((term, ty)) = walk.next(heap) {
        if term.is_closed() {
            continue;
        }
        if !term.is(Tag::Ref) {
            walk.enter_where(
                heap,
                code,
                (term, ty),
                |part, _| !part.is_closed(),
                may_hold,
            );
            if !(term.is(Tag::Apply) && heap.head(term).is(Tag::Ref)) {
                continue;
            }
        }
        let is_scalar: bool = code.program.types.scalar(ty).is_some();
        if wanted == Wanted::Both || is_scalar == (wanted == Wanted::Scalars) {
            let hole: Cell = match term.is(Tag::Ref) {
                true => term,
                false => heap.open_head(term, !is_scalar),
            };
            if !goes_on((hole, ty)) {
                walk.clear();
                return false;
            }
        }
    }
    true
}

fn add_holes(
    code: &Code,
    walk: (&mut Heap, &mut Walk),
    term: TypedTerm,
    wanted: Wanted,
    holes: &mut Vec<TypedTerm>,
) {
    find_holes(code, walk, term, wanted, &mut |hole| {
        holes.push(hole);
        true
    });
}

/// Gives each hole of a term its simplest value. Nothing may be waiting for them.
pub(super) fn simplify_holes(
    code: &Code,
    heap: &mut Heap,
    walk: &mut Walk,
    term: TypedTerm,
) -> Result<(), Error> {
    let mut holes: Vec<TypedTerm> = Vec::new();
    add_holes(code, (heap, walk), term, Wanted::Both, &mut holes);
    for (hole, ty) in holes {
        if heap.deref(hole) == hole {
            let scope: Scope = heap.raw(hole.addr()).scope();
            let in_scope = || heap.names(scope).find(|&name| heap.name_type(name) == ty);
            let value: Cell = code.facts(ty).simplest.or_else(in_scope).ok_or_else(|| {
                let name: &str = code.program.types.name(ty);
                let message: String = format!(
                    "the rules leave open a variable of type `{name}`, which has no finite value"
                );
                Error::new(ErrorKind::CannotDecide, message)
            })?;
            heap.bind(hole.addr(), value);
        }
    }
    heap.woken.clear();
    heap.meter.check_reading()
}

impl Machine {
    /// Adds the holes of `term` to the scratch list.
    pub(super) fn find_holes(&mut self, code: &Code, term: TypedTerm, wanted: Wanted) {
        let walk: (&mut Heap, &mut Walk) = (&mut self.heap, &mut self.scratch.walk);
        add_holes(code, walk, term, wanted, &mut self.scratch.holes);
    }

    /// Sets the scratch list to the compound holes of the slots, each once, and returns `true`. It may
    /// return `false` instead, if filling them takes over so many steps. Nothing may be waiting, so that
    /// filling one variable fills no other.
    pub(super) fn find_holes_within(
        &mut self,
        code: &Code,
        (slots, base): (&[(Slot, TypeIx)], Addr),
        mut steps: u32,
    ) -> bool {
        let Scratch { walk, holes, .. } = &mut self.scratch;
        holes.clear();
        let mut fits = |(hole, ty): TypedTerm| {
            // One variable may be both a string and its characters.
            let is_new = |_: &RelIx| holes.iter().all(|it| it.0 != hole);
            let Some(filler) = code.facts(ty).filler.filter(is_new) else {
                return true;
            };
            holes.push((hole, ty));
            let least: u32 = code.procedure(filler).cost.steps;
            // A type with no finite value fails for that, and not for want of room.
            least >= NEVER || steps.checked_sub(least).map(|left| steps = left).is_some()
        };
        let all_fit: bool = slots.iter().all(|&(slot, ty)| {
            let term: TypedTerm = (Cell::reference(base + slot.0), ty);
            find_holes(
                code,
                (&mut self.heap, walk),
                term,
                Wanted::Compounds,
                &mut fits,
            )
        });
        // Opening or reducing a function may have made an earlier hole stand for a later one.
        let is_rebound =
            |&(hole, _): &TypedTerm| !hole.is(Tag::Ref) || self.heap.deref(hole) != hole;
        let is_overcounted: bool = !all_fit && holes.iter().any(is_rebound);
        if is_overcounted {
            self.holes_to_complete(code, slots, base, Wanted::Compounds, true, false);
        }
        all_fit || is_overcounted
    }

    /// Sets the scratch list to the holes of the slots. `with_inputs` adds the holes that waiting
    /// Rust code needs for its results, and unless `forced` the results' own holes are left out.
    pub(super) fn holes_to_complete(
        &mut self,
        code: &Code,
        slots: &[(Slot, TypeIx)],
        base: Addr,
        wanted: Wanted,
        with_inputs: bool,
        forced: bool,
    ) {
        let computed: Option<Computed> =
            (code.computes && !forced).then(|| self.computed_holes(code, 0, None));
        self.scratch.holes.clear();
        for &(slot, ty) in slots {
            self.find_holes(code, (Cell::reference(base + slot.0), ty), wanted);
        }
        let Some(computed) = computed.filter(|computed| !computed.is_empty()) else {
            return;
        };
        if with_inputs {
            for constraint in self.store.waiting(0).collect::<Vec<Constraint>>() {
                let result: Option<(Cell, Ticket)> = self.result_of(code, constraint);
                if result.is_some_and(|(result, _)| !self.heap.unknowns(&[result]).is_empty()) {
                    self.find_awaited_holes(code, constraint, wanted);
                }
            }
        }
        self.scratch
            .holes
            .retain(|(hole, _)| !computed.contains_key(hole));
    }

    /// The holes that the tests among the constraints after the first `count` will fill with their
    /// results, each with its test. One test may be left out.
    pub(super) fn computed_holes(
        &mut self,
        code: &Code,
        count: u32,
        but: Option<Ticket>,
    ) -> Computed {
        let mut results: Vec<(Cell, Ticket)> = Vec::new();
        let own: bool = but.is_some_and(|it| !self.jobs.has_started(&self.heap, it));
        if self.jobs.waiting_tests(&self.heap) == u32::from(own) {
            return Computed::default();
        }
        for constraint in self.store.waiting(count) {
            results.extend(
                self.result_of(code, constraint)
                    .filter(|it| Some(it.1) != but),
            );
        }
        let mut computed: Computed = Computed::default();
        for (result, ticket) in results {
            computed.extend(
                self.heap
                    .unknowns(&[result])
                    .into_iter()
                    .map(|hole| (hole, ticket)),
            );
        }
        computed
    }

    /// The term that a waiting constraint computes, if it does.
    pub(super) fn result_of(&self, code: &Code, constraint: Constraint) -> Option<(Cell, Ticket)> {
        let Constraint::Wait(_, ticket) = constraint else {
            return None;
        };
        let job: &Job = self.jobs.get(ticket);
        match *test_at(code, job.origin.pc).1 {
            Test::Rust(_, slot) | Test::Collect(slot, _) => Some((
                Cell::reference(self.stack[job.origin.frame].slot(slot)),
                ticket,
            )),
            Test::Not(..) => None,
        }
    }

    /// Adds the holes that a test waits for to the scratch list.
    pub(super) fn find_read_holes(&mut self, code: &Code, ticket: Ticket) {
        let origin: Point = self.jobs.get(ticket).origin;
        let (reads, test) = test_at(code, origin.pc);
        if let Test::Not(..) = test {
            let reads: Vec<TypedTerm> = self.reads_of(code, ticket);
            return reads
                .into_iter()
                .for_each(|it| self.find_holes(code, it, Wanted::Both));
        }
        for &(slot, ty) in reads {
            let read: Cell = Cell::reference(self.stack[origin.frame].slot(slot));
            self.find_holes(code, (read, ty), Wanted::Both);
        }
    }

    /// The terms that a test needs to be ground.
    pub(super) fn reads_of(&self, code: &Code, ticket: Ticket) -> Vec<TypedTerm> {
        let job: &Job = self.jobs.get(ticket);
        let (reads, test) = test_at(code, job.origin.pc);
        let read = |&(slot, ty): &(Slot, TypeIx)| {
            (Cell::reference(self.stack[job.origin.frame].slot(slot)), ty)
        };
        let mut terms: Vec<TypedTerm> = reads.iter().map(read).collect();
        if let (Test::Not(..), Postponed::Test(context)) = (test, job.what) {
            terms.extend(
                context
                    .hypotheses(&self.heap)
                    .map(|hypothesis| (hypothesis.atom, code.goal_type)),
            );
        }
        terms
    }

    /// Adds the holes that a constraint waits for.
    pub(super) fn find_awaited_holes(
        &mut self,
        code: &Code,
        constraint: Constraint,
        wanted: Wanted,
    ) {
        let terms: Vec<TypedTerm> = match constraint {
            Constraint::Differ(left, right, ty) | Constraint::Precedes(left, right, ty) => {
                vec![(left, ty), (right, ty)]
            }
            Constraint::Unique { element, ty, .. } => vec![(element, ty)],
            Constraint::Ascending { list, keys, .. } => vec![(list, keys.list_type)],
            Constraint::Wait(_, ticket) => self.reads_of(code, ticket),
            Constraint::Equal(..)
            | Constraint::Order(_)
            | Constraint::Sum(..)
            | Constraint::UntilBound(_)
            | Constraint::Distinct { .. }
            | Constraint::Measure(_)
            | Constraint::UntilEnded(..) => Vec::new(),
        };
        terms
            .into_iter()
            .for_each(|term| self.find_holes(code, term, wanted));
    }

    /// Gives the holes of the query's outputs their simplest values.
    #[inline(always)]
    pub(crate) fn simplify_outputs(&mut self, code: &Code) -> Result<(), Error> {
        match self.heap.unbound {
            0 => Ok(()),
            _ => self.simplify_each_output(code),
        }
    }

    fn simplify_each_output(&mut self, code: &Code) -> Result<(), Error> {
        (0..code.program.query.outputs.len()).try_for_each(|position| {
            let output: TypedTerm = self.output(code, position);
            simplify_holes(code, &mut self.heap, &mut self.scratch.walk, output)
        })
    }
}
