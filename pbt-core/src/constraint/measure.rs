//! Ties a length to a list as the list grows, whichever goal builds it.
//!
//! It only prunes. A goal after it makes what is left of the list, and has the last word.

use super::domain::{HIGH, LOW, Operand};
use super::store::{Constraint, Event, Store};
use crate::lean::Each;
use crate::term::{Cell, Heap, Tag};
use crate::types::{Int, Scalar};

const USIZE: Scalar = Scalar::Integer {
    signed: false,
    bits: usize::BITS as u8,
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Measure {
    /// What has not been counted yet.
    rest: Cell,
    length: Cell,
    /// The least and the most that the other cells add up to.
    counted: [u32; 2],
    in_bytes: bool,
}

impl Measure {
    pub(crate) fn new(list: Cell, length: Cell, in_bytes: bool) -> Self {
        Self {
            rest: list,
            length,
            counted: [0; 2],
            in_bytes,
        }
    }
}

impl Store {
    pub(super) fn measure(&mut self, heap: &mut Heap, mut measure: Measure) -> Option<()> {
        measure.rest = heap.resolve(measure.rest);
        while measure.rest.is(Tag::Node) && measure.rest != Cell::NIL {
            heap.tick(1);
            let known = heap.int_value(heap.arg(measure.rest, 0));
            let widths: [u32; 2] = match known.and_then(|key| char::from_u32(key.as_u32())) {
                _ if !measure.in_bytes => [1; 2],
                Some(character) => [character.len_utf8() as u32; 2],
                None => [1, 4],
            };
            measure.counted = [LOW, HIGH].each(|side| measure.counted[side] + widths[side]);
            measure.rest = heap.resolve_arg(measure.rest, 1);
        }
        let length: Operand = self.operand(heap, measure.length, USIZE)?;
        self.narrow(heap, length, LOW, Int::from(measure.counted[LOW]), false)?;
        match measure.rest {
            Cell::NIL => self.narrow(heap, length, HIGH, Int::from(measure.counted[HIGH]), false),
            rest if rest.is(Tag::Ref) => match self.same_length(heap, &measure) {
                Some(other) => heap.unify(measure.length, other).then_some(()),
                None => self.suspend(heap, Constraint::Measure(measure), &[rest]),
            },
            _ => Some(()),
        }
    }

    /// How many cells a list that ends in this variable has still to get, if a known length says.
    pub(crate) fn cells_due(&self, heap: &Heap, rest: Cell) -> Option<u32> {
        let mut listeners = self.listeners(Self::watch_of(heap, rest)?, Event::Bound);
        listeners.find_map(|index| match self.entries[index].constraint {
            Constraint::Measure(measure) if !(measure.in_bytes || self.entries[index].retired) => {
                let length: u32 = heap
                    .int_value(heap.deref(measure.length))?
                    .try_into()
                    .ok()?;
                length.checked_sub(measure.counted[LOW])
            }
            _ => None,
        })
    }

    /// The length of a measure that already waits at the same place. With one variable for both,
    /// a length is drawn by all that is said of it.
    fn same_length(&self, heap: &Heap, own: &Measure) -> Option<Cell> {
        (own.counted[LOW] == own.counted[HIGH]).then_some(())?;
        let listeners = self.listeners(Self::watch_of(heap, own.rest)?, Event::Bound);
        let mut waiting = listeners
            .map(|it| &self.entries[it])
            .filter(|it| !it.retired);
        waiting.find_map(|entry| match entry.constraint {
            Constraint::Measure(other)
                if (other.counted, other.in_bytes) == (own.counted, own.in_bytes) =>
            {
                Some(other.length)
            }
            _ => None,
        })
    }
}
