//! Tables: goals that choose a scalar among some that are listed, in facts or in a finished list.
//!
//! Many of them may wait at once, one for each element of a sorted list or each part of a total. Were they
//! to choose in turn, knowing nothing of each other, the first few would use up the range or the total.

use super::{Priority, site_at};
use crate::ablation::Heuristic;
use crate::analysis::{Growth, Recursion};
use crate::code::{Code, Procedure, Slot};
use crate::constraint::Ticket;
use crate::machine::Machine;
use crate::machine::flow::Flow;
use crate::machine::frame::{Frame, Point};
use crate::machine::job::Job;
use crate::machine::strategy::Candidate;
use crate::rules::Relation;
use crate::term::{Cell, Tag};
use crate::types::{Hull, Scalar, hull_of};

impl Machine {
    /// Constructive disjunction: confines each open integer of a table that is about to wait to the hull of
    /// what its candidates allow. The constraints on that integer then know what to expect.
    pub(super) fn confine_to_table(&mut self, code: &Code, goal: &Frame, start: usize) -> Flow<()> {
        let procedure: &Procedure = code.procedure(goal.relation);
        if !(self.mode.schedule.is_random && is_table(procedure)) {
            return Ok(());
        }
        let relation: &Relation = &code.program.relations[goal.relation];
        for (at, &ty) in (0..).zip(&relation.parameters) {
            let argument: Cell = self.heap.load(goal.slot(Slot::argument(at)));
            let Some(scalar @ Scalar::Integer { .. }) = code.program.types.scalar(ty) else {
                continue;
            };
            let of_rule = |candidate: &Candidate| {
                let ranges = &procedure.clauses[candidate.taken.number()?].ranges;
                ranges.iter().find(|it| it.0 == at).map(|it| it.1)
            };
            let hull: Option<Hull> = match procedure.recursion.is_recursive {
                _ if !argument.is(Tag::Ref) => None,
                true => self.hull_of_list(&procedure.recursion, goal, at),
                false => hull_of(self.stack.candidates[start..].iter().map(of_rule)),
            };
            if let Some(hull) = hull {
                let confined: Option<()> =
                    (self.store).confine_to(&mut self.heap, argument, scalar, hull);
                self.checked(confined)?;
            }
        }
        Ok(())
    }

    /// Of the elements among which a walk looks for this argument, if the list is there and they are known.
    fn hull_of_list(&self, recursion: &Recursion, goal: &Frame, at: u32) -> Option<Hull> {
        (recursion.sought.iter()).find(|it| it.argument == at && it.path == [0])?;
        let mut rest: Cell = (self.heap).load(goal.slot(Slot::argument(recursion.lists[0].0)));
        let elements = std::iter::from_fn(|| match rest {
            Cell::NIL => None,
            cell if cell.is(Tag::Node) => {
                rest = self.heap.arg(cell, 1);
                Some(
                    self.heap
                        .int_value(self.heap.arg(cell, 0))
                        .map(|it| [it; 2]),
                )
            }
            _ => Some(None),
        });
        hull_of(elements)
    }

    /// The job to take up in place of the oldest. If that is a table whose scalar is compared, it is any of
    /// those that wait at the same place in the rules.
    pub(super) fn any_table_like(&mut self, code: &Code, ticket: Ticket) -> Flow<Ticket> {
        let job: Job = *self.jobs.get(ticket);
        let (Some(goal), Some(agenda)) = (job.goal(), job.agenda) else {
            return Ok(ticket);
        };
        let procedure: &Procedure = code.procedure(goal.relation);
        let is_compared = |at: u32| {
            let argument: Cell = self.heap.load(goal.slot(Slot::argument(at)));
            self.store.is_compared(&self.heap, argument)
                && (self.store.domain_of(&self.heap, argument)).is_some_and(|it| it.is_stated())
        };
        if !(self.mode.schedule.is_random
            && is_table(procedure)
            && (0..procedure.arity).any(is_compared)
            && self.jobs.may_pick(&mut self.heap, agenda))
        {
            return Ok(ticket);
        }
        let mut alike: Vec<Ticket> = Vec::new();
        for other in self.jobs.listed(&self.heap, agenda) {
            let origin: Point = self.jobs.get(other).origin;
            if origin.pc == job.origin.pc {
                alike.push(other);
            } else if site_at(code, origin).cost.growth == Growth::Recursive
                && self.priority(other) >= Priority::Builder
            {
                // Until its list has ended, a total says nothing of the parts.
                return Ok(other);
            }
        }
        if alike.len() < 2 {
            return Ok(ticket);
        }
        let before: u64 = self.fuel_burnt();
        let tightened: Option<()> = self.store.tighten(&mut self.heap, &code.sums, 0);
        self.checked(tightened)?;
        // The choice itself will run along the constraints once more. Each node of a tree that runs away would ask that too.
        if !self.budget.is_on_credit() {
            self.credit_progress(2 * (self.fuel_burnt() - before));
        }
        Ok(alike[self.strategy.choose(alike.len())])
    }
}

/// Only the library's walks are known to go through the list that they are given, and no other.
fn is_table(procedure: &Procedure) -> bool {
    let recursion: &Recursion = &procedure.recursion;
    (!recursion.is_recursive || (procedure.library.is_some() && !recursion.sought.is_empty()))
        && Heuristic::Tables.is_on()
}
