//! The loop that passes changes on.

use super::domain::{Domain, HIGH, LOW, Operand};
use super::store::{Constraint, ConstraintIx, EVENTS, Entry, Event, LinkIx, Store};
use super::sum::Sum;
use crate::params::MOST_DEMAND_LOOKS;
use crate::term::{Cell, Heap, Tag, Wake, WatchIx};

/// Which narrowings are passed on. A variable getting its value always is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Urgency {
    Muted,
    /// Those that take a real share off a domain, or double its least value.
    Lazy,
    Eager,
}

/// A constraint revised this often in one propagation is creeping around a cycle.
const MOST_REVISIONS: u32 = 200;
/// A comparison that is revised this often may lie on a cycle, which is quicker to follow than to creep around.
const SUSPECT_REVISIONS: u32 = 3;
/// What revising a constraint costs on the heap's meter, so that fuel bounds the time of a search.
const SUM_TICKS: u64 = 32;
const OTHER_TICKS: u64 = 4;
/// Two sweeps settle a chain, and four a tree. What is left after that is propagated in full.
const SWEEPS: usize = 4;

impl Store {
    /// Runs what recent bindings and posts have woken. Must follow every change to the store.
    pub(crate) fn propagate(&mut self, heap: &mut Heap, sums: &[Sum]) -> Option<()> {
        self.round = self.round.wrapping_add(1);
        let outcome: Option<()> = self.drain(heap, sums);
        if outcome.is_none() {
            self.drop_pending();
        }
        self.urgency = Urgency::Lazy;
        if self.log.len() != heap.outside_changes() {
            heap.set_outside_changes(self.log.len());
        }
        outcome
    }

    fn drain(&mut self, heap: &mut Heap, sums: &[Sum]) -> Option<()> {
        // Each revision pays for one step of a search for cycles.
        let mut credit: u32 = 0;
        loop {
            while let Some(wake) = heap.woken.pop() {
                match wake {
                    Wake::Bound(watch) => self.variable_bound(heap, watch)?,
                    Wake::Equation(left, right) => self.delay_equation(heap, left, right)?,
                }
            }
            let Some(index) = self.queue.pop_front() else {
                return Some(());
            };
            let entry: &mut Entry = &mut self.entries[index];
            entry.queued = false;
            entry.visits = if entry.round == self.round {
                entry.visits + 1
            } else {
                1
            };
            entry.round = self.round;
            credit += 1;
            let visits: u32 = entry.visits;
            if let (SUSPECT_REVISIONS.., Constraint::Order(order)) = (visits, entry.constraint) {
                (!self.closes_strict_cycle(heap, order, &mut credit)).then_some(())?;
            }
            if visits == MOST_REVISIONS && self.urgency != Urgency::Muted {
                heap.tick(self.elimination_ticks()).then_some(())?;
                self.eliminate(heap, sums)?;
                self.urgency = Urgency::Muted;
            }
            self.revise(heap, sums, index)?;
        }
    }

    #[inline]
    fn revise(&mut self, heap: &mut Heap, sums: &[Sum], index: ConstraintIx) -> Option<()> {
        let ticks: u64 = match self.entries[index].constraint {
            Constraint::Sum(sum, _) if sums[sum.index()].unequal.is_none() => SUM_TICKS,
            _ => OTHER_TICKS,
        };
        heap.tick(ticks).then_some(())?;
        match self.entries[index].constraint {
            Constraint::Order(order) => self.revise_order(heap, order).map(drop),
            Constraint::Sum(sum, base) => {
                self.revise_sum(heap, &sums[sum.index()], base, Some(index))
            }
            _ if self.entries[index].retired => Some(()),
            constraint => self.retry(heap, index, constraint),
        }
    }

    #[inline]
    pub(super) fn notify(&mut self, watch: WatchIx, event: Event) {
        let mut next: LinkIx = self.watches[watch.index()].listeners[event as usize];
        while next != LinkIx::default() {
            let link = self.links[next];
            self.enqueue(link.constraint);
            next = link.next;
        }
    }

    #[inline]
    fn enqueue(&mut self, constraint: ConstraintIx) {
        if !std::mem::replace(&mut self.entries[constraint].queued, true) {
            self.queue.push_back(constraint);
        }
    }

    fn variable_bound(&mut self, heap: &mut Heap, watch: WatchIx) -> Option<()> {
        let record = &self.watches[watch.index()];
        let variable: Cell = Cell::reference(record.variable);
        if let Some(domain) = &record.domain {
            let value: Cell = heap.deref(variable);
            match heap.int_value(value) {
                Some(key) => domain.contains(key).then_some(())?,
                None => self.hand_over(heap, watch, *domain, value)?,
            }
        }
        for event in EVENTS {
            self.notify(watch, event);
        }
        Some(())
    }

    /// Gives the domain and constraints of `watch` to the variable that it was unified with.
    fn hand_over(
        &mut self,
        heap: &mut Heap,
        watch: WatchIx,
        domain: Domain,
        term: Cell,
    ) -> Option<()> {
        let heir: Operand = self.operand(heap, term, domain.scalar)?;
        if let Operand::Unknown(heir) = heir {
            if self.is_constrained(heir) && self.is_constrained(watch) {
                // Two chains of comparisons may have closed into a cycle.
                self.urgency = Urgency::Eager;
            }
            for event in [Event::LowRises, Event::HighFalls] {
                for constraint in self.listeners(watch, event).collect::<Vec<ConstraintIx>>() {
                    self.listen(heir, event, constraint);
                }
            }
        }
        for side in [LOW, HIGH] {
            self.narrow(heap, heir, side, domain.limits[side], domain.confined[side])?;
        }
        Some(())
    }

    /// Catches up on the narrowings that were not passed on, among the constraints after the
    /// first `count`. Sweeping both ways settles a chain in linear time.
    pub(crate) fn tighten(&mut self, heap: &mut Heap, sums: &[Sum], count: u32) -> Option<()> {
        if !self.stale {
            return Some(());
        }
        let constraints: std::ops::Range<usize> = count as usize..self.entries.len();
        let is_numeric = |store: &Self, index: ConstraintIx| {
            matches!(
                store.entries[index].constraint,
                Constraint::Order(_) | Constraint::Sum(..)
            )
        };
        for sweep in 0..SWEEPS {
            let changes: usize = self.log.len();
            for step in 0..constraints.len() {
                let forwards: usize = constraints.start + step;
                let index = ConstraintIx::new(if sweep % 2 == 0 {
                    constraints.end - 1 - step
                } else {
                    forwards
                });
                if is_numeric(self, index) {
                    self.urgency = Urgency::Muted;
                    self.revise(heap, sums, index)?;
                }
            }
            if self.log.len() == changes {
                return self.propagate(heap, sums);
            }
        }
        self.urgency = Urgency::Eager;
        for index in constraints.map(ConstraintIx::new) {
            if is_numeric(self, index) {
                self.enqueue(index);
            }
        }
        self.propagate(heap, sums)
    }

    /// The same for one scalar, from the sums that it stands in.
    pub(crate) fn tighten_one(
        &mut self,
        heap: &mut Heap,
        sums: &[Sum],
        scalar: Cell,
    ) -> Option<()> {
        let watch: Option<WatchIx> = Self::watch_of(heap, scalar).filter(|_| self.stale);
        let listeners = watch
            .into_iter()
            .flat_map(|it| self.listeners(it, Event::LowRises));
        for index in Vec::from_iter(listeners.take(MOST_DEMAND_LOOKS)) {
            if let Constraint::Sum(..) = self.entries[index].constraint {
                self.enqueue(index);
            }
        }
        self.propagate(heap, sums)
    }

    /// The watch of a dereferenced term, if it is an unbound variable that has one.
    pub(super) fn watch_of(heap: &Heap, term: Cell) -> Option<WatchIx> {
        term.is(Tag::Ref).then(|| heap.raw(term.addr()).watch())?
    }
}
