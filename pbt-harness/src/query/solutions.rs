//! `solve!` and `generate!`.

use std::fmt;
use std::iter::FusedIterator;

use pbt_core::convert::Exchange;
use pbt_core::error::Error;
use pbt_core::fpc::Custom;
use pbt_core::run::{Call, Loan, Locals, Prepared, Settings, Solver};
use pbt_core::term::Cell;

use super::call::{link_untimed, or_abort};
use crate::{context, system};

type Hook<'a> = dyn Fn(&mut Exchange<'_>) -> Result<Cell, Error> + 'a;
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
    /// `None` after an error.
    loan: Option<Loan>,
    has_yielded: bool,
    hooks: Vec<Box<Hook<'a>>>,
    decode: Box<Decode<'a, T>>,
}

/// Starts the search of a `solve!` or `generate!`.
#[track_caller]
pub fn solutions<'a, T>(
    call: &Call<'_>,
    with: Option<Custom>,
    hooks: Vec<Box<Hook<'a>>>,
    decode: impl Fn(&mut Exchange<'_>) -> Result<T, Error> + 'a,
) -> Solutions<'a, T> {
    link_untimed(call);
    let start = || call.start(with, context::fuel(), context::seed);
    Solutions {
        loan: Some(or_abort(system::unobserved(start))),
        has_yielded: false,
        hooks,
        decode: Box::new(decode),
    }
}

/// The rules of a query, for tests that run it under certificates known only at run time.
pub fn prepared<T>(solutions: Solutions<'_, T>) -> Option<Prepared> {
    solutions.loan.as_ref().map(Loan::prepared)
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
    pub fn seed(self, seed: u64) -> Self {
        self.restart(|settings| settings.seed = seed)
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
    pub fn fuel(self, steps: u64) -> Self {
        self.restart(|settings| settings.fuel = Some(steps))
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
        self.with_solver(Solver::witnesses)
    }

    #[track_caller]
    fn restart(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        self.with_solver(|solver, _| solver.restart_with(change));
        self.has_yielded = false;
        self
    }

    /// The solver is out of `self` meanwhile, so that an error or a panic drops it.
    #[track_caller]
    fn with_solver<R>(
        &mut self,
        work: impl FnOnce(&mut Solver, &Locals<'_>) -> Result<R, Error>,
    ) -> Option<R> {
        let mut loan: Loan = self.loan.take()?;
        let result: R = or_abort(system::unobserved(|| {
            if self.hooks.is_empty() {
                work(&mut loan.solver, &[])
            } else {
                let hooks: Vec<&Hook<'_>> = self.hooks.iter().map(|hook| &**hook).collect();
                work(&mut loan.solver, &hooks)
            }
        }));
        self.loan = Some(loan);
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
        let solver: &mut Solver = &mut self.loan.as_mut()?.solver;
        let decode = || (self.decode)(&mut solver.outputs());
        Some(or_abort(system::unobserved(decode)))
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
        if let Some(loan) = self.loan.take() {
            loan.give_back();
        }
    }
}

impl<T> fmt::Debug for Solutions<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Solutions").finish_non_exhaustive()
    }
}
