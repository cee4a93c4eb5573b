//! One false claim, put to both libraries with the same body.

use std::time::Duration;

use pbt_harness::__private::{Outcome, Overrides, Property, Verdict};
use proptest::arbitrary::{Arbitrary, any};
use proptest::strategy::{BoxedStrategy, Strategy};
use proptest::test_runner::{Config, RngAlgorithm, TestCaseError, TestError, TestRng, TestRunner};

pub(crate) struct Claim {
    /// Also the name of its property.
    pub(crate) name: &'static str,
    /// Whether proptest refutes it with a seed.
    pub(crate) by_proptest: fn(u64) -> bool,
}

impl Claim {
    /// An error of the run refutes nothing, and is printed.
    pub(crate) fn is_refuted(&self, seed: u64) -> bool {
        let property: &Property = Property::find(self.name).expect("each claim is a property");
        let outcome: Outcome = property.run(&Overrides {
            seed: Some(seed),
            shrink_time: Some(Duration::ZERO),
            ..Overrides::default()
        });
        if let Verdict::Error(_) = outcome.verdict {
            eprintln!("{}", outcome.report());
        }
        outcome.counterexample().is_some()
    }
}

/// proptest's `any`, with a type that can be inferred from its use.
pub(crate) fn arbitrary<T: Arbitrary<Strategy: 'static>>() -> BoxedStrategy<T> {
    any::<T>().boxed()
}

pub(crate) fn proptest_refutes<S: Strategy>(
    seed: u64,
    strategy: S,
    holds: fn(S::Value) -> bool,
) -> bool {
    let config: Config = Config {
        max_shrink_iters: 0,
        failure_persistence: None,
        ..Config::default()
    };
    let key: Vec<u8> = seed.to_le_bytes().repeat(4);
    let rng: TestRng = TestRng::from_seed(RngAlgorithm::ChaCha, &key);
    let check = |case: S::Value| match holds(case) {
        true => Ok(()),
        false => Err(TestCaseError::fail("false")),
    };
    match TestRunner::new_with_rng(config, rng).run(&strategy, check) {
        Ok(()) => false,
        Err(TestError::Fail(reason, _)) => {
            assert_eq!(reason.message(), "false", "only the body may refute it");
            true
        }
        Err(TestError::Abort(reason)) => panic!("proptest gave up: {reason}"),
    }
}

/// Makes a property of each function, and lists them in `CLAIMS`. The strategy gives the arguments.
macro_rules! claims {
    ($(
        $(#[given $given:tt])?
        #[strategy($strategy:expr)]
        fn $name:ident($($argument:ident: $ty:ty),+) $body:block
    )+) => {
        $(
            #[pbt_harness::pbt_property($(given = $given)?)]
            fn $name($($argument: $ty),+) -> bool $body
        )+

        #[allow(unused_parens, reason = "one argument makes no tuple")]
        pub(crate) const CLAIMS: &[$crate::claim::Claim] = &[$($crate::claim::Claim {
            name: stringify!($name),
            by_proptest: |seed| {
                $crate::claim::proptest_refutes(seed, $strategy, |($($argument),+): ($($ty),+)| $body)
            },
        }),+];
    };
}
pub(crate) use claims;
