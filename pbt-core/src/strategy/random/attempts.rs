//! The attempts at one random case, each adjusted by what came of the last.

use super::edges::Extreme;
use super::flavour::Flavour;
use super::scale::Scale;
use super::size_search::{SizeSearch, Target};
use super::step_budget::Aim;
use crate::ablation::Heuristic;
use crate::cert::{Bounds, Mode};
use crate::machine::Schedule;
use crate::params::*;
use crate::rng::Rng;

#[derive(Clone, Copy, Debug)]
pub(super) enum Sizing {
    /// `auto`: each part of a value has a size of its own.
    Parts(Scale),
    /// The other random certificates: the whole proof has a number of steps.
    Steps(Aim),
}

impl Default for Sizing {
    fn default() -> Self {
        Self::Parts(Scale::default())
    }
}

/// What one attempt in so many does differently. Each is drawn apart, so that any two meet.
#[derive(Clone, Copy, Debug)]
pub(super) enum Quirk {
    Measures,
    Ascii,
    Deferring,
    EarlyTotals,
    LeafLists,
    LeafRoots,
    RepeatedMatches,
    Yielding,
    FewNames,
    Gauging,
}

/// What one try at a random proof aims for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Attempt {
    pub(super) seed: u64,
    /// The seed of the run and the number of the case, if this is the first attempt at it.
    pub(super) place_in_run: Option<(u64, u64)>,
    pub(super) sizing: Sizing,
    /// The scale of the case before any retreat, which the parts that no rule concerns still have. Else zero.
    pub(super) free_scale: u32,
    /// The arguments hold more than one value that can grow.
    pub(super) has_several_parts: bool,
    /// The steps that it may not pass.
    pub(super) most_steps: u32,
    /// The rules' own weights count.
    pub(super) is_weighted: bool,
    /// Earlier attempts have failed, so it gives up some variety to be likelier to succeed.
    pub(super) is_low_variance: bool,
    pub(crate) is_as_written: bool,
    /// One of them was too costly, so it draws no total that its recursion can work out.
    pub(super) is_thrifty: bool,
    /// Much has failed, so the rules may really ask for a vast length.
    is_insistent: bool,
    /// The certificate counts steps or height, so `any` must keep its place.
    pub(super) is_bounded: bool,
    /// How many nested choices may grow a goal past its size.
    pub(super) overdraft: u16,
    /// The failures after which it gives up, unless it gets further.
    pub(super) dead_ends: u64,
}

impl Attempt {
    /// For the gaps in a sketch. Each recursion in them grows up to `size` times.
    pub(crate) fn at_gaps(seed: u64, size: u32) -> Self {
        Self {
            seed,
            sizing: Sizing::Parts(Scale::ordinary(size)),
            is_weighted: true,
            is_insistent: true,
            overdraft: OVERDRAFTS[0],
            ..Self::default()
        }
    }

    pub(crate) fn most_steps(&self) -> u32 {
        self.most_steps
    }

    /// Whether it aims for a size, so that the odds of the rules are not promised.
    pub(super) fn is_steered(&self) -> bool {
        !matches!(self.sizing, Sizing::Steps(Aim { grows: false, .. }))
    }

    /// Whether a new attempt is a cheaper way to the size wanted than going back in this one.
    pub(crate) fn may_overshoot(&self) -> bool {
        self.is_steered() && !self.is_as_written
    }

    #[inline]
    pub(super) fn has(&self, quirk: Quirk) -> bool {
        let period: u64 = match quirk {
            Quirk::Measures => MEASURE_PERIOD,
            Quirk::Ascii => ASCII_PERIOD,
            Quirk::Deferring => DEFERRING_PERIOD,
            Quirk::EarlyTotals => EARLY_TOTAL_PERIOD,
            Quirk::FewNames => FEW_NAMES_PERIOD,
            Quirk::Gauging => GAUGING_PERIOD,
            Quirk::LeafLists => LEAF_LIST_PERIOD,
            Quirk::LeafRoots => LEAF_ROOT_PERIOD,
            Quirk::RepeatedMatches => REPEATED_MATCH_PERIOD,
            Quirk::Yielding => YIELDING_PERIOD,
        };
        // The attempt's own stream goes up from its seed.
        Rng::mix(self.seed, !(quirk as u64 + 1)).is_multiple_of(period)
    }

    pub(super) fn prefers_ascii(&self) -> bool {
        self.is_low_variance || self.has(Quirk::Ascii)
    }

    pub(super) fn leaves_totals_last(&self) -> bool {
        (self.is_low_variance || !self.has(Quirk::EarlyTotals)) && Heuristic::Summands.is_on()
    }

    /// The place and the scale of its case. Only the first attempt at one has a flavour, or is extreme.
    fn first_of(&self) -> Option<(u64, Scale)> {
        match self.sizing {
            Sizing::Parts(scale) => Some((self.place_in_run?.1, scale)),
            Sizing::Steps(_) => Some((self.place_in_run?.1, Scale::default())),
        }
    }

    pub(super) fn flavour(&self) -> Flavour {
        (self.first_of()).map_or(Flavour::Mixed, |(place, scale)| {
            Flavour::of_case(place, scale)
        })
    }

    /// A larger case goes by its place among its like, as it does for its flavour.
    pub(super) fn extreme(&self) -> Option<Extreme> {
        let (place, scale): (u64, Scale) = self.first_of()?;
        Extreme::of_case(scale.large.or(scale.middling).unwrap_or(place))
    }

    /// About how many steps it will take.
    pub(super) fn size(&self) -> u32 {
        match self.sizing {
            Sizing::Parts(scale) => scale.size,
            Sizing::Steps(aim) => aim.steps,
        }
    }

    /// The fuel that it should get by with.
    pub(crate) fn fuel(&self) -> u64 {
        let (a_size, parts): (u64, u64) = match self.sizing {
            Sizing::Parts(scale) => (
                ATTEMPT_FUEL_A_SIZE,
                scale.part_fuel + FREE_FUEL_A_SIZE * u64::from(self.free_scale),
            ),
            Sizing::Steps(aim) if aim.grows => (ATTEMPT_FUEL_A_SIZE, 0),
            Sizing::Steps(_) => (FREE_FUEL_A_SIZE, 0),
        };
        ATTEMPT_FUEL + a_size * u64::from(self.size()) + 2 * parts
    }

    pub(crate) fn schedule(&self) -> Schedule {
        let is_auto: bool = matches!(self.sizing, Sizing::Parts(_));
        let reorders: bool = !self.is_as_written;
        let fills_last: bool = reorders && is_auto && !self.is_bounded;
        Schedule {
            has_preferences: true,
            is_random: true,
            cooperates: reorders && Heuristic::Cooperation.is_on(),
            tests_early: reorders && Heuristic::EarlyTests.is_on(),
            gauges_tests: reorders && self.has(Quirk::Gauging) && Heuristic::Gauging.is_on(),
            counts_first: reorders && is_auto,
            fills_last,
            defers_conditions: fills_last
                && self.has(Quirk::Deferring)
                && Heuristic::SideConditions.is_on(),
            guesses_measures: reorders
                && self.is_steered()
                && (self.is_low_variance || self.has(Quirk::Measures)),
            doubts_lengths: is_auto && !self.is_insistent,
        }
    }

    /// The same, with every goal in its place.
    pub(crate) fn as_written(self) -> Self {
        Self {
            is_as_written: true,
            ..self
        }
    }

    /// Sets up a fresh start after so many failed ones.
    pub(super) fn vary(&mut self, failures: u32, miss: Miss, rng: &mut Rng) {
        (self.seed, self.place_in_run) = (rng.bits(), None);
        self.is_low_variance = !failures.is_multiple_of(VARIED_PERIOD);
        self.is_as_written = failures % AS_WRITTEN_PERIOD == AS_WRITTEN_PERIOD - 1;
        if let Miss::Stuck = miss {
            self.overdraft = OVERDRAFTS[failures as usize % OVERDRAFTS.len()];
        }
    }
}

/// Why an attempt will not do.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Miss {
    /// It found a proof of only this many steps.
    Small(u32),
    Large,
    /// It used up its allowance of fuel.
    Costly,
    Stuck,
}

enum Policy {
    /// Any proof will do.
    FirstProof,
    Size(SizeSearch),
}

pub(crate) struct Attempts {
    next: Attempt,
    policy: Policy,
    tries: u32,
    /// How many of the latest attempts were too costly.
    costly: u32,
    outgrown: u32,
    burnt: u64,
    rng: Rng,
}

impl Attempts {
    /// For case `number` of `total`, if that is known. No proof has fewer than `least_steps`.
    pub(crate) fn new(
        mode: Mode,
        bounds: Bounds,
        (least_steps, has_several_parts): (u32, bool),
        seed: u64,
        (number, total): (u64, Option<u64>),
    ) -> Self {
        let mut rng: Rng = Rng::new(Rng::mix(seed, number));
        let mut next: Attempt = Attempt {
            seed: rng.bits(),
            place_in_run: number
                .checked_sub(UNORDERED_CASES)
                .map(|place| (seed, place)),
            has_several_parts,
            most_steps: u32::MAX,
            is_weighted: true,
            is_bounded: bounds.height.or(bounds.most_steps).is_some(),
            overdraft: OVERDRAFTS[0],
            dead_ends: DEAD_ENDS,
            ..Attempt::default()
        };
        let policy: Policy = match Target::of(mode, bounds, least_steps, number, total) {
            Some(target) => Policy::Size(SizeSearch::new(target, &mut next)),
            None => {
                let scale: Scale =
                    Scale::of_case(number, total, &mut rng).within(bounds.most_steps);
                next.sizing = Sizing::Parts(scale);
                Policy::FirstProof
            }
        };
        Self {
            next,
            policy,
            tries: 0,
            costly: 0,
            outgrown: 0,
            burnt: 0,
            rng,
        }
    }

    /// Has every attempt take the lengths that it meets at their word.
    pub(crate) fn insist(&mut self) {
        self.next.is_insistent = true;
    }

    /// Sets up the attempt after one whose lengths multiplied to more than fits in memory, as the sides of a cube
    /// may. If that goes on, the rules ask for it, and the user must hear.
    pub(crate) fn start_small(&mut self) {
        self.outgrown += 1;
        self.next.is_insistent |= self.outgrown >= MOST_OUTGROWN;
        (self.next.seed, self.next.place_in_run) = (self.rng.bits(), None);
        (self.next.sizing, self.next.free_scale) = (Sizing::Parts(Scale::ordinary(LEAST_SCALE)), 0);
    }

    pub(crate) fn next(&self) -> Attempt {
        self.next
    }

    /// The fuel that all the attempts together should get by with.
    pub(crate) fn fuel(&self) -> u64 {
        CASE_FUEL + CASE_FUEL_A_SIZE * u64::from(self.next.size()) + self.next.fuel()
    }

    /// The fuel for the next attempt. One that is too costly may be bad luck, but several in a row
    /// mean that the rules ask for that much.
    pub(crate) fn allowance(&self, input_fuel: u64) -> u64 {
        let growth: u64 = ATTEMPT_FUEL_GROWTH.saturating_pow(self.costly.saturating_sub(1));
        (self.next.fuel() + input_fuel).saturating_mul(growth)
    }

    /// The attempt that came nearest, if any found a proof.
    pub(crate) fn best(&self) -> Option<Attempt> {
        match &self.policy {
            Policy::FirstProof => None,
            Policy::Size(search) => search.best(),
        }
    }

    /// Whether a proof of this many steps is large enough by now.
    pub(crate) fn accepts(&self, steps: u32) -> bool {
        match &self.policy {
            Policy::FirstProof => true,
            Policy::Size(search) => search.accepts(steps, self.tries),
        }
    }

    /// Whether so many tries have found nothing that a value of any size will do.
    pub(crate) fn accepts_any_size(&self) -> bool {
        self.best().is_none() && self.tries >= ANY_SIZE_TRIES
    }

    /// Sets up the attempt after one that burnt this much. Returns `false` if none is worth making.
    pub(crate) fn adjust(&mut self, miss: Miss, burnt: u64) -> bool {
        self.tries += 1;
        self.costly = if let Miss::Costly = miss {
            self.costly + 1
        } else {
            0
        };
        self.burnt += burnt;
        self.next.is_thrifty |= self.costly > 0;
        self.next.is_insistent |= self.tries >= DOUBTING_TRIES || self.burnt > CASE_FUEL / 2;
        let (next, rng, tries) = (&mut self.next, &mut self.rng, self.tries);
        let is_cheap: bool = burnt <= CHEAP_FUEL;
        let is_worthwhile: bool = match (&mut self.policy, next.sizing) {
            (Policy::Size(search), _) => search.adjust(next, (miss, is_cheap), tries, rng),
            (Policy::FirstProof, Sizing::Parts(last)) => {
                next.vary(tries, miss, rng);
                next.free_scale = match tries {
                    _ if matches!(miss, Miss::Large) || !Heuristic::FreeParts.is_on() => 0,
                    1 => last.size,
                    _ => next.free_scale * u32::from(tries <= FREE_SCALE_TRIES),
                };
                next.dead_ends += next.dead_ends / 4;
                next.sizing = Sizing::Parts(match miss {
                    // A dead end is mostly bad luck. If not, the proofs are smaller, or larger.
                    Miss::Stuck if tries == 1 && is_cheap => last,
                    Miss::Stuck if tries > SHRINKING_TRIES && !tries.is_multiple_of(2) => {
                        Scale::ordinary(rng.up_to(last.size + GROWTH_A_FAILURE * tries))
                    }
                    _ => Scale::ordinary(last.size / if is_cheap { 2 } else { RETREAT }),
                });
                true
            }
            (Policy::FirstProof, Sizing::Steps(_)) => false,
        };
        is_worthwhile && tries < MOST_TRIES
    }
}
