//! What can be known of a program before it runs. Nothing here needs a machine.

mod accessor;
mod allowance;
mod calls;
mod children;
mod closures;
mod contention;
mod cost;
mod counters;
mod fillers;
mod latitude;
mod look_up;
mod nodes;
mod ranges;
mod recursion;
mod simplest;
mod state;

pub(crate) use accessor::Accessor;
pub(crate) use allowance::Allowance;
pub(crate) use children::Children;
pub(crate) use closures::specialise_closures;
pub(crate) use contention::Contention;
pub(crate) use cost::{Cost, Costs, Growth, NEVER};
pub(crate) use counters::{Balance, Counter, is_cheap_foot};
pub(crate) use latitude::Latitude;
pub(crate) use look_up::cost_of_choice;
pub(crate) use nodes::Rate;
pub(crate) use ranges::{RangeAnalysis, Ranges};
pub(crate) use recursion::{Branching, Outline, Recursion};
pub(crate) use state::State;

use crate::rules::{Program, RelIx};
use crate::term::{Cell, Heap};
use crate::types::TypeIx;

/// What the search knows about a type.
#[derive(Clone, Debug, Default)]
pub(crate) struct TypeFacts {
    /// The types of each one's fields.
    pub(crate) constructors: Vec<Vec<TypeIx>>,
    /// The relation that `any` uses.
    pub(crate) filler: Option<RelIx>,
    pub(crate) has_scalars: bool,
    /// It may hold a set, map or function, which `any` does not build constructor by constructor.
    pub(crate) has_indirect_parts: bool,
    /// Its simplest closed value, in the heap that every search starts from.
    pub(crate) simplest: Option<Cell>,
}

/// Adds the relations of `any` to the program, and the simplest value of each type to `image`.
pub(crate) fn type_facts(program: &mut Program, image: &mut Heap) -> Vec<TypeFacts> {
    let mut facts: Vec<TypeFacts> = fillers::add(program);
    simplest::find(program, image, &mut facts);
    facts
}
