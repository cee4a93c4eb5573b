//! The planted bugs, and which of them the properties run with.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use pbt_harness::prelude::*;

macro_rules! mutants {
    ($($variant:ident = $name:literal,)*) => {
        /// One change to the code under test, or none.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Term)]
        pub enum Mutant {
            $($variant,)*
        }

        const NAMED: &[(Mutant, &str)] = &[$((Mutant::$variant, $name),)*];
    };
}

mutants! {
    Correct = "correct",
    Insert1 = "insert_1",
    Insert2 = "insert_2",
    Insert3 = "insert_3",
    Delete4 = "delete_4",
    Delete5 = "delete_5",
    Union6 = "union_6",
    Union7 = "union_7",
    Union8 = "union_8",
    MiscolorInsert = "miscolor_insert",
    MiscolorDelete = "miscolor_delete",
    MiscolorBalLeft = "miscolor_balLeft",
    MiscolorBalRight = "miscolor_balRight",
    MiscolorJoin1 = "miscolor_join_1",
    MiscolorJoin2 = "miscolor_join_2",
    NoBalanceInsert1 = "no_balance_insert_1",
    NoBalanceInsert2 = "no_balance_insert_2",
    SwapCd = "swap_cd",
    SwapBc = "swap_bc",
    ShiftVarNone = "shift_var_none",
    ShiftVarAll = "shift_var_all",
    ShiftVarLeq = "shift_var_leq",
    ShiftAbsNoIncr = "shift_abs_no_incr",
    SubstVarAll = "subst_var_all",
    SubstVarNone = "subst_var_none",
    SubstAbsNoShift = "subst_abs_no_shift",
    SubstAbsNoIncr = "subst_abs_no_incr",
    SubstTopNoShift = "substTop_no_shift",
    SubstTopNoShiftBack = "substTop_no_shift_back",
    Redex1 = "bug_1",
    Redex2 = "bug_2",
    Redex3 = "bug_3",
    Redex4 = "bug_4",
    Redex5 = "bug_5",
    Redex6 = "bug_6",
    Redex7 = "bug_7",
    Redex8 = "bug_8",
    Redex9 = "bug_9",
}

// Global, since a property runs on a thread of its own.
static ACTIVE: AtomicUsize = AtomicUsize::new(Mutant::Correct as usize);
static TURN: Mutex<()> = Mutex::new(());

impl Mutant {
    /// As its benchmark calls it.
    pub fn name(self) -> &'static str {
        NAMED[self as usize].1
    }

    pub(super) fn active() -> Self {
        NAMED[ACTIVE.load(Ordering::Relaxed)].0
    }

    /// Makes this the active mutant while `work` runs. Other threads wait their turn.
    pub(super) fn during<R>(self, work: impl FnOnce() -> R) -> R {
        let _turn: MutexGuard<'_, ()> = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        ACTIVE.store(self as usize, Ordering::Relaxed);
        work()
    }
}
