//! How the scalars of one case are alike. Cases take the flavours in turn, so that every run has each.

use super::scale::Scale;
use crate::params::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Flavour {
    /// Its odds are drawn.
    #[default]
    Mixed,
    /// Few are equal. Else most keys of a set or map collide, and leave it small.
    Spread,
    /// Each is drawn evenly from all its values.
    Plain,
    /// Nearly all of a type are equal: a run, a tie, or one account.
    Uniform,
    /// Sorted input is the worst for many algorithms.
    Rising,
    Falling,
    /// All are at an edge.
    Edges,
    /// Integers have only their four corners, so that each pair of those is common.
    Corners,
}

use Flavour::*;

/// The larger cases are too few to be left to the turns of the others, with which their own periods may
/// keep step. A default run goes twice through the first table, and once through the second, as it does through [`LARGE_NESTINGS`].
const OF_MIDDLING: [Flavour; 11] = [
    Rising, Mixed, Corners, Spread, Mixed, Uniform, Mixed, Falling, Edges, Mixed, Mixed,
];
const OF_LARGE: [Flavour; LARGE_NESTINGS.len()] =
    [Spread, Mixed, Mixed, Mixed, Spread, Rising, Uniform];

impl Flavour {
    /// For a case that has this place in its run.
    pub(super) fn of_case(place: u64, scale: Scale) -> Self {
        let nth: u64 = place + 1;
        match (scale.turn(), scale.middling) {
            (Some(turn), _) => OF_LARGE[turn],
            (_, Some(nth)) => OF_MIDDLING[nth as usize % OF_MIDDLING.len()],
            _ if scale.is_roomy && nth % PLAIN_ROOMY_PERIOD == 1 => Plain,
            _ if nth.is_multiple_of(UNIFORM_PERIOD) => Uniform,
            _ if nth % UNIFORM_PERIOD == TREND_TURN => {
                [Rising, Falling][(nth / UNIFORM_PERIOD % 2) as usize]
            }
            _ if nth % MANY_EDGES_PERIOD == EDGES_TURN => Edges,
            _ if nth % (MANY_EDGES_PERIOD / 2) == EDGES_TURN => Corners,
            _ => Mixed,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rng::Rng;

    #[test]
    fn cases_of_each_size_have_several_flavours_however_long_the_run() {
        for cases in [0..750, 48_000..54_000, 192_000..204_000] {
            let scales =
                cases.map(|number| (number, Scale::of_case(number, None, &mut Rng::new(number))));
            let mut seen: [Vec<Flavour>; 3] = Default::default();
            for (number, scale) in scales {
                let kind =
                    usize::from(scale.middling.is_some()) + 2 * usize::from(scale.large.is_some());
                seen[kind].push(Flavour::of_case(number, scale));
            }
            for flavours in seen {
                assert!(
                    [Mixed, Uniform, Rising]
                        .iter()
                        .all(|it| flavours.contains(it)),
                    "{flavours:?}"
                );
            }
        }
    }
}
