//! Lists of narrow scalars, such as bytes and text, which are packed and drawn in streaks.

use super::Eager;
use super::room::Room;
use super::window::Window;
use crate::modes::{
    Alternative, Bounds, Call, Operand, Register, Repetition, Routine, Shortcut, Test,
};
use crate::params::{FUEL_A_COUNTED_STEP, LONGEST_STREAK, STREAK_DIVISOR};
use crate::rng::Rng;
use crate::term::{Addr, Cell};
use crate::types::{CtorIx, Interval};

/// Elements in a row that come evenly from the band of the first. After a repeat or an edge, whose
/// band is itself, they are all equal.
#[derive(Clone, Copy, Default)]
pub(super) struct Streak {
    least: i64,
    values: u64,
    left: u32,
    /// The state of a linear congruential generator, which is enough for so few and twice as quick.
    state: u64,
    /// The ends of the interval of the latest element.
    ends: (u64, u64),
    /// Of the list, once the streak is over.
    length: u32,
}

impl Streak {
    #[inline(always)]
    fn draw_next(&mut self, rng: &mut Rng) -> u32 {
        let most: u32 = match self.length / STREAK_DIVISOR {
            most @ ..LONGEST_STREAK => most,
            _ => LONGEST_STREAK,
        };
        self.state = rng.bits();
        (((self.state >> 32) * (most as u64 + 1)) >> 32) as u32
    }

    #[inline(always)]
    fn key(&mut self) -> i32 {
        // Knuth's multiplier, from MMIX.
        self.state = (self.state as u128 * 6_364_136_223_846_793_005 + 1) as u64;
        (self.least + (((self.state >> 32) * self.values) >> 32) as i64) as i32
    }
}

impl Eager {
    /// Starts the list at `list` with a scalar, and returns where the rest goes. Whether it packs
    /// makes no difference to the values.
    #[inline(always)]
    pub(super) fn append(&mut self, list: Addr, bounds: &Bounds) -> Addr {
        if self.is_among_first() {
            let fields: Addr = self.cons(list);
            self.graph.add(&mut self.heap, fields, bounds);
            return fields + 1;
        }
        let goes_on: bool = matches!(self.run_end, Some(end) if end.0 == list.0);
        let (streak, within): (&mut Streak, &Interval) = (&mut self.streak, &bounds.within);
        let (low, high): (u64, u64) = within.ends();
        if !goes_on || streak.ends.0 != low || streak.ends.1 != high {
            let length: u32 = (streak.length - streak.left) * goes_on as u32;
            (streak.ends, streak.length, streak.left) = ((low, high), length, 0);
        }
        let key: i32 = if streak.left == 0 {
            self.begin_streak(bounds)
        } else {
            streak.left -= 1;
            streak.key()
        };
        let end: Addr = if self.packs {
            let end: Addr = if goes_on {
                list
            } else {
                self.heap.begin_run(list)
            };
            self.heap.packed.push(key);
            self.heap.extend_run(end, 1);
            end
        } else {
            let fields: Addr = self.cons(list);
            self.heap.init(fields, Cell::of_packed(key));
            fields + 1
        };
        self.run_end = Some(end);
        end
    }

    #[inline(always)]
    fn cons(&mut self, list: Addr) -> Addr {
        let fields: Addr = self.heap.allocate(2);
        self.heap.init(list, Cell::node(CtorIx::CONS, 2, fields));
        fields
    }

    /// Draws an element as any other scalar is, and decides how many follow it.
    #[inline(always)]
    fn begin_streak(&mut self, bounds: &Bounds) -> i32 {
        let (value, within): (u64, &Interval) = (self.draw_now(bounds), &bounds.within);
        let streak: &mut Streak = &mut self.streak;
        if streak.length >= self.random.scalars.streaks_from(within.scalar) {
            (streak.least, streak.values) = self.random.scalars.band(value.into(), within);
            streak.left = streak.draw_next(&mut self.random.rng);
        }
        streak.length += streak.left + 1;
        value.wrapping_sub(within.zero as u64) as i32
    }

    /// Moves the counters of a loop on for as long as its guards would hold, and says how far. If it
    /// has rivals, such as characters of another width, it goes no further than a streak.
    fn count_down(
        &mut self,
        (routine, alternative, call): (&Routine, &Alternative, &Call),
        mut window: Window<'_>,
    ) -> u32 {
        let mut count: i128 = self.fuel.into();
        if routine.alternatives.len() > 2 {
            count = count.min(self.streak.draw_next(&mut self.random.rng).into());
        }
        let movement = |side: &Operand| {
            call.arguments
                .get(side.register.index())
                .map_or(0, |it| it.offset)
        };
        for guard in &alternative.guards {
            if let Test::AtMost(left, right) = guard
                && movement(left) > movement(right)
            {
                let slack: i128 = window.value(right) - window.value(left);
                count = count.min(slack / i128::from(movement(left) - movement(right)));
            }
        }
        for counter in &call.arguments[1..] {
            window.set(
                counter.register,
                window.get(counter.register) + counter.offset * count as i64,
            );
        }
        self.floor = self
            .floor
            .saturating_sub(FUEL_A_COUNTED_STEP * count as u64);
        count as u32
    }

    /// Takes a looping alternative for as long as its call would, but without the calls.
    #[inline(never)]
    pub(super) fn append_many<R: Room>(
        &mut self,
        bounds: &Bounds,
        (routine, alternative, call): (&Routine, &Alternative, &Call),
        room: &mut R,
        window: Window<'_>,
    ) -> Addr {
        let mut end: Addr = self.append(Addr(window.get(Register(0)) as u32), bounds);
        let mut count: u32 = match routine.shortcut {
            // Each character is to leave its waypoint.
            _ if call.repetition == Repetition::Waypoint && self.random.repeats.of_regexes => 0,
            Shortcut::Fork(_) => {
                room.repeats(self, alternative, self.fuel.saturating_sub(self.floor))
            }
            _ => self.count_down((routine, alternative, call), window),
        };
        self.steps += alternative.steps * count;
        self.fuel -= u64::from(count);
        if alternative.taken.kinds & self.kinds != 0 {
            (0..count).for_each(|_| self.record(&alternative.taken));
        }
        while count > 0 && !(self.packs && matches!(self.run_end, Some(it) if it.0 == end.0)) {
            end = self.append(end, bounds);
            count -= 1;
        }
        if count > 0 {
            self.heap.extend_run(end, count);
            self.pack(count as usize, bounds);
        }
        end
    }

    /// Draws so many more keys of the latest run.
    #[inline(always)]
    fn pack(&mut self, count: usize, bounds: &Bounds) {
        let mut packed: Vec<i32> = std::mem::take(&mut self.heap.packed);
        let start: usize = packed.len();
        packed.resize(start + count, 0);
        let (keys, mut at): (&mut [i32], usize) = (&mut packed[start..], 0);
        loop {
            let mut streak: Streak = self.streak;
            let end: usize = match at + streak.left as usize {
                end if end < keys.len() => end,
                _ => keys.len(),
            };
            streak.left -= (end - at) as u32;
            let mut rest: &mut [i32] = &mut keys[at..end];
            while let [key, others @ ..] = rest {
                (*key, rest) = (streak.key(), others);
            }
            at = end;
            (self.streak.left, self.streak.state) = (streak.left, streak.state);
            if at == keys.len() {
                break;
            }
            keys[at] = self.begin_streak(bounds);
            at += 1;
        }
        self.heap.packed = packed;
    }
}
