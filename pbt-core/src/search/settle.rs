//! Making sure that what still waits at the end of a proof can be satisfied, by finding one way.

use std::collections::HashSet;

use super::call::SETTLING_DEPTH;
use super::choice::Alternative;
use super::frame::{Frame, Phase, Point};
use super::holes::{TypedTerm, Wanted};
use super::machine::Machine;
use crate::code::{Code, Pc};
use crate::constraint::{Constraint, Extent};
use crate::error::ErrorKind;
use crate::term::{Addr, Cell, Tag};
use crate::types::TypeIx;

/// The slots of a settling frame.
#[derive(Clone, Copy)]
struct Settling {
    /// What the store held before the goals being settled.
    start: Extent,
    /// How many watches have been looked at.
    cursor: u32,
    /// The choice points to keep.
    choices: u32,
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
        if self.open_scalar(start.watches, &HashSet::new()).is_some() {
            let tightened: Option<()> =
                self.store
                    .tighten(&mut self.heap, &code.sums, start.constraints);
            self.checked(tightened)?;
        } else if self.store.waiting(start.constraints).next().is_none() {
            return Some(at.next());
        }
        let settling: Settling = Settling {
            start,
            cursor: watches,
            choices: self.choices.len() as u32,
        };
        let next: Point = self.settling_frame(at, at.next(), settling);
        self.wake(code, next)
    }

    fn settling_frame(&mut self, like: Point, resume: Point, settling: Settling) -> Point {
        let Settling {
            start,
            cursor,
            choices,
        } = settling;
        let slots: [Cell; 2] = [
            Cell::pair(start.watches, start.constraints),
            Cell::pair(cursor, choices),
        ];
        let point: Point = self.helper(Pc::SETTLE_NEXT, like.frame, resume, &slots);
        self.frames[point.frame].phase = Phase::Settling;
        point
    }

    /// The first unbound scalar with a domain after `cursor` watches, and its place.
    fn open_scalar(&self, cursor: u32, computed: &HashSet<Cell>) -> Option<(u32, Cell)> {
        (cursor..self.store.extent().watches)
            .map(|place| (place, self.store.watched_variable(place)))
            .find(|&(_, variable)| {
                self.heap.raw(variable.addr()).is(Tag::Free)
                    && self.store.domain_of(&self.heap, variable).is_some()
                    && !computed.contains(&variable)
            })
    }

    pub(super) fn settle_next(&mut self, code: &Code, at: Point) -> Option<Point> {
        let frame: Frame = self.frames[at.frame];
        let (watches, constraints): (u32, u32) = self.heap.raw(frame.base).halves();
        let (cursor, choices): (u32, u32) = self.heap.raw(frame.base + 1).halves();
        let mut settling: Settling = Settling {
            start: Extent {
                watches,
                constraints,
            },
            cursor,
            choices,
        };
        let computed: HashSet<Cell> = if code.computes {
            self.computed_holes(code, constraints)
        } else {
            HashSet::new()
        };

        // A variable behind the cursor may have gained its domain since.
        if let Some((place, variable)) = self
            .open_scalar(cursor, &computed)
            .or_else(|| self.open_scalar(watches, &computed))
        {
            settling.cursor = place + 1;
            let resume: Point = self.settling_frame(at, frame.resume, settling);
            let unconstrained: bool = !self
                .store
                .is_constrained(self.heap.raw(variable.addr()).watch()?);
            if let Some(key) = self
                .store
                .domain_of(&self.heap, variable)
                .filter(|_| unconstrained)
                .and_then(|domain| domain.simplest())
            {
                let value: Cell = self.heap.int(key);
                self.heap.bind(variable.addr(), value);
                return self.wake(code, resume);
            }
            return Some(self.label_one(variable, Frame { resume, ..frame }));
        }

        let waiting: Vec<Constraint> = self.store.waiting(constraints).collect();
        if waiting.is_empty() {
            self.cut(choices as usize);
            return Some(frame.resume);
        }
        let (hole, ty): TypedTerm = self.awaited_hole(code, &waiting, &computed)?;
        let resume: Point = self.settling_frame(at, frame.resume, settling);
        let next: Point = match code.program.types.scalar(ty) {
            Some(scalar) => {
                self.store.give_domain(&mut self.heap, hole, scalar);
                self.label_one(hole, Frame { resume, ..frame })
            }
            // Finding the hole woke something, which may fill it.
            None if !self.heap.woken.is_empty() => resume,
            None => {
                self.helper(Pc::RETURN, at.frame, resume, &[hole, Cell::pair(0, ty.0)]);
                return self.deepen(code, 1);
            }
        };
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
