//! Switches that let the benchmarks measure what each heuristic is worth. All are on otherwise.
//!
//! They hold for the whole process, so nothing else should run while one is off.

use std::sync::atomic::{AtomicU64, Ordering};

static SWITCHED_OFF: AtomicU64 = AtomicU64::new(0);
static PASSES_OFF: AtomicU64 = AtomicU64::new(0);

macro_rules! heuristics {
    ($($name:ident),+ $(,)?) => {
        /// A part of the search that changes only how soon it finds what it finds.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Heuristic {
            $($name),+
        }

        impl Heuristic {
            pub const ALL: &[Self] = &[$(Self::$name),+];
        }
    };
}

heuristics! {
    // Sizes.
    UnevenSplits, LargeCases, RoomyCases, RoundSizes, Outliers, Elements, FreeParts, Fringe, Walks, Balances, Consumers, Guides,
    // Lengths that the rules speak of.
    Allowances, Demands,
    // Rules.
    Swarm, Supply, Persistence, Wavering, Loops,
    // Values.
    RepeatedScalars, RepeatedValues, EdgeValues, Indices, Lookups, OddCharacters, Favourites,
    // Scalars that depend on each other.
    Sampling, Hubs, Leaps, FairTotals, Summands, FairOrders, Tables, Accessors, Settings, Wandering, Gauging, Scouting,
    // The order of the search, and its speed.
    Cooperation, Measures, SideConditions, EarlyTests, Backjumping, RegisterCode, EagerDraws,
}

impl Heuristic {
    #[inline]
    pub(crate) fn is_on(self) -> bool {
        SWITCHED_OFF.load(Ordering::Relaxed) & 1 << self as u32 == 0
    }
}

/// Switches these off, and all others on. Register code and favourites are decided when a query is compiled.
pub fn switch_off(heuristics: &[Heuristic]) {
    let bits = heuristics.iter().map(|&heuristic| 1 << heuristic as u32);
    SWITCHED_OFF.store(bits.fold(0, |all, bit: u64| all | bit), Ordering::Relaxed);
}

/// A pass of shrinking. The method of the same name in `shrink/passes` says what it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    ResetAllScalars,
    HalveChains,
    HoistBranches,
    DeleteRuns,
    ResetColumns,
    ResetScalarBlocks,
    ResetSubtreeBlocks,
    RenumberScalars,
    ResetSubtrees,
    MergeChains,
    DeleteAndDecrement,
    DeleteUntied,
    LowerEquals,
    ShiftTogether,
    Redistribute,
    MergeAmounts,
    LowerEach,
    DeleteInStep,
    DeleteLines,
    HoistDescendants,
    Substitute,
    SwapRules,
    SwapSubtrees,
    PostponeLinks,
    MoveSubtrees,
    SortScalars,
    SpellInAscii,
    DeleteCharacters,
    CutAndRename,
    ProbeEach,
    RegrowCase,
    RedrawCase,
    LowerAndRedraw,
    Extrapolate,
}

impl Pass {
    pub(crate) fn is_on(self) -> bool {
        PASSES_OFF.load(Ordering::Relaxed) & 1 << self as u32 == 0
    }
}

/// Switches these off, and all others on.
pub fn switch_off_passes(passes: &[Pass]) {
    let bits = passes.iter().map(|&pass| 1 << pass as u32);
    PASSES_OFF.store(bits.fold(0, |all, bit: u64| all | bit), Ordering::Relaxed);
}
