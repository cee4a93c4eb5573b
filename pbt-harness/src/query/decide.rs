//! `holds!`.

use std::rc::Rc;

use pbt_core::error::Error;
use pbt_core::proof::Line;
use pbt_core::rules::Recorder;
use pbt_core::run::{Locals, Settings, Solver};

use super::site::{Linked, Producer, Site};
use crate::context;

#[track_caller]
pub fn decide(
    site: Site,
    record: impl FnOnce(&mut Recorder) + 'static,
    inputs: &[&Producer<'_>],
    hooks: &Locals<'_>,
) -> bool {
    match search(site.linked(record), inputs, hooks) {
        Ok(answer) => answer,
        Err(error) => context::abort(error),
    }
}

#[must_use = "`holds!` gives a `bool`, and asserts nothing"]
#[inline]
pub fn answer(holds: bool) -> bool {
    holds
}

#[track_caller]
fn search(
    linked: Result<Rc<Linked>, Error>,
    inputs: &[&Producer<'_>],
    hooks: &Locals<'_>,
) -> Result<bool, Error> {
    let linked: Rc<Linked> = linked?;
    let mut solver: Box<Solver> = linked.take_solver();
    let settings: Settings = Settings {
        fuel: context::fuel(),
        values_unused: true,
        ..Settings::default()
    };
    solver.start(&settings, None, &mut |exchange, at| inputs[at](exchange))?;
    let answer: bool = solver.advance(hooks)?;
    if context::explaining() {
        let why: Vec<Line> = match answer {
            true => Vec::new(),
            // The answer stands even if there is no telling why.
            false => solver.explain(hooks).unwrap_or_default(),
        };
        context::record_why(why);
    }
    linked.give_back(solver);
    Ok(answer)
}
