//! Which alternative an eager draw takes.

use super::Eager;
use super::room::Room;
use crate::analysis::Growth;
use crate::machine::{Candidate, FUEL_A_COUNTED_STEP, Taken};
use crate::modes::{Alternative, Flat, Operand, Register, Routine, Test};
use crate::strategy::random::weights::{self, Choice};
use crate::term::{Addr, Cell};

impl Eager {
    /// Takes an alternative and pays for it. `None` if none passes its guards, or the draw has gone
    /// past its limits.
    #[inline(always)]
    pub(super) fn choose<'a, R: Room>(
        &mut self,
        routine: &'a Routine,
        room: &mut R,
    ) -> Option<&'a Alternative> {
        let alternatives: &[Alternative] = &routine.alternatives;
        let mut chosen: Option<u32> = None;
        if let Some(fork) = &routine.fork {
            chosen = match room.grows(self, fork.steps) {
                Some(true) if self.is_on_offer(&alternatives[fork.growing as usize]) => {
                    Some(fork.growing)
                }
                Some(_) => fork.ending,
                None => None,
            };
        } else if let Some(flat) = &routine.flat
            && room.leaves_to_weights(self, flat)
        {
            chosen = Some(self.draw_flat(routine, flat, room.has_swarm()));
        }
        let (number, was_free): (u32, bool) = match chosen {
            Some(number) => (number, true),
            None if routine.switch.is_some() => (self.switch(routine), false),
            None => match self.offer(alternatives) {
                0 => return None,
                1 => (self.offered.items[0], false),
                _ => (self.weigh(routine, room), true),
            },
        };
        let alternative: &Alternative = &alternatives[number as usize];
        if routine.is_recursive {
            room.note(self, alternative, was_free);
        }
        if routine.is_counted {
            self.floor = self.floor.saturating_sub(FUEL_A_COUNTED_STEP);
        } else if routine.walk.is_some() {
            self.floor = self.floor.saturating_sub(1);
        }
        if self.pay(alternative) {
            Some(alternative)
        } else {
            None
        }
    }

    /// Returns whether the draw is still within its limits.
    #[inline(always)]
    pub(super) fn pay(&mut self, alternative: &Alternative) -> bool {
        self.steps += alternative.steps;
        if self.fuel <= self.floor || self.steps > self.most_steps {
            return false;
        }
        self.fuel -= 1;
        self.record(&alternative.taken);
        true
    }

    #[inline]
    fn switch(&self, routine: &Routine) -> u32 {
        let is_cell = |list: Register| self.heap.load(Addr(self.get(list) as u32)) != Cell::NIL;
        routine.switch.is_some_and(is_cell).into()
    }

    #[inline(always)]
    fn is_on_offer(&mut self, alternative: &Alternative) -> bool {
        let (guards, mut passed): (&[Test], usize) = (&alternative.guards, 0);
        while passed < guards.len() && self.passes(&guards[passed]) {
            passed += 1;
        }
        passed == guards.len()
    }

    /// Lists the alternatives that pass their guards, and counts them.
    #[inline]
    fn offer(&mut self, alternatives: &[Alternative]) -> usize {
        self.offered.len = 0;
        let mut number: usize = 0;
        while number < alternatives.len() {
            if self.is_on_offer(&alternatives[number]) {
                self.offered.push(number as u32);
            }
            number += 1;
        }
        self.offered.len
    }

    /// Draws an alternative by weight alone.
    #[inline(always)]
    fn draw_flat(&mut self, routine: &Routine, flat: &Flat, has_swarm: bool) -> u32 {
        let (first, count): (usize, usize) = (flat.first as usize, routine.alternatives.len());
        if self.random.weights.are_as_written(has_swarm) {
            let all: &[Alternative] = &routine.alternatives;
            let point: u64 = self.random.rng.below(all[count - 1].total_weight);
            let (mut at, mut number): (usize, u32) = (1, 0);
            while at < count {
                number += (all[at - 1].total_weight <= point) as u32;
                at += 1;
            }
            return number;
        }
        if self.totals[first] == 0 {
            self.add_up_weights(routine, first);
        }
        let totals: &[u64] = &self.totals;
        let point: u64 = self.random.rng.below(totals[first + count - 1]);
        let (mut at, mut number): (usize, u32) = (1, 0);
        while at < count {
            number += (totals[first + at - 1] <= point) as u32;
            at += 1;
        }
        number
    }

    #[inline(never)]
    fn add_up_weights(&mut self, routine: &Routine, first: usize) {
        self.offer(&routine.alternatives);
        self.list_candidates(routine);
        let candidates: &mut [Candidate] = &mut self.candidates.items[..self.candidates.len];
        (self.random.weights).weigh(Choice(routine.choice), candidates);
        let mut total: u64 = 0;
        for (at, candidate) in candidates.iter().enumerate() {
            total += candidate.weight;
            self.totals[first + at] = total;
        }
    }

    #[inline(always)]
    fn list_candidates(&mut self, routine: &Routine) {
        self.candidates.len = 0;
        while self.candidates.len < self.offered.len {
            let number: usize = self.offered.items[self.candidates.len] as usize;
            let alternative: &Alternative = &routine.alternatives[number];
            let taken: Taken = Taken::numbered(alternative.taken.number as usize);
            (self.candidates).push(Candidate::new(taken, alternative.cost, alternative.weight));
        }
    }

    /// Draws one of those on offer.
    #[inline(never)]
    fn weigh<R: Room>(&mut self, routine: &Routine, room: &mut R) -> u32 {
        if let (Some((list, stops_at_end)), &[first, second]) =
            (routine.walk, self.offered.as_slice())
        {
            let recurses =
                |at: u32| routine.alternatives[at as usize].cost.growth == Growth::Recursive;
            let (heap, list): (_, Cell) =
                (&self.heap, Cell::reference(Addr(self.get(list) as u32)));
            let places = || heap.end_of_list(list).1 + u32::from(stops_at_end);
            if recurses(first) != recurses(second)
                && let Some(goes_on) = room.walks_on(places, &mut self.random.rng)
            {
                return if recurses(first) == goes_on {
                    first
                } else {
                    second
                };
            }
        }
        self.list_candidates(routine);
        let candidates: &mut [Candidate] = &mut self.candidates.items[..self.candidates.len];
        room.rank(
            &mut self.random,
            (self.steps, self.fuel),
            (routine, candidates),
        );
        self.offered.items[weights::pick(candidates, &mut self.random.rng)]
    }

    #[inline(always)]
    pub(super) fn passes(&mut self, test: &Test) -> bool {
        match test {
            Test::AtMost(left, right) => self.value(left) <= self.value(right),
            Test::Differ(left, right) => self.value(left) != self.value(right),
            Test::Opens(source, functor, fields) => {
                let term: Cell = self.heap.load(Addr(self.get(*source) as u32));
                let (fits, mut at): (bool, u32) = (term.has_functor_of(*functor), 0);
                while fits && at < functor.arity() {
                    self.set(Register(fields.0 + at), (term.addr().0 + at) as i64);
                    at += 1;
                }
                fits
            }
            Test::Allows(limit) => {
                let (vertex, key) = (self.get(limit.scalar) as usize, self.value(&limit.key));
                self.graph.limited(vertex, limit.is_high, key).is_some()
            }
        }
    }

    #[inline(always)]
    pub(super) fn value(&self, operand: &Operand) -> i128 {
        match operand.register {
            Register::ZERO => operand.offset,
            register => self.get(register) as i128 + operand.offset,
        }
    }
}
