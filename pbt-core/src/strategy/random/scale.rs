//! How large each case of an `auto` run may get. Most are small, some middling and a few large.

use crate::ablation::Heuristic;
use crate::params::*;
use crate::rng::Rng;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Scale {
    /// The greatest size of a part.
    pub(super) size: u32,
    /// The fuel after which a part is wound up.
    pub(super) part_fuel: u64,
    /// Which of the run's large cases it is, if it is one.
    pub(super) large: Option<u64>,
    /// The same among the middling ones.
    pub(super) middling: Option<u64>,
    /// See [`FULL_PERIODS`].
    pub(super) is_full: bool,
    /// See [`ROOMY_PERIOD`].
    pub(super) is_roomy: bool,
}

impl Scale {
    pub(super) fn ordinary(size: u32) -> Self {
        Self {
            size,
            part_fuel: PART_FUEL + PART_FUEL_A_SCALE * u64::from(size),
            large: None,
            middling: None,
            is_full: false,
            is_roomy: false,
        }
    }

    /// Of a middling or large case. Some of them can pay for checking each pair of elements.
    fn nth_of_its_kind(size: u32, nth: u64) -> Self {
        let mut scale: Self = Self::ordinary(size);
        if nth % QUADRATIC_PERIOD == QUADRATIC_PERIOD / 2 {
            let fuel: u64 = QUADRATIC_FUEL_A_SCALE * u64::from(size.min(LARGE_SCALE));
            scale.part_fuel = scale.part_fuel.max(fuel);
        }
        scale
    }

    /// For case `number` of `total`, if that is known.
    pub(super) fn of_case(number: u64, total: Option<u64>, rng: &mut Rng) -> Self {
        let factor: u64 = (number / RAMP).isqrt().clamp(1, MOST_LARGE_FACTOR);
        let ramp: u64 = total.unwrap_or(RAMP).clamp(1, RAMP);
        let large: Option<u64> = nth_large(number, ramp, LARGE_PERIOD * factor);
        if let Some(nth) = large.filter(|_| Heuristic::LargeCases.is_on()) {
            return Self {
                large: Some(nth),
                ..Self::nth_of_its_kind(LARGE_SCALE * factor as u32, nth)
            };
        }
        let is_due = |period: u64| number % ramp >= ramp / 2 && number % (period * factor) == 1;
        if is_due(MIDDLING_PERIOD) && Heuristic::LargeCases.is_on() {
            let size: u32 = MIDDLING_SCALE + (number.isqrt() / SLOW_GROWTH_DIVISOR) as u32;
            let nth: u64 = number / (MIDDLING_PERIOD * factor);
            return Self {
                middling: Some(nth),
                ..Self::nth_of_its_kind(size, nth)
            };
        }
        let growth: u64 =
            SCALE_GROWTH * (number % ramp) / ramp + number.isqrt() / SLOW_GROWTH_DIVISOR;
        let size: u32 = LEAST_SCALE + (growth / rng.choose(&SCALE_DIVISORS)) as u32;
        let is_roomy: bool = is_due(ROOMY_PERIOD) && Heuristic::RoomyCases.is_on();
        Self {
            size,
            is_full: (number + 1).is_multiple_of(FULL_PERIODS[usize::from(is_roomy)]),
            is_roomy,
            // Only its chains are longer, but it needs the fuel for them.
            ..Self::ordinary(size.max(ROOMY_SCALE * u32::from(is_roomy)))
        }
    }

    /// Its place in [`LARGE_NESTINGS`], if it is large.
    pub(super) fn turn(&self) -> Option<usize> {
        self.large.map(|nth| nth as usize % LARGE_NESTINGS.len())
    }

    /// Under a certificate that allows at most so many steps.
    pub(super) fn within(self, most_steps: Option<u32>) -> Self {
        most_steps
            .filter(|&most| most < self.size || self.is_roomy)
            .map_or(self, |most| Self::ordinary(most.min(self.size)))
    }
}

/// Which of the large cases this is, if it is one. Those of the ramp wait for its end, so that a
/// fault which a small case shows is found before they are paid for.
fn nth_large(number: u64, ramp: u64, period: u64) -> Option<u64> {
    if number >= ramp {
        return (number + 1)
            .is_multiple_of(period)
            .then_some(number / period);
    }
    let place: u64 = number.checked_sub(ramp - ramp / period * LATE_LARGE_PERIOD)?;
    (place.is_multiple_of(LATE_LARGE_PERIOD)).then_some(place / LATE_LARGE_PERIOD)
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Scale {
        pub(in crate::strategy) fn of_default_run() -> impl Iterator<Item = Scale> {
            (0..750).map(|number| Scale::of_case(number, Some(750), &mut Rng::new(number)))
        }
    }

    #[test]
    fn most_cases_are_small_and_a_few_are_large() {
        let scales: Vec<u32> = Scale::of_default_run().map(|scale| scale.size).collect();
        assert!(scales[..50].iter().all(|&scale| scale < 16));
        let over = |size| scales.iter().filter(|&&scale| scale > size).count();
        assert_eq!((over(100), over(200)), (30, 7));
        assert_eq!(scales.iter().max(), Some(&600));
        let second_ramp = (750..800).map(|number| Scale::of_case(number, None, &mut Rng::new(1)));
        assert!(second_ramp.filter(|scale| scale.size < 16).count() > 40);
        let later = (1_000_000..1_010_000)
            .map(|number| Scale::of_case(number, None, &mut Rng::new(1)).size);
        assert!(later.max() > Some(10_000));
    }
}
