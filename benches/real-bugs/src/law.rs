//! One property of an API, put to both libraries with the same body and the same set of inputs.

use std::panic;
use std::time::Duration;

use pbt_harness::__private::{Outcome, Overrides, Property, Verdict};
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseError, TestError, TestRng, TestRunner};

pub struct Law {
    /// Also the name of its property.
    pub name: &'static str,
    /// With a seed and a number of cases.
    pub fails_in_proptest: fn(u64, u32) -> bool,
}

impl Law {
    fn run(&self, seed: u64, shrink_time: Option<Duration>) -> Result<Outcome, String> {
        let outcome: Outcome = Property::find(self.name)?.run(&Overrides {
            seed: Some(seed),
            shrink_time,
            ..Overrides::default()
        });
        match outcome.verdict {
            Verdict::Error(_) => Err(outcome.report()),
            _ => Ok(outcome),
        }
    }

    pub fn fails(&self, seed: u64) -> Result<bool, String> {
        Ok(self
            .run(seed, Some(Duration::ZERO))?
            .counterexample()
            .is_some())
    }

    /// The arguments that a failing seed reports, to compare with the crate's own report.
    pub fn shrunk(&self, seed: u64) -> Result<String, String> {
        let outcome: Outcome = self.run(seed, None)?;
        let values: Option<String> = outcome.counterexample().map(|it| it.values.join("; "));
        values.ok_or_else(|| format!("{} failed only once with seed {seed}", self.name))
    }
}

pub fn fails_in_proptest<S: Strategy>(
    (seed, cases): (u64, u32),
    strategy: S,
    holds: fn(S::Value) -> bool,
) -> bool {
    let config: Config = Config {
        cases,
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Config::default()
    };
    let rng: TestRng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
    let check = |case: S::Value| {
        holds(case)
            .then_some(())
            .ok_or(TestCaseError::fail("false"))
    };
    // A panic in the crate is a failure, and need not be printed.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let result = TestRunner::new_with_rng(config, rng).run(&strategy, check);
    panic::set_hook(hook);
    match result {
        Ok(()) => false,
        Err(TestError::Fail(..)) => true,
        Err(TestError::Abort(reason)) => panic!("proptest gave up: {reason}"),
    }
}

/// Makes a property of each function, and lists them in `LAWS`. The strategy gives the arguments.
macro_rules! laws {
    ($(
        $(#[doc = $doc:literal])*
        $(#[given $given:tt])?
        #[strategy($strategy:expr)]
        fn $name:ident($($argument:ident: $ty:ty),+) $body:block
    )+) => {
        $(
            $(#[doc = $doc])*
            #[pbt_harness::pbt_property($(given = $given)?)]
            fn $name($($argument: $ty),+) -> bool $body
        )+

        #[allow(unused_parens, reason = "one argument makes no tuple")]
        pub const LAWS: &[$crate::law::Law] = &[$($crate::law::Law {
            name: stringify!($name),
            fails_in_proptest: |seed, cases| {
                let holds = |($($argument),+): ($($ty),+)| $body;
                $crate::law::fails_in_proptest((seed, cases), $strategy, holds)
            },
        }),+];
    };
}
pub(crate) use laws;
