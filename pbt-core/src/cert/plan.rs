//! A certificate in normal form: what the search must do, however it was written.

use std::ops::{Range, RangeInclusive};

use super::CertError;
use super::listed::Listed;
use super::parse::{Expression, Interval, MAX_BOUND, Parsed, Part, parse};
use super::spelled::Spelled;
use crate::syntax::excerpt;

/// The most rounds of `deepen` in one certificate.
pub(super) const MAX_ROUNDS: usize = 10_000;

/// The proofs that one round admits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub(crate) height: Option<u32>,
    pub(crate) most_steps: Option<u32>,
    pub(crate) least_steps: u32,
    /// The least of the heights and of the `n`s of `sze n k`, which limits unconfined integers.
    pub(crate) smallest_bound: Option<u32>,
}

impl Bounds {
    fn intersect(self, other: Self) -> Self {
        let lower = |a: Option<u32>, b: Option<u32>| a.into_iter().chain(b).min();
        Self {
            height: lower(self.height, other.height),
            most_steps: lower(self.most_steps, other.most_steps),
            least_steps: self.least_steps.max(other.least_steps),
            smallest_bound: lower(self.smallest_bound, other.smallest_bound),
        }
    }
}

/// How proofs are picked from those that the bounds admit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Exhaustive,
    Random {
        weighted: bool,
    },
    Sized {
        least: u32,
        most: u32,
        weighted: bool,
    },
    Auto,
}

/// What a certificate asks of the search.
#[derive(Clone, Debug)]
pub struct Plan {
    /// One entry, or one for each round of `deepen`. Never empty.
    pub(crate) levels: Vec<Bounds>,
    pub(crate) mode: Mode,
    pub(crate) universes: Vec<Listed>,
    pub(crate) spelled: Option<Spelled>,
}

impl Plan {
    /// Reads a certificate. The types of its terms are checked only when it meets a program.
    pub fn parse(text: &str) -> Result<Self, CertError> {
        let Parsed {
            parts,
            universes,
            spelled,
        } = parse(text)?;
        let mut planner: Planner<'_> = Planner {
            text,
            ..Planner::default()
        };
        let levels: Vec<Bounds> = planner.levels(&parts)?;
        Ok(Self {
            levels,
            mode: match spelled {
                Some(_) => Mode::Exhaustive,
                None => planner.mode(),
            },
            universes,
            spelled,
        })
    }

    /// Whether a search under this plan alone can be run.
    pub fn is_bounded_or_random(&self) -> bool {
        let is_bounded = |bounds: &Bounds| bounds.height.or(bounds.most_steps).is_some();
        self.is_random() || self.is_spelled() || self.levels.iter().all(is_bounded)
    }

    /// Whether the seed decides some of its cases.
    pub fn is_random(&self) -> bool {
        self.mode != Mode::Exhaustive
    }

    pub fn is_auto(&self) -> bool {
        self.mode == Mode::Auto
    }

    /// Whether it spells out one proof.
    pub fn is_spelled(&self) -> bool {
        self.spelled.is_some()
    }
}

/// Evaluates the parts of a certificate, once for each value of the variables in reach.
#[derive(Default)]
struct Planner<'a> {
    text: &'a str,
    variables: Vec<u32>,
    weighted: Option<bool>,
    sizes: Option<RangeInclusive<u32>>,
    auto: bool,
}

impl Planner<'_> {
    fn mode(&self) -> Mode {
        match (&self.sizes, self.weighted) {
            _ if self.auto => Mode::Auto,
            (Some(sizes), weighted) => Mode::Sized {
                least: *sizes.start(),
                most: *sizes.end(),
                weighted: weighted.unwrap_or(true),
            },
            (None, Some(weighted)) => Mode::Random { weighted },
            (None, None) => Mode::Exhaustive,
        }
    }

    /// The rounds of paired parts: each round of one with each round of the others.
    fn levels(&mut self, parts: &[Part]) -> Result<Vec<Bounds>, CertError> {
        let mut levels: Vec<Bounds> = vec![Bounds::default()];
        for part in parts {
            let rounds: Vec<Bounds> = match part {
                Part::Deepen(interval, body) => self.deepen(interval, body, levels.len())?,
                _ => vec![self.bounds(part)?],
            };
            levels = (levels.iter())
                .flat_map(|level| rounds.iter().map(|&round| level.intersect(round)))
                .collect();
        }
        Ok(levels)
    }

    /// The rounds of a `deepen` that is paired with `others` rounds.
    fn deepen(
        &mut self,
        interval: &Interval,
        body: &[Part],
        others: usize,
    ) -> Result<Vec<Bounds>, CertError> {
        let mut rounds: Vec<Bounds> = Vec::new();
        for value in self.values(interval)? {
            self.variables.push(value);
            rounds.extend(self.levels(body)?);
            self.variables.pop();
            if rounds.len() * others > MAX_ROUNDS {
                let message: String =
                    format!("`deepen` has more than the limit of {MAX_ROUNDS} rounds");
                return Err(CertError::new(range_of(interval), message));
            }
        }
        Ok(rounds)
    }

    /// The bounds of a part with one round. A random part has none, and is noted for the mode.
    fn bounds(&mut self, part: &Part) -> Result<Bounds, CertError> {
        let mut bounds: Bounds = Bounds::default();
        match part {
            Part::Height(height) => {
                bounds.height = Some(self.value(height)?);
                bounds.smallest_bound = bounds.height;
            }
            Part::Size(allowed, left_over) => {
                let most: u32 = self.value(allowed)?;
                if let Some(left_over) = left_over {
                    bounds.least_steps = self.exact_size(most, left_over)?;
                }
                bounds.most_steps = Some(left_over.as_ref().map_or(most, |_| bounds.least_steps));
                bounds.smallest_bound = Some(most);
            }
            Part::Random { weighted, range } => {
                let clashes: bool = self.weighted.replace(*weighted) == Some(!weighted);
                let reason: &str = "`random` draws rules evenly and `noweight` by their weights";
                self.check_mode(clashes.then_some(reason), range.clone())?;
            }
            Part::Sized(interval) => {
                let sizes: RangeInclusive<u32> = self.values(interval)?;
                let clashes: bool = *self.sizes.get_or_insert(sizes.clone()) != sizes;
                let reason: &str = "`sized` is given two ranges";
                self.check_mode(clashes.then_some(reason), range_of(interval))?;
            }
            Part::Auto(range) => {
                self.auto = true;
                self.check_mode(None, range.clone())?;
            }
            Part::Deepen(..) => unreachable!("it has rounds of its own"),
        }
        Ok(bounds)
    }

    fn exact_size(&self, allowed: u32, left_over: &Expression) -> Result<u32, CertError> {
        let left: u32 = self.value(left_over)?;
        allowed.checked_sub(left).ok_or_else(|| {
            let message: String = format!(
                "`sze {allowed} {left}` admits no proof: it asks for {left} of {allowed} steps to \
                 be left over; write `sze n _` for at most `n` steps, or `sze n 0` for exactly `n`"
            );
            CertError::new(left_over.range.clone(), message)
        })
    }

    fn check_mode(&self, clash: Option<&str>, range: Range<usize>) -> Result<(), CertError> {
        let crowded: bool = self.auto && (self.weighted.is_some() || self.sizes.is_some());
        match clash.or(crowded.then_some("`auto` picks its own sizes and draws")) {
            Some(reason) => {
                let message: String = format!("two different random modes are paired: {reason}");
                Err(CertError::new(range, message))
            }
            None => Ok(()),
        }
    }

    fn value(&self, expression: &Expression) -> Result<u32, CertError> {
        expression.evaluate(&self.variables).ok_or_else(|| {
            let fault: String = format!("is not between 0 and {MAX_BOUND}");
            self.error(expression.range.clone(), &fault)
        })
    }

    fn values(&self, interval: &Interval) -> Result<RangeInclusive<u32>, CertError> {
        let (low, high): (u32, u32) = (self.value(&interval.low)?, self.value(&interval.high)?);
        match high.checked_sub(u32::from(!interval.inclusive)) {
            Some(last) if low <= last => Ok(low..=last),
            _ => Err(self.error(range_of(interval), "is an empty range")),
        }
    }

    fn error(&self, range: Range<usize>, fault: &str) -> CertError {
        let mut message: String = format!("{} {fault}", excerpt(&self.text[range.clone()]));
        if let Some(value) = self.variables.last() {
            message += &format!(" when `deepen` reaches {value}");
        }
        CertError::new(range, message)
    }
}

fn range_of(interval: &Interval) -> Range<usize> {
    interval.low.range.start..interval.high.range.end
}
