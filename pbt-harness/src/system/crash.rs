//! Saying which property was running when the process crashes or exits.

use std::cell::Cell;
use std::ffi::c_int;
use std::sync::{Mutex, MutexGuard, Once, OnceLock, PoisonError};
use std::{mem, process, ptr};

const FAULT: &str = "hit a stack overflow or a bad memory access";
const SIGNALS: [(c_int, &str); 6] = [
    (libc::SIGABRT, "aborted"),
    (libc::SIGSEGV, FAULT),
    (libc::SIGBUS, FAULT),
    (libc::SIGILL, "hit an illegal instruction"),
    (libc::SIGFPE, "hit an arithmetic fault"),
    (libc::SIGTRAP, "hit a trap"),
];

/// libtest's status for a failed test.
const FAILURE: c_int = 101;

/// The running properties, each with a key and what to say of it.
static RUNNING: Mutex<Vec<(usize, String)>> = Mutex::new(Vec::new());
/// This process, and the actions that it had for [`SIGNALS`].
static BEFORE: OnceLock<(u32, [libc::sigaction; SIGNALS.len()])> = OnceLock::new();

thread_local! {
    static KEY: Cell<usize> = const { Cell::new(0) };
}

/// While it lives, a crash or an exit prints its text, and an exit is a failure.
pub(crate) struct LastWords(usize);

impl LastWords {
    pub(crate) fn leave(key: usize, text: String) -> LastWords {
        static INSTALLED: Once = Once::new();
        INSTALLED.call_once(install);
        running().push((key, text));
        LastWords(key)
    }
}

impl Drop for LastWords {
    fn drop(&mut self) {
        running().retain(|(key, _)| *key != self.0);
    }
}

/// A crash on this thread is blamed on this key alone.
pub(crate) fn claim_thread(key: usize) {
    KEY.set(key);
}

fn running() -> MutexGuard<'static, Vec<(usize, String)>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

fn install() {
    // SAFETY: zeros are a valid `sigaction`, every pointer is to a live one or null, and both
    // handlers have the signatures that C expects.
    unsafe {
        let mut ours: libc::sigaction = mem::zeroed();
        let mut before: [libc::sigaction; SIGNALS.len()] = mem::zeroed();
        for ((signal, _), action) in SIGNALS.iter().zip(&mut before) {
            libc::sigaction(*signal, ptr::null(), action);
        }
        BEFORE.get_or_init(|| (process::id(), before));
        ours.sa_sigaction = on_signal as extern "C" fn(c_int) as libc::sighandler_t;
        // After an overflow, only the spare stack that std gives each thread has room.
        ours.sa_flags = libc::SA_ONSTACK;
        for (signal, _) in SIGNALS {
            libc::sigaction(signal, &ours, ptr::null_mut());
        }
        libc::atexit(on_exit);
    }
}

/// Speaks once, and leaves the signal to whoever had it before.
extern "C" fn on_signal(signal: c_int) {
    let Some((_, before)) = BEFORE.get() else {
        return;
    };
    for ((each, how), action) in SIGNALS.iter().zip(before) {
        // SAFETY: a handler may call `sigaction`, and the action is one that it gave us.
        unsafe { libc::sigaction(*each, action, ptr::null_mut()) };
        if *each == signal {
            speak(how);
            // A fault comes again by itself, with the details that an earlier handler needs.
            if action.sa_sigaction == libc::SIG_DFL {
                // SAFETY: a handler may call `raise`.
                unsafe { libc::raise(signal) };
            }
        }
    }
}

extern "C" fn on_exit() {
    if speak("was made to exit") {
        // SAFETY: unlike `exit`, this may be called while the process is exiting.
        unsafe { libc::_exit(FAILURE) }
    }
}

/// Returns whether a property was running. It neither allocates nor waits, as a handler must not.
fn speak(how: &str) -> bool {
    // A process that a body forked may end as it likes.
    if BEFORE.get().is_none_or(|(id, _)| *id != process::id()) {
        return false;
    }
    let Some(running) = (0..10_000_000).find_map(|_| RUNNING.try_lock().ok()) else {
        return false;
    };
    let is_known: bool = running.iter().any(|(key, _)| *key == KEY.get());
    for (key, text) in running.iter() {
        if !is_known || *key == KEY.get() {
            let place: &str = if is_known {
                " in "
            } else {
                " on some thread, during "
            };
            for part in ["\nerror: the process ", how, place, text] {
                // SAFETY: a handler may call `write`, and these bytes are those of a live string.
                unsafe { libc::write(libc::STDERR_FILENO, part.as_ptr().cast(), part.len()) };
            }
        }
    }
    !running.is_empty()
}
