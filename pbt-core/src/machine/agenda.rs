//! Goals on one value, run together.
//!
//! This is the Andorra principle, applied to contended bodies. A goal that only one rule fits runs
//! at once. One that has a choice about a value which is not built yet goes on the body's *agenda*,
//! and waits for that value. When the body has met all its goals, it lets the oldest that is left
//! *lead*: make its choices. Each constructor that the leader puts in place wakes the *followers*,
//! which take their own steps, or object, before the leader goes on.
//!
//! Every goal is still proved once, by its own rules, so the guesses made here can only leave proofs out.

mod counter;
mod measure;
mod need;
mod setting;
mod table;

pub(super) use self::counter::Floors;
use self::need::Wait;
use super::Machine;
use super::flow::Flow;
use super::frame::{Frame, FrameIx, Kind, Phase, Point};
use super::job::{AgendaIx, Job, Postponed};
use super::stack::Work;
use super::strategy::Subgoal;
use crate::code::{Code, Op, Rest, Routine, Site, Slot};
use crate::constraint::Ticket;
use crate::lean::Each;
use crate::params::AGENDA_LOOKS;
use crate::rules::RelIx;
use crate::term::{Addr, Cell, Tag};
use crate::types::TypeIx;

/// Of the goals that wait for one value, the greatest leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Priority {
    /// It looks for a place in the value, which is fair only once all of that is there.
    Walker,
    /// It does not recurse.
    Chooser,
    Builder,
    /// It goes on with a recursion that has led so far, or it needs hypotheses to follow.
    Leader,
    /// It has a stated length or total to cover.
    Counted,
}

impl Machine {
    /// Pushes the frame in which a contended body of `owner` runs.
    pub(super) fn open_agenda(&mut self, owner: FrameIx) -> FrameIx {
        let agenda: AgendaIx = self.jobs.open_agenda(&mut self.heap);
        let own: FrameIx = FrameIx::new(self.stack.frames().len());
        let [origin, resume]: [Point; 2] = [owner, own].each(|frame| Point {
            pc: Routine::Drain.pc(),
            frame,
        });
        self.stack.push(Frame {
            resume,
            origin,
            agenda: Some(agenda),
            kind: Kind::Body,
            ..self.stack[owner]
        })
    }

    /// Goes on with the latest goal if it can, and else takes its frame back and lets it wait.
    /// `ticket` is its job if it has waited before.
    pub(super) fn offer_or_postpone(&mut self, code: &Code, ticket: Option<Ticket>) -> Flow<Point> {
        let goal: Frame = *self.stack.top();
        let start: usize = self.list_candidates(code);
        let earlier: Option<Priority> = ticket.map(|it| self.priority(it));
        let wait: Wait = self.wait_of(code, &goal, &self.stack.candidates[start..], earlier);
        let priority: Priority = match wait {
            Wait::Nothing => {
                ticket.inspect(|&ticket| self.jobs.start(&mut self.heap, ticket));
                return self.choose_candidate(code, start);
            }
            Wait::Variables(priority, _) => priority,
            Wait::EndOfList(_) => Priority::Walker,
        };
        self.confine_to_table(code, &goal, start)?;
        self.stack.candidates.truncate(start);
        let before: FrameIx = FrameIx(self.stack.latest().0 - 1);
        self.stack.unwind(before);
        let what: Postponed = Postponed::Goal {
            relation: goal.relation,
            base: goal.base,
            priority,
        };
        if let (None, Some(_), Wait::Variables(_, awaited)) = (ticket, goal.agenda, &wait) {
            self.share_measure(code, &goal, awaited)?;
        }
        let ticket: Ticket = ticket.unwrap_or_else(|| {
            (self.jobs).add(
                &mut self.heap,
                what,
                (goal.origin, goal.advice),
                goal.agenda,
            )
        });
        if goal.agenda.is_none() {
            return self.set_and_lead(
                code,
                ticket,
                (goal.origin.frame, goal.resume),
                Rest::NONE,
                None,
            );
        }
        match wait {
            Wait::Variables(_, mut variables) => {
                // A column in which all the rows of a table agree has its value by now.
                variables.retain(|&it| self.heap.deref(it) == it);
                self.store
                    .wake_when_bound(&mut self.heap, &variables, ticket)
            }
            Wait::EndOfList(rest) => self.store.wake_when_ended(&mut self.heap, rest, ticket),
            Wait::Nothing => {}
        }
        self.wake(code, goal.resume)
    }

    /// The frame of a postponed goal that runs now, amid the work of `like`.
    fn resumed_frame(&mut self, code: &Code, job: &Job, like: FrameIx, resume: Point) -> Frame {
        let Postponed::Goal { relation, base, .. } = job.what else {
            unreachable!("only an atom has a frame to resume");
        };
        // Matching a head writes to the slots, and backtracking does not restore the old ones.
        let context: Cell = self.heap.raw(base + Slot::CONTEXT.0);
        let base: Addr = self.lay_out(
            code.procedure(relation),
            context,
            base + Slot::argument(0).0,
        );
        Frame {
            resume,
            origin: job.origin,
            base,
            relation,
            reserve: self.stack[like].reserve,
            advice: job.advice,
            agenda: job.agenda,
            kind: Kind::Goal,
            phase: Phase::Certified,
            ..self.stack[job.origin.frame]
        }
    }

    /// Looks again at a goal that has been woken.
    fn reconsider(
        &mut self,
        code: &Code,
        ticket: Ticket,
        like: FrameIx,
        resume: Point,
    ) -> Flow<Point> {
        let job: Job = *self.jobs.get(ticket);
        let frame: Frame = self.resumed_frame(code, &job, like, resume);
        self.push_goal(code, frame)?;
        self.offer_or_postpone(code, Some(ticket))
    }

    /// Runs the next job of the body whose frame `at` is in, and comes back for more.
    pub(super) fn drain_body(&mut self, code: &Code, at: Point, rest: Rest) -> Flow<Point> {
        let frame: Frame = self.stack[at.frame];
        let Some(agenda) = frame.agenda else {
            return Ok(at.next());
        };
        // After each backtrack, thousands of nested bodies may have to be left again.
        self.heap.tick(1);
        match self.jobs.next(&mut self.heap, agenda) {
            Some(oldest) => {
                let ticket: Ticket = self.any_table_like(code, oldest)?;
                if self.store.has_ready() {
                    return self.wake(code, at);
                }
                self.take_up(code, at, ticket, rest)
            }
            None => Ok(Point {
                pc: at.pc.next(),
                frame: frame.origin.frame,
            }),
        }
    }

    pub(super) fn take_up(
        &mut self,
        code: &Code,
        at: Point,
        ticket: Ticket,
        rest: Rest,
    ) -> Flow<Point> {
        let job: Job = *self.jobs.get(ticket);
        let (leader, followers): (Ticket, Vec<Ticket>) = match job.what {
            Postponed::Test(_) => {
                self.jobs.unlist(&mut self.heap, ticket);
                return Ok(self.stack.helper(Work::EarlyTest(ticket), at.frame, at));
            }
            Postponed::Any => (ticket, Vec::new()),
            Postponed::Goal { relation, base, .. } => {
                let variables: Vec<Cell> = self.open_parts(code, relation, base);
                let mut rivals: Vec<Ticket> = self.waiting_for(&variables);
                rivals.extend(self.counting(code, job.agenda, &variables));
                rivals.retain(|&rival| rival != ticket);
                rivals.insert(0, ticket);
                let leader: Ticket = self.best_of(&rivals).unwrap_or(ticket);
                match (self.builder_of_context(code, leader))
                    .or_else(|| self.table_of_measures(code, leader))
                {
                    Some(builder) => (builder, Vec::new()),
                    None => (leader, rivals),
                }
            }
        };
        let others = job
            .agenda
            .into_iter()
            .flat_map(|agenda| self.jobs.listed(&self.heap, agenda));
        let rest: Rest = (others.take(AGENDA_LOOKS))
            .filter(|other| *other != leader && !followers.contains(other))
            .fold(rest, |rest, other| {
                rest.with(site_at(code, self.jobs.get(other).origin).cost)
            });
        self.set_and_lead(code, leader, (at.frame, at), rest, None)
    }

    /// A goal with a length to cover, of a list that goes on with one of these variables. If some of
    /// that list is there, the goal waits only for its counter.
    fn counting(
        &mut self,
        code: &Code,
        agenda: Option<AgendaIx>,
        variables: &[Cell],
    ) -> Option<Ticket> {
        let listed = self.jobs.listed(&self.heap, agenda?).take(AGENDA_LOOKS);
        let counted: Vec<Ticket> = listed
            .filter(|&it| self.priority(it) == Priority::Counted)
            .collect();
        counted
            .into_iter()
            .find(|&ticket| match self.jobs.get(ticket).what {
                Postponed::Goal { relation, base, .. } => {
                    (self.open_parts(code, relation, base).iter())
                        .any(|part| part.is(Tag::Ref) && variables.contains(part))
                }
                _ => false,
            })
    }

    /// A goal that waits to build what the recursion of `leader` hands to each of its steps. It goes
    /// first, or the first step would decide that value, as `|i| i < xs.len()` would a length.
    fn builder_of_context(&mut self, code: &Code, leader: Ticket) -> Option<Ticket> {
        let Postponed::Goal { relation, base, .. } = self.jobs.get(leader).what else {
            return None;
        };
        let mut variables: Vec<Cell> = Vec::new();
        for &position in &code.procedure(relation).recursion.contexts {
            let context: Cell = self.heap.load(base + Slot::argument(position).0);
            let ty: TypeIx = code.program.relations[relation].parameters[position as usize];
            (self.heap).visit_near_top(code, (context, ty), &mut |variable| {
                variables.push(variable)
            });
        }
        let mut builders: Vec<Ticket> = self.waiting_for(&variables);
        builders.retain(|&other| other != leader && self.priority(other) >= Priority::Builder);
        let builder: Ticket = self.best_of(&builders)?;
        let is_counted = |ticket: Ticket| self.priority(ticket) == Priority::Counted;
        (is_counted(builder) || !is_counted(leader)).then_some(builder)
    }

    fn priority(&self, ticket: Ticket) -> Priority {
        match self.jobs.get(ticket).what {
            Postponed::Goal { priority, .. } => priority,
            Postponed::Test(_) | Postponed::Any => Priority::Walker,
        }
    }

    /// The variables that a goal would have to bind: the tops of the arguments that it inspects or
    /// counts, and the open ends of those that it recurses on.
    fn open_parts(&mut self, code: &Code, relation: RelIx, base: Addr) -> Vec<Cell> {
        let recursion = &code.procedure(relation).recursion;
        let counters = recursion.counters.iter().map(|(position, _)| position);
        let mut variables: Vec<Cell> = Vec::new();
        for &position in recursion.inspected.iter().chain(counters) {
            let term: Cell = self.heap.load(base + Slot::argument(position).0);
            if recursion.lists.iter().any(|&(list, _)| list == position) {
                variables.push(self.heap.end_of_list(term).0);
            } else if recursion.subjects.contains(&position) {
                variables.extend(self.heap.variables_in(term));
            } else {
                variables.push(self.heap.head(term));
            }
        }
        variables
    }

    /// The postponed goals that wait for any of these terms.
    pub(super) fn waiting_for(&self, variables: &[Cell]) -> Vec<Ticket> {
        let all = variables
            .iter()
            .flat_map(|&variable| self.store.tickets_on(&self.heap, variable));
        all.filter(|&ticket| !self.jobs.has_started(&self.heap, ticket))
            .collect()
    }

    /// The goal of the highest priority, and of those the first. Between builders of one body the
    /// strategy decides, so that the order in which they are written does not.
    pub(super) fn best_of(&mut self, rivals: &[Ticket]) -> Option<Ticket> {
        let standing = |&ticket: &Ticket| (self.priority(ticket), self.jobs.get(ticket).agenda);
        let first: Ticket = *rivals.iter().rev().max_by_key(|&rival| standing(rival).0)?;
        if standing(&first).0 != Priority::Builder {
            return Some(first);
        }
        let mut equals: Vec<Ticket> = rivals.to_vec();
        equals.retain(|rival| standing(rival) == standing(&first));
        Some(equals[self.strategy.choose(equals.len())])
    }

    pub(super) fn lead(
        &mut self,
        code: &Code,
        ticket: Ticket,
        (like, resume): (FrameIx, Point),
        rest: Rest,
    ) -> Flow<Point> {
        let mut job: Job = *self.jobs.get(ticket);
        self.jobs.start(&mut self.heap, ticket);
        let site: Site = Site {
            rest,
            ..site_at(code, job.origin)
        };
        job.advice = self.advise(code, job.advice, Subgoal::Resumed { site: &site });
        if let Postponed::Any = job.what {
            let like: Frame = Frame {
                resume,
                reserve: self.stack[like].reserve,
                advice: job.advice,
                ..self.stack[job.origin.frame]
            };
            return self.fill_term(code, job.origin, like);
        }
        let frame: Frame = self.resumed_frame(code, &job, like, resume);
        self.prove(
            code,
            Frame {
                agenda: None,
                ..frame
            },
        )
    }
}

fn site_at(code: &Code, origin: Point) -> Site {
    match code.instructions[origin.pc].op {
        Op::Call(_, _, site) | Op::CallTerm(_, _, site) | Op::Fill { site, .. } => site,
        _ => Site::FREE,
    }
}
