//! The counter of a recursion, which is drawn before the recursion runs if the rules say anything of its size.

use super::site_at;
use crate::ablation::Heuristic;
use crate::analysis::{Counter, Growth, is_cheap_foot};
use crate::code::{Code, Rest, Slot};
use crate::constraint::{Demand, Domain, Floor, Ticket, Total};
use crate::machine::Machine;
use crate::machine::flow::Flow;
use crate::machine::frame::{Frame, FrameIx, Point};
use crate::machine::job::Turn;
use crate::machine::stack::Work;
use crate::params::{EVEN_TOTAL, LONG_MINIMUM, MOST_LENGTH};
use crate::term::{Cell, TypedTerm};
use crate::types::{Int, TypeIx};

/// Whether the scalars that a length has to keep up with have had their chance of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::machine) enum Floors {
    Due,
    Past,
}

pub(in crate::machine) struct OpenCounter {
    hole: TypedTerm,
    counter: Counter,
    /// They are drawn before it.
    floors: Vec<Floor>,
    has_total: bool,
}

impl Machine {
    /// Whether the goal starts a recursion with counters, in a search that may draw them first.
    #[inline]
    pub(super) fn starts_counting(&self, code: &Code, goal: &Frame) -> bool {
        !code.procedure(goal.relation).recursion.counters.is_empty()
            && self.mode.schedule.counts_first
            && site_at(code, goal.origin).cost.growth != Growth::Recursive
    }

    /// A counter of the goal that is to be drawn, if the goal starts a recursion and no list that it is
    /// given measures it already.
    #[inline]
    pub(in crate::machine) fn open_counter(
        &self,
        code: &Code,
        goal: &Frame,
        floors: Floors,
    ) -> Option<OpenCounter> {
        let recursion = &code.procedure(goal.relation).recursion;
        if !self.starts_counting(code, goal) {
            return None;
        }
        let argument = |position: u32| self.heap.load(goal.slot(Slot::argument(position)));
        let is_whole =
            |&(position, _): &(u32, bool)| self.heap.end_of_list(argument(position)).0 == Cell::NIL;
        let open = recursion.counters.iter().find_map(|&(position, counter)| {
            // The nodes of a tree cost what the elements of a list do.
            let counter: Counter = if recursion.counts_nodes {
                Counter::Length
            } else {
                counter
            };
            let [least, _]: [Int; 2] = self.store.limits_of(&self.heap, argument(position))?;
            (counter == Counter::Amount || is_cheap_foot(least, recursion.end.unwrap_or(least)))
                .then_some(())?;
            let ty: TypeIx = code.program.relations[goal.relation].parameters[position as usize];
            self.if_worth_drawing(code, (argument(position), ty), counter, floors)
        });
        let counts_only_some =
            || !recursion.counting.is_empty() && code.procedure(goal.relation).may_linger();
        open.filter(|_| !recursion.lists.iter().any(is_whole) || counts_only_some())
    }

    /// Any other counter is left to its recursion.
    fn if_worth_drawing(
        &self,
        code: &Code,
        hole: TypedTerm,
        counter: Counter,
        floors: Floors,
    ) -> Option<OpenCounter> {
        let domain: &Domain = self.store.domain_of(&self.heap, hole.0)?;
        let mut demand: Demand = match counter {
            _ if domain.has_stated_maximum() => Demand::default(),
            Counter::Length if !Heuristic::Demands.is_on() => Demand::default(),
            Counter::Length => self.store.demand_on(&self.heap, &code.sums, hole.0),
            // A total is left to its recursion, once it is known what it has to reach.
            Counter::Amount if floors == Floors::Due => {
                let floors: Vec<Floor> =
                    (self.store.demand_on(&self.heap, &code.sums, hole.0)).floors;
                return (!floors.is_empty()).then_some(OpenCounter {
                    hole,
                    counter,
                    floors,
                    has_total: false,
                });
            }
            _ => return None,
        };
        let total: Option<Total> = demand.total.filter(|_| domain.width() <= MOST_LENGTH);
        if floors == Floors::Past || total.is_some() {
            demand.floors.clear();
        }
        let is_sized: bool =
            domain.has_stated_maximum() || total.is_some() || domain.limits[0] > LONG_MINIMUM;
        (is_sized || demand.is_multiple || !demand.floors.is_empty()).then_some(OpenCounter {
            hole,
            // What it leaves of an exact total goes to the others, so the last would else have nearly all.
            counter: if total == Some(Total::Exactly) && domain.width() <= EVEN_TOTAL {
                Counter::Factor
            } else {
                counter
            },
            floors: demand.floors,
            has_total: total.is_some(),
        })
    }

    /// Lets a postponed premise lead, once its counter has a value.
    pub(in crate::machine) fn count_and_lead(
        &mut self,
        code: &Code,
        ticket: Ticket,
        (like, resume): (FrameIx, Point),
        rest: Rest,
        floors: Floors,
    ) -> Flow<Point> {
        let goal: Option<Frame> = self.jobs.get(ticket).goal();
        let Some(open) = goal.and_then(|goal| self.open_counter(code, &goal, floors)) else {
            return self.lead(code, ticket, (like, resume), rest);
        };
        if !open.floors.is_empty() {
            let next: Point = self.hold_until(ticket, Turn::Floored, (like, resume));
            return Ok(self.label_floors(open.floors, (open.hole.1, open.counter), next));
        }
        let next: Point = self.hold_until(ticket, Turn::Counted, (like, resume));
        if open.has_total {
            let stated: Option<()> =
                (self.store).state_limits(&mut self.heap, &code.sums, open.hole.0);
            self.checked(stated)?;
        }
        self.label_counter(code, open.hole, open.counter, next)
    }

    /// Where a goal that is to lead comes up again. Its own waking meanwhile would let it follow.
    pub(super) fn hold_until(
        &mut self,
        ticket: Ticket,
        turn: Turn,
        place: (FrameIx, Point),
    ) -> Point {
        let next: Point = self.next_turn(ticket, turn, place);
        self.jobs.hold(&mut self.heap, ticket);
        next
    }

    /// Where a goal comes up again. What is drawn on the way there follows the goal's advice.
    pub(super) fn next_turn(
        &mut self,
        ticket: Ticket,
        turn: Turn,
        (like, resume): (FrameIx, Point),
    ) -> Point {
        let next: Point = self.stack.helper(Work::Job(ticket, turn), like, resume);
        self.stack[next.frame].advice = self.jobs.get(ticket).advice;
        next
    }
}
