//! How large the goal under way is to get. The machine's random search has the same two kinds of
//! size, and these call its functions.

use super::Eager;
use super::window::Window;
use crate::analysis::{Counter, Growth};
use crate::constraint::Domain;
use crate::machine::{Candidate, Stride};
use crate::modes::{Alternative, Bounds, Call, Flat, MOST_KNOWN, Routine};
use crate::strategy::random::Random;
use crate::strategy::random::lengths::Length;
use crate::strategy::random::part_size::Share;
use crate::strategy::random::walks::Habits;
use crate::strategy::random::weights::Choice;

pub(super) trait Room: Copy {
    /// Turns the room of a rule into that of its premise.
    fn enter(&mut self, eager: &mut Eager, call: (&Call, &Window<'_>), callee: &Routine);

    /// Whether to take a recursive rule of so many steps and not a smaller one, unless weights decide.
    fn grows(&self, eager: &Eager, steps: u32) -> Option<bool>;

    /// As entering the next step of a chain and then [`Room::grows`], if that says yes.
    #[inline(always)]
    fn grows_again(&mut self, eager: &Eager, steps: u32) -> bool {
        matches!(self.grows(eager, steps), Some(true))
    }

    /// Whether only their weights tell apart the alternatives of a flat routine.
    fn leaves_to_weights(&self, eager: &Eager, flat: &Flat) -> bool;

    fn has_swarm(&self) -> bool {
        true
    }

    /// How often it should still grow, if it is a part.
    fn size_left(&self) -> u32 {
        0
    }

    /// Spends what it has left on taking a loop again, at most so many times, and says how often.
    fn repeats(&mut self, eager: &Eager, taken: &Alternative, most: u64) -> u32;

    /// Whether a walk through a list of so many places goes on, if it can tell.
    fn walks_on(
        &mut self,
        _: &Routine,
        _places: impl FnOnce() -> u32,
        _random: &mut Random,
    ) -> Option<bool> {
        None
    }

    /// Takes the next step of a walk, if it is sure to go on after that.
    #[inline(always)]
    fn walks_again(&mut self, _eager: &mut Eager) -> bool {
        false
    }

    /// Weighs the candidates, and puts first those that suit the size.
    fn rank(
        &mut self,
        random: &mut Random,
        progress: (u32, u64),
        offer: (&Routine, &mut [Candidate]),
    );

    /// An alternative of a recursive routine has been taken.
    fn note(&mut self, _eager: &mut Eager, _taken: &Alternative, _was_free: bool) {}

    /// Whether the count of steps may come to this.
    fn allows(&self, _steps: u32) -> bool {
        true
    }

    /// `None` if it is left to the recursion, which would then have to compute with it.
    fn draw_counter(&self, _random: &mut Random, _: Counter, _: &Bounds) -> Option<i64> {
        None
    }
}

/// The count of steps by which the goal should be proved.
#[derive(Clone, Copy)]
pub(super) struct Until(pub(super) u32);

impl Room for Until {
    #[inline(always)]
    fn enter(&mut self, eager: &mut Eager, (call, _): (&Call, &Window<'_>), _: &Routine) {
        if !call.site.last {
            let Random { steps, rng, .. } = &mut eager.random;
            self.0 = steps.divide(self.0, eager.steps, &call.site, rng);
        }
    }

    #[inline(always)]
    fn grows(&self, eager: &Eager, steps: u32) -> Option<bool> {
        if eager.is_steered {
            Some(self.0 >= eager.steps + steps)
        } else {
            None
        }
    }

    #[inline(always)]
    fn leaves_to_weights(&self, eager: &Eager, flat: &Flat) -> bool {
        matches!(flat.most_steps, Some(steps) if self.0 >= eager.steps + steps)
    }

    fn repeats(&mut self, eager: &Eager, taken: &Alternative, most: u64) -> u32 {
        match self.0.checked_sub(eager.steps + taken.cost.steps) {
            Some(spare) if eager.is_steered => {
                most.min(u64::from(spare / taken.steps.max(1)) + 1) as u32
            }
            _ => 0,
        }
    }

    fn rank(
        &mut self,
        random: &mut Random,
        (steps, _): (u32, u64),
        (routine, candidates): (&Routine, &mut [Candidate]),
    ) {
        let choice: Choice = Choice(routine.choice);
        random.weights.weigh(choice, candidates);
        let budget: u32 = self.0.saturating_sub(steps);
        let budget: u32 =
            (random.steps).frayed(budget, (routine.shape, candidates), &mut random.rng);
        (random.steps).prefer(budget, (choice, candidates), &random.weights);
    }

    fn allows(&self, steps: u32) -> bool {
        steps <= self.0
    }
}

impl Room for Share {
    #[inline(always)]
    fn enter(&mut self, eager: &mut Eager, (call, window): (&Call, &Window<'_>), callee: &Routine) {
        if let Growth::Recursive = call.site.cost.growth {
            eager.random.parts.enter_premise(self, &call.site);
            self.branching = callee.shape;
            return;
        }
        self.leave_ended_part();
        if callee.is_recursive {
            let lengths = call.counters.iter().map(|it| window.value(it));
            let counted: Option<u32> = lengths.max().and_then(|it| it.try_into().ok());
            let allowed: Option<u32> = (call.allowance.as_ref())
                .and_then(|(allowance, fuel)| allowance.steps_from([window.value(fuel).into(); 2]));
            let length: Length = match (counted, allowed) {
                (Some(count), _) => Length::Exactly(count),
                (None, Some(most)) => Length::AtMost(most),
                (None, None) => Length::AtLeast(0),
            };
            self.branching = callee.shape;
            (eager.random.parts).begin_part(
                self,
                (length, callee.outline),
                eager.fuel,
                &mut eager.random.rng,
            );
        }
    }

    #[inline(always)]
    fn grows(&self, eager: &Eager, _: u32) -> Option<bool> {
        match self.is_unranked() {
            true => None,
            false => Some(self.size > 0 && eager.fuel > self.least_fuel),
        }
    }

    #[inline(always)]
    fn grows_again(&mut self, eager: &Eager, _: u32) -> bool {
        let grows: bool = self.size > 1 && eager.fuel > self.least_fuel;
        self.size -= grows as u32;
        grows
    }

    #[inline(always)]
    fn leaves_to_weights(&self, _: &Eager, _: &Flat) -> bool {
        !self.is_at_bottom()
    }

    #[inline(always)]
    fn has_swarm(&self) -> bool {
        Share::has_swarm(self)
    }

    fn size_left(&self) -> u32 {
        self.size
    }

    fn repeats(&mut self, eager: &Eager, _: &Alternative, most: u64) -> u32 {
        let most: u64 = most.min(eager.fuel.saturating_sub(self.least_fuel));
        let count: u32 = most.min(self.size.saturating_sub(1).into()) as u32;
        self.size -= count;
        count
    }

    #[inline(always)]
    fn walks_on(
        &mut self,
        routine: &Routine,
        places: impl FnOnce() -> u32,
        random: &mut Random,
    ) -> Option<bool> {
        if !self.is_walking() {
            let habits: Habits = match routine.only_picks {
                true => random.parts.habits_at(self),
                false => Habits::default(),
            };
            self.walk_to(habits.place(places(), &mut random.rng));
        }
        Some(self.size > 0)
    }

    #[inline(always)]
    fn walks_again(&mut self, eager: &mut Eager) -> bool {
        let goes_on: bool = self.is_walking() && self.size > 1;
        self.size -= goes_on as u32;
        eager.floor = eager.floor.saturating_sub(goes_on as u64);
        goes_on
    }

    fn rank(
        &mut self,
        random: &mut Random,
        (_, fuel): (u32, u64),
        (routine, candidates): (&Routine, &mut [Candidate]),
    ) {
        let choice: Choice = Choice(routine.choice);
        self.weigh((choice, candidates), routine.is_class, &random.weights);
        random.parts.fray(self, candidates, &mut random.rng);
        self.prefer(fuel, (choice, candidates), &random.weights);
    }

    #[inline(always)]
    fn note(&mut self, eager: &mut Eager, taken: &Alternative, was_free: bool) {
        self.spends = was_free;
        self.take_rule(taken.cost.growth, taken.lingers);
        if taken.forks {
            self.salt = eager.random.rng.bits();
        }
    }

    fn draw_counter(&self, random: &mut Random, counter: Counter, bounds: &Bounds) -> Option<i64> {
        let Bounds { within, confined } = *bounds;
        let domain: Domain = Domain {
            scalar: within.scalar,
            limits: [within.key(within.low), within.key(within.high)],
            confined,
        };
        let drawn =
            (random.parts).draw_counter((counter, Stride::ONE), self, &domain, &mut random.rng)?;
        (drawn.abs() <= MOST_KNOWN).then(|| drawn.as_i64())
    }
}
