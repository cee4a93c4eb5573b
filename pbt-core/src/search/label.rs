//! Giving values to scalar variables, once the shape of a proof is fixed.

use super::choice::Alternative;
use super::frame::{Frame, Kind, Phase, Point, Taken};
use super::guide::{Draw, Guide};
use super::holes::Wanted;
use super::machine::Machine;
use crate::code::{Code, Labels, Pc, Slot};
use crate::constraint::Domain;
use crate::term::{Addr, Cell, Mark, Tag};
use crate::types::{Int, Scalar, TypeIx};

/// After this many values of a domain wider than [`WIDE`], counting on is put in question.
const PATIENCE: u64 = 32;
pub(super) const WIDE: u128 = 1024;

/// Which values a variable takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reach {
    Every,
    /// The simplest few, as the limits say.
    Window,
    /// A few drawn at random; if none will do, it is left for its second turn.
    FirstTurn,
    /// Ends a list of variables.
    End,
}

/// How far the values of one variable have got.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    tried: u64,
    accepted: u32,
}

impl Machine {
    pub(super) fn label(
        &mut self,
        code: &Code,
        at: Point,
        slots: &[(Slot, TypeIx)],
        labels: Labels,
        forced: bool,
    ) -> Option<Point> {
        let frame: Frame = self.frames[at.frame];
        self.holes_to_complete(code, slots, frame.base, Wanted::Scalars, true, forced);
        let mut holes: Vec<(Cell, TypeIx)> = std::mem::take(&mut self.holes);
        if labels == Labels::Constrained {
            holes.retain(|&(hole, _)| self.store.domain_of(&self.heap, hole).is_some());
        }
        let next: Option<Point> = self.label_holes(code, at, &mut holes);
        self.holes = holes;
        next
    }

    fn label_holes(
        &mut self,
        code: &Code,
        at: Point,
        holes: &mut [(Cell, TypeIx)],
    ) -> Option<Point> {
        if holes.is_empty() {
            return self.wake_if_woken(code, at.next());
        }
        let frame: Frame = self.frames[at.frame];
        let certified: bool = frame.phase == Phase::Certified;
        if let (true, Guide::Random(dice)) = (certified, &mut self.guide)
            && self.heap.woken.is_empty()
            && dice.spread(&mut self.heap, &mut self.store, &code.program.types, holes)
        {
            return self.wake(code, at.next());
        }
        let tightened: Option<()> = self.store.tighten(&mut self.heap, &code.sums, 0);
        self.checked(tightened)?;
        if certified && matches!(self.guide, Guide::None) && self.limits.window != u32::MAX {
            let confined: Option<()> = (holes.iter())
                .try_for_each(|&(hole, _)| self.store.confine(&mut self.heap, &code.sums, hole));
            self.checked(confined)?;
        }
        let turns: &[Option<Reach>] = match &self.guide {
            Guide::Random(_) if certified => &[Some(Reach::FirstTurn), Some(Reach::Every)],
            _ if certified => &[None],
            _ => &[Some(Reach::Every)],
        };
        if certified {
            self.order_labels(code, holes);
        }
        let list: Addr = self
            .heap
            .allocate(2 * (turns.len() * holes.len() + 1) as u32);
        let mut entry: Addr = list;
        for turn in turns {
            for &(hole, ty) in holes.iter() {
                // Decided before any has a value, so that one's value does not confine the next.
                let reach: Reach = turn.unwrap_or_else(|| self.reach(&self.domain(code, hole, ty)));
                self.heap.init(entry, hole);
                self.heap.init(entry + 1, Cell::pair(ty.0, reach as u32));
                entry = entry + 2;
            }
        }
        let next: Point = self.start_labels(
            list,
            entry,
            Frame {
                resume: at.next(),
                ..frame
            },
        );
        self.wake(code, next)
    }

    /// Labels one variable with each of its values, in the phase of `like`.
    pub(super) fn label_one(&mut self, hole: Cell, like: Frame) -> Point {
        let list: Addr = self.heap.allocate(4);
        self.heap.init(list, hole);
        self.heap.init(list + 1, Cell::pair(0, Reach::Every as u32));
        self.start_labels(list, list + 2, like)
    }

    fn start_labels(&mut self, list: Addr, end: Addr, like: Frame) -> Point {
        self.heap.init(end + 1, Cell::pair(0, Reach::End as u32));
        self.frames.push(Frame {
            base: list,
            kind: Kind::Helper,
            ..like
        });
        Point {
            pc: Pc::LABEL_NEXT,
            frame: self.latest(),
        }
    }

    fn reach(&self, domain: &Domain) -> Reach {
        let confined: bool = domain.confined == [true; 2]
            && !domain.scalar.is_float()
            && domain.width() <= self.limits.confined;
        if confined || self.limits.window == u32::MAX {
            Reach::Every
        } else {
            Reach::Window
        }
    }

    #[inline]
    fn domain(&self, code: &Code, hole: Cell, ty: TypeIx) -> Domain {
        let of_type = || {
            Domain::of_type(
                code.program
                    .types
                    .scalar(ty)
                    .expect("only scalars are labelled"),
            )
        };
        self.store
            .domain_of(&self.heap, self.heap.deref(hole))
            .copied()
            .unwrap_or_else(of_type)
    }

    #[inline]
    fn entry(&self, entry: Addr) -> (Cell, TypeIx, Reach) {
        let (ty, reach): (u32, u32) = self.heap.raw(entry + 1).halves();
        let reach: Reach =
            [Reach::Every, Reach::Window, Reach::FirstTurn, Reach::End][reach as usize % 4];
        (self.heap.raw(entry), TypeIx(ty), reach)
    }

    pub(super) fn label_next(&mut self, code: &Code, at: Point) -> Option<Point> {
        let frame: Frame = self.frames[at.frame];
        let mut entry: Addr = if frame.is_label() {
            frame.base + 2
        } else {
            frame.base
        };
        loop {
            match self.entry(entry) {
                (_, _, Reach::End) => return Some(frame.resume),
                (hole, ..) if self.heap.resolve_scalar(hole).is(Tag::Ref) => break,
                _ => entry = entry + 2,
            }
        }
        self.claim_if_due(frame.phase)?;
        self.frames.push(Frame {
            base: entry,
            kind: Kind::Label,
            taken: Taken::number(0),
            ..frame
        });
        self.try_values(code, Progress::default())
    }

    /// Tries the remaining values for the variable of the latest frame.
    pub(super) fn try_values(&mut self, code: &Code, mut progress: Progress) -> Option<Point> {
        let index = self.latest();
        let (entry, phase): (Addr, Phase) = (self.frames[index].base, self.frames[index].phase);
        let (hole, ty, reach): (Cell, TypeIx, Reach) = self.entry(entry);
        let hole: Cell = self.heap.resolve_scalar(hole);
        let mut domain: Domain = self.domain(code, hole, ty);
        let next: Point = Point {
            pc: Pc::LABEL_NEXT,
            frame: index,
        };
        let mut mark: Mark = self.heap.mark();
        loop {
            self.burn(code)?;
            if (progress.tried == PATIENCE && domain.width() > WIDE) || self.store.was_refuted {
                self.stop_counting(code, hole, phase, &mut domain, &mut progress)?;
                mark = self.heap.mark();
            }
            let draw: Draw = match &mut self.guide {
                Guide::Random(dice) if phase == Phase::Certified => {
                    dice.value(&domain, progress.tried, reach == Reach::FirstTurn)
                }
                Guide::Replay(replay) if phase == Phase::Certified => {
                    replay.value(hole, &domain, progress.tried)
                }
                _ => Draw::Simplest,
            };
            let key: Int = match draw {
                Draw::Value(key) => key,
                Draw::Later => return Some(next),
                Draw::Nothing => return None,
                Draw::Simplest => self.simplest_value(&domain, ty, reach, &mut progress)?,
            };
            progress.tried += 1;
            if !domain.contains(key) {
                continue;
            }
            let value: Cell = self.heap.int(key);
            self.heap.bind(hole.addr(), value);
            let outcome: Option<()> = self.store.propagate(&mut self.heap, &code.sums);
            if self.checked(outcome).is_some() {
                if reach == Reach::Window && progress.accepted < self.limits.window {
                    self.frames[index].taken = Taken::number(progress.accepted as usize);
                }
                progress.accepted = progress.accepted.saturating_add(1);
                self.push_choice(mark, Alternative::Value(progress));
                return if self.store.ready.is_empty() {
                    Some(next)
                } else {
                    self.wake(code, next)
                };
            }
            self.error.is_none().then_some(())?;
            self.undo(mark);
        }
    }

    /// Asks the constraints where the values of a variable lie, and whether it has any.
    #[cold]
    fn stop_counting(
        &mut self,
        code: &Code,
        hole: Cell,
        phase: Phase,
        domain: &mut Domain,
        progress: &mut Progress,
    ) -> Option<()> {
        let is_guided: bool = phase == Phase::Certified && !matches!(self.guide, Guide::None);
        if is_guided || !self.store.is_compared(&self.heap, hole) {
            return Some(());
        }
        if progress.tried > PATIENCE || !matches!(domain.scalar, Scalar::Integer { .. }) {
            let checked: Option<()> = self.store.check(&mut self.heap, &code.sums);
            return self.checked(checked);
        }
        let projected: Option<()> = self.store.project(&mut self.heap, &code.sums, hole);
        self.checked(projected)?;
        let narrower: Domain = *self.store.domain_of(&self.heap, hole)?;
        let tried =
            (0..progress.tried).filter_map(|n| domain.scalar.nth_simplest(domain.limits, n));
        progress.tried = tried.filter(|&key| narrower.contains(key)).count() as u64;
        *domain = narrower;
        Some(())
    }

    /// The next value in order of simplicity; past the window, the extra values beyond it.
    fn simplest_value(
        &mut self,
        domain: &Domain,
        ty: TypeIx,
        reach: Reach,
        progress: &mut Progress,
    ) -> Option<Int> {
        const EXTRA: u64 = 1 << 63;
        if progress.tried < EXTRA {
            let key: Int = domain.scalar.nth_simplest(domain.limits, progress.tried)?;
            if reach != Reach::Window || progress.accepted < self.limits.window {
                return Some(key);
            }
            (self.pruned, self.windowed) = (true, true);
            let extra: &[Int] = self.extra_values.get(ty.index())?;
            progress.tried = EXTRA
                + extra
                    .partition_point(|&other| domain.scalar.rank(other) < domain.scalar.rank(key))
                    as u64;
        }
        self.extra_values[ty.index()]
            .get((progress.tried - EXTRA) as usize)
            .copied()
    }
}
