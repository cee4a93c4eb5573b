//! The case being run on this thread: what macros in a body may ask, and what they leave behind.

use std::cell::{Cell, RefCell};
use std::panic::{self, Location};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use pbt_core::convert::Exchange;
use pbt_core::error::{Error, ErrorKind};
use pbt_core::proof::Line;
use pbt_core::rules::Place;
use pbt_core::run::{Position, Prepared};

use crate::property::Property;
use crate::settings::environment;
use crate::show::Shown;
use crate::{hash, system};

/// How the cases of this thread are run.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mode {
    pub(crate) seed: u64,
    pub(crate) fuel: Option<u64>,
    /// This is the final run of a failure.
    pub(crate) explaining: bool,
    /// Statistics are being kept.
    pub(crate) labelling: bool,
}

/// Why a `holds!` was false.
pub(crate) struct Why {
    pub(crate) lines: Vec<Line>,
    pub(crate) asked_at: Place,
}

/// What decides the random `generate!`s of a body.
#[derive(Clone, Copy)]
pub(crate) enum Draws {
    /// The case's place in a random search, where the same values may come many times.
    At(Position),
    /// The arguments. In an exhaustive search a case's place depends on the number of threads.
    OfValues,
    /// The seed that a case had when it failed.
    Seed(u64),
}

impl Draws {
    /// The seed of a case, in a run that has the seed `run`.
    pub(crate) fn seed(self, run: u64, values: impl FnOnce() -> Vec<String>) -> u64 {
        match self {
            Draws::At(position) => hash::of_text(&format!("{run} {position:?}")),
            Draws::OfValues => hash::of_text(&format!("{run} {}", values().join(";"))),
            Draws::Seed(seed) => seed,
        }
    }
}

/// A `target!`. One with no name has the empty one.
pub(crate) struct Score {
    pub(crate) name: String,
    pub(crate) value: f64,
}

/// What happened in a body, apart from its result. It is kept here and not in a panic's payload,
/// so that a body which catches panics cannot lose it.
#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) error: Option<Error>,
    pub(crate) discarded: bool,
    /// Of the latest `holds!`, if it was false.
    pub(crate) why: Option<Why>,
    pub(crate) labels: Vec<(String, Shown)>,
    /// The highest under each name.
    pub(crate) scores: Vec<Score>,
    /// The case's seed, if the body drew from it.
    pub(crate) draws: Option<u64>,
    seeds_drawn: u64,
}

/// What the runner touches for every case. It takes this once, for a whole search.
pub(crate) struct Case {
    pub(crate) draws: Cell<Draws>,
    /// Spares the usual case, which leaves no notes, a look at them.
    pub(crate) noted: Cell<bool>,
}

thread_local! {
    /// `None` on a thread that runs no property.
    static MODE: Cell<Option<Mode>> = const { Cell::new(None) };
    static CASE: Case = const { Case { draws: Cell::new(Draws::Seed(0)), noted: Cell::new(false) } };
    static NOTES: RefCell<Notes> = RefCell::default();
    static SUBJECT: RefCell<Option<(&'static Property, Prepared)>> = const { RefCell::new(None) };
}

/// Errors on threads that run no property, any of which a body may have started.
pub(crate) struct Strays {
    pub(crate) count: u64,
    pub(crate) latest: String,
}

static STRAYS: Mutex<Strays> = Mutex::new(Strays {
    count: 0,
    latest: String::new(),
});

pub(crate) fn strays() -> MutexGuard<'static, Strays> {
    STRAYS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn count_stray(message: String) {
    let mut strays: MutexGuard<'_, Strays> = strays();
    strays.count += 1;
    strays.latest = message;
}

#[track_caller]
fn stray(message: String) -> ! {
    count_stray(message.clone());
    panic!("{message}")
}

/// The payload that leaves a body early; the reason is in the [`Notes`].
struct Leave;

/// Does `work` as part of a property. It must not unwind.
pub(crate) fn within<T>(mode: Mode, work: impl FnOnce(&Case) -> T) -> T {
    let outer: Option<Mode> = MODE.replace(Some(mode));
    let result: T = CASE.with(work);
    MODE.set(outer);
    result
}

/// Says whose cases this thread runs, which [`Draws::OfValues`] needs to know.
pub(crate) fn set_subject(property: &'static Property, prepared: &Prepared) {
    SUBJECT.set(Some((property, prepared.clone())));
}

/// The arguments of the running body, as text.
fn values() -> Option<Vec<String>> {
    let (property, prepared): (&Property, Prepared) = SUBJECT.with_borrow(Clone::clone)?;
    system::borrow(|case| property.values(&prepared, case))?.ok()
}

pub(crate) fn in_property() -> bool {
    MODE.get().is_some()
}

/// What has been noted since the last call.
pub(crate) fn take_notes() -> Notes {
    CASE.with(|case| case.noted.set(false));
    NOTES.take()
}

pub(crate) fn note<T>(change: impl FnOnce(&mut Notes) -> T) -> T {
    CASE.with(|case| case.noted.set(true));
    NOTES.with_borrow_mut(change)
}

/// The `fuel` option of the running property.
pub(crate) fn fuel() -> Option<u64> {
    MODE.get()?.fuel
}

/// What a child process hears of while it runs a case.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// The arguments are built.
    BodyBegins,
    Draw,
    /// A query is compiled, as it is at its first use on a thread.
    LinkingBegins,
    LinkingEnds,
}

pub(crate) static LISTENER: OnceLock<Box<dyn Fn(Event) + Send + Sync>> = OnceLock::new();

#[inline]
pub(crate) fn tell(event: Event) {
    if let Some(listener) = LISTENER.get() {
        listener(event);
    }
}

/// Runs a body whose arguments are those of `case`.
#[inline(always)]
pub fn enter_body<R>(case: &mut Exchange<'_>, body: impl FnOnce() -> R) -> R {
    tell(Event::BodyBegins);
    system::lend(case, body)
}

/// A seed for a random `generate!`. A case that is run again gets the same ones.
pub(crate) fn seed() -> Result<u64, Error> {
    let Some(mode) = MODE.get() else {
        return environment::seed().map_err(|fault| Error::new(ErrorKind::BadValue, fault));
    };
    tell(Event::Draw);
    let seed: u64 = note(|notes| notes.draws).unwrap_or_else(|| {
        let draws: Draws = CASE.with(|case| case.draws.get());
        draws.seed(mode.seed, || values().unwrap_or_default())
    });
    Ok(note(|notes| {
        notes.draws = Some(seed);
        notes.seeds_drawn += 1;
        hash::of_text(&format!("{seed} {}", notes.seeds_drawn))
    }))
}

/// Whether a `holds!` should pass its outcome to [`record_why`].
pub(crate) fn explaining() -> bool {
    MODE.get().is_some_and(|mode| mode.explaining)
}

/// Records why the caller's `holds!` was false. No lines mean that it was true, so that an earlier
/// one is not blamed for the failure.
#[track_caller]
pub(crate) fn record_why(lines: Vec<Line>) {
    let caller: &'static Location<'static> = Location::caller();
    let asked_at: Place = Place {
        file: caller.file(),
        line: caller.line(),
    };
    note(|notes| notes.why = (!lines.is_empty()).then_some(Why { lines, asked_at }));
}

/// Ends the case with an error of the run itself. Outside a property, panics with its message.
#[cold]
#[track_caller]
pub(crate) fn abort(error: Error) -> ! {
    if !in_property() {
        stray(error.to_string());
    }
    note(|notes| {
        // After a discard, the case is already over.
        if !notes.discarded {
            notes.error.get_or_insert(error);
        }
    });
    panic::resume_unwind(Box::new(Leave))
}

/// A false `assume!`.
#[cold]
#[track_caller]
pub fn discard() -> ! {
    if !in_property() {
        stray("`assume!` was false on a thread that is not running a property, so there is no case to discard".to_owned());
    }
    note(|notes| notes.discarded = true);
    panic::resume_unwind(Box::new(Leave))
}

/// Whether `label!` has anyone to tell.
#[inline]
pub fn labelling() -> bool {
    MODE.get().is_some_and(|mode| mode.labelling)
}

/// A `label!`.
pub fn record_label(name: &str, value: Shown) {
    note(|notes| notes.labels.push((name.to_owned(), value)));
}

/// A `target!`.
#[track_caller]
pub fn record_score(name: &str, value: f64) {
    if !in_property() {
        return;
    } else if value.is_nan() {
        let message: String = format!(
            "the score of the `target!` at {} is NaN, which is neither high nor low",
            Location::caller()
        );
        abort(Error::new(ErrorKind::BadValue, message));
    }
    note(
        |notes| match notes.scores.iter_mut().find(|score| score.name == name) {
            Some(score) => score.value = score.value.max(value),
            None => notes.scores.push(Score {
                name: name.to_owned(),
                value,
            }),
        },
    );
}
