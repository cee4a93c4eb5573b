//! The main loop of an eager draw.

use super::Eager;
use super::graph;
use super::pile::Pile;
use super::room::Room;
use super::window::Window;
use crate::modes::{
    Alternative, Bounds, Moded, Op, OpIx, Register, Repetition, Routine, Source, Use,
};
use crate::term::{Addr, Cell, Tag};
use crate::types::Word;

/// Where a rule goes on after a premise.
#[derive(Clone, Copy)]
pub(super) struct Return<R> {
    next: OpIx,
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
        registers: &mut Pile<i64>,
        returns: &mut Pile<Return<R>>,
    ) -> bool {
        let (ops, routines): (&[Op], &[Routine]) = (&moded.ops, &moded.routines);
        let (mut routine, mut base): (&Routine, usize) = (&routines[0], 0);
        let mut window: Window<'_> = Window::at(&mut registers.items, base);
        returns.len = 0;
        loop {
            let Some(alternative) = self.choose(moded, routine, &mut room, &mut window) else {
                return false;
            };
            let mut next: &[Op] = &ops[alternative.start.0 as usize..];
            routine = loop {
                let [op, rest @ ..] = next else {
                    unreachable!("each alternative ends in a return");
                };
                next = rest;
                match op {
                    Op::Call(call) => {
                        if let Some(again) = &call.again
                            && match again.is_walk {
                                true => room.walks_again(self),
                                false => room.grows_again(self, again.least),
                            }
                        {
                            if !self.pay(again.steps, &again.taken) {
                                return false;
                            }
                            window.pass(&call.moves);
                            next = &ops[again.start.0 as usize..];
                            continue;
                        }
                        let mut callee: &Routine = &routines[call.routine.0 as usize];
                        let may_repeat: bool = !matches!(call.repetition, Repetition::Never)
                            && self.begins_repeatable(call);
                        if !call.site.last || may_repeat {
                            returns.push_with(|| Return {
                                next: call.next,
                                base: base as u32,
                                room,
                                is_source: may_repeat,
                            });
                        }
                        room.enter(self, (call, &window), callee);
                        if may_repeat {
                            let home: Addr = window.address(&call.arguments[0]);
                            let Some(rest) = self.repeat(call, home, room) else {
                                returns.len -= 1;
                                room = returns.items[returns.len].room;
                                continue;
                            };
                            if rest.routine != call.routine {
                                callee = &routines[rest.routine.0 as usize];
                                room.enter(self, (call, &window), callee);
                            }
                            base += call.shift;
                            window = Window::grown_at(registers, base);
                            window.set(Register(0), rest.home.0.into());
                            break callee;
                        }
                        if let Some(leaf) = &call.leaf
                            && matches!(room.grows(self, leaf.growth), Some(false))
                        {
                            if !self.pay(leaf.steps, &leaf.taken) {
                                return false;
                            }
                            self.heap.init(window.address(&leaf.home), leaf.cell);
                            if !call.site.last {
                                returns.len -= 1;
                                room = returns.items[returns.len].room;
                            }
                            continue;
                        }
                        window.pass(&call.moves);
                        if !call.site.last {
                            base += call.shift;
                            window = Window::grown_at(registers, base);
                        }
                        break callee;
                    }
                    Op::Return if returns.len == 0 => return true,
                    Op::Return => {
                        returns.len -= 1;
                        let caller: &Return<R> = &returns.items[returns.len];
                        next = &ops[caller.next.0 as usize..];
                        (base, room) = (caller.base as usize, caller.room);
                        window = Window::at(&mut registers.items, base);
                        if caller.is_source {
                            self.finish_source();
                        }
                    }
                    Op::Node(place, functor, fields) => {
                        let start: Addr = self.heap.allocate(functor.arity());
                        self.heap.init(window.address(place), functor.at(start));
                        window.set(*fields, start.0 as i64);
                    }
                    Op::Put(place, source) => {
                        let cell: Cell = self.cell(source, &window);
                        self.heap.init(window.address(place), cell);
                    }
                    Op::Draw(place, bounds) => self.draw_scalar(window.address(place), bounds),
                    Op::Append(place, bounds, tail) => {
                        let end: Addr = self.append(window.address(place), bounds);
                        window.set(*tail, end.0 as i64);
                    }
                    Op::Loop(bounds, tail, number) => {
                        let [Op::Call(call), ..] = next else {
                            unreachable!("a loop ends in its call");
                        };
                        let (taken, mut left): (&Alternative, R) =
                            (&routine.alternatives[*number as usize], room);
                        let end: Addr = self.append_many(
                            bounds,
                            (routine, taken, call),
                            &mut left,
                            window.lend(),
                        );
                        room = left;
                        window.set(*tail, end.0 as i64);
                    }
                    Op::Scalar(place, bounds, register) => {
                        let home: Addr = window.address(place);
                        let vertex: usize = self.graph.add(&mut self.heap, home, bounds);
                        window.set(*register, vertex as i64);
                    }
                    Op::Order(lesser, greater, gap) => {
                        let (lesser, greater) = (window.get(*lesser), window.get(*greater));
                        self.graph.order(lesser as usize, greater as usize, *gap);
                    }
                    Op::Between(lesser, greater, gap) => {
                        let (lesser, greater) = (window.get(*lesser), window.get(*greater));
                        self.graph.between(lesser as usize, greater as usize, *gap);
                    }
                    Op::Limit(it)
                        if self.graph.limit(
                            window.get(it.scalar) as usize,
                            it.is_high,
                            window.value(&it.key),
                        ) => {}
                    Op::Use(taken) => self.record(taken),
                    Op::Test(test) if self.passes(test, &mut window) => {}
                    _ if self.execute_rare(op, room, window.lend()).is_some() => {}
                    _ => return false,
                }
            };
        }
    }

    /// `None` if the draw is stuck.
    #[inline(never)]
    fn execute_rare<R: Room>(&mut self, op: &Op, room: R, mut window: Window<'_>) -> Option<()> {
        match op {
            Op::Test(_) | Op::Limit(_) => return None,
            Op::Counter(bounds, counter, register) => {
                let value: i64 = room.draw_counter(&mut self.random, *counter, bounds)?;
                window.set(*register, value);
            }
            Op::Force(scalar, counter, register) => {
                let vertex: usize = window.get(*scalar) as usize;
                let bounds: Bounds = self.graph.bounds(vertex);
                let value: i64 = room.draw_counter(&mut self.random, *counter, &bounds)?;
                let is_fixed: bool = self.graph.limit(vertex, false, value.into())
                    && self.graph.limit(vertex, true, value.into());
                is_fixed.then(|| window.set(*register, value))?;
            }
            Op::Load(place, offset, register) => {
                let counter: Cell = self.heap.load(window.address(place));
                counter
                    .is(Tag::Small)
                    .then(|| window.set(*register, counter.small_value() + offset))?;
            }
            Op::Reopen(place, bounds, register) => {
                let place: Addr = window.address(place);
                let vertex: usize = self.graph.find(&mut self.heap, place, bounds);
                window.set(*register, vertex as i64);
            }
            Op::Distinct(list) => self.graph.distinct.push(window.address(list)),
            Op::Total(list, total) => self
                .graph
                .totals
                .push((window.address(list), window.value(total))),
            Op::Skeleton(list) => self.record(&Use {
                relation: None,
                number: window.address(list).0,
                kinds: Use::CHOICE | Use::CELLS,
            }),
            Op::Allocate(register) => {
                let cell: Addr = self.heap.allocate(1);
                window.set(*register, cell.0.into());
            }
            Op::EndRun => self.run_end = None,
            Op::Collect(set, list, ty) => {
                (self.unsorted).push((window.address(set), window.address(list), *ty));
            }
            Op::Note(ranged, source) if self.kinds & Use::USERS != 0 => {
                let cell: Cell = self.cell(source, &window);
                self.notes.push((*ranged, cell));
            }
            Op::Note(..) => {}
            _ => unreachable!("`execute` has the other instructions"),
        }
        Some(())
    }

    /// The first few scalars wait, since a case that has no more draws them in a way of its own.
    #[inline(always)]
    pub(super) fn is_among_first(&self) -> bool {
        self.graph.vertices.len < self.most_waiting
    }

    #[inline(always)]
    pub(super) fn draw_now<W: Word>(&mut self, bounds: &Bounds) -> W {
        self.graph.drawn_free += !(bounds.confined[0] || bounds.confined[1]) as usize;
        self.random.scalars.draw(&bounds.within, 0)
    }

    #[inline(always)]
    fn draw_scalar(&mut self, home: Addr, bounds: &Bounds) {
        if self.is_among_first() {
            self.graph.add(&mut self.heap, home, bounds);
        } else if bounds.within.scalar.is_wide() {
            self.draw_wide(home, bounds);
        } else {
            let value: u64 = self.draw_now(bounds);
            graph::put(&mut self.heap, home, &bounds.within, value);
        }
    }

    #[inline(never)]
    fn draw_wide(&mut self, home: Addr, bounds: &Bounds) {
        let value: u128 = self.draw_now(bounds);
        graph::put(&mut self.heap, home, &bounds.within, value);
    }

    #[inline(always)]
    pub(super) fn record(&mut self, taken: &Use) {
        if taken.kinds & self.kinds != 0 {
            self.uses.push(*taken);
        }
    }

    #[inline(always)]
    fn cell(&mut self, source: &Source, window: &Window<'_>) -> Cell {
        match source {
            Source::Cell(cell) => *cell,
            Source::Copy(place) => Cell::reference(window.address(place)),
            Source::Open(register) => {
                Cell::reference(self.graph.vertices.items[window.get(*register) as usize].home)
            }
            Source::Known(operand) => {
                let key: i128 = window.value(operand);
                self.heap.int_of_words(key >> 127, key)
            }
        }
    }
}
