//! Making the next input: a known case, a fresh draw, or a mutant.

use std::rc::Rc;

use pbt_core::error::Error;
use pbt_core::mutate::{Constants, Material, Mutator};
use pbt_core::run::{Found, Recalled, Sequel, Settings, Solver};

use super::cache::{Cache, Input};
use super::{entry_of, read};
use crate::regressions::Entry;
use crate::runner::body;
use crate::runner::job::{Effort, Job};

/// The nodes of the sketches that are kept, of the corpus and of the latest mutants. Each takes some
/// hundreds of bytes.
const CORPUS_NODES: usize = 200_000;
const RECENT_NODES: usize = 20_000;
/// A step of a proof takes about this many bytes of text, so longer ones would not fit an input.
const BYTES_A_STEP: usize = 8;
/// The time for a mutant goes by its size, and mere size passes for new coverage. So a case starts
/// with at most this many steps, or twice those of the smallest. It gains the square root of the
/// cases made, over the divisor.
const FIRST_STEPS: u32 = 64;
const GROWTH_DIVISOR: u64 = 2;
/// A fresh draw is one of the first so many of a default run, which are small and so run quickly.
const EARLY_DRAWS: (u64, u64) = (250, 1_000);
/// The first so many cases, and then one in so many, are checked for a proof that their values do
/// not lead to. Once one has such a proof, all are checked.
const PROOF_CHECKS: u64 = 64;

pub(super) struct Breeder {
    job: &'static Job<'static>,
    /// Stands at the latest case that it made.
    mutator: Mutator,
    fresh: Solver,
    corpus: Cache,
    /// libFuzzer does not say which mutants it keeps, so all stay for a while.
    recent: Cache,
    pub(super) latest: Option<(Vec<u8>, Rc<Input>)>,
    made: u64,
    least_steps: u32,
    checks_every_proof: bool,
}

impl Breeder {
    pub(super) fn new(job: &'static Job<'static>) -> Result<Self, Error> {
        Ok(Self {
            job,
            mutator: Mutator::new(&job.prepared, &settings(job), job.custom())?,
            fresh: job.solver(&settings(job))?,
            corpus: Cache::new(CORPUS_NODES),
            recent: Cache::new(RECENT_NODES),
            latest: None,
            made: 0,
            least_steps: u32::MAX,
            checks_every_proof: false,
        })
    }

    /// The latest case, if these are its bytes.
    pub(super) fn latest(&self, bytes: &[u8]) -> Option<Rc<Input>> {
        let (_, input) = self.latest.as_ref().filter(|latest| latest.0 == bytes)?;
        Some(Rc::clone(input))
    }

    /// The latest case with its proof.
    pub(super) fn found(&mut self) -> Result<Found, Error> {
        self.mutator.solver().found()
    }

    /// A file of the corpus, if it has a proof to edit.
    pub(super) fn recall(&mut self, bytes: &[u8]) -> Option<Rc<Input>> {
        if let Some(input) = self.corpus.get(bytes) {
            return Some(input);
        }
        let input: Rc<Input> = self.recent.get(bytes).or_else(|| {
            let (found, _): (Found, Option<u64>) = read(self.job, bytes).ok()?;
            self.latest = None;
            self.mutator.adopt(&found).then_some(())?;
            self.input(Rc::default())
        })?;
        self.corpus.insert(bytes.to_vec(), Rc::clone(&input));
        Some(input)
    }

    fn most_steps(&self) -> u32 {
        let first: u32 = FIRST_STEPS.max(self.least_steps.saturating_mul(2));
        first.saturating_add((self.made.isqrt() / GROWTH_DIVISOR) as u32)
    }

    fn input(&mut self, constants: Rc<Constants>) -> Option<Rc<Input>> {
        self.least_steps = self.least_steps.min(self.mutator.solver().size());
        Some(Rc::new(Input {
            specimen: self.mutator.specimen()?,
            constants: constants.into(),
            picks: 0.into(),
        }))
    }

    /// A mutant of at most `most` bytes. `lore` stands in for the parent's own constants.
    pub(super) fn mutant(
        &mut self,
        (parent, donor): (&Input, Option<&Input>),
        lore: Option<&Constants>,
        most: usize,
        seed: u64,
    ) -> Option<Vec<u8>> {
        let constants: Rc<Constants> = parent.constants.borrow().clone();
        let material: Material<'_> = Material {
            parent: &parent.specimen,
            donor: donor.map(|donor| &donor.specimen),
            constants: lore.or(Some(&constants)),
            most_steps: (most / BYTES_A_STEP).min(self.most_steps() as usize) as u32,
        };
        self.latest = None;
        (self.mutator.mutate(material, seed, &mut |_| true)).then_some(())?;
        self.write(constants, most)
    }

    /// A case of at most `most` bytes, as the property's certificate gives them.
    pub(super) fn draw(&mut self, most: usize, seed: u64) -> Result<Option<Vec<u8>>, Error> {
        let job: &Job<'_> = self.job;
        if job.settings.is_random {
            let number: u64 = seed % EARLY_DRAWS.0;
            self.fresh.restart_with(|settings| {
                (settings.seed, settings.cases) = (seed, Some(EARLY_DRAWS.1));
                settings.sequel = Some(Sequel {
                    first: 0,
                    units: number..number + 1,
                });
            })?;
        }
        let found: Found = match self.fresh.advance(&[]) {
            Ok(true) if job.settings.is_random && self.fresh.size() > self.most_steps() => {
                return Ok(None);
            }
            Ok(true) => self.fresh.found()?,
            Ok(false) => return self.fresh.restart_with(|_| ()).map(|()| None),
            Err(error) if body::discards(job.property, &error) => return Ok(None),
            Err(error) => return Err(error),
        };
        self.latest = None;
        Ok(match self.mutator.adopt(&found) {
            true => self.write(Rc::default(), most),
            false => fitting(&entry_of(job, found.values()), most),
        })
    }

    /// Makes the mutator's case the latest.
    fn write(&mut self, constants: Rc<Constants>, most: usize) -> Option<Vec<u8>> {
        let input: Rc<Input> = self.input(constants)?;
        let values: &Found = input.specimen.values();
        let mut entry: Entry = entry_of(self.job, values.values());
        let mut bytes: Vec<u8> = fitting(&entry, most)?;
        self.made += 1;
        let is_checked: bool = self.checks_every_proof
            || self.made <= PROOF_CHECKS
            || self.made.is_multiple_of(PROOF_CHECKS);
        if is_checked && !matches!(self.job.prove(values, Effort::Quick), Ok(Recalled::Fits(_))) {
            self.checks_every_proof = true;
            let certified = self.mutator.solver().certified(&[]).ok()?;
            entry.proof = Some(certified.certificate().to_owned());
            // Without room for its proof it is still worth running, though only in this process.
            bytes = fitting(&entry, most).unwrap_or(bytes);
        }
        self.recent.insert(bytes.clone(), Rc::clone(&input));
        self.latest = Some((bytes.clone(), input));
        Some(bytes)
    }
}

/// libFuzzer decides how long a run is, and how it is shared.
fn settings(job: &Job<'_>) -> Settings {
    Settings {
        cases: None,
        deadline: None,
        shard: None,
        ..job.settings.search_settings()
    }
}

pub(super) fn fitting(entry: &Entry, most: usize) -> Option<Vec<u8>> {
    Some(format!("{entry}\n").into_bytes()).filter(|bytes| bytes.len() <= most)
}
