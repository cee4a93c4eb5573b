//! The registers of the running routine. Their number is fixed, so that using one needs no check.

use super::pile::Pile;
use crate::modes::{Move, Operand, Place, Register, WINDOW};
use crate::term::Addr;

pub(super) struct Window<'a>(&'a mut [i64; WINDOW]);

impl<'a> Window<'a> {
    /// The window that starts at `base` among the registers of all routines under way.
    #[inline(always)]
    pub(super) fn at(registers: &'a mut [i64], base: usize) -> Self {
        match registers[base..].first_chunk_mut() {
            Some(window) => Self(window),
            None => unreachable!("a call makes room for its window"),
        }
    }

    /// The same for a premise, which may need more registers.
    #[inline(always)]
    pub(super) fn grown_at(registers: &'a mut Pile<i64>, base: usize) -> Self {
        while base + WINDOW > registers.items.len() {
            registers.grow(0);
        }
        Self::at(&mut registers.items, base)
    }

    /// For a call that is not inlined, which would otherwise force this window into memory.
    #[inline(always)]
    pub(super) fn lend(&mut self) -> Window<'_> {
        Window(self.0)
    }

    #[inline(always)]
    pub(super) fn get(&self, register: Register) -> i64 {
        self.0[register.0 as usize % WINDOW]
    }

    #[inline(always)]
    pub(super) fn set(&mut self, register: Register, value: i64) {
        self.0[register.0 as usize % WINDOW] = value;
    }

    #[inline(always)]
    pub(super) fn address(&self, place: &Place) -> Addr {
        Addr(self.get(place.register).wrapping_add(place.offset) as u32)
    }

    #[inline(always)]
    pub(super) fn value(&self, operand: &Operand) -> i128 {
        match operand.register {
            Register::ZERO => operand.offset,
            register => self.get(register) as i128 + operand.offset,
        }
    }

    #[inline(always)]
    pub(super) fn pass(&mut self, mut moves: &[Move]) {
        while let [Move { from, mask, to }, rest @ ..] = moves {
            self.set(*to, (self.get(from.register) & *mask) + from.offset);
            moves = rest;
        }
    }
}
