//! Finding the range that a Rust test leaves each scalar, to draw from it as if the rules had stated it.
//!
//! A walk is too slow to cross a wide range, and a test of a maximum refuses too little to start one.

use super::{Verdict, Walker};
use crate::code::{Code, Slot, Test};
use crate::constraint::{Domain, Ticket};
use crate::machine::flow::Flow;
use crate::machine::frame::Point;
use crate::machine::job::Job;
use crate::machine::strategy::{Draw, Occasion, Request};
use crate::machine::wait::test_at;
use crate::machine::{Locals, Machine};
use crate::params::LEAST_GAUGED_WIDTH;
use crate::term::Tag;
use crate::types::Int;

/// The least and the greatest value of a scalar that a test accepts, unless its domain ends there.
pub(super) type Edges = [Option<Int>; 2];

impl Machine {
    /// Of each scalar in turn, while the others keep their values.
    fn find_edges(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        walker: &mut Walker<'_>,
    ) -> Flow<Vec<Edges>> {
        let mut all: Vec<Edges> = vec![[None; 2]; walker.holes.len()];
        for (at, &(hole, ty)) in walker.holes.iter().enumerate() {
            for (side, end) in self.domain(code, hole, ty).limits.into_iter().enumerate() {
                let from: Int = walker.keys[at];
                let verdict: Verdict = self.go(code, locals, walker, (at, end), true)?;
                let edge: Int = std::mem::replace(&mut walker.keys[at], from);
                all[at][side] = (edge != end && verdict != Verdict::Unknown).then_some(edge);
            }
        }
        Ok(all)
    }

    pub(super) fn draw_within_edges(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        walker: &mut Walker<'_>,
    ) -> Flow<()> {
        let Job { origin, advice, .. } = *self.jobs.get(walker.ticket);
        let all: Vec<Edges> = match self.camps.edges.get(&origin.pc) {
            Some(known) if known.len() == walker.holes.len() => known.clone(),
            _ => {
                let found: Vec<Edges> = self.find_edges(code, locals, walker)?;
                self.camps.edges.insert(origin.pc, found.clone());
                found
            }
        };
        for (at, (&(hole, ty), &[least, greatest])) in walker.holes.iter().zip(&all).enumerate() {
            let mut domain: Domain = self.domain(code, hole, ty);
            let [low, high]: [Int; 2] = domain.limits;
            domain.limits = [
                least.map_or(low, |it| it.max(low)),
                greatest.map_or(high, |it| it.min(high)),
            ];
            // A test of an unsigned number need not say that it starts at zero.
            domain.confined[0] |= least.is_some() || low == 0;
            domain.confined[1] |= greatest.is_some();
            if domain.limits == [low, high]
                || domain.limits[1] - domain.limits[0] < LEAST_GAUGED_WIDTH
            {
                continue;
            }
            let request: Request<'_> = Request {
                neighbours: self.store.neighbours(&self.heap, &code.sums, hole),
                hole,
                domain: &domain,
                tried: 0,
                occasion: Occasion::Test(&[], advice),
            };
            if let Draw::Value(key) = self.strategy.value(request) {
                self.go(code, locals, walker, (at, key), false)?;
            }
        }
        Ok(())
    }

    /// Whether it is Rust code with a result to match, and so may limit its scalars.
    pub(in crate::machine) fn may_be_gauged(&self, code: &Code, ticket: Ticket) -> bool {
        let origin: Point = self.jobs.get(ticket).origin;
        let result = |slot: Slot| self.heap.load(self.stack[origin.frame].slot(slot));
        self.mode.schedule.gauges_tests
            && matches!(*test_at(code, origin.pc).1, Test::Rust(_, slot) if !result(slot).is(Tag::Ref))
    }
}
