//! The case being run on this thread: what macros in a body may ask, and what they leave behind.

use std::cell::{Cell, RefCell};
use std::panic::{self, Location};
use std::sync::{Mutex, MutexGuard, PoisonError};

use pbt_core::error::{Error, ErrorKind};
use pbt_core::proof::Line;
use pbt_core::run::Position;

use crate::hash;
use crate::settings::environment;
use crate::show::Shown;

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
    pub(crate) asked_at: &'static Location<'static>,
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
    seeds_drawn: u64,
}

/// What the runner touches for every case. It takes this once, for a whole search.
pub(crate) struct Case {
    /// `None` for a saved case.
    pub(crate) position: Cell<Option<Position>>,
    /// Spares the usual case, which leaves no notes, a look at them.
    pub(crate) noted: Cell<bool>,
}

thread_local! {
    /// `None` on a thread that runs no property.
    static MODE: Cell<Option<Mode>> = const { Cell::new(None) };
    static CASE: Case = const { Case { position: Cell::new(None), noted: Cell::new(false) } };
    static NOTES: RefCell<Notes> = RefCell::default();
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

#[track_caller]
fn stray(message: String) -> ! {
    {
        let mut strays: MutexGuard<'_, Strays> = strays();
        strays.count += 1;
        strays.latest.clone_from(&message);
    }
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

/// A seed for a random `generate!`. A case that is run again gets the same ones.
pub(crate) fn seed() -> Result<u64, Error> {
    let Some(mode) = MODE.get() else {
        return environment::seed().map_err(|fault| Error::new(ErrorKind::BadValue, fault));
    };
    let position: Option<Position> = CASE.with(|case| case.position.get());
    Ok(note(|notes| {
        notes.seeds_drawn += 1;
        hash::of_text(&format!("{} {position:?} {}", mode.seed, notes.seeds_drawn))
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
    let asked_at: &Location<'_> = Location::caller();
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
