//! The same inputs from proptest, in two styles.

mod terms;
mod trees;

use std::fmt::Debug;
use std::time::{Duration, Instant};

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngAlgorithm, TestRng, TestRunner};

use super::Mutant;

/// The arguments of `prop_recursive`: the greatest depth, the size aimed at, and the branching.
const RECURSION: (u32, u32, u32) = (4, 16, 2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Follows the type alone; what misses the precondition is filtered out.
    Derived,
    /// Written for the one job, so that every value meets the precondition.
    Written,
}

/// The type of an argument of a property.
pub trait Input: Debug + Sized {
    fn strategy(style: Style, mutant: Mutant) -> BoxedStrategy<Self>;

    fn meets_precondition(&self, _mutant: Mutant) -> bool {
        true
    }
}

/// One search for a failure.
pub struct Hunt {
    pub style: Style,
    pub seed: u64,
    pub limit: Duration,
}

/// How a search went.
pub struct Hunted {
    pub failed: bool,
    pub time: Duration,
    /// Those that met the precondition.
    pub cases: u64,
}

impl Hunt {
    /// `check` gives `None` for an input that misses the precondition. The loop is ours, since
    /// proptest's own has no time limit and would shrink.
    pub(super) fn run<S: Strategy>(
        &self,
        inputs: S,
        check: impl Fn(S::Value) -> Option<bool>,
    ) -> Hunted {
        let rng: TestRng =
            TestRng::from_seed(RngAlgorithm::ChaCha, &self.seed.to_le_bytes().repeat(4));
        let mut runner: TestRunner = TestRunner::new_with_rng(ProptestConfig::default(), rng);
        let (start, mut cases, mut failed): (Instant, u64, bool) = (Instant::now(), 0, false);
        while !failed && start.elapsed() < self.limit {
            let input = inputs.new_tree(&mut runner).expect("no strategy rejects");
            if let Some(held) = check(input.current()) {
                (cases, failed) = (cases + 1, !held);
            }
        }
        Hunted {
            failed,
            time: start.elapsed(),
            cases,
        }
    }
}

/// Values made of `leaf` and `grow`.
fn recursive<T: Debug + 'static, S: Strategy<Value = T> + 'static>(
    leaf: impl Strategy<Value = T> + 'static,
    grow: impl Fn(BoxedStrategy<T>) -> S + 'static,
) -> BoxedStrategy<T> {
    let (depth, size, branching): (u32, u32, u32) = RECURSION;
    leaf.prop_recursive(depth, size, branching, grow).boxed()
}
