//! Giving values to scalar variables, once the shape of a proof is fixed.

mod aim;
mod sample;

use super::Machine;
use super::choice::Alternative;
use super::flow::{Break, Flow, require};
use super::frame::{Frame, FrameIx, Kind, Phase, Point, Taken};
use super::holes::Wanted;
use super::stack::Work;
use super::strategy::{Draw, Occasion, Request, Stride};
use crate::analysis::Counter;
use crate::code::{Code, Labels, Routine, Slot};
use crate::constraint::{Domain, Neighbours};
use crate::term::{Cell, Mark, Tag, TypedTerm};
use crate::types::{Int, Scalar, TypeIx};

/// After this many values of a domain wider than [`WIDE`], counting on is put in question.
const PATIENCE: u64 = 32;
pub(super) const WIDE: u128 = 1024;
/// `when` goes through every value of a domain this narrow, though the rules state no range.
const ENUMERABLE: u128 = 1 << 16;

/// Which values a variable takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reach {
    Every,
    /// The simplest few, as the limits say.
    Window,
    /// A few drawn at random; if none will do, it is left for its second turn.
    FirstTurn,
    Counter(Counter, Stride),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Unlabelled {
    hole: TypedTerm,
    reach: Reach,
}

impl Unlabelled {
    fn of(hole: TypedTerm, reach: Reach) -> Self {
        Self { hole, reach }
    }

    pub(super) fn has_window(&self) -> bool {
        self.reach == Reach::Window
    }
}

/// The variables that are left, as positions in their list. A [`Kind::Label`] frame is at work on
/// the first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Labelling {
    first: u32,
    end: u32,
}

/// How far the values of one variable have got.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Progress {
    tried: u64,
    accepted: u32,
    /// The window is full, and `tried` counts the extra values.
    is_past_window: bool,
}

impl Machine {
    pub(super) fn label(
        &mut self,
        code: &Code,
        at: Point,
        slots: &[(Slot, TypeIx)],
        labels: Labels,
        forced: bool,
    ) -> Flow<Point> {
        let base = self.stack[at.frame].base;
        self.holes_to_complete(code, slots, base, Wanted::Scalars, true, forced);
        let mut holes: Vec<TypedTerm> = std::mem::take(&mut self.scratch.holes);
        holes.retain(
            |&(hole, _)| match (labels, self.store.domain_of(&self.heap, hole)) {
                (Labels::All, _) | (Labels::Constrained, Some(_)) => true,
                (Labels::Enumerable, Some(domain)) => {
                    domain.width() <= ENUMERABLE
                        || (domain.is_stated() && !domain.scalar.is_float())
                }
                (_, None) => false,
            },
        );
        let next: Flow<Point> = self.label_holes(code, at, &mut holes);
        self.scratch.holes = holes;
        next
    }

    fn label_holes(&mut self, code: &Code, at: Point, holes: &mut Vec<TypedTerm>) -> Flow<Point> {
        let frame: Frame = self.stack[at.frame];
        let is_certified: bool = frame.phase == Phase::Certified;
        let is_guided: bool = is_certified && self.mode.schedule.has_preferences;
        if is_guided && !holes.is_empty() {
            self.sample_layers(code, holes)?;
            self.sample(code, holes);
        }
        if holes.is_empty() {
            return self.wake_unless_quiet(code, at.next());
        }
        let tightened: Option<()> = self.store.tighten(&mut self.heap, &code.sums, 0);
        self.checked(tightened)?;
        require(self.store.count_pigeons(&self.heap, holes).is_some())?;
        if is_guided {
            let factors: usize = self.put_factors_first(code, holes)?;
            self.survey(code, true);
            let (strategy, view) = self.strategy_and_view(code);
            strategy.order_labels(&view, holes, factors);
        } else if is_certified && self.budget.limits.window != u32::MAX {
            let confined: Option<()> = (holes.iter())
                .try_for_each(|&(hole, _)| self.store.confine(&mut self.heap, &code.sums, hole));
            self.checked(confined)?;
        }
        let turns: &[Option<Reach>] = match is_certified {
            true if self.mode.schedule.is_random => &[Some(Reach::FirstTurn), Some(Reach::Every)],
            true => &[None],
            false => &[Some(Reach::Every)],
        };
        let first: u32 = self.stack.unlabelled.begin(&self.heap);
        for turn in turns {
            for &(hole, ty) in holes.iter() {
                // Decided before any has a value, so that one's value does not confine the next.
                let reach: Reach = turn.unwrap_or_else(|| self.reach(&self.domain(code, hole, ty)));
                (self.stack.unlabelled).push_more(Unlabelled::of((hole, ty), reach));
            }
        }
        let end: u32 = self.stack.unlabelled.seal(&mut self.heap);
        let next: Point =
            self.stack
                .helper(Work::Label(Labelling { first, end }), at.frame, at.next());
        self.wake(code, next)
    }

    /// Puts before the holes the variables that they are multiples of, since few values of a
    /// multiple would fit. Returns how many.
    pub(super) fn put_factors_first(
        &mut self,
        code: &Code,
        holes: &mut Vec<TypedTerm>,
    ) -> Flow<usize> {
        let factors: Option<Vec<TypedTerm>> = self.store.factors(&mut self.heap, &code.sums, holes);
        let factors: Vec<TypedTerm> = self.checked(factors)?;
        let count: usize = factors.len();
        holes.splice(..0, factors);
        Ok(count)
    }

    /// Labels one variable with each of its values, in the phase of `like`.
    pub(super) fn label_one(&mut self, hole: Cell, like: FrameIx, resume: Point) -> Point {
        let hole: TypedTerm = (hole, TypeIx::default());
        self.start_labels(&[Unlabelled::of(hole, Reach::Every)], like, resume)
    }

    fn start_labels(&mut self, labels: &[Unlabelled], like: FrameIx, resume: Point) -> Point {
        let first: u32 = (self.stack.unlabelled).extend(&mut self.heap, labels.iter().copied());
        let end: u32 = first + labels.len() as u32;
        (self.stack).helper(Work::Label(Labelling { first, end }), like, resume)
    }

    fn reach(&self, domain: &Domain) -> Reach {
        let limits = &self.budget.limits;
        let is_enumerated: bool = domain.is_stated()
            && !domain.scalar.is_float()
            && domain.width() <= limits.widest_enumerated;
        if is_enumerated || limits.window == u32::MAX {
            Reach::Every
        } else {
            Reach::Window
        }
    }

    #[inline]
    pub(super) fn domain(&self, code: &Code, hole: Cell, ty: TypeIx) -> Domain {
        let of_type = || {
            Domain::of_type(
                code.program
                    .types
                    .scalar(ty)
                    .expect("only scalars are labelled"),
            )
        };
        let known: Option<&Domain> = self.store.domain_of(&self.heap, self.heap.deref(hole));
        known.copied().unwrap_or_else(of_type)
    }

    pub(super) fn label_next(
        &mut self,
        code: &Code,
        at: Point,
        labelling: Labelling,
    ) -> Flow<Point> {
        let frame: Frame = self.stack[at.frame];
        let mut left = labelling.first + u32::from(frame.kind == Kind::Label)..labelling.end;
        let is_open = |&entry: &u32| {
            self.heap
                .resolve_scalar(self.stack.unlabelled.at(entry).hole.0)
                .is(Tag::Ref)
        };
        let Some(first) = left.find(is_open) else {
            return Ok(frame.resume);
        };
        self.claim_if_due(frame.phase)?;
        let frame: Frame = Frame {
            kind: Kind::Label,
            taken: Taken::numbered(0),
            ..frame
        };
        self.stack
            .push_work(frame, Work::Label(Labelling { first, ..labelling }));
        self.try_values(code, Progress::default())
    }

    /// Tries the remaining values for the variable of the latest frame.
    pub(super) fn try_values(&mut self, code: &Code, mut progress: Progress) -> Flow<Point> {
        let index: FrameIx = self.stack.latest();
        let (Work::Label(labelling), frame) = (self.stack.work(index), self.stack[index]) else {
            unreachable!("only a label leaves this choice");
        };
        let Unlabelled {
            hole: (hole, ty),
            reach,
        } = *self.stack.unlabelled.at(labelling.first);
        let hole: Cell = self.heap.resolve_scalar(hole);
        let next: Point = Point {
            pc: Routine::Work.pc(),
            frame: index,
        };
        if reach == Reach::Window
            && let Some(value) = self.next_free_integer(code, (hole, ty), progress)
        {
            self.burn(code)?;
            self.stack[index].taken = Taken::numbered(progress.accepted as usize);
            (progress.tried, progress.accepted) = (progress.tried + 1, progress.accepted + 1);
            self.push_choice(self.choice_mark(), Alternative::Value(progress));
            self.heap.bind(hole.addr(), value);
            return Ok(next);
        }
        let mut domain: Domain = self.domain(code, hole, ty);
        let is_certified: bool = frame.phase == Phase::Certified;
        let is_guided: bool = is_certified && self.mode.schedule.has_preferences;
        let offered: Option<Vec<Int>> = is_certified
            .then(|| self.offered_values(code, ty))
            .flatten();
        let neighbours: Neighbours = match is_guided && self.mode.schedule.is_random {
            true => self.store.neighbours(&self.heap, &code.sums, hole),
            false => Neighbours::default(),
        };
        if neighbours != Neighbours::default() && !code.sums.is_empty() {
            self.catch_up(code, hole, &mut domain)?;
        }
        let mut mark: Mark = self.choice_mark();
        loop {
            self.burn(code)?;
            let is_counting: bool = progress.tried == PATIENCE && domain.width() > WIDE;
            if (is_counting || self.store.was_refuted())
                && !is_guided
                && offered.is_none()
                && !progress.is_past_window
            {
                self.stop_counting(code, hole, &mut domain, &mut progress)?;
                mark = self.choice_mark();
            }
            let request: Request<'_> = Request {
                hole,
                domain: &domain,
                tried: progress.tried,
                neighbours,
                occasion: match (&offered, reach) {
                    (Some(_), _) => Occasion::Offered,
                    (_, Reach::FirstTurn) => Occasion::FirstTurn,
                    (_, Reach::Counter(counter, stride)) => {
                        Occasion::Counter(counter, frame.advice, stride)
                    }
                    (_, Reach::Every | Reach::Window) => Occasion::Final,
                },
            };
            let draw: Draw = if is_guided {
                self.strategy.value(request)
            } else {
                Draw::Simplest
            };
            let tried: u128 = progress.tried.into();
            let key: Option<Int> = match (draw, &offered) {
                (Draw::Value(key), _) => Some(key),
                (Draw::AtMost(key), _) => Some(self.nearest(code, (hole, &domain), key, true)?),
                (Draw::AtLeast(key), _) => Some(self.nearest(code, (hole, &domain), key, false)?),
                (Draw::Later, _) => return Ok(next),
                (Draw::Nothing, _) => {
                    self.budget.omissions.skipped = true;
                    None
                }
                (Draw::Simplest, Some(offered)) => offered.get(tried as usize).copied(),
                (Draw::Simplest, None) => self.simplest_value(&domain, ty, reach, &mut progress),
                (Draw::Sweep(start), Some(offered)) => (tried < offered.len() as u128).then(|| {
                    offered[((u128::from(start) + tried) % offered.len() as u128) as usize]
                }),
                (Draw::Sweep(start), None) => (tried <= domain.width()).then(|| {
                    domain.limits[0] + Int::from((u128::from(start) + tried) % (domain.width() + 1))
                }),
            };
            let key: Int = key.ok_or(Break::Fail)?;
            progress.tried += 1;
            if !domain.contains(key)
                || offered
                    .as_ref()
                    .is_some_and(|offered| !offered.contains(&key))
            {
                continue;
            }
            let outcome: Flow<()> = match reach {
                Reach::Counter(Counter::Length, Stride(2..)) => {
                    self.confine_near(code, (hole, &domain), key)
                }
                _ => self.assign(code, hole, key),
            };
            match outcome {
                Ok(()) => break,
                Err(Break::Fail) => self.check_meter(code).map(|()| self.undo(mark))?,
                Err(ending) => return Err(ending),
            }
        }
        if reach == Reach::Window
            && progress.accepted < self.budget.limits.window
            && offered.is_none()
        {
            self.stack[index].taken = Taken::numbered(progress.accepted as usize);
        }
        progress.accepted = progress.accepted.saturating_add(1);
        self.push_choice(mark, Alternative::Value(progress));
        if self.store.has_ready() {
            self.wake(code, next)
        } else {
            Ok(next)
        }
    }

    /// The next value in the window of an integer that nothing constrains, as most are when cases are
    /// listed. It needs no domain and no propagation.
    #[inline(always)]
    fn next_free_integer(
        &self,
        code: &Code,
        (hole, ty): TypedTerm,
        progress: Progress,
    ) -> Option<Cell> {
        let is_plain: bool = self.heap.raw(hole.addr()).watch().is_none()
            && !self.mode.is_guided
            && progress.accepted < self.budget.limits.window
            && self.heap.woken.is_empty()
            && self.store.is_quiet(&self.heap);
        let scalar: Scalar = code.program.types.scalar(ty).filter(|_| is_plain)?;
        Cell::small(scalar.nth_tiny_integer(progress.tried)?)
    }

    /// Binds an unbound scalar, and propagates.
    #[inline]
    pub(super) fn assign(&mut self, code: &Code, hole: Cell, key: Int) -> Flow<()> {
        let value: Cell = self.heap.int(key);
        self.heap.bind(hole.addr(), value);
        let outcome: Option<()> = self.store.propagate(&mut self.heap, &code.sums);
        self.checked(outcome)
    }

    /// Asks the constraints where the values of a variable lie, and whether it has any.
    #[cold]
    fn stop_counting(
        &mut self,
        code: &Code,
        hole: Cell,
        domain: &mut Domain,
        progress: &mut Progress,
    ) -> Flow<()> {
        if !self.store.is_compared(&self.heap, hole) {
            return Ok(());
        }
        self.heap.tick(self.store.elimination_ticks());
        if progress.tried > PATIENCE || !matches!(domain.scalar, Scalar::Integer { .. }) {
            let checked: Option<()> = self.store.check(&mut self.heap, &code.sums);
            return self.checked(checked);
        }
        let projected: Option<()> = self.store.project(&mut self.heap, &code.sums, hole);
        self.checked(projected)?;
        let narrower: Domain = *self.store.domain_of(&self.heap, hole).ok_or(Break::Fail)?;
        let tried =
            (0..progress.tried).filter_map(|n| domain.scalar.nth_simplest(domain.limits, n));
        progress.tried = tried.filter(|&key| narrower.contains(key)).count() as u64;
        *domain = narrower;
        Ok(())
    }

    /// The next value in order of simplicity; past the window, the extra values beyond it.
    fn simplest_value(
        &mut self,
        domain: &Domain,
        ty: TypeIx,
        reach: Reach,
        progress: &mut Progress,
    ) -> Option<Int> {
        let extra: &[Int] = self.observer.extra_values(ty);
        if !progress.is_past_window {
            let key: Int = domain.scalar.nth_simplest(domain.limits, progress.tried)?;
            if reach != Reach::Window || progress.accepted < self.budget.limits.window {
                return Some(key);
            }
            (self.budget.omissions.pruned, self.budget.omissions.windowed) = (true, true);
            let is_simpler = |&other: &Int| domain.scalar.rank(other) < domain.scalar.rank(key);
            (progress.tried, progress.is_past_window) =
                (extra.partition_point(is_simpler) as u64, true);
        }
        extra.get(progress.tried as usize).copied()
    }
}
