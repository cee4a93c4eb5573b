//! The main loop of an eager draw.

use super::Eager;
use super::graph;
use super::pile::Pile;
use super::room::Room;
use crate::modes::{Bounds, Call, Fork, Moded, Op, Place, Register, Routine, Source, Use};
use crate::term::{Addr, Cell, Tag};
use crate::types::Ordinal;

/// Where a rule goes on after a premise.
#[derive(Clone, Copy)]
pub(super) struct Return<R> {
    next: u32,
    base: u32,
    room: R,
    /// The premise's value may be repeated later, and is the last of the unfinished ones.
    is_source: bool,
}

impl Eager {
    /// Makes the terms. Returns `false` if it is stuck, or has gone past its limits.
    pub(super) fn execute<R: Room>(
        &mut self,
        moded: &Moded,
        mut room: R,
        returns: &mut Pile<Return<R>>,
    ) -> bool {
        let (ops, routines, window): (&[Op], &[Routine], usize) =
            (&moded.ops, &moded.routines, moded.registers);
        let mut routine: &Routine = &routines[0];
        returns.len = 0;
        loop {
            while self.base + 2 * window > self.registers.items.len() {
                self.registers.grow(0);
            }
            let Some(alternative) = self.choose(routine, &mut room) else {
                return false;
            };
            let mut next: usize = alternative.start.0 as usize;
            routine = loop {
                let op: &Op = &ops[next];
                next += 1;
                match op {
                    Op::Call(call) => {
                        let (callee, outer): (&Routine, R) =
                            (&routines[call.routine.0 as usize], room);
                        room.enter(self, call, callee);
                        let is_source: bool = call.may_repeat && self.random.repeats.odds > 0;
                        let mut rest: Option<Addr> = None;
                        if is_source {
                            rest = self.repeat(call, &room);
                            if rest.is_none() {
                                room = outer;
                                continue;
                            }
                        }
                        // Half the calls that make a tree only end it, which needs no registers.
                        if let Some(Fork {
                            leaf: Some((argument, leaf)),
                            ending: Some(ending),
                            steps,
                            ..
                        }) = callee.fork
                            && !is_source
                            && matches!(room.grows(self, steps), Some(false))
                        {
                            if !self.pay(&callee.alternatives[ending as usize]) {
                                return false;
                            }
                            let home: Addr = self.address(&call.arguments[argument.0 as usize]);
                            self.heap.init(home, leaf);
                            room = outer;
                            continue;
                        }
                        let is_last: bool = call.site.last && !is_source;
                        if !is_last {
                            let (next, base): (u32, u32) = (next as u32, self.base as u32);
                            returns.push(Return {
                                next,
                                base,
                                room: outer,
                                is_source,
                            });
                        }
                        self.pass(call, window, is_last);
                        if let Some(rest) = rest {
                            self.set(Register(0), rest.0.into());
                        }
                        break callee;
                    }
                    Op::Return if returns.len == 0 => return true,
                    Op::Return => {
                        returns.len -= 1;
                        let caller: &Return<R> = &returns.items[returns.len];
                        (next, self.base, room) =
                            (caller.next as usize, caller.base as usize, caller.room);
                        if caller.is_source {
                            self.finish_source();
                        }
                    }
                    Op::Node(place, functor, fields) => {
                        let start: Addr = self.heap.allocate(functor.arity());
                        self.heap.init(self.address(place), functor.at(start));
                        self.set(*fields, start.0 as i64);
                    }
                    Op::Put(place, source) => {
                        let cell: Cell = self.cell(source);
                        self.heap.init(self.address(place), cell);
                    }
                    Op::Draw(place, bounds) => self.draw_scalar(self.address(place), bounds),
                    Op::Append(place, bounds, tail) => {
                        let mut end: Addr = self.append(self.address(place), bounds);
                        if let (true, Op::Call(call)) = (alternative.is_loop, &ops[next]) {
                            end = self.append_more(
                                end,
                                bounds,
                                (routine, alternative, call),
                                &mut room,
                            );
                        }
                        self.set(*tail, end.0 as i64);
                    }
                    Op::Scalar(place, bounds, register) => {
                        let home: Addr = self.address(place);
                        let vertex: usize = self.graph.add(&mut self.heap, home, bounds);
                        self.set(*register, vertex as i64);
                    }
                    Op::Order(lesser, greater, gap) => {
                        (self.graph).order(
                            self.get(*lesser) as usize,
                            self.get(*greater) as usize,
                            *gap,
                        );
                    }
                    Op::Use(taken) => self.record(taken),
                    Op::Test(test) if self.passes(test) => {}
                    _ if self.execute_rare(op, &room).is_some() => {}
                    _ => return false,
                }
            };
        }
    }

    /// `None` if the draw is stuck.
    #[inline(never)]
    fn execute_rare<R: Room>(&mut self, op: &Op, room: &R) -> Option<()> {
        match op {
            Op::Limit(limit) => {
                let (vertex, key) = (self.get(limit.scalar) as usize, self.value(&limit.key));
                self.graph.limit(vertex, limit.is_high, key).then_some(())?;
            }
            Op::Test(_) => return None,
            Op::Counter(bounds, counter, register) => {
                let value: i64 = room.draw_counter(&mut self.random, *counter, bounds)?;
                self.set(*register, value);
            }
            Op::Force(scalar, counter, register) => {
                let vertex: usize = self.get(*scalar) as usize;
                let bounds: Bounds = self.graph.vertices.items[vertex].bounds();
                let value: i64 = room.draw_counter(&mut self.random, *counter, &bounds)?;
                let is_fixed: bool = self.graph.limit(vertex, false, value.into())
                    && self.graph.limit(vertex, true, value.into());
                is_fixed.then(|| self.set(*register, value))?;
            }
            Op::Load(place, offset, register) => {
                let counter: Cell = self.heap.load(self.address(place));
                counter
                    .is(Tag::Small)
                    .then(|| self.set(*register, counter.small_value() + offset))?;
            }
            Op::Reopen(place, bounds, register) => {
                let place: Addr = self.address(place);
                let vertex: usize = self.graph.find(&mut self.heap, place, bounds);
                self.set(*register, vertex as i64);
            }
            Op::Distinct(list) => self.graph.distinct.push(self.address(list)),
            Op::Total(list, total) => self
                .graph
                .totals
                .push((self.address(list), self.value(total))),
            Op::Skeleton(list) => self.record(&Use {
                relation: None,
                number: self.address(list).0,
                kinds: Use::CHOICE | Use::CELLS,
            }),
            Op::Allocate(register) => {
                let cell: Addr = self.heap.allocate(1);
                self.set(*register, cell.0.into());
            }
            Op::EndRun => self.run_end = None,
            Op::Collect(set, list, is_map) => {
                (self.unsorted).push((self.address(set), self.address(list), *is_map));
            }
            Op::Note(ranged, source) if self.kinds & Use::USERS != 0 => {
                let cell: Cell = self.cell(source);
                self.notes.push((*ranged, cell));
            }
            Op::Note(..) => {}
            _ => unreachable!("`execute` has the other instructions"),
        }
        Some(())
    }

    /// Gives a premise its arguments: in the next `window` registers, or if it is last in its rule's.
    #[inline(always)]
    fn pass(&mut self, call: &Call, window: usize, is_last: bool) {
        let (base, arguments, mut at): (usize, &[Place], usize) = (self.base, &call.arguments, 0);
        let registers: &mut [i64] = &mut self.registers.items;
        while at < arguments.len() {
            registers[base + window + at] = match arguments[at] {
                Place {
                    register: Register::ZERO,
                    offset,
                } => offset,
                Place { register, offset } => registers[base + register.0 as usize] + offset,
            };
            at += 1;
        }
        if !is_last {
            self.base += window;
            return;
        }
        while at > 0 {
            at -= 1;
            registers[base + at] = registers[base + window + at];
        }
    }

    /// The first few scalars wait, since a case that has no more draws them in a way of its own.
    #[inline(always)]
    pub(super) fn is_among_first(&self) -> bool {
        self.graph.vertices.len <= self.most_waiting
    }

    #[inline(always)]
    pub(super) fn draw_now(&mut self, bounds: &Bounds) -> Ordinal {
        self.graph.drawn_free += !(bounds.confined[0] || bounds.confined[1]) as usize;
        self.random.scalars.draw(&bounds.within, 0)
    }

    #[inline(always)]
    fn draw_scalar(&mut self, home: Addr, bounds: &Bounds) {
        if self.is_among_first() {
            self.graph.add(&mut self.heap, home, bounds);
        } else {
            let value: Ordinal = self.draw_now(bounds);
            graph::put(&mut self.heap, home, &bounds.within, value);
        }
    }

    #[inline(always)]
    pub(super) fn record(&mut self, taken: &Use) {
        if taken.kinds & self.kinds != 0 {
            self.uses.push(*taken);
        }
    }

    #[inline(always)]
    fn cell(&mut self, source: &Source) -> Cell {
        match source {
            Source::Cell(cell) => *cell,
            Source::Copy(place) => Cell::reference(self.address(place)),
            Source::Open(register) => {
                Cell::reference(self.graph.vertices.items[self.get(*register) as usize].home)
            }
            Source::Known(operand) => {
                let key: i128 = self.value(operand);
                self.heap.int_of_words(key >> 127, key)
            }
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, register: Register) -> i64 {
        self.registers.items[self.base + register.0 as usize]
    }

    #[inline(always)]
    pub(super) fn set(&mut self, register: Register, value: i64) {
        self.registers.items[self.base + register.0 as usize] = value;
    }

    #[inline(always)]
    pub(super) fn address(&self, place: &Place) -> Addr {
        Addr((self.get(place.register) + place.offset) as u32)
    }
}
