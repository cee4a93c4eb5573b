//! How a step of the machine can end.

/// Why the machine has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// `given` is proved.
    Proof,
    /// `when` is proved.
    Solution,
    /// `when` has no more solutions.
    EndOfWhen,
    /// Nothing is left to try. That means "no proof" only if there are no omissions.
    Exhausted,
    /// Time is up, or another thread made the rest needless.
    Interrupted,
    /// The strategy gave up.
    Abandoned,
    /// It used more fuel than [`super::Machine::allow`] gave it.
    TooCostly { in_negation: bool },
    /// It ran out of memory on lengths that may only have been drawn too large.
    Outgrown,
}

/// Why a step does not lead to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Break {
    /// This way has no proof, so the machine backtracks.
    Fail,
    Halt(Stop),
    /// The search has no answer. Only `Machine::raise` makes this, and it keeps the cause, so that
    /// the result of a step stays small and needs no drop.
    Error,
}

pub(super) type Flow<T> = Result<T, Break>;

#[inline(always)]
pub(super) fn require(holds: bool) -> Flow<()> {
    if holds { Ok(()) } else { Err(Break::Fail) }
}
