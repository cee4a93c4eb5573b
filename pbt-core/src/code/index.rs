//! Which rules can match a goal, as bit masks.

use super::instruction::Slot;
use super::{Clause, Match};
use crate::analysis::{Cost, NEVER};
use crate::term::{Cell, Tag};

/// How many rules one mask covers.
pub(crate) const BLOCK: usize = u64::BITS as usize;

/// Costs above this are not told apart, which only prunes less.
const GREATEST_COST: u32 = 255;

/// The rules that allow each constructor at one argument.
#[derive(Debug)]
pub(crate) struct Switch {
    pub(crate) slot: Slot,
    by_constructor: Box<[u64]>,
    /// The rules that have no constructor there.
    open: u64,
}

impl Switch {
    /// The rules that may match a dereferenced argument.
    #[inline(always)]
    pub(crate) fn allows(&self, term: Cell) -> u64 {
        if term.is(Tag::Node) {
            self.by_constructor
                .get(term.ctor().index())
                .copied()
                .unwrap_or(self.open)
        } else if term.is(Tag::Name) {
            self.open
        } else {
            u64::MAX
        }
    }
}

/// The index of up to [`BLOCK`] consecutive rules.
#[derive(Debug)]
pub(crate) struct Block {
    pub(crate) all: u64,
    /// The rules that have a finite proof.
    pub(crate) possible: u64,
    pub(crate) switches: Box<[Switch]>,
    within_steps: Box<[u64]>,
    within_height: Box<[u64]>,
}

impl Block {
    pub(super) fn of(clauses: &[Clause], arity: u32) -> Self {
        let select = |wanted: &dyn Fn(&Clause) -> bool| -> u64 {
            (0..)
                .zip(clauses)
                .map(|(bit, clause): (u32, _)| u64::from(wanted(clause)) << bit)
                .sum()
        };
        let within = |measure: fn(Cost) -> u32| -> Box<[u64]> {
            let finite = |clause: &Clause| {
                Some(measure(clause.cost))
                    .filter(|&cost| cost < NEVER)
                    .map(|cost| cost.min(GREATEST_COST))
            };
            let greatest: u32 = clauses.iter().filter_map(finite).max().unwrap_or(0);
            (0..=greatest)
                .map(|room| select(&|clause| finite(clause).is_some_and(|cost| cost <= room)))
                .collect()
        };
        let switch = |slot: Slot| -> Option<Switch> {
            let greatest: usize = clauses
                .iter()
                .filter_map(|clause| constructor_at(clause, slot))
                .max()?;
            let allowing = |ctor: usize| {
                select(&|clause| constructor_at(clause, slot).is_none_or(|own| own == ctor))
            };
            let by_constructor: Box<[u64]> = (0..=greatest).map(allowing).collect();
            Some(Switch {
                slot,
                by_constructor,
                open: allowing(usize::MAX),
            })
        };
        Self {
            all: select(&|_| true),
            possible: select(&|clause| clause.cost.steps < NEVER),
            switches: (0..arity).map(Slot::argument).filter_map(switch).collect(),
            within_steps: within(|cost| cost.steps),
            within_height: within(|cost| cost.height),
        }
    }

    /// The rules that might have a proof in this many steps and this height.
    #[inline(always)]
    pub(crate) fn within(&self, steps: u32, height: u32) -> u64 {
        let at =
            |masks: &[u64], room: u32| masks.get(room as usize).copied().unwrap_or(self.possible);
        at(&self.within_steps, steps) & at(&self.within_height, height)
    }
}

fn constructor_at(clause: &Clause, slot: Slot) -> Option<usize> {
    clause.head.iter().find_map(|step| match *step {
        Match::Node {
            source, functor, ..
        }
        | Match::Constant(source, functor) => {
            (source == slot && functor.is(Tag::Node)).then(|| functor.ctor().index())
        }
        Match::Same(..) => None,
    })
}
