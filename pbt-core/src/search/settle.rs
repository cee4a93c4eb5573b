//! Making sure that what still waits at the end of a proof can be satisfied, by finding one way.

use std::collections::HashSet;

use super::call::SETTLING_DEPTH;
use super::choice::{Alternative, Choice};
use super::frame::{Frame, Phase, Point};
use super::guide::Guide;
use super::holes::{TypedTerm, Wanted};
use super::label::WIDE;
use super::machine::Machine;
use crate::code::{Code, Pc};
use crate::constraint::{Constraint, Extent};
use crate::error::ErrorKind;
use crate::term::{Addr, Cell, Tag};
use crate::types::{Int, TypeIx};

/// The slots of a settling frame.
#[derive(Clone, Copy)]
struct Settling {
    /// What the store held before the goals being settled.
    start: Extent,
    /// How far [`Machine::open_scalar`] has got.
    cursor: u32,
    /// The choice points to keep, and the count of cutoffs to go back to.
    choices: u32,
    cutoffs: u32,
}

impl Machine {
    pub(super) fn settle(&mut self, code: &Code, at: Point, saved: Option<Addr>) -> Option<Point> {
        let (watches, constraints): (u32, u32) =
            saved.map_or((0, 0), |addr| self.heap.raw(addr).halves());
        let start: Extent = Extent {
            watches,
            constraints,
        };
        if self.heap.unbound == 0 || self.store.extent() == start {
            return Some(at.next());
        }
        if self.open_scalar(start, 0).is_some() {
            let tightened: Option<()> =
                self.store
                    .tighten(&mut self.heap, &code.sums, start.constraints);
            self.checked(tightened)?;
        } else if self.store.waiting(start.constraints).next().is_none() {
            return Some(at.next());
        }
        let settling: Settling = Settling {
            start,
            cursor: 0,
            choices: self.choices.len() as u32,
            cutoffs: self.cutoffs,
        };
        let next: Point = self.settling_frame(at, at.next(), settling);
        self.wake(code, next)
    }

    fn settling_frame(&mut self, like: Point, resume: Point, settling: Settling) -> Point {
        let slots: [Cell; 3] = [
            Cell::pair(settling.start.watches, settling.start.constraints),
            Cell::pair(settling.cursor, settling.choices),
            Cell::pair(0, settling.cutoffs),
        ];
        let point: Point = self.helper(Pc::SETTLE_NEXT, like.frame, resume, &slots);
        self.frames[point.frame].phase = Phase::Settling;
        point
    }

    fn settling_at(&self, base: Addr) -> Settling {
        let [(watches, constraints), (cursor, choices), (_, cutoffs)]: [(u32, u32); 3] =
            [0, 1, 2].map(|offset| self.heap.raw(base + offset).halves());
        Settling {
            start: Extent {
                watches,
                constraints,
            },
            cursor,
            choices,
            cutoffs,
        }
    }

    /// The next unbound scalar with a domain, and its place in two passes over the watches. Narrow
    /// domains go first, so that a failure among them is not met anew for each value of a wide one.
    fn open_scalar(&self, start: Extent, cursor: u32) -> Option<(u32, Cell)> {
        let count: u32 = self.store.extent().watches - start.watches;
        (cursor..2 * count).find_map(|place| {
            let variable: Cell = self.store.watched_variable(start.watches + place % count);
            self.heap.raw(variable.addr()).is(Tag::Free).then_some(())?;
            let width: u128 = self.store.domain_of(&self.heap, variable)?.width();
            (width <= WIDE || place >= count).then_some((place, variable))
        })
    }

    /// Terms that goals wait for come first, since running those goals can constrain any scalar.
    pub(super) fn settle_next(&mut self, code: &Code, at: Point) -> Option<Point> {
        let frame: Frame = self.frames[at.frame];
        let mut settling: Settling = self.settling_at(frame.base);
        if settling.cursor == 0 {
            let waiting: Vec<Constraint> = self.store.waiting(settling.start.constraints).collect();
            if !waiting.is_empty() {
                return self.settle_term(code, at, settling, &waiting);
            }
        }
        let Some((place, variable)) = self.open_scalar(settling.start, settling.cursor) else {
            self.cut(settling.choices as usize);
            self.cutoffs = settling.cutoffs;
            return Some(frame.resume);
        };
        settling.cursor = place + 1;
        let resume: Point = self.settling_frame(at, frame.resume, settling);
        if self.store.is_compared(&self.heap, variable) {
            return Some(self.label_one(variable, Frame { resume, ..frame }));
        }
        let key: Int = self.store.domain_of(&self.heap, variable)?.simplest()?;
        let value: Cell = self.heap.int(key);
        self.heap.bind(variable.addr(), value);
        self.wake(code, resume)
    }

    fn settle_term(
        &mut self,
        code: &Code,
        at: Point,
        settling: Settling,
        waiting: &[Constraint],
    ) -> Option<Point> {
        let frame: Frame = self.frames[at.frame];
        let computed: HashSet<Cell> = if code.computes {
            self.computed_holes(code, settling.start.constraints)
        } else {
            HashSet::new()
        };
        let (hole, ty): TypedTerm = self.awaited_hole(code, waiting, &computed)?;
        let resume: Point = self.settling_frame(at, frame.resume, settling);
        self.burn(code)?;
        // Finding the hole may have woken something, which may fill it.
        let next: Point = self.wake(code, resume)?;
        let hole: Cell = self.heap.resolve(hole);
        if next != resume || !self.heap.woken.is_empty() || self.heap.hole_scope(hole).is_none() {
            return self.wake(code, next);
        }
        let Some(scalar) = code.program.types.scalar(ty) else {
            self.helper(Pc::RETURN, at.frame, resume, &[hole, Cell::pair(0, ty.0)]);
            return self.deepen(code, 1);
        };
        self.store.give_domain(&mut self.heap, hole, scalar);
        let next: Point = self.label_one(hole, Frame { resume, ..frame });
        self.wake(code, next)
    }

    /// A hole that holds up some constraint; if possible, one that no Rust code will compute.
    fn awaited_hole(
        &mut self,
        code: &Code,
        waiting: &[Constraint],
        computed: &HashSet<Cell>,
    ) -> Option<TypedTerm> {
        let mut fallback: Option<TypedTerm> = None;
        for &constraint in waiting {
            self.holes.clear();
            self.find_awaited_holes(code, constraint, Wanted::Both);
            self.holes.retain(|&(_, ty)| {
                code.facts(ty).filler.is_some() || code.program.types.scalar(ty).is_some()
            });
            if let Some(&free) = self.holes.iter().find(|(hole, _)| !computed.contains(hole)) {
                return Some(free);
            }
            fallback = fallback.or(self.holes.first().copied());
        }
        fallback.or_else(|| {
            if let Guide::Random(random) = &mut self.guide
                && self.choices.iter().all(Choice::is_in_given)
            {
                // Another draw may do better, and none is told that there is no proof.
                random.partial = true;
                return None;
            }
            let reason: &str = match waiting[0] {
                Constraint::Equal(..) => {
                    "an equation outside the pattern fragment never resolved: an unknown function \
                     is applied to something other than distinct `forall` variables"
                }
                _ => "a goal waits for a goal or relation that stays unknown",
            };
            self.fail_with(ErrorKind::CannotDecide, format!("cannot decide: {reason}"))
        })
    }

    /// Fills the hole of the latest frame with each value of at most this height.
    pub(super) fn deepen(&mut self, code: &Code, height: u32) -> Option<Point> {
        let frame: Frame = self.frames[self.latest()];
        let hole: TypedTerm = (
            self.heap.raw(frame.base),
            TypeIx(self.heap.raw(frame.base + 1).halves().1),
        );
        self.push_choice(
            self.heap.mark(),
            Alternative::Deepen {
                height,
                cutoffs: self.cutoffs,
            },
        );
        let goal: Frame = self.filler_goal(
            code,
            hole,
            Frame {
                depth: SETTLING_DEPTH.saturating_sub(height),
                ..frame
            },
        )?;
        self.prove(code, goal)
    }
}
