//! The scalars of a rule: tests of those that are known, and limits on those that are not.

use super::Emitter;
use crate::analysis::{Counter, Recursion};
use crate::modes::terms::{Sum, Term, Unfit, Var, possible, well_moded};
use crate::modes::unfold::{Callee, Item, Premise};
use crate::modes::{Bounds, Flow, Limit, MOST_KNOWN, Op, Operand, Place, Register, Test};
use crate::types::{Int, Interval, Scalar};

impl Emitter<'_, '_> {
    /// The arguments that fix how long a premise's recursion is.
    pub(super) fn counters(&self, premise: &Premise<'_>) -> Result<Vec<Sum>, Unfit> {
        let Callee::Relation(relation) = premise.callee else {
            return Ok(Vec::new());
        };
        let counters = &self.body.code.procedure(relation).recursion.counters;
        let argument = |&(at, counter): &(u32, Counter)| match self
            .bindings
            .resolve(&premise.arguments[at as usize].0)
        {
            Term::Scalar(sum) if counter == Counter::Length => Ok(sum),
            _ => Err(Unfit::IllModed),
        };
        counters.iter().map(argument).collect()
    }

    /// The length of a list that a premise goes through to its end, if the rule spells that list out.
    pub(super) fn spelled_length(&self, premise: &Premise<'_>) -> Option<Sum> {
        let Callee::Relation(relation) = premise.callee else {
            return None;
        };
        let recursion: &Recursion = &self.body.code.procedure(relation).recursion;
        let cells = |&(at, _): &(u32, bool)| {
            let (mut list, mut count): (Term, i128) = (premise.arguments[at as usize].0.clone(), 0);
            while let Ok(Term::Node(_, mut fields)) = self.bindings.open(&list) {
                let Some(rest) = fields.pop() else {
                    return Some(Sum::constant(count));
                };
                (list, count) = (rest, count + 1);
            }
            None
        };
        (recursion.is_linear && !recursion.may_stop_early)
            .then(|| recursion.lists.iter().find_map(cells))?
    }

    /// A length gets its value before all else, as it does in the machine.
    pub(super) fn draw_counters(&mut self) -> Result<(), Unfit> {
        for item in &self.body.items {
            let Item::Premise(premise) = item else {
                continue;
            };
            for sum in self.counters(premise)? {
                let Some(var) = sum.var.filter(|_| self.known(sum).is_none()) else {
                    continue;
                };
                let Bounds { within, confined } = self.bounds(var)?;
                let is_free: bool = self.roles[var.index()].state.is_none();
                let is_near: bool = within.key(within.low).abs() <= MOST_KNOWN;
                well_moded(is_free && confined[1] && is_near)?;
                let register: Register = self.register();
                self.ops.push(Op::Counter(within, register));
                self.roles[var.index()].state = Some((Flow::Known, register));
            }
        }
        Ok(())
    }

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

    /// Emits the tests that need no open scalar of the rule's own.
    pub(super) fn test_known(&mut self) -> Result<(), Unfit> {
        for (sum, scalar) in self.bindings.typed.iter().copied() {
            self.test_type(self.bindings.resolve_sum(sum), scalar)?;
        }
        for sides in &self.body.differences {
            let sides: [Sum; 2] = sides.map(|side| self.bindings.resolve_sum(side));
            match sides.map(|side| self.known(side)) {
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
        Ok(())
    }

    fn test_type(&mut self, sum: Sum, scalar: Scalar) -> Result<(), Unfit> {
        let Some(own) = sum.var.and_then(|var| self.bindings.scalar_of(var)) else {
            return possible(scalar.contains(sum.offset.into()));
        };
        if own == scalar && sum.offset == 0 {
            return Ok(());
        }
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
        if low + sum.offset < least {
            self.test(Test::AtMost(constant(least), value), [sum; 2]);
        }
        if high + sum.offset > greatest {
            self.test(Test::AtMost(value, constant(greatest)), [sum; 2]);
        }
        Ok(())
    }

    /// A test of the arguments alone is a guard.
    fn test(&mut self, test: Test, sides: [Sum; 2]) {
        let is_given = |side: &Sum| side.var.is_none_or(|it| self.bindings.flow(it).is_some());
        if !sides.iter().all(is_given) {
            self.ops.push(Op::Test(test));
        } else if !self.guards.contains(&test) {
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

    /// Makes each scalar that is not left to a premise, and emits the comparisons of those that wait.
    pub(super) fn make_scalars(&mut self) -> Result<(), Unfit> {
        for var in self.free(true) {
            let is_on_it = |sides: &[Sum; 2]| sides.iter().any(|side| side.var == Some(var));
            if self.roles[var.index()].premises == 1 && !self.orders.iter().any(is_on_it) {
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
        }
        Ok(())
    }
}
