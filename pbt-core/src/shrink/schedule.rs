//! The order in which the passes run, and how long each may go without a gain.

use std::rc::Rc;

use super::passes::Gate;
use super::shrinker::Shrinker;
use crate::ablation::Pass::{self, *};
use crate::sketch::SketchIndex;

/// How often in a row a pass may miss. An edit costs as much as the case is large, and there are
/// about as many to try, so on a large case a pass gives up early.
#[derive(Clone, Copy, Default)]
pub(super) struct Patience {
    /// However large the case is.
    least: u64,
    /// A case of this many nodes and scalars gets one miss, and one of a tenth gets a hundred.
    reach: u64,
}

impl Patience {
    pub(super) fn misses(self, size: usize) -> u64 {
        self.least.max((self.reach / size as u64).pow(2))
    }
}

/// For passes that try a few edits at each node. Bisecting a byte can miss eight times running.
const QUICK: Patience = Patience {
    least: 8,
    reach: 20_000,
};
/// For those that try dozens, and seldom gain.
const THOROUGH: Patience = Patience {
    least: 2,
    reach: 5_000,
};

/// Enough to halve a chain that can be halved: all of it may be needed, then one half, and then a
/// part that straddles the middle.
const BRIEF: Patience = Patience { least: 4, reach: 0 };

/// After so many stages in a row that have changed nothing but scalars, those are taken to creep.
const CREEPING: u32 = 4;

/// Passes that run one after another. Those that gain most for their tries come first.
const STAGES: [(Patience, &[Pass]); 8] = [
    (
        QUICK,
        &[
            ResetAllScalars,
            HalveChains,
            SpellInAscii,
            HoistBranches,
            ResetSubtreeBlocks,
            ResetColumns,
            ResetScalarBlocks,
            DeleteRuns,
            RenumberScalars,
            ResetSubtrees,
            MergeChains,
        ],
    ),
    (
        QUICK,
        &[
            DeleteAndDecrement,
            DeleteUntied,
            LowerEquals,
            Redistribute,
            LowerEach,
            ShiftTogether,
        ],
    ),
    (
        THOROUGH,
        &[
            MergeAmounts,
            DeleteInStep,
            DeleteLines,
            HoistDescendants,
            Substitute,
            SwapRules,
            SwapSubtrees,
            PostponeLinks,
            MoveSubtrees,
            SortScalars,
        ],
    ),
    (THOROUGH, &[DeleteCharacters, CutAndRename]),
    (THOROUGH, &[ProbeEach]),
    (THOROUGH, &[RegrowCase]),
    (THOROUGH, &[RedrawCase]),
    (THOROUGH, &[LowerAndRedraw]),
];

/// Every pass, in the order in which they run.
pub fn passes() -> impl Iterator<Item = Pass> {
    STAGES
        .iter()
        .flat_map(|&(_, passes)| passes)
        .copied()
        .chain([Extrapolate])
}

impl Shrinker<'_> {
    /// For a case so large that nothing else is worth a replay of it.
    pub(super) fn halve_first(&mut self) {
        self.begin_pass(BRIEF);
        self.run_pass(HalveChains);
    }

    /// Goes back to the first stage after any that gains something, until none does.
    pub(super) fn run_stages(&mut self) {
        let (mut next, mut creeps): (usize, u32) = (0, 0);
        while !self.is_late()
            && let Some(&(patience, passes)) = STAGES.get(next)
        {
            let (before, earlier): (u64, Rc<SketchIndex>) = (self.changes, self.best.clone());
            for &pass in passes.iter().filter(|pass| pass.is_on()) {
                self.begin_pass(patience);
                self.run_pass(pass);
            }
            let size = |it: &SketchIndex| (it.len(), it.chosen().len());
            creeps *= u32::from(size(&earlier) == size(&self.best));
            creeps += u32::from(self.changes > before);
            if self.changes > before && creeps > CREEPING && Extrapolate.is_on() {
                self.begin_pass(QUICK);
                (self as &mut dyn Gate).extrapolate(&earlier);
            }
            next = if self.changes == before { next + 1 } else { 0 };
        }
    }
}
