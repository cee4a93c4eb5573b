//! How large the goal under way is to get. The machine's random search has the same two kinds of
//! size, and these call its functions.

use super::Eager;
use crate::analysis::{Counter, Growth};
use crate::constraint::Domain;
use crate::machine::Candidate;
use crate::modes::{Alternative, Call, Routine};
use crate::strategy::random::Random;
use crate::strategy::random::lengths::Length;
use crate::strategy::random::part_size::Share;
use crate::strategy::random::weights::Choice;
use crate::types::Interval;

pub(super) trait Room: Copy {
    /// Turns the room of a rule into that of its premise.
    fn enter(&mut self, eager: &mut Eager, call: &Call, callee: &Routine);

    /// Whether to take a recursive rule of so many steps and not a smaller one, unless weights decide.
    fn grows(&self, eager: &Eager, steps: u32) -> Option<bool>;

    /// Whether only their weights tell apart rules that cannot grow, and take at most so many steps.
    fn leaves_to_weights(&self, eager: &Eager, steps: u32) -> bool;

    /// Weighs the candidates, and puts first those that suit the size.
    fn rank(&mut self, random: &Random, progress: (u32, u64), offer: (Choice, &mut [Candidate]));

    /// An alternative of a recursive routine has been taken.
    fn note(&mut self, _eager: &mut Eager, _taken: (&Routine, &Alternative), _was_free: bool) {}

    /// Whether the count of steps may come to this.
    fn allows(&self, _steps: u32) -> bool {
        true
    }

    /// `None` if the length is left to the recursion, which would then have to compute with it.
    fn draw_length(&self, _random: &mut Random, _within: &Interval) -> Option<i64> {
        None
    }
}

/// The count of steps by which the goal should be proved.
#[derive(Clone, Copy)]
pub(super) struct Until(pub(super) u32);

impl Room for Until {
    #[inline(always)]
    fn enter(&mut self, eager: &mut Eager, call: &Call, _: &Routine) {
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
    fn leaves_to_weights(&self, eager: &Eager, steps: u32) -> bool {
        self.0 >= eager.steps + steps
    }

    fn rank(
        &mut self,
        random: &Random,
        (steps, _): (u32, u64),
        (choice, candidates): (Choice, &mut [Candidate]),
    ) {
        random.weights.weigh(choice, candidates);
        (random.steps).prefer(
            self.0.saturating_sub(steps),
            (choice, candidates),
            &random.weights,
        );
    }

    fn allows(&self, steps: u32) -> bool {
        steps <= self.0
    }
}

impl Room for Share {
    #[inline(always)]
    fn enter(&mut self, eager: &mut Eager, call: &Call, callee: &Routine) {
        if let Growth::Recursive = call.site.cost.growth {
            self.size = eager.random.parts.share_of(self, &call.site);
        } else if callee.is_recursive {
            let lengths = call.counters.iter().map(|it| eager.value(it));
            let counted: Option<u32> = lengths.max().and_then(|it| it.try_into().ok());
            let length: Length = counted.map_or(Length::AtLeast(0), Length::Exactly);
            (eager.random.parts).begin_part(self, length, eager.fuel, &mut eager.random.rng);
        }
    }

    #[inline(always)]
    fn grows(&self, eager: &Eager, _: u32) -> Option<bool> {
        Some(self.size > 0 && eager.fuel > self.least_fuel)
    }

    #[inline(always)]
    fn leaves_to_weights(&self, _: &Eager, _: u32) -> bool {
        self.has_swarm()
    }

    fn rank(
        &mut self,
        random: &Random,
        (_, fuel): (u32, u64),
        (choice, candidates): (Choice, &mut [Candidate]),
    ) {
        self.weigh((choice, candidates), &random.weights);
        self.prefer(fuel, (choice, candidates), &random.weights);
    }

    #[inline(always)]
    fn note(
        &mut self,
        eager: &mut Eager,
        (routine, taken): (&Routine, &Alternative),
        was_free: bool,
    ) {
        (self.spends, self.is_list) = (was_free, routine.is_list);
        if taken.forks {
            self.salt = eager.random.rng.bits();
        }
    }

    fn draw_length(&self, random: &mut Random, within: &Interval) -> Option<i64> {
        let domain: Domain = Domain {
            limits: [within.low, within.high].map(|end| within.key(end)),
            ..Domain::of_type(within.scalar)
        };
        let length =
            (random.parts).draw_counter(Counter::Length, self, &domain, &mut random.rng)?;
        length.try_into().ok()
    }
}
