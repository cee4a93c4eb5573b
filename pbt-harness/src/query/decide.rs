//! `holds!`.

use pbt_core::proof::Line;
use pbt_core::run::{Call, Locals};

use super::call::or_abort;
use crate::context;

#[track_caller]
pub fn decide(call: &Call<'_>, hooks: &Locals<'_>) -> bool {
    if !context::explaining() {
        return or_abort(call.decide(hooks, context::fuel(), None));
    }
    let mut why: Vec<Line> = Vec::new();
    let holds: bool = or_abort(call.decide(hooks, context::fuel(), Some(&mut why)));
    context::record_why(why);
    holds
}

#[must_use = "`holds!` gives a `bool`, and asserts nothing"]
#[inline(always)]
pub fn answer(holds: bool) -> bool {
    holds
}
