//! Goals that have been met but not yet run, and the agendas that they stand on.

use std::num::NonZeroU32;

use super::Locals;
use super::Machine;
use super::agenda::{Floors, Priority};
use super::context::Context;
use super::flow::Flow;
use super::frame::{Frame, Phase, Point};
use super::stack::Work;
use super::strategy::Advice;
use crate::code::{Code, Rest};
use crate::constraint::Ticket;
use crate::lean;
use crate::params::MOST_SHUFFLED_TABLES;
use crate::rules::RelIx;
use crate::term::{Addr, Heap, TrailedList, TrailedNumber};

#[derive(Clone, Copy, Debug)]
pub(super) enum Postponed {
    /// A `not`, a Rust block, or the sorting of a set.
    Test(Context),
    /// An atom, whose context and arguments lie in the slots at `base`.
    Goal {
        relation: RelIx,
        base: Addr,
        priority: Priority,
    },
    Any,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Job {
    pub(super) what: Postponed,
    /// Its instruction, and the frame of its rule.
    pub(super) origin: Point,
    pub(super) advice: Advice,
    pub(super) agenda: Option<AgendaIx>,
    state: TrailedNumber,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Listed,
    /// It has left its agenda, but still waits for its inputs.
    Unlisted,
    /// It is about to lead, so nothing wakes it.
    Held,
    Started,
}

impl Job {
    /// Enough of a frame to read its arguments by, if it is an atom.
    pub(super) fn goal(&self) -> Option<Frame> {
        let Postponed::Goal { relation, base, .. } = self.what else {
            return None;
        };
        Some(Frame {
            origin: self.origin,
            base,
            relation,
            ..Frame::default()
        })
    }
}

/// Why a job comes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Turn {
    /// Something that it waited for has been bound.
    Woken,
    /// The constructors of its settings have been chosen.
    Shaped,
    /// Their scalars have had their chance of a value.
    Set,
    /// The floors of its counter have had their chance of a value.
    Floored,
    /// Its counter has had its chance of a value.
    Counted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct AgendaIx(NonZeroU32);

/// The jobs that one body has postponed, in the order met.
#[derive(Clone, Copy, Debug)]
struct Agenda {
    listed: TrailedNumber,
    /// No job before this one is listed.
    first: TrailedNumber,
    /// How many more may be taken out of turn.
    picks: TrailedNumber,
}

pub(super) struct Jobs {
    jobs: TrailedList<Job>,
    agendas: TrailedList<Agenda>,
    /// The agenda on which `any` and side conditions wait, or zero.
    last: TrailedNumber,
    /// How many tests have not started.
    tests: TrailedNumber,
}

impl Jobs {
    pub(super) fn new(heap: &mut Heap) -> Self {
        Self {
            jobs: TrailedList::new(heap),
            agendas: TrailedList::new(heap),
            last: TrailedNumber::new(heap, 0),
            tests: TrailedNumber::new(heap, 0),
        }
    }

    pub(super) fn open_agenda(&mut self, heap: &mut Heap) -> AgendaIx {
        let first: u32 = self.jobs.items(heap).len() as u32;
        let agenda: Agenda = Agenda {
            listed: TrailedNumber::new(heap, 0),
            first: TrailedNumber::new(heap, first),
            picks: TrailedNumber::new(heap, MOST_SHUFFLED_TABLES),
        };
        AgendaIx(NonZeroU32::MIN.saturating_add(self.agendas.extend(heap, [agenda])))
    }

    pub(super) fn open_last_agenda(&mut self, heap: &mut Heap) {
        let agenda: AgendaIx = self.open_agenda(heap);
        self.last.set(heap, agenda.0.get());
    }

    pub(super) fn last_agenda(&self, heap: &Heap) -> Option<AgendaIx> {
        NonZeroU32::new(self.last.get(heap)).map(AgendaIx)
    }

    /// From here on, `any` runs where it stands.
    pub(super) fn close_last_agenda(&mut self, heap: &mut Heap) {
        self.last.set(heap, 0);
    }

    fn agenda(&self, agenda: AgendaIx) -> Agenda {
        *self.agendas.at(agenda.0.get() - 1)
    }

    pub(super) fn add(
        &mut self,
        heap: &mut Heap,
        what: Postponed,
        (origin, advice): (Point, Advice),
        agenda: Option<AgendaIx>,
    ) -> Ticket {
        if let Some(Agenda { listed, .. }) = agenda.map(|agenda| self.agenda(agenda)) {
            listed.set(heap, listed.get(heap) + 1);
        }
        if let Postponed::Test(_) = what {
            self.tests.set(heap, self.tests.get(heap) + 1);
        }
        let job: Job = Job {
            what,
            origin,
            advice,
            agenda,
            state: TrailedNumber::new(heap, State::Listed as u32),
        };
        Ticket(self.jobs.extend(heap, [job]))
    }

    #[inline]
    pub(super) fn get(&self, ticket: Ticket) -> &Job {
        self.jobs.at(ticket.0)
    }

    #[inline]
    fn is_test(&self, ticket: Ticket) -> bool {
        matches!(self.get(ticket).what, Postponed::Test(_))
    }

    /// Whether it has started, or is about to.
    #[inline]
    pub(super) fn has_started(&self, heap: &Heap, ticket: Ticket) -> bool {
        self.get(ticket).state.get(heap) >= State::Held as u32
    }

    pub(super) fn unlist(&self, heap: &mut Heap, ticket: Ticket) {
        self.advance(heap, ticket, State::Unlisted);
    }

    pub(super) fn hold(&self, heap: &mut Heap, ticket: Ticket) {
        self.advance(heap, ticket, State::Held);
    }

    pub(super) fn waiting_tests(&self, heap: &Heap) -> u32 {
        self.tests.get(heap)
    }

    pub(super) fn start(&self, heap: &mut Heap, ticket: Ticket) {
        if self.is_test(ticket) && !self.has_started(heap, ticket) {
            self.tests.set(heap, self.tests.get(heap) - 1);
        }
        self.advance(heap, ticket, State::Started);
    }

    fn advance(&self, heap: &mut Heap, ticket: Ticket, state: State) {
        let job: &Job = self.get(ticket);
        if let (Some(agenda), true) = (job.agenda, job.state.get(heap) == State::Listed as u32) {
            let listed: TrailedNumber = self.agenda(agenda).listed;
            listed.set(heap, listed.get(heap) - 1);
        }
        job.state.set(heap, state as u32);
    }

    /// The jobs on an agenda, the oldest first.
    pub(super) fn listed<'a>(
        &'a self,
        heap: &'a Heap,
        agenda: AgendaIx,
    ) -> impl Iterator<Item = Ticket> + 'a {
        let Agenda { listed, first, .. } = self.agenda(agenda);
        let later = (first.get(heap)..self.jobs.items(heap).len() as u32).map(Ticket);
        let is_listed = move |&ticket: &Ticket| {
            let job: &Job = self.get(ticket);
            job.agenda == Some(agenda) && job.state.get(heap) == State::Listed as u32
        };
        later.filter(is_listed).take(listed.get(heap) as usize)
    }

    /// The oldest job on an agenda.
    pub(super) fn next(&self, heap: &mut Heap, agenda: AgendaIx) -> Option<Ticket> {
        let ticket: Ticket = self.listed(heap, agenda).next()?;
        self.agenda(agenda).first.set(heap, ticket.0);
        Some(ticket)
    }

    /// Whether one more job of the agenda may be taken out of turn, which this counts.
    pub(super) fn may_pick(&self, heap: &mut Heap, agenda: AgendaIx) -> bool {
        let picks: TrailedNumber = self.agenda(agenda).picks;
        let left: Option<u32> = picks.get(heap).checked_sub(1);
        left.inspect(|&left| picks.set(heap, left)).is_some()
    }

    pub(super) fn bytes(&self, heap: &Heap) -> usize {
        self.jobs.bytes(heap)
    }
}

impl Machine {
    /// Puts the jobs that have been woken before `next`. Goals come first, since Rust code may
    /// count on the premises beside it.
    pub(super) fn schedule_woken(&mut self, mut next: Point) -> Point {
        let mut ready: Vec<Ticket> = self.store.take_ready();
        if ready.len() > 1 && self.jobs.waiting_tests(&self.heap) > 1 {
            // An `if` may guard a later one. The sort is stable, so goals keep their order.
            lean::sort_by_key(&mut ready, |&it| self.jobs.is_test(it).then_some(it.0));
        }
        for tests in [true, false] {
            for &ticket in ready.iter().rev() {
                let is_test: bool = self.jobs.is_test(ticket);
                if is_test == tests && !self.jobs.has_started(&self.heap, ticket) {
                    next = self
                        .stack
                        .helper(Work::Job(ticket, Turn::Woken), next.frame, next);
                    if is_test {
                        self.stack[next.frame].phase = Phase::Free;
                    }
                }
            }
        }
        ready.clear();
        self.store.recycle_ready(ready);
        next
    }

    pub(super) fn run_job(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        at: Point,
        ticket: Ticket,
        turn: Turn,
    ) -> Flow<Point> {
        let Frame { resume, .. } = self.stack[at.frame];
        if turn == Turn::Woken && self.jobs.has_started(&self.heap, ticket) {
            return Ok(resume);
        }
        match (self.jobs.get(ticket).what, turn) {
            (Postponed::Test(context), _) => self.run_test(code, locals, at, ticket, context),
            (_, Turn::Woken) => self.set_and_follow(code, ticket, at.frame, resume),
            (_, Turn::Shaped) => {
                self.set_and_lead(code, ticket, (at.frame, resume), Rest::NONE, Some(turn))
            }
            (_, Turn::Set) => {
                self.count_and_lead(code, ticket, (at.frame, resume), Rest::NONE, Floors::Due)
            }
            (_, Turn::Floored) => {
                self.count_and_lead(code, ticket, (at.frame, resume), Rest::NONE, Floors::Past)
            }
            (_, Turn::Counted) => self.lead(code, ticket, (at.frame, resume), Rest::NONE),
        }
    }
}
