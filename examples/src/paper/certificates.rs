//! The paper's certificates, written as any user could write them. Pairing (figure 10) is a tuple.

use pbt_harness::{Alternative, Fpc, Step};

/// `height h` (figure 8): at most so many steps on any branch.
#[derive(Clone, Copy, Debug)]
pub struct Height(pub usize);

impl Fpc for Height {
    fn backchain(&mut self, step: &Step<'_>) -> bool {
        step.depth() < self.0
    }

    fn init(&mut self, step: &Step<'_>) -> bool {
        self.backchain(step)
    }
}

/// `sze` (figure 8). Inferences come depth first, so what one premise leaves passes to the next.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    left: usize,
    must_spend_all: bool,
}

impl Size {
    /// `sze n _`
    pub fn at_most(steps: usize) -> Self {
        Self {
            left: steps,
            must_spend_all: false,
        }
    }

    /// `sze n 0`
    pub fn exactly(steps: usize) -> Self {
        Self {
            left: steps,
            must_spend_all: true,
        }
    }
}

impl Fpc for Size {
    fn backchain(&mut self, _: &Step<'_>) -> bool {
        let left: Option<usize> = self.left.checked_sub(1);
        left.map(|left| self.left = left).is_some()
    }

    fn init(&mut self, step: &Step<'_>) -> bool {
        self.backchain(step)
    }

    fn finish(&mut self) -> bool {
        self.left == 0 || !self.must_spend_all
    }
}

/// Weighted random choice (figure 12): for each relation named, the odds of its rules in order.
/// The draw itself is that of the `random` which it is paired with.
#[derive(Clone, Copy, Debug)]
pub struct Weights(pub &'static [(&'static str, &'static [u32])]);

impl Fpc for Weights {
    fn weight(&self, way: &Alternative<'_>) -> Option<u32> {
        let Alternative::Step(step) = way else {
            return None;
        };
        let (_, weights) = self.0.iter().find(|(name, _)| *name == step.relation())?;
        weights.get(step.rule()?).copied()
    }
}
