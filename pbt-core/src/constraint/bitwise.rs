//! What no polynomial can say: a power of two, and `&` with a mask that is no constant.

use super::domain::{HIGH, LOW, Operand};
use super::store::Store;
use crate::lean::Each;
use crate::params::TYPES_EXPONENT;
use crate::term::{Addr, Cell, Heap};
use crate::types::{Int, Scalar};

/// The greatest exponent whose power is a scalar.
const TOP_BIT: u32 = 127;

/// A relation between the rule variables at these offsets.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Bitwise {
    Power {
        exponent: u32,
        power: u32,
    },
    /// `block` is the lowest bit that the mask lacks, so `value - result` is a multiple of it.
    And {
        value: u32,
        mask: u32,
        result: u32,
        block: u32,
    },
}

impl Bitwise {
    pub(crate) fn variables(self) -> Vec<u32> {
        match self {
            Self::Power { exponent, power } => vec![exponent, power],
            Self::And {
                value,
                mask,
                result,
                block,
            } => vec![value, mask, result, block],
        }
    }
}

/// How many bits a number has, which is not negative.
fn width(number: Int) -> Int {
    Int::from(Int::BITS - number.leading_zeros())
}

impl Store {
    pub(super) fn revise_bitwise(
        &mut self,
        heap: &mut Heap,
        bitwise: Bitwise,
        base: Addr,
        scalar: Scalar,
    ) -> Option<()> {
        let mut read = |offset: u32| self.operand(heap, Cell::reference(base + offset), scalar);
        match bitwise {
            Bitwise::Power { exponent, power } => {
                let operands: [Operand; 2] = [read(exponent)?, read(power)?];
                self.revise_power(heap, operands)
            }
            Bitwise::And {
                value,
                mask,
                result,
                block,
            } => {
                let operands: [Operand; 4] =
                    [read(value)?, read(mask)?, read(result)?, read(block)?];
                self.revise_and(heap, operands)
            }
        }
    }

    fn revise_power(&mut self, heap: &mut Heap, [exponent, power]: [Operand; 2]) -> Option<()> {
        self.narrow(heap, power, LOW, Int::ONE, false)?;
        let [(low, _), (high, is_confined)] = [LOW, HIGH].each(|side| self.limit(power, side));
        self.narrow(heap, exponent, LOW, width(low - 1), false)?;
        self.narrow(heap, exponent, HIGH, width(high) - 1, is_confined)?;
        [LOW, HIGH].into_iter().try_for_each(|side| {
            let (limit, is_confined): (Int, bool) = self.limit(exponent, side);
            let is_stated: bool =
                is_confined && (limit < TYPES_EXPONENT || self.limit(exponent, LOW).0 == limit);
            self.narrow(heap, power, side, Int::ONE << limit.as_u32(), is_stated)
        })
    }

    fn revise_and(
        &mut self,
        heap: &mut Heap,
        [value, mask, result, block]: [Operand; 4],
    ) -> Option<()> {
        self.narrow(heap, block, LOW, Int::ONE, false)?;
        for operand in [value, mask] {
            if self.limit(operand, LOW).0 >= 0 {
                let (high, is_confined): (Int, bool) = self.limit(operand, HIGH);
                self.narrow(heap, result, LOW, Int::ZERO, is_confined)?;
                self.narrow(heap, result, HIGH, high, is_confined)?;
                self.narrow(heap, operand, LOW, self.limit(result, LOW).0, false)?;
            }
            if let (Some(operand), Some(result)) =
                (self.only_value(operand), self.only_value(result))
            {
                (result & !operand == 0).then_some(())?;
            }
        }
        let Some(mask) = self.only_value(mask) else {
            return Some(());
        };
        self.fix(
            heap,
            block,
            Int::ONE << (!mask).trailing_zeros().min(TOP_BIT),
        )?;
        let (low, high): (Int, Int) = (self.limit(value, LOW).0, self.limit(value, HIGH).0);
        match self.only_value(result) {
            _ if low == high => self.fix(heap, result, low & mask),
            Some(result) if low >= 0 => {
                // The greatest value has every bit that the mask leaves free.
                let free: Int = !mask & ((Int::ONE << width(high).as_u32()) - 1);
                self.narrow(heap, value, HIGH, result | free, false)
            }
            _ => Some(()),
        }
    }

    fn only_value(&self, operand: Operand) -> Option<Int> {
        Some(self.limit(operand, LOW).0).filter(|&low| low == self.limit(operand, HIGH).0)
    }

    fn fix(&mut self, heap: &mut Heap, operand: Operand, value: Int) -> Option<()> {
        self.narrow(heap, operand, LOW, value, true)?;
        self.narrow(heap, operand, HIGH, value, true)
    }
}
