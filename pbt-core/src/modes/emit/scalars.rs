//! The scalars of a rule: tests of those that are known, and limits on those that are not.

use super::Emitter;
use crate::lean::Each;
use crate::modes::terms::{Sum, Unfit, Var, possible};
use crate::modes::{Bounds, Flow, Limit, MOST_CONSTANT, Op, Operand, Place, Register, Test};
use crate::types::{Int, Interval, Scalar};

impl Emitter<'_, '_> {
    /// What the comparisons with constants leave of a variable's type.
    pub(super) fn bounds(&self, var: Var) -> Result<Bounds, Unfit> {
        let scalar: Scalar = self.bindings.scalar_of(var).ok_or(Unfit::IllModed)?;
        let (mut low, mut high): (Int, Int) = scalar.range();
        let mut confined: [bool; 2] = [scalar == Scalar::Bool; 2];
        for &[lesser, greater] in &self.orders {
            let gap: Int = Int::from(lesser.offset - greater.offset);
            match (lesser.var, greater.var) {
                (None, it) if it == Some(var) => (low, confined[0]) = (low.max(gap), true),
                (it, None) if it == Some(var) => (high, confined[1]) = (high.min(-gap), true),
                _ => {}
            }
        }
        for &(sum, other) in &self.bindings.typed {
            let (sum, (least, greatest)) = (self.bindings.resolve_sum(sum), other.range());
            if sum.var == Some(var) {
                (low, high) = (low.max(least - sum.offset), high.min(greatest - sum.offset));
            }
        }
        possible(low <= high)?;
        let whole: Interval = Interval::of_type(scalar);
        let within: Interval = Interval {
            low: whole.ordinal(low.as_i128()),
            high: whole.ordinal(high.as_i128()),
            is_stated: confined == [true; 2],
            ..whole
        };
        possible(!within.is_empty())?;
        Ok(Bounds { within, confined })
    }

    /// Whether it can be drawn on the spot: no premise has it, and only constants limit it.
    pub(super) fn is_independent(&self, var: Var) -> bool {
        let ties = |sides: &[Sum; 2]| {
            sides.iter().all(|side| side.var.is_some())
                && sides.iter().any(|side| side.var == Some(var))
        };
        !self.is_query && self.roles[var.index()].premises == 0 && !self.orders.iter().any(ties)
    }

    /// Opens again the scalars of an earlier goal that the rule compares.
    pub(super) fn reopen_scalars(&mut self) {
        for var in self.orders.concat().into_iter().filter_map(|it| it.var) {
            if let (Some((Flow::Made, source)), Some(scalar)) =
                (self.roles[var.index()].state, self.bindings.scalar_of(var))
            {
                let (within, register) = (Interval::of_type(scalar), self.register());
                let bounds: Bounds = Bounds {
                    within,
                    confined: [false; 2],
                };
                self.ops
                    .push(Op::Reopen(Place::at(source), bounds, register));
                self.roles[var.index()].state = Some((Flow::Open, register));
                self.traits.revisits = true;
            }
        }
    }

    /// Guards the rule by what its own scalars need of the known ones: some value between them.
    fn test_room(&mut self) -> Result<(), Unfit> {
        for var in self.free(true) {
            if self.is_awaited(Sum {
                var: Some(var),
                offset: 0,
            }) {
                continue;
            }
            let within: Interval = self.bounds(var)?.within;
            let mut ends: [Vec<Sum>; 2] = [within.low, within.high].each(|end| {
                let key: Option<i128> = within.key(end).try_into().ok();
                Vec::from_iter(
                    key.filter(|it| it.unsigned_abs() <= MOST_CONSTANT as u128)
                        .map(Sum::constant),
                )
            });
            for sides in &self.orders {
                for (side, end) in ends.iter_mut().enumerate() {
                    let (own, other): (Sum, Sum) = (sides[1 - side], sides[side]);
                    if own.var == Some(var) && other.var.is_some() && self.known(other).is_some() {
                        end.push(other.plus(-own.offset));
                    }
                }
            }
            for &low in &ends[0] {
                for &high in ends[1].iter().filter(|it| it.var != low.var) {
                    if let (Some(left), Some(right)) = (self.known(low), self.known(high)) {
                        self.test(Test::AtMost(left, right), [low, high]);
                    }
                }
            }
        }
        Ok(())
    }

    /// Emits the tests that need no open scalar of the rule's own.
    pub(super) fn test_known(&mut self) -> Result<(), Unfit> {
        self.test_types(&|emitter, sum| !emitter.is_awaited(sum))?;
        for sides in &self.body.differences {
            let sides: [Sum; 2] = sides.each(|side| self.bindings.resolve_sum(side));
            match sides.each(|side| self.known(side)) {
                [Some(left), Some(right)] => self.test(Test::Differ(left, right), sides),
                _ => return Err(Unfit::IllModed),
            }
        }
        for sides @ [lesser, greater] in std::mem::take(&mut self.orders) {
            match (self.known(lesser), self.known(greater)) {
                _ if lesser.var == greater.var => possible(lesser.offset <= greater.offset)?,
                (Some(left), Some(right)) => self.test(Test::AtMost(left, right), sides),
                _ => {
                    if let Some(limit) = self.limit(sides) {
                        self.test(Test::Allows(limit), sides);
                    }
                    self.orders.push(sides);
                }
            }
        }
        self.test_room()
    }

    pub(super) fn test_types(&mut self, is_due: &dyn Fn(&Self, Sum) -> bool) -> Result<(), Unfit> {
        for &(sum, scalar) in &self.bindings.typed {
            let sum: Sum = self.bindings.resolve_sum(sum);
            if is_due(self, sum) {
                self.test_type(sum, scalar)?;
            }
        }
        Ok(())
    }

    fn test_type(&mut self, sum: Sum, scalar: Scalar) -> Result<(), Unfit> {
        let Some(own) = sum.var.and_then(|var| self.bindings.scalar_of(var)) else {
            return possible(scalar.contains(sum.offset.into()));
        };
        if own == scalar && sum.offset == 0 {
            return Ok(());
        }
        self.test_within(sum, (own, sum.offset), scalar)
    }

    /// Keeps a known sum within a type, given that it is some value of `own` plus `offset`.
    pub(super) fn test_within(
        &mut self,
        sum: Sum,
        (own, offset): (Scalar, i128),
        scalar: Scalar,
    ) -> Result<(), Unfit> {
        // The keys of a `char` have a gap.
        let value: Operand =
            (self.known(sum).filter(|_| scalar != Scalar::Char)).ok_or(Unfit::IllModed)?;
        let ((least, greatest), (low, high)) = (scalar.range(), own.range());
        let constant = |key: Int| {
            let offset: i128 = key.clamp(i128::MIN.into(), i128::MAX.into()).as_i128();
            Operand {
                register: Register::ZERO,
                offset,
            }
        };
        if low + offset < least {
            self.test(Test::AtMost(constant(least), value), [sum; 2]);
        }
        if high + offset > greatest {
            self.test(Test::AtMost(value, constant(greatest)), [sum; 2]);
        }
        Ok(())
    }

    /// A test of the arguments alone is a guard.
    fn test(&mut self, test: Test, sides: [Sum; 2]) {
        let is_as_given = |var: Var| {
            let input = self.bindings.variables[var].input;
            input.is_some() && input == self.roles[var.index()].state
        };
        let is_given = |side: &Sum| side.var.is_none_or(is_as_given);
        if !sides.iter().all(is_given) {
            self.ops.push(Op::Test(test));
        } else if !self.guards.iter().any(|it| it.implies(&test)) {
            self.guards.push(test);
        }
    }

    fn open(&self, sum: Sum) -> Option<Register> {
        match self.roles[sum.var?.index()].state? {
            (Flow::Open, register) => Some(register),
            _ => None,
        }
    }

    /// A comparison of an open scalar with a known one.
    fn limit(&self, [lesser, greater]: [Sum; 2]) -> Option<Limit> {
        let side = |open: Sum, known: Sum, is_high: bool| {
            let (scalar, key) = (self.open(open)?, self.known(known.plus(-open.offset))?);
            Some(Limit {
                scalar,
                is_high,
                key,
            })
        };
        side(lesser, greater, true).or_else(|| side(greater, lesser, false))
    }

    /// Finds a scalar that the latest two instructions put between two that the rule is given.
    fn note_between(&mut self) {
        let is_given = |register: &Register| register.0 < self.bindings.registers;
        if let [.., first, second] = &mut self.ops[..] {
            if let (Op::Order(middle, ..), Op::Order(_, same, _)) = (&*first, &*second)
                && middle == same
            {
                std::mem::swap(first, second);
            }
            if let (Op::Order(least, middle, _), Op::Order(same, greatest, gap)) =
                (&*first, &*second)
                && middle == same
                && is_given(least)
                && is_given(greatest)
            {
                *second = Op::Between(*middle, *greatest, *gap);
            }
        }
    }

    /// Makes each scalar that is not left to a premise, and emits the comparisons of those that wait.
    pub(super) fn make_scalars(&mut self) -> Result<(), Unfit> {
        for var in self.free(true) {
            let is_on_it = |sides: &[Sum; 2]| sides.iter().any(|side| side.var == Some(var));
            let role = self.roles[var.index()];
            if role.is_awaited || (role.premises == 1 && !self.orders.iter().any(is_on_it)) {
                continue;
            }
            let (bounds, home): (Bounds, Place) = (self.bounds(var)?, self.home(var));
            if self.is_independent(var) {
                self.ops.push(Op::Draw(home, bounds));
            } else {
                let register: Register = self.register();
                self.ops.push(Op::Scalar(home, bounds, register));
                self.roles[var.index()].state = Some((Flow::Open, register));
            }
            (self.orders)
                .retain(|sides| !is_on_it(sides) || sides.iter().all(|it| it.var.is_some()));
        }
        for sides @ [lesser, greater] in std::mem::take(&mut self.orders) {
            let op: Option<Op> = self.limit(sides).map(Op::Limit).or_else(|| {
                let scalar: Scalar = self.bindings.scalar_of(lesser.var?)?;
                matches!(scalar, Scalar::Integer { .. }).then_some(())?;
                let gap: u64 = (lesser.offset - greater.offset).try_into().ok()?;
                Some(Op::Order(self.open(lesser)?, self.open(greater)?, gap))
            });
            self.ops.push(op.ok_or(Unfit::IllModed)?);
            self.note_between();
        }
        Ok(())
    }
}
