//! The lengths and heights of a rule's premises. One with a stated range is drawn before all else, as
//! it is in the machine. Any other is left to the first premise that has it.

use super::Emitter;
use crate::analysis::{Allowance, Counter, Recursion, is_cheap_foot};
use crate::constraint::is_floor;
use crate::modes::terms::{Sum, Term, Unfit, Var, well_moded};
use crate::modes::unfold::{Callee, Item, Premise};
use crate::modes::{Bounds, Flow, MOST_KNOWN, MOST_MOVE, Op, Operand, Place, Register, Source};
use crate::types::{Int, Interval, Scalar, TypeIx};

/// A counter that a premise works out.
pub(super) struct Awaited {
    pub(super) sum: Sum,
    /// Where the premise leaves it.
    pub(super) cell: Place,
    /// Of the premise's argument.
    pub(super) ty: TypeIx,
}

impl Emitter<'_, '_> {
    /// The arguments that a premise's recursion counts.
    fn counters(&self, premise: &Premise<'_>) -> Result<Vec<(Sum, Counter)>, Unfit> {
        let Callee::Relation(relation) = premise.callee else {
            return Ok(Vec::new());
        };
        let mut counters: Vec<(Sum, Counter)> = Vec::new();
        for &(at, counter) in &self.body.code.procedure(relation).recursion.counters {
            match self.bindings.resolve(&premise.arguments[at as usize].0) {
                Term::Scalar(sum) if counter != Counter::Amount => counters.push((sum, counter)),
                _ => return Err(Unfit::IllModed),
            }
        }
        Ok(counters)
    }

    /// What is known of how long a premise's recursion is.
    pub(super) fn lengths(&self, premise: &Premise<'_>) -> Result<Vec<Operand>, Unfit> {
        let mut lengths: Vec<Operand> = Vec::new();
        for (sum, counter) in self.counters(premise)? {
            lengths.extend(self.known(sum).filter(|_| counter == Counter::Length));
        }
        lengths.extend(self.list_length(premise).and_then(|it| self.known(it)));
        Ok(lengths)
    }

    pub(super) fn allowance(&self, premise: &Premise<'_>) -> Option<(Allowance, Operand)> {
        let Callee::Relation(relation) = premise.callee else {
            return None;
        };
        let allowance: Allowance = self.body.code.procedure(relation).recursion.allowance?;
        match self
            .bindings
            .resolve(&premise.arguments[allowance.at as usize].0)
        {
            Term::Scalar(sum) => Some((allowance, self.known(sum)?)),
            _ => None,
        }
    }

    /// The length of a list that a premise goes through to its end, if the rule says it.
    fn list_length(&self, premise: &Premise<'_>) -> Option<Sum> {
        let Callee::Relation(relation) = premise.callee else {
            return None;
        };
        let recursion: &Recursion = &self.body.code.procedure(relation).recursion;
        let cells = |&(at, _): &(u32, bool)| {
            let (mut list, mut count): (Term, i128) = (premise.arguments[at as usize].0.clone(), 0);
            loop {
                match self.bindings.open(&list).ok()? {
                    Term::Node(_, mut fields) => match fields.pop() {
                        Some(rest) => (list, count) = (rest, count + 1),
                        None => return Some(Sum::constant(count)),
                    },
                    Term::Var(rest) => return Some(self.length_of(rest)?.plus(count)),
                    Term::Scalar(_) | Term::Constant(_) => return None,
                }
            }
        };
        (recursion.is_linear && !recursion.may_stop_early)
            .then(|| recursion.lists.iter().find_map(cells))?
    }

    /// Of a list that is still to be made.
    pub(super) fn length_of(&self, list: Var) -> Option<Sum> {
        Some(
            self.bindings
                .resolve_sum(self.bindings.variables[list].length?),
        )
    }

    pub(super) fn draw_counters(&mut self) -> Result<(), Unfit> {
        for item in &self.body.items {
            match item {
                Item::Premise(premise) => {
                    for (sum, counter) in self.counters(premise)? {
                        self.require_cheap_foot(premise, sum)?;
                        self.draw_counter(sum, counter, true)?;
                    }
                }
                Item::Skeleton(list) => {
                    if let Some(length) = self.length_of(*list) {
                        self.draw_counter(length, Counter::Length, false)?;
                    }
                }
                Item::Use(_) | Item::Note(..) => {}
            }
        }
        Ok(())
    }

    /// See [`is_cheap_foot`].
    fn require_cheap_foot(&self, premise: &Premise<'_>, sum: Sum) -> Result<(), Unfit> {
        let (Callee::Relation(relation), Some(var)) = (premise.callee, sum.var) else {
            return Ok(());
        };
        if self.roles[var.index()].state.is_some() {
            return Ok(());
        }
        let mut end: Int = self
            .body
            .code
            .procedure(relation)
            .recursion
            .end
            .unwrap_or_default();
        for (other, _) in self.counters(premise)? {
            end = end.max(Int::from(other.offset) * Int::from(other.var.is_none()));
        }
        let Bounds { within, confined } = self.counter_bounds(var)?;
        well_moded(!confined[1] || is_cheap_foot(within.key(within.low), end))
    }

    /// Its own bounds, within those of the scalars that it must not pass. A limit that the rule does
    /// not state is left to the machine to cover.
    fn counter_bounds(&self, var: Var) -> Result<Bounds, Unfit> {
        let mut bounds: Bounds = self.bounds(var)?;
        let mut is_below_unknown: bool = false;
        let has_floor: bool = self.has_floor(var)?;
        for &[lesser, greater] in &self.orders {
            let Some(above) = greater.var.filter(|_| lesser.var == Some(var)) else {
                continue;
            };
            let Bounds { within, confined } = self.bounds(above)?;
            let top: Int = within.key(within.high) + Int::from(greater.offset - lesser.offset);
            let own: &mut Interval = &mut bounds.within;
            if confined[1] && (own.key(own.low)..own.key(own.high)).contains(&top) {
                (own.high, bounds.confined[1]) = (own.ordinal(top.as_i128()), true);
            }
            is_below_unknown |= above != var;
        }
        let is_own: bool = self.roles[var.index()].state.is_none();
        well_moded(bounds.confined[1] || !(has_floor || (is_own && is_below_unknown)))?;
        Ok(bounds)
    }

    /// Whether a floor lies under it, or under a chain of scalars that have no maximum of their own.
    fn has_floor(&self, var: Var) -> Result<bool, Unfit> {
        let (mut chain, mut next): (Vec<Var>, usize) = (vec![var], 0);
        while let Some(&above) = chain.get(next) {
            next += 1;
            for &[lesser, greater] in &self.orders {
                let is_below = |_: &Var| greater.var == Some(above) && self.known(lesser).is_none();
                let Some(below) = lesser.var.filter(is_below) else {
                    continue;
                };
                let Bounds { within, confined } = self.bounds(below)?;
                if confined[1] && is_floor(within.key(within.high)) {
                    return Ok(true);
                } else if !(confined[1] || chain.contains(&below)) {
                    chain.push(below);
                }
            }
        }
        Ok(false)
    }

    fn draw_counter(&mut self, sum: Sum, counter: Counter, may_wait: bool) -> Result<(), Unfit> {
        let Some(var) = sum.var.filter(|_| self.known(sum).is_none()) else {
            return Ok(());
        };
        // The keys of a `char` have a gap.
        well_moded(self.bindings.scalar_of(var) != Some(Scalar::Char))?;
        let (bounds, register): (Bounds, Register) =
            (self.counter_bounds(var)?, Register(self.registers));
        let is_open =
            |it: Var| it != var && matches!(self.roles[it.index()].state, Some((Flow::Open, _)));
        self.traits.narrows |= (self.orders.iter())
            .any(|[lesser, greater]| lesser.var == Some(var) && greater.var.is_some_and(is_open));
        let op: Op = match self.roles[var.index()].state {
            None if may_wait && !bounds.confined[1] => {
                self.roles[var.index()].is_awaited = true;
                return well_moded(!self.orders.iter().flatten().any(|it| it.var == Some(var)));
            }
            None => {
                well_moded(bounds.within.key(bounds.within.low).abs() <= MOST_KNOWN || !may_wait)?;
                Op::Counter(bounds, counter, register)
            }
            Some((Flow::Open, scalar)) => Op::Force(scalar, counter, register),
            Some(_) => return Err(Unfit::IllModed),
        };
        self.ops.push(op);
        self.roles[var.index()].state = Some((Flow::Known, self.register()));
        Ok(())
    }

    pub(super) fn is_awaited(&self, sum: Sum) -> bool {
        sum.var.is_some_and(|var| {
            let role = &self.roles[var.index()];
            role.is_awaited && role.state.is_none()
        })
    }

    /// Makes a counter known, now that a premise has left its sum with a constant at `cell`.
    pub(super) fn receive(&mut self, Awaited { sum, cell, ty }: Awaited) -> Result<(), Unfit> {
        let (var, register): (Var, Register) = (sum.var.ok_or(Unfit::IllModed)?, self.register());
        well_moded(self.is_awaited(sum) && sum.offset.abs() <= MOST_MOVE)?;
        self.ops.push(Op::Load(cell, -sum.offset as i64, register));
        self.roles[var.index()].state = Some((Flow::Known, register));
        // The premise has kept the sum within its type, which does not keep the variable within its own.
        let scalars = (self.bindings.program.types.scalar(ty)).zip(self.bindings.scalar_of(var));
        let (passed, own): (Scalar, Scalar) = scalars.ok_or(Unfit::IllModed)?;
        self.test_within(sum.plus(-sum.offset), (passed, -sum.offset), own)?;
        self.test_types(&|_, sum| sum.var == Some(var))?;
        for (place, sum) in std::mem::take(&mut self.late) {
            match self.known(sum) {
                Some(value) => self.ops.push(Op::Put(place, Source::Known(value))),
                None => self.late.push((place, sum)),
            }
        }
        Ok(())
    }
}
