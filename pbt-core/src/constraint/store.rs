//! The records of the constraint store, and how they are undone.

use std::collections::VecDeque;

use super::domain::Domain;
use super::measure::Measure;
use super::order::Order;
use super::precede::Layout;
use super::propagate::Urgency;
use super::sample::Graph;
use super::sightings::{ListPlace, Sightings};
use super::structural::Keys;
use super::sum::{SumIx, SumScratch};
use crate::error::Error;
use crate::index::index_type;
use crate::term::{Addr, Cell, Heap, WatchIx};
use crate::types::{Int, TypeIx, Types};

/// Elimination builds and combines a sorted map for each constraint.
const ELIMINATION_TICKS: u64 = 64;

index_type!(pub(crate) ConstraintIx for Entry);

index_type!(
    /// A list of constraints. Zero is the empty one.
    pub(super) LinkIx for Link
);

index_type!(
    /// The machine's number for a job that waits here.
    pub(crate) Ticket
);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Constraint {
    Order(Order),
    /// A polynomial over the rule variables at this address.
    Sum(SumIx, Addr),
    Differ(Cell, Cell, TypeIx),
    /// An equation outside the pattern fragment.
    Equal(Cell, Cell),
    /// The keys of `list` rise, starting above `previous`, which is the last of so many.
    Ascending {
        previous: Option<(Cell, u32)>,
        list: Cell,
        keys: Keys,
    },
    /// The first compound key comes before the second.
    Precedes(Cell, Cell, TypeIx),
    /// The elements of a list, of type `ty`, all differ. Those before `rest`, which is at `place`, are seen to already.
    /// A goal after it makes the rest, so it need never be decided.
    Distinct {
        place: ListPlace,
        rest: Cell,
        ty: TypeIx,
    },
    /// The element at `place` differs from all the others of its list.
    Unique {
        place: ListPlace,
        element: Cell,
        ty: TypeIx,
    },
    /// It need never be decided.
    Measure(Measure),
    /// A list of terms that must be ground before the job runs.
    Wait(Cell, Ticket),
    /// A job to wake when one of its variables is bound. It need never be woken.
    UntilBound(Ticket),
    /// A job to wake when this rest of a list has an end. It need never be woken.
    UntilEnded(Cell, Ticket),
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) constraint: Constraint,
    /// Replaced by what came of it. Numeric constraints never are.
    pub(super) retired: bool,
    pub(super) queued: bool,
    /// The propagation in which `visits` was counted.
    pub(super) round: u32,
    pub(super) visits: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) constraint: ConstraintIx,
    pub(super) next: LinkIx,
}

/// The change of a variable that a constraint cares about. Binding it is all three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    LowRises,
    HighFalls,
    Bound,
}

pub(super) const EVENTS: [Event; 3] = [Event::LowRises, Event::HighFalls, Event::Bound];

#[derive(Clone, Debug, Default)]
pub(super) struct Watch {
    pub(super) variable: Addr,
    pub(super) domain: Option<Domain>,
    /// The width of the domain when its constraints last heard of it.
    pub(super) announced: u128,
    /// Indexed by [`Event`].
    pub(super) listeners: [LinkIx; 3],
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Watched,
    Posted,
    Sighted,
    Retired(ConstraintIx),
    Linked(WatchIx, Event),
    GainedDomain(WatchIx),
    Bound {
        watch: WatchIx,
        side: usize,
        limit: Int,
        confined: bool,
        announced: u128,
    },
}

/// How much the store held at some moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extent {
    pub(crate) watches: u32,
    pub(crate) constraints: u32,
}

/// The constraints that wait, and the domains of the variables that they watch.
#[derive(Debug)]
pub(crate) struct Store {
    pub(super) layouts: Vec<Layout>,
    pub(super) watches: Vec<Watch>,
    pub(super) links: Vec<Link>,
    pub(super) entries: Vec<Entry>,
    pub(super) log: Vec<Change>,
    pub(super) queue: VecDeque<ConstraintIx>,
    pub(super) urgency: Urgency,
    /// Lazy narrowings wait for [`Store::tighten`], however much they take off a domain.
    pub(crate) defers_narrowings: bool,
    pub(super) round: u32,
    /// Some narrowing was kept from the constraints that it concerns.
    pub(super) stale: bool,
    /// The last [`Store::check`] failed, so the choices before it are worth another.
    pub(super) was_refuted: bool,
    pub(super) scratch: SumScratch,
    pub(super) graph: Graph,
    pub(super) sightings: Sightings,
    /// The jobs that have been woken.
    pub(super) ready: Vec<Ticket>,
    /// An equation has been left waiting.
    pub(super) has_delayed: bool,
    pub(super) error: Option<Error>,
}

impl Store {
    pub(crate) fn new(types: &Types) -> Self {
        let unused: Link = Link {
            constraint: ConstraintIx::default(),
            next: LinkIx::default(),
        };
        Self {
            layouts: Layout::of_all(types),
            watches: vec![Watch::default()],
            links: vec![unused],
            entries: Vec::new(),
            log: Vec::new(),
            queue: VecDeque::new(),
            urgency: Urgency::Lazy,
            defers_narrowings: false,
            round: 0,
            stale: false,
            was_refuted: false,
            scratch: SumScratch::default(),
            graph: Graph::default(),
            sightings: Sightings::default(),
            ready: Vec::new(),
            has_delayed: false,
            error: None,
        }
    }

    #[inline]
    pub(crate) fn extent(&self) -> Extent {
        Extent {
            watches: self.watches.len() as u32 - 1,
            constraints: self.entries.len() as u32,
        }
    }

    /// Undoes what the heap's last undo left behind.
    #[inline(always)]
    pub(crate) fn follow(&mut self, heap: &Heap) {
        if self.log.len() > heap.outside_changes() {
            self.undo_to(heap.outside_changes());
        }
    }

    #[inline(never)]
    fn undo_to(&mut self, length: usize) {
        self.drop_pending();
        for change in self.log.drain(length..).rev() {
            match change {
                Change::Watched => self.watches.truncate(self.watches.len() - 1),
                Change::Posted => self.entries.truncate(self.entries.len() - 1),
                Change::Sighted => self.sightings.pop(),
                Change::Retired(constraint) => self.entries[constraint].retired = false,
                Change::GainedDomain(watch) => self.watches[watch.index()].domain = None,
                Change::Linked(watch, event) => {
                    let next: Option<LinkIx> = self.links.pop().map(|link| link.next);
                    self.watches[watch.index()].listeners[event as usize] =
                        next.unwrap_or_default();
                }
                Change::Bound {
                    watch,
                    side,
                    limit,
                    confined,
                    announced,
                } => {
                    let watch: &mut Watch = &mut self.watches[watch.index()];
                    watch.announced = announced;
                    if let Some(domain) = &mut watch.domain {
                        (domain.limits[side], domain.confined[side]) = (limit, confined);
                    }
                }
            }
        }
        self.stale &= !self.entries.is_empty();
        self.was_refuted &= !self.entries.is_empty();
    }

    /// Whether nothing has happened since the last propagation.
    #[inline]
    pub(crate) fn is_quiet(&self, heap: &Heap) -> bool {
        self.log.len() == heap.outside_changes() && self.ready.is_empty()
    }

    /// Drops what a failed call left half done, and gives its error if it had one.
    pub(crate) fn abandon(&mut self) -> Option<Error> {
        self.drop_pending();
        self.error.take()
    }

    #[inline]
    pub(crate) fn has_ready(&self) -> bool {
        !self.ready.is_empty()
    }

    pub(crate) fn take_ready(&mut self) -> Vec<Ticket> {
        std::mem::take(&mut self.ready)
    }

    /// Takes back an empty list from [`Store::take_ready`], to save its allocation.
    pub(crate) fn recycle_ready(&mut self, empty: Vec<Ticket>) {
        self.ready = empty;
    }

    /// Whether an equation has been left waiting since this was last asked.
    #[inline]
    pub(crate) fn take_delayed(&mut self) -> bool {
        std::mem::take(&mut self.has_delayed)
    }

    #[inline]
    pub(crate) fn was_refuted(&self) -> bool {
        self.was_refuted
    }

    /// What handing the whole store to elimination costs on the heap's meter.
    pub(crate) fn elimination_ticks(&self) -> u64 {
        self.entries.len() as u64 * ELIMINATION_TICKS
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.watches.as_slice())
            + size_of_val(self.links.as_slice())
            + size_of_val(self.entries.as_slice())
            + size_of_val(self.log.as_slice())
            + self.sightings.bytes()
    }

    pub(crate) fn has_listeners(&self, heap: &Heap, term: Cell) -> bool {
        Self::watch_of(heap, term)
            .is_some_and(|watch| self.watches[watch.index()].listeners != [LinkIx::default(); 3])
    }

    /// The postponed goals that a dereferenced term would wake, if it is an unbound variable.
    pub(crate) fn tickets_on(&self, heap: &Heap, term: Cell) -> impl Iterator<Item = Ticket> + '_ {
        let listeners = (Self::watch_of(heap, term).into_iter())
            .flat_map(|watch| self.listeners(watch, Event::Bound));
        listeners.filter_map(|index| match self.entries[index].constraint {
            Constraint::UntilBound(ticket) | Constraint::UntilEnded(_, ticket) => {
                (!self.entries[index].retired).then_some(ticket)
            }
            _ => None,
        })
    }

    pub(super) fn drop_pending(&mut self) {
        while let Some(constraint) = self.queue.pop_front() {
            self.entries[constraint].queued = false;
        }
        self.ready.clear();
        self.urgency = Urgency::Lazy;
    }

    /// The record of an unbound variable, made if it has none.
    #[inline]
    pub(super) fn watch(&mut self, heap: &mut Heap, variable: Cell) -> WatchIx {
        let cell: Cell = heap.raw(variable.addr());
        cell.watch().unwrap_or_else(|| {
            let watch: WatchIx = WatchIx::new(self.watches.len());
            self.watches.push(Watch {
                variable: variable.addr(),
                ..Watch::default()
            });
            self.log.push(Change::Watched);
            heap.assign(variable.addr(), cell.watched_by(watch));
            watch
        })
    }

    #[inline]
    pub(super) fn add(&mut self, constraint: Constraint) -> ConstraintIx {
        self.entries.push(Entry {
            constraint,
            retired: false,
            queued: false,
            round: 0,
            visits: 0,
        });
        self.log.push(Change::Posted);
        ConstraintIx::new(self.entries.len() - 1)
    }

    #[inline]
    pub(super) fn listen(&mut self, watch: WatchIx, event: Event, constraint: ConstraintIx) {
        let first: &mut LinkIx = &mut self.watches[watch.index()].listeners[event as usize];
        self.links.push(Link {
            constraint,
            next: *first,
        });
        *first = LinkIx::new(self.links.len() - 1);
        self.log.push(Change::Linked(watch, event));
    }

    pub(super) fn listeners(
        &self,
        watch: WatchIx,
        event: Event,
    ) -> impl Iterator<Item = ConstraintIx> + '_ {
        let mut next: LinkIx = self.watches[watch.index()].listeners[event as usize];
        std::iter::from_fn(move || {
            let link: Link = (next != LinkIx::default()).then(|| self.links[next])?;
            next = link.next;
            Some(link.constraint)
        })
    }

    /// Whether any constraint mentions the variable.
    pub(super) fn is_constrained(&self, watch: WatchIx) -> bool {
        self.watches[watch.index()].listeners != [LinkIx::default(); 3]
    }

    /// Whether a dereferenced term is an unbound variable that a numeric constraint mentions.
    pub(crate) fn is_compared(&self, heap: &Heap, term: Cell) -> bool {
        Self::watch_of(heap, term).is_some_and(|watch| {
            self.watches[watch.index()].listeners[..Event::Bound as usize] != [LinkIx::default(); 2]
        })
    }

    /// Whether all that waits for a dereferenced variable are tests and `!=`s.
    pub(crate) fn is_only_vetoed(&self, heap: &Heap, term: Cell) -> bool {
        Self::watch_of(heap, term).is_none_or(|watch| {
            (self.listeners(watch, Event::Bound)).all(|it| {
                matches!(
                    self.entries[it].constraint,
                    Constraint::Wait(..) | Constraint::Differ(..)
                )
            })
        })
    }

    /// The variable of the watch that follows the first `count`.
    pub(crate) fn watched_variable(&self, count: u32) -> Cell {
        Cell::reference(self.watches[count as usize + 1].variable)
    }

    /// The constraints after the first `count` that still wait for a term, not for a number.
    pub(crate) fn waiting(&self, count: u32) -> impl Iterator<Item = Constraint> + '_ {
        self.entries[count as usize..]
            .iter()
            .filter(|entry| !entry.retired)
            .filter_map(|entry| match entry.constraint {
                Constraint::Order(_)
                | Constraint::Sum(..)
                | Constraint::UntilBound(_)
                | Constraint::Distinct { .. }
                | Constraint::Measure(_)
                | Constraint::UntilEnded(..) => None,
                constraint => Some(constraint),
            })
    }
}
