//! `solve!` and `generate!`.

use std::fmt;
use std::iter::FusedIterator;
use std::rc::Rc;

use pbt_core::convert::Exchange;
use pbt_core::error::Error;
use pbt_core::fpc::Custom;
use pbt_core::rules::Recorder;
use pbt_core::run::{Locals, Settings, Solver};

use super::site::{Linked, Producer, Site};
use crate::context;

type Decode<'a, T> = dyn Fn(&mut Exchange<'_>) -> Result<T, Error> + 'a;

/// The lazy iterator that [`solve!`](crate::solve) and [`generate!`](crate::generate) give.
///
/// The Rust values in its goal were copied when it was made. It borrows only what the goal's
/// `if { .. }` and `let y = { .. }` blocks use, and that is what `'a` is for.
///
/// ```
/// use pbt_harness::prelude::*;
/// use pbt_harness::Solutions;
///
/// fn below(limit: u8) -> Solutions<'static, u8> {
///     generate!("height 1", |n| n in 0..limit)
/// }
///
/// assert_eq!(below(3).collect::<Vec<_>>(), [0, 1, 2]);
/// ```
///
/// # Panics
///
/// When the search cannot go on, for example because it ran out of fuel. That never passes for
/// the end of the solutions. In a property it is an error of the run, not a counterexample.
#[must_use = "iterators are lazy, and search only when consumed"]
pub struct Solutions<'a, T> {
    linked: Rc<Linked>,
    /// `None` after an error.
    solver: Option<Box<Solver>>,
    settings: Settings,
    has_yielded: bool,
    hooks: Vec<Box<Producer<'a>>>,
    decode: Box<Decode<'a, T>>,
}

#[track_caller]
pub fn solutions<'a, T>(
    site: Site,
    record: impl FnOnce(&mut Recorder) + 'static,
    inputs: &[&Producer<'_>],
    with: Option<Custom>,
    hooks: Vec<Box<Producer<'a>>>,
    decode: impl Fn(&mut Exchange<'_>) -> Result<T, Error> + 'a,
) -> Solutions<'a, T> {
    let linked: Rc<Linked> = or_abort(site.linked(record));
    let (solver, settings): (Box<Solver>, Settings) = or_abort(start(&linked, inputs, with));
    Solutions {
        linked,
        solver: Some(solver),
        settings,
        has_yielded: false,
        hooks,
        decode: Box::new(decode),
    }
}

fn start(
    linked: &Linked,
    inputs: &[&Producer<'_>],
    with: Option<Custom>,
) -> Result<(Box<Solver>, Settings), Error> {
    let is_random: bool = linked.plan.as_ref().is_some_and(|plan| plan.is_random());
    let settings: Settings = Settings {
        plan: linked.plan.clone(),
        seed: if is_random { context::seed()? } else { 0 },
        fuel: context::fuel(),
        ..Settings::default()
    };
    let mut solver: Box<Solver> = linked.take_solver();
    solver.start(&settings, with, &mut |exchange, at| inputs[at](exchange))?;
    Ok((solver, settings))
}

impl<T> Solutions<'_, T> {
    /// Fixes the seed of a random search, and starts the search from its beginning.
    ///
    /// Without it the seed comes from the running property's case, else from `PBT_SEED`, and
    /// else is new on each call.
    ///
    /// ```
    /// use pbt_harness::prelude::*;
    ///
    /// let draw = || generate!("random", |n: i64| any(n)).seed(7).take(5);
    /// assert!(draw().eq(draw()));
    /// ```
    #[track_caller]
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self.restart()
    }

    /// Sets how many steps the search for one item may take, and starts the search from its
    /// beginning. The default is the running property's `fuel`, else 10,000,000.
    ///
    /// ```should_panic
    /// use pbt_harness::prelude::*;
    ///
    /// spec! {
    ///     rel endless(u8);
    ///     endless(n) :- endless(n);
    /// }
    ///
    /// solve!(|n| endless(n)).fuel(100).next();
    /// ```
    #[track_caller]
    pub fn fuel(mut self, steps: u64) -> Self {
        self.settings.fuel = Some(steps);
        self.restart()
    }

    /// The `max` certificate of the item last yielded, after the kernel has checked it. Given as
    /// the certificate of the same goal, it yields that item alone.
    ///
    /// `None` before the first item, and after the search has ended.
    ///
    /// ```
    /// use pbt_harness::prelude::*;
    ///
    /// let mut numbers = generate!("height 1", |n: u8| n in 4..6);
    /// assert_eq!(numbers.next(), Some(4));
    /// assert!(numbers.certificate().unwrap().contains("term 4"));
    /// ```
    #[track_caller]
    pub fn certificate(&mut self) -> Option<String> {
        let certify = |solver: &mut Solver, hooks: &Locals<'_>| {
            Ok(solver.certified(hooks)?.certificate().to_owned())
        };
        self.has_yielded.then_some(())?;
        self.with_solver(certify)
    }

    /// The witnesses in the proof of the item last yielded, as text: what `collect` records, and
    /// what `huniv` takes.
    ///
    /// `None` before the first item, and after the search has ended.
    ///
    /// ```
    /// use pbt_harness::prelude::*;
    ///
    /// spec! {
    ///     rel square(u8);
    ///     square(root * root) :- root in 3..5;
    /// }
    ///
    /// let mut squares = generate!("height 1 <c> collect _ _", |n| square(n));
    /// assert_eq!(squares.next(), Some(9));
    /// assert_eq!(squares.witnesses().unwrap(), ["3"]);
    /// ```
    #[track_caller]
    pub fn witnesses(&mut self) -> Option<Vec<String>> {
        self.has_yielded.then_some(())?;
        self.with_solver(|solver, _| solver.witnesses())
    }

    #[track_caller]
    fn restart(mut self) -> Self {
        let settings: Settings = self.settings.clone();
        self.with_solver(|solver, _| solver.restart(&settings));
        self.has_yielded = false;
        self
    }

    /// A solver that fails or panics is dropped, so that no later query finds it half-way.
    #[track_caller]
    fn with_solver<R>(
        &mut self,
        work: impl FnOnce(&mut Solver, &Locals<'_>) -> Result<R, Error>,
    ) -> Option<R> {
        let mut solver: Box<Solver> = self.solver.take()?;
        let hooks: Vec<&Producer<'_>> = self.hooks.iter().map(|hook| &**hook).collect();
        let result: R = or_abort(work(&mut solver, &hooks));
        self.solver = Some(solver);
        Some(result)
    }

    /// Moves to the next solution, if there is one.
    #[track_caller]
    fn advance(&mut self) -> bool {
        self.has_yielded = self.with_solver(Solver::advance) == Some(true);
        self.has_yielded
    }
}

impl<T> Iterator for Solutions<'_, T> {
    type Item = T;

    #[track_caller]
    fn next(&mut self) -> Option<T> {
        self.advance().then_some(())?;
        let solver: &mut Solver = self.solver.as_mut()?;
        Some(or_abort((self.decode)(&mut solver.outputs())))
    }

    /// Counts the solutions without building their values.
    #[track_caller]
    fn count(mut self) -> usize {
        let count = |solver: &mut Solver, hooks: &Locals<'_>| {
            solver.skip_values();
            let mut count: usize = 0;
            while solver.advance(hooks)? {
                count += 1;
            }
            Ok(count)
        };
        self.with_solver(count).unwrap_or(0)
    }
}

impl<T> FusedIterator for Solutions<'_, T> {}

impl<T> Drop for Solutions<'_, T> {
    fn drop(&mut self) {
        if let Some(solver) = self.solver.take() {
            self.linked.give_back(solver);
        }
    }
}

impl<T> fmt::Debug for Solutions<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Solutions").finish_non_exhaustive()
    }
}

#[track_caller]
fn or_abort<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => context::abort(error),
    }
}
