//! Panics on a property's threads: kept quiet, and remembered for the report.

use std::any::Any;
use std::backtrace::{Backtrace, BacktraceStatus};
use std::cell::Cell;
use std::fmt;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::Once;

use crate::context::{self, Notes};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Site {
    pub(crate) file: String,
    pub(crate) line: u32,
    column: u32,
}

impl fmt::Display for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

pub(crate) struct Panic {
    pub(crate) message: String,
    /// Unknown if the panic began on another thread, or our hook has been replaced.
    pub(crate) site: Option<Site>,
    /// Of the final run, if `RUST_BACKTRACE` asks for one.
    pub(crate) backtrace: Option<Backtrace>,
}

impl fmt::Display for Panic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.site {
            Some(site) => write!(formatter, "panicked at {site}:\n{}", self.message),
            None => write!(formatter, "panicked:\n{}", self.message),
        }
    }
}

thread_local! {
    static LATEST: Cell<Option<Panic>> = const { Cell::new(None) };
}

/// Panics on any other thread still go to the hook that was there before.
pub(super) fn install_hook() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if context::in_property() {
                remember(info)
            } else {
                previous(info)
            }
        }));
    });
}

fn remember(info: &PanicHookInfo<'_>) {
    LATEST.set(Some(Panic {
        message: message(info.payload()),
        site: info.location().map(|at| Site {
            file: at.file().to_owned(),
            line: at.line(),
            column: at.column(),
        }),
        backtrace: context::explaining()
            .then(Backtrace::capture)
            .filter(|backtrace| backtrace.status() == BacktraceStatus::Captured),
    }));
}

fn message(payload: &(dyn Any + Send)) -> String {
    let text: Option<&str> = payload
        .downcast_ref::<String>()
        .map(String::as_str)
        .or_else(|| payload.downcast_ref().copied());
    text.unwrap_or("(a value that is not text)").to_owned()
}

/// The panic that `payload` belongs to. The latest one seen may be another, which the body caught.
pub(super) fn identify(payload: &(dyn Any + Send)) -> Panic {
    let message: String = message(payload);
    LATEST
        .take()
        .filter(|latest| latest.message == message)
        .unwrap_or(Panic {
            message,
            site: None,
            backtrace: None,
        })
}

/// Does work that runs the user's code outside the body, where a panic is an error of the run.
pub(super) fn guard<T>(code: &str, work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match context::take_notes() {
        Notes {
            error: Some(error), ..
        } => error.to_string(),
        Notes {
            discarded: true, ..
        } => format!("{code} used `assume!`, which belongs in the body"),
        _ => format!("{code} {}", identify(&*payload)),
    })
}

/// What [`guard`] calls the code that a search may run.
pub(super) const SEARCH: &str = "Rust code called by the search (in a rule or a certificate)";
