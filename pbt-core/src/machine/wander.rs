//! Spreading the values that a Rust test accepts.
//!
//! Drawing again until a test passes gives mostly the values that are drawn most, such as zero. So from
//! there the scalars *wander*: one at a time changes, and keeps its change if the test still passes. This is
//! a Metropolis walk, whose end is spread over all that the test accepts.

mod gauge;

use self::gauge::Edges;
use super::early_test::Redraw;
use super::flow::{Break, Flow, require};
use super::frame::Point;
use super::job::Postponed;
use super::strategy::{Draw, Occasion, Request};
use super::wait::test_at;
use super::{Locals, Machine};
use crate::ablation::Heuristic;
use crate::analysis::Growth;
use crate::code::{Code, Pc, Test};
use crate::constraint::{Domain, Neighbours, Ticket};
use crate::error::ErrorKind;
use crate::lean::SortedMap;
use crate::params::SCOUTING_TRIES;
use crate::term::{Addr, Cell, Mark, Tag, TypedTerm};
use crate::types::{Int, TypeIx};

/// What this attempt has learnt of each test.
#[derive(Debug, Default)]
pub(super) struct Camps {
    /// Where its latest walk ended. The next starts there, since a first value may take long to find.
    keys: SortedMap<Pc, Vec<Int>>,
    edges: SortedMap<Pc, Vec<Edges>>,
}

/// A test with values for its inputs.
struct Walker<'a> {
    ticket: Ticket,
    holes: &'a [TypedTerm],
    keys: Vec<Int>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Accepted,
    Refused,
    /// The test is not to be run alone, or ends in an error, which only its real run may report.
    Unknown,
}

/// Whether all values of the type have one shape.
fn is_record(code: &Code, ty: TypeIx) -> bool {
    code.facts(ty).filler.map_or_else(
        || code.program.types.scalar(ty).is_some(),
        |filler| {
            code.procedure(filler).cost.growth == Growth::Bounded
                && matches!(&code.program.types.constructors(ty)[..], [fields] if fields.iter().all(|&it| is_record(code, it)))
        },
    )
}

impl Machine {
    /// Draws the scalars of a test. If it accepts them they wander, once it has refused others, and may be gauged.
    pub(super) fn wander(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        at: Point,
        (redraw, tries): (Redraw, u32),
    ) -> Flow<Point> {
        let ticket: Ticket = redraw.ticket;
        let holes: Vec<TypedTerm> = self.inputs_of(code, ticket);
        let holes: Vec<TypedTerm> = self.scalars_among(code, holes)?;
        let site: Pc = self.jobs.get(ticket).origin.pc;
        let keys: Vec<Int> = match self.camps.keys.get(&site) {
            Some(keys) if tries == 1 && keys.len() == holes.len() => keys.clone(),
            _ => {
                let mark: Mark = self.heap.mark();
                self.draw_scalars(code, &holes, (ticket, tries), &[])?;
                let key = |&(hole, _): &TypedTerm| self.heap.int_value(self.heap.deref(hole));
                let keys: Option<Vec<Int>> = holes.iter().map(key).collect();
                self.undo(mark);
                keys.ok_or(Break::Fail)?
            }
        };
        let holes: &[TypedTerm] = &holes;
        let mut walker: Walker<'_> = Walker {
            ticket,
            holes,
            keys,
        };
        let verdict: Verdict = match self.verdict(code, locals, &walker)? {
            Verdict::Refused if redraw.is_last(tries) => self.scout(code, locals, &mut walker)?,
            verdict => verdict,
        };
        match verdict {
            Verdict::Refused => return Err(Break::Fail),
            Verdict::Unknown => {}
            Verdict::Accepted => {
                if tries > 0 {
                    self.walk(code, locals, &mut walker)?;
                    (self.camps.keys.entry(site, Vec::new())).clone_from(&walker.keys);
                }
                if self.mode.schedule.gauges_tests {
                    self.draw_within_edges(code, locals, &mut walker)?;
                }
            }
        }
        self.assign_all(code, &walker)?;
        self.await_verdict(code, at.frame, redraw)
    }

    /// Looks far and wide for a first value, if the test reads nothing but its scalars. A date with a year from 1970
    /// to 2100 is one in hundreds, and each of its fields needs a magnitude of its own.
    fn scout(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        walker: &mut Walker<'_>,
    ) -> Flow<Verdict> {
        let reads: Vec<TypedTerm> = self.reads_of(code, walker.ticket);
        if !(reads.iter().all(|it| is_record(code, it.1)) && Heuristic::Scouting.is_on()) {
            return Ok(Verdict::Refused);
        }
        let domains: Vec<Domain> = (walker.holes.iter())
            .map(|&(hole, ty)| self.domain(code, hole, ty))
            .collect();
        let values: u128 = (domains.iter()).fold(1, |all, it| {
            all.saturating_mul(it.width().saturating_add(1))
        });
        for tried in 0..values.min(SCOUTING_TRIES.into()) as u64 {
            for ((key, &(hole, _)), domain) in
                walker.keys.iter_mut().zip(walker.holes).zip(&domains)
            {
                let request: Request<'_> = Request {
                    neighbours: Neighbours::default(),
                    hole,
                    domain,
                    tried,
                    occasion: Occasion::Scouting,
                };
                if let Draw::Value(drawn) = self.strategy.value(request) {
                    *key = drawn;
                }
            }
            match self.verdict(code, locals, walker)? {
                Verdict::Refused => {}
                verdict => return Ok(verdict),
            }
        }
        Ok(Verdict::Refused)
    }

    fn walk(&mut self, code: &Code, locals: &Locals<'_>, walker: &mut Walker<'_>) -> Flow<()> {
        for step in 0.. {
            let at: usize = step % walker.holes.len();
            let ((hole, ty), from): (TypedTerm, Int) = (walker.holes[at], walker.keys[at]);
            let domain: Domain = self.domain(code, hole, ty);
            let (to, seeks_edge): (Int, bool) = match self.strategy.value(Request {
                neighbours: Neighbours::default(),
                hole,
                domain: &domain,
                tried: (step / walker.holes.len()) as u64,
                occasion: Occasion::Wandering(from),
            }) {
                Draw::Value(key) => (key, false),
                Draw::AtMost(key) | Draw::AtLeast(key) => (key, true),
                _ => break,
            };
            if self.go(code, locals, walker, (at, to), seeks_edge)? == Verdict::Unknown {
                break;
            }
        }
        Ok(())
    }

    /// Moves one scalar if the test accepts that or, if it `seeks_edge`, as far that way as it does.
    fn go(
        &mut self,
        code: &Code,
        locals: &Locals<'_>,
        walker: &mut Walker<'_>,
        (at, mut to): (usize, Int),
        seeks_edge: bool,
    ) -> Flow<Verdict> {
        let (mut next, mut verdict): (Int, Verdict) = (to, Verdict::Accepted);
        while next != walker.keys[at] {
            let accepted: Int = std::mem::replace(&mut walker.keys[at], next);
            verdict = self.verdict(code, locals, walker)?;
            if verdict == Verdict::Refused {
                (walker.keys[at], to) = (accepted, next);
            }
            if verdict == Verdict::Unknown || !seeks_edge {
                break;
            }
            // An edge lies between a value that the test accepts and one that it refuses.
            next = walker.keys[at] + (to - walker.keys[at]) / 2;
        }
        Ok(verdict)
    }

    fn assign_all(&mut self, code: &Code, walker: &Walker<'_>) -> Flow<()> {
        for (&(hole, ty), &key) in walker.holes.iter().zip(&walker.keys) {
            let hole: Cell = self.heap.resolve_scalar(hole);
            if hole.is(Tag::Ref) {
                require(self.domain(code, hole, ty).contains(key))?;
                self.assign(code, hole, key)?;
            }
        }
        Ok(())
    }

    /// Runs the test as the search would next, and undoes all of it.
    fn verdict(&mut self, code: &Code, locals: &Locals<'_>, walker: &Walker<'_>) -> Flow<Verdict> {
        let mark: Mark = self.heap.mark();
        let verdict: Verdict = match self.assign_all(code, walker) {
            Ok(()) => {
                // An exhausted meter makes any term look ground.
                self.check_meter(code)?;
                self.run_alone(code, locals, walker.ticket)
            }
            Err(Break::Fail) => Verdict::Refused,
            Err(ending) => return Err(ending),
        };
        self.undo(mark);
        Ok(verdict)
    }

    fn run_alone(&mut self, code: &Code, locals: &Locals<'_>, ticket: Ticket) -> Verdict {
        let mut ready: Vec<Ticket> = self.store.take_ready();
        // Another goal that these values wake might run first, and guard this one.
        let is_alone: bool = ready == [ticket];
        ready.clear();
        self.store.recycle_ready(ready);
        let job = *self.jobs.get(ticket);
        let (true, Postponed::Test(context), (reads, &Test::Rust(callee, slot))) =
            (is_alone, job.what, test_at(code, job.origin.pc))
        else {
            return Verdict::Unknown;
        };
        let base: Addr = self.stack[job.origin.frame].base;
        let args: Vec<Cell> = self.slots(reads, base);
        match self.call_rust(code, locals, callee, context.scope, &args) {
            Ok(result) if self.heap.unify(Cell::reference(base + slot.0), result) => {
                Verdict::Accepted
            }
            Err(error) if error.kind() != ErrorKind::Refused => Verdict::Unknown,
            _ => Verdict::Refused,
        }
    }
}
