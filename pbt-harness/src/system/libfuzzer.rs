//! libFuzzer's view of a body: the coverage that it counts, and the comparisons that it records.
//!
//! `cargo fuzz` instruments every crate, and stable Rust cannot exempt the engine. So the counters
//! are cleared as the body starts, and put back after each query that it makes.

use std::cell::{Cell, RefCell};
use std::hint::black_box;
use std::ptr;

// Nothing else names the crate, whose `main` and runtime a fuzz target needs.
pub use libfuzzer_sys;

/// The longest word that libFuzzer keeps.
const LONGEST_WORD: usize = 64;
/// It keeps so many comparisons of each of three kinds.
const SLOTS: u32 = 32;
/// It gives out each side in six ways. With this many samples, a way is seldom missed.
const SAMPLES: usize = 16_384;
/// A query overwrites the body's comparisons with its own, so they are sampled before each of the
/// first few. The three parts of a `generate!` and one `holds!` after it make this many.
const SAMPLED_QUERIES: usize = 4;

/// A word, and in the last byte its length.
type Sample = [u8; LONGEST_WORD + 1];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Attention {
    None,
    Coverage,
    Comparisons,
}

thread_local! {
    static ATTENTION: Cell<Attention> = const { Cell::new(Attention::None) };
    static SAMPLED: RefCell<Vec<Vec<Sample>>> = const { RefCell::new(Vec::new()) };
    static SAVED_COUNTERS: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

unsafe extern "C" {
    fn LLVMFuzzerMutate(data: *mut u8, size: usize, max_size: usize) -> usize;
}

/// The start and the length of the section that has one byte for each edge of the program.
#[cfg(target_os = "linux")]
fn counters() -> (*mut u8, usize) {
    // SAFETY: it takes no room. It makes the linker define the two ends where nothing is instrumented.
    #[used]
    #[unsafe(link_section = "__sancov_cntrs")]
    static mut ANCHOR: [u8; 0] = [];

    unsafe extern "C" {
        static mut __start___sancov_cntrs: [u8; 0];
        static mut __stop___sancov_cntrs: [u8; 0];
    }
    black_box(&raw const ANCHOR);
    let start: *mut u8 = (&raw mut __start___sancov_cntrs).cast();
    (
        start,
        (&raw mut __stop___sancov_cntrs).addr() - start.addr(),
    )
}

#[cfg(not(target_os = "linux"))]
fn counters() -> (*mut u8, usize) {
    (ptr::dangling_mut(), 0)
}

/// Makes libFuzzer forget what the current input has covered so far.
pub(crate) fn forget_coverage() {
    let (start, length): (*mut u8, usize) = counters();
    // SAFETY: the section is writable, no reference points into it, and any byte is a valid count.
    unsafe { ptr::write_bytes(start, 0, length) }
}

/// Runs `work`, in which only a body's own code counts as covered.
pub(crate) fn watching<T>(work: impl FnOnce() -> T) -> T {
    ATTENTION.set(Attention::Coverage);
    let result: T = work();
    ATTENTION.set(Attention::None);
    result
}

/// Runs `work`, and notes the words that libFuzzer would try after the body in it. It may be
/// called only once libFuzzer has begun to mutate.
pub(crate) fn listening<T>(work: impl FnOnce() -> T) -> T {
    ATTENTION.set(Attention::Comparisons);
    let result: T = work();
    ATTENTION.set(Attention::None);
    result
}

/// Gives the words that were noted. It is for a mutator, whose own `memcmp` is not recorded.
pub(crate) fn take_words(mut hear: impl FnMut(&[u8])) {
    for [word @ .., length] in SAMPLED.take().iter().flatten() {
        hear(&word[..usize::from(*length)]);
    }
}

/// Mutating nothing yields little but the words that libFuzzer knows. Each comparison made here
/// would overwrite one of the body's, so the loop has none, and goes round the checked wrapper.
#[inline(never)]
fn sample_comparisons() {
    let mut samples: [Sample; SAMPLES] = [[0; LONGEST_WORD + 1]; SAMPLES];
    for [word @ .., length] in &mut samples {
        // SAFETY: libFuzzer writes at most `LONGEST_WORD` bytes, which `word` has.
        *length = unsafe { LLVMFuzzerMutate(word.as_mut_ptr(), 0, LONGEST_WORD) } as u8;
    }
    SAMPLED.with_borrow_mut(|sampled| sampled.push(samples.to_vec()));
}

/// Overwrites the engine's comparisons with some of small numbers. libFuzzer files each under the
/// exclusive or of its sides.
fn forget_comparisons() {
    for slot in 0..SLOTS {
        black_box(black_box(slot) == black_box(0));
        black_box(black_box(u64::from(slot)) == black_box(0));
    }
}

/// Runs a body, whose arguments have been decoded.
#[inline(always)]
pub(super) fn observed<T>(body: impl FnOnce() -> T) -> T {
    let attention: Attention = begin_body();
    let result: T = body();
    end_body(attention);
    result
}

fn begin_body() -> Attention {
    let attention: Attention = ATTENTION.get();
    match attention {
        Attention::None => {}
        Attention::Coverage => forget_coverage(),
        Attention::Comparisons => forget_comparisons(),
    }
    attention
}

fn end_body(attention: Attention) {
    if attention == Attention::Comparisons {
        sample_comparisons();
    }
}

/// Runs a query, which leaves no trace in the coverage.
pub(crate) fn unobserved<T>(query: impl FnOnce() -> T) -> T {
    let attention: Attention = ATTENTION.replace(Attention::None);
    let result: T = match attention {
        Attention::None => return query(),
        Attention::Coverage => uncounted(query),
        Attention::Comparisons => unheard(query),
    };
    ATTENTION.set(attention);
    result
}

fn unheard<T>(query: impl FnOnce() -> T) -> T {
    if SAMPLED.with_borrow(Vec::len) < SAMPLED_QUERIES {
        sample_comparisons();
    }
    let result: T = query();
    forget_comparisons();
    result
}

fn uncounted<T>(query: impl FnOnce() -> T) -> T {
    let ((start, length), mut saved): ((*mut u8, usize), Vec<u8>) =
        (counters(), SAVED_COUNTERS.take());
    saved.resize(length, 0);
    // SAFETY: as in `forget_coverage`, and `saved` is as long as the section.
    unsafe { ptr::copy_nonoverlapping(start, saved.as_mut_ptr(), length) };
    let result: T = query();
    // SAFETY: the same.
    unsafe { ptr::copy_nonoverlapping(saved.as_ptr(), start, length) };
    SAVED_COUNTERS.set(saved);
    result
}

/// The functions that libFuzzer calls. `libfuzzer_sys::fuzz_target!` would make every panic abort,
/// which leaves nothing to shrink.
#[doc(hidden)]
#[macro_export]
macro_rules! __fuzz_entries {
    ($name:expr) => {
        const _: () = {
            use $crate::__private::fuzz;

            // SAFETY: a fuzz target defines each of these once, with the types that libFuzzer and
            // `libfuzzer-sys` call them by.
            #[unsafe(no_mangle)]
            extern "C" fn LLVMFuzzerInitialize(_: *const i32, _: *const *const *const u8) -> i32 {
                fuzz::start($name);
                0
            }

            #[unsafe(no_mangle)]
            #[allow(improper_ctypes_definitions)]
            extern "C" fn rust_fuzzer_test_input(input: &[u8]) -> i32 {
                fuzz::test(input)
            }

            fuzz::libfuzzer_sys::fuzz_mutator!(|data: &mut [u8],
                                                size: usize,
                                                most: usize,
                                                seed: u32| {
                fuzz::mutate(data, size, most, seed)
            });

            fuzz::libfuzzer_sys::fuzz_crossover!(
                |parent: &[u8], donor: &[u8], out: &mut [u8], seed: u32| {
                    fuzz::cross(parent, donor, out, seed)
                }
            );
        };
    };
}
