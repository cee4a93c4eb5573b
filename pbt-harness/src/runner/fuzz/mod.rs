//! A property under libFuzzer, which picks the parents and keeps the corpus.
//!
//! An input is the text of one case. The latest mutant is known by its bytes, and runs at once. Any
//! other input runs only if it is proved to be a case.

mod breed;
mod cache;
mod leads;
mod lore;
mod words;

use std::rc::Rc;
use std::thread;

use pbt_core::mutate::Constants;
use pbt_core::run::{Found, Recalled};

use super::body::{Ending, Evaluation};
use super::executor::Executor;
use super::failure::Inquiry;
use super::job::{Effort, Failure, Job, Surroundings};
use super::outcome::{Counts, Outcome, RunError, Verdict};
use super::replay::{self, Saved};
use super::{examples, panics, threads};
use crate::context::{self, Draws};
use crate::property::Property;
use crate::regressions::{self, Entry, Stage};
use crate::settings::Overrides;
use crate::system;
use breed::Breeder;
use cache::Input;
use leads::Leads;
use lore::Lore;
use words::{Hearing, Words};

/// One input in this many is a fresh draw, for what no edit of the corpus leads to.
const FRESH_PERIOD: u32 = 32;
/// libFuzzer asks for a crossover as often as for a mutant, and gets one in this many.
const CROSSING_PERIOD: u32 = 4;
/// Listening to a body costs many runs. It is done at this pick of an input, which
/// shows that it lasts, and again whenever the picks have grown this many times.
const FIRST_LISTENING: u64 = 2;
const LISTENING_GROWTH: u32 = 8;
/// After one pick in this many, the latest mutant is listened to, since the corpus is cut down to
/// cases that compare little.
const OVERHEARING_PERIOD: u32 = 32;
/// One mutant in this many takes its constants from the whole run, and the rest from their parent.
const LORE_PERIOD: u32 = 2;
/// libFuzzer edits each mutant further, and most have lost what their parent was kept for. So one
/// time in this many the parent is edited again.
const RETURN_PERIOD: u32 = 2;
/// The further mutations that libFuzzer stacks on one pick, unless `-mutate_depth` says otherwise.
const STACKED: u8 = 4;
/// A longer input may be deeper than libFuzzer's own stack allows.
const SHALLOW_BYTES: usize = 8 << 10;
/// A run ends if so many tries make no input, or so many cases are all discarded.
const MOST_FRUITLESS: (u64, u64) = (1_000, 100_000);

/// What came of an input that did not end the run.
pub(crate) enum Reception {
    Ran,
    /// It is not worth a place in the corpus.
    Idle,
    /// Why it is no case.
    Refused(String),
}

/// A failure or an error.
pub(crate) type End = Box<Outcome>;

pub(crate) struct Fuzzer {
    job: &'static Job<'static>,
    breeder: Breeder,
    /// The examples and saved cases that libFuzzer has yet to be given.
    seeds: Vec<Entry>,
    /// An input whose next run is only to learn what the body compares.
    listened: Option<Rc<Input>>,
    /// libFuzzer would put all that it was asked for while listening into its dictionary, if a
    /// mutant stacked on that run found coverage. So this input is repeated, unrun, so many times.
    resting: (Vec<u8>, u8),
    /// What libFuzzer last took from the corpus.
    picked: Option<Rc<Input>>,
    lore: Lore,
    leads: Leads,
    counts: Counts,
    fruitless: u64,
}

impl Fuzzer {
    pub(crate) fn new(
        property: &'static Property,
        overrides: &Overrides,
        seed: u64,
        surroundings: &'static Surroundings,
    ) -> Result<Self, String> {
        panics::install_hook();
        let job: &Job<'_> =
            Box::leak(super::prepare(property, overrides, seed, surroundings)?.into());
        if job.settings.plan.is_spelled() {
            return Err(
                "a spelled-out `max` certificate is one case, which leaves nothing to fuzz".into(),
            );
        }
        let saved = surroundings.store.iter().flat_map(|store| store.load());
        let mut seeds: Vec<Entry> = saved.flatten().map(|(_, entry)| entry).collect();
        for example in property.examples {
            let checked = examples::check(job, example).map_err(|error| error.message)?;
            seeds.push(entry_of(job, checked.found.values()));
        }
        Ok(Self {
            job,
            breeder: Breeder::new(job).map_err(|error| error.to_string())?,
            seeds,
            listened: None,
            resting: (Vec::new(), 0),
            picked: None,
            lore: Lore::default(),
            leads: Leads::default(),
            counts: Counts::default(),
            fruitless: 0,
        })
    }

    /// The input to run after `parent`, in at most `most` bytes, unless there is none this time.
    pub(crate) fn mutate(
        &mut self,
        (parent, donor): (&[u8], Option<&[u8]>),
        most: usize,
        seed: u32,
    ) -> Result<Option<Vec<u8>>, End> {
        let job: &Job<'_> = self.job;
        let breed = || self.breed((parent, donor), most, seed);
        let bred = context::within(job.mode(), |_| panics::guard(panics::SEARCH, breed));
        let bytes: Option<Vec<u8>> = bred.flatten().map_err(|fault| self.error(fault.into()))?;
        self.fruitless = (self.fruitless + 1) * u64::from(bytes.is_none());
        if self.fruitless > MOST_FRUITLESS.0 {
            let fault: String = format!(
                "nothing is being tested: the search finds no case that fits in {most} bytes\n\
                 Raise `-max_len`, or see whether the property has any case under `cargo test`."
            );
            return Err(self.error(fault.into()));
        }
        Ok(bytes)
    }

    fn breed(
        &mut self,
        (bytes, donor): (&[u8], Option<&[u8]>),
        most: usize,
        seed: u32,
    ) -> Result<Option<Vec<u8>>, String> {
        self.learn();
        if self.resting.1 > 0 && self.resting.0 == bytes && bytes.len() <= most {
            self.resting.1 -= 1;
            return Ok(Some(bytes.to_vec()));
        }
        self.resting = (Vec::new(), 0);
        if let Some(entry) = self.seeds.pop() {
            return Ok(breed::fitting(&entry, most));
        }
        if let Some((input, lead)) = self.leads.next_try() {
            return Ok((self.breeder).mutant((&input, None), Some(&lead), most, seed.into()));
        }
        let mut dice: u32 = seed;
        let mut one_in = |period: u32| {
            let is_hit: bool = dice.is_multiple_of(period);
            dice /= period;
            is_hit
        };
        if donor.is_some() && !one_in(CROSSING_PERIOD) {
            return Ok(None);
        }
        let parent: Option<Rc<Input>> = match self.breeder.latest(bytes) {
            Some(latest) => {
                (self.picked.clone().filter(|_| one_in(RETURN_PERIOD))).or(Some(latest))
            }
            None => {
                let overheard =
                    (self.breeder.latest.clone()).filter(|_| one_in(OVERHEARING_PERIOD));
                self.picked = self.breeder.recall(bytes);
                let due = self.picked.clone().filter(|input| is_due(input));
                let chosen = due.map(|input| (bytes.to_vec(), input)).or(overheard);
                if let Some((bytes, input)) =
                    chosen.filter(|it| it.0.len() <= most.min(SHALLOW_BYTES))
                {
                    (self.listened, self.resting) = (Some(input), (bytes.clone(), STACKED));
                    return Ok(Some(bytes));
                }
                self.picked.clone()
            }
        };
        let Some(parent) = parent.filter(|_| donor.is_some() || !one_in(FRESH_PERIOD)) else {
            return (self.breeder.draw(most, seed.into())).map_err(|error| error.to_string());
        };
        let donor: Option<Rc<Input>> = donor.and_then(|donor| self.breeder.recall(donor));
        let lore: Option<&Constants> = one_in(LORE_PERIOD).then(|| self.lore.constants(dice));
        Ok((self.breeder).mutant((&parent, donor.as_deref()), lore, most, seed.into()))
    }

    pub(crate) fn test(&mut self, bytes: &[u8]) -> Result<Reception, End> {
        let job: &'static Job<'static> = self.job;
        if !bytes.is_empty() && self.resting.0 == bytes {
            if let Some(input) = &self.listened {
                system::listening(|| evaluate(job, input.specimen.values(), None));
            }
            return Ok(Reception::Idle);
        } else if bytes.trim_ascii().is_empty() {
            // libFuzzer starts an empty corpus with a blank, and warns if that is refused.
            system::forget_coverage();
            return Ok(Reception::Ran);
        }
        let latest: Option<Rc<Input>> = self.breeder.latest(bytes);
        let (evaluation, recalled): (Evaluation, Option<Found>) = match latest {
            Some(input) if bytes.len() <= SHALLOW_BYTES => {
                let values: &Found = input.specimen.values();
                (system::watching(|| evaluate(job, values, None)), None)
            }
            Some(input) => {
                let values: &Found = input.specimen.values();
                let run = || system::watching(|| evaluate(job, values, None));
                (self.on_own_thread(run)?, None)
            }
            None => {
                let run = || -> Result<(Evaluation, Option<Found>), String> {
                    let (found, draws) = context::within(job.mode(), |_| read(job, bytes))?;
                    Ok((
                        system::watching(|| evaluate(job, &found, draws)),
                        Some(found),
                    ))
                };
                match self.on_own_thread(run)? {
                    Ok(ran) => ran,
                    Err(why) => return Ok(Reception::Refused(why)),
                }
            }
        };
        self.counts.cases += 1;
        match evaluation.ending {
            Ending::Passed => return Ok(Reception::Ran),
            Ending::Discarded => self.counts.discarded += 1,
            Ending::OutOfFuel => self.counts.out_of_fuel += 1,
            Ending::Failed(_) | Ending::Error(_) => return Err(self.conclude(evaluation, recalled)),
        }
        if self.counts.not_discarded() == 0 && self.counts.cases >= MOST_FRUITLESS.1 {
            let fault: &str = "nothing is being tested: every case so far was discarded";
            return Err(self.error(fault.to_owned().into()));
        }
        // Its coverage may show the way past the `assume!`.
        Ok(Reception::Ran)
    }

    /// Takes in what the body compared, if it has just been listened to.
    fn learn(&mut self) {
        if let Some(input) = self.listened.take() {
            let mut words: Words = Words::default();
            system::take_words(|word| words.add(word));
            let hearing: Hearing = words.sorted_out();
            self.lore.learn(&self.resting.0, &hearing);
            let leads: Vec<Constants> = self.lore.leads(&hearing);
            self.leads.offer(&input, leads, self.counts.cases);
            input.constants.replace(hearing.constants().into());
        }
    }

    /// With the stack that the property has under `cargo test`.
    fn on_own_thread<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T, End> {
        let property: &'static Property = self.job.property;
        thread::scope(|scope| {
            threads::spawn(scope, property, property.test_name(), work).map(threads::join)
        })
        .map_err(|fault| self.error(fault.into()))
    }

    /// For a case that failed or met an error: the recalled one, or else the latest.
    fn conclude(&mut self, evaluation: Evaluation, recalled: Option<Found>) -> End {
        let job: &Job<'_> = self.job;
        let found: Found = match recalled.map_or_else(|| self.breeder.found(), Ok) {
            Ok(found) => found,
            Err(error) => return self.error(error.to_string().into()),
        };
        let mut warnings: Vec<String> = Vec::new();
        let inquire = |case: &_| match evaluation.ending {
            Ending::Failed(cause) => Inquiry {
                executor: &mut Executor::new(job, case, 0),
                store: (job.surroundings.store.as_ref()).filter(|_| job.surroundings.saving),
                warnings: &mut warnings,
            }
            .conclude(
                Failure {
                    found,
                    cause,
                    draws: evaluation.draws,
                },
                None,
            ),
            Ending::Error(error) => Err(RunError {
                in_search: false,
                ..job.error_on(&found, error)
            }),
            _ => unreachable!("no other ending stops a run"),
        };
        match self.on_own_thread(|| context::within(job.mode(), inquire)) {
            Ok(Ok(found)) => self.end(Verdict::Counterexample(found.into()), warnings),
            Ok(Err(error)) => self.end(Verdict::Error(error), warnings),
            Err(end) => end,
        }
    }

    fn error(&self, error: RunError) -> End {
        self.end(Verdict::Error(error), Vec::new())
    }

    fn end(&self, verdict: Verdict, warnings: Vec<String>) -> End {
        Box::new(Outcome {
            counts: self.counts,
            verdict,
            warnings,
            ..Outcome::unstarted(self.job.property, self.job.settings.seed, String::new())
        })
    }
}

/// Counts a pick of the input, and returns whether it is time to listen to it.
fn is_due(input: &Input) -> bool {
    let picks: u32 = input.picks.get().saturating_add(1);
    input.picks.set(picks);
    u64::from(picks)
        == FIRST_LISTENING * u64::from(LISTENING_GROWTH.pow(picks.ilog(LISTENING_GROWTH)))
}

fn evaluate(job: &Job<'_>, values: &Found, draws: Option<u64>) -> Evaluation {
    context::within(job.mode(), |case| {
        case.draws.set(draws.map_or(Draws::OfValues, Draws::Seed));
        Executor::new(job, case, 0).evaluate_found(values)
    })
}

fn entry_of(job: &Job<'_>, values: Vec<String>) -> Entry {
    let names = job.property.arguments.iter().map(|&name| name.to_owned());
    Entry {
        stage: Stage::Shrunk,
        arguments: names.zip(values).collect(),
        draws: None,
        proof: None,
    }
}

/// The case in a file, with its proof and the seed of its draws. An error says why there is none.
fn read(job: &Job<'_>, bytes: &[u8]) -> Result<(Found, Option<u64>), String> {
    let mut saved: Saved = Saved {
        place: String::new(),
        entry: regressions::lone_case(bytes)?,
        doubt: None,
    };
    let mut found: Found = replay::recall(job, &mut saved)?;
    if saved.doubt.is_some() {
        // A file may be from anywhere, so in doubt it is not run as a saved case would be.
        found = match job.prove(&found, Effort::Thorough)? {
            Recalled::Fits(found) => *found,
            Recalled::Misfit(why) => return Err(why),
        };
    }
    Ok((found, saved.entry.draws))
}
