//! Panics on a property's threads: kept quiet, and remembered for the report.

use std::any::Any;
use std::backtrace::{Backtrace, BacktraceStatus};
use std::cell::Cell;
use std::fmt;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Once, OnceLock};
use std::thread;

use crate::context::{self, Notes};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Site {
    pub(crate) file: String,
    pub(crate) line: u32,
    pub(super) column: u32,
}

impl fmt::Display for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

pub(crate) struct Panic {
    pub(crate) message: String,
    /// Unknown if the panic began on another thread, or the body had put our hook aside.
    pub(crate) site: Option<Site>,
    /// Of the final run, if `RUST_BACKTRACE` asks for one.
    pub(crate) backtrace: Option<Box<dyn fmt::Display + Send + Sync>>,
}

impl Panic {
    /// What stands before its message.
    pub(super) fn heading(&self) -> String {
        match &self.site {
            Some(site) => format!("panicked at {site}:\n"),
            None => "panicked:\n".to_owned(),
        }
    }
}

impl fmt::Display for Panic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.heading(), self.message)
    }
}

thread_local! {
    static LATEST: Cell<Option<Panic>> = const { Cell::new(None) };
    static BEFORE_LATEST: Cell<Option<Panic>> = const { Cell::new(None) };
}

/// Whether our hook was dropped during a panic, when no other can be set.
static IS_LOST: AtomicBool = AtomicBool::new(false);

/// Is told of a panic that is about to abort the process. Without it, standard error is.
pub(super) static ON_FATAL: OnceLock<Box<dyn Fn(Panic) + Send + Sync>> = OnceLock::new();

/// Panics on any other thread still go to the hook that was there before.
pub(super) fn install_hook() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| wrap_hook(true));
}

/// Lives in our hook. Only a hook learns where a panic is, so when a body sets its own, and thereby
/// drops ours, this puts ours back around it.
struct Keeper;

impl Drop for Keeper {
    fn drop(&mut self) {
        if thread::panicking() {
            IS_LOST.store(true, Ordering::Relaxed);
        } else {
            wrap_hook(false);
        }
    }
}

/// If `quiet`, the hook that is there does not hear of a property's panics.
fn wrap_hook(quiet: bool) {
    let (inner, keeper) = (panic::take_hook(), Keeper);
    panic::set_hook(Box::new(move |info| {
        let _owned: &Keeper = &keeper;
        let is_ours: bool = context::in_property();
        if is_ours {
            remember(info);
        }
        if !(is_ours && quiet) {
            inner(info);
        }
    }));
}

fn remember(info: &PanicHookInfo<'_>) {
    let panic: Panic = Panic {
        message: message(info.payload()),
        site: info.location().map(|at| Site {
            file: at.file().to_owned(),
            line: at.line(),
            column: at.column(),
        }),
        backtrace: context::explaining()
            .then(Backtrace::capture)
            .filter(|backtrace| backtrace.status() == BacktraceStatus::Captured)
            .map(|backtrace| Box::new(backtrace) as _),
    };
    // Stable Rust tells whether a panic can unwind only through `Debug`.
    if !cfg!(panic = "abort") && !format!("{info:?}").contains("can_unwind: false") {
        BEFORE_LATEST.set(LATEST.replace(Some(panic)));
        return;
    }
    let panic: Panic = behind(panic);
    match ON_FATAL.get() {
        Some(tell) => tell(panic),
        // Past libtest's capture, which the abort would take with it.
        None => _ = writeln!(io::stderr(), "\n{panic}"),
    }
}

/// The panic to blame for an abort. Where unwinding has to stop, Rust raises one of its own.
fn behind(fatal: Panic) -> Panic {
    let is_rusts: bool = fatal.message.starts_with("panic in a ");
    let Some(mut blamed) = LATEST.take().filter(|_| is_rusts) else {
        return fatal;
    };
    blamed.message += &format!("\nThe process then aborted: {}", fatal.message);
    if let Some(first) = BEFORE_LATEST
        .take()
        .filter(|_| fatal.message.contains("destructor"))
    {
        blamed.message += &format!("\nThe cleanup began when it {first}");
    }
    blamed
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
    if IS_LOST.swap(false, Ordering::Relaxed) {
        wrap_hook(false);
    }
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
