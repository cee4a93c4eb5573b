//! `holds!`.

use pbt_core::proof::Line;
use pbt_core::run::{Call, Locals};

use super::call::{link_untimed, or_abort};
use crate::{context, system};

/// Whether the goal has a proof. On the final run of a failure, it also notes why not.
#[track_caller]
pub fn decide(call: &Call<'_>, hooks: &Locals<'_>) -> bool {
    link_untimed(call);
    if !context::explaining() {
        return or_abort(system::unobserved(|| {
            call.decide(hooks, context::fuel(), None)
        }));
    }
    // If this query panics, an earlier one is not to blame.
    context::record_why(Vec::new());
    let mut why: Vec<Line> = Vec::new();
    let holds: bool = or_abort(call.decide(hooks, context::fuel(), Some(&mut why)));
    context::record_why(why);
    holds
}

/// Carries the warning for an unused `holds!`.
#[must_use = "`holds!` gives a `bool`, and asserts nothing"]
#[inline(always)]
pub fn answer(holds: bool) -> bool {
    holds
}
