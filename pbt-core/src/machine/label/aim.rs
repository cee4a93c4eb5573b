//! Scalars that are aimed at a value which they may not be able to take: lengths and other multiples.

use super::{Reach, Unlabelled};
use crate::analysis::Counter;
use crate::code::Code;
use crate::constraint::{Domain, Floor, Order, SumIx};
use crate::machine::Machine;
use crate::machine::flow::{Break, Flow};
use crate::machine::frame::{Frame, Phase, Point};
use crate::machine::strategy::Stride;
use crate::params::SLACK_DIVISOR;
use crate::term::{Cell, Mark, TypedTerm};
use crate::types::{Int, TypeIx};

impl Machine {
    /// Draws the counter of the goal that starts at `next`, whose frame has that goal's advice. Few
    /// numbers are the product of given factors, so such a length is only aimed at, and they decide it.
    pub(in crate::machine) fn label_counter(
        &mut self,
        code: &Code,
        hole: TypedTerm,
        counter: Counter,
        next: Point,
    ) -> Flow<Point> {
        let mut holes: Vec<TypedTerm> = vec![hole];
        let factors: usize = match counter {
            Counter::Length => self.put_factors_first(code, &mut holes)?,
            _ => 0,
        };
        let width = |&(hole, ty): &TypedTerm| self.domain(code, hole, ty).width();
        let steps: Option<u128> = holes[..factors].iter().map(width).max();
        let stride: u128 = steps.map_or(1, |steps| width(&hole).div_ceil(steps.max(1)).max(1));
        let stride: Stride = Stride(stride.try_into().unwrap_or(u32::MAX));
        let mut labels: Vec<Unlabelled> =
            vec![Unlabelled::of(hole, Reach::Counter(counter, stride))];
        if stride != Stride::ONE {
            for reach in [Reach::Counter(Counter::Factor, Stride::ONE), Reach::Every] {
                labels.extend(holes.iter().map(|&it| Unlabelled::of(it, reach)));
            }
        }
        Ok(self.start_labels(&labels, next.frame, next))
    }

    /// A setting that refuses a few values is left open.
    pub(in crate::machine) fn label_settings(
        &mut self,
        code: &Code,
        holes: &[TypedTerm],
        next: Point,
    ) -> Flow<Point> {
        let mut labels: Vec<Unlabelled> = Vec::new();
        for &hole in holes {
            labels.push(Unlabelled::of(hole, Reach::FirstTurn));
        }
        let next: Point = self.start_labels(&labels, next.frame, next);
        self.wake(code, next)
    }

    /// Posts a sum of `bool`s. If it is `x != y`, random search draws a side at once, since no interval shows that
    /// several of those form an odd cycle.
    pub(in crate::machine) fn compare_bools(
        &mut self,
        code: &Code,
        at: Point,
        sum: SumIx,
    ) -> Flow<Point> {
        let frame: Frame = self.stack[at.frame];
        let posted: Option<()> = (self.store).post_sum(&mut self.heap, &code.sums, sum, frame.base);
        self.checked(posted)?;
        let next: Point = match code.sums[sum.index()].unequal {
            Some([side, _])
                if self.mode.schedule.tests_early && frame.phase == Phase::Certified =>
            {
                self.label_one(Cell::reference(frame.base + side), at.frame, at.next())
            }
            _ => at.next(),
        };
        self.wake(code, next)
    }

    /// Draws the floors of a counter in any order, since the first may narrow the others.
    pub(in crate::machine) fn label_floors(
        &mut self,
        mut floors: Vec<Floor>,
        (ty, counter): (TypeIx, Counter),
        next: Point,
    ) -> Point {
        let mut labels: Vec<Unlabelled> = Vec::new();
        while !floors.is_empty() {
            let floor: Floor = floors.swap_remove(self.strategy.choose(floors.len()));
            let reach: Reach = match counter {
                Counter::Amount => Reach::Counter(counter, Stride::ONE),
                _ => Reach::Counter(Counter::Floor, Stride(floor.stride)),
            };
            labels.push(Unlabelled::of((floor.scalar, ty), reach));
        }
        self.start_labels(&labels, next.frame, next)
    }

    /// The first value from `key` on, downwards or upwards, that propagation does not rule out.
    pub(super) fn nearest(
        &mut self,
        code: &Code,
        (hole, domain): (Cell, &Domain),
        key: Int,
        falls: bool,
    ) -> Flow<Int> {
        if code.sums.is_empty() || domain.scalar.is_float() || !domain.contains(key) {
            return Ok(key);
        }
        let mark: Mark = self.heap.mark();
        let limited: Option<()> = self.limit(code, (hole, domain), key, falls);
        let (heap, store) = (&mut self.heap, &mut self.store);
        let tightened: Option<()> = limited.and_then(|()| store.tighten(heap, &code.sums, 0));
        let limits: Option<[Int; 2]> = self.limits_before_undoing(code, hole, tightened, mark)?;
        Ok(limits.map_or(key, |it| it[usize::from(falls)]))
    }

    /// Takes from the domain of a factor the values that its multiple has lost in small steps. In a
    /// chain those are just the ones that leave the others fair room, so each draw would be refused.
    pub(super) fn catch_up(&mut self, code: &Code, hole: Cell, domain: &mut Domain) -> Flow<()> {
        let mark: Mark = self.heap.mark();
        let tightened: Option<()> = self.store.tighten_one(&mut self.heap, &code.sums, hole);
        let limits: Option<[Int; 2]> = self.limits_before_undoing(code, hole, tightened, mark)?;
        domain.limits = limits.unwrap_or(domain.limits);
        Ok(())
    }

    /// Those that a trial has left a scalar, unless it failed.
    fn limits_before_undoing(
        &mut self,
        code: &Code,
        hole: Cell,
        outcome: Option<()>,
        mark: Mark,
    ) -> Flow<Option<[Int; 2]>> {
        let limits: Option<[Int; 2]> = match self.checked(outcome) {
            Ok(()) => self.store.limits_of(&self.heap, self.heap.deref(hole)),
            Err(Break::Fail) => self.check_meter(code).map(|()| None)?,
            Err(ending) => return Err(ending),
        };
        self.undo(mark);
        Ok(limits)
    }

    /// Leaves a scalar the values from a little below `key` up to it, or at an end of its domain only that.
    pub(super) fn confine_near(
        &mut self,
        code: &Code,
        (hole, domain): (Cell, &Domain),
        key: Int,
    ) -> Flow<()> {
        let [low, high]: [Int; 2] = domain.limits;
        let slack: Int = ((key - low) / SLACK_DIVISOR).min(high - key);
        let confined: Option<()> = (self.limit(code, (hole, domain), key, true))
            .and_then(|()| self.limit(code, (hole, domain), key - slack, false));
        self.checked(confined)
    }

    /// Makes `key` the greatest or the least value of a scalar, and propagates.
    fn limit(
        &mut self,
        code: &Code,
        (hole, domain): (Cell, &Domain),
        key: Int,
        is_greatest: bool,
    ) -> Option<()> {
        let limit: Cell = self.heap.int(key);
        let (lesser, greater): (Cell, Cell) = if is_greatest {
            (hole, limit)
        } else {
            (limit, hole)
        };
        let order: Order = Order {
            lesser,
            greater,
            strict: false,
            scalar: domain.scalar,
        };
        self.store.post_order(&mut self.heap, order)?;
        self.store.propagate(&mut self.heap, &code.sums)
    }
}
