//! Which alternative an eager draw takes.

use super::Eager;
use super::room::Room;
use super::window::Window;
use crate::ablation::Heuristic;
use crate::analysis::Growth;
use crate::machine::{Candidate, Taken};
use crate::modes::{Alternative, Flat, Moded, Register, Routine, Shortcut, Test, Use};
use crate::params::FUEL_A_COUNTED_STEP;
use crate::strategy::random::characters;
use crate::strategy::random::weights::{self, Choice};
use crate::term::{Addr, Cell};

impl Eager {
    /// Takes an alternative and pays for it. `None` if none passes its guards, the draw has gone
    /// past its limits, or the machine is to take a step again.
    #[inline(always)]
    pub(super) fn choose<'a, R: Room>(
        &mut self,
        moded: &Moded,
        routine: &'a Routine,
        room: &mut R,
        window: &mut Window<'_>,
    ) -> Option<&'a Alternative> {
        let alternatives: &[Alternative] = &routine.alternatives;
        let chosen: Option<(u32, bool)> = match &routine.shortcut {
            Shortcut::Fork(fork) => match room.grows(self, fork.steps) {
                Some(true) if self.is_on_offer(&alternatives[fork.growing as usize], window) => {
                    Some((fork.growing, true))
                }
                Some(_) => fork.ending.map(|ending| (ending, true)),
                None => None,
            },
            Shortcut::Flat(flat) if room.leaves_to_weights(self, flat) => {
                let has_swarm: bool = routine.is_class || room.has_swarm();
                Some((self.draw_flat(moded, routine, flat, has_swarm), true))
            }
            Shortcut::Only => Some((0, false)),
            Shortcut::Switch(list) => {
                let is_empty: bool = self.heap.load(Addr(window.get(*list) as u32)) == Cell::NIL;
                Some((!is_empty as u32, false))
            }
            Shortcut::Flat(_) | Shortcut::None => None,
        };
        let (number, was_free): (u32, bool) = match chosen {
            Some(chosen) => chosen,
            None => match self.offer(alternatives, window.lend()) {
                0 => return None,
                1 => (self.offered.items[0], false),
                _ => {
                    let number: u32;
                    (number, *room) = self.weigh(routine, *room, window.lend());
                    (number, true)
                }
            },
        };
        let alternative: &Alternative = &alternatives[number as usize];
        if routine.may_retake
            && alternative.cost.growth != Growth::Recursive
            && self.random.persistence.is_due(room.size_left())
        {
            return None;
        }
        if routine.is_recursive {
            room.note(self, alternative, was_free);
        }
        if routine.is_counted && !alternative.lingers {
            self.floor = self.floor.saturating_sub(FUEL_A_COUNTED_STEP);
        } else if routine.walk.is_some() {
            self.floor = self.floor.saturating_sub(1);
        }
        if self.pay(alternative.steps, &alternative.taken) {
            Some(alternative)
        } else {
            None
        }
    }

    /// Returns whether the draw is still within its limits.
    #[inline(always)]
    pub(super) fn pay(&mut self, steps: u32, taken: &Use) -> bool {
        self.steps += steps;
        if self.fuel <= self.floor || self.steps > self.most_steps {
            return false;
        }
        self.fuel -= 1;
        self.record(taken);
        true
    }

    #[inline(always)]
    fn is_on_offer(&mut self, alternative: &Alternative, window: &mut Window<'_>) -> bool {
        let (guards, mut passed): (&[Test], usize) = (&alternative.guards, 0);
        while passed < guards.len() && self.passes(&guards[passed], window) {
            passed += 1;
        }
        passed == guards.len()
    }

    /// Lists the alternatives that pass their guards, and counts them.
    #[inline]
    fn offer(&mut self, alternatives: &[Alternative], mut window: Window<'_>) -> usize {
        self.offered.len = 0;
        let mut number: usize = 0;
        while number < alternatives.len() {
            if self.is_on_offer(&alternatives[number], &mut window) {
                self.offered.push(number as u32);
            }
            number += 1;
        }
        self.offered.len
    }

    /// Draws an alternative by weight alone.
    #[inline(always)]
    fn draw_flat(&mut self, moded: &Moded, routine: &Routine, flat: &Flat, has_swarm: bool) -> u32 {
        let first: usize = flat.first as usize;
        let totals: &[u64] =
            if (self.random.weights).are_as_written(has_swarm, routine.alternatives.len()) {
                &moded.totals
            } else {
                if self.totals[first] == 0 {
                    self.add_up_weights(routine, first);
                }
                &self.totals
            };
        let last: usize = first + routine.alternatives.len() - 1;
        let (point, mut at): (u64, usize) = (self.random.rng.below(totals[last]), first);
        while at < last && totals[at] <= point {
            at += 1;
        }
        (at - first) as u32
    }

    #[inline(never)]
    fn add_up_weights(&mut self, routine: &Routine, first: usize) {
        self.offered.len = 0;
        (0..routine.alternatives.len() as u32).for_each(|number| self.offered.push(number));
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
            self.candidates.push(Candidate {
                forms: alternative.forms,
                ..Candidate::new(taken, alternative.cost, alternative.weight)
            });
        }
    }

    /// Draws one of those on offer, and gives the room that is left.
    #[inline(never)]
    fn weigh<R: Room>(&mut self, routine: &Routine, mut room: R, window: Window<'_>) -> (u32, R) {
        if let (Some((list, stops_at_end)), &[first, second]) =
            (routine.walk, self.offered.as_slice())
        {
            let recurses =
                |at: u32| routine.alternatives[at as usize].cost.growth == Growth::Recursive;
            let (heap, list): (_, Cell) =
                (&self.heap, Cell::reference(Addr(window.get(list) as u32)));
            let places = || heap.end_of_list(list).1 + u32::from(stops_at_end);
            if recurses(first) != recurses(second)
                && Heuristic::Walks.is_on()
                && let Some(goes_on) = room.walks_on(routine, places, &mut self.random)
            {
                return (
                    [second, first][usize::from(recurses(first) == goes_on)],
                    room,
                );
            }
        }
        self.list_candidates(routine);
        let candidates: &mut [Candidate] = &mut self.candidates.items[..self.candidates.len];
        room.rank(
            &mut self.random,
            (self.steps, self.fuel),
            (routine, candidates),
        );
        if routine.counts_bytes && self.random.attempt.prefers_ascii() {
            characters::prefer_ascii(candidates);
        }
        let picked: usize = weights::pick(candidates, &mut self.random.rng);
        (self.offered.items[picked], room)
    }

    #[inline(always)]
    pub(super) fn passes(&mut self, test: &Test, window: &mut Window<'_>) -> bool {
        match test {
            Test::AtMost(left, right) => window.value(left) <= window.value(right),
            Test::Differ(left, right) => window.value(left) != window.value(right),
            Test::Opens(source, functor, fields) => {
                let term: Cell = self.heap.load(Addr(window.get(*source) as u32));
                let (fits, mut at): (bool, u32) = (term.has_functor_of(*functor), 0);
                while fits && at < functor.arity() {
                    window.set(Register(fields.0 + at), (term.addr().0 + at) as i64);
                    at += 1;
                }
                fits
            }
            Test::Allows(limit) => {
                let (vertex, key) = (window.get(limit.scalar) as usize, window.value(&limit.key));
                self.graph.limited(vertex, limit.is_high, key).is_some()
            }
        }
    }
}
