//! A record of the first cases of a run, which is the same however threads share them.

use super::measure::{Extent, Gauge, Measure, Measurer};
use super::usage::Usage;
use crate::hash::{QuickMap, QuickSet, fold};
use crate::lean;
use crate::machine::Position;
use crate::rules::VarIx;
use crate::run::solver::Stage;
use crate::run::{Prepared, Solver};

/// The cases that are measured. It is all that a default run may try, and bounds the time and
/// memory that a longer one spends on this.
const MOST_MEASURED: usize = 10_000;
/// Room is made at once for the cases of a default run, and some discards.
const USUAL_CASES: usize = 1_280;

#[derive(Clone, Copy, Debug)]
struct Sighting {
    position: Position,
    fingerprint: u64,
    /// Where the measures of its arguments start.
    first: usize,
    is_tested: bool,
    is_drawn: bool,
}

/// Each worker keeps its own first cases, among which are its share of the run's.
#[derive(Debug)]
pub struct Census {
    pub(super) prepared: Prepared,
    sightings: Vec<Sighting>,
    gauges: Vec<Gauge>,
    measures: Vec<Measure>,
    measurer: Measurer,
    pub(super) usage: Usage,
}

/// What the measured cases that were not discarded were like.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Variety {
    pub measured: u64,
    pub distinct: u64,
    /// One for each argument, unless no case was measured.
    pub extents: Vec<Extent>,
}

/// How often the measured cases, discarded or not, came again.
pub(super) struct Repetition {
    pub(super) cases: u64,
    pub(super) distinct: u64,
    pub(super) draws: u64,
    /// The draws that no earlier case was equal to.
    pub(super) new_draws: u64,
    /// How often each case was drawn, the commonest first.
    pub(super) frequencies: Vec<u64>,
}

impl Census {
    /// Only for a random search does it follow which rules and ranges are used.
    pub fn new(prepared: &Prepared, is_random: bool) -> Self {
        let (types, query) = (&prepared.0.program.types, &prepared.0.program.query);
        let gauge = |&output: &VarIx| Gauge::of(types.shape(query.variables[output].ty));
        Self {
            prepared: prepared.clone(),
            sightings: Vec::with_capacity(USUAL_CASES),
            gauges: query.outputs.iter().map(gauge).collect(),
            measures: Vec::with_capacity(USUAL_CASES * query.outputs.len()),
            measurer: Measurer::default(),
            usage: match is_random {
                true => Usage::new(&prepared.0),
                false => Usage::default(),
            },
        }
    }

    /// Enters the case that `solver` is at. Returns whether a later one could add anything.
    pub fn note(&mut self, solver: &mut Solver, is_tested: bool) -> bool {
        let (position, first): (Position, usize) = (solver.position(), self.measures.len());
        let is_drawn: bool = matches!(solver.stage, Stage::Drawing(_));
        match solver.eager.case() {
            _ if !self.usage.lacks_something() => {}
            Some(case) => self.usage.note_eager(case),
            None => solver.read(|view| self.usage.note(view)),
        }
        if self.sightings.len() >= MOST_MEASURED {
            return self.usage.lacks_something();
        }
        let (heap, outputs) = solver.outputs().terms();
        let mut fingerprint: u64 = 0;
        for (&output, gauge) in outputs.iter().zip(&self.gauges) {
            let measure: Measure = self.measurer.measure(heap, output, gauge);
            fingerprint = fold(fingerprint, measure.fingerprint);
            self.measures.push(measure);
        }
        self.sightings.push(Sighting {
            position,
            fingerprint,
            first,
            is_tested,
            is_drawn,
        });
        true
    }

    /// Adds what another worker has seen of the same run.
    pub fn absorb(&mut self, other: Self) {
        let offset: usize = self.measures.len();
        self.measures.extend(other.measures);
        let moved = |sighting: Sighting| Sighting {
            first: sighting.first + offset,
            ..sighting
        };
        (self.sightings).extend(other.sightings.into_iter().map(moved));
        lean::sort_by_key(&mut self.sightings, |sighting| sighting.position);
        self.sightings.truncate(MOST_MEASURED);
        self.usage.absorb(&other.usage);
    }

    pub fn variety(&self) -> Variety {
        let tested = || self.sightings.iter().filter(|sighting| sighting.is_tested);
        let program = &self.prepared.0.program;
        let extent = |argument: usize| -> Option<Extent> {
            let ty = program.query.variables[program.query.outputs[argument]].ty;
            let mut sizes = tested().map(|it| self.measures[it.first + argument].size);
            Extent::of(program.types.shape(ty), &mut sizes)
        };
        let mut fingerprints: QuickSet<u64> = QuickSet::default();
        fingerprints.reserve(self.sightings.len());
        fingerprints.extend(tested().map(|sighting| sighting.fingerprint));
        Variety {
            measured: tested().count() as u64,
            distinct: fingerprints.len() as u64,
            extents: (0..self.arguments()).filter_map(extent).collect(),
        }
    }

    pub(super) fn arguments(&self) -> usize {
        self.prepared.0.program.query.outputs.len()
    }

    pub(super) fn measured(&self) -> u64 {
        self.sightings.len() as u64
    }

    pub(super) fn has_varied(&self, argument: usize) -> bool {
        let value = |sighting: &Sighting| self.measures[sighting.first + argument].fingerprint;
        (self.sightings.windows(2)).any(|pair| value(&pair[0]) != value(&pair[1]))
    }

    pub(super) fn repetition(&self) -> Repetition {
        let mut draws: QuickMap<u64, u64> = QuickMap::default();
        draws.reserve(self.sightings.len());
        let mut new_draws: u64 = 0;
        for sighting in &self.sightings {
            let drawn: u64 = sighting.is_drawn.into();
            *draws.entry(sighting.fingerprint).or_insert_with(|| {
                new_draws += drawn;
                0
            }) += drawn;
        }
        let mut frequencies: Vec<u64> = draws.into_values().collect();
        lean::sort_by(&mut frequencies, &mut |left, right| right.cmp(left));
        Repetition {
            cases: self.measured(),
            distinct: frequencies.len() as u64,
            draws: frequencies.iter().sum(),
            new_draws,
            frequencies,
        }
    }
}
