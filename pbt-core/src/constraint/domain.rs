//! The values that a scalar variable may still take.

use super::propagate::Urgency;
use super::store::{Change, Event, Store, Watch};
use crate::error::{Error, ErrorKind};
use crate::term::{Cell, Heap, Tag, WatchIx};
use crate::types::{Int, Interval, Ordinal, SURROGATES, Scalar};

pub(super) const LOW: usize = 0;
pub(super) const HIGH: usize = 1;

/// Below this width every narrowing is passed on at once.
const NARROW: u128 = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Domain {
    pub(crate) scalar: Scalar,
    /// The least and greatest keys.
    pub(crate) limits: [Int; 2],
    /// Whether the rules bound each side, and not just the type.
    pub(crate) confined: [bool; 2],
}

impl Domain {
    #[inline]
    pub(crate) fn of_type(scalar: Scalar) -> Self {
        Self {
            scalar,
            limits: scalar.range().into(),
            confined: [scalar == Scalar::Bool; 2],
        }
    }

    /// Whether the rules bound it on both sides.
    pub(crate) fn is_stated(&self) -> bool {
        self.confined == [true; 2]
    }

    pub(crate) fn has_stated_maximum(&self) -> bool {
        self.confined[HIGH]
    }

    pub(crate) fn simplest(&self) -> Option<Int> {
        (0..)
            .map_while(|skipped| self.scalar.nth_simplest(self.limits, skipped))
            .find(|&key| self.contains(key))
    }

    #[inline]
    pub(crate) fn interval(&self) -> Interval {
        let zero: Ordinal = self.scalar.zero();
        Interval {
            scalar: self.scalar,
            zero,
            low: self.limits[LOW].as_u128().wrapping_add(zero),
            high: self.limits[HIGH].as_u128().wrapping_add(zero),
            is_stated: self.is_stated(),
        }
    }

    /// The number of keys, less one.
    #[inline]
    pub(crate) fn width(&self) -> u128 {
        self.limits[HIGH]
            .as_u128()
            .wrapping_sub(self.limits[LOW].as_u128())
    }

    #[inline]
    pub(crate) fn contains(&self, key: Int) -> bool {
        self.limits[LOW] <= key
            && key <= self.limits[HIGH]
            && (self.scalar != Scalar::Char || self.scalar.contains(key))
    }
}

/// Whether a least value has more than doubled. That says much of a total, though it takes no real share off its type.
#[inline]
fn leaps(old: Int, new: Int) -> bool {
    old >= 0 && new - old > old + Int::from(NARROW)
}

/// A scalar term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Known(Int),
    Unknown(WatchIx),
}

impl Store {
    /// Reads a scalar term, giving it a domain if it is unbound and has none.
    #[inline]
    pub(crate) fn operand(
        &mut self,
        heap: &mut Heap,
        term: Cell,
        scalar: Scalar,
    ) -> Option<Operand> {
        let term: Cell = heap.resolve_scalar(term);
        if !term.is(Tag::Ref) {
            return heap
                .int_value(term)
                .map(Operand::Known)
                .or_else(|| self.fresh_constant());
        }
        Some(Operand::Unknown(self.watch_scalar(heap, term, scalar)))
    }

    /// The record of an unbound scalar, which has a domain.
    #[inline]
    pub(super) fn watch_scalar(
        &mut self,
        heap: &mut Heap,
        variable: Cell,
        scalar: Scalar,
    ) -> WatchIx {
        let watch: WatchIx = self.watch(heap, variable);
        let record: &mut Watch = &mut self.watches[watch.index()];
        if record.domain.is_none() {
            record.announced = record.domain.insert(Domain::of_type(scalar)).width();
            self.log.push(Change::GainedDomain(watch));
        }
        watch
    }

    /// Marks a scalar as one that must be given a value, if it is unbound.
    pub(crate) fn give_domain(&mut self, heap: &mut Heap, term: Cell, scalar: Scalar) {
        let term: Cell = heap.resolve_scalar(term);
        if term.is(Tag::Ref) {
            self.operand(heap, term, scalar);
        }
    }

    /// Keeps a scalar within these limits. Propagation must follow.
    pub(crate) fn confine_to(
        &mut self,
        heap: &mut Heap,
        term: Cell,
        scalar: Scalar,
        limits: [Int; 2],
    ) -> Option<()> {
        let whole: [Int; 2] = scalar.range().into();
        for side in [LOW, HIGH] {
            // One end may leave it a single value.
            let operand: Operand = self.operand(heap, term, scalar)?;
            let is_stated: bool = limits[side] != whole[side] || limits[side] == 0;
            self.narrow(heap, operand, side, limits[side], is_stated)?;
        }
        Some(())
    }

    #[cold]
    fn fresh_constant(&mut self) -> Option<Operand> {
        self.give_up("a scalar bound by `forall` has no value to compare or compute with")
    }

    #[cold]
    pub(super) fn give_up<T>(&mut self, reason: &str) -> Option<T> {
        self.error = Some(Error::new(
            ErrorKind::CannotDecide,
            format!("cannot decide: {reason}"),
        ));
        None
    }

    /// The domain of a dereferenced term, if it is an unbound variable that has one.
    #[inline]
    pub(crate) fn domain_of(&self, heap: &Heap, term: Cell) -> Option<&Domain> {
        self.watches[Self::watch_of(heap, term)?.index()]
            .domain
            .as_ref()
    }

    /// The least and the greatest value that a scalar may have, if anything says.
    #[inline]
    pub(crate) fn limits_of(&self, heap: &Heap, term: Cell) -> Option<[Int; 2]> {
        let known: Option<[Int; 2]> = heap.int_value(term).map(|key| [key; 2]);
        known.or_else(|| Some(self.domain_of(heap, term)?.limits))
    }

    /// One end of an operand, and whether the rules set it.
    #[inline(always)]
    pub(super) fn limit(&self, operand: Operand, side: usize) -> (Int, bool) {
        match operand {
            Operand::Known(value) => (value, true),
            Operand::Unknown(watch) => match &self.watches[watch.index()].domain {
                Some(domain) => (domain.limits[side], domain.confined[side]),
                None => unreachable!("an unknown operand has a domain"),
            },
        }
    }

    /// Moves one end of an operand inwards to `limit`, if it lies beyond it.
    #[inline(always)]
    pub(super) fn narrow(
        &mut self,
        heap: &mut Heap,
        operand: Operand,
        side: usize,
        limit: Int,
        confined: bool,
    ) -> Option<()> {
        let (old, was_confined): (Int, bool) = self.limit(operand, side);
        let tighter: bool = if side == LOW {
            limit > old
        } else {
            limit < old
        };
        match operand {
            Operand::Known(_) => (!tighter).then_some(()),
            Operand::Unknown(watch) if tighter || (confined && !was_confined) => self.set_limit(
                heap,
                watch,
                side,
                if tighter { limit } else { old },
                confined,
            ),
            Operand::Unknown(_) => Some(()),
        }
    }

    fn set_limit(
        &mut self,
        heap: &mut Heap,
        watch: WatchIx,
        side: usize,
        limit: Int,
        confined: bool,
    ) -> Option<()> {
        let record: &mut Watch = &mut self.watches[watch.index()];
        let domain: &mut Domain = record.domain.as_mut()?;
        // An end is always a value, so that a domain which is not empty has one to draw.
        let limit: Int = match domain.scalar {
            Scalar::Char
                if (Int::from(SURROGATES[LOW])..=Int::from(SURROGATES[HIGH])).contains(&limit) =>
            {
                Int::from([SURROGATES[HIGH] + 1, SURROGATES[LOW] - 1][side])
            }
            _ => limit,
        };
        let old: Int = std::mem::replace(&mut domain.limits[side], limit);
        self.log.push(Change::Bound {
            watch,
            side,
            limit: old,
            confined: domain.confined[side],
            announced: record.announced,
        });
        let newly_confined: bool = confined && !domain.confined[side];
        domain.confined[side] |= confined;
        if domain.limits[LOW] >= domain.limits[HIGH] {
            let only: Int = domain.contains(limit).then_some(limit)?;
            if heap.raw(record.variable).is(Tag::Free) {
                let value: Cell = heap.int(only);
                heap.bind(record.variable, value);
            }
            return Some(());
        }
        // Passing on every small step of a wide domain would make a chain of n comparisons cost n².
        let width: u128 = domain.width();
        let is_marked: bool = width < NARROW
            || width <= record.announced - record.announced / 8
            || (side == LOW && leaps(old, limit));
        let notable: bool = newly_confined || (is_marked && !self.defers_narrowings);
        let tell: bool = match self.urgency {
            Urgency::Eager => true,
            Urgency::Lazy => notable,
            Urgency::Muted => false,
        };
        if tell {
            record.announced = width;
            for event in [Event::LowRises, Event::HighFalls] {
                if self.stale || event as usize == side {
                    self.notify(watch, event);
                }
            }
        } else {
            self.stale = true;
        }
        Some(())
    }
}
